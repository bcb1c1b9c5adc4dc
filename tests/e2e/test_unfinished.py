"""report and verify on a run that is stopped, killed or still going."""
import os
import re
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, planted_sets, read_results, write_pairs
from harness.reports import table, total
from harness.runs import OFTEN, STOPPED, interrupt, saved, wait_until, write_ragged

pytestmark = pytest.mark.usefixtures("in_memory")

PARTIAL = Path("out.h5.partial")
SWEEP = ("sweep", "--m", "6,9", "--noise", "1e-6,0.1", "--field", "real,complex", "--starts", 8)


def folder_state():
    return {path.name: (path.stat().st_mtime_ns, path.read_bytes()) for path in PARTIAL.iterdir()}


def assert_seen(gpgcd, planned, name="out.h5"):
    """Both commands see just what the last checkpoint holds, and change nothing."""
    before, rows = folder_state(), table(gpgcd, name)
    done = total(rows, "pairs")
    assert saved("out.h5")[0] <= done < planned and done > 0 and total(rows, "unsolved") == planned - done
    extent = f"{name} is unfinished: these are the {done} of {planned} pairs"
    assert extent in gpgcd("report", name).stdout and extent in gpgcd("report", name, "--csv").stderr
    found = gpgcd("verify", name).stdout
    assert f": {done} of {done} pairs verified" in found and extent in found
    assert folder_state() == before
    return rows


def test_a_stopped_sweep_has_the_figures_of_its_finished_rows(gpgcd):
    assert interrupt(gpgcd, *SWEEP, "--count", 40000)[0] == STOPPED
    rows = assert_seen(gpgcd, 320000)
    assert total(rows, "pairs") == saved("out.h5")[0]
    assert assert_seen(gpgcd, 320000, "out.h5.partial/") == rows
    draft = read_results(PARTIAL / "draft.h5")
    for row in rows:
        errors = draft[row["batch"][1:] + "/distance"] ** 2
        errors = errors[errors > 0]
        assert len(errors) == int(row["pairs"])
        for name, measure in (("mean_error", np.mean), ("median_error", np.median), ("max_error", np.max)):
            assert float(row[name]) == pytest.approx(measure(errors), rel=1e-12) if len(errors) else not row[name]
    farthest, _ = table(gpgcd, "out.h5", "--worst", 1)
    assert draft[farthest["batch"][1:] + "/distance"][int(farthest["pair"])] == float(farthest["distance"])
    assert "--resume" in gpgcd("compare", "out.h5", "out.h5", status=2).stderr


def test_rows_that_are_written_but_not_synced_do_not_count(gpgcd):
    def has_rows():
        return saved("out.h5") == (0, 0) and (PARTIAL / "progress.txt").exists() and \
            (PARTIAL / "draft.h5").stat().st_blocks > 4000

    with gpgcd.start(*SWEEP, "--count", 400000, "-o", "out.h5", "--checkpoint-seconds", 1000) as process:
        wait_until(has_rows, process)
        os.kill(process.pid, signal.SIGSTOP)
        assert total(table(gpgcd, "out.h5"), "pairs") == 0
        assert "0 of 0 pairs verified" in gpgcd("verify", "out.h5").stdout
        process.kill()


def ragged_job():
    pairs = planted_pairs(6000, 12)
    rows = [[row[index % 3:][::-1] for index, row in enumerate(pairs[name])] for name in "FG"]
    return write_ragged("in.h5", *rows, 3), "--ascending", "--save", "inputs,perturbed"


def several_job():
    return write_pairs("in.h5", {"a": planted_sets(3000, 3, 12), "b": planted_sets(3000, 4, 9, field="real")}), \
        "--componentwise", "--complex-names", "x,y"


@pytest.mark.parametrize("job", [ragged_job, several_job])
@pytest.mark.parametrize("shard", [False, True])
def test_a_killed_run_of_any_form(gpgcd, job, shard):
    interrupt(gpgcd, "solve", *job(), "--starts", 64, *(["--shard", "1/2"] if shard else []), number=signal.SIGKILL)
    planned = int((PARTIAL / "progress.txt").read_text().split()[2])
    assert (planned < 6000) == shard
    assert_seen(gpgcd, planned)
    gpgcd("verify", "out.h5", "--input", "in.h5")


