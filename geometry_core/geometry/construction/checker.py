"""The verdict on a line of a construction: an action, a claim to be done, or a step of proof."""

import re
from dataclasses import replace

from geometry_core.geometry.construction import actions, goal_proof, goal_test
from geometry_core.geometry.construction.actions import UNNAMED, Action
from geometry_core.geometry.construction.goal_test import Roles
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.construction.task import ConstructionTask
from geometry_core.geometry.deduction import checker as deduction
from geometry_core.geometry.deduction.checker import read_offer
from geometry_core.geometry.deduction.counterexamples import refute
from geometry_core.geometry.deduction.messages import TOO_BIG
from geometry_core.geometry.reading.proof_lines import Line, label_of
from geometry_core.geometry.terms.kinds import is_preference
from geometry_core.geometry.terms.parts import lit_parts
from geometry_core.geometry.terms.statements import Atom, Inequality, atoms, rename
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Reading, Verdict

_SECONDS = 2.2
_DONE = re.compile(r"(?i)\s*(?:i am |i'm )?(?:done|finished|test(?: it)?|qed)[.!]?\s*")
_UNPROVED = (
    "Every test passed, but no proof was found. Your teacher can give the credit. Or prove it "
    "yourself, line by line, with reasons."
)
_NOT_EVERYWHERE = (
    "It holds for figures like this one. Drag the points far enough, and a crossing may vanish, "
    "or you may need the other one."
)


def is_claim(text: str) -> bool:
    return bool(_DONE.fullmatch(text[slice(*label_of(text)[1])]))


def judge(work: ConstructionState, text: str) -> tuple[Verdict, ConstructionState]:
    counted = after = replace(work, state=work.state.counting(label_of(text)[0]))
    span = label_of(text)[1]
    try:
        if is_claim(text):
            verdict = _claimed(work)
        elif action := actions.read_action(counted, text):
            verdict, after = _tested(*acted(counted, action))
        else:
            verdict, after = _reasoned(work, text)
    except ReadError as error:
        verdict = Verdict(
            "unreadable", error.message, mistake=error.mistake, span=error.span or span
        )
    except actions.Impossible as cause:
        verdict = Verdict("false", str(cause), mistake="no-such-point", span=span)
    except actions.Barred as cause:
        verdict = Verdict("unjustified", str(cause), mistake="no-such-tool", span=span)
    except OutOfTime:
        verdict = Verdict("undecided", TOO_BIG)
    return replace(verdict, complete=after.is_complete), after


def acted(work: ConstructionState, action: Action) -> tuple[Verdict, ConstructionState]:
    texts, messages, before = [], [], work
    for wanted in action.curves:
        work, curve = actions.drawn(work, wanted)
        is_new = curve not in before.curves
        texts.append(actions.curve_text(curve if is_new else replace(wanted, name="")))
        messages.append(
            f"That is {curve.name}." if is_new else f"That is there already: {curve.label}."
        )
    for point, said in action.points:
        work, text = _with_point(work, point, said, action.near, before)
        texts.append(text)
        mark = work.marks[-1]
        how = "is placed by eye, so it can be dragged" if mark.is_by_eye else "is now in the figure"
        messages.append(f"{mark.name} {how}.")
    new = work.marks[len(before.marks) :]
    tools = [curve.tool.removeprefix("collapsing ") for curve in work.curves[len(before.curves) :]]
    statement = "; ".join(texts)
    return Verdict(
        "ok",
        " ".join(messages),
        read_as=statement,
        statement=statement,
        reason="by eye" if any(mark.is_by_eye for mark in new) else listed(dict.fromkeys(tools)),
        parts=tuple(
            ("point", name)
            for name in [m.name for m in new] or [p for c in action.curves for p in c.points]
        ),
        skill="constructing",
    ), work


def _with_point(
    work: ConstructionState,
    point: str,
    said: tuple[Atom, ...],
    near: complex | None,
    before: ConstructionState,
) -> tuple[ConstructionState, str]:
    drawn, mark, figure = actions.marked(work, point, said, near)
    if point == UNNAMED:
        trial = replace(drawn, state=drawn.state.accepting((), figure=figure))
        name = goal_test.role_of(trial, point) or work.spare_name()
        said = tuple(rename(atom, {point: name}) for atom in said)
        drawn, mark, figure = actions.marked(work, name, said, near)
    if twin := next((p for p in work.figure.points if not figure.apart(p, mark.name)), None):
        raise ReadError(f"That point is {twin}, which is there already.", mistake="reused-name")
    known = tuple(a for a in mark.definition if not (is_preference(a) or isinstance(a, Inequality)))
    after = replace(
        drawn, state=drawn.state.accepting(known, figure=figure), marks=(*work.marks, mark)
    )
    # A curve that this very line draws has had no name to be called by.
    shown = replace(
        mark, curves=tuple(c if c in before.curves else replace(c, name="") for c in mark.curves)
    )
    return after, actions.mark_text(shown, after.spot(mark.name), figure.places.size[0])


