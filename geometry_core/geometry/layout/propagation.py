"""Gao's global propagation: an order in which points can be placed on lines and circles.

It finds loci that no single constraint gives. One may come from a chain of known angles or of equal
lengths that runs through points not yet placed, or from the locus of such a point, moved or scaled.
For example, if AP = PQ and PQ = 3, then P is on a circle about A, wherever Q may be.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from geometry_core.geometry.layout.guides import (
    AngleStep,
    ArcGuide,
    BisectorGuide,
    CircleGuide,
    ConstraintGuide,
    Guide,
    LineGuide,
    ScaledGuide,
    TranslatedGuide,
)
from geometry_core.geometry.semantics import plane_meaning
from geometry_core.geometry.semantics.constraints import Constraint, ResidualFunction
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Points,
    Quantity,
    degrees,
    length,
    points_of,
)

# Given a point and its guides, it returns those that will serve.
GuideFilter = Callable[[str, list[Guide]], list[Guide]]

_RIGHT_ANGLE = degrees(90)
_MAX_FREE_CHOICES = 60


class _SegmentPairs(NamedTuple):
    """Groups of four indices into a constraint's points. "0123" stands for AB and CD."""

    parallel: str = ""
    perpendicular: str = ""
    equally_long: str = ""


_SEGMENT_PAIRS: dict[ResidualFunction, _SegmentPairs] = {
    plane_meaning.in_line: _SegmentPairs(parallel="0102 0112"),
    plane_meaning.parallel: _SegmentPairs(parallel="0123"),
    plane_meaning.perpendicular: _SegmentPairs(perpendicular="0123"),
    plane_meaning.equally_long: _SegmentPairs(equally_long="0123"),
    # These have one constraint for each coordinate, and the first stands for both.
    plane_meaning.MIDPOINT[0]: _SegmentPairs(parallel="0102 0112", equally_long="0102"),
    plane_meaning.MIDPOINT[1]: _SegmentPairs(),
    plane_meaning.FOURTH_CORNER[0]: _SegmentPairs(parallel="0132 0312", equally_long="0132 0312"),
    plane_meaning.FOURTH_CORNER[1]: _SegmentPairs(),
}


class GuidedPoint(NamedTuple):
    point: str
    guides: tuple[Guide, ...]  # two fix it, and with fewer it is free


def propagate(
    constraints: Sequence[Constraint],
    known: Points,
    unknown: Points,
    freedoms: int,
    usable: GuideFilter,
) -> list[GuidedPoint] | None:
    """An order for the unknown points, each with its guides, or None if none is found.

    A point with two guides is always placed next. Otherwise a bounded backtracking search places
    one with fewer, which uses up some of the figure's degrees of freedom.
    """
    choices_left = _MAX_FREE_CHOICES

    def complete(placed: Points, freedoms: int) -> list[GuidedPoint] | None:
        """An order for the points not yet placed, with so many freedoms left to use."""
        nonlocal choices_left
        remaining = [point for point in unknown if point not in placed]
        if not remaining:
            return []
        relations = _Relations(constraints, placed)
        options = [GuidedPoint(p, tuple(usable(p, relations.guides(p))[:2])) for p in remaining]
        options.sort(key=lambda option: (-len(option.guides), sum(map(_is_derived, option.guides))))
        if len(options[0].guides) == 2:
            options = options[:1]
        for option in options:
            cost = 2 - len(option.guides)
            if cost > freedoms:
                break
            if cost:
                if not choices_left:
                    break
                choices_left -= 1
            later = complete((*placed, option.point), freedoms - cost)
            if later is not None:
                return [option, *later]
        return None

    return complete(known, freedoms)


def _is_derived(guide: Guide) -> bool:
    """Is it made from the locus of another point?"""
    return isinstance(guide, ScaledGuide | TranslatedGuide)


