"""The Octave package, installed by pkg install away from the checkout."""
import os
import re
import tarfile
from pathlib import Path

import numpy as np
import pytest

from harness.cases import CASES, assert_agrees_with_python
from harness.languages import Octave, install, manual_examples
from harness.program import run

TRANSCRIBE = r"""
pkg load gpgcd
warning("off", "backtrace");
function transcribe(call)
  disp("case");
  try
    printed = evalc("r = call();");
  catch failure
    assert(failure.identifier, "gpgcd:no_answer");
    printf("error\t%s\n", regexprep(failure.message, '^libgpgcd: ', ""));
    return
  end
  printf("%s", regexprep(printed, 'warning: libgpgcd: ', "warning\t"));
  if !isstruct(r), r = struct("profile", r); end
  for [value, name] = r
    if !iscell(value), value = {value}; end
    for each = value
      entries = double(each{1}).'(:).';
      printf("%s%s\n", name, sprintf("\t%.17g", [real(entries); imag(entries)]));
    end
  end
end
"""

REFUSALS = {
    "gpgcd.gcd()": "give the coefficients",
    "gpgcd.gcd('x^2', 'x')": "give the coefficients",
    "gpgcd.gcd([1 2], [1 2], 'tolerance')": "a name and a value",
    "gpgcd.gcd([1 2], struct())": "not struct",
    "gpgcd.gcd([1 2], @sin)": "not function_handle",
    "gpgcd.gcd([1 2], {{1}})": "not cell",
    "gpgcd.gcd([1 2], {})": "polynomial",
    "gpgcd.gcd([1 2], ones(2, 2, 2))": "a vector, or a matrix",
    "gpgcd.gcd(ones(2, 3), ones(3, 3))": "has 2 and another 3",
    "gpgcd.gcd([1 2], [1 2], 'tolerence', 1)": "tolerence",
    "gpgcd.gcd([1 2], [1 2], 'tolerance', -1)": "tolerance",
    "gpgcd.gcd([1 2], [1 2], 'tolerance', 'small')": "tolerance",
    "gpgcd.gcd([1 2], [1 2], 'tolerance', [1 2])": "one real number",
    "gpgcd.gcd([1 2], [1 2], 'tolerance', 1i)": "one real number",
    "gpgcd.gcd([1 2], [1 2], 'tolerance', 1, 'degree', 1)": "degree",
    "gpgcd.gcd([1 2], [1 2], 'starts', 1, 2, 3)": "text",
    "gpgcd.gcd([1 2], [1 2], 'method', 'euclid')": "euclid",
    "gpgcd.gcd([1 2], [1 2], 'fix', {1})": "text",
    "gpgcd.gcd([1 2], [1 2], 'fix', repmat('F', 1, 5000))": "text",
    "gpgcd.gcd([1 2], [1 2], 'degree', 0.5)": "whole number",
    "gpgcd.gcd([1 2], [1 2], 'degree', NaN)": "whole number",
    "gpgcd.gcd([1 2], [1 2], 'degree', 'one')": "not char",
    "gpgcd.gcd([1 2], [1 2], 'weights', [1 1])": "cell array",
    "gpgcd.gcd([1 2], [1 2], 'weights', {[1 1 1], []})": "2 to a row",
    "gpgcd.gcd([1 2], [1 2], 'workers', 0)": "workers",
    "gpgcd.gcd([1 2], [1 2], 2)": "given by name",
    "gpgcd.roots([1 2], 1e-3)": "given by name",
    "gpgcd.lowest_terms([1 2], [1 2], 1e-3)": "given by name",
    "[num, den] = gpgcd.lowest_terms([1 2], [1 2])": "one struct",
    "gpgcd.roots([1 2], [1 2])": "one polynomial",
    "gpgcd.roots([1 2], 'degree', 1)": "degree",
    "gpgcd.lowest_terms([1 2])": "denominator"}


@pytest.fixture(scope="module")
def octave(tmp_path_factory, need):
    need("octave-cli"), need("mkoctfile")
    home = tmp_path_factory.mktemp("home")
    [archive] = install(home).glob("share/gpgcd/octave/gpgcd-*.tar.gz")
    return Octave(home, archive)


@pytest.fixture(scope="module")
def control(octave):
    if octave("pkg load control", status=None).returncode:
        pytest.skip("Octave's control package is not installed")


def literal(value):
    if isinstance(value, (list, tuple)):
        return "{" + ", ".join(map(literal, value)) + "}"
    if isinstance(value, np.ndarray) and np.iscomplexobj(value):
        return f"complex({literal(value.real)}, {literal(value.imag)})"
    if isinstance(value, np.ndarray):
        return "[" + "; ".join(", ".join(map(repr, row)) for row in np.atleast_2d(value).tolist()) + "]"
    return repr(value).lower() if isinstance(value, bool) else repr(value)


def call_of(case):
    arguments = [*case.polynomials, *(part for option in case.options.items() for part in option)]
    return f"gpgcd.{case.function}({', '.join(map(literal, arguments))})"


def test_pythons_bits_and_warnings(octave):
    Path("cases.m").write_text(TRANSCRIBE + "".join(f"transcribe(@() {call_of(case)});\n" for case in CASES))
    assert_agrees_with_python(octave("source cases.m").stdout)


