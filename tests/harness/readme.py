"""The code blocks of the README, so that tests run what users copy."""
import re

from harness import SOURCE_DIR


def blocks(heading):
    """The (language, code) of each block between this heading and the next."""
    text = (SOURCE_DIR / "README.md").read_text(encoding="utf-8")
    found, current = [], None
    for title, language, code in re.findall(r"^#+ ([^\n]+)$|^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        if title:
            current = title
        elif current == heading:
            found.append((language, code))
    assert found, f"README.md has no code under the heading {heading}"
    return found


def divisors(output):
    """The (constant term of the monic H, distance) that an example printed."""
    return [(float(constant), float(distance))
            for constant, distance in re.findall(r"H = x (\S+) at distance (\S+)", output)]
