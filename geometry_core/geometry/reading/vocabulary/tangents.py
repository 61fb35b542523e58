"""The clauses about chords, radii and tangents: "PT is tangent to the circle at T".

`phrases` explains the patterns, the categories and the actions.
"""

from collections.abc import Callable

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.phrase_matcher import PhraseAction
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.phrases import PhraseList, Statements
from geometry_core.geometry.terms.statements import Fact, Points
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add


def of_circle(state: Callable[[NamedCircle, Points], Statements]) -> PhraseAction:
    """The action that states something of each line, for the named circle or else the only one."""

    def action(scope: Scope, lines: list[Points], circle: NamedCircle | None = None) -> Statements:
        named = circle or circles.only_circle(scope)
        return [statement for line in lines for statement in state(named, line)]

    return action


def _tangents(scope: Scope, lines: list[Points], *slots: NamedCircle | Points) -> Statements:
    """The further slots are the circle and the points of contact, each optional, in any order."""
    named = next((slot for slot in slots if isinstance(slot, NamedCircle)), None)
    contacts = next((slot for slot in slots if not isinstance(slot, NamedCircle)), None)
    circle = named or circles.only_circle(scope)
    if contacts and len(contacts) != len(lines):
        raise ReadError("Give one point of contact for each tangent.")
    if not circle.through and not circle.diameter:
        # No point is on the circle yet, so the first point of contact fixes its radius.
        circle = circle._replace(through=contacts[:1] if contacts else lines[0][1:])
    statements = []
    for index, line in enumerate(lines):
        statements += circles.tangent(circle, line, contacts[index] if contacts else None)
    return statements


def _radius(circle: NamedCircle, line: Points) -> Statements:
    if circle.centre not in line:
        raise ReadError("A radius starts at the centre of its circle.")
    outer_end = line[1] if line[0] == circle.centre else line[0]
    return circles.on_circle(circle, (outer_end,))


def _incircle(
    scope: Scope, triangle: Points, centre: str, sides: list[Points], contacts: Points
) -> Statements:
    if len(sides) != len(contacts) or not all(set(side) < set(triangle) for side in sides):
        raise ReadError("Give sides of the triangle, and one point of contact for each.")
    feet = (Fact("foot", (x, centre, *side)) for x, side in zip(contacts, sides, strict=True))
    return [Fact("incentre", (centre, *triangle)), *feet]


def _refuse_unnamed_incircle(scope: Scope, *slots: object) -> Statements:
    raise ReadError(
        "Name the triangle and the centre: “the incircle of △ABC, with centre I, touches BC at D”."
    )


_TOUCHES = "(touch|is tangent to) {segs} at {list} [[,] respectively]"
add("clause", f"incircle of {{tri}} [,] [with] centre {{1}} [,] {_TOUCHES}", _incircle)
add("clause", f"incircle [of {{tri}}] {_TOUCHES}", _refuse_unnamed_incircle)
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
