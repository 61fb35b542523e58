"""A constructive order for points, lines and planes in space (Bondyfalat, Mourrain, Papadopoulo).

An order is constructive if each object can be found from the earlier ones by linear equations. The
object with least freedom is built next, at random within that freedom. A choice that makes a
constraint fail, or two objects coincide, is taken back.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.semantics.numeric_types import Array

POINT, LINE, PLANE = range(3)  # each is its own dimension
_TOLERANCE = 1e-7
_GREEDY_RESTARTS = 6
_MAX_BACKTRACKING_STEPS = 3_000


class SpatialObject(NamedTuple):
    """A point, a line or a plane with coordinates."""

    origin: Array  # a point of it
    vector: Array  # a unit vector along a line, or normal to a plane
    freedom: int  # the degrees of freedom that it had when it was built


Built = dict[str, SpatialObject]  # in the order of building


class _Tie(NamedTuple):
    """A constraint, as one of its two objects sees it."""

    relation: str
    other: str


class _AffineSpace(NamedTuple):
    point: Array
    basis: Array  # a row for each direction


def _solve_linear(rows: list[Array], right_sides: list[float]) -> _AffineSpace | None:
    """All solutions of linear equations in three unknowns, or None if they have none."""
    matrix, target = np.array([*rows, np.zeros(3)]), np.array([*right_sides, 0])
    solution, _, rank, _ = np.linalg.lstsq(matrix, target, rcond=_TOLERANCE)
    if abs(matrix @ solution - target).max() < _TOLERANCE:
        return _AffineSpace(solution, np.linalg.svd(matrix)[2][rank:])
    return None


def _cross_product_rows(vector: Array) -> list[Array]:
    """The rows of the equations that say of another vector that it is parallel to this one."""
    x, y, z = vector
    return list(np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]))


def _coincide(kind: int, first: SpatialObject, second: SpatialObject) -> bool:
    offset = first.origin - second.origin
    if kind == POINT:
        return bool(offset @ offset < _TOLERANCE)
    are_parallel = abs(first.vector @ second.vector) > 1 - _TOLERANCE
    along_squared = (offset @ first.vector) ** 2
    distance_squared = along_squared if kind == PLANE else offset @ offset - along_squared
    return bool(are_parallel and distance_squared < _TOLERANCE)


class SpatialScene:
    """Named objects, and constraints between pairs of them."""

    def __init__(
        self, kinds: Mapping[str, int], constraints: Sequence[tuple[str, str, str]]
    ) -> None:
        """Each constraint is "on", "parallel" or "perpendicular", and the names of two objects."""
        self.kinds = kinds
        self._ties: dict[str, list[_Tie]] = {name: [] for name in kinds}
        for relation, first, second in constraints:
            self._ties[first].append(_Tie(relation, second))
            self._ties[second].append(_Tie(relation, first))
        # By name and the ids of the objects built on. Those are kept too, so that no id is reused.
        self._cache: dict[Hashable, tuple[SpatialObject | None, list[SpatialObject]]] = {}

    def complete(self, built: Built) -> Built | None:
        """These objects and then all the others, or None if no order is found."""
        greedy = (self._greedy_orders(built, depth) for depth in (4, len(self.kinds), 2, 8))
        # Backtracking misses no order, but would take too long in a large scene.
        backtracking = islice(self._all_orders(built), _MAX_BACKTRACKING_STEPS)
        orders = chain(*greedy, backtracking)
        return next((order for order in orders if len(order) == len(self.kinds)), None)

    def choices(self, built: Built) -> Iterator[tuple[str, SpatialObject]]:
        """What may be built next. There is nothing if some object can no longer be built.

        Least freedom comes first, then lowest dimension, then most ties to unbuilt objects.
        """
        options = {}
        for name in self.kinds:
            if name not in built:
                candidate = self.build(name, built)
                if candidate is None:
                    return
                options[name] = candidate

        def priority(name: str) -> tuple[int, int, int]:
            open_ties = sum(tie.other not in built for tie in self._ties[name])
            return options[name].freedom, self.kinds[name], -open_ties

        for name in sorted(options, key=priority):
            if self._is_new(name, options[name], built):
                yield name, options[name]

    def build(self, name: str, built: Built) -> SpatialObject | None:
        """A generic object that meets its constraints to those built, or None if none can."""
        ties = [tie for tie in self._ties[name] if tie.other in built]
        others = [built[tie.other] for tie in ties]
        key = (name, *map(id, others))
        if key not in self._cache:
            self._cache[key] = (self._solve(name, ties, built), others)
        return self._cache[key][0]

    def _solve(self, name: str, ties: list[_Tie], built: Built) -> SpatialObject | None:
        """The object's origin and its vector each have linear equations of their own."""
        kind = self.kinds[name]
        origin_rows: list[Array] = []
        right_sides: list[float] = []
        vector_rows: list[Array] = []
        anchors: list[Array] = []  # points that it must contain
        for relation, other in ties:
            other_kind = self.kinds[other]
            origin, vector, _ = built[other]
            if relation == "on" and other_kind < kind:
                anchors.append(origin)
            if relation == "on" and other_kind > kind:
                rows = [vector] if other_kind == PLANE else _cross_product_rows(vector)
                origin_rows += rows
                right_sides += [row @ origin for row in rows]
            if POINT not in (kind, other_kind):
                # Between a line and a plane, the vectors have the opposite relation.
                vectors_are_parallel = (relation == "perpendicular") != (other_kind == kind)
                vector_rows += _cross_product_rows(vector) if vectors_are_parallel else [vector]
        for anchor in anchors[1:]:
            chord = anchor - anchors[0]
            vector_rows += _cross_product_rows(chord) if kind == LINE else [chord]
        if anchors:
            origin_rows += list(np.eye(3))
            right_sides += list(anchors[0])

        origins = _solve_linear(origin_rows, right_sides)
        vectors = _solve_linear(vector_rows, [0.0] * len(vector_rows))
        if origins is None or vectors is None or not len(vectors.basis):
            return None
        rng = np.random.default_rng(list(self.kinds).index(name))
        vector = rng.normal(size=len(vectors.basis)) @ vectors.basis
        origin = origins.point + rng.normal(size=len(origins.basis)) @ origins.basis
        # Moving the origin within the object, or scaling the vector, changes nothing.
        translations = 0 if anchors else len(origins.basis) - kind
        rotations = 0 if kind == POINT else len(vectors.basis) - 1
        return SpatialObject(origin, vector / np.linalg.norm(vector), translations + rotations)

    def _is_new(self, name: str, candidate: SpatialObject, built: Built) -> bool:
        kind = self.kinds[name]
        same_kind = (old for other, old in built.items() if self.kinds[other] == kind)
        return not any(_coincide(kind, candidate, old) for old in same_kind)

    def _is_dead_end(self, name: str, built: Built) -> bool:
        """Is the object impossible, or forced to coincide with one that is built?"""
        candidate = self.build(name, built)
        if candidate is None:
            return True
        return not candidate.freedom and not self._is_new(name, candidate, built)

    def _ancestors(self, name: str, built: Built) -> set[str]:
        """The built objects on which this one's place depends."""
        ancestors = set()
        wanted = {tie.other for tie in self._ties[name]}
        for earlier in reversed(built):
            if earlier in wanted:
                ancestors.add(earlier)
                wanted.update(tie.other for tie in self._ties[earlier])
        return ancestors

    def _greedy_orders(self, start: Built, blame_depth: int) -> Iterator[Built]:
        """Every stage of a few greedy runs.

        After a dead end, the last `blame_depth` free choices that led to it are blamed. Among
        objects of equal freedom, later runs take the less blamed first.
        """
        blame = Counter[str]()
        for _ in range(_GREEDY_RESTARTS):
            built = start
            dead_ends: list[str] = []
            while not dead_ends and (options := dict(self.choices(built))):
                name = min(options, key=lambda option: (options[option].freedom, blame[option]))
                built = {**built, name: options[name]}
                yield built
                dead_ends = [
                    n for n in self.kinds if n not in built and self._is_dead_end(n, built)
                ]
            suspects = self._ancestors(dead_ends[0], built) if dead_ends else set(built)
            free_choices = [name for name in built if name in suspects and built[name].freedom]
            blame.update(free_choices[-blame_depth:])

    def _all_orders(self, built: Built) -> Iterator[Built]:
        yield built
        for name, candidate in self.choices(built):
            yield from self._all_orders({**built, name: candidate})
