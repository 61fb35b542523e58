"""Says why a true line does not follow by its reason.

Each common mistake has a function that returns a `Mistake` if it applies, and else None. They are
tried in turn, the most specific first. None of this affects whether a line is accepted.
"""

from collections.abc import Sequence
from contextlib import suppress

from geometry_core.geometry.deduction.checking.failed_step import FailedStep
from geometry_core.geometry.deduction.checking.justification import Shortfall
from geometry_core.geometry.deduction.checking.messages import write_premises
from geometry_core.geometry.deduction.checking.mistakes import Mistake
from geometry_core.geometry.deduction.checking.reasons import Reason
from geometry_core.geometry.deduction.checking.topics import topic_of, topics_concluded_by
from geometry_core.geometry.deduction.rule_names import AAA, SSA
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import MAX_COMBINED, Accepted, MissingPremises
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.matching.linear_combination import is_within_reach
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.rules.table import RULES, SPATIAL_RULES, converses
from geometry_core.geometry.terms.kinds import corners, is_position, sides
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

# The explanation gets time of its own, since the line has already been judged.
_DIAGNOSIS_SECONDS = 0.4
_CONGRUENCE_TESTS = ("SSS", "SAS", "ASA", "AAS", "HL")
# For these the page marks the reason, and for the others the statement.
_MISTAKES_IN_THE_REASON = ("barred", "converse", "wrong-rule", "two-reasons", "ssa", "aaa")


def diagnose(
    state: ProofState,
    reason: Reason | None,
    cited: tuple[int, ...],
    shortfall: Shortfall,
    matcher: RuleMatcher,
) -> Verdict:
    """An "unjustified" verdict that names the mistake. `matcher` has failed on the line."""
    if withheld := matcher.withheld_behind.get(shortfall.claim):
        mistake = _barred_in_disguise(withheld)
        return Verdict("unjustified", mistake.message, mistake=mistake.slug)
    if reason is None:
        mistake = _no_reason(state)
        return Verdict("unjustified", mistake.message, mistake=mistake.slug)
    step = FailedStep(
        state=state,
        rules=tuple(rule for rule in reason.rules if rule in state.setting.allowed),
        cited=cited,
        claim=shortfall.claim,
        near_misses=shortfall.near_misses,
        matcher=RuleMatcher(matcher.knowledge, matcher.bars, Deadline.after(_DIAGNOSIS_SECONDS)),
    )
    mistake = _invalid_reason(step, reason) or _search_for_mistake(step, reason)
    span = reason.span if mistake.slug in _MISTAKES_IN_THE_REASON else None
    return Verdict("unjustified", mistake.message, mistake=mistake.slug, span=span)


def cites_rejected(number: int) -> Verdict:
    """The verdict on a true line that cites this line, which has established nothing."""
    message = (
        f"Line {number} was not accepted, so nothing can rest on it. Cite only accepted lines."
    )
    return Verdict("unjustified", message, mistake="cites-rejected")


def goal_only_seen(goal: Atom) -> Verdict:
    """The verdict on a line that reads from the figure the very fact that is to be proved."""
    message = (
        f"“{write(goal)}” is what you have to prove. The figure may look like that, but a picture "
        "is not a proof."
    )
    return Verdict("unjustified", message, mistake="from-the-figure")


def is_misworded(reason: Reason, state: ProofState, statements: Sequence[Statement]) -> bool:
    """Is the reason wrong as it is put, whatever rule it comes nearest to?"""
    if reason.names_two_rules or reason.is_backwards:
        return True
    shapes = reason.special_shapes
    if not shapes:
        return False
    facts = (*statements, *(known.atom for known in state.knowledge.everything))
    return not any(isinstance(fact, Fact) and fact.kind in shapes for fact in facts)


def _search_for_mistake(step: FailedStep, reason: Reason) -> Mistake:
    """Try the explanations that need the rule matcher, for as long as time allows."""
    with suppress(OutOfTime):
        if mistake := _barred_rule(step, reason):
            return mistake
        # At least one of the reason's rules is allowed, or it would have been called barred.
        for explain in (
            _missing_citation,
            _nothing_to_restate,
            _beyond_algebra,
            _converse_needed,
            _wrong_congruence_test,
            _missing_premise,
        ):
            if mistake := explain(step):
                return mistake
    return _wrong_rule(step, reason)


