"""The solutions for one unknown, written out as points and intervals."""

from itertools import groupby

from geometry_core.cas.decisions.one_unknown import Place
from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.numbers import balls, radicals
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.tree import (
    UNIT,
    Condition,
    Node,
    Relation,
    RootOf,
    Sym,
    decimal,
    joined,
    rational,
    rebuilt,
)
from geometry_core.protocol.deadline import Deadline


def answer(
    x: Sym, places: list[tuple[Place, bool]], is_complex: bool, digits: int, deadline: Deadline
) -> Condition:
    """With `digits`, whatever is not rational is rounded."""

    def value(place: Place) -> Node:
        if not digits or rational(place.tree) is not None:
            return _in_radicals(place.tree, deadline)
        near = balls.midpoint(place.value)
        return decimal(near.real, digits) + decimal(near.imag, digits) * UNIT

    if is_complex:
        is_usual = places[-1][1]
        odd = (
            Relation(x, "≠" if is_usual else "=", value(p))
            for p, holds in places
            if holds != is_usual
        )
        return joined("and" if is_usual else "or", odd)
    cases = []
    for holds, group in groupby(range(len(places)), key=lambda n: places[n][1]):
        first, *_, last = [*(run := list(group)), run[-1]]
        if holds and first == last and not places[first][0].is_gap:
            cases.append(Relation(x, "=", value(places[first][0])))
        elif holds:
            low, high = places[first][0], places[last][0]
            above = [Relation(value(places[first - 1][0]), "<", x)] if low.is_gap and first else []
            above += [] if low.is_gap else [Relation(value(low), "≤", x)]
            below = (
                [Relation(x, "<", value(places[last + 1][0]))]
                if high.is_gap and last + 1 < len(places)
                else []
            )
            below += [] if high.is_gap else [Relation(x, "≤", value(high))]
            if above and not below:
                above = [Relation(x, {"<": ">", "≤": "≥"}[above[0].sign], above[0].left)]
            cases.append(joined("and", above + below))  # type: ignore[arg-type]
    return joined("or", cases)


def _in_radicals(tree: Node, deadline: Deadline) -> Node:
    if not isinstance(tree, RootOf):
        return rebuilt(tree, lambda part: _in_radicals(part, deadline))
    evaluate = exactly(NumberSystem(True), deadline=deadline)
    numbers, ring = evaluate.numbers, Ring(evaluate.numbers.letter("x", "real"))
    found = radicals.roots(
        numbers, ring, ring.of_row([evaluate(c) for c in tree.coefficients[::-1]])
    )
    return scalar_to_tree(
        min(found, key=lambda r: abs(radicals.approximately(numbers, r) - (tree.near or 0)))
    )
