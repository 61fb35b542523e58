"""The verdict on one line of a proof: is it readable, is it true, and does it follow by its reason?

A definition goes to `definitions`. A claim is first tested in the figure (`counterexamples`), then
derived by its reason (`justification`), and if that fails the mistake is named (`diagnosis`).
"""

from collections.abc import Sequence
from dataclasses import replace

from geometry_core.geometry.deduction.checking.counterexamples import refute
from geometry_core.geometry.deduction.checking.definitions import judge_definition
from geometry_core.geometry.deduction.checking.diagnosis import (
    cites_rejected,
    diagnose,
    goal_only_seen,
    is_misworded,
)
from geometry_core.geometry.deduction.checking.justification import (
    Shortfall,
    justify_line,
    simplest_first,
)
from geometry_core.geometry.deduction.checking.messages import (
    UNDECIDED_MESSAGE,
    accepting_verdict,
    closing_note,
)
from geometry_core.geometry.deduction.checking.resolved_lines import ResolvedLine, resolve_line
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.reading.line_style import label_of
from geometry_core.geometry.rules.basics import EARLIER, GIVEN
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.parts import highlighted_parts
from geometry_core.geometry.terms.statements import atoms, rename
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.verdicts import Reading, Verdict

_LINE_SECONDS = 2.5


class DeductionChecker:
    """Implements `protocol.methods.Checker`."""

    def __init__(self, setting: GeometrySetting) -> None:
        self.start = ProofState.blank(setting)

    def read(self, state: ProofState, line: str) -> Reading:
        return resolve_line(state, line).reading()

    def check(self, state: ProofState, line: str) -> tuple[Verdict, ProofState]:
        verdict, after = judge(state, line)
        if after.is_complete and not state.is_complete:
            verdict = replace(verdict, note=closing_note(after))
        return verdict, after

    def take_back(self, attempt: Attempt[ProofState], number: int) -> dict[int, str]:
        """Every other line stays if it is still accepted once its citations are renumbered."""
        kept: dict[int, str] = {}
        original = shortened = attempt.blank
        for old_number, line in enumerate(attempt.lines, 1):
            before = original.state
            original = original.extended(line)
            if old_number == number or original.verdicts[-1].status != "ok":
                continue
            new_numbers = {old: new for new, old in enumerate(kept, 1)}
            if renumbered := _renumber_citations(before, line, new_numbers):
                trial = shortened.extended(renumbered)
                if trial.verdicts[-1].status == "ok":
                    kept[old_number] = renumbered
                    shortened = trial
        return kept


def judge(state: ProofState, text: str) -> tuple[Verdict, ProofState]:
    """The verdict on a line, and the state after it. A rejected line is only counted."""
    label, _ = label_of(text)
    after = state.count_line(label)
    resolved = None
    try:
        resolved = resolve_line(state, text)
        if resolved.line.builds:
            verdict, after = judge_definition(after, resolved.line)
        else:
            verdict, after = _judge_claim(after, resolved)
    except ReadError as error:
        verdict = Verdict("unreadable", error.message, mistake=error.mistake, span=error.span)
    except (OutOfTime, TooLarge, OverflowError):
        verdict = Verdict("undecided", UNDECIDED_MESSAGE)
    if resolved:
        verdict = _add_reading(verdict, resolved, state.setting.rules)
    return replace(verdict, complete=after.is_complete), after


def judge_proof(setting: GeometrySetting, lines: Sequence[str]) -> tuple[list[Verdict], ProofState]:
    """The verdicts from a blank page up to the line that finishes the proof, and the last state."""
    state = ProofState.blank(setting)
    verdicts = []
    for line in lines:
        verdict, state = judge(state, line)
        verdicts.append(verdict)
        if state.is_complete:
            break
    return verdicts, state


def finishes_proof(setting: GeometrySetting, lines: Sequence[str]) -> bool:
    _, state = judge_proof(setting, lines)
    return state.is_complete


def _judge_claim(state: ProofState, resolved: ResolvedLine) -> tuple[Verdict, ProofState]:
    """Judge a line that states facts. `state` has counted it already."""
    line = resolved.line
    claims = atoms(line.statements)
    if refutation := refute(state, claims, line.span):
        return refutation, state
    if rejected := [number for number in resolved.cited if number not in state.accepted]:
        return replace(cites_rejected(rejected[0]), span=line.cites_span or line.span), state
    knowledge = state.knowledge
    if resolved.cited or knowledge.strict:
        knowledge = knowledge.citing(resolved.cited)
    matcher = RuleMatcher(knowledge, state.setting.bars, Deadline.after(_LINE_SECONDS))
    shortfall = Shortfall(claims[0], [])
    for rules in _rule_sets_to_try(state, resolved):
        outcome = justify_line(line.statements, rules, matcher)
        if not isinstance(outcome, Shortfall):
            if seen := [step.claim for step in outcome if _reads_off_goal(step, state)]:
                return replace(goal_only_seen(seen[0]), span=line.span), state
            position_facts = tuple(fact for step in outcome for fact in step.position)
            return accepting_verdict(outcome), state.accept_claim(line.statements, position_facts)
        shortfall = outcome
    verdict = diagnose(state, resolved.reason, resolved.cited, shortfall, matcher)
    return replace(verdict, span=verdict.span or line.span), state


def _reads_off_goal(step: Accepted, state: ProofState) -> bool:
    """Does the step take from the figure a fact of position that is to be proved?"""
    if not is_position(step.claim) or step.rule.forms:
        return False
    if step.rule in (GIVEN, EARLIER) and step.used and not any(known.lines for known in step.used):
        return False  # The problem itself states it.
    figure = state.figure
    # A second name for a point may later be shown to be the first, and the fact would be the goal.
    first_name = {
        point: next(other for other in figure.points if not figure.apart(point, other))
        for point in figure.points
    }
    return state.is_open_goal(rename(step.claim, first_name))


def _rule_sets_to_try(state: ProofState, resolved: ResolvedLine) -> list[list[Rule]]:
    """The line is accepted if the rules of any one set justify the whole of it."""
    setting, reason = state.setting, resolved.reason
    if reason is None:
        if setting.checking == "free":
            return [[rule] for rule in simplest_first(setting)]
        return []
    if is_misworded(reason, state, resolved.line.statements):
        return []
    return [[rule for rule in reason.rules if rule in setting.allowed]]


def _add_reading(verdict: Verdict, resolved: ResolvedLine, rules: tuple[Rule, ...]) -> Verdict:
    """Fill in how the line was read and, for a rejected one, which rule it attempted."""
    if verdict.status != "ok" and resolved.reason:
        attempted = resolved.reason.rules[0]
        if attempted in rules:
            verdict = replace(verdict, reason=attempted.name, rule=attempted.slug)
    rule = None
    if not resolved.line.builds:
        rule = next((each for each in rules if each.slug == verdict.rule), None)
    return replace(
        verdict,
        read_as=resolved.tidy_text(rule),
        statement=resolved.statement_text,
        parts=highlighted_parts(resolved.line.statements),
    )


def _renumber_citations(state: ProofState, text: str, new_numbers: dict[int, int]) -> str | None:
    """The line without its label and with new citations, or None if a cited line is gone."""
    resolved = resolve_line(state, text)
    if not set(resolved.cited) <= set(new_numbers):
        return None
    if resolved.line.cites_span:
        start, end = resolved.line.cites_span
        citations = ", ".join(str(new_numbers[old]) for old in dict.fromkeys(resolved.cited))
        text = text[:start] + citations + text[end:]
    _, (start, end) = label_of(text)
    return text[start:end].strip()
