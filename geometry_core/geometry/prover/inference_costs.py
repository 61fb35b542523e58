"""The cost of using a rule instance, in units of about one line of a proof.

The prover looks for the cheapest proof, so these numbers are how it comes to prefer elementary
rules and the lines that are already drawn.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.matching.arrays import FloatArray
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.form_layout import InstanceBlock, layout_of
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.rules.table import CHAPTERS

_DEFINITION_COST = 0.02  # for what a definition gives without a line of its own
_COST_PER_CHAPTER = 0.02
_UNDRAWN_SEGMENT_COST = 0.22
_UNDRAWN_CIRCLE_COST = 1.5
_DIRECTED_ANGLES_COST = 3  # in a proof that is otherwise in ordinary angles
_CHAPTER_NUMBER = {rule: n for n, rules in enumerate(CHAPTERS.values()) for rule in rules}


def instance_costs(
    blocks: Sequence[InstanceBlock], knowledge: Knowledge, encoding: FactEncoding, task: SearchTask
) -> FloatArray:
    """The cost of each row of each block, in one array."""
    number_of = knowledge.figure.index
    drawn = [[number_of[name] for name in pair] for pair in task.drawn if len(pair) == 2]
    is_drawn = np.isin(encoding.line, [encoding.line[a, b] for a, b in drawn])
    segment_cost = np.where(is_drawn, 0, _UNDRAWN_SEGMENT_COST)  # [a, b]
    has_circles = bool(knowledge.incidence.circles)
    costs = [np.zeros(0)]
    for form, rows in blocks:
        tie_break = rows @ _tie_break_weights(len(form.variables))
        if form.role in ("means", "unfolds") and not knowledge.strict:
            costs.append(_DEFINITION_COST + tie_break)
        else:
            layout = layout_of(form)
            segments = segment_cost[rows[:, layout.segment_starts], rows[:, layout.segment_ends]]
            rule_cost = _rule_cost(form, has_circles, task.all_directed)
            costs.append(rule_cost + (segments.sum(1) + tie_break))
    return np.concatenate(costs)


@cache
def _tie_break_weights(count: int) -> FloatArray:
    """Among instances that say the same, the one with the earliest points reads best."""
    return np.linspace(1.2e-4, 1e-4, count) / count


@cache
def _rule_cost(form: Form, has_circles: bool, all_directed: bool) -> float:
    cost = form.rule.cost + _COST_PER_CHAPTER * _CHAPTER_NUMBER.get(form.rule, 0)
    if form.rule in CHAPTERS["Circles"] and not has_circles:
        cost += _UNDRAWN_CIRCLE_COST
    if form.role == "directed" and not all_directed:
        cost += _DIRECTED_ANGLES_COST
    return cost
