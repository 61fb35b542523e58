"""Lines that an author requires, so that the bare answer does not count as working."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from geometry_core.algebra.common.lines import TypedLine, parted
from geometry_core.algebra.common.setting import AlgebraSetting, at
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import REVERSED, Condition, Node, Relation, shape
from geometry_core.expressions.vector_products import in_order
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion


@dataclass(frozen=True)
class Milestone:
    line: str
    outline: object
    reason: str


def outline(said: Node | Condition) -> object:
    """The same for lines that differ only in order."""
    if isinstance(said, Node):
        return shape(said)
    if isinstance(said, Relation):
        left, right = shape(said.left), shape(said.right)
        return min((left, said.sign, right), (right, REVERSED[said.sign], left), key=repr)
    return said.word, *sorted(map(outline, said.parts), key=repr)


class Milestones:
    """Either some particular lines, or else a number of different ones before the last."""

    def __init__(
        self, setting: AlgebraSetting, read: Callable[[TypedLine], Node | Condition], least: int = 0
    ) -> None:
        self._lines: list[Milestone] = []
        self._least = least
        for entry in setting.document.get("milestones", ()):
            if count := re.fullmatch(r"(\d{1,2})(?: (?:lines?|steps?))?", entry.text):
                self._least = int(count[1])
                continue
            with at(entry):
                said = read(typed := parted(entry.text, setting.vocabulary))
            line = f"= {write(said)}" if isinstance(said, Node) else write(said)
            own = in_order(said, setting.vocabulary.grades) if isinstance(said, Node) else said
            self._lines.append(Milestone(line, outline(own), typed.reason))

    @property
    def lines(self) -> list[str]:
        return [milestone.line for milestone in self._lines]

    def _missing(self, seen: frozenset[object]) -> list[Milestone]:
        return [milestone for milestone in self._lines if milestone.outline not in seen]

    def complaint(self, seen: frozenset[object]) -> str:
        """About a finishing line, given the outlines of the working that is there."""
        if missing := self._missing(seen):
            what = f": the step by {missing[0].reason} is missing" if missing[0].reason else ""
            return f"That is the right answer, but this exercise asks for the working too{what}."
        if (lack := self._least - len(seen)) > 0:
            steps = "a step" if lack == 1 else f"{lack} more steps"
            return f"That is right, but it has to be reached. Show {steps} on the way to it first."
        return ""

    def steps(self, seen: frozenset[object]) -> list[Suggestion]:
        look = "This exercise asks to see a certain step on the way."
        return [
            Suggestion(each.line, look, f"Go on by {each.reason or 'rewriting your last line'}.")
            for each in self._missing(seen)[:1]
        ]


def counted(setting: AlgebraSetting) -> Milestones:
    """For a task whose lines have too many spellings to be asked for one by one."""

    def refuse(typed: TypedLine) -> Node:
        raise ReadError("For this task, give only the least number of lines, such as 2.")

    return Milestones(setting, refuse)
