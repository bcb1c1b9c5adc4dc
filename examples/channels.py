"""Identifies channels from their outputs alone, in records that are cut from a running signal.

Each antenna receives the same unknown symbols through its own channel. Read as polynomials, the records have the
symbols as a common divisor, and the channels are the cofactors. A record that is cut out lacks both ends of that
product, so they are given as unknown: NaN, with the weight 0.
"""
import numpy as np

import gpgcd

rng = np.random.default_rng(1)
order, samples, noise = 3, 60, 0.01
channels = rng.normal(size=(3, order + 1))
symbols = rng.choice([-1, 1], 1000)
records = [np.convolve(symbols, channel)[500:500 + samples] + rng.normal(0, noise, samples) for channel in channels]

# From here on, only the records and the channels' order are known. Each record depends on samples + order symbols.
padded = [np.pad(record, order, constant_values=np.nan) for record in records]
result = gpgcd.gcd(*padded, degree=samples + order - 1, weights=[np.isfinite(record) for record in padded])

# A gain may stand in the symbols or in the channels, so the first tap is made right for the comparison.
gain = channels[0, 0] / result.cofactors[0][0]
for found, true in zip(result.cofactors, channels):
    print("found", *(f"{tap:5.2f}" for tap in gain * found), "  true", *(f"{tap:5.2f}" for tap in true))
wrong = np.count_nonzero(np.sign(result.divisor / gain) != symbols[500 - order:500 + samples])
print(f"{wrong} of {samples + order} symbols are wrong")
