"""Proposes the next line under Eliminate, usually with one quantifier fewer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from geometry_core.algebra.common import messages
from geometry_core.algebra.common.display import display
from geometry_core.algebra.quantifiers.state import QuantifierState
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion


@dataclass(frozen=True)
class QuantifierHinter:
    givens: Sequence[Quantified]

    def steps(self, state: QuantifierState, deadline: Deadline) -> Iterator[Suggestion]:
        from geometry_core.solvers import quantifier_projection  # z3 is slow to load

        for step in quantifier_projection.elimination_steps(state.last, self.givens, deadline):
            yield Suggestion(display(*step.result.pieces).text, step.look, step.how)
        # The state holds the last line with its Let variables expanded, which may be all it lacks.
        expanded = display(*state.last.pieces).text
        yield Suggestion(expanded, messages.RESTORE_VARIABLES_LOOK, messages.RESTORE_VARIABLES_HOW)

    def outlook(self, state: QuantifierState) -> str:
        return "The work is finished when a line says the same with no quantifier in it."
