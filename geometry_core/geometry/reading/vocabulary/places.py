"""What a point can be, and where."""

from itertools import pairwise

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.circles import NamedCircle
from geometry_core.geometry.reading.phrase_matcher import Action
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import MEETING, crossing_again, crossing_of
from geometry_core.geometry.reading.vocabulary.table import (
    Describe,
    add,
    all_of,
    describes,
    itself,
    turned,
)
from geometry_core.geometry.terms.kinds import corners
from geometry_core.geometry.terms.statements import Equation, Fact, Inequality, Points, length
from geometry_core.protocol.errors import ReadError


def _nearer(sign: int) -> Action:
    def describe(scope: Scope, point: str, other: str | None = None) -> Describe:
        if other is None:
            return lambda x: [Fact("nearer" if sign > 0 else "farther", (x, point))]
        return lambda x: [Inequality(*(length(x, point), length(x, other))[::sign])]

    return describe


def _in_circle(sign: int) -> Action:
    def describe(scope: Scope, circle: NamedCircle) -> Describe:
        centre = circle.centre
        if not centre or not circle.through:
            raise ReadError("Name this circle by its centre, and put a point on it.")
        radius = length(centre, circle.through[0])
        return lambda x: [Inequality(*(length(centre, x), radius)[::sign])]

    return describe


def _inside(scope: Scope, shape: Points) -> Describe:
    if len(shape) == 3:
        return lambda x: [Fact("inside", (x, *shape))]
    return lambda x: [Fact("same_side", (x, a, b, c)) for a, b, c in corners(shape)]


def _centre_of(scope: Scope, circle: NamedCircle) -> Describe:
    if circle.diameter:
        return lambda x: [Fact("midpoint", (x, *circle.diameter))]
    if len(circle.through) == 3 and len(circle.known) == 3:
        return lambda x: [Fact("circumcentre", (x, *circle.through))]
    if not scope.stating_givens and len(circle.known) > 3 and not circle.centre:
        return lambda x: [Fact("circumcentre", (x, *circle.known[:3]))]
    return lambda x: [Fact("radii", (x, *(circle.known or circle.through)))]


def _opposite(scope: Scope, point: str, circle: NamedCircle | None = None) -> Describe:
    named = circle or circles.the_only(scope)
    if not named.centre:
        raise ReadError("Give the centre of the circle a name first.")
    return lambda x: circles.diameter(named, (point, x))


def _middle_of_arc(scope: Scope, arc: tuple[Points, Describe]) -> Describe:
    ends, on_arc = arc
    return lambda x: [*on_arc(x), Fact("on_bisector", (x, *ends))]


def _which_arc(scope: Scope, ends: Points, *circle: NamedCircle) -> Describe:
    arc = f"arc {''.join(ends)}"
    message = f"Say which arc: “minor {arc}”, “major {arc}” or “{arc} not containing” a point."
    raise ReadError(message, mistake="ambiguous")


def _from_lines(scope: Scope, *lines: Points) -> Describe:
    raise ReadError(
        "A distance from a line needs a name. Name the foot of each perpendicular, "
        "and say that the two lengths are equal."
    )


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
    lambda s, *a: _inside(s, a[-1]),
)
add("place", "(inside|within|in interior of) {corner}", describes("inside_angle"))
add("place", "outside {tri}", describes("outside"))
add("place", "(inside|within) {circle}", _in_circle(1))
add("place", "outside {circle}", _in_circle(-1))
add("place", "nearer [to] {1} [than [to] {1}]", _nearer(1))
add("place", "farther from {1} [than [from] {1}]", _nearer(-1))
add(
    "place",
    "equidistant from {list}",
    lambda _, ends: lambda x: [Equation(length(x, a), length(x, b)) for a, b in pairwise(ends)],
)
add("place", "equidistant from {seg} and {seg}", _from_lines)
add("places", ["{place} [[,] [and] {places}]", "\\( {places} \\)"], all_of)

add("role", "(midpoint|middle) [point] of {seg}", describes("midpoint"))
add("role", "midpoint of {arc}", _middle_of_arc)
add("role", "midpoint of arc {2} [of {circle}]", _which_arc)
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
    lambda scope, triangle, vertex: describes("excentre")(scope, turned(vertex, triangle, 0)),
)
add("role", "centre of incircle of {tri}", describes("incentre"))
add("role", "centre of {circle}", _centre_of)
add("role", "[point] diametrically opposite [to] {1} [on {circle}]", _opposite)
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
