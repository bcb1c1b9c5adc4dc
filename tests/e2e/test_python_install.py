"""pip installs the package without a network. Compiling is slow, so one unoptimised build serves all the tests."""
import os
import platform
import sys
import zipfile

import pytest

from harness import SOURCE_DIR
from harness.package import package
from harness.program import run

CLEAN = {"PYTHONPATH": None, "PYTHONDONTWRITEBYTECODE": 1, "PIP_NO_INDEX": 1, "PIP_NO_CACHE_DIR": 1}
SOLVE = """
import gpgcd
print(gpgcd.__file__)
for method in "gpgcd", "paper":
    print(gpgcd.gcd([[1, -3, 2], [1, 0, -4]], [[1, 2, -3], [1, 5, 6]], degree=1, method=method).monic.round(6).tolist())
"""


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    pytest.importorskip("ensurepip", reason="python3-venv is not installed")
    folder = tmp_path_factory.mktemp("venv")
    run([sys.executable, "-m", "venv", "--system-site-packages", folder], env=CLEAN)
    return folder


@pytest.fixture(scope="module")
def wheel(venv, tmp_path_factory):
    """Built by pip from the sdist, which it unpacks and treats as it does a folder or a git clone."""
    pytest.importorskip("build.__main__", reason="python3-build is not installed")
    folder = tmp_path_factory.mktemp("dist")
    run([sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", folder, SOURCE_DIR], env=CLEAN,
        cwd=folder)
    [sdist] = folder.glob("*.tar.gz")
    run([venv / "bin/pip", "wheel", "--no-deps", sdist], env={**CLEAN, "CMAKE_ARGS": "-DCMAKE_BUILD_TYPE=None"},
        cwd=folder, timeout=800)
    [path] = folder.glob("*.whl")
    return path


def test_the_wheel_installs_and_solves(venv, wheel):
    run([venv / "bin/pip", "install", wheel], env=CLEAN)
    place, *divisors = run([venv / "bin/python", "-c", SOLVE], env=CLEAN).stdout.splitlines()
    assert place.startswith(str(venv))
    assert divisors == ["[[1.0, -1.0], [1.0, 2.0]]"] * 2


def test_the_wheel_is_for_this_machine_and_needs_only_numpy(wheel):
    release = f"gpgcd-{package.__version__}"
    assert wheel.name == f"{release}-py3-none-linux_{platform.machine()}.whl"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall()
        metadata = archive.read(f"{release}.dist-info/METADATA").decode().splitlines()
    assert [line.split(">")[0] for line in metadata if line.startswith("Requires-Dist")] == ["Requires-Dist: numpy"]
    assert os.path.exists("gpgcd/py.typed")
    needed = [line.split("[")[1].split(".so")[0]
              for line in run(["readelf", "--dynamic", "gpgcd/libgpgcd.so"]).stdout.splitlines() if "NEEDED" in line]
    assert "libc" in needed and all(name.startswith("ld-") or name in ("libc", "libm", "libdl", "libpthread")
                                    for name in needed), needed
