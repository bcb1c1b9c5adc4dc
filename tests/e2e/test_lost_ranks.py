"""A rank that is frozen keeps no run from saving and ending."""
import contextlib
import os
import signal
import time
from pathlib import Path

import pytest

from harness.files import assert_same_bits, planted_pairs, write_pairs
from harness.program import MPIEXEC, started
from harness.runs import OFTEN, STOPPED, provenance, ranks_of, saved, wait_until

pytestmark = pytest.mark.usefixtures("in_memory")

OUT = Path("out.h5")


@contextlib.contextmanager
def frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@pytest.mark.parametrize("pairs, degree, options", [(3000, 30, "--starts 4 --io master"),
                                                    (3000, 30, "--starts 4 --io ranks"),
                                                    (100, 40, "--backend scalapack")])
def test_a_stop_saves_and_names_the_frozen_worker(gpgcd, pairs, degree, options):
    command = ("solve", write_pairs("in.h5", planted_pairs(pairs, degree)), *options.split(), "--resume")
    with gpgcd.start(*command, "-o", OUT, *OFTEN, "--status-file", "status", ranks=2) as process:
        wait_until(lambda: saved(OUT)[0] > 0, process)
        with frozen(ranks_of(process)[1]):
            process.send_signal(signal.SIGUSR1)
            log = process.communicate(timeout=40)[1]
    done = saved(OUT)[0]
    assert process.returncode == int(Path("status").read_text()) == STOPPED
    assert "no answer from rank 1 (" in log and f"{done} of {pairs} pairs done" in log
    if "--io" in options:
        gpgcd(*command, "-o", "expected.h5")
        gpgcd(*command, "-o", OUT)
        assert_same_bits("expected.h5", OUT)
        assert provenance(OUT)["pairs_resumed"] == done


def test_the_time_limit_ends_a_run_whose_rank_never_starts(gpgcd):
    command = gpgcd.command("sweep", "--m", 4, "-o", OUT, "--time-limit", 0.1, "--status-file", "status")
    with started([MPIEXEC, "-n", 1, *command, ":", "-n", 1, "sleep", 1000]) as process:
        log = process.communicate(timeout=60)[1]
    assert process.returncode == int(Path("status").read_text()) == STOPPED and "still waits for a rank" in log


def test_a_worker_that_only_pauses_is_waited_for(gpgcd):
    with gpgcd.start("sweep", "--m", 200, "--count", 100_000, "--no-factors", "-o", OUT, *OFTEN, ranks=2) as process:
        wait_until(lambda: saved(OUT)[0] > 0, process)
        master, worker = ranks_of(process)
        with frozen(worker):
            os.kill(master, signal.SIGUSR1)
            time.sleep(0.5)
            os.kill(worker, signal.SIGCONT)
            log = process.communicate(timeout=60)[1]
    assert process.returncode == STOPPED and "no answer" not in log
