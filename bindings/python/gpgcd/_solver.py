"""A solver of the library, and the arrays that it reads and fills."""
from __future__ import annotations

import ctypes
import threading
from typing import Any, NamedTuple

import numpy as np

from ._arrays import COMPLEX, Array, Problems
from ._library import DTYPES, ERROR_MEMORY, LANGUAGE_PYTHON, Batch, Described, Operand, Output, Solved, library
from ._options import Settings

_WAIT_SECONDS = 0.05


class Column(NamedTuple):
    """One array of results, with a row for each problem."""
    described: Described
    attribute: str
    rows: Array


class Remark(NamedTuple):
    kind: int
    text: str


def _rows_and_stride(array: Array) -> tuple[int, int]:
    return array.ctypes.data, array.strides[0] // array.itemsize


def describe_batch(problems: Problems) -> Batch:
    """The description does not keep the arrays alive."""
    polynomials, weights, degrees, group = problems
    operands = (Operand * len(polynomials))(*(
        Operand(count, array.shape[1] // count, *_rows_and_stride(array),
                *(_rows_and_stride(weights[place]) if weights else ()))
        for place, array in enumerate(polynomials) for count in [1 if place else group]))
    return Batch(polynomials[0].dtype == COMPLEX, len(polynomials[0]), operands, len(operands),
                 degrees.ctypes.data if isinstance(degrees, np.ndarray) else None)


def describe_call(problems: Problems, columns: list[Column]) -> Solved:
    outputs = (Output * len(columns))(*(Output(described.name, array.ctypes.data, described.width, described.operand)
                                        for described, _, array in columns))
    return Solved(ctypes.pointer(describe_batch(problems)), outputs, len(outputs))


class Solver:
    """For one thread at a time."""

    def __init__(self, settings: Settings) -> None:
        self._handle, self._destroy, self._kind = ctypes.c_void_p(), library.gpgcd_destroy, ctypes.c_int()
        if error := library.gpgcd_create_for(self._handle, LANGUAGE_PYTHON):
            raise (MemoryError if error == ERROR_MEMORY else ValueError)(library.gpgcd_error_message(error).decode())
        for name, value in settings:
            self._check(library.gpgcd_set_text(self._handle, name.encode(), value.encode(errors="replace"))
                        if isinstance(value, str) else library.gpgcd_set_number(self._handle, name.encode(), value))

    def __del__(self) -> None:
        self._destroy(self._handle)

    def _check(self, error: int) -> None:
        if error:
            raise (MemoryError if error == ERROR_MEMORY else ValueError)(
                library.gpgcd_last_error(self._handle).decode())

    def empty_columns(self, problems: Problems) -> list[Column]:
        """Room for the results that the options ask for."""
        batch, count = describe_batch(problems), ctypes.c_size_t()
        self._check(library.gpgcd_list_results(self._handle, batch, None, 0, count))
        results = (Described * count.value)()
        self._check(library.gpgcd_list_results(self._handle, batch, results, len(results), count))
        widths = [each.width * (problems.group if each.name == b"numerator" else 1) for each in results]
        return [Column(each, each.attribute.decode(),
                       np.empty((batch.problems, width) if width else batch.problems, DTYPES[each.type]))
                for each, width in zip(results, widths)]

    def solve(self, call: Solved, arrays: object) -> bool:
        """True if it was quick. Otherwise the library's threads did it, so that this one could hear Ctrl-C."""
        running = ctypes.c_void_p()
        try:
            self._check(library.gpgcd_begin_into(self._handle, call, running))
            if not running:
                return True
            while not library.gpgcd_wait(running, _WAIT_SECONDS):
                pass
            self._check(library.gpgcd_finish(running))
        except BaseException:
            # A large factorisation takes a while to end, and all that it uses must last until then.
            if running:
                threading.Thread(target=lambda *_: library.gpgcd_discard(running), args=(self, call, arrays)).start()
            raise
        library.gpgcd_discard(running)
        return False

    def find_spans(self, call: Solved, spans: Any) -> None:
        self._check(library.gpgcd_find_spans(self._handle, call, spans))

    def remarks(self, call: Solved) -> list[Remark]:
        found: list[Remark] = []
        while text := library.gpgcd_remark(self._handle, call, len(found), self._kind):
            found.append(Remark(self._kind.value, text.decode()))
        return found
