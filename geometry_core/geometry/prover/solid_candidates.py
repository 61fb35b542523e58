"""Generates and ranks the candidates for an auxiliary point in a solid.

The candidates are midpoints, crossings, and feet of perpendiculars. One is promising when its lines
to the old points are parallel or perpendicular to many old lines.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.matching.arrays import FloatArray
from geometry_core.geometry.prover.auxiliary_points import NEW
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.terms.statements import Atom, Fact

_MAX_CANDIDATES = 60
_MIN_DISTANCE = 1e-3  # to the nearest old point, as a fraction of the figure's size
_FOCUS_WEIGHT = 2
_REPEATED_POSITION_PENALTY = 1.5


class _SolidCandidate(NamedTuple):
    definition: Fact  # of the point `NEW`
    position: FloatArray  # x, y, z
    prior: float  # a score for how often such a construction helps


def rank_solid_candidates(
    figure: Solid, knowledge: Knowledge, drawn: frozenset[frozenset[str]], focus: set[str]
) -> list[tuple[Atom, ...]]:
    """Definitions of the point `NEW`, the best first. Those that use `focus` points rank higher."""
    old = figure.xyz[0]
    scale = np.ptp(old, axis=0).max()
    old_directions = figure.unit_vectors[0][np.triu(~figure.coincident)]
    scored = []
    for definition, position, prior in _SolidCandidates(figure, knowledge, drawn).generate():
        distances = np.linalg.norm(old - position, axis=1)
        if _MIN_DISTANCE * scale < distances.min() < scale:
            cosines = abs((old - position) / distances[:, None] @ old_directions.T)
            perpendicular_count = (cosines < 1e-9).any(1).sum()
            parallel_count = (cosines > 1 - 1e-12).any(1).sum()
            parents = set(definition.points) - {NEW}
            score = prior + _FOCUS_WEIGHT * (len(focus & parents) / len(parents))
            score += (perpendicular_count + parallel_count) / len(old)
            cell = tuple(round(coordinate / scale, 6) for coordinate in position)
            scored.append((-round(score, 6), definition, cell))
    # Each further definition of one position is less likely to help than the one before.
    times_seen: Counter[tuple[float, ...]] = Counter()
    demoted = []
    for negated_score, definition, cell in sorted(scored):
        demoted.append((negated_score + _REPEATED_POSITION_PENALTY * times_seen[cell], definition))
        times_seen[cell] += 1
    return [(definition,) for _, definition in sorted(demoted)[:_MAX_CANDIDATES]]


class _SolidCandidates:
    def __init__(
        self, figure: Solid, knowledge: Knowledge, drawn: frozenset[frozenset[str]]
    ) -> None:
        self._figure = figure
        self._knowledge = knowledge
        self._canonicalizer = canonicalizer = knowledge.canonicalizer
        self._at = dict(zip(figure.points, figure.xyz[0], strict=True))
        self._pairs = [pair for pair in combinations(figure.points, 2) if figure.apart(*pair)]
        self._lines = list(dict.fromkeys(canonicalizer.line_name(*pair) for pair in self._pairs))
        self._drawn_lines = {canonicalizer.line(*pair) for pair in drawn if len(pair) == 2}

    def generate(self) -> Iterator[_SolidCandidate]:
        yield from self._midpoints()
        yield from self._feet_on_lines()
        yield from self._crossings()
        yield from self._feet_on_planes()

    def _is_drawn(self, a: str, b: str) -> bool:
        return self._canonicalizer.line(a, b) in self._drawn_lines

    def _midpoints(self) -> Iterator[_SolidCandidate]:
        for a, b in self._pairs:
            midpoint = (self._at[a] + self._at[b]) / 2
            prior = 2.5 if self._is_drawn(a, b) else 1.5
            yield _SolidCandidate(Fact("midpoint", (NEW, a, b)), midpoint, prior)

    def _feet_on_lines(self) -> Iterator[_SolidCandidate]:
        at = self._at
        for a, b in self._lines:
            if self._is_drawn(a, b):
                along = at[b] - at[a]
                for point in self._figure.points:
                    foot = at[a] + along * ((at[point] - at[a]) @ along) / (along @ along)
                    yield _SolidCandidate(Fact("foot", (NEW, point, a, b)), foot, 1.0)

    def _crossings(self) -> Iterator[_SolidCandidate]:
        """Of lines that are known to be coplanar."""
        at, incidence = self._at, self._knowledge.incidence
        for (a, b), (c, d) in combinations(self._lines, 2):
            normal = np.cross(at[b] - at[a], at[d] - at[c])
            if normal @ normal > 1e-12 and incidence.covers(Fact("coplanar", (a, b, c, d))):
                fraction = np.cross(at[c] - at[a], at[d] - at[c]) @ normal / (normal @ normal)
                crossing = at[a] + fraction * (at[b] - at[a])
                prior = 2.2 if 0 < fraction < 1 else 0.0
                yield _SolidCandidate(Fact("meet", (NEW, a, b, c, d)), crossing, prior)

    def _feet_on_planes(self) -> Iterator[_SolidCandidate]:
        """On the planes of the triangles that have two sides drawn."""
        at = self._at
        faces = (
            vertices
            for vertices in combinations(self._figure.points, 3)
            if self._figure.side(*vertices)
            and sum(self._is_drawn(*side) for side in combinations(vertices, 2)) >= 2
        )
        for a, b, c in dict.fromkeys(self._canonicalizer.plane_name(*face) for face in faces):
            normal = np.cross(at[b] - at[a], at[c] - at[a])
            for point in self._figure.points:
                foot = at[point] - normal * ((at[point] - at[a]) @ normal) / (normal @ normal)
                yield _SolidCandidate(Fact("plane_foot", (NEW, point, a, b, c)), foot, 0.8)
