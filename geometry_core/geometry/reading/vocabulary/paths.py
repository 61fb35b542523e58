"""The phrases for a line or circle on which a point can lie ("ray AB"), and for where two meet.

`phrases` explains the patterns, the categories and the actions.
"""

from typing import NamedTuple

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.phrase_matcher import PhraseAction
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.phrases import (
    PhraseList,
    PointDescription,
    Statements,
    describes,
    itself,
)
from geometry_core.geometry.terms.statements import Equation, Fact, Points, Quantity
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add


class ArcDescription(NamedTuple):
    """The value of the category "arc"."""

    ends: Points
    contains: PointDescription


def beyond(scope: Scope, line: Points, end: str | None = None) -> PointDescription:
    """On the extension of the segment past this end, by default its second."""
    if end not in (None, *line):
        raise ReadError(f"{''.join(line)} can be extended beyond {line[0]} or {line[1]} only.")
    first, last = line[::-1] if end == line[0] else line
    return lambda x: [Fact("between", (first, last, x))]


def on_tangent(scope: Scope, *slots: str | NamedCircle) -> PointDescription:
    """On the tangent at a point. The slots are that point and perhaps the circle, in any order."""
    contact = next(slot for slot in slots if isinstance(slot, str))
    named = [slot for slot in slots if isinstance(slot, NamedCircle)]
    circle = named[0] if named else circles.only_circle(scope)
    return lambda x: circles.tangent(circle, (x, contact), contact)


def _on_circle_with(scope: Scope, circle: NamedCircle, others: Points, x: str) -> Statements:
    """X is on the circle, and so are the other points, which name its arc."""
    # Givens are read twice, so what seems known there may come from this very line.
    known = () if scope.stating_givens else circle.known
    return circles.on_circle(circle, (*(point for point in others if point not in known), x))


def _on_arc(major: bool) -> PhraseAction:
    """The major arc is on the centre's side of its chord, and the minor arc on the other."""

    def describe(scope: Scope, ends: Points, circle: NamedCircle | None = None) -> PointDescription:
        named = circle or circles.only_circle(scope)
        if not named.centre:
            raise ReadError("Say which arc by a point: “on the same side of AB as C”.")
        side = "same_side" if major else "opposite_sides"
        centre = named.centre
        return lambda x: [*_on_circle_with(scope, named, ends, x), Fact(side, (x, centre, *ends))]

    return describe


def _on_arc_by_point(side: str) -> PhraseAction:
    """An arc that is chosen by a point of the circle. `side` is "same_side" or "opposite_sides"."""

    def describe(scope: Scope, ends: Points, *slots: NamedCircle | str) -> PointDescription:
        point = next(slot for slot in slots if isinstance(slot, str))
        named = [slot for slot in slots if isinstance(slot, NamedCircle)]
        around = [set(known.points) for known in scope.circles if set(ends) <= set(known.points)]
        if around and not scope.stating_givens and not any(point in known for known in around):
            raise ReadError(f"{point} is not known to be on the circle of arc {''.join(ends)}.")
        circle = named[0] if named else circles.by_points(scope, (*ends, point))
        return lambda x: [
            *_on_circle_with(scope, circle, (*ends, point), x),
            Fact(side, (x, point, *ends)),
        ]

    return describe


def _as_arc(on_arc: PhraseAction) -> PhraseAction:
    return lambda scope, ends, *more: ArcDescription(ends, on_arc(scope, ends, *more))


