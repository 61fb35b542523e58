"""What each kind of fact says about points in space, as `plane_meaning` has it for the plane.

In space a shape, a parallel or a side of a line says also that its points are coplanar. First come
the residual functions (see `constraints`), then the table that says which of them each kind of fact
needs. `meaning` is the entry point.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import combinations

from geometry_core.geometry.semantics import vectors
from geometry_core.geometry.semantics.constraints import (
    Constraint,
    Meaning,
    MeaningTemplate,
    Residual,
    ResidualFunction,
    Templates,
    convexity_conditions,
    for_each,
    impossible,
    relation_meaning,
)
from geometry_core.geometry.semantics.numeric_types import TINY, ComplexLike
from geometry_core.geometry.semantics.vectors import normal
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, kinds_in
from geometry_core.geometry.terms.statements import Atom, Fact, Points

Point = vectors.Vector[ComplexLike]
ScalarResidual = Residual[ComplexLike]
VectorResidual = tuple[Point, ComplexLike | float]  # a vector, and its scale


def _components(function: Callable[..., VectorResidual]) -> list[ResidualFunction]:
    """Three residuals, which are all zero if the vector is."""

    def component(axis: int, *points: Point) -> ScalarResidual:
        vector, scale = function(*points)
        return (vector.x, vector.y, vector.z)[axis], scale

    return [partial(component, axis) for axis in range(3)]


def _length(function: Callable[..., VectorResidual]) -> ResidualFunction:
    """A residual that is positive unless the vector is zero."""

    def length(*points: Point) -> ScalarResidual:
        vector, scale = function(*points)
        return abs(vector), scale

    return length


def _triangle_normal(a: Point, b: Point, c: Point) -> VectorResidual:
    """Zero if A, B and C are collinear."""
    return normal(a, b, c), ((b - a).square + (c - a).square) / 2 + TINY


def _cross_product(a: Point, b: Point, c: Point, d: Point) -> VectorResidual:
    """Zero if AB ∥ CD."""
    return (b - a).cross(d - c), abs(b - a) * abs(d - c)


def _halves(a: Point, b: Point, c: Point, d: Point) -> VectorResidual:
    """Zero if line AB passes through the midpoint of CD."""
    return (b - a).cross((c + d) * 0.5 - a), abs(b - a) * (abs(c - a) + abs(d - a))


def _weighted_sum(*weights: int) -> list[ResidualFunction]:
    """Zero if the sum of the points with these weights is, as 2M − A − B is for a midpoint."""

    def gap(*points: Point) -> VectorResidual:
        terms = [point * weight for point, weight in zip(points, weights, strict=True)]
        return sum(terms[1:], start=terms[0]), abs(points[1] - points[2]) * abs(weights[0])

    return _components(gap)


def perpendicular(a: Point, b: Point, c: Point, d: Point) -> ScalarResidual:
    """Zero if AB ⊥ CD."""
    return (b - a).dot(d - c), abs(b - a) * abs(d - c)


def equally_long(a: Point, b: Point, c: Point, d: Point) -> ScalarResidual:
    """Zero if AB = CD."""
    first, second = (a - b).square, (c - d).square
    return first - second, first + second


def in_proportion(a: Point, b: Point, c: Point, d: Point, e: Point, f: Point) -> ScalarResidual:
    """Zero if AB : BC = DE : EF."""
    first, second = (a - b).square * (e - f).square, (b - c).square * (d - e).square
    return first - second, first + second


def coplanar(a: Point, b: Point, c: Point, d: Point) -> ScalarResidual:
    """Zero if the four points are in one plane."""
    squares = (b - a).square + (c - a).square + (d - a).square
    return normal(a, b, c).dot(d - a), squares * (abs(b - a) + abs(c - a) + abs(d - a)) / 9 + TINY


def _off_plane(a: Point, b: Point, c: Point, d: Point) -> ScalarResidual:
    """Positive unless the four points are in one plane."""
    value, scale = coplanar(a, b, c, d)
    return abs(value), scale


def parallel_to_plane(p: Point, q: Point, a: Point, b: Point, c: Point) -> ScalarResidual:
    """Zero if PQ is parallel to plane ABC, or in it."""
    plane_normal = normal(a, b, c)
    return (q - p).dot(plane_normal), abs(q - p) * abs(plane_normal)


def perpendicular_planes(*points: Point) -> ScalarResidual:
    """Zero if the plane of the first three points is perpendicular to that of the last three."""
    first, second = normal(*points[:3]), normal(*points[3:])
    return first.dot(second), abs(first) * abs(second)


def _bisects(x: Point, a: Point, v: Point, c: Point) -> ScalarResidual:
    """Zero if X is on the plane that bisects ∠AVC and is perpendicular to the angle's own."""
    gap = (a - v) * (1 / abs(a - v)) - (c - v) * (1 / abs(c - v))
    return (x - v).dot(gap), abs(x - v) * abs(gap)


