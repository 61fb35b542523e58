"""Contents and irreducible factors of a field's polynomials, with signs as a textbook has them.

Each factor has coprime whole coefficients, and its first term in `term_order.py` is positive. So
y − x is always −1 times x − y, whichever of x and y was met first.
"""

from fractions import Fraction
from typing import NamedTuple

from geometry_core.cas.errors import TOO_LARGE, LimitExceeded
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FractionField
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.rings import content_of, to_fraction

_MAX_TERMS = 1_500
_MAX_DEGREE = 200


class FactoredPoly(NamedTuple):
    """A rational number times powers of non-constant polynomials."""

    content: Fraction
    factors: list[tuple[MPoly, int]]


def signed_content(field: FractionField, poly: MPoly) -> Fraction:
    """The content, with the sign of the term that is written first: −2 for −4x + 6."""
    if poly.is_zero():
        return Fraction(0)
    content = content_of(poly)
    return content if ordered_terms(field, poly)[0].coefficient > 0 else -content


def split_content(field: FractionField, poly: MPoly) -> FactoredPoly:
    """The signed content and the primitive part. A constant has no factors."""
    content = signed_content(field, poly)
    if poly.is_constant():
        return FactoredPoly(content, [])
    return FactoredPoly(content, [(poly * content.denominator / content.numerator, 1)])


def factorise(field: FractionField, poly: MPoly) -> FactoredPoly:
    """Factorise over the rationals, as if the generators had no relations.

    The simplest factors come first. Raises `LimitExceeded` for a very large polynomial.
    """
    if poly.is_constant():
        return split_content(field, poly)
    if len(poly) > _MAX_TERMS or poly.total_degree() > _MAX_DEGREE:
        raise LimitExceeded(TOO_LARGE)
    field.deadline.check()
    constant, powers = poly.factor()
    content = to_fraction(constant)
    factors = []
    for factor, exponent in powers:
        scale, ((primitive, _),) = split_content(field, factor)
        content *= scale ** int(exponent)
        factors.append((primitive, int(exponent)))
    factors.sort(key=lambda pair: (len(pair[0]) > 1, pair[0].total_degree(), pair[0].coeffs()))
    return FactoredPoly(content, factors)
