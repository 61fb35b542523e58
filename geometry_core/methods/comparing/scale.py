"""Points, lines and circles of the conformal model, which are the same as their multiples."""

from collections.abc import Iterator
from dataclasses import replace

from geometry_core.algebra.deciding import equality
from geometry_core.algebra.deciding.assumptions import World
from geometry_core.deadline import Deadline
from geometry_core.language.errors import ReadError
from geometry_core.language.formulas.tree import ZERO, Node, Relation, call
from geometry_core.methods.chain import mistakes, picturing
from geometry_core.methods.chain.identities import Route
from geometry_core.methods.comparing.comparison import Comparison, Refusal
from geometry_core.methods.interface import Drawing
from geometry_core.methods.working.setting import Setting
from geometry_core.methods.working.way import Step


class Scale(Comparison):
    signs = "=∝"
    skill = "comparing up to scale"
    outlook = "Work from the left side to the right. After ∝ you may drop a factor that is not 0."

    def __init__(self, setting: Setting, goal: Relation) -> None:
        if not setting.world.system.geometry:
            raise ReadError("∝ compares multivectors. Name their model under Over:.")
        super().__init__(setting, goal)
        if equality.is_equal(setting.world, goal.left, ZERO, Deadline.after(3)):
            raise ReadError("The left side is 0, which stands for no object.")
        self._route = Route(self.forms, setting.conditions, goal.left, goal.right)

    def refusal(
        self, world: World, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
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

    def steps(self, last: Node, seen: frozenset[object], deadline: Deadline) -> Iterator[Step]:
        for step in self._route.steps(last, seen):
            yield step
            yield Step(
                f"∝{step.line[1:]}",
                step.look,
                "They differ only by a number, which can be dropped.",
            )

    def draw(self) -> Drawing:
        return picturing.drawing(self.setting, [self.goal.left, self.goal.right])
