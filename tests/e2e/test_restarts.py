"""Stops, kills, full disks and torn writes, and what --resume and --overwrite do with what they find."""
import contextlib
import os
import random
import resource
import shutil
import signal
import struct
import time
from pathlib import Path

import h5py
import pytest

from harness.files import assert_same_bits, planted_pairs, write_pairs
from harness.program import run
from harness.runs import (OFTEN, STOPPED, folder_in_memory, interrupt, provenance, ranks_of, saved, wait_until,
                          write_ragged)

pytestmark = pytest.mark.usefixtures("in_memory")

PAIRS = 1000
OUT, PARTIAL = Path("out.h5"), Path("out.h5.partial")


class Job:
    """A third of a second of work, the result of a run left alone, and the folder of one that was stopped."""

    def __init__(self, gpgcd, folder):
        self.gpgcd, self.pairs = gpgcd, planted_pairs(PAIRS, 30)
        self.input, self.expected = write_pairs(folder / "in.h5", self.pairs), folder / "expected.h5"
        for self.starts in (2 ** power for power in range(1, 10)):
            self.options = ("--starts", self.starts)
            self.command = ("solve", self.input, *self.options)
            before = os.times().children_user
            gpgcd(*self.command, "-o", self.expected, "--overwrite")
            if os.times().children_user - before > 0.3:
                break
        assert interrupt(gpgcd, *self.command, out=folder / OUT)[0] == STOPPED
        self.stopped = folder / PARTIAL

    def __call__(self, *flags, **options):
        return self.gpgcd(*self.command, "-o", OUT, *flags, **options).stderr

    def leave_unfinished(self):
        shutil.copytree(self.stopped, PARTIAL)

    def pairs_resumed(self):
        """Of an OUT that must be right."""
        assert_same_bits(self.expected, OUT)
        assert provenance(OUT)["input_digest"] == provenance(self.expected)["input_digest"]
        assert not PARTIAL.exists()
        return provenance(OUT)["pairs_resumed"]


@pytest.fixture(scope="module")
def job(gpgcd):
    with folder_in_memory() as folder:
        yield Job(gpgcd, Path(folder))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_unfinished_without_a_flag(job):
    job.leave_unfinished()
    log = job(status=2)
    assert "--resume" in log and "--overwrite" in log and contents(PARTIAL) == contents(job.stopped)


@pytest.mark.parametrize("flags", ["--resume", "--overwrite", "--resume --overwrite"])
def test_unfinished(job, flags):
    job.leave_unfinished()
    kept = saved(OUT)[0] if "--resume" in flags else 0
    job(*flags.split())
    assert job.pairs_resumed() == kept and len(provenance(OUT)["run_ranks"]) == 1 + (kept > 0)


@pytest.mark.parametrize("found, flags, outcome", [
    ("ours", "", "refused"), ("ours", "--resume", "kept"), ("ours", "--overwrite", "replaced"),
    ("ours", "--resume --overwrite", "kept"), ("other options", "--resume", "refused"),
    ("other input", "--resume", "refused"), ("other input", "--resume --overwrite", "replaced"),
    ("no result", "--resume", "refused"), ("no result", "--resume --overwrite", "replaced")])
def test_finished(gpgcd, found, flags, outcome):
    pairs = planted_pairs(10, 6)
    gpgcd("solve", write_pairs("in.h5", pairs), "-o", OUT, *["--relative"] * (found == "other options"))
    if found == "other input":
        pairs["G"][-1, -1] += 1e-9
    if found == "no result":
        OUT.write_text("notes")
    before = OUT.read_bytes()
    write_pairs("in.h5", pairs)
    log = gpgcd("solve", "in.h5", "-o", OUT, *flags.split(), status=2 * (outcome == "refused")).stderr
    assert (OUT.read_bytes() != before) == (outcome == "replaced") and not PARTIAL.exists()
    assert ("--overwrite" in log) == (outcome == "refused")


