"""What a kind of link must answer. By itself, this is the link of equality that all allow."""

from collections.abc import Iterator
from typing import NamedTuple

from geometry_core.algebra.chain import mistakes
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Relation, Sym, substituted, variables_of
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Status


class Refusal(NamedTuple):
    status: Status
    message: str
    mistake: str = "false"


class Comparison:
    signs = "="  # that a line may use
    skill = outlook = ""

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        self.setting, self.goal, self.forms = setting, goal, Forms(setting.world)

    def refusal(
        self, world: Assumptions, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Refusal | None:
        """Why the link is false, if it is."""
        if (found := equality.refutation(world, link.left, link.right, deadline)) is None:
            return None
        kind, advice = mistakes.slip(world, link.left, link.right, found, deadline)
        text = mistakes.evidence(found, world.system, "your line", "what it follows")
        return Refusal("false", f"{text} {advice}".strip(), kind)

    def objection(
        self,
        world: Assumptions,
        link: Relation,
        reason: str,
        earlier: tuple[Relation, ...],
        deadline: Deadline,
    ) -> Refusal | None:
        """To the reason given for a true link."""
        return None

    def reaches(self, signs: frozenset[str]) -> bool:
        """Do links with these signs add up to the goal's?"""
        return True

    def steps(
        self, last: Node, seen: frozenset[object], deadline: Deadline
    ) -> Iterator[Suggestion]:
        yield from ()

    def draw(self) -> Drawing:
        return Drawing()

    def put_in(self, tree: Node, names: list[str]) -> tuple[Node, str]:
        """With those of the names that nothing else in it is made from replaced, and a hint."""
        definitions = self.setting.world.system.definitions
        later = {name for own in names for name in variables_of(definitions[own])}
        going = [name for name in names if name not in later]
        said = listed(write(Relation(Sym(name), "=", definitions[name])) for name in going)
        return substituted(tree, {name: definitions[name] for name in going}), f"Use {said}."
