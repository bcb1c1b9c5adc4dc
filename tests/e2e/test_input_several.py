"""P and weights in every layout, as the reader gives them to the program."""
import collections
import re

import h5py
import numpy as np
import pytest

from harness.files import write_pairs
from harness.foreign import compound, matlab_file, octave_literal, run_octave, run_r, r_literal
from harness.program import BUILD_DIR, run

_draw = np.random.default_rng(3).integers
P, W = (_draw(1, 100, (4, 3, 5)).astype(float) for _ in range(2))
Z = P + 1j * W
F, G = P[:, 0], P[:, 1, :4]
# Polynomial j of problem i starts at coefficient (i + j) % 3.
STORED = np.arange(5) >= (np.arange(4)[:, None, None] + np.arange(3)[:, None]) % 3
FEWER = P * (np.arange(3) < np.array([3, 2, 3, 2])[:, None])[:, :, None]
READER = BUILD_DIR / "tests/io_input_several"


def read(*flags, path="in.h5"):
    """{batch: {"f", "f_weights", "g_weights"}}, and what was said."""
    done = run([READER, path, *flags])
    lines = collections.defaultdict(lambda: collections.defaultdict(list))
    for batch, name, *numbers in map(str.split, done.stdout.splitlines()):
        lines[batch[1:]][name] += map(float, numbers)
    batches = {}
    for batch, found in lines.items():
        count, polynomials, f_width, g_width, is_complex = map(int, found.pop("shape"))
        batches[batch] = {
            name: np.array(numbers).view(complex if is_complex and name == "f" else float).reshape(
                count, *[polynomials] * (polynomials > 0), g_width if name[0] == "g" else f_width)
            for name, numbers in found.items() if numbers}
    return batches, done.stderr


def refusal(*flags):
    return run([READER, "in.h5", *flags], status=2).stderr


def assert_batches(batches, expected, name="f"):
    assert batches.keys() == expected.keys()
    for batch, values in expected.items():
        assert batches[batch][name].shape == values.shape, batch
        np.testing.assert_array_equal(batches[batch][name], values, batch)


def ragged(values):
    rows = np.empty(values.shape[:-1], h5py.vlen_dtype("f8"))
    for place in np.ndindex(rows.shape):
        rows[place] = np.trim_zeros(values[place], "f")
    return rows


def records(values):
    return np.rec.fromarrays(values.T, names=list("edcba"))


def table(**columns):
    return np.array(list(zip(*columns.values())), [(name, "f8", value.shape[1:]) for name, value in columns.items()])


def test_p_from_h5py():
    forms = {"real": ({"p": P.astype("i2")}, P), "complex": ({"P": Z}, Z), "one": ({"P": Z[0]}, Z[:1]),
             "members": ({"P": compound(Z, "re", "im")}, Z), "last_axis": ({"P": np.stack([P, W], -1)}, Z),
             "parts": ({"P_real": P, "P_imag": W}, Z), "linear": ({"P": P[:, :, :2]}, P[:, :, :2]),
             "ragged": ({"P": ragged(P * STORED)}, P * STORED), "one_ragged": ({"P": ragged(P[0])}, P[:1]),
             "records": ({"P": records(P[0])}, P[:1]), "table": (table(d=np.ones(4), P=P), P)}
    write_pairs("in.h5", {name: form[0] for name, form in forms.items()})
    batches, said = read()
    assert_batches(batches, {name: form[1] for name, form in forms.items()})
    assert said == ("35 problems in 11 batches, up to 3 polynomials each, degrees up to 4, real and complex, "
                    "highest power first\n")
    write_pairs("in.h5", {"many": {"P": P[:, :, ::-1].T}, "one": {"P": P[0, :, ::-1].T},
                          "ragged": {"P": ragged(P[:, :, ::-1]).T}})
    assert_batches(read("--transpose", "--ascending")[0], {"many": P, "one": P[:1], "ragged": P})


