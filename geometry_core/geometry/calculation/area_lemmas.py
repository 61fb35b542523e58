"""Removes a point from an expression in areas, and settles one in free points."""

from collections.abc import Mapping
from itertools import combinations, combinations_with_replacement, product

from geometry_core.cas.numbers.field import Field, Generator, Poly, Scalar, fraction
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation.constructions import Made
from geometry_core.geometry.calculation.quantities import Quantities, Vector, scaled
from geometry_core.geometry.terms.statements import Points

_MOST_TIDIED = 200  # terms


def points_of(quantities: Quantities, value: Scalar) -> list[str]:
    """In the order of the figure."""
    named = {
        p for g in value.generators if g in quantities.meanings for p in quantities.meanings[g][1]
    }
    return [name for name in quantities.figure.points if name in named]


def eliminated(q: Quantities, value: Scalar, y: str, made: Made) -> Scalar:
    images = images_of(q, value, y, made)
    top, bottom = (
        substituted(q.field, part, images) for part in (value.numerator, value.denominator)
    )
    whole = top / bottom
    return _tidied(q, whole.numerator) / _tidied(q, whole.denominator)


def images_of(q: Quantities, value: Scalar, y: str, made: Made) -> dict[Generator, Scalar]:
    """Raises `Undecided` if a directed length cannot be kept."""

    def to_y(start: str) -> Vector:
        return [*q.arrow(start, made.anchor), *made.vector]

    images = {}
    for generator in (g for g in value.generators if y in q.meanings.get(g, ("", ()))[1]):
        kind, points = q.meanings[generator]
        place = points.index(y)
        a, *others = points[place + 1 :] + points[:place]
        image: Scalar | None
        if kind in ("dot", "wedge"):
            image = _product(q, kind, points, y, made)
        elif kind == "S" and (other := made.slide("parallel", a, others[0])):
            image = q.area(a, others[0], other)
        elif kind == "P" and place != 1 and (other := made.slide("perpendicular", a, others[0])):
            image = q.pythagoras(points[2 - place], points[1], other)
        elif kind == "S":
            image = q.outer(q.arrow(a, others[0]), to_y(a)) / 2
        elif kind == "square":
            image = q.inner(to_y(a), to_y(a))
        elif kind == "length":
            image = (along := q.along(to_y(a))) and along * (1 if place else -1)
        elif place == 1:
            image = 2 * q.inner(to_y(a), to_y(others[0]))
        else:
            image = 2 * q.inner(q.arrow(points[1], points[2 - place]), to_y(points[1]))
        if image is None:
            raise Undecided
        images[generator] = image
    return images


def _product(q: Quantities, kind: str, points: Points, y: str, made: Made) -> Scalar:
    def vector(own: Points, other: Points) -> Vector:
        if y not in own:
            return q.arrow(*own)
        start, sign = (own[0], 1) if own[1] == y else (own[1], -1)
        way = "perpendicular" if kind == "dot" else "parallel"
        if y not in other and (slid := made.slide(way, *other)):
            return scaled(q.arrow(start, slid), sign)
        if y not in other and kind == "dot" and made.is_centred(*other):
            return scaled(
                [*q.arrow(start, other[0]), *q.arrow(start, other[1])], q.field.one / 2 * sign
            )
        return scaled([*q.arrow(start, made.anchor), *made.vector], sign)

    own, other = sorted((points[:2], points[2:]), key=lambda pair: y not in pair)
    if kind == "dot" and y not in other and not made.slide("perpendicular", *other):
        # The other vector may be the sum of two along which the point can slide.
        for via in (name for name in q.figure.points[: q.figure.index[y]] if name not in other):
            pieces = (other[0], via), (via, other[1])
            if all(made.slide("perpendicular", *piece) for piece in pieces):
                return sum(
                    (_product(q, kind, own + piece, y, made) for piece in pieces),
                    start=q.field.zero,
                )
    both = vector(points[:2], points[2:]), vector(points[2:], points[:2])
    return q.inner(*both) if kind == "dot" else q.outer(*both)


def without_flat(q: Quantities, value: Scalar, in_line: set[frozenset[str]]) -> Scalar:
    """Less the areas of points that are given to be in line."""
    meanings = ((g, *q.meanings[g]) for g in value.generators if g in q.meanings)
    flat = {
        g: q.field.zero
        for g, kind, points in meanings
        if kind in ("S", "wedge") and frozenset(points) in in_line
    }
    return (
        substituted(q.field, value.numerator, flat) / substituted(q.field, value.denominator, flat)
        if flat
        else value
    )