def _no_reason(state: ProofState) -> Mistake:
    if state.setting.checking == "free":
        return Mistake(
            "too-big",
            "This is true, but it does not follow in one step from what is known so far, by "
            "algebra or by a single rule that you may use. Break it into smaller steps.",
        )
    return Mistake(
        "no-reason", "This is true, but it needs a reason. Add “by” and the rule that gives it."
    )


def _invalid_reason(step: FailedStep, reason: Reason) -> Mistake | None:
    """The reason could not justify this line whatever was known."""
    if reason.names_two_rules:
        return Mistake(
            "two-reasons",
            "This names two different rules. A line is one step: choose the one that gives it.",
        )
    if reason.is_backwards:
        return Mistake(
            "converse",
            "Your reason runs the other way: it starts from what this line concludes. Swap its "
            "“if” and its “then”, and you have the converse, which is what you need.",
        )
    rule = reason.rules[0]
    if rule is SSA:
        return Mistake("ssa", SSA.sentence)
    if rule is AAA or (rule is RULES["AA"] and _all_of_kind([step.claim], "congruent")):
        return Mistake("aaa", AAA.sentence)
    if is_misworded(reason, step.state, [step.claim]):
        shape = listed(sorted(reason.special_shapes), "or")
        return Mistake(
            "missing-premise", f"Your reason is about a {shape}, and none is given or proved."
        )
    return None


def _barred_rule(step: FailedStep, reason: Reason) -> Mistake | None:
    """The reason can mean only barred rules, or the meaning that works is barred."""
    setting = step.state.setting
    barred = [rule for rule in reason.rules if rule not in step.rules]
    if not barred:
        return None
    if not step.rules:
        rule = barred[0]
    elif accepted := step.follows_by(barred):
        rule = accepted.rule
    else:
        return None
    barred_parents = [name for name in rule.corollary_of if RULES[name] not in setting.allowed]
    if step.state.is_open_goal(step.claim) and step.follows_by([rule]) and not barred_parents:
        return Mistake(
            "barred",
            "That rule is the very thing that you are proving, so this exercise does "
            "not allow it. Build the result from other rules.",
        )
    if rule in SPATIAL_RULES and not step.state.figure.is_solid:
        return Mistake("barred", f"“{rule.name}” is a rule for solids, and this figure is flat.")
    why = f", since it rests on “{barred_parents[0]}”" if barred_parents and setting.without else ""
    return Mistake("barred", f"This exercise does not allow “{rule.name}”{why}. Find another way.")


def _barred_in_disguise(rule: Rule) -> Mistake:
    """The reason is allowed, but this use of it is not."""
    if isinstance(rule, ProvedRule):
        why = f"For these points, the proof of “{rule.name}” needs a rule that"
    else:
        why = f"This step uses “{rule.name}” in another form, which"
    return Mistake("barred", f"{why} this exercise does not allow. Find another way.")


def _missing_citation(step: FailedStep) -> Mistake | None:
    """The line would follow if it cited more."""
    state = step.state
    if not (step.cited or state.knowledge.strict):
        return None
    accepted = step.follows_by(step.rules, state.knowledge)
    if accepted is None:
        return None
    cited = set(step.cited)
    uncited = [known for known in accepted.used if not known.is_given and known.lines - cited]
    numbers = sorted({number for known in uncited for number in known.lines} - cited)
    if not numbers:
        return Mistake("not-cited", "Cite also the line that shows which points are in line.")
    facts = write_premises(known.atom for known in uncited)
    noun = "lines" if len(numbers) > 1 else "line"
    return Mistake(
        "not-cited",
        f"This step also uses {facts}, so cite {noun} {listed(map(str, numbers))} after “from”.",
    )


