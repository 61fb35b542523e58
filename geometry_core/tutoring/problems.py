"""Reads problems from files, and finds the open problem behind a `Problem`."""

from collections.abc import Iterator
from contextlib import contextmanager

from geometry_core.documents import proof_file
from geometry_core.documents.encodings import decode
from geometry_core.geometry.deduction.authoring.alphageometry_import import convert_alphageometry
from geometry_core.geometry.reading.alphageometry import is_problem_list, split_list
from geometry_core.protocol.errors import ProblemError, ReadError
from geometry_core.protocol.methods import State
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Coordinates
from geometry_core.tutoring.cache import OpenProblem, open_problem


@contextmanager
def as_problem_error() -> Iterator[None]:
    """Turn the core's own `ReadError` into the public `ProblemError`."""
    try:
        yield
    except ReadError as error:
        raise ProblemError(error.message) from None


def read_problem(source: str | bytes, position: Coordinates | None = None) -> Problem:
    """Read and draw a `.proof` file, in any usual encoding, or raise `ProblemError`."""
    with as_problem_error():
        text = decode(source)
        if is_problem_list(text):
            text = convert_alphageometry(text)
        return open_problem(text, position).method.problem


def split_problems(source: str | bytes) -> list[tuple[str, str]]:
    """The name and text of each problem in an AlphaGeometry list, ready for `read_problem`.

    Any other file is one problem, without a name.
    """
    with as_problem_error():
        text = decode(source)
    if not is_problem_list(text):
        return [("", text)]
    return [(name, statement) for name, statement in split_list(text)]


def sections(source: str | bytes) -> list[tuple[str, str]]:
    """A file's headings, in lower case, each with what is under it, readable or not."""
    with as_problem_error():
        return proof_file.sections(decode(source))


def opened(problem: Problem) -> OpenProblem[State]:
    return open_problem(problem.source_text, problem.position)
