"""The value of an expression, such as AB² + 2x, at given coordinates. Angles are in degrees."""

import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

import numpy as np

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.semantics import vectors
from geometry_core.geometry.semantics.numeric_types import Array, ComplexT, modulus, sum_of
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import Expression, Quantity, is_constant

_ANGLE_MAGNITUDE = 60.0  # the error in an angle does not shrink with the angle
_MIN_RELATIVE_MAGNITUDE = 1e-3  # nor does the error in a length vanish when the length does
_RADICAND_ROUNDING = 1e-11  # in floats, a radicand this small beside its own terms is zero


@dataclass(frozen=True)
class Arithmetic(Generic[ComplexT]):
    """The operations that `ComplexLike` lacks, for one type of number."""

    number: Callable[[Fraction], ComplexT]
    degrees: Callable[[ComplexT], ComplexT]  # the argument of a complex number
    sqrt: Callable[[ComplexT | float], ComplexT]
    rotation: Callable[[ComplexT | int], ComplexT]  # the unit complex number at a constant angle
    # A radicand, given with its magnitude, or zero if it is no more than a rounding error. The root
    # of such an error would be far larger than the error, or would not exist.
    radicand: Callable[[ComplexT, ComplexT | float], ComplexT] = lambda value, _: value


# For Python's numbers and NumPy's arrays alike.
FLOATS: Arithmetic = Arithmetic(
    number=np.float64,
    degrees=lambda z: np.arctan2(z.imag, z.real) * (180 / math.pi),
    sqrt=np.sqrt,
    rotation=lambda angle: np.exp(1j * math.pi / 180 * angle),
    radicand=lambda value, magnitude: value * (abs(value) > _RADICAND_ROUNDING * magnitude),
)


class Places(dict[str, ComplexT]):
    """The coordinates of each point by name, and the value of each variable by `variable_key`.

    `size` is the diameter of the figure, which sets the scale of rounding errors. If the values are
    arrays that hold many figures, it may be an array too.
    """

    def __init__(
        self,
        values: Mapping[str, ComplexT],
        size: Array | float = 1.0,
        arithmetic: Arithmetic[ComplexT] = FLOATS,
    ) -> None:
        super().__init__(values)
        self.size = size
        self.arithmetic = arithmetic


def variable_key(variable: str) -> str:
    """The name under which a variable's value is stored. No point can have it."""
    return f"={variable}"


def is_variable_key(name: str) -> bool:
    return name.startswith("=")


def cross(u: ComplexT, v: ComplexT) -> ComplexT:
    """The cross product of two plane vectors: positive if v points to the left of u."""
    return (u.conjugate() * v).imag


def dot(u: ComplexT, v: ComplexT) -> ComplexT:
    return (u.conjugate() * v).real


def squared_length(u: ComplexT) -> ComplexT:
    return (u.conjugate() * u).real


def arm_rotation(angle: Quantity, at: Places[ComplexT]) -> ComplexT:
    """A complex number whose argument takes an angle's first arm to its second."""
    if angle.kind == "directed":
        a, b, c, d = (at[name] for name in angle.points)
        return (b - a).conjugate() * (d - c)
    a, vertex, c = (at[name] for name in angle.points)
    return (a - vertex).conjugate() * (c - vertex)


def measure(quantity: Quantity, at: Places[ComplexT]) -> ComplexT:
    """The value of a quantity, in the plane or, if the points have depths, in space."""
    kind, names = quantity
    if kind != "letter" and vectors.depth_key(names[0]) in at:
        points = [vectors.Vector.at(at, name) for name in names]
        return vectors.measure(kind, points, at.arithmetic.degrees)
    if kind == "length":
        return modulus(at[names[0]] - at[names[1]])
    if kind == "angle":
        return modulus(at.arithmetic.degrees(arm_rotation(quantity, at)))
    if kind == "directed":
        return at.arithmetic.degrees(arm_rotation(quantity, at))
    if kind == "area":  # by the shoelace formula
        first, *rest = (at[name] for name in names)
        fan = (cross(p - first, q - first) for p, q in itertools.pairwise(rest))
        return modulus(sum_of(fan)) / 2
    return at[variable_key(names[0])].real


def evaluate(node: Expression, at: Places[ComplexT]) -> ComplexT:
    return evaluate_with_magnitude(node, at)[0]


def evaluate_with_magnitude(
    node: Expression, at: Places[ComplexT]
) -> tuple[ComplexT, ComplexT | float]:
    """The value, and roughly what it would be if no terms cancelled.

    Rounding errors are proportional to the second. For 5 − 4 the result is (1, 9).
    """
    match node:
        case Quantity(kind, _):
            value = measure(node, at)
            if kind in ANGULAR:
                return value, _ANGLE_MAGNITUDE
            unit = at.size ** DIMENSIONS.get(kind, 1)
            return value, modulus(value) + _MIN_RELATIVE_MAGNITUDE * unit
        case Num(number):
            return at.arithmetic.number(number), at.arithmetic.number(abs(number))
        case Add() | Neg():
            terms = [(sign, *evaluate_with_magnitude(t, at)) for sign, t in signed_terms(node)]
            total = sum_of(sign * value for sign, value, _ in terms)
            return total, sum(magnitude for _, _, magnitude in terms)
        case Mul() | Div():
            (_, first), *factors = signed_factors(node)
            value, magnitude = evaluate_with_magnitude(first, at)
            for exponent, factor in factors:
                factor_value, factor_magnitude = evaluate_with_magnitude(factor, at)
                if exponent > 0:
                    value, magnitude = value * factor_value, magnitude * factor_magnitude
                else:
                    value, magnitude = value / factor_value, magnitude / modulus(factor_value)
            return value, magnitude
        case Pow(base, Num(power)):
            value, magnitude = evaluate_with_magnitude(base, at)
            raised = math.prod([value] * (int(power) - 1)) * value
            return raised, math.prod([magnitude] * int(power))
        case Call("sqrt", (radicand,)):
            value, magnitude = evaluate_with_magnitude(radicand, at)
            value = at.arithmetic.radicand(value, magnitude)
            return at.arithmetic.sqrt(value), at.arithmetic.sqrt(magnitude)
    raise TypeError(node)


def linear_form(node: Expression) -> dict[Quantity, float] | None:
    """The coefficient of each quantity, or None if the expression is not linear in them.

    The constant term is left out: 2·AB − CD + 5 gives {AB: 2, CD: −1}.
    """
    match node:
        case Quantity():
            return {node: 1.0}
        case _ if is_constant(node):
            return {}
        case Add() | Neg():
            form: dict[Quantity, float] = {}
            for sign, term in signed_terms(node):
                term_form = linear_form(term)
                if term_form is None:
                    return None
                for quantity, coefficient in term_form.items():
                    form[quantity] = form.get(quantity, 0.0) + sign * coefficient
            return form
        case Mul() | Div():
            return _linear_form_of_product(node)
    return None


def _linear_form_of_product(node: Expression) -> dict[Quantity, float] | None:
    """All the factors but one must be constant, and that one must be linear and no divisor."""
    factors = signed_factors(node)
    (exponent, varying), *others = [pair for pair in factors if not is_constant(pair[1])]
    if others or exponent < 0:
        return None
    form = linear_form(varying)
    if form is None:
        return None
    nowhere: Places[complex] = Places({})
    constants = [evaluate(f, nowhere).real ** power for power, f in factors if is_constant(f)]
    scale = float(math.prod(constants))
    return {quantity: scale * coefficient for quantity, coefficient in form.items()}
