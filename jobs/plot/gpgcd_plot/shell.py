"""Messages, users' text in them and in pictures, and the program gpgcd."""
from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path


class Refusal(Exception):
    """Bad usage or unusable input."""


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def say(kind: str, message: str) -> None:
    print(f"gpgcd-plot: {kind}: {printable(message)}", file=sys.stderr)


def as_label(text: str) -> str:
    """Matplotlib reads $...$ as a formula, and hides a label that starts with an underscore."""
    return printable(text).replace("$", r"\$").replace("_", " _", text.startswith("_"))


def find_program() -> str:
    """The gpgcd beside this script, or on PATH."""
    beside = Path(__file__).parents[1].resolve().parent
    program = shutil.which("gpgcd", path=os.pathsep.join([str(beside), *os.get_exec_path()]))
    if not program:
        raise OSError("gpgcd is neither beside gpgcd-plot nor on PATH")
    return program
