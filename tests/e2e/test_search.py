"""Pairs with many minima: the search finds one as near as the planted pair's, or says that it was cut short."""
import numpy as np
import pytest

from harness.files import read_results, write_pairs
from harness.hard_pairs import with_roots

CUT_SHORT = 64

# Each is tiny on part of the unit circle, where the roots of any other factor are then nearly common.
CROWDS = (lambda rng: [-0.9] * 8, lambda rng: [0.5] * 10, lambda rng: [2.0] * 6, lambda rng: rng.uniform(0.6, 1, 8),
          lambda rng: rng.uniform(-1, 1, 10))


def solve(gpgcd, pairs, d, *options):
    f, g = np.array(pairs).transpose(1, 0, 2)
    gpgcd("solve", write_pairs("in.h5", {"F": f, "G": g, "d": d}), "-o", "out.h5", "--overwrite", *options)
    return read_results("out.h5")


def crowded_pair(rng, degree, d, crowd, crowded, noise):
    """The crowd is in the factors that `crowded` names, of H, U and V. Each polynomial is moved by `noise`."""
    def arbitrary(count):
        return rng.uniform(-1, 1, count) + 1j * rng.uniform(-1, 1, count)

    def unit(p):
        return p / np.linalg.norm(p)

    def factor(name, own_degree):
        known = with_roots(crowd if name in crowded else []).astype(complex)
        return np.convolve(known, arbitrary(own_degree + 2 - len(known)))

    divisor = factor("H", d)
    return [unit(np.convolve(divisor, factor(name, degree - d))) + noise * unit(arbitrary(degree + 1)) for name in "UV"]


@pytest.mark.parametrize("degree, d, crowded, noise", [
    (48, 24, "UV", 1e-12),  # the first descent crawls, and must leave work for the search
    (48, 24, "HUV", 1e-8),
    (70, 23, "U", 1e-3),  # beyond the degrees of a long search
])
def test_crowded_factors_end_as_near_as_the_planted_pair(gpgcd, degree, d, crowded, noise):
    rng = np.random.default_rng(0)
    pairs = [crowded_pair(rng, degree, d, CROWDS[k % len(CROWDS)](rng), crowded, noise) for k in range(60)]
    results = solve(gpgcd, pairs, d)
    is_farther = results["distance"] > 1.01 * np.sqrt(2) * noise
    assert is_farther.sum() <= 3
    assert (is_farther & (results["warnings"] & CUT_SHORT == 0)).sum() <= 1
    assert (results["status"] != 0).mean() <= 0.4


def test_clustered_real_roots_nearly_always_end_at_the_best_of_many_starts(gpgcd):
    rng, pairs = np.random.default_rng(0), []
    for _ in range(600):
        common = rng.uniform(-1, 1, 5)
        pairs.append([with_roots([*common, *rng.uniform(-1, 1, 5)]).real.astype(float) + 1e-5 * rng.normal(size=11)
                      for _ in "FG"])
    best = solve(gpgcd, pairs, 5, "--starts", 300)["distance"]
    assert (solve(gpgcd, pairs, 5)["distance"] > 1.01 * best).mean() <= 0.025
