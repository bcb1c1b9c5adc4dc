"""Roots beside numpy.roots, and lowest terms beside Octave's minreal, through the Python package."""
import shutil
import statistics
import time
import warnings
from functools import partial

import numpy as np
from scipy import io

from harness.factors import EVERYDAY_SYSTEMS, ROOT_KINDS, padded
from harness.package import package
from harness.program import run as run_command

# Prints the processor's seconds that minreal alone takes for a system.
MINREAL = """
pkg load control
load systems.mat
for k = 1:rows(N)
  systems{k} = tf(N(k, :), D(k, :), sampled);
end
minreal(systems{1});
start = cputime;
for k = 1:rows(N)
  minreal(systems{k});
end
printf("%.17g", (cputime - start) / rows(N));
"""


def seconds_each(action, count):
    start = time.process_time()
    action()
    return (time.process_time() - start) / count


def minreal_seconds(bench, tops, bottoms, sampled):
    io.savemat(bench.folder / "systems.mat", {"N": tops, "D": bottoms, "sampled": float(sampled)})
    done = run_command(["octave-cli", "--eval", MINREAL], cwd=bench.folder, status=None, timeout=None)
    if "package control is not installed" in done.stderr:
        bench.skip("Octave's control package is not installed")
    assert done.returncode == 0, done.stderr
    return float(done.stdout)


def time_roots(bench, name, cases):
    rows, tolerance = padded([case.p for case in cases]), cases[0].tolerance
    batch = partial(seconds_each, lambda: package.roots(rows, tolerance), len(cases))
    loop = partial(seconds_each, lambda: [np.roots(case.p) for case in cases], len(cases))
    bench.report(f"roots, {name}: time in a batch", 1e6 * min(batch(), batch()), "us")
    bench.report("  against numpy.roots in a loop", bench.ratio(batch, loop, 3), at_most=1)


def time_fractions(bench, name, systems):
    tops, bottoms = (padded([system[side] for system in systems]) for side in (0, 1))
    sampled, copies = systems[0].sampled, bench.size(10, 1)
    rows = np.tile(tops, (copies, 1)), np.tile(bottoms, (copies, 1))

    def side_by_side():
        batch = seconds_each(lambda: package.lowest_terms(*rows, sampled), len(rows[0]))
        lone = seconds_each(lambda: [package.lowest_terms(*system[:2], sampled) for system in systems], len(systems))
        peer = minreal_seconds(bench, tops, bottoms, sampled)
        return batch, peer / batch, peer / lone

    batch, in_batch, alone = map(statistics.median, zip(*(side_by_side() for _ in range(bench.size(3, 1)))))
    bench.report(f"lowest terms, {name}: time in a batch", 1e6 * batch, "us")
    bench.report("  speed in a batch, against minreal", in_batch, at_least=30)
    bench.report("  speed of lone calls, against minreal", alone, at_least=5)


def run(bench):
    rng = np.random.default_rng(1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", package.AccuracyWarning)
        for name, kind in ROOT_KINDS.items():
            time_roots(bench, name, [kind(rng) for _ in range(bench.size(1000, 10))])
        if not shutil.which("octave-cli"):
            bench.skip("Octave is not installed")
        for name, kind in EVERYDAY_SYSTEMS.items():
            time_fractions(bench, name, [kind(rng) for _ in range(bench.size(200, 5))])
