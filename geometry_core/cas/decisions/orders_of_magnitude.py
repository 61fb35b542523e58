"""How large a formula is when one of its letters is infinitesimal."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import inf
from typing import Literal

from geometry_core.cas.decisions import equality, semialgebraic
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, cells
from geometry_core.cas.decisions.truth import holds, holds_exactly
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.series import Infinitesimals, Order, Shallow
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import ZERO, Node
from geometry_core.protocol.deadline import Deadline

_DEPTHS = (3, 6, 12)
MAGNITUDES = ("infinitesimal", "appreciable", "infinite")


@dataclass(frozen=True)
class LeadingTerm:
    """The first term of a series, for all values of the other letters but a few special ones."""

    order: Order
    lead: Node | None  # None if every term cancels up to that order

    @property
    def kind(self) -> str:
        return MAGNITUDES[(self.order <= 0) + (self.order < 0)]


def leading_term(
    world: Assumptions, tree: Node, deadline: Deadline, least: Order = 0
) -> LeadingTerm:
    """The largest that the givens allow. Terms of higher order than `least` may go unseen.

    Raises `Undecided`, and `Undefined` if it has no value.
    """
    for depth in _DEPTHS:
        with suppress(Shallow):
            return _size(world, tree, deadline, least, depth)
    raise Undecided


def _size(
    world: Assumptions, tree: Node, deadline: Deadline, least: Order, depth: int
) -> LeadingTerm:
    found, has_hole = [], False
    for branch in world.branches:
        for cell in cells(branch.system, partial(_lead, world, tree, least, depth), deadline):
            if cell.result is False:
                continue
            order, first = cell.result or (inf, None)
            sizes = [first] if first is not None else []
            point = (
                semialgebraic.point_of(cell.numbers, sizes, deadline)
                if cell.numbers.assumed_signs
                else {}
            )
            if point is None:
                continue
            if cell.result is None:
                has_hole = True
                continue
            lead = scalar_to_tree(sizes[0], factored=True) if sizes else None
            # A coefficient that is not seen to be zero must be shown not to be.
            trees = lead or ZERO, ZERO
            if (
                lead
                and not equality.sampled(world, trees, 12, balls.DEFAULT_BITS, deadline, point)[0]
            ):
                raise Undecided
            found.append(LeadingTerm(order, lead))
    if has_hole:
        raise Undecided if found else Undefined("it has no value")
    if not found:
        raise Undecided
    return min(found, key=lambda size: size.order)


def _lead(
    world: Assumptions, tree: Node, least: Order, depth: int, evaluate: ExactEvaluator
) -> tuple[Order, Scalar | None] | Literal[False]:
    if not all(holds(c, partial(holds_exactly, evaluate=evaluate)) for c in world.conditions):
        return False
    system = evaluate.system
    value = Evaluator(system, Infinitesimals(evaluate.numbers, system.infinitesimal, depth))(tree)
    if value.terms:
        lead: tuple[Fraction, Scalar] = value.lead
        return lead
    if value.error <= least and (value.error < inf and (least < inf or depth < _DEPTHS[-1])):
        raise Shallow
    return value.error, None


Size = LeadingTerm  # FORWARD
size_of = leading_term  # FORWARD
KINDS = MAGNITUDES  # FORWARD
