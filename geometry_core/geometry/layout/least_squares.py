"""Moves trial figures onto the solutions of a constraint system, by damped least squares."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of
from geometry_core.geometry.semantics.jacobian import coordinate_directions, linearise
from geometry_core.geometry.semantics.numeric_types import TINY, Array

_ROUNDING_ERROR = 2e-15  # of one residual


class RestrictedMotion(NamedTuple):
    """Only the names in these columns may move, and perhaps only as one rigid body."""

    columns: list[int]
    is_rigid: bool = False

    def directions(self, trials: Array) -> Array:
        """The steps that it allows. The axes are trial, direction and name."""
        size = 1 + size_of(trials)[:, None, None]
        if self.is_rigid:
            body = trials[:, self.columns]
            along_x, along_y = 0 * body + 1, 0 * body + 1j
            rotation = 1j * (body - body.mean(1, keepdims=True)) / size[:, 0]
            allowed = np.stack([along_x, along_y, rotation], 1)
        else:
            identity = np.eye(len(self.columns))
            allowed = np.concatenate([identity, 1j * identity])[None]
        directions = np.zeros((len(trials), allowed.shape[1], trials.shape[1]), complex)
        directions[:, :, self.columns] = allowed * size
        return directions

    def apply(self, trials: Array, change: Array) -> Array:
        moved = trials + change
        if self.is_rigid:
            # A step along the tangent of a rotation also enlarges the body, so shrink it back.
            before, after = trials[:, self.columns], moved[:, self.columns]
            centroid = after.mean(1, keepdims=True)
            shrinkage = (size_of(before) / size_of(after))[:, None]
            moved[:, self.columns] = centroid + (after - centroid) * shrinkage
        return moved


def project(
    system: ConstraintSystem,
    trials: Array,
    rounds: int = 40,
    margin: float = 0,
    motion: RestrictedMotion | None = None,
) -> Array:
    """Move each trial to a nearby solution of the equalities, by the Levenberg–Marquardt method.

    With a `margin`, the conditions of position are pushed to hold by that much too. The result is
    a new array. Some trials may not have converged, so test it with `system.satisfied`.
    """
    trials = trials.copy()
    active = np.arange(len(trials))
    for iteration in range(rounds):
        if motion:
            directions = motion.directions(trials[active])
        else:
            directions = coordinate_directions(system, trials[active])
        residuals, jacobian = linearise(system, trials[active], directions, margin)
        error = np.linalg.norm(residuals, axis=1)

        # The tolerance widens with each round, so that a trial stuck at its rounding error stops.
        tolerance = _ROUNDING_ERROR * (1 + iteration) * len(system.zero) ** 0.5
        continuing = (error > tolerance) & np.isfinite(directions).all((1, 2))
        if not continuing.any():
            break
        active = active[continuing]

        weights = _damped_step(jacobian[continuing], residuals[continuing], error[continuing])
        change = -(weights * directions[continuing]).sum(1)
        trials[active] = motion.apply(trials[active], change) if motion else trials[active] + change
    return trials


def _damped_step(jacobian: Array, residuals: Array, error: Array) -> Array:
    """Solve (JᵀJ + λI)·step = Jᵀr. As λ shrinks with the error, this becomes Gauss–Newton."""
    # Given a view of the same array, NumPy would take a symmetric product that rounds differently.
    transposed = jacobian.copy(order="K").transpose(0, 2, 1)
    normal_matrix = transposed @ jacobian
    damping = 2 * error**2 + 1e-9 * error + 1e-13 * normal_matrix.max((1, 2)) + TINY
    normal_matrix += damping[:, None, None] * np.eye(normal_matrix.shape[1])
    return np.linalg.solve(normal_matrix, transposed @ residuals[:, :, None])


def restore_position(
    system: ConstraintSystem, position: Mapping[str, complex] | None
) -> Array | None:
    """Stored coordinates as an exact solution, or None if they no longer fit the system."""
    if not position or set(position) != set(system.names):
        return None
    trials = project(system, np.array([[position[name] for name in system.names]]))
    return trials[0] if system.satisfied(trials)[0] else None
