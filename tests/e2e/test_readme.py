"""The README's examples do what it says. test_install.py builds the one in C."""
import os
import re
import sys
from pathlib import Path

import pytest

from harness import SOURCE_DIR, readme
from harness.files import read_results
from harness.program import run


def run_blocks(heading, interpreters, gpgcd):
    interpreters = {"sh": ["bash", "-ec"], **interpreters}
    env = {"PATH": f"{gpgcd.path.parent}:{os.environ['PATH']}", "HOME": Path.cwd()}
    return "".join(run([*interpreters[language], code], env=env).stdout for language, code in readme.blocks(heading))


def assert_common_roots(output):
    (first, first_distance), (second, second_distance) = readme.divisors(output)
    assert (first, second) == pytest.approx((-1, 2), abs=1e-3)
    assert 0 < first_distance < 1e-3 and 0 < second_distance < 1e-3


def test_python(gpgcd):
    assert_common_roots(run_blocks("Python", {"python": [sys.executable, "-c"]}, gpgcd))


def test_octave(gpgcd, need):
    assert_common_roots(run_blocks("Octave", {"octave": [need("octave-cli"), "--norc", "--eval"]}, gpgcd))


def test_first_commands(gpgcd):
    Path("build").symlink_to(gpgcd.path.parents[1])
    [commands] = [code for _, code in readme.blocks("gpgcd") if code.startswith("build/bin/gpgcd")]
    run(["bash", "-ec", commands])
    statuses = [data for name, data in read_results("results.h5").items() if name.endswith("status")]
    assert statuses and not any(status.any() for status in statuses)


@pytest.mark.parametrize("page", [SOURCE_DIR / "README.md", *sorted(SOURCE_DIR.glob("docs/*.md"))],
                         ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
