"""The verdict on a line of a construction: an action, a claim to be done, or a step of proof.

After each new point the goal is tested numerically. The work is complete only when the goal has
also been proved, by the `GoalProver` or by the student's own lines.
"""

import re
from dataclasses import replace

from geometry_core.geometry.construction.checking.action_reader import read_action
from geometry_core.geometry.construction.checking.actions import (
    NoSuchObject,
    ToolNotAllowed,
    perform,
)
from geometry_core.geometry.construction.checking.drag_trials import (
    find_breaking_drag,
    points_placed_by_eye,
    survives_large_drags,
)
from geometry_core.geometry.construction.checking.goal_matching import (
    closest_roles,
    goal_under,
    matching_roles,
    misses_narrowly,
)
from geometry_core.geometry.construction.checking.goal_proof import (
    GoalProver,
    claims_to_prove,
    prove_goal,
)
from geometry_core.geometry.construction.state import ConstructionState, Roles
from geometry_core.geometry.construction.task import ConstructionTask
from geometry_core.geometry.deduction.checking import checker as deduction
from geometry_core.geometry.deduction.checking.counterexamples import refute
from geometry_core.geometry.deduction.checking.messages import UNDECIDED_MESSAGE
from geometry_core.geometry.deduction.checking.resolved_lines import resolve_line
from geometry_core.geometry.reading.line_style import label_of
from geometry_core.geometry.terms.statements import atoms
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Reading, Verdict

_GOAL_SECONDS = 2.2  # to test the goal and to prove it
_DONE = re.compile(r"(?i)\s*(?:i am |i'm )?(?:done|finished|test(?: it)?|qed)[.!]?\s*")
_UNPROVED = (
    "Every test passed, but no proof was found. Your teacher can give the credit. Or prove it "
    "yourself, line by line, with reasons."
)
_NOT_EVERYWHERE = (
    "It holds for figures like this one. Drag the points far enough, and a crossing may vanish, "
    "or you may need the other one."
)


class ConstructionChecker:
    """Implements `protocol.methods.Checker`."""

    def __init__(self, task: ConstructionTask, goal_prover: GoalProver) -> None:
        self.start = ConstructionState.blank(task)
        self._goal_prover = goal_prover

    def read(self, state: ConstructionState, line: str) -> Reading:
        if _says_done(line):
            return Reading("Done")
        action = read_action(state, line)
        if action is None:
            return resolve_line(state.proof, line).reading()
        try:
            verdict, _ = perform(state, action)
        except (NoSuchObject, ToolNotAllowed):
            return Reading("")
        return Reading(verdict.read_as, parts=verdict.parts)

    def check(self, state: ConstructionState, line: str) -> tuple[Verdict, ConstructionState]:
        """A rejected line is counted, and changes nothing else."""
        label, span = label_of(line)
        after = replace(state, proof=state.proof.count_line(label))
        try:
            if _says_done(line):
                verdict = _judge_done(state)
            elif action := read_action(after, line):
                verdict, after = self._test_goal(*perform(after, action))
            else:
                verdict, after = _judge_proof_line(state, line)
        except ReadError as error:
            span = error.span or span
            verdict = Verdict("unreadable", error.message, mistake=error.mistake, span=span)
        except NoSuchObject as error:
            verdict = Verdict("false", str(error), mistake="no-such-point", span=span)
        except ToolNotAllowed as error:
            verdict = Verdict("unjustified", str(error), mistake="no-such-tool", span=span)
        except OutOfTime:
            verdict = Verdict("undecided", UNDECIDED_MESSAGE)
        return replace(verdict, complete=after.is_complete), after

    def take_back(self, attempt: Attempt[ConstructionState], number: int) -> dict[int, str]:
        """Names that were left to Porism are written in, so that none passes to another point."""
        kept: dict[int, str] = {}
        shortened = attempt.blank
        judged = zip(attempt.lines, attempt.verdicts, strict=True)
        for old_number, (line, verdict) in enumerate(judged, 1):
            if old_number == number or verdict.status != "ok":
                continue
            is_single_action = bool(verdict.skill) and ";" not in verdict.statement
            text = verdict.statement if old_number > number and is_single_action else line
            trial = shortened.extended(text)
            if trial.verdicts[-1].status == "ok":
                kept[old_number] = text
                shortened = trial
        return kept

    def _test_goal(
        self, verdict: Verdict, state: ConstructionState
    ) -> tuple[Verdict, ConstructionState]:
        """After an accepted action: if its new point meets the goal, try to prove that it does."""
        marked_a_point = state.proof.line_count in state.proof.accepted
        if state.is_complete or not marked_a_point:
            return verdict, state
        deadline = Deadline.after(_GOAL_SECONDS)
        candidates = matching_roles(state, deadline)
        if state.roles:
            # An earlier choice went unproved, so only one with the new point is worth trying.
            newest = state.marked_points[-1].name
            candidates = [roles for roles in candidates if newest in roles.values()]
        if not candidates:
            return verdict, state

        roles = candidates[0]
        setting = replace(state.proof.setting, goal=claims_to_prove(state, roles))
        state = replace(state, roles=roles, proof=replace(state.proof, setting=setting))
        method = prove_goal(state, self._goal_prover, deadline)
        if method is None:
            advice = " It passes every test, but no proof was found. Prove it, or write “Done”."
            return replace(verdict, message=verdict.message + _explain_names(roles) + advice), state
        note = f"Your construction passed every test, and was proved by {method}."
        note += _explain_names(roles)
        if not survives_large_drags(state, roles):
            note += f" {_NOT_EVERYWHERE}"
        return replace(verdict, note=note), replace(state, is_complete=True)


