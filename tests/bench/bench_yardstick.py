"""The whole command, file to file, against a bare implementation of the structured path with no safeguards."""
import re


def run(bench):
    for degree, most in ((10, 1.5), (50, 1.0), (100, 1.0)):
        printed = bench.reference.tool("speed.py", bench.gpgcd.path, "--degrees", degree, timeout=None).stdout
        for field, time, ratio in re.findall(r"(\w+) degree \d+: (\S+) us .* ratio (\S+)", printed):
            bench.report(f"{field}, degree {degree}", float(time), "us/pair")
            bench.report(f"{field}, degree {degree}: over the yardstick's time", float(ratio), at_most=most)
