"""The snippets of the README and the manual do what they say. test_install.py builds the one in C."""
import doctest
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import readme
from harness.files import read_results
from harness.package import ENVIRONMENT, package
from harness.program import run
from harness.readme import PAGES, page_name


def run_blocks(blocks, gpgcd, **interpreters):
    interpreters = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"], **interpreters}
    env = {"PATH": f"{gpgcd.path.parent}:{os.environ['PATH']}", "HOME": Path.cwd(), **ENVIRONMENT}
    return "".join(run([*interpreters[language], code], env=env).stdout for language, code in blocks)


def assert_common_roots(output):
    (first, first_distance), (second, second_distance) = readme.divisors(output)
    assert (first, second) == pytest.approx((-1, 2), abs=1e-3)
    assert 0 < first_distance < 1e-3 and 0 < second_distance < 1e-3


def assert_all_solved(path):
    statuses = [data for name, data in read_results(path).items() if name.endswith("status")]
    assert statuses and not any(status.any() for status in statuses)


def test_python(gpgcd):
    assert_common_roots(run_blocks(readme.blocks("Python"), gpgcd))


def test_octave(gpgcd, need):
    assert_common_roots(run_blocks(readme.blocks("Octave"), gpgcd, octave=[need("octave-cli"), "--norc", "--eval"]))


@pytest.mark.parametrize("page", [page for page in PAGES if "```pycon" in page.read_text(encoding="utf-8")],
                         ids=page_name)
def test_python_sessions(page, recwarn):
    """A page's sessions run as one, print what it shows, and warn only where a comment says so."""
    session = "\n".join(code for _, language, code in readme.all_blocks(page) if language == "pycon")
    with np.printoptions():
        outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0))
    assert outcome.attempted and not outcome.failed
    assert [warning.category for warning in recwarn] == [package.AccuracyWarning] * session.count("# AccuracyWarning")


def test_the_packages_own_example():
    assert doctest.testmod(package) == (0, 2)


@pytest.mark.parametrize("page", [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")],
                         ids=page_name)
def test_shell_sessions(page, gpgcd):
    """Each command prints what the page shows below it, in which ... stands for anything."""
    session = "".join(code for _, language, code in readme.all_blocks(page) if language == "console")
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", session, re.MULTILINE)
    assert steps
    for command, shown in steps:
        printed = run_blocks([("sh", command)], gpgcd)
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
    for path in Path().glob("results.h5"):
        assert_all_solved(path)


def test_the_sweep_of_the_shells_page(gpgcd):
    run_blocks([block[1:] for block in readme.all_blocks("docs/shell.md") if block[0] == "generate and sweep"], gpgcd)
    assert_all_solved("sweep.h5")
