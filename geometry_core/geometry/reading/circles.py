"""The ways of naming a circle, and what it means for points and lines to touch one."""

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
    centre: str | None = None
    through: Points = ()  # enough points to fix it, if it is not new
    diameter: Points = ()
    radius: Expression | None = None
    known: Points = ()  # every point known to lie on it


def by_centre(scope: Scope, centre: str, indefinite: bool = False) -> NamedCircle:
    same = [circle for circle in scope.circles if circle.centre == centre]
    if not same or (indefinite and not scope.stating_givens):
        return NamedCircle(centre)
    if len(same) > 1 and not scope.stating_givens:
        raise ReadError(
            f"There are two circles with centre {centre}. Say which, as in "
            f"“the circle with centre {centre} through {same[0].points[0]}”.",
            mistake="ambiguous",
        )
    known = tuple(point for circle in same for point in circle.points)
    return NamedCircle(centre, known[:1], known=known)


def by_radius(scope: Scope, centre: str, radius: Expression) -> NamedCircle:
    if isinstance(radius, Quantity) and radius.kind == "length" and centre in radius.points:
        return NamedCircle(centre, tuple(point for point in radius.points if point != centre))
    named = by_centre(scope, centre) if scope.stating_givens else NamedCircle(centre)
    return named._replace(radius=radius)


def by_points(scope: Scope, points: Points) -> NamedCircle:
    if len(points) != 3:
        raise ReadError("Name a circle by its centre, or by three of its points.")
    known = [circle.points for circle in scope.circles if set(points) <= set(circle.points)]
    return NamedCircle(None, points, known=known[0] if known else points)


def the_only(scope: Scope) -> NamedCircle:
    centres = {circle.centre for circle in scope.circles}
    if len(centres) == 1 and scope.stating_givens and (centre := scope.circles[0].centre):
        return by_centre(scope, centre)
    if len(scope.circles) != 1:
        raise ReadError(
            "Say which circle: “the circle with centre O” or “the circle through A, B, C”.",
            mistake="ambiguous",
        )
    centre, points = scope.circles[0]
    return NamedCircle(centre, points[: 1 if centre else 3], known=points)


def on_circle(circle: NamedCircle, points: Points) -> list[Statement]:
    if circle.diameter:
        found: list[Statement] = (
            [Fact("midpoint", (circle.centre, *circle.diameter))]
            if (circle.centre)
            else [Fact("on_diameter", (point, *circle.diameter)) for point in points]
        )
        if not circle.centre:
            return found
        return found + on_circle(NamedCircle(circle.centre, circle.diameter), points)
    members = tuple(point for point in circle.through if point not in points) + points
    if circle.centre is None:
        return [Fact("concyclic", members)]
    found = [Fact("radii", (circle.centre, *members))]
    if circle.radius is not None:
        found.append(Equation(length(circle.centre, points[0]), circle.radius))
    return found


def diameter(circle: NamedCircle, ends: Points) -> list[Statement]:
    if circle.centre:
        return [Fact("midpoint", (circle.centre, *ends)), *on_circle(circle, ends)]
    others = [point for point in circle.known if point not in ends]
    return [Fact("on_diameter", (point, *ends)) for point in others]


def tangent(circle: NamedCircle, line: Points, contact: str | None = None) -> list[Statement]:
    if contact is None:
        contact = line[0] if line[0] in circle.known and line[1] not in circle.known else line[1]
    far = line[0] if line[0] != contact else line[1]
    found: list[Statement] = []
    if circle.centre:
        found.append(Fact("tangent", (far, contact, circle.centre)))
    elif circle.through:
        others = [point for point in circle.through if point != contact][:2]
        found.append(Fact("tangent_to_circumcircle", (far, contact, *others)))
    else:
        raise ReadError("To speak of a tangent to this circle, give its centre a name first.")
    if contact not in line:
        found.append(Fact("collinear", (line[0], contact, line[1])))
    if contact not in circle.through and (circle.through or circle.radius):
        found += on_circle(circle, (contact,))
    return found
