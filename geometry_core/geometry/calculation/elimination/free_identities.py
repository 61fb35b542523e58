"""Decides whether an expression in areas and products is zero for all positions of its points.

An example is S_ABC − S_ABD − S_ADC − S_DBC. The test writes each quantity in Cartesian
coordinates, and expands the result.
"""

from collections.abc import Mapping

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    AreaQuantity,
)

_Pair = tuple[Scalar, Scalar]


def is_free_identity(quantities: AreaQuantities, value: Scalar) -> bool:
    """Is the value zero wherever its points are, whatever the givens say of them?"""
    if value == 0:
        return True
    points = quantities.points_in(value)
    capacity = 2 * len(points) + len(value.generators) + 2
    cartesian = FractionField(capacity, quantities.field.deadline)

    def variable(name: str) -> Scalar:
        return cartesian.from_poly(cartesian.add_generator(name, "letter", Sym(name)).poly)

    # The first point can be the origin and the second on the x-axis. Moving the figure changes
    # only the direction along which directed lengths are measured, and that is left arbitrary.
    coordinates: dict[str, _Pair] = {}
    for number, name in enumerate(points):
        x = variable(f"x{number}") if number > 0 else cartesian.zero
        y = variable(f"y{number}") if number > 1 else cartesian.zero
        coordinates[name] = x, y
    direction = variable("dx"), variable("dy")

    images = {}
    for generator in quantities.field.generators_in(value.numerator):
        if meaning := quantities.meanings.get(generator):
            images[generator] = _in_coordinates(meaning, coordinates, direction).numerator
        else:
            images[generator] = variable(f"r{generator.index}").numerator
    return _expand(value.numerator, quantities.field, cartesian, images).is_zero()


def _in_coordinates(
    quantity: AreaQuantity, coordinates: Mapping[str, _Pair], direction: _Pair
) -> Scalar:
    """The quantity as a polynomial. A directed length is measured along `direction`."""

    def vector(start: str, end: str) -> _Pair:
        (x1, y1), (x2, y2) = coordinates[start], coordinates[end]
        return x2 - x1, y2 - y1

    kind, points = quantity
    if kind == "length":
        return _dot(direction, vector(*points))
    if kind == "square":
        return _dot(vector(*points), vector(*points))
    if kind == "S":
        a, b, c = points
        return _cross(vector(a, b), vector(a, c)) / 2
    if kind == "P":
        a, b, c = points
        return 2 * _dot(vector(b, a), vector(b, c))
    first, second = vector(*points[:2]), vector(*points[2:])
    return _dot(first, second) if kind == "dot" else _cross(first, second)


def _dot(u: _Pair, v: _Pair) -> Scalar:
    return u[0] * v[0] + u[1] * v[1]


def _cross(u: _Pair, v: _Pair) -> Scalar:
    return u[0] * v[1] - u[1] * v[0]


def _expand(
    poly: MPoly,
    source: FractionField,
    target: FractionField,
    images: Mapping[FieldGenerator, MPoly],
) -> MPoly:
    """A polynomial of the source field at polynomials of the target, by Horner's rule."""
    if poly.is_constant():
        return target.context.constant(0 if poly.is_zero() else poly.leading_coefficient())
    source.deadline.check()
    generator = source.generators_in(poly)[-1]
    result = target.zero.numerator
    for coefficient in reversed(source.coefficients(poly, generator)):
        result = target.multiply(result, images[generator])
        result = result + _expand(coefficient, source, target, images)
    return result
