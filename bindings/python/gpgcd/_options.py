"""Checks the types of the keywords. Their values, and their defaults, are the library's matter."""
from __future__ import annotations

import functools
import numbers
from typing import Any, Iterable, Union

import numpy as np

from ._library import OPTIONS

Names = Union[str, Iterable[str], None]
# The options that were given, as the library takes them.
Settings = tuple[tuple[str, Union[float, str]], ...]


def _switch(keyword: str, value: Any) -> float:
    if not isinstance(value, (int, np.bool_)):
        raise TypeError(f"{keyword} must be True or False, not {value!r}")
    return bool(value)


def _integer(keyword: str, value: Any) -> float:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool):
        raise TypeError(f"{keyword} must be an integer, not {value!r}")
    return _number(keyword, value)


def _number(keyword: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise TypeError(f"{keyword} must be one real number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{keyword} is too large for double precision") from None


def _choice(keyword: str, value: Any) -> str:
    return value if isinstance(value, str) and "\0" not in value else repr(value)


def _choices(keyword: str, names: Any) -> str:
    if not isinstance(names, Iterable):
        raise TypeError(f"{keyword} must be a name or a list of names, not {names!r}")
    return ",".join(_choice(keyword, name) for name in (names.split() if isinstance(names, str) else names))


_READERS = _switch, _integer, _number, _choice, _choices  # in the order of gpgcd_option_kind


@functools.lru_cache(maxsize=64, typed=True)
def _read(**keywords: Any) -> Settings:
    return tuple((name, _READERS[OPTIONS[name]](name, value)) for name, value in keywords.items())


def read_options(**keywords: Any) -> Settings:
    """None is an option that was not given. Checking takes as long as a small solve, so it is cached."""
    given = {name: value for name, value in keywords.items() if value is not None}
    try:
        return _read(**given)
    except TypeError:  # perhaps only a list, which cannot be cached
        return _read.__wrapped__(**given)
