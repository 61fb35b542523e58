"""Porism's mathematics. These names are its whole public surface; every submodule is private.

The functions keep no state that a caller can see. What depends only on a problem, or on the
first lines of an attempt, is remembered within the process.
"""

from collections.abc import Sequence

from geometry_core.protocol.errors import ProblemError
from geometry_core.protocol.hints import Hint, Proof
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Coordinates, Verdict
from geometry_core.tutoring import registry

__all__ = [
    "Hint",
    "Problem",
    "ProblemError",
    "Proof",
    "Verdict",
    "check_line",
    "hint",
    "prove",
    "read_problem",
    "split_problems",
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


def hint(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> Hint:
    """Suggest what should follow `lines`, searching for about `timeout` seconds at most."""
    return registry.method_for(problem).hint(lines, timeout)


def prove(problem: Problem, timeout: float = 30.0, auxiliary: bool = True, jobs: int = 1) -> Proof:
    """Solve the problem from a blank page, seeking auxiliary points in `jobs` processes."""
    return registry.method_for(problem).prove(timeout, auxiliary, jobs)
