"""Planes, solids, and how lines and planes lie in space."""

from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.spatial_quantities import apex_first, plane_named
from geometry_core.geometry.reading.vocabulary.table import (
    Describe,
    Said,
    add,
    always,
    describes,
    flat,
    states,
)
from geometry_core.geometry.terms.kinds import sides
from geometry_core.geometry.terms.statements import Chain, Fact, Points, length
from geometry_core.protocol.errors import ReadError

add("plane", "(plane|face) {n}", lambda scope, names: plane_named(names, scope))
add(
    "flat",
    ["[plane|face|base] {n}", "[plane] \\( {n} \\)"],
    lambda scope, names: plane_named(names, scope),
)
for _sign, _line, _planes in (
    ("⊥", "line_perpendicular_plane", "perpendicular_planes"),
    ("∥", "line_parallel_plane", "parallel_planes"),
):
    add("clause", f"[edge] {{seg}} [is] {_sign} [to] {{flat}}", states(_line))
    add("clause", f"{{flat}} [is] {_sign} [to] {{seg}}", states(_line, "34012"))
    add(
        "clause",
        [f"{{flat}} [is] {_sign} [to] {{flat}}", f"{{plane}} and {{flat}} is {_sign}"],
        states(_planes),
    )
add(
    "clause",
    ["[point] {list} is coplanar", "[point] {list} (lie|is) (in|on) (a|one|same) plane"],
    states("coplanar"),
)
add("clause", "{seg} and {seg} is coplanar", states("coplanar"))
add("clause", "{seg} (lie|is) (in|on) {plane}", lambda _, line, plane: _in_plane(plane, *line))
add(
    "clause",
    "[point] {list} is (not coplanar|noncoplanar|non - coplanar)",
    lambda _, four: _skew(four),
)
add("clause", "{seg} and {seg} is skew [line]", lambda _, first, second: _skew(first + second))
add("clause", "{corner} look acute", states("acute"))
add("clause", "{corner} look obtuse", states("obtuse"))


def _skew(points: Points) -> Said:
    if len(points) != 4:
        raise ReadError("Name four points here.")
    return [Fact("noncoplanar", points)]


def _in_plane(plane: Points, *points: str) -> Said:
    return [Fact("coplanar", (*plane, *(point for point in points if point not in plane)))]


def _on_plane(scope: Scope, plane: Points) -> Describe:
    return lambda x: _in_plane(plane, x)


add("place", "in {plane}", _on_plane)
add("path", "{plane}", _on_plane)
add(
    "path",
    "[a] [line] through {1} [and] ⊥ [to] {plane}",
    describes("line_perpendicular_plane", "10234"),
)
add(
    "path",
    "[a] [line] ⊥ to {plane} (through|from|at) {1}",
    describes("line_perpendicular_plane", "40123"),
)
add(
    "role",
    "foot of [⊥|altitude] [drawn|dropped] [from] {1} (to|on|onto) {plane}",
    describes("plane_foot"),
)
add(
    "role",
    "centre of [face|base|square|rectangle] {4}",
    lambda _, c: lambda x: [Fact("midpoint", (x, c[0], c[2]))],
)

_BASES = {3: "triangle", 4: "quadrilateral"}
_REGULAR = {3: "equilateral", 4: "square"}


def _prism(kind: str, points: Points) -> Said:
    """The base, and then the corners above it in the same order."""
    size, is_box = len(points) // 2, not kind.endswith("prism")
    if len(points) % 2 or size < 3 or (is_box and size != 4):
        raise ReadError(
            f"A {kind} is named by its base and then its top, as in "
            f"{'ABCDEFGH' if is_box else 'ABCDEF'}."
        )
    base, top = points[:size], points[size:]
    wall = {"cube": "square", "parallelepiped": "parallelogram", "prism": "parallelogram"}.get(
        kind, "rectangle"
    )
    end = (
        wall
        if is_box
        else _REGULAR.get(size, "")
        if "regular" in kind
        else _BASES.get(size, "polygon")
    )
    if not end:
        raise ReadError("A regular prism may have 3 or 4 corners at each end.")
    walls = (
        Fact(wall, (a, b, d, c)) for (a, b), (c, d) in zip(sides(base), sides(top), strict=True)
    )
    return [Fact("solid", points), Fact(end, base), Fact(end, top), *walls]


def _pyramid(kind: str, points: Points) -> Said:
    apex, *rest = points
    base, is_regular = tuple(rest), "regular" in kind
    if len(base) < 3 or (kind.endswith("tetrahedron") and base[3:]) or (is_regular and base[4:]):
        raise ReadError(
            f"Name a {kind} by its apex and then its base, as in "
            f"{'ABCD' if 'hedron' in kind else 'SABCD'}."
        )
    if kind == "tetrahedron":
        return [Fact("solid", points)]
    if kind == "regular tetrahedron":
        return [
            Fact("solid", points),
            *(Fact("equilateral", (apex, *side)) for side in sides(base)),
            Fact("equilateral", base),
        ]
    shape = Fact(_REGULAR[len(base)] if is_regular else _BASES.get(len(base), "polygon"), base)
    edges = [Chain(tuple(length(apex, corner) for corner in base))] * is_regular
    return [
        Fact("solid", (*base, apex)),
        shape,
        *(Fact("triangle", (apex, *side)) for side in sides(base)),
        *edges,
    ]


def _solid(scope: Scope, kind: str, points: Points) -> Said:
    if kind == "solid":
        if len(points) < 4:
            raise ReadError("A solid has four corners at least.")
        return [Fact("solid", points)]
    if kind.endswith(("pyramid", "tetrahedron")):
        return _pyramid(kind, apex_first(points, scope) if points[4:] else points)
    return _prism(kind, points)


def _on_base(scope: Scope, kind: str, points: Points, apex: str) -> Said:
    if apex not in points or not kind.endswith("pyramid"):
        raise ReadError("Only a pyramid has an apex, which is one of its corners.")
    return _pyramid(kind, (apex, *(point for point in points if point != apex)))


for _words, _kind in {
    "(cuboid|box|rectangular (prism|box))": "cuboid",
    "[triangular] prism": "prism",
    "right [triangular] prism": "right prism",
    "regular [triangular] prism": "regular prism",
    "regular [square|triangular] pyramid": "regular pyramid",
    "regular tetrahedron": "regular tetrahedron",
    **{name: name for name in ("cube", "parallelepiped", "pyramid", "tetrahedron", "solid")},
}.items():
    add("body", _words, always(_kind))
add("corners_of", ["{n}", "{1} - {n}", "{n} - {n}"], lambda _, *groups: flat(*groups))
add("clause", "[a] {body} {corners_of}", _solid)
add("clause", "{corners_of} is [a] {body}", lambda scope, points, kind: _solid(scope, kind, points))
add("clause", "[a] {body} {corners_of} with (apex|vertex) {1}", _on_base)
add(
    "clause",
    "{corners_of} is [a] {body} with (apex|vertex) {1}",
    lambda s, p, kind, apex: _on_base(s, kind, p, apex),
)
