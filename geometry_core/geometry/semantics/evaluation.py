"""The value of an expression at given coordinates.

Points are complex numbers. The same code runs on arrays of floats, at high precision, and on
the recorder that turns it into a program for the page.
"""

import itertools
import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.semantics import vectors
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import Expression, Quantity, is_constant

Value = Any  # an array, an mpmath number or a recorded register


class Arithmetic(NamedTuple):
    number: Callable[[Fraction], Value]
    degrees: Callable[[Value], Value]  # the argument of a complex number
    sqrt: Callable[[Value], Value]
    rotation: Callable[[Value], Value]  # the unit complex number at a constant angle


FLOATS = Arithmetic(
    lambda value: np.float64(value),
    lambda z: np.arctan2(z.imag, z.real) * (180 / math.pi),
    np.sqrt,
    lambda angle: np.exp(1j * math.pi / 180 * angle),
)


class Places(dict[str, Value]):
    """Coordinates by name. A letter's value is kept under `letter_key`."""

    def __init__(
        self, values: Mapping[str, Value], size: Value = 1.0, arithmetic: Arithmetic = FLOATS
    ) -> None:
        super().__init__(values)
        self.size = size
        self.arithmetic = arithmetic


def letter_key(letter: str) -> str:
    return f"={letter}"


def is_letter_key(name: str) -> bool:
    return name.startswith("=")


def cross(u: Value, v: Value) -> Value:
    return (u.conjugate() * v).imag


def dot(u: Value, v: Value) -> Value:
    return (u.conjugate() * v).real


def norm(u: Value) -> Value:
    return (u.conjugate() * u).real


def turn(quantity: Quantity, at: Places) -> Value:
    """A complex number whose argument takes an angle's first arm to its second."""
    a, b, c, *d = (at[name] for name in quantity.points)
    return (b - a).conjugate() * (d[0] - c) if d else (a - b).conjugate() * (c - b)


def measure(quantity: Quantity, at: Places) -> Value:
    kind, names = quantity
    if kind != "letter" and vectors.depth_key(names[0]) in at:
        return vectors.measure(
            kind, [vectors.Vector.at(at, n) for n in names], at.arithmetic.degrees
        )
    if kind == "length":
        return abs(at[names[0]] - at[names[1]])
    if kind == "angle":
        return abs(at.arithmetic.degrees(turn(quantity, at)))
    if kind == "directed":
        return at.arithmetic.degrees(turn(quantity, at))
    if kind == "area":
        first, *rest = (at[name] for name in names)
        return abs(sum(cross(p - first, q - first) for p, q in itertools.pairwise(rest))) / 2
    return at[letter_key(names[0])].real


def evaluate(node: Expression, at: Places) -> Value:
    return sized(node, at)[0]


def sized(node: Expression, at: Places) -> tuple[Value, Value]:
    """The value, and the size of the terms in it, against which rounding is judged."""
    match node:
        case Quantity(kind, _):
            value = measure(node, at)
            if kind in ANGULAR:
                return value, 60.0
            return value, abs(value) + 1e-3 * at.size ** DIMENSIONS.get(kind, 1)
        case Num(number):
            return at.arithmetic.number(number), at.arithmetic.number(abs(number))
        case Add() | Neg():
            parts = [(sign, *sized(term, at)) for sign, term in signed_terms(node)]
            return sum(sign * value for sign, value, _ in parts), sum(part[2] for part in parts)
        case Mul() | Div():
            factors = signed_factors(node)
            value, size = sized(factors[0][1], at)
            for power, factor in factors[1:]:
                other, other_size = sized(factor, at)
                value = value * other if power > 0 else value / other
                size = size * other_size if power > 0 else size / abs(other)
            return value, size
        case Pow(base, Num(exponent)):
            value, size = sized(base, at)
            return math.prod([value] * int(exponent)), math.prod([size] * int(exponent))
        case Call("sqrt", (radicand,)):
            value, size = sized(radicand, at)
            return at.arithmetic.sqrt(value), at.arithmetic.sqrt(size)
    raise TypeError(node)


def linear_form(node: Expression) -> dict[Quantity, float] | None:
    """The coefficient of each quantity, or None if the expression is not linear in them."""
    match node:
        case Quantity():
            return {node: 1.0}
        case _ if is_constant(node):
            return {}
        case Add() | Neg():
            form: dict[Quantity, float] = {}
            for sign, term in signed_terms(node):
                if (inner := linear_form(term)) is None:
                    return None
                for quantity, weight in inner.items():
                    form[quantity] = form.get(quantity, 0.0) + sign * weight
            return form
        case Mul() | Div():
            factors = signed_factors(node)
            varying = [(power, part) for power, part in factors if not is_constant(part)]
            if (
                len(varying) > 1
                or varying[0][0] < 0
                or (inner := linear_form(varying[0][1])) is None
            ):
                return None
            fixed = [evaluate(f, Places({})) ** power for power, f in factors if is_constant(f)]
            return {q: float(math.prod(fixed)) * weight for q, weight in inner.items()}
    return None
