"""Why a true line does not follow: the common mistakes, each with its own message."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from geometry_core.geometry.deduction import messages
from geometry_core.geometry.deduction.reasons import AAA, NON_REASONS, Reason
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import MOST_COMBINED, Accepted, Lacking
from geometry_core.geometry.matching.linear_combination import is_within_reach
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules import OF_SPACE, RULES, converses
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.kinds import corners, sides
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Statement,
    angle,
    length,
    points_of,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_TESTS = ("SSS", "SAS", "ASA", "AAS", "HL")
Finding = tuple[str, str]  # the kind of mistake, and the message


@dataclass(frozen=True)
class _Case:
    state: ProofState
    rules: tuple[Rule, ...]  # that the reason may mean, and that are allowed
    cited: tuple[int, ...]
    claim: Atom
    near: list[Lacking]
    finder: RuleMatcher

    @property
    def name(self) -> str:
        return (self.nearest.instance.form.rule if self.nearest else self.rules[0]).name

    @cached_property
    def nearest(self) -> Lacking | None:
        """The instance with the least missing, in the parts of the figure that are drawn."""
        return min(self.near, key=self._remoteness, default=None)

    def _remoteness(self, lacking: Lacking) -> tuple[int, ...]:
        """A student means a rule's plainest form, with the circles and lines that are there."""
        form, incidence = lacking.instance.form, self.state.knowledge.incidence
        centres = {centre for circle in incidence.circles for centre in circle.centres}
        facts = [atom for atom in lacking.missing if isinstance(atom, Fact)]
        strange = sum(
            (fact.kind == "tangent" and fact.points[2] not in centres)
            or (fact.kind == "radii" and fact.points[0] not in centres)
            or (fact.kind == "concyclic" and not incidence.circles)
            or (fact.kind == "foot" and form.role == "means")
            for fact in facts
        )
        named = (pair for atom in lacking.instance.premises for pair in segments(atom))
        lines = {
            self.state.knowledge.naming.line(*pair) for pair in self.state.drawn if len(pair) == 2
        }
        undrawn = sum(self.state.knowledge.naming.line(*pair) not in lines for pair in named)
        at_hand = sum(self.lenient.support(atom) is not None for atom in lacking.missing)
        circular = sum(map(self.is_goal, lacking.missing))
        known = len(lacking.instance.premises) - len(lacking.missing)
        is_remote = form.role == "step" and form.rule.is_definition
        return strange, len(lacking.missing) - at_hand, is_remote, -known, circular, undrawn

    @cached_property
    def lenient(self) -> Knowledge:
        return replace(self.state.knowledge, strict=False)

    def is_goal(self, atom: Atom) -> bool:
        return any(self.state.is_same(atom, goal) for goal in self.state.unstated)

    def follows_by(
        self, rules: Sequence[Rule], knowledge: Knowledge | None = None
    ) -> Accepted | None:
        finder = RuleMatcher(knowledge, self.finder.deadline) if knowledge else self.finder
        outcome = finder.justify(self.claim, rules)
        return outcome if isinstance(outcome, Accepted) else None


def diagnose(
    state: ProofState,
    reason: Reason | None,
    cited: tuple[int, ...],
    claim: Atom,
    near: list[Lacking],
    finder: RuleMatcher,
) -> Verdict:
    if reason is None:
        return _without_reason(state)
    rules = tuple(rule for rule in reason.rules if rule in state.setting.allowed)
    # The explanation gets time of its own: the line has already been judged.
    case = _Case(
        state, rules, cited, claim, near, RuleMatcher(finder.knowledge, Deadline.after(0.4))
    )
    found = _no_such_test(reason, claim)
    if not found and is_misworded(reason, state, [claim]):
        shape = listed(sorted(reason.special_shapes), "or")
        found = "missing-premise", f"Your reason is about a {shape}, and none is given or proved."
    with suppress(OutOfTime):
        found = found or _barred(case, reason)
        for explain in (_not_cited, _restating, _algebra, _converse, _congruence, _missing):
            found = found or (explain(case) if rules else None)
    mistake, message = found or _wrong_rule(case, reason)
    about_reason = mistake in ("barred", "converse", "wrong-rule", "two-reasons", "ssa", "aaa")
    return Verdict(
        "unjustified", message, mistake=mistake, span=reason.span if about_reason else None
    )


def is_misworded(reason: Reason, state: ProofState, said: Sequence[Statement]) -> bool:
    """Is the reason wrong as it is put, whatever rule it comes nearest to?"""
    if reason.is_double or reason.is_backwards:
        return True
    if not reason.special_shapes:
        return False
    facts = (*said, *(item.atom for item in state.knowledge.everything))
    return not any(isinstance(f, Fact) and f.kind in reason.special_shapes for f in facts)


