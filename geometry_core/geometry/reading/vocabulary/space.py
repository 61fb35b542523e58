"""The phrases of space: planes, solids ("cube ABCDEFGH"), and how lines and planes lie.

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.spatial_quantities import plane_points, put_apex_first
from geometry_core.geometry.reading.vocabulary.phrases import (
    PhraseList,
    PointDescription,
    Statements,
    always,
    describes,
    flatten,
    states,
)
from geometry_core.geometry.terms.kinds import sides
from geometry_core.geometry.terms.statements import Chain, Fact, Points, length
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add

# A "plane" is called one. A "flat" may be bare points too, where only a plane could be meant.
add("plane", "(plane|face) {n}", lambda scope, names: plane_points(names, scope))
add(
    "flat",
    ["[plane|face|base] {n}", "[plane] \\( {n} \\)"],
    lambda scope, names: plane_points(names, scope),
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


def _skew(points: Points) -> Statements:
    if len(points) != 4:
        raise ReadError("Name four points here.")
    return [Fact("noncoplanar", points)]


def _in_plane(plane: Points, *points: str) -> Statements:
    return [Fact("coplanar", (*plane, *(point for point in points if point not in plane)))]


def _on_plane(scope: Scope, plane: Points) -> PointDescription:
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
    lambda _, corners: lambda x: [Fact("midpoint", (x, corners[0], corners[2]))],
)

# Solids. The kind of fact that describes a base, by its number of corners:
_BASE_KINDS = {3: "triangle", 4: "quadrilateral"}
_REGULAR_BASE_KINDS = {3: "equilateral", 4: "square"}
_WALL_KINDS = {"cube": "square", "parallelepiped": "parallelogram", "prism": "parallelogram"}


def _prism(kind: str, points: Points) -> Statements:
    """The faces of a prism or box, named by its base and then the corners above those, in order."""
    corner_count = len(points) // 2
    is_box = not kind.endswith("prism")
    if len(points) % 2 or corner_count < 3 or (is_box and corner_count != 4):
        raise ReadError(
            f"A {kind} is named by its base and then its top, as in "
            f"{'ABCDEFGH' if is_box else 'ABCDEF'}."
        )
    wall_kind = _WALL_KINDS.get(kind, "rectangle")
    if is_box:
        base_kind = wall_kind
    elif "regular" not in kind:
        base_kind = _BASE_KINDS.get(corner_count, "polygon")
    elif corner_count in _REGULAR_BASE_KINDS:
        base_kind = _REGULAR_BASE_KINDS[corner_count]
    else:
        raise ReadError("A regular prism may have 3 or 4 corners at each end.")
    lower, upper = points[:corner_count], points[corner_count:]
    edges = zip(sides(lower), sides(upper), strict=True)
    walls = (Fact(wall_kind, (a, b, d, c)) for (a, b), (c, d) in edges)
    return [Fact("solid", points), Fact(base_kind, lower), Fact(base_kind, upper), *walls]


def _pyramid(kind: str, points: Points) -> Statements:
    """The faces of a pyramid or tetrahedron, named by its apex and then its base."""
    apex, base = points[0], points[1:]
    is_regular = "regular" in kind
    too_many = (kind.endswith("tetrahedron") and len(base) > 3) or (is_regular and len(base) > 4)
    if len(base) < 3 or too_many:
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
    base_kinds = _REGULAR_BASE_KINDS if is_regular else _BASE_KINDS
    statements: Statements = [
        Fact("solid", (*base, apex)),
        Fact(base_kinds.get(len(base), "polygon"), base),
        *(Fact("triangle", (apex, *side)) for side in sides(base)),
    ]
    if is_regular:
        statements.append(Chain(tuple(length(apex, corner) for corner in base)))
    return statements


def _solid(scope: Scope, kind: str, points: Points) -> Statements:
    if kind == "solid":
        if len(points) < 4:
            raise ReadError("A solid has four corners at least.")
        return [Fact("solid", points)]
    if kind.endswith(("pyramid", "tetrahedron")):
        return _pyramid(kind, put_apex_first(points, scope) if len(points) > 4 else points)
    return _prism(kind, points)


def _pyramid_with_apex(scope: Scope, kind: str, points: Points, apex: str) -> Statements:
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
add("corners_of", ["{n}", "{1} - {n}", "{n} - {n}"], lambda _, *groups: flatten(*groups))
add("clause", "[a] {body} {corners_of}", _solid)
add("clause", "{corners_of} is [a] {body}", lambda scope, points, kind: _solid(scope, kind, points))
add("clause", "[a] {body} {corners_of} with (apex|vertex) {1}", _pyramid_with_apex)
add(
    "clause",
    "{corners_of} is [a] {body} with (apex|vertex) {1}",
    lambda scope, points, kind, apex: _pyramid_with_apex(scope, kind, points, apex),
)
