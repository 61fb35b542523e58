"""The clauses whose subject is points: "D lies on BC", "A, B, C are collinear".

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.phrases import PhraseList, Statements, all_of, states
from geometry_core.geometry.terms.statements import Equation, Fact, Points, Quantity
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add

# Points that are put on a circle together are on one circle, so that phrase comes first.
add(
    "clause",
    "[point] {list} (lie|is) [point] on {circle}",
    lambda _, points, circle: circles.on_circle(circle, points),
)
add(
    "clause",
    "[point] {list} (is|lie|is located) {description}",
    lambda _, points, describe: [statement for x in points for statement in describe(x)],
)
add("clause", "[point] {1} {places}", lambda _, x, describe: describe(x))
add(
    "clause",
    "{crossing} (at|in) {pt} [[,] {places}]",
    lambda scope, crossing, x, *more: all_of(scope, crossing, *more)(x),
)
add("clause", "{2} ∩ {2} = {1}", states("meet", "40123"))
add("clause", "{1} = {2} ∩ {2}", states("meet"))
add("clause", "{seg} [pass] through {pt}", states("collinear"))
add(
    "clause",
    "{segs} (meet|is concurrent|concur) at {pt}",
    lambda _, lines, x: [Fact("collinear", (*line, x)) for line in lines],
)


def _respectively(
    scope: Scope, points: Points, lines: list[Points], kind: str, order: str
) -> Statements:
    """One fact for each point and its own line. `kind` and `order` are as for `states`."""
    if len(points) != len(lines):
        raise ReadError("Give one segment for each point.")
    pairs = zip(points, lines, strict=True)
    return [fact for point, line in pairs for fact in states(kind, order)(scope, point, line)]


add(
    "clause",
    "[point] {list} is midpoint of {segs} [[,] respectively]",
    lambda scope, points, lines: _respectively(scope, points, lines, "midpoint", ""),
)
add(
    "clause",
    "[point] {list} (is|lie) [point] on {segs} [,] respectively",
    lambda scope, points, lines: _respectively(scope, points, lines, "between", "102"),
)
_STRAIGHT = "(is collinear|(lie|is) (on|in) [a|one|same] [straight] line)"
add(
    "clause",
    [f"[point] {{list}} {_STRAIGHT}", "{n} is collinear"],
    states("collinear"),
)
add(
    "clause",
    [
        f"[point] {{list}} {_STRAIGHT} [,] in (that|this) order",
        "{n} is [a] [straight] line [segment]",
        "[a] straight line {n}",
    ],
    lambda _, points: [Fact("between", points[i : i + 3]) for i in range(max(1, len(points) - 2))],
)
add(
    "clause",
    ["[a] (segment|line segment|line) {2}", "{2} is a (segment|line segment|line)"],
    states("segment"),
)
add("clause", "{1} - {1} - {1}", states("between"))
add(
    "clause",
    "[point] {list} is (not collinear|noncollinear|non - collinear)",
    states("noncollinear"),
)
add(
    "clause",
    [
        "[point] ({list}|{n}) is (concyclic|cyclic)",
        "[point] {list} (lie|is) on (a|one|a common) circle",
    ],
    states("concyclic"),
)
add(
    "clause",
    "{circle} pass through {list}",
    lambda _, circle, points: circles.on_circle(circle, points),
)
add(
    "clause",
    "{1} is centre of a circle [passing] through {list}",
    states("radii"),
)
add("clause", "{1} and {1} (is|lie) on same side of {seg}", states("same_side"))
add(
    "clause", "{1} and {1} (is|lie) on (opposite|different) side of {seg}", states("opposite_sides")
)
add(
    "clause",
    ["{1} (coincide with|is same point as) {1}", "{1} and {1} (coincide|is same point)"],
    states("coincide"),
)


def _equal_points(scope: Scope, first: str, second: str) -> Statements:
    """ "A = B" says that the points coincide, but "x = y" is an equation if both are variables."""
    variables = {name.upper(): name for name in scope.letters}
    if first in variables and second in variables:
        return [Equation(*(Quantity("letter", (variables[name],)) for name in (first, second)))]
    return [Fact("coincide", (first, second))]


add("clause", "{1} (=|≅) {1}", _equal_points)
