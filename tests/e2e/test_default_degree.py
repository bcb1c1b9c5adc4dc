"""The degree of exact coefficients: that it is right, that it says when it may not be, and that its advice is true."""
import json
import re

import h5py
import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from harness.exact_pairs import KINDS, draw_batch
from harness.factors import exact_product
from harness.files import read_results, write_pairs
from harness.package import package

gcd, Warnings = package.gcd, package.Warnings
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def sampled_plant(step):
    numerators, denominator, _ = signal.cont2discrete(([1, 1.5], [1, 6, 11, 6]), step)
    return numerators[0], denominator


WILKINSON = np.poly(np.arange(1.0, 21))
COPRIME = {"plant at 1 ms": sampled_plant(1e-3), "plant at 10 us": sampled_plant(1e-5),
           "narrow filter": signal.cheby2(6, 60, 0.01), "narrower filter": signal.cheby2(10, 60, 0.003),
           "Wilkinson": (WILKINSON, np.polyder(WILKINSON)),
           "integers": (np.poly([4, 6, 7, 11, 15, 16]), np.poly([10, 12, 13, 14, 17, 19]))}


@pytest.mark.parametrize("kind", KINDS)
def test_users_polynomials(kind):
    rows, degrees = draw_batch(KINDS[kind], seed=0, count=100)
    result = gcd(*rows)
    wrong, warned = result.degree != degrees, result.warnings & Warnings.UNDECIDED != 0
    assert wrong.sum() <= 3 and (wrong & ~warned).sum() <= 1 and warned.sum() <= 30 and not result.status.any()


@pytest.mark.parametrize("options", [{}, {"componentwise": True}, {"fix": "leading"}], ids=str)
@pytest.mark.parametrize("name", COPRIME)
def test_crowded_roots_are_not_cancelled(name, options):
    assert gcd(*COPRIME[name], **options).degree == 0


def test_plants_that_are_sampled_too_fast_lose_no_pole_in_silence():
    """Rounding moves four poles at 1e-4 from z = 1 by as much, so any zero among them seems common."""
    roots = 1 - 1e-4 * np.random.default_rng(1).uniform(0.3, 3, (500, 5))
    result = gcd([exact_product(row[:1]) for row in roots], [exact_product(row[1:]) for row in roots])
    assert np.sum((result.degree > 0) & (result.warnings & Warnings.UNDECIDED == 0)) <= 5


def test_a_crowd_is_not_taken_for_a_multiple_root_that_errors_have_split():
    """A plant with two spare modes, held for 1e-4 s. Degree 3 is within 1e-11, but moves each root by their spacing."""
    result = gcd([9.999515663317027e-05, -0.0002999734286071032, 0.0002999613879510754, -9.998311597525511e-05],
                 [1.0, -3.9997827154378296, 5.999348164300677, -3.9993481822871346, 0.9997827334242861])
    assert result.degree < 3 and result.warnings & Warnings.UNDECIDED


def test_a_near_miss_beside_multiple_roots():
    assert_allclose(gcd(np.poly([1] * 10 + [2] * 10 + [3]), np.poly([1, 2, 4])).monic, [1, -3, 2])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("f, g, common", [([-0.1] * 2 + [-3], [-0.1, -7], 1), ([0.3] * 3, [0.3] * 2 + [2], 2),
                                          ([1.7] * 5 + [-0.6] * 2, [1.7] * 4 + [-0.6], 5)])
def test_true_multiple_roots_need_no_warning(f, g, common):
    assert gcd(np.poly(f), np.poly(g)).degree == common


@pytest.mark.parametrize("given", [*map(COPRIME.get, ("plant at 1 ms", "plant at 10 us", "narrower filter")),
                                   COPRIME["Wilkinson"],
                                   ([1, 2, 3e-8], [1, 4, 3, -2e-8])])
def test_the_warning_names_the_option_that_gives_the_other_candidate(given):
    with pytest.warns(package.AccuracyWarning, match="do not decide") as caught:
        result = gcd(*given)
    advised = int(re.search(r"min_degree=(\d+)", str(caught[0].message))[1])
    other = gcd(*given, min_degree=advised)
    assert result.degree < advised == result.other_degree == other.degree
    assert other.relative_distance < 1e-7 and not other.warnings & Warnings.INEXACT


@pytest.mark.parametrize("kind", KINDS)
def test_powers_of_two_change_no_degree(kind):
    rows, _ = draw_batch(KINDS[kind], seed=2, count=40)
    first = gcd(*rows)
    for step in (-2, 1):
        scaled = gcd(*(p * (2.0 ** (step * np.arange(p.shape[1]) + 5 * k - 7)).astype(p.real.dtype)
                       for k, p in enumerate(rows)))
        is_clean = (first.warnings | scaled.warnings) & Warnings.JUNK == 0
        assert_array_equal(first.degree[is_clean], scaled.degree[is_clean])


@pytest.mark.parametrize("given, monic, lengths", [
    (([2.6e-15, 1.3e-15, 2], [1, 3, 2, 0]), [1], [1, 4]),
    (([3e-16, 1, 3, 2, 4e-16], [1, 4, 3, -1e-16]), [1, 1, 0], [2, 2]),
    (([1, 2, 3e-16, -2e-16], [1, 5, -1e-15, 3e-17], [4e-17j, 1, 7, 1e-16, 0]), [1, 0, 0], [2, 2, 2]),
    (([2e-24, 3, 6e9, 4e3], [1, 4e9, 3e18, -2e11]), [1, 0], [2, 3])])
