"""A proof that a construction which passes every test is right: by Wu's method or by the rules."""

from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.numbers.scalars import PastLimit, Undecided
from geometry_core.deadline import Deadline, OutOfTime
from geometry_core.kernel.knowledge import Known, know
from geometry_core.language.kinds import is_position, is_preference
from geometry_core.language.parts import drawn_by
from geometry_core.language.statements import Atom, Inequality, atoms
from geometry_core.methods.calculation import conditions
from geometry_core.methods.calculation.triangular import Coordinates, Triangular
from geometry_core.methods.construction.trying import Roles, goal_for
from geometry_core.methods.construction.work import Work
from geometry_core.methods.deduction.setting import Setting
from geometry_core.methods.deduction.solving import Solver
from geometry_core.methods.deduction.state import State
from geometry_core.methods.procedure.sheet import GENERATORS


def claims(work: Work, roles: Roles) -> tuple[Atom, ...]:
    """The goal, less what only says on which side or in which order the points lie."""
    return tuple(
        a for a in goal_for(work, roles) if not (is_position(a) or isinstance(a, Inequality))
    )


def _as_theorem(work: Work, roles: Roles) -> Setting:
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


def _by_wu(theorem: Setting, deadline: Deadline) -> bool:
    if 2 * len(theorem.figure.points) > GENERATORS:
        return False
    coordinates = Coordinates(theorem)
    coordinates.field.deadline = deadline
    with suppress(OutOfTime, Undecided, PastLimit):
        values = conditions.of_goal(theorem.goal, coordinates, theorem.figure)
        chain = Triangular(coordinates, substitutes=True)
        return all(value == 0 or chain.vanishes(value.top) for value in values)
    return False


def proved_by(work: Work, roles: Roles, deadline: Deadline) -> str:
    """Empty if no proof is found in time."""
    theorem = _as_theorem(work, roles)
    if _by_wu(theorem, deadline.part(0.5)):
        return "Wu's method"
    with suppress(OutOfTime):
        if Solver(State.blank(theorem)).solve(deadline, auxiliary=False):
            return "the rules of geometry"
    return ""
