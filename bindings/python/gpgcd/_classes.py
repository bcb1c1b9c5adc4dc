"""Reads NumPy's polynomial classes, and makes results of the same class."""
from __future__ import annotations

from typing import Any, Sequence

import numpy as np
from numpy.polynomial import Polynomial

from ._arrays import Array

_PLAIN_TYPES = {np.ndarray, list, tuple}


def _is_series(value: Any) -> bool:
    return type(value).__module__.startswith("numpy.polynomial") or isinstance(value, Polynomial)


def _like(model: Any, ascending: Array, **mapping: Any) -> Any:
    symbol = {"symbol": model.symbol} if hasattr(model, "symbol") else {}  # NumPy has it from 1.24
    return type(model)(ascending, **mapping, **symbol)


def find_model(polynomials: Sequence[Any]) -> Any:
    """An object whose class, variable and domain the results take; None for arrays.

    A domain keeps the coefficients well scaled, so the first is kept, unless some polynomial cannot have one.
    """
    if _PLAIN_TYPES.issuperset(map(type, polynomials)):
        return None
    for place, value in enumerate(polynomials, 1):
        if _is_series(value) and not isinstance(value, Polynomial):
            raise TypeError(f"polynomial {place} is a {type(value).__name__} series, and gpgcd works with powers, in "
                            "which a long series loses its accuracy. With c = series.convert(kind=Chebyshev, "
                            "domain=series.domain).coef, give np.r_[c[:0:-1], 2 * c[0], c[1:]]: it has the roots z "
                            "and 1/z for each root (z + 1/z)/2 in the window, so the divisor has twice the degree")
    model = next((value for value in polynomials if isinstance(value, (Polynomial, np.poly1d))), None)
    if isinstance(model, Polynomial) and not all(map(_is_series, polynomials)):
        return _like(model, model.coef)
    return model


def _in_domain_of(model: Any, series: Any) -> Any:
    target: Any = model if isinstance(model, Polynomial) else Polynomial
    if np.array_equal(series.domain, target.domain) and np.array_equal(series.window, target.window):
        return series
    return series.convert(domain=target.domain, window=target.window)


def descending(model: Any, value: Any) -> Any:
    """The coefficients from the highest power down, in the model's variable."""
    if isinstance(value, Polynomial):
        return _in_domain_of(model, value).coef[::-1]
    return value.coeffs if isinstance(value, np.poly1d) else value


def descending_weights(model: Any, weights: Any, polynomials: Sequence[Any]) -> list[Any]:
    if isinstance(weights, (str, dict, np.poly1d, Polynomial)) or not np.iterable(weights):
        raise TypeError("weights must be a sequence with an array for each polynomial, as in weights=(wF, wG)")
    rows = list(weights)
    if len(rows) != len(polynomials):
        raise ValueError(f"weights must have an array for each of the {len(polynomials)} polynomials, as in "
                         f"weights=(wF, wG), but has {len(rows)} entries")
    for place, (row, polynomial) in enumerate(zip(rows, polynomials)):
        is_converted = isinstance(polynomial, Polynomial) and _in_domain_of(model, polynomial) is not polynomial
        if is_converted and row is not None:
            raise ValueError(f"polynomial {place + 1} must be converted to another domain, where its weights would not "
                             "fit; give all the polynomials one domain")
        if isinstance(row, Polynomial):
            rows[place] = row.coef[::-1]
        elif isinstance(polynomial, Polynomial) and np.ndim(row) and not np.array_equal(row, np.flip(row, -1)):
            raise TypeError(f"polynomial {place + 1} is a Polynomial, so an array of weights could run either way; "
                            "give them as Polynomial(weights), lowest power first")
    return rows


def in_class_of(model: Any, coefficients: Array) -> Any:
    if isinstance(model, Polynomial):
        return _like(model, coefficients[::-1], domain=model.domain, window=model.window)
    return coefficients if model is None else np.poly1d(coefficients, variable=model.variable)


def monic_in_class_of(model: Any, monic: Array) -> Any:
    """With a leading coefficient of 1 in x itself, whatever the domain."""
    if not isinstance(model, Polynomial):
        return in_class_of(model, monic)
    in_x = _in_domain_of(None, in_class_of(model, monic))
    return _like(model, in_x.coef / in_x.trim().coef[-1])
