"""Input that cannot be used gets status 2 and one message with the cause; doubtful input gets a warning."""
import gzip
import os
import re
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import planted_pairs, read_results, write_pairs
from harness.foreign import compound, matlab_file, run_octave
from harness.inputs import refusal

PAIRS = planted_pairs(5, 6, 5, d=2)
F, G = PAIRS["F"], PAIRS["G"]
IN = Path("in.h5")


def write(**changes):
    """The usual pairs with some members replaced: by a value, by None, or by a function of the file and the name."""
    members = {**PAIRS, **changes}
    write_pairs(IN, {name: value for name, value in members.items() if value is not None and not callable(value)})
    with h5py.File(IN, "a") as file:
        for name, value in members.items():
            if callable(value):
                value(file, name)


def dataset(*arguments, **options):
    return lambda file, name: file.create_dataset(name, *arguments, **options)


def begun(shape, chunks):
    """A dataset of which only the last entry has been written."""
    def store(file, name):
        file.create_dataset(name, shape, "f8", chunks=chunks, compression="gzip")[(-1,) * len(shape)] = 1
    return store


def virtual(source_file, source_name, shape=F.shape):
    def store(file, name):
        layout = h5py.VirtualLayout(shape, F.dtype)
        layout[:5] = h5py.VirtualSource(source_file, source_name, F.shape)
        file.create_virtual_dataset(name, layout)
    return store


def packed(file, name):
    file.create_dataset(name, data=F.real.astype("i2")).attrs["scale_factor"] = 0.01


def both(store):
    return {"F": store, "G": store}


UNUSABLE = {
    "no_g": ({"G": None, "denominator": G}, "F and G: its root holds F, d, denominator.*--g NAME"),
    "nothing": ({"F": None, "G": None, "d": None}, "holds nothing"),
    "no_degree": ({"d": None}, "no d.*--degree.*--tolerance"),
    "counts_differ": ({"G": G[:3]}, r"/F \(5 x 7\) holds 5 .*/G \(3 x 6\) holds 3\. Each pair needs one of each\.$"),
    "columns": ({"F": F.T, "G": G.T}, "add --transpose"),
    "parts_as_columns": ({"F": np.ones((7, 2)), "G": np.ones((6, 2))}, "--transpose.*1 x n x 2"),
    "degrees_differ": ({"d": [1, 2]}, "/d has 2 values for 5 pairs"),
    "degrees_of_columns": ({"F": F.T, "G": F.T, "d": [1] * 5}, "5 values for 7 pairs.*--transpose"),
    "degree_fraction": ({"d": [1, 1, 2.5, 1, 1]}, r"/d is 2\.5 for pair 2.*not a whole number"),
    "degree_nan": ({"d": np.nan}, "/d is nan.*whole number"),
    "degree_text": ({"d": "2"}, "/d holds text"),
    "degree_matrix": ({"d": np.ones((5, 2))}, "/d has the shape 5 x 2"),
    "degree_attribute": ({"d": lambda file, name: file.attrs.create(name, 0.5)}, r"attribute d of / is 0\.5"),
    "text": ({"F": ["1 2 3"] * 5}, "/F holds text"),
    "unknown_members": ({"F": compound(F, "abs", "arg")}, r"\{abs, arg\}"),
    "three_members": ({"F": np.zeros((5, 7), "f8,f8,f8")}, r"\{f0, f1, f2\}"),
    "two_columns": ({"F": np.ones(5, [("X1", "f8"), ("X2", "f8")])}, r"\{X1, X2\}.*ambiguous"),
    "complex_and_more": ({"F": np.ones(5, [("re", "f8"), ("im", "f8"), ("error", "f8")])}, r"\{re, im, error\}"),
    "numbered_records": ({"F": np.ones(5, [(name, "f8") for name in ("index", "a", "b")])}, "column named index"),
    "labels": ({"F": np.ones((5, 7), h5py.enum_dtype({"red": 0, "green": 1}))}, "enumeration"),
    "three_dimensions": ({"F": np.ones((2, 5, 7))}, "/F has the shape 2 x 5 x 7"),
    "packed": ({"F": packed}, "scale_factor"),
    "lone_real_part": ({"F": None, "F_real": F.real}, "F_real, but no imaginary part"),
    "lone_imaginary_part": ({"F": F.real, "F_imag": F.imag}, "/F stands beside F_imag"),
    "parts_differ": ({"F": None, "F_real": F.real, "F_imag": G.imag}, r"/F_real \(5 x 7\) and /F_imag \(5 x 6\)"),
    "missing_filter": ({"F": dataset(data=F, compression="lzf")}, '"lzf".*gzip'),
    "dangling_link": ({"F": h5py.SoftLink("/nowhere")}, "/F is a link to /nowhere"),
    "link_to_itself": ({"F": h5py.SoftLink("/F")}, "/F is a link to /F"),
    "missing_linked_file": ({"G": h5py.ExternalLink("lost.h5", "/G")}, "/G is a link to /G in the file lost.h5"),
    "only_a_lost_batch": ({**both(None), "run": h5py.ExternalLink("lost.h5", "/")}, "/run .* lost.h5"),
    "missing_source_file": ({"F": virtual("lost.h5", "F")}, "virtual dataset.*lost.h5"),
    "missing_source": ({"F": virtual(".", "lost")}, "virtual dataset whose source, lost"),
    "own_source": ({"F": virtual(".", "F")}, "its own source"),
    "missing_raw_file": ({"F": dataset(F.shape, "f8", external=[("lost.bin", 0, 280)])}, "lost.bin"),
    "reserved_name": ({"provenance": PAIRS}, "/provenance .*reserve"),
    "too_many_pairs": (both(begun((10**12, 7), (100, 7))), "1000000000000 pairs, above the limit"),
    "too_high_a_degree": (both(dataset((1, 10**9), "f8")), "above the limit of degree 1000000"),
    "never_written": (both(dataset((10**9, 7), "f8")), "100% of them were never written"),
    "barely_written": (both(begun((10**10, 7), (1, 7))), "never written"),
    "unwritten_rows": (both(dataset((10**10,), h5py.vlen_dtype("f8"))), "never written"),
    "rows_of_nothing": (both(dataset((10**10, 0), "f8")), "never written"),
    "barely_mapped": ({**both(virtual(".", "data", (10**9, 7))), "data": F}, "never written"),
    "too_deep": ({"/".join("a" * 70): PAIRS}, "limit of depth 64"),
}


