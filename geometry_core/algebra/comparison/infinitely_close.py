"""Checks links with ≈ among the hyperreals: the two sides differ by an infinitesimal.

Values are expanded as series in the problem's one infinitesimal h. A value is infinitesimal if its
leading term has a positive order in h, and infinite if that order is negative.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link_checker import LinkChecker, LinkContext, LinkRejection
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.decisions.orders_of_magnitude import LeadingTerm, leading_term
from geometry_core.cas.errors import ENGINE_FAILURES, Undecided, Undefined
from geometry_core.cas.normal_forms.forms import NormalForms, complexity
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Div, Node, Relation, Sym
from geometry_core.protocol.errors import ReadError

# A reason with one of these words claims that the link is a multiple of an earlier one.
_CLAIMS_MULTIPLYING = re.compile(r"(?i)multipl|times|divi[ds]|cancel")
_MULTIPLIER_RULE = "Values that are infinitely close stay so only if the multiplier is finite."
_MAX_EARLIER_LINKS = 8


class _Multiplier(NamedTuple):
    tree: Node
    is_infinite: bool


class InfinitelyCloseLinks(LinkChecker):
    signs = "=≈"
    skill = "infinitesimals"

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        if not setting.system.infinitesimal:
            raise ReadError("Under Show:, ≈ means infinitely close. Add “Over: hyperreals”.")
        super().__init__(setting, goal)
        self.infinitesimal = Sym(setting.system.infinitesimal)
        system = replace(setting.system, definitions={})
        # These normal forms treat defined variables as free, and so keep their names.
        self.opaque_forms = NormalForms(Assumptions(system, (SolutionBranch(system),), ()))

    def refute(self, link: Relation, context: LinkContext) -> LinkRejection | None:
        """By the leading term of the difference of the two sides."""
        assumptions, deadline = context.assumptions, context.deadline
        if equality.is_equal(assumptions, link.left, link.right, deadline.part(0.5)):
            return None
        is_equation = link.sign == "="
        order_needed = inf if is_equation else 0
        try:
            difference = leading_term(assumptions, link.right - link.left, deadline, order_needed)
        except Undefined as cause:
            return LinkRejection(f"That has no value: {cause}.", "undefined")
        if difference.order == inf or (difference.order > 0 and not is_equation):
            return None
        if difference.coefficient is None:
            raise Undecided
        if difference.order > 0:
            return LinkRejection("They are infinitely close, but not equal. Use ≈.", "rounded")
        first_term = write(self.term_to_tree(difference))
        message = f"The difference is {difference.kind}: its first term is {first_term}."
        for multiplier in self._multipliers(link, context):
            if multiplier.is_infinite:
                advice = f"You have multiplied by {write(multiplier.tree)}, which is infinite."
                return LinkRejection(
                    f"{message} {advice} {_MULTIPLIER_RULE}", "infinite-multiplier"
                )
        return LinkRejection(message)

    def check_line(
        self, links: Sequence[Relation], reason: str, context: LinkContext
    ) -> LinkRejection | None:
        """A true line is rejected too if it claims to multiply, but has no finite multiplier."""
        if rejection := super().check_line(links, reason, context):
            return rejection
        if _CLAIMS_MULTIPLYING.search(reason):
            for link in links:
                if link.sign == "≈" and (rejection := self._check_multiplying(link, context)):
                    return rejection
                context = replace(context, earlier=(*context.earlier, link))
        return None

    def term_to_tree(self, term: LeadingTerm) -> Node:
        """A leading term, which must have a finite order, as a coefficient and a power of h."""
        coefficient = term.coefficient or ZERO
        power = self.infinitesimal ** abs(Fraction(term.order))
        return coefficient / power if term.order < 0 else coefficient * power

    def _check_multiplying(self, link: Relation, context: LinkContext) -> LinkRejection | None:
        multipliers = list(self._multipliers(link, context))
        if not multipliers:
            message = "That is true, but it is no multiple of an earlier line with ≈."
            return LinkRejection(message, "wrong-reason", "unjustified")
        if all(multiplier.is_infinite for multiplier in multipliers):
            message = f"That is true, but the multiplier {write(multipliers[0].tree)} is infinite."
            return LinkRejection(
                f"{message} {_MULTIPLIER_RULE}", "infinite-multiplier", "unjustified"
            )
        return None

    def _multipliers(self, link: Relation, context: LinkContext) -> Iterator[_Multiplier]:
        """Each m for which the link is ma ≈ mb, where a ≈ b or b ≈ a is a recent link."""
        assumptions, deadline = context.assumptions, context.deadline
        recent = [earlier for earlier in reversed(context.earlier) if earlier.sign == "≈"]
        for earlier in recent[:_MAX_EARLIER_LINKS]:
            for a, b in ((earlier.left, earlier.right), (earlier.right, earlier.left)):
                with suppress(*ENGINE_FAILURES):
                    if equality.is_equal(assumptions, link.left * b, link.right * a, deadline):
                        ratio = Div(link.left, a) if a != ZERO else Div(link.right, b)
                        shortest = min((ratio, *self.opaque_forms.of(ratio)), key=complexity)
                        yield _Multiplier(
                            shortest, leading_term(assumptions, ratio, deadline).order < 0
                        )
