"""A problem that proves slow leaves its chunk, is named, and keeps its work; `--effort` bounds it."""
import signal

import numpy as np
import pytest
from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.runs import OFTEN, STOPPED, interrupt, saved

pytestmark = pytest.mark.usefixtures("in_memory")

CUT_SHORT, EASY = 64, 40


def among_easy_pairs(f, g):
    easy = planted_pairs(EASY, 10, noise=1e-12)
    rows = {name: np.zeros((EASY + 1, len(f))) for name in "FG"}
    for name, slow in zip("FG", (f, g)):
        rows[name][0], rows[name][1:, -11:] = slow, easy[name].real
    return rows


def check_it_leaves_its_chunk(gpgcd, command, steps, finished_first):
    def has_saved_enough():
        return saved("out.h5")[1] >= steps

    assert "of pair 0 in /" in gpgcd(*command, "-o", "expected.h5", *OFTEN).stderr
    status, _ = interrupt(gpgcd, *command, number=signal.SIGUSR1, until=has_saved_enough)
    assert status == STOPPED and saved("out.h5")[0] == finished_first
    with open("out.h5.partial/journal.0", "rb") as journal:
        earlier = journal.read()
    interrupt(gpgcd, *command)
    with open("out.h5.partial/journal.0", "rb") as journal:
        assert journal.read().startswith(earlier)
    gpgcd(*command, "-o", "out.h5")
    assert_same_bits("expected.h5", "out.h5")


def test_a_slow_degree_search(gpgcd):
    rng = np.random.default_rng(0)
    write_pairs("in.h5", among_easy_pairs(*(np.poly(rng.uniform(-1, 1, 200)) for _ in "FG")))
    check_it_leaves_its_chunk(gpgcd, ("solve", "in.h5", "--componentwise", "--tolerance", 1e-10, "--resume"),
                              steps=5, finished_first=EASY)
    results = read_results("out.h5")
    assert list(results["warnings"] & CUT_SHORT) == [CUT_SHORT] + EASY * [0]
    assert results["degree"][0] > 0 and results["weighted_distance"][0] <= 1e-10
    gpgcd("verify", "out.h5")


def test_a_small_problem_with_many_starts(gpgcd):
    """With so many, every pair is expected to be long. The easy ones are exact, and so take none."""
    rng = np.random.default_rng(0)
    rows = among_easy_pairs(*rng.normal(size=(2, 61)))
    rows["G"][1:] = rows["F"][1:]
    write_pairs("in.h5", rows)
    check_it_leaves_its_chunk(gpgcd, ("solve", "in.h5", "--degree", 4, "--starts", 10000, "--resume"),
                              steps=2, finished_first=0)


def test_less_effort_is_cut_short_with_a_warning(gpgcd):
    rng = np.random.default_rng(0)
    shared, *own = rng.uniform(-1, 1, (3, 20, 8))
    rows = {name: [np.poly(row) + 1e-5 * rng.normal(size=17) for row in np.c_[shared, roots]]
            for name, roots in zip("FG", own)}
    write_pairs("in.h5", {**rows, "d": 8})
    assert "--effort" in gpgcd("solve", "in.h5", "-o", "little.h5", "--effort", 1e-3).stderr
    assert "--effort" not in gpgcd("solve", "in.h5", "-o", "much.h5", "--effort", "inf").stderr
    little, much = read_results("little.h5"), read_results("much.h5")
    assert (little["warnings"] & CUT_SHORT).all() and (much["distance"] <= little["distance"]).all()
    assert np.mean(much["distance"] < 0.99 * little["distance"]) > 0.5