@pytest.mark.parametrize("case", UNUSABLE)
def test_unusable_contents(gpgcd, case):
    changes, words = UNUSABLE[case]
    write(**changes)
    assert re.search(words, refusal(gpgcd))


def rewritten(change):
    def make():
        write()
        IN.write_bytes(change(IN.read_bytes()))
    return make


def with_a_type_of_hdf5_2(contents):
    """Turns the compound {r, i} into class 11, version 5, which is how a native complex type begins."""
    compound_of_two = b"\x16\x02\x00\x00\x10\x00\x00\x00"
    assert compound_of_two in contents
    return contents.replace(compound_of_two, b"\x5b\x01\x00\x00\x10\x00\x00\x00")


NOT_READABLE = {
    "missing": (lambda: None, "No such file"),
    "folder": (IN.mkdir, "is a directory"),
    "pipe": (lambda: os.mkfifo(IN), "is a pipe"),
    "empty": (IN.touch, "is empty"),
    "csv": (lambda: IN.write_text("1,2,3\n"), "not an HDF5 file.*text"),
    "old_matlab": (lambda: IN.write_text("MATLAB 5.0 MAT-file"), r"-v7\.3"),
    "octave_text": (lambda: IN.write_text("# Created by Octave 7.3.0"), "save -hdf5"),
    "r_workspace": (lambda: IN.write_text("RDX3\nX\n"), r"\.RData.*h5write"),
    "r_object": (lambda: IN.write_bytes(b"X\n\0\0\0\3"), r"\.rds.*h5write"),
    "gzip": (rewritten(gzip.compress), "gzip"),
    "cut_short": (rewritten(lambda contents: contents[:-100]), "cut short"),
    "cut_very_short": (rewritten(lambda contents: contents[:20]), "cut short|incomplete"),
    "hdf5_2": (rewritten(with_a_type_of_hdf5_2), r"HDF5 2\.0.*\{r, i\}"),
}


@pytest.mark.parametrize("make, words", NOT_READABLE.values(), ids=NOT_READABLE)
def test_unreadable_file(gpgcd, make, words):
    make()
    assert re.search(words, refusal(gpgcd))


def test_a_file_that_is_still_being_written(gpgcd):
    write()
    with h5py.File(IN, "a"):
        assert "another program" in refusal(gpgcd)


