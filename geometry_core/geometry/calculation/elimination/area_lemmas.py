"""The elimination lemmas of the area method, which remove one point from a quantity.

Every quantity is a product of vectors, so one rule serves for most: write the point Y as an earlier
point plus a vector, and multiply out. Where Y may simply be replaced by an earlier point, as in an
area whose base is parallel to Y's line, that shorter result is used.
"""

from collections.abc import Iterable
from itertools import combinations, combinations_with_replacement, product

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.rings import to_fraction
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    AreaQuantity,
    VectorSum,
    scale,
)
from geometry_core.geometry.calculation.elimination.constructions import PointFormula
from geometry_core.geometry.calculation.elimination.free_identities import is_free_identity
from geometry_core.geometry.calculation.elimination.substitution import (
    Substitution,
    substitute_generators,
)
from geometry_core.geometry.terms.statements import Points

_MAX_TERMS_SIMPLIFIED = 200
_MAX_POINTS_MERGED = 5
_TOLERANCE = 1e-9


def eliminate_point(
    quantities: AreaQuantities, value: Scalar, y: str, formula: PointFormula
) -> Scalar:
    """An equal value without the point Y, simplified. Raises as `elimination_images` does."""
    result = substitute_generators(value, elimination_images(quantities, value, y, formula))
    return _simplify(quantities, result.numerator) / _simplify(quantities, result.denominator)


def elimination_images(
    quantities: AreaQuantities, value: Scalar, y: str, formula: PointFormula
) -> Substitution:
    """What each of the value's quantities with Y in it becomes.

    Raises `Undecided` for a directed length that cannot be written in directed lengths.
    """
    lemmas = _Lemmas(quantities, y, formula)
    return {
        generator: lemmas.apply(quantity)
        for generator, quantity in quantities.meanings_in(value).items()
        if y in quantity.points
    }


class _Lemmas:
    """The lemmas for one point Y, and one formula for it."""

    def __init__(self, quantities: AreaQuantities, y: str, formula: PointFormula) -> None:
        self._quantities = quantities
        self._y = y
        self._formula = formula

    def _vector_to_y(self, start: str) -> VectorSum:
        return [*self._quantities.vector(start, self._formula.anchor), *self._formula.offset]

    def apply(self, quantity: AreaQuantity) -> Scalar:
        kind, points = quantity
        position = points.index(self._y)
        others = points[position + 1 :] + points[:position]  # in cyclic order after Y
        if kind in ("dot", "wedge"):
            return self._product(kind, points[:2], points[2:])
        if kind == "S":
            return self._area(*others)
        if kind == "P" and position == 1:
            return 2 * self._quantities.inner(*map(self._vector_to_y, others))
        if kind == "P":
            return self._pythagoras(points[2 - position], points[1], others)
        vector = self._vector_to_y(others[0])
        if kind == "square":
            return self._quantities.inner(vector, vector)
        length = self._directed_length(vector)
        return length if position == 1 else -length

    def _area(self, a: str, b: str) -> Scalar:
        """S_ABY."""
        quantities = self._quantities
        if substitute := self._formula.slide("parallel", a, b):
            return quantities.area(a, b, substitute)
        return quantities.outer(quantities.vector(a, b), self._vector_to_y(a)) / 2

    def _pythagoras(self, a: str, b: str, segment: Points) -> Scalar:
        """P_ABY, where the segment is AB or BA."""
        quantities = self._quantities
        if substitute := self._formula.slide("perpendicular", *segment):
            return quantities.pythagoras(a, b, substitute)
        return 2 * quantities.inner(quantities.vector(b, a), self._vector_to_y(b))

    def _directed_length(self, vector: VectorSum) -> Scalar:
        if any(term.is_rotated for term in vector):
            raise Undecided
        total = self._quantities.field.zero
        for term in vector:
            total += term.coefficient * self._quantities.length(term.start, term.end)
        return total

    def _product(self, kind: str, first: Points, second: Points) -> Scalar:
        """The dot or wedge product of two vectors, each given by its ends."""
        quantities = self._quantities
        with_y, other = (first, second) if self._y in first else (second, first)
        if kind == "dot" and (parts := self._split_into_perpendiculars(other)):
            return self._product(kind, with_y, parts[0]) + self._product(kind, with_y, parts[1])
        u = self._factor(kind, first, second)
        v = self._factor(kind, second, first)
        return quantities.inner(u, v) if kind == "dot" else quantities.outer(u, v)

    def _split_into_perpendiculars(self, ends: Points) -> tuple[Points, Points] | None:
        """The vector as a sum of two that are perpendicular to lines of Y, unless it is one."""
        slide, figure = self._formula.slide, self._quantities.figure
        if self._y in ends or slide("perpendicular", *ends):
            return None
        start, end = ends
        for via in figure.points[: figure.index[self._y]]:
            parts = (start, via), (via, end)
            if via not in ends and all(slide("perpendicular", *part) for part in parts):
                return parts
        return None

    def _factor(self, kind: str, ends: Points, other: Points) -> VectorSum:
        """A vector without Y that has the same product with the `other` vector as this one has."""
        quantities, formula = self._quantities, self._formula
        if self._y not in ends:
            return quantities.vector(*ends)
        start, sign = (ends[0], 1) if ends[1] == self._y else (ends[1], -1)
        if self._y not in other:
            substitute = formula.slide("perpendicular" if kind == "dot" else "parallel", *other)
            if substitute:
                return scale(quantities.vector(start, substitute), sign)
            if kind == "dot" and formula.is_equidistant(*other):
                # Y is on the perpendicular bisector of the other vector, so its midpoint will do.
                doubled = [*quantities.vector(start, other[0]), *quantities.vector(start, other[1])]
                return scale(doubled, quantities.field.one / 2 * sign)
        return scale(self._vector_to_y(start), sign)


