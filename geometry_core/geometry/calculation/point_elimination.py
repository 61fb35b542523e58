"""A chain of equal expressions, from which one constructed point goes at each line."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, mul
from typing import NamedTuple

from geometry_core.algebra.chain.line_parser import Links, read_links
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Poly, Scalar
from geometry_core.cas.numbers.scalars import PastLimit, Undecided, Undefined
from geometry_core.expressions.parser import Vocabulary
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Add, Div, Mul, Neg, Node, Num, Pow, rational, substituted
from geometry_core.geometry.calculation import degeneracy
from geometry_core.geometry.calculation.evidence import Evidence
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import quote
from geometry_core.protocol.verdicts import Displayed, Verdict

MOST_WRITTEN = 16  # terms
_BY_MACHINE = re.compile(r"(?i)eliminate\s+(\S+)")
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Lemma(NamedTuple):
    text: str
    condition: str = ""  # under which it holds


@dataclass(frozen=True)
class EliminationState:
    names: Names
    value: Scalar
    tree: Node | None  # as it was written, if it was
    conditions: tuple[str, ...] = ()
    is_complete: bool = False


class PointElimination(ABC):
    skill = ""
    sign_advice = "Check your signs."

    def __init__(
        self,
        plane: Plane,
        setting: AlgebraSetting,
        evidence: Evidence,
        first: Scalar,
        words: Vocabulary,
        tree: Node | None = None,
    ) -> None:
        self.plane, self._evidence, self._field, self.words = plane, evidence, first.field, words
        self.start = EliminationState(
            Names(setting.world, words), first, tree := tree or self.spelt(first)
        )
        self.goal = shown(tree, *[" is 0"] * (plane.sought is None))
        self.terms: list[tuple[str, Displayed]] = [("Start", self.goal)]

    @abstractmethod
    def links(self, typed: TypedLine) -> Links: ...

    @abstractmethod
    def quantity(self, tree: Node) -> Scalar | None:
        """The value of a part that is not plain arithmetic."""

    @abstractmethod
    def spelt(self, value: Scalar) -> Node: ...

    @abstractmethod
    def removable(self, *values: Scalar) -> list[str]:
        """The last first."""

    @abstractmethod
    def without(self, value: Scalar, point: str) -> tuple[Scalar, Lemma]: ...

    @abstractmethod
    def nonzero(self, divisor: Poly) -> str: ...

    def is_identity(self, value: Scalar) -> bool:
        return value == 0

    def rank(self, value: Scalar) -> int:
        """Of the last point that is still to go."""
        return max(map(self.plane.figure.index.__getitem__, self.removable(value)), default=-1)

    def allow(self, deadline: Deadline) -> None:
        self._field.deadline = deadline

    def lettered(
        self,
        typed: TypedLine,
        pattern: re.Pattern[str],
        meaning: Callable[[re.Match[str]], Node | None],
    ) -> Links:
        """Each quantity is read as a letter, and put back afterwards."""
        found: dict[str, Node] = {}

        def letter(match: re.Match[str]) -> str:
            if (tree := meaning(match)) is None:
                return match[0]
            found[name := f"q{len(found)}"] = tree
            return f" {name} "

        text = re.sub(r" (?=[²³^⁴-⁹])", "", pattern.sub(letter, " " * typed.start + typed.body))
        try:
            words = replace(self.words, letters=self.words.letters | set(found))
            links = read_links(TypedLine(text, typed.start), words, "=")
        except ReadError as error:
            raise ReadError(error.message, typed.span, error.mistake) from None
        return replace(links, members=tuple(substituted(tree, found) for tree in links.members))

    def value(self, tree: Node) -> Scalar:
        if (found := self.quantity(tree)) is not None:
            return found
        match tree:
            case Num(value):
                return self._field.number(value)
            case Pow(base, exponent) if (n := rational(exponent)) is not None and n in range(
                -12, 13
            ):
                return (self.value(base) if n >= 0 else self._divisor(base)) ** int(n)
            case Add(parts) | Mul(parts):
                return reduce(add if isinstance(tree, Add) else mul, map(self.value, parts))
            case Neg(inner):
                return -self.value(inner)
            case Div(top, bottom):
                return self.value(top) / self._divisor(bottom)
        raise ReadError(
            "Here quantities may only be added, multiplied, divided and raised to small powers."
        )

    def _divisor(self, tree: Node) -> Scalar:
        if not self._evidence.is_nonzero((divisor := self.value(tree)).numerator):
            raise Undefined(f"it divides by {write(tree)[:60]}, which is zero in this figure")
        return divisor

    def read(self, state: EliminationState, typed: TypedLine) -> Displayed:
        return (
            Displayed(typed.body) if _BY_MACHINE.fullmatch(typed.body) else self.links(typed).shown
        )

    def judge(
        self, state: EliminationState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, EliminationState]:
        said = self.read(state, typed)
        self.allow(deadline)
        try:
            if order := _BY_MACHINE.fullmatch(typed.body):
                return self._by_machine(state, order[1].translate(SUBSCRIPTS), said)
            return self._chained(state, self.links(typed), said)
        except Undefined as cause:
            return verdict("false", f"That has no value: {cause}.", said, "undefined"), state
        except PastLimit:
            raise Undecided from None

    def _chained(
        self, state: EliminationState, links: Links, said: Displayed
    ) -> tuple[Verdict, EliminationState]:
        """Each link is a step. The left side may restate the goal or the line before."""
        trees, after = links.members, state
        if not links.goes_on and self.value(trees[0]) in (self.start.value, state.value):
            trees = trees[1:]
        for tree in trees:
            found, after = self._written(after, tree, self.value(tree), said)
            if found.status != "ok":
                return found, state
        return found, after

    def _by_machine(
        self, state: EliminationState, point: str, said: Displayed
    ) -> tuple[Verdict, EliminationState]:
        named = (name for name in self.removable(state.value) if point in (name, name.lower()))
        if (name := next(named, None)) is None:
            raise ReadError(f"{quote(point)} is not a constructed point of your last line.")
        value, lemma = self.without(state.value, name)
        if size(value) <= MOST_WRITTEN:
            message = "The result is short enough to write out."
            return verdict("unjustified", message, said, "no-working"), state
        after = replace(
            state, value=value, tree=None, conditions=(*state.conditions, lemma.condition)
        )
        return verdict("ok", f"Done. The expression now has {size(value):,} terms.", said), after

    def _written(
        self, state: EliminationState, tree: Node, value: Scalar, said: Displayed
    ) -> tuple[Verdict, EliminationState]:
        evidence = self._evidence
        gap = value.numerator * state.value.denominator - state.value.numerator * value.denominator
        own, right = evidence.value(value), evidence.value(state.value)
        scale = evidence.sized(gap)[1] / abs(
            evidence.sized(value.denominator * state.value.denominator)[0]
        )
        if abs(own - right) > 1e-6 * (scale + 1e-6):
            is_negated = abs(own + right) < 1e-7 * abs(own)
            message = "In the figure, that is not equal to the line before."
            if is_negated:
                return verdict("false", f"{message} {self.sign_advice}", said, "sign"), state
            return verdict("false", message, said, "false"), state
        if (reason := self.step_between(state.value, value)) is None:
            message = (
                "That has the right value in the figure, but it does not come from removing one "
                "point. Take a smaller step."
            )
            return verdict("unjustified", message, said, "too-big"), state
        is_bare = state is self.start and rational(tree) is not None
        if is_bare and self.removable(state.value) and state.value.generators[1:]:
            message = "That is right, but show what the quantities become first."
            return verdict("unjustified", message, said, "no-working"), state
        divisors = (factor for factor, _ in to_tree.factors(self._field, value.denominator)[1])
        needs = (*state.conditions, reason.condition, *map(self.nonzero, divisors))
        is_done = state.is_complete or (
            rational(tree) is not None and (self.plane.sought is not None or value == 0)
        )
        note = degeneracy.provided(list(filter(None, needs))) * is_done
        found = replace(verdict("ok", f"Yes, {reason.text}.", said), reason=reason.text, note=note)
        return found, EliminationState(state.names, value, tree, needs, is_done)

    def step_between(self, before: Scalar, after: Scalar) -> Lemma | None:
        """Any true line will do, as long as it has come no further than ours would."""
        if before == after:
            return Lemma("rearranging")
        if self.is_identity(before - after):
            return Lemma("by the identities of free points")
        if not (points := self.removable(before) or self.removable(after)):
            return None
        own, lemma = self.without(before, points[0])
        if self.rank(after) < self.rank(own):
            return None
        for point in dict.fromkeys([*points, *self.removable(after)]):
            with suppress(Undecided, Undefined):
                value, alone = self.without(self._field.of((before - after).numerator), point)
                if self.is_identity(value):
                    return Lemma(_reason(point, self.removable(after)), alone.condition)
        gap, used = self._emptied(self._field.of((own - after).numerator))
        if not self.is_identity(gap):
            raise Undecided
        # Else the two would be equal only because each of them can be worked out to the end.
        if (needed := self._emptied(own)[1]) and set(needed) <= set(used):
            return None
        conditions = dict.fromkeys(filter(None, [lemma.condition, *used.values()]))
        return Lemma(_reason(points[0], self.removable(after)), "; ".join(conditions))

    def _emptied(self, value: Scalar) -> tuple[Scalar, dict[str, str]]:
        """Without its constructed points, and the condition for removing each of them."""
        conditions = {}
        while (rest := self.removable(value)) and not self.is_identity(value):
            value, lemma = self.without(value, rest[0])
            conditions[rest[0]] = lemma.condition
        return value, conditions

    @abstractmethod
    def unworked(self, state: EliminationState, point: str, value: Scalar) -> Node | None:
        """With that point put in and not all collected, if that is the better line to write."""

    def steps(self, state: EliminationState, deadline: Deadline) -> Iterator[Suggestion]:
        self.allow(deadline)
        if not (points := self.removable(state.value)):
            yield from self.last_steps(state.value)
            return
        value, lemma = self.without(state.value, point := points[0])
        look = f"Of the points in your last line, {point} was made last. Remove it."
        if tree := self.unworked(state, point, value):
            yield Suggestion(f"= {write(tree)}", look, lemma.text)
        is_short = size(value) <= MOST_WRITTEN
        yield Suggestion(
            f"= {write(self.spelt(value))}" if is_short else f"eliminate {point}", look, lemma.text
        )

    def last_steps(self, value: Scalar) -> Iterator[Suggestion]:
        if value.rational is not None:
            yield Suggestion(
                f"= {write(self.spelt(value))}",
                "No constructed point is left.",
                "Multiply out, collect and cancel.",
            )

    def outlook(self, state: EliminationState) -> str:
        end = "0" if self.plane.sought is None else "a number"
        return f"Remove the constructed points, the last first, until {end} is left."


def _reason(point: str, left: Sequence[str]) -> str:
    return "by the givens" if point in left else f"eliminating {point}"


def size(value: Scalar) -> int:
    return len(value.numerator) + len(value.denominator) - 1
