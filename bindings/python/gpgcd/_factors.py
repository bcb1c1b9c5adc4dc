"""roots() and lowest_terms()."""
from __future__ import annotations

import dataclasses
from typing import Any, Sequence, Union

import numpy as np
from numpy.polynomial import Polynomial

from ._arrays import Array, Problems, batch_shape, coefficients
from ._classes import descending, find_model, in_class_of
from ._functions import PolynomialLike, solve
from ._options import read_options
from ._result import filled, show


@dataclasses.dataclass(eq=False, repr=False)
class Roots:
    """A polynomial's distinct roots.

    In a batch each attribute has the batch's leading dimensions, and the first three are padded behind, with NaN or 0.
    """
    roots: Any
    """Complex, and sorted by real and then imaginary part. A real polynomial's are real or exactly conjugate."""
    multiplicities: Any
    errors: Any
    """How far each root may be from that of the polynomial that was meant."""
    distance: Any
    """Componentwise, to the nearest polynomial with just these roots."""
    degree: Any
    """The sum of the multiplicities."""
    other_distance: Any
    """Where the data do not decide the multiplicities, the distance to fewer distinct roots. Otherwise NaN."""
    status: Any
    warnings: Any
    iterations: Any

    def __repr__(self) -> str:
        return show(self, "roots", "multiplicities", "errors", "distance")


@dataclasses.dataclass(eq=False, repr=False)
class LowestTerms:
    """A fraction without its common factors.

    In a batch each attribute has the batch's leading dimensions. Polynomials are padded with leading zeros, and
    `cancelled` behind with NaN.
    """
    numerator: Any
    """Or a row for each, if there were several."""
    denominator: Any
    """With a leading coefficient of 1."""
    cancelled: Any
    """The roots that went, each as often as its multiplicity."""
    response_error: Any
    """The largest relative change of the frequency response."""
    degree: Any
    """How many roots went."""
    distance: Any
    """Componentwise, to the nearest polynomials that have them in common."""
    other_degree: Any
    """How many the coefficients alone would allow, where that is more. Otherwise -1."""
    other_distance: Any
    """Where the data do not decide what cancels, the distance at which more does. Otherwise NaN."""
    status: Any
    warnings: Any
    iterations: Any

    def __repr__(self) -> str:
        return show(self, "numerator", "denominator", "cancelled", "response_error")


def roots(p: PolynomialLike, tolerance: float | None = None, *, keep_tiny: bool = False, workers: int = 1) -> Roots:
    """Finds a polynomial's distinct roots and their multiplicities.

    >>> found = roots([1, -7, 15, -9])
    >>> found.roots, found.multiplicities.tolist()
    (array([1.+0.j, 3.+0.j]), [1, 2])

    Parameters
    ----------
    p
        Coefficients from the highest power down, a `Polynomial` or a `poly1d`. An array of shape (..., coefficients)
        is a batch.
    tolerance
        The share of its size by which a coefficient may be wrong, such as 2e-5 for six digits. The answer has the
        fewest distinct roots within it. By default the coefficients are exact but for rounding.
    keep_tiny, workers
        As for `gcd`.

    Raises
    ------
    NoAnswerError
        If a lone polynomial is constant or not finite. In a batch, see each problem's `status`.

    Warns
    -----
    AccuracyWarning
        If the data do not decide the multiplicities, or the search was cut short.
    """
    settings = read_options(find="roots", tolerance=tolerance, keep_tiny=keep_tiny)
    model = find_model((p,))
    array = coefficients("the polynomial", descending(model, p))
    values = solve(Problems([array], [], None), array.shape[:-1], settings, workers)
    if hasattr(model, "window"):  # a Polynomial's coefficients are in the variable of its window
        offset, scale = model.mapparms()
        found = (values["roots"] - offset) / scale
        order = np.argsort(found)
        values.update(roots=found[order], multiplicities=values["multiplicities"][order],
                      errors=values["errors"][order] / abs(scale))
    return filled(Roots, values)


