"""Judges the lines under Decompose: each must have the same complex zeros as the one before.

The work is finished when the cases are an irredundant decomposition into varieties that are
irreducible over the rationals.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.common import messages
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.varieties.line_parser import display_cases, read_cases
from geometry_core.algebra.varieties.task import (
    DecompositionState,
    DecompositionTask,
    find_redundant_case,
)
from geometry_core.cas.errors import LimitExceeded, Undecided
from geometry_core.cas.polynomials.components import Irreducible
from geometry_core.cas.polynomials.varieties import LocallyClosedSet
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict


class DecompositionChecker:
    skill = "decomposing varieties"

    def __init__(self, setting: AlgebraSetting) -> None:
        self.task = DecompositionTask(setting)
        self.start = self.task.start
        self.goal = self.task.goal
        self._milestones = Milestones(setting)

    def read(self, state: DecompositionState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let.reading
        return display_cases(read_cases(typed, state.names.vocabulary))

    def judge(
        self, state: DecompositionState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, DecompositionState]:
        """Check that each union covers the other, and then whether the line is an answer."""
        if let := state.names.after_let(typed):
            with_definition = replace(state, names=let.scope)
            return verdict("ok", messages.LET_ACCEPTED, let.reading), with_definition
        cases = read_cases(typed, state.names.vocabulary)
        displayed = display_cases(cases)
        sets = self.task.sets_of(cases, state.names.assumptions.system, deadline)
        if gained := _find_uncovered(sets, state.sets, deadline):
            point = self._describe_point(gained, deadline)
            message = f"{point} meets your line but not the system."
            return verdict("false", message, displayed, "gained-root"), state
        if lost := _find_uncovered(state.sets, sets, deadline):
            point = self._describe_point(lost, deadline)
            message = f"{point} meets the system but none of your cases."
            return verdict("false", message, displayed, "lost-root"), state
        seen = state.seen | ({displayed.text} - {self.goal.text})
        after = replace(state, cases=tuple(cases), sets=sets, seen=seen)
        if remaining_work := self._remaining_work(after, deadline):
            message = f"Yes, those are the same zeros. {remaining_work}"
            return verdict("ok", message, displayed), after
        if missing := self._milestones.missing_working(state.seen):
            return verdict("unjustified", missing, displayed, "no-working"), state
        message = "Yes, those are the same zeros. Each case is irreducible, and each is needed."
        return verdict("ok", message, displayed), replace(after, is_complete=True)

    def _describe_point(self, points: LocallyClosedSet, deadline: Deadline) -> str:
        """Name a point of the set, by as many of its coordinates as can be small integers."""
        names = self.task.ring.names
        coordinates: dict[int, int] = {}
        with suppress(OutOfTime, LimitExceeded):
            coordinates = points.example(deadline.part(0.5))
        if not coordinates:
            return "Some point"
        equations = listed(
            f"{write(Sym(names[index]))} = {str(value).replace('-', '−')}"
            for index, value in coordinates.items()
        )
        is_whole_point = len(coordinates) == len(names)
        return f"The point {equations}" if is_whole_point else f"A point with {equations}"

    def _remaining_work(self, state: DecompositionState, deadline: Deadline) -> str:
        """Empty only if the cases are proved to be irreducible and irredundant."""
        if not all(points.nonzero.is_constant() for points in state.sets):
            return "A case with ≠ is not a variety yet."
        if state.uses_let_variables:
            return messages.USE_ORIGINAL_VARIABLES
        try:
            if find_redundant_case(state.sets, deadline) is not None:
                return "One of the cases is not needed."
            results = (self.task.irreducibility_of(variety, deadline) for variety in state.sets)
            if not all(isinstance(result, Irreducible) for result in results):
                return "A case can be split further."
        except (Undecided, LimitExceeded, OutOfTime):
            return "Whether its cases are irreducible could not be decided."
        return ""


def _find_uncovered(
    sets: Sequence[LocallyClosedSet], cover: Sequence[LocallyClosedSet], deadline: Deadline
) -> LocallyClosedSet | None:
    """A non-empty part of one of the sets that lies outside the union of `cover`."""
    try:
        return next(filter(None, (points.outside(cover, deadline) for points in sets)), None)
    except LimitExceeded:
        # It is our Gröbner basis that has grown too large, which is no fault of the line.
        raise Undecided from None