def _on_a_circle(a: Point, b: Point, c: Point, d: Point) -> ScalarResidual:
    """Zero if D is on the sphere that has the circumcircle of △ABC as a great circle."""
    u, v, w = (point - a for point in (b, c, d))
    plane_normal = u.cross(v)
    # This is the circumcentre, relative to A, times twice the square of the normal.
    centre = (v * u.square - u * v.square).cross(plane_normal)
    power = w.square * plane_normal.square - w.dot(centre)
    return power, plane_normal.square * (u.square + v.square + w.square)


def _same_direction(x: Point, a: Point, b: Point) -> ScalarResidual:
    """Positive if ∠XAB is less than 90°."""
    return (x - a).dot(b - a), ((x - a).square + (b - a).square) / 2 + TINY


def _opposite_directions(x: Point, a: Point, b: Point) -> ScalarResidual:
    """Positive if ∠XAB is more than 90°."""
    value, scale = _same_direction(x, a, b)
    return -value, scale


def _same_side(p: Point, q: Point, a: Point, b: Point) -> ScalarResidual:
    """Positive if P and Q, taken to be coplanar with AB, are on the same side of it."""
    first, first_scale = _triangle_normal(a, b, p)
    second, second_scale = _triangle_normal(a, b, q)
    return first.dot(second), abs(first) * second_scale + abs(second) * first_scale + TINY


def _opposite_sides(p: Point, q: Point, a: Point, b: Point) -> ScalarResidual:
    value, scale = _same_side(p, q, a, b)
    return -value, scale


IN_LINE = _components(_triangle_normal)
OFF_LINE = _length(_triangle_normal)
PARALLEL = _components(_cross_product)
_NOT_PARALLEL = _length(_cross_product)
_HALVING = _components(_halves)
MIDPOINT = _weighted_sum(2, -1, -1)
FOURTH_CORNER = _weighted_sum(1, -1, 1, -1)
CENTROID = _weighted_sum(3, -1, -1, -1)

_TRIANGLE: Templates = [(OFF_LINE, "012")]
_TRIANGLE_AFTER_POINT: Templates = [(OFF_LINE, "123")]
_COPLANAR: Templates = [(coplanar, "0123")]
_CONVEX: Templates = [(_same_side, "2301 3012 0123")]
_PARALLELOGRAM = for_each(FOURTH_CORNER, "0123")
_BOTH_TRIANGLES: Templates = [(OFF_LINE, "012 345")]

