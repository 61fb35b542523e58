"""The Jacobian of a constraint system, by finite differences, and the freedoms that it shows.

The real unknowns are, in this order: the x of each point, the value of each variable, and the y
of each point. In a solid, the depths count among the variables.
"""

from typing import NamedTuple

import numpy as np

from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Points

DIFFERENCE_STEP = 1e-7
MIN_SINGULAR_VALUE = 1e-4  # a smaller one is the error of the finite differences


class Linearisation(NamedTuple):
    residuals: Array  # by trial and constraint
    jacobian: Array  # by trial, constraint and direction


def coordinate_directions(system: ConstraintSystem, trials: Array) -> Array:
    """A step along each real unknown, scaled to suit it. The axes are trial, unknown and name."""
    point_count, name_count = len(system.points), len(system.names)
    unit_steps = np.concatenate([np.eye(name_count), 1j * np.eye(name_count)[:point_count]])
    is_point = np.arange(name_count) < point_count
    scales = np.where(is_point, size_of(trials[:, :point_count])[:, None], 10 + 3 * abs(trials))
    return unit_steps[None] * scales[:, None, :]


def linearise(
    system: ConstraintSystem, trials: Array, directions: Array, margin: float = 0
) -> Linearisation:
    """The residuals of the equalities, and their derivatives along the directions.

    With a margin, each condition of position adds a residual: by how much it falls short of that.
    """
    probes = np.concatenate([trials[:, None], trials[:, None] + DIFFERENCE_STEP * directions], 1)
    values = system.values(system.zero, probes)
    if margin:
        shortfall = np.minimum(system.values(system.positive, probes) - margin, 0)
        values = np.concatenate([values, shortfall], axis=-1)
    values = np.nan_to_num(values, nan=1.0, posinf=1.0, neginf=1.0)
    differences = values[:, 1:] - values[:, :1]
    return Linearisation(values[:, 0], differences.transpose(0, 2, 1) / DIFFERENCE_STEP)


def jacobian_at(system: ConstraintSystem, trial: Array) -> Array:
    """At one trial: a row for each equality, and a column for each real unknown."""
    trials = trial[None]
    return linearise(system, trials, coordinate_directions(system, trials)).jacobian[0]


def rank(jacobian: Array) -> int:
    """The number of independent constraints."""
    return int(np.linalg.matrix_rank(jacobian, MIN_SINGULAR_VALUE)) if jacobian.size else 0


def freedom_of(system: ConstraintSystem, trial: Array, points: Points) -> int:
    """The degrees of freedom of these points of a plane figure, if the others may follow them."""
    jacobian = jacobian_at(system, trial)
    columns = [c for x in system.columns(points) for c in (x, x + len(system.names))]
    return len(columns) - rank(jacobian) + rank(np.delete(jacobian, columns, 1))
