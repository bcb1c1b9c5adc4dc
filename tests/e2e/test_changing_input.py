"""An input that changes under a run stops it, and no row of the new one is kept."""
import os
import shutil
import signal
from pathlib import Path

import h5py
import pytest

from harness.files import assert_same_bits, planted_pairs, write_pairs
from harness.runs import OFTEN, provenance, ranks_of, saved, wait_until

pytestmark = pytest.mark.usefixtures("in_memory")

PAIRS, OUT = 4000, Path("out.h5")
SOLVE = ("solve", "in.h5", "--starts", 4, "--resume")


def copy_with_the_old_time(path):
    before = os.stat(path)
    shutil.copyfile("other.h5", path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


CHANGES = {"cp": lambda path: shutil.copyfile("other.h5", path),
           "cp -p": copy_with_the_old_time,
           "mv": lambda path: os.rename("other.h5", path),
           "truncate": lambda path: os.truncate(path, 0),
           "rm": os.remove}


def write_input(sources):
    """The pairs are in in.h5, or in so many files behind it. Gives the last of those files, with a twin in other.h5."""
    rows = PAIRS // (sources or 1)
    paths = [f"{number}.h5" for number in range(sources)] or ["in.h5"]
    for seed, path in enumerate([*paths, "other.h5"]):
        write_pairs(path, planted_pairs(rows, 20, seed=seed))
    if sources:
        with h5py.File("in.h5", "w") as file:
            file["d"] = 10
            for name in "FG":
                layout = h5py.VirtualLayout((PAIRS, 21), complex)
                for number, path in enumerate(paths):
                    layout[number * rows:(number + 1) * rows] = h5py.VirtualSource(path, name, (rows, 21))
                file.create_virtual_dataset(name, layout)
    return paths[-1]


def run_through(gpgcd, change, *options, ranks=None):
    """The ranks are held still for the change, so that they cannot finish before it."""
    with gpgcd.start(*SOLVE, "-o", OUT, *OFTEN, *options, ranks=ranks) as process:
        wait_until(lambda: saved(OUT)[0] > 0, process)
        for pid in ranks_of(process):
            os.kill(pid, signal.SIGSTOP)
        change()
        for pid in ranks_of(process):
            os.kill(pid, signal.SIGCONT)
        log = process.communicate(timeout=60)[1]
    return process.returncode, log


@pytest.mark.parametrize("change, sources, way", [
    ("cp", 0, "master"), ("cp", 0, "ranks"), ("truncate", 0, "master"), ("truncate", 0, "ranks"), ("mv", 0, "master"),
    ("cp", 2, "master"), ("rm", 2, "ranks"), ("cp", 20, "master")])
def test_the_run_stops_and_keeps_only_rows_of_the_old_input(gpgcd, change, sources, way):
    path = write_input(sources)
    gpgcd(*SOLVE, "-o", "expected.h5")
    shutil.copyfile(path, "kept.h5")
    status, log = run_through(gpgcd, lambda: CHANGES[change](path), "--io", way, ranks=3 if way == "ranks" else None)
    assert status == 1 and log.count("error:") == 1 and "in.h5 has changed" in log and path in log and not OUT.exists()
    os.rename("kept.h5", path)
    gpgcd(*SOLVE, "-o", OUT)
    assert_same_bits("expected.h5", OUT)
    assert provenance(OUT)["pairs_resumed"] > 0


def test_a_change_that_keeps_the_size_and_the_time(gpgcd):
    write_input(0)
    status, log = run_through(gpgcd, lambda: CHANGES["cp -p"]("in.h5"))
    assert status == 1 and "in.h5 has changed" in log and not OUT.exists()


@pytest.mark.parametrize("change", [lambda: os.chmod("in.h5", 0o400), lambda: os.rename("in.h5", "moved.h5")])
def test_what_leaves_the_numbers_alone_is_no_change(gpgcd, change):
    write_input(0)
    gpgcd(*SOLVE, "-o", "expected.h5")
    assert run_through(gpgcd, change)[0] == 0
    assert_same_bits("expected.h5", OUT)


def test_a_change_is_seen_in_the_middle_of_a_long_pair(gpgcd):
    write_pairs("in.h5", planted_pairs(1, 300))
    with gpgcd.start("solve", "in.h5", "-o", OUT, "--path", "dense", "--starts", 10000, *OFTEN) as process:
        wait_until(lambda: saved(OUT)[1] > 0, process)
        os.truncate("in.h5", 0)
        assert "in.h5 has changed" in process.communicate(timeout=60)[1] and process.returncode == 1
