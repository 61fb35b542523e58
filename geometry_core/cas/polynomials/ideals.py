# ruff: noqa: I001
# fmt: off
"""Moved."""

from geometry_core.cas.polynomials.groebner import groebner_basis  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.groebner import groebner_basis as basis  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.groebner import is_member  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.varieties import LocallyClosedSet  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.varieties import LocallyClosedSet as Piece  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.varieties import bounded_product  # noqa: F401  # FORWARD
from geometry_core.cas.polynomials.varieties import bounded_product as product  # noqa: F401  # FORWARD
