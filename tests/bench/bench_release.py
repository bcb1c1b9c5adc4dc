"""This build against the releases, which are built from the repository's history."""
import os

import numpy as np

from bench.bench_long import draw
from harness import SOURCE_DIR
from harness.applications import blurred_picture
from harness.files import read_results, write_pairs
from harness.program import Program
from harness.program import run as run_command

FIRST_RELEASE, LAST_RELEASE = "1dc02d7", "1bde2ba"


def build_release(bench, commit):
    archive, folder = bench.folder / "release.tar", bench.folder / commit
    if run_command(["git", "-C", SOURCE_DIR, "archive", f"--prefix={commit}/", "-o", archive, commit],
                   status=None).returncode:
        bench.skip(f"needs commit {commit} in the repository")
    for command in (["tar", "-xf", archive, "-C", bench.folder], ["cmake", "-S", folder, "-B", folder / "build"],
                    ["cmake", "--build", folder / "build", "--parallel", len(os.sched_getaffinity(0))]):
        run_command(command, timeout=None)
    return Program(folder / "build/bin/gpgcd")


def solver(bench, program, name, *arguments):
    """A function that solves into NAME.h5 and gives the seconds that it took."""
    return lambda: bench.solver_seconds(*arguments, "-o", bench.folder / f"{name}.h5", program=program, rounds=1)


def easy_pairs(bench, release, long_real=1.1):
    for field in ("real", "complex"):
        for degree in (10, 50, 100):
            ours, theirs = (bench.timer(("--m", degree, "--field", field), program=build) for build in (None, release))
            bench.report(f"{field}, degree {degree}: time over the release's", bench.ratio(ours, theirs),
                         at_most=long_real if field == "real" and degree >= 50 else 1.1)


def loose_tolerance(bench, release):
    pairs = bench.folder / "pairs.h5"
    for field in ("real", "complex"):
        bench.run("generate", "-o", pairs, "--overwrite", "--m", 50, "--field", field, "--count", bench.size(400, 8))
        ours, theirs = (solver(bench, build, name, "solve", pairs, "--tolerance", 1e-2)
                        for build, name in ((None, "ours"), (release, "theirs")))
        bench.report(f"{field}, degree 50, --tolerance 1e-2: times as fast", bench.ratio(theirs, ours, 3), at_least=3)
        now, then = (np.mean([data for key, data in read_results(bench.folder / f"{name}.h5").items()
                              if key.endswith("degree")]) for name in ("ours", "theirs"))
        bench.report("  gain in the mean degree", now - then, at_least=-0.1)


def short_cofactors(bench, release):
    m = bench.size(30_000, 2000)
    f, g, _ = draw(m, m, m - 8, seed=0)
    pairs = write_pairs(bench.folder / "pairs.h5", {"F": f, "G": g, "d": m - 8})
    ours, theirs = (solver(bench, build, "long", "solve", pairs) for build in (None, release))
    bench.report(f"degree {m:,} with cofactors of degree 8: times as fast", bench.ratio(theirs, ours, 3), at_least=100)


def picture(bench, release):
    rows, _ = blurred_picture(np.random.default_rng(0), bench.size(256, 32), taps=9)
    path = write_pairs(bench.folder / "picture.h5", {"P": rows, "d": 8})
    ours, theirs = (solver(bench, build, "deblurred", "solve", path) for build in (None, release))
    bench.report("a blurred picture: time over the release's", bench.ratio(ours, theirs, 3), at_most=0.25)


def run(bench):
    print(f"  {LAST_RELEASE}")
    release = build_release(bench, LAST_RELEASE)
    easy_pairs(bench, release, long_real=0.9)
    picture(bench, release)
    print(f"  {FIRST_RELEASE}")
    release = build_release(bench, FIRST_RELEASE)
    for compare in (easy_pairs, loose_tolerance, short_cofactors):
        compare(bench, release)
