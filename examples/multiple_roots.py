"""Finds the roots of a polynomial and their multiplicities.

Rounding scatters a root of multiplicity m over a circle of radius about 1e-16 ** (1 / m). But among the polynomials
with those multiplicities, the nearest has roots that rounding hardly moves.
"""
import matplotlib.pyplot as plt
import numpy as np

import gpgcd

p = np.poly([0.7] * 9 + [1.3] * 6 + [2.1] * 4 + [3.4] * 2 + [-0.5])
found = gpgcd.roots(p)
for root, multiplicity, error in zip(found.roots.real, found.multiplicities, found.errors):
    print(f"root {root:15.12f} of multiplicity {multiplicity}, to within {error:.0e}")

scattered = np.roots(p)
plt.figure(figsize=(6.4, 2.4), layout="constrained")
plt.plot(scattered.real, scattered.imag, ".", label="numpy.roots")
plt.plot(found.roots.real, found.roots.imag, "+", markersize=10, label="gpgcd")
plt.xlabel("real part")
plt.ylabel("imaginary part")
plt.legend()
plt.savefig("multiple_roots.png")
