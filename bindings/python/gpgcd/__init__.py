"""The approximate greatest common divisor of polynomials whose coefficients are noisy.

>>> import gpgcd
>>> gpgcd.gcd([1, -3, 2.001], [1, 2, -3], degree=1).monic.round(3)
array([ 1., -1.])
"""
from ._factors import LowestTerms, Roots, lowest_terms, roots
from ._functions import gcd, profile
from ._library import VERSION
from ._result import AccuracyWarning, NoAnswerError, Result, Status, Warnings

__all__ = ["AccuracyWarning", "LowestTerms", "NoAnswerError", "Result", "Roots", "Status", "Warnings", "gcd",
           "lowest_terms", "profile", "roots"]
__version__ = VERSION
