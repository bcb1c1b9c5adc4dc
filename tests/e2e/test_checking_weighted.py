"""verify, compare and report, on results with weights, held coefficients or several polynomials."""
import shutil

import h5py
import numpy as np
import pytest

from harness.files import planted_pairs, read_results, write_pairs
from harness.reports import table

EVERYTHING = ("--save", "perturbed,bound")


def graded():
    """Roots near 1e4, a root at 0 in F, and in the last pair a coefficient far below the envelope."""
    pairs = planted_pairs(4, 6, noise=1e-6)
    pairs["F"] = np.pad(pairs["F"], ((0, 0), (0, 1))) * 1e4 ** np.arange(8)
    pairs["G"] = pairs["G"] * 1e4 ** np.arange(7)
    pairs["G"][3, 2] = 0
    return pairs


def weighted():
    """Pair 0 is ordinary, 1 has a held and 2 a missing coefficient; 3 to 5 have the statuses 6 to 8."""
    pairs = planted_pairs(6, 5, d=2, noise=1e-3, field="real")
    f_weights, g_weights = 10 ** np.random.default_rng(1).uniform(0, 2, (2, 6, 6))
    f_weights[1, 2] = np.inf
    f_weights[2, 3], pairs["F"][2, 3] = 0, np.nan
    g_weights[3, 1] = -1
    f_weights[4, 1:4] = 0
    f_weights[5] = g_weights[5] = np.inf
    return {**pairs, "F_weights": f_weights, "G_weights": g_weights}


def several(count=3, polynomials=4, noise=1e-4):
    """Of unequal degrees. The first problem has a row of zeros."""
    rng = np.random.default_rng(2)
    rows = np.zeros((count, polynomials, 8), complex)
    for problem in rows:
        divisor = rng.normal(size=3) + 1j * rng.normal(size=3)
        for k, row in enumerate(problem):
            row[k % 3:] = np.convolve(divisor, rng.normal(size=6 - k % 3)) + noise * rng.normal(size=8 - k % 3)
    rows[0, 1] = 0
    return {"P": rows, "P_weights": rng.uniform(1, 9, rows.shape), "d": 2}


def sparse():
    f, g = np.array([[1, 0, 0, 0, 0, 0, -1.001]]), np.array([[1, 0, 0, 0, -1.0]])
    return {"F": f, "G": g, "d": 2}


def monic():
    return planted_pairs(3, 5, noise=1e-3, field="real")


RUNS = {
    "componentwise": (graded, "--componentwise"),
    "searched": (graded, "--componentwise", "--tolerance", 1e-5),
    "weights": (weighted, "--weights"),
    "weights_searched": (weighted, "--weights", "--tolerance", 0.2),
    "free": (monic, "--fix", "zeros"),
    "leading": (monic, "--fix", "leading"),
    "fix_searched": (monic, "--fix", "G", "--tolerance", 1e-3),
    "zeros": (sparse, "--fix", "zeros,leading"),
    "several": (several,),
    "several_searched": (several, "--tolerance", 1e-3),
    "several_weights": (several, "--weights", "--fix", "F"),
}


