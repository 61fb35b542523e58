"""A construction behind the common interface."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from geometry_core.documents.proof_file import PROSE_HEADERS, Document, without_proof
from geometry_core.geometry.construction import actions, checker
from geometry_core.geometry.construction.classical_constructions import Move
from geometry_core.geometry.construction.curves import TOOLS
from geometry_core.geometry.construction.planner import planned
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.construction.task import open_task
from geometry_core.geometry.deduction import hinter, presenter
from geometry_core.geometry.deduction.checker import read_offer
from geometry_core.geometry.deduction.counterexamples import coordinates
from geometry_core.geometry.deduction.planner import Planner
from geometry_core.geometry.terms.parts import drawn_by, lit_parts
from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Hint, Option, Proof, Review
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Coordinates, Displayed, Reading, Verdict

_MOST_STATES = 600
_BACKWARD = "Imagine it done. What do you know about each new point, and where must it then lie?"


@dataclass
class _Node:
    work: ConstructionState
    verdict: Verdict | None = None
    plan: list[Move] | None = None
    next: dict[str, "_Node"] = field(default_factory=dict)


class Construction:
    def __init__(self, text: str, document: Document, position: Coordinates | None) -> None:
        self._task = task = open_task(document, position)
        self._root, self._remembered = _Node(ConstructionState.blank(task)), 0
        self._statement = without_proof(text)
        self.problem = Problem(
            source_text=text,
            position=coordinates(task.solved),
            method="construction",
            headers={
                n: " ".join(e.text for e in document[n]) for n in PROSE_HEADERS if n in document
            },
            checking="standard",
            givens=tuple(
                Displayed(g.text, lit_parts(g.statements)) for g in task.given.problem.givens
            ),
            task="Construct",
            goal=Displayed(
                f"{listed(task.wanted)}, so that {'; '.join(g.text for g in task.goal)}"
            ),
            without=(),
            using=(),
            lines=tuple(entry.text for entry in document.get("proof", ())),
            terms=(("Tools", Displayed(listed(task.tools))),),
        )

    def _node(self, lines: Sequence[str]) -> _Node:
        if self._remembered > _MOST_STATES + len(lines):
            self._root.next, self._remembered = {}, 0
        node = self._root
        for line in lines:
            if line not in node.next:
                verdict, work = checker.judge(node.work, line)
                node.next[line] = _Node(work, verdict)
                self._remembered += 1
            before, node = node, node.next[line]
            if before.plan and node.verdict and node.verdict.statement == before.plan[0].line:
                node.plan = node.plan or before.plan[1:]
        return node

    def check(self, lines: Sequence[str], line: str) -> Verdict:
        verdict = self._node([*lines, line]).verdict
        assert verdict is not None
        return verdict

    def preview(self, lines: Sequence[str], line: str) -> Reading:
        work = self._node(lines).work
        try:
            if checker.is_claim(line):
                return Reading("Done")
            if action := actions.read_action(work, line):
                verdict = checker.acted(work, action)[0]
                return Reading(verdict.read_as, parts=verdict.parts)
            offer = read_offer(work.state, line)
        except ReadError as error:
            return Reading("", error.message, error.span)
        except (actions.Impossible, actions.Barred):
            return Reading("")
        return Reading(offer.read_as(), parts=lit_parts(offer.line.statements))

    @cached_property
    def _model(self) -> ConstructionState | None:
        work = self._node(self.problem.lines).work
        return work if work.roles else None

    def _plan(self, node: _Node, deadline: Deadline) -> list[Move] | None:
        node.plan = node.plan or planned(node.work, self._model, deadline)
        return node.plan

    def hint(self, lines: Sequence[str], timeout: float) -> Hint:
        if (work := (node := self._node(lines)).work).is_complete:
            return Hint("finished", ("The construction is finished: there is nothing left to do.",))
        if work.roles:
            return hinter.hint(Planner(work.state), work.state, timeout)
        try:
            plan = self._plan(node, Deadline.after(timeout))
        except OutOfTime:
            return Hint("timeout", ("No way forward was found in the time allowed.",))
        if not plan:
            return Hint("none", ("No way forward was found with these tools.",))
        line, look, how = plan[0]
        return Hint(
            "found",
            (look, how, f"Write: {line}"),
            line,
            "construction",
            backward=Displayed(_BACKWARD),
        )

    def _rest(self, lines: Sequence[str], timeout: float) -> list[str] | None:
        deadline, found = Deadline.after(timeout), list(lines)
        while deadline.left > 0 and (hint := self.hint(found, deadline.left)).line:
            found.append(hint.line)
        return found[len(lines) :] if self._node(found).work.is_complete else None

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof:
        lines = None
        with suppress(OutOfTime):
            if plan := planned(self._root.work, None, deadline := Deadline.after(timeout)):
                drawn = [move.line for move in plan]
                rest = self._rest(drawn, deadline.left)
                lines = None if rest is None else drawn + rest
        if lines is None:
            return Proof("unproved")
        body = "".join(f"  {line}\n" for line in lines)
        return Proof("proved", tuple(lines), text=f"{self._statement}\nWork:\n{body}")

    def distance(self, lines: Sequence[str], timeout: float) -> int | None:
        rest = self._rest(lines, timeout)
        return None if rest is None else len(rest)

    def review(self, lines: Sequence[str], timeout: float) -> Review:
        if not (work := self._node(lines).work).is_complete:
            return Review((), "The construction is not finished yet.", ())
        states = pairwise(self._node(lines[:count]).work for count in range(len(lines) + 1))
        unneeded = tuple(n for n, pair in enumerate(states, 1) if not work.is_needed(*pair))
        other = self._rest((), timeout) if timeout else None
        if not other or len(other) >= len(lines) - len(unneeded):
            return Review(unneeded, "No shorter construction was found. Well done.", ())
        return Review(unneeded, f"It can be done in {len(other)} lines.", tuple(other))

    def options(
        self, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
    ) -> tuple[Option, ...]:
        return ()

    def take_back(self, lines: Sequence[str], number: int) -> dict[int, str]:
        """Names that were left to Porism are written in, so that none passes to another point."""
        kept: dict[int, str] = {}
        for old, line in enumerate(lines, 1):
            verdict = self.check(lines[: old - 1], line)
            if old != number and verdict.status == "ok":
                text = (
                    verdict.statement
                    if old > number and verdict.skill and ";" not in verdict.statement
                    else line
                )
                if self.check(list(kept.values()), text).status == "ok":
                    kept[old] = text
        return kept

    def draw(self, lines: Sequence[str]) -> Drawing:
        given, work = self._task.given, self._node(lines).work
        # Its curves are drawn whole, so only what the student has proved adds strokes and marks.
        shown = given.knowledge.extended(
            [k for k in work.state.knowledge.written if not k.is_given], work.figure
        )
        drawn = given.drawn | drawn_by(work.state.stated)
        if work.is_complete:
            drawn |= drawn_by(work.state.setting.goal)
        found = presenter.draw(given.knowledge, given.drawn, shown, drawn, curves=work.curves)
        names = (f"{curve.name} is {curve.description}." for curve in work.curves if curve.name)
        return replace(
            found,
            description=" ".join([found.description, *names]),
            curves=tuple(curve.label for curve in work.curves),
            given_curves=len(self._task.curves),
            tools=tuple(tool for name, tool in TOOLS.items() if self._task.allows(name)),
        )

    def reasons(self) -> tuple[str, ...]:
        return tuple(
            rule.name for rule in self._task.given.rules if rule in self._task.given.allowed
        )

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]:
        return ()

    def theorem(self, name: str, lines: Sequence[str]) -> Theorem:
        raise ReadError("Only an exercise that is proved by rules of geometry can be a theorem.")

    def another(self, seed: int) -> str | None:
        return None