add(
    "path",
    "(segment|line segment|side|chord|diagonal|base|hypotenuse) {2}",
    describes("between", "102"),
)
add("path", "[straight] line {2}", describes("collinear", "120"))
add("path", "ray {2}", describes("on_ray"))
add(
    "path",
    ["{seg} extended [(beyond|past|through) {1}]", "extension of {seg} [(beyond|past) {1}]"],
    beyond,
)
for _sign, _kind in (("∥", "parallel"), ("⊥", "perpendicular")):
    add(
        "path",
        [
            f"[a] line (through|from|at) {{1}} [that is|and] {_sign} [to] {{seg}}",
            f"[a] {_sign} [line] (through|from|at) {{1}} to {{seg}}",
        ],
        describes(_kind, "1023"),
    )
    add("path", f"[a] [line] {_sign} to {{seg}} (through|from|at) {{1}}", describes(_kind, "3012"))
add(
    "path",
    "[a] line through {1} at {expression} to {seg}",
    lambda _, start, angle, base: (
        lambda x: [Equation(Quantity("directed", (*base, start, x)), angle)]
    ),
)
add("path", "[internal|interior] [∠] bisector of {corner}", describes("bisects"))
add("path", "⊥ bisector of {seg}", describes("on_bisector"))
add("path", ["tangent [to {circle}] at {1}", "tangent at {1} to {circle}"], on_tangent)
_ARC = "arc {2} [of {circle}]"
add("arc", f"minor {_ARC}", _as_arc(_on_arc(major=False)))
add("arc", f"major {_ARC}", _as_arc(_on_arc(major=True)))
add(
    "arc",
    f"{_ARC} (not containing|(that|which) does not contain|opposite [to]) {{1}}",
    _as_arc(_on_arc_by_point("opposite_sides")),
)
add(
    "arc",
    f"{_ARC} (containing|(that|which) contain) {{1}}",
    _as_arc(_on_arc_by_point("same_side")),
)
add("path", "{arc}", lambda _, arc: arc.contains)
add("path", "{circle}", lambda _, circle: lambda x: circles.on_circle(circle, (x,)))

# A "track" and a "curve" are each a path, or else two bare points. As in textbooks, those mean the
# segment in "on BC" (a track), and the whole line in "BC meets …" (a curve).
add("track", "{path}", itself)
add("track", "{2}", describes("on?", "102"))
add("curve", "{seg}", describes("collinear", "120"))
add("curve", "{path}", itself)


def crossing_of(
    scope: Scope, first: PointDescription, second: PointDescription, again: bool = False
) -> PointDescription:
    """On both curves. With `again`, it is not the one point that they are known to share."""

    def describe(x: str) -> Statements:
        one, other = first(x), second(x)
        match one, other:
            case [Fact("collinear", (a, b, _))], [Fact("collinear", (c, d, _))]:
                return [Fact("meet", (x, a, b, c, d))]
        if not again:
            return one + other
        shared = _points_on(scope, one, x) & _points_on(scope, other, x)
        if len(shared) != 1:
            raise ReadError("Say which meeting point you mean, with “other than A”.")
        return [*one, *other, Fact("distinct", (x, *shared))]

    return describe


def _points_on(scope: Scope, path: Statements, x: str) -> set[str]:
    """The points that its name shows to lie on a path."""
    match path[0]:
        case Fact("radii" | "concyclic" as kind, points):
            members = set(points[1:] if kind == "radii" else points) - {x}
            centre = points[0] if kind == "radii" else None
            for circle in scope.circles:
                if members <= set(circle.points) and centre in (None, circle.centre):
                    members |= set(circle.points)
            return members - {x}
        case Fact("parallel" | "perpendicular", (start, *_)) | Fact("bisects", (_, _, start, _)):
            return {start}
        case Fact("on_bisector", _):
            return set()
        case Fact(_, points):
            return set(points) - {x}
    return set()


def crossing_again(
    scope: Scope, first: PointDescription, second: PointDescription
) -> PointDescription:
    return crossing_of(scope, first, second, again=True)


MEETING = "[point of] (intersection|intersection point|meeting point|crossing point) of"
add("crossing", ["{curve} and {curve} meet", "{curve} meet {curve}"], crossing_of)
add("crossing", ["{curve} and {curve} meet again", "{curve} meet {curve} again"], crossing_again)
