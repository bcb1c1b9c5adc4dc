"""Runs on two clients of Linux's own NFS 3 and 4.2 server. `./run nfs` starts it; job.sh has the runs."""
import re
import shutil
from pathlib import Path

import pytest

from harness.files import assert_same_bits, planted_pairs, write_pairs
from harness.program import Program, run
from harness.runs import STOPPED, provenance

HERE = Path(__file__).parent
PAIRS, FEW = 6000, 40


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    job, gpgcd = tmp_path_factory.mktemp("nfs"), Program()
    write_pairs(job / "in.h5", planted_pairs(PAIRS, 4))
    write_pairs(job / "other.h5", planted_pairs(PAIRS, 4, seed=1))
    write_pairs(job / "few.h5", planted_pairs(FEW, 4))
    for name in ("in", "few"):
        gpgcd("solve", job / f"{name}.h5", "-o", job / f"expected-{name}.h5")
    for source in (gpgcd.path, HERE / "job.sh"):
        shutil.copy(source, job)
    print(run([HERE / "machine.sh", job, HERE.parents[1] / "build/nfs-guest"], timeout=1800).stdout)
    return job


@pytest.fixture(params=["v3", "v4"])
def ended(request, folder):
    """ended(name, status) gives the log of that run and the path of its results."""
    def check(name, status=0):
        base = folder / f"{request.param}-{name}"
        log = base.with_suffix(".log").read_text()
        assert int(base.with_suffix(".status").read_text()) == status, log
        return log, base.with_suffix(".h5")
    return check


@pytest.mark.parametrize("name, pairs, least, most", [("five", "in", 0, 0), ("resumed", "in", 1, PAIRS - 1),
                                                      ("idle", "few", 0, 0), ("published", "few", FEW, FEW)])
def test_two_hosts_give_the_bits_of_one_rank(ended, folder, name, pairs, least, most):
    results = ended(name)[1]
    assert_same_bits(folder / f"expected-{pairs}.h5", results)
    record = provenance(results)
    assert least <= record["pairs_resumed"] <= most and record["run_hosts"][0] == "nodeA,nodeB"


def test_readers_on_both_hosts_see_synced_rows_and_disturb_nothing(ended, folder):
    results = ended("watched")[1]
    assert_same_bits(folder / "expected-in.h5", results)
    seen = results.with_name(results.name.replace("watched.h5", "watchers.log")).read_text()
    counts = [int(count) for count in re.findall(r"these are the (\d+) of", seen)]
    assert "status" not in seen and counts == sorted(counts) and any(0 < count < PAIRS for count in counts), seen


def test_the_idle_master_wrote_no_row(ended):
    trace = ended("idle")[1].with_suffix(".trace").read_text()
    assert "statfs" in trace and "F_SETLKW" not in trace


def test_a_second_run_is_refused_although_the_clock_was_set_back(ended):
    assert "on nodeA) is writing" in ended("second", 2)[0]


def test_a_silent_owner_loses_the_lock_and_notices(ended):
    ended("heir", STOPPED)
    assert "another run took" in ended("first", 1)[0]


@pytest.mark.parametrize("name", ["usurper", "replaced"])
def test_an_input_that_the_other_host_writes_over_or_replaces(ended, name):
    assert "in.h5 has changed" in ended(name, 1)[0]
