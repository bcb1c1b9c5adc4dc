"""generate: its rate, and that its memory does not grow with the file."""


def run(bench):
    output = ["-o", bench.folder / "pairs.h5", "--overwrite"]
    for degree, count in ((10, 1_000_000), (100, 100_000)):
        count = bench.size(count, count // 100)
        seconds = bench.seconds("generate", *output, "--m", degree, "--count", count)
        bench.report(f"complex pairs of degree {degree}, to the disk", count / seconds, "pairs/s")
    small, large = (bench.peak_megabytes("generate", *output, "--m", 10, "--count", count)[0]
                    for count in (10_000, bench.size(1_000_000, 20_000)))
    bench.report("memory for a hundred times the pairs, as a ratio", large / small, at_most=1.2)
