"""Files from pandas, PyTables, netCDF, xarray and R: stored ones, and more that those tools write here."""
import re
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness import SOURCE_DIR
from harness.files import write_pairs
from harness.foreign import r_literal, run_r
from harness.inputs import assert_read, refusal, solve, warnings_in

TWO_PAIRS = ([[1, -3, 2.001], [1, 0, -4]], [[1, 2, -3], [1, 5, 6.001]], [1, 1])
OK, NOT_FINITE = 0, 2

_draw = np.random.default_rng(2).integers
F, G = (_draw(1, 100, (12, 4)).astype(float) for _ in range(2))
D = np.arange(12) % 3
PAIRS = (F, G, D)

pytestmark = pytest.mark.filterwarnings("ignore")  # the tools' own advice on names and on pickling


def stored(name):
    return shutil.copy(SOURCE_DIR / "tests/data/files" / name, name)


@pytest.mark.parametrize("name, batch", [("pandas_fixed", ""), ("pandas_table", ""), ("pandas_mixed_types", ""),
                                         ("pytables_table", "pairs"), ("r_data_frame", "")])
def test_stored_frames_and_tables(gpgcd, name, batch):
    path = stored(f"{name}.h5")
    results, said = solve(gpgcd, path, *(["--degree", 1] if "pandas" in name else []))
    assert_read(results, batch, TWO_PAIRS)
    assert not warnings_in(said, path)


def test_stored_list(gpgcd):
    assert_read(solve(gpgcd, stored("r_list.h5"))[0], "", ([[1, -3, 2], [1, 0, 0, -8]], [[1, -1], [1, -2]], [1, 1]))


@pytest.mark.parametrize("name, words", [("netcdf_unwritten_entry.nc", r"fill value 9\.969"),
                                         ("r_integer_na.h5", "NA")])
@pytest.mark.parametrize("io", ["master", "ranks"])
def test_stored_missing_values(gpgcd, name, words, io):
    results, said = solve(gpgcd, stored(name), "--degree", 1, "--io", io, ranks=2)
    assert results["status"].tolist() == [OK, NOT_FINITE]
    assert re.search(f"/F has missing entries .*{words}", said)


def test_stored_dimension_named_d(gpgcd):
    path = stored("netcdf_dimension_named_d.nc")
    assert "has no d" in refusal(gpgcd, path=path)
    results, said = solve(gpgcd, path, "--degree", 1)
    assert results["F"].tolist() == TWO_PAIRS[0] + [[1, -5, 6]] and not warnings_in(said, path)


def test_stored_pickles(gpgcd):
    assert "/F holds Python pickles" in refusal(gpgcd, "--degree", 1, path=stored("pytables_pickled.h5"))


def test_damage_that_makes_hdf5_crash(gpgcd):
    """An attribute is given a version that does not exist."""
    path = Path(stored("pandas_table.h5"))
    contents = bytearray(path.read_bytes())
    contents[contents.index(b"FIELD_0_NAME") - 8] = 251
    path.write_bytes(contents)
    assert "damaged" in refusal(gpgcd, "--degree", 1, "--status-file", "status", path=path)
    assert Path("status").read_text() == "2\n"


def test_stored_rows_from_r(gpgcd):
    path = stored("r_ten_rows.h5")
    assert "add --transpose" in warnings_in(solve(gpgcd, path)[1], path)
    results, said = solve(gpgcd, path, "--transpose")
    assert results["F"].tolist() == [[1, -20 - i, 20 * i] for i in range(1, 11)] and not warnings_in(said, path)


@pytest.mark.parametrize("flags", [[], ["--transpose"]])
def test_stored_polyfit(gpgcd, flags):
    path = stored("xarray_polyfit.nc")
    results, said = solve(gpgcd, path, "--f", "F_polyfit_coefficients", "--g", "G_polyfit_coefficients",
                          "--degree", 1, *flags)
    np.testing.assert_allclose(results["G"], TWO_PAIRS[1] + [[1, -4, 3]], atol=1e-12)
    assert not warnings_in(said, path)


@pytest.fixture
def pd():
    pytest.importorskip("tables")
    return pytest.importorskip("pandas")


def frame(pd, values, labels=None, types=("i8", "f8", "i2", "f8")):
    """With columns of several types, which pandas stores apart."""
    table = pd.DataFrame(values).astype(dict(enumerate(types)))
    return table if labels is None else table.set_axis(labels, axis=1)