def test_a_damaged_chunk(gpgcd):
    write(F=dataset(data=F, fletcher32=True))
    IN.write_bytes(IN.read_bytes().replace(F[2, 3].tobytes(), bytes(16)))
    said = gpgcd("solve", IN, "-o", "out.h5", status=2).stderr
    assert re.search("cannot read /F.*damaged", said) and not Path("out.h5").exists()


def store_elsewhere(form, values):
    """The usual input with F in data.bin."""
    if form == "raw":
        values.tofile("data.bin")
    else:
        write_pairs("data.bin", {"F": values})
    if not IN.exists():
        write(F={"link": h5py.ExternalLink("data.bin", "/F"), "virtual": virtual("data.bin", "F"),
                 "raw": dataset(F.shape, F.dtype, external=[("data.bin", 0, F.nbytes)])}[form])


@pytest.mark.parametrize("form", ["link", "virtual", "raw"])
def test_files_behind_the_input_are_part_of_it(gpgcd, form):
    store_elsewhere(form, F)
    before = Path("data.bin").read_bytes()
    assert "/F keeps its data in data.bin" in gpgcd("solve", IN, "-o", "data.bin", "--overwrite", status=2).stderr
    assert Path("data.bin").read_bytes() == before
    gpgcd("solve", IN, "-o", "first.h5", "--shard", "0/2")
    store_elsewhere(form, 2 * F)
    gpgcd("solve", IN, "-o", "second.h5", "--shard", "1/2")
    assert "first.h5 is foreign" in gpgcd("merge", "-o", "out.h5", "first.h5", "second.h5", status=2).stderr


def test_only_our_own_format_version_counts(gpgcd):
    gpgcd("generate", "-o", IN, "--m", 4, "--count", 2)
    with h5py.File(IN, "a") as file:
        file.attrs["format_version"] = 4
    assert "newer gpgcd" in refusal(gpgcd)
    write()
    with h5py.File(IN, "a") as file:
        file.attrs["format_version"] = 4
    gpgcd("solve", IN, "-o", "out.h5")


@pytest.mark.parametrize("name", ["D", "d"])
def test_a_denominator_is_not_taken_for_the_degree(gpgcd, name):
    write_pairs(IN, {"N": [[1, -1], [1, 2]], name: [[1], [0]]})
    assert "has no d" in refusal(gpgcd, "--f", "N", "--g", name)
    with h5py.File(IN, "a") as file:
        file.attrs["d"] = 0
    gpgcd("solve", IN, "-o", "out.h5", "--f", "N", "--g", name)
    assert read_results("out.h5")["degree"].tolist() == [0, 0]


def test_an_unknown_group(gpgcd):
    write_pairs(IN, {"first": PAIRS, "second": {"third": PAIRS}})
    assert "no group frist in /, which holds first/, second/" in refusal(gpgcd, "--group", "frist")
    assert "/second holds third/" in refusal(gpgcd, "--group", "second")


def test_matlab_variables_that_are_not_polynomials(gpgcd):
    cases = {"text": ("123", "char"), "symbolic": (F.real, "MATLAB sym"), "nested": ([[1.0]] * 5, "F{1} is a list"),
             "matrices": ([F] * 5, "F{1} has the shape 5 x 7"), "structs": ([{"x": 1.0}] * 5, "MATLAB struct")}
    with matlab_file(IN, {name: {**PAIRS, "F": value} for name, (value, _) in cases.items()}) as file:
        file["symbolic/F"].attrs["MATLAB_class"] = np.bytes_("sym")
    for name, (_, words) in cases.items():
        assert words in refusal(gpgcd, "--group", name)


def test_octave_variables_that_are_not_polynomials(gpgcd, need):
    run_octave(need("octave-cli"), """text.F = '123'; sparse_one.F = sparse([1 0 1]); table.F = num2cell(ones(2, 3));
        text.G = sparse_one.G = table.G = [1 2]; save -hdf5 in.h5""")
    for name, words in (("text", "string"), ("sparse_one", "full("), ("table", "2 x 3")):
        assert words in refusal(gpgcd, "--group", name, "--degree", 1)


def test_a_matrix_of_cells_is_refused(gpgcd):
    with matlab_file(IN, {"row": list(F[:4]), "G": G[:4]}) as file:
        file.create_dataset("F", data=file["row"][()].reshape(2, 2), dtype=h5py.ref_dtype)
    assert "/F has the shape 2 x 2. It must be a single row or column" in refusal(gpgcd, "--degree", 1)


