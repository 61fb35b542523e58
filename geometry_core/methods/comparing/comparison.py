"""What a kind of link must answer. By itself, this is the link of equality that all allow."""

from collections.abc import Iterator
from typing import NamedTuple

from geometry_core.algebra.deciding import equality
from geometry_core.algebra.deciding.assumptions import World
from geometry_core.deadline import Deadline
from geometry_core.language.formulas.tree import Node, Relation, Sym, letters, substituted
from geometry_core.language.formulas.writing import write
from geometry_core.language.writing import listed
from geometry_core.methods.chain import mistakes
from geometry_core.methods.chain.normal import Forms
from geometry_core.methods.interface import Drawing, Status
from geometry_core.methods.working.setting import Setting
from geometry_core.methods.working.way import Step


class Refusal(NamedTuple):
    status: Status
    message: str
    mistake: str = "false"


class Comparison:
    signs = "="  # that a line may use
    skill = outlook = ""

    def __init__(self, setting: Setting, goal: Relation) -> None:
        self.setting, self.goal, self.forms = setting, goal, Forms(setting.world)

    def refusal(
        self, world: World, link: Relation, earlier: tuple[Relation, ...], deadline: Deadline
    ) -> Refusal | None:
        """Why the link is false, if it is."""
        if (found := equality.refutation(world, link.left, link.right, deadline)) is None:
            return None
        kind, advice = mistakes.slip(world, link.left, link.right, found, deadline)
        text = mistakes.evidence(found, world.system, "your line", "what it follows")
        return Refusal("false", f"{text} {advice}".strip(), kind)

    def objection(
        self,
        world: World,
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

    def steps(self, last: Node, seen: frozenset[object], deadline: Deadline) -> Iterator[Step]:
        yield from ()

    def draw(self) -> Drawing:
        return Drawing()

    def put_in(self, tree: Node, names: list[str]) -> tuple[Node, str]:
        """With those of the names that nothing else in it is made from replaced, and a hint."""
        definitions = self.setting.world.system.definitions
        later = {name for own in names for name in letters(definitions[own])}
        going = [name for name in names if name not in later]
        said = listed(write(Relation(Sym(name), "=", definitions[name])) for name in going)
        return substituted(tree, {name: definitions[name] for name in going}), f"Use {said}."
