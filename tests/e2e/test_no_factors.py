"""--no-factors, and what the other commands make of its files."""
import os

import h5py
import pytest

from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.program import run
from harness.reports import table
from harness.runs import STOPPED, write_ragged

SWEEP = ("sweep", "--m", "4,9", "--field", "real,complex", "--count", 30)


@pytest.mark.parametrize("source", ["sweep", "file", "ragged"])
def test_all_else_is_stored_and_merges(gpgcd, source):
    pairs = planted_pairs(30, 6)
    pairs["F"][3, 1] = float("nan")
    write_pairs("file.h5", pairs)
    write_ragged("ragged.h5", pairs["F"], pairs["G"], pairs["d"])
    command = SWEEP if source == "sweep" else ("solve", f"{source}.h5", "--save", "perturbed,bound", "--ascending")
    gpgcd(*command, "-o", "whole.h5")
    for shard in (0, 1):
        gpgcd(*command, "-o", f"{shard}.h5", "--no-factors", "--shard", f"{shard}/2", ranks=1 + shard)
        os.utime("file.h5", (1, 1))  # so that merge reads the input
    assert "warning" not in gpgcd("merge", "-o", "bare.h5", "0.h5", "1.h5").stderr
    assert_same_bits("whole.h5", "bare.h5", ignore=("H", "U", "V"))
    assert not {name.split("/")[-1] for name in read_results("bare.h5")} & set("HUV")
    with h5py.File("whole.h5") as whole, h5py.File("bare.h5") as bare:
        assert (whole.attrs["format_version"], bare.attrs["format_version"]) == (1, 2)


def test_what_needs_factors_says_so(gpgcd):
    gpgcd(*SWEEP, "-o", "whole.h5")
    gpgcd(*SWEEP, "-o", "bare.h5", "--no-factors")
    gpgcd(*SWEEP, "-o", "other.h5", "--no-factors", "--seed", 5)
    assert "--no-factors" in gpgcd("verify", "bare.h5", status=2).stderr
    assert "not compared" in gpgcd("compare", "bare.h5", "whole.h5").stdout
    assert "distance differs" in gpgcd("compare", "bare.h5", "other.h5", "--rtol", 1e-9, status=1).stdout
    whole, bare = ([{**row, "seconds": 0} for row in table(gpgcd, name)] for name in ("whole.h5", "bare.h5"))
    assert whole == bare and len(bare) == 4
    plot = gpgcd.path.with_name("gpgcd-plot")
    run([plot, "sweep", "bare.h5", "-o", "sweep.png"])
    gpgcd("solve", write_pairs("in.h5", planted_pairs(3, 4)), "-o", "solved.h5", "--no-factors")
    for kind in ("sweep", "roots"):
        assert "--no-factors" in run([plot, kind, "solved.h5", "-o", "refused.png"], status=2).stderr


def test_it_belongs_to_the_job(gpgcd):
    gpgcd(*SWEEP, "-o", "out.h5", "--no-factors", "--time-limit", 1e-9, status=STOPPED)
    assert "--no-factors" in gpgcd(*SWEEP, "-o", "out.h5", "--resume", status=2).stderr
