"""Finds coordinates that satisfy a plane constraint system, trying the cheaper methods first."""

from collections.abc import Mapping

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.decomposition import alternative_plans
from geometry_core.geometry.layout.least_squares import RestrictedMotion, project
from geometry_core.geometry.layout.placement import place_points, plan_placement
from geometry_core.geometry.layout.scaling import natural_size
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of, system_of
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Atom, Fact

_TRIALS = 120
_LEGIBLE_TRIALS = 700
_LEGIBLE_TRIALS_WITH_SKETCH = 300
_NUMERICAL_TRIALS = 40  # for a plan with a step of least squares, which is slow


def solve_in_plane(
    system: ConstraintSystem,
    sketch: Mapping[str, complex],
    rng: np.random.Generator,
    prefer_legible: bool,
    trial_count: int = 0,
) -> Array:
    """Trials that satisfy the system, near the sketch if there is one. There may be none.

    It tries construction on lines and circles, then the plans of `decomposition`, then least
    squares on the whole figure. `prefer_legible` steers the search towards figures that look good.
    """
    if requires_coincidence(system):
        return np.zeros((0, len(system.names)), complex)
    trial_count = trial_count or _default_trial_count(prefer_legible, bool(sketch))
    size = float(size_of(np.array(list(sketch.values())))) if sketch else natural_size(system)
    guesses = _random_guesses(system, sketch, size, trial_count, rng)

    plan = plan_placement(system)
    constructed = place_points(system, plan, guesses, rng, size, sketch, prefer_legible)
    if (is_solution := system.satisfied(constructed)).any():
        return constructed[is_solution]

    for other_plan in alternative_plans(system, plan):
        starts = guesses[:_NUMERICAL_TRIALS] if any(step.solve for step in other_plan) else guesses
        trials = place_points(system, other_plan, starts, rng, size, sketch, prefer_legible)
        if (is_solution := system.satisfied(trials)).any():
            return trials[is_solution]

    return _solve_numerically(system, sketch, guesses, constructed)


def is_possible_in_plane(atoms: list[Atom]) -> bool:
    """Can a figure be found in which the statements hold?"""
    system = system_of(atoms)
    if len(system.points) < 2:
        system = system_of(atoms, ("", " "))  # two spare points give the figure a size
    rng = np.random.default_rng(0)
    return any(len(solve_in_plane(system, {}, rng, legible)) for legible in (True, False))


def requires_coincidence(system: ConstraintSystem) -> bool:
    """Such givens cannot be drawn, since the points that they name must be distinct."""
    return any(isinstance(atom, Fact) and atom.kind == "coincide" for atom in system.atoms)


def _default_trial_count(prefer_legible: bool, has_sketch: bool) -> int:
    if not prefer_legible:
        return _TRIALS
    return _LEGIBLE_TRIALS_WITH_SKETCH if has_sketch else _LEGIBLE_TRIALS


def _random_guesses(
    system: ConstraintSystem,
    sketch: Mapping[str, complex],
    size: float,
    trial_count: int,
    rng: np.random.Generator,
) -> Array:
    """Points spread evenly over a disc, or over a small one about their place in the sketch."""
    shape = (trial_count, len(system.names))
    guesses = size * 0.6 * np.sqrt(rng.random(shape)) * np.exp(2j * np.pi * rng.random(shape))
    for name, sketched in sketch.items():
        column = system.names.index(name)
        spread = rng.choice([0.02, 0.06, 0.14], trial_count)
        guesses[:, column] = sketched + guesses[:, column] * spread
    point_count = len(system.points)
    guesses[:, point_count:] = rng.uniform(1, 20, (trial_count, len(system.names) - point_count))
    return guesses


def _solve_numerically(
    system: ConstraintSystem, sketch: Mapping[str, complex], guesses: Array, constructed: Array
) -> Array:
    """By least squares: from the sketch, or else from the best failed constructions and guesses."""
    start_count = max(2, min(16, 2000 // len(system.points) ** 2))  # fewer for a large figure
    guesses = guesses[:start_count]
    if len(sketch) == len(system.points):
        trials = project(system, _starts_near_sketch(system, guesses, sketch))
        if (is_solution := system.satisfied(trials)).any():
            return trials[is_solution]

    # Neighbours in the ranking are often copies of one trial, so take every fourth.
    ranking = np.argsort(-legibility.rate(system, constructed, sketch))
    starts = np.concatenate([constructed[ranking[: 4 * start_count : 4]], guesses])
    in_position = project(system, starts, rounds=12, margin=0.08)
    trials = project(system, in_position, rounds=30)
    return trials[system.satisfied(trials)]


def _starts_near_sketch(
    system: ConstraintSystem, guesses: Array, sketch: Mapping[str, complex]
) -> Array:
    point_count = len(system.points)
    sketched = np.array([sketch[name] for name in system.points])
    starts = guesses.copy()
    starts[:, :point_count] = sketched + (guesses[:, :point_count] - sketched) / 10

    # A sketch gives the variables no values, and a wild guess at one would pull the points away.
    variable_columns = list(range(point_count, len(system.names)))
    if variable_columns:
        starts = project(system, starts, rounds=12, motion=RestrictedMotion(variable_columns))
        starts[:, point_count:] = starts[:, point_count:].real
    return starts
