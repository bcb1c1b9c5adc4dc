"""--shard and merge."""
import os
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from harness.files import assert_same_bits, planted_pairs, read_results, write_pairs
from harness.runs import provenance, write_ragged

GRID = ("--m", "4,10,40", "--field", "real,complex", "--count", 101)


def make_shards(gpgcd, command, count):
    for index in range(count):
        gpgcd(*command, "-o", f"{index}.h5", "--shard", f"{index}/{count}")
    return [f"{index}.h5" for index in range(count)]


def attributes(path):
    with h5py.File(path) as file:
        names = ["/"]
        file.visit(names.append)
        return {name: {key: np.asarray(value).tolist() for key, value in file[name].attrs.items()}
                for name in names if not name.startswith("provenance")}


@pytest.mark.parametrize("source", ["sweep", "file", "ragged", "fewer pairs than shards"])
def test_shards_merge_into_the_whole(gpgcd, source):
    pairs = planted_pairs(2 if "fewer" in source else 77, 8)
    none = {"F": np.zeros((0, 3)), "G": np.zeros((0, 3)), "d": 1}
    if source == "ragged":
        write_ragged("in.h5", [row[i % 3:] for i, row in enumerate(pairs["F"])], pairs["G"], pairs["d"])
    else:
        write_pairs("in.h5", {**pairs, "a": none, "b": {"c": planted_pairs(len(pairs["F"]) // 2, 12)}, "z": none})
    command = ("sweep", *GRID) if source == "sweep" else ("solve", "in.h5", "--save", "perturbed,inputs")
    gpgcd(*command, "-o", "whole.h5", "--memory-per-rank", "1G")
    shards = make_shards(gpgcd, (*command, "--memory-per-rank", "1G"), 5)
    gpgcd("merge", "-o", "out.h5", *(shards[i] for i in (3, 0, 4, 2, 1)))
    assert_same_bits("whole.h5", "out.h5")
    assert attributes("whole.h5") == attributes("out.h5")
    whole, merged = provenance("whole.h5"), provenance("out.h5")
    assert {name for name in whole if whole[name] != merged[name] and not name.startswith("run_")} == {"seconds"}
    assert sum(merged["seconds"]) == pytest.approx(sum(sum(provenance(shard)["seconds"]) for shard in shards))
    assert len(merged["run_command"]) == 5
    assert "nothing to do" in gpgcd(*command, "-o", "out.h5", "--resume").stderr


def test_shards_are_cut_by_work(gpgcd):
    write_pairs("in.h5", {"large": planted_pairs(100, 100), "small": planted_pairs(100, 4)})
    first, second = map(read_results, make_shards(gpgcd, ("solve", "in.h5"), 2))
    assert 48 <= len(first["large/index"]) <= 54 and "small/index" not in first
    assert [*first["large/index"], *second["large/index"]] == list(second["small/index"]) == list(range(100))


def test_merge_names_what_is_wrong(gpgcd):
    pairs = planted_pairs(30, 6)
    shards = make_shards(gpgcd, ("solve", write_pairs("in.h5", pairs)), 3)
    shutil.copy("1.h5", "again.h5")
    pairs["F"][15, 2] += 1e-9
    for name, command in (("options", ("in.h5", "--relative", "--shard", "0/3")), ("whole", ("in.h5",)),
                          ("count", ("in.h5", "--shard", "1/4")),
                          ("input", (write_pairs("other.h5", pairs), "--shard", "1/3"))):
        gpgcd("solve", *command, "-o", f"{name}.h5")
    for given, words in (("0 2", "shard 1/3 is missing"), ("0 1 2 again", "1/3 is doubled"),
                         ("options 1 2", "options.h5 is foreign"), ("0 count 2", "count.h5 is foreign"),
                         ("0 input 2", "input.h5 is foreign"), ("0 1 whole", "whole.h5 is not a shard"),
                         ("0 1 in", "in.h5 is not a result")):
        assert words in gpgcd("merge", "-o", "out.h5", *(f"{name}.h5" for name in given.split()), status=2).stderr
        assert not list(Path().glob("out.h5*"))
    for precious in ("0.h5", "in.h5"):
        assert "is the input" in gpgcd("merge", "-o", precious, "--overwrite", *shards, status=2).stderr
    assert "--overwrite" in gpgcd("merge", "-o", "whole.h5", *shards, status=2).stderr


def test_shards_of_copies_of_one_input(gpgcd):
    for index in range(2):
        gpgcd("solve", write_pairs(f"in{index}.h5", planted_pairs(30, 6)), "-o", f"{index}.h5", "--shard", f"{index}/2")
    assert gpgcd("merge", "-o", "out.h5", "0.h5", "1.h5", "--quiet").stderr == ""
    os.remove("in0.h5")
    assert "different files" in gpgcd("merge", "-o", "out.h5", "0.h5", "1.h5", "--overwrite").stderr


def test_other_numerics_are_kept_and_recorded(gpgcd):
    shards = make_shards(gpgcd, ("sweep", *GRID), 2)
    with h5py.File("1.h5", "r+") as file:
        ours = file.attrs["numerics_version"]
        file["provenance/run_numerics_version"][0] = file.attrs["numerics_version"] = ours + 1
    assert "numerics version" in gpgcd("merge", "-o", "out.h5", *shards).stderr
    assert provenance("out.h5")["run_numerics_version"] == [ours, ours + 1]
    assert "numerics version" in gpgcd("sweep", *GRID, "-o", "out.h5", "--resume").stderr