@pytest.mark.parametrize("change, words", [
    ("--stop 0.5", "--stop is not given there and 0.5 here"), ("--ascending", "--ascending"),
    ("--save bound", "--save"), ("--shard 0/2", "--shard"), ("first row", "other coefficients"),
    ("last row", "other coefficients"), ("fewer rows", "shapes")])
def test_resume_refuses_another_job(gpgcd, job, change, words):
    job.leave_unfinished()
    rows = slice(-1 if change == "fewer rows" else None)
    f = job.pairs["F"].copy()
    f[0 if change == "first row" else -1, 3] += 1e-9 * change.endswith(" row")
    write_pairs("in.h5", {"F": f[rows], "G": job.pairs["G"][rows], "d": job.pairs["d"]})
    flags = change.split() if change.startswith("--") else []
    assert words in gpgcd("solve", "in.h5", *job.options, *flags, "-o", OUT, "--resume", status=2).stderr
    assert contents(PARTIAL) == contents(job.stopped)


def test_resume_accepts_a_copy_of_the_input(gpgcd, job):
    job.leave_unfinished()
    gpgcd("solve", write_pairs("copy.h5", job.pairs), *job.options, "-o", OUT, "--resume")
    assert job.pairs_resumed() > 0


@pytest.mark.parametrize("number, ranks, rank", [(signal.SIGTERM, None, 0), (signal.SIGINT, None, 0),
                                                 (signal.SIGUSR1, 3, 0), (signal.SIGUSR1, 3, 2)])
def test_signals_stop_at_a_checkpoint(gpgcd, job, number, ranks, rank):
    OUT.write_text("an earlier result")
    status, log = interrupt(gpgcd, *job.command, "--overwrite", number=number, ranks=ranks, rank=rank)
    done = saved(OUT)[0]
    assert status == STOPPED and log.count(f"{done} of {PAIRS} pairs done") == 1
    assert OUT.read_text() == "an earlier result"
    job("--resume")
    assert job.pairs_resumed() == done > 0


def test_time_limit(job):
    assert "time limit" in job("--time-limit", 1e-3, status=STOPPED)
    assert "gained nothing" in job("--time-limit", 1e-3, "--resume", "--require-progress", status=1)
    job("--time-limit", 1000, "--resume", "--require-progress")
    assert job.pairs_resumed() == 0


@pytest.mark.parametrize("source", ["file", "sweep"])
def test_killed_at_random_moments(gpgcd, job, source):
    kills = 20 if source == "file" else 4
    command = ("solve", job.input) if source == "file" else ("sweep", "--m", "10,30", "--count", 500)
    command = (*command, "--starts", 3 * job.starts, "--resume")
    gpgcd(*command, "-o", "expected.h5")
    longest = sum(provenance("expected.h5")["seconds"]) / kills
    chance = random.Random(1)
    for kill in range(kills):
        ranks = (None, 2, 3)[kill % 3]
        with gpgcd.start(*command, "-o", OUT, *OFTEN, ranks=ranks) as process:
            process.stderr.readline()  # the input has been opened
            victim = chance.choice(ranks_of(process) or [process.pid])
            time.sleep(chance.uniform(0, longest))
            with contextlib.suppress(ProcessLookupError):
                os.kill(victim, signal.SIGKILL)
            assert "error" not in process.communicate(timeout=60)[1].partition("---")[0]
        if OUT.exists():
            assert_same_bits("expected.h5", OUT)
            OUT.unlink()
    if saved(OUT)[0] == 0:
        interrupt(gpgcd, *command, number=signal.SIGKILL)
    gpgcd(*command, "-o", OUT, ranks=2)
    assert_same_bits("expected.h5", OUT)
    assert provenance(OUT)["pairs_resumed"] > 0 and not PARTIAL.exists()


@pytest.mark.parametrize("torn", [["checkpoint.0"], ["checkpoint.1"], ["checkpoint.0", "checkpoint.1"], ["draft.h5"]])
def test_torn_writes(gpgcd, job, torn):
    job.leave_unfinished()
    interrupt(gpgcd, *job.command, "--resume")
    for name in torn:
        os.truncate(PARTIAL / name, 200)
    log = job("--resume")
    can_resume = len(torn) == 1 and torn != ["draft.h5"]
    assert (job.pairs_resumed() > 0) == can_resume and ("afresh" in log) != can_resume


