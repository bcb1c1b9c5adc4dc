"""gpgcd.h, for ctypes, which releases the GIL during each call."""
from __future__ import annotations

import ctypes
import itertools
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple

import numpy as np

ERROR_MEMORY = 2
WARNING_GRADED, WARNING_MEMORY, WARNING_REWEIGHTED, WARNING_INEXACT = 1, 2, 4, 8
MAX_DEGREE = 1_000_000


class Operand(ctypes.Structure):
    _fields_ = [("polynomials", c_size_t), ("width", c_size_t), ("coefficients", c_void_p), ("stride", c_size_t),
                ("weights", c_void_p), ("weight_stride", c_size_t)]


class Batch(ctypes.Structure):
    _fields_ = [("field", c_int), ("problems", c_size_t), ("operands", POINTER(Operand)), ("operand_count", c_size_t),
                ("degrees", c_void_p)]


class Output(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("rows", c_void_p), ("width", c_size_t), ("operand", c_size_t)]


class _Column(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("type", c_int), ("is_per_operand", c_int)]


# Each function's result, then its arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "create": (c_int, POINTER(c_void_p)),
    "destroy": (None, c_void_p),
    "last_error": (c_char_p, c_void_p),
    "interrupt": (None, c_void_p),
    **{f"set_{name}": (c_int, c_void_p, c_int)
       for name in ("method", "relative", "componentwise", "exact", "starts", "max_iterations", "first_path")},
    "set_tolerance": (c_int, c_void_p, c_double),
    "set_stop": (c_int, c_void_p, c_double),
    "set_fix": (c_int, c_void_p, c_uint),
    "set_memory_limit": (c_int, c_void_p, c_size_t),
    "column_at": (POINTER(_Column), c_size_t),
    "output_width": (c_size_t, c_void_p, POINTER(Batch), c_char_p, c_size_t),
    "solve_into": (c_int, c_void_p, POINTER(Batch), POINTER(Output), c_size_t),
    "profile": (c_int, c_void_p, POINTER(Batch), c_void_p, c_size_t),
    "method_name": (c_char_p, c_int),
    "error_message": (c_char_p, c_int),
    "version": (c_char_p,),
}


def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name("libgpgcd.dylib" if sys.platform == "darwin" else "libgpgcd.so")))
    except OSError as error:
        raise ImportError(f"gpgcd cannot load its C library; build it with 'pip install .': {error}") from None
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, f"gpgcd_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


def _listed(item_at: Callable[[int], Any]) -> Iterator[Any]:
    return itertools.takewhile(bool, map(item_at, itertools.count()))


class Column(NamedTuple):
    """A kind of result."""
    name: str
    dtype: type | None  # None for coefficients, which are real or complex as the problem is
    is_per_operand: bool


library = _load()
VERSION: str = library.gpgcd_version().decode()
METHODS: tuple[str, ...] = tuple(name.decode() for name in _listed(library.gpgcd_method_name))
COLUMNS = tuple(Column(column.name.decode(), (None, np.float64, np.int32, np.int8)[column.type],
                       bool(column.is_per_operand))
                for column in (pointer.contents for pointer in _listed(library.gpgcd_column_at)))
