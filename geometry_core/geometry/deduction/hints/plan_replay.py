"""Turns a plan into lines of text, and lets none through that the checker has not accepted."""

from collections.abc import Iterator
from dataclasses import dataclass

from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.plans import Plan, PlanStep
from geometry_core.geometry.reading.printer import write, write_construction
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.terms.statements import Atom
from geometry_core.protocol.deadline import Deadline

_DEFINITIONS = tuple(rule for rule in RULES.values() if rule.is_definition)
# The reasons by which a fact that is known already may be stated, the most natural first.
_RESTATING_RULES = (GIVEN, REFLEXIVE, *_DEFINITIONS, EARLIER, ALGEBRA, FIGURE)


@dataclass(frozen=True)
class PlannedLine:
    """A line of a machine's proof: a step, a new point or, with neither, a new variable."""

    text: str
    statements: tuple[Atom, ...]
    new_point: str = ""
    step: Accepted | None = None


def as_plan(lines: list[PlannedLine], first_number: int) -> Plan:
    """The plan that these lines carry out, if they are numbered from `first_number`."""
    points = tuple((line.new_point, line.statements) for line in lines if line.new_point)
    steps = tuple(
        PlanStep(number, line.step.claim, line.step)
        for number, line in enumerate(lines, first_number)
        if line.step
    )
    return Plan(points, steps)


def replay_to_end(state: ProofState, plan: Plan, deadline: Deadline) -> list[PlannedLine] | None:
    """The plan's lines up to the one that finishes the proof, or None if none does."""
    lines = []
    for line, after in replay(state, plan, deadline):
        lines.append(line)
        if after.is_complete:
            return lines
    return None


def replay(
    state: ProofState, plan: Plan, deadline: Deadline
) -> Iterator[tuple[PlannedLine, ProofState]]:
    """Each line with the state after it. It ends early at a line that is not accepted."""
    for point, definition in plan.points:
        text = write_construction(point, definition)
        verdict, state = judge(state, text)
        if verdict.status != "ok":
            return
        yield PlannedLine(text, definition, point), state
    for planned in plan.steps:
        deadline.check()
        accepted = _write_step(state, planned, deadline)
        if accepted is None:
            return
        line, state = accepted
        yield line, state


def _write_step(
    state: ProofState, planned: PlanStep, deadline: Deadline
) -> tuple[PlannedLine, ProofState] | None:
    """The first wording of the step that the checker accepts, and the state after it."""
    knowledge = state.knowledge
    # Lines that put points on a line or circle give rays and angles their other names, so a step
    # may depend on them without using them as premises.
    incidence_lines = {
        number
        for known in knowledge.written
        if not known.is_given and knowledge.states_incidence(known)
        for number in known.lines
    }
    for step in _rederive(state, planned, deadline):
        used = {number for known in step.used if not known.is_given for number in known.lines}
        fewest = used
        if not used and not planned.step and incidence_lines:
            # A fact that has only to be stated has usually just got its name from such a line.
            fewest = {max(incidence_lines)}
        for cited in (fewest, used | incidence_lines):
            text = f"{write(step.claim)} by {step.rule.name}{state.citation_suffix(cited)}"
            verdict, after = judge(state, text)
            if verdict.status == "ok":
                return PlannedLine(text, (step.claim,), step=step), after
    return None


def _rederive(state: ProofState, planned: PlanStep, deadline: Deadline) -> Iterator[Accepted]:
    """Justify the plan's step afresh, so that it cites lines as they are now numbered."""
    matcher = RuleMatcher(state.knowledge, state.setting.bars, deadline, planned.instance)
    rules = (planned.step.rule, *_RESTATING_RULES) if planned.step else _RESTATING_RULES
    for rule in rules:
        if rule in state.setting.allowed:
            outcome = matcher.justify(planned.statement, [rule])
            if isinstance(outcome, Accepted):
                yield outcome
