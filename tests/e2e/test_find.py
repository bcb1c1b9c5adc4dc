"""solve --find roots and lowest-terms: the files, their restarts and shards, and what checks and draws them."""
import re
import shutil
import signal
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, read_results, write_pairs
from harness.reports import table, total
from harness.runs import interrupt, provenance

ROOTS, FRACTIONS = ("--find", "roots"), ("--find", "lowest-terms")


def padded(rows):
    width = max(map(len, rows))
    return np.array([np.pad(row, (width - len(row), 0)) for row in rows])


def multiple_roots(count, seed=0):
    """Each has a triple root, a double complex pair and up to three simple roots."""
    rng = np.random.default_rng(seed)
    pairs = rng.uniform(-1, 1, count) + 1j * rng.uniform(1, 2, count)
    return [np.poly([rng.uniform(2, 3)] * 3 + [z, z.conjugate()] * 2 + [-1.5, -2.5, 0][:row % 4]).real
            for row, z in enumerate(pairs)]


def fractions(count, seed=0):
    """Numerators and denominators, with up to two common roots."""
    rng = np.random.default_rng(seed)
    common = [[-rng.uniform(1, 2), -rng.uniform(5, 6)][:row % 3] for row in range(count)]
    return [2 * np.poly([*each, -rng.uniform(3, 4)]) for each in common], \
        [4 * np.poly([*each, -0.3 + 1j, -0.3 - 1j, -rng.uniform(8, 9)]).real for each in common]


def write_variable_length(path, **datasets):
    with h5py.File(path, "w") as file:
        for name, rows in datasets.items():
            file.create_dataset(name, data=np.array([*rows, None], object)[:-1], dtype=h5py.vlen_dtype(rows[0].dtype))
    return path


def rows_of(find, count):
    return {"F": multiple_roots(count)} if find == ROOTS else dict(zip("FG", fractions(count)))


def write_input(find, count):
    return write_pairs("in.h5", {name: padded(rows) for name, rows in rows_of(find, count).items()})