def test_p_is_looked_for_only_without_pairs():
    write_pairs("in.h5", {"pairs": {"F": F, "G": G}, "set": {"P": P, "filters": W}})
    batches, printed = read()
    assert_batches(batches, {"pairs": F})
    assert "warning: in.h5: /set/P is not read" in printed
    assert "warning" not in read("--group", "pairs")[1] + read("--p", "P")[1]
    assert_batches(read("--p", "filters")[0], {"set": W})
    assert_batches(read("--group", "set")[0], {"set": P})
    assert "no group holds Q: " in refusal("--p", "Q")


def test_p_from_matlab():
    forms = {"array": (Z, Z), "one": (Z[0], Z[:1]), "cells": (list(ragged(P * STORED)[0]), (P * STORED)[:1]),
             "matrices": ([rows[rows.any(1)] for rows in FEWER], FEWER), "nested": ([list(rows) for rows in Z], Z),
             "table": (list(P.reshape(12, 5)), P)}
    with matlab_file("in.h5", {name: {"P": form[0]} for name, form in forms.items()}) as file:
        cells = file["table"].pop("P")[()]
        file["table"].create_dataset("P", data=cells.reshape(4, 3).T, dtype=h5py.ref_dtype)
    assert_batches(read()[0], {name: form[1] for name, form in forms.items()})


def test_p_and_weights_from_octave(need):
    run_octave(need("octave-cli"), f"""
        P = permute(reshape({octave_literal(P.ravel())}, 5, 3, 4), [3 2 1]);
        array.P = P * 1i; array.P_weights = P;
        one.P = squeeze(P(1, :, :)); one.P_weights = (1:5)';
        table.P = cellfun(@(x) x(:)', num2cell(P, 3), 'UniformOutput', false); table.P_weights = table.P;
        matrices.P = arrayfun(@(i) squeeze(P(i, :, :)), 1:4, 'UniformOutput', false); matrices.P_weights = 1:5;
        save -hdf5 in.h5 array one table matrices""")
    batches, _ = read("--weights")
    row = np.broadcast_to(np.arange(1, 6), P.shape)
    assert_batches(batches, {"array": P * 1j, "one": P[:1], "table": P, "matrices": P})
    assert_batches(batches, {"array": P, "one": row[:1], "table": P, "matrices": row}, "f_weights")


def test_p_and_weights_from_r(need):
    run_r(need("Rscript"), pytest.skip, f"""
        P <- array({r_literal(P.reshape(1, -1))}, c(5, 3, 4)); h5createFile("in.h5")
        weights <- c(1L, NA, 3L, 4L, 5L)
        h5write(list(P = P, P_weights = weights), "in.h5", "array")
        h5write(list(P = lapply(1:4, function(i) P[, , i]), P_weights = weights), "in.h5", "matrices")
        h5write(list(P = lapply(1:4, function(i) lapply(1:3, function(j) P[, j, i])), P_weights = weights),
                "in.h5", "lists")""")
    batches, said = read("--weights")
    assert_batches(batches, dict.fromkeys(("array", "matrices", "lists"), P))
    assert_batches(batches, dict.fromkeys(batches, np.broadcast_to([1, np.nan, 3, 4, 5], P.shape)), "f_weights")
    assert "add --transpose" in said


def test_p_and_weights_with_named_dimensions():
    with pytest.importorskip("netCDF4").Dataset("in.h5", "w") as file:
        for name, length in (("problem", 4), ("k", 3), ("degree", 5)):
            file.createDimension(name, length)
        file.createVariable("P", "f8", ("degree", "problem", "k"))[...] = P.transpose(2, 0, 1)
        file.createVariable("P_weights", "f4", ("k", "degree", "problem"))[...] = np.ma.masked_array(
            W, ~STORED).transpose(1, 2, 0)
    batches, _ = read("--weights")
    assert_batches(batches, {"": P})
    assert_batches(batches, {"": np.where(STORED, W, np.nan)}, "f_weights")


