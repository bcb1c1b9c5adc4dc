"""gpgcd-plot: what it draws is checked on the figure's own data."""
import json
import os
import runpy
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import planted_pairs, write_pairs
from harness.program import BUILD_DIR, run
from harness.reports import table

pytest.importorskip("matplotlib")
SCRIPT = BUILD_DIR / "bin" / "gpgcd-plot"


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(SCRIPT))


@pytest.fixture(scope="module")
def draw(script):
    def figure(*arguments):
        options = script["make_parser"]().parse_args([*map(str, arguments), "-o", "unused.png"])
        return options.draw(options)
    return figure


@pytest.fixture(scope="module")
def sweep(gpgcd, tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "sweep.h5"
    gpgcd("sweep", "-o", path, "--m", "8,10,12", "--noise", "1e-6,0.1", "--count", 20)
    return path


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def assert_roots(line, coefficients):
    assert np.poly(line.get_xdata() + 1j * line.get_ydata()) == pytest.approx(coefficients / coefficients[0])


def test_a_sweep_against_degree_and_noise(draw, sweep):
    error, iterations, time = draw("sweep", sweep).axes
    assert legend(time) == ["noise = 1e-06", "noise = 0.1"] and error.get_yscale() == "log"
    assert list(error.lines[1].get_xdata()) == [8, 10, 12]
    with h5py.File(sweep) as file:
        batch = file["complex_m12_n12_d6_noise0.1"]
        expected = np.mean(batch["distance"][()] ** 2), np.mean(batch["iterations"]), file["provenance/seconds"][5]
    drawn = [axes.lines[1].get_ydata()[2] for axes in (error, iterations, time)]
    assert drawn == pytest.approx(np.multiply(expected, [1, 1, 1e6 / 20]))
    time = draw("sweep", sweep, "--against", "noise").axes[2]
    assert legend(time) == ["m = 8", "m = 10", "m = 12"] and time.get_xscale() == "log"


def test_a_study_has_the_degree_found_and_the_shares_proven(gpgcd, draw, sweep):
    gpgcd("sweep", "-o", "study.h5", "--m", 6, "--noise", "0.01,1", "--count", 30, "--tolerance", 1e-3,
          "--save", "bound")
    rows, panels = table(gpgcd, "study.h5"), draw("sweep", "study.h5").axes[3:]
    for axes, name, pairs in zip(panels, ("mean_degree", "proven_nearest", "proven_highest"), (1, 30, 30), strict=True):
        assert list(axes.lines[0].get_ydata()) == pytest.approx([float(row[name]) / pairs for row in rows])
    assert len(draw("sweep", "study.h5", sweep).axes) == 6
    gpgcd("sweep", "-o", "given.h5", "--m", 6, "--count", 3, "--save", "bound")
    assert [axes.get_title() for axes in draw("sweep", "given.h5").axes[3:]] == ["proven to be the nearest"]


def test_multiple_roots_and_a_fraction(gpgcd, draw):
    write_pairs("in.h5", {"F": [np.poly([0.5, 0.5, 0.5, -1])[::-1]], "G": [np.poly([0.5, 0.9, 0.2])[::-1]]})
    gpgcd("solve", "in.h5", "-o", "roots.h5", "--find", "roots", "--ascending", "--save", "inputs")
    axes = draw("roots", "roots.h5").axes[0]
    assert list(axes.lines[1].get_xdata()) == pytest.approx([-1, 0.5]) and len(axes.lines[0].get_xdata()) == 4
    assert [(text.get_text(), text.xy) for text in axes.texts] == [("×3", pytest.approx((0.5, 0)))]
    gpgcd("solve", "in.h5", "-o", "reduced.h5", "--find", "lowest-terms", "--sampled", "--ascending")
    drawn = [sorted(line.get_xdata()) for line in draw("roots", "reduced.h5").axes[0].lines]
    assert drawn == [pytest.approx(each, abs=1e-6) for each in ([-1, 0.5, 0.5], [0.2, 0.9], [0.5])]
    assert list(draw("sweep", "roots.h5").axes[0].lines[0].get_xdata()) == [4]
    assert list(draw("sweep", "reduced.h5").axes[3].lines[0].get_ydata()) == [1]


def test_labels_of_small_noises_stand_apart(gpgcd, draw):
    gpgcd("sweep", "-o", "small.h5", "--m", "4,5", "--noise", "0,5e-5,1e-4", "--count", 2)
    figure = draw("sweep", "small.h5")
    figure.savefig("small.png")
    boxes = [label.get_window_extent() for label in figure.axes[0].get_xticklabels()]
    assert len(boxes) > 2 and all(left.x1 < right.x0 for left, right in zip(boxes, boxes[1:]))


def test_roots_of_a_sweeps_pair(gpgcd, draw, sweep):
    name = "complex_m8_n8_d4_noise0.1"
    gpgcd("generate", "-o", "pairs.h5", "--m", 8)
    lines = draw("roots", sweep, "--group", name, "--pair", 7).axes[0].lines
    with h5py.File("pairs.h5") as pairs, h5py.File(sweep) as results:
        for line, rows in zip(lines, (pairs[name]["F"], pairs[name]["G"], results[name]["H"]), strict=True):
            assert_roots(line, rows[7])


def test_roots_come_from_the_input_only_while_it_matches(gpgcd, draw, capsys):
    pairs = planted_pairs(6, 5)
    write_pairs("pairs.h5", {**pairs, "F": pairs["F"][:, ::-1], "G": pairs["G"][:, ::-1]})
    options = ["--ascending", "--complex-names", "real,imag"]
    gpgcd("solve", "pairs.h5", "-o", "shard.h5", "--shard", "1/2", *options)
    gpgcd("solve", "pairs.h5", "-o", "saved.h5", "--save", "inputs", *options)
    assert_roots(draw("roots", "shard.h5", "--pair", 5).axes[0].lines[0], pairs["F"][5])
    write_pairs("pairs.h5", planted_pairs(6, 5, seed=1))
    assert_roots(draw("roots", "saved.h5", "--pair", 5).axes[0].lines[1], pairs["G"][5])
    assert legend(draw("roots", "shard.h5", "--pair", 5).axes[0])[0] == "roots of H·U"
    assert capsys.readouterr().err.count("warning") == 1


def test_pairs_without_an_answer_and_odd_names(gpgcd, script, draw, capsys):
    pairs = planted_pairs(3, 6, field="real")
    pairs["F"][0, 1] = np.nan
    gpgcd("solve", write_pairs("pairs.h5", {"$\\bad{$\x1b": pairs}), "-o", "results.h5")
    error = draw("sweep", "results.h5").axes[0].lines[0]
    assert list(error.get_xdata()) == [6] and 0 < error.get_ydata()[0] < 0.02
    assert "1 of the 3 pairs in /$\\bad{$\\x1b have no answer" in capsys.readouterr().err
    draw("roots", "results.h5", "--pair", 1).savefig("roots.png")
    with h5py.File("newer.h5", "w") as file:
        file.attrs["format_version"] = 4
    for arguments, cause in [(["roots", "results.h5"], "not_finite"), (["roots", "results.h5", "--pair", 3], "0 to 2"),
                             (["roots", "results.h5", "--group", "x"], "choose a batch"),
                             (["sweep", "results.h5", "--against", "noise"], "known only"),
                             (["sweep", "pairs.h5"], "holds no results"), (["sweep", "newer.h5"], "newer gpgcd"),
                             (["sweep", "roots.png"], "HDF5"), (["sweep", "absent.h5"], "missing")]:
        with pytest.raises(script["Refusal"], match=cause):
            draw(*arguments)


def test_a_weighted_sweep_of_several_polynomials(gpgcd, draw, sweep):
    gpgcd("sweep", "-o", "several.h5", "--m", 6, "--polynomials", "2,3,8", "--count", 4, "--componentwise")
    gpgcd("generate", "-o", "given.h5", "--m", 6, "--polynomials", 3, "--count", 4)
    name = "complex_m6_n6_d3_noise0.1_polynomials3"
    error = draw("sweep", "several.h5", "--against", "polynomials").axes[0]
    assert list(error.lines[0].get_xdata()) == [2, 3, 8] and "weighted" in error.get_title()
    roots = draw("roots", "several.h5", "--group", name, "--pair", 2)
    assert legend(roots.axes[0]) == [f"roots of {each}" for each in ("P1", "P2", "P3", "H")]
    with h5py.File("several.h5") as results, h5py.File("given.h5") as given:
        assert error.lines[0].get_ydata()[1] == pytest.approx(np.mean(results[name]["weighted_distance"][()] ** 2))
        for line, p in zip(roots.axes[0].lines, [*given[name]["P"][2], results[name]["H"][2]], strict=True):
            assert_roots(line, p)
    assert legend(draw("roots", "several.h5", "--group", name[:-1] + "8").axes[0])[0] == "roots of the 8 polynomials"
    assert legend(draw("sweep", "several.h5", "--against", "d").axes[2]) == [f"polynomials = {n}" for n in (2, 3, 8)]
    assert "weighted" not in draw("sweep", "several.h5", sweep).axes[0].get_title()


@pytest.mark.parametrize("save", [[], ["--save", "inputs"]])
def test_a_lone_problem_with_a_row_of_zeros(gpgcd, draw, save):
    p = np.array([np.poly([1, 2, 3]), np.zeros(4), [0, *np.poly([1.01, 5])], np.poly([0.99, -1, 4])])
    write_pairs("given.h5", {"Q": p[:, ::-1], "d": 1})
    gpgcd("solve", "given.h5", "-o", "results.h5", "--p", "Q", "--ascending", *save)
    axes = draw("roots", "results.h5").axes[0]
    assert legend(axes) == [f"roots of {each}" for each in ("P1", "P3", "P4", "H")]
    assert_roots(axes.lines[1], p[2, 1:])
    assert list(draw("sweep", "results.h5", "--against", "polynomials").axes[0].lines[0].get_xdata()) == [3]


def test_a_missing_coefficient_is_filled_in(gpgcd, draw):
    pairs = planted_pairs(1, 6, field="real")
    weights = {"F_weights": [1.0, 1, 0, 1, 1, 1, 1], "G_weights": np.ones(7)}
    pairs["F"][0, 2] = np.nan
    gpgcd("solve", write_pairs("pairs.h5", pairs | weights), "-o", "results.h5", "--weights", "--save", "inputs")
    assert legend(draw("roots", "results.h5").axes[0])[0] == "roots of H·U"


def test_a_profile_from_polynomials_a_file_and_a_pipe(gpgcd, draw):
    given = "(x - 1)(x + 2)(x - 3)", "(x - 1.0001)(x + 2)(x + 7)", "--componentwise"
    text = gpgcd("pair", *given, "--profile", "--json").stdout
    Path("profile.json").write_text(text, encoding="utf-16")  # as PowerShell's > saves it
    printed = json.loads(text)
    for source in (given, ["profile.json"]):
        axes = draw("profile", *source).axes[0]
        assert list(axes.lines[0].get_xdata()) == [1, 2, 3] and "weighted" in axes.get_title()
        assert axes.lines[0].get_ydata() == pytest.approx(printed["profile"][1:], abs=1e-17)
        assert axes.lines[1].get_ydata()[0] == printed["gap_tolerance"]
    run(["sh", "-c", '"$0" "$1" profile -o profile.svg < profile.json', sys.executable, SCRIPT])
    assert "<svg" in Path("profile.svg").read_text()


def test_what_is_no_profile_is_refused(gpgcd, script, draw):
    Path("plain.json").write_text(gpgcd("pair", "x", "x", "--json").stdout)
    Path("table.txt").write_text(gpgcd("pair", "x", "x", "--profile").stdout)
    for arguments, cause in [(["plain.json"], "holds no profile"), (["table.txt"], "--profile --json"),
                             (["x+1"], "missing"), (["x+1", "y"], "found no profile"), (["x", "2"], "nothing to draw"),
                             (["plain.json", "--componentwise"], "goes with polynomials")]:
        with pytest.raises(script["Refusal"], match=cause):
            draw("profile", *arguments)


def test_the_command_writes_a_picture_and_keeps_an_old_one(sweep):
    command = [SCRIPT, "sweep", sweep, "-o", "sweep.png"]
    env = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    run(command, env=env)
    assert Path("sweep.png").read_bytes().startswith(b"\x89PNG")
    assert "--overwrite" in run(command, env=env, status=2).stderr
