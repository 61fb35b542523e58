"""Makes the quantities of solid geometry from the points that name them.

These are volumes, and the angles and distances between points, lines and planes.
"""

import re

from geometry_core.expressions.scanner import Token
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.terms.kinds import VOLUMES
from geometry_core.geometry.terms.statements import Points, Quantity
from geometry_core.protocol.errors import ReadError, Span

SOLIDS = ("tetrahedron", "pyramid", "prism", "cube", "cuboid", "box", "parallelepiped", "solid")
_FILLERS = ("the", "line", "edge", "plane", "face", "base", "point", "skew")
# The kind of quantity, by the function and the number of points in each of its arguments.
_KINDS = {
    ("∠", 2, 2): "line_angle",
    ("∠", 2, 3): "line_plane_angle",
    ("∠", 3, 3): "plane_angle",
    ("d", 1, 2): "line_distance",
    ("d", 1, 3): "point_plane_distance",
    ("d", 2, 2): "line_line_distance",
    ("dihedral", 1, 2, 1): "dihedral",
}
_USAGE = {
    "∠": "Write ∠(AB, CD) between lines, ∠(AB, plane CDE), or ∠(plane ABC, plane DEF).",
    "d": "Write d(P, AB) or d(P, plane ABC) for a distance, and d(AB, CD) between skew lines.",
    "dihedral": "Write dihedral(C, AB, D) for the angle at AB between the faces with C and D.",
}
_POINT_NAMES = re.compile(r"(?:[A-Z][0-9]*'*)+")
_PYRAMID_CORNERS = 5


def rewrite_worded_measures(tokens: list[Token]) -> list[Token]:
    """Turn "distance from P to plane ABC" into "distance(P, ABC)", and "angle between" likewise.

    Otherwise the "from", "to" or "and" would be taken for the end of the equation.
    """
    for index, token in enumerate(tokens[:-4]):
        if token.key not in ("∠", "distance") or tokens[index + 1].key not in ("between", "from"):
            continue
        significant = [i for i in range(index + 2, len(tokens)) if tokens[i].key not in _FILLERS]
        if len(significant) < 3:
            continue
        first, connective, second = (tokens[i] for i in significant[:3])
        are_points = _POINT_NAMES.fullmatch(first.text) and _POINT_NAMES.fullmatch(second.text)
        if are_points and connective.key in ("and", "to"):
            arguments = [first, _symbol_at(",", connective), second]
            call = [token, _symbol_at("(", first), *arguments, _symbol_at(")", second)]
            return [*tokens[:index], *call, *rewrite_worded_measures(tokens[significant[2] + 1 :])]
    return tokens


def _symbol_at(symbol: str, typed: Token) -> Token:
    return Token(symbol, symbol, symbol, typed.start, typed.end)


def plane_points(names: Points, scope: Scope, span: Span | None = None) -> Points:
    """Three points that fix the plane. More may name it only if they are known to be coplanar.

    Givens come in any order, so a face whose points are not known yet passes for now.
    """
    is_unknown_yet = scope.stating_givens and not scope.knows(names)
    if len(names) > 3 and not (scope.is_face(names) or is_unknown_yet):
        raise ReadError(
            f"{''.join(names)} is not a face that has been named. Name its plane by three points.",
            span,
        )
    return names[:3]


def angle_or_distance(function: str, arguments: list[Points], scope: Scope, span: Span) -> Quantity:
    """The quantity "∠", "d" or "dihedral" of these points, lines and planes, or `ReadError`."""
    arguments = [plane_points(names, scope, span) for names in arguments]
    if function != "dihedral":
        arguments.sort(key=len)
    kind = _KINDS.get((function, *map(len, arguments)))
    if kind is None or any(map(_has_repeats, arguments)):
        raise ReadError(_USAGE[function], span)
    return Quantity(kind, sum(arguments, ()))


def put_apex_first(corners: Points, scope: Scope) -> Points:
    """The corners of a pyramid, which may also have been named with its apex last."""
    is_apex_last = scope.is_face(corners[:-1]) and not scope.is_face(corners[1:])
    return (corners[-1], *corners[:-1]) if is_apex_last else corners


def volume(corners: Points, scope: Scope, span: Span) -> Quantity:
    """The volume of the solid with these corners. Their number says which kind of solid it is."""
    if len(corners) not in VOLUMES or _has_repeats(corners):
        raise ReadError(
            "Name a solid by its corners: volume(ABCD) for a tetrahedron, volume(SABCD) for a "
            "pyramid, volume(ABCDEF) for a prism and volume(ABCDEFGH) for a box.",
            span,
        )
    if len(corners) == _PYRAMID_CORNERS:
        corners = put_apex_first(corners, scope)
    return Quantity("volume", corners)


def _has_repeats(names: Points) -> bool:
    return len(set(names)) < len(names)