def _effort(guide: Guide) -> int:
    """Roughly how much work it is to draw with ruler and compass."""
    match guide:
        case LineGuide(turns=turns) if turns:
            return 2 * len(turns)
        case LineGuide(through, base):
            return 0 if through in base else 2
        case CircleGuide():
            return 1
        case BisectorGuide() | ConstraintGuide():
            return 3
        case ArcGuide():
            return 4
    return 12


def _segment(a: str, b: str) -> Points:
    return min((a, b), (b, a))


class _Link(NamedTuple):
    """Two segments that are equally long, or parallel, or at a known angle."""

    first: Points
    second: Points
    angle: Expression | None

    @classmethod
    def of(cls, ends: Points, angle: Expression | None = None) -> "_Link":
        a, b, c, d = ends
        return cls(_segment(a, b), _segment(c, d), angle)


def _reachable(links: list[_Link], start: Points) -> dict[Points, tuple[AngleStep, ...]]:
    """By breadth-first search: the segments linked to this one, with the turns that lead there."""
    turns_to: dict[Points, tuple[AngleStep, ...]] = {start: ()}
    queue = [start]
    for here in queue:
        for first, second, angle in links:
            if here not in (first, second):
                continue
            there = second if here == first else first
            if there not in turns_to:
                turn = (AngleStep(here, there, angle),) if angle else ()
                turns_to[there] = turns_to[here] + turn
                queue.append(there)
    return turns_to


class _Candidate(NamedTuple):
    guide: Guide
    direction: Hashable = None  # for a line, a key that the lines parallel to it share


