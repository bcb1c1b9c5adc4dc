"""The roots of one problem's polynomials and of its answer."""
from __future__ import annotations

import argparse
import os
import subprocess
import tempfile
from dataclasses import dataclass, field
from typing import Any

import h5py
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from .results import (FIRST_STATUS_WITHOUT_ANSWER, Array, answer, as_text, batches_of, fraction, input_names, listed,
                      open_results, polynomial, polynomials, question_of, recorded)
from .shell import Refusal, as_label, find_program, say

HIGHEST_DEGREE_OF_ROOTS = 5000  # the eigenvalues of a companion matrix take minutes here
MOST_COEFFICIENTS_REMADE = 10**7  # generate starts at pair 0, so later pairs cost a larger scratch file
ROOT_STYLES: tuple[dict[str, Any], ...] = (
    {"marker": "+", "color": "C0"}, {"marker": "x", "color": "C1", "markersize": 5},
    *({"marker": marker, "color": f"C{number}"} for number, marker in enumerate("1234", 2)))
MOST_NOTES = 60
DIVISOR_STYLE = {"marker": "o", "color": "black", "markersize": 11, "fillstyle": "none"}


@dataclass
class Marks:
    label: str
    points: Array
    style: dict[str, Any]
    notes: list[tuple[complex, str]] = field(default_factory=list)
    discs: list[tuple[complex, float]] = field(default_factory=list)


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


def draw_marks(axes: Any, marks: Marks) -> None:
    axes.plot(marks.points.real, marks.points.imag, linestyle="none", label=marks.label, **marks.style)
    for point, text in marks.notes[:MOST_NOTES]:
        axes.annotate(text, (point.real, point.imag), xytext=(7, 5), textcoords="offset points")
    for centre, radius in marks.discs:
        axes.add_artist(Circle((centre.real, centre.imag), radius, color="C3", alpha=0.15, linewidth=0))


def figure_of_roots(drawn: list[Marks], title: list[str], is_sampled: bool = False) -> Figure:
    """Where a few far roots would crowd the others into a corner, a second panel shows those."""
    sizes = np.abs(np.concatenate([marks.points for marks in drawn]))
    reach = 1.4 * float(np.percentile(sizes, 80)) if len(sizes) else 0
    panels = 2 if reach and sizes.max() > 2 * reach else 1
    figure = Figure(figsize=(4.4 * panels, 4.7), constrained_layout=True)
    figure.suptitle("\n".join(map(as_label, title)))
    for axes in figure.subplots(1, panels, squeeze=False)[0]:
        for marks in drawn:
            draw_marks(axes, marks)
        if is_sampled:
            axes.add_artist(Circle((0, 0), 1, fill=False, color="grey", linestyle=":"))  # it widens no limit
        axes.set(xlabel="real part", ylabel="imaginary part")
        axes.margins(0.1)
        axes.grid(alpha=0.3)
    figure.axes[0].set_aspect("equal", adjustable="datalim")
    figure.axes[0].legend()
    if panels == 2:
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", title="near 0")
    return figure


def check_degrees(degrees: list[int]) -> None:
    if max(degrees) > HIGHEST_DEGREE_OF_ROOTS or sum(each ** 3 for each in degrees) > 2 * HIGHEST_DEGREE_OF_ROOTS ** 3:
        raise Refusal(f"roots are drawn up to degree {HIGHEST_DEGREE_OF_ROOTS} for a pair, and less for more "
                      f"polynomials; here {len(degrees)} have degrees up to {max(degrees)}")


def name_roots(drawn: list[Array], is_pair: bool, is_given: bool) -> dict[str, Array]:
    """Polynomials that are too many for a marker each share one."""
    if is_pair:
        return dict(zip("FG" if is_given else ("H·U", "H·V"), map(np.roots, drawn)))
    name = "P" if is_given else "H·cofactor "
    roots = {f"{name}{number}": np.roots(each) for number, each in enumerate(drawn, 1) if each.any()}
    if len(roots) <= len(ROOT_STYLES):
        return roots
    return {f"the {len(roots)} {'' if is_given else 'nearest '}polynomials": np.concatenate(list(roots.values()))}


