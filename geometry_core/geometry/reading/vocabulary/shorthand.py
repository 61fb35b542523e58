"""A textbook's ways of leaning on the one triangle or circle of a problem."""

from dataclasses import replace

from geometry_core.expressions.tree import Div
from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import on_tangent
from geometry_core.geometry.reading.vocabulary.relations import cevian
from geometry_core.geometry.reading.vocabulary.shapes import right_angled, settled
from geometry_core.geometry.reading.vocabulary.table import Said, add, always, itself
from geometry_core.geometry.reading.vocabulary.tangents import of_circle
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Fact,
    Points,
    length,
    points_of,
)
from geometry_core.protocol.errors import ReadError


def _base_of(scope: Scope, line: Points) -> Points:
    triangles = [triangle for triangle in scope.triangles if len(set(line) & set(triangle)) == 1]
    if len(triangles) != 1:
        raise ReadError(f"Say of which triangle: “{''.join(line)} is an altitude of △ABC”.")
    return triangles[0]


def _cevians(scope: Scope, lines: list[Points], kind: str, *meeting: str) -> Said:
    said = [fact for line in lines for fact in cevian(kind)(scope, line, _base_of(scope, line))]
    return said + [Fact("collinear", (*line, point)) for point in meeting for line in lines]


def _cevians_of(
    scope: Scope, lines: list[Points], kind: str, triangle: Points, *meeting: str
) -> Said:
    return _cevians(replace(scope, triangles=(triangle,)), lines, kind, *meeting)


def _in_ratio(scope: Scope, x: str, ends: Points, ratio: Expression) -> Said:
    pieces = Div(length(ends[0], x), length(x, ends[1]))
    return [Fact("between", (ends[0], x, ends[1])), Equation(pieces, ratio)]


def _on_hypotenuse(scope: Scope, triangle: Points, side: Points) -> Said:
    return right_angled(scope, triangle, min(set(triangle) - set(side), default=side[0]))


def _with_side(scope: Scope, said: Said, side: Expression) -> Said:
    return [*said, Equation(length(*points_of(*said)[:2]), side)]


add("cevian", "median", always("midpoint"))
add("cevian", "altitude", always("foot"))
add("clause", "{segs} is [a] {cevian}", _cevians)
add("clause", "{segs} is {cevian} (of|in) {tri}", _cevians_of)
add(
    "clause",
    "{cevian} {segs} (of|in) {tri} meet at {pt}",
    lambda s, kind, lines, triangle, x: _cevians_of(s, lines, kind, triangle, x),
)
add("clause", "{cevian} {segs} meet at {pt}", lambda s, kind, lines, x: _cevians(s, lines, kind, x))
add(
    "clause",
    "[internal] [∠] bisector of {corners} meet at {pt}",
    lambda _, both, x: [Fact("bisects", (x, *corner)) for corner in both],
)
add(
    "clause",
    "tangent [to {circle}] at {1} and {1} meet at {pt}",
    lambda s, *slots: [f for t in slots[-3:-1] for f in on_tangent(s, t, *slots[:-3])(slots[-1])],
)
add(
    "clause",
    "{3} is [a] tangent [to {circle}] [at {1}]",
    lambda s, line, *slots: [
        Fact("between", line),
        *on_tangent(s, line[1], *(c for c in slots if isinstance(c, NamedCircle)))(line[0]),
    ],
)
add(
    "clause",
    "{seg} and {seg} is = chord [(of|in) {circle}]",
    lambda s, a, b, *circle: [
        *of_circle(circles.on_circle)(s, [tuple(dict.fromkeys(a + b))], *circle),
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
    lambda _, said, a, b: settled([*said, Fact("parallel", a + b)]),
)
add("clause", "in {figure}", itself)
