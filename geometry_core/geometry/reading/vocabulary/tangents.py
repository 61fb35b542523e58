"""Clauses about chords, radii and tangents."""

from collections.abc import Callable

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.phrase_matcher import Action
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.table import Said, add
from geometry_core.geometry.terms.statements import Fact, Points
from geometry_core.protocol.errors import ReadError


def of_circle(say: Callable[[NamedCircle, Points], Said]) -> Action:
    def action(scope: Scope, lines: list[Points], circle: NamedCircle | None = None) -> Said:
        named = circle or circles.the_only(scope)
        return [statement for line in lines for statement in say(named, line)]

    return action


def _tangents(scope: Scope, lines: list[Points], *slots: NamedCircle | Points) -> Said:
    named = [slot for slot in slots if isinstance(slot, NamedCircle)]
    given = [slot for slot in slots if not isinstance(slot, NamedCircle)]
    circle = named[0] if named else circles.the_only(scope)
    if given and len(given[0]) != len(lines):
        raise ReadError("Give one point of contact for each tangent.")
    if not circle.through and not circle.diameter:
        circle = circle._replace(through=given[0][:1] if given else lines[0][1:])
    contacts = given[0] if given else [None] * len(lines)
    pairs = zip(lines, contacts, strict=True)
    return [said for line, contact in pairs for said in circles.tangent(circle, line, contact)]


def _radius(circle: NamedCircle, line: Points) -> Said:
    if circle.centre not in line:
        raise ReadError("A radius starts at the centre of its circle.")
    return circles.on_circle(circle, (line[line[0] == circle.centre],))


def _incircle(
    scope: Scope, triangle: Points, centre: str, sides: list[Points], contacts: Points
) -> Said:
    if len(sides) != len(contacts) or not all(set(side) < set(triangle) for side in sides):
        raise ReadError("Give sides of the triangle, and one point of contact for each.")
    feet = (Fact("foot", (x, centre, *side)) for x, side in zip(contacts, sides, strict=True))
    return [Fact("incentre", (centre, *triangle)), *feet]


def _unnamed_incircle(scope: Scope, *slots: object) -> Said:
    raise ReadError(
        "Name the triangle and the centre: “the incircle of △ABC, with centre I, touches BC at D”."
    )


_TOUCHES = "(touch|is tangent to) {segs} at {list} [[,] respectively]"
add("clause", f"incircle of {{tri}} [,] [with] centre {{1}} [,] {_TOUCHES}", _incircle)
add("clause", f"incircle [of {{tri}}] {_TOUCHES}", _unnamed_incircle)
add("clause", "{segs} is [a] diameter [(of|in) {circle}]", of_circle(circles.diameter))
add("clause", "{segs} is [a] chord [(of|in) {circle}]", of_circle(circles.on_circle))
add("clause", "{segs} is [a] radius [(of|in) {circle}]", of_circle(_radius))
add(
    "clause",
    [
        "{segs} (is [a] tangent [to {circle}]|touch {circle}) [at {list} [respectively]]",
        "{segs} is [a] tangent at {list} to {circle}",
    ],
    _tangents,
)
