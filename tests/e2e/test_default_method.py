"""The default method's answers, judged from the files alone."""
import hashlib

import h5py
import numpy as np
import pytest
from harness import applications, hard_pairs, judge
from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.program import supported_kernels

# By numerics_version. A change of bits adds an entry and never edits one.
SWEEP_DIGESTS = {1: "7c0e96540b942b79", 2: "2e5ed876fb584ba7", 3: "4d454fc3d78bef35", 4: "46facfc4a4e33d62",
                 5: "a0cbdf713311cf4a"}


@pytest.mark.parametrize("name, options, allowed", [
    ("terui.h5", [], 0),
    ("terui_unfiltered.h5", [], 0),
    ("hard.h5", [], 0),
    ("hard.h5", ["--starts", 64], 0),
    ("hard.h5", ["--path", "dense"], 0),
    ("crowded.h5", [], 25),
])
def test_reaches_the_best_known_distances(gpgcd, reference, name, options, allowed):
    pairs = reference.data(name)
    gpgcd("solve", pairs, "-o", "out.h5", *options)
    faults = judge.faults(pairs, "out.h5")
    assert len(faults) <= allowed, faults
    gpgcd("verify", "out.h5")


def test_teruis_pairs_are_proven_nearest(gpgcd, reference):
    gpgcd("solve", reference.data("terui.h5"), "-o", "out.h5", "--save", "bound")
    shares = [np.mean(bits & 1) for name, bits in read_results("out.h5").items() if name.endswith("/proven")]
    assert len(shares) == 20 and min(shares) >= 0.92


@pytest.mark.parametrize("field", ["real", "complex"])
def test_new_draws_of_the_papers_pairs_are_proven_nearest(gpgcd, field):
    gpgcd("sweep", "-o", "out.h5", "--m", "10,20,50,100", "--field", field, "--count", 8000, "--save", "bound")
    shares = [np.mean(bits & 1) for name, bits in read_results("out.h5").items() if name.endswith("/proven")]
    assert len(shares) == 4 and min(shares) >= 0.92


def test_transfer_functions_known_to_six_digits_are_proven_nearest_and_highest(gpgcd):
    kind = applications.KINDS["six_digits"]
    write_pairs("in.h5", applications.as_batch(kind.draw(seed=0)))
    gpgcd("solve", "in.h5", "-o", "out.h5", *kind.options, "--save", "bound")
    results = read_results("out.h5")
    assert np.mean(results["proven"] & 1) >= 0.99 and np.mean(results["proven"] == 3) >= 0.95
    gpgcd("verify", "out.h5")


def test_hard_kinds_end_no_farther_than_the_planted_pair(gpgcd):
    """The later seeds have descents that crawl or will not settle, and exact pairs that start near another minimum."""
    drawn = hard_pairs.draw_all([*range(6), 42, 96, 103, 164, 186, 350])
    gpgcd("solve", hard_pairs.write("in.h5", drawn), "-o", "out.h5", "--strict")
    assert not hard_pairs.faults(drawn, read_results("out.h5"))


@pytest.mark.parametrize("field", ["real", "complex"])
def test_ordinary_pairs_converge_within_the_noise_on_the_structured_path(gpgcd, field):
    gpgcd("sweep", "-o", "out.h5", "--m", "20,50,300", "--field", field, "--count", 200, "--strict")
    for name, values in read_results("out.h5").items():
        if name.endswith("/distance"):
            assert values.max() <= np.sqrt(2) * 0.1
        if name.endswith("/path"):
            assert not values.any()


def least_distance_to_a_common_real_root(f, g):
    """A scan over the root, as an angle so that infinity is included."""
    angles = np.linspace(0, np.pi, 20001)
    costs = 0
    for p in (f, g):
        powers = np.array([np.sin(angles) ** (len(p) - 1 - k) * np.cos(angles) ** k for k in range(len(p))])
        costs = costs + (p @ powers) ** 2 / (powers ** 2).sum(axis=0)
    return np.sqrt(costs.min())


def test_small_pairs_with_nothing_in_common_reach_the_global_minimum(gpgcd):
    """Proportional ones among them have it where the tangent matrix is singular."""
    rng = np.random.default_rng(0)
    f, g = (np.c_[rng.integers(1, 5, 200), rng.integers(-4, 5, (200, degree))].astype(float) for degree in (2, 3))
    g[:40] = np.c_[np.zeros(40), 2 * f[:40]]
    write_pairs("in.h5", {"F": f, "G": g, "d": 1})
    gpgcd("solve", "in.h5", "-o", "out.h5", "--strict")
    least = np.array([least_distance_to_a_common_real_root(p, np.trim_zeros(q, "f")) for p, q in zip(f, g)])
    assert (read_results("out.h5")["distance"] > 1.001 * least + 1e-12).sum() == 0


def test_relative_weighs_both_polynomials_alike(gpgcd):
    pairs = planted_pairs(20, 12, noise=1e-3)
    write_pairs("even.h5", pairs)
    write_pairs("uneven.h5", {**pairs, "G": pairs["G"] * 1e-30})
    for name in ("even", "uneven"):
        gpgcd("solve", f"{name}.h5", "-o", f"{name}.out.h5", "--relative")
    gpgcd("solve", "uneven.h5", "-o", "absolute.h5")
    even, uneven, absolute = (read_results(name)["relative_distance"]
                              for name in ("even.out.h5", "uneven.out.h5", "absolute.h5"))
    np.testing.assert_allclose(uneven, even, rtol=1e-6)
    assert (absolute > uneven).all()


def test_a_lower_stop_converges_further(gpgcd):
    write_pairs("in.h5", planted_pairs(50, 10, noise=3))
    for name, options in (("usual", []), ("far", ["--stop", 1e-13]), ("farther", ["--stop", 1e-15])):
        gpgcd("solve", "in.h5", "-o", f"{name}.h5", *options)
    usual, far, farther = (read_results(f"{name}.h5")["H"] for name in ("usual", "far", "farther"))
    assert np.median(abs(far - farther)) < 0.01 * np.median(abs(usual - farther))


def test_every_kernel_writes_the_pinned_bits(gpgcd):
    for kernel in supported_kernels():
        gpgcd("sweep", "-o", f"{kernel}.h5", "--m", "10,33,260", "--field", "real,complex", "--count", 11,
              "--save", "perturbed,condition,bound", env={"GPGCD_ISA": kernel})
        assert_same_bits("generic.h5", f"{kernel}.h5")
    with h5py.File("generic.h5") as file:
        version = int(file.attrs["numerics_version"])
    results = read_results("generic.h5")
    assert not any(values.any() for name, values in results.items() if name.endswith("/path"))
    digest = hashlib.sha256(b"".join(results[name].tobytes() for name in sorted(results)))
    assert digest.hexdigest()[:16] == SWEEP_DIGESTS[version]
