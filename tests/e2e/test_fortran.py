"""The Fortran module, found by find_package in an installation away from the checkout."""
import re
from pathlib import Path

import numpy as np
import pytest

from harness.cases import CASES, assert_agrees_with_python
from harness.languages import install, manual_examples
from harness.program import run

STRICT = "-std=f2008 -Wall -Wextra -pedantic -Werror -fcheck=all"
QUESTIONS = {"gcd": "divisor", "lowest_terms": "lowest-terms"}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory, need):
    need("gfortran")
    return install(tmp_path_factory.mktemp("home"))


def built(prefix, source):
    """As the manual's CMakeLists.txt builds it."""
    Path("CMakeLists.txt").write_text(*manual_examples("Fortran", "cmake"))
    Path("example.f90").write_text(source)
    run(["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_Fortran_FLAGS={STRICT}"])
    run(["cmake", "--build", "build"])
    return Path("build/example").resolve()


def numbers(values):
    return " ".join(map(repr, np.ravel(values).tolist()))


def operand_lines(polynomial, weights, field):
    if isinstance(polynomial, tuple):
        width = max(map(len, polynomial))
        rows, shape = np.array([np.r_[np.zeros(width - len(p)), p] for p in polynomial]), (len(polynomial), width, 1)
    else:
        rows, shape = polynomial, (1, polynomial.shape[-1], len(np.atleast_2d(polynomial)))
    return [numbers([*shape, len(weights)]), numbers(rows.astype(field).view(float)) + " " + numbers(weights)]


def case_lines(case):
    """As tests/fortran/transcribe.f90 reads them."""
    options = {"find": QUESTIONS.get(case.function, case.function), **case.options}
    degree, weights = options.pop("degree", []), options.pop("weights", [[]] * len(case.polynomials))
    arrays = [p for each in case.polynomials for p in (each if isinstance(each, tuple) else [each])]
    field = complex if any(map(np.iscomplexobj, arrays)) else float
    problems = max(len(np.atleast_2d(p)) for p in arrays)
    options["lone"] = problems == 1
    degrees = np.broadcast_to(degree, problems) if np.size(degree) else []
    lines = [numbers([int(field is complex), problems, len(case.polynomials), len(options), len(degrees), *degrees])]
    for name, value in options.items():
        text = value if isinstance(value, str) else " ".join(value) if isinstance(value, list) else ""
        lines.append(f"{name} '{text}' {0 if text else float(value)}")
    return lines + [line for each in zip(case.polynomials, weights) for line in operand_lines(*each, field)]


def test_pythons_bits_and_warnings(prefix):
    Path("cases.txt").write_text("".join(line + "\n" for case in CASES for line in case_lines(case)))
    program = built(prefix, (Path(__file__).parents[1] / "fortran/transcribe.f90").read_text())
    assert_agrees_with_python(run([program]).stdout)


def test_the_manuals_example(prefix):
    [printed] = manual_examples("Fortran", "text")
    assert run([built(prefix, *manual_examples("Fortran", "fortran"))]).stdout == printed
    if (prefix / "lib/libgpgcd.so").exists():
        assert run(["bash", "-ec", *manual_examples("Fortran", "sh")], env={"HOME": prefix.parent}).stdout == printed


def test_every_call_of_a_routine_passes_its_arguments_by_value(prefix):
    """gfortran 12 does so only for the first, if the routine has an abstract interface."""
    assert "procedure(" not in (prefix / "include/gpgcd.f90").read_text()
    solve = """
        if (gpgcd_create(solver) /= 0) error stop
        if (gpgcd_set_tolerance(solver, {}) /= 0) error stop
        if (gpgcd_set_starts(solver, 5) /= 0) error stop
        if (gpgcd_solve(solver, GPGCD_REAL, [1d0, -1d0], two, [1d0, -1.0001d0], two, 0) /= 0) error stop
        print *, gpgcd_get_degree(solver, 0_c_size_t), gpgcd_get_distance(solver, 0_c_size_t) > 0
        print *, gpgcd_string(gpgcd_status_name(GPGCD_STATUS_EMPTY)), len(gpgcd_string(gpgcd_last_error(solver)))
        call gpgcd_destroy(solver)"""
    source = ["program twice", "use gpgcd", "type(c_ptr) :: solver", "integer(c_size_t), parameter :: two = 2",
              solve.format("1d-3"), solve.format("1d-9"), "end program\n"]
    assert run([built(prefix, "\n".join(source))]).stdout.split() == "1 T empty 0 0 F empty 0".split()


def test_the_module_has_all_of_the_header(prefix):
    """Every function, and every constant and structure with the value or size that C gives it."""
    header = re.sub(r"/\*.*?\*/", "", (prefix / "include/gpgcd.h").read_text(), flags=re.DOTALL)
    functions = re.findall(r"^GPGCD_API [^(]*?(\w+)\(", header, re.MULTILINE)
    constants = re.findall(r"GPGCD_\w+", "".join(re.findall(r"enum \{.*?\}", header, re.DOTALL)))
    structures = re.findall(r"typedef struct \{.*?\} (\w+);", header, re.DOTALL)
    Path("sizes.c").write_text("#include <gpgcd.h>\n#include <stdio.h>\nint main(void) {" + "".join(
        f'printf("%d\\n", (int){value});' for value in constants + [f"sizeof({name})" for name in structures]) + "}")
    run(["cc", f"-I{prefix}/include", "sizes.c", "-o", "sizes"])
    source = ["program sizes", "use gpgcd", "implicit none", "type(c_funptr), volatile :: address",
              *(f"type({name}) :: a_{name}" for name in structures),
              *(f"print *, {name}" for name in constants), *(f"print *, c_sizeof(a_{name})" for name in structures),
              *(f"address = c_funloc({name})" for name in functions), "end program\n"]
    assert run([built(prefix, "\n".join(source))]).stdout.split() == run(["./sizes"]).stdout.split()
