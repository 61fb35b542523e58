"""A constructive order for points, lines and planes in space (Bondyfalat, Mourrain, Papadopoulo).

The object with least freedom is built next, at random. A choice that makes a constraint fail, or
two objects coincide, is taken back.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.semantics.evaluation import Value

POINT, LINE, PLANE = range(3)
_TINY = 1e-7
_DIVES, _MOST_TRIED = 6, 3_000


class Flat(NamedTuple):
    origin: Value
    vector: Value  # along a line, or square to a plane
    freedom: int


Built = dict[str, Flat]


def _solutions(rows: list[Value], levels: list[float]) -> tuple[Value, Value] | None:
    """One solution of linear equations, and the directions in which it can move."""
    matrix, right = np.array([*rows, np.zeros(3)]), np.array([*levels, 0])
    one, _, rank, _ = np.linalg.lstsq(matrix, right, rcond=_TINY)
    return (
        (one, np.linalg.svd(matrix)[2][rank:]) if abs(matrix @ one - right).max() < _TINY else None
    )


def _across(vector: Value) -> list[Value]:
    """Rows that vanish just on its multiples."""
    x, y, z = vector
    return list(np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]))


class SpatialScene:
    def __init__(
        self, kinds: Mapping[str, int], constraints: Sequence[tuple[str, str, str]]
    ) -> None:
        """Each constraint is "on", "parallel" or "perpendicular", and two objects."""
        self.kinds = kinds
        self._ties: dict[str, list[tuple[str, str]]] = {name: [] for name in kinds}
        for relation, first, second in constraints:
            self._ties[first].append((relation, second))
            self._ties[second].append((relation, first))
        self._known: dict[tuple[object, ...], tuple[Flat | None, list[Flat]]] = {}

    def flat(self, name: str, built: Built) -> Flat | None:
        """None if the constraints to what is built cannot all hold."""
        ties = [(relation, other) for relation, other in self._ties[name] if other in built]
        others = [built[other] for _, other in ties]
        if (key := (name, *map(id, others))) not in self._known:
            self._known[key] = (
                self._flat(name, ties, built),
                others,
            )  # kept, so that ids stay theirs
        return self._known[key][0]

    def _flat(self, name: str, ties: list[tuple[str, str]], built: Built) -> Flat | None:
        kind, rng = self.kinds[name], np.random.default_rng(list(self.kinds).index(name))
        turning: list[Value] = []
        rows: list[Value] = []
        levels: list[float] = []
        anchors = [built[o].origin for r, o in ties if r == "on" and self.kinds[o] < kind]
        for relation, other in ties:
            origin, vector, _ = built[other]
            if relation == "on" and self.kinds[other] > kind:
                own = [vector] if self.kinds[other] == PLANE else _across(vector)
                rows, levels = rows + own, levels + [row @ origin for row in own]
            if POINT not in (kind, self.kinds[other]):
                is_along = (relation == "perpendicular") != (self.kinds[other] == kind)
                turning += _across(vector) if is_along else [vector]
        for anchor in anchors[1:]:
            turning += _across(anchor - anchors[0]) if kind == LINE else [anchor - anchors[0]]
        if anchors:
            rows, levels = [*rows, *np.eye(3)], [*levels, *anchors[0]]
        place, ways = _solutions(rows, levels), _solutions(turning, [0.0] * len(turning))
        if place is None or ways is None or not len(ways[1]):
            return None
        vector = rng.normal(size=len(ways[1])) @ ways[1]
        sliding = 0 if anchors else len(place[1]) - kind
        freedom = sliding + (len(ways[1]) - 1) * (kind != POINT)
        return Flat(
            place[0] + rng.normal(size=len(place[1])) @ place[1],
            vector / np.linalg.norm(vector),
            freedom,
        )

    def _coincide(self, kind: int, first: Flat, second: Flat) -> bool:
        gap, lean = first.origin - second.origin, abs(first.vector @ second.vector)
        if kind == POINT:
            return bool(gap @ gap < _TINY)
        along = (gap @ first.vector) ** 2
        return bool(lean > 1 - _TINY and (along if kind == PLANE else gap @ gap - along) < _TINY)

    def choices(self, built: Built) -> Iterator[tuple[str, Flat]]:
        """Least freedom first, then lowest dimension, then most constraints made active."""
        left = {name: self.flat(name, built) for name in self.kinds if name not in built}
        if not all(left.values()):
            return
        found = [(name, flat) for name, flat in left.items() if flat]
        found.sort(
            key=lambda p: (
                p[1].freedom,
                self.kinds[p[0]],
                -sum(o not in built for _, o in self._ties[p[0]]),
            )
        )
        for name, flat in found:
            if self._is_new(name, flat, built):
                yield name, flat

    def _is_new(self, name: str, flat: Flat, built: Built) -> bool:
        kind = self.kinds[name]
        return not any(
            self.kinds[o] == kind and self._coincide(kind, flat, built[o]) for o in built
        )

    def _behind(self, name: str, built: Built) -> set[str]:
        """The objects on which this one's place depends."""
        found, wanted = set[str](), {other for _, other in self._ties[name]}
        for earlier in reversed(built):
            if earlier in wanted:
                found.add(earlier)
                wanted.update(other for _, other in self._ties[earlier])
        return found

    def _is_spoilt(self, name: str, built: Built) -> bool:
        flat = self.flat(name, built)
        return not (flat and (flat.freedom or self._is_new(name, flat, built)))

    def _dives(self, start: Built, memory: int) -> Iterator[Built]:
        """Greedy orders. The last free choices behind a failure lose their ties from then on."""
        blame = Counter[str]()
        for _ in range(_DIVES):
            built, spoilt = start, list[str]()
            while not spoilt and (choices := dict(self.choices(built))):
                _, _, _, name = min(
                    (flat.freedom, blame[name], place, name)
                    for place, (name, flat) in enumerate(choices.items())
                )
                yield (built := {**built, name: choices[name]})
                spoilt = [n for n in self.kinds if n not in built and self._is_spoilt(n, built)]
            behind = self._behind(spoilt[0], built) if spoilt else set(built)
            blame.update(
                [name for name in built if name in behind and built[name].freedom][-memory:]
            )

    def _every_order(self, built: Built) -> Iterator[Built]:
        yield built
        for name, flat in self.choices(built):
            yield from self._every_order({**built, name: flat})

    def completed(self, built: Built) -> Built | None:
        """In the order of building. None if no order is found."""
        dives = (self._dives(built, memory) for memory in (4, len(self.kinds), 2, 8))
        # Going back one choice at a time misses no order, but is lost in a large scene.
        tried = chain(*dives, islice(self._every_order(built), _MOST_TRIED))
        return next((whole for whole in tried if len(whole) == len(self.kinds)), None)
