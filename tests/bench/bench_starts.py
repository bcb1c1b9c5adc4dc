"""How often each start of the search is tried, and how often it comes nearer, on pairs with many minima."""
from harness.program import BUILD_DIR
from harness.program import run as run_command


def run(bench):
    for line in run_command([BUILD_DIR / "tests/start_tally"], timeout=None).stdout.splitlines():
        name, tries, wins = line.split()
        bench.report(f"{name}: rounds won of {int(tries):,}", int(wins), at_least=1)
