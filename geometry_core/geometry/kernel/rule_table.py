"""What the kernel must be told of the rules of a course. `rules.table` fills it in."""

from dataclasses import dataclass
from functools import cached_property

from geometry_core.geometry.kernel.rule import Form, Role, Rule
from geometry_core.geometry.terms.statements import Fact


@dataclass(frozen=True, eq=False)
class RuleTable:
    """Any rule can be checked from its own forms. These are the ones that the kernel looks up."""

    rules: tuple[Rule, ...]  # all of them: their tacit forms apply without being cited

    # The reasons that have no forms, because `step` has a check for each.
    given: Rule
    earlier: Rule
    reflexive: Rule
    algebra: Rule
    figure: Rule

    # The equality of a circle's radii, which holds for any number of points.
    radii: Rule

    # The definitions by which a line may restate a rule's conclusion, as "∠ABC = 90°" restates
    # "AB ⊥ BC". Strict checking allows fewer of them.
    restating: tuple[Rule, ...]
    restating_if_strict: tuple[Rule, ...]

    def tacit_forms(self, role: Role, kind: str) -> list[Form]:
        """The forms that say what a fact of this kind "means", or what it "unfolds" to."""
        return self._tacit_index.get((role, kind), [])

    @cached_property
    def _tacit_index(self) -> dict[tuple[Role, str], list[Form]]:
        index: dict[tuple[Role, str], list[Form]] = {}
        for rule in self.rules:
            for form in rule.tacit:
                subject = form.premises[0] if form.role == "means" else form.conclusion
                if isinstance(subject, Fact):
                    index.setdefault((form.role, subject.kind), []).append(form)
        return index
