"""Writes the solution set of one unknown as a condition: points and intervals.

The input is a decomposition of the number line, from left to right, into points and the open
intervals between them, each paired with whether it belongs to the set.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

from geometry_core.cas.decisions.one_unknown import SamplePoint
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.numbers import balls, radicals
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import (
    ALWAYS,
    IMAGINARY_UNIT,
    REVERSED_SIGN,
    Condition,
    Node,
    Relation,
    RootOf,
    Sym,
    as_rational,
    decimal,
    join_conditions,
    map_children,
)
from geometry_core.protocol.deadline import Deadline


def describe_real_set(
    x: Sym, cells: Sequence[tuple[SamplePoint, bool]], decimal_places: int, deadline: Deadline
) -> Condition:
    """Such as "x = 0 or 1 < x ≤ 2". Irrational values are rounded, unless `decimal_places` is 0."""
    write_value = partial(_value_of, decimal_places=decimal_places, deadline=deadline)
    places = [place for place, _ in cells]
    cases = []
    for is_in_set, run in groupby(range(len(cells)), key=lambda index: cells[index][1]):
        if is_in_set:
            indices = list(run)
            cases.append(_describe_run(x, places, indices[0], indices[-1], write_value))
    return join_conditions("or", cases)


def describe_complex_set(
    x: Sym, cells: Sequence[tuple[SamplePoint, bool]], decimal_places: int, deadline: Deadline
) -> Condition:
    """Finitely many points, or all but finitely many. The last cell is all the other numbers."""
    write_value = partial(_value_of, decimal_places=decimal_places, deadline=deadline)
    _, is_cofinite = cells[-1]
    exceptions = [write_value(place) for place, is_in_set in cells if is_in_set != is_cofinite]
    if is_cofinite:
        return join_conditions("and", (Relation(x, "≠", value) for value in exceptions))
    return join_conditions("or", (Relation(x, "=", value) for value in exceptions))


def _describe_run(
    x: Sym,
    places: list[SamplePoint],
    first: int,
    last: int,
    write_value: Callable[[SamplePoint], Node],
) -> Condition:
    """The point or the interval that is made of the places from `first` to `last`."""
    if first == last and not places[first].is_gap:
        return Relation(x, "=", write_value(places[first]))
    lower = upper = None
    if not places[first].is_gap:
        lower = Relation(write_value(places[first]), "≤", x)
    elif first > 0:
        lower = Relation(write_value(places[first - 1]), "<", x)
    if not places[last].is_gap:
        upper = Relation(x, "≤", write_value(places[last]))
    elif last + 1 < len(places):
        upper = Relation(x, "<", write_value(places[last + 1]))
    if lower and upper:
        return join_conditions("and", [lower, upper])
    if lower:
        return Relation(x, REVERSED_SIGN[lower.sign], lower.left)
    return upper or ALWAYS


def _value_of(place: SamplePoint, decimal_places: int, deadline: Deadline) -> Node:
    if not decimal_places or as_rational(place.tree) is not None:
        return _to_radicals(place.tree, deadline)
    value = balls.midpoint(place.value)
    return (
        decimal(value.real, decimal_places) + decimal(value.imag, decimal_places) * IMAGINARY_UNIT
    )


def _to_radicals(tree: Node, deadline: Deadline) -> Node:
    """Write each `RootOf` in radicals. Raises `Undecided` if that cannot be done."""
    if not isinstance(tree, RootOf):
        return map_children(tree, lambda child: _to_radicals(child, deadline))
    evaluate = exact_evaluator(NumberSystem(is_complex=True), deadline=deadline)
    numbers = evaluate.numbers
    ring = UnivariateRing(numbers.variable("x", "real"))
    polynomial = ring.from_descending(
        [evaluate.scalar(coefficient) for coefficient in reversed(tree.coefficients)]
    )
    roots = radicals.roots(numbers, ring, polynomial)
    target = tree.near or 0
    return scalar_to_tree(min(roots, key=lambda r: abs(radicals.approximate(numbers, r) - target)))
