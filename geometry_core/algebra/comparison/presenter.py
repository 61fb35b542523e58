"""The picture beside a chain of comparisons: the graphs of the goal's sides, or its vectors."""

from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.vector_plots import draw_vectors
from geometry_core.algebra.comparison.state import ComparisonState
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ONE,
    Node,
    Relation,
    Sym,
    substitute_variables,
    variables_of,
)
from geometry_core.protocol.drawings import Drawing

_TWO_SIDES = "The left side as a solid curve, and the right side dashed"


def draw_comparison(setting: AlgebraSetting, goal: Relation, state: ComparisonState) -> Drawing:
    """The picture is of the goal alone, and so is the same in every state."""
    sides = [goal.left, goal.right]
    if goal.sign == "∝":
        return draw_vectors(setting, sides)
    if goal.sign == "≈":
        return _draw_near_zero(setting.system, sides)
    return _draw_inequality(setting.system, sides)


def _draw_inequality(system: NumberSystem, sides: list[Node]) -> Drawing:
    if len(variables_of(*(calculus.expand_definitions(side, system) for side in sides))) != 1:
        return Drawing()
    functions = [graphs.plottable_function(side, system) for side in sides]
    return Drawing(plots=(graphs.plot_graphs(f"{_TWO_SIDES}.", functions, graphs.DEFAULT_X_RANGE),))


def _draw_near_zero(system: NumberSystem, sides: list[Node]) -> Drawing:
    """The two sides as functions of the infinitesimal, between 0 and 1."""
    sides = [calculus.expand_definitions(side, system) for side in sides]
    ones = {name: ONE for name in variables_of(*sides) if name != system.infinitesimal}
    functions = [
        graphs.plottable_function(substitute_variables(side, ones), system) for side in sides
    ]
    caption = f"{_TWO_SIDES}, as {write(Sym(system.infinitesimal))} goes down to 0."
    if ones:
        caption += " The other letters are 1."
    return Drawing(plots=(graphs.plot_graphs(caption, functions, (0, 1)),))
