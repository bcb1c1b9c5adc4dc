"""What was written against an earlier release keeps working, and what was stored with it opens whole."""
import re
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import SOURCE_DIR
from harness.files import assert_same_bits, bits, read_results
from harness.package import ENVIRONMENT
from harness.program import BUILD_DIR, Program, run
from harness.reports import table, total
from harness.runs import TOTALS, provenance, saved

PROMISES = SOURCE_DIR / "tests/promises"
VERSIONS = (1, 2)  # of the results, the checkpoints and the numerics alike
RESULTS = [(version, path.name) for version in VERSIONS
           for path in sorted((PROMISES / f"version_{version}/stored/results").iterdir())]
GENERATED = {1: "--m 5,8 --n 6", 2: "--m 5,8 --polynomials 3"}
# Later numerics may stop at another iterate. H is then known to about the square root of the distance's accuracy.
RTOL = 1e-5

each_version = pytest.mark.parametrize("version", VERSIONS)


@pytest.fixture(autouse=True)
def release(version, in_own_folder):
    """The release's folder. The test works in a copy of what it stored."""
    folder = PROMISES / f"version_{version}"
    shutil.copytree(folder / "stored", ".", dirs_exist_ok=True)
    return folder


def command_of(path):
    """The words that made a stored result, without the program and the output."""
    words = shlex.split(provenance(path)["run_command"][0])
    output = words.index("-o")
    return words[1:output] + words[output + 2:]


def verify(gpgcd, path):
    command, source, *options = command_of(path)
    if "--no-factors" not in options:
        gpgcd("verify", path, *["--input", source] * (command == "solve"))


def assert_close(gpgcd, old, new):
    """lower_bound may rise; version 1's was an estimate less an allowance, so it may also fall by that allowance.
    condition is an estimate to a few per cent, which follows the scale that a descent happened to leave H with."""
    report = gpgcd("compare", old, new, "--rtol", RTOL, status=None)
    differing = re.findall(r": (\w+) differs", report.stdout)
    assert report.returncode == bool(differing) and set(differing) <= {"lower_bound", "condition"}, report.stdout
    after = read_results(new)
    for name, before in read_results(old).items():
        if name.endswith("lower_bound"):
            assert not (after[name] < 0.99 * before).any() and (np.isnan(after[name]) == np.isnan(before)).all()
        if name.endswith("condition"):
            np.testing.assert_allclose(after[name], before, rtol=0.03)
    verify(gpgcd, new)
    assert read_results(old).keys() <= read_results(new).keys()


def assert_rows_keep_their_bits(old, new, rows_of):
    """`rows_of(batch)` picks the rows of a batch, whose name is "" or ends with a slash."""
    after = read_results(new)
    for name, data in read_results(old).items():
        rows = rows_of(name[:name.rfind("/") + 1])
        assert bits(data[rows]) == bits(after[name][rows]), name


@pytest.mark.parametrize("version, name", RESULTS)
def test_results_open(gpgcd, name):
    path = f"results/{name}"
    verify(gpgcd, path)
    gpgcd("compare", path, path)
    rows = table(gpgcd, path)
    statuses = np.concatenate([data for key, data in read_results(path).items() if key.endswith("status")])
    assert total(rows, "pairs") == len(statuses)
    assert total(rows, "ok") == np.count_nonzero(statuses == 0)


@pytest.mark.parametrize("version, name", [case for case in RESULTS if not case[1].startswith("uninterrupted")])
def test_the_same_command_finds_its_result_complete_and_can_repeat_it(gpgcd, name):
    path = Path("results", name)
    before = path.read_bytes()
    gpgcd(*command_of(path), "-o", path, "--resume")
    assert path.read_bytes() == before
    gpgcd(*command_of(path), "-o", "new.h5")
    assert_close(gpgcd, path, "new.h5")


