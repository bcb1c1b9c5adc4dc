"""P, with several polynomials a problem, in solve, generate and sweep."""
import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, planted_sets, read_results, write_pairs
from harness.runs import provenance

NOT_FINITE, BAD_DEGREE, EMPTY = 2, 3, 4


def solve(gpgcd, problems, *options):
    gpgcd("solve", write_pairs("in.h5", problems), "-o", "out.h5", "--overwrite", *options)
    return read_results("out.h5")


@pytest.mark.parametrize("field", ["real", "complex"])
def test_results_have_a_row_for_each_polynomial(gpgcd, field):
    problems = planted_sets(7, 4, 9, d=3, field=field)
    results = solve(gpgcd, problems, "--save", "perturbed,inputs")
    assert results.keys() == {"H", "cofactors", "P_perturbed", "P", "d", "degree", "distance", "relative_distance",
                              "iterations", "status", "path", "warnings"}
    assert results["cofactors"].shape == (7, 4, 7) and np.array_equal(results["P"], problems["P"])
    products = np.array([[np.convolve(h, u) for u in rows] for h, rows in zip(results["H"], results["cofactors"])])
    np.testing.assert_allclose(results["P_perturbed"], products, atol=1e-10)
    np.testing.assert_allclose(results["distance"], np.linalg.norm(products - problems["P"], axis=(1, 2)), rtol=1e-8)
    assert (results["distance"] < 0.1 * np.sqrt(4)).all() and not results["status"].any()
    with h5py.File("out.h5") as file:
        assert file.attrs["format_version"] == 2

    turned = solve(gpgcd, {"rows": problems["P"][..., ::-1], "d": 3}, "--p", "rows", "--ascending", "--save",
                   "perturbed,inputs")
    assert provenance("out.h5")["p"] == "rows"
    for name in ("H", "cofactors", "P_perturbed", "P"):
        assert np.array_equal(turned[name][..., ::-1], results[name])
    bare = solve(gpgcd, problems, "--no-factors")
    assert not {"H", "cofactors"} & bare.keys() and np.array_equal(bare["distance"], results["distance"])


@pytest.mark.parametrize("options", [(), ("--tolerance", 1e-2), ("--componentwise",), ("--method", "stln")])
def test_two_polynomials_give_the_bits_of_a_pair(gpgcd, options):
    pairs = planted_pairs(20, 9, 7)
    pairs["G"] = np.pad(pairs["G"], ((0, 0), (2, 0)))
    expected = solve(gpgcd, pairs, *options)
    expected["cofactors"] = np.stack([expected.pop("U"), expected.pop("V")], axis=1)
    results = solve(gpgcd, {"P": np.stack([pairs["F"], pairs["G"]], axis=1), "d": pairs["d"]}, *options)
    assert {name: data.tobytes() for name, data in results.items()} == {
        name: data.tobytes() for name, data in expected.items()}


def test_a_bad_problem_spoils_only_itself(gpgcd):
    problems = planted_sets(6, 4, 8)
    clean, fewer = solve(gpgcd, problems), solve(gpgcd, {**problems, "P": problems["P"][:, [0, 2, 3]]})
    problems["P"][1, 3, 2], problems["P"][2], problems["P"][4, 1] = np.nan, 0, 0
    results = solve(gpgcd, {**problems, "d": [4, 4, 4, 9, 4, 4]})
    assert list(results["status"]) == [0, NOT_FINITE, EMPTY, BAD_DEGREE, 0, 0]
    assert np.isnan(results["cofactors"][1:4]).all() and not results["cofactors"][4, 1].any()
    assert np.array_equal(results["H"][[0, 4, 5]], [clean["H"][0], fewer["H"][4], clean["H"][5]])


@pytest.mark.parametrize("shape, options, cause", [
    ((2, 3, 4, 5), (), "2 x 3 x 4 x 5"),
    ((2, 3, 5), ("--method", "paper"), "takes two polynomials only"),
    ((2, 3, 5), ("--p", "P", "--f", "P"), "exclude each other")])
def test_refusals(gpgcd, tmp_path, shape, options, cause):
    write_pairs("in.h5", {"P": np.ones(shape), "d": 1})
    assert cause in gpgcd("solve", "in.h5", "-o", "out.h5", *options, status=2).stderr
    assert not list(tmp_path.glob("out.h5*"))


@pytest.mark.parametrize("options, cause", [
    (("--m", 4, "--polynomials", 1), "100000"), (("--m", 4, "--polynomials", 100001), "100000"),
    (("--m", 4, "--n", 3, "--polynomials", 3), "exclude each other"),
    (("--m", 4, "--polynomials", "2,3", "--method", "stln"), "takes two polynomials only"),
    (("--m", 1000000, "--polynomials", 100000), "a rank can hold")])
def test_refusals_of_a_sweep(gpgcd, tmp_path, options, cause):
    assert cause in gpgcd("sweep", "-o", "out.h5", *options, status=2).stderr
    assert not list(tmp_path.glob("out.h5*"))


def test_a_sweep_gives_the_bits_of_its_file(gpgcd):
    grid = ("--m", "3,10", "--polynomials", "2,5", "--field", "real,complex", "--count", 20)
    gpgcd("generate", "-o", "in.h5", *grid)
    gpgcd("solve", "in.h5", "-o", "solved.h5", "--save", "inputs")
    gpgcd("sweep", "-o", "swept.h5", *grid, "--save", "inputs")
    assert_same_bits("solved.h5", "swept.h5")
    assert provenance("swept.h5")["polynomials"] == "2,5"
    assert provenance("swept.h5")["input_digest"] == provenance("solved.h5")["input_digest"]
    with h5py.File("swept.h5") as file:
        assert file["real_m10_n10_d5_noise0.1_polynomials5"].attrs["polynomials"] == 5


def test_the_most_polynomials(gpgcd):
    gpgcd("sweep", "-o", "out.h5", "--m", 2, "--polynomials", 100000, "--count", 2, "--field", "real", "--noise", 1e-3)
    results = {name.split("/")[1]: data for name, data in read_results("out.h5").items()}
    assert results["cofactors"].shape == (2, 100000, 2) and not results["status"].any()
    assert (results["distance"] < 1e-3 * np.sqrt(100000)).all()


def test_the_published_problems(gpgcd, reference):
    gpgcd("solve", reference.data("several.h5"), "-o", "out.h5", "--strict")
    with h5py.File(reference.data("several.h5")) as given, h5py.File("out.h5") as results:
        assert provenance("out.h5")["pairs"] == 500
        for batch in provenance("out.h5")["batches"]:
            np.testing.assert_allclose(results[batch]["distance"], given[batch]["reference/distance"], rtol=1e-5)
