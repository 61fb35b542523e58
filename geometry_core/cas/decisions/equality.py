"""Is a line equal to an expression, wherever that has a value and the givens hold?"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, cells
from geometry_core.cas.decisions.truth import holds, holds_exactly, holds_numerically
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator, coordinates
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import Node, Sym, variables_of
from geometry_core.protocol.deadline import Deadline

_QUICK_TRIALS, _THOROUGH_TRIALS = 7, 72


@dataclass(frozen=True)
class Counterexample:
    """A point at which the two differ. The values are over balls."""

    at: dict[str, ExactValue]
    expected: ExactValue
    found: ExactValue | None  # None if the line has no value there
    evaluate: Evaluator  # at that point
    why: str = ""  # why it has none


def refutation(
    world: Assumptions, expected: Node, line: Node, deadline: Deadline, needs: Sequence[Node] = ()
) -> Counterexample | None:
    """None if they are proved equal, and the line and its `needs` almost always have a value.

    Raises `Undecided` if neither that nor a counterexample is found.
    """
    trees = expected, line, *needs
    found, is_tried = sampled(world, trees, _QUICK_TRIALS, balls.DEFAULT_BITS, deadline)
    if found:
        return found
    try:
        doubts = _doubts(world, trees, deadline)
    except Undecided:
        doubts = [{}]
    # Two formulas that have no value anywhere reduce to the same thing all too easily.
    if not doubts and is_tried:
        return None
    for fixed in filter(None, doubts):
        if found := sampled(world, trees, 2, 1_000, deadline, fixed)[0]:
            return found
    found, is_tried = sampled(world, trees, _THOROUGH_TRIALS, 1_000, deadline)
    if found or (not doubts and (is_tried or _has_room(world, expected, deadline))):
        return found
    raise Undecided


def has_value(world: Assumptions, tree: Node, deadline: Deadline) -> bool:
    """Somewhere that the givens allow."""
    trials = (
        sampled(world, (tree, tree), n, balls.DEFAULT_BITS, deadline) for n in (2, _THOROUGH_TRIALS)
    )
    return any(is_tried for _, is_tried in trials) or _has_room(world, tree, deadline)


def is_equal(world: Assumptions, first: Node, second: Node, deadline: Deadline) -> bool:
    with suppress(Undecided):
        return refutation(world, first, second, deadline) is None
    return False


def seems_equal(world: Assumptions, first: Node, second: Node, deadline: Deadline) -> bool:
    """At a few points. That serves to explain a mistake, never to accept a line."""
    found, is_tried = sampled(world, (first, second), 4, balls.DEFAULT_BITS, deadline)
    return is_tried and not found


def sampled(
    world: Assumptions,
    trees: Sequence[Node],
    count: int,
    bits: int,
    deadline: Deadline,
    fixed: Mapping[str, Fraction] | None = None,
) -> tuple[Counterexample | None, bool]:
    """Also whether there was a point at which all the trees had a value."""
    is_tried, holes = False, []
    is_constant = not variables_of(*trees) and not world.system.functions
    with balls.precision(bits):
        for branch, evaluate in sampling.sample_points(world, 1 if is_constant else count, fixed):
            deadline.check()
            try:
                wanted = evaluate(trees[0])
            except (Undefined, Undecided):
                continue
            try:
                found, *_ = map(evaluate, trees[1:])
                gap = coordinates(evaluate.difference(trees[0], trees[1]))
            except Undecided:
                continue
            except Undefined as cause:
                hole = Counterexample(_letters(evaluate, trees), wanted, None, evaluate, str(cause))
                holes += [] if branch.is_special else [hole]
                if holes and (is_constant or _is_wide(world, trees, evaluate)):
                    return hole, is_tried
                continue
            if not all(part.contains(0) for part in gap):
                return Counterexample(_letters(evaluate, trees), wanted, found, evaluate), True
            is_tried = True
    return (holes[0] if len(holes) > count / 2 and not is_tried else None), is_tried


def _letters(evaluate: Evaluator, trees: Sequence[Node]) -> dict[str, ExactValue]:
    system = evaluate.system
    named = [name for name in evaluate.variables if "." not in name]
    own = [name for name in named if name not in system.definitions or name in variables_of(*trees)]
    return {name: evaluate(Sym(name)) for name in sorted(own)}


def _is_wide(world: Assumptions, trees: Sequence[Node], at: Evaluator) -> bool:
    """Is the hole more than a point or a curve? Then it is still there after a small move."""
    for step in (3, -5, 7, -11):

        def moved(name: str, kind: str, step: int = step) -> ExactValue:
            start = at.letters[name] if name in at.letters else at.numbers.variable(name, kind)
            shift = Fraction(step * (7 + sum(map(ord, name)) ** 2 % 89), 10**9)
            return start if kind == "integer" else start + balls.ball(shift)

        evaluate = Evaluator(at.system, balls.BallDomain(at.system.is_complex, moved))
        with suppress(Undefined, Undecided):
            if not all(
                holds(c, partial(holds_numerically, evaluate=evaluate)) for c in world.conditions
            ):
                continue
            evaluate(trees[0])
            try:
                list(map(evaluate, trees[1:]))
            except Undefined:
                return True
    return False


def _gaps(
    world: Assumptions, trees: Sequence[Node], evaluate: ExactEvaluator
) -> list[Scalar] | bool:
    """What is not seen to vanish in a cell. True if the line has no value there."""
    evaluate.divides_by_length = not any("." in name for name in evaluate.system.definitions)
    if not all(holds(c, partial(holds_exactly, evaluate=evaluate)) for c in world.conditions):
        return False
    evaluate(trees[0])
    try:
        list(map(evaluate, trees[2:]))
        gap = coordinates(evaluate.difference(trees[0], trees[1]))
    except Undefined:
        return True
    return [part for part in gap if not evaluate.numbers.is_zero(part)]


def _doubts(
    world: Assumptions, trees: Sequence[Node], deadline: Deadline
) -> list[dict[str, Fraction]]:
    """For each cell in which they may differ, a point of it if one is known."""
    found, has_room = [], False
    for branch in world.branches:
        for cell in cells(branch.system, partial(_gaps, world, trees), deadline):
            has_room |= isinstance(cell.result, list)
            if not cell.result or (cell.result is True and branch.is_special):
                continue
            from geometry_core.cas.decisions import semialgebraic  # z3 is seldom needed

            gaps = [] if cell.result is True else cell.result
            if (point := semialgebraic.point_of(cell.numbers, gaps, deadline)) is not None:
                found.append(point)
                if len(found) == 3:
                    return found
    return found if has_room else [*found, {}]


def _has_room(world: Assumptions, expected: Node, deadline: Deadline) -> bool:
    """Has the expression a value somewhere that the usual trials miss, as √(x − 1000) has?"""
    from geometry_core.cas.decisions import semialgebraic

    for branch in world.branches:
        for cell in cells(branch.system, partial(_gaps, world, (expected, expected)), deadline):
            point = (
                semialgebraic.point_of(cell.numbers, [], deadline) if cell.result == [] else None
            )
            if point and sampled(world, (expected, expected), 2, 1_000, deadline, point)[1]:
                return True
    return False


Refutation = Counterexample  # FORWARD
