"""The paper's Table 1 on 1,000 new pairs a row."""
import os

import numpy as np

from harness.files import read_results
from harness.program import MPIEXEC
from harness.program import run as run_command


def mean_errors(path, degrees):
    results = read_results(path)
    return np.array([np.mean(results[f"complex_m{m}_n{m}_d{m // 2}_noise0.1/distance"] ** 2) for m in degrees])


def run(bench):
    command = [bench.gpgcd.path.with_name("gpgcd-table1"), bench.folder, "--count", bench.size(1000, 5),
               "--", MPIEXEC, "-n", len(os.sched_getaffinity(0))]
    text = run_command(command, timeout=None).stdout
    print(text)
    rows = [line.split() for line in text.splitlines() if line[:4].strip().isdigit()]
    errors, iterations, _ = np.array(rows, float).reshape(3, 10, 7)
    degrees, published, ours = errors[:, 0].astype(int), 3, 5
    paper, default = (mean_errors(bench.folder / f"{method}.h5", degrees) for method in ("paper", "gpgcd"))
    bench.report("paper's mean error, off the published one in the worst row",
                 100 * max(abs(paper / errors[:, published] - 1)), "%", at_most=6)
    bench.report("paper's mean iterations, likewise",
                 max(abs(iterations[:, ours] - iterations[:, published])), at_most=0.4)
    bench.report("rows in which the default's mean error is above paper's", sum(default > paper), at_most=0)