# The digits are indices into a fact's points, whose order is given in `terms.kinds.KINDS`.
_TEMPLATES: dict[str, MeaningTemplate] = {
    "segment": MeaningTemplate(),
    "distinct": MeaningTemplate(),
    "coincide": MeaningTemplate(),
    "triangle": MeaningTemplate(positive=_TRIANGLE),
    "noncollinear": MeaningTemplate(positive=_TRIANGLE),
    "isosceles": MeaningTemplate(zero=[(equally_long, "0102")], positive=_TRIANGLE),
    "equilateral": MeaningTemplate(zero=[(equally_long, "0102 1012")], positive=_TRIANGLE),
    "right_triangle": MeaningTemplate(zero=[(perpendicular, "1012")], positive=_TRIANGLE),
    "quadrilateral": MeaningTemplate(zero=_COPLANAR, positive=_CONVEX),
    "parallelogram": MeaningTemplate(zero=_PARALLELOGRAM, positive=_TRIANGLE),
    "rectangle": MeaningTemplate(
        zero=[*_PARALLELOGRAM, (perpendicular, "1012")], positive=_TRIANGLE
    ),
    "rhombus": MeaningTemplate(zero=[*_PARALLELOGRAM, (equally_long, "1012")], positive=_TRIANGLE),
    "square": MeaningTemplate(
        zero=[*_PARALLELOGRAM, (perpendicular, "1012"), (equally_long, "1012")], positive=_TRIANGLE
    ),
    "trapezoid": MeaningTemplate(zero=for_each(PARALLEL, "0123"), positive=_CONVEX),
    "isosceles_trapezoid": MeaningTemplate(
        zero=[*for_each(PARALLEL, "0123"), (equally_long, "0213")], positive=_CONVEX
    ),
    "kite": MeaningTemplate(zero=[*_COPLANAR, (equally_long, "0103 2123")], positive=_CONVEX),
    "between": MeaningTemplate(
        zero=for_each(IN_LINE, "012"), positive=[(_opposite_directions, "012")]
    ),
    "on_ray": MeaningTemplate(zero=for_each(IN_LINE, "012"), positive=[(_same_direction, "012")]),
    "meet": MeaningTemplate(zero=for_each(IN_LINE, "120 340"), positive=[(_NOT_PARALLEL, "1234")]),
    "midpoint": MeaningTemplate(zero=for_each(MIDPOINT, "012")),
    "foot": MeaningTemplate(zero=[*for_each(IN_LINE, "230"), (perpendicular, "0123")]),
    "parallel": MeaningTemplate(zero=for_each(PARALLEL, "0123")),
    "perpendicular": MeaningTemplate(zero=[(perpendicular, "0123")]),
    "halves": MeaningTemplate(zero=for_each(_HALVING, "0123"), positive=[(_NOT_PARALLEL, "0123")]),
    "bisects": MeaningTemplate(
        zero=[*_COPLANAR, (_bisects, "0123")], positive=[(_same_side, "0123 0321")]
    ),
    "congruent": MeaningTemplate(zero=[(equally_long, "0134 1245 2053")], positive=_BOTH_TRIANGLES),
    "similar": MeaningTemplate(zero=[(in_proportion, "012345 120453")], positive=_BOTH_TRIANGLES),
    "circumcentre": MeaningTemplate(
        zero=[*_COPLANAR, (equally_long, "0102 0103")], positive=_TRIANGLE_AFTER_POINT
    ),
    "incentre": MeaningTemplate(
        zero=[*_COPLANAR, (_bisects, "0123 0231")], positive=[(_same_side, "0123 0231 0312")]
    ),
    "orthocentre": MeaningTemplate(
        zero=[*_COPLANAR, (perpendicular, "1023 2031")], positive=_TRIANGLE_AFTER_POINT
    ),
    "centroid": MeaningTemplate(zero=for_each(CENTROID, "0123"), positive=_TRIANGLE_AFTER_POINT),
    "nonparallel": MeaningTemplate(positive=[(_NOT_PARALLEL, "0123")]),
    "same_side": MeaningTemplate(zero=_COPLANAR, positive=[(_same_side, "0123")]),
    "opposite_sides": MeaningTemplate(zero=_COPLANAR, positive=[(_opposite_sides, "0123")]),
    "inside": MeaningTemplate(zero=_COPLANAR, positive=[(_same_side, "0123 0231 0312")]),
    "inside_angle": MeaningTemplate(zero=_COPLANAR, positive=[(_same_side, "0123 0321")]),
    "acute": MeaningTemplate(positive=[(_same_direction, "012")]),
    "obtuse": MeaningTemplate(positive=[(_opposite_directions, "012")]),
    "noncoplanar": MeaningTemplate(positive=[(_off_plane, "0123")]),
    "line_perpendicular_plane": MeaningTemplate(
        zero=[(perpendicular, "0123 0124")], positive=[(OFF_LINE, "234")]
    ),
    "line_parallel_plane": MeaningTemplate(
        zero=[(parallel_to_plane, "01234")], positive=[(_off_plane, "2340")]
    ),
    "parallel_planes": MeaningTemplate(
        zero=[(parallel_to_plane, "34012 35012")], positive=[*_BOTH_TRIANGLES, (_off_plane, "0123")]
    ),
    "perpendicular_planes": MeaningTemplate(
        zero=[(perpendicular_planes, "012345")], positive=_BOTH_TRIANGLES
    ),
    "plane_foot": MeaningTemplate(
        zero=[(coplanar, "2340"), (perpendicular, "0123 0124")], positive=[(OFF_LINE, "234")]
    ),
}


def _constraints(function: ResidualFunction, groups: Iterable[Points]) -> tuple[Constraint, ...]:
    return tuple(Constraint(function, names, in_space=True) for names in groups)


@lru_cache(maxsize=20_000)
def meaning(atom: Atom) -> Meaning:
    """The constraints that the atom puts on a solid. One that needs the plane cannot be met."""
    if kinds_in(atom) & ONLY_PLANAR:
        return impossible(atom)
    if not isinstance(atom, Fact):
        return relation_meaning(atom)
    kind, points = atom
    if kind in _TEMPLATES:
        return _TEMPLATES[kind].bind(points, in_space=True)
    if kind == "collinear":
        triples = [(*points[:2], x) for x in points[2:]]
        in_line = (Constraint(f, names, in_space=True) for names in triples for f in IN_LINE)
        return Meaning(tuple(in_line), ())
    if kind == "solid":
        return Meaning((), _constraints(_off_plane, [(*points[:3], points[-1])]))
    if kind == "coplanar":
        return Meaning(_constraints(coplanar, combinations(points, 4)), ())
    quadruples = [(*points[:3], x) for x in points[3:]]
    if kind == "polygon":
        convex = _constraints(_same_side, convexity_conditions(points))
        return Meaning(_constraints(coplanar, quadruples), convex)
    if kind == "concyclic":
        on_circle = _constraints(coplanar, quadruples) + _constraints(_on_a_circle, quadruples)
        return Meaning(on_circle, _constraints(OFF_LINE, [points[:3]]))
    # What is left is "radii", whose first point is the centre.
    centre, first, *others = points
    equal_radii = _constraints(equally_long, [(centre, first, centre, x) for x in others])
    return Meaning(meaning(Fact("coplanar", points)).zero + equal_radii, ())
