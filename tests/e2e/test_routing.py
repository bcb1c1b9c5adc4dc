"""Where a long pair is solved, what memory it may take, and how it survives a stop."""
import re
import signal
from pathlib import Path

import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.runs import OFTEN, STOPPED, interrupt, provenance, saved

STRUCTURED, DENSE, SCALAPACK = range(3)
TOO_LARGE = 5


def in_one_batch(*parts):
    width = max(part["F"].shape[1] for part in parts)
    rows = {name: np.vstack([np.pad(part[name], ((0, 0), (width - part[name].shape[1], 0))) for part in parts])
            for name in "FG"}
    return {**rows, "d": np.concatenate([np.full(len(part["F"]), part["d"]) for part in parts])}


def test_dense_work_is_shared_from_a_degree_on(gpgcd):
    small, large = planted_pairs(20, 8), planted_pairs(2, 40)
    write_pairs("in.h5", in_one_batch(large, small, large, small))
    command = ("solve", "in.h5", "--method", "paper", "--scalapack-degree", 40)
    gpgcd(*command, "-o", "auto.h5", "--grid", "2x1", ranks=2)
    gpgcd(*command, "-o", "local.h5", "--backend", "local", ranks=2)
    gpgcd(*command, "-o", "one.h5")
    gpgcd(*command, "-o", "shared.h5", "--backend", "scalapack")
    auto, local, shared = (read_results(f"{name}.h5") for name in ("auto", "local", "shared"))
    assert list(auto["path"]) == 2 * (2 * [SCALAPACK] + 20 * [DENSE])
    assert set(local["path"]) == {DENSE} and set(shared["path"]) == {SCALAPACK}
    assert_same_bits("local.h5", "one.h5")
    for results in (auto, shared):
        np.testing.assert_allclose(results["distance"], local["distance"], rtol=1e-9)
    assert provenance("auto.h5")["run_grid"] == ["2x1"]


def test_a_pair_that_does_not_fit(gpgcd):
    """The message says how much it needs at least; raising the limit as told leads to an answer."""
    write_pairs("in.h5", in_one_batch(planted_pairs(3, 6), planted_pairs(1, 150), planted_pairs(3, 6)))
    command = ("solve", "in.h5", "-o", "out.h5", "--overwrite", "--method", "paper", "--memory-per-rank")
    for ranks in (2, None):
        log = gpgcd(*command, "256K", ranks=ranks).stderr
        assert list(read_results("out.h5")["status"]) == [0, 0, 0, TOO_LARGE, 0, 0, 0]
        assert log.count("pair 3 in / is too_large") == 1 and f"on {ranks or 1} rank" in log
    for _ in range(3):
        if needed := re.search(r"needs at least (\S+)", log):
            log = gpgcd(*command, needed[1]).stderr
    assert not read_results("out.h5")["status"].any()


def test_the_limit_comes_from_slurm(gpgcd):
    gpgcd("sweep", "-o", "out.h5", "--m", 4, env={"SLURM_MEM_PER_NODE": 1000}, ranks=2)
    assert provenance("out.h5")["memory_per_rank"] == str(450 << 20)


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize("backend, ranks, number", [("local", None, signal.SIGKILL), ("local", 2, signal.SIGUSR1),
                                                    ("scalapack", 2, signal.SIGUSR1)])
def test_a_long_pair_resumes_from_its_last_step(gpgcd, backend, ranks, number):
    command = ("sweep", "--m", 100, "--count", 1, "--field", "real", "--method", "paper", "--backend", backend,
               "--stop", 1e-300, "--max-iterations", 150, "--resume")
    assert "iteration" in gpgcd(*command, "-o", "expected.h5", *OFTEN, ranks=ranks).stderr
    status, _ = interrupt(gpgcd, *command, ranks=ranks, number=number, until=lambda: saved("out.h5")[1] > 10)
    assert status == (STOPPED if number == signal.SIGUSR1 else -number)
    journal = Path("out.h5.partial/journal.0")
    earlier = journal.read_bytes()
    with open(journal, "ab") as file:
        file.write(earlier[:100])  # a torn step
    interrupt(gpgcd, *command, ranks=ranks)
    # Had it started again from the top, it would have recorded more steps than the journal holds.
    assert saved("out.h5")[1] <= count_steps(journal.read_bytes())
    assert journal.read_bytes().startswith(earlier) and journal.stat().st_size > len(earlier) + 100
    gpgcd(*command, "-o", "out.h5", ranks=ranks)
    assert_same_bits("expected.h5", "out.h5")


