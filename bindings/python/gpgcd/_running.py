"""Solves a batch, or a lone problem with a solver that is kept for the next of its shape."""
from __future__ import annotations

import collections
import ctypes
from typing import Any, Callable

import numpy as np

from ._arrays import REAL, Array, Problems, as_batch, field_of
from ._options import Settings
from ._solver import Column, Remark, Solver, describe_call

# By their attributes' names. One that each polynomial has is a tuple.
Values = dict[str, Any]

_KEPT_CALLS = 32


def _gather(columns: list[Column], arrays: list[Any]) -> Values:
    values: Values = {}
    for (described, attribute, _), array in zip(columns, arrays):
        values[attribute] = (*values.get(attribute, ()), array) if described.is_per_operand else array
    return values


def solve_batch(problems: Problems, settings: Settings,
                reshape: Callable[[Array], Array]) -> tuple[Values, list[Remark]]:
    solver = Solver(settings)
    columns = solver.empty_columns(problems)
    call = describe_call(problems, columns)
    solver.solve(call, (problems, columns))
    return _gather(columns, [reshape(column.rows) for column in columns]), solver.remarks(call)


class _LoneCall:
    """A solver with arrays of its own, described to the library once: that takes longer than a small solve."""

    def __init__(self, problem: Problems, settings: Settings) -> None:
        field = field_of(problem.polynomials)
        self._inputs = ([np.empty(len(array), field) for array in problem.polynomials]
                        + [np.empty(len(array), REAL) for array in problem.weights])
        count = len(problem.polynomials)
        self._problem = as_batch(problem._replace(polynomials=self._inputs[:count], weights=self._inputs[count:]), ())
        self._solver = Solver((*settings, ("lone", True)))
        self._columns = self._solver.empty_columns(self._problem)
        self._call = describe_call(self._problem, self._columns)
        self._spans = (ctypes.c_size_t * (2 * len(self._columns)))()
        self._numbers = [(attribute, rows.item) for _, attribute, rows in self._columns if rows.ndim == 1]
        self._lists = [(attribute, described.is_per_operand, rows[0], 2 * place)
                       for place, (described, attribute, rows) in enumerate(self._columns) if rows.ndim > 1]
        self.is_quick = False

    def solve(self, problem: Problems) -> tuple[Values, list[Remark]]:
        for own, given in zip(self._inputs, problem.polynomials + problem.weights):
            own[...] = given
        self.is_quick = self._solver.solve(self._call, self)
        self._solver.find_spans(self._call, self._spans)
        values, spans = {attribute: item() for attribute, item in self._numbers}, self._spans[:]
        for attribute, is_per_operand, row, place in self._lists:
            part = row[spans[place]:spans[place + 1]].copy()
            values[attribute] = (*values.get(attribute, ()), part) if is_per_operand else part
        return values, self._solver.remarks(self._call)


# A call is taken out while it is in use, so that threads never share one.
_idle_calls: collections.OrderedDict[object, _LoneCall] = collections.OrderedDict()


def solve_lone(problem: Problems, settings: Settings) -> tuple[Values, list[Remark]]:
    """The values are Python's numbers, and arrays without padding."""
    key = (settings, tuple(map(len, problem.polynomials)), field_of(problem.polynomials), len(problem.weights),
           problem.degrees, problem.group)
    call = _idle_calls.pop(key, None) or _LoneCall(problem, settings)
    solved = call.solve(problem)
    if call.is_quick:
        _idle_calls[key] = call
    if len(_idle_calls) > _KEPT_CALLS:
        _idle_calls.popitem(last=False)
    return solved
