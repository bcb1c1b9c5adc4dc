"""Polynomials with known multiple roots, and fractions with known common factors, as users' tools make them."""
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from scipy import linalg, signal
from scipy.optimize import linear_sum_assignment

from harness.applications import stable_roots


def padded(rows):
    width = max(map(len, rows))
    return np.array([np.pad(row, (width - len(row), 0)) for row in rows])


def to_digits(p, digits):
    return np.array([float(format(value, f".{digits}g")) for value in p])


def product(*roots):
    return np.atleast_1d(np.poly(np.concatenate(roots)))


def exact_product(roots):
    """Of real roots, rounded once, so that it has the same bits on every machine."""
    return reduce(np.convolve, ([1, -Fraction(root)] for root in roots), [Fraction(1)]).astype(float)


class Planted(NamedTuple):
    p: np.ndarray
    roots: np.ndarray
    multiplicities: np.ndarray
    tolerance: float | None = None

    def match(self, roots, multiplicities):
        """For each planted root the place of the found one, or None unless all the multiplicities are right."""
        if len(roots) != len(self.roots):
            return None
        places = linear_sum_assignment(abs(np.subtract.outer(self.roots, roots)))[1]
        return places if np.array_equal(multiplicities[places], self.multiplicities) else None


def planted(roots, multiplicities, digits=None):
    p = product(np.repeat(roots, multiplicities))
    return Planted(*((p, roots, multiplicities) if digits is None
                     else (to_digits(p, digits), roots, multiplicities, 20 / 10 ** digits)))


