"""Draw the results of gpgcd: the statistics of a sweep, the roots of one pair, or its distance at each degree."""
from __future__ import annotations

import argparse
import io
import os
import sys
from pathlib import Path

from gpgcd_plot.shell import Refusal, say

SYSTEM_PYTHON = "/usr/bin/python3"

try:
    from matplotlib import rcParams

    from gpgcd_plot.profile import draw_profile
    from gpgcd_plot.roots import draw_roots
    from gpgcd_plot.sweep import AXIS_TITLES, draw_sweep
except ImportError as missing:
    # A distribution's modules belong to its own Python, which need not be the first on PATH.
    if sys.executable != SYSTEM_PYTHON and os.access(SYSTEM_PYTHON, os.X_OK) and "GPGCD_PLOT_RETRY" not in os.environ:
        os.execve(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv], {**os.environ, "GPGCD_PLOT_RETRY": "1"})
    sys.exit(f"gpgcd-plot: error: {missing}. Install h5py and matplotlib, with pip or as python3-h5py and "
             "python3-matplotlib.")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gpgcd-plot", description=__doc__, allow_abbrev=False, formatter_class=argparse.RawTextHelpFormatter,
        epilog="examples:\n  gpgcd-plot sweep results.h5 -o sweep.png\n  gpgcd-plot roots results.h5 -o roots.png\n"
               "  gpgcd-plot profile 1,-3,2.001 1,2,-3 -o profile.png")
    kinds = parser.add_subparsers(required=True, metavar="{sweep,roots,profile}")

    def add_kind(name: str, summary: str, files: int | str, example: str, metavar: str = "RESULTS",
                 source: str = "written by gpgcd solve, sweep or merge") -> argparse.ArgumentParser:
        kind = kinds.add_parser(name, help=summary, description=f"Draws {summary}.", allow_abbrev=False,
                                formatter_class=argparse.RawDescriptionHelpFormatter,
                                epilog=f"example:\n  gpgcd-plot {name} {example}")
        kind.add_argument("results", nargs=files, metavar=metavar, help=source)
        kind.add_argument("-o", "--output", required=True, metavar="PICTURE", help="a .png, .pdf or .svg file")
        kind.add_argument("--overwrite", action="store_true", help="replace PICTURE")
        return kind

    sweep = add_kind("sweep", "error, iterations, time, the degree found and the share proven, against degree, noise "
                     "or the number of polynomials", "+",
                     "default.h5 paper.h5 -o methods.png --against degree")
    sweep.add_argument("--against", choices=["degree", *AXIS_TITLES],
                       help="the horizontal axis; degree is m (default: the one with the most values)")
    sweep.set_defaults(draw=draw_sweep)
    roots = add_kind("roots", "one row's roots: of F, G and H, with multiplicities, or of a fraction", 1,
                     "results.h5 -o roots.png --pair 3")
    roots.add_argument("--group", metavar="PATH", help="the batch, if there are several")
    roots.add_argument("--pair", type=int, default=0, metavar="N", help="its row in the input, from 0 (default: 0)")
    roots.add_argument("--input", metavar="IN", help="the input file, if it has moved")
    roots.set_defaults(draw=draw_roots)
    profile = add_kind("profile", "the least distance found at each degree", "*", "1,-3,2.001 1,2,-3 -o profile.png",
                       "SOURCE", "two or more polynomials as for gpgcd pair, after -- if one starts with a minus; or a "
                       "file of what gpgcd pair --profile --json prints (default: the standard input)")
    for name in ("componentwise", "ascending"):
        profile.add_argument(f"--{name}", action="store_true", help="as for gpgcd pair")
    profile.add_argument("--fix", metavar="LIST", help="as for gpgcd pair")
    profile.set_defaults(draw=draw_profile)
    return parser


def plot(options: argparse.Namespace) -> None:
    output = Path(options.output)
    kind = output.suffix[1:].lower()
    if kind not in ("png", "pdf", "svg"):
        raise Refusal(f"{output} must end in .png, .pdf or .svg")
    if output.exists() and not options.overwrite:
        raise Refusal(f"{output} exists; give --overwrite to replace it, or -o another name")
    rcParams.update({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False})
    try:
        figure = options.draw(options)
    except (OSError, LookupError, TypeError, ValueError) as error:
        sources = ", ".join(options.results) or "the standard input"
        raise Refusal(f"cannot draw {sources}, which may be damaged: {error}") from error
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=120)
    output.write_bytes(picture.getvalue())


def main() -> int:
    try:
        plot(make_parser().parse_args())
    except (Refusal, OSError) as error:
        say("error", str(error))
        return 2 if isinstance(error, Refusal) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
