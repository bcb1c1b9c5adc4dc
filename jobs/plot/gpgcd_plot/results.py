"""Reads result files."""
from __future__ import annotations

import os
from typing import Any, Iterator

import h5py
import numpy as np

from .shell import Refusal

FORMAT_VERSION = 3
FIRST_STATUS_WITHOUT_ANSWER = 2

Array = Any


def as_text(value: Any) -> str:
    return value.decode(errors="surrogateescape") if isinstance(value, bytes) else str(value)


def recorded(file: h5py.File, name: str) -> str:
    return as_text(file["provenance"].attrs.get(name, ""))


def open_results(path: str) -> h5py.File:
    if not os.path.exists(path) and os.path.isdir(path + ".partial"):
        raise Refusal(f"{path} is not finished; until it is, gpgcd report --csv has its figures so far")
    if not os.path.isfile(path):
        raise Refusal(f"{path} is missing, or is not a file")
    try:
        file = h5py.File(path, "r")
    except OSError as error:
        raise Refusal(f"{path} cannot be read as an HDF5 file: {error}") from error
    version = file.attrs.get("format_version", 0)
    if version > FORMAT_VERSION:
        raise Refusal(f"{path} has format version {version}, from a newer gpgcd; use that release's gpgcd-plot")
    if not version or "provenance/batches" not in file:
        raise Refusal(f"{path} holds no results; give a file written by gpgcd solve, sweep or merge")
    return file


def batches_of(file: h5py.File) -> Iterator[tuple[h5py.Group, float]]:
    """Each batch that has pairs in this file, with its seconds."""
    for name, seconds in zip(file["provenance/batches"][()], file["provenance/seconds"][()]):
        group = file.get(name)
        if group is not None and "status" in group and len(group["status"]):
            yield group, float(seconds)


def question_of(group: h5py.Group) -> str:
    return recorded(group.file, "find") or "divisor"


def numbers(row: Array) -> Array:
    """Whatever the parts of complex ones are called."""
    values = np.asarray(row)
    return values[values.dtype.names[0]] + 1j * values[values.dtype.names[1]] if values.dtype.names else values


def listed(group: h5py.Group, name: str, row: int) -> Array:
    """A list such as the roots, without the NaN that pads it."""
    values = numbers(group[name][row])
    return values[~np.isnan(values)]


def polynomial(row: Array, ascending: bool) -> Array:
    """Highest power first, without padding."""
    values = numbers(row)[::-1] if ascending else numbers(row)
    return values[int(np.argmax(values != 0)):] if values.any() else np.zeros(1, values.dtype)


def polynomials(results: h5py.Group, datasets: list[h5py.Dataset], row: int) -> list[Array]:
    """From two datasets such as F and G, or from one such as P, which may be a lone problem in two dimensions."""
    first = datasets[0]
    is_lone = first.ndim == 2 and first.dtype != object
    rows = [each[row] for each in datasets] if len(datasets) == 2 else first[() if is_lone else row]
    return [polynomial(each, recorded(results.file, "ascending") == "yes") for each in rows]


def input_names(results: h5py.Group) -> str:
    return "P" if "cofactors" in results else "FG"


def answer(group: h5py.Group, row: int, otherwise: str) -> list[Array]:
    """H, and then the cofactors."""
    if recorded(group.file, "no_factors") == "yes":
        raise Refusal(f"{group.file.filename} was made with --no-factors, and without H, U and V {otherwise}; "
                      "solve again without that option")
    cofactors = [group[name] for name in (["cofactors"] if "cofactors" in group else ["U", "V"])]
    h = polynomial(group["H"][row], recorded(group.file, "ascending") == "yes")
    return [h, *polynomials(group, cofactors, row)]


def fraction(group: h5py.Group, row: int) -> list[Array]:
    """The numerators, and then the denominator."""
    rows = [*np.atleast_2d(group["numerator"][row]), group["denominator"][row]]
    return [polynomial(each, recorded(group.file, "ascending") == "yes") for each in rows]
