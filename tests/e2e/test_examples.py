"""Each example prints what is stored beside it, and draws its picture."""
import os
import re
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from harness import SOURCE_DIR
from harness.package import ENVIRONMENT
from harness.program import run
from test_slurm import cluster  # noqa: F401 (a fixture)

EXAMPLES = SOURCE_DIR / "examples"
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")


def assert_same_text(printed, stored):
    """The last digit of a number that is not an integer may have been rounded the other way."""
    assert NUMBER.sub("#", printed).split() == NUMBER.sub("#", stored).split()
    for ours, theirs in zip(NUMBER.findall(printed), NUMBER.findall(stored)):
        slack = 0 if theirs.lstrip("-").isdigit() else Decimal(1).scaleb(Decimal(theirs).as_tuple().exponent)
        assert abs(Decimal(ours) - Decimal(theirs)) <= slack, printed


def assert_drew(example):
    stored = example.with_suffix(".png")
    assert [path.name for path in Path().glob("*.png")] == ([stored.name] if stored.exists() else [])


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_python_example(example):
    finished = run([sys.executable, "-W", "error::RuntimeWarning", example], env={**ENVIRONMENT, "MPLBACKEND": "agg"})
    assert_same_text(finished.stdout, example.with_suffix(".txt").read_text())
    assert_drew(example)


def search_path(gpgcd):
    """gpgcd-plot must find the Python that has matplotlib."""
    return os.pathsep.join([str(gpgcd.path.parent), str(Path(sys.executable).parent), os.environ["PATH"]])


def assert_swept(report):
    """All but the times."""
    printed, stored = ([line.split()[:5] + line.split()[-3:] for line in text.splitlines()]
                       for text in (report, (EXAMPLES / "sweep.txt").read_text()))
    assert printed == stored
    assert_drew(EXAMPLES / "sweep.sh")


def test_sweep_on_one_machine(gpgcd):
    assert_swept(run([EXAMPLES / "sweep.sh"], env={"PATH": search_path(gpgcd), "SLURM_JOB_ID": None}).stdout)


def test_sweep_under_slurm(gpgcd, cluster):  # noqa: F811
    job = cluster.submit("--output=report.txt", "--error=errors.txt", EXAMPLES / "sweep.sh",
                         env={"PATH": search_path(gpgcd)})
    assert cluster.wait(job)["JobState"] == "COMPLETED", Path("errors.txt").read_text()
    assert_swept(Path("report.txt").read_text())