def _without_reason(state: ProofState) -> Verdict:
    if state.setting.checking == "free":
        return Verdict(
            "unjustified",
            "This is true, but it does not follow in one step from what is known so far, by "
            "algebra or by a single rule that you may use. Break it into smaller steps.",
            mistake="too-big",
        )
    message = "This is true, but it needs a reason. Add “by” and the rule that gives it."
    return Verdict("unjustified", message, mistake="no-reason")


def _no_such_test(reason: Reason, claim: Atom) -> Finding | None:
    if reason.is_double:
        return (
            "two-reasons",
            "This names two different rules. A line is one step: choose the one that gives it.",
        )
    if reason.is_backwards:
        return "converse", (
            "Your reason runs the other way: it starts from what this line concludes. Swap its "
            "“if” and its “then”, and you have the converse, which is what you need."
        )
    if reason.rules[0] in NON_REASONS:
        return "aaa" if reason.rules[0] is AAA else "ssa", reason.rules[0].sentence
    if reason.rules[0] is RULES["AA"] and isinstance(claim, Fact) and claim.kind == "congruent":
        return "aaa", AAA.sentence
    return None


def _barred(case: _Case, reason: Reason) -> Finding | None:
    barred = [rule for rule in reason.rules if rule not in case.rules]
    if not barred or (case.rules and not (working := case.follows_by(barred))):
        return None
    rule = working.rule if case.rules and working else barred[0]
    parents = [name for name in rule.corollary_of if RULES[name] not in case.state.setting.allowed]
    if case.is_goal(case.claim) and case.follows_by([rule]) and not parents:
        return "barred", (
            "That rule is the very thing that you are proving, so this exercise does "
            "not allow it. Build the result from other rules."
        )
    if rule in OF_SPACE and not case.state.figure.is_solid:
        return "barred", f"“{rule.name}” is a rule for solids, and this figure is flat."
    why = f", since it rests on “{parents[0]}”" if parents and case.state.setting.without else ""
    return "barred", f"This exercise does not allow “{rule.name}”{why}. Find another way."


def _not_cited(case: _Case) -> Finding | None:
    state = case.state
    if not (case.cited or state.knowledge.strict):
        return None
    rejected = [str(number) for number in case.cited if number not in state.accepted]
    if rejected:
        return "cites-rejected", (
            f"Line {rejected[0]} was not accepted, so nothing can rest on it, and what else you "
            "cite is not enough."
        )
    if not (accepted := case.follows_by(case.rules, state.knowledge)):
        return None
    needed = [item for item in accepted.used if not item.is_given and item.lines - set(case.cited)]
    lines = sorted({line for item in needed for line in item.lines} - set(case.cited))
    if not lines:
        return "not-cited", "Cite also the line that shows which points are in line."
    facts = messages.facts_text(item.atom for item in needed)
    where = f"line{'s' * (len(lines) > 1)} {listed(map(str, lines))}"
    return "not-cited", f"This step also uses {facts}, so cite {where} after “from”."


def _restating(case: _Case) -> Finding | None:
    rule, text = case.rules[0], write(case.claim)
    if rule is FIGURE:
        return "from-the-figure", (
            f"The figure may look like that, but a picture is not a proof. It can show the order "
            f"of points on a line, never that “{text}”. Which rule gives it?"
        )
    if rule in (GIVEN, EARLIER) and case.is_goal(case.claim):
        return "goal-assumed", (
            f"“{text}” is what you have to prove, so you cannot take it as known. Start from the "
            "givens and work towards it."
        )
    if rule is GIVEN:
        if case.follows_by([r for r in RULES.values() if r.is_definition]):
            return "wrong-rule", (
                f"“{text}” is not given in those words, though it follows by a definition. "
                "Name that definition as your reason."
            )
        return "from-the-figure", (
            f"“{text}” is not one of the givens. It may look true in the figure, but it still "
            "has to be proved."
        )
    if rule is EARLIER:
        return "missing-premise", f"No accepted line says that {text}. Which rule gives it?"
    if rule is REFLEXIVE:
        return "wrong-rule", (
            "That reason is for one side or angle that is shared, as in AB = AB. The two sides "
            "of this line are not known to be the same thing."
        )
    return None


def _algebra(case: _Case) -> Finding | None:
    if case.rules[0] is not ALGEBRA or case.near:
        return None
    if isinstance(case.claim, Inequality):
        return "algebra-only", (
            f"This is true, but adding up to {MOST_COMBINED} known inequalities and equations does "
            "not give it. Is a fact still missing, or can a part go on a line of its own?"
        )
    if not isinstance(case.claim, Equation):
        return "wrong-rule", (
            "Algebra turns equations into other equations, and this line is not an equation. "
            "It needs a rule or a definition."
        )
    if is_within_reach(case.claim, case.finder.knowledge):
        return "too-big", (
            f"This combines more than {MOST_COMBINED} equations at once, or is too big a leap. "
            "Work out a part of it first, on a line of its own."
        )
    return "algebra-only", (
        "This is true, but the equations known so far do not give it. Algebra only combines "
        "what is given or proved; a fact of geometry is still missing, and needs a line of its own."
    )


