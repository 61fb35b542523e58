"""A statement as constraints on coordinates: residuals that must be zero, and others positive.

A residual function returns a value and a scale, whose ratio does not depend on the size of the
figure, so that one tolerance serves all figures. Where possible the value is a polynomial, so that
a point's locus can be read off from it. This module has the constraints of equations and
inequalities. Those of facts are in `plane_meaning` and `space_meaning`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from geometry_core.expressions.tree import ZERO
from geometry_core.geometry.semantics.evaluation import (
    Places,
    arm_rotation,
    evaluate,
    evaluate_with_magnitude,
    linear_form,
    squared_length,
    variable_key,
)
from geometry_core.geometry.semantics.numeric_types import TINY, ComplexT, modulus
from geometry_core.geometry.semantics.vectors import Vector
from geometry_core.geometry.terms.kinds import pick, sides
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Inequality,
    Points,
    Quantity,
    is_directed,
    letters_of,
    points_of,
    replace_quantities,
)

Residual = tuple[ComplexT, ComplexT | float]  # a value, and its scale
ResidualFunction = Callable[..., Residual]


class Constraint(NamedTuple):
    """A residual function, bound to names. Called with `Places`, it gives value ÷ scale."""

    function: ResidualFunction
    names: Points  # the points and variable keys on which it depends
    # If it comes from an equation or inequality, the function takes all the `Places`. Otherwise it
    # takes the named points, as complex numbers or, in space, as vectors.
    source: Equation | Inequality | None = None
    in_space: bool = False

    def residual(self, at: Places[ComplexT]) -> Residual[ComplexT]:
        if self.source is not None:
            return self.function(at)
        if self.in_space:
            return self.function(*[Vector.at(at, name) for name in self.names])
        return self.function(*[at[name] for name in self.names])

    def __call__(self, at: Places[ComplexT]) -> ComplexT:
        value, scale = self.residual(at)
        return value / scale


class Meaning(NamedTuple):
    """A statement holds where the first constraints are all zero and the second all positive."""

    zero: tuple[Constraint, ...]
    positive: tuple[Constraint, ...]


# Residual functions, each with the indices of its arguments among a fact's points. There is one
# constraint for each group of digits: (equally_long, "0102 1012") says of a fact about A, B and C
# that AB = AC and that BA = BC.
Templates = Sequence[tuple[ResidualFunction, str]]


class MeaningTemplate(NamedTuple):
    """The meaning of a kind of fact that has a fixed number of points."""

    zero: Templates = ()
    positive: Templates = ()

    def bind(self, points: Points, in_space: bool = False) -> Meaning:
        def constraints(templates: Templates) -> tuple[Constraint, ...]:
            return tuple(
                Constraint(function, names, in_space=in_space)
                for function, groups in templates
                for names in pick(points, groups)
            )

        return Meaning(constraints(self.zero), constraints(self.positive))


def for_each(functions: Sequence[ResidualFunction], groups: str) -> Templates:
    """Several functions of the same points, such as the components of a vector."""
    return [(function, groups) for function in functions]


def convexity_conditions(polygon: Points) -> list[Points]:
    """Each P, Q, A, B such that P and Q must be on the same side of AB, if it is to be convex."""
    return [
        (point, polygon[index - 1], *side)
        for index, side in enumerate(sides(polygon))
        for point in polygon
        if point not in (*side, polygon[index - 1])
    ]


def impossible(atom: Atom) -> Meaning:
    """A meaning that no coordinates satisfy."""
    return Meaning((), (Constraint(_always_negative, points_of(atom)[:1]),))


def _always_negative(point: ComplexT) -> Residual[ComplexT]:
    # The product gives the result the type and shape of the coordinates.
    return modulus(point) * 0 - 1, 1


def relation_meaning(atom: Equation | Inequality) -> Meaning:
    """The one constraint of an equation or inequality, in the plane or in space."""
    names = points_of(atom) + tuple(map(variable_key, letters_of(atom)))
    if isinstance(atom, Inequality):
        excess = partial(_difference, atom.larger, atom.smaller)
        return Meaning((), (Constraint(excess, names, atom),))
    if is_directed(atom):
        return Meaning((Constraint(partial(modulo_180, atom), names, atom),), ())
    return Meaning((Constraint(partial(_difference, atom.left, atom.right), names, atom),), ())


def _difference(left: Expression, right: Expression, at: Places[ComplexT]) -> Residual[ComplexT]:
    left_value, left_magnitude = evaluate_with_magnitude(left, at)
    right_value, right_magnitude = evaluate_with_magnitude(right, at)
    return left_value - right_value, left_magnitude + right_magnitude + TINY


def modulo_180(
    equation: Equation,
    at: Places[ComplexT],
    orientation: Callable[[Quantity], ComplexT | int] | None = None,
) -> Residual[ComplexT]:
    """Zero when an equation between whole multiples of angles holds modulo 180°.

    Adding angles multiplies their rotations, and a multiple of 180° is a real number. An ordinary
    angle has no sign of its own, so `orientation` must say if it turns left (1) or right (−1).
    """
    difference = equation.difference
    constant_term = evaluate(replace_quantities(difference, lambda _: ZERO), at)
    product = at.arithmetic.rotation(constant_term)
    for angle, coefficient in (linear_form(difference) or {}).items():
        rotation = arm_rotation(angle, at)
        if orientation:
            rotation = rotation.real + 1j * orientation(angle) * rotation.imag
        if coefficient <= 0:
            rotation = rotation.conjugate()
        product = product * _repeat_rotation(rotation, abs(round(coefficient)))
    return product.imag, modulus(product)


def _repeat_rotation(z: ComplexT, times: int) -> ComplexT | int:
    """A positive multiple of z to that power, by repeated squaring."""
    if times == 0:
        return 1
    if times == 1:
        return z
    square = z * z
    if times >= 4:  # a high power would overflow
        square = square / squared_length(z)
    even_power = _repeat_rotation(square, times // 2)
    return even_power * z if times % 2 else even_power
