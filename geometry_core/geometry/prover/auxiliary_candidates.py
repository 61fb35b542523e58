"""Auxiliary points worth trying, best first.

A point is promising when it turns out to lie on more lines and circles than define it.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from geometry_core.geometry.kernel.incidence import Path
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.layout.solid import Solid
from geometry_core.geometry.prover.auxiliary_in_space import candidates_in_space
from geometry_core.geometry.semantics.evaluation import Value, cross, dot, norm
from geometry_core.geometry.semantics.plane_meaning import circumcentre
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    length,
    points_of,
    rename,
)

NEW = "?"  # the point's name in a definition, until it is given one
_WAYS_TO_DEFINE = 3


@dataclass(frozen=True)
class Candidate:
    definition: tuple[Atom, ...]
    spot: complex
    merit: float  # before coincidences are counted
    expected: int  # the coincidences that its definition alone gives


def candidates(
    knowledge: Knowledge,
    drawn: frozenset[frozenset[str]],
    goals: Sequence[Atom],
    fresh: Sequence[str] = (),
) -> list[tuple[Atom, ...]]:
    """Points that are built on `fresh` ones, or on the goal's, come sooner."""
    figure = knowledge.figure
    if isinstance(figure, Solid):
        return candidates_in_space(NEW, figure, knowledge, drawn, {*points_of(*goals), *fresh})
    spots = figure.coordinates[0, : len(figure.points)]
    size = figure.places.size[0]
    with np.errstate(all="ignore"):
        found = [c for c in _Proposer(knowledge, drawn).all() if cmath.isfinite(c.spot)]
        places = np.array([candidate.spot for candidate in found], complex)
        gaps = abs(places[:, None] - spots).min(1, initial=np.inf) / size
        luck = _coincidences(spots, places) - np.array([c.expected for c in found])
    focus = set(points_of(*goals))
    at_focus = (
        abs(places[:, None] - spots[[figure.index[p] for p in focus]]).min(1, initial=np.inf)
        < 1e-9 * size
    )
    ranked: list[tuple[float, int, Candidate]] = []
    for candidate, gap, extra, is_twin in zip(
        found, gaps.tolist(), luck.tolist(), at_focus, strict=True
    ):
        named = set(points_of(*candidate.definition)) - {NEW}
        score = candidate.merit + len(named & focus) / len(named) + 1.2 * bool(named & set(fresh))
        if 1e-3 < gap < 5:
            score += 1.5 * math.log1p(max(extra, 0)) - max(gap - 0.6, 0)
        elif not is_twin or not _is_another_way_to(candidate, knowledge):
            continue
        ranked.append((-round(score, 6), len(ranked), candidate))
    # One spot under several definitions: each is a different start, but a less likely one.
    seen: dict[tuple[int, int], int] = {}
    spaced = []
    for score, place, candidate in sorted(ranked):
        where = (round(candidate.spot.real / size * 1e6), round(candidate.spot.imag / size * 1e6))
        seen[where] = seen.get(where, -1) + 1
        if seen[where] < _WAYS_TO_DEFINE:
            spaced.append((score + 0.8 * seen[where], place, candidate.definition))
    return [definition for _, _, definition in sorted(spaced)]


def _is_another_way_to(candidate: Candidate, knowledge: Knowledge) -> bool:
    """A point of the goal may be easier to reach when made afresh, by what is to be shown."""
    figure = knowledge.figure
    twin = figure.points[
        int(abs(figure.coordinates[0, : len(figure.points)] - candidate.spot).argmin())
    ]
    said = [rename(atom, {NEW: twin}) for atom in candidate.definition]
    return twin not in points_of(*candidate.definition) and knowledge.support_all(said) is None


def _coincidences(spots: Value, places: Value) -> Value:
    """For each new place: its lines that are parallel or perpendicular to old ones, its
    distances that repeat, and the old circles through it."""
    first, second = np.triu_indices(len(spots), 1)
    old, new = spots[first] - spots[second], places[:, None] - spots

    def repeats(known: Value, values: Value) -> Value:
        known = np.sort(known[np.isfinite(known)])
        return np.searchsorted(known, values + 1e-9) > np.searchsorted(known, values - 1e-9)

    def heading(vectors: Value) -> Value:
        return (np.angle(vectors) + 0.1234) % (np.pi / 2)

    count = repeats(heading(old), heading(new)).sum(1)
    count += repeats(np.log(abs(old)), np.log(abs(new))).sum(1)
    count += (np.diff(np.sort(np.log(abs(new)), axis=1), axis=1) < 1e-9).sum(1)
    count += (np.diff(np.sort(heading(new), axis=1), axis=1) < 1e-9).sum(1)
    # Four points are on a circle when two of them see the other two at one directed angle.
    for a, b in zip(first, second, strict=True):
        seen = (
            np.angle((spots[a] - spots[b + 1 :]) / (spots[b] - spots[b + 1 :])) + 0.1234
        ) % np.pi
        proper = seen[abs(seen - 0.1234) > 1e-7]
        count += repeats(proper, (np.angle(new[:, a] / new[:, b]) + 0.1234) % np.pi)
    return count


