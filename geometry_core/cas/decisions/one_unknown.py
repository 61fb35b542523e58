"""Conditions on one unknown, decided by a cylindrical decomposition of the line.

A relation keeps its truth value between neighbouring critical points, so it is enough to test
each critical point, and one rational number from each gap between them. The exception is a
gap in which a power has a negative base and a varying exponent: see `signed_powers`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import pairwise

from flint import acb

from geometry_core.cas.decisions.critical_points import CriticalPointFinder
from geometry_core.cas.decisions.sign_cases import compute_constant, constant_ball
from geometry_core.cas.decisions.signed_powers import branches, signed_powers
from geometry_core.cas.decisions.truth import (
    Query,
    depends_on_open_size,
    holds_exactly,
    holds_numerically,
)
from geometry_core.cas.errors import LimitExceeded, Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    ZERO,
    Condition,
    Node,
    Pow,
    Relation,
    RootOf,
    as_rational,
    relations,
    replace_subtrees,
    to_node,
    walk,
)
from geometry_core.protocol.deadline import Deadline

_MAX_CRITICAL_POINTS = 400
_MAX_INTEGERS_EACH_WAY = 20  # that are tried in a gap where a base is negative


@dataclass(frozen=True)
class SamplePoint:
    """A critical point, or a rational number that stands for the whole gap in which it lies."""

    tree: Node
    value: acb
    is_gap: bool = False
    ends: tuple[Fraction | None, Fraction | None] = (None, None)  # of a gap; None if infinite


class UnivariateDecider:
    """Decides conditions on one real or complex unknown, and remembers what it has computed.

    If a condition is periodic, the answers are about `window` alone. Any method may raise
    `Undecided`.
    """

    def __init__(self, system: NumberSystem, unknown: str, window: tuple[float, float]) -> None:
        self.system = system
        self.unknown = unknown
        self.finder = CriticalPointFinder(system, unknown, window)
        self._points: dict[Node, SamplePoint | None] = {}  # None for an undefined constant
        self._truth_values: dict[tuple[Relation, Node], bool] = {}

    def find_witness(self, query: Query, deadline: Deadline) -> Node | None:
        """The simplest value that meets the query, or None if no value does."""
        conditions = [*query.holding, *query.failing]
        points = self.sample_points(conditions, deadline)
        powers = self._signed_powers(conditions)
        doubt = None
        for point in sorted(points, key=lambda point: len(repr(point.tree))):
            try:
                if not self.allows(point):
                    continue
                if self._meets(query, point, deadline):
                    return point.tree
                if point.is_gap and (value := self._search_gap(query, point, powers, deadline)):
                    return value
            except Undecided as error:
                doubt = error  # A later point may still settle the question.
        if doubt:
            raise doubt
        if depends_on_open_size(self.system, query):
            raise Undecided  # Matrices of another size may meet the query.
        return None

    def _meets(self, query: Query, point: SamplePoint, deadline: Deadline) -> bool:
        return query.is_met(partial(self.holds_at, point=point, deadline=deadline))

    def _signed_powers(self, trees: Sequence[Node | Condition]) -> dict[Node, Pow]:
        return {} if self.system.is_complex else signed_powers(trees, self.unknown)

    def _search_gap(
        self, query: Query, gap: SamplePoint, powers: dict[Node, Pow], deadline: Deadline
    ) -> Node | None:
        """A witness that the gap's own point may have missed, since a base is negative there.

        Returns None only if no branch of the powers meets the query, or every value was tried.
        """
        negative = {
            written: power
            for written, power in powers.items()
            if self.holds_at(Relation(power.base, "<", ZERO), gap, deadline)
        }

        def holds_on(branch: dict[Node, Node], relation: Relation) -> bool:
            left, right = (replace_subtrees(s, branch) for s in (relation.left, relation.right))
            return self.holds_at(Relation(left, relation.sign, right), gap, deadline)

        cases = branches(negative, with_undefined=True)
        if not negative or not any(query.is_met(partial(holds_on, branch)) for branch in cases):
            return None
        low, high = gap.ends
        middle = round(simplest_between(low, high))
        nearby = range(middle - _MAX_INTEGERS_EACH_WAY, middle + _MAX_INTEGERS_EACH_WAY + 1)
        inside = [n for n in nearby if (low is None or low < n) and (high is None or n < high)]
        for n in sorted(inside, key=abs):
            if self._meets(query, _rational_point(Fraction(n)), deadline):
                return to_node(n)
        are_all_tried = nearby[0] not in inside and nearby[-1] not in inside
        if are_all_tried and self.system.kind(self.unknown) == "integer":
            return None
        raise Undecided

    def allows(self, point: SamplePoint) -> bool:
        """Whether the unknown can have this value, which matters only if it is an integer.

        A gap is represented by its simplest number, and that is whole if any number in it is.
        """
        if self.system.kind(self.unknown) != "integer":
            return True
        value = as_rational(point.tree)
        if value is None and point.value.contains_integer():
            raise Undecided
        return value is not None and value.denominator == 1

    def sample_points(
        self, conditions: Sequence[Condition], deadline: Deadline
    ) -> list[SamplePoint]:
        """The critical points of the conditions and the gaps about them, in ascending order.

        In the complex plane there is only one gap, which comes last.
        """
        self.finder.deadline = deadline
        differences = (r.left - r.right for condition in conditions for r in relations(condition))
        trees = dict.fromkeys(
            tree
            for difference in differences
            for branch in branches(self._signed_powers([difference]))
            for tree in self.finder.points(replace_subtrees(difference, branch))
        )
        if len(trees) > _MAX_CRITICAL_POINTS:
            raise Undecided
        low, high = self.finder.window if self.finder.is_windowed else (-math.inf, math.inf)
        defined = filter(None, (self._critical_point(tree, deadline) for tree in trees))
        points = [point for point in defined if low <= balls.midpoint(point.value).real <= high]
        # Where several formulas give one number, the first is kept, so the simplest must lead.
        points.sort(key=_complexity)
        if self.system.is_complex:
            return self._decompose_plane(points, deadline)
        return list(self._decompose_line(points, low, high, deadline))

    def _decompose_plane(self, points: list[SamplePoint], deadline: Deadline) -> list[SamplePoint]:
        distinct: list[SamplePoint] = []
        for point in points:
            if not any(self._are_equal(point, other, deadline) for other in distinct):
                distinct.append(point)
        distinct.sort(key=lambda point: (float(point.value.real), float(point.value.imag)))
        integers = (_rational_point(Fraction(n), is_gap=True) for n in range(1, len(distinct) + 2))
        gap = next(n for n in integers if not any(n.value.overlaps(p.value) for p in distinct))
        return [*distinct, gap]

    def _decompose_line(
        self, points: list[SamplePoint], low: float, high: float, deadline: Deadline
    ) -> Iterator[SamplePoint]:
        """Yield the distinct points in order, with a gap wherever there is room for one."""

        def compare(a: SamplePoint, b: SamplePoint) -> int:
            if self._are_equal(a, b, deadline):
                return 0
            return 1 if a.value.real > b.value.real else -1

        ordered = sorted(points, key=cmp_to_key(compare))
        distinct = ordered[:1] + [b for a, b in pairwise(ordered) if compare(a, b) != 0]
        with balls.precision(balls.DEFAULT_BITS):
            enclosures = [balls.bounds(point.value.real) for point in distinct]
        gap_start = None if math.isinf(low) else Fraction(low)
        for point, (lower, upper) in zip(distinct, enclosures, strict=True):
            yield from _gap(gap_start, lower)
            yield point
            gap_start = upper
        yield from _gap(gap_start, None if math.isinf(high) else Fraction(high))

    def _are_equal(self, a: SamplePoint, b: SamplePoint, deadline: Deadline) -> bool:
        if a.tree == b.tree:
            return True
        if not a.value.overlaps(b.value):
            return False
        # The relation is between constants, so it can be tested at any point.
        if not self.holds_at(Relation(a.tree, "=", b.tree), _rational_point(Fraction(0)), deadline):
            raise Undecided  # They differ, but by too little to be put in order.
        return True

    def _critical_point(self, tree: Node, deadline: Deadline) -> SamplePoint | None:
        if tree not in self._points:
            is_complex = self.system.is_complex
            try:
                simplified = _simplify_constant(tree, is_complex, deadline)
                with balls.precision(balls.DEFAULT_BITS):
                    value = constant_ball(is_complex, simplified)
                self._points[tree] = SamplePoint(simplified, value)
            except Undefined:
                self._points[tree] = None
        return self._points[tree]

    def holds_at(self, relation: Relation, point: SamplePoint, deadline: Deadline) -> bool:
        """Whether the relation is true when the unknown has this value."""
        key = relation, point.tree
        if key not in self._truth_values:
            deadline.check()
            self._truth_values[key] = self._test(relation, point, deadline)
        return self._truth_values[key]

    def _test(self, relation: Relation, point: SamplePoint, deadline: Deadline) -> bool:
        """Try ball arithmetic, and exact arithmetic only if the sides are too close for that."""
        numbers = balls.BallDomain(self.system.is_complex, lambda name, kind: point.value)
        try:
            with balls.precision(balls.DEFAULT_BITS):
                return holds_numerically(relation, Evaluator(self.system, numbers))
        except LimitExceeded:
            raise Undecided from None
        except Undecided:
            definitions = {**self.system.definitions, self.unknown: point.tree}
            at_point = replace(self.system, definitions=definitions)
            return compute_constant(at_point, partial(holds_exactly, relation), deadline)


def _simplify_constant(constant: Node, is_complex: bool, deadline: Deadline) -> Node:
    """The normal form, unless it would turn the arcsine that a pupil expects into an arctangent."""
    if _has_unnamed_root(constant):
        return constant
    simplified = compute_constant(
        NumberSystem(is_complex),
        lambda evaluate: scalar_to_tree(evaluate.scalar(constant)),
        deadline,
    )
    if "arctan" in repr(simplified) and "arctan" not in repr(constant):
        return constant
    return simplified


def _has_unnamed_root(tree: Node) -> bool:
    return any(isinstance(part, RootOf) for part in walk(tree))


def _complexity(point: SamplePoint) -> tuple[bool, int]:
    return _has_unnamed_root(point.tree), len(repr(point.tree))


def _rational_point(value: Fraction, is_gap: bool = False) -> SamplePoint:
    with balls.precision(balls.DEFAULT_BITS):
        return SamplePoint(to_node(value), balls.ball(value), is_gap)


def _gap(low: Fraction | None, high: Fraction | None) -> Iterator[SamplePoint]:
    """Yield the sample point of an open interval, unless the interval is empty."""
    if low is None or high is None or low < high:
        yield replace(_rational_point(simplest_between(low, high), is_gap=True), ends=(low, high))


def simplest_between(low: Fraction | None, high: Fraction | None) -> Fraction:
    """The fraction of least denominator strictly between the ends, by continued fractions.

    None stands for an infinite end. Between 1/3 and 1/2 it is 2/5.
    """
    if (low is None or low < 0) and (high is None or high > 0):
        return Fraction(0)
    if low is None or (high is not None and high <= 0):
        return -simplest_between(None if high is None else -high, None if low is None else -low)
    whole = math.floor(low)
    if high is None or whole + 1 < high:
        return Fraction(whole + 1)
    reciprocal_low = 1 / (high - whole)
    reciprocal_high = 1 / (low - whole) if low > whole else None
    return whole + 1 / simplest_between(reciprocal_low, reciprocal_high)
