"""The degree from the noise level, a range of degrees, the profile's options, and free leading coefficients."""
import json
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from harness.exact_pairs import received
from harness.files import planted_pairs, read_results, write_pairs
from harness.package import ENVIRONMENT, package
from harness.program import run

gcd, Warnings = package.gcd, package.Warnings
F, G = np.poly([1, 2, 3, -4]), np.poly([1, 2, 3, 7, 9])


def noisy_sets(count, polynomials, deviations, field=float):
    """Their divisor has degree 5."""
    rng = np.random.default_rng(0)

    def draw(size):
        parts = np.dtype(field).itemsize // 8
        return rng.normal(scale=parts ** -0.5, size=size * parts).view(field)
    divisors = [draw(6) for _ in range(count)]
    return [np.array([np.convolve(h, draw(7)) + deviations * draw(12) for h in divisors]) for _ in range(polynomials)]


@pytest.mark.parametrize("field", [float, complex])
@pytest.mark.parametrize("polynomials", [2, 4])
def test_sigma_finds_the_degree_that_the_noise_explains(polynomials, field):
    rows = noisy_sets(200, polynomials, 1e-5, field)
    result, freedom = gcd(*rows, sigma=1e-5), 5 * (polynomials - 1)
    assert np.mean(result.degree == 5) >= 0.98
    assert np.mean((result.distance[result.degree == 5] / 1e-5) ** 2) == pytest.approx(freedom, rel=0.15)
    needed = gcd(*rows, degree=5).distance / np.sqrt(freedom + 4 * np.sqrt(freedom * (2 if field is float else 1)))
    for share, is_found in (1.01, True), (0.99, False):
        assert (gcd(*(p[0] for p in rows), sigma=share * needed[0]).degree == 5) == is_found


def test_sigma_counts_after_the_weights():
    deviations = np.geomspace(1e-8, 1e-4, 12)
    result = gcd(*noisy_sets(100, 2, deviations), sigma=1, weights=[1 / deviations] * 2)
    assert np.mean(result.degree == 5) >= 0.97


def test_the_order_of_a_channel():
    rng = np.random.default_rng(0)
    for channels in 2, 2, 2, 3:
        rows, sigma = received(rng, 100, channels, 45)
        assert gcd(*rows, sigma=sigma, min_degree=rows.shape[1] - 21).degree == 99


@pytest.mark.parametrize("search", [{}, {"tolerance": 1e-9}, {"sigma": 1e-9}, {"componentwise": True}], ids=str)
def test_a_range_bounds_every_search(search):
    for zeros in 0, 2:
        f, g = (np.pad(p, (0, zeros)) for p in (F, G))
        assert [gcd(f, g, max_degree=most, **search).degree for most in range(4 + zeros)] == list(range(4 + zeros))
        within = gcd(f, g, min_degree=2, **search)
        assert within.degree == 3 + zeros and not within.warnings & Warnings.INEXACT
    with pytest.warns(package.AccuracyWarning, match="no divisor of min_degree=4 or above"):
        forced = gcd(F, G, min_degree=4, **search)
    told = gcd(F, G, degree=4, relative="sigma" not in search, componentwise="componentwise" in search)
    assert forced.warnings == Warnings.INEXACT and forced.weighted_distance == told.weighted_distance
    with pytest.raises(package.NoAnswerError, match="bad_degree"):
        gcd(F, G, min_degree=5, **search)


def test_a_range_bounds_the_profile(gpgcd):
    whole, part = package.profile(F, G + 1e-3), package.profile(F, G + 1e-3, min_degree=2, max_degree=3)
    assert_array_equal(part, [np.nan, np.nan, *whole[2:4]])
    printed = gpgcd("pair", "x^600 - 1", "x^900 - 1", "--profile", "--min-degree", 599, "--json").stdout
    assert np.count_nonzero(json.loads(printed)["profile"]) == 2


def test_the_profile_takes_all_its_iterations():
    pairs = planted_pairs(1, 12, 12, 6, noise=3, field="real", seed=2)
    given, options = (pairs["F"][0], pairs["G"][0]), {"method": "projection", "max_iterations": 500}
    solved = gcd(*given, degree=np.arange(13), relative=True, **options)
    assert solved.iterations[-2:].max() > 32
    assert_array_equal(package.profile(*given, **options)[-2:], solved.weighted_distance[-2:])


@pytest.mark.parametrize("words, cause", [
    ("--sigma 1 --degree 1", "exclude each other"), ("--sigma 1 --tolerance 1", "exclude each other"),
    ("--exact --tolerance 1", "exclude each other"), ("--degree 1 --max-degree 2", "only bounds a search"),
    ("--min-degree 1", "only bounds a search"), ("--exact --min-degree 3 --max-degree 2", "is above")])
def test_options_that_do_not_go_together(gpgcd, words, cause):
    assert cause in gpgcd("sweep", "-o", "out.h5", "--m", 4, *words.split(), status=2).stderr


def test_files_are_solved_by_sigma_and_remember_it(gpgcd):
    f, g = noisy_sets(30, 2, 1e-5)
    command = "solve", write_pairs("in.h5", {"F": f, "G": g}), "-o", "out.h5", "--min-degree", 2, "--resume"
    gpgcd(*command, "--sigma", 1e-5)
    assert_array_equal(read_results("out.h5")["H"], gcd(f, g, sigma=1e-5, min_degree=2).divisor)
    gpgcd("verify", "out.h5")
    assert "sigma" in gpgcd(*command, "--sigma", 2e-5, status=2).stderr


def test_a_lone_free_leading_coefficient_is_not_padding():
    options = {"degree": 1, "weights": ([0, 1, 1], None), "save": "perturbed"}
    for filler in 0, np.nan:
        assert_allclose(gcd([filler, -5, 6], [1, -2], **options).perturbed[0], [1, -5, 6])


def test_a_batch_is_told_to_fill_with_nan():
    with pytest.raises(ValueError, match="NaN with the weight 0"):
        gcd(np.ma.array(F, mask=[1, 0, 0, 0, 0]), G)
    weights = np.array([[0, 1, 1, 1, 1], [1, 1, 0, 1, 1]])
    with pytest.warns(package.AccuracyWarning, match="fill unknown coefficients with NaN"):
        gcd(F * weights, G, degree=3, weights=(weights, None))
    assert_allclose(gcd(np.where(weights, F, np.nan), G, degree=3, weights=(weights, None)).monic,
                    [np.poly([1, 2, 3])] * 2)


@pytest.mark.parametrize("limit, status", [({"SLURM_MEM_PER_NODE": "1"}, 5), ({"SLURM_MEM_PER_CPU": "1"}, 5),
                                           ({"SLURM_MEM_PER_NODE": "1000"}, 0)])
def test_python_keeps_to_the_memory_that_slurm_gives(limit, status):
    script = ("import gpgcd, numpy as np; h, u, v = np.random.default_rng(0).normal(size=(3, 201)); "
              "print(*gpgcd.gcd([np.convolve(h, u)], np.convolve(h, v), degree=200, path='dense').status)")
    environment = {**ENVIRONMENT, "SLURM_MEM_PER_NODE": None, "SLURM_CPUS_ON_NODE": "1", **limit}
    assert run([sys.executable, "-c", script], env=environment).stdout.split() == [str(status)]


def test_a_result_that_python_does_not_describe_still_arrives():
    result = package._result.filled(package.Result, {**vars(gcd(F, G)), "novel": 7})
    assert (result.novel, result.degree) == (7, 3)