def _nothing_to_restate(step: FailedStep) -> Mistake | None:
    """The reason says that the claim is there already: given, shown, shared or in the figure."""
    rule = step.rules[0]
    text = write(step.claim)
    if rule is FIGURE:
        return Mistake(
            "from-the-figure",
            f"The figure may look like that, but a picture is not a proof. It can show the order "
            f"of points on a line, never that “{text}”. Which rule gives it?",
        )
    if rule in (GIVEN, EARLIER) and step.state.is_open_goal(step.claim):
        return Mistake(
            "goal-assumed",
            f"“{text}” is what you have to prove, so you cannot take it as known. Start from the "
            "givens and work towards it.",
        )
    if rule in (GIVEN, EARLIER) and is_position(step.claim) and step.follows_by([FIGURE]):
        return Mistake(
            "wrong-rule",
            f"Nothing so far says that {text}. That much may be read from the figure, so write "
            "“by the figure”.",
        )
    if rule is GIVEN:
        if step.follows_by([each for each in RULES.values() if each.is_definition]):
            return Mistake(
                "wrong-rule",
                f"“{text}” is not given in those words, though it follows by a definition. "
                "Name that definition as your reason.",
            )
        return Mistake(
            "from-the-figure",
            f"“{text}” is not one of the givens. It may look true in the figure, but it still "
            "has to be proved.",
        )
    if rule is EARLIER:
        return Mistake(
            "missing-premise", f"No accepted line says that {text}. Which rule gives it?"
        )
    if rule is REFLEXIVE:
        return Mistake(
            "wrong-rule",
            "That reason is for one side or angle that is shared, as in AB = AB. The two sides "
            "of this line are not known to be the same thing.",
        )
    return None


def _beyond_algebra(step: FailedStep) -> Mistake | None:
    """The reason is algebra, and the claim needs geometry or takes too many equations."""
    if step.rules[0] is not ALGEBRA or step.near_misses:
        return None
    if isinstance(step.claim, Inequality):
        return Mistake(
            "algebra-only",
            f"This is true, but adding up to {MAX_COMBINED} known inequalities and equations does "
            "not give it. Is a fact still missing, or can a part go on a line of its own?",
        )
    if not isinstance(step.claim, Equation):
        return Mistake(
            "wrong-rule",
            "Algebra turns equations into other equations, and this line is not an equation. "
            "It needs a rule or a definition.",
        )
    if is_within_reach(step.claim, step.matcher.knowledge):
        return Mistake(
            "too-big",
            f"This combines more than {MAX_COMBINED} equations at once, or is too big a leap. "
            "Work out a part of it first, on a line of its own.",
        )
    return Mistake(
        "algebra-only",
        "This is true, but the equations known so far do not give it. Algebra only combines what "
        "is given or proved; a fact of geometry is still missing, and needs a line of its own.",
    )


def _converse_needed(step: FailedStep) -> Mistake | None:
    """The rule's converse gives the claim, or nearly does where the rule itself never could."""
    topic = topic_of(step.claim)
    for rule in step.rules:
        for converse in converses(rule):
            outcome = step.matcher.justify(step.claim, [converse])
            is_off_topic = not step.near_misses and topic not in topics_concluded_by(rule)
            if isinstance(outcome, Accepted) or (outcome and is_off_topic):
                return Mistake(
                    "converse",
                    f"That rule runs the other way. “{rule.name}” says: {rule.sentence} To get "
                    f"this line you need the converse, “{converse.name}”.",
                )
    return None


def _wrong_congruence_test(step: FailedStep) -> Mistake | None:
    """SAS is cited with an angle that is not between the sides, or another test is what fits."""
    claim, knowledge = step.claim, step.matcher.knowledge
    if not isinstance(claim, Fact) or claim.kind != "congruent":
        return None
    test = step.rule_name
    if test not in _CONGRUENCE_TESTS:
        return None
    first, second = claim.points[:3], claim.points[3:]
    side_pairs = zip(sides(first), sides(second), strict=True)
    angle_pairs = zip(corners(first), corners(second), strict=True)
    equal_sides = _known([Equation(length(*a), length(*b)) for a, b in side_pairs], knowledge)
    equal_angles = _known([Equation(angle(*a), angle(*b)) for a, b in angle_pairs], knowledge)
    tests = [RULES[name] for name in _CONGRUENCE_TESTS if RULES[name] in step.state.setting.allowed]
    another_fits = step.follows_by(tests) is not None
    if test == "SAS" and len(equal_sides) == 2 and equal_angles:
        advice = " Another test does fit what you have." if another_fits else ""
        return Mistake(
            "ssa",
            f"SAS needs the angle between the two sides. You have "
            f"{listed(map(write, equal_sides))}; {write(equal_angles[0].left)} is not "
            f"between them.{advice}",
        )
    # Under strict checking the student may simply have left out one of the three lines.
    lacks_a_line = knowledge.strict and step.near_misses and len(equal_sides + equal_angles) < 3
    if another_fits and not lacks_a_line:
        return Mistake(
            "wrong-rule",
            f"What you have shown is enough, but it is not the pattern of {test}. "
            f"{RULES[test].sentence} Which test matches what you have?",
        )
    return None


