"""The area method: points go from an expression in signed areas and Pythagorean differences."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from geometry_core.algebra.chain.line_parser import Links
from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Poly, Scalar
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Pow, Sym, rational, rebuilt, swapped
from geometry_core.expressions.vector_products import Grades
from geometry_core.geometry.calculation import area_lemmas, conditions, degeneracy
from geometry_core.geometry.calculation.constructions import Constructions, Made
from geometry_core.geometry.calculation.point_elimination import (
    SUBSCRIPTS,
    EliminationState,
    Lemma,
    PointElimination,
    size,
)
from geometry_core.geometry.calculation.quantities import Quantities
from geometry_core.geometry.calculation.triangular import Coordinates
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import quote
from geometry_core.protocol.verdicts import Displayed

NAMES = r"[A-Z][A-Z\d₀-₉']*"
_QUANTITY = re.compile(rf"[SP]_\{{?{NAMES}\}}?|[SP]\({NAMES}\)|\[{NAMES}\]|{NAMES}")


class Area(PointElimination):
    skill = "the area method"
    sign_advice = "Check your signs: exchanging two corners negates an area."
    notation = "Write S_ABC for an area, P_ABC for AB² + CB² − AC², and AB for a directed length."
    identities = (
        "Use S_ABC = S_ABD + S_ADC + S_DBC, P_ABC = AB² + CB² − AC², and 16 S_ABC² = 4AB²·CB² "
        "− P_ABC²."
    )

    def __init__(
        self,
        plane: Plane,
        setting: AlgebraSetting,
        own: Quantities | None = None,
        grades: Grades | None = None,
    ) -> None:
        self.quantities = q = own or Quantities(plane.figure)
        self._coordinates = Coordinates(plane)
        q.field.deadline = self._coordinates.field.deadline = Deadline.after(4)
        self._made = Constructions(plane, q, self._coordinates.follows)
        ratios = frozenset(ratio.split()[0] for ratio in self._made.ratios)
        words = replace(
            setting.vocabulary, letters=ratios, constants={}, admits=lambda _: False, grades=grades
        )
        try:
            first = self._first(plane)
        except Undecided:
            need = "needs a goal that areas and squared lengths can express."
            raise ReadError(f"{self.skill.capitalize()} {need}") from None
        super().__init__(plane, setting, q.evidence, first, words)
        self.terms += [("Where", Displayed("; ".join(self._made.ratios)))] * bool(ratios)

    def _first(self, plane: Plane) -> Scalar:
        q = self.quantities
        if plane.sought is None:
            first, *others = conditions.of_goal(plane.goal, q, q.figure)
            found = (
                sum((value * value for value in others), start=first * first) if others else first
            )
            return found / to_tree.primitive(q.field, found.numerator)[0] if found != 0 else found
        if ends := conditions.parallel_ratio(plane.sought, self._coordinates.follows):
            ratio = q.length(*ends[:2]) / q.length(*ends[2:])
            return ratio if q.evidence.value(ratio) > 0 else -ratio
        return conditions.measured(plane.sought, q, q.figure)

    def allow(self, deadline: Deadline) -> None:
        self.quantities.field.deadline = self._coordinates.field.deadline = deadline

    def links(self, typed: TypedLine) -> Links:
        return self.lettered(typed, _QUANTITY, self.named)

    def named(self, match: re.Match[str]) -> Node:
        text = match[0].translate(SUBSCRIPTS)
        kind = "S" if text[0] == "[" else text[0] if text[1:2] in ("_", "(") else ""
        points = self.quantities.points_in(text[len(kind) * (text[0] != "[") :].strip("_(){}[]"))
        if len(points) not in ((3, 4) if kind else (2,)):
            message = f"{quote(match[0])} is no quantity of this figure. {self.notation}"
            raise ReadError(message, match.span())
        return Sym(f"{kind}{'_' * bool(kind)}{''.join(points)}")

    def quantity(self, tree: Node) -> Scalar | None:
        q = self.quantities
        match tree:
            case Sym(name) if name in self.words.letters:
                return q.field.of(q.field.known[tree].poly)
            case Sym(name) if "_" in name:
                a, b, c, *d = q.points_in(name[2:])
                if name[0] == "S":
                    return q.area(a, b, c) + (q.area(a, c, d[0]) if d else 0)
                return (
                    q.pythagoras(a, b, d[0]) - q.pythagoras(c, b, d[0])
                    if d
                    else q.pythagoras(a, b, c)
                )
            case Sym(name):
                return q.length(*q.points_in(name))
            case Pow(Sym(name), exponent) if rational(exponent) in range(2, 13, 2) and (
                ends := q.points_in(name)
            ):
                return q.square(*ends) ** int((rational(exponent) or 0) / 2)
        return None

    def spelt(self, value: Scalar) -> Node:
        def joined(tree: Node) -> Node:
            if isinstance(tree, Pow) and isinstance(tree.base, Pow):
                return tree.base.base ** (2 * (rational(tree.exponent) or 0))
            return rebuilt(tree, joined)

        return joined(scalar_to_tree(value, size(value) > 2))

    def removable(self, *values: Scalar) -> list[str]:
        named = {name for value in values for name in area_lemmas.points_of(self.quantities, value)}
        return [
            name for name in self.plane.figure.points[::-1] if name in named & set(self._made.ways)
        ]

    def _ways(self, value: Scalar, point: str) -> list[Made]:
        """Along a line that the expression measures, if there is a choice."""
        meanings = (self.quantities.meanings.get(g, ("", ())) for g in value.generators)
        ends = {name for kind, own in meanings if kind == "length" and point in own for name in own}
        return sorted(
            self._made.ways[point], key=lambda made: (-len(ends & set(made.line)), not made.line)
        )

    def without(self, value: Scalar, point: str) -> tuple[Scalar, Lemma]:
        made = self._ways(value, point)[0]
        value = area_lemmas.eliminated(self.quantities, value, point, made)
        found = area_lemmas.without_flat(self.quantities, value, self._made.in_line)
        return found, Lemma(self.lemma(point, made), made.condition)

    def lemma(self, point: str, made: Made) -> str:
        return made.lemma

    def unworked(self, state: EliminationState, point: str, value: Scalar) -> Node | None:
        if state is not self.start or value.rational is None:
            return None
        made = self._ways(state.value, point)[0]
        images = area_lemmas.images_of(self.quantities, state.value, point, made).items()
        return swapped(scalar_to_tree(state.value), {g.tree: self.spelt(own) for g, own in images})

    def nonzero(self, divisor: Poly) -> str:
        return degeneracy.nonzero(self.quantities, divisor)

    def is_identity(self, value: Scalar) -> bool:
        return area_lemmas.is_identity(self.quantities, value)

    def step_between(self, before: Scalar, after: Scalar) -> Lemma | None:
        """Any point may go first."""
        q = self.quantities
        gone = [name for name in self.removable(before) if name not in self.removable(after)]
        changed = [name for name in self.removable(before - after) if name not in gone]
        for point in [*gone, *changed][:4]:
            for made in self._ways(before, point)[:4]:
                with suppress(Undecided):
                    first, second = (
                        area_lemmas.eliminated(q, v, point, made) for v in (before, after)
                    )
                    if first == second or self.is_identity(first - second):
                        return Lemma(f"eliminating {point}", made.condition)
        return super().step_between(before, after)

    def last_steps(self, value: Scalar) -> Iterator[Suggestion]:
        q = self.quantities
        guess = (
            Fraction(q.evidence.value(value)).limit_denominator(10_000) if self.plane.sought else 0
        )
        line = f"= {write(scalar_to_tree(q.field.number(guess)))}"
        yield Suggestion(line, "Only free points are left.", self.identities)
