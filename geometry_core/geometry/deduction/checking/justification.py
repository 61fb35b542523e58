"""Derives a whole line by its reason. A line may state several facts, or a chain a = b = c.

Every part must follow by the reason or be known already, and at least one must follow by the
reason. The rule matcher derives each part, and has the kernel check it.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import MAX_COMBINED, Accepted, MissingPremises
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.statements import Atom, Chain, Equation, Statement, atoms


class Shortfall(NamedTuple):
    """A part of a line that does not follow."""

    claim: Atom
    near_misses: list[
        MissingPremises
    ]  # instances of the rules that would give it, but lack a premise


def justify_line(
    statements: Sequence[Statement], rules: list[Rule], matcher: RuleMatcher
) -> list[Accepted] | Shortfall:
    """The steps that give the line, those by `rules` first, or the part at fault.

    May raise `OutOfTime`.
    """
    parts = atoms(statements)
    derivation = _LineDerivation(rules, matcher, may_restate=len(parts) > 1)
    for statement in statements:
        if isinstance(statement, Chain):
            if not derivation.derive_chain(statement):
                return derivation.shortfalls[0]
        elif not derivation.derive(statement):
            return derivation.shortfalls[-1]
    if not derivation.uses_reason:
        return derivation.shortfalls[0]
    # The limit on algebra is for the whole line, or a chain could get round it.
    combined = {known for step in derivation.steps if step.rule is ALGEBRA for known in step.used}
    if len(combined) > MAX_COMBINED:
        return derivation.shortfalls[0] if derivation.shortfalls else Shortfall(parts[0], [])
    return sorted(derivation.steps, key=lambda step: step.rule not in rules)


def simplest_first(setting: GeometrySetting) -> list[Rule]:
    """The allowed rules, in the order in which to try them for a line that gives no reason."""

    def rank(rule: Rule) -> tuple[bool, bool, bool, bool, float]:
        is_basic = rule in (GIVEN, REFLEXIVE)
        return rule is EARLIER, not is_basic, not rule.is_definition, rule is not ALGEBRA, rule.cost

    return sorted(setting.allowed_in_order, key=rank)


class _LineDerivation:
    """Collects the steps for the parts of one line."""

    def __init__(self, rules: list[Rule], matcher: RuleMatcher, may_restate: bool) -> None:
        self._rules = rules
        self._matcher = matcher
        self._may_restate = may_restate
        self.steps: list[Accepted] = []
        self.uses_reason = False
        self.shortfalls: list[Shortfall] = []  # the parts that the rules did not give

    def derive(self, claim: Atom) -> bool:
        """Derive one part by the rules or, failing that, as something that is known already."""
        outcome = self._matcher.justify(claim, self._rules)
        if isinstance(outcome, Accepted):
            self.uses_reason = True
            self.steps.append(outcome)
            return True
        self.shortfalls.append(Shortfall(claim, outcome))
        restatement = _restate(claim, self._matcher.knowledge) if self._may_restate else None
        if restatement and self._matcher.permits(restatement):
            self.steps.append(restatement)
            return True
        return False

    def derive_chain(self, chain: Chain) -> bool:
        """Derive enough equations to link all the members. Any pairs will do, neighbours first."""
        members = chain.members
        components = {member: {member} for member in members}
        for i, j in sorted(combinations(range(len(members)), 2), key=lambda ij: ij[1] - ij[0]):
            left, right = members[i], members[j]
            # Until the reason has been used, even a redundant link may be the one that uses it.
            if self.uses_reason and right in components[left]:
                continue
            if self.derive(Equation(left, right)):
                joined = components[left] | components[right]
                components.update(dict.fromkeys(joined, joined))
        return len(components[members[0]]) == len(components)


def _restate(atom: Atom, knowledge: Knowledge) -> Accepted | None:
    """A step for an atom that is known already, or that equates a thing with itself."""
    support = knowledge.support(atom)
    if support is not None:
        return Accepted(atom, EARLIER, used=tuple(support))
    if isinstance(atom, Equation) and not knowledge.canonicalizer.polynomial(atom):
        return Accepted(atom, EARLIER)
    return None