def scattered(rng, distinct=5, most=4, is_real=True, decades=0, digits=None):
    """Roots in a square, of any size within so many decades of 1."""
    count = rng.integers(1, distinct + 1)
    pairs = rng.integers(count // 2 + 1) if is_real else 0
    roots = rng.uniform(-1, 1, (count - pairs, 2)) @ [1, 1j] * 10 ** rng.uniform(-decades, decades)
    multiplicities = rng.integers(1, most + 1, len(roots))
    if is_real:
        roots = np.r_[roots[:pairs].conj(), roots[:pairs], roots[pairs:].real]
        multiplicities = np.r_[multiplicities[:pairs], multiplicities]
    return planted(roots, multiplicities, digits)


def graded(rng):
    return planted(-10 ** rng.uniform(-4, 4, 5), rng.integers(1, 4, 5))


def jordan_blocks(rng, at_zero=False):
    """The characteristic polynomial of a defective matrix, through its computed eigenvalues."""
    roots = -rng.permutation(np.arange(1, 21))[:rng.integers(2, 5)] / 4
    roots[0] *= not at_zero
    sizes = rng.integers(1, 5, len(roots))
    blocks = np.diag(np.repeat(roots, sizes)) + linalg.block_diag(*(np.eye(size, k=1) for size in sizes))
    basis = linalg.qr(rng.normal(size=blocks.shape))[0]
    return Planted(np.poly(basis.T @ blocks @ basis).real, roots, sizes)


def filter_sections(rng, digits=None):
    """One or two digital sections, each used several times."""
    edges = rng.permutation([0.05, 0.1, 0.2, 0.4, 0.6])[:rng.integers(1, 3)]
    poles = [signal.butter(2, edge, output="zpk")[1] for edge in edges]
    return planted(np.concatenate(poles), rng.integers(2, 5, len(edges)).repeat(2), digits)


def high_multiplicities(rng):
    return planted(rng.uniform(0.8, 1.2, 4) + np.arange(4), rng.integers(2, 13, 4))


def filter_poles(rng):
    """Simple, but crowded."""
    poles = signal.butter(rng.integers(4, 9), rng.uniform(0.05, 0.3), output="zpk")[1]
    return planted(poles, np.ones(len(poles), int))


def time_constants(rng):
    seconds = rng.permutation([0.5, 1, 2, 3, 5, 7, 10, 30])[:rng.integers(2, 4)]
    return planted(-1 / seconds, rng.integers(1, 5, len(seconds)), digits=6)


ROOT_KINDS = {"Jordan blocks": jordan_blocks, "Jordan blocks, one at 0": partial(jordan_blocks, at_zero=True),
              "filter sections": filter_sections, "filter sections to 8 digits": partial(filter_sections, digits=8),
              "multiplicities to 12": high_multiplicities, "a filter's simple poles": filter_poles,
              "time constants to 6 digits": time_constants, "real": partial(scattered, decades=6),
              "complex": partial(scattered, is_real=False), "graded": graded}


class System(NamedTuple):
    numerator: np.ndarray
    denominator: np.ndarray
    common: int
    sampled: bool = False


def modes(rng, count, decades=1):
    return stable_roots(rng, count, (-decades, decades))


def undamped(rng, damping=0):
    pole = 10 ** rng.uniform(-1, 1) * (1j - damping)
    return np.array([pole, pole.conjugate()])


def factored(zeros, poles, common, sampled=False):
    return System(product(zeros, common), product(poles, common), len(common), sampled)


def plant(rng, orders=(2, 7)):
    order = rng.integers(*orders)
    return product(modes(rng, max(order - rng.integers(1, 4), 0))), product(modes(rng, order))


def state_space(rng, hidden_integrator=False):
    """ss2tf of a plant whose input also drives modes that the output does not see, in mixed coordinates."""
    a, b, c, _ = signal.tf2ss(*plant(rng))
    a, scaling = linalg.matrix_balance(a, permute=False)
    b, c = linalg.solve(scaling, b), c @ scaling
    gain = np.sqrt(linalg.norm(c) / linalg.norm(b))
    unseen = np.zeros(1) if hidden_integrator else -10 ** rng.uniform(-1, 1, rng.integers(1, 4))
    a = linalg.block_diag(a, np.diag(unseen))
    b, c = np.r_[gain * b, rng.normal(size=(len(unseen), 1))], np.c_[c / gain, np.zeros((1, len(unseen)))]
    basis = linalg.qr(rng.normal(size=a.shape))[0]
    [numerator], denominator = signal.ss2tf(basis.T @ a @ basis, basis.T @ b, c @ basis, 0)
    return System(numerator, denominator, len(unseen))


def feedback(rng):
    """G / (1 + G), worked out as fractions."""
    top, bottom = plant(rng)
    return System(np.convolve(top, bottom), np.convolve(bottom, np.polyadd(bottom, top)), len(bottom) - 1)


def parallel(rng):
    """A G + A H, likewise."""
    (a, b), (c, d), (e, f) = plant(rng, (1, 4)), plant(rng, (1, 3)), plant(rng, (1, 3))
    top = np.convolve(np.convolve(a, b), np.polyadd(np.convolve(c, f), np.convolve(e, d)))
    return System(top, np.convolve(np.convolve(b, b), np.convolve(d, f)), len(b) - 1)


def held(rng, step, spare):
    """With a zero-order hold. The order is low enough that the coefficients still give the response."""
    common = product(modes(rng, spare, 0.5))
    sides = product(modes(rng, 1, 0.5)), product(modes(rng, 4 - spare, 0.5))
    [numerator], denominator, _ = signal.cont2discrete([np.convolve(side, common) for side in sides], step)
    return System(numerator, denominator, spare, True)


def bilinear(rng):
    """Its zeros at z = -1 are scattered by the errors of a small numerator."""
    common = product(modes(rng, 1, 0.5))
    sides = product(modes(rng, 1, 0.5)), product(modes(rng, rng.integers(2, 5), 0.5))
    [numerator], denominator, _ = signal.cont2discrete([np.convolve(side, common) for side in sides], 0.1, "bilinear")
    return System(numerator, denominator, 1, True)


def digital_filter(rng, spare=0):
    order, edge, band = rng.integers(3, 9), 10 ** rng.uniform(-1.5, -0.4), rng.choice(["low", "high"])
    design = partial(signal.ellip, order, 0.5, 60) if rng.integers(2) else partial(signal.cheby2, order, 60)
    return factored(*design(edge, band, output="zpk")[:2], rng.uniform(-0.8, 0.5, spare), True)


def sampled_integrators(rng):
    zeros, poles, common = (np.exp(0.1 * modes(rng, count, 0.5)) for count in (1, 2, 1))
    return factored(zeros, np.r_[poles, [1], [0] * rng.integers(3)], np.r_[common, [1] * rng.integers(2)], True)


EVERYDAY_SYSTEMS = {"state space": state_space, "hidden integrator": partial(state_space, hidden_integrator=True),
                    "feedback": feedback, "parallel": parallel, "digital filters": digital_filter,
                    **{f"held for {step} s, {spare} spare": partial(held, step=step, spare=spare)
                       for step in (0.03, 0.003) for spare in (0, 2)}}
SYSTEMS = {
    **EVERYDAY_SYSTEMS, "filters with spare poles": partial(digital_filter, spare=2),
    "sampled integrators": sampled_integrators, "bilinear": bilinear,
    "integrators": lambda rng: factored(modes(rng, 1), np.r_[modes(rng, 2), [0] * rng.integers(1, 4)],
                                        np.r_[modes(rng, 2), [0] * rng.integers(3)]),
    "undamped": lambda rng: factored(undamped(rng), np.r_[undamped(rng), modes(rng, 2)], undamped(rng)),
    "lightly damped": lambda rng: factored(*(undamped(rng, 10 ** rng.uniform(-5, -2)) for _ in range(3))),
    "improper": lambda rng: factored(modes(rng, 6), modes(rng, 1), modes(rng, 3)),
    "eight decades": lambda rng: factored(modes(rng, 3, 4), modes(rng, 5, 4), modes(rng, 3, 4)),
    "order 20": lambda rng: factored(modes(rng, 10), modes(rng, 14), modes(rng, 6)),
    "complex": lambda rng: factored(*(modes(rng, count) + 1j * rng.normal(size=count) for count in (2, 4, 2)))}


def is_stable(denominator, sampled):
    """Whether all the roots of a real polynomial, as it is stored, are strictly stable. The arithmetic is exact."""
    p = [Fraction(value) / Fraction(denominator[0]) for value in denominator]
    while len(p) > 1:
        if sampled:  # Schur and Cohn
            if abs(p[-1]) >= abs(p[0]):
                return False
            p = [own - p[-1] / p[0] * mirrored for own, mirrored in zip(p[:-1], p[::-1])]
        else:  # Routh
            if p[1] <= 0:
                return False
            p = [own - p[0] / p[1] * after * (place % 2) for place, (own, after) in enumerate(zip(p[1:], [*p[2:], 0]))]
    return True
