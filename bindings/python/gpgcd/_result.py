"""What gcd() returns, raises and warns of."""
from __future__ import annotations

import dataclasses
import enum
import warnings
from typing import Any, TypeVar

import numpy as np

from ._library import REMARK_NO_ANSWER, REMARK_WARNING
from ._solver import Remark

_Answer = TypeVar("_Answer")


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
    CONSTANT = 9
    ZERO_DENOMINATOR = 10


class Warnings(enum.IntFlag):
    """The bits of a result's `warnings`, as in result files."""
    GRADED = 1
    MEMORY = 2
    REWEIGHTED = 4
    INEXACT = 8
    UNDECIDED = 16
    JUNK = 32
    CUT_SHORT = 64
    UNSTABLE = 128


class NoAnswerError(ValueError):
    """A lone problem has no answer, for the reason that `status` gives."""

    def __init__(self, status: int, cause: str = "") -> None:
        super().__init__(status)
        self.status, self._cause = Status(status), cause

    def __str__(self) -> str:
        return self._cause or self.status.name.lower()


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
    perturbed: tuple[Any, ...] | None = None
    """With save="perturbed": the nearest polynomials that have the divisor."""
    condition: Any = None
    """With save="condition": how much the divisor magnifies a change of the polynomials."""
    lower_bound: Any = None
    """With save="bound": no divisor of this degree has a smaller `weighted_distance`."""
    inputs: tuple[Any, ...] | None = None
    """With save="inputs": the polynomials as they were read."""
    monic: Any = None
    """The divisor with a leading coefficient of 1."""
    warnings: Any = 0
    """Bits of Warnings."""
    proven: Any = None
    """With save="bound": 1 if no answer of this degree is 0.1% nearer, plus 2 if no higher degree is within the
    tolerance or the noise."""
    other_degree: Any = -1
    """Where the data do not decide the degree, the other candidate, which `min_degree` gives. Otherwise -1."""

    def __repr__(self) -> str:
        return show(self, "monic", "degree", "distance", "weighted_distance", "status", "condition", "lower_bound",
                    "proven")


def show(answer: Any, *names: str) -> str:
    """Its class, those of these attributes that it has, and its warnings and notes if there are any."""
    names += ("warnings",) * bool(np.any(answer.warnings))
    lines = (f"    {name}={getattr(answer, name)!r},".replace("\n", "\n" + " " * (len(name) + 5))
             for name in names if getattr(answer, name) is not None)
    return "\n".join([f"{type(answer).__name__}(", *lines, "    ...)"])


def filled(kind: type[_Answer], values: dict[str, Any]) -> _Answer:
    """With every result that the library gave, also those that the class does not describe."""
    answer = object.__new__(kind)
    vars(answer).update(values)
    return answer


def pass_on(remarks: list[Remark], status: Any) -> None:
    """To the user, who is three calls up."""
    for kind, text in remarks:
        if kind == REMARK_NO_ANSWER:
            raise NoAnswerError(status, text)
        if kind == REMARK_WARNING:
            warnings.warn(text, AccuracyWarning, stacklevel=4)
