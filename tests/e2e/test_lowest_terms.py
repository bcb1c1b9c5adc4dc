"""gpgcd.lowest_terms(): what cancels, and that the response and the stability stay."""
import warnings
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy import signal

from harness.factors import SYSTEMS, is_stable, padded, to_digits
from harness.judge import WIDE
from harness.package import package
from test_roots import DOUBTS, only_expected_warnings  # noqa: F401 (a fixture)

lowest_terms, Status, Warnings = package.lowest_terms, package.Status, package.Warnings


def quietly(*sides, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", package.AccuracyWarning)
        return lowest_terms(*sides, **options)


def exact_change(given, short, x):
    """Near a root, even long doubles make more error than a good cancellation does."""
    def rational(z):
        return [Fraction(*WIDE(z).real.as_integer_ratio()), Fraction(*WIDE(z).imag.as_integer_ratio())]

    def times(a, b):
        return np.array([a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]])

    top, bottom, new_top, new_bottom = (reduce(lambda value, c: times(value, rational(x)) + rational(c), p, [0, 0])
                                        for p in (*given, short.numerator, short.denominator))
    below = times(new_bottom, top)
    return float(sum((times(new_top, bottom) - below) ** 2) / sum(below ** 2)) ** 0.5


def change_on_a_fine_grid(given, short, sampled, tolerance, least_share=1e-10):
    """From 1e-2 to 30 rad/s, or all round the circle, and at every resonance. It keeps 3% away from roots on the
    boundary, and out of where rounding the given coefficients alone would matter."""
    roots = np.concatenate([np.roots(side) for side in given]).astype(complex)
    roots = (roots - 1) / (roots + 1 + 1e-30) if sampled else roots
    frequencies = np.geomspace(1e-4 if sampled else 1e-2, 30, 1000)
    frequencies = np.r_[frequencies, -frequencies, roots.imag[(abs(roots.imag) > 1e-2) & (abs(roots.imag) < 30)]]
    on = roots[abs(roots.real) <= 2 * np.clip(tolerance or 0, 1e-6, 3e-5) * abs(roots)]
    s = 1j * frequencies[np.all(abs(1j * frequencies[:, None] - on) > 0.03 * abs(on), axis=1)].astype(WIDE)
    x = (1 + s) / (1 - s) if sampled else s
    top, bottom = (np.polyval(side, x) for side in given)
    is_clear = np.all([abs(value) > least_share * np.polyval(abs(side), abs(x))
                       for value, side in zip((top, bottom), given)], axis=0)
    changes = abs(np.polyval(short.numerator, x) * bottom / (np.polyval(short.denominator, x) * top) - 1)
    return exact_change(given, short, x[is_clear][changes[is_clear].argmax()])


def with_boundary_moved_out(p, sampled):
    """By 1e-14, of the slowest pole for the axis. It is exact, since numpy.roots is ten times worse than that."""
    slowest = min(abs(np.roots(np.trim_zeros(p, "b"))), default=1)
    x = [1 + Fraction(1e-14), 0] if sampled else [1, Fraction(1e-14 * slowest)]
    return reduce(lambda value, c: np.polyadd(np.convolve(value, x), [Fraction(c)]), p[1:], [Fraction(p[0])])


@pytest.mark.parametrize("kind", SYSTEMS)
def test_planted_factors_cancel(kind):
    """By chance a zero may lie within rounding of a pole. The next test shows that cancelling those does no harm."""
    rng, missed, silent = np.random.default_rng(21), 0, 0
    for system in (SYSTEMS[kind](rng) for _ in range(100)):
        short = quietly(*system[:2], system.sampled)
        assert short.denominator[0] == 1 and short.numerator[0] != 0 and len(short.cancelled) == short.degree
        assert len(short.denominator) + short.degree == len(system.denominator) and short.response_error <= 1e-3
        missed += short.degree != system.common
        silent += short.degree < system.common and not short.warnings & DOUBTS
    assert missed <= 4 and silent <= 1


@pytest.mark.parametrize("kind", SYSTEMS)
@pytest.mark.parametrize("digits, tolerance", [(17, None), (17, 1e-3), (6, 2e-5)])
def test_the_response_error_is_honest_and_stable_systems_stay_so(kind, digits, tolerance):
    rng = np.random.default_rng(22)
    for system in (SYSTEMS[kind](rng) for _ in range(10)):
        given = [side if np.iscomplexobj(side) else to_digits(side, digits) for side in system[:2]]
        short = quietly(*given, system.sampled, tolerance)
        assert short.response_error <= max(1e-3, 100 * (tolerance or 0))
        assert short.response_error >= change_on_a_fine_grid(given, short, system.sampled, tolerance) / 2 - 1e-14
        if kind != "complex" and is_stable(given[1], system.sampled):
            assert is_stable(with_boundary_moved_out(short.denominator, system.sampled), system.sampled)


