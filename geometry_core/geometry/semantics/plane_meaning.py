"""What each kind of fact says about points in the plane, which are complex numbers.

First come the residual functions (see `constraints`), then the table that says which of them each
kind of fact needs. `meaning` is the entry point.
"""

from collections.abc import Callable
from functools import lru_cache, partial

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
from geometry_core.geometry.semantics.evaluation import (
    cross,
    dot,
    squared_length,
)
from geometry_core.geometry.semantics.numeric_types import TINY, Array, ComplexT, modulus, sum_of
from geometry_core.geometry.terms.kinds import SPATIAL, kinds_in
from geometry_core.geometry.terms.statements import (
    Atom,
    Fact,
)


def in_line(a: ComplexT, b: ComplexT, c: ComplexT) -> Residual[ComplexT]:
    """Zero if A, B and C are collinear, and positive if C is to the left of AB."""
    u, v = b - a, c - a
    return cross(u, v), (squared_length(u) + squared_length(v)) / 2 + TINY


def parallel(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Zero if AB ∥ CD."""
    product = (b - a).conjugate() * (d - c)
    return product.imag, modulus(product)


def perpendicular(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Zero if AB ⊥ CD."""
    product = (b - a).conjugate() * (d - c)
    return product.real, modulus(product)


def equally_long(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Zero if AB = CD."""
    first, second = squared_length(a - b), squared_length(c - d)
    return first - second, first + second


def in_proportion(
    a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT, e: ComplexT, f: ComplexT
) -> Residual[ComplexT]:
    """Zero if AB : BC = DE : EF."""
    first, second = (
        squared_length(a - b) * squared_length(e - f),
        squared_length(b - c) * squared_length(d - e),
    )
    return first - second, first + second


def on_a_circle(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Zero if the cross-ratio is real, so that the points are on one circle or line."""
    first, second = (a - c) * (b - d), (a - d) * (b - c)
    return cross(first, second), (squared_length(first) + squared_length(second)) / 2


def halves(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Zero if line AB passes through the midpoint of CD."""
    return cross(b - a, (c + d) / 2 - a), modulus(b - a) * (modulus(c - a) + modulus(d - a))


def bisects(x: ComplexT, a: ComplexT, v: ComplexT, c: ComplexT) -> Residual[ComplexT]:
    """Zero if X is on the line that bisects ∠AVC."""
    gap = (a - v) / modulus(a - v) - (c - v) / modulus(c - v)
    return dot(x - v, gap), modulus(x - v) * modulus(gap)


def _tangent(p: ComplexT, t: ComplexT, a: ComplexT, b: ComplexT) -> Residual[ComplexT]:
    """Zero if PT touches the circle through T, A and B, by the tangent–chord angle."""
    product = (a - t) * (t - b) * ((p - t) * (a - b)).conjugate()
    return product.imag, modulus(product)


def circumcentre(a: ComplexT, b: ComplexT, c: ComplexT) -> ComplexT:
    u, v = b - a, c - a
    return a + (squared_length(u) * v - squared_length(v) * u) / (
        u.conjugate() * v - u * v.conjugate()
    )


def _side_lengths(a: ComplexT, b: ComplexT, c: ComplexT) -> tuple[ComplexT, ComplexT, ComplexT]:
    """Those opposite A, B and C."""
    return modulus(b - c), modulus(c - a), modulus(a - b)


def _incentre(a: ComplexT, b: ComplexT, c: ComplexT) -> ComplexT:
    p, q, r = _side_lengths(a, b, c)
    return (p * a + q * b + r * c) / (p + q + r)


def _excentre(a: ComplexT, b: ComplexT, c: ComplexT) -> ComplexT:
    """The one opposite A."""
    p, q, r = _side_lengths(a, b, c)
    return (q * b + r * c - p * a) / (q + r - p)


def _coordinate_residuals(formula: Callable[..., ComplexT]) -> tuple[ResidualFunction, ...]:
    """Two residuals, one for each coordinate, that are zero if X = formula(the other points)."""

    def coordinate(direction: complex, x: ComplexT, *others: ComplexT) -> Residual[ComplexT]:
        return ((x - formula(*others)) * direction).real, modulus(others[0] - others[1])

    return partial(coordinate, 1), partial(coordinate, 1j)


# The first point of each is the one located: X, A, B for the midpoint of AB, and X, A, B, C for
# the parallelogram ABCX or a centre of △ABC.
MIDPOINT = _coordinate_residuals(lambda a, b: (a + b) / 2)
FOURTH_CORNER = _coordinate_residuals(lambda a, b, c: a + c - b)
CENTRE_FORMULAS: dict[str, Callable[..., Array]] = {
    "circumcentre": circumcentre,
    "incentre": _incentre,
    "excentre": _excentre,
    "centroid": lambda a, b, c: (a + b + c) / 3,
    "orthocentre": lambda a, b, c: a + b + c - 2 * circumcentre(a, b, c),
}
CENTRES = {kind: _coordinate_residuals(formula) for kind, formula in CENTRE_FORMULAS.items()}


def off_line(a: ComplexT, b: ComplexT, c: ComplexT) -> Residual[ComplexT]:
    """Positive unless A, B and C are collinear."""
    value, scale = in_line(a, b, c)
    return modulus(value), scale


def same_side(p: ComplexT, q: ComplexT, a: ComplexT, b: ComplexT) -> Residual[ComplexT]:
    """Positive if P and Q are on the same side of AB."""
    first, first_scale = in_line(a, b, p)
    second, second_scale = in_line(a, b, q)
    first, second = first / first_scale, second / second_scale
    return first * second, modulus(first) + modulus(second) + TINY


def opposite_sides(p: ComplexT, q: ComplexT, a: ComplexT, b: ComplexT) -> Residual[ComplexT]:
    """Positive if P and Q are on opposite sides of AB."""
    value, scale = same_side(p, q, a, b)
    return -value, scale


def same_direction(x: ComplexT, a: ComplexT, b: ComplexT) -> Residual[ComplexT]:
    """Positive if ∠XAB is less than 90°: on a line, if X and B are on the same side of A."""
    return dot(x - a, b - a), (squared_length(x - a) + squared_length(b - a)) / 2 + TINY


def _opposite_directions(a: ComplexT, x: ComplexT, b: ComplexT) -> Residual[ComplexT]:
    """Positive if ∠AXB is more than 90°: on a line, if X is between A and B."""
    value, scale = same_direction(a, x, b)
    return -value, scale


def within_angle(x: ComplexT, a: ComplexT, v: ComplexT, c: ComplexT) -> Residual[ComplexT]:
    """Positive if X is on the half of the bisecting line that is inside ∠AVC."""
    # The offset admits either perpendicular as the bisector of a straight angle.
    middle = (a - v) / modulus(a - v) + (c - v) / modulus(c - v)
    return dot(x - v, middle) + 1e-3 * modulus(x - v), modulus(x - v)


def _not_parallel(a: ComplexT, b: ComplexT, c: ComplexT, d: ComplexT) -> Residual[ComplexT]:
    """Positive unless AB ∥ CD."""
    value, scale = parallel(a, b, c, d)
    return modulus(value), scale


def _outside(x: ComplexT, a: ComplexT, b: ComplexT, c: ComplexT) -> Residual[ComplexT]:
    """Positive if X is outside △ABC, when the triangles from X to the sides cover more than it."""
    whole = modulus(cross(b - a, c - a))
    parts = (modulus(cross(p - x, q - x)) for p, q in ((a, b), (b, c), (c, a)))
    return sum_of(parts) - whole, whole


_TRIANGLE: Templates = [(off_line, "012")]
_CONVEX: Templates = [(same_side, "2301 3012 0123")]
_PARALLELOGRAM: Templates = for_each(FOURTH_CORNER, "3012")
_BOTH_TRIANGLES: Templates = [(off_line, "012 345")]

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
    "quadrilateral": MeaningTemplate(positive=_CONVEX),
    "parallelogram": MeaningTemplate(zero=_PARALLELOGRAM, positive=_TRIANGLE),
    "rectangle": MeaningTemplate(
        zero=[*_PARALLELOGRAM, (perpendicular, "1012")], positive=_TRIANGLE
    ),
    "rhombus": MeaningTemplate(zero=[*_PARALLELOGRAM, (equally_long, "1012")], positive=_TRIANGLE),
    "square": MeaningTemplate(
        zero=[*_PARALLELOGRAM, (perpendicular, "1012"), (equally_long, "1012")], positive=_TRIANGLE
    ),
    "trapezoid": MeaningTemplate(zero=[(parallel, "0123")], positive=_CONVEX),
    "isosceles_trapezoid": MeaningTemplate(
        zero=[(parallel, "0123"), (equally_long, "0213")], positive=_CONVEX
    ),
    "kite": MeaningTemplate(zero=[(equally_long, "0103 2123")], positive=_CONVEX),
    "between": MeaningTemplate(zero=[(in_line, "012")], positive=[(_opposite_directions, "012")]),
    "on_ray": MeaningTemplate(zero=[(in_line, "012")], positive=[(same_direction, "012")]),
    "meet": MeaningTemplate(zero=[(in_line, "120 340")], positive=[(_not_parallel, "1234")]),
    "midpoint": MeaningTemplate(zero=for_each(MIDPOINT, "012")),
    "foot": MeaningTemplate(zero=[(in_line, "230"), (perpendicular, "0123")]),
    "reflection": MeaningTemplate(zero=[(perpendicular, "0123"), (halves, "2301")]),
    "parallel": MeaningTemplate(zero=[(parallel, "0123")]),
    "perpendicular": MeaningTemplate(zero=[(perpendicular, "0123")]),
    "halves": MeaningTemplate(zero=[(halves, "0123")], positive=[(_not_parallel, "0123")]),
    "perpendicular_bisector": MeaningTemplate(zero=[(equally_long, "0203 1213")]),
    "on_bisector": MeaningTemplate(zero=[(equally_long, "0102")]),
    "bisects": MeaningTemplate(
        zero=[(bisects, "0123")], positive=[(within_angle, "0123"), (off_line, "210")]
    ),
    "congruent": MeaningTemplate(zero=[(equally_long, "0134 1245 2053")], positive=_BOTH_TRIANGLES),
    "similar": MeaningTemplate(zero=[(in_proportion, "012345 120453")], positive=_BOTH_TRIANGLES),
    **{
        kind: MeaningTemplate(zero=for_each(residuals, "0123"), positive=[(off_line, "123")])
        for kind, residuals in CENTRES.items()
    },
    "on_diameter": MeaningTemplate(zero=[(perpendicular, "0102")]),
    "tangent": MeaningTemplate(zero=[(perpendicular, "1012")]),
    "tangent_to_circumcircle": MeaningTemplate(
        zero=[(_tangent, "0123")], positive=[(off_line, "123")]
    ),
    "nonparallel": MeaningTemplate(positive=[(_not_parallel, "0123")]),
    "same_side": MeaningTemplate(positive=[(same_side, "0123")]),
    "opposite_sides": MeaningTemplate(positive=[(opposite_sides, "0123")]),
    "inside": MeaningTemplate(positive=[(same_side, "0123 0231 0312")]),
    "outside": MeaningTemplate(positive=[(_outside, "0123")]),
    "inside_angle": MeaningTemplate(positive=[(same_side, "0123 0321")]),
    "left_of": MeaningTemplate(positive=[(in_line, "120")]),
    "acute": MeaningTemplate(positive=[(same_direction, "012")]),
    "obtuse": MeaningTemplate(positive=[(_opposite_directions, "012")]),
}


@lru_cache(maxsize=20_000)
def meaning(atom: Atom) -> Meaning:
    """The constraints that the atom puts on a plane figure. One about space cannot be met.

    Which points must differ or coincide is left to the caller: see `terms.parts.pairs_apart`.
    """
    if kinds_in(atom) & SPATIAL:
        return impossible(atom)
    if not isinstance(atom, Fact):
        return relation_meaning(atom)
    kind, points = atom
    if kind == "collinear":
        return Meaning(tuple(Constraint(in_line, (*points[:2], x)) for x in points[2:]), ())
    if kind == "concyclic":
        on_circle = tuple(Constraint(on_a_circle, (*points[:3], x)) for x in points[3:])
        return Meaning(on_circle, (Constraint(off_line, points[:3]),))
    if kind == "radii":
        centre, first, *others = points
        equal = tuple(Constraint(equally_long, (centre, first, centre, x)) for x in others)
        return Meaning(equal, ())
    if kind == "polygon":
        convex = tuple(Constraint(same_side, names) for names in convexity_conditions(points))
        return Meaning((), convex)
    return _TEMPLATES[kind].bind(points)
