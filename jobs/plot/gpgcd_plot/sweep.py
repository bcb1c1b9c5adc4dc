"""The statistics of each batch, against one parameter of the grid."""
from __future__ import annotations

import argparse
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .results import (FIRST_STATUS_WITHOUT_ANSWER, Array, answer, as_text, batches_of, fraction, listed, open_results,
                      question_of, recorded)
from .shell import Refusal, as_label, say

ROWS_AT_ONCE = 1 << 20
MOST_LINES = 40  # ten colours times four markers
BATCH_NAME = re.compile(r"(?P<field>real|complex)_m(?P<m>\d+)_n(?P<n>\d+)_d(?P<d>\d+)"
                        r"_noise(?P<noise>[\d.]+(e[-+]\d+)?)(_polynomials(?P<polynomials>\d+))?$")
AXIS_TITLES = {"m": "degree of F", "n": "degree of G", "d": "degree of H", "noise": "noise",
               "polynomials": "number of polynomials"}
PANELS = {"distance": "mean error (distance²)", "weighted_distance": "mean error (weighted distance²)",
          "iterations": "mean iterations", "time": "time a pair (µs)", "degree": "mean degree found",
          "proven_nearest": "proven to be the nearest", "proven_highest": "proven to have the highest degree"}


@dataclass
class Batch:
    parameters: dict[str, Any]  # file, field, m, n, d, polynomials and, if it is known, noise
    figures: dict[str, float]  # those of PANELS that it has


def grid_point(group: h5py.Group, row: int) -> dict[str, Any]:
    """From the name that generate and sweep give a batch; for any other, from the problem in `row`."""
    named = BATCH_NAME.search(as_text(group.name))
    if named:
        return {"field": named["field"], "noise": float(named["noise"]), **{key: int(named[key]) for key in "mnd"},
                "polynomials": int(named["polynomials"] or 2)}
    d = int(group["degree"][row])
    if question_of(group) == "roots":
        return {"m": d, "n": d, "d": d - len(listed(group, "roots", row)), "polynomials": 1}
    if question_of(group) == "lowest-terms":
        terms = fraction(group, row)
        return {"m": len(terms[0]) - 1 + d, "n": len(terms[-1]) - 1 + d, "d": d, "polynomials": len(terms)}
    h, *cofactors = answer(group, row, f"the degrees of {as_text(group.name)} cannot be told")
    if "cofactors" in group:
        cofactors = [each for each in cofactors if each.any()]
    degrees = [len(h) + len(each) - 2 for each in cofactors]
    return {"field": "complex" if np.iscomplexobj(h) else "real", "m": degrees[0], "n": degrees[:2][-1],
            "d": d, "polynomials": len(degrees)}


def measure(group: h5py.Group, rows: slice) -> dict[str, Array]:
    """What is averaged, for each of these rows."""
    is_sought = any(recorded(group.file, name) not in ("", "no") for name in ("tolerance", "sigma", "exact"))
    found = {name: np.square(group[name][rows]) for name in ("distance", "weighted_distance") if name in group}
    found["iterations"] = group["iterations"][rows]
    if {"divisor": is_sought, "lowest-terms": True}.get(question_of(group)):
        found["degree"] = group["degree"][rows]
    if "proven" in group:
        proven = group["proven"][rows]
        found["proven_nearest"] = proven & 1
        if is_sought:
            found["proven_highest"] = proven >> 1 & 1
    return found


