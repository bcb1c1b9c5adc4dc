"""The Python package gives the program's bits, warns as it does, shares work among threads and hears Ctrl-C."""
import concurrent.futures
import ctypes
import json
import signal
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from harness.files import planted_pairs, read_results, write_pairs
from harness.package import ENVIRONMENT, FOLDER, package
from harness.program import started

GRADED = np.poly([-1e3, -2e4, -3e5, -4e6]), np.poly([-1e3, -5e4, -6e5, -7e6, -8e3])
EVERYTHING = {"save": "perturbed,condition,bound"}
OPTIONS = [{"degree": 3}, {"degree": 4, "relative": True, "starts": 3}, {"tolerance": 1e-2},
           {"degree": 3, "path": "dense", "stop": 1e-3}, {"degree": 3, "method": "paper", "max_iterations": 50},
           {"tolerance": 0.1, "componentwise": True}, {"degree": 3, "fix": "leading,G"},
           {"sigma": 0.01, "max_degree": 5, "effort": 2}]


def flags(options):
    return [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}") for name, value in options.items()]


def as_datasets(result):
    names = ("degree", "distance", "relative_distance", "iterations", "status", "path", "condition", "lower_bound",
             "warnings", "proven")
    if len(result.cofactors) == 2:
        polynomials = dict(zip(("U", "V", "F_perturbed", "G_perturbed"), result.cofactors + result.perturbed))
    else:
        polynomials = {"cofactors": np.stack(result.cofactors, -2), "P_perturbed": np.stack(result.perturbed, -2)}
    return {"H": result.divisor, **polynomials, **{name: getattr(result, name) for name in names}}


def assert_as_stored(result, path):
    ours = {**as_datasets(result), "weighted_distance": result.weighted_distance}
    stored = read_results(path)
    assert stored.keys() | {"weighted_distance"} == ours.keys()
    for name, data in stored.items():
        assert (ours[name].dtype, ours[name].shape) == (data.dtype, data.shape), name
        assert ours[name].tobytes() == data.tobytes(), name


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_batch_has_the_bits_of_solve(gpgcd, field, options):
    pairs = planted_pairs(50, 8, 7, 3, field=field)
    pairs["F"][1, 0], pairs["G"][2, 3] = 0, np.nan
    gpgcd("solve", write_pairs("in.h5", pairs), "-o", "out.h5", *flags({**options, **EVERYTHING}))
    assert_as_stored(package.gcd(pairs["F"], pairs["G"], **options, **EVERYTHING), "out.h5")


def test_weights_give_the_bits_of_solve(gpgcd):
    pairs, rng = planted_pairs(20, 8, 7, 3), np.random.default_rng(0)
    weights = rng.uniform(0.1, 10, pairs["F"].shape), np.array([np.inf, 1, 2, 0, 1, 3, 1, 1])
    write_pairs("in.h5", {**pairs, "F_weights": weights[0], "G_weights": weights[1]})
    gpgcd("solve", "in.h5", "-o", "out.h5", "--weights", *flags(EVERYTHING))
    assert_as_stored(package.gcd(pairs["F"], pairs["G"], degree=3, weights=weights, **EVERYTHING), "out.h5")


@pytest.mark.parametrize("options", [{"degree": 3}, {"tolerance": 1e-2}], ids=str)
def test_several_polynomials_give_the_bits_of_solve_and_pair(gpgcd, options):
    pairs, options = planted_pairs(20, 8, d=3), {**options, **EVERYTHING}
    rows = pairs["F"], pairs["G"], pairs["F"] - 2j * pairs["G"] + 0.01
    gpgcd("solve", write_pairs("in.h5", {"P": np.stack(rows, 1)}), "-o", "out.h5", *flags(options))
    assert_as_stored(package.gcd(*rows, **options), "out.h5")
    first = [batch[0] for batch in rows]
    assert_as_printed(package.gcd(*first, **options), printed_by_pair(gpgcd, first, *flags(options)))


def typed(polynomial):
    return ",".join(map(repr, polynomial.tolist()))


def printed_by_pair(gpgcd, polynomials, *words):
    return json.loads(gpgcd("pair", "--json", *words, "--", *map(typed, polynomials)).stdout)


def assert_as_printed(result, printed):
    for name, ours in {**as_datasets(result), "H_monic": result.monic}.items():
        ours = np.stack([ours.real, ours.imag], axis=-1) if np.iscomplexobj(ours) else ours
        assert_array_equal(ours, printed[name], name)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("options", [{}, *OPTIONS], ids=str)
def test_a_lone_pair_has_the_bits_of_pair(gpgcd, field, options):
    pairs = planted_pairs(1, 8, 7, 3, noise=0.1 if options else 1e-13, field=field)
    polynomials, options = (pairs["F"][0], pairs["G"][0]), {**options, **EVERYTHING}
    assert_as_printed(package.gcd(*polynomials, **options), printed_by_pair(gpgcd, polynomials, *flags(options)))


