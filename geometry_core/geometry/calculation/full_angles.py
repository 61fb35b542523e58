"""The full-angle method: a chain of directed angles, from which lines go a fact at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise

from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.tree import Add, Mul, Num
from geometry_core.geometry.calculation.directions import Directions, Source, Turn, combination
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.geometry.kernel.knowledge import pare
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.statement_reader import check_names
from geometry_core.geometry.reading.tokens import Token, tokenize
from geometry_core.geometry.terms.parts import lit_parts, pairs_apart
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Points,
    Quantity,
    atoms,
    degrees,
    is_constant,
    quantities,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.limits import MAX_CHAIN
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict

_MOST_SOURCES = 2
_NOTATION = "Here a line is a sum of directed angles, such as ∡(AB, CD) − ∡EFG + 90°."
_HOLDS = "It holds wherever the two points that name each line are different."


@dataclass(frozen=True)
class FullAngleState:
    names: Names
    turn: Turn
    is_complete: bool = False


class FullAngles:
    skill = "the full-angle method"

    def __init__(self, plane: Plane, setting: AlgebraSetting) -> None:
        self._plane, self._directions = plane, Directions(plane.knowledge)
        goals, sought = atoms(plane.goal), plane.sought
        try:
            if goals[1:] or (sought and {q.kind for q in quantities(sought)} != {"directed"}):
                raise Undecided
            first, *others = self._directions.of_goal(
                Equation(sought, degrees(0)) if sought else goals[0]
            )
        except Undecided:
            raise ReadError(
                "The full-angle method needs one goal that directed angles can express."
            ) from None
        self._restatements = {Turn().plus(t, sign) for t in (first, *others) for sign in (1, -1)}
        own = sought or self._spelt(first)
        if (
            goals
            and isinstance(goal := goals[0], Equation)
            and {q.kind for q in quantities(goal)} == {"directed"}
        ):
            own = goal.difference
        self._own, self.start = own, FullAngleState(Names(setting.world, setting.vocabulary), first)
        self.goal = Displayed(write(own) + " is 0" * (sought is None))
        self.terms = [("Start", self.goal)]

    def _spelt(self, turn: Turn) -> Expression:
        """Lines are paired off, those that meet at a named point first."""
        naming = self._plane.knowledge.naming
        ups, downs = (
            [line for line, n in sorted(turn.lines) for _ in range(n * sign)] for sign in (1, -1)
        )
        angles: list[Points] = []
        while ups:
            pairs = (
                (up, down, set(naming.line(*up)) & set(naming.line(*down)))
                for up in ups
                for down in downs
            )
            up, down, shared = max(pairs, key=lambda pair: bool(pair[2]))
            ups.remove(up), downs.remove(down)  # type: ignore[func-returns-value]
            if vertex := min(shared, default=None):
                down, up = ((vertex, next(p for p in line if p != vertex)) for line in (down, up))
            angles.append(down + up)
        terms: list[Expression] = []
        for points in dict.fromkeys(angles):
            angle, count = Quantity("directed", points), angles.count(points)
            terms.append(angle if count == 1 else Mul((Num(Fraction(count)), angle)))
        terms += [degrees(turn.degrees)] * bool(turn.degrees or not terms)
        return Add(tuple(terms))

    def _members(self, typed: TypedLine) -> tuple[list[Expression], bool]:
        """And whether the line starts with "="."""
        text = re.sub(
            r"[∠∡]\s*\[([01])\]", lambda m: f"{90 * int(m[1])}°".ljust(len(m[0])), typed.text
        )
        text = re.sub(r"[∠∡](\s*)\[([^][]*)\]", r"∡\1(\2)", text)
        groups: list[list[Token]] = [[]]
        for token in tokenize(" " * typed.start + text[typed.start :]):
            groups += [[]] if token.key == "=" else []
            groups[-1] += [token] * (token.key != "=")
        goes_on, scope = not groups[0] or len(groups) == 1, self._plane.problem.scope
        groups = groups[not groups[0] :]
        if len(groups) > MAX_CHAIN or not all(groups):
            raise ReadError(_NOTATION, typed.span)
        found = [read_expression(tokens, scope) for tokens in groups]
        for member, tokens in zip(found, groups, strict=True):
            check_names([member], tokens, scope)
            is_named = all(self._plane.figure.apart(*pair) for pair in pairs_apart(member))
            if not is_named or any(q.kind != "directed" for q in quantities(member)):
                raise ReadError(_NOTATION, typed.span)
        return found, goes_on

    def read(self, state: FullAngleState, typed: TypedLine) -> Displayed:
        members, goes_on = self._members(typed)
        return Displayed("= " * goes_on + " = ".join(map(write, members)), lit_parts(members))

    def _turn(self, member: Expression) -> Turn:
        try:
            return self._directions.of_equation(Equation(member, degrees(0)))
        except Undecided:
            raise ReadError(_NOTATION) from None

    def judge(
        self, state: FullAngleState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, FullAngleState]:
        (members, goes_on), said = self._members(typed), self.read(state, typed)
        turns = [*[state.turn] * goes_on, *map(self._turn, members)]
        is_restated = goes_on and turns[1] in self._restatements and not self._plane.sought
        if is_restated and state is self.start and turns[1] != state.turn and not turns[2:]:
            return verdict("ok", "Yes, the goal says that this is 0.", said), FullAngleState(
                state.names, turns[1]
            )
        used: list[Source] = []
        for before, after in pairwise(turns):
            if not self._plane.figure.holds(Equation(self._spelt(before), self._spelt(after))):
                is_negated = self._plane.figure.holds(
                    Equation(self._spelt(Turn().plus(before, -1)), self._spelt(after))
                )
                advice = " Exchanging the two lines of an angle changes its sign." * is_negated
                message = f"In the figure, that is not equal to what it follows.{advice}"
                return verdict("false", message, said, "sign" if is_negated else "false"), state
            if (sources := self._sources(before.plus(after, -1), deadline)) is None:
                message = (
                    "That is true in the figure, but it needs more than two givens or circles. "
                    "Take a smaller step."
                )
                return verdict("unjustified", message, said, "too-big"), state
            used += sources
        reason = listed(dict.fromkeys(s.reason for s in used)) or "adding and splitting angles"
        found = replace(verdict("ok", f"Yes, by {reason}.", said), reason=reason, parts=said.parts)
        if turns[0] not in (state.turn, self.start.turn):
            return found, state
        is_done = state.is_complete or (
            is_constant(members[-1]) and (bool(self._plane.sought) or turns[-1] == Turn())
        )
        if is_done and state is self.start and len(turns) == 2 and self._has_working(used):
            return verdict(
                "unjustified",
                "That is right, but show what the angles become first.",
                said,
                "no-working",
            ), state
        return replace(found, note=_HOLDS * is_done), FullAngleState(
            state.names, turns[-1], is_done
        )

    def _has_working(self, used: list[Source]) -> bool:
        plain = self._spelt(self.start.turn)
        return len(used) > 1 or len(quantities(plain)) < len(quantities(self._own))

    def _sources(self, gap: Turn, deadline: Deadline) -> tuple[Source, ...] | None:
        for count in range(_MOST_SOURCES + 1):
            for chosen in combinations(self._directions.sources, count):
                turns = [turn for source in chosen for turn in source.turns]
                if gap.support <= {line for turn in turns for line in turn.support}:
                    deadline.check()
                    if combination(turns, gap) is not None:
                        return chosen
        return None

    def steps(self, state: FullAngleState, deadline: Deadline) -> Iterator[Suggestion]:
        figure = self._plane.figure
        value = Fraction(figure.value(self._spelt(state.turn))).limit_denominator(720)
        wanted = state.turn.plus(Turn(degrees=value if self._plane.sought else Fraction(0)), -1)

        def suffice(turns: list[Turn]) -> bool:
            deadline.check()
            return combination(turns, wanted) is not None

        def rank(source: Source) -> int:
            return max(map(figure.index.__getitem__, source.points))

        ordered = sorted(self._directions.sources, key=lambda source: -len(source.turns))
        if (
            needed := pare(ordered, lambda some: suffice([t for s in some for t in s.turns]))
        ) is None:
            return
        turns = pare([turn for source in needed for turn in source.turns], suffice) or []
        shares = dict(zip(turns, combination(turns, wanted) or (), strict=True))
        results = []
        for source in needed:
            after = state.turn
            for turn in (turn for turn in source.turns if turn in shares):
                after = after.plus(turn, -shares[turn])
            results.append((sum(abs(n) for _, n in after.lines), -rank(source), after, source))
        for _, _, after, source in sorted(results, key=lambda result: result[:2]):
            gone = listed("".join(line) for line in sorted(state.turn.support - after.support))
            look = (
                f"Remove {gone}."
                if gone
                else f"Look at the lines through {figure.points[rank(source)]}."
            )
            yield Suggestion(f"= {write(self._spelt(after))}", look, source.lemma)
        how = "∡(u, v) + ∡(v, w) = ∡(u, w), and ∡(v, u) = −∡(u, v)."
        yield Suggestion(
            f"= {write(self._spelt(state.turn))}", "Join the angles that share a line.", how
        )

    def outlook(self, state: FullAngleState) -> str:
        return (
            f"Replace lines, a fact at a time, until {'a number' if self._plane.sought else '0'} "
            "is left."
        )
