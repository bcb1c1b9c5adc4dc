"""How the files in stored/ were made: `python3 make.py FOLDER`, with the gpgcd of commit 1bde2ba on PATH.

That release brought version 2 of the results and of the checkpoints. As in ../version_1, the files are never made
again, and were made on the host "node" in the folder /tmp/gpgcd.
"""
import os
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
from harness.files import planted_pairs, planted_sets, write_pairs  # noqa: E402
from harness.program import Program  # noqa: E402
from harness.runs import STOPPED, interrupt, saved, write_ragged  # noqa: E402

SEVERAL = "sweep --m 4,6 --polynomials 3 --noise 1e-3 --count 4 --io ranks"
WEIGHTED = "solve weighted.h5 --weights --save inputs --io ranks"

FINISHED = {
    "generated.h5": "generate --m 5,8 --polynomials 3 --noise 1e-3 --field real,complex --count 3 --seed 7",
    "results/generated.h5": "solve generated.h5 --save perturbed,condition,bound,inputs",
    "results/componentwise.h5": "solve real.h5 --componentwise --tolerance 1e-2",
    "results/held.h5": "solve real.h5 --fix leading,zeros --ascending",
    "results/no_factors.h5": "solve real.h5 --no-factors",
    "results/faulty.h5": "solve faulty.h5 --weights",
    "results/weighted.h5": WEIGHTED,
    "results/sets.h5": "solve sets.h5 --weights --save perturbed,inputs",
    "results/sweep.h5": SEVERAL,
    **{f"shards/weighted.{shard}.h5": f"{WEIGHTED} --shard {shard}/2" for shard in range(2)},
    **{f"shards/sweep.{shard}.h5": f"{SEVERAL} --shard {shard}/3" for shard in range(3)},
}

# The starts make these few problems last long enough to be interrupted.
INTERRUPTED = {
    "sweep": "sweep --m 6 --polynomials 3 --noise 1e-3 --field real --count 96 --starts 1000 --io ranks",
    "solve": "solve weighted.h5 --weights --starts 2000 --save condition,inputs --io ranks",
    "ragged": "solve ragged.h5 --componentwise --starts 1000",
    "long": "solve long.h5 --path dense --starts 8",
}


def with_weights(problems):
    rng = np.random.default_rng(0)
    return {**problems, **{f"{name}_weights": rng.uniform(0.5, 2, rows.shape)
                           for name, rows in problems.items() if name != "d"}}


def write_inputs():
    write_pairs("real.h5", planted_pairs(6, 7, 6, 3, noise=1e-3, field="real"))
    pairs = with_weights(planted_pairs(32, 5, 4, 2, noise=1e-3))
    pairs["F_weights"][::2, 0], pairs["G_weights"][::3, 2] = np.inf, 0
    write_pairs("weighted.h5", pairs)
    write_pairs("sets.h5", {"a": with_weights(planted_sets(8, 3, 4, noise=1e-3, field="real"))})
    write_pairs("long.h5", planted_pairs(1, 120, noise=1e-3, field="real"))
    shapes = [planted_pairs(1, 5 + row % 3, 5, 2, noise=1e-3, field="real", seed=row) for row in range(24)]
    write_ragged("ragged.h5", *([pair[name][0] for pair in shapes] for name in "FG"), [2] * len(shapes))
    faulty = with_weights(planted_pairs(4, 5, noise=1e-3, field="real"))
    for name in ("F_weights", "G_weights"):
        faulty[name][1:] = [[-1], [0], [np.inf]]
    write_pairs("faulty.h5", faulty)


def main():
    os.chdir(sys.argv[1])
    for folder in ("results", "shards", "interrupted"):
        os.mkdir(folder)
    gpgcd = Program("gpgcd")
    write_inputs()
    for out, command in FINISHED.items():
        gpgcd(*command.split(), "-o", out, ranks=2 if "ranks" in command else None)
    for name, command in INTERRUPTED.items():
        ranks, out = 2 if "ranks" in command else None, f"interrupted/{name}.h5"
        gpgcd(*command.split(), "-o", f"results/uninterrupted_{name}.h5", ranks=ranks)
        some_work = (lambda: saved(out)[1] >= 5) if name == "long" else (lambda: saved(out)[0] > 0)
        assert interrupt(gpgcd, *command.split(), out=out, until=some_work, ranks=ranks)[0] == STOPPED


if __name__ == "__main__":
    main()