@pytest.mark.parametrize("form", ["fixed", "table"])
def test_pandas(gpgcd, pd, form):
    turned = F + [0, 0, 1j, 0]
    levels = pd.MultiIndex.from_product([range(3), range(4)], names=["run", None])
    tuples = pd.MultiIndex.from_product([["b", "a"], ["y", "x"]])
    frames = {
        "plain": pd.DataFrame(F), "numbers": frame(pd, F, [3, 20, 1, 0]), "floats": frame(pd, F, [1.5, 0.5, 2, 0]),
        "words": frame(pd, F, ["x^3", "é", "at (a)", "b."]), "levels": frame(pd, F).set_axis(levels),
        "tuples": frame(pd, F, tuples, types=("i8", "f8", "i8", "f8") if form == "fixed" else ()),
        "selected": frame(pd, F[:, ::-1])[[3, 2, 1, 0]], "complex": frame(pd, turned, types=("f8", "f4", "c8", "f8")),
    }
    with pd.HDFStore("in.h5", complevel=1) as store:
        for name, value in frames.items():
            for key, item in (("F", value), ("G", pd.DataFrame(G)), ("d", pd.Series(D))):
                store.put(f"{name}/{key}", item, format=form)
        for key, item in (("F", frame(pd, F, list("dcba"))), ("G", frame(pd, G, list("abcd"))), ("d", pd.DataFrame(D))):
            store.put(f"queried/{key}", item, format=form, data_columns=["c", "a"] if key != "d" else None)
        for key, item in (("F", F[0]), ("G", G[0]), ("d", [1])):
            store.put(f"series/{key}", pd.Series(item, name="values of " + key), format=form)
            store.put(f"empty/{key}", pd.DataFrame(F[:0]) if key != "d" else pd.Series(D[:0]))
    results, said = solve(gpgcd, "in.h5")
    for name in [*frames, "queried"]:
        assert_read(results, name, (turned, G, D) if name == "complex" else PAIRS)
    assert_read(results, "series", (F[:1], G[:1], [1]))
    assert_read(results, "empty", ([], [], []))
    assert not warnings_in(said, "in.h5")


@pytest.mark.parametrize("form", ["fixed", "table"])
def test_pandas_with_a_pair_a_column(gpgcd, pd, form):
    for name, values in (("F", F), ("G", G)):
        frame(pd, values[:, ::-1].T).to_hdf("in.h5", key=name, format=form)
    results, _ = solve(gpgcd, "in.h5", "--transpose", "--ascending", "--degree", 1)
    assert_read(results, "", (F, G, [1] * 12), step=-1)
    pd.DataFrame({"G": G[0], "note": list("abcd"), "F": np.int32(F[0])}).to_hdf("one.h5", key="df", format=form)
    assert_read(solve(gpgcd, "one.h5", "--degree", 1)[0], "df", (F[:1], G[:1], [1]))


@pytest.mark.parametrize("io", ["master", "ranks"])
def test_frames_and_tables_of_many_rows(gpgcd, pd, io):
    f, g = (_draw(1, 100, (9000, 4)).astype(float) for _ in range(2))
    d = np.arange(9000) % 3
    records = frame(pd, f, list("dcba"), types=("i4", "f4", ">f8", "u1")).to_records(index=False)
    write_pairs("in.h5", {"table": table_of(F=f, G=g, d=d), "records": {"F": records, "G": g, "d": d}})
    frame(pd, f).to_hdf("in.h5", key="frames/F")
    frame(pd, g).to_hdf("in.h5", key="frames/G", format="table")
    pd.Series(d).to_hdf("in.h5", key="frames/d")
    results, _ = solve(gpgcd, "in.h5", "--io", io, ranks=3)
    for name in ("table", "records", "frames"):
        assert np.array_equal(results[f"{name}/F"], f) and np.array_equal(results[f"{name}/G"], g)
        assert np.array_equal(results[f"{name}/d"], d)


def test_pandas_that_is_not_numbers(gpgcd, pd):
    numbers = pd.DataFrame(F, columns=list("abcd"))
    cases = {"lists": (pd.Series(list(F)), "fixed", "pickles"), "text": (numbers.assign(e="x"), "table", "e .* text"),
             "dates": (numbers.assign(e=pd.Timestamp(0)), "fixed", "e .* dates"),
             "times": (numbers.assign(e=pd.Timedelta(1)), "table", "e .* times"),
             "categories": (numbers.astype({"b": "category"}), "table", "b .* categories"),
             "numbered": (numbers.reset_index(), "fixed", "named index"),
             "objects": (frame(pd, F, ["a", 1, "b", 2]), "fixed", "pickles")}
    for name, (value, form, words) in cases.items():
        value.to_hdf(f"{name}.h5", key="F", format=form)
        numbers.to_hdf(f"{name}.h5", key="G")
        assert re.search(words, refusal(gpgcd, "--degree", 1, path=f"{name}.h5"))
    pd.DataFrame({"F": list(F), "G": list(G), "d": D}).to_hdf("in.h5", key="df")
    assert "/df/F holds Python pickles" in refusal(gpgcd)


