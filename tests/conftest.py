"""`make test` takes a sample of the longest sweeps, and `make test-rest` takes the other cases."""

import gc
from collections import Counter

import pytest


def pytest_addoption(parser):
    parser.addoption("--part", choices=["all", "sample", "rest"], default="all")


def pytest_collection_modifyitems(config, items):
    """A test marked `one_in(n)` has every nth of its cases in the sample, or with 0 none."""
    if (part := config.getoption("part")) == "all":
        return
    seen, parts = Counter(), {"sample": [], "rest": []}
    for item in items:
        mark = item.get_closest_marker("one_in")
        every, name = mark.args[0] if mark else 1, item.nodeid.partition("[")[0]
        seen[name] += 1
        parts["sample" if every and seen[name] % every == 0 else "rest"].append(item)
    items[:] = parts.pop(part)
    config.hook.pytest_deselected(items=parts.popitem()[1])


@pytest.fixture(autouse=True)
def _short_collections():
    """Else a full collection walks all that earlier tests kept, and a line runs out of time."""
    yield
    gc.collect()
    gc.freeze()
