"""gpgcd generate: the documented recipe, the paper's distribution, and what a failure leaves behind."""
import os
import resource
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest


def recipe(field, m, n, d, noise, seed, index, polynomials=2):
    """The recipe of docs/formats.md, on numpy's own Philox."""
    parts = 2 if field == "complex" else 1
    counter = np.array([0, index, m << 32 | n, d << 32 | parts - 1], np.uint64)
    degrees = [m] + [n] * (polynomials - 1)
    words = np.random.Philox(key=seed, counter=counter).random_raw(parts * sum(degrees)).view(np.uint32)
    numbers = (words + 0.5) / 2**32 * 20 - 10
    lengths = [d] + [length for degree in degrees for length in (degree - d, degree)]
    h, *rest, _ = np.split(numbers.view(complex) if parts == 2 else numbers, np.cumsum(lengths))
    return [np.convolve(np.r_[1, h], np.r_[1, cofactor]) + np.r_[0, noise * error / np.linalg.norm(error)]
            for cofactor, error in zip(rest[::2], rest[1::2])]


def test_pairs_follow_the_recipe(gpgcd):
    seed = 2**63 + 5
    log = gpgcd("generate", "-o", "pairs.h5", "--m", "1,9,40", "--n", "3,23", "--d", "0,1,9", "--noise", "0,0.25",
                "--field", "real,complex", "--count", 3, "--seed", seed).stderr
    assert "warning: 16 of the grid's 72 points are left out" in log
    with h5py.File("pairs.h5") as file:
        assert file.attrs["format_version"] == 1 and len(file) == 56
        for name, batch in file.items():
            field, noise = batch.attrs["field"].decode(), batch.attrs["noise"]
            m, n, d = (int(batch.attrs[key]) for key in "mnd")
            assert name == f"{field}_m{m}_n{n}_d{d}_noise{noise:g}"
            assert batch["d"][()] == d and int(batch.attrs["seed"]) == seed
            for index in range(3):
                for key, expected in zip("FG", recipe(field, m, n, d, noise, seed, index)):
                    assert batch[key].dtype == expected.dtype
                    np.testing.assert_allclose(batch[key][index], expected, rtol=0, atol=1e-11)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_several_polynomials_continue_the_pair(gpgcd, field):
    grid = ("--m", 9, "--field", field, "--count", 3)
    gpgcd("generate", "-o", "pairs.h5", *grid)
    gpgcd("generate", "-o", "several.h5", *grid, "--polynomials", "2,5")
    name = f"{field}_m9_n9_d4_noise0.1"
    with h5py.File("pairs.h5") as pairs, h5py.File("several.h5") as file:
        assert file.attrs["format_version"] == 2 and "polynomials" not in pairs[name].attrs
        for count in (2, 5):
            batch = file[f"{name}_polynomials{count}"]
            assert set(batch) == {"P", "d"} and batch.attrs["polynomials"] == count
            assert np.array_equal(batch["P"][:, :2], np.stack([pairs[name]["F"], pairs[name]["G"]], axis=1))
            np.testing.assert_allclose(batch["P"], [recipe(field, 9, 9, 4, 0.1, 0, index, count) for index in range(3)],
                                       rtol=0, atol=1e-11)


def test_rows_continue_across_chunks_and_files_repeat(gpgcd):
    for name in ("first.h5", "second.h5"):
        assert gpgcd("generate", "-o", name, "--m", 10, "--count", 7000, "--quiet").stderr == ""
    assert Path("first.h5").read_bytes() == Path("second.h5").read_bytes()
    with h5py.File("first.h5") as file:
        np.testing.assert_allclose(file["complex_m10_n10_d5_noise0.1/G"][6999],
                                   recipe("complex", 10, 10, 5, 0.1, 0, 6999)[1], rtol=0, atol=1e-11)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_pairs_are_distributed_like_the_authors(gpgcd, reference, field):
    gpgcd("generate", "-o", "pairs.h5", "--m", "10,100", "--field", field, "--count", 2000)
    with h5py.File("pairs.h5") as ours, h5py.File(reference.data("terui.h5")) as theirs:
        for batch in ours.values():
            for key in "FG":
                made, published = (np.linalg.norm(group[key], axis=1)
                                   for group in (batch, theirs[f"{field}_{batch.attrs['m']:03}"]))
                assert abs(made.mean() - published.mean()) < 4 * made.std() / np.sqrt(len(published))


def test_a_file_is_replaced_only_on_request(gpgcd):
    Path("pairs.h5").write_text("precious")
    assert "--overwrite" in gpgcd("generate", "-o", "pairs.h5", "--m", 4, status=2).stderr
    assert Path("pairs.h5").read_text() == "precious"
    gpgcd("generate", "-o", "pairs.h5", "--m", 4, "--overwrite")
    assert h5py.is_hdf5("pairs.h5") and os.listdir() == ["pairs.h5"]


@pytest.mark.parametrize("arguments, cause", [
    (["-o", "missing/pairs.h5", "--m", 4], "No such file"),
    (["-o", "pairs.h5", "--m", 1000, "--count", "1e12"], "would take"),
    (["-o", "pairs.h5", "--m", "1:1000000"], "at most 100000 values"),
    (["-o", "pairs.h5", "--m", 10, 20], "unexpected argument '20'")])
def test_refusals_leave_nothing(gpgcd, arguments, cause):
    assert cause in gpgcd("generate", *arguments, status=2).stderr
    assert os.listdir() == []


@pytest.mark.parametrize("limit", [3000, 100000])
def test_a_failed_write_keeps_the_old_file(gpgcd, limit):
    Path("pairs.h5").write_text("precious")
    log = gpgcd("generate", "-o", "pairs.h5", "--m", 10, "--count", 1000, "--overwrite", status=1,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))).stderr
    assert "cannot write pairs.h5" in log and log.count("\n") == 1
    assert Path("pairs.h5").read_text() == "precious" and os.listdir() == ["pairs.h5"]


def test_an_interruption_leaves_nothing(gpgcd):
    with gpgcd.start("generate", "-o", "pairs.h5", "--m", 5000, "--count", 5000) as process:
        while process.poll() is None and not os.listdir():
            time.sleep(0.01)
        process.terminate()
        assert process.wait(30) == -signal.SIGTERM
    assert os.listdir() == []
