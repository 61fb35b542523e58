"""What the equation solvers are given, and the steps that they give back."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.cas.decisions.sign_cases import ExactEvaluator, exact_evaluator
from geometry_core.cas.numbers.number_system import SCALAR_KINDS, NumberSystem
from geometry_core.expressions.tree import Condition, Node, variables_of
from geometry_core.protocol.deadline import Deadline

_MAX_GENERATORS = 48


class Transformation(NamedTuple):
    """What one relation becomes, and the technique in words."""

    result: Condition
    how: str


class SolvingStep(NamedTuple):
    """A proposed next condition, with the words of its hint."""

    result: Condition
    look: str
    how: str


@dataclass(frozen=True)
class SolvingContext:
    system: NumberSystem
    unknowns: list[str]
    deadline: Deadline

    def new_evaluator(self, *trees: Node | Condition) -> ExactEvaluator:
        """It takes the trees' scalar variables as indeterminates, even if they are complex."""
        scalars = [name for name in variables_of(*trees) if self.system.kind(name) in SCALAR_KINDS]
        kinds = {**self.system.kinds, **dict.fromkeys(scalars, "real")}
        evaluate = exact_evaluator(
            replace(self.system, kinds=kinds), _MAX_GENERATORS, self.deadline
        )
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def unknowns_in(self, tree: Node | Condition) -> set[str]:
        return set(variables_of(tree)).intersection(self.unknowns)
