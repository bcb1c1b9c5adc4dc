"""solve and sweep under --weights, --componentwise and --fix."""
import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.runs import provenance, write_ragged

NOT_FINITE, BAD_WEIGHT, UNDERDETERMINED, INFEASIBLE = 2, 6, 7, 8


def weighted_pairs(count, m=8, n=6, **shape):
    pairs = planted_pairs(count, m, n, noise=1e-3, **shape)
    rng = np.random.default_rng(1)
    return {**pairs, **{f"{name}_weights": rng.uniform(0.2, 5, pairs[name].shape) for name in "FG"}}


def solve(gpgcd, pairs, *options):
    log = gpgcd("solve", write_pairs("in.h5", pairs), "-o", "out.h5", "--overwrite", *options).stderr
    return read_results("out.h5"), log


def weighted_distance(pairs, results):
    return np.sqrt(sum((abs(pairs[f"{name}_weights"] * (pairs[name] - results[f"{name}_perturbed"])) ** 2).sum(axis=1)
                       for name in "FG"))


@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_weighted_distance_is_minimised_and_stored(gpgcd, field):
    pairs = weighted_pairs(20, field=field)
    plain, _ = solve(gpgcd, pairs, "--save", "perturbed,inputs")
    assert not {"weighted_distance", "F_weights"} & plain.keys()
    results, _ = solve(gpgcd, pairs, "--weights", "--save", "perturbed,inputs")
    np.testing.assert_allclose(results["weighted_distance"], weighted_distance(pairs, results), rtol=1e-6)
    assert (results["weighted_distance"] < weighted_distance(pairs, plain)).all()
    for name in ("F_weights", "G_weights"):
        assert results[name].dtype == float and np.array_equal(results[name], pairs[name])
    gpgcd("solve", "out.h5", "-o", "again.h5", "--weights", "--save", "perturbed,inputs")
    assert_same_bits("out.h5", "again.h5")


@pytest.mark.parametrize("options, recorded", [
    ((), {}), (("--weights",), {"weights": "yes"}), (("--componentwise",), {"componentwise": "yes"}),
    (("--fix", "F,leading"), {"fix": "leading,F"})])
def test_options_are_recorded(gpgcd, options, recorded):
    results, _ = solve(gpgcd, weighted_pairs(3), *options)
    assert ("weighted_distance" in results) == bool(options)
    expected = {"weights": "no", "componentwise": "no", "fix": "", "p": "", **recorded}
    assert expected.items() <= provenance("out.h5").items()
    with h5py.File("out.h5") as file:
        assert file.attrs["format_version"] == (2 if options else 1)


def test_a_sweep_has_no_weights_to_read(gpgcd):
    assert "--weights" in gpgcd("sweep", "-o", "out.h5", "--m", 6, "--weights", status=2).stderr
    options = ("--componentwise", "--fix", "leading")
    gpgcd("sweep", "-o", "swept.h5", "--m", 6, *options)
    gpgcd("generate", "-o", "in.h5", "--m", 6)
    gpgcd("solve", "in.h5", "-o", "solved.h5", *options)
    assert_same_bits("swept.h5", "solved.h5")


def test_weights_follow_the_order_and_the_lengths_of_their_rows(gpgcd):
    pairs = weighted_pairs(6)
    for row in range(6):
        pairs["F"][row, :row % 3] = 0
    options = ("--weights", "--save", "inputs")
    padded, _ = solve(gpgcd, pairs, *options)
    turned = {name: value if name == "d" else value[:, ::-1] for name, value in pairs.items()}
    ascending, _ = solve(gpgcd, turned, *options, "--ascending")
    for name in ("H", "F_weights", "G_weights"):
        assert np.array_equal(ascending[name][:, ::-1], padded[name])
    write_ragged("ragged.h5", [row[i % 3:] for i, row in enumerate(pairs["F"])], pairs["G"], pairs["d"])
    with h5py.File("ragged.h5", "r+") as file:
        file["F_weights"], file["G_weights"] = pairs["F_weights"], pairs["G_weights"]
    gpgcd("solve", "ragged.h5", "-o", "out.h5", "--overwrite", *options)
    ragged = read_results("out.h5")
    assert np.array_equal(ragged["weighted_distance"], padded["weighted_distance"])
    assert [list(row) for row in ragged["F_weights"]] == [list(row[i % 3:]) for i, row in enumerate(pairs["F_weights"])]
    assert provenance("out.h5")["status_counts"][0] == 6


def test_a_bad_weight_spoils_only_its_pair(gpgcd):
    pairs = weighted_pairs(8, field="real")
    clean, _ = solve(gpgcd, pairs, "--weights")
    pairs["F_weights"][1, 2], pairs["G_weights"][2, 0] = -1, np.nan
    pairs["F_weights"][3, 1:] = pairs["G_weights"][3, 1:] = 0
    pairs["F_weights"][4] = pairs["G_weights"][4] = np.inf
    pairs["F"][5, 3] = pairs["F"][6, 3] = np.nan
    pairs["F_weights"][6, 3] = 0
    results, log = solve(gpgcd, pairs, "--weights")
    assert list(results["status"]) == [0, BAD_WEIGHT, BAD_WEIGHT, UNDERDETERMINED, INFEASIBLE, NOT_FINITE, 0, 0]
    assert "(1 not_finite, 2 bad_weight, 1 underdetermined, 1 infeasible)" in log
    assert np.isnan(results["weighted_distance"][1:6]).all()
    assert np.array_equal(results["H"][[0, 7]], clean["H"][[0, 7]])
    np.testing.assert_allclose(results["H"][6], clean["H"][6], atol=1e-2)
    assert provenance("out.h5")["status_counts"] == [3, 0, 1, 0, 0, 0, 2, 1, 1]


@pytest.mark.parametrize("weights, cause", [(None, "G_weights is missing"), (np.ones((4, 6)), "does not fit"),
                                            (np.ones((3, 7)), "does not fit")])
def test_weights_of_the_wrong_shape_are_refused(gpgcd, tmp_path, weights, cause):
    pairs = {name: value for name, value in {**weighted_pairs(4), "G_weights": weights}.items() if value is not None}
    log = gpgcd("solve", write_pairs("in.h5", pairs), "-o", "out.h5", "--weights", status=2).stderr
    assert cause in log and "G_weights" in log and not list(tmp_path.glob("out.h5*"))


def test_pairs_that_are_set_aside_keep_their_weights(gpgcd):
    pairs = weighted_pairs(4)
    pairs["F_weights"][1, 2] = -1
    options = ("--weights", "--path", "dense", "--save", "inputs")
    assert list(solve(gpgcd, pairs, *options)[0]["status"]) == [0, BAD_WEIGHT, 0, 0]
    gpgcd("solve", "in.h5", "-o", "aside.h5", *options, "--backend", "scalapack")
    in_bulk, aside = read_results("out.h5"), read_results("aside.h5")
    for name in ("status", "F_weights", "G_weights", "weighted_distance"):
        np.testing.assert_allclose(aside[name], in_bulk[name], rtol=1e-9)
    assert provenance("out.h5")["input_digest"] == provenance("aside.h5")["input_digest"]
