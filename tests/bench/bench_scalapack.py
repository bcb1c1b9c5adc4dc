"""One pair across ranks: the gain in time and memory, and whether --backend auto chooses well."""
import itertools
import time

import h5py

PAPER = ("--method", "paper")
DENSE = ("--path", "dense")
WEIGHTED = ("--componentwise", "--noise", 1e-6)  # with more noise than its small coefficients bear, it takes a minute
CROWDED = {"OMPI_MCA_mpi_yield_when_idle": 1}  # for more ranks than cores


def sweep(bench, degree, method, backend, count=1, field="real"):
    return ("sweep", "-o", bench.folder / "results.h5", "--overwrite", "--quiet", "--m", degree, "--field", field,
            "--count", count, *method, "--backend", backend)


def seconds_and_peak(bench, command, ranks):
    """The wall time, and the most memory that a rank held."""
    start = time.perf_counter()
    peak = bench.peak_megabytes(*command, ranks=ranks, env=CROWDED if ranks > 2 else None)[0]
    return time.perf_counter() - start, peak


def one_large_pair(bench, name, degree, method, least_gain):
    local, shared = (sweep(bench, degree, method, backend) for backend in ("local", "scalapack"))
    alone, whole = seconds_and_peak(bench, local, 1)
    bench.report(f"{name}, real, degree {degree}: on one rank", alone, "s")
    bench.report("  speed through ScaLAPACK on two ranks", alone / seconds_and_peak(bench, shared, 2)[0], "times",
                 at_least=least_gain)
    part = seconds_and_peak(bench, shared, 4)[1]
    bench.report("  peak memory of one rank", whole, "MiB")
    bench.report("  largest peak of four ranks, as a share of that", 100 * part / whole, "%",
                 at_most=40 if method == PAPER else None)
    # The program, MPI and the libraries take the same on every rank, whatever the pair.
    least_whole, least_part = (seconds_and_peak(bench, sweep(bench, 4, method, backend), ranks)[1]
                               for backend, ranks in (("local", 1), ("scalapack", 4)))
    bench.report("  the same, both less their peak for a pair of degree 4",
                 100 * (part - least_part) / (whole - least_whole), "%", at_most=40)


def choice_of_auto(bench, degree, count):
    seconds = {backend: [] for backend in ("local", "scalapack", "auto")}
    for _ in range(1 if count * degree > 10000 else bench.size(2, 1)):
        for backend, times in seconds.items():
            times.append(bench.seconds(*sweep(bench, degree, DENSE, backend, count), ranks=2, rounds=1))
    local, shared, auto = (min(times) for times in seconds.values())
    bench.report(f"auto, {count} of degree {degree}: local {local:.2f} s, scalapack {shared:.2f} s",
                 auto / min(local, shared), "times", at_most=1.15)


def solving_seconds(bench, command, ranks):
    """What the ranks report, without the start of MPI, which would drown a small pair."""
    bench.run(*command, ranks=ranks)
    with h5py.File(bench.folder / "results.h5") as results:
        return sum(results["provenance/seconds"]) / ranks


def gain_by_degree(bench, name, method, degrees):
    """jobs/scalapack/cost.c is fitted to these."""
    for field, degree in itertools.product(("real", "complex"), degrees):
        alone, on_two = (solving_seconds(bench, sweep(bench, degree, method, backend, field=field), ranks)
                         for backend, ranks in (("local", 1), ("scalapack", 2)))
        bench.report(f"{name}, {field}, degree {degree}: speed on two ranks", alone / on_two, "times")


def run(bench):
    one_large_pair(bench, "dense path", bench.size(3000, 400), DENSE, 1.3)
    one_large_pair(bench, "with weights", bench.size(3000, 400), WEIGHTED, 1.3)
    one_large_pair(bench, "paper", bench.size(1500, 300), PAPER, 1.4)
    for degree in bench.size((600, 1500), (100,)):
        for count in bench.size((1, 3, 20), (3,)):
            choice_of_auto(bench, degree, count)
    gain_by_degree(bench, "dense path", DENSE, bench.size((600, 1000, 1500), (100,)))
    gain_by_degree(bench, "paper", PAPER, bench.size((200, 400), (50,)))
