"""What report says for a parameter study: the grid, the degree found, medians, proofs, warnings and worst rows."""
import re
import shutil

import h5py
import numpy as np
import pytest

from harness.files import planted_pairs, read_results, write_pairs
from harness.reports import table

RELEASED = ["batch", "pairs", "ok", "not_converged", "not_finite", "bad_degree", "empty", "too_large", "mean_error",
            "mean_iterations", "seconds"]
POINT = ["field", "m", "n", "d", "noise"]


def test_the_grid_and_the_degree_found(gpgcd):
    grid = ("--m", 8, "--n", 7, "--d", 3, "--noise", "0,1e-9,0.03", "--field", "real", "--count", 50)
    gpgcd("sweep", "-o", "swept.h5", *grid, "--tolerance", 3e-4)
    gpgcd("generate", "-o", "in.h5", *grid)
    gpgcd("solve", "in.h5", "-o", "solved.h5")
    rows, results = table(gpgcd, "swept.h5"), read_results("swept.h5")
    assert list(rows[0])[:19] == RELEASED + POINT + ["mean_degree", "median_error", "max_error"]
    for found in (rows, table(gpgcd, "solved.h5")):
        assert sorted([row[name] for name in POINT] for row in found) == [
            ["real", "8", "7", "3", noise] for noise in ("0", "0.03", "1e-09")]
    degrees = [results[row["batch"][1:] + "/degree"].mean() for row in rows]
    assert [float(row["mean_degree"]) for row in rows] == pytest.approx(degrees) and degrees[2] < 3 <= degrees[0]
    text = gpgcd("report", "swept.h5").stdout.splitlines()
    assert "degree" in text[0].split() and f" {degrees[2]:.2f}" in text[3]
    assert "degree" not in gpgcd("report", "solved.h5").stdout
    both = list(table(gpgcd, "swept.h5", "solved.h5")[0])
    assert both[20:27] == ["seconds (solved.h5)", *POINT, "mean_degree (swept.h5)"]


def test_only_a_grids_names_give_a_point(gpgcd):
    names = ["real_m4_n4_d2_noise0.1_mine", "real_m04_n4_d2_noise0.1", "run/complex_m4_n4_d2_noise1e-05_polynomials3"]
    gpgcd("solve", write_pairs("in.h5", {name: planted_pairs(1, 4) for name in names}), "-o", "out.h5")
    found = {row["batch"][1:]: [row[name] for name in [*POINT, "polynomials"]] for row in table(gpgcd, "out.h5")}
    assert [found[name] for name in names] == [[""] * 6, [""] * 6, ["complex", "4", "4", "2", "1e-05", "3"]]


@pytest.mark.parametrize("count", [2, 7, 150001])
def test_the_median_is_exact_and_leaves_out_pairs_without_an_answer(gpgcd, count):
    pairs = planted_pairs(count, 2, field="real")
    pairs["F"][1, 0] = np.nan
    gpgcd("solve", write_pairs("in.h5", pairs), "-o", "out.h5", "--no-factors")
    (row,), errors = table(gpgcd, "out.h5"), read_results("out.h5")["distance"] ** 2
    assert [float(row["median_error"]), float(row["max_error"])] == pytest.approx(
        [np.nanmedian(errors), np.nanmax(errors)], rel=4e-16, abs=0)


@pytest.mark.parametrize("options, measure", [
    ([], "distance"), (["--relative"], "relative_distance"),
    (["--componentwise", "--shard", "1/2"], "weighted_distance")])
