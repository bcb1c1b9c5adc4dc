"""solve --find roots on a million polynomials: memory, and a run that is killed and resumed."""
import signal

import numpy as np

from harness.files import write_pairs
from harness.runs import interrupt, provenance, saved


def write_polynomials(path, count):
    """Of degree 7, each with a triple root, a double one and two simple ones."""
    roots = np.arange(-2, 2) + np.random.default_rng(0).uniform(0.2, 0.8, (count, 4))
    rows = np.zeros((count, 8))
    rows[:, 0] = 1
    for root in np.repeat(roots, [3, 1, 2, 1], axis=1).T:
        rows[:, 1:] -= root[:, None] * rows[:, :-1]
    return write_pairs(path, {"F": rows})


def run(bench):
    count, whole, resumed = bench.size(1_000_000, 50_000), bench.folder / "whole.h5", bench.folder / "resumed.h5"
    peaks = []
    for rows in (count // 4, count):
        command = ("solve", write_polynomials(bench.folder / "in.h5", rows), "--find", "roots", "--quiet")
        peaks.append(bench.peak_megabytes(*command, "-o", whole, "--overwrite", ranks=2)[0])
    bench.report("a million polynomials of degree 7, largest rank", peaks[1], "MB", at_most=256)
    bench.report("against a quarter of a million, memory", peaks[1] / peaks[0], "times", at_most=1.1)
    bench.report("solving time a polynomial", 1e6 * sum(provenance(whole)["seconds"]) / count, "us")
    interrupt(bench.gpgcd, *command, out=resumed, number=signal.SIGKILL, ranks=2,
              until=lambda: saved(resumed)[0] > count // 3)
    bench.run(*command, "-o", resumed, "--resume", ranks=2)
    bench.run("compare", whole, resumed)
    bench.run("verify", resumed)
    bench.report("kept from a killed run, which resumed to the same bits", provenance(resumed)["pairs_resumed"], "rows")
