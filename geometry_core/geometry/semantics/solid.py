"""A figure in space, and its system of constraints.

A trial is stored as for the plane: x + iy for each point, then the variables. The points' depths,
their z coordinates, follow as further variables. The viewer looks down the z axis from above.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from geometry_core.geometry.semantics import space_meaning
from geometry_core.geometry.semantics.constraint_system import (
    DEGENERATE,
    MIN_MARGIN,
    ConstraintSystem,
)
from geometry_core.geometry.semantics.constraints import Meaning
from geometry_core.geometry.semantics.evaluation import variable_key
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import TINY, Array
from geometry_core.geometry.semantics.vectors import depth_key
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    letters_of,
    points_of,
)


@dataclass(frozen=True)
class SolidSystem(ConstraintSystem):
    def xyz(self, trials: Array) -> Array:
        """The points of the trials, with two last axes: point, and x, y or z."""
        count = len(self.points)
        on_page, depths = trials[..., :count], trials[..., -count:]
        return np.stack([on_page.real, on_page.imag, depths.real], -1)

    def variables(self, trials: Array) -> Array:
        """The values of the variables, depths apart."""
        return trials[..., len(self.points) : -len(self.points)]

    def trials(self, xyz: Array, variables: Array) -> Array:
        """The inverse of `xyz` and `variables`."""
        return np.concatenate([xyz[..., 0] + 1j * xyz[..., 1], variables, xyz[..., 2]], -1)

    def _has_distinct_points(self, trials: Array) -> Array:
        distances = pairwise_distances(self.xyz(trials))
        return distances.min(-1) > MIN_MARGIN * distances.max(-1)


def pairwise_distances(xyz: Array) -> Array:
    """The distance between each two points, along the last axis."""
    first, second = np.triu_indices(xyz.shape[-2], 1)
    return np.linalg.norm(xyz[..., first, :] - xyz[..., second, :], axis=-1)


def solid_system_of(atoms: Iterable[Atom], names: Points = ()) -> SolidSystem:
    """The system of some statements about space.

    Its points are those in `names`, then the corners of named solids, then the others.
    """
    atoms = tuple(atoms)
    solids = (atom for atom in atoms if isinstance(atom, Fact) and atom.kind == "solid")
    points = tuple(dict.fromkeys(names + points_of(*solids, *atoms)))
    variables = map(variable_key, letters_of(*atoms))
    meanings = list(map(space_meaning.meaning, atoms))
    zero = dict.fromkeys(constraint for meaning in meanings for constraint in meaning.zero)
    positive = dict.fromkeys(constraint for meaning in meanings for constraint in meaning.positive)
    all_names = (*points, *variables, *map(depth_key, points))
    return SolidSystem(all_names, tuple(zero), tuple(positive), atoms)


@dataclass(frozen=True, eq=False)
class Solid(Figure):
    """It answers the same questions as a plane figure.

    Nothing turns left or right in space, so `side` is 1 for any three points that are not in line.
    """

    system: SolidSystem
    is_solid = True

    @staticmethod
    def meaning(atom: Atom) -> Meaning:
        return space_meaning.meaning(atom)

    @cached_property
    def xyz(self) -> Array:
        """The coordinates by instance, point and axis."""
        return self.system.xyz(self.coordinates)

    @cached_property
    def coincident(self) -> Array:
        distances = np.linalg.norm(self.xyz[:, :, None] - self.xyz[:, None], axis=-1)
        return (distances < DEGENERATE * self.sizes[0]).any(0)

    @cached_property
    def unit_vectors(self) -> Array:
        vectors = self.xyz[:, None] - self.xyz[:, :, None]
        lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
        return np.where(self.coincident[..., None], 0, vectors / (lengths + TINY))

    def _rotations(self, vertex: str, a: str, b: str) -> list[complex]:
        key = (vertex, a, b)
        if key not in self._known_rotations:
            u, v = (self.unit_vectors[:, self.index[vertex], self.index[end]] for end in (a, b))
            cosines = (u * v).sum(1)
            # The last factor is 1, or 0 if A is at the vertex and so gives no direction.
            sines = np.linalg.norm(v - u * cosines[:, None], axis=1) * (u * u).sum(1)
            self._known_rotations[key] = (cosines + 1j * sines).tolist()
        return self._known_rotations[key]

    @cached_property
    def _known_rotations(self) -> dict[Points, list[complex]]:
        return {}

    def hides(self, corners: Points, ends: Points) -> bool:
        """Is the middle of a segment behind the convex hull of these corners, or inside it?

        The ray from there towards the viewer is clipped against each face's plane (Cyrus–Beck).
        """
        if not corners:
            return False
        hull = self.xyz[0, [self.index[name] for name in corners]]
        a, b = self.xyz[0, [self.index[name] for name in ends]]
        enters, leaves = 0.0, np.inf
        for p, q, r in combinations(hull, 3):
            normal = np.cross(q - p, r - p)
            length = np.linalg.norm(normal)
            if length < DEGENERATE:
                continue
            for outward in (normal / length, -normal / length):
                is_face = ((hull - p) @ outward < DEGENERATE).all()
                if not is_face:
                    continue
                distance = (p - (a + b) / 2) @ outward / (outward[2] or TINY)
                if outward[2] >= 0:
                    leaves = min(leaves, distance)
                else:
                    enters = max(enters, distance)
        return leaves - enters > 1e-4 * self.sizes[0]

    def _with_column(self, definition: Equation, values: Array) -> "Solid":
        system = solid_system_of((*self.system.atoms, definition), self.points)
        variables = np.column_stack([self.system.variables(self.coordinates), values])
        return Solid(system, system.trials(self.xyz, variables), self.seed, self, (definition,))
