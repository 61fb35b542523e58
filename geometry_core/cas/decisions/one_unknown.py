"""Conditions on one unknown, settled by trying each critical point and each gap between two."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import pairwise

from flint import acb

from geometry_core.cas.decisions import truth
from geometry_core.cas.decisions.critical_points import Finder
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, constant_ball, settled
from geometry_core.cas.decisions.truth import Query
from geometry_core.cas.errors import LimitExceeded, Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    Condition,
    Node,
    Relation,
    RootOf,
    node,
    rational,
    relations,
    walk,
)
from geometry_core.protocol.deadline import Deadline

_MOST_POINTS = 400


@dataclass(frozen=True)
class SamplePoint:
    """A critical point, or a number that stands for all of the gap in which it lies."""

    tree: Node
    value: acb
    is_gap: bool = False


class UnivariateDecider:
    """The real line, or the complex plane, for one unknown. It remembers what it has found."""

    def __init__(self, system: NumberSystem, unknown: str, window: tuple[float, float]) -> None:
        self.system, self.unknown = system, unknown
        self.finder = Finder(system, unknown, window)
        self._places: dict[Node, SamplePoint | None] = {}
        self._truths: dict[tuple[Relation, Node], bool] = {}

    def witness(self, query: Query, deadline: Deadline) -> Node | None:
        """The simplest value that meets the query, or None if there is none."""
        places = self.places([*query.holding, *query.failing], deadline)
        doubt = None
        for place in sorted(places, key=lambda place: len(repr(place.tree))):
            try:
                if self.allows(place) and query.is_met(
                    partial(self.holds, place=place, deadline=deadline)
                ):
                    return place.tree
            except Undecided as error:
                doubt = error
        if doubt:
            raise doubt
        return None

    def allows(self, place: SamplePoint) -> bool:
        """A gap's simplest number is whole if any in it is."""
        if self.system.kind(self.unknown) != "integer":
            return True
        if (value := rational(place.tree)) is None and place.value.contains_integer():
            raise Undecided
        return value is not None and value.denominator == 1

    def places(self, conditions: Sequence[Condition], deadline: Deadline) -> list[SamplePoint]:
        """In order along the line, with a gap at each end. In the plane, one gap comes last."""
        self.finder.deadline = deadline
        found = [r for condition in conditions for r in relations(condition)]
        trees = dict.fromkeys(p for r in found for p in self.finder.points(r.left - r.right))
        if len(trees) > _MOST_POINTS:
            raise Undecided
        low, high = self.finder.window if self.finder.is_windowed else (-math.inf, math.inf)
        points = [p for tree in trees if (p := self._place(tree, deadline))]
        points = [p for p in points if low <= balls.midpoint(p.value).real <= high]
        if self.system.is_complex:
            kept: list[SamplePoint] = []
            for point in sorted(points, key=_plainness):
                kept += [] if any(self._is_same(point, k, deadline) for k in kept) else [point]
            choices = (_rational(Fraction(n), True) for n in range(1, len(kept) + 2))
            gap = next(c for c in choices if not any(c.value.overlaps(k.value) for k in kept))
            return [*sorted(kept, key=lambda p: (*map(float, (p.value.real, p.value.imag)),)), gap]
        return list(self._with_gaps(points, low, high, deadline))

    def _with_gaps(
        self, points: list[SamplePoint], low: float, high: float, deadline: Deadline
    ) -> Iterator[SamplePoint]:
        def order(a: SamplePoint, b: SamplePoint) -> int:
            return 0 if self._is_same(a, b, deadline) else 1 if a.value.real > b.value.real else -1

        ordered = sorted(sorted(points, key=_plainness), key=cmp_to_key(order))
        kept = ordered[:1] + [b for a, b in pairwise(ordered) if order(a, b)]
        with balls.precision(balls.DEFAULT_BITS):
            ends = [(_exact(p.value.real.lower()), _exact(p.value.real.upper())) for p in kept]
        starts = [None if math.isinf(low) else Fraction(low), *(upper for _, upper in ends)]
        stops = [*(lower for lower, _ in ends), None if math.isinf(high) else Fraction(high)]
        for start, stop, point in zip(starts, stops, [*kept, None], strict=True):
            if start is None or stop is None or start < stop:
                yield _rational(simplest_between(start, stop), True)
            yield from [point] if point else []

    def _is_same(self, a: SamplePoint, b: SamplePoint, deadline: Deadline) -> bool:
        if a.tree == b.tree or not a.value.overlaps(b.value):
            return a.tree == b.tree
        if not self.holds(Relation(a.tree, "=", b.tree), _rational(Fraction(0)), deadline):
            raise Undecided  # too close to be put in order
        return True

    def _place(self, tree: Node, deadline: Deadline) -> SamplePoint | None:
        if tree not in self._places:
            try:
                tidy = tidied(tree, self.system.is_complex, deadline)
                with balls.precision(balls.DEFAULT_BITS):
                    self._places[tree] = SamplePoint(
                        tidy, constant_ball(self.system.is_complex, tidy)
                    )
            except Undefined:
                self._places[tree] = None
        return self._places[tree]

    def holds(self, relation: Relation, place: SamplePoint, deadline: Deadline) -> bool:
        if (relation, place.tree) not in self._truths:
            deadline.check()
            self._truths[relation, place.tree] = self._holds(relation, place, deadline)
        return self._truths[relation, place.tree]

    def _holds(self, relation: Relation, place: SamplePoint, deadline: Deadline) -> bool:
        numbers = balls.BallDomain(self.system.is_complex, lambda *_: place.value)
        try:
            with balls.precision(balls.DEFAULT_BITS):
                return truth.holds_numerically(relation, Evaluator(self.system, numbers))
        except LimitExceeded:
            raise Undecided from None
        except Undecided:
            there = replace(
                self.system, definitions={**self.system.definitions, self.unknown: place.tree}
            )

            def decide(evaluate: ExactEvaluator) -> bool:
                return truth.holds_exactly(relation, evaluate)

            return settled(there, decide, deadline)


def tidied(constant: Node, is_complex: bool, deadline: Deadline) -> Node:
    """Unless that would turn a sine that was asked about into a tangent."""
    if any(isinstance(part, RootOf) for part in walk(constant)):
        return constant
    tidy = settled(NumberSystem(is_complex), lambda e: scalar_to_tree(e(constant)), deadline)
    return constant if "arctan" in repr(tidy) and "arctan" not in repr(constant) else tidy


def _plainness(place: SamplePoint) -> tuple[bool, int]:
    return any(isinstance(part, RootOf) for part in walk(place.tree)), len(repr(place.tree))


def _rational(value: Fraction, is_gap: bool = False) -> SamplePoint:
    with balls.precision(balls.DEFAULT_BITS):
        return SamplePoint(node(value), balls.ball(value), is_gap)


def _exact(end: object) -> Fraction:
    mantissa, exponent = map(int, end.man_exp())  # type: ignore[attr-defined]
    return mantissa * Fraction(2) ** exponent


def simplest_between(low: Fraction | None, high: Fraction | None) -> Fraction:
    """Strictly between. None is no end."""
    if (low is None or low < 0) and (high is None or high > 0):
        return Fraction(0)
    if low is None or (high is not None and high <= 0):
        return -simplest_between(None if high is None else -high, None if low is None else -low)
    whole = math.floor(low)
    if high is None or whole + 1 < high:
        return Fraction(whole + 1)
    return whole + 1 / simplest_between(
        1 / (high - whole), 1 / (low - whole) if low > whole else None
    )


Line = UnivariateDecider  # FORWARD
Place = SamplePoint  # FORWARD
