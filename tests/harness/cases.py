"""One list of calls on which every language must give Python's bits and warnings.

A language prints a transcript of lines with tabs: "case", then "warning TEXT" or "error TEXT" for each remark, and
"NAME RE IM RE IM ..." for each array of results, a problem after another.
"""
import collections
import re
import warnings

import numpy as np

from harness.files import planted_pairs
from harness.package import package

# A batch has a problem in each row. A tuple of polynomials is several numerators.
Case = collections.namedtuple("Case", "function polynomials options")
Outcome = collections.namedtuple("Outcome", "results remarks")


def _cases():
    def case(function, *polynomials, **options):
        return Case(function, [p if isinstance(p, tuple) else np.array(p) + 0.0 for p in polynomials], options)

    for field, root in ("real", 0.7), ("complex", 0.7 + 0.2j):
        noisy, exact = (planted_pairs(11, 6, 5, 2, noise=noise, field=field) for noise in (0.01, 0))
        f, g = noisy["F"], noisy["G"]
        multiple = np.array([np.poly([root] * k + [-2] * (5 - k)) for k in range(6)])
        yield case("gcd", exact["F"][0], exact["G"][0])
        yield case("gcd", exact["F"], exact["G"], workers=2)
        yield case("gcd", f[0], g[0], degree=2, save=["perturbed", "condition", "bound"])
        yield case("gcd", f, g, degree=np.arange(11) % 7, relative=True)
        yield case("gcd", f, g[0], tolerance=1e-2, starts=2)
        yield case("gcd", f[1], g[1], sigma=0.01, fix=["leading"])
        yield case("gcd", f[2], g[2], degree=2, method="paper")
        yield case("gcd", f[:3], g[:3], degree=2, weights=[np.arange(1.0, 8), np.r_[np.inf, np.ones(5)]])
        yield case("gcd", *multiple[1:4])
        yield case("profile", f[0], g[0])
        yield case("roots", multiple[2])
        yield case("roots", np.r_[multiple, np.full((1, 6), np.nan)], tolerance=1e-8)
        yield case("lowest_terms", multiple[1], multiple[3], sampled=True)
        yield case("lowest_terms", exact["F"], exact["G"])
        yield case("lowest_terms", (np.poly([-1, -root]), np.poly([-1])), np.poly([-1, -2, -3]))
    yield case("gcd", [1, 0, 1], [1, -1j])
    yield case("gcd", np.poly([-1e-3, -1, -1e3, -1e6]), np.poly([-2e-3, -1, -3e3, -5e6]), degree=2)
    yield case("gcd", f[3], g[3], degree=4, max_iterations=1)
    yield case("gcd", [1, np.nan], [1, 2])
    yield case("gcd", [1, 2], [1, 2], degree=3)
    yield case("roots", [3])
    yield case("lowest_terms", [1, -1], [1, 1, -2])
    yield case("lowest_terms", [1, 1], [0, 0])


CASES = list(_cases())


def _plain(words):
    """Without the punctuation and the case in which languages' options differ."""
    return re.sub(r"[^a-z0-9]", "", words.lower())


def _parts(values):
    return np.ravel(values).astype(complex).view(float)


def python_outcome(case):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = getattr(package, case.function)(*case.polynomials, **case.options)
        except package.NoAnswerError as error:
            return Outcome({}, [("error", _plain(str(error)))])
    values = {"profile": result} if case.function == "profile" else vars(result)
    if isinstance(case.polynomials[0], tuple):  # Python pads several numerators, to make one array of them
        values["numerator"] = tuple(np.trim_zeros(row, "f") for row in result.numerator)
    return Outcome({name: [_parts(each) for each in (value if isinstance(value, tuple) else [value])]
                    for name, value in values.items() if value is not None},
                   [("warning", _plain(str(warning.message))) for warning in caught])


def read_transcript(text):
    outcomes = []
    for name, *words in (line.split("\t") for line in text.splitlines() if line):
        if name == "case":
            outcomes.append(Outcome({}, []))
        elif name in ("warning", "error"):
            outcomes[-1].remarks.append((name, _plain(words[0])))
        else:
            outcomes[-1].results.setdefault(name, []).append(np.array([float(word) for word in words if word]))
    return outcomes


def assert_agrees_with_python(transcript):
    outcomes, kinds = read_transcript(transcript), set()
    assert len(outcomes) == len(CASES)
    for case, ours in zip(CASES, outcomes):
        theirs = python_outcome(case)
        assert ours.remarks == theirs.remarks, case
        assert case.function == "profile" or ours.results.keys() == theirs.results.keys(), case
        for name, arrays in theirs.results.items():
            assert len(ours.results[name]) == len(arrays), (name, case)
            for found, array in zip(ours.results[name], arrays):
                assert np.array_equal(found, array, equal_nan=True), (name, found, array, case)
        kinds |= {kind for kind, _ in theirs.remarks}
    assert kinds == {"warning", "error"}
