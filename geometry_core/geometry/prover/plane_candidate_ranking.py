"""Ranks the candidates for an auxiliary point in a plane figure.

A point is promising when it has more coincidences with the figure than its definition explains: it
turns out to lie on a further line or circle, say, or to repeat a distance.
"""

import cmath
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.matching.arrays import BoolArray, ComplexArray, FloatArray, IntArray
from geometry_core.geometry.prover.auxiliary_points import NEW
from geometry_core.geometry.prover.plane_candidates import Candidate, CandidateGenerator
from geometry_core.geometry.terms.statements import Atom, points_of, rename

_TOLERANCE = 1e-9
_ANGLE_OFFSET = 0.1234  # keeps round angles away from where the range of angles wraps round

# These are distances to the nearest old point, as fractions of the figure's size.
_MIN_DISTANCE = 1e-3
_MAX_DISTANCE = 5
_MAX_DISTANCE_WITHOUT_PENALTY = 0.6

_RECENT_POINT_BONUS = 1.2
_COINCIDENCE_WEIGHT = 1.5
_REPEATED_POSITION_PENALTY = 0.8
_MAX_DEFINITIONS_PER_POSITION = 3


class _Scored(NamedTuple):
    """These sort with the best first."""

    negated_score: float
    tie_break: int
    candidate: Candidate


def rank_plane_candidates(
    knowledge: Knowledge,
    drawn: frozenset[frozenset[str]],
    goal_points: set[str],
    recent: set[str],
) -> list[tuple[Atom, ...]]:
    """Definitions of the point `NEW`, the best first.

    Those that use the goal's points or the recent auxiliary points rank higher.
    """
    figure = knowledge.figure
    old = figure.coordinates[0, : len(figure.points)]
    scale = figure.sizes[0]
    with np.errstate(all="ignore"):
        generated = CandidateGenerator(knowledge, drawn).generate()
        candidates = [candidate for candidate in generated if cmath.isfinite(candidate.position)]
        new = np.array([candidate.position for candidate in candidates], complex)
        distances = _distance_to_nearest(new, old) / scale
        coincidences = _count_coincidences(old, new)
    goal_positions = old[[figure.index[name] for name in goal_points]]
    are_at_goal_point = _distance_to_nearest(new, goal_positions) < _TOLERANCE * scale

    scored: list[_Scored] = []
    for candidate, distance, coincidence_count, is_at_goal_point in zip(
        candidates, distances.tolist(), coincidences.tolist(), are_at_goal_point, strict=True
    ):
        parents = set(points_of(*candidate.definition)) - {NEW}
        score = candidate.prior + len(parents & goal_points) / len(parents)
        if parents & recent:
            score += _RECENT_POINT_BONUS
        if _MIN_DISTANCE < distance < _MAX_DISTANCE:
            surprises = max(coincidence_count - candidate.expected_coincidences, 0)
            penalty = max(distance - _MAX_DISTANCE_WITHOUT_PENALTY, 0)
            score += _COINCIDENCE_WEIGHT * math.log1p(surprises) - penalty
        elif not (is_at_goal_point and _redefines_point(candidate, old, knowledge)):
            continue
        scored.append(_Scored(-round(score, 6), len(scored), candidate))
    return [each.candidate.definition for each in _demote_repeated_positions(scored, scale)]


def _distance_to_nearest(new: ComplexArray, old: ComplexArray) -> FloatArray:
    return abs(new[:, None] - old).min(1, initial=np.inf)


def _redefines_point(candidate: Candidate, old: ComplexArray, knowledge: Knowledge) -> bool:
    """Is it a definition that the old point at its position is not yet known to meet?

    A goal can often be proved by constructing its point afresh, and showing that the two coincide.
    """
    existing = knowledge.figure.points[int(abs(old - candidate.position).argmin())]
    if existing in points_of(*candidate.definition):
        return False
    claims = [rename(atom, {NEW: existing}) for atom in candidate.definition]
    return knowledge.support_all(claims) is None


def _demote_repeated_positions(scored: list[_Scored], scale: float) -> list[_Scored]:
    """Sort them, with a penalty for each further definition of one position."""
    times_seen: Counter[tuple[int, int]] = Counter()
    kept = []
    for negated_score, tie_break, candidate in sorted(scored):
        position = candidate.position
        cell = round(position.real / scale * 1e6), round(position.imag / scale * 1e6)
        if times_seen[cell] < _MAX_DEFINITIONS_PER_POSITION:
            penalty = _REPEATED_POSITION_PENALTY * times_seen[cell]
            kept.append(_Scored(negated_score + penalty, tie_break, candidate))
        times_seen[cell] += 1
    return sorted(kept)


def _count_coincidences(old: ComplexArray, new: ComplexArray) -> IntArray:
    """For each new position, how many coincidences it has with the old points.

    These count: a line to an old point that is parallel or perpendicular to another line, a
    distance to an old point that equals another distance, and a circle through three old points.
    """
    starts, ends = np.triu_indices(len(old), 1)
    old_segments = old[starts] - old[ends]
    new_segments = new[:, None] - old  # [new point, old point]
    directions = _wrap(new_segments, np.pi / 2)
    log_lengths = np.log(abs(new_segments))
    counts = _occur_in(_wrap(old_segments, np.pi / 2), directions).sum(1)
    counts += _occur_in(np.log(abs(old_segments)), log_lengths).sum(1)
    for values in (log_lengths, directions):
        counts += (np.diff(np.sort(values, axis=1), axis=1) < _TOLERANCE).sum(1)
    # Four points are on a circle when two of them see the other two at one directed angle.
    for a, b in zip(starts, ends, strict=True):
        later = old[b + 1 :]
        angles = _wrap((old[a] - later) / (old[b] - later), np.pi)
        nonzero_angles = angles[abs(angles - _ANGLE_OFFSET) > 1e-7]
        counts += _occur_in(nonzero_angles, _wrap(new_segments[:, a] / new_segments[:, b], np.pi))
    return counts


def _wrap(vectors: ComplexArray, period: float) -> FloatArray:
    """The arguments of the complex numbers, plus the offset, modulo the period."""
    return (np.angle(vectors) + _ANGLE_OFFSET) % period


def _occur_in(known: FloatArray, values: FloatArray) -> BoolArray:
    """Which of the values equal one of those known, up to rounding?"""
    known = np.sort(known[np.isfinite(known)])
    return known.searchsorted(values + _TOLERANCE) > known.searchsorted(values - _TOLERANCE)
