"""Turns what the caller gives into rows of numbers, or says why it cannot."""
from __future__ import annotations

import numbers
from typing import Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import NDArray

from ._library import MAX_DEGREE

Array = NDArray[Any]
REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
_PLAIN_TYPES = {int, float, complex}


class Problems(NamedTuple):
    """One problem, whose polynomials have one dimension; or a batch, with a row for each problem."""
    polynomials: list[Array]
    weights: list[Array]  # one for each polynomial, or none
    degrees: Array | int | None
    group: int = 1  # how many polynomials, of equal width, each row of the first array holds


def _check_entries(name: str, value: Any) -> None:
    """Refuses what NumPy would convert to the wrong numbers without a word."""
    if isinstance(value, np.ma.MaskedArray):
        if np.ma.getmaskarray(value).any():  # type: ignore[no-untyped-call]
            raise ValueError(f"{name} has masked entries; fill them. An unknown coefficient is NaN with the "
                             "weight 0; a 0 in its place could be taken for padding")
    elif isinstance(value, (list, tuple)) and not _PLAIN_TYPES.issuperset(map(type, value)):
        for entry in value:
            if isinstance(entry, np.poly1d) or hasattr(entry, "window") and hasattr(entry, "coef"):
                raise TypeError(f"{name} is a list of {type(entry).__name__} objects; give each as an argument, "
                                "as in gcd(*polynomials), or give a batch as an array")
            _check_entries(name, entry)


def _from_objects(name: str, array: Array) -> Array:
    """Fractions, decimals and integers too large for NumPy."""
    for entry in array.flat:
        if not isinstance(entry, numbers.Number):
            kind = "strings" if isinstance(entry, str) else type(entry).__name__
            raise TypeError(f"{name} must hold numbers, not {kind}")
    is_complex = any(isinstance(entry, (complex, np.complexfloating)) for entry in array.flat)
    try:
        return array.astype(COMPLEX if is_complex else REAL)
    except OverflowError:
        raise ValueError(f"{name} has a number that is too large for double precision") from None


def _numbers(name: str, value: Any) -> Array:
    if type(value) is not np.ndarray:
        _check_entries(name, value)
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} has no regular shape; pad shorter rows with leading zeros") from error
    if array.dtype.kind in "biufc":
        return array
    if array.dtype.kind == "O":
        return _from_objects(name, array)
    raise TypeError(f"{name} must hold numbers, not {'strings' if array.dtype.kind in 'SUT' else array.dtype}")


def coefficients(name: str, value: Any) -> Array:
    array = _numbers(name, value)
    if array.ndim == 0:
        raise ValueError(f"{name} is a single number, not a sequence of coefficients such as [1]"
                         + "; options are given by name, as in degree=1" * name.startswith("polynomial"))
    if array.shape[-1] > MAX_DEGREE + 1:
        raise ValueError(f"{name} has {array.shape[-1]} coefficients, and the highest degree is {MAX_DEGREE}")
    return array if array.shape[-1] else np.zeros((*array.shape[:-1], 1), array.dtype)


def _weights(place: int, value: Any, width: int) -> Array:
    name = f"the weights of polynomial {place}"
    array = np.ones(width) if value is None else _numbers(name, value)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real, not complex")
    if array.shape[-1:] != (width,):
        raise ValueError(f"{name} have the shape {array.shape}, but it has {width} coefficients")
    return array


def _degrees(value: Any) -> Array | int | None:
    if value is None or type(value) is int and 0 <= value <= MAX_DEGREE:
        return value
    array = _numbers("degree", value)
    if array.dtype.kind not in "iuf" or array.dtype.kind == "f" and (array != np.floor(array)).any():
        raise TypeError(f"degree must be a whole number, or an array of them, not {value!r}")
    # In a batch, a degree out of range is that problem's status.
    degrees = np.clip(array.astype(REAL), -1, MAX_DEGREE + 1).astype(np.intc)
    if array.ndim == 0:
        if not 0 <= degrees <= MAX_DEGREE:
            raise ValueError(f"degree must be from 0 to {MAX_DEGREE}, not {value}")
        return int(degrees)
    return np.asarray(degrees)


def batch_shape(polynomials: list[Array], weights: list[Array], degrees: Array | int | None) -> tuple[int, ...]:
    shapes = [array.shape[:-1] for array in polynomials + weights if array.ndim > 1]
    if isinstance(degrees, np.ndarray):
        shapes.append(degrees.shape)
    try:
        return np.broadcast_shapes(*set(shapes)) if shapes else ()
    except ValueError:
        given = [f"{name} {', '.join(str(array.shape) for array in arrays)}"
                 for name, arrays in (("polynomials", polynomials), ("weights", weights)) if arrays]
        given += [f"degree {degrees.shape}"] if isinstance(degrees, np.ndarray) else []
        raise ValueError(f"the shapes do not broadcast: {'; '.join(given)}. Coefficients run along the last "
                         "dimension, and the others must match or be 1") from None


def _rows(array: Array, dtype: np.dtype[Any], shape: tuple[int, ...]) -> Array:
    """A row for each problem. The library takes any step from row to row, so this is a view wherever one exists."""
    if (array.dtype != dtype or not array.flags.aligned or array.strides[-1] != dtype.itemsize
            or any(stride < 0 or stride % dtype.itemsize for stride in array.strides)):
        array = np.array(array, dtype, order="C")
    return np.broadcast_to(array, (*shape, array.shape[-1])).reshape(-1, array.shape[-1])


def field_of(polynomials: Sequence[Array]) -> np.dtype[Any]:
    for array in polynomials:
        if array.dtype.kind == "c":
            return COMPLEX
    return REAL


def as_batch(problems: Problems, shape: tuple[int, ...]) -> Problems:
    """The problems as the library reads them."""
    field, degrees = field_of(problems.polynomials), problems.degrees
    return Problems([_rows(array, field, shape) for array in problems.polynomials],
                    [_rows(array, REAL, shape) for array in problems.weights],
                    None if degrees is None else np.broadcast_to(degrees, shape).astype(np.intc, order="C").ravel(),
                    problems.group)


def zeros_like(problems: Problems) -> Problems:
    """One problem of the same widths and field."""
    polynomials, weights = ([np.zeros(array.shape[-1], array.dtype) for array in arrays] for arrays in problems[:2])
    degrees = problems.degrees
    return Problems(polynomials, weights, int(degrees.max(initial=0)) if isinstance(degrees, np.ndarray) else degrees,
                    problems.group)


def read_problems(given: Sequence[Any], weights: Sequence[Any] | None, degree: Any) -> tuple[Problems, tuple[int, ...]]:
    """The problems, and the shape of their batch, which is () for a lone one."""
    polynomials = [coefficients(f"polynomial {place}", value) for place, value in enumerate(given, 1)]
    if len(polynomials) < 2 and not (polynomials and polynomials[0].ndim == 1):
        raise TypeError("give each polynomial, or batch of them, as an argument: gcd(F, G) or gcd(*rows)")
    weight_arrays = [] if weights is None else [_weights(place, value, array.shape[-1])
                                                for place, (value, array) in enumerate(zip(weights, polynomials), 1)]
    degrees = _degrees(degree)
    return Problems(polynomials, weight_arrays, degrees), batch_shape(polynomials, weight_arrays, degrees)


def is_single(problems: Problems) -> bool:
    """Whether some coefficients have no more than single precision."""
    for array in problems.polynomials:
        if array.dtype.char in "efF":
            return True
    return False
