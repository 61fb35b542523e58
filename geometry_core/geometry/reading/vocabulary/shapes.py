"""Named triangles, quadrilaterals and polygons."""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.ambiguous_shapes import settle
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.table import Said, add, always, itself, turned
from geometry_core.geometry.terms.kinds import OPEN_KINDS, corners, sides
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


def _shape(kind: str, points: Points) -> Said:
    corners_wanted = {"pentagon": 5, "hexagon": 6, "octagon": 8, "polygon": len(points)}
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


for _words, _kind in {
    "[scalene] △": "triangle",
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
add("figure", "[a] {shape} {n}", lambda _, kind, points: _shape(kind, points))
add("figure", "[△|quadrilateral] {n} is [a] {shape}", lambda _, points, k: _shape(k, points))
add("figure", "{list} (form|is vertices of) [a] {shape}", lambda _, points, k: _shape(k, points))


def right_angled(scope: Scope, triangle: Points, vertex: str | Points) -> Said:
    corner = vertex if isinstance(vertex, str) else vertex[1]
    return [Fact("right_triangle", turned(corner, triangle, 1))]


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
    lambda _, triangle, apex: [Fact("isosceles", turned(apex, triangle, 0))],
)
add(
    "clause",
    ["{tri} is [a] isosceles [△] with base {2}", "isosceles {tri} with base {2}"],
    lambda _, triangle, base: [
        Fact("isosceles", turned(min(set(triangle) - set(base), default=base[0]), triangle, 0))
    ],
)
add("clause", "{figure}", itself)
add(
    "clause",
    ["{figure} [is] inscribed in {circle}"],
    lambda _, said, circle: said + circles.on_circle(circle, said[0].points),
)
add(
    "clause",
    ["{figure} [is] inscribed in a circle"],
    lambda _, said: [*said, Fact("concyclic", said[0].points)],
)
add(
    "clause",
    "{n} is inscribed in {circle}",
    lambda _, p, c: [Fact("polygon", p), *circles.on_circle(c, p)],
)


def settled(said: Said) -> Said:
    """Let "isosceles, with AB = AC" be the one definite fact that it means."""
    match said:
        case [Fact(kind, _) as shape, detail] if kind in OPEN_KINDS and kind != "on?":
            if chosen := settle(shape, [detail]):
                return [chosen]
    return said
