"""The roots of one problem's polynomials and of its answer."""
from __future__ import annotations

import argparse
import os
import subprocess
import tempfile

import h5py
import numpy as np
from matplotlib.figure import Figure

from .results import (FIRST_STATUS_WITHOUT_ANSWER, Array, answer, as_text, batches_of, input_names, open_results,
                      polynomials, recorded)
from .shell import Refusal, as_label, find_program, say

HIGHEST_DEGREE_OF_ROOTS = 5000  # the eigenvalues of a companion matrix take minutes here
MOST_COEFFICIENTS_REMADE = 10**7  # generate starts at pair 0, so later pairs cost a larger scratch file
ROOT_STYLES = ({"marker": "+", "color": "C0"}, {"marker": "x", "color": "C1", "markersize": 5},
               *({"marker": marker, "color": f"C{number}"} for number, marker in enumerate("1234", 2)))
DIVISOR_STYLE = {"marker": "o", "color": "black", "markersize": 11, "fillstyle": "none"}


def find_pair(file: h5py.File, name: str | None, pair: int) -> tuple[h5py.Group, int]:
    groups = {as_text(group.name): group for group, _ in batches_of(file)}
    chosen = "/" + name.strip("/") if name is not None else next(iter(groups), "") if len(groups) == 1 else ""
    if chosen not in groups:
        raise Refusal(f"choose a batch of {file.filename} with --group; it has "
                      + (", ".join(list(groups)[:12]) or "none") + (", ..." if len(groups) > 12 else ""))
    group = groups[chosen]
    first, count = int(group["index"][0]) if "index" in group else 0, len(group["status"])
    if not first <= pair < first + count:
        raise Refusal(f"there is no pair {pair} in {chosen}; --pair runs from {first} to {first + count - 1}")
    status = int(group["status"][pair - first])
    if status >= FIRST_STATUS_WITHOUT_ANSWER:
        meaning = as_text(group["status"].attrs["flag_meanings"]).split()[status]
        raise Refusal(f"pair {pair} of {chosen} has no answer: its status is {meaning}")
    return group, pair - first


def read_input(path: str, group: h5py.Group, pair: int) -> list[Array]:
    with h5py.File(path, "r") as file:
        return polynomials(group, [file[group.name][recorded(group.file, name.lower()) or name]
                                   for name in input_names(group)], pair)


def make_again(group: h5py.Group, pair: int) -> list[Array]:
    """A sweep's problem."""
    point = group.attrs
    if pair * int(point.get("polynomials", 2)) * int(max(point["m"], point["n"])) > MOST_COEFFICIENTS_REMADE:
        raise OSError("the pair cannot be made again")
    keys = ("field", "m", "polynomials" if "polynomials" in point else "n", "d", "noise", "seed")
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "pairs.h5")
        subprocess.run([find_program(), "generate", "-o", path, f"--count={pair + 1}",
                        *(f"--{key}={as_text(point[key])}" for key in keys)], check=True, capture_output=True)
        return read_input(path, group, pair)


def given_pair(group: h5py.Group, row: int, pair: int, nearest: list[Array], input_path: str | None) -> list[Array]:
    """F and G, or the polynomials of P. Nothing if they cannot be found, or lack a coefficient."""
    if all(name in group for name in input_names(group)):
        given = polynomials(group, [group[name] for name in input_names(group)], row)
        return given if all(np.isfinite(each).all() for each in given) else []
    try:
        path = input_path or recorded(group.file, "input")
        given = read_input(path, group, pair) if path else make_again(group, pair)
        # The input may have changed, or be laid out in a way that only gpgcd reads. The distance tells.
        size = max(np.abs(each).max() for each in given)
        distance = np.linalg.norm(np.concatenate([np.polysub(*both) for both in zip(given, nearest)]) / size)
        is_same = np.isclose(distance, group["distance"][row] / size, rtol=1e-6, atol=1e-12)
        return given if is_same and len(given) == len(nearest) else []
    except (OSError, LookupError, TypeError, ValueError, subprocess.CalledProcessError):
        return []


def figure_of_roots(roots: dict[str, Array], title: list[str]) -> Figure:
    """H's are the last. Where a few far roots would crowd the others into a corner, a second panel shows those."""
    sizes = np.abs(np.concatenate(list(roots.values())))
    reach = 1.4 * float(np.percentile(sizes, 80)) if len(sizes) else 0
    panels = 2 if reach and sizes.max() > 2 * reach else 1
    figure = Figure(figsize=(4.4 * panels, 4.7), constrained_layout=True)
    figure.suptitle("\n".join(map(as_label, title)))
    for axes in figure.subplots(1, panels, squeeze=False)[0]:
        for (name, points), style in zip(roots.items(), [*ROOT_STYLES[:len(roots) - 1], DIVISOR_STYLE]):
            axes.plot(points.real, points.imag, linestyle="none", label=f"roots of {name}", **style)
        axes.set(xlabel="real part", ylabel="imaginary part")
        axes.grid(alpha=0.3)
    figure.axes[0].set_aspect("equal", adjustable="datalim")
    figure.axes[0].legend()
    if panels == 2:
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", title="near 0")
    return figure


def name_roots(drawn: list[Array], is_pair: bool, is_given: bool) -> dict[str, Array]:
    """Polynomials that are too many for a marker each share one."""
    if is_pair:
        return dict(zip("FG" if is_given else ("H·U", "H·V"), map(np.roots, drawn)))
    name = "P" if is_given else "H·cofactor "
    roots = {f"{name}{number}": np.roots(each) for number, each in enumerate(drawn, 1) if each.any()}
    if len(roots) <= len(ROOT_STYLES):
        return roots
    return {f"the {len(roots)} {'' if is_given else 'nearest '}polynomials": np.concatenate(list(roots.values()))}


def draw_roots(options: argparse.Namespace) -> Figure:
    with open_results(options.results[0]) as file:
        group, row = find_pair(file, options.group, options.pair)
        h, *cofactors = answer(group, row, "there are no roots to draw")
        is_pair = input_names(group) == "FG"
        degrees = np.array([len(h) + len(each) - 2 for each in cofactors if each.any()], float)
        if degrees.max() > HIGHEST_DEGREE_OF_ROOTS or np.sum(degrees ** 3) > 2 * HIGHEST_DEGREE_OF_ROOTS ** 3:
            raise Refusal(f"roots are drawn up to degree {HIGHEST_DEGREE_OF_ROOTS} for a pair, and less for more "
                          f"polynomials; here {len(degrees)} have degrees up to {degrees.max():.0f}")
        nearest = [np.convolve(h, each) for each in cofactors]
        given = given_pair(group, row, options.pair, nearest, options.input)
        batch = as_text(group.name).strip("/") or os.path.basename(file.filename)
        measure = "weighted_distance" if "weighted_distance" in group else "distance"
        title = [f"{batch}, {'pair' if is_pair else 'problem'} {options.pair}",
                 f"degree {len(h) - 1} at {measure.replace('_', ' ')} {group[measure][row]:.3g}"]
    if not given:
        say("warning", "the polynomials were not found as plain, complete rows, so the nearest ones, H times each "
                       "cofactor, are drawn instead; give --input, or solve with --save inputs")
    return figure_of_roots({**name_roots(given or nearest, is_pair, bool(given)), "H": np.roots(h)}, title)
