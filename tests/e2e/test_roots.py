"""gpgcd.roots(): multiplicities, errors, and what it says when the data do not decide."""
import warnings
from functools import partial

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from harness.applications import envelope
from harness.factors import (ROOT_KINDS, Planted, exact_product, filter_poles, high_multiplicities, padded, planted,
                             scattered, to_digits)
from harness.package import package

roots, Status, Warnings = package.roots, package.Status, package.Warnings
DOUBTS = Warnings.UNDECIDED | Warnings.CUT_SHORT


@pytest.fixture(autouse=True)
def only_expected_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        yield


def quietly(p, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", package.AccuracyWarning)
        return roots(p, **options)


def assert_well_formed(p, found):
    assert found.multiplicities.min() > 0 and found.multiplicities.sum() == found.degree == len(p) - 1
    assert np.array_equal(found.roots, np.sort(found.roots))
    if not np.iscomplexobj(p):
        order = np.argsort(found.roots.conj())
        assert np.array_equal(found.roots.conj()[order], found.roots)
        assert np.array_equal(found.multiplicities[order], found.multiplicities)


KINDS = {**ROOT_KINDS, "simple": partial(scattered, distinct=12, most=1), "many": partial(scattered, distinct=9),
         "to 9 digits": partial(scattered, digits=9)}


def shares_of_errors(case, found_roots, errors):
    """Each true error, or the root's rounding, over the estimate. The roots are in the planted order."""
    true = np.maximum(abs(found_roots - case.roots), 1e-16 * abs(case.roots))
    return list(true[true > 0] / errors[true > 0])


def assert_reliable(shares):
    assert np.mean(np.array(shares) <= 1) >= 0.99 and np.median(shares) >= 0.01


@pytest.mark.parametrize("kind", KINDS)
def test_planted_roots_are_found_and_lie_within_their_errors(kind):
    rng, silent, missed, shares = np.random.default_rng(21), 0, 0, []
    for case in (KINDS[kind](rng) for _ in range(200)):
        found = quietly(case.p, tolerance=case.tolerance)
        assert_well_formed(case.p, found)
        if (places := case.match(found.roots, found.multiplicities)) is None:
            missed, silent = missed + 1, silent + (not found.warnings & DOUBTS)
            continue
        shares += shares_of_errors(case, found.roots[places], found.errors[places])
    assert missed <= (16 if case.tolerance else 4) and silent <= 3
    assert_reliable(shares)


def with_noise(rng, level, multiplicities):
    case = planted(rng.normal(size=len(multiplicities)), np.array(multiplicities))
    return case._replace(p=case.p * rng.normal(1, level, len(case.p)))


def of_a_matrix(rng, largest_block, condition):
    """The characteristic polynomial, from computed eigenvalues, in a basis of this condition."""
    sizes = rng.integers(1, largest_block + 1, rng.integers(2, 6))
    true, order = rng.normal(size=len(sizes)), sizes.sum()
    blocks = np.diag(true.repeat(sizes))
    blocks += np.diag(np.diff(blocks.diagonal()) == 0, 1)
    left, right = (np.linalg.qr(rng.normal(size=(order, order)))[0] for _ in range(2))
    basis = left * np.geomspace(1, condition, order) @ right
    return Planted(np.poly(basis @ blocks @ np.linalg.inv(basis)).real, true, sizes)


def rounded_once(rng):
    case = high_multiplicities(rng)
    return case._replace(p=exact_product(case.roots.repeat(case.multiplicities)))


UNANNOUNCED = {"a double root, noise of 1e-14": (partial(with_noise, level=1e-14, multiplicities=[2, 1, 1]), 4000),
               "multiple roots, noise of 1e-12": (partial(with_noise, level=1e-12, multiplicities=[3, 2, 1]), 500),
               "12 digits": (partial(scattered, digits=12), 500),
               "simple roots to 8 digits": (partial(scattered, distinct=8, most=1, digits=8), 1000),
               "symmetric matrices": (partial(of_a_matrix, largest_block=1, condition=1), 1500),
               "Jordan blocks in a skew basis": (partial(of_a_matrix, largest_block=3, condition=10), 1000),
               "high multiplicities, rounded once": (rounded_once, 60)}


@pytest.mark.parametrize("kind", UNANNOUNCED)
def test_errors_hold_without_a_tolerance(kind):
    rng, (make, count), shares, right = np.random.default_rng(23), UNANNOUNCED[kind], [], 0
    cases = [make(rng) for _ in range(count)]
    batch = quietly(padded([case.p for case in cases]))
    for case, values, multiplicities, errors in zip(cases, batch.roots, batch.multiplicities, batch.errors):
        if (places := case.match(values[multiplicities > 0], multiplicities)) is not None:
            right += 1
            shares += shares_of_errors(case, values[places], errors[places])
    assert right >= 0.75 * count
    assert_reliable(shares)


def test_printed_digits_that_split_a_double_root_bring_a_warning():
    with pytest.warns(package.AccuracyWarning, match="do not decide"):
        roots(to_digits(np.poly([np.pi, np.pi, -np.e]), 8))


@pytest.mark.parametrize("p", [[1, -2.0001, 1.0001], [1, -3.00001, 2.00001], [1, -14.9, 59.51, -54.379],
                               [1, 123457, 654323], np.poly([0.125, 0.375, 1.625, 2.875])])
def test_short_exact_coefficients_are_not_taken_for_printed_ones(p):
    found = roots(p)
    assert np.all(found.errors < 1e-9 * abs(found.roots))


@pytest.mark.parametrize("true, multiplicities", [
    ([3], [3]), ([-3, 1, 2, 4], [1, 1, 3, 2]), ([-1j, 1j], [2, 2]), ([-2j, 1j], [1, 2]), ([-1, 0, 0.5], [20, 3, 1]),
    ([0], [4]), ([2, 3], [1, 1]), ([1, 2, 3], [10, 10, 1])])
def test_exact_coefficients_give_exact_roots(true, multiplicities):
    found = roots(np.poly(np.repeat(true, multiplicities)))
    assert list(found.roots) == true and list(found.multiplicities) == multiplicities and found.distance < 1e-20


def test_the_distance_is_that_of_the_roots():
    rng = np.random.default_rng(2)
    for case in (scattered(rng, most=3, digits=6) for _ in range(30)):
        found, weights = quietly(case.p, tolerance=case.tolerance), 1 / envelope(case.p)
        own = weights * np.poly(found.roots.repeat(found.multiplicities))
        left = weights * case.p - own * (own @ (weights * case.p)) / (own @ own)
        assert found.distance == pytest.approx(np.linalg.norm(left), abs=1e-13) and found.distance <= case.tolerance


def test_crowds_of_simple_roots_are_not_merged_in_silence():
    rng = np.random.default_rng(3)
    crowds = [planted(np.arange(1., 21), np.ones(20, int)), *(filter_poles(rng) for _ in range(30)),
              *(planted(rng.uniform(0, 1, 16), np.ones(16, int)) for _ in range(30))]
    for case in crowds:
        found = quietly(case.p)
        assert len(found.roots) == len(case.roots) or found.warnings & DOUBTS
    with pytest.warns(package.AccuracyWarning, match="crowded"):
        assert len(roots(crowds[0].p).roots) == 20


def two_close_roots(rng, exponents):
    """Their relative gap is about 2 to one of these exponents. A third root stands apart."""
    first, gap = rng.uniform(0.3, 2), np.ldexp(rng.uniform(1, 2), rng.integers(*exponents))
    true, multiplicities = np.array([first, first * (1 + gap), -rng.uniform(0.3, 2)]), rng.integers(2, 5, 3)
    return Planted(exact_product(true.repeat(multiplicities)), true, multiplicities)


def test_close_multiple_roots_are_told_apart_where_the_coefficients_can():
    rng = np.random.default_rng(6)
    for case in (two_close_roots(rng, (-13, -6)) for _ in range(100)):
        found = roots(case.p)
        assert np.all(abs(found.roots[case.match(found.roots, found.multiplicities)] - case.roots) < 1e-10)


def test_closer_multiple_roots_are_in_doubt_and_within_their_errors():
    rng = np.random.default_rng(7)
    for case in (two_close_roots(rng, (-20, -13)) for _ in range(200)):
        found = quietly(case.p)
        assert found.warnings & DOUBTS or case.match(found.roots, found.multiplicities) is not None
        assert np.all(np.any(abs(case.roots[:, None] - found.roots) <= found.errors, axis=1))


@pytest.mark.parametrize("p", [np.convolve(*[[1, -2, 1 + 2.0 ** -36]] * 2),
                               np.convolve(*[np.poly([1j, 2.0 ** -18 + 1j])] * 2),
                               np.convolve(*[np.convolve([1, 0, 1], [1, 0, 1 + 2.0 ** -18])] * 2)],
                         ids=["a conjugate pair", "complex", "two conjugate pairs"])
def test_close_double_roots_off_the_axis_are_told_apart(p):
    assert set(quietly(p).multiplicities) == {2}


def test_the_errors_of_a_root_that_noise_may_have_split_reach_its_centre():
    with pytest.warns(package.AccuracyWarning, match="tolerance="):
        found = roots(exact_product([0.7, 0.7, -2]) + [0, 0, 0, 3e-12])
    assert len(found.roots) == 3 and np.all(abs(found.roots - [-2, 0.7, 0.7]) <= found.errors)


def test_a_crowd_does_not_hide_a_multiple_root():
    found = quietly(np.poly([*range(1, 17), -5.1, -5.1, -5.1]))
    assert found.roots[0] == pytest.approx(-5.1, rel=1e-12) and list(found.multiplicities) == [3] + [1] * 16


@pytest.mark.parametrize("p, merged", [([1, 2.000001, 1.000001], [2]),
                                       (to_digits(np.poly([0.31, 0.31, 0.31, 1 / 0.7, 1 / 0.7]), 8), [3, 2])])
def test_the_advice_of_a_warning_is_true(p, merged):
    with pytest.warns(package.AccuracyWarning, match="tolerance=") as caught:
        assert roots(p).multiplicities.max() == 1
    advised = float(str(caught[0].message).split("tolerance=")[1].split()[0])
    assert list(roots(p, tolerance=advised).multiplicities) == merged


def test_a_scattered_small_root_beside_a_multiple_one_is_in_doubt():
    """An eigenvalue solver leaves errors of the matrix's size in a small Jordan block."""
    p = np.convolve(np.poly([0.75] * 3), np.poly([5e-4] * 3) + [0, 0, 0, 4e-17])
    with pytest.warns(package.AccuracyWarning, match="tolerance="):
        found = roots(p)
    assert list(found.multiplicities) == [1, 1, 1, 3]
    assert list(roots(p, tolerance=2 * found.other_distance).multiplicities) == [3, 3]


def test_junk_counts_as_zeros_unless_it_is_kept():
    p = [1, 0.5, -1.5e-16, -3.8e-17]
    found = roots(p)
    assert list(found.roots) == [-0.5, 0] and list(found.multiplicities) == [1, 2] and found.warnings == Warnings.JUNK
    assert len(roots(p, keep_tiny=True).roots) == 3


def test_single_precision_is_exact_to_its_own_rounding():
    assert list(roots(np.poly([0.1, 0.1, 0.1, 2.3]).astype(np.float32)).multiplicities) == [3, 1]


@pytest.mark.parametrize("exponent", [-100, 7, 100])
def test_scaling_by_a_power_of_two_changes_no_bit(exponent):
    p = np.poly([0.3, 0.3, 0.3, -1.7, 2.9, 2.9])
    plain, scaled = roots(p), roots(np.ldexp(p, exponent * (np.arange(7) - 3)))
    assert np.array_equal(scaled.roots, plain.roots * 2.0 ** exponent) and scaled.distance == plain.distance


def test_a_high_degree_with_a_few_multiple_roots():
    p = np.convolve(np.random.default_rng(4).normal(size=400), np.poly([0.5, 0.5, 0.5, -1.25, -1.25]))
    found = roots(p)
    assert_well_formed(p, found)
    assert found.roots[found.multiplicities > 1] == pytest.approx([-1.25, 0.5], rel=1e-12) and found.distance < 1e-10


def test_a_batch_has_the_bits_of_lone_calls_on_any_workers():
    rng = np.random.default_rng(5)
    rows = [scattered(rng).p for _ in range(60)]
    batch = quietly(padded(rows * 20).reshape(20, 60, -1), workers=2)
    for place, lone in enumerate(map(quietly, rows)):
        for name, padding in ("roots", np.nan), ("multiplicities", 0), ("errors", np.nan):
            own, row = getattr(lone, name), getattr(batch, name)[-1, place]
            assert np.array_equal(row, np.r_[own, [padding] * (len(row) - len(own))], equal_nan=True)


def test_a_bad_row_gets_a_status_and_the_others_are_solved():
    rows = {Status.CONSTANT: [0, 0, 3], Status.EMPTY: [0, 0, 0], Status.NOT_FINITE: [1, np.nan, 1]}
    found = roots([*rows.values(), [1, 2, 1]])
    assert list(found.status) == [*rows, Status.OK] and found.roots[3, 0] == -1
    assert np.isnan(found.roots[:3]).all() and not found.multiplicities[:3].any()
    for (status, row), cause in zip(rows.items(), ("constant", "is zero", "NaN")):
        with pytest.raises(package.NoAnswerError, match=cause) as raised:
            roots(row)
        assert raised.value.status is status


def test_numpys_classes_keep_their_variable():
    fitted = Polynomial.fromroots([2, 2, 5]).convert(domain=[10, 0])
    for p in fitted, np.poly1d([2, 2, 5], r=True):
        found = roots(p)
        assert found.roots == pytest.approx([2, 5], rel=1e-13) and list(found.multiplicities) == [2, 1]
