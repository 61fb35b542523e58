# ruff: noqa: I001
# fmt: off
"""Moved."""

from geometry_core.cas.errors import Undefined  # noqa: F401  # FORWARD
from geometry_core.cas.errors import Undecided  # noqa: F401  # FORWARD
from geometry_core.cas.errors import IllFormed as Senseless  # noqa: F401  # FORWARD
from geometry_core.cas.errors import LimitExceeded as PastLimit  # noqa: F401  # FORWARD
from geometry_core.cas.errors import InfeasibleSigns as EmptyCell  # noqa: F401  # FORWARD
from geometry_core.cas.errors import ENGINE_FAILURES  # noqa: F401  # FORWARD
