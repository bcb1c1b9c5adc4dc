"""gpgcd pair: weightings, the default for exact coefficients, several polynomials, roots, the profile and hints."""
import json
import re

import numpy as np
import pytest

from harness import SOURCE_DIR
from harness.applications import envelope

DIVISORS = json.loads((SOURCE_DIR / "tests/data/divisors.json").read_text())
FILTER = "1,1e4", "1,2e5,2e10,1e15"  # coprime, but for the plain distance
QUADRATICS = "x^2 - 6x + 5", "x^2 - 6.3x + 5.72"
NOISY = "(x - 1)(x + 2)(x - 3)(x + 5)", "(x - 1.00001)(x + 2.00002)(x^2 + 7)"
KEYS = ["degree", "H_monic", "H", "U", "V", "distance", "relative_distance", "iterations", "status", "status_name",
        "path", "path_name", "warnings"]


@pytest.fixture
def pair(gpgcd):
    """The JSON object, and what stderr said."""
    def solve(*words, **settings):
        texts = (str(word.tolist()) if isinstance(word, np.ndarray) else word for word in words)
        result = gpgcd("pair", "--json", *texts, **settings)
        return json.loads(result.stdout, parse_constant=pytest.fail), result.stderr
    return solve


def as_complex(values):
    return np.array([complex(*value) for value in values])


def line(text, key):
    return re.search(f"^{key} +(.*)$", text, re.MULTILINE)[1]


@pytest.mark.parametrize("case", DIVISORS, ids=lambda case: case["name"])
def test_known_divisors(pair, case):
    answer, _ = pair(np.array(case["F"]), np.array(case["G"]), *case["options"])
    true = np.array(case["H"], float)
    assert (answer["status"], answer["degree"]) == (0, len(true) - 1)
    sizes = envelope(true)
    assert np.max(np.abs(answer["H_monic"] - true) / np.where(sizes > 0, sizes, sizes.max())) <= case["error"]


@pytest.mark.parametrize("held, root, square", [("leading", 5.0969465, 0.01213604), ("F", 5, 0.000934562)])
def test_held_coefficients(pair, held, root, square):
    answer, said = pair(*QUADRATICS, "--degree", 1, "--fix", held, "--save", "perturbed")
    assert -answer["H_monic"][1] == pytest.approx(root, abs=1e-7) and said == ""
    assert [answer["distance"] ** 2, answer["weighted_distance"] ** 2] == pytest.approx([square] * 2, rel=1e-6)
    kept = answer["F_perturbed"] if held == "F" else [answer["F_perturbed"][0], answer["G_perturbed"][0]]
    assert kept == pytest.approx([1, -6, 5] if held == "F" else [1, 1], rel=1e-14)


def test_held_coefficients_that_cannot_be_met(pair):
    answer, said = pair(*QUADRATICS, "--degree", 1, "--fix", "F,G", "--roots", "--profile", status=2)
    assert answer["status_name"] == "infeasible" and "--fix" in said
    assert [answer[key] for key in ("H", "weighted_distance", "roots", "U_roots", "profile")] == [None] * 5


def test_an_ordinary_pair_has_the_plain_keys_and_no_remark(pair):
    answer, said = pair("1,-3,2", "1,2,-3")
    assert list(answer) == KEYS and said == ""


def test_exact_coefficients_are_solved_again_componentwise(pair):
    answer, said = pair(*FILTER)
    assert answer["degree"] == answer["weighted_distance"] == 0 and "found with --componentwise" in said
    answer, said = pair(*FILTER, "--componentwise")
    assert answer["degree"] == 0 and "found with" not in said


def test_a_divisor_beyond_rounding_is_called_so(pair):
    given = "3e-16,1,3.00000003,2", "1,8,19,12"
    answer, said = pair(*given)
    assert 1e-10 < answer["relative_distance"] <= 1e-6 and "more than rounding" in said
    advised = re.search(r"(--componentwise) with (--tolerance) (\S+)", said).groups()
    assert pair(*given, *advised)[0]["weighted_distance"] <= 1e-14


@pytest.mark.parametrize("f, g, zeros", [("(s+1)(s+2)", "s^2(s+1)(s+3)(s+4)", {"V": 2}),
                                         ("s^2(s^2+4)(s+1)", "s^3(s^2+4)(s^2+9)", {"H": 2, "V": 1}),
                                         ("s(s+0.3)(s+7)", "s^2(s+1.1)(s+3)", {"H": 1, "V": 1})])
