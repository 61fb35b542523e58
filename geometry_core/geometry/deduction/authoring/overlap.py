"""Decides whether one problem is inside another, whatever its points are called.

It looks for an embedding: a choice of the outer figure's points that meets the inner problem's
givens and goal. The test is numeric, so it does not matter how the givens are worded.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from geometry_core.geometry.deduction.hints.goals import goals_if_settled
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.layout.plane_figure import draw_plane_figure
from geometry_core.geometry.matching.assignments import complete_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.joins import NOTHING_CHOSEN
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.semantics.evaluation import Places, is_variable_key
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import Array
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
_NEWTON_STEPS = 12
_DIFFERENCE_STEP = 1e-6  # for numeric derivatives
_TOLERANCE = 1e-7


@dataclass(frozen=True)
class GeometryContent:
    """Implements `protocol.methods.Content` for a problem that is a figure and perhaps a goal."""

    setting: GeometrySetting

    def overlap_with(self, outer: Content) -> Overlap:
        """What cannot be settled in time counts as the same problem."""
        if not isinstance(outer, GeometryContent):
            return "none"
        try:
            return _overlap(outer.setting, self.setting)
        except OutOfTime:
            return "problem"


def _overlap(outer: GeometrySetting, inner: GeometrySetting) -> Overlap:
    """It is "problem" if some embedding takes a goal to a goal, and "figure" if there is any."""
    if outer.figure.is_solid != inner.figure.is_solid:
        return "none"
    inner_goals = _goals(inner)
    statements = [*_essential_givens(inner), *inner_goals]
    points = sorted(points_of(*statements))
    if len(points) > len(outer.figure.points):
        return "none"
    conditions = [atom for atom in statements if not isinstance(atom, Inequality)]
    with_variables = [atom for atom in conditions if letters_of(atom)]
    geometric = [atom for atom in conditions if not letters_of(atom)]
    geometric += [Fact("distinct", pair) for pair in combinations(points, 2)]

    deadline = Deadline.after(_SECONDS)
    matches = complete_assignments(
        tuple(geometric), NOTHING_CHOSEN, index_figure(outer.figure), deadline
    )
    # Each row has, for each of these inner points, the index of an outer point.
    names, rows = matches.variables, matches.array
    if len(rows) and with_variables and not inner.figure.is_solid:
        rows = rows[_variables_can_fit(with_variables, inner.figure, outer.figure, names, rows)]
    if not len(rows):
        return "none"
    outer_goals = {_goal_key(outer, goal) for goal in _goals(outer)}
    if not outer_goals:
        return "figure"
    for row in rows.tolist():
        deadline.check()
        embedding = {name: outer.figure.points[i] for name, i in zip(names, row, strict=True)}
        if any(_goal_key(outer, rename(goal, embedding)) in outer_goals for goal in inner_goals):
            return "problem"
    return "figure"


def _goals(setting: GeometrySetting) -> list[Atom]:
    return goals_if_settled(ProofState.blank(setting))


def _goal_key(setting: GeometrySetting, goal: Atom) -> Hashable:
    """Variables mean nothing outside their own problem, so a goal with one goes by its points."""
    if isinstance(goal, Equation) and letters_of(goal):
        return frozenset(points_of(goal))
    return setting.knowledge.canonicalizer.key(goal)


@lru_cache(maxsize=128)
def _essential_givens(setting: GeometrySetting) -> tuple[Atom, ...]:
    """The givens, less any distraction: one without which the goal would hold all the same."""
    givens = atoms(setting.problem.statements)
    goals = _goals(setting)
    if setting.figure.is_solid or not goals:
        return tuple(givens)
    kept = givens
    for given in reversed(givens):
        others = [atom for atom in kept if atom is not given]
        points = set(points_of(*others))
        if not others or not points.issuperset(points_of(*goals)):
            continue
        # A given such as "triangle ABC" stays for as long as its points do.
        only_fixes_position = is_position(given) and not meaning(given).zero
        if only_fixes_position and points.issuperset(points_of(given)):
            continue
        if _goals_hold_under(others, goals, setting.figure):
            kept = others
    return tuple(kept)


def _goals_hold_under(givens: list[Atom], goals: list[Atom], original: Figure) -> bool:
    """Draw these givens afresh, close to the original figure, and test the goals there."""
    shown = dict(zip(original.system.names, original.coordinates[0].tolist(), strict=True))
    sketch = {name: shown[name] for name in points_of(*givens)}
    figure = draw_plane_figure(givens, seed_of(givens), sketch)
    if figure is None:
        return False
    variables = set(letters_of(*givens))
    return all(variables.issuperset(letters_of(goal)) and figure.holds(goal) for goal in goals)


def _variables_can_fit(
    conditions: Sequence[Atom], inner: Figure, outer: Figure, names: Points, rows: Array
) -> Array:
    """For each embedding, do some values of the inner problem's variables meet the conditions?

    This is the Gauss–Newton method, run on all the rows at once from the variables' own values.
    """
    variables = [name for name in inner.system.names if is_variable_key(name)]
    tests = [test for atom in conditions for test in meaning(atom).zero]
    positions = dict(zip(names, outer.coordinates[0][rows.T], strict=True))

    def residuals(values: Array) -> Array:
        at = Places(positions | dict(zip(variables, values.T, strict=True)))
        by_test = [np.real(test(at)) + np.zeros(len(rows)) for test in tests]
        return np.nan_to_num(by_test, nan=1).T

    values = np.tile([inner.places[name][0].real for name in variables], (len(rows), 1))
    nudges = _DIFFERENCE_STEP * np.eye(len(variables))
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            current = residuals(values)
            differences = np.stack([residuals(values + nudge) - current for nudge in nudges], 2)
            inverse_jacobian = np.linalg.pinv(differences / _DIFFERENCE_STEP, _TOLERANCE)
            values = values - (inverse_jacobian @ current[:, :, None])[:, :, 0]
        return abs(residuals(values)).max(1) < _TOLERANCE
