"""Whether one problem is inside another, whatever its points are called and its givens worded."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from geometry_core.geometry.deduction.goals import NoSolution, goals_of
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.matching.assignments import NOTHING_CHOSEN, complete
from geometry_core.geometry.matching.figure_index import scene_of
from geometry_core.geometry.semantics.evaluation import Places, Value, is_letter_key
from geometry_core.geometry.semantics.figure import Figure, draw_givens
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    atoms,
    letters_of,
    points_of,
    rename,
)
from geometry_core.protocol.authoring import Overlap
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.methods import Content

_SECONDS = 1.0
_NEWTON_STEPS, _NUDGE = 12, 1e-6


@dataclass(frozen=True)
class GeometryContent:
    """Implements `protocol.methods.Content` for a problem that is a figure and perhaps a goal."""

    setting: GeometrySetting

    def overlap_with(self, outer: Content) -> Overlap:
        if not isinstance(outer, GeometryContent):
            return "none"
        return overlap(outer.setting, self.setting)


def overlap(outer: GeometrySetting, inner: GeometrySetting) -> Overlap:
    """Judged in the coordinates of `outer`. What cannot be settled in time counts as the same."""
    if outer.figure.is_solid != inner.figure.is_solid:
        return "none"
    goals, givens = _goals(inner), _needed(inner)
    points = sorted({name for atom in (*givens, *goals) for name in points_of(atom)})
    if len(points) > len(outer.figure.points):
        return "none"
    said = [atom for atom in (*givens, *goals) if not isinstance(atom, Inequality)]
    wanted = [atom for atom in said if not letters_of(atom)]
    wanted += [Fact("distinct", pair) for pair in combinations(points, 2)]
    deadline = Deadline.after(_SECONDS)
    try:
        found = complete(tuple(wanted), NOTHING_CHOSEN, scene_of(outer.figure), deadline)
        rows = found.array
        lettered = [atom for atom in said if letters_of(atom) and not inner.figure.is_solid]
        if len(rows) and lettered:
            rows = rows[_can_be_met(lettered, inner.figure, outer.figure, found.variables, rows)]
        asked = {_subject(outer, goal) for goal in _goals(outer)}
        for row in rows.tolist() if asked else ():
            deadline.check()
            names = {n: outer.figure.points[i] for n, i in zip(found.variables, row, strict=True)}
            if any(_subject(outer, rename(goal, names)) in asked for goal in goals):
                return "problem"
    except OutOfTime:
        return "problem"
    return "figure" if len(rows) else "none"


@lru_cache(maxsize=128)
def _needed(setting: GeometrySetting) -> tuple[Atom, ...]:
    """The givens, less any distraction: one without which the goal would hold all the same."""
    givens, goals, figure = atoms(setting.problem.statements), _goals(setting), setting.figure
    if figure.is_solid:
        return tuple(givens)
    spots = dict(zip(figure.system.names, figure.coordinates[0].tolist(), strict=True))

    def named(said: Sequence[Atom]) -> set[str]:
        return {name for atom in said for name in points_of(atom)}

    kept = list(givens)
    for given in reversed(givens if goals else ()):
        rest = [atom for atom in kept if atom is not given]
        is_shape = is_position(given) and not meaning(given).zero
        if (
            not rest
            or not named(goals) <= named(rest)
            or (is_shape and named([given]) <= named(rest))
        ):
            continue
        looser = draw_givens(rest, {name: spots[name] for name in named(rest)})
        letters = (
            {name[1:] for name in looser.system.names if is_letter_key(name)} if looser else set()
        )
        if looser and all(set(letters_of(g)) <= letters and looser.holds(g) for g in goals):
            kept = rest
    return tuple(kept)


def _can_be_met(
    lettered: Sequence[Atom], inner: Figure, outer: Figure, names: Points, rows: Value
) -> Value:
    """For each way to place the points, have the letters any values that fit?"""
    letters = [name for name in inner.system.names if is_letter_key(name)]
    tests = [test for atom in lettered for test in meaning(atom).zero]
    spots = dict(zip(names, outer.coordinates[0][rows.T], strict=True))

    def errors(values: Value) -> Value:
        places = Places(spots | dict(zip(letters, values.T, strict=True)))
        return np.nan_to_num(
            [np.real(test(places)) + np.zeros(len(rows)) for test in tests], nan=1
        ).T

    values = np.tile([inner.places[name][0].real for name in letters], (len(rows), 1))
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            now = errors(values)
            slopes = np.stack(
                [errors(values + _NUDGE * unit) - now for unit in np.eye(len(letters))], 2
            )
            values = values - (np.linalg.pinv(slopes / _NUDGE, 1e-7) @ now[:, :, None])[:, :, 0]
        return abs(errors(values)).max(1) < 1e-7


def _goals(setting: GeometrySetting) -> list[Atom]:
    try:
        return goals_of(ProofState.blank(setting))
    except NoSolution:
        return []


def _subject(setting: GeometrySetting, goal: Atom) -> object:
    """Letters mean nothing outside their own problem, so a goal with one is known by its points."""
    if isinstance(goal, Equation) and letters_of(goal):
        return frozenset(points_of(goal))
    return setting.knowledge.naming.key(goal)