def _is_list_of_polynomials(value: Any) -> bool:
    return (isinstance(value, (list, tuple)) and len(value) > 0
            and (isinstance(value[0], (Polynomial, np.poly1d)) or np.iterable(value[0])))


def _in_x(value: Any) -> Any:
    """The response is a matter of the variable itself, so a domain cannot be kept."""
    series: Any = value
    return series.convert() if isinstance(value, Polynomial) and series.mapparms() != (0, 1) else value


def _read_side(name: str, model: Any, value: Any) -> Array:
    """A number is a constant, and a list's polynomials may differ in degree."""
    if np.isscalar(value) and not isinstance(value, str):
        value = [value]
    if not _is_list_of_polynomials(value):
        return coefficients(name, descending(model, _in_x(value)))
    rows = [_read_side(name, model, row) for row in value]
    width = max(row.shape[-1] for row in rows)
    return coefficients(name, [np.pad(row, [(0, 0)] * (row.ndim - 1) + [(width - row.shape[-1], 0)]) for row in rows])


def lowest_terms(numerator: Union[PolynomialLike, Sequence[PolynomialLike]], denominator: PolynomialLike,
                 sampled: bool = False, tolerance: float | None = None, *, keep_tiny: bool = False,
                 workers: int = 1) -> LowestTerms:
    """Cancels a fraction's common factors, as far as that leaves its frequency response and its stability.

    >>> short = lowest_terms([1, 3, 2], [2, 8, 6])
    >>> short.numerator, short.denominator, short.cancelled
    (array([0.5, 1. ]), array([1., 3.]), array([-1.+0.j]))

    Parameters
    ----------
    numerator, denominator
        Coefficients from the highest power down, or each a `Polynomial` or a `poly1d`. Arrays of shape
        (..., coefficients) make a batch, whose leading dimensions broadcast. A numerator with one dimension more than
        the denominator, as `scipy.signal.ss2tf` gives, holds several that share it: only what all have is cancelled.
    sampled
        The variable is z and not s, so the response is on the unit circle.
    tolerance
        The share of its size by which a coefficient may be wrong. By default they are exact but for rounding.
        The response may change by 1e-3 of itself, or by 100 times the tolerance if that is more.
    keep_tiny, workers
        As for `gcd`.

    Raises
    ------
    NoAnswerError
        If a lone problem has a zero denominator or is not finite. In a batch, see each problem's `status`.

    Warns
    -----
    AccuracyWarning
        If an unstable pole was cancelled, or the data do not decide what cancels.
    """
    settings = read_options(find="lowest-terms", sampled=sampled, tolerance=tolerance, keep_tiny=keep_tiny)
    model = find_model([_in_x(value) for value in (
        *(numerator if _is_list_of_polynomials(numerator) else [numerator]), denominator)])  # type: ignore[misc]
    top, bottom = _read_side("the numerator", model, numerator), _read_side("the denominator", model, denominator)
    group = top.shape[-2] if top.ndim == bottom.ndim + 1 else None
    if group == 0:
        raise ValueError(f"the numerator has the shape {top.shape}, so it holds no polynomial")
    if isinstance(numerator, np.ndarray) and top.ndim == 2 and group and group > top.shape[-1] == 1:
        raise ValueError(f"the numerator is a column of shape {top.shape}; give its .ravel(), or constants as a list")
    sides = [top if group is None else top.reshape(*top.shape[:-2], group * top.shape[-1]), bottom]
    shape = batch_shape(sides, [], None)
    values = solve(Problems(sides, [], None, group or 1), shape, settings, workers)
    if group is not None:
        rows = values["numerator"].reshape(*shape, group, top.shape[-1] if shape else -1)
        is_used = rows.any(axis=-2)
        values["numerator"] = rows if shape else rows[:, is_used.argmax() if is_used.any() else -1:]
    if model is not None and not shape:
        values["numerator"] = (in_class_of(model, values["numerator"]) if group is None
                               else [in_class_of(model, np.trim_zeros(row, "f") if row.any() else row[-1:])
                                     for row in values["numerator"]])
        values["denominator"] = in_class_of(model, values["denominator"])
    return filled(LowestTerms, values)