@pytest.mark.parametrize("given, expected", [
    (([1, 3, 2], [1, 4, 3]), ([1, 2], [1, 3], [-1])), (([10, 20, 10], [1, 8, 18, 16, 5]), ([10], [1, 6, 5], [-1, -1])),
    (([1, 1], [3, 4, 1]), ([1 / 3], [1, 1 / 3], [-1])), (([1, 2, 3, 0], [1, 0, 0, 0]), ([1, 2, 3], [1, 0, 0], [0])),
    (([1, 1, 1, 1], [1, 1]), ([1, 0, 1], [1], [-1])), (([0], [2, 4, 2]), ([0], [1], [-1, -1])),
    (([1j, 1], [1, 0, 1]), ([1j], [1, 1j], [1j])), ((3, [2, 1]), ([1.5], [1, 0.5], []))])
def test_integers_come_out_exact(given, expected):
    short = lowest_terms(*given)
    assert (list(short.numerator), list(short.denominator)) == expected[:2] and short.response_error < 1e-15
    assert short.cancelled == pytest.approx(expected[2], abs=1e-15)


def test_junk_leaves_no_false_roots():
    short = lowest_terms([2.665e-15, 1.332e-15, 2], [1, 3, 2, -4e-16])
    assert (list(short.numerator), list(short.denominator)) == ([2], [1, 3, 2, 0]) and short.warnings == Warnings.JUNK
    assert len(lowest_terms([2.665e-15, 1.332e-15, 2], [1, 3, 2, 0], keep_tiny=True).numerator) == 3


def test_larger_junk_goes_too_but_a_true_far_zero_stays():
    short = lowest_terms([4.894e-11, 1.302e-05, 4.392e+06, 7.089e+07], np.poly([-284, -106, -20, 0]))
    assert list(short.numerator) == [4.392e+06, 7.089e+07] and short.warnings == Warnings.JUNK
    assert list(lowest_terms([1e-7, 1], [1, 3, 2]).numerator) == [1e-7, 1]


def test_a_doublet_beside_junk_is_in_doubt_and_the_advice_cancels_it():
    given = np.r_[1e-15, np.poly([-1.0001, -5])], np.poly([-1, -2, -3])
    with pytest.warns(package.AccuracyWarning, match="tolerance=") as caught:
        assert lowest_terms(*given).degree == 0
    assert lowest_terms(*given, tolerance=float(str(caught[0].message).split("tolerance=")[1].split()[0])).degree == 1
    assert lowest_terms(given[0][1:], given[1]).degree == 0


def test_a_numerator_that_a_subtraction_has_blurred_is_in_doubt_and_the_advice_cancels():
    """From scipy: (s + 1) over poles at -1, -2, -5, -10, -20 and -50, held for 0.01 s."""
    numerator = [7.140954494389007e-13, 1.5635492900401005e-11, 1.9678481066875975e-11, -2.3275603666661482e-11,
                 -1.170707975006735e-11, -3.967381978497997e-13]
    denominator = [1.0, -5.251576762383208, 11.438151360211604, -13.219041674466283, 8.544731560946836,
                   -2.9270473307700833, 0.41478291168157994]
    with pytest.warns(package.AccuracyWarning, match="tolerance=") as caught:
        assert lowest_terms(numerator, denominator, True).other_degree == 1
    advised = float(str(caught[0].message).split("tolerance=")[1].split()[0])
    assert lowest_terms(numerator, denominator, True, advised).cancelled == pytest.approx([0.99], abs=1e-3)


@pytest.mark.parametrize("tolerance", [None, 1e-6])
def test_minimal_sampled_systems_are_left_alone(tolerance):
    [top], bottom, _ = signal.cont2discrete(([1, 1.5], [1, 6, 11, 6]), 1e-3)
    for given in (top[1:], bottom), signal.cheby2(6, 60, 0.01), signal.ellip(8, 0.5, 60, 0.01):
        short = lowest_terms(*given, sampled=True, tolerance=tolerance)
        assert np.array_equal(short.numerator, given[0]) and np.array_equal(short.denominator, given[1])


