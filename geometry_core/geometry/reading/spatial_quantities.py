"""The quantities of space, as they stand in equations: volumes, distances and angles."""

import re

from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import Token
from geometry_core.geometry.terms.kinds import VOLUMES
from geometry_core.geometry.terms.statements import Points, Quantity
from geometry_core.protocol.errors import ReadError, Span

SOLIDS = ("tetrahedron", "pyramid", "prism", "cube", "cuboid", "box", "parallelepiped", "solid")
_NOUNS = ("the", "line", "edge", "plane", "face", "base", "point", "skew")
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
_NAMES = re.compile(r"(?:[A-Z][0-9]*'*)+")


def rewrite_worded_measures(tokens: list[Token]) -> list[Token]:
    """With "the distance from P to plane ABC" and its kin as "distance(P, ABC)"."""
    for place, token in enumerate(tokens[:-4]):
        if token.key in ("∠", "distance") and tokens[place + 1].key in ("between", "from"):
            rest = [(n, t) for n, t in enumerate(tokens) if n > place + 1 and t.key not in _NOUNS][
                :3
            ]
            names = [_NAMES.fullmatch(t.text) for _, t in rest[::2]]
            if len(rest) == 3 and all(names) and rest[1][1].key in ("and", "to"):
                (_, first), (_, joint), (end, second) = rest
                marks = (
                    Token("symbol", s, s, t.start, t.end)
                    for s, t in zip("(,)", (first, joint, second), strict=True)
                )
                opening, comma, closing = marks
                own = [token, opening, first, comma, second, closing]
                return [*tokens[:place], *own, *rewrite_worded_measures(tokens[end + 1 :])]
    return tokens


def plane_points(names: Points, scope: Scope, span: Span | None = None) -> Points:
    is_first_reading = scope.stating_givens and not scope.knows(names)
    if names[3:] and not (scope.is_face(names) or is_first_reading):
        raise ReadError(
            f"{''.join(names)} is not a face that has been named. Name its plane by three points.",
            span,
        )
    return names[:3]


def measured(sign: str, groups: list[Points], scope: Scope, span: Span) -> Quantity:
    groups = [plane_points(names, scope, span) for names in groups]
    groups = groups if sign == "dihedral" else sorted(groups, key=len)
    if (kind := _KINDS.get((sign, *map(len, groups)))) is None or any(
        len(set(g)) < len(g) for g in groups
    ):
        raise ReadError(_USAGE[sign], span)
    return Quantity(kind, sum(groups, ()))


def put_apex_first(names: Points, scope: Scope) -> Points:
    """A pyramid may also be named with its apex last."""
    is_last = scope.is_face(names[:-1]) and not scope.is_face(names[1:])
    return (names[-1], *names[:-1]) if is_last else names


def volume(names: Points, scope: Scope, span: Span) -> Quantity:
    if len(names) not in VOLUMES or len(set(names)) < len(names):
        raise ReadError(
            "Name a solid by its corners: volume(ABCD) for a tetrahedron, volume(SABCD) for a "
            "pyramid, volume(ABCDEF) for a prism and volume(ABCDEFGH) for a box.",
            span,
        )
    return Quantity("volume", put_apex_first(names, scope) if len(names) == 5 else names)


bracketed = rewrite_worded_measures  # FORWARD
plane_named = plane_points  # FORWARD
apex_first = put_apex_first  # FORWARD