def test_p_and_weights_from_pandas():
    pytest.importorskip("tables")
    pd = pytest.importorskip("pandas")
    pd.DataFrame(P[0]).astype({2: int}).to_hdf("in.h5", key="P", format="table")
    pd.Series(W[0, 0]).to_hdf("in.h5", key="P_weights")
    batches, _ = read("--weights")
    assert_batches(batches, {"": P[:1]})
    assert_batches(batches, {"": np.broadcast_to(W[0, 0], (1, 3, 5))}, "f_weights")


def test_weights_of_pairs():
    odd, stored, full, row = np.array([np.inf, np.nan, -1, 0]), STORED[:, 0], W[:, 0], W[0, 0]
    forms = {"each": (F, full.astype("i2"), full), "row": (F * 1j, row, np.tile(row, (4, 1))),
             "matrix_of_one": (F, row[None], np.tile(row, (4, 1))), "records": (F, records(full), full),
             "ragged": (ragged(F * stored), ragged(full * stored), full * stored),
             "padded": (ragged(F * stored), full, full * stored), "ragged_row": (ragged(F * stored), row, row * stored)}
    write_pairs("in.h5", {"table": table(num_weights=full, G=G, G_weights=np.tile(odd, (4, 1)), num=F), **{
        name: {"num": f, "G": G, "NUM_weights": weights, "G_weights": odd} for name, (f, weights, _) in forms.items()}})
    batches, _ = read("--weights", "--f", "num")
    assert_batches(batches, {"table": full, **{name: form[2] for name, form in forms.items()}}, "f_weights")
    assert_batches(batches, dict.fromkeys(batches, np.tile(odd, (4, 1))), "g_weights")
    write_pairs("in.h5", {"F": F.T, "G": G.T, "F_weights": full.T, "G_weights": odd})
    batches, _ = read("--weights", "--transpose", "--ascending")
    assert_batches(batches, {"": full[:, ::-1]}, "f_weights")
    assert_batches(batches, {"": np.tile(odd[::-1], (4, 1))}, "g_weights")


PAIR = {"F": F, "G": G, "G_weights": G}
UNUSABLE = {
    "vector": ({"P": P[0, 0]}, "/P has the shape 5, but a problem needs at least two"),
    "lone": ({"P": P[:, :1]}, "/P has the shape 4 x 1 x 5, but"),
    "four_axes": ({"P": np.ones((2, 3, 4, 5))}, "/P has the shape 2 x 3 x 4 x 5. Store it as problems"),
    "degrees": ({"P": P, "d": [1, 1, 1], "P_weights": W}, "/d has 3 values for 4 problems"),
    "no_weights": (PAIR, "/F_weights is missing"),
    "complex": ({**PAIR, "F_weights": F * 1j}, "/F_weights is complex"),
    "narrow": ({**PAIR, "F_weights": G}, r"/F_weights \(4 x 4\) does not fit /F \(4 x 5\)"),
    "few": ({**PAIR, "F_weights": F[:2]}, r"/F_weights \(2 x 5\) does not fit"),
    "short_rows": ({**PAIR, "F_weights": ragged(F * STORED[:, 0])}, "lengths of its rows"),
    "other_rows": ({**PAIR, "F": ragged(F * STORED[:, 0]), "F_weights": ragged(F * STORED[:, 1])}, "lengths of its"),
    "shallow": ({"P": P, "P_weights": W[:, :2]}, r"/P_weights \(4 x 2 x 5\) does not fit /P \(4 x 3 x 5\)"),
}


@pytest.mark.parametrize("contents, words", UNUSABLE.values(), ids=UNUSABLE)
def test_unusable(contents, words):
    write_pairs("in.h5", {"d": 1, **contents})
    assert re.search(words, refusal("--stored-degree", *["--weights"] * (len(contents) > 1)))


@pytest.mark.parametrize("shape, dtype", [((10**6, 100_001, 9), "f8"), ((100_001, 9), "f8"),
                                          ((10**6, 100_001), h5py.vlen_dtype("f8"))])
def test_one_polynomial_more_than_the_limit(shape, dtype):
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("P", shape, dtype)
    assert "100001 polynomials in a problem, above the limit of 100000" in refusal()
