"""The hint ladder: where to look, which rule, and the line itself. All of it comes from a proof."""

from geometry_core.kernel.rules.basics import ALGEBRA, EARLIER, GIVEN, REFLEXIVE
from geometry_core.kernel.step import Accepted
from geometry_core.language.parts import is_shape, lit_parts
from geometry_core.language.statements import (
    Atom,
    Equation,
    Fact,
    is_constant,
    points_of,
    quantities,
)
from geometry_core.language.writing import listed, write
from geometry_core.methods.deduction import messages
from geometry_core.methods.deduction.goals import NoSolution
from geometry_core.methods.deduction.solving import Solver, Written
from geometry_core.methods.deduction.state import State
from geometry_core.methods.interface import Hint
from geometry_core.prover.deadline import Deadline, OutOfTime

_NEW_POINTS = {
    "foot": "Drop a perpendicular from a point to a line, and name its foot.",
    "reflection": "Reflect a point in a line.",
    "meet": "Name the point where two lines meet, extending them if need be.",
    "parallel": "Draw a parallel through a point of the figure, and name a point on it.",
    "circumcentre": "Bring in the centre of a circle through three points.",
    "bisects": "Bisect an angle, and name the point where the bisector meets a side.",
    "collinear": "Extend a line until it meets a circle again.",
    "on_ray": "Copy a length onto a line, so that you get two equal segments.",
    "between": "Extend a segment by a length that is already in the figure.",
}


def hint(solver: Solver, state: State, timeout: float) -> Hint:
    if state.is_complete:
        return Hint("finished", ("The proof is finished: there is nothing left to show.",))
    try:
        lines = solver.solve(state, Deadline.after(timeout))
    except NoSolution:
        message = "The givens do not settle this goal, so it has no proof. Tell your teacher."
        return Hint("none", (message,))
    except OutOfTime:
        return Hint("timeout", ("No way forward was found in the time allowed.",))
    if not lines:
        return Hint("none", ("No way forward was found with the rules allowed here.",))
    first = lines[0]
    if first.step is None:
        return _construction(first, lines[1:])
    where, rule = _where(first.statements[0]), _which_rule(first.step)
    lit = lit_parts([first.statements[0]])
    return Hint(
        "found",
        (where, rule, f"Write: {first.text}"),
        first.text,
        "step",
        lit,
        first.step.rule.slug,
    )


def _where(claim: Atom) -> str:
    if isinstance(claim, Equation):
        names = list(dict.fromkeys(write(quantity) for quantity in quantities(claim)))
        if len(names) == 1 and (is_constant(claim.left) or is_constant(claim.right)):
            return f"Look at {names[0]}. You know enough to work it out."
        if len(names) == 1:
            return f"Look at {names[0]}. It belongs to two triangles at once."
        return f"Look at {listed(names)}. How are they related?"
    assert isinstance(claim, Fact)
    kind, points = claim
    if kind in ("congruent", "similar"):
        first, second = ("".join(sorted(triangle)) for triangle in (points[:3], points[3:]))
        if first == second:
            return f"Compare △{first} with itself, turned over."
        return f"Compare the triangles {first} and {second}. What do you know about their parts?"
    if kind in ("parallel", "perpendicular", "halves", "perpendicular_bisector"):
        return (
            f"Look at the lines {''.join(points[:2])} and {''.join(points[2:])}. How do they lie?"
        )
    if is_shape(claim):
        return f"Look at the shape {''.join(points)}. What kind of shape is it?"
    if kind == "midpoint":
        return f"Look at where {points[0]} lies on {''.join(points[1:])}."
    if kind == "bisects":
        return f"Look at how {points[2]}{points[0]} cuts ∠{''.join(points[1:])}."
    return f"Look at the points {listed(points_of(claim))}. What is special about how they lie?"


def _which_rule(step: Accepted) -> str:
    rule, premises = step.rule, messages.facts_text(step.premises)
    if rule is ALGEBRA and premises:
        return f"Use algebra: {'combine' if step.premises[1:] else 'rearrange'} {premises}."
    if rule in (GIVEN, EARLIER, ALGEBRA):
        return "You know this already. It only has to be written down as your conclusion."
    if rule is REFLEXIVE or not 0 < len(messages.worth_saying(step.premises)) < 3:
        return f"Use “{rule.name}”. {rule.sentence}"
    return f"Use “{rule.name}”. {rule.sentence} Start from this: {premises}."


def _construction(line: Written, rest: list[Written]) -> Hint:
    first = line.statements[0]
    assert isinstance(first, Fact)
    old = [point for point in points_of(*line.statements) if point != line.point]
    if first.kind == "midpoint":
        is_middle = first.points[0] == line.point
        how = (
            "Mark the midpoint of a segment."
            if is_middle
            else "Extend a segment by its own length."
        )
    else:
        how = _NEW_POINTS[first.kind]
    uses = [
        later.step.rule
        for later in rest
        if later.step and line.point in points_of(*later.statements, *later.step.premises)
    ]
    helped = [rule for rule in uses if not rule.is_definition and rule.forms]
    purpose = (
        f" That will let you use “{max(helped, key=lambda rule: len(rule.forms[0].premises)).name}”."
        if helped
        else ""
    )
    return Hint(
        "found",
        (
            f"The figure needs one more point. Look at {listed(old)}: what could you draw there?",
            how + purpose,
            f"Write: {line.text}",
        ),
        line.text,
        "construction",
        tuple(("point", point) for point in old),
    )
