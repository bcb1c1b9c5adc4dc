"""Run the benchmarks. Exits 1 if a target is missed."""
import argparse
import importlib
import shutil
import sys
import tempfile
from pathlib import Path

from harness.bench import Bench, Skipped

ROOM_FOR_FILES = 8 << 30  # the largest benchmark's input and results, with some to spare


def default_scratch():
    """Memory, where there is enough: the benchmarks measure the program and not the disk."""
    memory = Path("/dev/shm")
    return memory if memory.is_dir() and shutil.disk_usage(memory).free > ROOM_FOR_FILES else None


def run_benchmark(name, options):
    module = importlib.import_module(f"bench.bench_{name}")
    print(f"{name}: {module.__doc__.splitlines()[0]}", flush=True)
    with tempfile.TemporaryDirectory(prefix="gpgcd-bench-", dir=options.scratch) as folder:
        bench = Bench(Path(folder), options.quick)
        try:
            module.run(bench)
        except Skipped as reason:
            print(f"  skipped: {reason}")
        except AssertionError as failure:
            print(f"  FAILED: {failure}")
            bench.misses.append("failed to run")
    return [f"{name}: {label}" for label in bench.misses]


def main():
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(known)}")
    parser.add_argument("--quick", action="store_true", help="small sizes, and no verdicts")
    parser.add_argument("--scratch", default=default_scratch(), help="the folder for temporary files")
    options = parser.parse_args()
    for name in set(options.names) - set(known):
        parser.error(f"no benchmark is named {name}; there are {', '.join(known)}")
    misses = [miss for name in options.names or known for miss in run_benchmark(name, options)]
    for miss in misses:
        print(f"MISSED {miss}")
    return 1 if misses else 0


sys.exit(main())
