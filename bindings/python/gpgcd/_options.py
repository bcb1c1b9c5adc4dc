"""Checks the keywords, and turns them into the library's settings."""
from __future__ import annotations

import functools
import math
import numbers
from typing import Any, Iterable, NamedTuple, Sequence, Union

import numpy as np

from ._library import METHODS

Names = Union[str, Iterable[str], None]

# These three are those of `gpgcd pair`. The product of the limits fits the 32 bits that count iterations.
EXACT_TOLERANCE = 1e-10
MAX_STARTS, MAX_ITERATIONS = 10_000, 100_000

FIXES = ("leading", "zeros", "F", "G")  # in the order of gpgcd_fix's bits
PATHS = ("auto", "dense")
# What `save` takes, and the attribute of the result that each fills.
EXTRAS = {"perturbed": "perturbed", "condition": "condition", "bound": "lower_bound", "inputs": "inputs"}


class Settings(NamedTuple):
    """Each is the argument of the library's gpgcd_set_NAME()."""
    tolerance: float
    exact: bool
    relative: bool
    componentwise: bool
    fix: int
    method: int
    starts: int
    max_iterations: int
    stop: float
    first_path: int


def whole_number(keyword: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{keyword} must be an integer, not {value!r}")
    if not least <= int(value) <= most:
        raise ValueError(f"{keyword} must be from {least} to {most}, not {value}")
    return int(value)


def _positive_or_zero_for_none(keyword: str, value: Any) -> float:
    if value is None:
        return 0
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{keyword} must be one real number, not {value!r}")
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{keyword} must be finite and above 0, not {value}")
    return float(value)


def _switch(keyword: str, value: Any) -> bool:
    if not isinstance(value, (int, np.bool_)):
        raise TypeError(f"{keyword} must be True or False, not {value!r}")
    return bool(value)


def _choice(keyword: str, value: Any, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{keyword} takes {', '.join(map(repr, choices))}; not {value!r}")
    return choices.index(value)


def _choices(keyword: str, names: Names, choices: Sequence[str]) -> set[int]:
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    if names is not None and not isinstance(names, Iterable):
        raise TypeError(f"{keyword} must be a name or a list of names, not {names!r}")
    return {_choice(keyword, name, choices) for name in (() if names is None else names)}


@functools.lru_cache(maxsize=64, typed=True)
def _read(has_degree: bool, tolerance: Any, relative: Any, componentwise: Any, fix: Names, method: Any, starts: Any,
          max_iterations: Any, stop: Any, path: Any, save: Names) -> tuple[Settings, frozenset[str]]:
    if has_degree and tolerance is not None:
        raise ValueError("degree and tolerance exclude each other: give the degree, or a tolerance to find it with")
    is_default = not has_degree and tolerance is None
    componentwise, held = _switch("componentwise", componentwise), sum(1 << bit for bit in _choices("fix", fix, FIXES))
    settings = Settings(
        EXACT_TOLERANCE if is_default else _positive_or_zero_for_none("tolerance", tolerance),
        is_default and not componentwise and not held, _switch("relative", relative), componentwise, held,
        _choice("method", method, METHODS),
        whole_number("starts", starts, 1, MAX_STARTS),
        whole_number("max_iterations", max_iterations, 1, MAX_ITERATIONS),
        _positive_or_zero_for_none("stop", stop), _choice("path", path, PATHS))
    attributes = list(EXTRAS.values())
    return settings, frozenset(attributes[place] for place in _choices("save", save, list(EXTRAS)))


def read_options(*keywords: Any) -> tuple[Settings, frozenset[str]]:
    """The settings, and the extra results that are wanted. Checking takes as long as a small solve, so it is cached."""
    try:
        hash(keywords)
    except TypeError:
        return _read.__wrapped__(*keywords)
    return _read(*keywords)
