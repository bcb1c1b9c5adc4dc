"""Pairs that the ranks share: the same answers as on one rank, and the right pairs sent there."""
import signal

import h5py
import numpy as np
import pytest

from harness import judge
from harness.files import assert_same_bits, planted_pairs, planted_sets, read_results, write_pairs
from harness.program import BUILD_DIR, MPIEXEC, run
from harness.runs import interrupt, saved

STRUCTURED, DENSE, SCALAPACK = range(3)
OK, TOO_LARGE = 0, 5

# From matrices smaller than one block to ones of which each of six ranks holds a part.
WELL_CONDITIONED = {f"{field}_{m}": planted_pairs(1, m, n, d, 1e-3, field)
                    for field in ("real", "complex") for m, n, d in [(2, 1, 1), (7, 9, 3), (90, 80, 30)]}


def solve(gpgcd, output, *options, pairs="pairs.h5", **how):
    gpgcd("solve", pairs, "-o", output, "--quiet", *options, **how)
    return read_results(output)


def assert_agrees_with_one_rank(gpgcd, options, ranks, grid=(), batches=WELL_CONDITIONED, result="distance", rtol=1e-9):
    write_pairs("pairs.h5", batches)
    local = solve(gpgcd, "local.h5", "--backend", "local", "--path", "dense", *options)
    shared = solve(gpgcd, "shared.h5", "--backend", "scalapack", *options, *grid, ranks=ranks)
    for name in batches:
        assert [local[f"{name}/path"][0], shared[f"{name}/path"][0]] == [DENSE, SCALAPACK]
        assert shared[f"{name}/status"][0] == OK
        np.testing.assert_allclose(shared[f"{name}/{result}"], local[f"{name}/{result}"], rtol=rtol)


def test_the_back_end_on_every_grid_of_four_ranks():
    # With more ranks than free cores, each of its many small messages waits for a time slice.
    run([MPIEXEC, "-n", 4, BUILD_DIR / "tests" / "jobs_scalapack_backend"], env={"OPENBLAS_NUM_THREADS": 1},
        timeout=600)


@pytest.mark.parametrize("ranks", [1, 2, 3, 4, 6])
def test_the_default_method_agrees_with_one_rank(gpgcd, ranks):
    assert_agrees_with_one_rank(gpgcd, [], ranks)


def with_weights(pair, decades, special=None):
    """Weights that spread over so many powers of ten, of which every eleventh may hold or free its coefficient."""
    random = np.random.default_rng(decades)
    weights = {f"{name}_weights": 10 ** random.uniform(0, decades, pair[name].shape) for name in "FG"}
    if special is not None:
        weights["F_weights"][:, ::11] = special
    return {**pair, **weights}


@pytest.mark.parametrize("ranks", [2, 3, 4, 6])
def test_weighted_pairs_agree_with_one_rank(gpgcd, ranks):
    batches = {"real": with_weights(planted_pairs(1, 90, 80, 50, 1e-3, "real"), 6),
               "complex": with_weights(planted_pairs(1, 70, 90, 30, 1e-3), 3),
               "held": with_weights(planted_pairs(1, 60, 60, 30, 1e-3, "real"), 1, np.inf)}
    assert_agrees_with_one_rank(gpgcd, ["--weights"], ranks, batches=batches, result="weighted_distance", rtol=1e-6)


@pytest.mark.parametrize("problem", [planted_pairs(1, 70, 40, 20, 1e-6), planted_sets(1, 5, 50, 20, 1e-6, "real")])
def test_the_degree_the_bound_and_the_condition_agree_with_one_rank(gpgcd, problem):
    options = ["--componentwise", "--tolerance", 1e-4, "--save", "condition,bound"]
    assert_agrees_with_one_rank(gpgcd, options, 2, batches={"one": problem}, result="weighted_distance", rtol=1e-6)
    local, shared = read_results("local.h5"), read_results("shared.h5")
    assert shared["one/degree"][0] == 20 and shared["one/lower_bound"][0] > 0
    for result in ("one/condition", "one/lower_bound"):
        np.testing.assert_allclose(shared[result], local[result], rtol=1e-6)


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize("weighting", [(), ("--componentwise",)])
def test_a_kill_in_a_factorisation_changes_no_bit(gpgcd, weighting):
    """All but a few per cent of the time between two steps goes into factorisations."""
    command = ("sweep", "--m", 400, "--count", 1, "--field", "real", "--noise", 1e-6, "--backend", "scalapack",
               "--starts", 3, "--resume", *weighting)
    gpgcd(*command, "-o", "expected.h5", ranks=2)
    status, _ = interrupt(gpgcd, *command, ranks=2, rank=1, number=signal.SIGKILL, until=lambda: saved("out.h5")[1] > 0)
    assert status != 0 and saved("out.h5")[0] == 0
    gpgcd(*command, "-o", "out.h5", ranks=2)
    assert_same_bits("expected.h5", "out.h5")


