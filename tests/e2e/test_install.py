"""What is installed and packaged works away from the source and the build."""
import os
import re
import tarfile
from pathlib import Path

import pytest

from harness import SOURCE_DIR, readme
from harness.files import assert_same_bits, planted_pairs, write_pairs
from harness.languages import install
from harness.program import BUILD_DIR, Program, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The README's ~/.local, installed elsewhere and then moved."""
    return install(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="module")
def source_archive(tmp_path_factory):
    """The unpacked archive."""
    folder = tmp_path_factory.mktemp("archive")
    run(["cpack", "--config", BUILD_DIR / "CPackSourceConfig.cmake", "-B", folder])
    [archive] = folder.glob("gpgcd-*.tar.gz")
    with tarfile.open(archive) as members:
        members.extractall(folder)
    return folder / archive.name.removesuffix(".tar.gz")


def library(prefix):
    [path] = prefix.glob("lib*/**/libgpgcd.so")
    return path


def dynamic_section(binary):
    return run(["readelf", "--dynamic", binary]).stdout


def assert_main_job_runs(prefix, built):
    program = Program(prefix / "bin/gpgcd")
    assert str(BUILD_DIR) not in dynamic_section(program.path)
    write_pairs("pairs.h5", planted_pairs(20, 10))
    program("solve", "pairs.h5", "-o", "installed.h5", ranks=2)
    built("solve", "pairs.h5", "-o", "built.h5")
    assert_same_bits("installed.h5", "built.h5")


def write_c_example():
    blocks = dict(readme.blocks("C"))
    Path("example.c").write_text(blocks["c"])
    Path("CMakeLists.txt").write_text(blocks["cmake"])
    return blocks["sh"]


def assert_c_example_works(path):
    [(constant, distance)] = readme.divisors(run([path]).stdout)
    assert constant == pytest.approx(-1, abs=1e-3) and 0 < distance < 1e-3


def assert_c_example_builds_with_cmake(prefix):
    write_c_example()
    run(["cmake", "-B", "example-build", f"-DCMAKE_PREFIX_PATH={prefix}",
         "-DCMAKE_C_FLAGS=-std=c99 -Wall -Wextra -Wpedantic -Werror"])
    run(["cmake", "--build", "example-build"])
    assert_c_example_works("example-build/example")


def test_main_job(prefix, gpgcd):
    assert_main_job_runs(prefix, gpgcd)


def test_c_example_with_cmake(prefix):
    assert_c_example_builds_with_cmake(prefix)


def test_c_example_with_pkg_config(prefix):
    if library(prefix).parent.parent != prefix:
        pytest.skip("this build was configured for a system prefix, whose libraries are in another folder")
    run(["bash", "-ec", write_c_example()], env={"HOME": prefix.parent})
    assert_c_example_works("./example")


def test_library_exports_its_header_and_nothing_else(prefix):
    assert sorted(os.listdir(prefix / "include")) == ["gpgcd.f90", "gpgcd.h"]
    declared = re.findall(r"^GPGCD_API [^(]*?(\w+)\(", (prefix / "include/gpgcd.h").read_text(), re.MULTILINE)
    symbols = run(["nm", "--dynamic", "--defined-only", library(prefix)]).stdout
    assert sorted(line.split()[-1] for line in symbols.splitlines()) == sorted(declared)


def test_library_needs_no_mpi_or_hdf5_and_never_prints_or_exits(prefix):
    section = dynamic_section(library(prefix))
    assert "[libgpgcd.so.1]" in section
    assert not re.search(r"NEEDED.*(mpi|hdf5|scalapack)", section)
    imported = run(["nm", "--dynamic", "--undefined-only", library(prefix)]).stdout
    assert not re.search(r" _*(exit|abort|assert_fail|v?f?printf(_chk)?|f?puts|perror)\b", imported)


def test_no_installed_text_names_the_source_or_the_build(prefix):
    found = run(["grep", "-rIlF", "-e", f"{SOURCE_DIR}/src", "-e", f"{BUILD_DIR}/lib", prefix], status=1)
    assert found.stdout == ""


def test_manual_completion_plots_and_slurm_scripts(prefix, need):
    page = run([need("man"), "--warnings", "gpgcd"], env={"MANPATH": prefix / "share/man"})
    assert "solve" in page.stdout and "warning" not in page.stderr
    run(["bash", "-ec", 'source "$0"; complete -p gpgcd', prefix / "share/bash-completion/completions/gpgcd"])
    assert "usage" in run([prefix / "bin/gpgcd-plot", "--help"]).stdout.lower()
    assert sorted(os.listdir(prefix / "share/gpgcd/slurm")) == sorted(os.listdir(SOURCE_DIR / "slurm"))
    assert os.access(prefix / "share/gpgcd/slurm/submit-sweep.sh", os.X_OK)


def test_debian_package(gpgcd, need):
    need("dpkg-shlibdeps")
    run(["cpack", "--config", BUILD_DIR / "CPackConfig.cmake", "-B", Path.cwd()], timeout=600)
    [package] = Path.cwd().glob("gpgcd_*.deb")
    depends = run(["dpkg-deb", "--field", package, "Depends"]).stdout
    for name in ("libc6", "libhdf5", "libopenmpi", "libscalapack", "openmpi-bin"):
        assert name in depends
    run(["dpkg-deb", "--extract", package, "root"])
    assert Path("root/usr/share/man/man1/gpgcd.1.gz").is_file()
    assert_main_job_runs(Path("root/usr").resolve(), gpgcd)


def test_source_archive_has_its_commit_and_no_build(source_archive):
    names = {path.name for path in source_archive.iterdir()}
    assert {"run", "LICENSE", ".ci"} <= names and not {".git", "build"} & names
    if (SOURCE_DIR / ".git").exists():
        assert re.match("[0-9a-f]{40}", (source_archive / "jobs/cli/commit.txt").read_text())


def test_library_alone_from_the_source_archive(source_archive):
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "ScaLAPACK")]
    run(["cmake", "-S", source_archive, "-B", "build", "-DGPGCD_BUILD_PROGRAM=OFF", "-DCMAKE_BUILD_TYPE=None",
         *absent])
    run(["cmake", "--build", "build", "--parallel", 2], timeout=600)
    run(["cmake", "--install", "build", "--prefix", Path("alone").resolve()])
    assert not Path("alone/bin").exists()
    assert_c_example_builds_with_cmake(Path("alone").resolve())


def test_missing_headers_are_named_with_a_way_out():
    if not Path("/usr/include/Random123").is_dir() or not Path("/usr/include/xxhash.h").is_file():
        pytest.skip("Random123 and xxHash are not the system's, so they cannot be hidden")
    hidden = "-DCMAKE_IGNORE_PATH=/usr/include;/usr/local/include"
    message = run(["cmake", "-S", SOURCE_DIR, "-B", "build", hidden], status=1).stderr
    for words in ("librandom123-dev", "-DRandom123_ROOT=", "libxxhash-dev", "-DxxHash_ROOT="):
        assert words in message

    for header in ("random123/include/Random123/philox.h", "xxHash/xxhash.h"):
        Path(header).parent.mkdir(parents=True)
        Path(header).touch()
    run(["cmake", "-S", SOURCE_DIR, "-B", "build", f"-DRandom123_ROOT={Path.cwd()}/random123",
         f"-DxxHash_ROOT={Path.cwd()}/xxHash"])
    assert f"Random123_INCLUDE_DIR:PATH={Path.cwd()}/random123/include" in Path("build/CMakeCache.txt").read_text()
