"""One pass through an algorithm: drives its generator, and records the entries made so far."""

from geometry_core.algebra.procedure.algorithm import Algorithm, Ask
from geometry_core.algebra.procedure.answers import (
    Answer,
    WrittenAnswer,
    evaluate_answer,
    model_answer,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.expressions.tree import Node


class AlgorithmRun:
    """An algorithm that is waiting for its next entries, or has ended. It only moves forward.

    The algorithm's own code runs in the constructor and in `enter`, so both may raise what it does.
    """

    def __init__(self, algorithm: Algorithm, sheet: Worksheet, decimal_places: int) -> None:
        self.sheet = sheet
        self.entries: dict[str, WrittenAnswer] = {}  # By name, in the order of writing.
        self.pending: list[Ask] = []  # Any of these may come next. Empty at the end.
        self.conclusion = ""  # The algorithm's closing sentence, once it has ended.
        self._decimal_places = decimal_places
        self._max_entries = algorithm.max_entries
        self._answers: dict[str, Answer | None] = {}
        self._steps = algorithm.steps(sheet)
        self._request: Ask | list[Ask] = []  # What the generator yielded last.
        self._resume(None)

    def model_answer(self, ask: Ask) -> WrittenAnswer:
        """The answer that a hint gives."""
        return model_answer(self.sheet, ask, self._decimal_places)

    def enter(self, ask: Ask, written: WrittenAnswer) -> None:
        """Record the answer to a pending ask. The caller must have checked that it is right."""
        sheet = self.sheet
        self._answers[ask.name] = evaluate_answer(sheet, ask, written)
        self.entries[ask.name] = written
        self.pending = [other for other in self.pending if other is not ask]
        is_name_taken = sheet.is_given(ask.name) or ask.name in sheet.system.kinds
        if isinstance(written, Node) and not is_name_taken:
            # Later lines may refer to this entry by its name.
            sheet.evaluate.variables[ask.name] = sheet.evaluate(written)
        if self.pending:
            return
        if isinstance(self._request, list):
            self._resume([self._answers[asked.name] for asked in self._request])
        else:
            self._resume(self._answers[ask.name])

    def _resume(self, reply: Answer | list[Answer | None] | None) -> None:
        try:
            self._request = self._steps.send(reply)
        except StopIteration as end:
            self._request = []
            self.conclusion = end.value
        self.pending = list(self._request) if isinstance(self._request, list) else [self._request]
        self.sheet.require(
            len(self.entries) <= self._max_entries,
            f"the working may have {self._max_entries} entries at most",
        )
