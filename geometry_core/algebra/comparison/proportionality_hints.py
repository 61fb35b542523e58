"""Proposes the lines of a chain with ∝: those of an identity, with "=" or else with "∝"."""

from collections.abc import Iterator

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.comparison.proportionality import ProportionalityLinks
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.identities import IdentitySolver


class ProportionalityHints:
    outlook = "Work from the left side to the right. After ∝ you may drop a factor that is not 0."

    def __init__(self, links: ProportionalityLinks) -> None:
        givens, goal = links.setting.conditions, links.goal
        self._solver = IdentitySolver(links.forms, givens, goal.left, goal.right)

    def steps(self, last: Node, seen: LineKeys, deadline: Deadline) -> Iterator[Suggestion]:
        for step in self._solver.steps(last, len(seen)):
            yield step
            how = "They differ only by a number, which can be dropped."
            yield Suggestion(f"∝{step.line.removeprefix('=')}", step.look, how)