@pytest.mark.parametrize("options", [{}, {"componentwise": True}, {"componentwise": True, "tolerance": 1e-9}], ids=str)
def test_junk_counts_as_zeros(given, monic, lengths, options):
    result = gcd(*given, **options)
    assert_allclose(result.monic, monic, rtol=1e-12)
    assert result.warnings & Warnings.JUNK and list(map(len, result.cofactors)) == lengths
    kept = gcd(*given, keep_tiny=True, **options)
    assert not kept.warnings & Warnings.JUNK and [len(u) + kept.degree for u in kept.cofactors] == list(map(len, given))


@pytest.mark.parametrize("f, g, degree", [
    (np.poly([-1e-9, -1e-9, -1]), np.poly([-1e-9, -2]), 1),  # the middle coefficient is not small
    (np.poly([-1e-13, -1]), np.poly([-1e-13, -1e-6, -2]), 1),  # the tiny root is common
    (np.poly([-3e12, -1]), np.poly([-5, -2]), 0),  # a leading 1
    (np.r_[1, np.zeros(39), -1], np.poly([1, *np.full(50, 2.5) * np.exp(2j * np.pi * np.arange(50) / 50)]).real, 1),
    ([1, 3e-12], [1, 5e-12, 4e-24], 0)])
def test_true_tiny_coefficients_are_kept(f, g, degree):
    result = gcd(f, g)
    assert result.degree == degree and not result.warnings & Warnings.JUNK


def test_junk_stays_where_the_degree_needs_it_or_nothing_asks():
    given = [3e-16, 1, 3], [1, 8, 19]
    assert gcd(*given, degree=2, componentwise=True).degree == 2
    assert not gcd(*given, degree=1).warnings & Warnings.JUNK


def test_single_precision_is_exact_to_its_own_rounding(gpgcd):
    (f, g), degrees = draw_batch(KINDS["single precision"], seed=3, count=20)
    assert np.mean(gcd(f.astype(float), g.astype(float)).degree == degrees) < 0.2
    assert_array_equal(gcd(f, g.astype(float)).degree, gcd(f, g).degree)
    for name, field in ("real.h5", np.float32), ("complex.h5", np.complex64):
        gpgcd("solve", write_pairs("in.h5", {"F": f.astype(field), "G": g.astype(field)}), "-o", name, "--exact")
        assert_array_equal(read_results(name)["degree"], degrees)
    assert gcd(*(p.astype(np.float32) for p in COPRIME["integers"])).degree == 0


def test_pair_solve_and_python_agree(gpgcd):
    batches = [draw_batch(KINDS[kind], 4, 4)[0] for kind in ("hidden modes", "hidden integrator", "closed loop")]
    pairs = [pair for rows in batches for pair in zip(*rows)] + list(COPRIME.values())
    f, g = (np.array([np.pad(p, (21 - len(p), 0)) for p in rows]) for rows in zip(*pairs))
    log = gpgcd("solve", write_pairs("in.h5", {"F": f, "G": g}), "-o", "out.h5", "--exact", ranks=2).stderr
    stored = read_results("out.h5")
    with pytest.warns(package.AccuracyWarning) as caught:
        batch = gcd(f, g)
    undecided = np.count_nonzero(stored["warnings"] & Warnings.UNDECIDED)
    assert undecided > 0 and all(f"in {undecided} of {len(f)} " in text for text in (log, str(caught[0].message)))
    for name in "degree", "other_degree", "warnings", "distance", "weighted_distance", "iterations":
        assert getattr(batch, name).tobytes() == stored[name].tobytes(), name
    assert batch.divisor.tobytes() == stored["H"].tobytes() and batch.cofactors[0].tobytes() == stored["U"].tobytes()
    for row, pair in enumerate(pairs):
        printed = json.loads(gpgcd("pair", "--json", *(str(list(map(float, p))) for p in pair)).stdout)
        lone = gcd(*pair)
        assert printed["warnings"] == lone.warnings == stored["warnings"][row]
        assert printed["H"] == list(lone.divisor) == list(stored["H"][row, -lone.degree - 1:])
        assert (printed["H_monic"], printed["U"]) == (list(lone.monic), list(lone.cofactors[0]))
    gpgcd("verify", "out.h5")
    with h5py.File("out.h5") as file:
        names, masks = (file["warnings"].attrs[name] for name in ("flag_meanings", "flag_masks"))
    assert dict(zip(names.decode().split(), masks)) == {flag.name.lower(): flag for flag in Warnings}


def test_a_missing_degree_names_exact(gpgcd):
    assert "--exact" in gpgcd("solve", write_pairs("in.h5", {"F": [[1, 1]], "G": [[1, 2]]}), "-o", "o.h5",
                              status=2).stderr


def test_the_advice_for_a_chebyshev_series_works():
    rng = np.random.default_rng(0)
    for _ in range(10):
        h, u, v = (Chebyshev(rng.normal(size=size)) for size in (6, 36, 36))
        with pytest.raises(TypeError) as caught:
            gcd(h * u, h * v)
        steps = re.search(r"c = (.*\.coef), give (np\.r_\[.*\]):", str(caught.value)).groups()
        given = [eval(steps[1], {"np": np, "c": eval(steps[0], {"series": series, "Chebyshev": Chebyshev})})
                 for series in (h * u, h * v)]
        z = np.roots(gcd(*given).divisor)
        assert len(z) == 10 and np.abs((z + 1 / z)[:, None] / 2 - h.roots()).min(axis=1).max() < 1e-8
