"""Gao's global propagation: an order in which points can be placed on lines and circles.

A locus may come from a chain of angles or of equal lengths that runs through points not yet
placed, or from the locus of such a point, moved or scaled.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from geometry_core.geometry.layout.guides import (
    Arc,
    Bisector,
    Guide,
    Heading,
    Ring,
    Scaled,
    Shifted,
    Stated,
    Turn,
)
from geometry_core.geometry.semantics import plane_meaning
from geometry_core.geometry.semantics.plane_meaning import Test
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

_RIGHT = degrees(90)
_MOST_CHOICES = 60
# For each test: the pairs of its points that are parallel, and those that are equally long.
_PAIRS: dict[object, tuple[str, str]] = {
    plane_meaning.in_line: ("0102 0112", ""),
    plane_meaning.parallel: ("0123", ""),
    plane_meaning.equally_long: ("", "0123"),
    plane_meaning.MIDPOINT[0]: ("0102 0112", "0102"),
    plane_meaning.FOURTH_CORNER[0]: ("0132 0312", "0132 0312"),
    plane_meaning.MIDPOINT[1]: ("", ""),
    plane_meaning.FOURTH_CORNER[1]: ("", ""),
    plane_meaning.perpendicular: ("", ""),
}
Link = tuple[Points, Points, Expression | None]  # two segments, and any angle between them
Choose = Callable[[str, list[Guide]], list[Guide]]


class Placing(NamedTuple):
    point: str
    guides: tuple[Guide, ...]  # two fix it, and with fewer it is free


def propagate(
    tests: Sequence[Test], known: Points, unknown: Points, spare: int, choose: Choose
) -> list[Placing] | None:
    """`spare` freedoms may be used up. `choose` keeps those of a point's guides that will serve."""
    tries = iter(range(_MOST_CHOICES))

    def rest(placed: Points, spare: int) -> list[Placing] | None:
        if not (left := [point for point in unknown if point not in placed]):
            return []
        facts = _Facts(tests, placed)
        found = [Placing(point, tuple(choose(point, facts.guides(point))[:2])) for point in left]
        found.sort(key=lambda p: (-len(p.guides), sum(map(_is_moved, p.guides))))
        for placing in found[:1] if len(found[0].guides) == 2 else found:
            cost = 2 - len(placing.guides)
            if cost > spare or (cost and next(tries, None) is None):
                break
            if (later := rest((*placed, placing.point), spare - cost)) is not None:
                return [placing, *later]
        return None

    return rest(known, spare)


def _is_moved(guide: Guide) -> bool:
    return isinstance(guide, Scaled | Shifted)


def _effort(guide: Guide) -> int:
    if isinstance(guide, Heading):
        return 2 * len(guide.turns) + 2 * (guide.through not in guide.base and not guide.turns)
    return 1 if isinstance(guide, Ring) else 3 + 9 * _is_moved(guide) + isinstance(guide, Arc)


def _pair(a: str, b: str) -> Points:
    return min((a, b), (b, a))


def _reached(links: list[Link], start: Points) -> dict[Points, tuple[Turn, ...]]:
    """The segments that are linked to this one, nearest first, with the turns on the way."""
    found: dict[Points, tuple[Turn, ...]] = {start: ()}
    waiting = [start]
    for here in waiting:
        for first, second, size in links:
            if (
                here in (first, second)
                and (there := second if here == first else first) not in found
            ):
                found[there] = found[here] + ((Turn(here, there, size),) if size else ())
                waiting.append(there)
    return found


