"""Cancels the poles and zeros that a transfer function has in common.

A record player's preamplifier undoes the equalisation with which the record was cut. Multiplied out, the two hide
that cancellation in coefficients that span over twenty powers of ten, and that a report rounds to six digits.
"""
import numpy as np
from numpy.typing import NDArray

import gpgcd

Array = NDArray[np.float64]


def lags(*seconds: float) -> Array:
    """The product of (1 + Ts) over these time constants T."""
    roots = -1 / np.array(seconds)
    return np.poly(roots) * np.prod(seconds)


def to_six_digits(polynomial: Array) -> Array:
    return np.array([float(f"{coefficient:.5e}") for coefficient in polynomial])


def corners(roots: NDArray[np.complex128]) -> str:
    return ", ".join(f"{hertz:.4g}" for hertz in np.sort(abs(roots)) / (2 * np.pi)) + " Hz"


cutter = lags(3180e-6, 75e-6), lags(318e-6, 3.18e-6)
preamplifier = 100 * np.polymul(lags(318e-6), [7950e-6, 0]), lags(3180e-6, 75e-6, 7950e-6, 1e-6)
numerator, denominator = (to_six_digits(np.polymul(*pair)) for pair in zip(cutter, preamplifier))
print("zeros:", corners(gpgcd.roots(numerator).roots))
print("poles:", corners(gpgcd.roots(denominator).roots))

# Six digits leave each coefficient wrong by up to 5e-6 of itself.
short = gpgcd.lowest_terms(numerator, denominator, tolerance=1e-5)
print("cancelled:", corners(short.cancelled))
print("zeros left:", corners(gpgcd.roots(short.numerator).roots))
print("poles left:", corners(gpgcd.roots(short.denominator).roots))
print(f"the frequency response changes by at most {short.response_error:.0e} of itself")
