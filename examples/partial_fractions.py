"""Partial fractions of a system with a repeated pole.

scipy.signal.residue takes poles within 1e-3 of each other for one. Rounding scatters a fifth-order pole farther than
that, so it finds five simple poles, whose residues are huge and cancel.
"""
import numpy as np
from numpy.polynomial import Polynomial
from scipy import signal

import gpgcd

numerator, denominator = [1, 3], np.poly([-1.1] * 5 + [-2.1] * 2)
poles = gpgcd.roots(denominator)

for pole, order in zip(poles.roots, poles.multiplicities):
    # In t = s - pole, the fraction is top / (t^order rest), and the series of top / rest has the residues.
    others = poles.roots != pole
    top = Polynomial(numerator[::-1])(Polynomial([pole, 1]))
    rest = np.poly(np.repeat(poles.roots[others], poles.multiplicities[others]) - pole)[::-1]
    series = signal.lfilter(top.coef, rest, signal.unit_impulse(order)).real
    print(*(f"{residue:+.6f} / (s + {-pole.real:.6f})^{order - k}" for k, residue in enumerate(series)), sep="\n")

residues = signal.residue(numerator, denominator)[0]
print("scipy.signal.residue has residues above a million:", abs(residues).max() > 1e6)
