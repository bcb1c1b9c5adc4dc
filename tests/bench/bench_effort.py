"""The slowest problems that we know, each alone, against the time that the default effort allows."""
import numpy as np

from harness.files import write_pairs

OPTIONS = {"a tolerance": lambda n: ("--componentwise", "--tolerance", 1e-10),
           "no option": lambda n: ("--exact",),
           "a degree": lambda n: ("--degree", n // 2),
           "F held": lambda n: ("--degree", n // 3, "--fix", "F")}


def run(bench):
    rng = np.random.default_rng(0)
    for degree in bench.size((20, 64, 100, 300), (20,)):
        allowed = max(0.05, 300 * bench.timer(("--m", degree, "--field", "real"), "--path", "dense")())
        pair = write_pairs(bench.folder / "pair.h5", {name: np.poly(rng.uniform(-1, 1, degree)) for name in "FG"})
        for name, options in OPTIONS.items():
            seconds = bench.solver_seconds("solve", pair, "-o", bench.folder / "out.h5", *options(degree))
            bench.report(f"{degree} real roots each, {name}: share of {allowed:.2g} s", seconds / allowed, at_most=1)
