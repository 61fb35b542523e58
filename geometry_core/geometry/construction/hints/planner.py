"""Plans the actions that finish a construction: the author's if they serve, or else by loci."""

from collections.abc import Callable
from functools import partial

import numpy as np

from geometry_core.geometry.construction.checking.checker import ConstructionChecker
from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.hints.builder import CannotConstruct, GoalReached
from geometry_core.geometry.construction.hints.classical_constructions import ClassicalBuilder
from geometry_core.geometry.construction.hints.method_of_loci import construct_by_loci
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.terms.statements import points_of, rename
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed


def plan_construction(
    checker: ConstructionChecker,
    state: ConstructionState,
    model: ConstructionState,
    deadline: Deadline,
) -> list[Suggestion]:
    """Accepted actions that lead from `state` to the goal, or none. May raise `OutOfTime`.

    `model` is the state after the author's solution. It is ignored unless it meets the goal.
    """
    strategies: list[Callable[[ClassicalBuilder], None]] = [construct_by_loci]
    if model.roles:
        strategies.insert(0, partial(_follow_model, model))
    for strategy in strategies:
        builder = ClassicalBuilder(checker, state, deadline)
        try:
            with np.errstate(all="ignore"):
                strategy(builder)
        except GoalReached:
            return builder.needed_actions()
        except CannotConstruct:
            continue
    return []


def _follow_model(model: ConstructionState, builder: ClassicalBuilder) -> None:
    """Make each point that the author's result rests on, unless the student has it already."""
    names: dict[str, str] = {}  # the student's name for each of the author's points
    needed = model.ancestors(model.roles.values())
    for point in model.marked_points:
        if point.name not in needed:
            continue
        if not point.is_by_eye and (existing := builder.point_at(model.figure.places[point.name])):
            names[point.name] = existing
            continue
        curves = [Curve(rename(curve.atom, names)) for curve in point.curves]
        lies_on = f"It lies on {listed(curve.description for curve in curves)}."
        position = model.position_of(point.name)
        if point.is_by_eye:
            builder.explain(
                look="You need one more point to work from. It can be placed by eye.",
                how=lies_on if curves else "Any point will do, away from the others.",
            )
            curve = builder.draw(curves[0]) if curves else None
            names[point.name] = builder.place_by_eye(curve, position, point.name)
        elif curves:
            builder.explain(
                look="The next point is where two lines or circles meet. Which could you draw?",
                how=lies_on,
            )
            first, second = map(builder.draw, curves)
            names[point.name] = builder.intersect(first, second, position)
        else:
            _, a, b = points_of(rename(point.definition[0], names))
            builder.explain(look="A midpoint would help.", how=f"Halve {a}{b}.")
            names[point.name] = builder.midpoint(a, b)
