"""How the pages speak of a method. Templates read these fields, and never a method's id."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


def _whole_goal(task: str, goal: str) -> tuple[str, str]:
    return task, goal


@dataclass(frozen=True)
class MethodStyle:
    title: str  # as in "true, by the area method"
    work_noun: Literal["proof", "construction", "work"]
    line_kind: Literal["statement", "action", "formula"]
    prompt: str  # shown in the empty input line
    # Paragraphs on how to write a line. What is to be typed stands between backticks.
    instructions: tuple[str, ...] = ()
    # The keys that only this method needs, each with its name.
    symbols: tuple[tuple[str, str], ...] = ()
    # Lines fill in the entries of an algorithm, so there is no other way to compare them with.
    asks_for_entries: bool = False
    # The goal is a sentence whose capital letters are not the names of points.
    goal_is_prose: bool = False
    # From the task and the goal, a short form for lists: plain words, and then a statement.
    summarise: Callable[[str, str], tuple[str, str]] = _whole_goal
    drag_advice: str = "Drag a point: the givens stay true."
    # When an accepted line changes the drawing, and whether it is quick enough to send with the
    # verdict. "when finished" leaves it as it is until the last line.
    redraw: Literal["with the verdict", "on request", "when finished"] = "on request"

    @property
    def cites_rules(self) -> bool:
        return self.line_kind == "statement"

    @property
    def has_drawing_tools(self) -> bool:
        return self.line_kind == "action"

    @property
    def has_formulas(self) -> bool:
        return self.line_kind == "formula"