@pytest.mark.parametrize("save", [[], ["--save", "inputs"]])
def test_long_pairs_that_wait_are_left_out(gpgcd, save):
    short, long = planted_pairs(20, 6), planted_pairs(2, 300)
    rows = [[*short[name][:10], *long[name], *short[name][10:]] for name in "FG"]
    write_ragged("in.h5", *rows, [3] * 10 + [150] * 2 + [3] * 10)
    interrupt(gpgcd, "solve", "in.h5", "--method", "paper", *save, until=lambda: saved("out.h5")[1] > 0)
    assert_seen(gpgcd, 22)


def test_verify_finds_a_damaged_draft_and_a_changed_input(gpgcd):
    pairs = planted_pairs(6000, 12)
    interrupt(gpgcd, "solve", write_pairs("in.h5", pairs), "--starts", 64)
    pairs["F"][0, 0] = np.nextafter(1, 2)
    assert "input has changed" in gpgcd("verify", "out.h5", "--input", write_pairs("b.h5", pairs), status=1).stdout
    with h5py.File(PARTIAL / "draft.h5", "a") as file:
        file["U"][1] *= 1.01
    assert "/, pair 1: distance is stored as" in gpgcd("verify", "out.h5", status=1).stdout
    os.truncate(PARTIAL / "draft.h5", 3000)
    assert "cut short" in gpgcd("report", "out.h5", status=2).stderr
    (PARTIAL / "manifest").unlink()
    assert "--resume" in gpgcd("report", "out.h5", status=2).stderr


def test_a_finished_file_comes_before_the_run_that_is_to_replace_it(gpgcd):
    Path("link.h5").symlink_to("out.h5")
    gpgcd(*SWEEP, "--count", 2, "-o", "out.h5")
    interrupt(gpgcd, *SWEEP, "--count", 40000, "--overwrite")
    found = gpgcd("report", "out.h5").stdout
    assert re.search(r"^all +16 ", found, re.M) and "is to be replaced" in found
    assert_seen(gpgcd, 320000, "out.h5.partial")
    Path("out.h5").unlink()
    assert_seen(gpgcd, 320000, "link.h5")


@pytest.mark.parametrize("way", ["master", "ranks"])
def test_a_run_that_is_watched_to_its_end_is_not_disturbed(gpgcd, way):
    command = (*SWEEP, "--count", 2500)
    gpgcd(*command, "-o", "alone.h5")
    seen = []
    with gpgcd.start(*command, "-o", "out.h5", *OFTEN, "--io", way, ranks=2) as process:
        wait_until(lambda: (PARTIAL / "progress.txt").exists() or Path("out.h5").exists(), process)
        while not seen or seen[-1] < 20000:
            assert process.poll() in (None, 0)
            seen.append(total(table(gpgcd, "out.h5"), "ok"))
            gpgcd("verify", "out.h5")
        assert process.wait() == 0
    assert seen == sorted(seen) and not PARTIAL.exists()
    assert_same_bits("alone.h5", "out.h5")


def test_a_retry_that_is_stopped_has_the_rows_that_it_kept_and_those_that_it_solved(gpgcd):
    write_pairs("in.h5", {"easy": planted_pairs(50, 12, noise=0), "hard": planted_pairs(6000, 12, noise=1)})
    gpgcd("solve", "in.h5", "-o", "out.h5", "--max-iterations", 2)
    kept = total(table(gpgcd, "out.h5"), "ok")
    interrupt(gpgcd, "solve", "in.h5", "--retry", "--starts", 64, until=lambda: saved("out.h5")[0] > kept)
    assert kept == total(table(gpgcd, "out.h5"), "ok") < total(assert_seen(gpgcd, 6050, "out.h5.partial"), "ok")
