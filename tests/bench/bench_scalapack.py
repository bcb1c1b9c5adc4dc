"""One pair across ranks: the gain in time and memory, and the degree from which sharing pays."""
import h5py

PAPER = ("--method", "paper")
DEFAULT = ("--path", "dense")


def sweep(bench, degree, field, method, backend):
    return ("sweep", "-o", bench.folder / "results.h5", "--overwrite", "--quiet", "--m", degree, "--field", field,
            "--count", 1, *method, "--backend", backend)


def solving_seconds(bench, *arguments, ranks):
    """What the ranks report, without the start of MPI, which would drown a small pair."""
    def once():
        bench.run(*sweep(bench, *arguments), ranks=ranks)
        with h5py.File(bench.folder / "results.h5") as results:
            return sum(results["provenance/seconds"]) / ranks
    return min(once() for _ in range(bench.size(3, 1)))


def run(bench):
    degree = bench.size(1500, 300)
    local, shared = (sweep(bench, degree, "real", PAPER, backend) for backend in ("local", "scalapack"))
    alone, on_two = bench.seconds(*local, ranks=1, rounds=2), bench.seconds(*shared, ranks=2, rounds=2)
    bench.report(f"paper, real, degree {degree}: LAPACK on one rank", alone, "s")
    bench.report("  speed through ScaLAPACK on two ranks", alone / on_two, "times", at_least=1.4)
    whole = bench.peak_megabytes(*local, ranks=1)[0]
    part = bench.peak_megabytes(*shared, ranks=4, env={"OMPI_MCA_mpi_yield_when_idle": 1})[0]
    bench.report("  peak memory of one rank", whole, "MiB")
    bench.report("  largest peak of four ranks, as a share of that", 100 * part / whole, "%", at_most=40)

    for name, method in (("paper", PAPER), ("default's dense path", DEFAULT)):
        for field in ("real", "complex"):
            for degree in bench.size((100, 200, 300, 400, 600), (100,)):
                gain = (solving_seconds(bench, degree, field, method, "local", ranks=1)
                        / solving_seconds(bench, degree, field, method, "scalapack", ranks=2))
                bench.report(f"{name}, {field}, degree {degree}: speed on two ranks", gain, "times")
