"""Statements as a system of constraints, against which many trial figures are tested at once.

A trial is a row of complex numbers, one for each of the system's names. Arrays of trials have
those rows along their last axis.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Places, is_variable_key, variable_key
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import in_line, meaning
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import Atom, Fact, Points, letters_of, points_of

MAX_RESIDUAL = 1e-11  # within this, a given's equality is met
MIN_MARGIN = 2e-4  # a given's condition of position must hold by at least this
DEGENERATE = 1e-6  # a sine, or a distance relative to the figure's size, below this is zero


@dataclass(frozen=True)
class ConstraintSystem:
    names: Points  # the points, then the keys of the variables
    zero: tuple[Constraint, ...]
    positive: tuple[Constraint, ...]
    atoms: tuple[Atom, ...]  # the statements that it was made from

    @property
    def points(self) -> Points:
        return tuple(name for name in self.names if not is_variable_key(name))

    @property
    def shapes(self) -> list[Points]:
        """The polygons that the statements name."""
        facts = [atom for atom in self.atoms if isinstance(atom, Fact)]
        polygons = [fact.points for fact in facts if is_shape(fact)]
        compared = [fact.points[:3] for fact in facts if fact.kind in ("congruent", "similar")]
        return polygons + compared

    def columns(self, names: Iterable[str]) -> list[int]:
        return [self.names.index(name) for name in names]

    def places(self, trials: Array) -> Places[Array]:
        """The same numbers by name."""
        points = trials[..., : len(self.points)]
        columns = {name: trials[..., index] for index, name in enumerate(self.names)}
        return Places(columns, size_of(points))

    def values(self, constraints: tuple[Constraint, ...], trials: Array) -> Array:
        """The value of each constraint, along the last axis, in each trial."""
        at = self.places(trials)
        values = np.zeros((*trials.shape[:-1], len(constraints)))
        for column, constraint in enumerate(constraints):
            values[..., column] = constraint(at)
        return values

    def satisfied(self, trials: Array) -> Array:
        """Which trials meet every constraint, with all their points distinct."""
        return (
            (abs(self.values(self.zero, trials)) < MAX_RESIDUAL).all(-1)
            & (self.values(self.positive, trials) > MIN_MARGIN).all(-1)
            & self._has_distinct_points(trials)
        )

    def _has_distinct_points(self, trials: Array) -> Array:
        points = trials[..., : len(self.points)]
        return min_distance(points) > MIN_MARGIN * size_of(points)


def system_of(atoms: Iterable[Atom], names: Points = ()) -> ConstraintSystem:
    """The system of some statements about the plane.

    Its points are those in `names`, then the corners of named shapes, then the others.
    """
    atoms = tuple(atoms)
    shapes = [atom for atom in atoms if isinstance(atom, Fact) and is_shape(atom)]
    points = dict.fromkeys(names + points_of(*shapes, *atoms))
    variables = map(variable_key, letters_of(*atoms))

    # A repeated constraint would make a point look overdetermined.
    zero: dict[Constraint | frozenset[str], Constraint] = {}
    for atom in atoms:
        for constraint in meaning(atom).zero:
            if constraint.function is not in_line:
                zero[constraint] = constraint
            elif len(set(constraint.names)) == 3:  # in any order; fewer are always collinear
                zero[frozenset(constraint.names)] = constraint
    positive = dict.fromkeys(constraint for atom in atoms for constraint in meaning(atom).positive)
    return ConstraintSystem((*points, *variables), tuple(zero.values()), tuple(positive), atoms)


def size_of(points: Array) -> Array:
    """The diameter of the circle about their centroid that holds the points of the last axis."""
    return 2 * abs(points - points.mean(-1, keepdims=True)).max(-1)


def min_distance(points: Array) -> Array:
    """The least distance between two points of the last axis."""
    first, second = np.triu_indices(points.shape[-1], 1)
    return abs(points[..., first] - points[..., second]).min(-1, initial=np.inf)
