"""Whether a step by a rule that is allowed uses, in effect, one that is withheld.

It can do so in three ways: by a form that says what the other rule says, by directed angles, which
make several rules into one, and inside the proof of an author's theorem.
"""

from collections.abc import Iterable

from geometry_core.geometry.kernel.rule import Bars, Form, Rule
from geometry_core.geometry.kernel.step import Accepted, RuleInstance
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.rules import directed
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import kinds_in


def withheld_rule_behind(
    step: Accepted, instance: RuleInstance | None, figure: Figure, bars: Bars
) -> Rule | None:
    """A withheld rule that the step uses, if any. For a theorem that uses one, the theorem."""
    if not bars.withheld:
        return None
    statements = [step.claim, *step.premises, *(known.atom for known in step.used)]
    names = [step.rule.name]
    if instance:
        if isinstance(theorem := instance.form.rule, ProvedRule):
            points = instance.points_for(theorem.points)
            if not theorem.goes_through(figure, points, bars):
                return theorem
        if rule := withheld_parent(instance.form, bars):
            return rule
        statements.append(instance.conclusion)
        names += instance.form.corollary_of
    kinds = kinds_in(*statements)
    if "directed" not in kinds:
        return None
    equivalent = (name for row in directed.EQUIVALENT if set(row) & set(names) for name in row)
    if rule := _first_among(equivalent, bars.barred):
        return rule
    if "angle" not in kinds:
        return None
    # An author who lists directed angles under `Using:` allows what is built into them.
    are_listed = not bars.unlisted.issuperset(directed.RULES)
    return _first_among(directed.BUILT_IN, bars.barred if are_listed else bars.withheld)


def withheld_parent(form: Form, bars: Bars) -> Rule | None:
    """A withheld rule of which the form is a corollary, if there is one.

    `Using:` allows the rules that it lists and the definitions, whatever they rest on. It does not
    allow the theorems that students may otherwise cite as variants of a definition.
    """
    is_beyond_definition = form.rule.is_definition and form.role == "variant"
    return _first_among(form.corollary_of, bars.withheld if is_beyond_definition else bars.barred)


def restricts_directed_angles(bars: Bars) -> bool:
    """Is a rule barred that a proof in directed angles might use without naming it?"""
    names = (name for row in (directed.BUILT_IN, *directed.EQUIVALENT) for name in row)
    return _first_among(names, bars.barred) is not None


def _first_among(names: Iterable[str], rules: frozenset[Rule]) -> Rule | None:
    return next((RULES[name] for name in names if RULES[name] in rules), None)
