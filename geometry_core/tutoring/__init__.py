"""The further calls that the web app makes. They are private, and may change with it."""

from collections.abc import Sequence

from geometry_core.protocol.authoring import (
    Caution,
    Constraints,
    Exploration,
    Overlap,
    RulePage,
    Syllabus,
)
from geometry_core.protocol.drawings import Drawing, Picture, Plot, Table
from geometry_core.protocol.hints import Option, Review
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Coordinates, Reading
from geometry_core.tutoring import prose, registry

__all__ = [
    "Caution",
    "Constraints",
    "Drawing",
    "Exploration",
    "Option",
    "Picture",
    "Plot",
    "Reading",
    "Review",
    "RulePage",
    "Syllabus",
    "Table",
    "Theorem",
    "another",
    "cautions",
    "constraints",
    "distance",
    "draw",
    "explore",
    "options",
    "overlap",
    "preview",
    "reasons",
    "review",
    "rule_book",
    "sections",
    "syllabus",
    "take_back",
    "theorem",
    "typeset",
]


def preview(problem: Problem, lines: Sequence[str], line: str) -> Reading:
    """Say how a line, perhaps half typed, would be read."""
    return registry.method_for(problem).preview(lines, line)


def review(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> Review:
    """For finished work: which lines were not needed, and another proof to compare it with."""
    return registry.method_for(problem).review(lines, timeout)


def options(
    problem: Problem, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
) -> tuple[Option, ...]:
    """What follows in one step from the facts picked, using every one of them.

    `givens` are places in `problem.givens`, from 0, and `numbers` are those of lines, from 1.
    With nothing picked, the options are what holds in any such figure, such as angle sums.
    """
    return registry.method_for(problem).options(lines, givens, numbers)


def explore(source: str, position: Coordinates | None = None, timeout: float = 5.0) -> Exploration:
    """What can be proved from a file's givens, or raise `ProblemError`. It needs no goal."""
    return registry.explore(source, position, timeout)


def constraints(source: str) -> Constraints:
    """How far a file's givens fix its figure, or raise `ProblemError`. It needs no goal."""
    return registry.constraints(source)


def take_back(problem: Problem, lines: Sequence[str], number: int) -> dict[int, str]:
    """Remove line `number` and those that depend on it.

    Returns the lines that stay, in order, by their old numbers, with citations renumbered.
    """
    return registry.method_for(problem).take_back(lines, number)


def draw(problem: Problem, lines: Sequence[str] = ()) -> Drawing:
    """The figure, with the points and marks that the accepted lines add."""
    return registry.method_for(problem).draw(lines)


def reasons(problem: Problem) -> tuple[str, ...]:
    """The names of the reasons that the problem allows, for completion."""
    return registry.method_for(problem).reasons()


def rule_book() -> tuple[RulePage, ...]:
    """Every rule, chapter by chapter."""
    return registry.rule_book()


def distance(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> int | None:
    """How many more lines the hints would take to finish, or None if no way is found in time."""
    return registry.method_for(problem).distance(lines, timeout)


def cautions(problem: Problem, lines: Sequence[str] = ()) -> tuple[Caution, ...]:
    """What the author should know of an exercise that these lines solve."""
    return registry.method_for(problem).cautions(lines)


def theorem(problem: Problem, name: str, lines: Sequence[str]) -> Theorem:
    """Make a reason of the problem that these lines prove, or raise `ProblemError`."""
    return registry.theorem(problem, name, lines)


def overlap(outer: Problem | str, inner: Problem) -> Overlap:
    """How much of `inner` is in `outer`, under any names. A text needs only givens."""
    return registry.overlap(outer, inner)


def sections(source: str | bytes) -> list[tuple[str, str]]:
    """A file's headings, in small letters, each with what is under it, readable or not."""
    return registry.sections(source)


def syllabus() -> Syllabus:
    """The tasks, ways of checking, chapters and tools that an author can choose among."""
    return registry.syllabus()


def another(problem: Problem, seed: int) -> str | None:
    """A file like this one with fresh numbers, for a problem that `has_others`."""
    return registry.method_for(problem).another(seed)


def typeset(text: str) -> str:
    """Prose as escaped HTML, with each formula between dollar signs as MathML."""
    return prose.typeset(text)
