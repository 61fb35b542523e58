"""A proof that a construction which passes every test is right: by Wu's method or by the rules."""

from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.procedure.worksheet import GENERATORS
from geometry_core.cas.numbers.scalars import PastLimit, Undecided
from geometry_core.geometry.calculation import conditions
from geometry_core.geometry.calculation.triangular import Coordinates, Triangular
from geometry_core.geometry.construction.goal_test import Roles, goal_for
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.deduction.planner import Planner
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Known, know
from geometry_core.geometry.terms.kinds import is_position, is_preference
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Atom, Inequality, atoms
from geometry_core.protocol.deadline import Deadline, OutOfTime


def claims(work: ConstructionState, roles: Roles) -> tuple[Atom, ...]:
    """The goal, less what only says on which side or in which order the points lie."""
    return tuple(
        a for a in goal_for(work, roles) if not (is_position(a) or isinstance(a, Inequality))
    )


def _as_theorem(work: ConstructionState, roles: Roles) -> GeometrySetting:
    given, points = work.task.given, work.ancestors(roles.values())
    made = [atom for mark in work.marks if mark.name in points for atom in mark.definition]
    said = [*atoms(given.problem.statements), *(atom for atom in made if not is_preference(atom))]
    figure, goal = work.figure.only(points, said), claims(work, roles)
    problem = replace(
        given.problem,
        givens=(replace(given.problem.givens[0], statements=tuple(said)),),
        scope=given.problem.scope.including(said),
    )
    knowledge = know(figure, [Known(atom) for atom in said], strict=False)
    return replace(
        given,
        problem=problem,
        figure=figure,
        knowledge=knowledge,
        goal=goal,
        checking="standard",
        drawn=drawn_by([*said, *goal]),
    )


def _by_wu(theorem: GeometrySetting, deadline: Deadline) -> bool:
    if 2 * len(theorem.figure.points) > GENERATORS:
        return False
    coordinates = Coordinates(theorem)
    coordinates.field.deadline = deadline
    with suppress(OutOfTime, Undecided, PastLimit):
        values = conditions.of_goal(theorem.goal, coordinates, theorem.figure)
        chain = Triangular(coordinates, substitutes=True)
        return all(value == 0 or chain.vanishes(value.numerator) for value in values)
    return False


def proved_by(work: ConstructionState, roles: Roles, deadline: Deadline) -> str:
    """Empty if no proof is found in time."""
    theorem = _as_theorem(work, roles)
    if _by_wu(theorem, deadline.part(0.5)):
        return "Wu's method"
    with suppress(OutOfTime):
        if Planner(ProofState.blank(theorem)).solve(deadline, auxiliary=False):
            return "the rules of geometry"
    return ""