@pytest.mark.parametrize("version, words", [(1, "sweep results/sweep.h5"), (1, "roots results/complex.h5"),
                                            (2, "sweep results/sweep.h5"), (2, "roots results/held.h5")])
def test_results_are_drawn(words):
    pytest.importorskip("matplotlib")
    run([BUILD_DIR / "bin/gpgcd-plot", *words.split(), "-o", "picture.png"])
    assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("version, job", [(1, "sweep"), (1, "ragged"), (2, "sweep"), (2, "weighted")])
def test_shards_merge_with_each_other_and_with_new_ones(gpgcd, job):
    whole, shards = f"results/{job}.h5", sorted(Path("shards").glob(f"{job}.*.h5"))
    gpgcd("merge", "-o", "old.h5", *shards)
    assert_rows_keep_their_bits(whole, "old.h5", lambda batch: slice(None))
    for shard in shards[1:]:
        gpgcd(*command_of(shard), "-o", shard, "--overwrite")
    gpgcd("merge", "-o", "mixed.h5", *shards)
    assert_close(gpgcd, whole, "mixed.h5")
    first = read_results(shards[0])
    assert_rows_keep_their_bits(whole, "mixed.h5", lambda batch: slice(len(first.get(f"{batch}status", []))))


@each_version
@pytest.mark.parametrize("ranks, way", [(None, "master"), (3, "master"), (3, "ranks")])
@pytest.mark.parametrize("job", ["solve", "sweep", "ragged", "long"])
def test_interrupted_runs_resume(gpgcd, version, job, ranks, way):
    whole, out = f"results/uninterrupted_{job}.h5", f"interrupted/{job}.h5"
    pairs, steps = saved(out)
    draft, finished = read_results(f"{out}.partial/draft.h5"), read_results(whole)
    done = {name.removesuffix("distance"): draft[name] == finished[name]
            for name in finished if name.split("/")[-1] == "distance"}
    assert sum(rows.sum() for rows in done.values()) == pairs and pairs + steps > 0

    log = gpgcd(*command_of(whole), "-o", out, "--resume", "--io", way, ranks=ranks).stderr
    record = provenance(out)
    assert "afresh" not in log and (record["pairs_resumed"], record["io_used"]) == (pairs, way)
    assert record["run_numerics_version"][0] == version and len(record["run_ranks"]) == 2
    assert [record[name] for name in TOTALS] == [provenance(whole)[name] for name in TOTALS]
    assert_close(gpgcd, whole, out)
    assert_rows_keep_their_bits(whole, out, done.get)


@each_version
def test_generate_makes_the_same_pairs(gpgcd, version):
    gpgcd(*f"generate -o new.h5 {GENERATED[version]} --noise 1e-3 --field real,complex --count 3 --seed 7".split())
    assert_same_bits("generated.h5", "new.h5")


@each_version
def test_command_lines_keep_their_exit_statuses(release):
    for line in (release / "commands.txt").read_text().splitlines():
        if words := shlex.split(line, comments=True):
            Program(BUILD_DIR / "bin" / words[1])(*words[2:], status=int(words[0]))


@each_version
def test_c_program_runs_with_this_library(release):
    source = release / "program.c"
    so_far = "".join(path.read_text() for path in PROMISES.glob("*/program.c") if path <= source)
    names = set(re.findall(r"\b(gpgcd_\w+(?=\()|GPGCD_\w+(?= =))", (release / "gpgcd.h").read_text()))
    assert names <= set(re.findall(r"\w+", so_far))
    libraries = BUILD_DIR / "lib"
    run(["cc", source, "-o", "program", f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-l:libgpgcd.so.1", "-lm"])
    run(["./program"])


@each_version
def test_c_program_compiles_with_this_header(release):
    shutil.copy(release / "program.c", ".")
    run(["cc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", f"-I{SOURCE_DIR}/src", "program.c"])


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_python_program_runs_with_this_package(release):
    run([sys.executable, release / "program.py"], env=ENVIRONMENT)
