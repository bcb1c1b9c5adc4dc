"""How fast the master reads, sends, receives and writes, and how many workers that feeds."""
import os
import time

from harness.bench import USUAL_MPI
from harness.runs import provenance, ranks_of


def main_thread_seconds(process, pid):
    """Follows a rank to its end. The main thread is the one that serves; another solves."""
    seconds = 0
    while process.poll() is None:
        try:
            with open(f"/proc/{pid}/task/{pid}/schedstat") as file:
                seconds = int(file.read().split()[0]) / 1e9
        except OSError:
            break
        time.sleep(0.005)
    return seconds


def serve(bench, pairs, out):
    out.unlink(missing_ok=True)
    with bench.gpgcd.start("solve", pairs, "-o", out, ranks=2, env=USUAL_MPI) as process:
        process.stderr.readline()
        seconds = main_thread_seconds(process, ranks_of(process)[0])
        assert process.wait() == 0, process.stderr.read()
    return seconds


def run(bench):
    """From the processor time of the main thread on two ranks, where about half of the pairs are sent."""
    pairs, out = bench.folder / "pairs.h5", bench.folder / "out.h5"
    bench.run("generate", "-o", pairs, "--m", 2, "--count", 1)
    start_up = min(serve(bench, pairs, out) for _ in range(bench.size(3, 1)))
    for degree in (10, 50, 100):
        count = bench.size(12_000_000, 1_000_000) // degree
        bench.run("generate", "-o", pairs, "--m", degree, "--count", count, "--overwrite")
        serving = min(serve(bench, pairs, out) for _ in range(bench.size(3, 1))) - start_up
        solving = sum(provenance(out)["seconds"])
        megabytes = (os.path.getsize(pairs) + os.path.getsize(out)) / 1e6
        bench.report(f"degree {degree}: the master serves", count / serving, "pairs/s")
        bench.report(f"degree {degree}: it reads and writes", megabytes / serving, "MB/s")
        bench.report(f"degree {degree}: that feeds", solving / serving, "workers")
