"""gpgcd.h, for ctypes, which releases the GIL during each call."""
from __future__ import annotations

import ctypes
import itertools
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

ERROR_MEMORY = 2
LANGUAGE_PYTHON = 2
REMARK_WARNING, REMARK_NO_ANSWER = 1, 2
DTYPES = None, np.float64, np.int32, np.int8, np.complex128, np.uint8, np.bool_  # in the order of gpgcd_type
MAX_DEGREE = 1_000_000


class Operand(ctypes.Structure):
    _fields_ = [("polynomials", c_size_t), ("width", c_size_t), ("coefficients", c_void_p), ("stride", c_size_t),
                ("weights", c_void_p), ("weight_stride", c_size_t)]


class Batch(ctypes.Structure):
    _fields_ = [("field", c_int), ("problems", c_size_t), ("operands", POINTER(Operand)), ("operand_count", c_size_t),
                ("degrees", c_void_p)]


class Output(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("rows", c_void_p), ("width", c_size_t), ("operand", c_size_t)]


class Described(ctypes.Structure):
    """A gpgcd_result."""
    _fields_ = [("name", c_char_p), ("attribute", c_char_p), ("width", c_size_t), ("operand", c_size_t),
                ("type", c_int), ("is_per_operand", c_int)]


class Solved(ctypes.Structure):
    _fields_ = [("batch", POINTER(Batch)), ("outputs", POINTER(Output)), ("output_count", c_size_t)]


class _Option(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("kind", c_int)]


# Each function's result, then its arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "create_for": (c_int, POINTER(c_void_p), c_int),
    "destroy": (None, c_void_p),
    "last_error": (c_char_p, c_void_p),
    "option_at": (POINTER(_Option), c_size_t),
    "set_number": (c_int, c_void_p, c_char_p, c_double),
    "set_text": (c_int, c_void_p, c_char_p, c_char_p),
    "list_results": (c_int, c_void_p, POINTER(Batch), POINTER(Described), c_size_t, POINTER(c_size_t)),
    "begin_into": (c_int, c_void_p, POINTER(Solved), POINTER(c_void_p)),
    "wait": (c_int, c_void_p, c_double),
    "finish": (c_int, c_void_p),
    "discard": (None, c_void_p),
    "find_spans": (c_int, c_void_p, POINTER(Solved), POINTER(c_size_t)),
    "remark": (c_char_p, c_void_p, POINTER(Solved), c_size_t, POINTER(c_int)),
    "error_message": (c_char_p, c_int),
    "version": (c_char_p,),
}


def _load() -> ctypes.CDLL:
    file_name = "libgpgcd.dylib" if sys.platform == "darwin" else "libgpgcd.so"
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name(file_name)))
    except OSError as error:
        raise ImportError(f"gpgcd cannot load its C library; build it with 'pip install .': {error}") from None
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(loaded, f"gpgcd_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()
VERSION: str = library.gpgcd_version().decode()
# The gpgcd_option_kind of each.
OPTIONS: dict[str, int] = {
    option.contents.name.decode(): option.contents.kind
    for option in itertools.takewhile(bool, map(library.gpgcd_option_at, itertools.count()))}
