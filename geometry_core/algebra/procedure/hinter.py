"""Hints for a procedure, which are the entries that its algorithm is asking for."""

from collections.abc import Iterator

from geometry_core.algebra.procedure.algorithm import Ask
from geometry_core.algebra.procedure.entry_parser import answer_text
from geometry_core.algebra.procedure.execution import AlgorithmRun
from geometry_core.algebra.procedure.runner import ProcedureRunner, ProcedureState
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion


class ProcedureHinter:
    """Implements `TaskHinter` for the algorithm that a runner runs."""

    def __init__(self, runner: ProcedureRunner) -> None:
        self._runner = runner

    def steps(self, state: ProcedureState, deadline: Deadline) -> Iterator[Suggestion]:
        run = self._runner.run_at(state.entries, deadline)
        # All are made at once, because checking the first of them moves the shared run on.
        yield from [_suggestion(run, ask) for ask in run.pending]

    def outlook(self, state: ProcedureState) -> str:
        return self._runner.algorithm.goal


def _suggestion(run: AlgorithmRun, ask: Ask) -> Suggestion:
    answer = answer_text(run.model_answer(ask))
    line = f"{ask.name}: {answer}" if ask.objection else f"{ask.name} = {answer}"
    return Suggestion(line, f"Next is {ask.name}: {ask.description}.", ask.hint)
