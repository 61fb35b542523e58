"""The vector method: points go from an expression in inner and outer products."""

import re

from geometry_core.algebra.chain.line_parser import Links
from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting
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
    product,
    rational,
    total,
)
from geometry_core.geometry.calculation.area import NAMES, Area
from geometry_core.geometry.calculation.constructions import Made
from geometry_core.geometry.calculation.quantities import Quantities, Vector, scaled
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.protocol.errors import ReadError

_PAIR = rf"\s*({NAMES})\s*,\s*({NAMES})\s*"
_LONGEST_LEMMA = 50
_SLIDING = (
    "In an inner product with AB, a point may slide at right angles to AB. On the perpendicular "
    "bisector of AB, it may slide to the midpoint."
)


class Products(Quantities):
    """Its letters are the products AB·CD and AB∧CD."""

    def _of_two(self, kind: str, a: str, b: str, c: str, d: str) -> Scalar:
        (one, first), (other, second) = self._sorted(a, b), self._sorted(c, d)
        if not one * other or first == second:
            return one * other * self.square(a, b) if kind == "dot" else self.field.zero
        is_swapped = [*map(self.figure.index.get, first)] > [*map(self.figure.index.get, second)]
        ends = (*second, *first) if is_swapped else (*first, *second)
        p, q, r, s = (self.spots[name] for name in ends)
        turn = (q - p).conjugate() * (s - r)
        tree = Call(kind, (Sym("".join(ends[:2])), Sym("".join(ends[2:]))))
        found = self.letter(tree, turn.real if kind == "dot" else turn.imag, (kind, ends))
        return one * other * (-found if is_swapped and kind == "wedge" else found)

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        return self._of_two("dot", a, b, c, d)

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        return self._of_two("wedge", a, b, c, d)

    def area(self, a: str, b: str, c: str) -> Scalar:
        return self.cross(a, b, a, c) / 2

    def pythagoras(self, a: str, b: str, c: str) -> Scalar:
        return 2 * self.dot(b, a, b, c)


class Vectors(Area):
    skill = "the vector method"
    sign_advice = "Check your signs: BA is −AB, and CD∧AB is −AB∧CD."
    notation = "Write AB for a vector, AB·CD for an inner product and AB∧CD for an outer one."
    identities = "Write each vector from one point, as BC = AC − AB, and multiply out."

    def __init__(self, plane: Plane, setting: AlgebraSetting) -> None:
        grades = {"q": 1, "I": 2}
        super().__init__(
            plane, setting, Products(plane.figure), lambda name: grades.get(name[0], 0)
        )

    def links(self, typed: TypedLine) -> Links:
        text = re.sub(rf"[⟨<]{_PAIR}[⟩>]", r"(\1·\2)", typed.text)
        text = re.sub(rf"\[{_PAIR}\]", r"(\1∧\2)", text)
        return self.lettered(TypedLine(text, typed.start), re.compile(NAMES), self.named)

    def quantity(self, tree: Node) -> Scalar | None:
        q = self.quantities
        match tree:
            case Call("dot", (first, second)):
                return q.inner(self._vector(first), self._vector(second))
            case Call("wedge" | "cross", (first, second)):
                return q.outer(self._vector(first), self._vector(second))
            case Pow(Add() as base, exponent) if rational(exponent) == 2 and self._is_vector(base):
                return q.inner(self._vector(base), self._vector(base))
        return super().quantity(tree)

    def _is_vector(self, tree: Node) -> bool:
        match tree:
            case Sym(name):
                return name not in self.words.letters
            case Neg(inner):
                return self._is_vector(inner)
            case Div(top, bottom):
                return self._is_vector(top) and not self._is_vector(bottom)
            case Add(terms):
                return all(map(self._is_vector, terms))
        return isinstance(tree, Mul) and sum(map(self._is_vector, tree.factors)) == 1

    def _vector(self, tree: Node) -> Vector:
        match tree if self._is_vector(tree) else None:
            case Sym(name):
                return self.quantities.arrow(*self.quantities.points_in(name))
            case Neg(inner):
                return scaled(self._vector(inner), -1)
            case Div(top, bottom):
                return scaled(self._vector(top), self.value(1 / bottom))
            case Add(terms):
                return [arrow for term in terms for arrow in self._vector(term)]
            case Mul(factors):
                (own,) = filter(self._is_vector, factors)
                return scaled(
                    self._vector(own), self.value(product(f for f in factors if f is not own))
                )
        raise ReadError(f"A product needs a vector on each side, and {write(tree)[:40]} is none.")

    def lemma(self, point: str, made: Made) -> str:
        arrows = (self.spelt(a.size) * Sym(a.start + a.end) for a in made.vector)
        formula = write(total(arrows)) if made.vector else "0"
        if len(formula) > _LONGEST_LEMMA or any(arrow.is_turned for arrow in made.vector):
            place = made.lemma.partition(". ")[0].removesuffix(".")
            return (
                f"{place}. "
                f"{_SLIDING if 'perpendicular' in place else 'Write it by earlier vectors.'}"
            )
        return f"Use {made.anchor}{point} = {formula}, and multiply out."
