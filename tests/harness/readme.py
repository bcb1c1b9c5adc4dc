"""The code blocks of the README and the manual, so that tests run what users copy."""
import re

from harness import SOURCE_DIR

MANUAL = sorted(SOURCE_DIR.glob("docs/*.md"))
PAGES = [SOURCE_DIR / "README.md", SOURCE_DIR / "examples/README.md", *MANUAL]


def page_name(page):
    return str(page.relative_to(SOURCE_DIR))


def all_blocks(page="README.md"):
    """The (heading, language, code) of each block."""
    text = (SOURCE_DIR / page).read_text(encoding="utf-8")
    found, heading = [], None
    for title, language, code in re.findall(r"^#+ ([^\n]+)$|^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        if title:
            heading = title
        else:
            found.append((heading, language, code))
    return found


def blocks(heading):
    """The (language, code) of each block of the README between this heading and the next."""
    found = [(language, code) for title, language, code in all_blocks() if title == heading]
    assert found, f"README.md has no code under the heading {heading}"
    return found


def divisors(output):
    """The (constant term of the monic H, distance) that an example printed."""
    return [(float(constant), float(distance))
            for constant, distance in re.findall(r"H = x (\S+) at distance (\S+)", output)]
