"""A true claim that did not follow by its reason, and a guess at what the student had in mind."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import Accepted, MissingPremises
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import Atom, Fact


class _Implausibility(NamedTuple):
    """A sort key. The smaller it is, the likelier that the student meant this instance."""

    absent_objects: int  # circles and feet that it needs, and that the figure does not have
    unknown_premises: int  # even with lenient checking
    is_definition_backwards: bool  # it concludes the thing defined
    negated_known_premises: int
    assumed_goals: int
    undrawn_segments: int


@dataclass(frozen=True)
class FailedStep:
    state: ProofState
    rules: tuple[Rule, ...]  # those that the reason may mean, and that are allowed
    cited: tuple[int, ...]
    claim: Atom
    near_misses: list[MissingPremises]
    matcher: RuleMatcher  # it knows only what the line may use

    @cached_property
    def likeliest_miss(self) -> MissingPremises | None:
        return min(self.near_misses, key=self._implausibility, default=None)

    @property
    def rule_name(self) -> str:
        """Of the rule that the student most likely meant."""
        if self.likeliest_miss:
            return self.likeliest_miss.instance.form.rule.name
        return self.rules[0].name

    def follows_by(
        self, rules: Sequence[Rule], knowledge: Knowledge | None = None
    ) -> Accepted | None:
        """The step that other rules, or other knowledge, would have given."""
        matcher = self.matcher
        if knowledge:
            matcher = RuleMatcher(knowledge, matcher.bars, matcher.deadline)
        outcome = matcher.justify(self.claim, rules)
        return outcome if isinstance(outcome, Accepted) else None

    def _implausibility(self, miss: MissingPremises) -> _Implausibility:
        """A student means a rule's plainest form, with the circles and lines that are there."""
        form, premises = miss.instance.form, miss.instance.premises
        line_of = self.state.knowledge.canonicalizer.line
        drawn_lines = {line_of(*segment) for segment in self.state.drawn if len(segment) == 2}
        named_lines = (line_of(*segment) for atom in premises for segment in segments(atom))
        return _Implausibility(
            absent_objects=self._count_absent_objects(miss),
            unknown_premises=sum(self._lenient.support(atom) is None for atom in miss.missing),
            is_definition_backwards=form.role == "step" and form.rule.is_definition,
            negated_known_premises=len(miss.missing) - len(premises),
            assumed_goals=sum(map(self.state.is_open_goal, miss.missing)),
            undrawn_segments=sum(line not in drawn_lines for line in named_lines),
        )

    def _count_absent_objects(self, miss: MissingPremises) -> int:
        circles = self.state.knowledge.incidence.circles
        centres = {centre for circle in circles for centre in circle.centres}
        return sum(
            (fact.kind == "tangent" and fact.points[2] not in centres)
            or (fact.kind == "radii" and fact.points[0] not in centres)
            or (fact.kind == "concyclic" and not circles)
            or (fact.kind == "foot" and miss.instance.form.role == "means")
            for fact in miss.missing
            if isinstance(fact, Fact)
        )

    @cached_property
    def _lenient(self) -> Knowledge:
        return replace(self.state.knowledge, strict=False)
