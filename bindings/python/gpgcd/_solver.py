"""A solver of the library, and the arrays that it reads and fills."""
from __future__ import annotations

import ctypes
import os
from typing import Any, Iterator

import numpy as np

from ._arrays import COMPLEX, Array, Problems
from ._library import COLUMNS, ERROR_MEMORY, Batch, Operand, Output, library
from ._options import EXTRAS, Settings

# For each kind of result one array, or one for each polynomial.
Columns = dict[str, list[Array]]

# Past this a problem gets a status or a warning, where the system might otherwise kill the interpreter.
_MEMORY_LIMIT = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 4 * 3


def _address(array: Array, row: int) -> int:
    return int(array.ctypes.data + row * array.strides[0])


def _rows_and_stride(array: Array, first: int) -> tuple[int, int]:
    return _address(array, first), array.strides[0] // array.itemsize


def describe_batch(problems: Problems, rows: range | None = None) -> Batch:
    """Some rows of a batch, or all. The description does not keep the arrays alive."""
    polynomials, weights, degrees = problems
    rows = range(len(polynomials[0])) if rows is None else rows
    operands = (Operand * len(polynomials))(*(
        Operand(1, array.shape[1], *_rows_and_stride(array, rows.start),
                *(_rows_and_stride(weights[place], rows.start) if weights else ()))
        for place, array in enumerate(polynomials)))
    return Batch(polynomials[0].dtype == COMPLEX, len(rows), operands, len(operands),
                 _address(degrees, rows.start) if isinstance(degrees, np.ndarray) else None)


def describe_outputs(columns: Columns, first: int = 0) -> ctypes.Array[Output]:
    outputs = [Output(name.encode(), _address(array, first), array.shape[1] if array.ndim > 1 else 0, place)
               for name, arrays in columns.items() for place, array in enumerate(arrays)]
    return (Output * len(outputs))(*outputs)


class Solver:
    """For one thread at a time, apart from interrupt(). `sharers` solvers share the machine's memory."""

    def __init__(self, settings: Settings, sharers: int = 1) -> None:
        self._handle, self._destroy = ctypes.c_void_p(), library.gpgcd_destroy
        if error := library.gpgcd_create(self._handle):
            raise (MemoryError if error == ERROR_MEMORY else ValueError)(library.gpgcd_error_message(error).decode())
        for name, value in (*zip(settings._fields, settings), ("memory_limit", _MEMORY_LIMIT // sharers)):
            self._check(getattr(library, f"gpgcd_set_{name}")(self._handle, value))

    def __del__(self) -> None:
        self._destroy(self._handle)

    def _check(self, error: int) -> None:
        if error:
            raise (MemoryError if error == ERROR_MEMORY else ValueError)(
                library.gpgcd_last_error(self._handle).decode())

    def empty_columns(self, problems: Problems, extras: frozenset[str]) -> Columns:
        """Room for the usual results and for these extra ones."""
        batch, first = describe_batch(problems), problems.polynomials[0]

        def arrays(name: str, dtype: Any, is_per_operand: bool) -> Iterator[Array]:
            for place in range(len(problems.polynomials) if is_per_operand else 1):
                width = () if dtype else (library.gpgcd_output_width(self._handle, batch, name.encode(), place),)
                yield np.empty((len(first), *width), dtype or first.dtype)

        return {column.name: list(arrays(*column)) for column in COLUMNS
                if column.name in extras or column.name not in EXTRAS.values()}

    def solve(self, batch: Batch, outputs: ctypes.Array[Output]) -> None:
        self._check(library.gpgcd_solve_into(self._handle, batch, outputs, len(outputs)))

    def profile(self, problem: Problems, distances: Array) -> None:
        self._check(library.gpgcd_profile(self._handle, describe_batch(problem), _address(distances, 0),
                                          len(distances)))

    def interrupt(self) -> None:
        library.gpgcd_interrupt(self._handle)
