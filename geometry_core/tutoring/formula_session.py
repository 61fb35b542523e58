"""A way of working in algebra, behind the common interface."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from geometry_core.algebra.common.interfaces import Way
from geometry_core.algebra.common.lines import TypedLine, parted
from geometry_core.algebra.common.setting import AlgebraSetting, at, open_setting
from geometry_core.cas.numbers.scalars import (
    ENGINE_FAILURES,
    EmptyCell,
    PastLimit,
    Senseless,
    Undecided,
)
from geometry_core.documents.proof_file import PROSE_HEADERS, Document, without_proof
from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Hint, Option, Proof, Review, Suggestion
from geometry_core.protocol.limits import MAX_LINES
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Displayed, Reading, Verdict

LINE_SECONDS = 2.0
_AMPLE_SECONDS = 0.7 * LINE_SECONDS
_MOST_STATES = 600
_MOST_STEPS = 400
_UNDECIDED = (
    "This line could not be decided, and it does not count against you. Try a smaller step."
)


@dataclass
class _Node:
    state: Any
    said: tuple[str, ...] = ()  # the accepted lines, as they were read
    verdict: Verdict | None = None
    next: dict[str, "_Node"] = field(default_factory=dict)
    step: Suggestion | None = None


class Worked:
    def __init__(self, text: str, document: Document, way: Callable[[AlgebraSetting], Way]) -> None:
        self._setting, self._opener = (setting := open_setting(document)), way
        with at(setting.entry):
            self._way = way(setting)
        self._root, self._remembered = _Node(self._way.start), 0
        self._statement = without_proof(text)
        prose = {n: " ".join(e.text for e in document[n]) for n in PROSE_HEADERS if n in document}
        self.problem = Problem(
            source_text=text,
            position={},
            method=type(self._way).__name__.lower(),
            headers=prose,
            checking="standard",
            givens=setting.givens,
            task=setting.task.capitalize(),
            goal=self._way.goal,
            without=(),
            using=(),
            lines=tuple(entry.text for entry in document.get("proof", ())),
            terms=tuple(_terms(setting)),
            has_others=setting.task == "procedure",
        )

    def _node(self, lines: Sequence[str]) -> _Node:
        if self._remembered > _MOST_STATES + len(lines):
            self._root.next, self._remembered = {}, 0
        node = self._root
        for count, line in enumerate(lines):
            node = self._after(node, line if count < MAX_LINES else None)
        return node

    def _after(self, node: _Node, line: str | None) -> _Node:
        if line is None:
            limit = f"The working may have {MAX_LINES} lines at most."
            return _Node(node.state, node.said, Verdict("unreadable", limit, mistake="limit"))
        if line not in node.next:
            verdict, state = self._judged(node.state, line)
            said = (*node.said, verdict.statement) if verdict.status == "ok" else node.said
            node.next[line] = _Node(state, said, replace(verdict, complete=state.is_complete))
            self._remembered += 1
        return node.next[line]

    def _judged(self, state: Any, line: str) -> tuple[Verdict, Any]:
        typed = TypedLine(line, 0)
        try:
            typed = parted(line, state.names.vocabulary)
            verdict, after = self._way.judge(state, typed, Deadline.after(LINE_SECONDS))
        except ReadError as error:
            return Verdict(
                "unreadable", error.message, mistake=error.mistake, span=error.span
            ), state
        except (Senseless, RecursionError) as error:
            is_limit = not isinstance(error, Senseless) or isinstance(error, PastLimit)
            message = str(error) if isinstance(error, Senseless) else "This is nested too deeply."
            mistake = "limit" if is_limit else "senseless"
            return Verdict("unreadable", message, mistake=mistake, span=typed.span), state
        except (Undecided, OutOfTime, EmptyCell, OverflowError):
            return Verdict("undecided", _UNDECIDED), state
        read_as = verdict.statement + f" by {typed.reason}" * bool(typed.reason)
        span = None if verdict.status == "ok" else verdict.span or typed.span
        reason, skill = typed.reason or verdict.reason, self._way.skill
        return replace(verdict, read_as=read_as, span=span, reason=reason, skill=skill), after

    def check(self, lines: Sequence[str], line: str) -> Verdict:
        verdict = self._node([*lines, line]).verdict
        assert verdict is not None
        return verdict

    def preview(self, lines: Sequence[str], line: str) -> Reading:
        state = self._node(lines).state
        try:
            read = self._way.read(state, parted(line, state.names.vocabulary))
        except ReadError as error:
            return Reading("", error.message, error.span)
        except (Senseless, RecursionError):
            return Reading("")
        return Reading(read.text, math=read.math)

    @cached_property
    def _model(self) -> list[str]:
        """The author's accepted lines as they were typed, if they finish the work."""
        found, node = [], self._root
        for line in self.problem.lines:
            node = self._after(node, line)
            found += [line] if node.verdict and node.verdict.status == "ok" else []
            if node.state.is_complete:
                return found
        return []

    def _modelled(self, node: _Node) -> Iterator[Suggestion]:
        """From just after the last of the author's lines that the student has written."""
        verdicts = [self.check(self._model[:n], line) for n, line in enumerate(self._model)]
        written = [n for n, verdict in enumerate(verdicts, 1) if verdict.statement in node.said]
        for verdict in verdicts[max(written, default=0) :]:
            look, how = (
                self._way.outlook(node.state),
                "Rewrite one part, and keep the rest as it is.",
            )
            if verdict.statement.startswith("Let "):
                how = "Give a letter of its own to a part that keeps coming up."
            if self.problem.method in ("procedure", "wu"):
                own = next(self._way.steps(node.state, Deadline.after(LINE_SECONDS)))
                look, how = own.look, own.how
            has_reason = verdict.read_as != verdict.statement
            yield Suggestion(
                verdict.statement, look, f"Go on by {verdict.reason}." if has_reason else how
            )

    def _proposals(self, node: _Node, deadline: Deadline) -> Iterator[Suggestion]:
        on_model = self._node(self._model).said
        is_following = not node.said or node.said[-1] in on_model
        yield from self._modelled(node) if is_following else ()
        with suppress(*ENGINE_FAILURES):
            yield from self._way.steps(node.state, deadline)
        yield from self._modelled(node)

    def _step(self, node: _Node, deadline: Deadline) -> Suggestion | None:
        for step in () if node.step else self._proposals(node, deadline):
            deadline.check()
            after = self._after(node, step.line)
            is_accepted = after.said != node.said
            if is_accepted and (after.state.is_complete or after.said[-1] not in node.said):
                node.step = step
                break
        return node.step

    def hint(self, lines: Sequence[str], timeout: float) -> Hint:
        if (node := self._node(lines)).state.is_complete:
            return Hint("finished", ("The work is finished: there is nothing left to do.",))
        if fault := self._way.fault():
            return Hint("none", (f"{fault} Tell your teacher.",))
        try:
            step = self._step(node, Deadline.after(timeout))
        except OutOfTime:
            return Hint("timeout", ("No way forward was found in the time allowed.",))
        if step is None and any(
            n.verdict and n.verdict.mistake == "no-working" for n in node.next.values()
        ):
            advice = (
                "The answer is one step away, but this exercise asks for more working. Take a "
                "smaller step first."
            )
            return Hint("none", (advice,))
        if step is None:
            return Hint("none", ("No way forward was found from here.",))
        ladder = step.look, step.how, f"Write: {step.line}"
        return Hint("found", ladder, step.line, backward=Displayed(self._way.outlook(node.state)))

    def _rest(self, node: _Node, timeout: float) -> list[str] | None:
        deadline, lines = Deadline.after(timeout), list[str]()
        with suppress(OutOfTime):
            while not node.state.is_complete and len(lines) < _MOST_STEPS:
                if (step := self._step(node, deadline)) is None:
                    return None
                lines.append(step.line)
                node = self._after(node, step.line)
        return lines if node.state.is_complete else None

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof:
        if self._model:
            return self._without_model.prove(timeout, auxiliary, jobs)
        if fault := self._way.fault():
            return Proof("false", why=fault)
        ample = Deadline.after(_AMPLE_SECONDS)
        if (lines := self._rest(self._root, timeout)) is None:
            return Proof("unproved")
        if ample.left < 0 and not self._reopened()._checks_in_good_time(lines):
            return Proof("unproved")
        body = "".join(f"  {line}\n" for line in lines)
        heading = "Proof" if self.problem.position else "Work"
        return Proof("proved", tuple(lines), text=f"{self._statement}\n{heading}:\n{body}")

    def _checks_in_good_time(self, lines: Sequence[str]) -> bool:
        """A checker has none of what the search worked out, and may be on a busier machine."""
        node = self._root
        for line in lines:
            ample, node = Deadline.after(_AMPLE_SECONDS), self._after(node, line)
            if ample.left < 0:
                return False
        return bool(node.state.is_complete)

    @cached_property
    def _without_model(self) -> "Worked":
        return self._reopened()

    def _reopened(self) -> "Worked":
        document = {name: part for name, part in self._setting.document.items() if name != "proof"}
        return Worked(self._statement, document, self._opener)

    def distance(self, lines: Sequence[str], timeout: float) -> int | None:
        rest = self._rest(self._node(lines), timeout)
        return None if rest is None else len(rest)

    def review(self, lines: Sequence[str], timeout: float) -> Review:
        if not (node := self._node(lines)).state.is_complete:
            return Review((), "The work is not finished yet.", ())
        other = self._rest(self._root, timeout) if timeout else None
        if not other or self._node(other).said == node.said:
            return Review((), "No really different way was found. Well done.", ())
        return Review((), "Here is another way.", tuple(other))

    def options(
        self, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
    ) -> tuple[Option, ...]:
        return ()

    def take_back(self, lines: Sequence[str], number: int) -> dict[int, str]:
        """Each line follows from the one before, so those after it go too."""
        earlier = enumerate(lines[: number - 1], 1)
        return {n: line for n, line in earlier if self.check(lines[: n - 1], line).status == "ok"}

    def draw(self, lines: Sequence[str]) -> Drawing:
        with suppress(OutOfTime, OverflowError, *ENGINE_FAILURES):
            return self._way.draw(self._node(lines).state)
        return Drawing()

    def reasons(self) -> tuple[str, ...]:
        return ()

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]:
        if len(lines) < 3 or not self._after(self._root, lines[-1]).state.is_complete:
            return ()
        message = "The bare answer finishes this exercise. To require working, add milestones."
        return (Caution("bare-answer", message),)

    def theorem(self, name: str, lines: Sequence[str]) -> Theorem:
        raise ReadError("Only an exercise that is proved by rules of geometry can be a theorem.")

    def another(self, seed: int) -> str | None:
        if (givens := self._way.another(seed)) is None:
            return None
        kept = ("title", "over", "division", "tolerance", "procedure")
        document = self._setting.document
        rest = (
            f"{name.title()}: {entry.text}\n" for name in kept for entry in document.get(name, ())
        )
        return f"Given:\n{givens}{''.join(rest)}"

    def is_like(self, other: "Worked") -> bool:
        """The same task and givens, but for the names of the letters and the order of terms."""
        return self._outline == other._outline

    @cached_property
    def _outline(self) -> list[object]:
        def terms(text: str) -> list[str]:
            unlettered = re.sub(r"\b[^\W\d_]\b|(?<=\d)[a-z]\b|[a-z](?=[²³⁴-⁹])", "x", text)
            return sorted(re.split(r" \+ | (?=−)|(?= [=<≤>≥] )", unlettered.replace("− ", "−")))

        givens = sorted(terms(given.text) for given in self.problem.givens)
        return [self.problem.task, terms(self.problem.goal.text), givens]


def _terms(setting: AlgebraSetting) -> Iterator[tuple[str, Displayed]]:
    if setting.over:
        yield "Over", Displayed(setting.over)
    if setting.world.system.divides_on_the_right:
        yield "Division", Displayed("b/a means ba⁻¹")
    if setting.tolerance:
        yield "Within", Displayed(setting.document["tolerance"][0].text)
