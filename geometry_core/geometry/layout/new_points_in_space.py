"""Where a newly defined point falls, in every instance of a solid.

Its constraints are solved by the Gauss–Newton method from many starts. Arrays of candidates have
the axes start, instance and coordinate.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.construction import freedoms_taken_in_space
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints, assertions, preferences
from geometry_core.geometry.semantics import space_meaning
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.jacobian import DIFFERENCE_STEP, MIN_SINGULAR_VALUE
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.solid import Solid, pairwise_distances
from geometry_core.geometry.semantics.vectors import depth_key
from geometry_core.geometry.terms.kinds import may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Atom, points_of

_STARTS = 20
_MAX_ROUNDS = 40


class _Solutions(NamedTuple):
    candidates: Array
    converged: Array  # for each start: did it reach one solution in all the instances?
    jacobians: Array  # by start and instance


def locate_in_space(solid: Solid, name: str, definition: Sequence[Atom]) -> Array:
    """The point's x, y and z in each instance. Raises `NoPoint` or `TwoPoints`.

    Its conditions must be independent, and not merely agree. A point that they leave free goes
    where there is room.
    """
    point = _NewPoint(solid, name, definition)
    candidates, is_valid, jacobians = point.solve()
    if not is_valid.any():
        raise NoPoint("apart")
    singular_values = np.linalg.svd(jacobians[is_valid], compute_uv=False)
    rank = (singular_values > MIN_SINGULAR_VALUE).sum(-1).max()
    if rank < min(3, sum(map(freedoms_taken_in_space, definition))):
        raise NoPoint("alike")

    # To each old point, in the instance shown.
    distances = np.linalg.norm(candidates[:, :1] - solid.xyz[0], axis=-1) / point.size
    margins = point.margins(candidates, distances)
    is_valid = is_valid & (margins > DEGENERATE)
    if not is_valid.any():
        raise NoPoint("misplaced")
    if rank < 3:
        scores = margins * np.minimum(distances.min(1), 0.3) / (1 + distances.mean(1))
        return candidates[np.where(is_valid, scores, -1).argmax()]

    for kind, (_, reference) in preferences(definition):
        cost = distances[:, point.column(reference)]
        if kind == "farther":
            cost = -cost
        is_valid &= cost < cost[is_valid].min() + DEGENERATE
    first, *others = candidates[is_valid]
    for other in others:
        if abs(other - first).max() > DEGENERATE * point.size:
            raise TwoPoints(complex(*first[0, :2]), complex(*other[0, :2]))
    return first


class _NewPoint:
    """The constraints on one point, with the rest of the solid held still."""

    def __init__(self, solid: Solid, name: str, definition: Sequence[Atom]) -> None:
        self._solid = solid
        self._name = name
        self._definition = definition
        meanings = list(map(space_meaning.meaning, assertions(definition)))
        self._zero = [c for meaning in meanings for c in meaning.zero if name in c.names]
        self._positive = [c for meaning in meanings for c in meaning.positive if name in c.names]
        self.size = pairwise_distances(solid.xyz[0]).max()

    def column(self, old_point: str) -> int:
        return self._solid.system.names.index(old_point)

    def solve(self) -> _Solutions:
        """Solve the equalities from each start."""
        size, candidates = self.size, self._starts()
        probes = np.vstack([np.zeros(3), np.eye(3) * DIFFERENCE_STEP * size])[:, None, None]
        for _ in range(_MAX_ROUNDS):
            values = self._values(self._zero, candidates + probes)
            jacobians = np.moveaxis(values[1:] - values[0], 0, -1) / DIFFERENCE_STEP
            errors = abs(values[0]).max(-1)
            is_exact, is_hopeless = errors < 1e-15, errors > 0.3
            if (is_exact.all(1) | is_hopeless.any(1)).all() and is_exact.any():
                break
            step = (np.linalg.pinv(jacobians, 1e-5) @ values[0][..., None])[..., 0]
            # No step is longer than the figure.
            length = np.linalg.norm(step, axis=-1, keepdims=True)
            candidates = candidates - size * step / np.maximum(1, length)

        is_solution = (errors < 1e-12).all(1)
        instances_agree = abs(candidates - candidates[:, :1]).max((1, 2)) < 0.3 * size
        is_finite = abs(candidates - self._solid.xyz.mean(1)).max((1, 2)) < 1e3 * size
        return _Solutions(candidates, is_solution & instances_agree & is_finite, jacobians)

    def margins(self, candidates: Array, distances: Array) -> Array:
        """For each start, by how much it meets the conditions of position and of distinctness."""
        margins = self._values(self._positive, candidates)[..., 1:].min((1, 2), initial=0.5)
        for atom in assertions(self._definition):
            if may_repeat(atom):
                continue
            for pair in pairs_apart(atom):
                if self._name in pair:
                    for other in set(pair) - {self._name}:
                        margins = np.minimum(margins, 4 * distances[:, self.column(other)])
        return margins

    def _starts(self) -> Array:
        """Random means of the points that the definition names, moved off by growing distances."""
        solid = self._solid
        rng = np.random.default_rng(solid.seed + len(solid.points))
        columns = [self.column(p) for p in points_of(*self._definition) if p != self._name]
        named = solid.xyz[:, columns or [0]]
        weights = rng.dirichlet(np.ones(named.shape[1]), _STARTS)
        spread = self.size * np.geomspace(0.02, 1.5, _STARTS)[:, None, None]
        means = np.einsum("sp,ipk->sik", weights, named)
        starts = means + rng.normal(size=(_STARTS, 1, 3)) * spread
        # A point that stays free must differ from instance to instance.
        return starts + rng.normal(size=starts.shape) * 1e-3 * self.size

    def _values(self, constraints: list[Constraint], candidates: Array) -> Array:
        """The constraints along the last axis, after a zero that keeps it from being empty."""
        x, y, z = np.moveaxis(candidates, -1, 0)
        places = self._solid.places
        at = Places({**places, self._name: x + 1j * y, depth_key(self._name): z}, places.size)
        zeros = 0 * x
        values = [constraint(at) + zeros for constraint in constraints]
        return np.nan_to_num(np.stack([zeros, *values], -1), nan=1.0)
