"""Fixtures of the end-to-end tests. Their helpers are in tests/harness."""
import os
import shutil
from pathlib import Path

import pytest

from harness.program import Program
from harness.reference import Reference
from harness.runs import folder_in_memory

ALL_SKIPPED = 77  # SKIP_RETURN_CODE in tests/CMakeLists.txt


@pytest.fixture(scope="session")
def gpgcd():
    return Program()


@pytest.fixture(scope="session")
def reference():
    return Reference(pytest.skip)


@pytest.fixture(scope="session")
def need():
    """need("octave") is the path of that command; without it the test is skipped."""
    def find(command):
        search = os.pathsep.join([os.environ["PATH"], "/usr/sbin", "/sbin"])
        return shutil.which(command, path=search) or pytest.skip(f"{command} is not installed")
    return find


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, so plain file names will do."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def in_memory(in_own_folder, monkeypatch):
    """The same, for a test that races a run to its checkpoints."""
    with folder_in_memory() as folder:
        monkeypatch.chdir(folder)
        yield


def pytest_sessionfinish(session, exitstatus):
    """Tell CTest what was skipped and why."""
    notes = os.environ.get("GPGCD_SKIP_NOTES")
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if not notes or "skipped" not in outcomes:
        return
    reasons = {report.longrepr[2].removeprefix("Skipped: ") for report in outcomes["skipped"]}
    Path(notes).parent.mkdir(exist_ok=True)
    Path(notes).write_text(f"{len(outcomes['skipped'])} skipped: {', '.join(sorted(reasons))}")
    if exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED) and "passed" not in outcomes:
        session.exitstatus = ALL_SKIPPED
