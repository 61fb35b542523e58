"""Deduction behind the common interface. States are remembered by the lines that led to them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from geometry_core.documents.proof_file import PROSE_HEADERS, Document, without_proof
from geometry_core.geometry.deduction import cautions, guided_mode, hinter, presenter, theorems
from geometry_core.geometry.deduction.alternative_proof import comparison
from geometry_core.geometry.deduction.checker import judge, read_offer
from geometry_core.geometry.deduction.counterexamples import coordinates
from geometry_core.geometry.deduction.goals import NoSolution
from geometry_core.geometry.deduction.messages import closing_note
from geometry_core.geometry.deduction.planner import Planner
from geometry_core.geometry.deduction.setting import open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.reading.proof_lines import label_of
from geometry_core.geometry.terms.parts import lit_parts
from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Hint, Option, Proof, Review
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Coordinates, Displayed, Reading, Verdict

_MOST_STATES = 600


@dataclass
class _Node:
    state: ProofState
    verdict: Verdict | None = None
    next: dict[str, "_Node"] = field(default_factory=dict)


class Deduction:
    def __init__(self, text: str, document: Document, position: Coordinates | None) -> None:
        self._document = document
        self.setting = setting = open_setting(
            document, position, theorems=theorems.rules_of(document)
        )
        self._root = _Node(ProofState.blank(setting))
        self._remembered = 0
        proof = tuple(entry.text for entry in document.get("proof", ()))
        self._solver = Planner(self._root.state, proof)
        described = theorems.described(document, setting.theorems)
        self._statement = without_proof(text)
        goal = [setting.sought] if setting.sought else setting.goal
        terms = listed(setting.problem.in_terms_of)
        self.problem = Problem(
            source_text=text,
            position=coordinates(setting.figure),
            method="deduction",
            headers={
                name: " ".join(entry.text for entry in document[name])
                for name in PROSE_HEADERS
                if name in document
            },
            checking=setting.checking,
            givens=tuple(
                Displayed(g.text, lit_parts(g.statements)) for g in setting.problem.givens
            ),
            task="Find" if setting.sought else "Prove",
            goal=Displayed(
                write(setting.sought) + f" in terms of {terms}" * bool(terms)
                if setting.sought
                else write_all(setting.problem.goal),
                lit_parts(goal),
            ),
            without=setting.without,
            using=setting.using,
            lines=proof,
            taught=setting.taught,
            theorems=tuple(shown for rule, shown in described.items() if rule in setting.allowed),
        )

    def _node(self, lines: Sequence[str]) -> _Node:
        if self._remembered > _MOST_STATES + len(lines):
            self._root.next, self._remembered = {}, 0
        node = self._root
        for line in lines:
            if line not in node.next:
                verdict, state = judge(node.state, line)
                if state.is_complete and not node.state.is_complete:
                    verdict = replace(verdict, note=closing_note(state))
                node.next[line] = _Node(state, verdict)
                self._remembered += 1
            node = node.next[line]
        return node

    def check(self, lines: Sequence[str], line: str) -> Verdict:
        verdict = self._node([*lines, line]).verdict
        assert verdict is not None
        return verdict

    def preview(self, lines: Sequence[str], line: str) -> Reading:
        try:
            offer = read_offer(self._node(lines).state, line)
        except ReadError as error:
            return Reading("", error.message, error.span)
        return Reading(offer.read_as(), parts=lit_parts(offer.line.statements))

    def hint(self, lines: Sequence[str], timeout: float) -> Hint:
        return hinter.hint(self._solver, self._node(lines).state, timeout)

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof:
        return self._solver.prove(self._statement, timeout, auxiliary, jobs)

    def review(self, lines: Sequence[str], timeout: float) -> Review:
        if not self._node(lines).state.is_complete:
            return Review((), "The proof is not finished yet.", ())
        verdicts = [self.check(lines[:place], line) for place, line in enumerate(lines)]
        kept = {n: line for n, line in enumerate(lines, 1) if verdicts[n - 1].status == "ok"}
        # What the last step is seen to rest on is needed; the rest is tried without.
        used = {next(n for n, verdict in enumerate(verdicts, 1) if verdict.complete)}
        current, numbers, unneeded = list(lines), list(range(1, len(lines) + 1)), []
        for number in reversed(kept):
            if number not in used:
                rest = self.take_back(current, numbers.index(number) + 1)
                if self._node(list(rest.values())).state.is_complete:
                    current, numbers = list(rest.values()), [numbers[old - 1] for old in rest]
                    unneeded.append(number)
                    continue
            used.update(verdicts[number - 1].uses)
        needed = [verdicts[number - 1] for number in kept if number not in unneeded]
        remark, other = comparison(self._solver, self._root.state, needed, timeout)
        return Review(tuple(sorted(unneeded)), remark, tuple(line.text for line in other))

    def options(
        self, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
    ) -> tuple[Option, ...]:
        with suppress(OutOfTime, TooLarge):
            return tuple(
                guided_mode.options(self._node(lines).state, givens, numbers, Deadline.after(4))
            )
        return ()

    def take_back(self, lines: Sequence[str], number: int) -> dict[int, str]:
        kept: dict[int, str] = {}
        for old, line in enumerate(lines, 1):
            before, verdict = self._node(lines[: old - 1]).state, self.check(lines[: old - 1], line)
            if old == number or verdict.status != "ok":
                continue
            renumbered = _renumbered(before, line, {o: n for n, o in enumerate(kept, 1)})
            if renumbered and self.check(list(kept.values()), renumbered).status == "ok":
                kept[old] = renumbered
        return kept

    def draw(self, lines: Sequence[str]) -> Drawing:
        start, state = self.setting, self._node(lines).state
        return presenter.draw(
            start.knowledge, start.drawn, state.knowledge, state.drawn, start.goal
        )

    def reasons(self) -> tuple[str, ...]:
        return tuple(rule.name for rule in self.setting.rules if rule in self.setting.allowed)

    def distance(self, lines: Sequence[str], timeout: float) -> int | None:
        with suppress(OutOfTime, NoSolution):
            return self._solver.distance(self._node(lines).state, Deadline.after(timeout))
        return None

    def another(self, seed: int) -> str | None:
        return None

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]:
        return tuple(cautions.cautions(self.setting, lines))

    def theorem(self, name: str, lines: Sequence[str]) -> Theorem:
        return theorems.make(name, self._document, self.setting, list(lines))


def _renumbered(state: ProofState, text: str, numbers: dict[int, int]) -> str | None:
    """The line with its citations brought up to date, or None if it cites one that is gone."""
    offer = read_offer(state, text)
    if not set(offer.cited) <= set(numbers):
        return None
    if span := offer.line.cites_span:
        cites = ", ".join(str(numbers[old]) for old in dict.fromkeys(offer.cited))
        text = text[: span[0]] + cites + text[span[1] :]
    return text[slice(*label_of(text)[1])].strip()
