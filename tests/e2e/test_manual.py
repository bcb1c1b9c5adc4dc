"""The manual is whole and short, and leads nowhere that is not there. test_readme.py runs its examples."""
import re

import pytest

from harness import SOURCE_DIR
from harness.package import package
from harness.program import run
from harness.readme import MANUAL, PAGES, page_name

MOST_WORDS = 14_000
OPTION = r"(?<![\w-])--[a-z][\w-]*"


def without_code_blocks(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    """The (file, anchor) of each link within the project."""
    prose = re.sub(r"`[^`]*`", "", without_code_blocks(page))
    return [((page.parent / path).resolve() if path else page, anchor)
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose)]


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.+)$", without_code_blocks(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def manual_text():
    return "\n".join(page.read_text(encoding="utf-8") for page in MANUAL)


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_and_anchors_resolve(page):
    assert [f"{target.name}#{anchor}" for target, anchor in links(page)
            if not target.exists() or (anchor and anchor not in anchors(target))] == []


def test_every_page_and_picture_is_linked():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert {path.resolve() for path in (SOURCE_DIR / "docs").iterdir()} - linked == set()


def test_the_code_names_only_pages_that_exist():
    sources = [SOURCE_DIR / "run", SOURCE_DIR / "pyproject.toml"]
    for folder in ["src", "io", "jobs", "bindings", "cmake", "slurm", "examples"]:
        sources += [path for path in (SOURCE_DIR / folder).rglob("*") if path.is_file() and path.suffix != ".pyc"]
    named = {(page_name(path), name.decode())
             for path in sources for name in re.findall(rb"docs/[\w-]+\.md", path.read_bytes())}
    assert named and [(source, name) for source, name in named if not (SOURCE_DIR / name).exists()] == []


def test_it_is_short():
    assert len(manual_text().split()) <= MOST_WORDS


def test_it_has_every_command_and_option(gpgcd):
    commands = re.findall(r"^  ([a-z][\w-]*)  ", gpgcd("--help").stdout, re.MULTILINE)
    assert {"solve", "lowest-terms", "compare"} <= set(commands)
    helps = [gpgcd(command, "--help") for command in commands]
    helps += [run([gpgcd.path.with_name("gpgcd-plot"), kind, "--help"]) for kind in ["sweep", "roots", "profile"]]
    helps += [run([SOURCE_DIR / "jobs/gpgcd-table1", "--help"])]
    options = {option for done in helps for option in re.findall(OPTION, done.stdout)}
    text = manual_text()
    assert [command for command in commands if f"`{command}" not in text] == []
    assert options - set(re.findall(OPTION, text)) == set()


@pytest.mark.parametrize("heading, kind", [("Statuses", "Status"), ("Warnings", "Warnings")])
def test_the_numbers_of_statuses_and_warnings(heading, kind):
    section = (SOURCE_DIR / "docs/options.md").read_text(encoding="utf-8").split(f"\n## {heading}\n")[1]
    listed = re.findall(r"^\| (\d+) `(\w+)`", section.split("\n## ")[0], re.MULTILINE)
    assert listed == [(str(member.value), member.name.lower()) for member in getattr(package, kind)]
