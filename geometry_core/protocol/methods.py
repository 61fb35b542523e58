"""What a method of working provides: a checker, a hinter, a presenter and optional features."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from geometry_core.protocol.authoring import Caution, Overlap
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Option, Review, SearchOptions, Solution, Suggestion
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Reading, Verdict


class State(Protocol):
    """What the accepted lines of an attempt have established. A state never changes."""

    @property
    def is_complete(self) -> bool: ...


StateT = TypeVar("StateT", bound=State)
StateT_co = TypeVar("StateT_co", bound=State, covariant=True)
StateT_contra = TypeVar("StateT_contra", bound=State, contravariant=True)


class Attempt(Protocol[StateT_co]):
    """Some lines, rejected ones included, with their verdicts and the state that they lead to.

    Attempts are cached, so going over the same lines again checks nothing again.
    """

    @property
    def state(self) -> StateT_co: ...

    @property
    def lines(self) -> tuple[str, ...]: ...

    @property
    def verdicts(self) -> tuple[Verdict, ...]: ...

    @property
    def blank(self) -> "Attempt[StateT_co]":
        """The attempt at the same problem that has no lines."""

    def extended(self, *lines: str) -> "Attempt[StateT_co]":
        """This attempt followed by more lines, each judged in turn."""


class Checker(Protocol[StateT]):
    """Judges lines. It alone decides what is accepted, and when the work is finished."""

    @property
    def start(self) -> StateT: ...

    def read(self, state: StateT, line: str) -> Reading:
        """How the line is read, with no word on whether it is right. May raise `ReadError`."""

    def check(self, state: StateT, line: str) -> tuple[Verdict, StateT]:
        """The verdict on the line, and the state after it."""

    def take_back(self, attempt: Attempt[StateT], number: int) -> dict[int, str]:
        """The accepted lines that can stay without line `number`, by their old numbers."""


class Hinter(Protocol[StateT_contra]):
    """Finds ways forward. Every line that it returns has been accepted by the checker.

    The three searches raise `NoWayForward`, `Unsolvable` or `OutOfTime` when they find nothing.
    """

    def suggest(self, attempt: Attempt[StateT_contra], deadline: Deadline) -> Suggestion:
        """The next line of an unfinished attempt."""

    def count_remaining(self, attempt: Attempt[StateT_contra], deadline: Deadline) -> int:
        """How many more lines the hints would take to finish an unfinished attempt."""

    def solve(
        self, blank: Attempt[StateT_contra], deadline: Deadline, options: SearchOptions
    ) -> Solution:
        """A whole solution."""

    def review(self, finished: Attempt[StateT_contra], seconds: float) -> Review:
        """The lines that were not needed and, if `seconds` allow, a solution to compare with."""


class Presenter(Protocol[StateT_contra]):
    """Shows a state beside the lines: as a figure, or as tables and plots."""

    def __call__(self, state: StateT_contra, /) -> Drawing: ...


class Content(Protocol):
    """The mathematics of a problem, apart from its names and wording."""

    def overlap_with(self, outer: "Content") -> Overlap:
        """How much of this problem is inside the other."""


@dataclass(frozen=True)
class Method(Generic[StateT]):
    """A method, opened on one problem. It leaves out the features that it does not have."""

    problem: Problem
    checker: Checker[StateT]
    hinter: Hinter[StateT]
    presenter: Presenter[StateT] | None = None
    content: Content | None = None
    # The names of the reasons that lines may give.
    reasons: tuple[str, ...] = ()
    # Guided mode: what follows from some givens (from 0) and some lines (from 1).
    guide: Callable[[StateT, Sequence[int], Sequence[int]], tuple[Option, ...]] | None = None
    # Warnings for the author, in the light of the blank attempt and of the lines of a solution.
    cautions: Callable[[Attempt[StateT], Sequence[str]], tuple[Caution, ...]] | None = None
    # Turns the problem, a name and the lines of a proof into a reason that others may cite.
    make_theorem: Callable[[str, Sequence[str]], Theorem] | None = None
    # From a seed, the text of a like problem with fresh numbers, if one is found.
    make_variant: Callable[[int], str | None] | None = None
