"""gcd() and profile()."""
from __future__ import annotations

import math
from typing import Any, Iterable, Union

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray

from ._arrays import Problems, as_batch, is_single, read_problems, zeros_like
from ._classes import descending, descending_weights, find_model, in_class_of, monic_in_class_of
from ._options import Names, Settings, read_options
from ._result import Result, Status, Warnings, filled, pass_on
from ._running import Values, solve_batch, solve_lone

PolynomialLike = Union[ArrayLike, Polynomial, np.poly1d]
_STATUSES = tuple(Status)
_WARNINGS = tuple(map(Warnings, range(256)))


def _read(polynomials: tuple[Any, ...], weights: Any, degree: Any) -> tuple[Problems, tuple[int, ...], Any]:
    """The problems, the shape of their batch, and the model of the results' class."""
    model = find_model(polynomials)
    return (*read_problems(polynomials if model is None else [descending(model, value) for value in polynomials],
                           None if weights is None else descending_weights(model, weights, polynomials), degree),
            model)


def solve(problems: Problems, shape: tuple[int, ...], settings: Settings, workers: Any = 1) -> Values:
    """Answers any question, and passes the library's remarks on to the caller's caller."""
    if type(workers) is not int or workers != 1:
        settings += read_options(workers=workers)
    if is_single(problems):
        settings += (("single", True),)
    if shape:
        # The library finds the widths from the problems, so an empty batch borrows those of a problem of zeros.
        count = math.prod(shape)
        rows = as_batch(problems, shape) if count else as_batch(zeros_like(problems), (1,))
        values, remarks = solve_batch(rows, settings, lambda array: array[:count].reshape(shape + array.shape[1:]))
    else:
        values, remarks = solve_lone(problems, settings)
        values["status"], values["warnings"] = _STATUSES[values["status"]], _WARNINGS[values["warnings"]]
    pass_on(remarks, values["status"])
    return values


def gcd(*polynomials: PolynomialLike, degree: ArrayLike | None = None, tolerance: float | None = None,
        sigma: float | None = None, min_degree: int | None = None, max_degree: int | None = None,
        relative: bool = False, componentwise: bool = False, keep_tiny: bool = False,
        weights: Iterable[PolynomialLike | None] | None = None, fix: Names = None, method: str | None = None,
        effort: float | None = None, starts: int | None = None, max_iterations: int | None = None,
        stop: float | None = None, path: str | None = None, save: Names = None, workers: int = 1) -> Result:
    """Finds the nearest polynomials that have a common divisor, and that divisor.

    With none of `degree`, `tolerance` and `sigma`, the coefficients are taken to be exact but for the rounding of the
    program that made them, in single precision if that is their type.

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
    sigma
        Or find the highest degree whose distance is explained by errors of this standard deviation in each
        coefficient, after any weights.
    min_degree, max_degree
        Bound the search. If no degree between them will do, the answer is that at `min_degree`, with a warning.
    relative
        Measure each polynomial's change against its own norm.
    componentwise
        Measure each coefficient's change against its own size, for coefficients that span powers of ten.
    keep_tiny
        Keep end coefficients so tiny that the default and `componentwise` would take them for rounding errors.
    weights
        An array for each polynomial, which multiplies the change of each coefficient. Infinity holds a coefficient.
        0 frees it; give it as NaN, since in a batch a leading 0 is padding.
    fix
        Coefficients to hold: any of "leading", "zeros", "F" and "G". F and G are the first two polynomials.
    method
        "gpgcd", or one of the published methods: "paper", "projection" and "stln".
    effort
        Multiplies the work that one problem's search may take; `math.inf` for no limit.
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
        If the data do not decide the degree, the distance ignores many coefficients, the search was cut short,
        memory ran short, or a lone problem has not converged. The result's `warnings` says where.
    """
    settings = read_options(tolerance=tolerance, sigma=sigma, min_degree=min_degree, max_degree=max_degree,
                            relative=relative, componentwise=componentwise, keep_tiny=keep_tiny, fix=fix,
                            method=method, starts=starts, max_iterations=max_iterations, stop=stop, path=path,
                            effort=effort, save=save)
    problems, shape, model = _read(polynomials, weights, degree)
    if shape and isinstance(model, Polynomial) and not np.array_equal(model.domain, model.window):
        raise ValueError("a batch's results are arrays, which have no domain; give each Polynomial's .convert()")
    values = solve(problems, shape, settings, workers)
    if model is not None and not shape:
        values["divisor"] = in_class_of(model, values["divisor"])
        values["monic"] = monic_in_class_of(model, values["monic"])
        for name in values.keys() & {"cofactors", "perturbed", "inputs"}:
            values[name] = tuple(in_class_of(model, array) for array in values[name])
    return filled(Result, values)


def profile(*polynomials: PolynomialLike, min_degree: int | None = None, max_degree: int | None = None,
            relative: bool = False, componentwise: bool = False, keep_tiny: bool = False,
            weights: Iterable[PolynomialLike | None] | None = None, fix: Names = None, method: str | None = None,
            effort: float | None = None, starts: int | None = None, max_iterations: int | None = None,
            stop: float | None = None, path: str | None = None) -> NDArray[np.float64]:
    """The least distance found at every degree, for one problem. The arguments are those of `gcd`.

    Entry d is the distance to a common divisor of degree d, as a tolerance measures it, or NaN if there is none
    or d is below `min_degree`. A jump between two entries shows the degree, and a tolerance within the jump finds it.
    Where `gcd` would reweight exact coefficients, the distances are componentwise, and an AccuracyWarning says so.
    """
    settings = read_options(find="profile", min_degree=min_degree, max_degree=max_degree, relative=relative,
                            componentwise=componentwise, keep_tiny=keep_tiny, fix=fix, method=method, starts=starts,
                            max_iterations=max_iterations, stop=stop, path=path, effort=effort)
    problem, shape, _ = _read(polynomials, weights, None)
    if shape:
        raise ValueError(f"profile takes one problem, not a batch of shape {shape}")
    return np.asarray(solve(problem, shape, settings)["profile"])
