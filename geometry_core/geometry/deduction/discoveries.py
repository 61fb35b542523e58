"""Explore mode: what is true of a figure and can be proved, the surprising facts first.

A fact is the more surprising the longer its proof and the rarer its kind: three points in line
are more of an event than two equal angles.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from geometry_core.geometry.deduction.planner import Planner, task_for
from geometry_core.geometry.deduction.presenter import draw
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.conjectures import conjectures
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules import with_corollaries
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import kinds_in
from geometry_core.geometry.terms.parts import lit_parts, segments
from geometry_core.geometry.terms.statements import Atom, Fact, points_of
from geometry_core.protocol.authoring import Discovery, Exploration
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.verdicts import Displayed

_RARITY = {
    **{"collinear": 3.0, "concyclic": 2.2, "midpoint": 2.0, "perpendicular": 1.8},
    **{"parallelogram": 1.8, "equilateral": 1.8, "bisects": 1.7, "parallel": 1.5},
    **{"length": 1.5, "congruent": 1.0, "similar": 0.8, "angle": 0.7},
}
_MOST_SHOWN = 16
_MOST_OF_A_KIND = 4
_MOST_DEEP = 4  # of the facts that need auxiliary points


def explore(setting: GeometrySetting, extra_headers: str, timeout: float) -> Exploration:
    deadline, is_cut_short = Deadline.after(timeout), False
    found: list[tuple[float, Discovery]] = []
    try:
        for goal, is_deep in _chosen(setting, deadline):
            # No one fact may use up the time of all the others.
            share = deadline.part(1, timeout / 3)
            try:
                steps, barred = _proved(replace(setting, goal=(goal,)), is_deep, share)
            except OutOfTime:
                is_cut_short = True
                deadline.check()
                continue
            if steps:
                text = _exercise(
                    setting, goal, extra_headers + f"Without: {barred}\n" * bool(barred)
                )
                discovery = Discovery(Displayed(write(goal), lit_parts([goal])), steps, text)
                found.append((_surprise(goal, steps**1.5, setting), discovery))
    except OutOfTime:
        is_cut_short = True
    return Exploration(
        tuple(
            Displayed(given.text, lit_parts(given.statements)) for given in setting.problem.givens
        ),
        draw(setting.knowledge, setting.drawn, setting.knowledge, setting.drawn),
        tuple(discovery for _, discovery in sorted(found, key=lambda pair: -pair[0])),
        is_cut_short,
    )


def _proved(setting: GeometrySetting, is_deep: bool, deadline: Deadline) -> tuple[int, str]:
    """The length of a proof. A fact that is simply a rule is proved without it, if it can be."""
    lines = Planner(ProofState.blank(setting)).solve(deadline, is_deep) or []
    if len(lines) == 1 and (step := lines[0].step) and step.rule.forms:
        harder = replace(setting, allowed=setting.allowed - with_corollaries([step.rule]))
        with suppress(OutOfTime):
            # Only a big theorem is worth the search for a new point.
            longer = Planner(ProofState.blank(harder)).solve(deadline, step.rule.cost >= 2) or []
            if len(longer) > 1:
                return len(longer), step.rule.name
    return len(lines), ""


def _sort_of(atom: Atom) -> str:
    return (
        atom.kind if isinstance(atom, Fact) else "length" if "length" in kinds_in(atom) else "angle"
    )


def _surprise(atom: Atom, effort: float, setting: GeometrySetting) -> float:
    line = setting.knowledge.naming.line
    drawn = {line(*pair) for pair in setting.drawn if len(pair) == 2}
    undrawn = len({line(*pair) for pair in segments(atom)} - drawn) * (
        _sort_of(atom) != "collinear"
    )
    return _RARITY[_sort_of(atom)] * np.log1p(effort) / (1 + 0.15 * undrawn)


def _chosen(setting: GeometrySetting, deadline: Deadline) -> Iterator[tuple[Atom, bool]]:
    """A varied choice of the figure's coincidences. Those that need new points come last."""
    knowledge = setting.knowledge
    guesses = [atom for atom in conjectures(knowledge, deadline) if knowledge.support(atom) is None]
    if not guesses:
        return
    task = task_for(ProofState.blank(setting), deadline).about(knowledge)
    closure = Closure(knowledge, guesses, task)
    costs = {atom: closure.cost_of(atom) for atom in guesses}
    easy = sorted(
        (a for a in guesses if costs[a] < np.inf), key=lambda a: -_surprise(a, costs[a], setting)
    )
    deep = sorted(
        (a for a in guesses if costs[a] == np.inf), key=lambda a: -_surprise(a, 9, setting)
    )
    for group, most, is_deep in ((easy, _MOST_SHOWN - _MOST_DEEP, False), (deep, _MOST_DEEP, True)):
        counts: Counter[object] = Counter()
        for atom in group:
            sort, place = _sort_of(atom), frozenset(points_of(atom))
            if (
                counts[None] < most
                and counts[sort] < _MOST_OF_A_KIND - 2 * is_deep
                and not counts[place]
            ):
                counts.update([None, sort, place])
                if knowledge.figure.holds(atom):
                    yield atom, is_deep


def _exercise(setting: GeometrySetting, goal: Atom, extra_headers: str) -> str:
    givens = "".join(f"  {given.entry.text}\n" for given in setting.problem.givens)
    return (
        f"Title: {write(goal)}\nGiven:\n{givens}Sketch:\n{sketch_of(setting.figure)}"
        f"Prove: {write(goal)}\n{extra_headers}"
    )


def sketch_of(figure: Figure) -> str:
    spots = figure.coordinates[0, : len(figure.points)] * 10 / figure.places.size[0]
    return "".join(
        f"  {n} ({z.real:.6f}, {z.imag:.6f})\n" for n, z in zip(figure.points, spots, strict=True)
    )
