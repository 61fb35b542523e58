"""Finds a proof to set beside the student's own: a shorter one, or one by other theorems."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from geometry_core.geometry.deduction.hints.plan_replay import PlannedLine
from geometry_core.geometry.deduction.hints.planner import ProofPlanner
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.rules.table import RULES, with_corollaries
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_SECONDS_PER_BARRED_THEOREM = 3.0
_MAX_THEOREMS_BARRED = 2
_MAX_THEOREMS_NAMED = 3


class Alternative(NamedTuple):
    remark: str
    lines: list[PlannedLine]  # empty if none was found


def find_alternative(
    planner: ProofPlanner, blank: ProofState, needed: Sequence[Verdict], timeout: float
) -> Alternative:
    """Compare with the student's proof, whose needed lines have these verdicts.

    It tries the planner's own proof, and then proofs that avoid the student's main theorems.
    """
    deadline = Deadline.after(timeout)
    slugs = {verdict.rule for verdict in needed}
    student_theorems = [rule for rule in RULES.values() if rule.slug in slugs and _is_theorem(rule)]
    with suppress(OutOfTime):
        lines = planner.solve(deadline) or []
        if 0 < len(lines) < len(needed):
            remark = (
                f"Here is a shorter proof: {len(lines)} lines, where yours needs {len(needed)}."
            )
            return Alternative(remark, lines)
        if alternative := _if_different(lines, student_theorems):
            return alternative

    max_length = 2 * len(needed) + 3
    weightiest = sorted(student_theorems, key=lambda rule: -len(rule.forms[0].premises) - rule.cost)
    for theorem in weightiest[:_MAX_THEOREMS_BARRED]:
        with suppress(OutOfTime):
            lines = _prove_without(theorem, blank, deadline.part(1, _SECONDS_PER_BARRED_THEOREM))
            if len(lines) <= max_length and (alternative := _if_different(lines, student_theorems)):
                return alternative
    remark = "No shorter proof was found, and none that is really different. Well done."
    return Alternative(remark, [])


def _is_theorem(rule: Rule) -> bool:
    """Definitions, algebra and restatements do not make a proof different."""
    return bool(rule.forms) and not rule.is_definition


def _prove_without(theorem: Rule, blank: ProofState, deadline: Deadline) -> list[PlannedLine]:
    # "SAS similarity" in place of "SAS" would be the same proof.
    twin = RULES.get(f"{theorem.name} similarity", theorem)
    allowed = blank.setting.allowed - with_corollaries([theorem, twin])
    planner = ProofPlanner(ProofState.blank(replace(blank.setting, allowed=allowed)))
    return planner.solve(deadline) or []


def _if_different(lines: list[PlannedLine], student_theorems: list[Rule]) -> Alternative | None:
    used = dict.fromkeys(line.step.rule for line in lines if line.step)
    new = [f"“{rule.name}”" for rule in used if _is_theorem(rule) and rule not in student_theorems]
    if not new:
        return None
    return Alternative(
        f"Here is another way, which uses {listed(new[:_MAX_THEOREMS_NAMED])}.", lines
    )
