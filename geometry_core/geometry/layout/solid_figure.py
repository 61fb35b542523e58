"""From givens in space to a solid: least squares from random starts, then the roomiest result."""

from collections.abc import Mapping, Sequence

import numpy as np

from geometry_core.geometry.layout.least_squares import project, restore_position
from geometry_core.geometry.layout.plane_figure import INSTANCE_COUNT
from geometry_core.geometry.layout.plane_solver import requires_coincidence
from geometry_core.geometry.layout.scaling import scale_factors
from geometry_core.geometry.layout.viewpoint import turn_to_best_view
from geometry_core.geometry.semantics.constraint_system import size_of
from geometry_core.geometry.semantics.numeric_types import TINY, Array
from geometry_core.geometry.semantics.solid import (
    Solid,
    SolidSystem,
    pairwise_distances,
    solid_system_of,
)
from geometry_core.geometry.terms.statements import Atom, Statement, atoms

_TRIALS = 28
FEW_TRIALS = 12  # enough where the solutions need not look good


def draw_solid_figure(
    statements: Sequence[Statement],
    seed: int,
    sketch: Mapping[str, complex],
    position: Mapping[str, complex] | None = None,
) -> Solid | None:
    """A solid in which the statements hold, or None if none is found.

    A stored `position` is kept if it still meets them. Otherwise the solid follows the author's
    `sketch` of how it looks on the page, if there is one.
    """
    system = solid_system_of(atoms(statements))
    rng = np.random.default_rng(seed)
    with np.errstate(all="ignore"):
        shown = restore_position(system, position)
        if shown is None:
            shown = _choose_position(system, sketch, rng)
        if shown is None:
            return None
        return Solid(system, _generic_instances(system, shown, rng), seed)


def solve_in_space(
    system: SolidSystem,
    rng: np.random.Generator,
    sketch: Mapping[str, complex] | None = None,
    trial_count: int = _TRIALS,
) -> Array:
    """Trials that satisfy the system, perhaps none. The sketch gives the starts their x and y."""
    if requires_coincidence(system):
        return np.zeros((0, len(system.names)), complex)
    point_count = len(system.points)
    xyz = rng.normal(size=(trial_count, point_count, 3))
    variables = rng.uniform(1, 20, (trial_count, len(system.names) - 2 * point_count))
    if sketch and len(set(sketch.values())) > 1:
        sketched = np.array(list(sketch.values()))
        sketched = (sketched - sketched.mean()) * 4 / size_of(sketched)
        xyz[:, system.columns(sketch), :2] = np.stack([sketched.real, sketched.imag], 1)

    factors = scale_factors(system.atoms, system.places(system.trials(xyz, variables)[0]))
    scale = np.median(factors) if factors else 3
    starts = system.trials(xyz * scale, variables)
    in_position = project(system, starts, rounds=14, margin=0.12)
    trials = project(system, in_position, rounds=30)
    return trials[system.satisfied(trials)]


def is_possible_in_space(statements: list[Atom]) -> bool:
    """Can a solid be found in which the statements hold?"""
    system = solid_system_of(statements)
    if len(system.points) < 2:
        return True
    return len(solve_in_space(system, np.random.default_rng(0), trial_count=FEW_TRIALS)) > 0


def _choose_position(
    system: SolidSystem, sketch: Mapping[str, complex], rng: np.random.Generator
) -> Array | None:
    # The givens outrank a sketch that they contradict, so the later attempts ignore it.
    for guide in (sketch, {}, {}):
        trials = solve_in_space(system, rng, guide)
        if not len(trials):
            continue
        if guide:
            return _closest_to_sketch(system, trials, guide)
        return turn_to_best_view(system, _roomiest(system, trials, rng))
    return None


def _nearby_solutions(
    system: SolidSystem, trial: Array, count: int, amplitude: float, rng: np.random.Generator
) -> Array:
    """Up to `count` solutions, found by moving the points at random by that share of the size."""
    copies = np.tile(trial, (count, 1))
    xyz = system.xyz(copies)
    size = pairwise_distances(xyz).max(-1)[:, None, None]
    moved = xyz + rng.normal(size=xyz.shape) * amplitude * size
    trials = project(system, system.trials(moved, system.variables(copies)))
    return trials[system.satisfied(trials)]


def _generic_instances(system: SolidSystem, shown: Array, rng: np.random.Generator) -> Array:
    """The solution shown, then others close to it that share none of its accidents."""
    instances = [shown]
    for amplitude in (1e-3, 1e-5, 0):
        if len(instances) < INSTANCE_COUNT:
            instances += list(_nearby_solutions(system, shown, INSTANCE_COUNT, amplitude, rng))
    return np.array(instances[:INSTANCE_COUNT])


def _roominess(system: SolidSystem, trials: Array) -> Array:
    """High where no two points are close, the whole is not thin, and no condition is tight."""
    xyz = system.xyz(trials)
    distances = pairwise_distances(xyz)
    spacing = np.minimum(distances.min(1) / distances.max(1), 0.4)
    principal_axes = np.linalg.svd(xyz - xyz.mean(1, keepdims=True), compute_uv=False)
    thickness = np.minimum(principal_axes[:, -1] / principal_axes[:, 0], 0.75) + 0.01
    margin = system.values(system.positive, trials).min(-1, initial=0.45)
    return spacing * thickness * margin**0.5


def _roomiest(system: SolidSystem, trials: Array, rng: np.random.Generator) -> Array:
    """The best of the trials, improved by two rounds of random hill climbing."""
    best = trials[_roominess(system, trials).argmax()]
    for amplitude in (0.15, 0.08):
        neighbours = _nearby_solutions(system, best, _TRIALS // 2, amplitude, rng)
        trials = np.concatenate([best[None], neighbours])
        best = trials[_roominess(system, trials).argmax()]
    return best


def _closest_to_sketch(system: SolidSystem, trials: Array, sketch: Mapping[str, complex]) -> Array:
    def normalise(points: Array) -> Array:
        return (points - points.mean(-1, keepdims=True)) / (size_of(points)[..., None] + TINY)

    on_page = normalise(trials[:, system.columns(sketch)])
    sketched = normalise(np.array(list(sketch.values())))
    return trials[abs(on_page - sketched).sum(1).argmin()]
