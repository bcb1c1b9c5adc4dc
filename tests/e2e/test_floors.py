"""The library's folders, and its files, call one another in no circle."""
import graphlib
import re
from collections import defaultdict

import pytest
from harness import SOURCE_DIR

LIBRARY = SOURCE_DIR / "src"


def included_by(name_of):
    graph = defaultdict(set)
    for path in LIBRARY.rglob("*.[ch]"):
        own = name_of(path.relative_to(LIBRARY).as_posix())
        graph[own] |= {name_of(header) for header in re.findall(r'^#include "(.+)"', path.read_text(), re.M)} - {own}
    return graph


@pytest.mark.parametrize("name_of", [lambda path: path.split("/")[0], lambda path: path[:-2]], ids=["folders", "files"])
def test_there_is_no_circle(name_of):
    graph = included_by(name_of)
    assert len(graph) > 8
    graphlib.TopologicalSorter(graph).prepare()
