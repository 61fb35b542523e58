import gc

import pytest


@pytest.fixture(autouse=True)
def _short_collections():
    """Else a full collection walks all that earlier tests kept, and a line runs out of time."""
    yield
    gc.collect()
    gc.freeze()
