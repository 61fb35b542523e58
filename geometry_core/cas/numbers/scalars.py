# ruff: noqa: I001
# fmt: off
"""Moved."""

from geometry_core.cas.errors import Undefined  # noqa: F401  # FORWARD
from geometry_core.cas.errors import Undecided  # noqa: F401  # FORWARD
from geometry_core.cas.errors import IllFormed as Senseless  # noqa: F401  # FORWARD
from geometry_core.cas.errors import LimitExceeded as PastLimit  # noqa: F401  # FORWARD
from geometry_core.cas.errors import InfeasibleSigns as EmptyCell  # noqa: F401  # FORWARD
from geometry_core.cas.errors import ENGINE_FAILURES  # noqa: F401  # FORWARD
from geometry_core.cas.errors import DIVISION_BY_ZERO as DIVISION  # noqa: F401  # FORWARD
from geometry_core.cas.errors import NEGATIVE_ROOT  # noqa: F401  # FORWARD
from geometry_core.cas.errors import BAD_LOGARITHM  # noqa: F401  # FORWARD
from geometry_core.cas.errors import BAD_SINE  # noqa: F401  # FORWARD
from geometry_core.cas.errors import BAD_FACTORIAL  # noqa: F401  # FORWARD
from geometry_core.cas.errors import TOO_LARGE as HUGE  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.domain import MAX_BITS as MOST_BITS  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.domain import MAX_FACTORIAL as MOST_FACTORIAL  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.values import ExactValue as Value  # noqa: F401  # FORWARD
