"""The buttons of the editor, with which an author makes givens by clicking points.

In a template, {0}, {1}… are the points clicked, and {a}, {b}… and {O} are new points.
"""

from geometry_core.protocol.drawings import Tool

# A shape needs no clicks: all its points are new.
_SHAPE_TEMPLATES = {
    "Triangle": "triangle {a}{b}{c}",
    "Quadrilateral": "quadrilateral {a}{b}{c}{d}",
    "Parallelogram": "parallelogram {a}{b}{c}{d}",
    "Square": "square {a}{b}{c}{d}",
    "Circle": "{a}, {b}, {c} lie on a circle with centre {O}",
}
_TWO_LINES = "two points of one line, then two of the other"
_TWO_TRIANGLES = "the corners of each triangle, in matching order"

# Each of these has its name, what to click, and its template.
_POINT_TOOLS = (
    ("Midpoint", "the two ends", "{a} is the midpoint of {0}{1}"),
    ("On a segment", "the two ends", "{a} lies on segment {0}{1}"),
    ("Extend", "the start, then the end to go beyond", "{1} is between {0} and {a}"),
    ("Crossing", _TWO_LINES, "{0}{1} and {2}{3} meet at {a}"),
    (
        "Foot",
        "the point, then two points of the line",
        "{a} is the foot of the perpendicular from {0} to {1}{2}",
    ),
    (
        "Bisector",
        "the angle's three points, with its vertex second",
        "{a} lies on segment {0}{2} and {1}{a} bisects ∠{0}{1}{2}",
    ),
    (
        "Reflection",
        "the point, then two points of the mirror",
        "{a} is the reflection of {0} in {1}{2}",
    ),
    ("Circumcentre", "the three corners", "{O} is the circumcentre of △{0}{1}{2}"),
    ("On a circle", "three points of the circle", "{0}, {1}, {2}, {a} are concyclic"),
)
_FACT_TOOLS = (
    ("Equal lengths", "the ends of one segment, then of the other", "{0}{1} = {2}{3}"),
    ("Equal angles", "three points for each angle, vertex second", "∠{0}{1}{2} = ∠{3}{4}{5}"),
    ("Parallel", _TWO_LINES, "{0}{1} ∥ {2}{3}"),
    ("Perpendicular", _TWO_LINES, "{0}{1} ⊥ {2}{3}"),
    ("In line", "the three points", "{0}, {1}, {2} are collinear"),
    ("Congruent", _TWO_TRIANGLES, "△{0}{1}{2} ≅ △{3}{4}{5}"),
    ("Similar", _TWO_TRIANGLES, "△{0}{1}{2} ~ △{3}{4}{5}"),
)

EDITOR_TOOLS = (
    *(Tool("shape", name, "", template) for name, template in _SHAPE_TEMPLATES.items()),
    *(Tool("point", name, clicks, template) for name, clicks, template in _POINT_TOOLS),
    *(Tool("fact", name, clicks, template) for name, clicks, template in _FACT_TOOLS),
)
