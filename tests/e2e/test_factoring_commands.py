"""gpgcd roots and gpgcd lowest-terms."""
import json

import numpy as np
import pytest

from harness.cases import CASES, python_outcome
from harness.program import run

LONE = [case for case in CASES if case.function in ("roots", "lowest_terms") and case.polynomials[-1].ndim == 1]


def answer(gpgcd, *arguments, **settings):
    return json.loads(gpgcd(*arguments, "--json", **settings).stdout, parse_constant=pytest.fail)


def table(text):
    return dict(line.split(maxsplit=1) for line in text.splitlines())


@pytest.mark.parametrize("case", LONE)
def test_pythons_bits_and_warnings(gpgcd, case):
    lists = [p for each in case.polynomials for p in (each if isinstance(each, tuple) else [each])]
    field = np.result_type(*lists)
    theirs = python_outcome(case)
    done = gpgcd(case.function.replace("_", "-"), *(p.tolist() for p in lists), *(f"--{name}" for name in case.options),
                 "--json", status=0 if theirs.results else 2)
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == [kind for kind, _ in theirs.remarks]
    ours = json.loads(done.stdout)
    for name in theirs.results.keys() & ours.keys():
        has_parts = name in ("roots", "cancelled") or field == complex and name in ("numerator", "denominator")
        for found, parts in zip(ours[name] if len(theirs.results[name]) > 1 else [ours[name]], theirs.results[name]):
            assert np.array_equal(np.ravel(found).astype(float), parts if has_parts else parts[::2], equal_nan=True)


def test_roots_of_an_expression(gpgcd):
    found = answer(gpgcd, "roots", "(x - 2^(1/3))^3 (x^2 + 2x + 2)^2 x")
    assert found["multiplicities"] == [2, 2, 1, 3] and found["degree"] == 8
    assert [complex(*root) for root in found["roots"]] == pytest.approx([-1 - 1j, -1 + 1j, 0, 2 ** (1 / 3)], abs=1e-14)
    rows = [line.split() for line in gpgcd("roots", "2,-3,0,1", "--ascending").stdout.splitlines()[1:3]]
    assert [(int(count), float(root)) for count, _, root in rows] == [(1, -2), (2, 1)]


def test_a_tolerance_merges_rounded_roots(gpgcd):
    rounded = "1,-1,0.333333,-0.037037"
    assert answer(gpgcd, "roots", rounded)["multiplicities"] == [1, 1, 1]
    assert answer(gpgcd, "roots", rounded, "--tolerance", 1e-5)["multiplicities"] == [3]


@pytest.mark.parametrize("words, fraction", [
    (["(2 - 2s^2)/(2s^2 + 6s + 4)"], "(-s + 1)/(s + 2)"),
    (["1/(x+1) + 1/(x+1)"], "(2)/(x + 1)"),
    (["[1 1]/[1 3 2]"], "(1)/(s + 2)"),
    (["2,1", "2,3,1", "--ascending"], "(1)/(s + 1)"),
    (["0", "s + 1"], "(0)/(1)"),
    (["s + i", "s^2 + 1"], "(1)/(s + (0-1j))"),
    (["1 - 0.5z^-1", "1 - 0.7z^-1 + 0.1z^-2"], "(z)/(z - 0.2)"),
    (["G =\n\n      s + 1\n  -------------\n  s^2 + 3 s + 2\n\nContinuous-time transfer function."], "(1)/(s + 2)")])
def test_a_fraction_can_be_pasted_back(gpgcd, words, fraction):
    assert table(gpgcd("lowest-terms", *words).stdout)["fraction"] == fraction
    assert table(gpgcd("lowest-terms", fraction).stdout)["fraction"] == fraction


def test_the_variable_says_where_poles_are_stable(gpgcd):
    def warns(*words):
        return "unstable" in gpgcd("lowest-terms", *words).stderr

    assert warns("(s - 0.5)/((s - 0.5)(s - 0.2))") and warns("1,-0.5", "1,-0.7,0.1")
    assert not warns("(z - 0.5)/((z - 0.5)(z - 0.2))") and not warns("1,-0.5", "1,-0.7,0.1", "--sampled")


def test_what_octave_prints_needs_the_tolerance_that_the_note_gives(gpgcd, need):
    code = "pkg load control; G = tf(poly([0.41234 -1/3]), poly([0.41234 1/7 0.9]), 0.1)"
    done = run([need("octave-cli"), "--eval", code], status=None)
    if done.returncode:
        pytest.skip("Octave's control package is not installed")
    assert "--tolerance 1e-3" in gpgcd("lowest-terms", done.stdout).stderr
    found = answer(gpgcd, "lowest-terms", done.stdout, "--tolerance", 1e-3)
    assert found["denominator"] == pytest.approx(np.poly([1 / 7, 0.9]).tolist(), abs=1e-3)
    assert found["warnings"] == 0


def test_pair_takes_a_fraction_for_f_and_g(gpgcd):
    assert table(gpgcd("pair", "(x^2 + x)/(x^2 - x)").stdout)["divisor"] == "x"


@pytest.mark.parametrize("words, cause", [
    (["pair", "x^2 - 1"], "gpgcd roots"),
    (["roots", "1", "-3", "2"], "quote"),
    (["roots", "0"], "zero"),
    (["roots", "7"], "constant"),
    (["roots", "1,nan"], "finite"),
    (["roots", "(x+1)/(x+2)"], "lowest-terms"),
    (["roots", "1,2", "--tolerance", "2"], "below 1"),
    (["lowest-terms", "s + 1"], "denominator"),
    (["lowest-terms", "s + 1", "0"], "denominator is zero"),
    (["lowest-terms", "(s + 1)/(z + 1)"], "another variable")])
def test_refusals_name_the_cause(gpgcd, words, cause):
    done = gpgcd(*words, status=2)
    assert cause in done.stderr and not done.stdout
