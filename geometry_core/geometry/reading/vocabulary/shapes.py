"""The clauses that name a triangle, quadrilateral or polygon: "ABCD is a rhombus".

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.ambiguous_shapes import disambiguate
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.phrases import (
    PhraseList,
    Statements,
    always,
    itself,
    move_vertex,
)
from geometry_core.geometry.terms.kinds import AMBIGUOUS_KINDS, corners, sides
from geometry_core.geometry.terms.statements import (
    Chain,
    Fact,
    Inequality,
    Points,
    angle,
    degrees,
    length,
)
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add


_POLYGON_CORNERS = {"pentagon": 5, "hexagon": 6, "octagon": 8}


def _shape(kind: str, points: Points) -> Statements:
    """What it means for the points to be such a shape. Their number must fit it."""
    corners_wanted = {**_POLYGON_CORNERS, "polygon": len(points)}
    is_triangle = kind.rstrip("?").endswith(("triangle", "isosceles", "equilateral"))
    wanted = corners_wanted.get(kind.removeprefix("regular "), 3 if is_triangle else 4)
    if len(points) != wanted:
        name = "triangle" if is_triangle else kind.rstrip("?").replace("_", " ")
        raise ReadError(f"A {name} has {wanted} corners, but {''.join(points)} has {len(points)}.")
    if kind == "cyclic quadrilateral":
        return [Fact("quadrilateral", points), Fact("concyclic", points)]
    if kind == "acute triangle":
        acute = [Inequality(angle(*corner), degrees(90)) for corner in corners(points)]
        return [Fact("triangle", points), *acute]
    if kind.startswith("regular"):
        return [
            Fact("polygon", points),
            Chain(tuple(length(*side) for side in sides(points))),
            Chain(tuple(angle(*corner) for corner in corners(points))),
        ]
    return [Fact("polygon" if kind in corners_wanted else kind, points)]


# The value of a "shape" is a kind of fact, or one of the names that `_shape` expands. A kind that
# ends in "?" leaves open which corner or side is the special one.
for _words, _kind in {
    "△": "triangle",
    "acute [-] [angled] [△]": "acute triangle",
    "isosceles [△]": "isosceles?",
    "equilateral [△]": "equilateral",
    "right [-] (angled [△]|[∠] △)": "right_triangle?",
    "[convex] quadrilateral": "quadrilateral",
    "cyclic [quadrilateral]": "cyclic quadrilateral",
    "(parallelogram|∥ gm)": "parallelogram",
    "trapezoid": "trapezoid?",
    "isosceles trapezoid": "isosceles_trapezoid?",
    "kite": "kite?",
    **{name: name for name in ("rectangle", "rhombus", "square")},
    **{f"[convex] {name}": name for name in ("pentagon", "hexagon", "octagon", "polygon")},
    **{f"regular {name}": f"regular {name}" for name in ("pentagon", "hexagon", "octagon")},
}.items():
    add("shape", _words, always(_kind))


def _scalene(scope: Scope) -> str:
    """A given triangle is drawn scalene anyway. As a claim, no statement could express it."""
    if not scope.stating_givens:
        raise ReadError("“Scalene” cannot be checked. Compare the sides, as in AB < AC.")
    return "triangle"


add("shape", "scalene △", _scalene)
add("figure", "[a] {shape} {n}", lambda _, kind, points: _shape(kind, points))
add("figure", "[△|quadrilateral] {n} is [a] {shape}", lambda _, points, kind: _shape(kind, points))
add(
    "figure",
    "{list} (form|is vertices of) [a] {shape}",
    lambda _, points, kind: _shape(kind, points),
)


def opposite_vertex(triangle: Points, side: Points) -> str:
    return min(set(triangle) - set(side), default=side[0])


def right_angled(scope: Scope, triangle: Points, vertex: str | Points) -> Statements:
    """The right angle is named by its vertex, or by three points."""
    corner = vertex if isinstance(vertex, str) else vertex[1]
    return [Fact("right_triangle", move_vertex(corner, triangle, 1))]


_RIGHT = "right [-] (angled|∠)"
add(
    "clause",
    [
        f"{{tri}} is [a] {_RIGHT} [△] at {{1}}",
        "{tri} (has|is a right [-] [angled] △ [,] [with]) [a|its]"
        f" {_RIGHT} (at {{1}}|{{corner}})",
        f"[right [-] [angled]] {{tri}} [,] [with] [a] {_RIGHT} at {{1}}",
    ],
    right_angled,
)
add(
    "clause",
    [
        "{tri} is [a] isosceles [△] (with (apex|vertex)|at) {1}",
        "isosceles {tri} with (apex|vertex) {1}",
    ],
    lambda _, triangle, apex: [Fact("isosceles", move_vertex(apex, triangle, 0))],
)
add(
    "clause",
    ["{tri} is [a] isosceles [△] with base {2}", "isosceles {tri} with base {2}"],
    lambda _, triangle, base: [
        Fact("isosceles", move_vertex(opposite_vertex(triangle, base), triangle, 0))
    ],
)
add("clause", "{figure}", itself)
add(
    "clause",
    ["{figure} [is] inscribed in {circle}"],
    lambda _, statements, circle: statements + circles.on_circle(circle, statements[0].points),
)
add(
    "clause",
    ["{figure} [is] inscribed in a circle"],
    lambda _, statements: [*statements, Fact("concyclic", statements[0].points)],
)
add(
    "clause",
    "{n} is inscribed in {circle}",
    lambda _, points, circle: [Fact("polygon", points), *circles.on_circle(circle, points)],
)


def merge_shape_with_detail(statements: Statements) -> Statements:
    """Let "isosceles, with AB = AC" be the one definite fact that it means."""
    match statements:
        case [Fact(kind, _) as shape, detail] if kind in AMBIGUOUS_KINDS and kind != "on?":
            if chosen := disambiguate(shape, [detail]):
                return [chosen]
    return statements