def _tested(verdict: Verdict, work: ConstructionState) -> tuple[Verdict, ConstructionState]:
    deadline = Deadline.after(_SECONDS)
    if work.is_complete or not work.marks or work.state.count not in work.state.accepted:
        return verdict, work
    new = [
        r
        for r in goal_test.fitting(work, deadline)
        if work.marks[-1].name in r.values() or not work.roles
    ]
    if not new:
        return verdict, work
    roles = new[0]
    renamed = [f"{own} is {wanted}" for wanted, own in roles.items() if own != wanted]
    meaning = f" In the goal's names, {listed(renamed)}." * bool(renamed)
    setting = replace(work.state.setting, goal=goal_proof.claims(work, roles))
    work = replace(work, roles=tuple(roles.items()), state=replace(work.state, setting=setting))
    if not (method := goal_proof.proved_by(work, roles, deadline)):
        advice = " It passes every test, but no proof was found. Prove it, or write “Done”."
        return replace(verdict, message=verdict.message + meaning + advice), work
    note = f"Your construction passed every test, and was proved by {method}.{meaning}"
    note += f" {_NOT_EVERYWHERE}" * (not goal_test.holds_far_away(work, roles))
    return replace(verdict, note=note), replace(work, is_complete=True)


def _claimed(work: ConstructionState) -> Verdict:
    if work.roles:
        verdict = Verdict("ok", "Yes.") if work.is_complete else Verdict("undecided", _UNPROVED)
    elif (roles := goal_test.likeliest(work)) is None:
        count = len(work.task.wanted)
        message = (
            f"The goal needs {count} new point{'s' * (count > 1)}. Mark "
            f"{'them' if count > 1 else 'it'} first."
        )
        verdict = Verdict("unjustified", message, mistake="no-working")
    else:
        verdict = _broken(work, roles)
    return replace(verdict, read_as="Done", statement="Done")


def _broken(work: ConstructionState, roles: Roles) -> Verdict:
    line = Line(tuple(goal_test.goal_for(work, roles)), (0, 0))
    refusal = refute(work.state, line) or Verdict("false", "Two of the points are at one spot.")
    refusal = replace(refusal, span=None, parts=tuple(("point", point) for point in roles.values()))
    if not (drag := goal_test.breaking_drag(work, roles)):
        return refusal
    by_eye = [
        m.name for m in work.marks if m.is_by_eye and m.name in work.ancestors(roles.values())
    ]
    why = f" {listed(by_eye)} {'were' if by_eye[1:] else 'was'} placed by eye." * bool(by_eye)
    message = (
        f"Drag {drag.point}, and it comes apart.{why} A construction must hold however the figure "
        "is dragged."
    )
    return replace(
        refusal,
        message=message,
        mistake="by-eye" if by_eye else "one-figure",
        counterexample=drag.figure,
    )


def _reasoned(work: ConstructionState, text: str) -> tuple[Verdict, ConstructionState]:
    """The goal, stated without a reason, is a claim to be done."""
    verdict, state = deduction.judge(work.state, text)
    if verdict.status in ("false", "unjustified"):
        line = deduction.read_offer(work.state, text).line
        roles = dict(work.roles) or goal_test.likeliest(work)
        goal = goal_test.goal_for(work, roles) if roles else []
        is_goal = all(
            any(state.is_same(a, g) or a == g for g in goal) for a in atoms(line.statements)
        )
        if (
            is_goal
            and roles
            and not (line.reason and verdict.status == "unjustified")
            and (work.roles or verdict.status == "false")
        ):
            verdict = replace(_claimed(work), read_as=verdict.read_as, statement=verdict.statement)
    is_complete = work.is_complete or bool(work.roles and state.is_complete)
    return verdict, replace(work, state=state, is_complete=is_complete)


class ConstructionChecker:
    def __init__(self, task: ConstructionTask) -> None:
        self.start = ConstructionState.blank(task)

    def read(self, state: ConstructionState, line: str) -> Reading:
        if is_claim(line):
            return Reading("Done")
        try:
            if action := actions.read_action(state, line):
                verdict, _ = acted(state, action)
                return Reading(verdict.read_as, parts=verdict.parts)
        except (actions.Impossible, actions.Barred):
            return Reading("")
        offer = read_offer(state.state, line)
        return Reading(offer.read_as(), parts=lit_parts(offer.line.statements))

    def check(self, state: ConstructionState, line: str) -> tuple[Verdict, ConstructionState]:
        return judge(state, line)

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
                kept[old_number], shortened = text, trial
        return kept