def _says_done(text: str) -> bool:
    _, (start, end) = label_of(text)
    return bool(_DONE.fullmatch(text[start:end]))


def _explain_names(roles: Roles) -> str:
    renamings = [f"{point} is {wanted}" for wanted, point in roles.items() if point != wanted]
    return f" In the goal's names, {listed(renamings)}." if renamings else ""


def _judge_done(state: ConstructionState) -> Verdict:
    """The verdict on the claim that the construction is finished."""
    if state.is_complete:
        verdict = Verdict("ok", "Yes.")
    elif state.roles:
        verdict = Verdict("undecided", _UNPROVED)
    elif (roles := closest_roles(state)) is not None:
        verdict = _refute_construction(state, roles)
    else:
        count = len(state.task.wanted)
        if count > 1:
            message = f"The goal needs {count} new points. Mark them first."
        else:
            message = f"The goal needs {count} new point. Mark it first."
        verdict = Verdict("unjustified", message, mistake="no-working")
    return replace(verdict, read_as="Done", statement="Done")


def _refute_construction(state: ConstructionState, roles: Roles) -> Verdict:
    """Show that these points miss the goal: by a drag if one makes it plain, else by a figure."""
    if misses_narrowly(state, roles):
        message = "This is very close, but a rounded number is not exact. Construct it instead."
        return Verdict("false", message, mistake="rounded")
    verdict = refute(state.proof, goal_under(state, roles))
    if verdict is None:
        verdict = Verdict("false", "Two of the points are at one spot.")
    verdict = replace(verdict, parts=tuple(("point", point) for point in roles.values()))
    drag = find_breaking_drag(state, roles)
    if drag is None:
        return verdict
    message = f"Drag {drag.point}, and it comes apart."
    if by_eye := points_placed_by_eye(state, roles):
        verb = "were" if len(by_eye) > 1 else "was"
        message += f" {listed(by_eye)} {verb} placed by eye."
        verdict = replace(verdict, mistake="by-eye")
    else:
        verdict = replace(verdict, mistake="one-figure")
    message += " A construction must hold however the figure is dragged."
    return replace(verdict, message=message, counterexample=drag.figure)


def _judge_proof_line(state: ConstructionState, text: str) -> tuple[Verdict, ConstructionState]:
    """Judge a line as a step of deduction. One that just asserts the goal counts as "Done"."""
    verdict, proof = deduction.judge(state.proof, text)
    if proof.figure is not state.figure:
        # A proof may define points freely. Here each must be made by the tools, as an action.
        raise ReadError("To draw or mark something, start the line with “Draw”, “Mark” or “Let”.")
    if verdict.status in ("false", "unjustified") and _merely_asserts_goal(state, text, verdict):
        verdict = replace(_judge_done(state), read_as=verdict.read_as, statement=verdict.statement)
    is_complete = state.is_complete or (bool(state.roles) and proof.is_complete)
    return verdict, replace(state, proof=proof, is_complete=is_complete)


def _merely_asserts_goal(state: ConstructionState, text: str, rejection: Verdict) -> bool:
    """Is this rejected line a part of the goal that is false, or that is offered with no reason?"""
    line = resolve_line(state.proof, text).line
    if rejection.status == "unjustified" and (line.reason or not state.roles):
        return False
    roles = state.roles or closest_roles(state)
    if not roles:
        return False
    goal = goal_under(state, roles)
    return all(
        any(state.proof.is_same(atom, part) or atom == part for part in goal)
        for atom in atoms(line.statements)
    )
