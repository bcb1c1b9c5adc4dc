"""solve and sweep from end to end: ranks, the result format, bad pairs, bad files and bad flags."""
import os
import pty
import shlex
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.program import run
from harness.runs import provenance, write_ragged

EVERYTHING = ("--save", "perturbed,condition,bound,inputs")


def mixed_rows(count, seed=0):
    """Lists of F, G and d, of many shapes in no order."""
    shapes = [(m, n) for m in range(2, 14) for n in (3, 9)]
    parts = [planted_pairs(count // len(shapes), m, n, noise=1e-3, seed=m + n) for m, n in shapes]
    rows = [(f, g, part["d"]) for part in parts for f, g in zip(part["F"], part["G"])]
    return list(zip(*(rows[i] for i in np.random.default_rng(seed).permutation(len(rows)))))


def padded(rows):
    width = max(map(len, rows))
    return np.array([np.pad(row, (width - len(row), 0)) for row in rows])


def test_ranks_give_the_same_bits(gpgcd):
    f, g, d = mixed_rows(6000)
    write_pairs("in.h5", {"mixed": {"F": padded(f), "G": padded(g), "d": d},
                          "none": {"F": np.zeros((0, 3)), "G": np.zeros((0, 3)), "d": 1},
                          "run 1": {"real": planted_pairs(3001, 20, field="real")}, **planted_pairs(1, 6)})
    for ranks in (1, 2, 3):
        gpgcd("solve", "in.h5", "-o", f"{ranks}.h5", *EVERYTHING, ranks=ranks)
        assert_same_bits("1.h5", f"{ranks}.h5")
        assert provenance(f"{ranks}.h5")["run_ranks"] == [ranks]
    gpgcd("verify", "3.h5", "--input", "in.h5")
    assert sorted(os.listdir()) == ["1.h5", "2.h5", "3.h5", "in.h5"]


def test_a_pair_alone_and_among_strangers(gpgcd):
    f, g, d = mixed_rows(240)
    alone = {f"{row}": {"F": f[row], "G": g[row], "d": d[row]} for row in range(0, 240, 7)}
    write_pairs("in.h5", {"all": {"F": padded(f), "G": padded(g), "d": d}, **alone})
    gpgcd("solve", "in.h5", "-o", "out.h5")
    results = read_results("out.h5")
    for row in alone:
        for name in ("H", "U", "V", "distance", "iterations"):
            single, among = (np.atleast_1d(x) for x in (results[f"{row}/{name}"][0], results[f"all/{name}"][int(row)]))
            assert single.tobytes() == among[-len(single):].tobytes()


@pytest.mark.parametrize("options", [(), ("--degree", 3), ("--degree", 30), ("--tolerance", 1e-2, *EVERYTHING)])
def test_sweep_is_generate_and_solve(gpgcd, options):
    grid = ("--m", "4,11", "--n", "2,9", "--field", "real,complex", "--noise", "1e-3", "--count", 50, "--seed", 7)
    gpgcd("generate", "-o", "in.h5", *grid)
    gpgcd("solve", "in.h5", "-o", "solved.h5", *options)
    gpgcd("sweep", "-o", "swept.h5", *grid, *options, ranks=None if options else 2)
    assert_same_bits("solved.h5", "swept.h5")
    assert provenance("solved.h5")["input_digest"] == provenance("swept.h5")["input_digest"]


def test_format(gpgcd):
    write_pairs("in.h5", planted_pairs(5, 7, 5, 2))
    gpgcd("solve", "in.h5", "-o", "out.h5", "--complex-names", "re,im", *EVERYTHING)
    with h5py.File("out.h5") as file:
        assert file.attrs["format_version"] == 1 and file.attrs["numerics_version"] >= 1
        widths = {name: file[name].shape[1:] for name in file if name != "provenance"}
        assert {name: width for name, width in widths.items() if width} == {
            "H": (3,), "U": (6,), "V": (4,), "F": (8,), "G": (6,), "F_perturbed": (8,), "G_perturbed": (6,)}
        assert {name for name, width in widths.items() if not width} == {
            "degree", "distance", "relative_distance", "iterations", "status", "path", "condition", "lower_bound", "d",
            "warnings", "proven"}
        assert file["H"].dtype.names == ("re", "im") and file["status"].dtype == np.int8
        assert file["status"].attrs["flag_meanings"] == (
            b"ok not_converged not_finite bad_degree empty too_large bad_weight underdetermined infeasible "
            b"constant zero_denominator")
        assert file["path"].attrs["flag_meanings"] == b"structured dense scalapack"


@pytest.mark.parametrize("ascending", [False, True])
def test_variable_length_rows(gpgcd, ascending):
    """They give the results of padded rows without the padding, and one long row does not widen the others."""
    f, g, d = (list(column) for column in mixed_rows(240))
    long = planted_pairs(1, 300)
    f[100], g[100], d[100] = long["F"][0], long["G"][0], long["d"]
    f[5] = np.array([1, np.nan, 2], complex)
    order = -1 if ascending else 1
    write_pairs("padded.h5", {"F": padded(f), "G": padded(g), "d": d})
    write_ragged("ragged.h5", [row[::order].copy() for row in f], [row[::order].copy() for row in g], d)
    gpgcd("solve", "padded.h5", "-o", "expected.h5", "--save", "perturbed,inputs")
    gpgcd("solve", "ragged.h5", "-o", "out.h5", "--save", "perturbed,inputs", *["--ascending"] * ascending, ranks=2)
    expected, results = read_results("expected.h5"), read_results("out.h5")
    assert results["distance"].tobytes() == expected["distance"].tobytes()
    for row in range(len(d)):
        lengths = {"H": d[row] + 1, "U": len(f[row]) - d[row], "V": len(g[row]) - d[row], "G_perturbed": len(g[row])}
        for name, length in {**(dict.fromkeys(lengths, 1) if row == 5 else lengths), "F": len(f[row])}.items():
            assert results[name][row][::order].tobytes() == expected[name][row][-length:].tobytes()


def test_bad_pairs_leave_the_others_alone(gpgcd):
    pairs = {**planted_pairs(20, 6), "d": np.full(20, 3)}
    gpgcd("solve", write_pairs("good.h5", pairs), "-o", "expected.h5", "--strict")
    pairs["F"][3, 2], pairs["d"][8], pairs["F"][15], pairs["G"][15] = np.nan, 7, 0, 0
    write_pairs("in.h5", pairs)
    log = gpgcd("solve", "in.h5", "-o", "out.h5", "--quiet", ranks=2).stderr
    assert log.count("\n") == 1 and "3 of 20 pairs are not ok (1 not_finite, 1 bad_degree, 1 empty)" in log
    expected, results = read_results("expected.h5"), read_results("out.h5")
    good = results["status"] == 0
    assert list(np.flatnonzero(~good)) == [3, 8, 15] and np.isnan(results["H"][~good]).all()
    assert results["H"][good].tobytes() == expected["H"][good].tobytes()
    gpgcd("solve", "in.h5", "-o", "strict.h5", "--strict", status=3)
    gpgcd("solve", "in.h5", "-o", "strict.h5", "--strict", "--resume", status=3)


def damage_last_chunk(path):
    pairs = planted_pairs(4000, 10)
    with h5py.File(path, "w") as file:
        file["G"], file["d"] = pairs["G"], 5
        last = file.create_dataset("F", data=pairs["F"], chunks=(100, 11), compression="gzip").id.get_chunk_info(39)
    with open(path, "r+b") as file:
        file.seek(last.byte_offset)
        file.write(bytes(last.size))


@pytest.mark.parametrize("arguments, ranks, words", [
    ("missing.h5 -o out.h5", 3, "missing.h5"),
    ("text.h5 -o out.h5", 3, "HDF5"),
    ("damaged.h5 -o out.h5", 3, "damaged"),
    ("in.h5 -o out.h5 --methdo paper", 3, "--method"),
    ("in.h5 -o out.h5 --grid 2x2", 3, "needs 4 ranks"),
    ("in.h5 -o out.h5 --shard 3/3", None, "0 to N - 1"),
    ("in.h5 -o out.h5 --complex-names a,a", None, "two different names"),
    ("in.h5 -o ./in.h5 --overwrite", None, "is the input"),
    ("in.h5 -o link.h5 --overwrite", None, "is the input"),
    ("in.h5 -o . --overwrite", None, "folder"),
    ("in.h5 -o nowhere/out.h5", None, "cannot create nowhere/out.h5"),
    ("clash.h5 -o out.h5", None, "/H cannot be stored"),
    ("reserved.h5 -o out.h5", None, "provenance"),
])
def test_refusals(gpgcd, arguments, ranks, words):
    pairs = planted_pairs(2, 4)
    before = Path(write_pairs("in.h5", pairs)).read_bytes()
    write_pairs("clash.h5", {**pairs, "H": pairs})
    write_pairs("reserved.h5", {"provenance": pairs})
    Path("text.h5").write_text("1,2,3\n")
    Path("link.h5").symlink_to("in.h5")
    if "damaged" in arguments:
        damage_last_chunk("damaged.h5")
    log = gpgcd("solve", *arguments.split(), "--quiet", ranks=ranks, status=2).stderr
    assert log.count("gpgcd: error") == 1 and words in log and "HDF5-DIAG" not in log
    assert not Path("out.h5").exists() and Path("in.h5").read_bytes() == before
    assert "damaged" in arguments or not Path("out.h5.partial").exists()


def test_one_job_under_other_names(gpgcd):
    """OUT is written through a link, and a group's path may be spelt in any way."""
    write_pairs("in.h5", {"a": planted_pairs(2, 4), "b": planted_pairs(2, 4)})
    for folder in ("home", "scratch"):
        Path(folder).mkdir()
    Path("home/out.h5").symlink_to("../scratch/out.h5")
    gpgcd("solve", "in.h5", "-o", "home/out.h5", "--group", "/b/")
    assert Path("home/out.h5").is_symlink() and os.listdir("scratch") == ["out.h5"]
    assert "nothing to do" in gpgcd("solve", "in.h5", "-o", "scratch/out.h5", "--group", "b", "--resume").stderr


def test_srun_without_a_plugin(gpgcd):
    step = {"SLURM_STEP_NUM_TASKS": 2, "SLURM_STEP_ID": 0, "SLURM_JOBID": 1, "SLURM_NODELIST": "a"}
    logs = [gpgcd("sweep", "-o", "out.h5", "--m", 4, env={**step, "SLURM_PROCID": task}, status=2).stderr
            for task in (0, 1)]
    assert "--mpi=pmix" in logs[0] and logs[1] == "" and not os.listdir()
    gpgcd("sweep", "-o", "out.h5", "--m", 4, env={**step, "SLURM_STEP_NUM_TASKS": 1})


@pytest.mark.parametrize("command", [("solve", "it's in.h5", "--f", "my f", "--ascending", "--tolerance", 0.01),
                                     ("sweep", "--m", "4:8:2", "--seed", 9, "--starts", 2, "--relative")])
def test_provenance_repeats_the_run(gpgcd, command):
    pairs = planted_pairs(9, 6)
    write_pairs("it's in.h5", {"my f": pairs["F"], "G": pairs["G"]})
    gpgcd(*command, "-o", "out.h5")
    record = provenance("out.h5")
    assert shlex.split(record["run_command"][0])[1:] == [*map(str, command), "-o", "out.h5"]
    assert all(record[name] for name in ("version", "commit", "compiler", "mpi_version", "blas_version", "run_hosts"))
    assert len(record["seconds"]) == len(record["batches"]) and min(record["seconds"]) > 0
    Path("elsewhere").mkdir()
    run(["sh", "-c", f"{record['repeat']} -o again.h5"], cwd="elsewhere",
        env={"PATH": f"{gpgcd.path.parent}:{os.environ['PATH']}"})
    assert_same_bits("out.h5", "elsewhere/again.h5")


def test_blas_threads_change_no_bit(gpgcd):
    for threads in (1, 2):
        gpgcd("sweep", "-o", f"{threads}.h5", "--m", 120, "--count", 1, "--method", "paper",
              env={"OPENBLAS_NUM_THREADS": threads, "OMP_NUM_THREADS": threads})
    assert_same_bits("1.h5", "2.h5")


def test_progress_is_a_bar_only_on_a_terminal(gpgcd):
    endless = ("sweep", "-o", "out.h5", "--m", 200, "--count", 100_000, "--starts", 8, "--overwrite")
    screen, terminal = pty.openpty()
    with gpgcd.start(*endless, stderr=terminal):
        shown = b""
        while b"left" not in shown:
            shown += os.read(screen, 1000)
    assert b"\r[" in shown and b" of 100000 pairs" in shown
    with gpgcd.start(*endless, stdout=subprocess.DEVNULL) as process:
        process.stderr.readline()
        line = process.stderr.readline()
    assert line.startswith("gpgcd: ") and " of 100000 pairs" in line and "\033" not in line
    os.close(screen)
    os.close(terminal)


def test_results_of_an_octave_file_load_in_octave(gpgcd, need):
    octave = [need("octave-cli"), "-qf", "--eval"]
    run([*octave, "F = [conv([1 2i], [1 3]); conv([1 -1], [1 5i])]; G = [conv([1 2i], [1 7]); conv([1 -1], [2 1])];"
                  "d = 1; save -hdf5 in.h5 F G d"])
    gpgcd("solve", "in.h5", "-o", "out.h5")
    shown = run([*octave, "r = load('out.h5'); printf('%g ', norm(r.H(2, :) ./ r.H(1, :) - [2i, -1]) < 1e-12,"
                          "r.status, r.degree, r.provenance.run_ranks)"])
    assert shown.stdout.split() == ["1", "0", "0", "1", "1", "1"] and "warning" not in shown.stderr
