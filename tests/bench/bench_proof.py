"""The share of the paper's pairs that is proven nearest, and what `--save bound` costs."""
import numpy as np

from harness.files import read_results


def run(bench):
    results = bench.folder / "results.h5"
    for field in ("complex", "real"):
        for degree in (10, 50, 100):
            grid, name = ("--m", degree, "--field", field), f"{field}, degree {degree}"
            bench.run("sweep", "-o", results, *grid, "--count", bench.size(8000, 16), "--save", "bound", "--overwrite")
            proven, = (bits for key, bits in read_results(results).items() if key.endswith("/proven"))
            bench.report(f"{name}: proven nearest", 100 * np.mean(proven & 1), "%", at_least=92)
            bench.report("  time with the bound over without",
                         bench.ratio(bench.timer(grid, "--save", "bound"), bench.timer(grid), 5), at_most=3)