def table_of(**columns):
    table = np.zeros(len(columns["F"]), [(name, value.dtype, value.shape[1:]) for name, value in columns.items()])
    for name, value in columns.items():
        table[name] = value
    return table


@pytest.mark.parametrize("form, keys", [("fixed", "FG"), ("table", "FG"), ("fixed", ["pair"])])
def test_pandas_with_a_compression_that_hdf5_lacks(gpgcd, pd, form, keys):
    for key in keys:
        table = pd.DataFrame(np.ones((50, 2)), columns=list("FG"))
        table.to_hdf("in.h5", key, format=form, complib="blosc", complevel=5)
    assert re.search('"blosc".*complib="zlib"', refusal(gpgcd, "--degree", 1, env={"HDF5_PLUGIN_PATH": "."}))


def test_tables(gpgcd):
    ragged = np.empty(12, h5py.vlen_dtype("f8"))
    ragged[:] = [row[i % 3:] for i, row in enumerate(F)]
    notes = np.array(["text"] * 12, h5py.string_dtype())
    with h5py.File("in.h5", "w") as file:
        file["shuffled"] = table_of(d=D.astype("u1"), note=notes, g=G.astype(">f4"), F=F.astype("i2"))
        file.create_dataset("runs/complex", data=table_of(G=G * 1j, F=np.dstack([F, G]), d=D), chunks=(5,),
                            compression="gzip")
        file["ragged"] = table_of(F=ragged, G=G)
        file["ragged"].attrs["d"] = D
        file["log"] = table_of(F=D, G=D)  # not a pair, beside real batches
    results, _ = solve(gpgcd, "in.h5")
    assert_read(results, "shuffled", PAIRS)
    assert_read(results, "runs/complex", (F + 1j * G, G * 1j, D))
    assert_read(results, "ragged", (ragged, G, D))
    assert "log/F" not in results
    assert_read(solve(gpgcd, "in.h5", "--group", "shuffled")[0], "shuffled", PAIRS)
    gpgcd("verify", "in.out.h5", "--input", "in.h5")


def test_an_unmarked_least_integer_is_kept_with_a_warning(gpgcd):
    write_pairs("in.h5", {"F": np.int32([[1, -2**31]]), "G": [[1, 2]], "d": 1})
    results, said = solve(gpgcd, "in.h5")
    assert results["F"].tolist() == [[1, -2**31]] and "If it is R's NA" in said


@pytest.fixture
def netcdf():
    return pytest.importorskip("netCDF4").Dataset("in.h5", "w")


def netcdf_group(file, name, **variables):
    """Each variable is its dimensions, its values, and perhaps attributes and options."""
    group = file.createGroup(name)
    for key, (dimensions, values, *rest) in variables.items():
        settings = dict(*rest)
        for dimension, length in zip(dimensions.split(), np.shape(values)):
            if dimension not in group.dimensions:
                group.createDimension(dimension, length)
        variable = group.createVariable(key, values.dtype, dimensions.split(), fill_value=settings.pop("fill", None))
        variable.setncatts(settings)
        variable[...] = values


