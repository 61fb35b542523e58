"""The drawing tools that an exercise may allow, and the buttons that the page shows for them."""

from geometry_core.protocol.drawings import Tool

RULER = "ruler"
COMPASS = "compass"  # takes any length of the figure as its radius
COLLAPSING_COMPASS = "collapsing compass"  # needs the centre and a point of the circle
MARKED_RULER = "marked ruler"
PROTRACTOR = "protractor"
MIDPOINT = "midpoint"
CIRCUMCIRCLE = "circumcircle"

_POINT_AND_LINE = "the point, then two points of the line"

# The keys are the names that an author writes under `Tools:`.
TOOLS = {
    RULER: Tool("draw", "Line", "two points", "Draw line {0}{1}"),
    COLLAPSING_COMPASS: Tool(
        "draw",
        "Circle",
        "the centre, then a point of it",
        "Draw the circle with centre {0} through {1}",
    ),
    COMPASS: Tool(
        "draw",
        "Compass",
        "the two ends of the radius, then the centre",
        "Draw the circle with centre {2} and radius {0}{1}",
    ),
    MIDPOINT: Tool("draw", "Midpoint", "the two ends", "Mark the midpoint of {0}{1}"),
    "perpendicular": Tool(
        "draw",
        "Perpendicular",
        _POINT_AND_LINE,
        "Draw the line through {0} perpendicular to {1}{2}",
    ),
    "parallel": Tool(
        "draw", "Parallel", _POINT_AND_LINE, "Draw the line through {0} parallel to {1}{2}"
    ),
    "perpendicular bisector": Tool(
        "draw",
        "Perpendicular bisector",
        "the two ends",
        "Draw the perpendicular bisector of {0}{1}",
    ),
    "angle bisector": Tool(
        "draw",
        "Angle bisector",
        "three points, with the vertex second",
        "Draw the bisector of ∠{0}{1}{2}",
    ),
    CIRCUMCIRCLE: Tool("draw", "Circumcircle", "three points", "Draw circle {0}{1}{2}"),
    MARKED_RULER: Tool(
        "measure", "Radius", "the centre", "Draw the circle with centre {0} and radius …"
    ),
    PROTRACTOR: Tool(
        "measure",
        "Angle",
        "the vertex, then a point of one arm",
        "Draw the line through {0} at …° to {0}{1}",
    ),
}

TOOL_SYNONYMS = {
    "straightedge": RULER,
    "straight edge": RULER,
    "line": RULER,
    "compasses": COMPASS,
    "circle": COMPASS,
    "collapsing compasses": COLLAPSING_COMPASS,
    "set square": "perpendicular",
}
