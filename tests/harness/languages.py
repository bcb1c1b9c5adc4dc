"""Octave and Julia, each with its package installed in a folder of its own."""
import os
import select
import signal
import time
from pathlib import Path

from harness import readme
from harness.program import BUILD_DIR, run, started


def install(folder):
    """The whole project, installed under `folder` and then moved. Returns the prefix."""
    run(["cmake", "--install", BUILD_DIR, "--prefix", folder / "first place"])
    return (folder / "first place").rename(folder / ".local")


def manual_examples(heading, language):
    found = [code for title, kind, code in readme.all_blocks("docs/languages.md")
             if (title, kind) == (heading, language)]
    assert found, f"docs/languages.md has no {language} under {heading}"
    return found


class Interpreter:
    words, env = (), {}

    def __call__(self, code, **options):
        return run([*self.words, code], env=self.env, timeout=600, **options)

    def interrupted(self, code, words=None):
        """What it prints after Ctrl-C, which comes once it has printed a line and has had time to begin a solve."""
        with started(words or [*self.words, code], env=self.env) as process:
            assert select.select([process.stdout], [], [], 300)[0] and process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            return process.communicate(timeout=60)[0]


class Octave(Interpreter):
    def __init__(self, home, archive=None):
        self.archive = archive or next(BUILD_DIR.glob("octave/gpgcd-*.tar.gz"))
        self.words = ["octave-cli", "--norc", "--no-history", "--quiet", "--eval"]
        self.env = {"HOME": home, "XDG_DATA_HOME": None, "XDG_CONFIG_HOME": None}
        self.installing = self(f'pkg install -local "{self.archive}"')


class Julia(Interpreter):
    def __init__(self, home, folder):
        self.words = ["julia", "--startup-file=no", "--eval"]
        # The empty entry keeps the depot that came with Julia, which has its own packages precompiled.
        self.env = {"JULIA_DEPOT_PATH": f"{Path(home) / 'depot'}{os.pathsep}", "JULIA_PKG_OFFLINE": "true",
                    "JULIA_PKG_SERVER": "", "JULIA_PROJECT": Path(home) / "project", "GPGCD_LIBRARY": None}
        # An empty registry, so that Pkg does not fetch one.
        registry = Path(home, "depot/registries/Empty")
        registry.mkdir(parents=True)
        (registry / "Registry.toml").write_text(
            'name = "Empty"\nuuid = "00000000-0000-0000-0000-000000000001"\n[packages]\n')
        self.installing = self(f'using Pkg; Pkg.develop(path="{folder}"); using GPGCD')
