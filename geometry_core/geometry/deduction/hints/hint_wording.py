"""The words of a hint: where to look, which rule to use, and what would be enough for the goal."""

from dataclasses import replace

from geometry_core.geometry.deduction.checking.messages import premise_texts, write_premises
from geometry_core.geometry.deduction.hints.plan_replay import PlannedLine
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.prover.plans import Plan
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.parts import highlighted_parts, is_shape
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    is_constant,
    points_of,
    quantities,
    sides_of,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed

# The keys are the kinds of the first fact in a new point's definition.
_HOW_TO_CONSTRUCT = {
    "foot": "Drop a perpendicular from a point to a line, and name its foot.",
    "plane_foot": "Drop a perpendicular from a point to a plane, and name its foot.",
    "reflection": "Reflect a point in a line.",
    "meet": "Name the point where two lines meet, extending them if need be.",
    "concyclic": "Two circles that share a point meet again. Name that second point.",
    "radii": "Two circles that share a point meet again. Name that second point.",
    "parallel": "Draw a parallel through a point of the figure, and name a point on it.",
    "circumcentre": "Bring in the centre of a circle through three points.",
    "bisects": "Bisect an angle, and name the point where the bisector meets a side.",
    "collinear": "Extend a line until it meets a circle again.",
    "on_ray": "Copy a length onto a line, so that you get two equal segments.",
    "between": "Extend a segment by a length that is already in the figure.",
}
_ANY_CONSTRUCTION = "Add a point where two lines or circles meet."
_MAX_PREMISES_QUOTED = 2


def word_suggestion(state: ProofState, line: PlannedLine, plan: Plan) -> Suggestion:
    """The hint that leads up to `line`, which is the first line of the plan."""
    if line.step:
        suggestion = _suggest_step(line.text, line.step)
    elif line.new_point:
        suggestion = _suggest_new_point(line, plan)
    else:
        suggestion = _suggest_new_variable(line)
    return replace(suggestion, backward=_working_backwards(state, plan))


def _suggest_step(text: str, step: Accepted) -> Suggestion:
    look = _where_to_look(step.claim)
    return Suggestion(
        text, look, _which_rule(step), "step", highlighted_parts([step.claim]), step.rule.slug
    )


def _where_to_look(claim: Atom) -> str:
    """Name the parts of the figure, without saying what is true of them."""
    if isinstance(claim, Fact):
        return _where_to_look_for_fact(claim)
    if isinstance(claim, Inequality):
        return f"Compare {listed(sorted(map(write, sides_of(claim))))}. Which must be the larger?"
    names = list(dict.fromkeys(map(write, quantities(claim))))
    if len(names) != 1:
        return f"Look at {listed(names)}. How are they related?"
    if is_constant(claim.left) or is_constant(claim.right):
        return f"Look at {names[0]}. You know enough to work it out."
    return f"Look at {names[0]}. It belongs to two triangles at once."


def _where_to_look_for_fact(claim: Fact) -> str:
    """The kind of a fact says how its points group into lines, planes or triangles."""
    kind, points = claim

    def name(start: int, end: int | None = None) -> str:
        return "".join(points[start:end])

    if kind in ("line_perpendicular_plane", "line_parallel_plane"):
        return f"Look at the line {name(0, 2)} and the plane {name(2)}. How do they lie?"
    if kind.endswith("_planes"):
        return f"Look at the planes {name(0, 3)} and {name(3)}. How do they lie?"
    if kind in ("congruent", "similar"):
        # Alphabetical order does not give away which vertices correspond.
        first, second = ("".join(sorted(triangle)) for triangle in (points[:3], points[3:]))
        if first == second:
            return f"Compare △{first} with itself, turned over."
        return f"Compare the triangles {first} and {second}. What do you know about their parts?"
    if kind in ("parallel", "perpendicular", "halves", "perpendicular_bisector"):
        return f"Look at the lines {name(0, 2)} and {name(2)}. How do they lie?"
    if is_shape(claim):
        return f"Look at the shape {name(0)}. What kind of shape is it?"
    if kind == "midpoint":
        return f"Look at where {points[0]} lies on {name(1)}."
    if kind == "bisects":
        return f"Look at how {points[2]}{points[0]} cuts ∠{name(1)}."
    return f"Look at the points {listed(points_of(claim))}. What is special about how they lie?"