def _missing_premise(step: FailedStep) -> Mistake | None:
    """The rule would give the claim, if only more were known."""
    if step.likeliest_miss is None:
        return None
    for miss in step.near_misses:
        # Only an author's theorem can fail with no premise missing.
        if not miss.missing:
            theorem = miss.instance.form.rule
            return Mistake(
                "other-position",
                f"“{theorem.name}” was proved for points in another position, and its proof does "
                f"not work for these. It says: {theorem.sentence}",
            )
    return _explain_missing(step.likeliest_miss, step.state)


def _explain_missing(miss: MissingPremises, state: ProofState) -> Mistake:
    """Name the premises that an instance lacks, in words that suit their kind."""
    name = miss.instance.form.rule.name
    missing = miss.missing
    needs = write_premises(missing)
    if goals := list(filter(state.is_open_goal, missing)):
        return Mistake(
            "goal-assumed",
            f"“{name}” would need to know that {write(goals[0])}, and that is what you "
            "have to prove. A proof cannot use its own goal.",
        )
    if isinstance(missing[0], Fact) and _all_of_kind(missing, "between", "collinear", "on_ray"):
        return Mistake(
            "from-the-figure",
            f"“{name}” needs {listed(sorted(missing[0].points))} to be on one straight line. They "
            "look it, but that is not given, and has not been proved.",
        )
    if _all_of_kind(missing, "coplanar"):
        return Mistake(
            "not-in-one-plane",
            f"“{name}” needs to know that {needs}, and that has not been shown. Points are in "
            "one plane if they lie on one face, on two lines that meet, or on two parallels.",
        )
    if state.knowledge.strict:
        return Mistake(
            "missing-premise",
            f"“{name}” also needs to know that {needs}. In this exercise every such "
            "fact must have its own line, and be cited after “from”.",
        )
    if _all_of_kind(missing, "congruent", "similar"):
        relation = "similar" if _all_of_kind(missing, "similar") else "congruent"
        return Mistake(
            "missing-premise",
            f"“{name}” needs two triangles with these parts that are already proved {relation}, "
            "and there are none yet.",
        )
    known = write_premises(atom for atom in miss.instance.premises if atom not in missing)
    opening = f"You know that {known}. But “{name}” also" if known else f"Here “{name}”"
    return Mistake(
        "missing-premise", f"{opening} needs to know that {needs}. That has not been shown yet."
    )


def _wrong_rule(step: FailedStep, reason: Reason) -> Mistake:
    """When nothing more specific applies, remind the student what the rule says."""
    rule = (step.rules or reason.rules)[0]
    state, claim = step.state, step.claim
    message = f"This is true, but “{rule.name}” does not give it in one step"
    needs_a_plane = state.figure.is_solid and rule.forms and not rule.in_space
    if needs_a_plane and not state.knowledge.incidence.covers(Fact("coplanar", points_of(claim))):
        message += f". That rule is about figures that lie in one plane, and says: {rule.sentence}"
    elif isinstance(claim, Equation) and topic_of(claim) in topics_concluded_by(rule):
        message += (
            f" from what is known. That rule says: {rule.sentence} Write just what it gives, and "
            "check that any numbers you put in have been shown."
        )
    else:
        message += f". That rule says: {rule.sentence}"
    return Mistake("wrong-rule", message)


def _all_of_kind(statements: Sequence[Atom], *kinds: str) -> bool:
    return all(isinstance(atom, Fact) and atom.kind in kinds for atom in statements)


def _known(equations: list[Equation], knowledge: Knowledge) -> list[Equation]:
    return [equation for equation in equations if knowledge.support(equation) is not None]
