"""Turns a plan into lines of text, and lets none through that the checker has not accepted."""

from collections.abc import Iterator
from dataclasses import dataclass

from geometry_core.geometry.deduction.checker import judge
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.search import Plan
from geometry_core.geometry.prover.traceback import PlanStep
from geometry_core.geometry.reading.printer import write, write_construction
from geometry_core.geometry.rules import RULES
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.statements import Atom
from geometry_core.protocol.deadline import Deadline

_DEFINITIONS = tuple(rule for rule in RULES.values() if rule.is_definition)
_RESTATING = (GIVEN, REFLEXIVE, *_DEFINITIONS, EARLIER, ALGEBRA, FIGURE)


@dataclass(frozen=True)
class Written:
    """A line that the checker has accepted."""

    text: str
    statements: tuple[Atom, ...]
    point: str = ""  # the one that it constructs
    step: Accepted | None = None


def whole_proof(state: ProofState, plan: Plan, deadline: Deadline) -> list[Written] | None:
    lines = []
    for line, after in replay(state, plan, deadline):
        lines.append(line)
        if after.is_complete:
            return lines
    return None


def replay(
    state: ProofState, plan: Plan, deadline: Deadline
) -> Iterator[tuple[Written, ProofState]]:
    """Each line with the state after it. It ends early at a line that is not accepted."""
    for point, definition in plan.points:
        text = write_construction(point, definition)
        verdict, state = judge(state, text)
        if verdict.status != "ok":
            return
        yield Written(text, definition, point), state
    for move in plan.moves:
        deadline.check()
        if not (found := _line_for(state, move, deadline)):
            return
        yield found
        state = found[1]


def _line_for(
    state: ProofState, move: PlanStep, deadline: Deadline
) -> tuple[Written, ProofState] | None:
    written = [item for item in state.knowledge.written if not item.is_given]
    naming = {line for item in written if state.knowledge.is_placing(item) for line in item.lines}
    for step in _steps(state, move, deadline):
        used = {line for item in step.used if not item.is_given for line in item.lines}
        # A fact that has only to be said has usually just got its name from such a line.
        for cited in (used if used or move.step else set(sorted(naming)[-1:]), used | naming):
            text = f"{write(step.claim)} by {step.rule.name}{state.citing(cited)}"
            verdict, after = judge(state, text)
            if verdict.status == "ok":
                return Written(text, (step.claim,), step=step), after
    return None


def _steps(state: ProofState, move: PlanStep, deadline: Deadline) -> Iterator[Accepted]:
    """The move justified afresh, so that it cites lines as they are now numbered."""
    finder = RuleMatcher(state.knowledge, deadline, move.instance)
    for rule in (*([move.step.rule] if move.step else []), *_RESTATING):
        step = finder.justify(move.statement, [rule]) if rule in state.setting.allowed else None
        if isinstance(step, Accepted):
            yield step