def _converse(case: _Case) -> Finding | None:
    shape = messages.shape_of(case.claim)
    for rule in case.rules:
        for other in converses(rule):
            outcome = case.finder.justify(case.claim, [other])
            if isinstance(outcome, Accepted) or (
                outcome and not case.near and shape not in messages.shapes_of(rule)
            ):
                return "converse", (
                    f"That rule runs the other way. “{rule.name}” says: {rule.sentence} To get "
                    f"this line you need the converse, “{other.name}”."
                )
    return None


def _congruence(case: _Case) -> Finding | None:
    claim, knowledge = case.claim, case.finder.knowledge
    if not isinstance(claim, Fact) or claim.kind != "congruent" or case.name not in _TESTS:
        return None
    first, second = claim.points[:3], claim.points[3:]
    edges = [
        Equation(length(*a), length(*b)) for a, b in zip(sides(first), sides(second), strict=True)
    ]
    turns = [
        Equation(angle(*a), angle(*b)) for a, b in zip(corners(first), corners(second), strict=True)
    ]
    known_edges, known_turns = (
        [equation for equation in group if knowledge.support(equation) is not None]
        for group in (edges, turns)
    )
    others = [RULES[name] for name in _TESTS if RULES[name] in case.state.setting.allowed]
    works = case.follows_by(others)
    if case.name == "SAS" and len(known_edges) == 2 and known_turns:
        advice = " Another test does fit what you have." if works else ""
        return "ssa", (
            f"SAS needs the angle between the two sides. You have "
            f"{listed(map(write, known_edges))}; {write(known_turns[0].left)} is not "
            f"between them.{advice}"
        )
    if works and not (knowledge.strict and case.near and len(known_edges + known_turns) < 3):
        return "wrong-rule", (
            f"What you have shown is enough, but it is not the pattern of {case.name}. "
            f"{RULES[case.name].sentence} Which test matches what you have?"
        )
    return None


def _missing(case: _Case) -> Finding | None:
    if (nearest := case.nearest) is None:
        return None
    if misplaced := next((near for near in case.near if not near.missing), None):
        rule = misplaced.instance.form.rule
        return "other-position", (
            f"“{rule.name}” was proved for points in another position, and its proof does not "
            f"work for these. It says: {rule.sentence}"
        )
    missing = nearest.missing
    needs = messages.facts_text(missing)
    if goals := [atom for atom in missing if case.is_goal(atom)]:
        return "goal-assumed", (
            f"“{case.name}” would need to know that {write(goals[0])}, and that is what you "
            "have to prove. A proof cannot use its own goal."
        )
    if all(isinstance(m, Fact) and m.kind in ("between", "collinear", "on_ray") for m in missing):
        points = listed(sorted(missing[0].points)) if isinstance(missing[0], Fact) else ""
        return "from-the-figure", (
            f"“{case.name}” needs {points} to be on one straight line. They look it, but that is "
            "not given, and has not been proved."
        )
    if all(isinstance(m, Fact) and m.kind == "coplanar" for m in missing):
        return "not-in-one-plane", (
            f"“{case.name}” needs to know that {needs}, and that has not been shown. Points are in "
            "one plane if they lie on one face, on two lines that meet, or on two parallels."
        )
    have = messages.facts_text(p for p in nearest.instance.premises if p not in missing)
    if case.state.knowledge.strict:
        return "missing-premise", (
            f"“{case.name}” also needs to know that {needs}. In this exercise every such "
            "fact must have its own line, and be cited after “from”."
        )
    if all(isinstance(m, Fact) and m.kind in ("congruent", "similar") for m in missing):
        kind = "congruent" if "≅" in needs else "similar"
        return "missing-premise", (
            f"“{case.name}” needs two triangles with these parts that are already proved {kind}, "
            "and there are none yet."
        )
    start = f"You know that {have}. But “{case.name}” also" if have else f"Here “{case.name}”"
    return "missing-premise", f"{start} needs to know that {needs}. That has not been shown yet."


def _wrong_rule(case: _Case, reason: Reason) -> Finding:
    rule = (case.rules or reason.rules)[0]
    is_flat = case.state.knowledge.incidence.covers(Fact("coplanar", points_of(case.claim)))
    if case.state.figure.is_solid and rule.forms and not (rule.in_space or is_flat):
        return "wrong-rule", (
            f"This is true, but “{rule.name}” does not give it in one step. That rule is about "
            f"figures that lie in one plane, and says: {rule.sentence}"
        )
    if isinstance(case.claim, Equation) and messages.shape_of(case.claim) in messages.shapes_of(
        rule
    ):
        return "wrong-rule", (
            f"This is true, but “{rule.name}” does not give it in one step from what is known. "
            f"That rule says: {rule.sentence} Write just what it gives, and check that any "
            "numbers you put in have been shown."
        )
    return "wrong-rule", (
        f"This is true, but “{rule.name}” does not give it in one step. That rule says: "
        f"{rule.sentence}"
    )
