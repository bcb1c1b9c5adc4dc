"""The Julia package, which Pkg.develop takes from an installation away from the checkout."""
import re
from pathlib import Path

import numpy as np
import pytest

from harness import SOURCE_DIR
from harness.cases import CASES, assert_agrees_with_python
from harness.languages import Julia, install, manual_examples
from harness.package import package

TRANSCRIBE = r"""
using GPGCD, Logging, Test
const inf, nan = Inf, NaN
function transcribe(call)
    println("case")
    logger = Test.TestLogger()
    r = try
        with_logger(call, logger)
    catch failure
        failure isa GPGCD.NoAnswerError || rethrow()
        return println("error\t", failure.message)
    end
    foreach(record -> println("warning\t", record.message), logger.logs)
    for (name, value) in pairs(r isa NamedTuple ? r : (profile=r,))
        for each in (value isa Vector{<:Array} ? value : [value])
            println(name, join("\t$(Float64(real(x)))\t$(Float64(imag(x)))" for x in each))
        end
    end
end
"""

REFUSALS = {
    "gcd([1 2], [1, 2])": "one row",
    "gcd([1, 2], ['x', 'y'])": "must hold numbers",
    "gcd([1, 2], [1, missing])": "must hold numbers",
    "gcd([1, 2], \"x + 2\")": "MethodError",
    "gcd([1, 2], ones(2, 2, 2))": "MethodError",
    "gcd(ones(3, 2), ones(3, 3))": "2 and 3 problems",
    "gcd([1, 2], [1, 2]; tolerence=1)": "tolerence",
    "gcd([1, 2], [1, 2]; tolerance=-1)": "tolerance",
    "gcd([1, 2], [1, 2]; tolerance=:small)": "tolerance",
    "gcd([1, 2], [1, 2]; tolerance=[1, 2])": "a real number",
    "gcd([1, 2], [1, 2]; method=\"a\\0b\")": "NUL",
    "gcd([1, 2], [1, 2]; degree=0.5)": "integer",
    "gcd([1, 2], [1, 2]; weights=[1, 1])": "weights[1]",
    "gcd([1, 2], [1, 2]; weights=([1, 1, 1], nothing))": "2 to a problem",
    "lowest_terms((), [1, 2])": "polynomial",
    "roots([1, 2]; degree=1)": "degree"}


@pytest.fixture(scope="module")
def julia(tmp_path_factory, need):
    need("julia")
    home = tmp_path_factory.mktemp("home")
    return Julia(home, install(home) / "share/gpgcd/julia")


def literal(value):
    if isinstance(value, (list, tuple)):
        return "(" + "".join(literal(entry) + ", " for entry in value) + ")"
    if isinstance(value, np.ndarray) and np.iscomplexobj(value):
        return f"complex.({literal(value.real)}, {literal(value.imag)})"
    if isinstance(value, np.ndarray):
        return f"reshape({value.ravel().tolist()}, {value.shape[::-1]})"
    return f'"{value}"' if isinstance(value, str) else repr(value).lower()


def call_of(case):
    options = ", ".join(f"{name}={literal(value)}" for name, value in case.options.items())
    return f"GPGCD.{case.function}({', '.join(map(literal, case.polynomials))}; {options})"


def test_pythons_bits_and_warnings(julia):
    Path("cases.jl").write_text(TRANSCRIBE + "".join(f"transcribe(() -> {call_of(case)})\n" for case in CASES))
    assert_agrees_with_python(julia('include("cases.jl")').stdout)


def test_wrong_arguments_get_a_message(julia):
    lines = julia("using GPGCD\n" + "".join(
        f'try GPGCD.{call}; println("accepted") catch e; println(first(split(sprint(showerror, e), "\\n"))) end\n'
        for call in REFUSALS)).stdout.splitlines()
    assert len(lines) == len(REFUSALS)
    assert [(call, line) for (call, words), line in zip(REFUSALS.items(), lines) if words not in line] == []


def test_it_installs_quietly(julia):
    assert "Warning" not in julia.installing.stderr


def test_every_kind_of_array_is_read_by_its_values(julia):
    julia("""using GPGCD, Test
        g = [1, 2, 3, 2]
        plain = GPGCD.gcd([1.0, 0, -1], g).monic
        @test plain ≈ [1, 1]
        for f in (1:-1:-1, [1//1, 0, -1], big.([1, 0, -1]), Any[1, 0.0, -1], view([-1, 9, 0, 9, 1.0], 5:-2:1))
            @test GPGCD.gcd(f, g; tolerance=nothing).monic == plain
        end
        @test GPGCD.gcd([[1, 1], [1, 0, -1], [1, 5]], g).degree == [1, 1, 0]
        @test GPGCD.gcd([1.0 0 -1; 0 1 5]', g).degree == [1, 0]
        @test GPGCD.gcd(Float32[1, -0.8, 0.07], Float32[1, -0.4, 0.03]).degree == 1
        @test GPGCD.gcd(zeros(3, 0), g).degree == []
        @test GPGCD.gcd([1, 0, -1], g; degree=[0, 1, 7]).status == [0, 0, 3]
        @test fetch.([Threads.@spawn GPGCD.roots([1, -2k, k^2]).roots[1] for k in 1:8]) ≈ 1:8""")


def test_the_examples_of_the_manual_and_the_docstrings(julia):
    docstrings = re.findall(r"```julia\n(.*?)```", (SOURCE_DIR / "bindings/julia/src/GPGCD.jl").read_text(), re.DOTALL)
    assert "Warning" not in julia("\n".join(manual_examples("Julia", "julia") + docstrings)).stderr


def test_ctrl_c_stops_a_solve_and_the_session_goes_on(julia):
    assert julia.interrupted("""using GPGCD
        Base.exit_on_sigint(false)
        solve(count, starts) = GPGCD.gcd(rand(300, count), rand(300, count); degree=100, starts=starts, workers=2)
        solve(0, 1)
        try
            println("solving"); flush(stdout)
            solve(2000, 10000)
        catch failure
            println(typeof(failure), " ", GPGCD.roots([1, -3, 3, -1]).multiplicities)
        end""").split() == ["InterruptException", "[3]"]


def test_its_version_is_the_projects():
    assert f'version = "{package.__version__}"' in (SOURCE_DIR / "bindings/julia/Project.toml").read_text()
