"""Porism's mathematics. These names are its whole public surface; every submodule is private.

The functions keep no state that a caller can see. What depends only on a problem, or on the
first lines of an attempt, is remembered within the process.
"""

from collections.abc import Sequence

from geometry_core.methods import registry
from geometry_core.methods.interface import (
    Coordinates,
    Drawing,
    Hint,
    Problem,
    ProblemError,
    Proof,
    Reading,
    RulePage,
    Verdict,
)

__all__ = [
    "Drawing",
    "Hint",
    "Problem",
    "ProblemError",
    "Proof",
    "Reading",
    "RulePage",
    "Verdict",
    "check_line",
    "draw",
    "hint",
    "preview",
    "prove",
    "read_problem",
    "reasons",
    "rule_book",
    "split_problems",
    "take_back",
]


def read_problem(source: str | bytes, position: Coordinates | None = None) -> Problem:
    """Read and draw a `.proof` file, in any usual encoding, or raise `ProblemError`."""
    return registry.read_problem(source, position)


def split_problems(source: str | bytes) -> list[tuple[str, str]]:
    """The name and text of each problem in an AlphaGeometry list, ready for `read_problem`.

    Any other file is one problem, without a name.
    """
    return registry.split_problems(source)


def check_line(problem: Problem, lines: Sequence[str], line: str) -> Verdict:
    """Judge `line` as the next after `lines`, among which rejected ones count for nothing."""
    return registry.method_for(problem).check(lines, line)


def preview(problem: Problem, lines: Sequence[str], line: str) -> Reading:
    """Say how a line, perhaps half typed, would be read."""
    return registry.method_for(problem).preview(lines, line)


def hint(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> Hint:
    """Suggest what should follow `lines`, searching for about `timeout` seconds at most."""
    return registry.method_for(problem).hint(lines, timeout)


def prove(problem: Problem, timeout: float = 30.0, auxiliary: bool = True) -> Proof:
    """Solve the problem from a blank page."""
    return registry.method_for(problem).prove(timeout, auxiliary)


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
