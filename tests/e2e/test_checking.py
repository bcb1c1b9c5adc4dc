"""verify, compare and report."""
import csv
import io
import re
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import planted_pairs, read_results, write_pairs
from harness.reports import table

EVERYTHING = ("--save", "perturbed,condition,bound")


def mixed_pairs():
    """Ordinary pairs, pairs of extreme size, and one of each kind that has no ordinary answer."""
    extreme, odd = planted_pairs(4, 8, seed=1), planted_pairs(6, 6, 4, field="real")
    extreme["F"] *= np.array([[1e250], [1e-250], [1e250], [1]])
    extreme["G"] *= np.array([[1e250], [1e-250], [1e-250], [1]])
    odd["F"][1, 2], odd["F"][3:5], odd["G"][3] = np.inf, 0, 0
    odd["d"] = [2, 2, 5, 2, 4, 0]
    return {"complex": planted_pairs(12, 10), "real": planted_pairs(9, 5, 9, field="real"),
            "extreme": extreme, "odd": odd}


@pytest.fixture(scope="module")
def solved(gpgcd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    gpgcd("solve", write_pairs(folder / "in.h5", mixed_pairs()), "-o", folder / "out.h5", *EVERYTHING)
    return folder / "out.h5"


def altered(path, name, place, change):
    shutil.copy(path, "altered.h5")
    with h5py.File("altered.h5", "a") as file:
        values = file[name][()]
        values[place] = change(values[place])
        file[name][...] = values
    return "altered.h5"


def nudge(value):
    return value * (1 + 1e-5)


def test_true_results_are_verified(gpgcd, solved):
    found = gpgcd("verify", solved).stdout
    assert re.search("31 of 31 pairs verified against .*in.h5, 3 of them without an answer", found)


@pytest.mark.parametrize("batch", ["complex", "real", "extreme"])
@pytest.mark.parametrize("name", ["H", "U", "V", "F_perturbed"])
def test_verify_catches_one_altered_coefficient(gpgcd, solved, batch, name):
    count, width = read_results(solved)[f"{batch}/{name}"].shape
    rows = np.arange(count - 1)  # one coefficient in every row but the last
    path = altered(solved, f"{batch}/{name}", (rows, rows % width), lambda values: values * 1.001)
    found = gpgcd("verify", path, status=1).stdout
    assert re.findall(r"^/(\w+), pair (\d+): ", found, re.M) == [(batch, str(row)) for row in rows]


@pytest.mark.parametrize("name, row, change, words", [
    ("complex/distance", 1, lambda value: value * (1 + 1e-9), "distance is stored as"),
    ("extreme/distance", 1, nudge, "distance is stored as"),
    ("real/relative_distance", 2, nudge, "relative_distance is stored as"),
    ("real/distance", 2, lambda value: np.nan, "distance is stored as nan"),
    ("real/degree", 0, lambda value: value + 1, "2 was asked for"),
    ("real/status", 0, lambda value: 2, "status is not_finite, but the pair is not"),
    ("real/status", 0, lambda value: 5, "allows no answer"),
    ("real/status", 0, lambda value: 99, "unknown"),
    ("odd/status", 2, lambda value: 0, "must be bad_degree"),
    ("odd/U", (0, 0), lambda value: 1e-30, "U has degree"),
    ("complex/U", (3, 1), lambda value: np.inf, "U is not finite"),
    ("complex/H", 4, lambda row: -row, "not real and positive"),
    ("complex/lower_bound", 5, lambda value: 1.0, "lower_bound is 1, above"),
])
def test_verify_trusts_no_claim(gpgcd, solved, name, row, change, words):
    assert words in gpgcd("verify", altered(solved, name, row, change), status=1).stdout


def test_verify_finds_the_input(gpgcd):
    pairs = planted_pairs(6, 6)
    gpgcd("solve", write_pairs("in.h5", pairs), "-o", "out.h5")
    gpgcd("solve", "in.h5", "-o", "saved.h5", "--save", "inputs")
    Path("moved").mkdir()
    for name in ("in.h5", "out.h5"):
        Path(name).rename(Path("moved", name))
    assert "against moved/in.h5" in gpgcd("verify", "moved/out.h5").stdout
    Path("moved/in.h5").rename("renamed.h5")
    assert "--input" in gpgcd("verify", "moved/out.h5", status=2).stderr
    gpgcd("verify", "moved/out.h5", "--input", "renamed.h5")
    assert "the saved inputs" in gpgcd("verify", "saved.h5").stdout

    def last_bit(value):
        return np.nextafter(value.real, 0) + 1j * value.imag
    assert "input has changed" in gpgcd("verify", altered("saved.h5", "F", (2, 3), last_bit), status=1).stdout
    changed = altered("renamed.h5", "F", (2, 3), last_bit)
    assert "input has changed" in gpgcd("verify", "moved/out.h5", "--input", changed, status=1).stdout
    fewer, more = write_pairs("fewer.h5", planted_pairs(5, 6)), write_pairs("more.h5", {**pairs, "more": pairs})
    assert "had 6 pairs, but has 5" in gpgcd("verify", "moved/out.h5", "--input", fewer, status=2).stderr
    assert "no results for the batch /more" in gpgcd("verify", "moved/out.h5", "--input", more, status=2).stderr


def test_other_forms_of_the_same_results(gpgcd):
    """Ascending, variable-length and renamed results are verified, and equal to the plain ones."""
    pairs = planted_pairs(5000, 4, noise=1e-9)  # more than one block
    pairs["F"][::3, 0] = 0
    pairs["G"][7] = np.nan
    with h5py.File("ragged.h5", "w") as file:
        for name, rows in (("num", pairs["F"]), ("den", pairs["G"])):
            stored = np.array([np.trim_zeros(row, "f")[::-1] for row in rows] + [None], object)[:-1]
            file.create_dataset(name, data=stored, dtype=h5py.vlen_dtype(np.dtype(complex)))
    gpgcd("solve", write_pairs("in.h5", pairs), "-o", "plain.h5", "--tolerance", 1e-6, "--complex-names", "x,y")
    gpgcd("solve", "ragged.h5", "-o", "other.h5", "--tolerance", 1e-6, "--ascending", "--f", "num", "--g", "den")
    for name in ("plain.h5", "other.h5"):
        assert "5000 of 5000" in gpgcd("verify", name).stdout
    assert "identical: 5000 pairs" in gpgcd("compare", "plain.h5", "other.h5").stdout
    with h5py.File("plain.h5", "a") as file:
        file["provenance"].attrs["tolerance"] = np.bytes_("1e-14")
    assert "above the tolerance" in gpgcd("verify", "plain.h5", status=1).stdout


def test_sweeps_and_their_shards(gpgcd):
    grid = ("--m", "4,10", "--noise", "0,0.1", "--field", "real,complex", "--count", 7, "--seed", 3)
    gpgcd("sweep", "-o", "whole.h5", *grid)
    gpgcd("sweep", "-o", "shard.h5", *grid, "--shard", "1/3", "--degree", 1)
    gpgcd("generate", "-o", "in.h5", *grid)
    assert "56 of 56 pairs verified against the regenerated pairs" in gpgcd("verify", "whole.h5").stdout
    gpgcd("verify", "whole.h5", "--input", "in.h5")
    held = sum(len(rows) for name, rows in read_results("shard.h5").items() if name.endswith("index"))
    assert f" {held} of {held} " in gpgcd("verify", "shard.h5").stdout
    gpgcd("verify", altered("whole.h5", "real_m4_n4_d2_noise0/V", (6, 1), nudge), status=1)
    assert "is only in whole.h5" in gpgcd("compare", "shard.h5", "whole.h5", status=1).stdout
    assert sum(int(row["pairs"]) for row in table(gpgcd, "shard.h5")) == held


def test_compare_sees_one_bit_and_says_where(gpgcd, solved):
    assert "identical: 31 pairs" in gpgcd("compare", solved, solved).stdout
    path = altered(solved, "real/V", (7, 2), lambda value: np.nextafter(value, 0))
    found = gpgcd("compare", solved, path, status=1).stdout
    assert re.search(r"/real: V differs in 1 pair, first in pair 7; .* is \S+e-1[678]", found) and "1 of 31" in found
    assert "agree within 1e-12" in gpgcd("compare", solved, path, "--rtol", 1e-12).stdout


@pytest.mark.parametrize("name, place, change, status", [
    ("extreme/U", 0, nudge, 0), ("extreme/U", 1, lambda row: row * 1.001, 1), ("extreme/distance", 0, nudge, 0),
    ("complex/distance", 0, lambda value: value * 1.001, 1), ("complex/distance", 0, lambda value: np.nan, 1),
    ("real/iterations", 0, lambda value: value + 1, 0), ("real/status", 0, lambda value: 1, 1),
    ("odd/distance", 5, lambda value: 1e-15, 0), ("odd/distance", 5, lambda value: 1e-9, 1),
])
def test_compare_within_a_tolerance(gpgcd, solved, name, place, change, status):
    path = altered(solved, name, place, change)
    gpgcd("compare", solved, path, status=1)
    gpgcd("compare", solved, path, "--rtol", 1e-4, status=status)


def test_compare_names_what_else_differs(gpgcd, solved):
    gpgcd("solve", solved.with_name("in.h5"), "-o", "other.h5", "--method", "paper", "--group", "real")
    with h5py.File("other.h5", "a") as file:
        file.attrs["numerics_version"] = 99
    found = gpgcd("compare", solved, "other.h5", status=1).stdout
    for words in ("/odd: this batch is only in", "/real: condition is only in", "99 in other.h5", "paper in other.h5"):
        assert words in found


def test_report_has_the_figures_of_the_file(gpgcd, solved):
    results, rows = read_results(solved), {row["batch"]: row for row in table(gpgcd, solved)}
    with h5py.File(solved) as file:
        assert [float(row["seconds"]) for row in rows.values()] == list(file["provenance/seconds"])
    odd, answered = rows["/odd"], results["odd/status"] <= 1
    assert [int(odd[name]) for name in ("pairs", "ok", "not_finite", "bad_degree", "empty")] == [6, 3, 1, 1, 1]
    assert float(odd["mean_error"]) == pytest.approx(np.mean(results["odd/distance"][answered] ** 2), rel=1e-14)
    assert float(odd["mean_iterations"]) == pytest.approx(np.mean(results["odd/iterations"][answered]))
    assert re.fullmatch(r"[\d.]+e\+49\d", rows["/extreme"]["mean_error"])

    lines = gpgcd("report", solved).stdout.splitlines()
    assert lines[0].split()[:6] == ["batch", "pairs", "ok", "not_finite", "bad_degree", "empty"]
    error = np.mean(results["complex/distance"] ** 2)
    assert lines[1].split()[:7] == ["/complex", "12", "12", "0", "0", "0", f"{error:.3e}"]
    assert lines[-1].split()[:3] == ["all", "31", "28"] and len({len(line) for line in lines}) == 1


def test_report_sets_files_side_by_side_and_names_stay_text(gpgcd, solved):
    names = ["=1+1", '@a,"b";=c', "-é\n+\x1b[31m"]
    write_pairs("in.h5", {name: planted_pairs(2, 4) for name in [*names, "real"]})
    gpgcd("solve", "in.h5", "-o", "=out.h5")
    printed = gpgcd("report", "=out.h5", solved, "--csv").stdout
    assert not any(field.startswith(tuple("=+-@\t\r")) for row in csv.reader(io.StringIO(printed)) for field in row)
    rows = {row["batch"]: (row["pairs (=out.h5)"], row[f"pairs ({solved})"]) for row in table(gpgcd, "=out.h5", solved)}
    assert (rows['/@a,"b";=c'], rows["/real"], rows["/odd"], len(rows)) == (("2", ""), ("2", "9"), ("", "6"), 7)
    text = gpgcd("report", "=out.h5", solved).stdout
    assert "\x1b" not in text + printed and "=out.h5 (gpgcd)" in text
    assert len({line.rindex("|") for line in text.splitlines()}) == 1


@pytest.mark.parametrize("command", [["verify"], ["report"], ["compare", "altered.h5"]], ids=lambda words: words[0])
def test_unusable_result_files(gpgcd, solved, command):
    def refusal(change):
        shutil.copy(solved, "altered.h5")
        with h5py.File("altered.h5", "a") as file:
            change(file)
        return gpgcd(*command, "altered.h5", status=2).stderr

    def shorten(file):
        file["real/distance"] = file.pop("real/distance")[:-1]

    assert "newer" in refusal(lambda file: file.attrs.modify("format_version", 4))
    assert "not a result file" in refusal(lambda file: file.attrs.pop("format_version"))
    assert "/real/iterations is missing" in refusal(lambda file: file.pop("real/iterations"))
    assert "/odd/status is missing" in refusal(lambda file: file.pop("odd"))
    assert "/real/distance does not have" in refusal(shorten)
    Path("altered.h5").unlink()
    Path("altered.h5.partial").mkdir()
    assert "--resume" in gpgcd(*command, "altered.h5", status=2).stderr


def test_verify_accepts_a_pair_whose_cofactors_overflow(gpgcd):
    huge = 1.7e308 * np.array([[1.0, -1.0]])  # U is sqrt(2) times as large
    gpgcd("solve", write_pairs("in.h5", {"F": huge, "G": huge, "d": 1}), "-o", "out.h5")
    assert read_results("out.h5")["status"].tolist() == [2]
    gpgcd("verify", "out.h5")
    smaller = write_pairs("smaller.h5", {"F": huge / 1e100, "G": huge / 1e100, "d": 1})
    assert "the status is not_finite" in gpgcd("verify", "out.h5", "--input", smaller, status=1).stdout
