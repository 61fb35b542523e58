"""The phrases that describe a point: where it is ("inside △ABC") or what ("the midpoint of AB").

`phrases` explains the patterns, the categories and the actions.
"""

from itertools import pairwise

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import (
    MEETING,
    ArcDescription,
    crossing_again,
    crossing_of,
)
from geometry_core.geometry.reading.vocabulary.phrases import (
    PhraseList,
    PointDescription,
    all_of,
    describes,
    itself,
    move_vertex,
)
from geometry_core.geometry.terms.kinds import corners
from geometry_core.geometry.terms.statements import (
    Equation,
    Fact,
    Inequality,
    Points,
    Quantity,
    length,
)
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add


def _nearer(scope: Scope, point: str, than: str | None = None) -> PointDescription:
    """With nothing to compare, it is a preference between the two results of a construction."""
    if than is None:
        return lambda x: [Fact("nearer", (x, point))]
    return lambda x: [Inequality(length(x, point), length(x, than))]


def _farther(scope: Scope, point: str, than: str | None = None) -> PointDescription:
    if than is None:
        return lambda x: [Fact("farther", (x, point))]
    return lambda x: [Inequality(length(x, than), length(x, point))]


def _centre_and_radius(circle: NamedCircle) -> tuple[str, Quantity]:
    if not circle.centre or not circle.through:
        raise ReadError("Name this circle by its centre, and put a point on it.")
    return circle.centre, length(circle.centre, circle.through[0])


def _inside_circle(scope: Scope, circle: NamedCircle) -> PointDescription:
    centre, radius = _centre_and_radius(circle)
    return lambda x: [Inequality(length(centre, x), radius)]


def _outside_circle(scope: Scope, circle: NamedCircle) -> PointDescription:
    centre, radius = _centre_and_radius(circle)
    return lambda x: [Inequality(radius, length(centre, x))]


def _inside_polygon(scope: Scope, shape: Points) -> PointDescription:
    if len(shape) == 3:
        return lambda x: [Fact("inside", (x, *shape))]
    return lambda x: [Fact("same_side", (x, a, b, c)) for a, b, c in corners(shape)]


def _centre_of(scope: Scope, circle: NamedCircle) -> PointDescription:
    """The simplest fact that makes a point the centre, given how the circle is known."""
    if circle.diameter:
        return lambda x: [Fact("midpoint", (x, *circle.diameter))]
    if len(circle.through) == 3 and len(circle.known) == 3:
        return lambda x: [Fact("circumcentre", (x, *circle.through))]
    if not scope.stating_givens and len(circle.known) > 3 and not circle.centre:
        return lambda x: [Fact("circumcentre", (x, *circle.known[:3]))]
    return lambda x: [Fact("radii", (x, *(circle.known or circle.through)))]


def _diametrically_opposite(
    scope: Scope, point: str, circle: NamedCircle | None = None
) -> PointDescription:
    named = circle or circles.only_circle(scope)
    if not named.centre:
        raise ReadError("Give the centre of the circle a name first.")
    return lambda x: circles.diameter(named, (point, x))


def _midpoint_of_arc(scope: Scope, arc: ArcDescription) -> PointDescription:
    ends, on_arc = arc
    return lambda x: [*on_arc(x), Fact("on_bisector", (x, *ends))]


def _refuse_ambiguous_arc(scope: Scope, ends: Points, *circle: NamedCircle) -> PointDescription:
    arc = f"arc {''.join(ends)}"
    message = f"Say which arc: “minor {arc}”, “major {arc}” or “{arc} not containing” a point."
    raise ReadError(message, mistake="ambiguous")


def _refuse_distance_from_lines(scope: Scope, *lines: Points) -> PointDescription:
    raise ReadError(
        "A distance from a line needs a name. Name the foot of each perpendicular, "
        "and say that the two lengths are equal."
    )


# Where a point is.
add("place", "[located] (on|along) {track}", itself)
add("place", "between {1} and {1}", describes("between", "102"))
add("place", "(other than|different from|distinct from|not|≠) {1}", describes("distinct"))
add("place", "on same side of {seg} as {1}", describes("same_side", "0312"))
add(
    "place",
    "on (opposite|other) side of {seg} (from|to|as) {1}",
    describes("opposite_sides", "0312"),
)
add("place", "(on|to) left of {seg}", describes("left_of"))
add("place", "(on|to) right of {seg}", describes("left_of", "021"))
add("place", "not on {seg}", describes("noncollinear"))
add(
    "place",
    "(inside|within|in|in interior of) [△|quadrilateral|{shape}] {n}",
    lambda scope, *slots: _inside_polygon(scope, slots[-1]),
)
add("place", "(inside|within|in interior of) {corner}", describes("inside_angle"))
add("place", "outside {tri}", describes("outside"))
add("place", "(inside|within) {circle}", _inside_circle)
add("place", "outside {circle}", _outside_circle)
add("place", "nearer [to] {1} [than [to] {1}]", _nearer)
add("place", "farther from {1} [than [from] {1}]", _farther)
add(
    "place",
    "equidistant from {list}",
    lambda _, ends: lambda x: [Equation(length(x, a), length(x, b)) for a, b in pairwise(ends)],
)
add("place", "equidistant from {seg} and {seg}", _refuse_distance_from_lines)
add("places", ["{place} [[,] [and] {places}]", "\\( {places} \\)"], all_of)

# What a point is.
add("role", "(midpoint|middle) [point] of {seg}", describes("midpoint"))
add("role", "midpoint of {arc}", _midpoint_of_arc)
add("role", "midpoint of arc {2} [of {circle}]", _refuse_ambiguous_arc)
add("role", "foot of [⊥|altitude] [drawn|dropped] [from] {1} (to|on|onto) {seg}", describes("foot"))
add(
    "role",
    "[mirror] (reflection|image) of {1} (in|over|across|about) {seg}",
    describes("reflection"),
)
add(
    "role",
    "[mirror] (reflection|image) of {1} (in|over|across|about|through) {pt}",
    describes("midpoint", "210"),
)
for _kind in ("circumcentre", "incentre", "orthocentre", "centroid"):
    add("role", f"{_kind} of {{tri}}", describes(_kind))
add(
    "role",
    "excentre of {tri} opposite [to] {1}",
    lambda scope, triangle, vertex: describes("excentre")(scope, move_vertex(vertex, triangle, 0)),
)
add("role", "centre of incircle of {tri}", describes("incentre"))
add("role", "centre of {circle}", _centre_of)
add("role", "[point] diametrically opposite [to] {1} [on {circle}]", _diametrically_opposite)
add("role", f"[a] {MEETING} {{curve}} (and|with) {{curve}}", crossing_of)
add("role", f"(second|other) {MEETING} {{curve}} (and|with) {{curve}}", crossing_again)
add("role", "[[a] point] (where|at which|in which) {crossing}", itself)
add(
    "role",
    "(second|other) point (where|at which) {curve} [and] [meet] {curve} [meet]",
    crossing_again,
)
add("description", ["{role} [[,] {places}]", "[[a|any|some|another] point] {places}"], all_of)
add("description", "[a|any] point", all_of)