class _Relations:
    """What the constraints say of directions and lengths, once some points are known."""

    def __init__(self, constraints: Sequence[Constraint], known: Points) -> None:
        self._known = known
        self._angles: list[_Link] = []
        self._equal_lengths: list[_Link] = []
        self._known_lengths: dict[Points, Expression] = {}
        self._midpoints = [c.names for c in constraints if c.function is plane_meaning.MIDPOINT[0]]
        self._others: list[Constraint] = []
        for constraint in constraints:
            if not self._add(constraint):
                self._others.append(constraint)

    def guides(self, point: str) -> list[Guide]:
        """The easiest first, and no two lines that are known to be parallel."""
        distinct: dict[Hashable, Guide] = {}
        for guide, direction in (
            *self._direct(point),
            *self._scaled(point),
            *self._translated(point),
        ):
            distinct.setdefault(direction or guide, guide)
        return sorted(distinct.values(), key=_effort)

    def _are_known(self, points: Points) -> bool:
        return all(point in self._known for point in points)

    def _add(self, constraint: Constraint) -> bool:
        """Record it as links or a known length. False if it is of no such form."""
        if isinstance(constraint.source, Equation):
            sides = (constraint.source.left, constraint.source.right)
            return any(self._add_equation(*order) for order in permutations(sides))
        pairs = _SEGMENT_PAIRS.get(constraint.function)
        if pairs is None:
            return False
        names = constraint.names
        self._angles += map(_Link.of, pick(names, pairs.parallel))
        self._angles += [_Link.of(ends, _RIGHT_ANGLE) for ends in pick(names, pairs.perpendicular)]
        self._equal_lengths += map(_Link.of, pick(names, pairs.equally_long))
        return True

    def _add_equation(self, quantity: Expression, value: Expression) -> bool:
        if not isinstance(quantity, Quantity):
            return False
        kind, points = quantity
        if kind == "length" and isinstance(value, Quantity) and value.kind == "length":
            self._equal_lengths.append(_Link.of(points + value.points))
            return True
        if self._are_known(points) or not self._are_known(points_of(value)):
            return False
        if kind == "length":
            self._known_lengths[_segment(*points)] = value
        elif kind == "directed":
            self._angles.append(_Link.of(points, value))
        elif kind == "angle":
            a, vertex, c = points
            self._angles.append(_Link.of((vertex, a, vertex, c), value))
        else:
            return False
        return True

    def _line(self, through: str, ends: Points) -> tuple[LineGuide, Hashable] | None:
        """The line through a point along a segment, and its direction key, if that is known."""
        turns_to = _reachable(self._angles, _segment(*ends))
        bases = list(filter(self._are_known, turns_to))
        if not bases:
            return None
        base = min(bases, key=lambda segment: (len(turns_to[segment]), through not in segment))
        from_base = tuple(AngleStep(t.end, t.start, t.size) for t in reversed(turns_to[base]))

        # Two lines are parallel if they reach one segment by the same oblique turns, and by
        # numbers of right angles that are both even or both odd.
        root = min(turns_to)
        oblique = frozenset(
            frozenset((turn.start, turn.end))
            for turn in turns_to[root]
            if turn.size != _RIGHT_ANGLE
        )
        right_angles = len(turns_to[root]) - len(oblique)
        return LineGuide(through, base, from_base), (root, oblique, right_angles % 2)

    def _distance(self, ends: Points) -> Expression | None:
        """The segment's length in terms of known points, if a chain of equal lengths gives it."""
        for segment in _reachable(self._equal_lengths, _segment(*ends)):
            if self._are_known(segment):
                return length(*segment)
            if segment in self._known_lengths:
                return self._known_lengths[segment]
        return None

    def _direct(self, point: str) -> Iterator[_Candidate]:
        """The loci that come from the point's relations to known points."""
        lines = filter(None, (self._line(old, (old, point)) for old in self._known))
        for line, direction in sorted(lines, key=lambda pair: _line_order(pair[0])):
            yield _Candidate(line, direction)

        distances = {old: self._distance((old, point)) for old in self._known}
        for centre, radius in distances.items():
            if radius:
                yield _Candidate(CircleGuide(centre, radius))

        for a, b in combinations(self._known, 2):
            to_a, to_b = _segment(a, point), _segment(b, point)
            if not distances[a] and to_b in _reachable(self._equal_lengths, to_a):
                yield _Candidate(BisectorGuide((a, b)))
            turns = _reachable(self._angles, to_a).get(to_b)
            if turns is not None and not self._line(a, to_a):
                yield _Candidate(ArcGuide((a, b), turns) if turns else LineGuide(a, (a, b)))

        for constraint in self._others:
            others = tuple(name for name in constraint.names if name != point)
            if point in constraint.names and self._are_known(others):
                yield _Candidate(ConstraintGuide(point, constraint))

    def _scaled(self, point: str) -> Iterator[_Candidate]:
        """Of a segment's ends and midpoint, each is the image of a second about the third."""
        for middle, a, b in self._midpoints:
            factors = {
                (middle, a, b): 0.5,
                (middle, b, a): 0.5,
                (a, middle, b): 2.0,
                (b, middle, a): 2.0,
                (a, b, middle): -1.0,
                (b, a, middle): -1.0,
            }
            for (image, other, centre), factor in factors.items():
                if image == point and other not in self._known and centre in self._known:
                    for guide, direction in self._direct(other):
                        yield _Candidate(ScaledGuide(other, guide, centre, factor), direction)

    def _translated(self, point: str) -> Iterator[_Candidate]:
        """The loci of the unknown points that lie a known distance away in a known direction."""
        segments = (segment for link in self._angles for segment in (link.first, link.second))
        neighbours = {end for segment in segments if point in segment for end in segment}
        for other in sorted(neighbours - {point, *self._known}):
            along, distance = self._line("", (point, other)), self._distance((point, other))
            if along and distance:
                for guide, direction in self._direct(other):
                    yield _Candidate(TranslatedGuide(other, guide, along[0], distance), direction)


def _line_order(line: LineGuide) -> tuple[int, bool]:
    """Fewer turns first, and then a line that is its own base before a parallel to one."""
    return len(line.turns), line.through not in line.base
