"""Finds the step that a student has in mind, from a claim and the rules that may justify it.

Each candidate is put to the kernel, and the first that it accepts is the answer.
"""

from collections.abc import Hashable, Iterable, Iterator

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Bars, Form, Rule
from geometry_core.geometry.kernel.step import Accepted, MissingPremises, RuleInstance
from geometry_core.geometry.matching.claim_instances import InstanceFinder
from geometry_core.geometry.matching.linear_combination import justify_equation, justify_inequality
from geometry_core.geometry.rules.bars import withheld_rule_behind
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.statements import Atom, Equation, Inequality, is_directed
from geometry_core.protocol.deadline import Deadline

_MAX_NEAR_MISSES = 60  # for each form of a rule


class RuleMatcher:
    """Justifies claims from some knowledge. Its searches raise `OutOfTime`."""

    def __init__(
        self,
        knowledge: Knowledge,
        bars: Bars,
        deadline: Deadline,
        suggestion: RuleInstance | None = None,
    ) -> None:
        """A suggested instance is tried first, to save the search."""
        self.knowledge = knowledge
        self.bars = bars
        self.deadline = deadline
        # For each claim that only the bars stopped, a rule that it would have used.
        self.withheld_behind: dict[Atom, Rule] = {}
        self._suggestion = suggestion
        self._finder = InstanceFinder(knowledge, deadline)
        self._definitions: dict[Equation, list[RuleInstance]] = {}

    def justify(self, claim: Atom, rules: Iterable[Rule]) -> Accepted | list[MissingPremises]:
        """An accepted step by one of the rules, or else the near misses.

        A near miss is an instance that would give the claim if its premises were known.
        """
        rules = list(rules)
        if self._suggestion and self._suggestion.form.rule in rules:
            suggested = step.by_rule(claim, self._suggestion, self.knowledge)
            if isinstance(suggested, Accepted) and self.permits(suggested, self._suggestion):
                return suggested
        near_misses = []
        for rule in rules:
            for outcome in self._outcomes(claim, rule):
                if isinstance(outcome, Accepted):
                    return outcome
                near_misses.append(outcome)
        indirect = self._justify_through_definition(claim, [rule for rule in rules if rule.forms])
        if isinstance(indirect, Accepted):
            return indirect
        return near_misses or indirect

    def permits(self, accepted: Accepted, instance: RuleInstance | None = None) -> bool:
        """Does a step that the kernel has accepted keep to the bars?"""
        rule = withheld_rule_behind(accepted, instance, self.knowledge.figure, self.bars)
        if rule:
            self.withheld_behind.setdefault(accepted.claim, rule)
        return rule is None

    def instances(self, claim: Atom, form: Form) -> Iterator[RuleInstance]:
        """Those that are true in the figure, and whose conclusion is about the claim's parts."""
        return self._finder.instances(claim, form)

    def _justify_through_definition(
        self, claim: Atom, rules: list[Rule]
    ) -> Accepted | list[MissingPremises]:
        """A rule may give a fact, such as a midpoint, that says the claim by its definition."""
        near_misses: list[MissingPremises] = []
        if not rules or not isinstance(claim, Equation):
            return near_misses
        for definition in self._definitions_giving(claim):
            for rule in rules:
                for outcome in self._outcomes(definition.premises[0], rule):
                    if isinstance(outcome, MissingPremises):
                        near_misses.append(outcome)
                        continue
                    accepted = step.by_meaning(claim, outcome, definition, self.knowledge)
                    if accepted and self.permits(accepted):
                        return accepted
        return near_misses

    def _definitions_giving(self, claim: Equation) -> list[RuleInstance]:
        """Instances of definitions that give the claim from one fact that is true in the figure."""
        if claim not in self._definitions:
            by_fact: dict[Hashable, RuleInstance] = {}
            for form in self.knowledge.restatements:
                for instance in self.instances(claim, form):
                    key = self.knowledge.canonicalizer.key(instance.premises[0])
                    if key not in by_fact and step.by_rule(claim, instance, self.knowledge):
                        by_fact[key] = instance
            self._definitions[claim] = list(by_fact.values())
        return self._definitions[claim]

    def _outcomes(self, claim: Atom, rule: Rule) -> Iterator[Accepted | MissingPremises]:
        accepted = self._justify_without_instance(claim, rule)
        if accepted and self.permits(accepted):
            yield accepted
        # The forms whose angles are of the claim's sort, ordinary or directed, are tried first.
        for form in sorted(rule.forms, key=lambda form: form.is_directed != is_directed(claim)):
            miss_count = 0
            for instance in self.instances(claim, form):
                self.deadline.check()
                outcome = step.by_rule(claim, instance, self.knowledge)
                if isinstance(outcome, Accepted):
                    if self.permits(outcome, instance):
                        yield outcome
                elif isinstance(outcome, MissingPremises) and miss_count < _MAX_NEAR_MISSES:
                    miss_count += 1
                    yield outcome

    def _justify_without_instance(self, claim: Atom, rule: Rule) -> Accepted | None:
        """For the reasons that the kernel checks directly, such as "algebra" and "given"."""
        knowledge = self.knowledge
        if rule is ALGEBRA and isinstance(claim, Equation):
            return justify_equation(claim, knowledge, self.deadline)
        if rule is ALGEBRA and isinstance(claim, Inequality):
            return justify_inequality(claim, knowledge, self.deadline)
        if rule is ALGEBRA and knowledge.canonicalizer.incidence.names:
            # Some point has two names, and one may be substituted for the other in any fact.
            return step.by_restating(claim, EARLIER, knowledge)
        if rule in (GIVEN, EARLIER, REFLEXIVE, FIGURE):
            return step.by_restating(claim, rule, knowledge)
        if rule.is_definition:
            return step.by_definition(claim, rule, knowledge)
        return None
