"""The degree of exact coefficients, and a channel's order from its noise, beside being told the degree."""
import time
import warnings

import numpy as np

from harness.exact_pairs import KINDS, TRANSFER_FUNCTIONS, draw_batch, received
from harness.package import package

CHANNELS = (200, 2, 40), (2000, 2, 40), (500, 4, 30)  # symbols, channels, decibels
LARGEST_ORDER = 20


def timed(*polynomials, **options):
    start = time.process_time()
    result = package.gcd(*polynomials, **options)
    return time.process_time() - start, result


def exact(bench):
    right = silent = 0
    for name, make in KINDS.items():
        rows, degrees = draw_batch(make, seed=1, count=bench.size(1000, 8))
        seconds, result = timed(*rows)
        right += np.mean(result.degree == degrees)
        silent += np.mean((result.degree != degrees) & (result.warnings & package.Warnings.UNDECIDED == 0))
        bench.report(f"{name}: right", 100 * np.mean(result.degree == degrees), "%")
        bench.report("  time", 1e6 * seconds / len(degrees), "us/pair")
        if name in TRANSFER_FUNCTIONS:
            told = {"degree": np.maximum(degrees, 1), "componentwise": True}
            bench.report("  over the time when told the degree (1 for none), componentwise",
                         bench.ratio(lambda: timed(*rows)[0], lambda: timed(*rows, **told)[0]), at_most=3)
    bench.report("all kinds: right", 100 * right / len(KINDS), "%", at_least=98)
    bench.report("  wrong without a warning", 100 * silent / len(KINDS), "%", at_most=1)


def noisy(bench, length, channels, decibels):
    rng, count = np.random.default_rng(1), bench.size(20 if channels == 2 else 8, 1)
    searched = told = right = 0
    for _ in range(count):
        rows, sigma = received(rng, length, channels, decibels)
        seconds, result = timed(*rows, sigma=sigma, min_degree=rows.shape[1] - 1 - LARGEST_ORDER)
        searched, right = searched + seconds, right + (result.degree == length - 1)
        told += timed(*rows, degree=length - 1)[0]
    bench.report(f"{length} symbols, {channels} channels, {decibels} dB: right", 100 * right / count, "%")
    bench.report("  time", 1e3 * searched / count, "ms")
    bench.report("  over the time when told the degree", searched / told, at_most=10)


def run(bench):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", package.AccuracyWarning)
        exact(bench)
        for kind in CHANNELS:
            noisy(bench, *kind)
