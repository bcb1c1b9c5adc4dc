"""A user's program, written against the package of commit 1bde2ba. It is never brought up to date."""
import pickle
import warnings

import numpy as np

import gpgcd

F, G = [1, -3, 2.001], [1, 2, -3]  # nearly (x - 1)(x - 2), and (x - 1)(x + 3)


def near(values, expected, within=1e-3):
    return np.shape(values) == np.shape(expected) and np.allclose(values, expected, rtol=0, atol=within)


def raised(kind, *polynomials, **options):
    try:
        gpgcd.gcd(*polynomials, **options)
    except kind as error:
        return error


def results():
    result = gpgcd.gcd(F, G, degree=1)
    assert isinstance(result, gpgcd.Result) and result.status is gpgcd.Status.OK and not result.reweighted
    assert result.degree == 1 and near(result.monic, [1, -1]) and near(result.divisor, result.monic / 2 ** 0.5)
    assert near(np.convolve(result.divisor, result.cofactors[1]), G) and result.iterations >= 0 and result.path == 0
    assert result.relative_distance < result.distance == result.weighted_distance < 6e-4
    assert (result.perturbed, result.inputs, result.condition, result.lower_bound) == (None,) * 4
    saved = gpgcd.gcd(F, G, degree=1, save="perturbed,condition,bound,inputs")
    assert near(saved.perturbed[0], F) and near(saved.inputs[1], G, 0)
    assert saved.condition > 0 and 0 < saved.lower_bound <= saved.distance
    assert pickle.loads(pickle.dumps(result)).distance == result.distance


def options():
    for chosen in [dict(tolerance=1e-3), dict(tolerance=1e-3, componentwise=True), dict(degree=1, relative=True),
                   dict(degree=1, starts=3, max_iterations=50, stop=1e-8, path="dense", save=["bound"]),
                   dict(degree=1, fix="leading,zeros"), dict(degree=1, fix=["F"], path="auto"),
                   *(dict(degree=1, method=name) for name in ("gpgcd", "paper", "projection", "stln"))]:
        assert near(gpgcd.gcd(F, G, **chosen).monic, [1, -1], 2e-3), chosen
    assert near(gpgcd.gcd([1, -3, np.nan], G, degree=1, weights=[[1, np.inf, 0], None]).weighted_distance, 0, 1e-12)
    assert gpgcd.gcd(F, G).degree == 0 and gpgcd.gcd([1, -3, 2], G, [1, 0, -1]).degree == 1
    assert near(gpgcd.profile(F, G, starts=2)[:2], [0, 1.5e-4], 1e-5)


def classes():
    assert near(gpgcd.gcd(np.poly1d([1, -3, 2]), G).monic.roots, [1])
    assert near(gpgcd.gcd(np.polynomial.Polynomial([2, -3, 1]), G).monic.coef, [-1, 1])
    assert near(gpgcd.gcd([1, 0, 1], [1, -1j]).monic, [1, -1j])


def batches():
    batch = gpgcd.gcd([[1, -3, 2], [1, 5, 6], [1, np.nan, 0]], G, workers=2)
    assert batch.degree.tolist() == [1, 1, -1] and batch.status.tolist() == [0, 0, gpgcd.Status.NOT_FINITE]
    assert near(batch.monic[:2], [[0, 1, -1], [0, 1, 3]])
    assert gpgcd.gcd(F, G, degree=[0, 1, 2], workers=-1).degree.tolist() == [0, 1, 2]


def errors_and_warnings():
    assert raised(gpgcd.NoAnswerError, F, G, degree=5).status is gpgcd.Status.BAD_DEGREE
    assert raised(ValueError, F, G, degree=1, fix="F,G").status is gpgcd.Status.INFEASIBLE
    assert raised(ValueError, F, G, degree=1, tolerance=1e-3) and raised(TypeError, F, G, unknown=1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert raised(gpgcd.AccuracyWarning, [1, 6e6, 11e12, 6e18], [1, 13e6, 47e12, 35e18], degree=2)
    names = "OK NOT_CONVERGED NOT_FINITE BAD_DEGREE EMPTY TOO_LARGE BAD_WEIGHT UNDERDETERMINED INFEASIBLE".split()
    assert [gpgcd.Status[name] for name in names] == list(range(9)) and gpgcd.__version__


for part in (results, options, classes, batches, errors_and_warnings):
    part()
