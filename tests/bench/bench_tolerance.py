"""Finding the degree from a tolerance, against being told it."""
import numpy as np
from harness.files import planted_pairs, read_results, write_pairs

SHAPES = ((2, 1, 1), (5, 4, 2), (10, 10, 5), (30, 7, 3), (50, 50, 25), (100, 100, 5), (100, 100, 50))


def noisy(rows, rng):
    error = rng.normal(size=rows.shape)
    return rows + 1e-9 * error * (np.linalg.norm(rows, axis=1) / np.linalg.norm(error, axis=1))[:, None]


def run(bench):
    rng = np.random.default_rng(0)
    pairs, results = bench.folder / "pairs.h5", bench.folder / "results.h5"
    for field in ("real", "complex"):
        for m, n, d in SHAPES:
            exact = planted_pairs(bench.size(30_000_000 // (m + 10) ** 2, 16), m, n, d, noise=0, field=field)
            write_pairs(pairs, {"F": noisy(exact["F"], rng), "G": noisy(exact["G"], rng), "d": d})
            told = bench.solver_seconds("solve", pairs, "-o", results)
            searched = bench.solver_seconds("solve", pairs, "-o", results, "--tolerance", 1e-6)
            found = read_results(results)
            assert (found["degree"] >= d).all() and (found["relative_distance"] <= 1e-6).all()
            bench.report(f"{field} ({m}, {n}, {d}): time to search over time when told", searched / told, at_most=10)
