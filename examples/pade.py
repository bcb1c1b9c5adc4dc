"""Removes the spurious poles of a Padé approximant.

An approximant of too high a degree fits the noise in a series with poles that a zero all but cancels, Froissart's
doublets. They are a common divisor, to within that noise.
"""
import warnings

import numpy as np
from scipy import interpolate, signal

import gpgcd

# The series of (1 + x / 4) / ((1 - x / 2)(1 + x / 3)), each term with an error of 1e-10.
series = signal.lfilter([1, 1 / 4], np.convolve([1, -1 / 2], [1, 1 / 3]), signal.unit_impulse(12))
series += np.random.default_rng(1).normal(0, 1e-10, len(series))
top, bottom = interpolate.pade(series, 6)
print("the [5/6] approximant has", gpgcd.roots(bottom).degree, "poles")

# The series matters in the unit disc, so the response to keep is that on its edge. A doublet outside the circle counts
# as an unstable pole, which is no concern here.
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "an unstable pole", gpgcd.AccuracyWarning)
    short = gpgcd.lowest_terms(top, bottom, sampled=True, tolerance=1e-6)
print(len(short.cancelled), "are spurious, and the rest are",
      *(f"{x:.4f}" for x in gpgcd.roots(short.denominator).roots.real))
print("on the unit circle the approximant changes by less than 1e-6:", short.response_error < 1e-6)
