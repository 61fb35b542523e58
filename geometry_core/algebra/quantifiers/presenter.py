"""The picture beside a quantifier elimination: the region in which its answer holds."""

from geometry_core.algebra.common.region_plots import plot_condition
from geometry_core.algebra.quantifiers.state import QuantifierState
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.expressions.tree import ALWAYS
from geometry_core.protocol.drawings import Drawing


def draw_answer(problem: Quantified, state: QuantifierState) -> Drawing:
    """Only with two free variables, and only at the end, since it would give the answer away."""
    variables = sorted(problem.free)
    is_plain_condition = not state.last.prefix and state.last.premise == ALWAYS
    if state.is_complete and is_plain_condition and len(variables) == 2:
        return Drawing(plots=(plot_condition(state.last.claim, variables),))
    return Drawing()
