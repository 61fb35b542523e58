"""Auxiliary points for a solid: midpoints, crossings and feet, best first.

A point is promising when its lines to the old points are parallel or square to many old lines.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.layout.solid import Solid
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.statements import Atom, Fact

_MOST = 60


def candidates_in_space(
    new: str, figure: Solid, knowledge: Knowledge, drawn: frozenset[frozenset[str]], focus: set[str]
) -> list[tuple[Atom, ...]]:
    spots = figure.spots[0]
    size = np.ptp(spots, axis=0).max()
    old = figure.headings[0][np.triu(~figure.together)]
    ranked = []
    for fact, spot, merit in _proposals(new, figure, knowledge, drawn):
        gaps = np.linalg.norm(spots - spot, axis=1)
        if 1e-3 * size < gaps.min() < size:
            cosines = abs((spots - spot) / gaps[:, None] @ old.T)
            luck = (cosines < 1e-9).any(1).sum() + (cosines > 1 - 1e-12).any(1).sum()
            share = len(focus & set(fact.points)) / (len(set(fact.points)) - 1)
            ranked.append((-round(merit + 2 * share + luck / len(spots), 6), fact, tuple(spot)))
    # Of two ways to make one spot, the second is the less likely.
    seen: dict[tuple[float, ...], int] = {}
    spaced = []
    for score, fact, spot in sorted(ranked):
        where = tuple(round(coordinate / size, 6) for coordinate in spot)
        seen[where] = seen.get(where, -1) + 1
        spaced.append((score + 1.5 * seen[where], fact))
    return [(fact,) for _, fact in sorted(spaced)[:_MOST]]


def _proposals(
    new: str, figure: Solid, knowledge: Knowledge, drawn: frozenset[frozenset[str]]
) -> Iterator[tuple[Fact, Value, float]]:
    naming = knowledge.naming
    at = dict(zip(figure.points, figure.spots[0], strict=True))
    pairs = [pair for pair in combinations(figure.points, 2) if figure.apart(*pair)]
    stroked = {naming.line(*pair) for pair in drawn if len(pair) == 2}
    lines = list(dict.fromkeys(naming.line_name(*pair) for pair in pairs))
    for a, b in pairs:
        yield (
            Fact("midpoint", (new, a, b)),
            (at[a] + at[b]) / 2,
            1.5 + (naming.line(a, b) in stroked),
        )
    for a, b in (line for line in lines if naming.line(*line) in stroked):
        along = at[b] - at[a]
        for point in figure.points:
            foot = at[a] + along * ((at[point] - at[a]) @ along) / (along @ along)
            yield Fact("foot", (new, point, a, b)), foot, 1.0
    for (a, b), (c, d) in combinations(lines, 2):
        up = np.cross(at[b] - at[a], at[d] - at[c])
        if up @ up > 1e-12 and knowledge.incidence.covers(Fact("coplanar", (a, b, c, d))):
            share = np.cross(at[c] - at[a], at[d] - at[c]) @ up / (up @ up)
            yield (
                Fact("meet", (new, a, b, c, d)),
                at[a] + share * (at[b] - at[a]),
                2.2 * (0 < share < 1),
            )
    triangles = (three for three in combinations(figure.points, 3) if figure.side(*three))
    faces = (
        t for t in triangles if sum(naming.line(*p) in stroked for p in combinations(t, 2)) > 1
    )
    for a, b, c in dict.fromkeys(naming.plane_name(*face) for face in faces):
        up = np.cross(at[b] - at[a], at[c] - at[a])
        for point in figure.points:
            foot = at[point] - up * ((at[point] - at[a]) @ up) / (up @ up)
            yield Fact("plane_foot", (new, point, a, b, c)), foot, 0.8