@pytest.mark.filterwarnings("ignore:the coefficients differ")
@pytest.mark.parametrize("options", [{}, {"componentwise": True}, {"fix": "leading"}, {"relative": True}], ids=str)
def test_the_defaults_are_those_of_pair(gpgcd, options):
    options = {**options, **EVERYTHING}
    assert_as_printed(package.gcd(*GRADED, **options), printed_by_pair(gpgcd, GRADED, *flags(options)))


@pytest.mark.filterwarnings("error")
def test_exact_coefficients_are_reweighted():
    result = package.gcd(*GRADED)
    assert result.reweighted and result.monic == pytest.approx([1, 1e3])


@pytest.mark.parametrize("options", [{}, {"componentwise": True}, {"fix": "F"}], ids=str)
def test_the_profile_has_the_bits_of_pair(gpgcd, options, recwarn):
    printed = printed_by_pair(gpgcd, GRADED, "--profile", *flags(options))["profile"]
    assert_array_equal(package.profile(*GRADED, **options), np.array(printed, float))
    assert ["are componentwise" in str(warning.message) for warning in recwarn] == ([] if options else [True])


def test_the_profile_jumps_past_the_planted_degree():
    pairs = planted_pairs(1, 8, 7, 3, noise=1e-6)
    f, g = pairs["F"][0], np.append(0, pairs["G"][0])
    distances = package.profile(f, g)
    assert len(distances) == 8 and distances[0] == 0 and distances[3] < 1e-7 and distances[4] > 1e-4
    assert distances[3] == package.gcd(f, g, degree=3, relative=True).weighted_distance


def test_statuses_are_the_librarys():
    name_of = ctypes.CDLL(FOLDER / "gpgcd/libgpgcd.so").gpgcd_status_name
    name_of.restype = ctypes.c_char_p
    assert [name_of(status).decode() for status in package.Status] == [status.name.lower() for status in package.Status]
    assert name_of(len(package.Status)) is None


@pytest.mark.parametrize("copies", [None, 3])
def test_graded_coefficients_warn_once(copies):
    f = np.tile(GRADED[0], (copies, 1)) if copies else GRADED[0]
    with pytest.warns(package.AccuracyWarning, match="componentwise=True") as caught:
        package.gcd(f, GRADED[1], tolerance=1e-10)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_lone_problem_warns_if_it_has_not_converged():
    pairs = planted_pairs(1, 10, noise=30)
    with pytest.warns(package.AccuracyWarning, match="not converged"):
        result = package.gcd(pairs["F"][0], pairs["G"][0], degree=5, method="paper", max_iterations=1)
    assert result.status is package.Status.NOT_CONVERGED


@pytest.mark.parametrize("count, degree, workers", [(3001, 10, 2), (3001, 10, -1), (5, 150, 3), (2, 150, 8)])
def test_workers_change_no_bit(count, degree, workers):
    pairs = planted_pairs(count, degree)
    options = {"degree": degree // 2 - np.arange(count) % 2, **EVERYTHING}
    one, many = (as_datasets(package.gcd(pairs["F"], pairs["G"], workers=n, **options)) for n in (1, workers))
    assert not one["status"].any()
    for name in one:
        assert_array_equal(one[name], many[name], name)
    assert package.gcd(pairs["F"][0], pairs["G"][0], degree=degree // 2).distance == one["distance"][0]


def test_callers_threads_do_not_disturb_each_other():
    pairs = planted_pairs(2000, 10)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        distances = list(pool.map(lambda f, g: package.gcd(f, g, degree=5).distance, pairs["F"], pairs["G"]))
    assert_array_equal(distances, package.gcd(pairs["F"], pairs["G"], degree=5).distance)


def test_a_batch_is_not_copied():
    pairs = planted_pairs(4000, 40, d=20, noise=1e-6)
    f, g = pairs["F"][::2], pairs["G"][0]
    tracemalloc.start()
    try:
        result = package.gcd(f, g, degree=0)
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert not result.status.any() and peak - kept < f.nbytes / 4


# Each would take minutes or more. The other thread can speak only if the GIL is free.
LONG_CALL = """
import signal, threading, time, gpgcd, numpy as np
def announce(start=time.process_time()):
    while time.process_time() < start + 0.3:
        time.sleep(0.01)
    print("solving", flush=True)
signal.signal(signal.SIGINT, signal.default_int_handler)
f, g = np.random.default_rng(0).normal(size=(2, 64, 2000))
threading.Thread(target=announce).start()
try:
    {}
except KeyboardInterrupt:
    print(gpgcd.gcd([1, 0, -1], [1, 1]).degree)
"""


@pytest.mark.parametrize("call", ["gpgcd.gcd(f, g, degree=1000, starts=10000, workers=2)",
                                  "gpgcd.gcd(f[0], g[0], degree=1000, starts=10000)",
                                  "gpgcd.gcd(f[0, :60], g[0, :60], degree=9, starts=10000, method='paper')",
                                  "gpgcd.profile(f[0, :200], g[0, :200], componentwise=True, starts=10000)"])
def test_ctrl_c_stops_a_long_call(call):
    with started([sys.executable, "-c", LONG_CALL.format(call)], env=ENVIRONMENT) as process:
        assert process.stdout.readline() == "solving\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == ("1\n", "")
