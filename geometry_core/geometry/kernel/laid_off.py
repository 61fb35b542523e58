"""Whether a point that is defined by its distances has a place that needs no unproved inequality.

Let D be on ray AC with AD = x. The figure shows whether D comes before or after C, and that is to
say whether x < AC. Likewise two circles meet only if their radii obey the triangle inequality.
Whoever reads such things from the figure can prove any inequality that happens to hold in it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from geometry_core.geometry.kernel.construction import freedoms_taken_in_space, paths_taken
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.signs import Signs
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    length,
    points_of,
)


class _Circle(NamedTuple):
    """A circle, or in space a sphere, on which a definition puts its point."""

    centre: str
    radius: Expression


def laid_off_lengths(point: str, definition: Sequence[Atom]) -> list[Expression]:
    """The distances from old points at which the definition puts the point."""
    return [circle.radius for atom in definition if (circle := _circle_of(point, atom))]


def is_placed(point: str, knowledge: Knowledge) -> bool:
    """Do known comparisons of lengths show that the newest point exists, and fix its order?

    The knowledge includes the point's definition.
    """
    figure = knowledge.figure
    circles = list(_defining_circles(figure))
    if not circles:
        return True
    signs = replace(knowledge.signs, unordered=point)
    for laid_off, circle in circles:
        if laid_off == point:
            if not _exists(point, circle, knowledge, signs):
                return False
            rivals = figure.points
        elif laid_off in points_of(*figure.definition):
            continue  # It is built on that point, as a midpoint is, and follows it about.
        else:
            rivals = (point,)
        for rival in rivals:
            is_ordered = _is_on_same_ray(figure, circle.centre, laid_off, rival)
            if is_ordered and _depth(rival, circle, signs) is None:
                return False
    return True


def _circle_of(point: str, atom: Atom) -> _Circle | None:
    if isinstance(atom, Equation):
        for distance, radius in ((atom.left, atom.right), (atom.right, atom.left)):
            centres = set(points_of(distance)) - {point}
            if point in points_of(distance) and centres and point not in points_of(radius):
                return _Circle(centres.pop(), radius)
    if isinstance(atom, Fact) and atom.kind == "radii" and point in atom.points[1:]:
        centre, *members = atom.points
        if others := [member for member in members if member != point]:
            return _Circle(centre, length(centre, others[0]))
    return None


def _circles_of_reflection(point: str, atom: Atom) -> list[_Circle]:
    """A reflection, in a line or in a point, lays off a length too, and always exists."""
    match atom:
        case Fact("reflection", (_, original, *mirror)):
            return [_Circle(centre, length(centre, original)) for centre in mirror]
        case Fact("midpoint", (centre, a, b)) if centre != point:
            return [_Circle(centre, length(centre, a if b == point else b))]
    return []


def _defining_circles(figure: Figure) -> Iterator[tuple[str, _Circle]]:
    """Each added point that was put on a circle about an old one, with that circle."""
    while figure.parent:
        point = figure.points[-1]
        if point not in figure.parent.points:
            for atom in figure.definition:
                if circle := _circle_of(point, atom):
                    yield point, circle
                yield from ((point, each) for each in _circles_of_reflection(point, atom))
        figure = figure.parent


def _is_on_same_ray(figure: Figure, vertex: str, a: str, b: str) -> bool:
    """Are they distinct points of one ray? If they only look so, it may yet be proved."""
    return (
        figure.apart(a, b) and not figure.side(vertex, a, b) and figure.same_direction(vertex, a, b)
    )


def _depth(point: str, circle: _Circle, signs: Signs) -> int | None:
    """1 if the point is shown to be inside the circle, 0 if on it, -1 if outside, or else None."""
    return signs.sign(circle.radius - length(circle.centre, point))


def _exists(point: str, circle: _Circle, knowledge: Knowledge, signs: Signs) -> bool:
    """Is each other locus of the point shown to meet the circle?"""
    definition = knowledge.figure.definition
    loci = [a for a in definition if paths_taken(point, a) or freedoms_taken_in_space(a)]
    if len(loci) == 1:
        return True
    for atom in loci:
        other = _circle_of(point, atom)
        if other == circle:
            continue
        if other:
            meets = _circles_meet(circle, other, knowledge.figure, signs)
        else:
            meets = _crosses(point, atom, circle, knowledge, signs)
        if not meets:
            return False
    return True


def _circles_meet(first: _Circle, second: _Circle, figure: Figure, signs: Signs) -> bool:
    """They do if they share an old point, or if their radii and centres make a triangle."""
    gap = length(first.centre, second.centre)
    a, b = first.radius, second.radius
    if all(signs.sign(slack) in (0, 1) for slack in (a + b - gap, gap + a - b, gap + b - a)):
        return True
    return any(
        all(
            figure.holds(Equation(length(circle.centre, old), circle.radius))
            and _depth(old, circle, signs) == 0
            for circle in (first, second)
        )
        for old in figure.points[:-1]
    )


def _crosses(point: str, locus: Atom, circle: _Circle, knowledge: Knowledge, signs: Signs) -> bool:
    """A line crosses a circle if it has a point inside. A circle needs one outside as well.

    Unless the locus passes through the centre, each of its old points must be compared with the
    circle, since the new point's order among them tells which are inside.
    """
    members = _old_points_on(point, locus, knowledge)
    is_closed = isinstance(locus, Fact) and locus.kind in ("concyclic", "on_diameter")
    if circle.centre in members and not is_closed:
        return True
    depths = {_depth(member, circle, signs) for member in members}
    if None in depths:
        return False
    return 0 in depths or (1 in depths and (-1 in depths or not is_closed))


def _old_points_on(point: str, locus: Atom, knowledge: Knowledge) -> Points:
    """The old points that are known to be on the locus which the statement gives to the point."""
    if not isinstance(locus, Fact):
        return ()
    others = tuple(other for other in locus.points if other != point)
    if locus.kind in ("concyclic", "on_diameter", "coplanar"):
        return others
    if locus.kind in ("collinear", "between", "on_ray"):
        through = others[0]
    elif locus.kind == "bisects":
        through = locus.points[2]
    elif locus.kind in ("parallel", "perpendicular", "line_perpendicular_plane"):
        # The points come in pairs, each of which names a line.
        through = locus.points[locus.points.index(point) ^ 1]
    else:
        return ()
    line = knowledge.canonicalizer.line(point, through)
    return tuple(member for member in line if member != point)