def test_exact_roots_at_zero_stay_there(pair, f, g, zeros):
    answer, _ = pair(f, g)
    for name, count in zeros.items():
        assert answer[name][-count:] == [0] * count and answer[name][-count - 1] != 0


@pytest.mark.parametrize("options", [["--tolerance", 1e-10], ["--degree", 1, "--relative"]])
def test_a_chosen_distance_is_kept_with_a_warning(pair, options):
    answer, said = pair(*FILTER, *options)
    assert answer["degree"] == 1 and list(answer) == KEYS
    assert said.count("warning") == 1 and "--componentwise" in said


@pytest.mark.parametrize("f, g, divisor", [
    ("(s + 1e-9)^2 (s + 1)", "(s + 1e-9)^2 (s + 2)", r"s\^2 \+ [\d.]+e-09 s \+ [\d.]+e-1[89]"),
    ("(s^2 + 1e12)(s + 3e5)", "(s^2 + 1e12)(s + 7e6)", r"s\^2 \+ 1e\+12"),
    ("s^2(s^2+4)(s+1)", "s^3(s^2+4)(s^2+9)", r"s\^4 \+ 4 s\^2"),
    ("(x^4 + 1)(x - 3)", "(x^4 + 1)(x + 2)", r"x\^4 \+ 1"),
    ("-x-1", "-x²+1", r"x \+ 1")])
def test_the_formula_has_every_true_term_and_no_other(gpgcd, f, g, divisor):
    assert re.fullmatch(divisor, line(gpgcd("pair", f, g).stdout, "divisor"))


@pytest.mark.parametrize("h", [[1, -3, 2], [1, 2j, 3 - 1j]], ids=["real", "complex"])
@pytest.mark.parametrize("order", [1, -1])
def test_several_polynomials(pair, h, order):
    given = [np.convolve(h, u) for u in ([1, 5], [2, 0, 1, 7], [3], [1, 5, 0])] + [np.zeros(1)]
    answer, said = pair(*(p[::order] for p in given), "--save", "perturbed,inputs", *["--ascending"][:order < 0])
    assert not {"U", "V", "F", "G", "F_perturbed"} & answer.keys() and said == ""

    def read(values):
        return (as_complex(values) if np.iscomplexobj(h) else np.array(values))[::order]
    assert read(answer["H_monic"]) == pytest.approx(h)
    for p, cofactor, perturbed, saved in zip(given, *map(answer.get, ("cofactors", "P_perturbed", "P")), strict=True):
        assert np.array_equal(read(saved), p) and read(perturbed) == pytest.approx(p, abs=1e-12)
        assert np.polysub(np.convolve(read(answer["H"]), read(cofactor)), p) == pytest.approx(0, abs=1e-12)


def test_several_polynomials_as_text(gpgcd):
    text = gpgcd("pair", "s^2 - 1", "1,0,0,-1", "(s - 1)(s - 2)").stdout
    assert line(text, "divisor") == "s - 1" and list(map(len, json.loads(line(text, "cofactors")))) == [2, 3, 2]
    assert "P2 is a single number" in gpgcd("pair", "x^2", "-1", "x").stderr


@pytest.mark.parametrize("words, cause", [
    ("x x y", "P3, character 1"), ("x^2 - 1 x", "quote"), ("1 -3 2", "single numbers"), ("0 0 0", "all zero"),
    ("x x x^2 --degree 2", "lowest of their degrees"), ("x x x --method stln", "two polynomials only"),
    ("x x --method paper --componentwise", "does not take --componentwise"), ("x x --weights", "unknown option"),
    ("x^10001 x --roots", "up to degree 10000"), ("x^501 x^501 --profile", "at most 500"),
    ("x^100000 " * 101, "coefficients in all")], ids=lambda text: text[:30])
def test_refusals(gpgcd, words, cause):
    result = gpgcd("pair", *words.split(), status=2)
    assert cause in result.stderr and result.stdout == ""