def drop_flat_areas(
    quantities: AreaQuantities, value: Scalar, collinear: set[frozenset[str]]
) -> Scalar:
    """The value with 0 for each area whose three points are given as collinear."""
    zeros = {
        generator: quantities.field.zero
        for generator, (kind, points) in quantities.meanings_in(value).items()
        if kind in ("S", "wedge") and frozenset(points) in collinear
    }
    return substitute_generators(value, zeros) if zeros else value


def _simplify(quantities: AreaQuantities, poly: MPoly) -> Scalar:
    """The polynomial, with each factor that is really one quantity written as that quantity."""
    field = quantities.field
    if poly.is_constant() or len(poly) > _MAX_TERMS_SIMPLIFIED:
        return field.from_poly(poly)
    content, factors = poly.factor()
    result = field.number(to_fraction(content))
    for factor, exponent in factors:
        result *= _merge_terms(quantities, field.from_poly(factor)) ** int(exponent)
    return result


def _merge_terms(quantities: AreaQuantities, value: Scalar) -> Scalar:
    """A linear sum as one product where possible: S_ABC + S_ACD − S_ABD gives S_BCD.

    A candidate is guessed from its value in the figure, and then verified exactly.
    """
    meanings = quantities.meanings_in(value)
    kinds = {meaning.kind for meaning in meanings.values()}
    points = quantities.points_in(value)
    is_linear_sum = len(value.numerator) > 1 and value.numerator.total_degree() <= 1
    has_parameters = len(meanings) < len(value.generators)
    is_homogeneous = (
        kinds <= {"S", "P", "square"} or kinds <= {"dot", "square"} or kinds == {"wedge"}
    )
    if (
        not is_linear_sum
        or has_parameters
        or not is_homogeneous
        or len(points) > _MAX_POINTS_MERGED
    ):
        return value
    if is_free_identity(quantities, value):
        return quantities.field.zero
    target = quantities.figure_values.real_value(value)
    if abs(target) <= _TOLERANCE:
        return value

    candidates: Iterable[Points]
    if kinds.isdisjoint({"dot", "wedge"}):
        # S and P are products of two vectors from one point.
        candidates = ((b, a, b, c) for a, b, c in product(points, repeat=3))
    else:
        candidates = (u + v for u, v in combinations_with_replacement(combinations(points, 2), 2))
    is_outer = kinds <= {"S", "wedge"}
    for ends in candidates:
        products = quantities.product_in_figure(*ends)
        unit = products.imag if is_outer else products.real
        if abs(unit) <= _TOLERANCE:
            continue
        quarters = 4 * target / unit
        if abs(round(quarters) - quarters) < _TOLERANCE:
            exact_unit = quantities.cross(*ends) if is_outer else quantities.dot(*ends)
            merged = exact_unit * round(quarters) / 4
            if is_free_identity(quantities, value - merged):
                return merged
    return value
