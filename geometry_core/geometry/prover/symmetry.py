"""Finds the symmetries of a rule's form, so that the matcher can skip equivalent instances.

For example, exchanging A and B in "M is the midpoint of AB => AM = MB" changes nothing, so only the
instances in which A is the earlier point need to be listed. A form's `position` holds its premises
that are read from the figure, such as the side of a line on which a point lies.
"""

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations

from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.matching.equation_shapes import Family, shape_of
from geometry_core.geometry.terms.kinds import KINDS, measure_of, reorderings
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    Quantity,
    points_of,
    quantities,
    rename,
)


def exchangeable_pairs(form: Form) -> tuple[Points, ...]:
    """The pairs of variables that can be exchanged without changing what the form says."""

    def normal_form(renaming: Mapping[str, str]) -> Hashable:
        conditions = (*form.premises, *form.position)
        return (
            frozenset(_normal_form(rename(atom, renaming)) for atom in conditions),
            _normal_form(rename(form.conclusion, renaming)),
        )

    unchanged = normal_form({})
    pairs = combinations(form.variables, 2)
    return tuple((a, b) for a, b in pairs if normal_form({a: b, b: a}) == unchanged)


def line_naming_pairs(form: Form, exchangeable: Sequence[Points]) -> tuple[Points, ...]:
    """Those of the pairs that only name a line, so that any two points of it would do as well."""
    statements = (*form.premises, *form.position, form.conclusion)
    return tuple(
        pair
        for pair in exchangeable
        if all(_uses_only_as_line(atom, set(pair)) for atom in statements)
    )


def _uses_only_as_line(atom: Atom, pair: set[str]) -> bool:
    if pair.isdisjoint(points_of(atom)):
        return True
    if isinstance(atom, Fact):
        if atom.kind not in ("parallel", "perpendicular"):
            return False
        line_pairs = [atom.points]
    elif all(quantity.kind == "directed" for quantity in quantities(atom)):
        line_pairs = [quantity.points for quantity in quantities(atom)]
    else:
        return False
    lines = [set(line) for points in line_pairs for line in (points[:2], points[2:])]
    return all(line == pair or line.isdisjoint(pair) for line in lines)


def _normal_form(atom: Atom) -> Hashable:
    """Equal for two statements that differ only in the order of their points or terms."""
    if isinstance(atom, Fact):
        return _fact_normal_form(atom)
    if not isinstance(atom, Equation):
        return atom
    shape = shape_of(atom)
    if shape.family == Family.MIXED:
        # It is linear in no one kind of quantity, so it has no weights to compare.
        return atom
    terms = list(zip(map(_quantity_normal_form, shape.quantities), shape.weights, strict=True))
    # An equation says the same as its negative, so the normal form holds both.
    return frozenset(
        (round(sign * shape.constant, 9), frozenset((term, sign * w) for term, w in terms))
        for sign in (1, -1)
    )


def _fact_normal_form(fact: Fact) -> Hashable:
    kind, points = fact
    if kind in ("triangle", "noncollinear"):
        return "noncollinear", frozenset(points)
    if kind in ("collinear", "concyclic", "coplanar"):
        return kind, frozenset(points)
    if kind == "radii":  # the other points lie on a circle about the first
        return kind, points[0], frozenset(points)
    if kind in KINDS:
        return kind, min(reorderings(KINDS[kind], points))
    return fact


def _quantity_normal_form(quantity: Quantity) -> Hashable:
    kind, points = quantity
    if kind == "directed":
        return frozenset(points[:2]), frozenset(points[2:])
    if spec := measure_of(kind, len(points)):
        return kind, min(reorderings(spec, points))
    # A length, an angle or an area is the same when its points are read backwards.
    return min(points, points[::-1])
