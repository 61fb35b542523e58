import random

import pytest

from tests import fuzzing


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("target", fuzzing.TARGETS)
def test_mangled_input_is_read_or_refused(target, seed):
    assert list(target(random.Random(seed)))
