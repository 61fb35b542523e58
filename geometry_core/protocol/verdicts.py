"""How a line was read and judged.

All text is plain, never markup, except that each `math` is MathML whose text has been escaped.
"""

from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "false", "unjustified", "unreadable", "undecided"]

# A point's [x, y] with y upwards, or [value, 0] for an unknown such as x.
Coordinates = dict[str, list[float]]

# A part of the figure: ("point", A), ("segment", A, B), ("angle", A, B, C) with its vertex in
# the middle, ("polygon", A, B, C, ...), ("circle", O, A) or ("circle3", A, B, C).
Part = tuple[str, ...]


@dataclass(frozen=True)
class Displayed:
    """A statement as the page prints it, and the parts that light up with it."""

    text: str
    parts: tuple[Part, ...] = ()
    math: str = ""  # the same as MathML, where it is a formula


NOTHING = Displayed("")


@dataclass(frozen=True)
class Reading:
    """How a line is read, with no word on whether it is right."""

    read_as: str  # empty when it cannot be read
    message: str = ""
    span: tuple[int, int] | None = None
    parts: tuple[Part, ...] = ()
    math: str = ""


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    read_as: str = ""  # the whole line, tidied
    statement: str = ""  # the left column
    reason: str = ""  # the right column: the name of the rule used, or attempted
    rule: str = ""  # the slug of that rule in the rule book
    uses: tuple[int, ...] = ()  # the numbers of the earlier lines that it rests on
    mistake: str = ""  # the kind of mistake, as a stable slug
    span: tuple[int, int] | None = None  # the offending characters of the text typed
    parts: tuple[Part, ...] = ()
    counterexample: Coordinates | None = None  # a figure that refutes the line
    complete: bool = False  # whether the work is finished once this line is counted
    note: str = ""  # a remark on finished work, such as "holds for the figure as drawn"
    math: str = ""  # the statement
    skill: str = ""  # what the line exercises, where that is not its rule
