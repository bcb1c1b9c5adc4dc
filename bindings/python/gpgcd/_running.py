"""Runs solvers: quick calls at once, and the others on threads, so that the caller's thread can hear Ctrl-C."""
from __future__ import annotations

import collections
import concurrent.futures
import ctypes
import math
from typing import Any, Callable, Sequence

import numpy as np

from ._arrays import REAL, Array, Problems, as_batch, field_of
from ._options import Settings
from ._solver import Column, Remark, Solver, describe_call

# By their attributes' names. One that each polynomial has is a tuple.
Values = dict[str, Any]

# In coefficients cubed. It is one pair of degree 100, or 900 of degree 10, with the default options:
# enough that a thread's start costs little beyond it, and a fraction of a second even if all of it is needed.
_QUICK_WORK = 1e7
# Each of these options multiplies it by as much as it exceeds this value.
_SLOWING = {"starts": 1, "max_iterations": 200, "effort": 1}
# A signal that reaches another thread does not end a wait.
_POLL_SECONDS = 0.05
# Problems differ in cost, so each worker takes several slices. A slice fills the widest vector, of 8 problems.
_SLICES_PER_WORKER, _LANES = 16, 8
_KEPT_CALLS = 32


def _is_quick(settings: Settings, count: int, coefficients: int) -> bool:
    factor = math.prod(max(float(value) / _SLOWING[name], 1) for name, value in settings if name in _SLOWING)
    return count * coefficients ** 3 * factor * (coefficients if ("find", "profile") in settings else 1) <= _QUICK_WORK


def _on_threads(solvers: Sequence[Solver], work: Callable[[Solver], None]) -> None:
    """Runs work(solver) for all at once. An exception, here or in any of them, stops the rest.

    It does not wait for them then, since a large factorisation takes a while to end. `work` keeps its arrays alive.
    """
    pool = concurrent.futures.ThreadPoolExecutor(len(solvers), "gpgcd")
    try:
        running = {pool.submit(work, solver) for solver in solvers}
        while running:
            done, running = concurrent.futures.wait(running, _POLL_SECONDS, concurrent.futures.FIRST_EXCEPTION)
            for future in done:
                future.result()
    except BaseException:
        for solver in solvers:
            solver.interrupt()
        pool.shutdown(wait=False)
        raise
    pool.shutdown()


def _gather(columns: list[Column], arrays: list[Any]) -> Values:
    values: Values = {}
    for (described, attribute, _), array in zip(columns, arrays):
        values[attribute] = (*values.get(attribute, ()), array) if described.is_per_operand else array
    return values


def solve_batch(problems: Problems, settings: Settings, workers: int,
                reshape: Callable[[Array], Array]) -> tuple[Values, list[Remark]]:
    count = len(problems.polynomials[0])
    first = Solver((*settings, ("workers", workers)))
    columns = first.empty_columns(problems)
    whole = describe_call(problems, columns)
    if _is_quick(settings, count, sum(array.shape[1] for array in problems.polynomials)):
        first.solve(whole)
    else:
        workers = min(workers, count)
        size = max(count // (workers * _SLICES_PER_WORKER * _LANES), 1) * _LANES if workers > 1 else count
        size = min(size, -(-count // workers))
        slices = iter([range(start, min(start + size, count)) for start in range(0, count, size)])

        def work(solver: Solver) -> None:
            for rows in slices:
                solver.solve(describe_call(problems, columns, rows))

        _on_threads([Solver((*settings, ("workers", workers))) for _ in range(workers)], work)
    return _gather(columns, [reshape(column.rows) for column in columns]), first.remarks(whole)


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
        self.is_quick = _is_quick(settings, 1, sum(map(len, problem.polynomials)))

    def solve(self, problem: Problems) -> tuple[Values, list[Remark]]:
        for own, given in zip(self._inputs, problem.polynomials + problem.weights):
            own[...] = given
        if self.is_quick:
            self._solver.solve(self._call)
        else:
            _on_threads([self._solver], lambda solver: solver.solve(self._call))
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
