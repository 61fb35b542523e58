"""The verdict on one line: is it readable, is it true, and does it follow by its reason?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from geometry_core.geometry.deduction import definitions, messages
from geometry_core.geometry.deduction.counterexamples import refute
from geometry_core.geometry.deduction.diagnosis import diagnose, is_misworded
from geometry_core.geometry.deduction.messages import closing_note
from geometry_core.geometry.deduction.reasons import Reason, read_reason
from geometry_core.geometry.deduction.setting import GeometrySetting, check_fit, definite
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import MOST_COMBINED, Accepted, Lacking
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.reading.name_index import words_of
from geometry_core.geometry.reading.printer import write_all
from geometry_core.geometry.reading.proof_lines import Line, label_of, read_line
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.parts import lit_parts
from geometry_core.geometry.terms.statements import Atom, Chain, Equation, Statement, atoms
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINES
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.verdicts import Reading, Verdict

_SECONDS = 2.5


@dataclass(frozen=True)
class Offer:
    """A line that has been read, with its names resolved."""

    line: Line
    reason: Reason | None
    cited: tuple[int, ...]

    @property
    def statement_text(self) -> str:
        line = self.line
        return definitions.written(line) if line.builds else write_all(line.statements)

    def read_as(self, rule: Rule | None = None) -> str:
        rule = rule or (self.reason.rules[0] if self.reason else None)
        cites = ", ".join(str(citation.number) for citation in self.line.cites)
        return (
            self.statement_text
            + f" by {rule.name if rule else ''}" * bool(rule)
            + (f" from {cites}" * bool(cites))
        )


def read_offer(state: ProofState, text: str) -> Offer:
    if state.count >= MAX_LINES:
        raise ReadError(f"A proof may have {MAX_LINES} lines at most.", (0, len(text)), "limit")
    line = read_line(text, state.scope)
    check_fit(line.statements, state.figure.is_solid)
    if line.builds:
        return Offer(line, None, ())
    statements = tuple(definite(statement, state.figure) for statement in line.statements)
    shape, reason = messages.shape_of(atoms(statements)[-1]), None
    if line.reason:
        start, end = line.reason[0].start, line.reason[-1].end
        reason = read_reason(
            text[start:end], (start, end), state.figure.points, shape, state.setting.theorems
        )
    if reason:
        # The rules that conclude this sort of statement are the likelier to be meant.
        fitting = sorted(reason.rules, key=lambda rule: shape not in messages.shapes_of(rule))
        is_own = (
            words_of(reason.rules[0].name) == words_of(reason.text)
            and reason.rules[0].is_definition
        )
        reason = reason if is_own else replace(reason, rules=tuple(fitting))
    for citation in line.cites:
        if citation.number not in state.labels:
            message = f"There is no line {citation.number} before this one to cite."
            raise ReadError(message, citation.span, "unknown-line")
    cited = tuple(state.labels[citation.number] for citation in line.cites)
    return Offer(replace(line, statements=statements), reason, cited)


def judge(state: ProofState, text: str) -> tuple[Verdict, ProofState]:
    after = state.counting(label_of(text)[0])
    offer = None
    try:
        offer = read_offer(state, text)
        if offer.line.builds:
            verdict, after = definitions.judge_construction(after, offer.line)
        else:
            verdict, after = _judge_claim(after, offer)
    except ReadError as error:
        verdict = Verdict("unreadable", error.message, mistake=error.mistake, span=error.span)
    except (OutOfTime, TooLarge, OverflowError):
        verdict = Verdict("undecided", messages.TOO_BIG)
    if offer:
        rules = state.setting.rules
        if verdict.status != "ok" and offer.reason and (meant := offer.reason.rules[0]) in rules:
            verdict = replace(verdict, reason=meant.name, rule=meant.slug)
        rule = next((r for r in rules if r.slug == verdict.rule), None)
        verdict = replace(
            verdict,
            read_as=offer.read_as(None if offer.line.builds else rule),
            statement=offer.statement_text,
            parts=lit_parts(offer.line.statements),
        )
    return replace(verdict, complete=after.is_complete), after


def judge_all(state: ProofState, lines: Sequence[str]) -> tuple[list[Verdict], ProofState]:
    """Up to the line that finishes the proof."""
    verdicts = []
    for line in lines:
        verdict, state = judge(state, line)
        verdicts.append(verdict)
        if state.is_complete:
            break
    return verdicts, state


def _judge_claim(state: ProofState, offer: Offer) -> tuple[Verdict, ProofState]:
    line, setting = offer.line, state.setting
    if refusal := refute(state, line):
        return refusal, state
    knowledge = state.knowledge
    if offer.cited or knowledge.strict:
        knowledge = knowledge.citing(offer.cited)
    if offer.reason and is_misworded(offer.reason, state, line.statements):
        candidates = []
    elif offer.reason:
        candidates = [[rule for rule in offer.reason.rules if rule in setting.allowed]]
    elif setting.checking == "free":
        candidates = [[rule] for rule in simplest_first(setting)]
    else:
        candidates = []
    finder = RuleMatcher(knowledge, Deadline.after(_SECONDS))
    failure: tuple[Atom, list[Lacking]] = (atoms(line.statements)[0], [])
    for rules in candidates:
        outcome = _justify_line(line.statements, rules, finder)
        if isinstance(outcome, list):
            position = tuple(atom for accepted in outcome for atom in accepted.position)
            return messages.accepted(outcome), state.accepting(line.statements, position)
        if offer.reason:
            failure = outcome
    verdict = diagnose(state, offer.reason, offer.cited, *failure, finder)
    return replace(verdict, span=verdict.span or line.span), state


def simplest_first(setting: GeometrySetting) -> list[Rule]:
    first = (GIVEN, REFLEXIVE)
    return sorted(
        (rule for rule in setting.rules if rule in setting.allowed),
        key=lambda r: (r is EARLIER, r not in first, not r.is_definition, r is not ALGEBRA, r.cost),
    )


def _justify_line(
    statements: tuple[Statement, ...], rules: list[Rule], finder: RuleMatcher
) -> list[Accepted] | tuple[Atom, list[Lacking]]:
    """Every part must follow by the reason or be known already, and one must follow by it."""
    steps: list[Accepted] = []
    parts = atoms(statements)
    failure: tuple[Atom, list[Lacking]] | None = None
    by_reason = False
    for statement in statements:
        members = statement.members if isinstance(statement, Chain) else ()
        groups = {member: {member} for member in members}
        # The links of a chain may be shown in any order, neighbours first.
        pairs = sorted(combinations(enumerate(members), 2), key=lambda p: p[1][0] - p[0][0])
        links: list[Atom] = [Equation(a, b) for (_, a), (_, b) in pairs] or atoms([statement])
        own_failure = None
        for link in links:
            if (
                isinstance(link, Equation)
                and members
                and by_reason
                and link.right in groups[link.left]
            ):
                continue
            outcome = finder.justify(link, rules)
            by_reason |= isinstance(outcome, Accepted)
            if not isinstance(outcome, Accepted):
                own_failure = own_failure or (link, outcome)
                if len(parts) == 1 or not (known := _already_known(link, finder.knowledge)):
                    failure = failure or own_failure
                    if not members:
                        return link, outcome
                    continue
                outcome = known
            steps.append(outcome)
            if isinstance(link, Equation) and members:
                joined = groups[link.left] | groups[link.right]
                groups.update(dict.fromkeys(joined, joined))
        failure = failure or own_failure
        if members and len(groups[members[0]]) < len(groups):
            return failure or (links[0], [])
    combined = {item for step in steps if step.rule is ALGEBRA for item in step.used}
    if not by_reason or len(combined) > MOST_COMBINED:
        return failure or (parts[0], [])
    return sorted(steps, key=lambda step: step.rule not in rules)


def _already_known(atom: Atom, knowledge: Knowledge) -> Accepted | None:
    support = knowledge.support(atom)
    if support is None and isinstance(atom, Equation) and not knowledge.naming.polynomial(atom):
        support = []
    return None if support is None else Accepted(atom, EARLIER, used=tuple(support))


class DeductionChecker:
    def __init__(self, setting: GeometrySetting) -> None:
        self.start = ProofState.blank(setting)

    def read(self, state: ProofState, line: str) -> Reading:
        offer = read_offer(state, line)
        return Reading(offer.read_as(), parts=lit_parts(offer.line.statements))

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
            state, original = original.state, original.extended(line)
            if old_number == number or original.verdicts[-1].status != "ok":
                continue
            new_numbers = {old: new for new, old in enumerate(kept, 1)}
            if renumbered := _renumbered(state, line, new_numbers):
                trial = shortened.extended(renumbered)
                if trial.verdicts[-1].status == "ok":
                    kept[old_number], shortened = renumbered, trial
        return kept


def _renumbered(state: ProofState, text: str, numbers: dict[int, int]) -> str | None:
    """The line with its citations brought up to date, or None if it cites one that is gone."""
    offer = read_offer(state, text)
    if not set(offer.cited) <= set(numbers):
        return None
    if span := offer.line.cites_span:
        cites = ", ".join(str(numbers[old]) for old in dict.fromkeys(offer.cited))
        text = text[: span[0]] + cites + text[span[1] :]
    return text[slice(*label_of(text)[1])].strip()
