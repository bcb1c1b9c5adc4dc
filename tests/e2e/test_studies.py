"""What report says for a parameter study: the grid, the degree found, medians, proofs, warnings and worst rows."""
import re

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
    ([], "distance"), (["--relative"], "relative_distance"), (["--componentwise", "--shard", "1/2"], "weighted_distance")])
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
