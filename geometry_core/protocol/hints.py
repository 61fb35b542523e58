"""The help that a student can get: hints, guided options, reviews and whole proofs."""

from dataclasses import dataclass
from typing import Literal

from geometry_core.protocol.verdicts import NOTHING, Coordinates, Displayed, Part


@dataclass(frozen=True)
class Hint:
    """The next move. The ladder climbs from where to look to the line itself."""

    status: Literal["found", "finished", "none", "timeout"]
    ladder: tuple[str, ...]  # one explanatory sentence unless a hint was found
    line: str | None = None
    kind: Literal["step", "construction"] = "step"
    parts: tuple[Part, ...] = ()
    rule: str = ""
    backward: Displayed = NOTHING  # the other end of the same proof: "It is enough to show …"


@dataclass(frozen=True)
class Review:
    """A look back at finished work."""

    unneeded: tuple[int, ...]  # the numbers of lines that the proof can do without
    remark: str  # introduces the comparison, or says that nothing shorter or different was found
    comparison: tuple[str, ...]  # a shorter or a different proof, line by line


@dataclass(frozen=True)
class Option:
    """A line that would be accepted next."""

    line: str
    statement: Displayed
    reason: str
    rule: str


@dataclass(frozen=True)
class Proof:
    status: Literal["proved", "false", "unproved"]
    lines: tuple[str, ...] = ()
    auxiliary: tuple[str, ...] = ()  # the lines among them that construct a point
    text: str = ""  # a whole .proof file
    counterexample: Coordinates | None = None  # a figure in which the goal is false
    why: str = ""  # it is false, where no figure shows that


@dataclass(frozen=True)
class Suggestion:
    """A next line, with the words for the rungs of the hint ladder that lead up to it."""

    line: str
    look: str  # where to look
    how: str  # which rule or technique to use
    kind: Literal["step", "construction"] = "step"
    parts: tuple[Part, ...] = ()  # of the figure, to light up
    rule: str = ""  # its slug
    backward: Displayed = NOTHING
    afterword: str = ""  # a sentence to follow the line


@dataclass(frozen=True)
class SearchOptions:
    auxiliary: bool = True  # whether new points may be added to a figure
    jobs: int = 1  # processes that look for them


@dataclass(frozen=True)
class Solution:
    lines: tuple[str, ...]
    auxiliary: tuple[str, ...] = ()  # the lines among them that construct a point


class NoWayForward(Exception):
    """A search ended with nothing. The message tells the student so."""


class Unsolvable(Exception):
    """The exercise itself is wrong, so that no search can succeed."""

    def __init__(self, message: str, counterexample: Coordinates | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.counterexample = counterexample
