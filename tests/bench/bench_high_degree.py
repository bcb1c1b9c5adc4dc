"""One pair of high degree on the structured path: its memory, and how its time grows."""
import math

from harness.files import read_results


def run(bench):
    pairs, results = bench.folder / "pairs.h5", bench.folder / "results.h5"
    low, high = 500, bench.size(5000, 1000)
    seconds = {}
    for degree, count in ((low, 100), (2000, 10), (high, 4)):
        bench.run("generate", "-o", pairs, "--overwrite", "--m", degree, "--count", count)
        seconds[degree] = bench.solver_seconds("solve", pairs, "-o", results) / count
        bench.report(f"a complex pair of degree {degree}", seconds[degree], "s")
    farthest = max(values.max() for name, values in read_results(results).items() if name.endswith("/distance"))
    bench.report(f"degree {high}: the largest distance over the noise", farthest / math.hypot(0.1, 0.1), at_most=1)
    bench.report(f"degree {high}: memory", bench.peak_megabytes("solve", pairs, "-o", results, "--overwrite")[0],
                 "MiB", at_most=1000)
    bench.report(f"exponent of the time from degree {low} to {high}",
                 math.log(seconds[high] / seconds[low]) / math.log(high / low), at_most=2.4)
