"""Weights that dwarf the others, and numbers at the ends of the doubles."""
import numpy as np
import pytest
from harness.files import read_results, write_pairs
from harness.package import package

pytestmark = pytest.mark.filterwarnings("ignore")


def draw(rng):
    """Two polynomials near a divisor, real or complex, and its degree."""
    degrees, is_complex, noise = rng.integers(2, 10, 2), rng.random() < 0.4, 10 ** rng.uniform(-8, -1)
    d = int(rng.integers(1, degrees.min() + 1))

    def normal(degree):
        return rng.normal(size=degree + 1) + (1j * rng.normal(size=degree + 1) if is_complex else 0)

    h = normal(d)
    return [np.convolve(h, normal(m - d)) + noise * normal(m) for m in degrees], d


def test_the_root_tends_to_that_for_an_infinite_weight():
    def root(weight):
        return -package.gcd([1, -3, 2.001], [1, 2, -3], degree=1, weights=[[1, weight, 1], None]).monic[1]

    for weight in (1e3, 1e5, 1e8, 1e16, 1e40, 1e300):
        assert abs(root(weight) - root(np.inf)) < 1e-4 / weight / weight + 1e-12


@pytest.mark.parametrize("weight", [1e13, 1e17, 1e40, 1e250])
def test_one_heavy_weight_ends_as_near_as_infinity(weight):
    rng, farther = np.random.default_rng(0), 0
    for _ in range(500):
        pair, d = draw(rng)
        weights, which = [10 ** rng.uniform(-1, 1, len(p)) for p in pair], rng.integers(2)
        place, distances = rng.integers(len(pair[which])), []
        for weights[which][place] in (weight, np.inf):
            distances.append(package.gcd(*pair, degree=d, weights=weights).weighted_distance)
        farther += not distances[0] <= 1.01 * distances[1]
    assert farther == 0


def test_a_coefficient_that_has_cancelled_does_not_spoil_relative_weights():
    f, g = np.poly([0.3, -0.1, -0.2]), np.poly([0.3 + 1e-7, 2, 5])
    assert 0 < abs(f[1]) < 1e-15
    found = package.gcd(f, g, degree=1, weights=[1 / abs(f), 1 / abs(g)])
    assert abs(found.monic[1] + 0.3) < 2e-7 and 1e-8 < found.weighted_distance < 1e-6


def test_a_heavy_weight_gives_way_where_an_infinite_one_cannot():
    """x^2 + 1 has no real root, and the nearest polynomial that has one is 1 away."""
    found = package.gcd([1, 0, 1], [1, 2, -3], degree=1, weights=[[1e12] * 3, None])
    assert found.weighted_distance == pytest.approx(1e12, rel=1e-6)


def test_heavy_weights_verify(gpgcd):
    rng = np.random.default_rng(1)
    batches = {}
    for i in range(150):
        (f, g), d = draw(rng)
        weights = np.ones(len(f))
        place = rng.integers(1, len(f))
        weights[place], f[place] = 10 ** rng.uniform(5, 100), f[place] * (i % 3 > 0)
        batches[f"p{i}"] = {"F": f, "G": g, "d": d, "F_weights": weights, "G_weights": np.ones(len(g))}
    gpgcd("solve", write_pairs("in.h5", batches), "-o", "out.h5", "--weights", "--save", "bound")
    assert sum(status[0] != 0 for name, status in read_results("out.h5").items() if name.endswith("/status")) <= 3
    gpgcd("verify", "out.h5")


def huge_or_tiny(rng):
    return 10 ** (rng.choice([-1, 1]) * rng.uniform(280, 300))


def subnormal(rng):
    return 10 ** rng.uniform(-322, -303)


SIZES = [lambda rng, p: 1, lambda rng, p: subnormal(rng), lambda rng, p: huge_or_tiny(rng),
         lambda rng, p: np.where(rng.random(len(p)) < 0.3, subnormal(rng), 1)]
OPTIONS = [{}, {"componentwise": True}, {"relative": True}, {"fix": "leading"}]


def test_extreme_numbers_give_sound_results():
    rng = np.random.default_rng(2)
    for trial in range(4000):
        pair, d = draw(rng)
        pair = [p * SIZES[trial % 4](rng, p) for p in pair]
        options, scale, common = dict(OPTIONS[trial // 4 % 4]), 1, huge_or_tiny(rng)
        if trial // 16 % 2:
            options = {"weights": [common * 10 ** (rng.uniform(-1, 1, len(p)) * (trial % 3 > 0)) for p in pair]}
            scale = np.clip(common * abs(pair[0]).max(), 1e-300, 1e300)
        tolerance = scale * 10 ** rng.uniform(-9, -1) if rng.random() < 0.4 else None
        if not all(p[0] for p in pair):
            continue
        found = package.gcd(*pair, degree=None if tolerance else d, tolerance=tolerance, save="bound", **options)
        assert 0 <= found.lower_bound <= found.weighted_distance <= (tolerance or np.inf), (trial, found)
