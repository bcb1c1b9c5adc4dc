"""The reference data and the independent checking tools, which are not part of this repository."""
import os
import sys
from pathlib import Path

from harness.program import run


class Reference:
    """The folder that GPGCD_REFERENCE_DIR names. `skip(reason)` is called for what is not there."""

    def __init__(self, skip):
        self.skip = skip

    def find(self, name):
        folder = os.environ.get("GPGCD_REFERENCE_DIR")
        if not folder or not Path(folder, name).exists():
            self.skip(f"needs {name} in the folder that GPGCD_REFERENCE_DIR names")
        return Path(folder, name)

    def data(self, name):
        """reference.data("terui.h5")"""
        return self.find(f"data/{name}")

    def tool(self, name, *arguments, **options):
        """reference.tool("check.py", pairs, results), with the options of program.run."""
        return run([sys.executable, self.find(f"tools/{name}"), *arguments], **options)
