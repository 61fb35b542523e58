"""Where a newly defined point falls, in every instance of a plane figure.

Its definition puts it on at most two lines or circles. Conditions of position ("other than A") and
preferences ("nearer to A") choose between the two intersections.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.loci import LineOrCircle
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.evaluation import Places, cross
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.kinds import is_preference, may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Atom, Fact

_FREE_POINT_GUESSES = 300


class NoPoint(Exception):
    """No point fits the definition in this `instance` of the figure.

    Its loci do not meet ("apart"), are the same ("alike"), or meet only where a condition of
    position fails ("misplaced").
    """

    def __init__(self, cause: Literal["apart", "alike", "misplaced"], instance: int = 0) -> None:
        self.cause = cause
        self.instance = instance


class TwoPoints(Exception):
    """The definition does not choose between these two points."""

    def __init__(self, first: complex, second: complex) -> None:
        self.candidates = (first, second)


def locate_in_plane(
    figure: Figure, name: str, definition: Sequence[Atom], near: complex | None = None
) -> Array:
    """The point's coordinates in each instance. Raises `NoPoint` or `TwoPoints`.

    A point that is not fixed goes close to `near`, or else where there is room.
    """
    if any(preference.points[1] == name for preference in preferences(definition)):
        raise NoPoint("misplaced")  # it is to be nearer to itself
    at = figure.places
    curves = _loci_of(name, definition, at)
    if not all(curve.exact.all() for curve in curves):
        raise NoPoint("apart")
    if len(curves) < 2:
        rng = np.random.default_rng(figure.seed + len(figure.points))
        if near is None:
            return _free_point(figure, name, definition, curves, rng)
        return _point_near(figure, name, definition, near, rng)

    if loci.are_same(*curves).any():
        raise NoPoint("alike")
    one, other = _admissible_intersections(name, definition, at, curves)
    is_missing = np.isnan(one) & np.isnan(other)
    if is_missing.any():
        instance = int(is_missing.argmax())
        curves_meet = np.isfinite(loci.intersections(*curves)[0][instance])
        raise NoPoint("misplaced" if curves_meet else "apart", instance)
    is_ambiguous = abs(one - other) > DEGENERATE * at.size
    if is_ambiguous.any():
        instance = int(is_ambiguous.argmax())
        raise TwoPoints(one[instance], other[instance])
    return np.where(np.isnan(one), other, one)


def locate_where_possible(
    name: str, definition: Sequence[Atom], at: Places[Array], near: Array, spread: float = 0.5
) -> Array:
    """The point's coordinates in each of many figures, with NaN where it does not exist.

    A point that is not fixed is scattered about `near`, by `spread` times the figure's size.
    """
    curves = _loci_of(name, definition, at)
    if len(curves) == 2:
        one, other = _admissible_intersections(name, definition, at, curves)
        return np.where(np.isnan(one), other, one)
    noise = np.random.default_rng(0).normal(size=(np.size(at.size), 2)) @ np.array([1, 1j])
    guess = near + at.size * noise * spread
    z = loci.nearest(curves[0], guess) if curves else guess
    return np.where(_margin(name, definition, at, z) > DEGENERATE, z, np.nan)


def preferences(definition: Sequence[Atom]) -> list[Fact]:
    """Its facts "nearer" and "farther", whose points are the new one and the one compared with."""
    return [atom for atom in definition if isinstance(atom, Fact) and is_preference(atom)]


def assertions(definition: Sequence[Atom]) -> list[Atom]:
    """What it says of the new point: all but its preferences."""
    return [atom for atom in definition if not is_preference(atom)]


def _loci_of(name: str, definition: Sequence[Atom], at: Places[Array]) -> list[LineOrCircle]:
    origin = next(iter(at.values()))
    return [
        loci.locus_of(constraint, name, at, origin)
        for atom in assertions(definition)
        for constraint in meaning(atom).zero
        if name in constraint.names
    ]


def _margin(name: str, definition: Sequence[Atom], at: Places[Array], z: Array) -> Array:
    """By how much the definition holds with the point at z. It is 0 or less where it fails."""
    moved = Places({**at, name: z}, at.size)
    margin = np.where(np.isfinite(z), 1.0, 0.0)
    for atom in assertions(definition):
        for constraint in meaning(atom).positive:
            margin = np.minimum(margin, constraint(moved))
        for constraint in meaning(atom).zero:
            margin = np.where(abs(constraint(moved)) < DEGENERATE, margin, 0)
        if not may_repeat(atom):
            for a, b in pairs_apart(atom):
                margin = np.minimum(margin, 4 * abs(moved[a] - moved[b]) / at.size)
    return np.nan_to_num(margin)


def _admissible_intersections(
    name: str, definition: Sequence[Atom], at: Places[Array], curves: list[LineOrCircle]
) -> tuple[Array, Array]:
    """The two intersections, each NaN where it fails a condition or the other is preferred."""
    one, other = (
        np.where(_margin(name, definition, at, z) > DEGENERATE, z, np.nan)
        for z in loci.intersections(*curves)
    )
    for kind, (_, reference) in preferences(definition):
        worse_by = (abs(one - at[reference]) - abs(other - at[reference])) / at.size
        if kind == "farther":
            worse_by = -worse_by
        one = np.where(worse_by > DEGENERATE, np.nan, one)
        other = np.where(worse_by < -DEGENERATE, np.nan, other)
    return one, other


def _point_near(
    figure: Figure, name: str, definition: Sequence[Atom], near: complex, rng: np.random.Generator
) -> Array:
    """As close to `near` as may be in the instance shown, and a little off in the others."""
    jitter = rng.normal(size=(len(figure.sizes), 2)) @ np.array([0.002, 0.002j])
    jitter[0] = 0
    guess = near + figure.sizes * jitter
    z = locate_where_possible(name, definition, figure.places, guess, spread=0)
    if not np.isfinite(z).all():
        raise NoPoint("misplaced")
    return z


def _free_point(
    figure: Figure,
    name: str,
    definition: Sequence[Atom],
    curves: list[LineOrCircle],
    rng: np.random.Generator,
) -> Array:
    """The best of many random places: clear of the old points and their lines, but not far off."""
    points = np.array([figure.places[point] for point in figure.points])
    guesses = _scatter(points, figure.sizes, rng)
    candidates = loci.nearest(curves[0], guesses) if curves else guesses
    margin = _margin(name, definition, figure.places, candidates).min(1)
    if not margin.max() > DEGENERATE:
        raise NoPoint("misplaced")

    # These are judged in the instance shown, by candidate and old point.
    offsets, size = candidates[:, :1] - points[:, 0], figure.sizes[0]
    room = np.minimum(abs(offsets).min(1) / size, 0.4)
    first, second = (offsets[:, indices] for indices in np.triu_indices(len(points), 1))
    sines = abs(cross(first, second) / (first * second))
    clearance = np.where(sines < DEGENERATE, 1, sines).min(1)  # exactly on a line is no fault
    scores = room * np.minimum(margin, 0.5) * np.minimum(clearance, 0.1) ** 0.5
    scores = scores / (1 + abs(offsets.mean(1)) / size)
    return candidates[np.where(margin > DEGENERATE, np.nan_to_num(scores), -1).argmax()]


def _scatter(points: Array, sizes: Array, rng: np.random.Generator) -> Array:
    """Random places, by guess and instance. Each varies a little from instance to instance."""
    count = _FREE_POINT_GUESSES
    in_disc = np.sqrt(rng.random((count, 1))) * np.exp(2j * np.pi * rng.random((count, 1)))
    jitter = rng.normal(size=(count, len(sizes), 2)) @ np.array([0.004, 0.004j])
    # Half of them lie between old points, where a short segment or arc may need them.
    a, b = rng.integers(len(points), size=(2, count))
    between = points[a] + (points[b] - points[a]) * (0.5 + 0.4 * in_disc + jitter)
    around = points.mean(0) + sizes * (0.9 * in_disc + jitter)
    return np.concatenate([between, around])
