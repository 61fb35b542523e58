"""Whether one problem is inside another, whatever its points are called and its givens worded."""

from itertools import combinations

from geometry_core.language.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    atoms,
    letters_of,
    points_of,
    rename,
)
from geometry_core.methods.deduction.goals import NoSolution, goals_of
from geometry_core.methods.deduction.setting import Setting
from geometry_core.methods.deduction.state import State
from geometry_core.methods.interface import Overlap
from geometry_core.prover.deadline import Deadline, OutOfTime
from geometry_core.prover.matching import NOTHING_CHOSEN, complete
from geometry_core.prover.scene import scene_of

_SECONDS = 1.0


def overlap(outer: Setting, inner: Setting) -> Overlap:
    """Judged in the coordinates of `outer`. What cannot be settled in time counts as the same."""
    if len(inner.figure.points) > len(outer.figure.points):
        return "none"
    goals = _goals(inner)
    said = (*atoms(inner.problem.statements), *goals)
    wanted = [a for a in said if not letters_of(a) and not isinstance(a, Inequality)]
    wanted += [Fact("distinct", pair) for pair in combinations(inner.figure.points, 2)]
    deadline = Deadline.after(_SECONDS)
    try:
        rows = complete(tuple(wanted), NOTHING_CHOSEN, scene_of(outer.figure), deadline)
        asked = {_subject(outer, goal) for goal in _goals(outer)}
        for row in rows.array.tolist() if asked else ():
            deadline.check()
            names = {n: outer.figure.points[i] for n, i in zip(rows.variables, row, strict=True)}
            if any(_subject(outer, rename(goal, names)) in asked for goal in goals):
                return "problem"
    except OutOfTime:
        return "problem"
    return "figure" if len(rows) else "none"


def _goals(setting: Setting) -> list[Atom]:
    try:
        return goals_of(State.blank(setting))
    except NoSolution:
        return []


def _subject(setting: Setting, goal: Atom) -> object:
    """Letters mean nothing outside their own problem, so a goal with one is known by its points."""
    if isinstance(goal, Equation) and letters_of(goal):
        return frozenset(points_of(goal))
    return setting.knowledge.naming.key(goal)