@pytest.mark.parametrize("method", ["paper", "projection", "stln"])
def test_the_published_methods_agree_with_one_rank(gpgcd, method):
    assert_agrees_with_one_rank(gpgcd, ["--method", method], 2, ["--grid", "2x1"])


def test_the_same_grid_gives_the_same_bits(gpgcd):
    write_pairs("pairs.h5", WELL_CONDITIONED)
    for output in ("first.h5", "second.h5"):
        solve(gpgcd, output, "--backend", "scalapack", "--grid", "3x1", ranks=3)
    assert_same_bits("first.h5", "second.h5")


@pytest.mark.parametrize("name, batches, options, demand", [
    ("terui.h5", ["complex_050", "real_050"], ["--method", "paper"], judge.as_published),
    ("hard.h5", ["circles", "multiple_roots", "drifting_roots"], [], judge.best_known)])
def test_reference_pairs_on_four_ranks(gpgcd, reference, name, batches, options, demand):
    with h5py.File("pairs.h5", "w") as chosen, h5py.File(reference.data(name)) as given:
        for batch in batches:
            given.copy(batch, chosen)
    results = solve(gpgcd, "results.h5", "--backend", "scalapack", *options, ranks=4)
    assert all((results[f"{batch}/path"] == SCALAPACK).all() for batch in batches)
    assert not judge.faults("pairs.h5", "results.h5", demand)


def ill_conditioned(degree):
    """The divisor has a root of multiplicity 8, whose condition is too large to be squared."""
    pair = planted_pairs(1, degree - 9, d=degree // 2 - 8, noise=0, field="real", seed=degree)
    return {"F": np.convolve(pair["F"][0], np.poly([1] * 8 + [2]))[None],
            "G": np.convolve(pair["G"][0], np.poly([1] * 8 + [-1]))[None], "d": degree // 2}


def write_rows(pairs):
    """One batch with a row for each pair."""
    width = max(pair["F"].shape[1] for pair in pairs)
    rows = {name: [np.pad(pair[name][0], (width - pair[name].shape[1], 0)) for pair in pairs] for name in "FG"}
    write_pairs("pairs.h5", {**rows, "d": [pair["d"] for pair in pairs]})


def ordinary(degree):
    return planted_pairs(1, degree, noise=1e-6, field="real", seed=degree)


def test_auto_shares_only_large_pairs_that_need_dense_work(gpgcd):
    pairs = [ordinary(10), ill_conditioned(160), ordinary(12), ordinary(170), ill_conditioned(40), ordinary(14)]
    write_rows(pairs)
    results = solve(gpgcd, "results.h5", "--scalapack-degree", 160, ranks=2)
    assert list(results["path"]) == [STRUCTURED, SCALAPACK, STRUCTURED, STRUCTURED, DENSE, STRUCTURED]
    assert list(results["degree"]) == [pair["d"] for pair in pairs]
    assert (results["status"] == OK).all() and (results["relative_distance"] < 1e-7).all()
    gpgcd("verify", "results.h5", "--input", "pairs.h5")


def test_pairs_that_fit_only_when_shared(gpgcd):
    """By their cost, each would have a rank of its own."""
    write_rows(2 * [ordinary(1000)])
    options = ("--componentwise", "--memory-per-rank", "8M", "--overwrite")
    assert list(solve(gpgcd, "results.h5", *options)["status"]) == [TOO_LARGE, TOO_LARGE]
    results = solve(gpgcd, "results.h5", *options, ranks=3)
    assert list(results["status"]) == [OK, OK] and list(results["path"]) == [SCALAPACK, SCALAPACK]


def test_memory_decides_between_one_rank_all_ranks_and_none(gpgcd):
    # The paper's matrix takes 162 bytes times the degree squared: 24 MiB at 400, and 1.4 GiB at 3000.
    write_rows([ordinary(3000), ordinary(400), ordinary(10)])
    finished = gpgcd("solve", "pairs.h5", "-o", "results.h5", "--method", "paper", "--scalapack-degree", 5000,
                     "--memory-per-rank", "22M", ranks=4)
    results = read_results("results.h5")
    assert list(results["status"]) == [TOO_LARGE, OK, OK]
    assert list(results["path"][1:]) == [SCALAPACK, DENSE]
    assert "needs" in finished.stderr
