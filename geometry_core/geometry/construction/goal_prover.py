"""The two engines that prove a finished construction: Wu's method, and the search for a proof."""

from geometry_core.algebra.procedure.worksheet import MAX_GENERATORS
from geometry_core.cas.errors import LimitExceeded, Undecided
from geometry_core.geometry.calculation import conditions
from geometry_core.geometry.calculation.triangular import CoordinateModel, TriangularSet
from geometry_core.geometry.deduction.hints.planner import ProofPlanner
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.protocol.deadline import Deadline, OutOfTime


class WuAndRuleProver:
    """Implements `checking.goal_proof.GoalProver`."""

    def holds_by_wu(self, theorem: GeometrySetting, deadline: Deadline) -> bool:
        """Does each polynomial of the goal vanish on the triangular set of the hypotheses?"""
        # Each point needs two variables of the polynomial ring.
        if 2 * len(theorem.figure.points) > MAX_GENERATORS:
            return False
        coordinates = CoordinateModel(theorem)
        coordinates.field.deadline = deadline
        try:
            values = conditions.goal_conditions(theorem.goal, coordinates, theorem.figure)
            hypotheses = TriangularSet(coordinates, substitutes=True)
            return all(value == 0 or hypotheses.vanishes(value.numerator) for value in values)
        except (OutOfTime, Undecided, LimitExceeded):
            return False

    def propose_proof(self, theorem: GeometrySetting, deadline: Deadline) -> list[str]:
        """The lines of a proof that needs no auxiliary points, or none."""
        try:
            lines = ProofPlanner(ProofState.blank(theorem)).solve(deadline, auxiliary=False)
        except OutOfTime:
            return []
        return [line.text for line in lines or ()]
