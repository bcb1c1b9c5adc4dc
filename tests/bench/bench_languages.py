"""Octave and Julia: a loop of lowest_terms beside minreal, and a batch beside the library's own time."""
import shutil
import statistics

import numpy as np
from scipy import io

from harness import SOURCE_DIR
from harness.factors import EVERYDAY_SYSTEMS, padded
from harness.files import planted_pairs, write_pairs
from harness.languages import Julia, Octave
from harness.program import BUILD_DIR

# Each prints a row of processor seconds for each round.
LOOPS = """
pkg load control gpgcd
warning("off", "gpgcd:accuracy");
load fractions.mat
for k = 1:rows(F)
  systems{k} = tf(F(k, :), G(k, :), sampled);
  [num{k}, den{k}] = tfdata(systems{k}, "vector");
end
for round = 1:3
  t = cputime; for k = 1:rows(F), minreal(systems{k}); end
  t(2) = cputime; for k = 1:rows(F), gpgcd.lowest_terms(num{k}, den{k}, "sampled", sampled); end
  t(3) = cputime; for k = 1:rows(F), gpgcd.lowest_terms(systems{k}); end
  disp(num2str(diff([t cputime]), 17));
end
"""
OCTAVE_BATCH = """
pkg load gpgcd
F = fread(fopen("F.bin"), [11 Inf], "double")'; G = fread(fopen("G.bin"), [11 Inf], "double")';
for round = 1:3
  start = cputime; r = gpgcd.gcd(F, G, "degree", 5); disp(num2str(cputime - start, 17));
end
"""
JULIA_BATCH = """
using GPGCD
F, G = (reshape(collect(reinterpret(Float64, read(name))), 11, :) for name in ("F.bin", "G.bin"))
processor() = ccall(:clock, Clong, ()) / 1e6
for round in 1:4
    start = processor(); GPGCD.gcd(F, G; degree=5); println(processor() - start)
end
"""


def rounds(done):
    return np.array([line.split() for line in done.stdout.splitlines()], float)


def loops(bench, octave):
    for name, make in EVERYDAY_SYSTEMS.items():
        rng = np.random.default_rng(1)
        systems = [make(rng) for _ in range(bench.size(100, 5))]
        arrays = {key: padded([system[side] for system in systems]) for side, key in enumerate("FG")}
        io.savemat(bench.folder / "fractions.mat", {**arrays, "sampled": float(systems[0].sampled)})
        minreal, vectors, objects = rounds(octave(LOOPS, cwd=bench.folder)).T
        bench.report(f"Octave, {name}: lowest_terms(num, den)", 1e6 * vectors.min() / len(systems), "us")
        bench.report("  speed, against minreal", statistics.median(minreal / vectors), at_least=5)
        bench.report("  speed of lowest_terms(tf), against minreal", statistics.median(minreal / objects))


def batch(bench, name, interpreter, code):
    """Real pairs of degree 10 are the quickest to solve, so copying counts most for them."""
    pairs = planted_pairs(bench.size(200_000, 2000), 10, field="real")
    for key in "FG":
        pairs[key].tofile(bench.folder / f"{key}.bin")
    command = "solve", write_pairs(bench.folder / "pairs.h5", pairs), "-o", bench.folder / "out.h5"
    bench.report(f"{name}: time of a batch, against the solver's own in gpgcd solve",
                 bench.ratio(lambda: rounds(interpreter(code, cwd=bench.folder)).min(),
                             lambda: bench.solver_seconds(*command), 3), at_most=1.5)


def run(bench):
    if not any(BUILD_DIR.glob("octave/gpgcd-*.tar.gz")):
        bench.skip("Octave's mkoctfile is not installed")
    octave = Octave(bench.folder)
    loops(bench, octave)
    batch(bench, "Octave", octave, OCTAVE_BATCH)
    if not shutil.which("julia"):
        bench.skip("julia is not installed")
    julia = Julia(bench.folder, SOURCE_DIR / "bindings/julia")
    julia.env["GPGCD_LIBRARY"] = BUILD_DIR / "lib/libgpgcd.so"
    batch(bench, "Julia", julia, JULIA_BATCH)
