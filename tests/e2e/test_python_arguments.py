"""The Python package reads what users have, and names the cause when it cannot."""
import pickle
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial
from numpy.testing import assert_allclose, assert_array_equal

from harness.files import planted_pairs
from harness.package import package

gcd, Status = package.gcd, package.Status
F, G = [1, -5, 6], [2, -2, -4]  # (x - 2)(x - 3) and 2 (x - 2)(x + 1)
pytestmark = pytest.mark.filterwarnings("error")


def read_only(values):
    array = np.array(values, float)
    array.flags.writeable = False
    return array


def unaligned(values):
    array = np.array(values, float)
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


def in_records(values):
    """Rows that are not a whole number of coefficients apart."""
    array = np.array(values, float)
    records = np.zeros(array.shape[:-1], [("row", float, array.shape[-1]), ("tag", np.int32)])
    records["row"] = array
    return records["row"]


FORMS = {
    "list": lambda values: values,
    "tuple": tuple,
    **{str(np.dtype(dtype)): lambda values, dtype=dtype: np.array(values, dtype)
       for dtype in (np.int8, np.int64, np.float16, np.float32, np.longdouble, ">f8", object)},
    "strided": lambda values: np.repeat(np.array(values, float), 2, axis=-1)[..., ::2],
    "part of wider rows": lambda values: np.concatenate([values, values], axis=-1, dtype=float)[..., :3],
    "backwards": lambda values: np.flip(np.flip(np.array(values, float)).copy()),
    "fortran": lambda values: np.array(values, float, order="F"),
    "read-only": read_only,
    "unaligned": unaligned,
    "records": in_records,
    "nothing masked": lambda values: np.ma.array(values, mask=False),
    "fractions": lambda values: np.vectorize(Fraction, [object])(values).tolist(),
    "decimals": lambda values: np.vectorize(Decimal, [object])(values).tolist(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_forms_of_numbers(form):
    lone = gcd(form(F), form(G))
    assert_allclose(lone.monic, [1, -2])
    assert_array_equal(lone.divisor, gcd(np.array(F, float), np.array(G, float)).divisor)
    batch = gcd(form([F, [1, 0, -1], [1, 0, 1]]), form([G, [1, 3, 2], G]))
    assert_allclose(batch.monic, [[0, 1, -2], [0, 1, 1], [0, 0, 1]])


def test_integers_beyond_64_bits():
    assert_allclose(gcd([c * 10 ** 30 for c in F], G).monic, [1, -2])


def test_a_lone_result():
    result = gcd([0, 0, *F], G, save="perturbed,inputs")
    assert (result.degree, result.status, result.condition) == (1, Status.OK, None)
    assert type(result.degree) is int and type(result.distance) is float
    assert np.linalg.norm(result.divisor) == pytest.approx(1)
    for cofactor, given in zip(result.cofactors, (F, G), strict=True):
        assert_allclose(np.convolve(result.divisor, cofactor), given)
    assert_allclose(result.perturbed[0], [0, 0, *F])
    assert_array_equal(result.inputs[1], G)
    assert "degree=1" in repr(pickle.loads(pickle.dumps(result)))
    assert "proven=1" in repr(package.gcd([1, -3, 2.001], [1, 2, -3], degree=1, save="bound"))


def test_results_outlive_later_calls():
    first = gcd(F, G, degree=1)
    gcd([1, 0, -1], [1, 3, 2], degree=1)
    assert_allclose(first.monic, [1, -2])


@pytest.mark.parametrize("batch", [False, True])
def test_real_with_complex(batch):
    g = np.poly([1j, 2]).astype(np.complex64)
    gcd([1, 0, 1], g.real, degree=1)
    assert_allclose(gcd([1, 0, 1], [g] if batch else g, degree=1).monic.ravel(), [1, -1j], atol=1e-14)


def test_empty_arrays():
    result = gcd(np.empty((4, 0, 3)), G, degree=1, workers=2)
    assert (result.monic.shape, result.cofactors[1].shape, result.status.shape) == ((4, 0, 2), (4, 0, 2), (4, 0))
    zero = gcd([], F)
    assert_allclose(zero.monic, F)
    assert_array_equal(zero.cofactors[0], [0])
    assert_array_equal(gcd(np.empty((2, 0)), []).status, [Status.EMPTY] * 2)


def test_leading_dimensions_broadcast():
    pairs = planted_pairs(6, 5, 4, 2)
    f, g, degrees = pairs["F"][:2, None, None], pairs["G"][:3, None], [1, 2]
    result = gcd(f, g, degree=degrees)
    assert result.distance.shape == (2, 3, 2)
    for i, j, k in np.ndindex(2, 3, 2):
        lone = gcd(f[i, 0, 0], g[j, 0], degree=degrees[k])
        assert_array_equal(np.trim_zeros(result.divisor[i, j, k], "f"), lone.divisor)
        assert_array_equal(np.trim_zeros(result.cofactors[1][i, j, k], "f"), lone.cofactors[1])


def test_each_problem_of_a_batch_has_its_status():
    result = gcd([F, [1, np.nan, 2], F, F, [0, 0, 0]], [G, G, G, G, [0, 0, 0]], degree=[1, 1, -1, 2 ** 32 + 1, 1])
    assert list(result.status) == [Status.OK, Status.NOT_FINITE, Status.BAD_DEGREE, Status.BAD_DEGREE, Status.EMPTY]
    assert_allclose(result.monic, [[1, -2]] + [[np.nan] * 2] * 4)


def test_any_number_of_polynomials():
    rows = [np.poly([1, 2, 3]), np.poly([1, 2, 4]), np.poly([1, 3, 4, 5]), [2, -2]]
    result = gcd(*rows)
    assert_allclose(result.monic, [1, -1])
    assert [len(cofactor) for cofactor in result.cofactors] == [3, 3, 4, 1]
    assert_allclose(gcd(F).monic, F)


def test_poly1d():
    result = gcd(np.poly1d(F, variable="s"), np.poly1d(G, variable="s"), save=["perturbed"])
    for polynomial in result.divisor, result.monic, *result.cofactors, *result.perturbed:
        assert isinstance(polynomial, np.poly1d) and polynomial.variable == "s"
    assert_allclose(result.monic.coeffs, [1, -2])


@pytest.mark.parametrize("domains", [(None, None), ([0, 10], [0, 10]), ([0, 10], [5, -3]), (None, [1, 4]),
                                     ([1, 4], "list"), ([1, 4], "poly1d")], ids=str)
def test_polynomial_with_a_domain(domains):
    f, g = (values if domain == "list" else np.poly1d(values) if domain == "poly1d"
            else Polynomial(values[::-1]).convert(domain=domain) for values, domain in zip((F, G), domains))
    result, x = gcd(f, g), np.linspace(-4.1, 4, 7)
    assert isinstance(result.divisor, Polynomial)
    assert_allclose(result.divisor.roots(), [2])
    assert_allclose(result.monic.coef, [-2, 1])
    assert_allclose(result.monic(x), x - 2)
    for cofactor, values in zip(result.cofactors, (F, G)):
        assert_allclose((result.divisor * cofactor)(x), np.polyval(values, x))


def test_fits_far_from_the_origin_keep_their_accuracy():
    years = np.linspace(2000, 2020, 50)
    f, g = (Polynomial.fit(years, np.prod([years - root for root in roots], axis=0), len(roots))
            for roots in ([2003, 2007, 2011, 2015, 2019], [2001, 2007, 2013, 2015, 2018]))
    assert_allclose(gcd(f, g).divisor.roots(), [2007, 2015], atol=1e-8, rtol=0)


def test_a_weight_of_zero_fills_a_gap():
    options = {"degree": 1, "save": "perturbed"}
    assert_allclose(gcd([1, -5, np.nan], [1, -2], weights=([1, 1, 0], None), **options).perturbed[0], F)
    series = gcd(Polynomial([np.nan, -5, 1]), [1, -2], weights=(Polynomial([0, 1, 1]), None), **options)
    assert_allclose(series.perturbed[0].coef[::-1], F)


@pytest.mark.parametrize("options", [{"fix": "G"}, {"fix": ["leading", "G"]}, {"weights": (None, [np.inf] * 2)}])
def test_held_coefficients(options):
    assert_allclose(gcd([1, -5, 6.1], [1, -2], degree=1, **options).monic, [1, -2])


def test_weights_broadcast():
    f, weights = [1, -5, 6.1], np.array([[1, 1, 1], [1, 2, 30], [1, -1, 1]])
    result = gcd(f, G, degree=1, weights=(weights, None), save="perturbed")
    assert list(result.status) == [Status.OK, Status.OK, Status.BAD_WEIGHT]
    changes = np.hstack([weights * (result.perturbed[0] - f), result.perturbed[1] - G])
    assert_allclose(result.weighted_distance, np.linalg.norm(changes, axis=1))
    assert result.weighted_distance[0] == pytest.approx(gcd(f, G, degree=1).distance)


@pytest.mark.parametrize("arguments, options, error, cause", [
    ((F, np.ma.array(G, mask=[0, 1, 0])), {}, ValueError, "polynomial 2 has masked"),
    (([np.ma.array(F, mask=[0, 1, 0])], G), {}, ValueError, "polynomial 1 has masked"),
    (([1, np.ma.masked, 6], G), {}, ValueError, "masked"),
    ((F, G), {"degree": np.ma.array([1, 1], mask=[0, 1])}, ValueError, "degree has masked"),
    ((F, G), {"weights": (np.ma.array(F, mask=[0, 1, 0]), None)}, ValueError, "weights of polynomial 1 has masked"),
    (("x^2 - 1", G), {}, TypeError, "polynomial 1 .* strings"),
    ((F, ["2", "-2", "-4"]), {}, TypeError, "polynomial 2 .* strings"),
    ((np.array([1, "2"], object), G), {}, TypeError, "strings"),
    (([1, None, 6], G), {}, TypeError, "NoneType"),
    (({1, 2}, G), {}, TypeError, "set"),
    (([10 ** 400, 1], G), {}, ValueError, "too large"),
    (([F, F], [G, G, G]), {}, ValueError, r"broadcast.*\(2, 3\), \(3, 3\)"),
    (([F, F], G), {"degree": [1, 1, 1]}, ValueError, r"broadcast.*degree \(3,\)"),
    (([F, [1, 2]], G), {}, ValueError, "leading zeros"),
    (([np.poly1d(F), np.poly1d(G)], G), {}, TypeError, "list of poly1d"),
    (([Polynomial(F), Polynomial(G)],), {}, TypeError, "list of Polynomial"),
    ((Chebyshev(F), Chebyshev(G)), {}, TypeError, "Chebyshev"),
    ((Polynomial(F), G), {"weights": ([1, 2, 3], None)}, TypeError, "either way"),
    ((Polynomial(F), Polynomial(G, [0, 1])), {"weights": (None, Polynomial([1, 2, 3]))}, ValueError, "one domain"),
    ((F, G, 1), {}, ValueError, "polynomial 3 is a single number"),
    (([F, G],), {}, TypeError, r"gcd\(\*rows\)"),
    ((), {}, TypeError, "each polynomial"),
    ((np.ones(1_000_002), G), {}, ValueError, "highest degree"),
    ((F, G), {"degree": 1, "tolerance": 1e-3}, ValueError, "exclude"),
    *(((F, G), {keyword: value}, error, keyword) for keyword, value, error in [
        ("degree", 1.5, TypeError), ("degree", True, TypeError), ("degree", -1, ValueError),
        ("degree", 2 ** 32 + 1, ValueError), ("tolerance", 0, ValueError), ("tolerance", np.nan, ValueError),
        ("tolerance", "1e-3", TypeError), ("tolerance", [1e-3], TypeError), ("stop", -1, ValueError),
        ("sigma", 0, ValueError), ("min_degree", -1, ValueError), ("effort", 0, ValueError),
        ("starts", 0, ValueError), ("starts", 2 ** 32 + 1, ValueError), ("max_iterations", 2.0, TypeError),
        ("method", "euclid", ValueError), ("path", "fast", ValueError), ("fix", "monic", ValueError),
        ("fix", True, TypeError), ("save", ["all"], ValueError), ("relative", "no", TypeError),
        ("workers", 0, ValueError), ("workers", 1.0, TypeError), ("weights", [1, 1, 1], ValueError),
        ("weights", ([1, 1], [1, 1]), ValueError), ("weights", 1, TypeError), ("weights", ([1j] * 3, G), TypeError)]),
    ((F, G), {"weights": (None, None), "componentwise": True}, ValueError, "weights exclude componentwise"),
    ((F, G), {"method": "paper", "fix": "F"}, ValueError, "paper does not take fix"),
    ((F, G, F), {"method": "stln"}, ValueError, "two polynomials"),
])
def test_bad_arguments(arguments, options, error, cause):
    with pytest.raises(error, match=cause):
        gcd(*arguments, **options)


@pytest.mark.parametrize("f, g, options, status", [
    ([1, np.inf], G, {}, Status.NOT_FINITE),
    (F, G, {"degree": 3}, Status.BAD_DEGREE),
    ([0], [], {}, Status.EMPTY),
    (F, G, {"weights": ([1, -1, 1], None)}, Status.BAD_WEIGHT),
    (F, G, {"degree": 1, "weights": ([0] * 3, [0] * 3)}, Status.UNDERDETERMINED),
    (F, G, {"degree": 2, "fix": ("F", "G")}, Status.INFEASIBLE),
])
def test_a_lone_problem_without_an_answer(f, g, options, status):
    with pytest.raises(package.NoAnswerError, match=status.name.lower()) as caught:
        gcd(f, g, **options)
    assert pickle.loads(pickle.dumps(caught.value)).status is status


def test_a_column_is_not_taken_for_constants_in_silence():
    column = np.array([[1], [-2], [1]])
    for call in lambda: gcd(column, G), lambda: gcd(column, column), lambda: package.roots(column):
        with pytest.warns(package.AccuracyWarning, match="batch of 3 constants"):
            call()
    with pytest.raises(ValueError, match="ravel"):
        package.lowest_terms(column, G)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert package.lowest_terms(column, [G] * 3).degree.tolist() == [0] * 3


def test_a_result_shows_its_notes():
    assert "JUNK" in repr(package.roots([1e-12, 1, 3, 2])) and "warnings" not in repr(package.roots([1, 3, 2]))


def test_profile_refuses():
    with pytest.raises(package.NoAnswerError, match="not_finite"):
        package.profile([1, np.nan], G)
    with pytest.raises(ValueError, match="one problem"):
        package.profile([F, F], G)