def test_roots_are_sorted_and_conjugates_exact(gpgcd, pair):
    given = "(x^2 + 2x + 5)(x - 3)(x + 1e6) x^2", "(x^2 + 2x + 5)(x - 3)(x - 1e-6)(x - 7)^3"
    answer, _ = pair(*given, "--roots", "--componentwise")
    common, left, clustered = (as_complex(answer[key]) for key in ("roots", "U_roots", "V_roots"))
    assert common == pytest.approx([-1 - 2j, -1 + 2j, 3]) and left == pytest.approx([-1e6, 0, 0], abs=0, rel=1e-9)
    assert clustered == pytest.approx([1e-6, 7, 7, 7], rel=1e-3)
    for roots in (common, left, clustered):
        assert np.array_equal(roots, np.sort(roots.conj()))
    text = gpgcd("pair", *given, "--roots", "--componentwise", "--ascending").stdout
    assert list(map(complex, line(text, "roots")[1:-1].split(", "))) == list(common)


def test_roots_of_several_complex_polynomials(pair):
    answer, _ = pair("(x - 2i)(x - 1)", "(x - 2i)(x + 3 + i)", "4 (x - 2i)", "0", "--roots")
    assert as_complex(answer["roots"]) == pytest.approx([2j])
    assert [list(as_complex(roots)) for roots in answer["cofactor_roots"]] == [
        [pytest.approx(1)], [pytest.approx(-3 - 1j)], [], []]


@pytest.mark.parametrize("options, measure", [([], "relative_distance"), (["--componentwise"], "weighted_distance")])
def test_the_profile_shows_which_tolerance_to_give(gpgcd, pair, options, measure):
    answer, _ = pair(*NOISY, "--profile", *options)
    profile = answer["profile"]
    assert (len(profile), profile[0], answer["profile_measure"], answer["gap_degree"]) == (5, 0, measure, 2)
    assert profile[2] < answer["gap_tolerance"] < min(profile[3:])
    found, _ = pair(*NOISY, "--tolerance", answer["gap_tolerance"], *options)
    assert found["degree"] == 2 and found[measure] == pytest.approx(profile[2], rel=1e-6)
    rows = [row.split() for row in gpgcd("pair", *NOISY, "--profile", *options).stdout.splitlines()[-5:]]
    assert [float(row[1]) for row in rows] == pytest.approx(profile, rel=0.01)
    assert ["gap" in row for row in rows] == [False, False, True, False, False]


def test_a_profile_without_a_gap_or_an_answer(pair):
    assert pair("x - 1", "x + 2", "--profile")[0]["gap_degree"] is None
    assert pair(*QUADRATICS, "--fix", "F,G", "--profile")[0]["profile"] == [0, None, None]


def hints_in(said):
    return {int(degree): words.split()
            for degree, words in re.findall(r"degree (\d)(?: would need|, which is nearer,) ([^,(\n]+)", said)}


@pytest.mark.parametrize("given, degrees", [(QUADRATICS, [1]), (FILTER, [1]), (("x - i", "x^2 + 1.01"), [1]),
                                            (("x^2 + 1", "(x^2 + 1.001)(x - 3)"), [1, 2])])
def test_the_hint_is_the_least_tolerance_of_two_digits(pair, given, degrees):
    hints = hints_in(pair(*given)[1])
    assert list(hints) == degrees
    for degree, words in hints.items():
        assert words[-2] == "--tolerance" and pair(*given, *words)[0]["degree"] >= degree
        answer, _ = pair(*given, *words[:-2], "--relative", "--degree", degree)
        assert 1 < float(words[-1]) / answer.get("weighted_distance", answer["relative_distance"]) < 1.11


@pytest.mark.parametrize("options", [[], ["--componentwise"], ["--fix", "leading"], ["--fix", "F"]])
def test_every_hint_works(pair, options):
    rng = np.random.default_rng(0)
    for noise in 10.0 ** -np.arange(8):
        h = rng.normal(size=3)
        given = [np.convolve(h, rng.normal(size=size)) + noise * rng.normal(size=size + 2) for size in (4, 6)]
        hints = hints_in(pair(*given, *options)[1])
        assert hints
        for degree, words in hints.items():
            assert pair(*given, *options, *words)[0]["degree"] >= degree


def test_no_hint_where_no_divisor_was_sought_or_can_be(pair):
    assert pair(*QUADRATICS, "--degree", 0)[1] == pair("x + 1", "3")[1] == ""
