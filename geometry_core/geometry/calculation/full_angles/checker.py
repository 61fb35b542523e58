"""Checks the lines of the full-angle method.

The goal is written as a sum of directed angles. Each step replaces the sum by an equal one, using
at most two givens or circles, until a constant is left: 0 for a proof, or the value sought.
"""

from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import Undecided
from geometry_core.geometry.calculation.full_angles.direction_sums import (
    DirectionSum,
    integer_combination,
    write_as_angles,
)
from geometry_core.geometry.calculation.full_angles.givens import (
    AngleFact,
    AngleGivens,
    zero_sums_of,
)
from geometry_core.geometry.calculation.full_angles.line_reader import (
    NOTATION_ADVICE,
    AngleChain,
    read_angle_chain,
)
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    atoms,
    degrees,
    is_constant,
    quantities,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict

_MAX_FACTS_PER_STEP = 2
_TOO_BIG = (
    "That is true in the figure, but it needs more than two givens or circles. Take a smaller step."
)
_CLOSING_NOTE = "It holds wherever the two points that name each line are different."


@dataclass(frozen=True)
class FullAngleState:
    names: NameScope
    angle_sum: DirectionSum  # where the chain has got to
    is_complete: bool = False
    has_working: bool = False  # whether some line has had other angles than the start


class FullAngleChecker:
    skill = "the full-angle method"

    def __init__(self, setting: GeometrySetting, givens: AngleGivens, names: NameScope) -> None:
        """Raises `ReadError` unless directed angles can express the goal."""
        self._setting = setting
        self._givens = givens
        try:
            goal_sums = self._translate_goal()
        except Undecided:
            message = "The full-angle method needs one goal that directed angles can express."
            raise ReadError(message) from None
        self.start = FullAngleState(names, goal_sums[0])
        self._goal_restatements = {*goal_sums, *(-each for each in goal_sums)}
        self._start_expression = self._write_start()
        text = write(self._start_expression)
        self.goal = Displayed(text if setting.sought else f"{text} is 0")

    def _translate_goal(self) -> list[DirectionSum]:
        goals, sought = atoms(self._setting.goal), self._setting.sought
        if len(goals) > 1 or (sought and not _has_only_directed_angles(sought)):
            raise Undecided
        return self._givens.translate_goal(Equation(sought, degrees(0)) if sought else goals[0])

    def _write_start(self) -> Expression:
        """In the author's own angles, if they are directed ones."""
        match atoms(self._setting.goal):
            case [Equation() as goal] if _has_only_directed_angles(goal):
                return goal.difference
        return self._setting.sought or self._write(self.start.angle_sum)

    def _write(self, angle_sum: DirectionSum) -> Expression:
        return write_as_angles(angle_sum, self._setting.knowledge.canonicalizer)

    def read(self, state: FullAngleState, typed: TypedLine) -> Displayed:
        return read_angle_chain(typed, self._setting).reading

    def judge(
        self, state: FullAngleState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, FullAngleState]:
        """Each "=" in the line is one step."""
        chain = read_angle_chain(typed, self._setting)
        reading = chain.reading
        sums = list(map(self._translate, chain.members))
        if chain.continues:
            if len(sums) == 1 and self._restates_goal(state, sums[0]):
                restated = FullAngleState(state.names, sums[0])
                return verdict("ok", "Yes, the goal says that this is 0.", reading), restated
            sums.insert(0, state.angle_sum)
        used: list[AngleFact] = []
        for before, after in pairwise(sums):
            if not self._are_equal_in_figure(before, after):
                return self._false_verdict(before, after, reading), state
            facts = self._find_facts(before.plus(after, -1), deadline)
            if facts is None:
                return verdict("unjustified", _TOO_BIG, reading, "too-big"), state
            used += facts
        return self._accept(state, chain, sums, used)

    def _translate(self, member: Expression) -> DirectionSum:
        try:
            return self._givens.translate_equation(Equation(member, degrees(0)))
        except Undecided:
            raise ReadError(NOTATION_ADVICE) from None

    def _restates_goal(self, state: FullAngleState, angle_sum: DirectionSum) -> bool:
        """A proof may begin with any other sum that is zero just when the goal holds."""
        return (
            state is self.start
            and not self._setting.sought
            and angle_sum != state.angle_sum
            and angle_sum in self._goal_restatements
        )

    def _are_equal_in_figure(self, first: DirectionSum, second: DirectionSum) -> bool:
        return self._setting.figure.holds(Equation(self._write(first), self._write(second)))

    def _false_verdict(
        self, before: DirectionSum, after: DirectionSum, reading: Displayed
    ) -> Verdict:
        message = "In the figure, that is not equal to what it follows."
        if self._are_equal_in_figure(-before, after):
            message += " Exchanging the two lines of an angle changes its sign."
            return verdict("false", message, reading, "sign")
        return verdict("false", message, reading, "false")

    def _find_facts(
        self, difference: DirectionSum, deadline: Deadline
    ) -> tuple[AngleFact, ...] | None:
        """The fewest facts that make the difference zero, or None if it needs too many."""
        for count in range(_MAX_FACTS_PER_STEP + 1):
            for facts in combinations(self._givens.facts, count):
                zero_sums = zero_sums_of(facts)
                if difference.lines <= {line for each in zero_sums for line in each.lines}:
                    deadline.check()
                    if integer_combination(zero_sums, difference) is not None:
                        return facts
        return None

    def _accept(
        self,
        state: FullAngleState,
        chain: AngleChain,
        sums: list[DirectionSum],
        used: list[AngleFact],
    ) -> tuple[Verdict, FullAngleState]:
        """The verdict on justified steps: "ok", unless they give the answer with no work."""
        reading = chain.reading
        reason = listed(dict.fromkeys(fact.reason for fact in used))
        reason = reason or "adding and splitting angles"
        accepted = verdict("ok", f"Yes, by {reason}.", reading)
        accepted = replace(accepted, reason=reason, parts=reading.parts)
        if sums[0] not in (state.angle_sum, self.start.angle_sum):
            # This is a true equation beside the chain, which stays where it was.
            return accepted, state
        is_answer = is_constant(chain.members[-1]) and (
            bool(self._setting.sought) or sums[-1] == DirectionSum()
        )
        is_complete = state.is_complete or is_answer
        steps = chain.members if chain.continues else chain.members[1:]
        has_working = state.has_working or any(map(self._is_working, steps))
        if is_answer and not has_working and self._needs_working(state, used):
            message = "That is right, but show what the angles become first."
            return verdict("unjustified", message, reading, "no-working"), state
        if is_complete:
            accepted = replace(accepted, note=_CLOSING_NOTE)
        return accepted, FullAngleState(state.names, sums[-1], is_complete, has_working)

    def _is_working(self, member: Expression) -> bool:
        angles = set(quantities(member))
        return bool(angles) and angles != set(quantities(self._start_expression))

    def _needs_working(self, state: FullAngleState, used: list[AngleFact]) -> bool:
        """Is there a line to write between the start and the answer?"""
        if len(used) > 1:
            return True
        if state.angle_sum != self.start.angle_sum:
            return False
        joined = self._write(self.start.angle_sum)
        return len(quantities(joined)) < len(quantities(self._start_expression))


def _has_only_directed_angles(term: Expression | Equation) -> bool:
    return {quantity.kind for quantity in quantities(term)} == {"directed"}
