"""gcd() and profile()."""
from __future__ import annotations

import math
import os
import warnings
from typing import Any, Iterable, Union

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray

from ._arrays import Problems, as_batch, field_of, read_problems, unpadded_length, zeros_like
from ._classes import descending, descending_weights, find_model, in_class_of
from ._library import WARNING_REWEIGHTED
from ._options import Names, Settings, read_options, whole_number
from ._result import AccuracyWarning, NoAnswerError, Result, Status, warn_of
from ._running import find_profile, solve_batch, solve_lone

PolynomialLike = Union[ArrayLike, Polynomial, np.poly1d]
_STATUSES = tuple(Status)
_MAX_WORKERS = 4096


def _read(polynomials: tuple[Any, ...], weights: Any, degree: Any) -> tuple[Problems, tuple[int, ...], Any]:
    """The problems, the shape of their batch, and the model of the results' class."""
    model = find_model(polynomials)
    return (*read_problems(polynomials if model is None else [descending(model, value) for value in polynomials],
                           None if weights is None else descending_weights(model, weights, polynomials), degree),
            model)


def _thread_count(workers: Any) -> int:
    count = whole_number("workers", workers, -1, _MAX_WORKERS)
    if count == 0:
        raise ValueError("workers must be at least 1, or -1 for every core")
    if count > 0:
        return count
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _lone_result(problem: Problems, model: Any, settings: Settings, extras: frozenset[str]) -> Result:
    values = solve_lone(problem, settings, extras)
    status, degree, flags = values["status"], values["degree"], values.pop("warnings")
    if status > Status.NOT_CONVERGED:
        raise NoAnswerError(status)
    if status or flags:
        warn_of(flags, status == Status.NOT_CONVERGED)
    values["status"] = _STATUSES[status]
    values["cofactors"] = tuple([in_class_of(model, cofactor[-max(unpadded_length(given) - degree, 1):])
                                 for cofactor, given in zip(values["cofactors"], problem.polynomials)])
    if "inputs" in extras:
        values["inputs"] = [array.astype(field_of(problem.polynomials)) for array in problem.polynomials]
    for name in extras & {"perturbed", "inputs"}:
        values[name] = tuple(in_class_of(model, array) for array in values[name])
    [divisor] = values.pop("H")
    return Result(in_class_of(model, divisor[-degree - 1:]), reweighted=bool(flags & WARNING_REWEIGHTED), **values)


def _batch_result(problems: Problems, shape: tuple[int, ...], settings: Settings, extras: frozenset[str],
                  workers: int) -> Result:
    # The library finds the widths from the problems, so an empty batch borrows those of a problem of zeros.
    count = math.prod(shape)
    rows = as_batch(problems, shape) if count else as_batch(zeros_like(problems), (1,))
    columns = solve_batch(rows, settings, extras, workers)
    if "inputs" in extras:
        columns["inputs"] = [array.copy() for array in rows.polynomials]
    values: dict[str, Any] = {}
    for name, arrays in columns.items():
        shaped = tuple(array[:count].reshape(shape + array.shape[1:]) for array in arrays)
        values[name] = shaped if name in ("cofactors", "perturbed", "inputs") else shaped[0]
    flags = values.pop("warnings")
    warn_of(flags)
    return Result(values.pop("H"), reweighted=flags & WARNING_REWEIGHTED != 0, **values)


def gcd(*polynomials: PolynomialLike, degree: ArrayLike | None = None, tolerance: float | None = None,
        relative: bool = False, componentwise: bool = False, weights: Iterable[PolynomialLike | None] | None = None,
        fix: Names = None, method: str = "gpgcd", starts: int = 1, max_iterations: int = 200,
        stop: float | None = None, path: str = "auto", save: Names = None, workers: int = 1) -> Result:
    """Finds the nearest polynomials that have a common divisor, and that divisor.

    With neither `degree` nor `tolerance`, the coefficients are taken to be exact but for rounding.

    Parameters
    ----------
    *polynomials
        Two or more. Each is a sequence of coefficients from the highest power down, a `Polynomial` or a `poly1d`.
        Arrays of shape (..., coefficients) make a batch, whose leading dimensions broadcast.
    degree
        The degree of the divisor. An array broadcasts with the batch.
    tolerance
        Instead of a degree: find the highest whose `weighted_distance` is at most this. Without `weights` or
        `componentwise`, that is the relative distance.
    relative
        Measure each polynomial's change against its own norm.
    componentwise
        Measure each coefficient's change against its own size, for coefficients that span powers of ten.
    weights
        An array for each polynomial, which multiplies the change of each coefficient. Infinity holds a coefficient.
        0 frees it, and it may then be NaN.
    fix
        Coefficients to hold: any of "leading", "zeros", "F" and "G". F and G are the first two polynomials.
    method
        "gpgcd", or one of the published methods: "paper", "projection" and "stln".
    starts
        Try this many starting points, and keep the nearest answer.
    max_iterations, stop
        The limit for each start, and the stopping threshold.
    path
        "dense" skips the fast structured factorisations.
    save
        More results: any of "perturbed", "condition", "bound" and "inputs".
    workers
        The threads that share a batch, or -1 for every core. The answers do not depend on it.

    Raises
    ------
    NoAnswerError
        If a lone problem has no answer. In a batch, see each problem's `status`.
    TypeError, ValueError
        For a bad argument.

    Warns
    -----
    AccuracyWarning
        If the distance ignores many coefficients, memory ran short, or a lone problem has not converged.
    """
    settings, extras = read_options(degree is not None, tolerance, relative, componentwise, fix, method, starts,
                                    max_iterations, stop, path, save)
    threads = 1 if type(workers) is int and workers == 1 else _thread_count(workers)
    problems, shape, model = _read(polynomials, weights, degree)
    if shape:
        if isinstance(model, Polynomial) and not np.array_equal(model.domain, model.window):
            raise ValueError("a batch's results are arrays, which have no domain; give each Polynomial's .convert()")
        return _batch_result(problems, shape, settings, extras, threads)
    return _lone_result(problems, model, settings, extras)


def profile(*polynomials: PolynomialLike, relative: bool = False, componentwise: bool = False,
            weights: Iterable[PolynomialLike | None] | None = None, fix: Names = None, method: str = "gpgcd",
            starts: int = 1, max_iterations: int = 200, stop: float | None = None,
            path: str = "auto") -> NDArray[np.float64]:
    """The least distance found at every degree, for one problem. The arguments are those of `gcd`.

    Entry d is the distance to a common divisor of degree d, as a tolerance measures it, or NaN if there is none.
    A jump between two entries shows the degree, and a tolerance within the jump finds it. Where `gcd` would
    reweight exact coefficients, the distances are componentwise, and an AccuracyWarning says so.
    """
    settings, extras = read_options(False, None, relative, componentwise, fix, method, starts, max_iterations, stop,
                                    path, None)
    problem, shape, _ = _read(polynomials, weights, None)
    if shape:
        raise ValueError(f"profile takes one problem, not a batch of shape {shape}")
    answer = solve_lone(problem, settings, extras)
    if answer["warnings"] & WARNING_REWEIGHTED:
        settings = settings._replace(componentwise=True)
        warnings.warn("the plain distance would ignore small coefficients, so these distances are componentwise; "
                      "give componentwise=True, here and with a tolerance taken from them", AccuracyWarning, 2)
    count = min(filter(None, map(unpadded_length, problem.polynomials)), default=1)
    distances = find_profile(problem, settings, count)
    if np.isnan(distances).all():
        raise NoAnswerError(answer["status"])
    return distances
