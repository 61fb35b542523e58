"""The vector method: the area method, with inner and outer products as its quantities."""

import re
from typing import Literal

from geometry_core.algebra.chain.line_parser import ChainLine
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    as_rational,
    product,
)
from geometry_core.geometry.calculation.elimination.area import POINT_NAMES, AreaCalculus
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    AreaQuantity,
    VectorSum,
    scale,
)
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.protocol.errors import ReadError

_VECTOR = re.compile(POINT_NAMES)
_PAIR = rf"\s*({POINT_NAMES})\s*,\s*({POINT_NAMES})\s*"
_BRACKETED_INNER_PRODUCT = re.compile(rf"[⟨<]{_PAIR}[⟩>]")
_BRACKETED_OUTER_PRODUCT = re.compile(rf"\[{_PAIR}\]")
# The parser must know the vectors, to group products. They reach it as placeholders q0, q1, …,
# and it asks for the grade of I to learn the dimension.
_GRADE_BY_INITIAL = {"q": 1, "I": 2}


class VectorQuantities(AreaQuantities):
    """Its generators are the products AB·CD and AB∧CD, in place of P and S."""

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        return self._product("dot", a, b, c, d)

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        return self._product("wedge", a, b, c, d)

    def area(self, a: str, b: str, c: str) -> Scalar:
        return self.cross(a, b, a, c) / 2

    def pythagoras(self, a: str, b: str, c: str) -> Scalar:
        return 2 * self.dot(b, a, b, c)

    def _product(self, kind: Literal["dot", "wedge"], a: str, b: str, c: str, d: str) -> Scalar:
        """Plus or minus the generator whose points, and whose two vectors, are in order."""
        first_sign, first = self._sort(a, b)
        second_sign, second = self._sort(c, d)
        sign = first_sign * second_sign
        if sign == 0 or first == second:
            return sign * self.square(a, b) if kind == "dot" else self.field.zero
        number_of = self.figure.index
        if [number_of[name] for name in first] > [number_of[name] for name in second]:
            first, second = second, first
            if kind == "wedge":
                sign = -sign
        products = self.product_in_figure(*first, *second)
        value = products.real if kind == "dot" else products.imag
        tree = Call(kind, (Sym("".join(first)), Sym("".join(second))))
        return sign * self.generator(tree, value, AreaQuantity(kind, first + second))


class VectorCalculus(AreaCalculus):
    """A symbol such as "AB" is a vector inside a product, and a directed length outside one."""

    skill = "the vector method"
    sign_advice = "Check your signs: BA is −AB, and CD∧AB is −AB∧CD."
    _notation_advice = (
        "Write AB for a vector, AB·CD for an inner product and AB∧CD for an outer one."
    )

    def __init__(self, setting: GeometrySetting, names: NameScope) -> None:
        quantities = VectorQuantities(setting.figure)
        super().__init__(setting, names, quantities, lambda name: _GRADE_BY_INITIAL.get(name[0], 0))

    def parse(self, typed: TypedLine) -> ChainLine:
        text = _BRACKETED_INNER_PRODUCT.sub(r"(\1·\2)", typed.text)
        text = _BRACKETED_OUTER_PRODUCT.sub(r"(\1∧\2)", text)
        rewritten = TypedLine(text, typed.start)
        return self._parse_with_placeholders(rewritten, _VECTOR, self._read_quantity)

    def quantity_value(self, tree: Node) -> Scalar | None:
        quantities = self.quantities
        match tree:
            case Call("dot", (first, second)):
                return quantities.inner(self._vector(first), self._vector(second))
            case Call("wedge" | "cross", (first, second)):
                return quantities.outer(self._vector(first), self._vector(second))
            case Pow(Add() as base, power) if as_rational(power) == 2 and self._is_vector(base):
                vector = self._vector(base)
                return quantities.inner(vector, vector)
        return super().quantity_value(tree)

    def holds_unsigned(self, first: Node, second: Node) -> bool:
        """Here AB is a vector, and never a plain length."""
        return False

    def _is_vector(self, tree: Node) -> bool:
        match tree:
            case Sym(name):
                return name not in self.vocabulary.letters
            case Neg(inner):
                return self._is_vector(inner)
            case Div(numerator, denominator):
                return self._is_vector(numerator) and not self._is_vector(denominator)
            case Add(terms):
                return all(map(self._is_vector, terms))
            case Mul(factors):
                return sum(map(self._is_vector, factors)) == 1
        return False

    def _vector(self, tree: Node) -> VectorSum:
        """Evaluate a linear combination of vectors. Raises `ReadError` for any other tree."""
        if self._is_vector(tree):
            match tree:
                case Sym(name):
                    return self.quantities.vector(*self.quantities.split_names(name))
                case Neg(inner):
                    return scale(self._vector(inner), -1)
                case Div(numerator, denominator):
                    return scale(self._vector(numerator), self.evaluate(1 / denominator))
                case Add(terms):
                    return [part for term in terms for part in self._vector(term)]
                case Mul(factors):
                    (vector,) = filter(self._is_vector, factors)
                    coefficient = product(factor for factor in factors if factor is not vector)
                    return scale(self._vector(vector), self.evaluate(coefficient))
        raise ReadError(f"A product needs a vector on each side, and {write(tree)[:40]} is none.")
