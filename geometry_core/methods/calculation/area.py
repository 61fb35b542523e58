"""The area method: a chain of equal expressions, from which one point goes at each line."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from operator import add, mul

from geometry_core.algebra.numbers import spelling
from geometry_core.algebra.numbers.field import Scalar
from geometry_core.algebra.numbers.scalars import PastLimit, Undecided, Undefined
from geometry_core.deadline import Deadline
from geometry_core.language.errors import ReadError, quote
from geometry_core.language.formulas.tree import (
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    rational,
    rebuilt,
    substituted,
    swapped,
)
from geometry_core.language.formulas.writing import write
from geometry_core.language.kinds import is_position
from geometry_core.language.statements import Product, Quantity, atoms
from geometry_core.methods.calculation import conditions, degeneracy, elimination
from geometry_core.methods.calculation.conditions import Simple
from geometry_core.methods.calculation.constructions import Constructions, Made
from geometry_core.methods.calculation.quantities import Quantities
from geometry_core.methods.calculation.triangular import Coordinates
from geometry_core.methods.chain.reading import Links, read_links
from geometry_core.methods.deduction.setting import Setting as Plane
from geometry_core.methods.interface import Drawing, Shown, Verdict
from geometry_core.methods.working.lines import Names, Typed
from geometry_core.methods.working.setting import Setting, shown
from geometry_core.methods.working.way import Step, verdict

_MOST_WRITTEN = 16  # terms
_SLIDING = " A corner may slide parallel to an area's base, or at right angles to AB in P_ABC."
_BY_MACHINE = re.compile(r"(?i)eliminate\s+(\S+)")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_QUANTITY = re.compile(
    r"[SP]_\{?[A-Z][A-Z\d₀-₉']*\}?|[SP]\([A-Z][A-Z\d₀-₉']*\)|\[[A-Z][A-Z\d₀-₉']*\]|[A-Z][A-Z\d₀-₉']*"
)


@dataclass(frozen=True)
class State:
    names: Names
    value: Scalar
    conditions: tuple[str, ...] = ()
    is_complete: bool = False


class Area:
    skill = "the area method"

    def __init__(self, plane: Plane, setting: Setting) -> None:
        self._plane, self._quantities = plane, Quantities(plane.figure)
        self._coordinates = Coordinates(plane)
        self._quantities.field.deadline = self._coordinates.field.deadline = Deadline.after(4)
        self._made = Constructions(plane, self._quantities, self._coordinates.follows)
        ratios = frozenset(ratio.split()[0] for ratio in self._made.ratios)
        self._words = replace(
            setting.vocabulary, letters=ratios, constants={}, admits=lambda _: False
        )
        try:
            first = self._sought() if plane.sought is not None else self._difference()
        except Undecided:
            raise ReadError(
                "The area method needs a goal that areas and squared lengths can express."
            ) from None
        self.start = State(Names(setting.world, self._words), first)
        ending = " is 0" if plane.sought is None else ""
        self.goal = shown(_spelt(first), *[ending] * bool(ending))
        self.terms = [("Where", Shown("; ".join(self._made.ratios)))] * bool(ratios)

    def _difference(self) -> Scalar:
        q, goals = self._quantities, atoms(self._plane.goal)
        parts = [conditions.vanishing(goal, q, q.figure) for goal in goals]
        if not all(parts) or any(map(is_position, goals)):
            raise Undecided
        first, *others = (value for part in parts for value in part)
        found = sum((value * value for value in others), start=first * first) if others else first
        return found / spelling.primitive(q.field, found.top)[0] if found != 0 else found

    def _sought(self) -> Scalar:
        q, sought = self._quantities, self._plane.sought
        assert sought is not None
        match sought:
            case Product(((1, Quantity("length", (a, b))), (-1, Quantity("length", (c, d))))):
                if self._coordinates.follows(Simple("parallel", (a, b, c, d))):
                    ratio = q.length(a, b) / q.length(c, d)
                    return ratio if q.evidence.value(ratio) > 0 else -ratio
        return conditions.measured(sought, q, q.figure)

    def _links(self, typed: Typed) -> Links:
        """Each quantity is read as a letter, and put back afterwards."""
        found: dict[str, Node] = {}

        def letter(match: re.Match[str]) -> str:
            text = match[0].translate(_SUBSCRIPTS)
            kind = "S" if text[0] == "[" else text[0] if text[1:2] in ("_", "(") else ""
            points = self._quantities.points_in(
                text[len(kind) * (text[0] != "[") :].strip("_(){}[]")
            )
            if len(points) not in ((3, 4) if kind else (2,)):
                advice = (
                    "Write S_ABC for an area, P_ABC for AB² + CB² − AC², and AB for a directed "
                    "length."
                )
                raise ReadError(
                    f"{quote(match[0])} is no quantity of this figure. {advice}", match.span()
                )
            found[name := f"q{len(found)}"] = Sym(f"{kind}{'_' * bool(kind)}{''.join(points)}")
            return f" {name} "

        text = _QUANTITY.sub(
            letter,
            typed.text[: typed.start].translate({ord(c): " " for c in typed.text}) + typed.body,
        )
        text = re.sub(r" (?=[²³^⁴-⁹])", "", text)
        try:
            links = read_links(
                Typed(text, typed.start),
                replace(self._words, letters=self._words.letters | set(found)),
            )
        except ReadError as error:
            raise ReadError(error.message, typed.span, error.mistake) from None
        return replace(links, members=tuple(substituted(tree, found) for tree in links.members))

    def _value(self, tree: Node) -> Scalar:
        q = self._quantities
        match tree:
            case Num(value):
                return q.field.number(value)
            case Sym(name) if name in self._words.letters:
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
            case Pow(base, exponent) if (n := rational(exponent)) is not None and n in range(
                -12, 13
            ):
                is_length = isinstance(base, Sym) and len(ends := q.points_in(base.name)) == 2
                return (
                    q.square(*ends) ** int(n / 2)
                    if is_length and n % 2 == 0
                    else self._value(base) ** int(n)
                )
            case Add(parts) | Mul(parts):
                return reduce(add if isinstance(tree, Add) else mul, map(self._value, parts))
            case Neg(inner):
                return -self._value(inner)
            case Div(top, bottom):
                if not q.evidence.is_nonzero((divisor := self._value(bottom)).top):
                    raise Undefined(
                        f"it divides by {write(bottom)[:60]}, which is zero in this figure"
                    )
                return self._value(top) / divisor
        raise ReadError(
            "Here quantities may only be added, multiplied, divided and raised to small powers."
        )

    def read(self, state: State, typed: Typed) -> Shown:
        if _BY_MACHINE.fullmatch(typed.body):
            return Shown(typed.body)
        links = self._links(typed)
        parts = [part for tree in links.members for part in ("=", tree)]
        return shown(*(parts if links.goes_on else parts[1:]))

    def _removable(self, *values: Scalar) -> list[str]:
        """The last first."""
        named = {
            name for value in values for name in elimination.points_of(self._quantities, value)
        }
        return [
            name
            for name in self._plane.figure.points[::-1]
            if name in named and name in self._made.ways
        ]

    def _ways(self, value: Scalar, point: str) -> list[Made]:
        """Along a line that the expression measures, if there is a choice."""
        meanings = (
            self._quantities.meanings.get(generator, ("", ())) for generator in value.generators
        )
        ends = {
            name
            for kind, points in meanings
            if kind == "length" and point in points
            for name in points
        }
        return sorted(
            self._made.ways[point], key=lambda made: (-len(ends & set(made.line)), not made.line)
        )

    def _without(self, value: Scalar, point: str) -> tuple[Scalar, Made]:
        made = self._ways(value, point)[0]
        value = elimination.eliminated(self._quantities, value, point, made)
        return elimination.without_flat(self._quantities, value, self._made.in_line), made

    def judge(self, state: State, typed: Typed, deadline: Deadline) -> tuple[Verdict, State]:
        q, said = self._quantities, self.read(state, typed)
        q.field.deadline = self._coordinates.field.deadline = deadline
        try:
            if order := _BY_MACHINE.fullmatch(typed.body):
                return self._by_machine(state, order[1].translate(_SUBSCRIPTS), said)
            return self._chained(state, self._links(typed), said)
        except Undefined as cause:
            return verdict("false", f"That has no value: {cause}.", said, "undefined"), state
        except PastLimit:
            raise Undecided from None

    def _chained(self, state: State, links: Links, said: Shown) -> tuple[Verdict, State]:
        """Each link is a step. The left side may restate the goal or the line before."""
        trees, after = links.members, state
        if not links.goes_on and self._value(trees[0]) in (self.start.value, state.value):
            trees = trees[1:]
        for tree in trees:
            found, after = self._written(after, tree, self._value(tree), said)
            if found.status != "ok":
                return found, state
        return found, after

    def _by_machine(self, state: State, point: str, said: Shown) -> tuple[Verdict, State]:
        if point not in self._removable(state.value):
            raise ReadError(f"{quote(point)} is not a constructed point of your last line.")
        value, made = self._without(state.value, point)
        if _size(value) <= _MOST_WRITTEN:
            return verdict(
                "unjustified", "The result is short enough to write out.", said, "no-working"
            ), state
        after = replace(state, value=value, conditions=(*state.conditions, made.condition))
        return verdict("ok", f"Done. The expression now has {_size(value):,} terms.", said), after

    def _written(
        self, state: State, tree: Node, value: Scalar, said: Shown
    ) -> tuple[Verdict, State]:
        q = self._quantities
        gap = value.top * state.value.bottom - state.value.top * value.bottom
        own, right = q.evidence.value(value), q.evidence.value(state.value)
        if abs(own - right) > 1e-6 * (
            q.evidence.sized(gap)[1] / abs(q.evidence.sized(value.bottom * state.value.bottom)[0])
            + 1e-6
        ):
            is_negated = abs(own + right) < 1e-7 * abs(own)
            advice = " Check your signs: exchanging two corners negates an area." * is_negated
            return verdict(
                "false",
                f"In the figure, that is not equal to the line before.{advice}",
                said,
                "sign" if is_negated else "false",
            ), state
        if (reason := self._step_between(state.value, value)) is None:
            message = (
                "That has the right value in the figure, but it does not come from removing one "
                "point. Take a smaller step."
            )
            return verdict("unjustified", message, said, "too-big"), state
        if (
            state is self.start
            and rational(tree) is not None
            and self._removable(state.value)
            and state.value.generators[1:]
        ):
            message = "That is right, but show what the quantities become first."
            return verdict("unjustified", message, said, "no-working"), state
        divisors = (factor for factor, _ in spelling.factors(q.field, value.bottom)[1])
        needs = (*state.conditions, reason[1], *(degeneracy.nonzero(q, f) for f in divisors))
        is_done = state.is_complete or (
            rational(tree) is not None and (self._plane.sought is not None or value == 0)
        )
        found = verdict("ok", f"Yes, {reason[0]}.", said)
        note = degeneracy.provided(list(filter(None, needs)))
        return replace(found, reason=reason[0], note=note * is_done), State(
            state.names, value, needs, is_done
        )

    def _step_between(self, before: Scalar, after: Scalar) -> tuple[str, str] | None:
        """Its reason, and its condition."""
        q, gap = self._quantities, before - after
        if gap == 0:
            return "rearranging", ""
        gone = [name for name in self._removable(before) if name not in self._removable(after)]
        for point in [*gone, *(name for name in self._removable(gap) if name not in gone)][:4]:
            for made in self._ways(before, point)[:4]:
                with suppress(Undecided):
                    first, second = (
                        elimination.eliminated(q, value, point, made) for value in (before, after)
                    )
                    if first == second or elimination.is_identity(q, first - second):
                        return f"eliminating {point}", made.condition
        if elimination.is_identity(q, gap):
            return "by the identities of free points", ""
        if not (points := self._removable(before)):
            return None
        # Any other true line will do, as long as it has come no further than ours would.
        own, made = self._without(before, points[0])
        index = self._plane.figure.index
        ours, theirs = (
            max(map(index.__getitem__, self._removable(v)), default=-1) for v in (own, after)
        )
        if theirs < ours:
            return None
        gap = q.field.of((own - after).top)
        while rest := self._removable(gap):
            gap = q.field.of(self._without(gap, rest[0])[0].top)
        if not elimination.is_identity(q, gap):
            raise Undecided
        return "by the givens" if points[0] in self._removable(
            after
        ) else f"eliminating {points[0]}", made.condition

    def steps(self, state: State, deadline: Deadline) -> Iterator[Step]:
        q = self._quantities
        q.field.deadline = self._coordinates.field.deadline = deadline
        if points := self._removable(state.value):
            value, made = self._without(state.value, points[0])
            if state is self.start and value.rational is not None:
                images = elimination.images_of(q, state.value, points[0], made).items()
                both = swapped(
                    spelling.spelt(state.value), {g.tree: _spelt(image) for g, image in images}
                )
                yield Step(
                    f"= {write(both)}",
                    f"Remove {points[0]} from each quantity.",
                    made.lemma + _SLIDING,
                )
            line = (
                f"= {write(_spelt(value))}"
                if _size(value) <= _MOST_WRITTEN
                else f"eliminate {points[0]}"
            )
            yield Step(
                line,
                f"Of the points in your last line, {points[0]} was made last. Remove it.",
                made.lemma,
            )
            return
        guess = (
            q.field.number(Fraction(q.evidence.value(state.value)).limit_denominator(10_000))
            if self._plane.sought
            else q.field.zero
        )
        how = (
            "Use S_ABC = S_ABD + S_ADC + S_DBC, P_ABC = AB² + CB² − AC², and 16 S_ABC² = 4AB²·CB² "
            "− P_ABC²."
        )
        yield Step(f"= {write(spelling.spelt(guess))}", "Only free points are left.", how)

    def draw(self, state: State) -> Drawing:
        return Drawing()

    def fault(self) -> str:
        return ""

    def outlook(self, state: State) -> str:
        return (
            "Remove the constructed points, the last first, until "
            f"{'0' if self._plane.sought is None else 'a number'} is left."
        )

    def another(self, seed: int) -> str | None:
        return None


def _spelt(value: Scalar) -> Node:
    def joined(tree: Node) -> Node:
        if isinstance(tree, Pow) and isinstance(tree.base, Pow):
            return tree.base.base ** (2 * (rational(tree.exponent) or 0))
        return rebuilt(tree, joined)

    return joined(spelling.spelt(value, _size(value) > 2))


def _size(value: Scalar) -> int:
    return len(value.top) + len(value.bottom) - 1
