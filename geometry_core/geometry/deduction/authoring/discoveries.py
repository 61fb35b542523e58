"""Explore mode: what is true of a figure and can be proved, the surprising facts first.

A fact is the more surprising the longer its proof and the rarer its kind: three points in line
are more of an event than two equal angles.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.deduction.coordinates import write_sketch
from geometry_core.geometry.deduction.hints.planner import ProofPlanner, search_task
from geometry_core.geometry.deduction.presentation.presenter import draw_facts
from geometry_core.geometry.deduction.presentation.problem_statement import displayed_givens
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.conjectures import conjectures
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.table import with_corollaries
from geometry_core.geometry.terms.kinds import kinds_in
from geometry_core.geometry.terms.parts import highlighted_parts, segments
from geometry_core.geometry.terms.statements import Atom, Fact, points_of
from geometry_core.protocol.authoring import Discovery, Exploration
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.verdicts import Displayed

_RARITY_BY_CATEGORY = {
    "collinear": 3.0,
    "concyclic": 2.2,
    "midpoint": 2.0,
    "perpendicular": 1.8,
    "parallelogram": 1.8,
    "equilateral": 1.8,
    "bisects": 1.7,
    "parallel": 1.5,
    "length": 1.5,
    "congruent": 1.0,
    "similar": 0.8,
    "angle": 0.7,
}
_UNDRAWN_LINE_PENALTY = 0.15
_PROOF_LENGTH_EXPONENT = 1.5
# An easy fact can be proved in the figure as it is. A hard one needs auxiliary points.
_MAX_EASY = 12
_MAX_EASY_PER_CATEGORY = 4
_MAX_HARD = 4
_MAX_HARD_PER_CATEGORY = 2
_ASSUMED_COST_OF_HARD = 9
_MIN_COST_OF_BIG_THEOREM = 2


class _Conjecture(NamedTuple):
    goal: Atom
    needs_auxiliary_points: bool


def explore(setting: GeometrySetting, extra_headers: str, timeout: float) -> Exploration:
    """Prove a varied choice of the figure's coincidences, for at most `timeout` seconds.

    Each discovery comes with an exercise, which ends in `extra_headers`.
    """
    deadline = Deadline.after(timeout)
    is_cut_short = False
    surprises: dict[Discovery, float] = {}
    try:
        for conjecture in _choose_conjectures(setting, deadline):
            # No one fact may use up the time of all the others.
            share = deadline.part(1, timeout / 3)
            try:
                discovery = _prove(setting, conjecture, extra_headers, share)
            except OutOfTime:
                is_cut_short = True
                deadline.check()
                continue
            if discovery:
                effort = discovery.steps**_PROOF_LENGTH_EXPONENT
                surprises[discovery] = _surprise(conjecture.goal, effort, setting)
    except OutOfTime:
        is_cut_short = True
    return Exploration(
        displayed_givens(setting),
        draw_facts(setting.knowledge, setting.drawn),
        tuple(sorted(surprises, key=lambda discovery: -surprises[discovery])),
        is_cut_short,
    )


def _choose_conjectures(setting: GeometrySetting, deadline: Deadline) -> Iterator[_Conjecture]:
    """The most promising of the figure's coincidences that are not given, the easy ones first."""
    knowledge = setting.knowledge
    guesses = [atom for atom in conjectures(knowledge, deadline) if knowledge.support(atom) is None]
    if not guesses:
        return
    task = search_task(ProofState.blank(setting), deadline).with_kinds_of(knowledge)
    closure = Closure(knowledge, guesses, task)
    costs = {atom: closure.cost_of(atom) for atom in guesses}
    easy = [atom for atom in guesses if costs[atom] < np.inf]
    hard = [atom for atom in guesses if costs[atom] == np.inf]
    easy.sort(key=lambda atom: -_surprise(atom, costs[atom], setting))
    hard.sort(key=lambda atom: -_surprise(atom, _ASSUMED_COST_OF_HARD, setting))
    for atom in filter(knowledge.figure.holds, _varied(easy, _MAX_EASY, _MAX_EASY_PER_CATEGORY)):
        yield _Conjecture(atom, needs_auxiliary_points=False)
    for atom in filter(knowledge.figure.holds, _varied(hard, _MAX_HARD, _MAX_HARD_PER_CATEGORY)):
        yield _Conjecture(atom, needs_auxiliary_points=True)


def _varied(ranked: list[Atom], max_count: int, max_per_category: int) -> list[Atom]:
    """The first few, with no category too often, and no two about the very same points."""
    chosen: dict[frozenset[str], Atom] = {}
    counts: Counter[str] = Counter()
    for atom in ranked:
        category = _category(atom)
        points = frozenset(points_of(atom))
        if len(chosen) < max_count and counts[category] < max_per_category and points not in chosen:
            chosen[points] = atom
            counts[category] += 1
    return list(chosen.values())


def _category(atom: Atom) -> str:
    if isinstance(atom, Fact):
        return atom.kind
    return "length" if "length" in kinds_in(atom) else "angle"


def _surprise(atom: Atom, effort: float, setting: GeometrySetting) -> float:
    """A score that grows with rarity and effort, and falls for lines that the figure lacks."""
    category = _category(atom)
    undrawn_count = 0
    # That points are in line is all the more striking if no line is drawn through them.
    if category != "collinear":
        line_of = setting.knowledge.canonicalizer.line
        drawn = {line_of(*segment) for segment in setting.drawn if len(segment) == 2}
        undrawn_count = len({line_of(*segment) for segment in segments(atom)} - drawn)
    score = _RARITY_BY_CATEGORY[category] * np.log1p(effort)
    return float(score / (1 + _UNDRAWN_LINE_PENALTY * undrawn_count))


def _prove(
    setting: GeometrySetting, conjecture: _Conjecture, extra_headers: str, deadline: Deadline
) -> Discovery | None:
    """A fact that is simply one rule is proved without that rule, if it can be."""
    goal = conjecture.goal
    setting = replace(setting, goal=(goal,))
    planner = ProofPlanner(ProofState.blank(setting))
    lines = planner.solve(deadline, auxiliary=conjecture.needs_auxiliary_points)
    if not lines:
        return None
    first_step = lines[0].step
    if len(lines) == 1 and first_step and first_step.rule.forms:
        rule = first_step.rule
        barring = replace(setting, allowed=setting.allowed - with_corollaries([rule]))
        with suppress(OutOfTime):
            # Only a big theorem is worth the search for a new point.
            auxiliary = rule.cost >= _MIN_COST_OF_BIG_THEOREM
            longer = ProofPlanner(ProofState.blank(barring)).solve(deadline, auxiliary)
            if longer and len(longer) > 1:
                lines = longer
                extra_headers += f"Without: {rule.name}\n"
    exercise = _write_exercise(setting, goal) + extra_headers
    return Discovery(Displayed(write(goal), highlighted_parts([goal])), len(lines), exercise)


def _write_exercise(setting: GeometrySetting, goal: Atom) -> str:
    givens = "".join(f"  {given.entry.text}\n" for given in setting.problem.givens)
    sketch = write_sketch(setting.figure)
    return f"Title: {write(goal)}\nGiven:\n{givens}Sketch:\n{sketch}Prove: {write(goal)}\n"
