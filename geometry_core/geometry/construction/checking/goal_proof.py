"""Decides whether a construction that passes every numeric test is proved.

The construction is stated as a theorem: the givens and the definitions of the marked points imply
the goal. A `GoalProver` then tries to prove it. Its answer by Wu's method comes with no
certificate, and so is trusted. Its lines of proof are not: they are checked here.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from geometry_core.geometry.construction.checking.goal_matching import goal_under
from geometry_core.geometry.construction.state import ConstructionState, Roles
from geometry_core.geometry.deduction.checking.checker import finishes_proof
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.kernel.knowledge import Known
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.terms.kinds import is_position, is_preference
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Atom, Inequality, atoms
from geometry_core.protocol.deadline import Deadline

_SHARE_OF_TIME_FOR_WU = 0.5


class GoalProver(Protocol):
    """Tries to prove `theorem.goal` from the givens of `theorem`. It gives up at the deadline."""

    def holds_by_wu(self, theorem: GeometrySetting, deadline: Deadline) -> bool:
        """True only if Wu's method proves the goal. A wrong True would accept a construction."""

    def propose_proof(self, theorem: GeometrySetting, deadline: Deadline) -> Sequence[str]:
        """The lines of a proof, or none. They need not be right."""


def prove_goal(state: ConstructionState, prover: GoalProver, deadline: Deadline) -> str | None:
    """The method that proves the goal under `state.roles`, in words, or None if none does."""
    theorem = _as_theorem(state)
    if prover.holds_by_wu(theorem, deadline.part(_SHARE_OF_TIME_FOR_WU)):
        return "Wu's method"
    lines = prover.propose_proof(theorem, deadline)
    if lines and finishes_proof(theorem, lines):
        return "the rules of geometry"
    return None


def claims_to_prove(state: ConstructionState, roles: Roles) -> tuple[Atom, ...]:
    """The goal, less what only says on which side or in which order the points lie."""
    goal = goal_under(state, roles)
    return tuple(atom for atom in goal if not (is_position(atom) or isinstance(atom, Inequality)))


def _as_theorem(state: ConstructionState) -> GeometrySetting:
    """An exercise of proof whose givens include the definitions that the result rests on."""
    given = state.task.given
    points = state.ancestors(state.roles.values())
    hypotheses = atoms(given.problem.statements)
    for marked in state.marked_points:
        if marked.name in points:
            hypotheses += [atom for atom in marked.definition if not is_preference(atom)]
    figure = state.figure.restricted_to(points, hypotheses)
    goal = claims_to_prove(state, state.roles)
    problem = replace(
        given.problem,
        givens=(replace(given.problem.givens[0], statements=tuple(hypotheses)),),
        scope=given.problem.scope.including(hypotheses),
    )
    return replace(
        given,
        problem=problem,
        figure=figure,
        knowledge=build_knowledge(figure, [Known(atom) for atom in hypotheses], strict=False),
        goal=goal,
        checking="standard",
        drawn=drawn_by([*hypotheses, *goal]),
    )
