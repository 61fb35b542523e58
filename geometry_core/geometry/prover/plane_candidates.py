"""Generates the candidates for an auxiliary point in a plane figure, by standard constructions.

Positions are complex numbers. `plane_candidate_ranking.py` ranks the candidates.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from geometry_core.geometry.kernel.incidence import KnownPath
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.auxiliary_points import NEW
from geometry_core.geometry.semantics.evaluation import cross, dot, squared_length
from geometry_core.geometry.semantics.plane_meaning import circumcentre
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Points, length

# These limits keep the number of candidates down in a crowded figure.
_MAX_LINES_FOR_ALL_CROSSINGS = 39
_MAX_SEGMENTS_FOR_ALL_LENGTHS = 15
_MAX_CIRCUMCIRCLES = 12


@dataclass(frozen=True)
class Candidate:
    definition: tuple[Atom, ...]  # of the point `NEW`
    position: complex  # not finite if the construction fails
    # A score for how often such a construction helps. It is higher on lines that are drawn.
    prior: float
    expected_coincidences: int  # about how many its definition alone accounts for


class CandidateGenerator:
    def __init__(self, knowledge: Knowledge, drawn: frozenset[frozenset[str]]) -> None:
        self._figure = figure = knowledge.figure
        self._canonicalizer = canonicalizer = knowledge.canonicalizer
        self._at = dict(zip(figure.points, figure.coordinates[0].tolist(), strict=False))
        self._points = [name for name in figure.points if canonicalizer.point(name) == name]
        self._pairs = [pair for pair in combinations(self._points, 2) if figure.apart(*pair)]
        drawn_lines = {canonicalizer.line(*pair) for pair in drawn if len(pair) == 2}
        # The segments and the lines, each by its canonical name, that are drawn.
        self._segments = [pair for pair in self._pairs if canonicalizer.line(*pair) in drawn_lines]
        self._lines = list(dict.fromkeys(canonicalizer.line_name(*pair) for pair in self._segments))
        self._joined = {*self._segments, *(pair[::-1] for pair in self._segments)}
        self._circles = [
            circle
            for circle in knowledge.incidence.circles
            if circle.centres or len(circle.points) > 2
        ]

    def generate(self) -> Iterator[Candidate]:
        yield from self._midpoints_and_point_reflections()
        yield from self._feet_and_line_reflections()
        yield from self._line_crossings()
        yield from self._points_on_parallels()
        yield from self._centres_and_chord_ends()
        yield from self._circle_crossings()
        yield from self._laid_off_lengths()
        yield from self._bisector_feet_and_circumcentres()

    def _vector(self, line: Points) -> complex:
        return self._at[line[1]] - self._at[line[0]]

    def _count_on(self, line: Points) -> int:
        """How many points are known to be on the line."""
        return len(self._canonicalizer.line(*line))

    def _points_off(self, line: Points) -> list[str]:
        on_line = self._canonicalizer.line(*line)
        return [point for point in self._points if point not in on_line]

    def _intersect(self, start: complex, direction: complex, line: Points) -> complex:
        """Where the line from `start` in this direction meets the named line. NaN if parallel."""
        along = self._vector(line)
        determinant = cross(direction, along)
        if abs(determinant) > 1e-7 * abs(direction * along):
            return start + direction * cross(self._at[line[0]] - start, along) / determinant
        return np.nan

    def _centre(self, circle: KnownPath) -> complex:
        if circle.centres:
            return self._at[min(circle.centres)]
        return self._circumcentre(*sorted(circle.points)[:3])

    def _circumcentre(self, *vertices: str) -> complex:
        # With numpy's numbers a flat triangle gives NaN, where Python's would raise an error.
        return circumcentre(*np.array([self._at[name] for name in vertices]))

    def _is_drawn_triangle(self, a: str, b: str, c: str) -> bool:
        return {(a, b), (b, c), (a, c)} <= self._joined and self._figure.side(a, b, c) != 0

    def _midpoints_and_point_reflections(self) -> Iterator[Candidate]:
        for a, b in self._pairs:
            bonus = 1.0 if (a, b) in self._joined else 0.0
            midpoint = (self._at[a] + self._at[b]) / 2
            yield Candidate((Fact("midpoint", (NEW, a, b)),), midpoint, 1.5 + bonus, 4)
            for end, centre in ((a, b), (b, a)):
                reflection = 2 * self._at[centre] - self._at[end]
                yield Candidate((Fact("midpoint", (centre, end, NEW)),), reflection, bonus, 4)

    def _feet_and_line_reflections(self) -> Iterator[Candidate]:
        for line in self._lines:
            normal = 1j * self._vector(line)
            count = self._count_on(line)
            for point in self._points_off(line):
                arguments = (NEW, point, *line)
                foot = self._intersect(self._at[point], normal, line)
                yield Candidate((Fact("foot", arguments),), foot, 2.4, 2 * count + 1)
                reflection = 2 * foot - self._at[point]
                yield Candidate((Fact("reflection", arguments),), reflection, 0, count + 1)

    def _line_crossings(self) -> Iterator[Candidate]:
        all_lines = list(
            dict.fromkeys(self._canonicalizer.line_name(*pair) for pair in self._pairs)
        )
        for first, second in combinations(all_lines, 2):
            drawn_count = sum(line in self._lines for line in (first, second))
            if drawn_count or len(all_lines) <= _MAX_LINES_FOR_ALL_CROSSINGS:
                yield Candidate(
                    (Fact("meet", (NEW, *first, *second)),),
                    self._intersect(self._at[first[0]], self._vector(first), second),
                    prior=1.3 * drawn_count - 0.6,
                    expected_coincidences=2 * (self._count_on(first) + self._count_on(second)) - 2,
                )

    def _points_on_parallels(self) -> Iterator[Candidate]:
        """On the parallel to a line through a point: any point, and where it meets each line."""
        for original in self._lines:
            direction = self._vector(original)
            for point in self._points_off(original):
                parallel = Fact("parallel", (point, NEW, *original))
                yield Candidate((parallel,), self._at[point] + 0.618 * direction, 1.1, 1)
                for line in self._lines:
                    definition = (parallel, Fact("collinear", (*line, NEW)))
                    position = self._intersect(self._at[point], direction, line)
                    yield Candidate(definition, position, 1.2, 2 * self._count_on(line))

    def _centres_and_chord_ends(self) -> Iterator[Candidate]:
        """A circle's centre if it has no name, and where lines meet the circle again."""
        for circle in self._circles:
            members = sorted(circle.points)
            centre = self._centre(circle)
            centre_name = min(circle.centres, default=None)
            if centre_name is None:
                yield Candidate((Fact("circumcentre", (NEW, *members[:3])),), centre, 1.0, 2)
            on_circle = _on_circle(circle)
            for start in members:
                others = (point for point in self._points if self._figure.apart(start, point))
                for line in sorted(
                    {self._canonicalizer.line_name(start, other) for other in others}
                ):
                    along = self._vector(line)
                    chord = 2 * along * dot(centre - self._at[start], along) / squared_length(along)
                    on_line = Fact("collinear", (*line, NEW))
                    definition = (on_line, on_circle, Fact("distinct", (NEW, start)))
                    prior = 2.0 if line in self._lines else 1.0
                    if centre_name in self._canonicalizer.line(*line):
                        prior += 1
                    yield Candidate(definition, self._at[start] + chord, prior, 4 + len(members))

    def _circle_crossings(self) -> Iterator[Candidate]:
        """Where two circles through a point meet again: known ones, or those round triangles."""
        circumcircles = [
            KnownPath("circle", frozenset(vertices))
            for vertices in combinations(self._points, 3)
            if self._is_drawn_triangle(*vertices)
            and not any(circle.points >= set(vertices) for circle in self._circles)
        ]
        for first, second in combinations(self._circles + circumcircles[:_MAX_CIRCUMCIRCLES], 2):
            shared = first.points & second.points
            if len(shared) != 1:
                continue
            (start,) = shared
            a, b = self._centre(first), self._centre(second)
            # The second crossing is the first, reflected in the line of the centres.
            position = a + ((self._at[start] - a) / (b - a + 1e-300)).conjugate() * (b - a)
            yield Candidate(
                (_on_circle(first), _on_circle(second), Fact("distinct", (NEW, start))),
                position,
                prior=0.9 * sum(circle in self._circles for circle in (first, second)) - 0.6,
                expected_coincidences=len(first.points) + len(second.points) - 2,
            )

    def _laid_off_lengths(self) -> Iterator[Candidate]:
        for pair in self._segments:
            for start, toward in (pair, pair[::-1]):
                is_name_of_ray = self._canonicalizer.ray(start, toward)[0] == toward
                if is_name_of_ray:
                    yield from self._laid_off_along(start, toward)

    def _laid_off_along(self, start: str, toward: str) -> Iterator[Candidate]:
        """Points as far from `start` as a drawn segment is long, along the ray or opposite it."""
        ray = (start, toward)
        unit = self._vector(ray) / abs(self._vector(ray))
        segments = self._segments
        if len(segments) > _MAX_SEGMENTS_FOR_ALL_LENGTHS:
            segments = [segment for segment in segments if start in segment]
        for segment in segments:
            offset = unit * abs(self._vector(segment))
            equal = Equation(length(start, NEW), length(*segment))
            prior, expected = -0.6, 2 * self._count_on(ray)
            if start in segment:  # Then the point makes an isosceles triangle.
                prior += 1.4
                expected += 1
            along = (Fact("on_ray", (NEW, start, toward)), equal)
            yield Candidate(along, self._at[start] + offset, prior, expected)
            opposite = (Fact("between", (toward, start, NEW)), equal)
            yield Candidate(opposite, self._at[start] - offset, prior, expected)

    def _bisector_feet_and_circumcentres(self) -> Iterator[Candidate]:
        for a, b, c in permutations(self._points, 3):
            if a > c or not self._is_drawn_triangle(a, b, c):
                continue
            ba, bc = self._vector((b, a)), self._vector((b, c))
            foot = self._intersect(self._at[b], ba / abs(ba) + bc / abs(bc), (a, c))
            definition = (Fact("bisects", (NEW, a, b, c)), Fact("collinear", (a, c, NEW)))
            yield Candidate(definition, foot, 0.8, 2 * self._count_on((a, c)) - 1)
            if b < a:  # This holds for one order of each triangle's vertices.
                centre = self._circumcentre(a, b, c)
                yield Candidate((Fact("circumcentre", (NEW, b, a, c)),), centre, 0.3, 2)


def _on_circle(circle: KnownPath) -> Fact:
    """The fact that the new point is on the circle."""
    members = sorted(circle.points)
    if circle.centres:
        return Fact("radii", (min(circle.centres), members[0], NEW))
    return Fact("concyclic", (*members[:3], NEW))
