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


def growth(bench, count):
    """Quadratics are quick enough for runs in which both ranks' queues of chunks fill up."""
    def peak(rows):
        path = write_pairs(bench.folder / "in.h5", {"F": np.random.default_rng(0).normal(size=(rows, 3))})
        return bench.peak_megabytes("solve", path, "-o", bench.folder / "whole.h5", "--find", "roots", "--quiet",
                                    "--overwrite", ranks=2)[0]
    few, many = peak(count), peak(8 * count)
    bench.report("eight million quadratics against one million, memory", many / few, "times", at_most=1.1)


def run(bench):
    count, whole, resumed = bench.size(1_000_000, 50_000), bench.folder / "whole.h5", bench.folder / "resumed.h5"
    growth(bench, count)
    command = ("solve", write_polynomials(bench.folder / "in.h5", count), "--find", "roots", "--quiet")
    peak = bench.peak_megabytes(*command, "-o", whole, "--overwrite", ranks=2)[0]
    bench.report("a million polynomials of degree 7, largest rank", peak, "MB", at_most=256)
    bench.report("solving time a polynomial", 1e6 * sum(provenance(whole)["seconds"]) / count, "us")
    interrupt(bench.gpgcd, *command, out=resumed, number=signal.SIGKILL, ranks=2,
              until=lambda: saved(resumed)[0] > count // 3)
    bench.run(*command, "-o", resumed, "--resume", ranks=2)
    bench.run("compare", whole, resumed)
    bench.run("verify", resumed)
    bench.report("kept from a killed run, which resumed to the same bits", provenance(resumed)["pairs_resumed"], "rows")
