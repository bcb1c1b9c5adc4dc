"""The program's front door: --help, --version, the man page and the completion."""
import re
import shlex
from pathlib import Path

import pytest

from harness.program import BUILD_DIR, run, supported_kernels

COMMANDS = ["solve", "pair", "roots", "lowest-terms", "generate", "sweep", "merge", "report", "verify", "compare"]


def options_in(text):
    return set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE))


def complete(*words):
    script = 'source "$0"; COMP_WORDS=(gpgcd "$@"); COMP_CWORD=$#; _gpgcd gpgcd "${!#}" "${COMP_WORDS[-2]}"; ' \
             'printf "%s\\n" "${COMPREPLY[@]}"'
    return set(run(["bash", "-c", script, BUILD_DIR / "jobs" / "gpgcd.bash", *words]).stdout.splitlines()) - {""}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_explains_itself(gpgcd, name):
    text = gpgcd(name, "--help").stdout
    assert f"\n  {name} " in gpgcd("--help").stdout and gpgcd("help", name).stdout == text
    assert f"gpgcd {name} " in text.split("\nExample")[1]
    assert max(map(len, text.split("\nExample")[0].splitlines())) <= 80
    assert complete(name, "--") == options_in(text) | {"--help"}


def test_the_examples_of_the_overview_and_of_pair_run(gpgcd):
    for topic in ([], ["pair"], ["roots"], ["lowest-terms"], ["generate"]):
        for line in gpgcd(*topic, "--help").stdout.split("\nExamples:\n")[1].splitlines():
            launcher, arguments = line.split("gpgcd ")
            gpgcd(*shlex.split(arguments), ranks=2 if launcher.strip() else None)
        Path("pairs.h5").unlink(missing_ok=True)


def test_the_man_page_is_clean_and_complete(gpgcd, need):
    page = run([need("groff"), "-man", "-ww", "-Tutf8", "-P-cbou", BUILD_DIR / "jobs" / "gpgcd.1"])
    assert page.stderr == ""
    for name in COMMANDS:
        assert options_in(gpgcd(name, "--help").stdout) <= set(re.findall(r"--[\w-]+", page.stdout))


def test_completion_of_commands_values_and_files():
    Path("my pairs.h5").touch()
    assert complete("s") == {"solve", "sweep"}
    assert complete("solve", "--method", "p") == complete("solve", "--method", "=", "p") == {"paper", "projection"}
    assert complete("solve", "--save", "bound,c") == {"bound,condition"}
    assert complete("solve", "m") == complete("generate", "-o", "") == {"my pairs.h5"}
    assert complete("solve", "--degree", "") == set()


def test_version_names_the_build_and_the_kernel(gpgcd):
    for kernel in supported_kernels():
        text = gpgcd("--version", env={"GPGCD_ISA": kernel}).stdout
        assert re.match(r"gpgcd \d+\.\d+\.\d+\ncommit: +([0-9a-f]{40}(-dirty)?|unknown)\n", text)
        assert re.search(f"kernel: +{kernel}\n", text) and "-ffp-contract=off" in text
    assert "GPGCD_ISA" in gpgcd("--version", env={"GPGCD_ISA": "sse9"}, status=2).stderr


def test_mistakes_are_said_once_and_safely(gpgcd):
    assert gpgcd("slove", ranks=3, status=2).stderr.count("did you mean solve?") == 1
    assert "did you mean pair?" in gpgcd("gcd", "x", "x", status=2).stderr
    assert "'\\x1b[2J'" in gpgcd("\x1b[2J", status=2).stderr
    assert "Commands:" in gpgcd(status=2).stdout


def test_lost_output_is_a_failure(gpgcd):
    with open("/dev/full", "w") as full:
        assert "standard output" in gpgcd("pair", "1,2", "1,2", stdout=full, status=1).stderr
