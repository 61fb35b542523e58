"""Substitutes values for the generators of a fraction field."""

from collections.abc import Mapping

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar

Substitution = Mapping[FieldGenerator, Scalar]


def substitute_generators(value: Scalar, images: Substitution) -> Scalar:
    """The value with each generator replaced by its image, all at once.

    Raises `Undefined` if the denominator becomes zero, and `OutOfTime`.
    """
    numerator = _substitute(value.field, value.numerator, images)
    return numerator / _substitute(value.field, value.denominator, images)


def _substitute(field: FractionField, poly: MPoly, images: Substitution) -> Scalar:
    """Horner's rule, in one generator at a time."""
    replaced = [generator for generator in field.generators_in(poly) if generator in images]
    if not replaced:
        return field.from_poly(poly)
    field.deadline.check()
    generator = replaced[-1]
    result = field.zero
    for coefficient in reversed(field.coefficients(poly, generator)):
        result = result * images[generator] + _substitute(field, coefficient, images)
    return result
