"""Puts the non-degeneracy conditions of a proof into words.

A proof by calculation divides by some polynomials, and so holds only where they are not zero. Each
is described in the terms of geometry where possible, as in "A, B and C are not in line".
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import poly_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.geometry.calculation.conditions import PlaneAlgebra
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.protocol.phrasing import listed

_SEPARATOR = "; "
_MAX_CONDITIONS_LISTED = 8
_MAX_POINTS_SEARCHED = 4
MAX_TERMS_PRINTED = 6


def join_in_words(conditions: Iterable[str]) -> str:
    """Several conditions as one. An empty string is no condition."""
    return _SEPARATOR.join(filter(None, conditions))


def closing_note(conditions: Iterable[str]) -> str:
    """The sentence that says where a finished proof holds, with each condition in it once."""
    parts = (part for each in conditions if each for part in each.split(_SEPARATOR))
    distinct = list(dict.fromkeys(parts))
    if not distinct:
        return "It holds without exception."
    shown = distinct[:_MAX_CONDITIONS_LISTED]
    if len(distinct) > len(shown):
        shown.append(f"{len(distinct) - len(shown)} more such conditions hold")
    return f"It holds wherever {_SEPARATOR.join(shown)}."


def describe_nonzero(coordinates: CoordinateModel, polys: Iterable[MPoly]) -> list[str]:
    """For each polynomial, the condition that it is not zero. Those with a meaning come first."""
    geometric, algebraic = [], []
    for poly in polys:
        if meaning := _geometric_meaning(coordinates, poly):
            geometric.append(meaning)
        elif len(poly) <= MAX_TERMS_PRINTED:
            algebraic.append(f"{write(poly_to_tree(coordinates.field, poly))} ≠ 0")
        else:
            algebraic.append(f"a polynomial of {len(poly)} terms is not zero")
    return geometric + algebraic


def _geometric_meaning(coordinates: CoordinateModel, poly: MPoly) -> str | None:
    """A standard condition whose polynomial is a multiple of this one, and so implies it."""
    variables = set(coordinates.field.generators_in(poly))
    points = [
        name
        for name, pair in coordinates.at.items()
        if any(variables.intersection(coordinate.generators) for coordinate in pair)
    ]
    if len(points) > _MAX_POINTS_SEARCHED:
        return None
    # The first two points fix the axes, so they may matter though their coordinates are zero.
    on_axis = list(coordinates.at)[:2]
    for value, meaning in standard_conditions(coordinates, list(dict.fromkeys(on_axis + points))):
        if value != 0 and (value.numerator % poly).is_zero():
            return meaning
    return None


def standard_conditions(plane: PlaneAlgebra, points: Sequence[str]) -> Iterator[tuple[Scalar, str]]:
    """Simple quantities among the points, each with what it means that it is not zero."""
    pairs = list(combinations(points, 2))
    for a, b in pairs:
        yield plane.dot(a, b, a, b), f"{a} is not {b}"
    for a, b, c in combinations(points, 3):
        yield plane.cross(a, b, a, c), f"{listed([a, b, c])} are not in line"
    for (a, b), (c, d) in combinations(pairs, 2):
        yield plane.cross(a, b, c, d), f"{a}{b} is not parallel to {c}{d}"
        yield plane.dot(a, b, c, d), f"{a}{b} is not perpendicular to {c}{d}"
