"""The hooks by which pip builds the package (PEP 517 and 660).

CMake does the building, and this only packs its result. It needs no other package, so that pip works on a
cluster that has no network.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
[(VERSION, SUMMARY)] = re.findall(r'project\(gpgcd VERSION (\S+)\s+DESCRIPTION "(.*?)"',
                                  (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))
RELEASE = f"{PROJECT['name']}-{VERSION}"
DIST_INFO = f"{RELEASE}.dist-info"
# The library is loaded by ctypes, so it suits any Python 3, but only this kind of machine.
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
SOURCES = ("CITATION.cff", "CMakeLists.txt", "LICENSE", "README.md", "bindings", "cmake", "docs", "pyproject.toml",
           "src")


def core_metadata() -> bytes:
    fields = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}", f"Summary: {SUMMARY}",
              f"License: {PROJECT['license']['text']}", f"Requires-Python: {PROJECT['requires-python']}",
              *(f"Requires-Dist: {package}" for package in PROJECT["dependencies"]),
              "Description-Content-Type: text/markdown"]
    return "\n".join([*fields, "", ""]).encode() + Path(ROOT, PROJECT["readme"]).read_bytes()


def dist_info() -> dict[str, bytes]:
    wheel = f"Wheel-Version: 1.0\nGenerator: gpgcd\nRoot-Is-Purelib: false\nTag: {TAG}\n"
    return {f"{DIST_INFO}/METADATA": core_metadata(), f"{DIST_INFO}/WHEEL": wheel.encode(),
            f"{DIST_INFO}/LICENSE": (ROOT / "LICENSE").read_bytes()}


def build_package(folder: Path) -> Path:
    """Runs CMake in `folder`, and returns the folder from which the package can be imported."""
    if not shutil.which("cmake"):
        raise SystemExit("gpgcd is built with CMake, which is not on PATH. On Debian: apt-get install cmake make gcc")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(cores, 8))
    configure = ["-S", str(ROOT), "-B", str(folder), "-DGPGCD_BUILD_PROGRAM=OFF", "-DGPGCD_LOAD_LAPACK=ON",
                 *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    for arguments in configure, ["--build", str(folder), "--parallel", jobs, "--target", "gpgcd_python"]:
        if subprocess.run(["cmake", *arguments]).returncode:
            raise SystemExit("CMake could not build libgpgcd; its messages are above")
    return folder / "python"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(folder: str, package: dict[str, bytes]) -> str:
    files, record = {**package, **dist_info()}, f"{DIST_INFO}/RECORD"
    files[record] = "".join([*(record_line(*file) for file in files.items()), f"{record},,\n"]).encode()
    path = Path(folder, f"{RELEASE}-{TAG}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16  # a plain file that all may read
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return path.name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    Path(metadata_directory, DIST_INFO).mkdir(exist_ok=True)
    for name, content in dist_info().items():
        Path(metadata_directory, name).write_bytes(content)
    return DIST_INFO


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory(prefix="gpgcd-") as folder:
        files = sorted(build_package(Path(folder)).glob("gpgcd/*"))
        return write_wheel(wheel_directory, {f"gpgcd/{file.name}": file.read_bytes() for file in files})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {"gpgcd.pth": bytes(build_package(ROOT / "build-editable")) + b"\n"})


def without_owner_or_caches(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return None if member.name.endswith(("__pycache__", "_cache")) else member


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path, metadata = Path(sdist_directory, f"{RELEASE}.tar.gz"), core_metadata()
    with tarfile.open(path, "w:gz") as archive:
        for name in SOURCES:
            archive.add(ROOT / name, f"{RELEASE}/{name}", filter=without_owner_or_caches)
        member = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        member.size, member.mtime = len(metadata), int((ROOT / "pyproject.toml").stat().st_mtime)
        archive.addfile(member, io.BytesIO(metadata))
    return path.name
