"""Proposes the next line of a chain, and finds out when an identity to be shown is false."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.chain.state import ChainState
from geometry_core.algebra.chain.task_solvers import TaskSolver
from geometry_core.algebra.chain.tasks import ChainTask, ShowTask
from geometry_core.algebra.common import messages
from geometry_core.algebra.common.counterexamples import describe_counterexample
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.cas.decisions import equality
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.numbers import calculus
from geometry_core.expressions.text_printer import write
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import Suggestion, Unsolvable

_REFUTATION_SECONDS = 5


@dataclass(frozen=True)
class ChainHinter:
    task: ChainTask
    solver: TaskSolver
    milestones: Milestones

    def steps(self, state: ChainState, deadline: Deadline) -> Iterator[Suggestion]:
        """Undo any Let, then reach any milestone, then follow the task's solver."""
        self.task.forms.deadline = deadline
        if not state.names.are_original(state.last):
            state = replace(
                state, last=calculus.expand_definitions(state.last, state.names.assumptions.system)
            )
            look, how = messages.RESTORE_VARIABLES_LOOK, messages.RESTORE_VARIABLES_HOW
            yield Suggestion(f"= {write(state.last)}", look, how)
        yield from self.milestones.steps(state.seen)
        yield from self.solver.steps(state)
        if not self.task.remaining_work(state.last):
            how = "It has that form already. Write it as your answer."
            yield Suggestion(f"= {write(state.last)}", self.solver.outlook, how)

    def outlook(self, state: ChainState) -> str:
        return self.solver.outlook

    def find_fault(self) -> Unsolvable | None:
        """A counterexample to an identity. No other task of a chain can be impossible."""
        task = self.task
        if not isinstance(task, ShowTask):
            return None
        assumptions = task.setting.assumptions
        with suppress(OutOfTime, *ENGINE_FAILURES):
            deadline = Deadline.after(_REFUTATION_SECONDS)
            result = equality.decide_equality(assumptions, task.start, task.end, deadline)
            if isinstance(result, equality.Counterexample):
                message = describe_counterexample(
                    result, assumptions.system, "the right side", "the left side"
                )
                return Unsolvable(message)
        return None