@pytest.mark.usefixtures("in_memory")
def test_a_long_structured_solve_shows_progress_and_resumes(gpgcd):
    command = ("sweep", "--m", 20000, "--count", 1, "--field", "real", "--noise", 1e-3, "--resume")
    assert "iteration" in gpgcd(*command, "-o", "expected.h5", *OFTEN).stderr
    assert interrupt(gpgcd, *command)[0] == STOPPED and saved("out.h5")[1] > 0
    gpgcd(*command, "-o", "out.h5")
    assert_same_bits("expected.h5", "out.h5")


@pytest.mark.parametrize("shape", [("--d", 999992), ("--n", 20, "--d", 5)])
def test_the_highest_degree_fits_a_gigabyte_if_a_factor_is_short(gpgcd, shape):
    gpgcd("sweep", "-o", "out.h5", "--m", 1000000, *shape, "--count", 1, "--field", "real", "--noise", 1e-3,
          "--no-factors", "--memory-per-rank", "1G", "--strict")
    distance, = (data for name, data in read_results("out.h5").items() if name.endswith("/distance"))
    assert distance < 1e-3 * np.sqrt(2)


def count_steps(journal):
    """Each is a key, a size and a checksum of 8 bytes, then that many bytes."""
    steps = 0
    while journal:
        journal, steps = journal[24 + int.from_bytes(journal[8:16], "little"):], steps + 1
    return steps


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize("backend", ["local", "scalapack"])
def test_a_stop_does_not_wait_for_a_step(gpgcd, backend):
    """One step of this pair takes many minutes, far past the time that a test may take."""
    log = gpgcd("sweep", "-o", "out.h5", "--m", 3000, "--count", 1, "--method", "paper", "--backend", backend,
                "--time-limit", 1, ranks=2, status=STOPPED, timeout=30).stderr
    assert log.count("stopped by") == 1 and saved("out.h5") == (0, 0)


# For the published methods, sharing pays at a degree that a test can afford.
THREE_LARGE_PAIRS = ("sweep", "--m", 330, "--count", 3, "--field", "real", "--method", "stln", "--resume")


def paths_in(out):
    return [int(path) for name, data in read_results(out).items() if name.endswith("path") for path in data]


@pytest.mark.parametrize("degrees, options, expected", [
    ((330, 8, 8), (), [SCALAPACK, DENSE, DENSE]), ((330, 8, 330), (), [DENSE, DENSE, DENSE]),
    ((270, 600, 270), (), [DENSE, SCALAPACK, DENSE]),
    ((330, 8, 330), ("--scalapack-degree", 330), [SCALAPACK, DENSE, SCALAPACK]),
    ((330, 8, 8), ("--scalapack-degree", 331), [DENSE, DENSE, DENSE])])
def test_auto_shares_the_pair_that_would_leave_a_rank_idle(gpgcd, degrees, options, expected):
    write_pairs("in.h5", in_one_batch(*(planted_pairs(1, degree, field="real") for degree in degrees)))
    gpgcd("solve", "in.h5", "-o", "out.h5", "--method", "stln", "--max-iterations", 1, *options, ranks=2)
    assert paths_in("out.h5") == expected


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize("number, ranks_after", [(signal.SIGKILL, 2), (signal.SIGUSR1, 3)])
def test_a_resumed_run_keeps_its_choice(gpgcd, number, ranks_after):
    """A fresh choice would give a rank to each pair, if there are three ranks or once a pair is done."""
    gpgcd(*THREE_LARGE_PAIRS, "-o", "expected.h5", ranks=2)
    assert paths_in("expected.h5") == [DENSE, DENSE, SCALAPACK]
    interrupt(gpgcd, *THREE_LARGE_PAIRS, ranks=2, number=number)
    assert "resuming" in gpgcd(*THREE_LARGE_PAIRS, "-o", "out.h5", ranks=ranks_after).stderr
    assert paths_in("out.h5") == [DENSE, DENSE, SCALAPACK]
    if ranks_after == 2:
        assert_same_bits("expected.h5", "out.h5")
