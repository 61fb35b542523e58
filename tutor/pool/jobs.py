"""The jobs behind students' pages: calls into the core that are made in a worker process.

A job takes a `Source` and the accepted lines, so any worker can run it. It has no effect but its
result, so it can be run twice.
"""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import geometry_core as core
from geometry_core import tutoring
from tutor.pool.errors import Complaint
from tutor.pool.source import Source
from tutor.pool.worker import cpu_limit

MAX_LINE_CPU_SECONDS = 3
_METHOD_HEADER = re.compile(r"(?im)^method\s*:.*\n?")

# The figure after a line. None means that the page must ask for it, if the line was accepted.
FigureUpdate = tutoring.Drawing | Literal["unchanged"] | None


class DrawnProblem(NamedTuple):
    problem: core.Problem
    drawing: tutoring.Drawing


class CheckedLine(NamedTuple):
    verdict: core.Verdict
    figure_update: FigureUpdate


class FigureAndReasons(NamedTuple):
    drawing: tutoring.Drawing
    reasons: tuple[str, ...]  # to offer as completions


class ReviewedProof(NamedTuple):
    """A review, with the other proof in it checked and drawn as if a student had written it."""

    review: tutoring.Review
    verdicts: list[core.Verdict]
    drawing: tutoring.Drawing


class KeptLine(NamedTuple):
    text: str  # with its citations renumbered
    verdict: core.Verdict


def source_of(problem: core.Problem) -> Source:
    return Source(problem.source_text, json.dumps(problem.position))


@lru_cache(maxsize=256)
def problem_of(source: Source) -> core.Problem:
    return core.read_problem(source.text, json.loads(source.position))


def with_method(problem: core.Problem, method: str) -> core.Problem:
    """The same problem and figure, to be worked by another method. May raise `ProblemError`."""
    header = f"Method: {' '.join(method.split())}\n"
    return core.read_problem(header + _METHOD_HEADER.sub("", problem.source_text), problem.position)


def read(content: bytes) -> DrawnProblem | Complaint:
    """Read and draw a .proof file, or say why that cannot be done."""
    try:
        problem = core.read_problem(content)
    except core.ProblemError as error:
        return Complaint(str(error))
    return DrawnProblem(problem, tutoring.draw(problem))


def _load_with_lines(source: Source, lines: Sequence[str]) -> core.Problem:
    """Put the state after `lines` in this worker's cache.

    A worker that has not seen the lines has to replay them. Doing that first keeps it from
    counting against the CPU limit of the new line.
    """
    problem = problem_of(source)
    tutoring.preview(problem, lines, "")
    return problem


def check(source: Source, lines: Sequence[str], line: str) -> core.Verdict:
    problem = _load_with_lines(source, lines)
    with cpu_limit(MAX_LINE_CPU_SECONDS):
        return core.check_line(problem, lines, line)


def check_and_draw(source: Source, lines: Sequence[str], line: str) -> CheckedLine:
    """Check a line, and draw the new figure too if that is quick, to save the page a request."""
    verdict = check(source, lines, line)
    if verdict.status != "ok":
        return CheckedLine(verdict, None)
    problem = problem_of(source)
    redraw = tutoring.method_style(problem.method).redraw
    if redraw == "with the verdict":
        return CheckedLine(verdict, tutoring.draw(problem, [*lines, line]))
    if redraw == "when finished" and not verdict.complete:
        return CheckedLine(verdict, "unchanged")
    return CheckedLine(verdict, None)


def check_all(problem: core.Problem, lines: Sequence[str]) -> list[core.Verdict]:
    """The verdict on each line, given those before it."""
    return [core.check_line(problem, lines[:index], line) for index, line in enumerate(lines)]


def preview(source: Source, lines: Sequence[str], line: str) -> tutoring.Reading:
    problem = _load_with_lines(source, lines)
    with cpu_limit(MAX_LINE_CPU_SECONDS):
        return tutoring.preview(problem, lines, line)


def hint(source: Source, lines: Sequence[str], timeout: float) -> core.Hint:
    return core.hint(problem_of(source), lines, timeout)


def options(
    source: Source, lines: Sequence[str], given_indexes: Sequence[int], line_numbers: Sequence[int]
) -> tuple[tutoring.Option, ...]:
    """The lines that follow in one step from some givens (from 0) and lines (from 1)."""
    return tutoring.options(problem_of(source), lines, given_indexes, line_numbers)


def find_unneeded_lines(source: Source, lines: Sequence[str]) -> tuple[int, ...]:
    """The numbers of the lines that a finished proof can do without. This takes no search."""
    return tutoring.review(problem_of(source), lines, timeout=0).unneeded


def review(source: Source, lines: Sequence[str], timeout: float) -> ReviewedProof:
    problem = problem_of(source)
    result = tutoring.review(problem, lines, timeout)
    other_proof = result.comparison
    return ReviewedProof(
        result, check_all(problem, other_proof), tutoring.draw(problem, other_proof)
    )


def explore(source: Source, timeout: float) -> tutoring.Exploration | Complaint:
    """What can be proved from the givens, or why they cannot be read or drawn."""
    try:
        return tutoring.explore(source.text, json.loads(source.position), timeout)
    except core.ProblemError as error:
        return Complaint(str(error))


def figure(source: Source, lines: Sequence[str]) -> FigureAndReasons:
    problem = problem_of(source)
    return FigureAndReasons(tutoring.draw(problem, lines), tutoring.reasons(problem))


def take_back(source: Source, lines: Sequence[str], number: int) -> dict[int, KeptLine]:
    """Remove a line and those that rest on it, and check the others again.

    The result has the lines that stay, in order, under their old numbers.
    """
    problem = problem_of(source)
    remaining = tutoring.take_back(problem, lines, number)
    old_numbers = list(remaining)
    texts = list(remaining.values())
    kept = {}
    for index, text in enumerate(texts):
        verdict = core.check_line(problem, texts[:index], text)
        if verdict.status != "ok":
            # The line needed a removed one without citing it, as for the meaning of ∠B. So it is
            # taken back too.
            survivors = take_back(source, texts, index + 1)
            return {old_numbers[new_number - 1]: line for new_number, line in survivors.items()}
        kept[old_numbers[index]] = KeptLine(text, verdict)
    return kept


def another(source: Source, seed: int) -> str | None:
    """The text of a similar exercise with fresh numbers, if the method can make one."""
    return tutoring.another(problem_of(source), seed)


def rule_book() -> tuple[tutoring.RulePage, ...]:
    return tutoring.rule_book()
