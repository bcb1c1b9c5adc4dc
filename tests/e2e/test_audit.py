"""A draft that does not hold what was written to it is not published, and only its damaged rows are solved again."""
from pathlib import Path

import h5py
import pytest

from harness.files import assert_same_bits
from harness.program import MPIEXEC, run
from harness.runs import TOTALS, provenance

pytestmark = pytest.mark.usefixtures("in_memory")

PAIRS, OUT, DRAFT = 20000, Path("out.h5"), Path("out.h5.partial/draft.h5")
SWEEP = ("sweep", "--m", "4,7", "--field", "real", "--count", PAIRS // 2, "--resume")


def assert_mended(gpgcd, log):
    assert "does not hold what was written" in log and not OUT.exists()
    gpgcd(*SWEEP, "-o", "expected.h5")
    gpgcd(*SWEEP, "-o", OUT)
    assert_same_bits("expected.h5", OUT)
    record = provenance(OUT)
    assert [record[name] for name in TOTALS] == [provenance("expected.h5")[name] for name in TOTALS]
    return PAIRS - record["pairs_resumed"]


@pytest.mark.parametrize("name, row, ranks", [("H", 0, None), ("status", 9999, 3), ("V", 4321, 3)])
def test_one_bit_that_changes_between_runs(gpgcd, need, name, row, ranks):
    unable_to_publish = [need("strace"), "-o", "/dev/null", "--trace=/^rename", "--inject=/^rename:error=EIO"]
    gpgcd(*SWEEP, "-o", OUT, wrapper=unable_to_publish, status=1)
    with h5py.File(DRAFT) as file:
        dataset = file["real_m7_n7_d3_noise0.1"][name]
        place = dataset.id.get_offset() + row * dataset[row].nbytes
    contents = bytearray(DRAFT.read_bytes())
    contents[place] ^= 1
    DRAFT.write_bytes(contents)
    log = gpgcd(*SWEEP, "-o", OUT, "--io", "ranks", ranks=ranks, status=1).stderr
    assert 0 < assert_mended(gpgcd, log) <= PAIRS // 256 + 1


def test_writes_of_workers_that_are_spoilt_on_their_way(gpgcd, need):
    """The master is held up as it looks for free space, so that the workers get rows."""
    command, strace = gpgcd.command(*SWEEP, "-o", OUT, "--io", "ranks"), [need("strace"), "-o", "/dev/null"]
    late = [*strace, "-P", DRAFT.parent, "--trace=statfs", "--inject=statfs:delay_exit=500000"]
    spoiling = [*strace, "-P", DRAFT.resolve(), "--trace=pwrite64", "--inject=pwrite64:poke_enter=@arg2=0102:when=1"]
    log = run([MPIEXEC, "-n", 1, *late, *command, ":", "-n", 2, *spoiling, *command], status=1).stderr
    assert 0 < assert_mended(gpgcd, log) < PAIRS / 100