def test_it_installs_quietly_and_needs_no_mpi_or_hdf5(octave):
    assert "warning" not in octave.installing.stderr
    [mex] = Path(octave.env["HOME"]).rglob("libgpgcd.mex")
    assert not re.search(r"NEEDED.*(mpi|hdf5|gpgcd|lapack)", run(["readelf", "--dynamic", mex]).stdout)


@pytest.mark.skipif(not os.environ.get("GPGCD_SLOW_TESTS"), reason="GPGCD_SLOW_TESTS is not set")
def test_on_another_kind_of_machine_it_builds_from_its_source(octave):
    with tarfile.open(octave.archive) as whole, tarfile.open("gpgcd.tar.gz", "w:gz") as source:
        for member in whole:
            if not member.name.endswith(".a"):
                source.addfile(member, whole.extractfile(member))
    test_pythons_bits_and_warnings(Octave(Path.cwd(), Path("gpgcd.tar.gz").resolve()))


def test_wrong_arguments_get_a_message(octave):
    lines = octave("pkg load gpgcd\n" + "".join(
        f"try, {call}; disp('accepted'); catch failure, disp([failure.identifier ' ' failure.message]); end\n"
        for call in REFUSALS)).stdout.splitlines()
    assert len(lines) == len(REFUSALS)
    assert [(call, line) for (call, words), line in zip(REFUSALS.items(), lines)
            if not line.startswith("gpgcd:argument") or words not in line] == []


def test_every_kind_of_array_is_read_by_its_values(octave):
    octave("""pkg load gpgcd
        plain = gpgcd.gcd([1 0 -1], [1 2 3 2]);
        assert(plain.monic, [1 1], 1e-14);
        for f = {[1; 0; -1], int8([1 0 -1]), sparse([1 0 -1]), 1:-1:-1, [0 0 1 0 -1]}
          assert(gpgcd.gcd(f{1}, [1 2 3 2], "tolerance", []).monic, plain.monic);
        end
        assert(gpgcd.gcd([true true], [1 0 -1]).degree, 1);
        assert(gpgcd.gcd([], [2 4]).monic, [1 2], 1e-15);
        assert(gpgcd.gcd(single(poly([0.1 0.7])), single(poly([0.1 0.3]))).degree, 1);
        assert(size(gpgcd.gcd(zeros(0, 3), [1 2]).degree), [0 1]);
        assert(gpgcd.gcd([1 0 -1], [1 2 3 2], "degree", [0 1 7]).status', [0 0 3]);
        gpgcd.gcd([1 2], [1 3], "tolerance", 0.9, "save", "condition");
        assert(gpgcd.gcd([1 0 -1], [1 2 3 2]), plain);
        warning("error", "gpgcd:accuracy");
        fail("gpgcd.lowest_terms([1 -1], [1 1 -2])", "unstable");
        assert(gpgcd.roots([1 2 1]).multiplicities, 2);""")


def test_transfer_functions(octave, control):
    done = octave("""pkg load control gpgcd
        plant = tf([1 1], [1 3 2], "inname", "force");
        [short, r] = gpgcd.lowest_terms(plant);
        assert(tfdata(short, "vector"), 1, 1e-14);
        assert([pole(short), r.cancelled], [-2 -1], 1e-14);
        assert(short.inname, {"force"});
        sampled = gpgcd.lowest_terms(filt([1 -0.5], conv([1 -0.5], [1 -0.2]), 0.1));
        [num, den, step] = filtdata(sampled, "vector");
        assert([num(1), den, step], [1 1 -0.2 0.1], 1e-14);
        [both, r] = gpgcd.lowest_terms([plant, tf(0), tf(3); 2 * plant, tf([1 0], [1 0 0]), tf(1, [1 1])]);
        assert(cellfun(@numel, nthargout(2, @tfdata, both)), [2 1 1; 2 2 2]);
        assert(size(r), [2 3]);
        assert(dcgain(gpgcd.lowest_terms(tf(3))), 3);""")
    assert "warning" not in done.stderr


def test_help_texts_and_their_examples(octave):
    for name in "gcd", "profile", "roots", "lowest_terms":
        text = octave(f"pkg load gpgcd; help @gpgcd/{name}").stdout
        assert octave("pkg load gpgcd\n" + re.search(r"Example:\n(.*?)\n\s*\n", text, re.DOTALL)[1]).stdout
    always = re.search(r"help\(.*", octave("pkg load gpgcd; help gpgcd").stdout)[0]
    assert "GPGCD.ROOTS" in octave(f"pkg load gpgcd; gpgcd.roots([1 2 1]); {always}").stdout


def test_the_manuals_examples(octave, control):
    done = octave("\n".join(manual_examples("Octave and MATLAB", "octave")))
    assert "warning" not in done.stderr


def test_ctrl_c_stops_a_solve_and_the_session_goes_on(octave):
    assert octave.interrupted("""pkg load gpgcd
        rand("seed", 1); f = rand(2000, 300); g = rand(2000, 300);
        unwind_protect
          disp("solving"); fflush(stdout);
          gpgcd.gcd(f, g, "degree", 100, "starts", 10000, "workers", 2);
        unwind_protect_cleanup
          disp(gpgcd.roots([1 -3 3 -1]).multiplicities);
        end""").split() == ["3"]
