"""What gcd() returns, raises and warns of."""
from __future__ import annotations

import dataclasses
import enum
import functools
import warnings
from typing import Any

import numpy as np

from ._classes import monic_of
from ._library import WARNING_GRADED, WARNING_INEXACT, WARNING_MEMORY


class Status(enum.IntEnum):
    """What became of a problem, numbered as in result files. From NOT_FINITE up there is no answer."""
    OK = 0
    NOT_CONVERGED = 1
    NOT_FINITE = 2
    BAD_DEGREE = 3
    EMPTY = 4
    TOO_LARGE = 5
    BAD_WEIGHT = 6
    UNDERDETERMINED = 7
    INFEASIBLE = 8


_CAUSES = {
    Status.NOT_FINITE: "a coefficient is NaN or infinite, or so near 1e308 that a cofactor is not finite",
    Status.BAD_DEGREE: "the degree can be at most the lowest of the polynomials' degrees, and if only one polynomial "
                       "is not zero, it must be that one's",
    Status.EMPTY: "all the polynomials are zero, so they have no greatest common divisor",
    Status.TOO_LARGE: "the problem does not fit in memory",
    Status.BAD_WEIGHT: "a weight is negative or NaN",
    Status.UNDERDETERMINED: "too few coefficients have a weight above 0 to determine the divisor",
    Status.INFEASIBLE: "no divisor of this degree was found that leaves the fixed coefficients as they are",
}


class NoAnswerError(ValueError):
    """A lone problem has no answer, for the reason that `status` gives."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = Status(status)

    def __str__(self) -> str:
        return f"{_CAUSES[self.status]} ({self.status.name.lower()})"


class AccuracyWarning(RuntimeWarning):
    """There is an answer, but it may mean less than it seems to."""


@dataclasses.dataclass(eq=False, repr=False)
class Result:
    """Polynomial k is near `divisor` times `cofactors[k]`.

    For a lone problem the numbers are Python's, and the polynomials are of the class that was given. For a batch
    each is an array with the batch's leading dimensions, and polynomials are padded with leading zeros.
    """
    divisor: Any
    """Of norm 1, with a real and positive leading coefficient."""
    cofactors: tuple[Any, ...]
    degree: Any
    distance: Any
    """The 2-norm of the change to all the coefficients."""
    relative_distance: Any
    """The same with each polynomial scaled to norm 1."""
    weighted_distance: Any
    """The distance that was minimised, and that a tolerance bounds."""
    status: Any
    """A Status, or an array of their numbers."""
    iterations: Any
    path: Any
    """0 if the fast structured factorisations sufficed, and 1 if dense ones were used."""
    reweighted: Any
    """Whether coefficients that were taken for exact needed the componentwise distance."""
    other_degree: Any
    perturbed: tuple[Any, ...] | None = None
    """With save="perturbed": the nearest polynomials that have the divisor."""
    condition: Any = None
    """With save="condition": how much the divisor magnifies a change of the polynomials."""
    lower_bound: Any = None
    """With save="bound": no divisor of this degree has a smaller `weighted_distance`."""
    inputs: tuple[Any, ...] | None = None
    """With save="inputs": the polynomials as they were read."""

    @functools.cached_property
    def monic(self) -> Any:
        """The divisor with a leading coefficient of 1."""
        return monic_of(self.divisor)

    def __repr__(self) -> str:
        shown = ["monic", "degree", "distance", "weighted_distance", "status", "condition", "lower_bound"]
        lines = (f"    {name}={getattr(self, name)!r},".replace("\n", "\n" + " " * (len(name) + 5))
                 for name in shown if getattr(self, name) is not None)
        return "\n".join(["Result(", *lines, "    ...)"])


def warn_of(flags: Any, is_unconverged: bool = False) -> None:
    """Warns the caller of gcd(), once for each cause. `flags` is the library's column of warnings."""
    causes = [
        (flags & WARNING_GRADED, "the coefficients differ so much in size that the plain distance ignores many of "
                                 "them, and the answer may mean little; try componentwise=True"),
        (flags & WARNING_INEXACT, "the divisor changes the coefficients by far more than rounding; if they are exact, "
                                  "give componentwise=True for the exact divisor"),
        (flags & WARNING_MEMORY, "a step did not fit in memory and was left out, so a nearer answer may exist, and "
                                 "the condition or the bound may be missing"),
        (is_unconverged, "the iteration has not converged, and this is the best answer so far; try a larger "
                         "max_iterations or starts")]
    for affected, message in causes:
        if count := np.count_nonzero(affected):
            share = f"in {count} of {flags.size} problems, " if np.ndim(flags) else ""
            warnings.warn(share + message, AccuracyWarning, stacklevel=4)