@pytest.fixture(scope="module")
def solved(gpgcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")

    def result(name):
        if not (folder / f"{name}.h5").exists():
            draw, *options = RUNS[name]
            gpgcd("solve", write_pairs(folder / f"{name}_in.h5", draw()), "-o", folder / f"{name}.h5", *options,
                  *EVERYTHING)
        return folder / f"{name}.h5"
    return result


def altered(path, changes=(), **attributes):
    """`changes` are (dataset, place, function or new value)."""
    shutil.copy(path, "altered.h5")
    with h5py.File("altered.h5", "a") as file:
        for name, place, change in changes:
            values = file[name][()]
            values[place] = change(values[place]) if callable(change) else change
            file[name][...] = values
        for name, value in attributes.items():
            file["provenance"].attrs[name] = np.bytes_(value)
    return "altered.h5"


def nudge(value):
    return value * (1 + 1e-5)


@pytest.mark.parametrize("run", RUNS)
def test_true_results_are_verified(gpgcd, solved, run):
    assert read_results(solved(run))["degree"][0] >= 2
    gpgcd("verify", solved(run))
    assert "identical" in gpgcd("compare", solved(run), solved(run)).stdout


@pytest.mark.parametrize("run, name, place, change, words", [
    ("componentwise", "weighted_distance", 3, nudge, "pair 3: weighted_distance is stored as"),
    ("weights", "weighted_distance", 2, nudge, "pair 2: weighted_distance is stored as"),
    ("weights", "distance", 2, nudge, "pair 2: distance is stored as"),
    ("weights", "relative_distance", 2, nudge, "pair 2: relative_distance is stored as"),
    ("fix_searched", "weighted_distance", 0, nudge, "weighted_distance is stored as"),
    ("several_weights", "weighted_distance", 1, nudge, "weighted_distance is stored as"),
    ("componentwise", "lower_bound", 0, 1e-3, "lower_bound is 0.001, above"),  # and far below `distance`
    ("weights", "status", 0, 6, "status is bad_weight, but the pair is not"),
    ("weights", "status", 2, 7, "status is underdetermined, but the pair is not"),
    ("weights", "status", 2, 2, "status is not_finite, but the pair is not"),
    ("weights", "status", 0, 8, "status is infeasible, but the pair is not"),
    ("weights", "status", 1, 8, "allows no answer"),
    ("weights", "status", 3, 0, "must be bad_weight"),
    ("weights", "status", 4, 0, "must be underdetermined"),
    ("weights", "weighted_distance", 5, 0, "allows no answer"),
    ("weights_searched", "status", 0, 7, "status is underdetermined, but the pair is not"),
    ("weights_searched", "degree", 4, 2, "too few coefficients are known"),
    ("several", "distance", 2, nudge, "pair 2: distance is stored as"),
    ("several", "relative_distance", 0, nudge, "pair 0: relative_distance is stored as"),
    ("several", "cofactors", (1, 3, 4), nudge, "P_perturbed[3] is"),
    ("several", "cofactors", (1, 2, 0), 1e-30, "cofactors[2] has degree 5"),
    ("several", "cofactors", (0, 1, -1), 1e-30, "cofactors[1] has degree 0"),
    ("several", "H", (0, 1), np.nan, "H is not finite"),
    ("several_searched", "degree", 0, 6, "the degree 6 is impossible"),
])
def test_verify_trusts_no_claim(gpgcd, solved, run, name, place, change, words):
    assert words in gpgcd("verify", altered(solved(run), [(name, place, change)]), status=1).stdout


@pytest.mark.parametrize("run, name, place, change, words", [
    ("componentwise", "U", 0, lambda row: np.r_[row[:-1], 1e-8 * row[-2]], "x^0 in F is held"),
    ("weights", "U", (1, 1), lambda value: value * (1 + 1e-11), "x^3 in F is held"),
    ("leading", "V", (2, 0), lambda value: value * (1 + 1e-10), "x^5 in G is held"),
    ("fix_searched", "V", (0, -2), lambda value: value * (1 + 1e-11), "in G is held"),
    ("zeros", "V", (0, 1), 1e-12, "in G is held"),
    ("several_weights", "cofactors", (0, 0, 2), lambda value: value * (1 + 1e-11), "in P[0] is held"),
])
def test_verify_sees_a_held_coefficient_move(gpgcd, solved, run, name, place, change, words):
    with h5py.File(altered(solved(run), [(name, place, change)]), "a") as file:
        for product in [name for name in file if name.endswith("_perturbed")]:
            del file[product]
    assert words in gpgcd("verify", "altered.h5", status=1).stdout


@pytest.mark.parametrize("run, attributes, words", [
    ("free", {"fix": "leading"}, "is held"), ("free", {"fix": "F"}, "in F is held"),
    ("searched", {"tolerance": "1e-10"}, "above the tolerance 1e-10"),
    ("weights_searched", {"tolerance": "1e-4"}, "above the tolerance 0.0001"),  # which relative_distance meets
    ("fix_searched", {"relative": "no"}, "weighted_distance is stored as"),
    ("free", {"componentwise": "yes"}, "weighted_distance is stored as"),
])
def test_verify_heeds_the_recorded_options(gpgcd, solved, run, attributes, words):
    assert words in gpgcd("verify", altered(solved(run), **attributes), status=1).stdout


@pytest.mark.parametrize("draw, name", [(weighted, "G_weights"), (several, "P_weights"), (several, "P")])
@pytest.mark.parametrize("order", [(), ("--ascending",)], ids=["descending", "ascending"])
def test_saved_inputs(gpgcd, draw, name, order):
    stored = {key: value[..., ::-1] if order and key != "d" else value for key, value in draw().items()}
    gpgcd("solve", write_pairs("in.h5", stored), "-o", "out.h5", "--weights", "--save", "inputs", *order)
    assert "the saved inputs" in gpgcd("verify", "out.h5").stdout
    path = altered("out.h5", [(name, (0, ..., 4), nudge)])
    assert "input has changed" in gpgcd("verify", path, status=1).stdout
    assert f"the saved {name}" in gpgcd("verify", path, "--input", "in.h5", status=1).stdout
    assert f"{name} differs in 1 pair" in gpgcd("compare", "out.h5", path, status=1).stdout
    with h5py.File(path, "a") as file:
        file[name] = file.pop(name)[..., 1:]
    assert "do not fit each other" in gpgcd("verify", path, status=2).stderr


def test_an_input_under_another_name_or_with_fewer_polynomials(gpgcd):
    rows = several()["P"]
    gpgcd("solve", write_pairs("in.h5", {"rows": rows, "d": 2}), "-o", "out.h5", "--p", "rows")
    assert "3 of 3" in gpgcd("verify", "out.h5").stdout
    write_pairs("in.h5", {"rows": rows[:, :3], "d": 2})
    assert "not those of the 3 polynomials" in gpgcd("verify", "out.h5", status=1).stdout


def test_sweeps_of_several_polynomials(gpgcd):
    grid = ("--m", 6, "--polynomials", "2,5", "--field", "real,complex", "--count", 5, "--componentwise")
    gpgcd("sweep", "-o", "out.h5", *grid)
    gpgcd("sweep", "-o", "shard.h5", *grid, "--shard", "1/3")
    assert "20 of 20 pairs verified against the regenerated pairs" in gpgcd("verify", "out.h5").stdout
    gpgcd("verify", "shard.h5")
    name = max(name for name in read_results("out.h5") if name.endswith("cofactors"))
    path = altered("out.h5", [(name, (4, 4, 1), lambda value: value * 1.01)])
    assert "19 of 20" in gpgcd("verify", path, status=1).stdout


@pytest.mark.parametrize("command", [["verify"], ["report"], ["compare", "altered.h5"]], ids=lambda words: words[0])
def test_a_weighted_result_must_have_its_distance(gpgcd, solved, command):
    with h5py.File(altered(solved("weights")), "a") as file:
        del file["weighted_distance"]
    assert "/weighted_distance is missing" in gpgcd(*command, "altered.h5", status=2).stderr


@pytest.mark.parametrize("shape", [(3,), (3, 2), (3, 4, 2)])
def test_compare_covers_a_dataset_that_it_does_not_know(gpgcd, solved, shape):
    with h5py.File(shutil.copy(solved("several"), "more.h5"), "a") as file:
        file["novelty"], file["remark"], file["table"] = np.ones(shape), "text", np.ones(7)
    gpgcd("verify", "more.h5")
    assert "novelty is only in more.h5" in gpgcd("compare", solved("several"), "more.h5", status=1).stdout
    path = altered("more.h5", [("novelty", (-1,) * len(shape), nudge)])
    found = gpgcd("compare", "more.h5", path, status=1).stdout
    assert "novelty differs in 1 pair, first in pair 2" in found and "table in more.h5 is not a row" in found
    gpgcd("compare", "more.h5", path, "--rtol", 1e-4)


def test_compare_judges_each_polynomial_by_its_own_size(gpgcd):
    problems = several()
    problems["P"][:, 2] *= 1e-9
    gpgcd("solve", write_pairs("in.h5", problems), "-o", "out.h5", "--relative")
    path = altered("out.h5", [("cofactors", (1, 2), lambda row: row * 1.01)])
    assert "cofactors differs in 1 pair" in gpgcd("compare", "out.h5", path, "--rtol", 1e-4, status=1).stdout


def test_compare_excuses_only_weighted_rounding(gpgcd):
    exact = {"F": np.poly([1e4, 2e4, 3e4])[None], "G": np.poly([1e4, 5e4])[None], "d": 1}
    gpgcd("solve", write_pairs("in.h5", exact), "-o", "out.h5", "--componentwise")
    for value, status in ((1e-15, 0), (1e-12, 1)):
        path = altered("out.h5", [("weighted_distance", 0, value)])
        gpgcd("compare", "out.h5", path, "--rtol", 1e-6, status=status)


def test_compare_names_the_weighting(gpgcd, solved):
    assert "note: fix is zeros in" in gpgcd("compare", solved("free"), solved("leading"), status=1).stdout


def test_report_has_the_weighted_error_and_the_statuses(gpgcd, solved):
    row, = table(gpgcd, solved("weights"))
    error = np.mean(read_results(solved("weights"))["weighted_distance"][:3] ** 2)
    assert [int(row[name]) for name in ("ok", "bad_weight", "underdetermined", "infeasible")] == [3, 1, 1, 1]
    assert float(row["mean_weighted_error"]) == pytest.approx(error, rel=1e-14)
    text = gpgcd("report", solved("weights"), solved("several")).stdout
    assert f"{error:.3e}" in text and "infeasible" in text
    assert "weighted_error" not in gpgcd("report", solved("several"), "--csv").stdout