class _Proposer:
    def __init__(self, knowledge: Knowledge, drawn: frozenset[frozenset[str]]) -> None:
        figure, naming = knowledge.figure, knowledge.naming
        self.naming = naming
        self.points = [name for name in figure.points if naming.point(name) == name]
        self.at = dict(zip(figure.points, figure.coordinates[0].tolist(), strict=False))
        self.pairs = [pair for pair in combinations(self.points, 2) if figure.apart(*pair)]
        stroked = {naming.line(*pair) for pair in drawn if len(pair) == 2}
        self.segments = [pair for pair in self.pairs if naming.line(*pair) in stroked]
        self.lines = list(dict.fromkeys(naming.line_name(*pair) for pair in self.segments))
        self.circles = [c for c in knowledge.incidence.circles if c.centres or len(c.points) > 2]
        self._joined = {*self.segments, *(pair[::-1] for pair in self.segments)}

    def all(self) -> Iterator[Candidate]:
        yield from self._halves_and_doubles()
        yield from self._feet()
        yield from self._crossings()
        yield from self._parallels()
        yield from self._on_circles()
        yield from self._common_points()
        yield from self._laid_off()
        yield from self._of_triangles()

    def _meet(self, start: complex, heading: complex, line: Points) -> complex:
        a, b = (self.at[name] for name in line)
        sine = cross(heading, b - a)
        return (
            start + heading * cross(a - start, b - a) / sine
            if abs(sine) > 1e-7 * abs(heading * (b - a))
            else np.nan
        )

    def _halves_and_doubles(self) -> Iterator[Candidate]:
        for a, b in self.pairs:
            p, q, is_drawn = self.at[a], self.at[b], (a, b) in self._joined
            yield Candidate((Fact("midpoint", (NEW, a, b)),), (p + q) / 2, 1.5 + is_drawn, 4)
            for end, middle in ((a, b), (b, a)):
                spot = 2 * self.at[middle] - self.at[end]
                yield Candidate((Fact("midpoint", (middle, end, NEW)),), spot, 0.0 + is_drawn, 4)

    def _feet(self) -> Iterator[Candidate]:
        for line in self.lines:
            heading = 1j * (self.at[line[1]] - self.at[line[0]])
            on_it = self.naming.line(*line)
            for point in (p for p in self.points if p not in on_it):
                foot, count = self._meet(self.at[point], heading, line), 2 * len(on_it) + 1
                yield Candidate((Fact("foot", (NEW, point, *line)),), foot, 2.4, count)
                mirror = 2 * foot - self.at[point]
                yield Candidate(
                    (Fact("reflection", (NEW, point, *line)),), mirror, 0, len(on_it) + 1
                )

    def _crossings(self) -> Iterator[Candidate]:
        every = list(dict.fromkeys(self.naming.line_name(*pair) for pair in self.pairs))
        for first, second in combinations(every, 2):
            drawn = (first in self.lines) + (second in self.lines)
            if drawn or len(every) < 40:
                start = self.at[first[0]]
                spot = self._meet(start, self.at[first[1]] - start, second)
                count = 2 * len(self.naming.line(*first) + self.naming.line(*second)) - 2
                yield Candidate(
                    (Fact("meet", (NEW, *first, *second)),), spot, 1.3 * drawn - 0.6, count
                )

    def _parallels(self) -> Iterator[Candidate]:
        for model in self.lines:
            heading = self.at[model[1]] - self.at[model[0]]
            for point in (p for p in self.points if p not in self.naming.line(*model)):
                parallel = Fact("parallel", (point, NEW, *model))
                yield Candidate((parallel,), self.at[point] + 0.618 * heading, 1.1, 1)
                for line in self.lines:
                    spot = self._meet(self.at[point], heading, line)
                    definition = (parallel, Fact("collinear", (*line, NEW)))
                    yield Candidate(definition, spot, 1.2, 2 * len(self.naming.line(*line)))

    def _on_circles(self) -> Iterator[Candidate]:
        for circle in self.circles:
            members, centre = sorted(circle.points), min(circle.centres, default=None)
            middle, on = self._middle(circle), _on(circle)
            if not centre:
                yield Candidate((Fact("circumcentre", (NEW, *members[:3])),), middle, 1.0, 2)
            for start in members:
                others = (p for p in self.points if self.naming.figure.apart(start, p))
                through = {self.naming.line_name(start, other) for other in others}
                for line in sorted(through):
                    heading = self.at[line[1]] - self.at[line[0]]
                    spot = self.at[start] + 2 * heading * dot(
                        middle - self.at[start], heading
                    ) / norm(heading)
                    definition = (
                        Fact("collinear", (*line, NEW)),
                        on,
                        Fact("distinct", (NEW, start)),
                    )
                    merit = 1.0 + (line in self.lines) + (centre in self.naming.line(*line))
                    yield Candidate(definition, spot, merit, 4 + len(members))

    def _middle(self, circle: Path) -> complex:
        if circle.centres:
            return self.at[min(circle.centres)]
        return circumcentre(*np.array([self.at[point] for point in sorted(circle.points)[:3]]))

    def _common_points(self) -> Iterator[Candidate]:
        """Where two circles through a point meet again: known ones, or those round triangles."""
        triangles = [
            Path("circle", frozenset(three))
            for three in combinations(self.points, 3)
            if all(pair in self._joined for pair in combinations(three, 2))
            and self.naming.figure.side(*three)
            and not any(circle.points >= set(three) for circle in self.circles)
        ]
        circles = [*self.circles, *triangles[:12]]
        for first, second in combinations(circles, 2):
            if len(shared := first.points & second.points) == 1:
                (start,) = shared
                a, b = self._middle(first), self._middle(second)
                spot = a + ((self.at[start] - a) / (b - a + 1e-300)).conjugate() * (b - a)
                definition = (_on(first), _on(second), Fact("distinct", (NEW, start)))
                known = (first in self.circles) + (second in self.circles)
                yield Candidate(
                    definition, spot, 0.9 * known - 0.6, len(first.points) + len(second.points) - 2
                )

    def _laid_off(self) -> Iterator[Candidate]:
        for pair in self.segments:
            for start, toward in (pair, pair[::-1]):
                if self.naming.ray(start, toward)[0] != toward:
                    continue
                unit = (self.at[toward] - self.at[start]) / abs(self.at[toward] - self.at[start])
                count = 2 * len(self.naming.line(*pair))
                for model in self.segments if len(self.segments) <= 15 else self._from(start):
                    reach = unit * abs(self.at[model[0]] - self.at[model[1]])
                    equal = Equation(length(start, NEW), length(*model))
                    merit = -0.6 + 1.4 * (start in model)
                    along = (Fact("on_ray", (NEW, start, toward)), equal)
                    yield Candidate(along, self.at[start] + reach, merit, count + (start in model))
                    beyond = (Fact("between", (toward, start, NEW)), equal)
                    yield Candidate(beyond, self.at[start] - reach, merit, count + (start in model))

    def _from(self, start: str) -> list[tuple[str, str]]:
        return [pair for pair in self.segments if start in pair]

    def _of_triangles(self) -> Iterator[Candidate]:
        for a, b, c in permutations(self.points, 3):
            if (
                a < c
                and {(a, b), (b, c), (a, c)} <= self._joined
                and self.naming.figure.side(a, b, c)
            ):
                p, q, r = self.at[a], self.at[b], self.at[c]
                heading = (p - q) / abs(p - q) + (r - q) / abs(r - q)
                definition = (Fact("bisects", (NEW, a, b, c)), Fact("collinear", (a, c, NEW)))
                count = 2 * len(self.naming.line(a, c)) - 1
                yield Candidate(definition, self._meet(q, heading, (a, c)), 0.8, count)
                if b < a:
                    yield Candidate(
                        (Fact("circumcentre", (NEW, b, a, c)),),
                        circumcentre(*np.array([p, q, r])),
                        0.3,
                        2,
                    )


def _on(circle: Path) -> Fact:
    members = sorted(circle.points)
    if circle.centres:
        return Fact("radii", (min(circle.centres), members[0], NEW))
    return Fact("concyclic", (*members[:3], NEW))
