"""Values that are infinitely close. Such a pair may be multiplied only by what is finite."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf

from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link import Comparison, Refusal
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, Branch
from geometry_core.cas.decisions.orders_of_magnitude import Size, size_of
from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Undecided, Undefined
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ONE,
    ZERO,
    Div,
    Node,
    Relation,
    Sym,
    shape,
    substituted,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion

_SCALING = re.compile(r"(?i)multipl|times|divi[ds]|cancel")
_RULE = "Values that are infinitely close stay so only if the multiplier is finite."
_MOST_RECALLED = 8


class Closeness(Comparison):
    signs = "=≈"
    skill = "infinitesimals"
    outlook = "Work from the left side to the right. After ≈ you may drop what is infinitesimal."

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        if not (system := setting.world.system).infinitesimal:
            raise ReadError("Under Show:, ≈ means infinitely close. Add “Over: hyperreals”.")
        super().__init__(setting, goal)
        self._small, bare = Sym(system.infinitesimal), replace(system, definitions={})
        self._bare = Forms(Assumptions(bare, (Branch(bare),), ()))

    def refusal(
        self, world: Assumptions, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Refusal | None:
        is_exact = link.sign == "="
        if equality.is_equal(world, link.left, link.right, deadline.part(0.5)):
            return None
        try:
            gap = size_of(world, link.right - link.left, deadline, inf if is_exact else 0)
        except Undefined as cause:
            return Refusal("false", f"That has no value: {cause}.", "undefined")
        if (not is_exact and gap.order > 0) or gap.order == inf:
            return None
        if gap.lead is None:
            raise Undecided
        if gap.order > 0:
            return Refusal("false", "They are infinitely close, but not equal. Use ≈.", "rounded")
        message = f"The difference is {gap.kind}: its first term is {write(self._first(gap))}."
        for _, multiplier, size in self._multipliers(world, link, earlier, deadline):
            if size.order < 0:
                advice = f"You have multiplied by {write(multiplier)}, which is infinite. {_RULE}"
                return Refusal("false", f"{message} {advice}", "infinite-multiplier")
        return Refusal("false", message)

    def _first(self, size: Size) -> Node:
        power = self._small ** abs(size.order)  # type: ignore[operator]
        return (size.lead or ZERO) / power if size.order < 0 else (size.lead or ZERO) * power

    def _multipliers(
        self, world: Assumptions, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Iterator[tuple[Relation, Node, Size]]:
        """Each earlier pair of which the link is a multiple."""
        for other in [each for each in earlier[::-1] if each.sign == "≈"][:_MOST_RECALLED]:
            for a, b in ((other.left, other.right), (other.right, other.left)):
                with suppress(*ENGINE_FAILURES):
                    if equality.is_equal(world, link.left * b, link.right * a, deadline):
                        ratio = Div(link.left, a) if a != ZERO else Div(link.right, b)
                        tidy = min((ratio, *self._bare.of(ratio)), key=weight)
                        yield other, tidy, size_of(world, ratio, deadline)

    def objection(
        self,
        world: Assumptions,
        link: Relation,
        reason: str,
        earlier: tuple[Relation, ...],
        deadline: Deadline,
    ) -> Refusal | None:
        if link.sign != "≈" or not _SCALING.search(reason):
            return None
        found = list(self._multipliers(world, link, earlier, deadline))
        if any(size.order >= 0 for _, _, size in found):
            return None
        if found:
            message = f"That is true, but the multiplier {write(found[0][1])} is infinite. {_RULE}"
            return Refusal("unjustified", message, "infinite-multiplier")
        message = "That is true, but it is no multiple of an earlier line with ≈."
        return Refusal("unjustified", message, "wrong-reason")

    def steps(
        self, last: Node, seen: frozenset[object], deadline: Deadline
    ) -> Iterator[Suggestion]:
        world, end, h = self.setting.world, self.goal.right, write(self._small)
        self._bare.deadline = deadline
        definitions = world.system.definitions
        if names := [
            name
            for name in definitions
            if name in variables_of(last) and name not in variables_of(end)
        ]:
            after, how = self.put_in(last, names)
            after = min((after, *self._bare.of(after)), key=weight)
            yield Suggestion(
                f"= {write(after)}",
                "Some quantities here are made of others.",
                f"{how} Then cancel.",
            )
        for usual in sorted(self._bare.of(last), key=weight)[:1]:
            if weight(usual) < weight(last) and shape(usual) != shape(last):
                yield Suggestion(
                    f"= {write(usual)}", "Tidy your last line first.", "Cancel what you can."
                )
        if self._small.name in variables_of(self.forms.unfolded(last)):
            size, look = (
                size_of(world, last, deadline),
                f"What is left when {h} is infinitely small?",
            )
            how = f"No denominator is infinitesimal, so put 0 for {h}."
            if not equality.has_value(
                world, substituted(self.forms.unfolded(last), {self._small.name: ZERO}), deadline
            ):
                how = (
                    f"Divide above and below by their first terms. Use sin {h} = {h} − {h}³/6 + "
                    f"…, and cos {h} = 1 − {h}²/2 + …."
                )
                if size.order >= 0:
                    yield from self._by_first_terms(last, deadline)
            if size.order >= 0:
                yield Suggestion(
                    f"≈ {write(size.lead if size.order == 0 and size.lead else ZERO)}", look, how
                )
        for sign in "=≈":
            yield Suggestion(
                f"{sign} {write(end)}",
                "Compare your line with the right side.",
                "Work the right side out. Their difference is "
                + ("0." if sign == "=" else "infinitesimal."),
            )
        with suppress(*ENGINE_FAILURES):
            rest = min(
                self._bare.of(self.forms.unfolded(last - end)), key=weight, default=last - end
            )
            yield Suggestion(
                f"= {write(end + rest)}",
                "Set the difference of the two sides apart.",
                "Then its size can be seen.",
            )

    def _by_first_terms(self, last: Node, deadline: Deadline) -> Iterator[Suggestion]:
        if isinstance(last, Div):
            top, bottom = (
                self._first(size_of(self.setting.world, part, deadline, inf))
                for part in (last.numerator, last.denominator)
            )
            how = (
                "Each is its first term times something infinitely close to 1, and their quotient "
                "is finite."
            )
            yield Suggestion(
                f"≈ {write(Div(top, bottom))}", "Find the first terms above and below.", how
            )

    def draw(self) -> Drawing:
        sides = [self.forms.unfolded(side) for side in (self.goal.left, self.goal.right)]
        others = [name for name in variables_of(*sides) if name != self._small.name]
        sides = [substituted(side, dict.fromkeys(others, ONE)) for side in sides]
        curves = [graphs.function_of(side, self.setting.world.system) for side in sides]
        caption = (
            f"The left side as a solid curve, and the right side dashed, as {write(self._small)} "
            "goes down to 0."
        )
        return Drawing(
            plots=(
                graphs.graph(caption + " The other letters are 1." * bool(others), curves, (0, 1)),
            )
        )