def _which_rule(step: Accepted) -> str:
    rule = step.rule
    premises = write_premises(step.premises)
    if rule is ALGEBRA and premises:
        verb = "combine" if len(step.premises) > 1 else "rearrange"
        return f"Use algebra: {verb} {premises}."
    if rule in (GIVEN, EARLIER, ALGEBRA):
        return "You know this already. It only has to be written down as your conclusion."
    advice = f"Use “{rule.name}”. {rule.sentence}"
    if rule is not REFLEXIVE and 1 <= len(premise_texts(step.premises)) <= _MAX_PREMISES_QUOTED:
        advice += f" Start from this: {premises}."
    return advice


def _suggest_new_variable(line: PlannedLine) -> Suggestion:
    (definition,) = line.statements
    _, value = sides_of(definition)
    return Suggestion(
        line.text,
        "One quantity keeps coming up. It would help to give it a letter.",
        f"Give a letter to {write(value)}, and work in terms of it.",
        "construction",
        highlighted_parts(line.statements),
    )


def _suggest_new_point(line: PlannedLine, plan: Plan) -> Suggestion:
    """Say what kind of point to add, and what it will be good for."""
    parents = [point for point in points_of(*line.statements) if point != line.new_point]
    how = _how_to_construct(line)
    afterword = ""
    if key_step := _key_step(line.new_point, plan):
        how += f" That will let you use “{key_step.rule.name}”."
        later_points = {point for point, _ in plan.points[1:]}
        if later_points.isdisjoint(points_of(key_step.claim)):
            afterword = f"You can then work towards showing that {write(key_step.claim)}."
    return Suggestion(
        line.text,
        f"The figure needs one more point. Look at {listed(parents)}: what could you draw there?",
        how,
        "construction",
        tuple(("point", point) for point in parents),
        afterword=afterword,
    )


def _how_to_construct(line: PlannedLine) -> str:
    fact = next((atom for atom in line.statements if isinstance(atom, Fact)), None)
    if fact is None:
        return _ANY_CONSTRUCTION
    if fact.kind != "midpoint":
        return _HOW_TO_CONSTRUCT.get(fact.kind, _ANY_CONSTRUCTION)
    if fact.points[0] == line.new_point:
        return "Mark the midpoint of a segment."
    return "Extend a segment by its own length."


def _key_step(point: str, plan: Plan) -> Accepted | None:
    """Of the plan's steps that name the point, the one with the most premises. Theorems win."""
    steps = [planned.step for planned in plan.steps if planned.step and point in planned.points]
    theorems = [step for step in steps if step.rule.forms and not step.rule.is_definition]
    return max(theorems or steps, key=lambda step: len(premise_texts(step.premises)), default=None)


def _working_backwards(state: ProofState, plan: Plan) -> Displayed:
    """What the last step of the plan rests on that has not been shown yet."""
    *earlier, last = plan.steps
    missing = [planned.statement for planned in plan.steps if planned.number in last.rests_on]
    if not missing and earlier:
        missing = [earlier[-1].statement]
    premises = last.step.premises if last.step else ()
    if not set(points_of(*missing, *premises)) <= set(state.figure.points):
        return Displayed(
            "Working backwards does not get far yet: first the figure needs a new point."
        )
    if not missing:
        return Displayed("Nothing is missing: the goal follows in one step from what you know.")
    if last.step and last.step.rule is not ALGEBRA:
        ending = f"“{last.step.rule.name}” gives the goal"
    else:
        ending = "the goal follows"
    subgoals = _write_subgoals(missing, hides_values=state.setting.sought is not None)
    return Displayed(f"It is enough to {subgoals}. Then {ending}.", highlighted_parts(missing))


def _write_subgoals(subgoals: list[Atom], hides_values: bool) -> str:
    """For example, "show that AB = AC and that ∠B = 50°", or "… and find ∠B" in a `Find:`."""
    phrases = []
    for atom in subgoals:
        if hides_values and isinstance(atom, Equation) and is_constant(atom.right):
            phrases.append(f"find {write(atom.left)}")
        else:
            phrases.append(f"show that {write(atom)}")
    if all(phrase.startswith("show ") for phrase in phrases):
        return "show " + listed(phrase.removeprefix("show ") for phrase in phrases)
    return listed(phrases)
