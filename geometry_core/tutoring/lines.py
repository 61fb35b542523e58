"""What can be asked about a student's lines: how they read, their verdicts and their drawing."""

from collections.abc import Sequence

from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Reading, Verdict
from geometry_core.tutoring.problems import opened


def check_line(problem: Problem, lines: Sequence[str], line: str) -> Verdict:
    """Judge `line` as the next after `lines`, among which rejected ones count for nothing."""
    return opened(problem).attempts.attempt(*lines, line).verdicts[-1]


def preview(problem: Problem, lines: Sequence[str], line: str) -> Reading:
    """Say how a line, perhaps half typed, would be read."""
    current = opened(problem)
    state = current.attempts.attempt(*lines).state
    try:
        return current.method.checker.read(state, line)
    except ReadError as error:
        return Reading("", error.message, error.span)


def take_back(problem: Problem, lines: Sequence[str], number: int) -> dict[int, str]:
    """Remove line `number` and those that depend on it.

    Returns the lines that stay, in order, by their old numbers, with citations renumbered.
    """
    current = opened(problem)
    return current.method.checker.take_back(current.attempts.attempt(*lines), number)


def draw(problem: Problem, lines: Sequence[str] = ()) -> Drawing:
    """The figure, tables or plots, with what the accepted lines add to them."""
    current = opened(problem)
    if current.method.presenter is None:
        return Drawing()
    return current.method.presenter(current.attempts.attempt(*lines).state)


def reasons(problem: Problem) -> tuple[str, ...]:
    """The names of the reasons that the problem allows, for completion."""
    return opened(problem).method.reasons