def draw_divisor(group: h5py.Group, row: int, options: argparse.Namespace, batch: str) -> Figure:
    h, *cofactors = answer(group, row, "there are no roots to draw")
    is_pair = input_names(group) == "FG"
    check_degrees([len(h) + len(each) - 2 for each in cofactors if each.any()])
    nearest = [np.convolve(h, each) for each in cofactors]
    given = given_pair(group, row, options.pair, nearest, options.input)
    if not given:
        say("warning", "the polynomials were not found as plain, complete rows, so the nearest ones, H times each "
                       "cofactor, are drawn instead; give --input, or solve with --save inputs")
    roots = name_roots(given or nearest, is_pair, bool(given))
    drawn = [Marks(f"roots of {name}", points, style) for (name, points), style in zip(roots.items(), ROOT_STYLES)]
    measure = "weighted_distance" if "weighted_distance" in group else "distance"
    return figure_of_roots([*drawn, Marks("roots of H", np.roots(h), DIVISOR_STYLE)],
                           [f"{batch}, {'pair' if is_pair else 'problem'} {options.pair}",
                            f"degree {len(h) - 1} at {measure.replace('_', ' ')} {group[measure][row]:.3g}"])


def scattered_roots(group: h5py.Group, row: int) -> list[Marks]:
    """What a companion matrix makes of the saved polynomial, if there is one."""
    if "F" not in group:
        return []
    p = polynomial(group["F"][row], recorded(group.file, "ascending") == "yes")
    return [Marks("numpy.roots", np.roots(p), ROOT_STYLES[0])] if len(p) <= HIGHEST_DEGREE_OF_ROOTS else []


def draw_multiplicities(group: h5py.Group, row: int, options: argparse.Namespace, batch: str) -> Figure:
    roots = listed(group, "roots", row)
    found = Marks("roots", roots, {**DIVISOR_STYLE, "markersize": 7},
                  [(root, f"×{count}") for root, count in zip(roots, group["multiplicities"][row]) if count > 1],
                  [(root, error) for root, error in zip(roots, group["errors"][row]) if np.isfinite(error)])
    return figure_of_roots([*scattered_roots(group, row), found],
                           [f"{batch}, polynomial {options.pair}",
                            f"degree {group['degree'][row]}, {len(roots)} distinct, at distance "
                            f"{group['distance'][row]:.3g}"])


def draw_fraction(group: h5py.Group, row: int, options: argparse.Namespace, batch: str) -> Figure:
    *numerators, denominator = terms = fraction(group, row)
    check_degrees([len(each) - 1 for each in terms])
    drawn = [Marks("zeros", np.concatenate([np.roots(each) for each in numerators]),
                   {"marker": "o", "color": "C0", "fillstyle": "none"}),
             Marks("poles", np.roots(denominator), {"marker": "x", "color": "C1"}),
             Marks("cancelled", listed(group, "cancelled", row), {**DIVISOR_STYLE, "marker": "D", "markersize": 7})]
    return figure_of_roots(drawn, [f"{batch}, fraction {options.pair}",
                                   f"{group['degree'][row]} cancelled, with a response error of "
                                   f"{group['response_error'][row]:.2g}"], recorded(group.file, "sampled") == "yes")


def draw_roots(options: argparse.Namespace) -> Figure:
    with open_results(options.results[0]) as file:
        group, row = find_pair(file, options.group, options.pair)
        draw = {"divisor": draw_divisor, "roots": draw_multiplicities, "lowest-terms": draw_fraction}
        batch = as_text(group.name).strip("/") or os.path.basename(file.filename)
        return draw[question_of(group)](group, row, options, batch)
