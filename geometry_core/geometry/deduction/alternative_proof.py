"""Finds a proof to set beside the student's own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from geometry_core.geometry.deduction.plan_replay import Written
from geometry_core.geometry.deduction.planner import Planner
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.rules import RULES, with_corollaries
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_SECONDS_FOR_ANOTHER_WAY = 3.0


def _is_an_idea(rule: Rule) -> bool:
    return bool(rule.forms) and not rule.is_definition


def comparison(
    solver: Planner, blank: ProofState, needed: Sequence[Verdict], timeout: float
) -> tuple[str, list[Written]]:
    """A remark, and a proof that is shorter than the lines needed, or else uses other ideas."""
    deadline = Deadline.after(timeout)
    slugs = [verdict.rule for verdict in needed]
    own = sorted(
        (rule for rule in RULES.values() if rule.slug in slugs and _is_an_idea(rule)),
        key=lambda rule: -len(rule.forms[0].premises) - rule.cost,
    )
    with suppress(OutOfTime):
        lines = solver.solve(deadline) or []
        if lines and len(lines) < len(needed):
            return (
                f"Here is a shorter proof: {len(lines)} lines, where yours needs {len(needed)}.",
                lines,
            )
        if remark := _difference(lines, own):
            return remark, lines
    for rule in own[:2]:
        setting = replace(
            blank.setting,
            allowed=blank.setting.allowed
            - with_corollaries([rule, RULES.get(f"{rule.name} similarity", rule)]),
        )
        with suppress(OutOfTime):
            lines = (
                Planner(ProofState.blank(setting)).solve(deadline.part(1, _SECONDS_FOR_ANOTHER_WAY))
                or []
            )
            if len(lines) <= 2 * len(needed) + 3 and (remark := _difference(lines, own)):
                return remark, lines
    return "No shorter proof was found, and none that is really different. Well done.", []


def _difference(lines: list[Written], own: list[Rule]) -> str:
    used = dict.fromkeys(line.step.rule for line in lines if line.step)
    new = [f"“{rule.name}”" for rule in used if _is_an_idea(rule) and rule not in own]
    return f"Here is another way, which uses {listed(new[:3])}." if new else ""