def _tidied(q: Quantities, poly: Poly) -> Scalar:
    """With each factor such as S_ABC + S_ACD − S_ABD as the one quantity that it is."""
    if poly.is_constant() or len(poly) > _MOST_TIDIED:
        return q.field.of(poly)
    content, parts = poly.factor()
    found = q.field.number(fraction(content))
    for part, exponent in parts:
        found *= _as_one(q, q.field.of(part)) ** int(exponent)
    return found


def _as_one(q: Quantities, value: Scalar) -> Scalar:
    names = points_of(q, value)
    kinds = {q.meanings.get(generator, ("",))[0] for generator in value.generators}
    if (
        len(value.numerator) == 1
        or value.numerator.total_degree() > 1
        or len(names) > 5
        or not (kinds <= {"S", "P", "square"} or kinds <= {"dot", "square"} or kinds == {"wedge"})
    ):
        return value
    if is_identity(q, value):
        return q.field.zero
    own = q.evidence.value(value)
    is_outer, is_cornered = kinds <= {"S", "wedge"}, kinds.isdisjoint({"dot", "wedge"})
    corners = ((b, a, b, c) for a, b, c in product(names, repeat=3))
    pairs = (p + r for p, r in combinations_with_replacement(combinations(names, 2), 2))
    for a, b, c, d in corners if is_cornered else pairs:
        turn = (q.spots[b] - q.spots[a]).conjugate() * (q.spots[d] - q.spots[c])
        size = turn.imag if is_outer else turn.real
        if abs(size) > 1e-9 and abs(round(4 * own / size) - 4 * own / size) < 1e-9 < abs(own):
            single = (q.cross if is_outer else q.dot)(a, b, c, d) * round(4 * own / size) / 4
            if is_identity(q, value - single):
                return single
    return value


def substituted(field: Field, poly: Poly, images: Mapping[Generator, Scalar]) -> Scalar:
    used = [generator for generator in field.used(poly) if generator in images]
    if not used:
        return field.of(poly)
    field.deadline.check()
    found = field.zero
    for size in field.coefficients(poly, used[-1])[::-1]:
        found = found * images[used[-1]] + substituted(field, size, images)
    return found


def is_identity(q: Quantities, value: Scalar) -> bool:
    """Is it zero wherever its points are, whatever the givens say of them?"""
    if value == 0:
        return True
    names = points_of(q, value)
    plane = Field(2 * len(names) + len(value.generators) + 2, q.field.deadline)

    def letter(name: str) -> Scalar:
        return plane.of(plane.add(name, "letter", Sym(name)).poly)

    # Moving the figure changes only the direction along which directed lengths are measured.
    at = {
        name: (letter(f"x{n}") if n else plane.zero, letter(f"y{n}") if n > 1 else plane.zero)
        for n, name in enumerate(names)
    }
    across, up, images = letter("across"), letter("up"), {}
    for generator in q.field.used(value.numerator):
        if generator not in q.meanings:
            images[generator.place] = letter(f"r{generator.place}").numerator
            continue
        kind, points = q.meanings[generator]
        ends = points if points[3:] else (points[1], points[0], points[1], points[-1])
        (a, b), (c, d) = (
            (at[end][0] - at[start][0], at[end][1] - at[start][1])
            for start, end in (ends[:2], ends[2:])
        )
        forms = {
            "dot": a * c + b * d,
            "wedge": a * d - b * c,
            "S": (c * b - d * a) / 2,
            "P": 2 * (a * c + b * d),
            "square": a * a + b * b,
            "length": -across * a - up * b,
        }
        images[generator.place] = forms[kind].numerator
    return bool(_expanded(q.field, plane, value.numerator, images).is_zero())


def _expanded(field: Field, plane: Field, poly: Poly, images: Mapping[int, Poly]) -> Poly:
    if poly.is_constant():
        return plane.context.constant(0 if poly.is_zero() else poly.leading_coefficient())
    field.deadline.check()
    last, found = field.used(poly)[-1], plane.zero.numerator
    for size in field.coefficients(poly, last)[::-1]:
        found = plane.times(found, images[last.place]) + _expanded(field, plane, size, images)
    return found
