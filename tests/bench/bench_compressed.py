"""A compressed input costs no more than inflating it once."""
import h5py

from harness.files import planted_pairs, write_pairs


def read_with_h5py(path):
    with h5py.File(path, "r") as file:
        return file["F"][()], file["G"][()]


def run(bench):
    plain, compressed, out = (bench.folder / name for name in ("plain.h5", "compressed.h5", "out.h5"))
    for degree, count in ((10, 500_000), (100, 30_000)):
        pairs = planted_pairs(bench.size(count, count // 20), degree)
        write_pairs(plain, pairs)
        with h5py.File(compressed, "w") as file:
            for name in "FG":
                file.create_dataset(name, data=pairs[name], compression="gzip")  # h5py chooses the chunks
            file["d"] = pairs["d"]
        inflating = bench.best_of(lambda: read_with_h5py(compressed), rounds=5)
        base, whole = (bench.seconds("solve", path, "-o", out, "--overwrite", "--quiet", rounds=5)
                       for path in (plain, compressed))
        bench.report(f"degree {degree}: extra time for gzip, over h5py's time to read it", (whole - base) / inflating,
                     "x", at_most=1.5)