def summarise(path: str, group: h5py.Group, seconds: float) -> Batch | None:
    """Means over the pairs that have an answer."""
    pairs, answered, sample = len(group["status"]), 0, 0
    sums: dict[str, float] = defaultdict(float)
    for first in range(0, pairs, ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        good = group["status"][rows] < FIRST_STATUS_WITHOUT_ANSWER
        sample = sample if answered else first + int(np.argmax(good))
        answered += int(good.sum())
        for name, values in measure(group, rows).items():
            sums[name] += float(values[good].sum(dtype=float))
    if answered < pairs:
        say("warning", f"{path}: {pairs - answered} of the {pairs} pairs in {as_text(group.name)} have no answer")
    if not answered:
        return None
    return Batch({"file": path, **grid_point(group, sample)},
                 {**{name: total / answered for name, total in sums.items()}, "time": 1e6 * seconds / pairs})


def values_of(batches: list[Batch], *keys: str) -> set[tuple[Any, ...]]:
    return {tuple(batch.parameters.get(key) for key in keys) for batch in batches}


def lines_of(batches: list[Batch], against: str) -> dict[str, list[Batch]]:
    """One line for each value of the other parameters, but not for those that follow from the axis, as n = m does."""
    keys = [key for key in ("file", "field", "noise") if key != against and len(values_of(batches, key)) > 1]
    for key in ("polynomials", *"mnd"):
        if len(values_of(batches, against, *keys, key)) > len(values_of(batches, against, *keys)):
            keys.append(key)
    lines: dict[str, list[Batch]] = {}
    for batch in batches:
        words = [str(value) if isinstance(value, str) else f"{key} = {value:.12g}"
                 for key in keys if (value := batch.parameters.get(key)) is not None]
        lines.setdefault(", ".join(words), []).append(batch)
    if len(lines) > MOST_LINES:
        raise Refusal(f"these results would make {len(lines)} lines, and {MOST_LINES} can be told apart; "
                      "try another --against, or a smaller grid")
    return {label: sorted(line, key=lambda batch: float(batch.parameters[against])) for label, line in lines.items()}


def choose_scale(set_scale: Any, values: list[float]) -> bool:
    """Logarithmic, and True, if the values span more than a factor of 50."""
    positive = [value for value in values if 0 < value < np.inf]
    wide = bool(positive) and max(positive) > 50 * min(positive)
    if wide and min(values) > 0:
        set_scale("log")
    elif wide:
        set_scale("symlog", linthresh=10 ** np.floor(np.log10(min(positive))))
    return wide


def choose_panels(batches: list[Batch]) -> list[str]:
    # Weighted and unweighted results have only the plain distance in common.
    unused = "distance" if all("weighted_distance" in batch.figures for batch in batches) else "weighted_distance"
    return [name for name in PANELS if name != unused and any(name in batch.figures for batch in batches)]


def draw_panel(axes: Any, name: str, lines: list[list[Batch]], against: str) -> None:
    for number, line in enumerate(lines):
        axes.plot([batch.parameters[against] for batch in line], [batch.figures.get(name, np.nan) for batch in line],
                  color=f"C{number % 10}", marker="os^D"[(number + number // 10) % 4], markersize=4)
    batches = [batch for line in lines for batch in line]
    if choose_scale(axes.set_xscale, [batch.parameters[against] for batch in batches]):
        axes.xaxis.get_major_locator().set_params(numticks=6)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=against != "noise", steps=[1, 2, 5, 10]))
        axes.ticklabel_format(axis="x", scilimits=(-1, 5))  # labels like 0.0002 would run into each other
    heights = [batch.figures[name] for batch in batches if name in batch.figures]
    highest = max(filter(np.isfinite, heights), default=0) or 1
    if name.startswith("proven"):
        axes.set_ylim(-0.04, 1.04)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    elif name == "degree":
        axes.set_ylim(-0.04 * highest, 1.1 * highest)
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    elif not choose_scale(axes.set_yscale, heights):
        axes.set_ylim(0, 1.1 * highest)
    axes.set(xlabel=AXIS_TITLES[against], title=PANELS[name])
    axes.grid(alpha=0.3)


def draw_sweep(options: argparse.Namespace) -> Figure:
    batches = []
    for path in options.results:
        with open_results(path) as file:
            batches += [batch for found in batches_of(file) if (batch := summarise(path, *found))]
    if not batches:
        raise Refusal("no pair in these results has an answer")
    against = options.against or max(AXIS_TITLES, key=lambda key: len(values_of(batches, key) - {(None,)}))
    against = "m" if against == "degree" else against
    if (None,) in values_of(batches, against):
        raise Refusal("the noise is known only for pairs from gpgcd generate or sweep; use --against degree")
    lines, panels = lines_of(batches, against), choose_panels(batches)
    rows, columns = 1 + (len(panels) > 3), 2 if len(panels) in (2, 4) else 3
    figure = Figure(figsize=(3.5 * columns, rows * max(3.1, 0.22 * len(lines))), constrained_layout=True)
    for place, name in enumerate(panels, 1):
        draw_panel(figure.add_subplot(rows, columns, place), name, list(lines.values()), against)
    if len(lines) > 1:
        axes = figure.axes[columns - 1]
        axes.legend(axes.lines, map(as_label, lines), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure
