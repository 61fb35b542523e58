"""The check of a line in a chain, and its hints."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.chain import mistakes, tasks, undetermined_coefficients, vector_plots
from geometry_core.algebra.chain.line_parser import Links, read_links
from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.decisions import equality
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Undefined
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Add, Mul, Node, Sym, rational, variables_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion, Unsolvable
from geometry_core.protocol.verdicts import Displayed, Verdict


@dataclass(frozen=True)
class ChainState:
    names: Names
    last: Node
    seen: frozenset[object] = frozenset()  # the outlines of the working so far
    is_complete: bool = False


class Chain:
    def __init__(self, setting: AlgebraSetting) -> None:
        self._setting, self._task = setting, tasks.task_of(setting)
        task = self._task
        self.goal, self.skill = task.goal, task.skill
        known = setting.vocabulary.letters | set(task.letters)
        words = replace(setting.vocabulary, letters=known, admits=task.admits)
        self.start = ChainState(Names(setting.world, words), task.start)
        self._milestones = Milestones(setting, self._milestone, task.least_steps)
        subject = task.compared(task.start, setting.world)[0]
        if not equality.has_value(setting.world, subject, Deadline.after(3)):
            raise ReadError("This has no value anywhere that the givens allow.")

    def _milestone(self, typed: TypedLine) -> Node:
        line = read_links(typed, self.start.names.vocabulary).members[-1]
        if self._refusal(self.start, self._task.start, line, Deadline.after(3)):
            raise ReadError("This milestone is not equal to the task's expression.")
        return line

    def read(self, state: ChainState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let[1]
        return self._links(state, typed).shown

    def _links(self, state: ChainState, typed: TypedLine) -> Links:
        return read_links(typed, self._task.words(typed, state.names.vocabulary))

    def judge(
        self, state: ChainState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ChainState]:
        if let := state.names.after_let(typed):
            return verdict("ok", "That letter now has that meaning.", let[1]), replace(
                state, names=let[0]
            )
        links = self._links(state, typed)
        said, members = links.shown, links.members
        new = [n for n in variables_of(*members) if n not in state.names.vocabulary.letters]
        after = state
        if new and self._task.has_templates:
            if (names := self._with_constants(state, members[-1], new, deadline)) is None:
                return verdict("false", tasks.NO_CONSTANTS, said, "wrong-template"), state
            after = replace(state, names=names)
        is_own = links.goes_on or self._is_the_task(after, members[0], deadline)
        reference = self._task.start if is_own else members[0]
        system = state.names.world.system
        if not (is_own or system.signature or system.matrix_size):
            # A remark need hold only where the task and the student's own letters have values.
            own = (Sym(name) for name in variables_of(*members) if name in after.names.own)
            reference = Add((reference, *(Mul((ZERO, part)) for part in (*own, self._task.domain))))
        for member in members[not is_own :]:
            is_rounded = member is members[-1] and self._is_near(after, reference, member, links)
            if not is_rounded and (refusal := self._refusal(after, reference, member, deadline)):
                return verdict("false", refusal[1], said, refusal[0]), state
        if not is_own:
            return verdict("ok", "Yes, that is true.", said), after
        return self._accepted(state, after, members, said, deadline)

    def _accepted(
        self,
        state: ChainState,
        after: ChainState,
        members: tuple[Node, ...],
        said: Displayed,
        deadline: Deadline,
    ) -> tuple[Verdict, ChainState]:
        line, task = members[-1], self._task
        outline = task.forms.shape
        seen = (state.seen | set(map(outline, members))) - {outline(task.start)}
        lack = "Write it in the problem's own letters to finish."
        if after.names.are_original(line):
            task.forms.deadline = deadline
            with suppress(OutOfTime, *ENGINE_FAILURES):
                lack = "Go on."
                lack = task.lack(line)
        if not lack and (
            complaint := self._milestones.complaint(
                seen if self._milestones.lines else seen - {outline(line)}
            )
        ):
            return verdict("unjustified", complaint, said, "no-working"), state
        notes = " ".join(filter(None, [task.praise, task.remark(state.last, line), lack]))
        finished = replace(after, last=line, seen=seen, is_complete=state.is_complete or not lack)
        return verdict("ok", notes, said), finished

    def _with_constants(
        self, state: ChainState, line: Node, new: list[str], deadline: Deadline
    ) -> Names | None:
        names, task = state.names, self._task
        task.forms.deadline = deadline
        line = calculus.unfolded(line, names.world.system)
        if (
            values := undetermined_coefficients.constants(
                task.forms.exactly(), task.start, line, new, task.letter
            )
        ) is None:
            return None
        words = replace(names.vocabulary, letters=names.vocabulary.letters | set(new))
        return Names(names.world.defining(definitions=values), words, names.own | set(new))

    def _is_the_task(self, state: ChainState, first: Node, deadline: Deadline) -> bool:
        """Does a whole equation carry the chain on, or is it a remark beside it?"""
        if self._task.forms.shape(first) in map(
            self._task.forms.shape, (self._task.start, state.last)
        ):
            return True
        return self._task.is_start(first, state.names.world, deadline)

    def _is_near(self, state: ChainState, reference: Node, line: Node, links: Links) -> bool:
        tolerance, value = self._setting.tolerance, rational(line)
        if links.is_rounded and (not tolerance or value is None):
            advice = "Write a decimal after it." if tolerance else "Give the exact value, with “=”."
            raise ReadError(f"≈ is for a rounded number, where an exercise allows one. {advice}")
        # Arithmetic with rounded decimals is judged by its result.
        is_numerical = value is not None or ("." in write(line) and not variables_of(line))
        world = state.names.world
        if (
            not tolerance
            or not is_numerical
            or variables_of(calculus.unfolded(reference, world.system))
        ):
            return False
        with suppress(Undefined):
            return tasks.is_within(reference, line, tolerance, world)
        return False

    def _refusal(
        self, state: ChainState, reference: Node, line: Node, deadline: Deadline
    ) -> tuple[str, str] | None:
        world, task = state.names.world, self._task
        is_own = reference is task.start
        (wanted, _), (found, needs) = (
            task.compared(reference, world, line),
            task.compared(line, world, reference),
        )
        if (refuted := equality.refutation(world, wanted, found, deadline, needs)) is None:
            return None
        subject, other = task.wording(is_own, found is not line, refuted.found is None)
        if not is_own and not state.names.are_original(reference):
            return "false", "That is not so. Check it against the line that brought the letter in."
        last = task.compared(state.last, world)[0] if is_own else wanted
        kind, advice = mistakes.slip(world, last, found, refuted, deadline)
        if found is not line and kind == "sign":
            advice = "Check your signs."
        if self._setting.tolerance and kind == "rounded":
            advice = "It is not within the tolerance."
        text = mistakes.evidence(refuted, world.system, subject, other)
        return kind, " ".join(filter(None, [text, advice, task.warning(refuted)]))

    def steps(self, state: ChainState, deadline: Deadline) -> Iterator[Suggestion]:
        task, last = self._task, state.last
        task.forms.deadline = deadline
        if not state.names.are_original(last):
            last = task.restored(last, state.names)
            yield Suggestion(
                f"= {write(last)}", "Your last line has letters of your own in it.", task.restoring
            )
        yield from self._milestones.steps(state.seen)
        yield from task.steps(last, state.seen)
        if not task.lack(last):
            yield Suggestion(
                f"= {write(last)}",
                task.outlook,
                "It has that form already. Write it as your answer.",
            )

    def draw(self, state: ChainState) -> Drawing:
        system, task = self._setting.world.system, self._task
        if system.geometry:
            return vector_plots.drawing(self._setting, [task.start, *filter(None, [task.end])])
        subject = calculus.unfolded(task.compared(task.start, self._setting.world)[0], system)
        if (
            len(variables_of(subject)) != 1
            or system.signature
            or system.matrix_size
            or system.is_complex
        ):
            return Drawing()
        caption = f"The graph of {write(subject)[:80]}."
        return Drawing(
            plots=(graphs.graph(caption, [graphs.function_of(subject, system)], (-4, 4)),)
        )

    def find_fault(self) -> Unsolvable | None:
        with suppress(OutOfTime, *ENGINE_FAILURES):
            world, task = self._setting.world, self._task
            if task.end and (
                found := equality.refutation(world, task.start, task.end, Deadline.after(5))
            ):
                return Unsolvable(
                    mistakes.evidence(found, world.system, "the right side", "the left side")
                )
        return None

    def outlook(self, state: ChainState) -> str:
        return self._task.outlook
