"""Points, lines and circles of the conformal model, which are the same as their multiples."""

from collections.abc import Iterator
from dataclasses import replace

from geometry_core.algebra.chain import mistakes, vector_plots
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link import Comparison, Refusal
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.expressions.tree import ZERO, Node, Relation, call
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.identities import Route


class Scale(Comparison):
    signs = "=∝"
    skill = "comparing up to scale"
    outlook = "Work from the left side to the right. After ∝ you may drop a factor that is not 0."

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        if not setting.world.system.geometry:
            raise ReadError("∝ compares multivectors. Name their model under Over:.")
        super().__init__(setting, goal)
        if equality.is_equal(setting.world, goal.left, ZERO, Deadline.after(3)):
            raise ReadError("The left side is 0, which stands for no object.")
        self._route = Route(self.forms, setting.conditions, goal.left, goal.right)

    def refusal(
        self, world: Assumptions, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Refusal | None:
        if link.sign == "=":
            found = super().refusal(world, link, earlier, deadline)
            if found and not self.refusal(world, replace(link, sign="∝"), earlier, deadline):
                return found._replace(message="That is a multiple of it, but not equal. Use ∝.")
            return found
        for side in (link.left, link.right):
            if equality.refutation(world, side, ZERO, deadline) is None:
                return Refusal("false", "One side is 0, and the factor of a ∝ may not be.")
        minors = call("minors", link.left, link.right)
        if (refuted := equality.refutation(world, minors, ZERO, deadline)) is None:
            return None
        place = (
            f"With {mistakes.point_text(refuted.at, world.system)}, this" if refuted.at else "This"
        )
        return Refusal("false", f"{place} is no multiple of what it follows.")

    def steps(
        self, last: Node, seen: frozenset[object], deadline: Deadline
    ) -> Iterator[Suggestion]:
        for step in self._route.steps(last, seen):
            yield step
            yield Suggestion(
                f"∝{step.line[1:]}",
                step.look,
                "They differ only by a number, which can be dropped.",
            )

    def draw(self) -> Drawing:
        return vector_plots.drawing(self.setting, [self.goal.left, self.goal.right])
