"""How far the givens fix a figure: degrees of freedom, redundant givens and other solutions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.layout.plane_figure import stand_upright
from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.layout.scaling import scale_factors
from geometry_core.geometry.semantics.constraint_system import size_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.jacobian import jacobian_at, rank
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Atom

_RIGID_MOTIONS_IN_PLANE = 3
_RIGID_MOTIONS_IN_SPACE = 6
_MAX_SOLUTIONS = 8
_SEARCHES = 4


class DegreesOfFreedom(NamedTuple):
    of_shape: int  # moving, turning and scaling the whole figure do not count
    is_size_free: bool


def degrees_of_freedom(figure: Figure) -> DegreesOfFreedom:
    """By the rank of the Jacobian. A triangle has 2, and its size is free."""
    system, shown = figure.system, figure.coordinates[0]
    is_size_free = not scale_factors(system.atoms, system.places(shown))
    similarities = _RIGID_MOTIONS_IN_SPACE if figure.is_solid else _RIGID_MOTIONS_IN_PLANE
    if is_size_free:
        similarities += 1
    real_unknowns = len(system.names) + len(figure.points)
    motions = real_unknowns - rank(jacobian_at(system, shown))
    return DegreesOfFreedom(max(0, motions - similarities), is_size_free)


def redundant_givens(figure: Figure, givens: Sequence[Sequence[Atom]]) -> list[int]:
    """The indices of givens that could all be dropped with no gain in freedom, later ones first."""

    def jacobian_of(given: Sequence[Atom]) -> Array:
        zero = tuple(constraint for atom in given for constraint in figure.meaning(atom).zero)
        return jacobian_at(replace(figure.system, zero=zero), figure.coordinates[0])

    jacobians = list(map(jacobian_of, givens))
    full_rank = rank(np.vstack(jacobians))
    kept = list(range(len(givens)))
    for index in reversed(range(len(givens))):
        rest = [other for other in kept if other != index]
        # A given of rank 0 may hold at a double root, as AB + BC = AC does, and still be needed.
        if not rest or rank(jacobians[index]) == 0:
            continue
        if rank(np.vstack([jacobians[other] for other in rest])) == full_rank:
            kept = rest
    return [index for index in range(len(givens)) if index not in kept]


def distinct_solutions(figure: Figure) -> list[Figure]:
    """For a rigid plane figure: itself, then the solutions of other shapes that a search finds."""
    system, count = figure.system, len(figure.points)
    rng = np.random.default_rng(figure.seed)

    def shape(trial: Array) -> Array:
        """The distances between its points, which similar figures share."""
        return abs(trial[:count, None] - trial[:count]) / size_of(trial[:count])

    solutions = [figure.coordinates[0]]
    with np.errstate(all="ignore"):
        for _ in range(_SEARCHES):
            for trial in solve_in_plane(system, {}, rng, prefer_legible=False):
                if len(solutions) == _MAX_SOLUTIONS:
                    break
                if all(abs(shape(trial) - shape(known)).max() > 1e-4 for known in solutions):
                    solutions.append(stand_upright(system, trial))
    return [Figure(system, trial[None], figure.seed) for trial in solutions]