def test_a_newer_checkpoint_is_refused(job):
    job.leave_unfinished()
    with open(PARTIAL / "checkpoint.0", "r+b") as file:
        file.seek(8)
        file.write(struct.pack("<Ii", 4, ~4))
    assert "newer gpgcd" in job("--resume", status=2) and (PARTIAL / "draft.h5").exists()


def test_a_disk_that_fills_up(gpgcd, job):
    isolated = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or run([*isolated, "mount", "-t", "tmpfs", "none", "."], status=None).returncode:
        pytest.skip("a small file system cannot be mounted here")
    Path("disk").mkdir()
    script = """
        mount -t tmpfs -o size=600k none disk && echo earlier > disk/out.h5
        "$@"; echo "$? $(cat disk/out.h5)"
        "$@"; echo "$?"
        mount -o remount,size=20m disk && "$@" && cp disk/out.h5 ."""
    result = run([*isolated, "sh", "-c", script, "sh", gpgcd.path, *job.command, "-o", "disk/out.h5", "--resume",
                  "--overwrite"])
    assert result.stdout.split() == ["1", "earlier", "1"] and result.stderr.count("No space left on device") == 2
    assert job.pairs_resumed() > 0


@pytest.mark.parametrize("ragged", [False, True])
def test_a_failure_while_the_file_is_finished(gpgcd, job, ragged):
    """Files may not grow, so HDF5 is left with half of its changes written."""
    pairs = write_ragged("in.h5", job.pairs["F"], job.pairs["G"], job.pairs["d"]) if ragged else job.input
    command = ("solve", pairs, *job.options)
    gpgcd(*command, "-o", "expected.h5")
    with gpgcd.start(*command, "-o", OUT, *OFTEN) as process:
        wait_until(lambda: saved(OUT)[0] > 0, process)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (os.path.getsize("expected.h5") - 1000,) * 2)
        assert "--resume" in process.communicate()[1]
    assert process.returncode == 1 and not OUT.exists()
    gpgcd(*command, "-o", OUT, "--resume")
    assert_same_bits("expected.h5", OUT)
    assert provenance(OUT)["pairs_resumed"] == PAIRS


def test_variable_length_rows_resume(gpgcd, job):
    command = ("solve", write_ragged("in.h5", job.pairs["F"], job.pairs["G"], job.pairs["d"]), *job.options, "--resume")
    for _ in range(2):
        interrupt(gpgcd, *command, number=signal.SIGKILL)
    gpgcd(*command, "-o", OUT)
    with h5py.File(OUT) as ragged, h5py.File(job.expected) as padded:
        assert b"".join(row.tobytes() for row in ragged["U"][()]) == padded["U"][()].tobytes()
    assert provenance(OUT)["pairs_resumed"] > 0


def test_two_runs_at_one_output(gpgcd, job):
    with gpgcd.start(*job.command, "-o", OUT, *OFTEN) as first:
        wait_until(lambda: saved(OUT)[0] > 0, first)
        first.send_signal(signal.SIGSTOP)
        log = job("--overwrite", status=2)
        first.send_signal(signal.SIGCONT)
        assert first.wait() == 0
    assert f"another run (process {first.pid}" in log and job.pairs_resumed() == 0


def test_an_owner_on_a_host_that_the_kernel_does_not_know(gpgcd, job):
    job.leave_unfinished()
    with open(PARTIAL / "lock", "w", buffering=1) as lock:
        lock.write("1234 1 elsewhere\n")
        with gpgcd.start(*job.command, "-o", OUT, "--resume") as process:
            for beat in range(2, 10_000):
                lock.seek(0)
                lock.write(f"1234 {beat} elsewhere\n")
                time.sleep(0.01)
                if process.poll() is not None:
                    break
            assert process.returncode == 2 and "process 1234 on elsewhere" in process.stderr.read()
