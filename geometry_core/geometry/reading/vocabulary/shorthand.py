"""A textbook's short clauses, many of which leave the triangle or circle to be understood.

"AD is an altitude" means one of the only named triangle that fits.

`phrases` explains the patterns, the categories and the actions.
"""

from dataclasses import replace

from geometry_core.expressions.tree import Div
from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import on_tangent
from geometry_core.geometry.reading.vocabulary.phrases import PhraseList, Statements, always, itself
from geometry_core.geometry.reading.vocabulary.relations import cevian
from geometry_core.geometry.reading.vocabulary.shapes import (
    merge_shape_with_detail,
    opposite_vertex,
    right_angled,
)
from geometry_core.geometry.reading.vocabulary.tangents import of_circle
from geometry_core.geometry.terms.statements import (
    Chain,
    Equation,
    Expression,
    Fact,
    Points,
    length,
    points_of,
)
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add

_EQUAL_SIDED = ("equilateral", "rhombus", "square")


def _triangle_of(scope: Scope, line: Points) -> Points:
    """The one named triangle that has just one end of the line as a corner."""
    triangles = [triangle for triangle in scope.triangles if len(set(line) & set(triangle)) == 1]
    if len(triangles) != 1:
        raise ReadError(f"Say of which triangle: “{''.join(line)} is an altitude of △ABC”.")
    return triangles[0]


def _cevians(scope: Scope, lines: list[Points], kind: str, *meeting: str) -> Statements:
    """Medians (`kind` "midpoint") or altitudes ("foot"), perhaps with the point where they meet."""
    statements = [
        fact for line in lines for fact in cevian(kind)(scope, line, _triangle_of(scope, line))
    ]
    return statements + [Fact("collinear", (*line, point)) for point in meeting for line in lines]


def _cevians_of(
    scope: Scope, lines: list[Points], kind: str, triangle: Points, *meeting: str
) -> Statements:
    return _cevians(replace(scope, triangles=(triangle,)), lines, kind, *meeting)


def _in_ratio(scope: Scope, x: str, ends: Points, ratio: Expression) -> Statements:
    pieces = Div(length(ends[0], x), length(x, ends[1]))
    return [Fact("between", (ends[0], x, ends[1])), Equation(pieces, ratio)]


def _on_hypotenuse(scope: Scope, triangle: Points, side: Points) -> Statements:
    return right_angled(scope, triangle, opposite_vertex(triangle, side))


def _with_side(scope: Scope, statements: Statements, side: Expression) -> Statements:
    """A shape whose sides are all equal, and the length of the first."""
    shape = statements[0]
    is_regular = any(isinstance(statement, Chain) for statement in statements)
    if not is_regular and not (isinstance(shape, Fact) and shape.kind in _EQUAL_SIDED):
        raise ReadError("Say which side has this length, as in AB = 5.", mistake="ambiguous")
    return [*statements, Equation(length(*points_of(*statements)[:2]), side)]


def _tangents_meeting(scope: Scope, *slots: NamedCircle | str) -> Statements:
    """The slots are perhaps a circle, then two points of contact, and where the tangents meet."""
    circle = [slot for slot in slots if isinstance(slot, NamedCircle)]
    *contacts, meeting = (slot for slot in slots if isinstance(slot, str))
    return [fact for contact in contacts for fact in on_tangent(scope, contact, *circle)(meeting)]


def _tangent_through(scope: Scope, line: Points, *slots: NamedCircle | str) -> Statements:
    """In "PTQ is a tangent", the middle point is the point of contact, unless one is named."""
    circle = [slot for slot in slots if isinstance(slot, NamedCircle)]
    contact = next((slot for slot in slots if isinstance(slot, str)), line[1])
    if contact not in line:
        raise ReadError(f"Name the tangent by its point of contact, as in {line[0]}{contact}.")
    outer = line[0] if contact != line[0] else line[2]
    return [Fact("between", line), *on_tangent(scope, contact, *circle)(outer)]


add("cevian", "median", always("midpoint"))
add("cevian", "altitude", always("foot"))
add("clause", "{segs} is [a] {cevian}", _cevians)
add("clause", "{segs} is {cevian} (of|in) {tri}", _cevians_of)
add(
    "clause",
    "{cevian} {segs} (of|in) {tri} meet at {pt}",
    lambda scope, kind, lines, triangle, x: _cevians_of(scope, lines, kind, triangle, x),
)
add(
    "clause",
    "{cevian} {segs} meet at {pt}",
    lambda scope, kind, lines, x: _cevians(scope, lines, kind, x),
)
add(
    "clause",
    "[internal] [∠] bisector of {corners} meet at {pt}",
    lambda _, both, x: [Fact("bisects", (x, *corner)) for corner in both],
)
add(
    "clause",
    "tangent [to {circle}] at {1} and {1} meet at {pt}",
    _tangents_meeting,
)
add(
    "clause",
    "{3} is [a] tangent [to {circle}] [at {1}]",
    _tangent_through,
)
add(
    "clause",
    "{seg} and {seg} is = chord [(of|in) {circle}]",
    lambda scope, a, b, *circle: [
        *of_circle(circles.on_circle)(scope, [tuple(dict.fromkeys(a + b))], *circle),
        Equation(length(*a), length(*b)),
    ],
)
add(
    "clause",
    "[two] circle with centre {1} and {1} meet at {1} and {1}",
    lambda _, o, p, a, b: [Fact("radii", (o, a, b)), Fact("radii", (p, a, b))],
)
add("clause", "{1} divide {seg} [internally] in ratio {expression}", _in_ratio)
add(
    "clause",
    "{1} and {1} trisect {seg}",
    lambda _, x, y, ends: [Fact("midpoint", (x, ends[0], y)), Fact("midpoint", (y, x, ends[1]))],
)
add(
    "clause",
    [
        "{tri} is [a] right [-] [angled] △ with hypotenuse {2}",
        "right [-] [angled] {tri} with hypotenuse {2}",
    ],
    _on_hypotenuse,
)
add("clause", "{figure} (of|with) side [length] {expression}", _with_side)
add(
    "clause",
    "{figure} with base {2} and {2}",
    lambda _, statements, a, b: merge_shape_with_detail([*statements, Fact("parallel", a + b)]),
)
add("clause", "in {figure}", itself)
