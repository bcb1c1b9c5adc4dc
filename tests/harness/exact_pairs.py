"""Polynomials as users' own tools make them, with the degree of their true divisor; and noisy channels."""
import warnings
from functools import partial

import numpy as np
from scipy import linalg, signal

from harness.applications import stable_roots


def from_roots(*roots):
    return np.atleast_1d(np.poly(np.concatenate(roots)).real)


def plant(rng, order, decades=(-1, 1)):
    return from_roots(stable_roots(rng, order - rng.integers(1, 3), decades)), from_roots(
        stable_roots(rng, order, decades))


def hidden_states(rng, hidden, outputs=1):
    """The transfer functions of a model in mixed coordinates, with states that no output sees."""
    unit, seen, unseen = 10 ** rng.uniform(-2, 3), rng.integers(2, 6), len(hidden)
    a = np.block([[np.diag(-10 ** rng.uniform(-1, 1, seen)), np.zeros((seen, unseen))],
                  [rng.normal(size=(unseen, seen)), np.array(hidden, float)]]) * unit
    b, c = rng.normal(size=(len(a), 1)) * unit, np.pad(rng.normal(size=(outputs, seen)), ((0, 0), (0, unseen)))
    c[:, :seen] -= np.outer(c @ b, b[:seen]) / np.sum(b[:seen] ** 2)  # so each numerator's first term cancels
    mixing = linalg.qr(rng.normal(size=a.shape))[0]
    numerators, denominator = signal.ss2tf(mixing.T @ a @ mixing, mixing.T @ b, c @ mixing, np.zeros((outputs, 1)))
    return [*numerators, denominator], unseen


def closed_loop(rng):
    numerator, denominator = plant(rng, rng.integers(2, 7))
    loop = np.polyadd(denominator, numerator)
    return [np.polymul(numerator, denominator), np.polymul(denominator, loop)], len(denominator) - 1


def sampled(rng, step, spare):
    common = from_roots(stable_roots(rng, spare, (-1, 1)))
    numerators, denominator, _ = signal.cont2discrete([np.polymul(p, common) for p in plant(rng, 3)], step)
    return [numerators[0], denominator], spare


def low_pass(rng):
    design = signal.cheby2 if rng.integers(2) else partial(signal.ellip, rp=0.5)
    return list(design(rng.integers(3, 9), rs=60, Wn=10 ** rng.uniform(-1.7, -0.5))), 0


def crowded(rng, count):
    common, first, second = rng.uniform(0, 1, (3, count))
    return [from_roots(common, first), from_roots(common, second)], count


def rounded(rng, store, repeats=1):
    common = np.repeat(stable_roots(rng, rng.integers(1, 3), (-1, 1)), repeats)
    return [store(from_roots(common, stable_roots(rng, own, (-1, 1)))) for own in (2, 3)], len(common)


def twelve_digits(p):
    return np.array([float(f"{c:.11e}") for c in p])


def random_coefficients(rng, degrees, field=float):
    def draw(degree):
        return rng.normal(size=(degree + 1) * np.dtype(field).itemsize // 8).view(field)
    d = rng.integers(degrees[0])
    common = draw(d)
    return [np.convolve(common, draw(degree - d)) for degree in degrees], d


TRANSFER_FUNCTIONS = {
    "hidden modes": partial(hidden_states, hidden=[[-0.4, 2], [-2, -0.4]]),
    "hidden integrator": partial(hidden_states, hidden=[[0]]),
    "hidden double integrator": partial(hidden_states, hidden=[[0, 1], [0, 0]]),
    "closed loop": closed_loop,
    "sampled": partial(sampled, step=0.003, spare=0),
    "sampled, with spare modes": partial(sampled, step=0.03, spare=2),
    "low pass": low_pass,
}
KINDS = {
    **TRANSFER_FUNCTIONS,
    "three outputs": partial(hidden_states, hidden=[[0, 0], [1, -3]], outputs=3),
    "crowded roots": partial(crowded, count=6),
    "twelve digits": partial(rounded, store=twelve_digits),
    "double roots, twelve digits": partial(rounded, store=twelve_digits, repeats=2),
    "single precision": partial(rounded, store=np.float32),
    "complex": partial(random_coefficients, degrees=(8, 11), field=complex),
    "degree 60": partial(random_coefficients, degrees=(55, 60)),
}


def draw_batch(make, seed, count):
    """An array for each polynomial, padded in front, and the true degrees."""
    rng = np.random.default_rng(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", signal.BadCoefficients)
        problems, degrees = zip(*(make(rng) for _ in range(count)))
    width = max(len(p) for problem in problems for p in problem)
    return [np.array([np.pad(p, (width - len(p), 0)) for p in rows]) for rows in zip(*problems)], np.array(degrees)


def received(rng, length, channels, decibels):
    """One burst of `length` symbols through channels of an unknown order, and the deviation of the noise."""
    def gaussian(*shape):
        return rng.normal(scale=0.5 ** 0.5, size=(*shape, 2)).view(complex)[..., 0]
    taps, burst = rng.integers(4, 14), rng.choice([1, 1j, -1, -1j], length)
    responses = gaussian(channels, taps) * np.exp(-np.linspace(0, 1, taps))
    clean = np.array([np.convolve(burst, response) for response in responses])
    sigma = linalg.norm(clean) / clean.size ** 0.5 / 10 ** (decibels / 20)
    return clean + sigma * gaussian(*clean.shape), sigma