def test_the_worst_rows(gpgcd, options, measure):
    batches = {"a": planted_pairs(5000, 5, noise=1), "b\x1b\"": planted_pairs(3000, 5, noise=1.1, seed=1)}
    batches["a"]["F"][4900] = np.nan
    gpgcd("solve", write_pairs("in.h5", batches), "-o", "=out.h5", *options)
    results, rows = read_results("=out.h5"), table(gpgcd, "=out.h5", "--worst", 9)
    assert {(row["file"], row["measure"]) for row in rows} == {("./=out.h5", measure)}
    for ranked_by, name in (("distance", measure), ("iterations", "iterations")):
        every = [(-value, "/" + batch.replace("\x1b", "\\x1b"), results.get(f"{batch}/index", [0])[0] + row)
                 for batch in batches for row, value in enumerate(results[f"{batch}/{name}"]) if value == value]
        assert [(-float(row[ranked_by]), row["batch"], int(row["pair"]))
                for row in rows if row["ranked_by"] == ranked_by] == sorted(every)[:9]
    text = gpgcd("report", "=out.h5", "--worst", 9).stdout
    assert text.startswith(gpgcd("report", "=out.h5").stdout) and "\x1b" not in text
    assert re.findall(r" (\d+)  /", text) == [row["pair"] for row in rows]


def test_more_worst_rows_than_there_are(gpgcd):
    gpgcd("sweep", "-o", "out.h5", "--m", 4, "--count", 3)
    assert len(table(gpgcd, "out.h5", "--worst", 1000000)) == 6
    for count in (0, 1000001, "x"):
        assert "--worst" in gpgcd("report", "out.h5", "--worst", count, status=2).stderr


def graded_pairs():
    """Exact pairs: a plain one, one in physical units, one with junk at both ends, and one with no divisor."""
    f = [np.poly([1, 2, 3, 4]), np.poly([-1e4, -2e4, -3e4, -4e4]), [1e-12, *np.poly([1, 2, 1e-12])],
         np.poly([1, 2, 3, 4])]
    g = [np.poly([1, 2, 5, 6]), np.poly([-1e4, -2e4, -5e4, -6e4]), np.poly([1, 5, 6, 0]), np.poly([5, 6, 7, 8])]
    return write_pairs("in.h5", {"F": f, "G": g})


def change(name, row, value):
    with h5py.File(shutil.copy("out.h5", "altered.h5"), "a") as file:
        if name in file:
            file[name][row] = value
        else:
            file["provenance"].attrs[name] = np.bytes_(value)
    return "altered.h5"


def test_exact_answers_are_counted_and_verified_by_their_warnings(gpgcd):
    gpgcd("solve", graded_pairs(), "-o", "out.h5", "--exact", "--save", "bound")
    (row,), results = table(gpgcd, "out.h5"), read_results("out.h5")
    assert results["degree"].tolist() == [2, 2, 2, 0] and (row["junk"], row["graded"]) == ("1", "0")
    with h5py.File("out.h5") as file:
        for dataset, prefix in (("warnings", ""), ("proven", "proven_")):
            flags = file[dataset].attrs
            for name, mask in zip(flags["flag_meanings"].decode().split(), flags["flag_masks"], strict=True):
                assert int(row[prefix + name]) == np.count_nonzero(results[dataset] & mask)
    assert {"junk", "proven_nearest"} <= set(gpgcd("report", "out.h5").stdout.split())
    assert "4 of 4" in gpgcd("verify", "out.h5").stdout
    gpgcd("verify", change("warnings", 2, 0), status=1)
    assert "outside the range" in gpgcd("verify", change("max_degree", None, "1"), status=1).stdout


def test_verify_holds_answers_to_the_noise_the_range_and_their_proofs(gpgcd):
    write_pairs("in.h5", planted_pairs(6, 8, noise=1e-3))
    gpgcd("solve", "in.h5", "-o", "out.h5", "--sigma", 1e-3, "--save", "bound")
    assert read_results("out.h5")["proven"][0] & 1 and "6 of 6" in gpgcd("verify", "out.h5").stdout
    assert "limit for this noise" in gpgcd("verify", change("sigma", None, "1e-5"), status=1).stdout
    assert "called proven" in gpgcd("verify", change("lower_bound", 0, 1e-5), status=1).stdout
    gpgcd("solve", "in.h5", "-o", "out.h5", "--tolerance", 1e-9, "--min-degree", 2, "--overwrite")
    gpgcd("verify", "out.h5")
    assert "above the tolerance" in gpgcd("verify", change("warnings", 3, 0), status=1).stdout
    assert "warnings differs in 1 pair" in gpgcd("compare", "out.h5", "altered.h5", status=1).stdout
