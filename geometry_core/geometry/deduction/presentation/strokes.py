"""The segments and circles to draw for a figure, each only once.

A stroke is ("segment", A, B), ("circle", centre, A) or ("circle3", A, B, C).
"""

from collections.abc import Iterable
from itertools import combinations

from geometry_core.geometry.deduction.setting import DrawnSegments
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import circumcentre
from geometry_core.geometry.terms.parts import circles
from geometry_core.geometry.terms.statements import Atom, Fact, Points
from geometry_core.protocol.verdicts import Part

_CENTRES_JOINED_TO_VERTICES = ("incentre", "excentre", "orthocentre", "centroid")
_SAME_CIRCLE_TOLERANCE = 1e-9  # relative to the radius


def strokes_of(knowledge: Knowledge, segments: DrawnSegments) -> list[Part]:
    """One segment for each line, from end to end of what is drawn of it, and then the circles."""
    figure = knowledge.figure
    statements = [known.atom for known in knowledge.written]
    points_by_line: dict[Points, set[str]] = {}
    for ends in sorted(map(sorted, segments | _segments_to_centres(statements))):
        if len(ends) == 2 and figure.apart(*ends):
            points_by_line.setdefault(knowledge.canonicalizer.line(*ends), set()).update(ends)
    strokes: list[Part] = [
        ("segment", *_farthest_pair(figure, points)) for points in points_by_line.values()
    ]
    if not figure.is_solid:
        add_circles(strokes, statements, figure)
    return strokes


def add_circles(strokes: list[Part], statements: Iterable[Atom], figure: Figure) -> None:
    """Append the circles that the statements name, unless they are among the strokes already."""
    for statement in statements:
        for circle in circles(statement):
            if not has_stroke(strokes, circle, figure):
                strokes.append(circle)


def has_stroke(strokes: list[Part], stroke: Part, figure: Figure) -> bool:
    """Circles are compared by where they lie, since one circle has many names."""
    if stroke[0] == "segment":
        return stroke in strokes
    centre, radius = _centre_and_radius(stroke, figure)
    others = (_centre_and_radius(other, figure) for other in strokes if other[0] != "segment")
    return any(
        abs(centre - other_centre) + abs(radius - other_radius) < _SAME_CIRCLE_TOLERANCE * radius
        for other_centre, other_radius in others
    )


def _segments_to_centres(statements: list[Atom]) -> set[frozenset[str]]:
    segments = set()
    for statement in statements:
        if isinstance(statement, Fact) and statement.kind in _CENTRES_JOINED_TO_VERTICES:
            centre, *vertices = statement.points
            segments |= {frozenset((centre, vertex)) for vertex in vertices}
    return segments


def _farthest_pair(figure: Figure, points: Iterable[str]) -> Points:
    shown = {name: figure.coordinates[0, figure.index[name]] for name in points}
    return max(
        combinations(sorted(shown), 2), key=lambda pair: abs(shown[pair[0]] - shown[pair[1]])
    )


def _centre_and_radius(circle: Part, figure: Figure) -> tuple[complex, float]:
    kind, *names = circle
    positions = [figure.places[name][0] for name in names]
    centre = positions[0] if kind == "circle" else circumcentre(*positions)
    return centre, abs(positions[1] - centre)