def test_netcdf_missing_values(gpgcd, netcdf):
    gap = np.ma.masked_array(F, np.arange(48).reshape(12, 4) == 5)
    cases = {**{name: (gap.astype(name), {}) for name in "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split()},
             "declared": (gap.astype("i2"), {"fill": -99}), "single": (gap.astype("f4"), {"fill": -999.9}),
             "unfilled": (gap, {"fill": False}), "listed": (gap.filled(-2), {"missing_value": [-1.0, -2.0]}),
             "range": (gap.filled(500), {"valid_max": 100.0})}
    for name, case in cases.items():
        netcdf_group(netcdf, name, F=("pair k", *case), G=("pair k", G), d=("pair", D))
    netcdf_group(netcdf, "a_degree", F=("pair k", F), G=("pair k", G), d=("pair", np.ma.masked_equal(D, 2) * 1.0))
    netcdf.close()
    results, _ = solve(gpgcd, "in.h5")
    for name in cases:
        np.testing.assert_array_equal(results[f"{name}/F"], gap.filled(np.nan), name)
        assert results[f"{name}/status"][1] == NOT_FINITE
    assert results["a_degree/d"].tolist() == [0, 1, -1] * 4


def test_netcdf_dimensions(gpgcd, netcdf):
    f, g, d, one = F[:4], G[:4], D[:4], ("", np.array(1))
    by_name = {"words": {"F": ("nCoeffs x", f.T), "G": ("nCoeffs x", g.T), "d": one},
               "opposite": {"F": ("pair k", f), "G": ("k pair", g.T), "d": one},
               "second_tells": {"F": ("m x", f.T), "G": ("x degree", g), "d": one},
               "shared": {"F": ("m x", np.pad(f.T, ((1, 0), (0, 0)))), "G": ("n x", g.T), "d": one},
               "degrees_tell": {"F": ("y x", f.T), "G": ("x y", g), "d": ("x", d)},
               "d_twice": {"F": ("pair d", f), "G": ("pair d", g), "d": ("pair", d)}}
    for name, variables in by_name.items():
        netcdf_group(netcdf, name, **variables)
    netcdf_group(netcdf, "parts", F=("complex pair k", np.stack([f, g])), G=("pair k", g), d=one)
    netcdf.close()
    results, said = solve(gpgcd, "in.h5")
    for name, variables in by_name.items():
        assert_read(results, name, (f, g, [1] * 4 if variables["d"] is one else d))
    assert_read(results, "parts", (f + 1j * g, g, [1] * 4))
    assert not warnings_in(said, "in.h5")


def test_netcdf_guesses(gpgcd, netcdf):
    netcdf_group(netcdf, "unclear", F=("x y", F), G=("y x", G.T))
    netcdf_group(netcdf, "clear", F=("pair y", F), G=("pair y", G))
    netcdf_group(netcdf, "rising", F=("x power", F), G=("x power", G), power=("power", np.arange(4)))
    netcdf_group(netcdf, "coordinates", F=("pair d", F[:4]), G=("pair d", G[:4]), d=("d", np.arange(4)))
    netcdf.close()
    results, said = solve(gpgcd, "in.h5", "--group", "unclear", "--degree", 1)
    assert_read(results, "unclear", (F, G, [1] * 12))
    assert "names of the dimensions do not tell" in said
    assert "leave out --transpose" in solve(gpgcd, "in.h5", "--group", "clear", "--degree", 1, "--transpose")[1]
    assert "add --ascending" in solve(gpgcd, "in.h5", "--group", "rising", "--degree", 1)[1]
    assert "has no d" in refusal(gpgcd, "--group", "coordinates")


def test_dimension_labels_of_h5py(gpgcd):
    with h5py.File("in.h5", "w") as file:
        for name, values in (("F", F), ("G", G)):
            file.create_dataset(name, data=values.T).dims[0].label = "coefficient"
    assert_read(solve(gpgcd, "in.h5", "--degree", 1)[0], "", (F, G, [1] * 12))


def test_r(gpgcd, need):
    run_r(need("Rscript"), pytest.skip, f"""
        F <- {r_literal(F)}; G <- {r_literal(G)}; d <- c(0L, 1L, 2L)[(0:11) %% 3 + 1]
        save_pairs <- function(path, ...) {{
          h5createFile(path); forms <- list(...)
          for (name in names(forms)) h5write(list(F = forms[[name]], G = t(G), d = d), path, name)
        }}
        whole <- F; storage.mode(whole) <- "integer"; whole[2, 2] <- NA
        mixed <- data.frame(z = as.integer(F[, 1]), F[, -1])
        rows <- function(x) lapply(1:12, function(i) x[i, ])
        save_pairs("in.h5", columns = t(F), frame = mixed, list = rows(F))
        save_pairs("na.h5", integer = t(whole), double = t(whole + 0), logical = t(whole > 0),
                   frame = data.frame(whole), list = rows(whole))
        save_pairs("named.h5", x = setNames(rows(F), paste0("row", 12:1)))
        saveRDS(F, "F.rds"); save(F, file = "F.RData")""")
    results, said = solve(gpgcd, "in.h5")
    for name in ("columns", "frame", "list"):
        assert_read(results, name, PAIRS)
    assert not warnings_in(said, "in.h5")  # a d for each pair leaves no doubt
    results, _ = solve(gpgcd, "na.h5")
    for name in ("integer", "double", "logical", "frame", "list"):
        assert np.argwhere(np.isnan(results[f"{name}/F"])).tolist() == [[1, 1]]
        assert results[f"{name}/status"][1] == NOT_FINITE
    for path, words in (("named.h5", "unname"), ("F.rds", ".rds file of R"), ("F.RData", ".RData file of R")):
        assert words in refusal(gpgcd, path=path)
