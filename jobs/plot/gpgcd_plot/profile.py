"""The least distance at each degree."""
from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .shell import Refusal, as_label, find_program

ROUNDING = 1e-17  # where a logarithmic axis shows a distance of 0


def read_profile(options: argparse.Namespace) -> dict[str, Any]:
    """What gpgcd pair --profile --json prints."""
    words = options.results or ["-"]
    passed_on = [f"--{name}" for name in ("componentwise", "ascending") if getattr(options, name)]
    passed_on += [f"--fix={options.fix}"] if options.fix else []
    if len(words) > 1:
        done = subprocess.run([find_program(), "pair", "--profile", "--json", *passed_on, "--", *words],
                              stdout=subprocess.PIPE)
        if done.returncode:
            raise Refusal("gpgcd pair found no profile")
        text = done.stdout
    elif passed_on:
        raise Refusal(f"{passed_on[0]} goes with polynomials; for a stored profile, give it to gpgcd pair")
    elif words == ["-"] and sys.stdin.isatty():
        raise Refusal("give two or more polynomials, or the output of gpgcd pair --profile --json in a file or a pipe")
    elif words != ["-"] and not os.path.exists(words[0]):
        raise Refusal(f"{words[0]} is missing; give a file, or two or more polynomials")
    else:
        text = sys.stdin.buffer.read() if words == ["-"] else Path(words[0]).read_bytes()
    try:
        printed = json.loads(text)
    except (ValueError, RecursionError):
        printed = None
    if not isinstance(printed, dict) or not isinstance(printed.get("profile"), list) or not printed["profile"]:
        raise Refusal(f"{'the standard input' if words == ['-'] else words[0]} holds no profile; give what "
                      "gpgcd pair --profile --json prints for polynomials that have an answer")
    return printed


def draw_profile(options: argparse.Namespace) -> Figure:
    """Degree 0 is left out, since its distance is always 0."""
    printed = read_profile(options)
    distances = np.array(printed["profile"], float)[1:]
    if not np.isfinite(distances).any():
        raise Refusal("no divisor of degree 1 or more was found, so there is nothing to draw")
    figure = Figure(figsize=(5.2, 3.4), constrained_layout=True)
    axes = figure.subplots()
    floor = np.min(distances[distances > 0], initial=ROUNDING)
    axes.semilogy(np.arange(1, len(distances) + 1), np.maximum(distances, floor), marker="o", markersize=4)
    if printed.get("gap_degree"):
        degree, tolerance = int(printed["gap_degree"]), float(printed["gap_tolerance"])
        axes.axhline(tolerance, color="C1", linestyle="--", label=f"tolerance {tolerance:g} gives degree {degree}")
        axes.legend()
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(xlabel="degree of H", xlim=(0.5, len(distances) + 0.5),
             title=as_label(f"least {printed['profile_measure']} found".replace("_", " ")))
    axes.grid(alpha=0.3)
    return figure
