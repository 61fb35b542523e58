"""From givens in the plane to a figure: one good position, and several generic instances of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.least_squares import project, restore_position
from geometry_core.geometry.layout.order_type import order_type, orientations, triples
from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.layout.scaling import scale_sketch
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of, system_of
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import in_line
from geometry_core.geometry.terms.kinds import kinds_in
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Statement, atoms, is_directed

INSTANCE_COUNT = 5
_NEARLY_COLLINEAR = 1e-5
_EXACTLY_COLLINEAR = 1e-12


def draw_plane_figure(
    statements: Sequence[Statement],
    seed: int,
    sketch: Mapping[str, complex],
    position: Mapping[str, complex] | None = None,
) -> Figure | None:
    """A figure in which the statements hold, or None if none is found.

    A stored `position` is kept if it still meets them. Otherwise the figure follows the author's
    `sketch`, which may be rough, partial or empty.
    """
    system = system_of(atoms(statements))
    with np.errstate(all="ignore"):
        shown = restore_position(system, position)
        if shown is None:
            shown = _choose_position(system, sketch, seed)
        if shown is None:
            return None
        system, shown = _snap_collinear(system, shown, seed)
        return Figure(system, generic_instances(system, shown, seed), seed)


def generic_instances(system: ConstraintSystem, shown: Array, seed: int) -> Array:
    """The solution shown, then others in the same position that share none of its accidents."""
    rng = np.random.default_rng(seed + 1)
    count = len(system.points)
    position = order_type(shown[:count])
    instances = [shown]
    for amplitude in (1e-3, 1e-4, 1e-5, 0):  # a smaller move is likelier to keep the position
        trials = np.tile(shown, (INSTANCE_COUNT, 1))
        deviation = amplitude * size_of(shown[:count])
        trials[:, :count] += _noise(rng, (INSTANCE_COUNT, count), deviation)
        trials = project(system, trials)
        is_in_position = (order_type(trials[:, :count]) == position).all(1)
        instances += list(trials[is_in_position & system.satisfied(trials)])
        if len(instances) >= INSTANCE_COUNT:
            break
    return np.array(instances[:INSTANCE_COUNT])


def stand_upright(system: ConstraintSystem, trial: Array) -> Array:
    """Centre the figure and stand it on a level base, as a textbook would."""
    count = len(system.points)
    shape = system.shapes[0] if system.shapes else system.points
    is_triangle = bool(system.shapes) and len(shape) == 3
    base = shape[1:] if is_triangle else shape[:2]  # BC of △ABC, and otherwise AB
    left, right = trial[system.columns(base)]
    points = (trial[:count] - left) * abs(right - left) / (right - left)
    is_upside_down = points[system.columns(shape)].imag.sum() < 0
    if is_upside_down:
        # A mirror image would swap left and right, and change the sign of a directed angle. If
        # the givens speak of either, turn the figure instead.
        is_chiral = any(map(is_directed, system.atoms)) or "left_of" in kinds_in(*system.atoms)
        points = -points if is_chiral else points.conjugate()
    return np.concatenate([points - points.mean(), trial[count:]])


def _choose_position(
    system: ConstraintSystem, sketch: Mapping[str, complex], seed: int
) -> Array | None:
    """The best solution found, or None if there is none."""
    rng = np.random.default_rng(seed)
    scaled = scale_sketch(system, sketch)
    if _is_precise(sketch) and len(scaled) == len(system.names):
        # Keep such a sketch. Noise far too small to see is enough to make it generic.
        start = np.array([[scaled[name] for name in system.names]])
        size = size_of(start[0])
        trials = project(system, start + _noise(rng, start.shape, 1e-4 * size))
        if system.satisfied(trials)[0] and abs(trials - start).max() < 0.01 * size:
            return trials[0]

    # The givens outrank a sketch that they contradict, so the last attempts ignore it.
    attempts: list[Mapping[str, complex]] = [scaled, scaled] if scaled else []
    for guide in [*attempts, {}, {}, {}]:
        trials = solve_in_plane(system, guide, rng, prefer_legible=True)
        if len(trials):
            best = trials[legibility.rate(system, trials, guide).argmax()]
            return _align_with_sketch(system, best, guide) if guide else stand_upright(system, best)
    return None


def _is_precise(sketch: Mapping[str, complex]) -> bool:
    """Have most coordinates more than three decimals, as if measured from a true figure?"""
    thousandths = np.array([[point.real, point.imag] for point in sketch.values()]) * 1000
    return bool(sketch) and (abs(thousandths - thousandths.round()) > 1e-6).mean() > 0.5


def _noise(rng: np.random.Generator, shape: tuple[int, ...], deviation: Array) -> Array:
    """Complex numbers whose two parts are normally distributed."""
    return rng.normal(size=(*shape, 2)) @ np.array([deviation, deviation * 1j])


def _align_with_sketch(
    system: ConstraintSystem, trial: Array, sketch: Mapping[str, complex]
) -> Array:
    """Rotate the figure so that the sketch's main horizontal or vertical line stays so."""
    vectors = {(a, b): sketch[b] - sketch[a] for a, b in combinations(sketch, 2)}
    along_an_axis = [
        pair
        for pair, vector in vectors.items()
        if min(abs(vector.real), abs(vector.imag)) < 1e-9 < abs(vector)
    ]
    if not along_an_axis:
        return trial
    drawn = drawn_by(system.atoms)

    def prominence(pair: tuple[str, str]) -> tuple[bool, float, float]:
        return frozenset(pair) in drawn, abs(vectors[pair].real), abs(vectors[pair])

    main_line = max(along_an_axis, key=prominence)
    start, end = trial[system.columns(main_line)]
    rotation = vectors[main_line] / (end - start)
    count = len(system.points)
    return np.concatenate([trial[:count] * rotation / abs(rotation), trial[count:]])


def _snap_collinear(
    system: ConstraintSystem, shown: Array, seed: int
) -> tuple[ConstraintSystem, Array]:
    """Add a constraint for any three points that stay nearly collinear however the figure moves.

    Givens such as AB + BC = AC put points in line at a double root, where least squares finds only
    half of the digits. The result is the new system and its solution, or the old if that fails.
    """
    count = len(system.points)
    deviations = abs(orientations(shown[:count]))
    is_near = deviations < _NEARLY_COLLINEAR
    if not (is_near & (deviations > _EXACTLY_COLLINEAR)).any():
        return system, shown

    trials = np.tile(shown, (3, 1))
    rng = np.random.default_rng(seed)
    trials[:, :count] += _noise(rng, (3, count), 0.01 * size_of(shown[:count]))
    moved_points = project(system, trials)[:, :count]
    stays_near = (abs(orientations(moved_points)) < _NEARLY_COLLINEAR).all(0) & is_near

    collinear = tuple(
        Constraint(in_line, tuple(system.names[index] for index in triple))
        for triple in triples(count).T[stays_near].tolist()
    )
    stricter = replace(system, zero=system.zero + collinear)
    snapped = project(stricter, shown[None])
    return (stricter, snapped[0]) if stricter.satisfied(snapped)[0] else (system, shown)