def test_a_resonance_is_not_cancelled_by_a_notch_that_misses_it():
    notch, resonance = [1, 2e-4, 1], np.convolve([1, 2e-4, 1.0001], [1, 1])
    short = lowest_terms(notch, resonance, tolerance=1e-4)
    assert (short.degree, short.other_degree) == (0, 2)
    assert lowest_terms([1, 0.5, 1], np.convolve([1, 0.5, 1.0001], [1, 1]), tolerance=1e-4).degree == 2


@pytest.mark.parametrize("pole, sampled, is_unstable", [(0.5, False, True), (0.5, True, False), (-1.5, True, True),
                                                        (0, False, False), (1, True, False)])
def test_only_an_unstable_pole_warns(pole, sampled, is_unstable):
    given = np.poly([pole, -0.3]), np.poly([pole, -0.7, -0.1])
    if is_unstable:
        with pytest.warns(package.AccuracyWarning, match="unstable$" if sampled else "unstable pole.*sampled=True"):
            short = lowest_terms(*given, sampled)
    else:
        short = lowest_terms(*given, sampled)
    assert short.cancelled == pytest.approx([pole]) and bool(short.warnings & Warnings.UNSTABLE) == is_unstable


def test_several_numerators_lose_only_what_all_have():
    short = lowest_terms([[1, 1], [1, 5, 4], [0], [1, 3, 2]], np.poly([-1, -2, -3]))
    assert short.numerator.tolist() == [[0, 1], [1, 4], [0, 0], [1, 2]] and list(short.denominator) == [1, 5, 6]
    batch = lowest_terms([[[1, 1], [2, 2]], [[1, 1], [1, 2]]], [[1, 3, 2]])
    assert batch.numerator.tolist() == [[[0, 1], [0, 2]], [[1, 1], [1, 2]]] and list(batch.degree) == [1, 0]


def test_a_batch_has_the_bits_of_lone_calls_on_any_workers():
    rng = np.random.default_rng(5)
    systems = [SYSTEMS[kind](rng) for kind in ("held for 0.003 s, 2 spare", "sampled integrators") for _ in range(20)]
    batch = quietly(*(padded([system[side] for system in systems] * 100) for side in (0, 1)), True, 1e-6, workers=2)
    for place, system in enumerate(systems, -len(systems)):
        lone = quietly(*system[:2], True, 1e-6)
        assert np.array_equal(np.trim_zeros(batch.numerator[place], "f"), lone.numerator)
        assert np.array_equal(batch.cancelled[place, :lone.degree], lone.cancelled)
        assert batch.response_error[place] == lone.response_error


def test_a_bad_row_gets_a_status_and_the_others_are_solved():
    short = lowest_terms([[1, 1], [0, 0], [np.inf, 1], [1e300, 1], [1, 1]],
                         [[0, 0], [0, 0], [1, 1], [1e-300, 1e-300], [2, 2]], keep_tiny=True)
    assert list(short.status) == [Status.ZERO_DENOMINATOR] * 2 + [Status.NOT_FINITE] * 2 + [Status.OK]
    assert np.isnan(short.denominator[:4]).all() and list(short.numerator[4]) == [0, 0.5]
    with pytest.raises(package.NoAnswerError, match="denominator is zero"):
        lowest_terms([1], [0])


def test_the_result_has_the_class_that_was_given():
    short = lowest_terms(Polynomial([2, 3, 1]).convert(domain=[0, 4]), Polynomial([3, 4, 1]))
    assert (short.numerator, short.denominator) == (Polynomial([2, 1]), Polynomial([3, 1]))
    assert isinstance(lowest_terms(np.poly1d([1, 1]), [1, 3, 2]).denominator, np.poly1d)


def test_slow_poles_are_not_taken_for_integrators():
    given = (np.array([0.00887034646762519, -0.044007608296038114, 0.08733118854474498, -0.08665135832088744,
                       0.04298785191638199, -0.008530420311791076]),
             np.array([1, -5.954897385939349, 14.775220888609898, -19.551903799705784, 14.553359951435914,
                       -5.77740512845997, 0.9556254740592982]))
    short = quietly(*given, True)
    assert change_on_a_fine_grid(given, short, True, None, least_share=1e-14) <= 2 * short.response_error
    assert quietly(np.float32([0.030171055, -0.06023354, 0.030063115]),
                   np.float32([1, -2.987583, 2.9752483, -0.9876651]), True).degree == 0
