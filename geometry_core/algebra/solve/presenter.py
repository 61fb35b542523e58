"""The picture beside a problem in one unknown: the graphs of its sides, or its complex roots."""

import math
from contextlib import suppress

from geometry_core.algebra.common import graphs
from geometry_core.algebra.solve.task import SolveState, SolveTask
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import balls
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Relation
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing

_SOLVING_SECONDS = 1


def draw_solutions(task: SolveTask, state: SolveState) -> Drawing:
    """The solutions are marked only once the student has found them."""
    system, problem = task.setting.system, task.problem
    if not isinstance(problem, Relation) or not task.search.is_univariate(problem):
        return Drawing()
    cells = []
    with suppress(Undecided, OutOfTime):
        cells = task.search.truth_by_cell(
            task.problem_with_givens, Deadline.after(_SOLVING_SECONDS)
        )
    critical_points = [(place, is_solution) for place, is_solution in cells if not place.is_gap]
    solutions = [
        (write(point.tree), balls.midpoint(point.value))
        for point, is_solution in critical_points
        if is_solution and state.is_complete
    ]
    if system.is_complex:
        if not state.is_complete:
            return Drawing()
        return Drawing(plots=(graphs.plot_complex_roots(solutions),))
    left = graphs.plottable_function(problem.left, system)
    right = graphs.plottable_function(problem.right, system)
    span = graphs.x_range_around([balls.midpoint(point.value).real for point, _ in critical_points])
    dots = []
    for label, solution in solutions:
        height = right(solution.real)
        if not math.isnan(height):
            dots.append((graphs.short_label(label), (solution.real, height)))
    caption = "The left side as a solid curve, and the right side dashed."
    return Drawing(plots=(graphs.plot_graphs(caption, [left, right], span, dots),))
