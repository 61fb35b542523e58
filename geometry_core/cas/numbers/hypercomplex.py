# ruff: noqa: I001
# fmt: off
"""Moved."""

from geometry_core.cas.numbers.blades import ORIGIN  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.blades import QUATERNIONS  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.blades import Signature  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.blades import basis_blades as blades  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.blades import blade_name  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.multivectors import Multivector  # noqa: F401  # FORWARD
from geometry_core.cas.numbers.domain import power_by_squaring as raised  # noqa: F401  # FORWARD