def test_jld2_variables_that_are_not_plain_arrays(gpgcd):
    """Written after the description of JLD2's format: a struct is a compound of its fields."""
    with h5py.File(IN, "w", userblock_size=512) as file:
        matrix = file.create_dataset("matrix", data=F)
        file["G"] = G
        file["adjoint"] = np.array((matrix.ref,), [("parent", h5py.ref_dtype)])
        file["polynomials"] = np.array([(matrix.ref,)] * 5, [("coeffs", h5py.ref_dtype)])
        file["tuples"] = np.ones(5, [(name, "f8") for name in "123"])
        file["rationals"] = np.ones((5, 7), [("num", "i8"), ("den", "i8")])
    with open(IN, "r+b") as raw:
        raw.write(b"HDF5-based Julia Data Format, version 0.1.1")
    for name, words in (("adjoint", r"transpose.*collect\(x\)"), ("polynomials", r"Polynomial.*coeffs\(x\)"),
                        ("tuples", "tuple.*Array of Float64"), ("rationals", "Rational")):
        assert re.search(f"/{name} is a JLD2 variable .*{words}", refusal(gpgcd, "--f", name, "--degree", 1))


def test_links_that_double_at_each_level_are_walked_once(gpgcd):
    with h5py.File(IN, "w") as file:
        group = file
        for _ in range(60):
            group["b"] = group = group.create_group("a")
    assert "no group holds" in refusal(gpgcd)


def test_one_batch_more_than_the_limit(gpgcd):
    with h5py.File(IN, "w", libver="latest") as file:
        file["x"] = [1.0, 2.0]
        for number in range(100_001):
            group = h5py.h5g.create(file.id, b"%d" % number)
            for name in (b"F", b"G"):
                group.links.create_hard(name, file.id, b"x")
    assert "more batches than the limit of 100000" in refusal(gpgcd, "--degree", 1)


def warnings(gpgcd, *flags):
    said = gpgcd("solve", IN, "-o", "out.h5", "--overwrite", *flags).stderr
    return "\n".join(line for line in said.splitlines() if "warning" in line)


@pytest.mark.parametrize("columns, warns", [(slice(-2, None), True), (slice(2), True), (slice(2, 4), False)])
def test_nan_padding(gpgcd, columns, warns):
    padded = F.copy()
    padded[3, columns] = np.nan
    write(F=padded)
    assert bool(re.search("pair 3 .*/F .*NaN.*Pad with zeros instead, in front", warnings(gpgcd))) == warns
    assert read_results("out.h5")["status"].tolist() == [0, 0, 0, 2, 0]


@pytest.mark.parametrize("fill, warns", [(-9999.0, True), (0.0, False), (np.nan, False)])
def test_netcdf_fill_value(gpgcd, fill, warns):
    write()
    with h5py.File("in.h5", "a") as file:
        file["G"].attrs["_FillValue"] = [fill]
    assert ("/G has the _FillValue -9999" in warnings(gpgcd)) == warns


def test_pairs_that_could_be_columns(gpgcd):
    columns = planted_pairs(40, 6)
    write(F=columns["F"].T, G=columns["G"].T, d=3)
    assert "could be 40 of degree 6. If each pair is a column, add --transpose" in warnings(gpgcd)
    assert "--transpose" not in warnings(gpgcd, "--transpose")
    assert "--transpose" not in warnings(gpgcd, "--degree", 39)  # too high for the other reading


def test_matlab_structs_inside_cell_arrays(gpgcd):
    boxes = ["title", PAIRS, {"x": 1.0}, [PAIRS]]
    with matlab_file(IN, {"boxes": boxes}):
        pass
    assert "Structs inside MATLAB's cell arrays" in refusal(gpgcd)
    with matlab_file(IN, {"boxes": boxes, "plain": PAIRS}):
        pass
    assert "2 structs with F and G are skipped" in warnings(gpgcd)
    assert not warnings(gpgcd, "--group", "plain")


def test_rows_that_were_never_written(gpgcd):
    def first_four(file, name):
        file.create_dataset(name, (8, 7), F.dtype, chunks=(2, 7))[:4] = F[:4]
    write(**both(first_four))
    assert "50% of /F was never written" in warnings(gpgcd)
    assert read_results("out.h5")["status"].tolist() == [0] * 4 + [4] * 4
