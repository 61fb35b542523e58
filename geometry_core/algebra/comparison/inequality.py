"""Inequalities. Each link is put to z3, and the hints show why a difference has its sign."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from geometry_core.algebra.chain import mistakes
from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link import Comparison, Refusal
from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.truth import UNORDERED, Query, holds, roughly
from geometry_core.cas.numbers import balls, to_tree
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import Undecided, Undefined
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import REVERSED, ZERO, Node, Relation, Sym, shape, variables_of
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed

_TRIALS = 16


class Order(Comparison):
    skill = "proving inequalities"

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        system = setting.world.system
        if system.is_complex or system.signature or system.matrix_size or system.infinitesimal:
            raise ReadError(UNORDERED)
        super().__init__(setting, goal)
        self._strict, self._weak = "<≤" if goal.sign in "<≤" else ">≥"
        self.signs = f"={self._weak}{self._strict}"
        self.outlook = (
            f"Work from the left side to the right, with {listed(self.signs, 'or')} at each step."
        )

    def reaches(self, signs: frozenset[str]) -> bool:
        return self.goal.sign == self._weak or self._strict in signs

    def still_needed(self, signs: frozenset[str]) -> str:
        return self._weak if self.reaches(signs) else self._strict

    def refusal(
        self, world: Assumptions, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Refusal | None:
        if link.sign == "=":
            return super().refusal(world, link, earlier, deadline)
        if (at := self._counterexample(world, link, deadline)) is None:
            return None
        with balls.precision(balls.USUAL_BITS):
            named = {
                name: at(Sym(name))
                for name in sorted(at.letters)
                if name not in world.system.definitions
            }
            place = f"With {mistakes.point_text(named, world.system)}, your" if named else "Your"
            try:
                left, right = (
                    mistakes.value_text(at(side), world.system) for side in (link.left, link.right)
                )
            except Undefined as cause:
                return Refusal("false", f"{place} line has no value: {cause}.", "undefined")
        advice, kind = "", "false"
        with suppress(Undecided):
            if left == right:
                advice = f" They can be equal, so try {self._weak}."
            elif not self._counterexample(
                world, Relation(link.left, REVERSED[self._weak], link.right), deadline
            ):
                advice, kind = " It holds the other way round.", "not-reversed"
        return Refusal("false", f"{place} line says that {left} {link.sign} {right}.{advice}", kind)

    def _counterexample(
        self, world: Assumptions, link: Relation, deadline: Deadline
    ) -> Evaluator | None:
        """A link must hold wherever the two sides of the goal have values."""
        ends = self.goal.left, self.goal.right
        with balls.precision(balls.USUAL_BITS):
            for _, at in sampling.points(world, _TRIALS):
                with suppress(Undecided, Undefined):
                    list(map(at, ends))
                    if not holds(link, partial(roughly, evaluate=at)):
                        return at
        from geometry_core.cas.decisions import z3_encoding  # z3 is slow to load

        query = Query((*self.setting.conditions, *(Relation(e, "=", e) for e in ends)), (link,))
        if (answer := z3_encoding.satisfy(world.system, query, deadline)) is None:
            return None
        if not answer[1]:
            raise Undecided
        with balls.precision(balls.USUAL_BITS):
            values = {name: balls.ball(Fraction(value.real)) for name, value in answer[0].items()}
        at = Evaluator(world.system, balls.Balls(False, lambda name, _: values[name]))
        at.letters |= values
        return at

    def steps(
        self, last: Node, seen: frozenset[object], deadline: Deadline
    ) -> Iterator[Suggestion]:
        system, end = self.setting.world.system, self.goal.right
        if names := [name for name in system.definitions if name in variables_of(last)]:
            after, how = self.put_in(last, names)
            yield Suggestion(
                f"= {write(after)}", "Some letters here stand for something else.", how
            )
        evaluate, way = self.forms.exactly(), 1 if self._weak == "≥" else -1
        gap = evaluate(last - end) * way
        plain, why = self._plain(gap, deadline) if not evaluate.numbers.cell else (None, "")
        rest = plain or next(iter(self.forms.of(last - end if way > 0 else end - last)), None)
        if rest and shape(line := end + rest if way > 0 else end - rest) != shape(last):
            how = "Factor it, or complete squares, so that its sign can be seen."
            yield Suggestion(f"= {write(line)}", "Set the difference of the two sides apart.", how)
        for sign in (self._strict, self._weak):
            yield Suggestion(
                f"{sign} {write(end)}", "What sign has the difference?", why or "The givens fix it."
            )

    def _plain(self, gap: Scalar, deadline: Deadline) -> tuple[Node | None, str]:
        """A form of it that is plainly not negative, and why."""
        field, said = gap.field, []
        for part in (gap.numerator, gap.denominator):
            for factor, exponent in to_tree.factors(field, part)[1]:
                tree = to_tree.polynomial(field, factor)
                signs = (s for s in "><≥≤" if self._is_so(Relation(tree, s, ZERO), deadline))
                sign = "" if exponent % 2 == 0 else next(signs, None)
                if sign is None or (sign and len(factor) > 2 and _squares(field.of(factor))):
                    return _squares(gap), "A square is never negative."
                said.append(f"{write(tree)} {sign} 0" if sign else "a square is never negative")
        short = [each for each in dict.fromkeys(said) if len(each) < 40]
        more = ", and the long factor keeps its sign too" * (len(short) < len(set(said)))
        return scalar_to_tree(gap, factored=True), f"Go factor by factor: {listed(short)}{more}."

    def _is_so(self, relation: Relation, deadline: Deadline) -> bool:
        with suppress(Undecided):
            return self._counterexample(self.setting.world, relation, deadline) is None
        return False

    def draw(self) -> Drawing:
        system, sides = self.setting.world.system, (self.goal.left, self.goal.right)
        if len(variables_of(*map(self.forms.unfolded, sides))) != 1:
            return Drawing()
        caption = "The left side as a solid curve, and the right side dashed."
        curves = [graphs.function_of(side, system) for side in sides]
        return Drawing(plots=(graphs.graph(caption, curves, (-4, 4)),))


def _squares(value: Scalar) -> Node | None:
    """As a sum of positive multiples of squares, completed for one letter at a time."""
    if value.is_constant:
        return (
            scalar_to_tree(value)
            if (value.rational or 0) >= 0 and value.rational is not None
            else None
        )
    for letter in value.generators if value.denominator.is_one() else ():
        row = Ring(x := value.field.of(letter.poly)).coefficients(value)
        half = len(row) // 2
        if len(row) % 2 and (row[-1].rational or 0) > 0:
            inner = x**half + row[half] / (2 * row[-1]) if half == 1 or row[half] != 0 else x**half
            rest = value - row[-1] * inner**2
            if len(Ring(x).coefficients(rest)) < len(row) and (others := _squares(rest)):
                return to_tree.times(scalar_to_tree(row[-1]), scalar_to_tree(inner) ** 2) + others
    return None
