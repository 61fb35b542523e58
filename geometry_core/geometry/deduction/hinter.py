"""The hint ladder: where to look, which rule, and the line itself. All of it comes from a proof."""

from collections.abc import Sequence
from dataclasses import replace

from geometry_core.geometry.deduction import messages
from geometry_core.geometry.deduction.alternative_proof import comparison
from geometry_core.geometry.deduction.checker import DeductionChecker
from geometry_core.geometry.deduction.goals import NoSolution, unsolvable
from geometry_core.geometry.deduction.plan_replay import Written
from geometry_core.geometry.deduction.planner import Planner
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.prover.search import Plan
from geometry_core.geometry.prover.traceback import PlanStep
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.parts import is_shape, lit_parts
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    children,
    is_constant,
    points_of,
    quantities,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import (
    NoWayForward,
    Review,
    SearchOptions,
    Solution,
    Suggestion,
)
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed

_NEW_POINTS = {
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


_NOTHING_FOUND = "No way forward was found with the rules allowed here."


class DeductionHinter:
    def __init__(self, checker: DeductionChecker, model_lines: Sequence[str]) -> None:
        self._checker = checker
        self._planner = Planner(checker.start, model_lines)

    def suggest(self, attempt: Attempt[ProofState], deadline: Deadline) -> Suggestion:
        return suggest_next_line(self._planner, attempt.state, deadline)

    def count_remaining(self, attempt: Attempt[ProofState], deadline: Deadline) -> int:
        _, plan = _next_line(self._planner, attempt.state, deadline)
        return len(plan)

    def solve(
        self, blank: Attempt[ProofState], deadline: Deadline, options: SearchOptions
    ) -> Solution:
        try:
            lines = self._planner.solve(deadline, options.auxiliary, options.jobs)
        except NoSolution as refutation:
            raise unsolvable(blank.state.figure, refutation) from None
        if lines is None:
            raise NoWayForward(_NOTHING_FOUND)
        return Solution(
            tuple(line.text for line in lines), tuple(line.text for line in lines if line.point)
        )

    def review(self, finished: Attempt[ProofState], seconds: float) -> Review:
        unneeded = self._unneeded_lines(finished)
        needed = [
            verdict
            for number, verdict in enumerate(finished.verdicts, 1)
            if verdict.status == "ok" and number not in unneeded
        ]
        remark, other = comparison(self._planner, finished.blank.state, needed, seconds)
        return Review(tuple(sorted(unneeded)), remark, tuple(line.text for line in other))

    def _unneeded_lines(self, finished: Attempt[ProofState]) -> list[int]:
        """Take back, last first, each line that the goal is not seen to rest on, if it can go."""
        verdicts = dict(enumerate(finished.verdicts, 1))
        used = {next(number for number, verdict in verdicts.items() if verdict.complete)}
        shortened, original_numbers, unneeded = finished, list(verdicts), []
        for number, verdict in reversed(verdicts.items()):
            if verdict.status != "ok":
                continue
            if number not in used:
                kept = self._checker.take_back(shortened, original_numbers.index(number) + 1)
                trial = finished.blank.extended(*kept.values())
                if trial.state.is_complete:
                    shortened = trial
                    original_numbers = [original_numbers[old - 1] for old in kept]
                    unneeded.append(number)
                    continue
            used.update(verdict.uses)
        return unneeded


def suggest_next_line(planner: Planner, state: ProofState, deadline: Deadline) -> Suggestion:
    first, plan = _next_line(planner, state, deadline)
    if first.step:
        forward = _step(first, first.step)
    elif first.point:
        forward = _construction(first, plan)
    else:
        forward = _naming(first)
    return replace(forward, backward=_backward(state, plan.moves))


def _next_line(planner: Planner, state: ProofState, deadline: Deadline) -> tuple[Written, Plan]:
    try:
        line_and_plan = planner.next_line(state, deadline)
    except NoSolution as refutation:
        raise unsolvable(state.figure, refutation) from None
    if not line_and_plan:
        raise NoWayForward(_NOTHING_FOUND)
    return line_and_plan


def _step(line: Written, step: Accepted) -> Suggestion:
    look, how = _where(step.claim), _which_rule(step)
    return Suggestion(line.text, look, how, "step", lit_parts([step.claim]), step.rule.slug)


def _naming(line: Written) -> Suggestion:
    (definition,) = line.statements
    return Suggestion(
        line.text,
        "One quantity keeps coming up. It would help to give it a letter.",
        f"Give a letter to {write(children(definition)[1])}, and work in terms of it.",
        "construction",
        lit_parts(line.statements),
    )


def _backward(state: ProofState, moves: tuple[PlanStep, ...]) -> Displayed:
    """What the last step of the proof rests on that has not been shown yet."""
    last = moves[-1].step
    missing = [move.statement for move in moves if move.number in moves[-1].rests_on]
    missing = missing or [move.statement for move in moves[-2:-1]]
    if not set(points_of(*missing, *(last.premises if last else ()))) <= set(state.figure.points):
        return Displayed(
            "Working backwards does not get far yet: first the figure needs a new point."
        )
    if not missing:
        return Displayed("Nothing is missing: the goal follows in one step from what you know.")
    # A value that is to be found is not given away.
    wanted = [
        f"find {write(atom.left)}"
        if isinstance(atom, Equation) and state.setting.sought and is_constant(atom.right)
        else f"show that {write(atom)}"
        for atom in missing
    ]
    tasks = (
        listed(wanted).replace(", show that", ", that").replace(" and show that", " and that")
        if all(task.startswith("show") for task in wanted)
        else listed(wanted)
    )
    is_plain = not last or last.rule is ALGEBRA
    ending = f"“{last.rule.name}” gives the goal" if last and not is_plain else "the goal follows"
    return Displayed(f"It is enough to {tasks}. Then {ending}.", lit_parts(missing))


def _where(claim: Atom) -> str:
    if isinstance(claim, Equation):
        names = list(dict.fromkeys(write(quantity) for quantity in quantities(claim)))
        if len(names) == 1 and (is_constant(claim.left) or is_constant(claim.right)):
            return f"Look at {names[0]}. You know enough to work it out."
        if len(names) == 1:
            return f"Look at {names[0]}. It belongs to two triangles at once."
        return f"Look at {listed(names)}. How are they related?"
    if isinstance(claim, Inequality):
        return f"Compare {listed(sorted(map(write, children(claim))))}. Which must be the larger?"
    kind, points = claim
    if kind in ("line_perpendicular_plane", "line_parallel_plane"):
        line, plane = "".join(points[:2]), "".join(points[2:])
        return f"Look at the line {line} and the plane {plane}. How do they lie?"
    if kind.endswith("_planes"):
        return (
            f"Look at the planes {''.join(points[:3])} and {''.join(points[3:])}. How do they lie?"
        )
    if kind in ("congruent", "similar"):
        first, second = ("".join(sorted(triangle)) for triangle in (points[:3], points[3:]))
        if first == second:
            return f"Compare △{first} with itself, turned over."
        return f"Compare the triangles {first} and {second}. What do you know about their parts?"
    if kind in ("parallel", "perpendicular", "halves", "perpendicular_bisector"):
        return (
            f"Look at the lines {''.join(points[:2])} and {''.join(points[2:])}. How do they lie?"
        )
    if is_shape(Fact(kind, points)):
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


def _construction(line: Written, plan: Plan) -> Suggestion:
    first = next((s for s in line.statements if isinstance(s, Fact)), Fact("", ()))
    old = [point for point in points_of(*line.statements) if point != line.point]
    if first.kind == "midpoint":
        is_middle = first.points[0] == line.point
        how = (
            "Mark the midpoint of a segment."
            if is_middle
            else "Extend a segment by its own length."
        )
    else:
        how = _NEW_POINTS.get(first.kind, "Add a point where two lines or circles meet.")
    steps = [move.step for move in plan.moves if move.step and line.point in move.points]
    ideas = [step for step in steps if step.rule.forms and not step.rule.is_definition] or steps
    key = max(ideas, key=lambda step: len(messages.worth_saying(step.premises)), default=None)
    purpose = f" That will let you use “{key.rule.name}”." if key else ""
    is_sayable = key and not {point for point, _ in plan.points[1:]} & set(points_of(key.claim))
    outlook = (
        f"You can then work towards showing that {write(key.claim)}." if key and is_sayable else ""
    )
    return Suggestion(
        line.text,
        f"The figure needs one more point. Look at {listed(old)}: what could you draw there?",
        how + purpose,
        "construction",
        tuple(("point", point) for point in old),
        afterword=outlook,
    )
