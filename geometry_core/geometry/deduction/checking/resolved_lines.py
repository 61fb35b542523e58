"""Reads a line in the light of an attempt: the rules that it names, and the lines it cites."""

from dataclasses import dataclass, replace

from geometry_core.geometry.deduction.checking.definitions import write_definition
from geometry_core.geometry.deduction.checking.reasons import Reason, read_reason
from geometry_core.geometry.deduction.checking.topics import topic_of, topics_concluded_by
from geometry_core.geometry.deduction.setting import check_dimension, disambiguate
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.reading.name_index import words_of
from geometry_core.geometry.reading.printer import write_all
from geometry_core.geometry.reading.proof_lines import ProofLine, read_line
from geometry_core.geometry.terms.parts import highlighted_parts
from geometry_core.geometry.terms.statements import atoms
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINES
from geometry_core.protocol.verdicts import Reading


@dataclass(frozen=True)
class ResolvedLine:
    line: ProofLine
    reason: Reason | None
    cited: tuple[int, ...]  # the numbers of the lines that it cites, whatever their labels

    @property
    def statement_text(self) -> str:
        return write_definition(self.line) if self.line.builds else write_all(self.line.statements)

    def tidy_text(self, rule: Rule | None = None) -> str:
        """The whole line in standard form, by this rule or else by the likeliest one meant."""
        if rule is None and self.reason:
            rule = self.reason.rules[0]
        text = self.statement_text
        if rule:
            text += f" by {rule.name}"
        if self.line.cites:
            text += " from " + ", ".join(str(citation.number) for citation in self.line.cites)
        return text

    def reading(self) -> Reading:
        return Reading(self.tidy_text(), parts=highlighted_parts(self.line.statements))


def resolve_line(state: ProofState, text: str) -> ResolvedLine:
    """Read the text as the next line after `state`, or raise `ReadError`."""
    if state.line_count >= MAX_LINES:
        message = f"A proof may have {MAX_LINES} lines at most."
        raise ReadError(message, (0, len(text)), mistake="limit")
    line = read_line(text, state.scope)
    check_dimension(line.statements, state.figure.is_solid)
    if line.builds:
        return ResolvedLine(line, None, ())
    line = replace(line, statements=tuple(disambiguate(s, state.figure) for s in line.statements))
    reason = _resolve_reason(state, line, text)
    for citation in line.cites:
        if citation.number not in state.labels:
            message = f"There is no line {citation.number} before this one to cite."
            raise ReadError(message, citation.span, mistake="unknown-line")
    cited = tuple(state.labels[citation.number] for citation in line.cites)
    return ResolvedLine(line, reason, cited)


def _resolve_reason(state: ProofState, line: ProofLine, text: str) -> Reason | None:
    """The line's reason, with the rules that conclude this kind of statement first."""
    if not line.reason:
        return None
    start, end = line.reason[0].start, line.reason[-1].end
    topic = topic_of(atoms(line.statements)[-1])
    reason = read_reason(
        text[start:end], (start, end), state.figure.points, topic, state.setting.theorems
    )
    if reason is None:
        return None
    first = reason.rules[0]
    if first.is_definition and words_of(first.name) == words_of(reason.text):
        return reason  # A definition that is cited by its very name stays first.
    on_topic_first = sorted(reason.rules, key=lambda rule: topic not in topics_concluded_by(rule))
    return replace(reason, rules=tuple(on_topic_first))
