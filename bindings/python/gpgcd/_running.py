"""Runs solvers: quick calls at once, and the others on threads, so that the caller's thread can hear Ctrl-C."""
from __future__ import annotations

import collections
import concurrent.futures
from typing import Any, Callable, Sequence

import numpy as np

from ._arrays import REAL, Array, Problems, as_batch, field_of
from ._options import Settings
from ._solver import Columns, Solver, describe_batch, describe_outputs

# In coefficients cubed, times iterations. It is one pair of degree 100, or 900 of degree 10, with the default options:
# enough that a thread's start costs little beyond it, and a fraction of a second even if all of it is needed.
_QUICK_WORK = 2e9
# A signal that reaches another thread does not end a wait.
_POLL_SECONDS = 0.05
# Problems differ in cost, so each worker takes several slices. A slice fills the widest vector, of 8 problems.
_SLICES_PER_WORKER, _LANES = 16, 8
_KEPT_CALLS = 32


def _is_quick(settings: Settings, count: int, coefficients: int) -> bool:
    return count * coefficients ** 3 * settings.starts * max(settings.max_iterations, 200) <= _QUICK_WORK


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


def solve_batch(problems: Problems, settings: Settings, extras: frozenset[str], workers: int) -> Columns:
    count = len(problems.polynomials[0])
    is_quick = _is_quick(settings, count, sum(array.shape[1] for array in problems.polynomials))
    workers = 1 if is_quick else min(workers, count)
    solvers = [Solver(settings, workers) for _ in range(workers)]
    columns = solvers[0].empty_columns(problems, extras)
    if is_quick:
        solvers[0].solve(describe_batch(problems), describe_outputs(columns))
        return columns
    size = max(count // (workers * _SLICES_PER_WORKER * _LANES), 1) * _LANES if workers > 1 else count
    size = min(size, -(-count // workers))
    slices = iter([range(first, min(first + size, count)) for first in range(0, count, size)])

    def work(solver: Solver) -> None:
        for rows in slices:
            solver.solve(describe_batch(problems, rows), describe_outputs(columns, rows.start))

    _on_threads(solvers, work)
    return columns


class _LoneCall:
    """A solver with arrays of its own, described to the library once: that takes longer than a small solve."""

    def __init__(self, problem: Problems, settings: Settings, extras: frozenset[str]) -> None:
        field = field_of(problem.polynomials)
        self._inputs = ([np.empty(len(array), field) for array in problem.polynomials]
                        + [np.empty(len(array), REAL) for array in problem.weights])
        count = len(problem.polynomials)
        self._problem = as_batch(Problems(self._inputs[:count], self._inputs[count:], problem.degrees), ())
        self._solver = Solver(settings)
        columns = self._solver.empty_columns(self._problem, extras)
        self._batch, self._outputs = describe_batch(self._problem), describe_outputs(columns)
        self._row = _FirstRow(columns)

    def solve(self, problem: Problems) -> dict[str, Any]:
        for own, given in zip(self._inputs, problem.polynomials + problem.weights):
            own[...] = given
        self._solver.solve(self._batch, self._outputs)
        return self._row.copy()


class _FirstRow:
    def __init__(self, columns: Columns) -> None:
        self._numbers = [(name, arrays[0].item) for name, arrays in columns.items() if arrays[0].ndim == 1]
        self._polynomials = [(name, [array[0] for array in arrays])
                             for name, arrays in columns.items() if arrays[0].ndim > 1]

    def copy(self) -> dict[str, Any]:
        """For each kind of result a Python number, or a list of polynomials."""
        values = {name: item() for name, item in self._numbers}
        for name, rows in self._polynomials:
            values[name] = [row.copy() for row in rows]
        return values


# A call is taken out while it is in use, so that threads never share one.
_idle_calls: collections.OrderedDict[object, _LoneCall] = collections.OrderedDict()


def solve_lone(problem: Problems, settings: Settings, extras: frozenset[str]) -> dict[str, Any]:
    widths = tuple(map(len, problem.polynomials))
    if not _is_quick(settings, 1, sum(widths)):
        return _FirstRow(solve_batch(as_batch(problem, ()), settings, extras, 1)).copy()
    key = settings, extras, widths, field_of(problem.polynomials), len(problem.weights), problem.degrees
    call = _idle_calls.pop(key, None) or _LoneCall(problem, settings, extras)
    values = call.solve(problem)
    _idle_calls[key] = call
    if len(_idle_calls) > _KEPT_CALLS:
        _idle_calls.popitem(last=False)
    return values


def find_profile(problem: Problems, settings: Settings, count: int) -> Array:
    rows, distances = as_batch(problem, ()), np.empty(count)
    _on_threads([Solver(settings)], lambda solver: solver.profile(rows, distances))
    return distances
