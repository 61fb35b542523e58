"""The variables of a form that can be exchanged or renamed without changing what it says.

Only one of the assignments that differ in these ways needs to be found.
"""

from collections.abc import Hashable
from itertools import combinations

from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.matching.equation_shapes import MIXED, shape_of
from geometry_core.geometry.terms.kinds import KINDS, measure_of, pick, reorderings
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    points_of,
    quantities,
    rename,
)


def _outline(atom: Atom) -> Hashable:
    if isinstance(atom, Fact):
        if atom.kind in ("triangle", "noncollinear", "collinear", "concyclic", "coplanar"):
            return atom.kind in ("triangle", "noncollinear") or atom.kind, frozenset(atom.points)
        if atom.kind == "radii":
            return atom.kind, atom.points[0], frozenset(atom.points)
        return (
            (atom.kind, min(reorderings(KINDS[atom.kind], atom.points)))
            if atom.kind in KINDS
            else atom
        )
    if not isinstance(atom, Equation) or (shape := shape_of(atom)).family == MIXED:
        return atom
    spelt = [
        (frozenset(points[:2]), frozenset(points[2:]))
        if kind == "directed"
        else (kind, min(reorderings(spec, points)))
        if (spec := measure_of(kind, len(points)))
        else min(points, points[::-1])
        for kind, points in shape.quantities
    ]
    return frozenset(
        (
            round(sign * shape.level, 9),
            frozenset(zip(spelt, (sign * w for w in shape.weights), strict=True)),
        )
        for sign in (1, -1)
    )


def exchangeable(form: Form) -> list[Points]:
    """Pairs of variables, of which the first may be taken to be the earlier point."""

    def outline(names: dict[str, str]) -> Hashable:
        before = frozenset(
            _outline(rename(atom, names)) for atom in (*form.premises, *form.position)
        )
        return before, _outline(rename(form.conclusion, names))

    pairs = combinations(form.variables, 2)
    return [(a, b) for a, b in pairs if outline({a: b, b: a}) == outline({})]


def mere_lines(form: Form) -> list[Points]:
    """Pairs of variables that do nothing but name a line."""
    found = []
    for pair in exchangeable(form):
        statements = (*form.premises, *form.position, form.conclusion)
        if all(
            _names_a_line(atom, set(pair))
            for atom in statements
            if set(pair) & set(points_of(atom))
        ):
            found.append(pair)
    return found


def _names_a_line(atom: Atom, pair: set[str]) -> bool:
    if isinstance(atom, Fact):
        lines = pick(atom.points, "01 23") if atom.kind in ("parallel", "perpendicular") else []
    elif all(quantity.kind == "directed" for quantity in quantities(atom)):
        lines = [line for quantity in quantities(atom) for line in pick(quantity.points, "01 23")]
    else:
        lines = []
    return bool(lines) and all(set(line) == pair or not pair & set(line) for line in lines)
