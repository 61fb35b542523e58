"""Checks links with ∝: one multivector is a non-zero scalar multiple of another.

In the conformal model, such multiples stand for the same point, line or circle.
"""

from geometry_core.algebra.common.counterexamples import describe_point
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link_checker import (
    LinkChecker,
    LinkContext,
    LinkRejection,
    refute_equation,
)
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.results import Proved
from geometry_core.expressions.tree import ZERO, Relation, call
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

_OPENING_SECONDS = 3


class ProportionalityLinks(LinkChecker):
    signs = "=∝"
    skill = "comparing up to scale"

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        if not setting.system.geometry:
            raise ReadError("∝ compares multivectors. Name their model under Over:.")
        super().__init__(setting, goal)
        if equality.is_equal(
            setting.assumptions, goal.left, ZERO, Deadline.after(_OPENING_SECONDS)
        ):
            raise ReadError("The left side is 0, which stands for no object.")

    def refute(self, link: Relation, context: LinkContext) -> LinkRejection | None:
        if link.sign != "=":
            return _refute_proportionality(link, context)
        rejection = refute_equation(link, context)
        if rejection and not _refute_proportionality(link, context):
            return rejection._replace(message="That is a multiple of it, but not equal. Use ∝.")
        return rejection


def _refute_proportionality(link: Relation, context: LinkContext) -> LinkRejection | None:
    """Two non-zero vectors of coordinates are proportional just if all their 2×2 minors vanish."""
    assumptions, deadline = context.assumptions, context.deadline
    for side in (link.left, link.right):
        if isinstance(equality.decide_equality(assumptions, side, ZERO, deadline), Proved):
            return LinkRejection("One side is 0, and the factor of a ∝ may not be.")
    minors = call("minors", link.left, link.right)
    result = equality.decide_equality(assumptions, minors, ZERO, deadline)
    if isinstance(result, Proved):
        return None
    point = result.point
    subject = f"With {describe_point(point, assumptions.system)}, this" if point else "This"
    return LinkRejection(f"{subject} is no multiple of what it follows.")