class _Facts:
    """What the tests say of directions and lengths, once some points are known."""

    def __init__(self, tests: Sequence[Test], known: Points) -> None:
        self._known = known
        self._angles: list[Link] = []
        self._equal: list[Link] = []
        self._lengths: dict[Points, Expression] = {}
        self._middles = [test.names for test in tests if test.function is plane_meaning.MIDPOINT[0]]
        self._others = [test for test in tests if not self._take(test)]

    def _are_known(self, points: Points) -> bool:
        return all(point in self._known for point in points)

    def _take(self, test: Test) -> bool:
        def link(four: Points, size: Expression | None = None) -> Link:
            return _pair(*four[:2]), _pair(*four[2:]), size

        if isinstance(equation := test.source, Equation):
            for side, other in permutations((equation.left, equation.right)):
                kind, ends = side if isinstance(side, Quantity) else ("", ())
                if kind == "length" and isinstance(other, Quantity) and other.kind == kind:
                    self._equal.append(link(ends + other.points))
                elif not kind or self._are_known(ends) or not self._are_known(points_of(other)):
                    continue
                elif kind == "length":
                    self._lengths[_pair(*ends)] = other
                elif kind in ("angle", "directed"):
                    self._angles.append(link(ends if ends[3:] else pick(ends, "1012")[0], other))
                else:
                    continue
                return True
            return False
        parallel, equal = _PAIRS.get(test.function, ("", ""))
        self._angles += map(link, pick(test.names, parallel))
        self._angles += (
            [link(test.names, _RIGHT)] if test.function is plane_meaning.perpendicular else []
        )
        self._equal += map(link, pick(test.names, equal))
        return test.function in _PAIRS

    def _heading(self, through: str, ends: Points) -> tuple[Hashable, Heading] | None:
        """With a key that parallel headings share."""
        reached = _reached(self._angles, _pair(*ends))
        bases = sorted(
            filter(self._are_known, reached), key=lambda b: (len(reached[b]), through not in b)
        )
        if not bases:
            return None
        back = tuple(Turn(end, start, size) for start, end, size in reversed(reached[bases[0]]))
        to_root = reached[min(reached)]
        oblique = frozenset(frozenset(turn[:2]) for turn in to_root if turn.size != _RIGHT)
        key = min(reached), oblique, (len(to_root) - len(oblique)) % 2
        return key, Heading(through, bases[0], back)

    def _distance(self, ends: Points) -> Expression | None:
        for pair in _reached(self._equal, _pair(*ends)):
            if self._are_known(pair):
                return length(*pair)
            if pair in self._lengths:
                return self._lengths[pair]
        return None

    def guides(self, point: str) -> list[Guide]:
        """The plainest first, and no two lines that are plainly parallel."""
        found: dict[Hashable, Guide] = {}
        for key, guide in (*self._own(point), *self._moved(point)):
            found.setdefault(key or guide, guide)
        return sorted(found.values(), key=_effort)

    def _own(self, point: str) -> Iterator[tuple[Hashable, Guide]]:
        headings = filter(None, (self._heading(old, (old, point)) for old in self._known))
        yield from sorted(headings, key=lambda h: (len(h[1].turns), h[1].through not in h[1].base))
        distances = {old: self._distance((old, point)) for old in self._known}
        yield from ((None, Ring(old, size)) for old, size in distances.items() if size)
        for ends in combinations(self._known, 2):
            first, second = (_pair(end, point) for end in ends)
            if not distances[ends[0]] and second in _reached(self._equal, first):
                yield None, Bisector(ends)
            turns = _reached(self._angles, first).get(second)
            if turns is not None and not self._heading(ends[0], first):
                yield None, Arc(ends, turns) if turns else Heading(ends[0], ends)
        for test in self._others:
            if point in test.names and self._are_known(tuple(set(test.names) - {point})):
                yield None, Stated(point, test)

    def _moved(self, point: str) -> Iterator[tuple[Hashable, Guide]]:
        for middle, *ends in self._middles:
            factors = {
                (middle, ends[0], ends[1]): 0.5,
                (middle, ends[1], ends[0]): 0.5,
                (ends[0], middle, ends[1]): 2.0,
                (ends[1], middle, ends[0]): 2.0,
                (ends[0], ends[1], middle): -1.0,
                (ends[1], ends[0], middle): -1.0,
            }
            for (own, other, centre), factor in factors.items():
                if own == point and other not in self._known and centre in self._known:
                    yield from ((k, Scaled(other, g, centre, factor)) for k, g in self._own(other))
        linked = {
            end for link in self._angles for pair in link[:2] if point in pair for end in pair
        }
        for other in sorted(linked - {point, *self._known}):
            heading, distance = self._heading("", (point, other)), self._distance((point, other))
            if heading and distance:
                yield from (
                    (k, Shifted(other, g, heading[1], distance)) for k, g in self._own(other)
                )
