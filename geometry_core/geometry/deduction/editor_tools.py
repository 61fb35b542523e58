"""The givens that an author can make by clicking points."""

from geometry_core.protocol.drawings import Tool

_SHAPES = {
    "Triangle": "triangle {a}{b}{c}",
    "Quadrilateral": "quadrilateral {a}{b}{c}{d}",
    "Parallelogram": "parallelogram {a}{b}{c}{d}",
    "Square": "square {a}{b}{c}{d}",
    "Circle": "{a}, {b}, {c} lie on a circle with centre {O}",
}
_POINTS = {
    "Midpoint": ("the two ends", "{a} is the midpoint of {0}{1}"),
    "On a segment": ("the two ends", "{a} lies on segment {0}{1}"),
    "Extend": ("the start, then the end to go beyond", "{1} is between {0} and {a}"),
    "Crossing": ("two points of one line, then two of the other", "{0}{1} and {2}{3} meet at {a}"),
    "Foot": (
        "the point, then two points of the line",
        "{a} is the foot of the perpendicular from {0} to {1}{2}",
    ),
    "Bisector": (
        "the angle's three points, with its vertex second",
        "{a} lies on segment {0}{2} and {1}{a} bisects ∠{0}{1}{2}",
    ),
    "Reflection": (
        "the point, then two points of the mirror",
        "{a} is the reflection of {0} in {1}{2}",
    ),
    "Circumcentre": ("the three corners", "{O} is the circumcentre of △{0}{1}{2}"),
    "On a circle": ("three points of the circle", "{0}, {1}, {2}, {a} are concyclic"),
}
_TWO_LINES = "two points of one line, then two of the other"
_FACTS = {
    "Equal lengths": ("the ends of one segment, then of the other", "{0}{1} = {2}{3}"),
    "Equal angles": ("three points for each angle, vertex second", "∠{0}{1}{2} = ∠{3}{4}{5}"),
    "Parallel": (_TWO_LINES, "{0}{1} ∥ {2}{3}"),
    "Perpendicular": (_TWO_LINES, "{0}{1} ⊥ {2}{3}"),
    "In line": ("the three points", "{0}, {1}, {2} are collinear"),
    "Congruent": ("the corners of each triangle, in matching order", "△{0}{1}{2} ≅ △{3}{4}{5}"),
    "Similar": ("the corners of each triangle, in matching order", "△{0}{1}{2} ~ △{3}{4}{5}"),
}

TOOLS = (
    *(Tool("shape", name, "", text) for name, text in _SHAPES.items()),
    *(Tool("point", name, *entry) for name, entry in _POINTS.items()),
    *(Tool("fact", name, *entry) for name, entry in _FACTS.items()),
)
