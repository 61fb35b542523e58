"""Which circle a phrase refers to, and the statements that put points and lines on it.

A circle is not a term of its own. "P lies on the circle with centre O" becomes a fact about P, O
and a point already on that circle, which is looked up in the `Scope`.
"""

from typing import NamedTuple

from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    length,
)
from geometry_core.protocol.errors import ReadError


class NamedCircle(NamedTuple):
    """A circle, as far as its name and the scope describe it."""

    centre: str | None = None
    through: Points = ()  # enough points to fix it, if it is not new
    diameter: Points = ()
    radius: Expression | None = None
    known: Points = ()  # every point known to lie on it


def by_centre(scope: Scope, centre: str, indefinite: bool = False) -> NamedCircle:
    """ "The circle with centre O". Outside the givens, "a circle …" (`indefinite`) is a new one.

    Raises `ReadError` if several circles have that centre.
    """
    concentric = [circle for circle in scope.circles if circle.centre == centre]
    if not concentric or (indefinite and not scope.stating_givens):
        return NamedCircle(centre)
    if len(concentric) > 1 and not scope.stating_givens:
        raise ReadError(
            f"There are two circles with centre {centre}. Say which, as in "
            f"“the circle with centre {centre} through {concentric[0].points[0]}”.",
            mistake="ambiguous",
        )
    known = tuple(point for circle in concentric for point in circle.points)
    return NamedCircle(centre, known[:1], known=known)


def by_radius(scope: Scope, centre: str, radius: Expression) -> NamedCircle:
    """ "The circle with centre O and radius 5", or "… and radius OA"."""
    if isinstance(radius, Quantity) and radius.kind == "length" and centre in radius.points:
        return NamedCircle(centre, tuple(point for point in radius.points if point != centre))
    named = by_centre(scope, centre) if scope.stating_givens else NamedCircle(centre)
    return named._replace(radius=radius)


def by_points(scope: Scope, points: Points) -> NamedCircle:
    """ "The circle through A, B, C". Raises `ReadError` unless there are three points."""
    if len(points) != 3:
        raise ReadError("Name a circle by its centre, or by three of its points.")
    known = [circle.points for circle in scope.circles if set(points) <= set(circle.points)]
    return NamedCircle(None, points, known=known[0] if known else points)


def only_circle(scope: Scope) -> NamedCircle:
    """ "The circle". Raises `ReadError` unless the scope has just one."""
    centres = {circle.centre for circle in scope.circles}
    if len(centres) == 1 and scope.stating_givens and (centre := scope.circles[0].centre):
        return by_centre(scope, centre)
    if len(scope.circles) != 1:
        raise ReadError(
            "Say which circle: “the circle with centre O” or “the circle through A, B, C”.",
            mistake="ambiguous",
        )
    centre, points = scope.circles[0]
    through = points[:1] if centre else points[:3]
    return NamedCircle(centre, through, known=points)


def on_circle(circle: NamedCircle, points: Points) -> list[Statement]:
    """The statements that put the points on the circle."""
    if circle.diameter and circle.centre:
        through_ends = NamedCircle(circle.centre, circle.diameter)
        return [
            Fact("midpoint", (circle.centre, *circle.diameter)),
            *on_circle(through_ends, points),
        ]
    if circle.diameter:
        return [Fact("on_diameter", (point, *circle.diameter)) for point in points]
    members = tuple(point for point in circle.through if point not in points) + points
    if circle.centre is None:
        return [Fact("concyclic", members)]
    statements: list[Statement] = [Fact("radii", (circle.centre, *members))]
    if circle.radius is not None:
        statements.append(Equation(length(circle.centre, points[0]), circle.radius))
    return statements


def diameter(circle: NamedCircle, ends: Points) -> list[Statement]:
    """The statements that make the segment with these ends a diameter."""
    if circle.centre:
        return [Fact("midpoint", (circle.centre, *ends)), *on_circle(circle, ends)]
    others = [point for point in circle.known if point not in ends]
    return [Fact("on_diameter", (point, *ends)) for point in others]


def tangent(circle: NamedCircle, line: Points, contact: str | None = None) -> list[Statement]:
    """The statements that make the line touch the circle at the point of `contact`.

    If none is named, it is the line's point that is known to be on the circle, or else its second.
    """
    if contact is None:
        contact = line[0] if line[0] in circle.known and line[1] not in circle.known else line[1]
    outer = line[0] if line[0] != contact else line[1]
    statements: list[Statement] = []
    if circle.centre:
        statements.append(Fact("tangent", (outer, contact, circle.centre)))
    elif circle.through:
        others = [point for point in circle.through if point != contact][:2]
        statements.append(Fact("tangent_to_circumcircle", (outer, contact, *others)))
    else:
        raise ReadError("To speak of a tangent to this circle, give its centre a name first.")
    if contact not in line:
        statements.append(Fact("collinear", (line[0], contact, line[1])))
    if contact not in circle.through and (circle.through or circle.radius):
        statements += on_circle(circle, (contact,))
    return statements