@pytest.fixture(scope="module")
def roots(gpgcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("roots")
    rows = [*multiple_roots(4), np.poly([1, 1, 1, 2, 2]), [1, -3, 2, 1e-17, -2e-17], [0.0], [3.0], [1, np.nan]]
    contents = {"real": {"F": padded(rows), "G": "not read"}, "complex": {"F": [np.poly([1j, 1j, 2])]}}
    log = gpgcd("solve", write_pairs(folder / "in.h5", contents), "-o", folder / "out.h5", *ROOTS).stderr
    assert "10 polynomials" in log and "3 of 10 polynomials are not ok (1 not_finite, 1 empty, 1 constant)" in log
    return folder / "out.h5"


@pytest.fixture(scope="module")
def reduced(gpgcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fractions")
    f, g = fractions(3)
    contents = {"F": padded([*f, [0.0], [1.0], [np.inf], [1e-17, 1, 1]]),
                "G": padded([*g, [2, 2], [0], [1], [1, 3, 2]])}
    gpgcd("solve", write_pairs(folder / "in.h5", contents), "-o", folder / "out.h5", *FRACTIONS)
    return folder / "out.h5"


def test_roots_are_padded_behind(gpgcd, roots):
    found = read_results(roots)
    assert found["real/status"].tolist() == [0] * 6 + [4, 9, 2]
    assert found["real/multiplicities"][4].tolist() == [3, 2] + [0] * 8
    assert found["real/roots"][4, :2] == pytest.approx([1, 2], abs=1e-14)
    assert found["complex/roots"][0, :2] == pytest.approx([1j, 2], abs=1e-14)
    assert found["real/multiplicities"][:4].sum(axis=1).tolist() == [7, 8, 9, 10]
    for name in ("roots", "errors"):
        assert np.array_equal(np.isnan(found[f"real/{name}"]), found["real/multiplicities"] == 0)
    with h5py.File(roots) as file:
        assert file.attrs["format_version"] == 3
    assert "--find roots" in provenance(roots)["repeat"] and provenance(roots)["find"] == "roots"
    assert "10 of 10 polynomials verified" in gpgcd("verify", roots).stdout
    row = table(gpgcd, roots)[1]
    assert (row["constant"], row["junk"], float(row["mean_distinct_roots"])) == ("1", "1", pytest.approx(23 / 6))


def test_fractions_have_monic_denominators(gpgcd, reduced):
    found = read_results(reduced)
    assert found["status"].tolist() == [0, 0, 0, 0, 10, 2, 0]
    assert found["degree"].tolist() == [0, 1, 2, 1, -1, -1, 1]
    assert found["denominator"][:3, :3].tolist() == [[0, 0, 1]] * 3 and found["numerator"][:3, -2] == pytest.approx(0.5)
    assert (~np.isnan(found["cancelled"])).sum(axis=1).tolist() == [0, 1, 2, 1, 0, 0, 1]
    assert "7 of 7 fractions verified" in gpgcd("verify", reduced).stdout
    assert float(table(gpgcd, reduced)[0]["max_response_error"]) == np.nanmax(found["response_error"])
    assert re.search(r"status +fraction +batch", gpgcd("report", reduced, "--worst", 1).stdout)


def test_several_numerators_of_a_sampled_system(gpgcd):
    p = [[np.poly([0.5, 0.1]), np.zeros(3), np.poly([0.5, 0.3]), np.poly([0.5, 0.9])]] * 2
    gpgcd("solve", write_pairs("in.h5", {"P": p}), "-o", "out.h5", *FRACTIONS, "--sampled", "--save", "inputs")
    found = read_results("out.h5")
    assert found["numerator"][1] == pytest.approx(np.array([[0, 1, -0.1], [0, 0, 0], [0, 1, -0.3]]))
    assert found["denominator"][1] == pytest.approx([0, 1, -0.9]) and not found["warnings"].any()
    assert "saved inputs" in gpgcd("verify", "out.h5").stdout
    assert "sampled is yes there" in gpgcd("solve", "in.h5", "-o", "out.h5", *FRACTIONS, "--save", "inputs", "--resume",
                                           status=2).stderr
    assert "unstable" in gpgcd("solve", "in.h5", "-o", "s.h5", *FRACTIONS).stderr


@pytest.mark.parametrize("name, place, value, words", [
    ("real/roots", (4, 0), 1 + 1e-12, "distance is stored as"), ("real/roots", (4, 0), 3, "out of order"),
    ("real/roots", (4, 0), 1 + 1e-20j, "no conjugate"), ("real/roots", (4, 2), 7, "but 2 multiplicities"),
    ("real/multiplicities", (4, slice(2)), [2, 3], "distance is stored as"),
    ("real/multiplicities", (4, 0), 4, "sum to"),
    ("real/errors", (4, 1), -1, "the error -1"), ("real/distance", 0, 1e-9, "distance is stored as"),
    ("real/warnings", 5, 0, "of them at 0"), ("real/status", 4, 9, "but the polynomial is not"),
    ("real/status", 7, 0, "must be constant"), ("real/multiplicities", (6, 0), 1, "allows no answer"),
    ("denominator", (2, 2), 2, "not monic"), ("denominator", (2, 1), 1e-9, "coefficients"),
    ("numerator", (2, -1), 1.6, "miss the input"), ("cancelled", (2, 0), -5, "miss the input"),
    ("numerator", (0, -2), 0.5 + 1e-9, "the response changes"), ("cancelled", (0, 0), 1, "so many finite roots"),
    ("response_error", 1, 0.1, "that is allowed"), ("status", 4, 0, "must be zero_denominator"),
    ("warnings", 6, 0, "coefficients")])
def test_verify_and_compare_see_any_change(gpgcd, roots, reduced, name, place, value, words):
    path = shutil.copy(roots if "/" in name else reduced, "altered.h5")
    with h5py.File(path, "a") as file:
        values = file[name][()]
        values[place] = value
        file[name][...] = values
    assert words in gpgcd("verify", path, status=1).stdout
    assert f"{name.split('/')[-1]} differs in 1 " in gpgcd("compare", roots if "/" in name else reduced, path,
                                                           status=1).stdout


@pytest.mark.parametrize("find", [ROOTS, FRACTIONS], ids=lambda find: find[1])
def test_every_form_of_a_job_gives_the_same_answers(gpgcd, find):
    gpgcd("solve", write_input(find, 300), "-o", "plain.h5", *find)
    for way in ("master", "ranks"):
        gpgcd("solve", "in.h5", "-o", f"{way}.h5", *find, "--io", way, ranks=3)
        assert_same_bits("plain.h5", f"{way}.h5")
    ascending = {name: [row[::-1] for row in rows] for name, rows in rows_of(find, 300).items()}
    write_variable_length("ragged.h5", **ascending)
    for shard in (0, 1):
        gpgcd("solve", "ragged.h5", "-o", f"{shard}.h5", *find, "--ascending", "--complex-names", "x,y", "--shard",
              f"{shard}/2")
    gpgcd("verify", "1.h5")
    gpgcd("merge", "-o", "merged.h5", "0.h5", "1.h5")
    assert "300 of 300" in gpgcd("verify", "merged.h5").stdout
    assert "identical: 300" in gpgcd("compare", "plain.h5", "merged.h5").stdout
    with h5py.File("merged.h5") as file:
        assert file.attrs["format_version"] == 3
        assert [len(row) for row in file["roots" if find == ROOTS else "cancelled"][:3]] == \
            ([3, 4, 5] if find == ROOTS else [1, 1, 2])
    gpgcd("solve", "in.h5", "-o", "loose.h5", *find, "--tolerance", 1e-9, "--path", "dense")
    gpgcd("verify", "loose.h5")
    gpgcd("compare", "plain.h5", "loose.h5", "--rtol", 1e-9)


@pytest.mark.usefixtures("in_memory")
@pytest.mark.parametrize("find, is_ragged", [(ROOTS, False), (ROOTS, True), (FRACTIONS, False)])
def test_a_killed_run_can_be_read_and_resumes_to_the_same_bits(gpgcd, find, is_ragged):
    rows = {name: each * 100 for name, each in rows_of(find, 120).items()}
    write_variable_length("in.h5", **rows) if is_ragged else write_pairs("in.h5", {k: padded(rows[k]) for k in rows})
    gpgcd("solve", "in.h5", "-o", "whole.h5", *find)
    interrupt(gpgcd, "solve", "in.h5", *find, number=signal.SIGKILL)
    done = total(table(gpgcd, "out.h5"), "ok")
    assert 0 < done < 12000 and f"{done} of {done} " in gpgcd("verify", "out.h5").stdout
    if find == FRACTIONS:
        assert "find is lowest-terms there" in gpgcd("solve", "in.h5", "-o", "out.h5", "--resume", *ROOTS,
                                                     status=2).stderr
    gpgcd("solve", "in.h5", "-o", "out.h5", *find, "--resume", ranks=2)
    assert provenance("out.h5")["pairs_resumed"] == done
    assert_same_bits("whole.h5", "out.h5")


def test_long_polynomials_are_set_aside_and_solved(gpgcd):
    cycle = np.r_[1, np.zeros(149), -1]
    write_variable_length("in.h5", F=[np.poly([1.0, 1]), np.convolve(cycle, cycle), np.poly([2.0])])
    gpgcd("solve", "in.h5", "-o", "out.h5", *ROOTS, "--checkpoint-seconds", 0.01, ranks=2)
    assert [row.tolist() for row in read_results("out.h5")["multiplicities"]] == [[2], [2] * 150, [1]]
    gpgcd("verify", "out.h5")


def test_polynomials_in_columns(gpgcd):
    write_pairs("in.h5", {"p": padded(multiple_roots(60)).T})
    assert "--f NAME" in gpgcd("solve", "in.h5", "-o", "out.h5", *ROOTS, status=2).stderr
    assert "If each polynomial is a column" in gpgcd("solve", "in.h5", "-o", "out.h5", *ROOTS, "--f", "p").stderr
    gpgcd("solve", "in.h5", "-o", "right.h5", *ROOTS, "--f", "p", "--transpose")
    assert "60 of 60" in gpgcd("verify", "right.h5").stdout


@pytest.mark.parametrize("options, words", [
    ("--find roots --degree 1", "--degree is only for a divisor"), ("--find roots --sampled", "--sampled is only"),
    ("--sampled", "--sampled is only"), ("--find lowest-terms --weights", "--weights is only"),
    ("--find roots --max-degree 2", "only for a divisor"), ("--find roots --save bound", "only inputs"),
    ("--find lowest-terms --no-factors", "no answer"), ("--find roots --g G", "not --g"),
    ("--find zeros", "lowest-terms")])
def test_options_of_another_question_are_refused(gpgcd, options, words):
    assert words in gpgcd("solve", write_input(FRACTIONS, 1), "-o", "out.h5", *options.split(), status=2).stderr
    assert list(Path().iterdir()) == [Path("in.h5")]
