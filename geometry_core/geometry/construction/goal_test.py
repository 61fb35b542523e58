"""Whether some points of a construction meet its goal, and the drag that breaks them if not."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.layout import legibility, new_points
from geometry_core.geometry.matching.assignments import Rows, complete
from geometry_core.geometry.matching.figure_index import scene_of
from geometry_core.geometry.semantics.constraint_system import project
from geometry_core.geometry.semantics.evaluation import Places, Value
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.statements import Atom, Fact, points_of, rename
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.verdicts import Coordinates

Roles = dict[str, str]  # for each wanted point, the one that stands for it
_BEAM, _FRESH = 200, 24
_STRIDE = 0.2  # of the figure's size


def goal_for(work: ConstructionState, roles: Roles) -> list[Atom]:
    return [rename(atom, roles) for atom in work.task.conditions]


def fitting(work: ConstructionState, deadline: Deadline) -> list[Roles]:
    """The ways in which the goal holds in every instance, those under its own names first."""
    task, figure = work.task, work.figure
    named = points_of(*task.conditions)
    given = tuple(point for point in named if point not in task.wanted)
    apart = [Fact("distinct", p) for p in combinations(named, 2) if set(p) & set(task.wanted)]
    chosen = Rows(given, np.array([[figure.index[point] for point in given]], np.intp))
    rows = complete((*task.conditions, *apart), chosen, scene_of(figure), deadline)
    found = [
        {wanted: figure.points[n] for wanted, n in zip(task.wanted, row, strict=True)}
        for row in rows.columns(task.wanted)[:_BEAM].tolist()
    ]
    found.sort(
        key=lambda roles: (
            sum(a != b for a, b in roles.items()),
            len(work.ancestors(roles.values())),
        )
    )
    return [roles for roles in found[:8] if all(map(figure.holds, goal_for(work, roles)))]


def role_of(work: ConstructionState, point: str) -> str:
    """A wanted point, not yet made, that lies just there in every instance."""
    task, spots = work.task, work.figure.places[point]
    for wanted in (name for name in task.wanted if name not in work.figure.index):
        known = {*work.figure.points, wanted}
        own = [a for a in task.conditions if wanted in points_of(a) and set(points_of(a)) <= known]
        is_fixed = sum(len(meaning(atom).zero) for atom in own) >= 2
        if abs(task.solved.places[wanted] - spots).max() < 1e-7 * task.solved.places.size[0] or (
            is_fixed and all(work.figure.holds(rename(atom, {wanted: point})) for atom in own)
        ):
            return wanted
    return ""


def _errors(said: Sequence[Atom], at: Places) -> Value:
    tests = [meaning(atom) for atom in said]
    with np.errstate(all="ignore"):
        gaps = [abs(test(at)) for own in tests for test in own.zero]
        gaps += [(test(at) <= 0) * 1.0 for own in tests for test in own.positive]
    return np.nan_to_num(sum(gaps, start=0 * at.size), nan=1)


def likeliest(work: ConstructionState) -> Roles | None:
    """The points that come nearest to the goal in the figure as it is shown."""
    task, made = work.task, [mark.name for mark in work.marks]
    if set(task.wanted) <= set(made):
        return dict(zip(task.wanted, task.wanted, strict=True))
    if len(made) < len(task.wanted):
        return None
    shown = {name: spots[:1] for name, spots in work.figure.places.items()}
    choices: list[Roles] = [{}]
    for wanted in task.wanted:
        choices = [
            {**roles, wanted: p} for roles in choices for p in made if p not in roles.values()
        ]
        at = Places(
            {
                **shown,
                **{name: np.array([work.spot(r[name]) for r in choices]) for name in choices[0]},
            },
            np.full(len(choices), work.figure.places.size[0]),
        )
        left = set(task.wanted) - set(choices[0])
        errors = _errors([a for a in task.conditions if left.isdisjoint(points_of(a))], at)
        choices = [choices[place] for place in errors.argsort(kind="stable")[:_BEAM]]
    return choices[0]


def _redrawn(work: ConstructionState, shifts: dict[str, Value], count: int) -> tuple[Places, Value]:
    """The construction, done again with some points moved. Also where it can be done at all."""
    system, size = work.task.given.figure.system, work.figure.places.size[0]
    home = work.task.given.figure.coordinates[0]
    moves = np.stack([shifts.get(name, np.zeros(count)) for name in system.names], 1)
    with np.errstate(all="ignore"):
        trials = project(system, home + size * moves)
        at = Places(dict(zip(system.names, trials.T, strict=True)), np.full(count, size))
        for mark in work.marks:
            near = work.spot(mark.name) + size * shifts.get(mark.name, 0)
            at[mark.name] = new_points.wherever_possible(mark.name, mark.definition, at, near, 0)
        is_alike = (legibility.position_of(trials) == legibility.position_of(home)).all(1)
        return at, is_alike & system.satisfied(trials)


def _movable(work: ConstructionState, roles: Roles) -> list[str]:
    own = work.ancestors(roles.values())
    by_eye = [mark.name for mark in work.marks if mark.is_by_eye and mark.name in own]
    return [*by_eye, *work.task.given.figure.points]


class Drag(NamedTuple):
    point: str
    figure: Coordinates


def breaking_drag(work: ConstructionState, roles: Roles) -> Drag | None:
    """None if no drag makes it plainly worse than it is already."""
    names, ways = _movable(work, roles), _STRIDE * np.exp(2j * np.pi * np.arange(8) / 8)
    dragged = np.repeat(names, len(ways))
    shifts = {name: np.tile(ways, len(names)) * (dragged == name) for name in names}
    at, is_fit = _redrawn(work, shifts, len(dragged))
    goal = goal_for(work, roles)
    errors = _errors(goal, at) * (is_fit & np.isfinite(list(at.values())).all(0))
    if errors.max() < max(0.02, 1.5 * _errors(goal, work.figure.places)[0]):
        return None
    best = int((errors > 0.6 * errors.max()).argmax())
    spots = {name: [float(z[best].real), float(z[best].imag)] for name, z in at.items()}
    return Drag(str(dragged[best]), spots)


def holds_far_away(work: ConstructionState, roles: Roles) -> bool:
    """On fresh figures that differ widely from this one, with the givens in the same position."""
    rng = np.random.default_rng(work.figure.seed)
    shifts = {
        name: rng.normal(size=(_FRESH, 2)) @ np.array([0.1, 0.1j]) for name in _movable(work, roles)
    }
    at, is_fit = _redrawn(work, shifts, _FRESH)
    return bool((_errors(goal_for(work, roles), at)[is_fit] < 1e-6).all())
