"""--retry solves again only what fell short, and gives the bits of a run that had enough from the start."""
import shutil
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness import SOURCE_DIR
from harness.files import assert_same_bits, bits, planted_pairs, read_results, write_pairs
from harness.runs import STOPPED, interrupt, provenance, saved, write_ragged

pytestmark = pytest.mark.usefixtures("in_memory")

OUT = Path("out.h5")
SOLVE = ("solve", "in.h5", "--path", "dense", "--backend", "local", "--save", "perturbed,condition")
LITTLE = ("--memory-per-rank", "1M")
SMALL, LARGE = 60, 30


def write_mixed(ragged=False):
    """Every third pair is too large for LITTLE memory."""
    small, large = planted_pairs(SMALL, 8, d=3, field="real"), planted_pairs(LARGE, 250, d=3, noise=1e-3, field="real")
    rows = {name: [large[name][row // 3] if row % 3 == 2 else small[name][row - row // 3]
                   for row in range(SMALL + LARGE)] for name in "FG"}
    if ragged:
        return write_ragged("in.h5", rows["F"], rows["G"], [3] * (SMALL + LARGE))
    padded = {name: [np.pad(row, (251 - len(row), 0)) for row in rows[name]] for name in "FG"}
    return write_pairs("in.h5", {"a": planted_pairs(5, 4), "b": planted_pairs(0, 4), "c": {**padded, "d": 3}})


def assert_as_with_enough(gpgcd):
    gpgcd(*SOLVE, "-o", "expected.h5")
    assert_same_bits("expected.h5", OUT)
    ours, theirs = provenance(OUT), provenance("expected.h5")
    assert all(ours[name] == theirs[name] for name in ("input_digest", "status_counts", "job"))
    assert ours["retries"].startswith(f"{LARGE} solved again after: ") and "-rank 1048576" in ours["retries"]
    assert not Path("out.h5.partial").exists()
    return ours


@pytest.mark.parametrize("ragged, way, ranks", [(False, "master", None), (False, "ranks", 3), (True, "master", 2)])
def test_more_memory(gpgcd, ragged, way, ranks):
    write_mixed(ragged)
    log = gpgcd(*SOLVE, "-o", OUT, *LITTLE).stderr
    assert f"{LARGE} too_large" in log and "--retry" in log
    gpgcd(*SOLVE, "-o", OUT, "--retry", "--strict", "--io", way, ranks=ranks)
    record = assert_as_with_enough(gpgcd)
    assert record["pairs"] - record["pairs_resumed"] == LARGE
    assert record["retry"] == "yes" and len(record["run_command"]) == 2
    before = OUT.read_bytes()
    assert "nothing to do" in gpgcd(*SOLVE, "-o", OUT, "--retry").stderr and OUT.read_bytes() == before


@pytest.mark.parametrize("again", ["--retry", "--resume"])
def test_a_retry_that_is_killed_leaves_the_old_results_and_goes_on(gpgcd, again):
    write_mixed()
    gpgcd(*SOLVE, "-o", OUT, *LITTLE)
    before = OUT.read_bytes()
    gpgcd(*SOLVE, "-o", OUT, "--retry", "--time-limit", 1e-9, status=STOPPED)
    interrupt(gpgcd, *SOLVE, "--retry", number=signal.SIGKILL, until=lambda: saved(OUT)[0] > SMALL + 5)
    assert OUT.read_bytes() == before
    gpgcd(*SOLVE, "-o", OUT, again, ranks=2)
    assert assert_as_with_enough(gpgcd)["pairs_resumed"] > SMALL + 5


def test_only_rows_that_are_not_ok_or_were_cut_short_are_solved_again(gpgcd):
    sweep = ("sweep", "--m", 6, "--count", 8, "-o", OUT)
    gpgcd(*sweep)
    with h5py.File(OUT, "a") as file:
        batch = file["complex_m6_n6_d3_noise0.1"]
        batch["distance"][:] = -1
        batch["status"][1], batch["warnings"][3], batch["warnings"][5], batch["warnings"][6] = 1, 64, 2, 1
    gpgcd(*sweep, "--retry", "--starts", 3, "--max-iterations", 500)
    assert np.flatnonzero(read_results(OUT)["complex_m6_n6_d3_noise0.1/distance"] > 0).tolist() == [1, 3, 5]
    assert (provenance(OUT)["starts"], provenance(OUT)["max_iterations"]) == ("3", "500")
    for options in ((), ("--starts", 3, "--max-iterations", 500)):
        assert "nothing to do" in gpgcd(*sweep, "--resume", *options).stderr


def test_more_effort(gpgcd):
    sweep = ("sweep", "--m", 12, "--d", 3, "--noise", 5, "--count", 60, "--save", "bound")
    assert "--retry" in gpgcd(*sweep, "-o", OUT, "--effort", 0.001).stderr
    gpgcd(*sweep, "-o", OUT, "--retry")
    gpgcd(*sweep, "-o", "expected.h5")
    assert_same_bits("expected.h5", OUT)


def test_a_retried_shard_merges_with_the_others(gpgcd):
    sweep = ("sweep", "--m", 6, "--count", 8, "--method", "paper")
    for shard in range(2):
        gpgcd(*sweep, "--max-iterations", 1, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    gpgcd(*sweep, "--shard", "1/2", "-o", "1.h5", "--retry")
    gpgcd("merge", "-o", OUT, "0.h5", "1.h5")
    assert provenance(OUT)["status_counts"][:2] == [4, 4] and provenance(OUT)["retries"].startswith("4 solved again")
    gpgcd(*sweep, "-o", OUT, "--retry", "--strict")
    gpgcd(*sweep, "-o", "expected.h5")
    assert_same_bits("expected.h5", OUT)


def test_a_shard_keeps_its_rows_although_more_starts_would_cut_it_elsewhere(gpgcd):
    sweep = ("sweep", "--m", "2,30", "--count", 2000, "--no-factors", "--shard", "0/20")
    gpgcd(*sweep, "-o", "more.h5", "--starts", 9)
    gpgcd(*sweep, "-o", OUT, "--max-iterations", 1)
    first = provenance(OUT)
    assert first["stretch"] != provenance("more.h5")["stretch"] and first["status_counts"][1] > 0
    gpgcd(*sweep, "-o", OUT, "--retry", "--starts", 9, "--io", "ranks", ranks=2)
    assert [provenance(OUT)[name] for name in ("stretch", "input_digest")] == [first["stretch"], first["input_digest"]]


def test_a_result_of_the_first_release(gpgcd):
    shutil.copytree(SOURCE_DIR / "tests/promises/version_1/stored", ".", dirs_exist_ok=True)
    before = read_results("results/faulty.h5")
    gpgcd("solve", "faulty.h5", "-o", "results/faulty.h5", "--retry")
    after = read_results("results/faulty.h5")
    assert after.keys() == before.keys() and all(bits(after[name][0]) == bits(before[name][0]) for name in before)
    gpgcd("solve", "real.h5", "-o", "results/not_converged.h5", "--ascending", "--method", "paper", "--stop", 1e-14,
          "--retry", "--max-iterations", 2)
    gpgcd("verify", "results/not_converged.h5", "--input", "real.h5")


def test_refusals_leave_everything_alone(gpgcd):
    write_mixed()
    assert "no out.h5" in gpgcd(*SOLVE, "-o", OUT, "--retry", status=2).stderr
    gpgcd(*SOLVE, "-o", OUT, *LITTLE, "--time-limit", 1e-9, status=STOPPED)
    assert "--resume" in gpgcd(*SOLVE, "-o", OUT, "--retry", status=2).stderr
    gpgcd(*SOLVE, "-o", OUT, *LITTLE, "--retry", "--resume")
    with h5py.File(OUT, "a") as file:
        del file["c/V"]
    before = OUT.read_bytes()
    assert "--relative" in gpgcd(*SOLVE, "-o", OUT, "--retry", "--relative", "--overwrite", status=2).stderr
    assert "dataset V in /c" in gpgcd(*SOLVE, "-o", OUT, "--retry", status=2).stderr
    with h5py.File("in.h5", "a") as file:
        file["a/F"][0, 0] = 2
    assert "other coefficients" in gpgcd(*SOLVE, "-o", OUT, "--retry", status=2).stderr
    assert OUT.read_bytes() == before and not Path("out.h5.partial").exists()
