"""The jobs behind students' pages: calls into the core that are made in a worker process.

A job takes a `Source` and the accepted lines, so any worker can run it. It has no effect but its
result, so it can be run twice. An accepted line has lapsed if the checker, since corrected, now
refuses it. It keeps its place among the lines, and establishes nothing.
"""

import json
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import geometry_core as core
from geometry_core import tutoring
from tutor.pool.errors import Complaint
from tutor.pool.source import Source
from tutor.pool.worker import cpu_limit

MAX_LINE_CPU_SECONDS = 3
# The pool's deadline for a job that gives slow lines all the time that the core allows them.
REPLAY_DEADLINE_SECONDS = 45
# The other jobs change no proof, and have shorter deadlines.
_BRIEF_GRACE_SECONDS = 2
_METHOD_HEADER = re.compile(r"(?im)^method\s*:.*\n?")

# The figure after a line. None means that the page must ask for it, if the line was accepted.
FigureUpdate = tutoring.Drawing | Literal["unchanged"] | None


class DrawnProblem(NamedTuple):
    problem: core.Problem
    drawing: tutoring.Drawing


class CheckedLine(NamedTuple):
    verdict: core.Verdict
    figure_update: FigureUpdate
    lapsed: frozenset[int]  # the numbers of earlier lines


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
    verdict: core.Verdict | None  # None if it has lapsed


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


def is_refused(source: Source) -> bool:
    """Whether a stored problem can no longer be read or drawn."""
    try:
        problem_of(source)
    except core.ProblemError:
        return True
    return False


def find_lapsed(source: Source, lines: Sequence[str]) -> frozenset[int]:
    """The numbers of the lines that have lapsed."""
    verdicts = tutoring.replay(problem_of(source), lines)
    return frozenset(n for n, verdict in enumerate(verdicts, 1) if verdict.status != "ok")


def replay_briefly(source: Source, lines: Sequence[str]) -> tuple[core.Verdict, ...]:
    return tutoring.replay(problem_of(source), lines, _BRIEF_GRACE_SECONDS)


def _load_with_lines(source: Source, lines: Sequence[str]) -> core.Problem:
    """Put the state after `lines` in this worker's cache, replaying them if it is cold."""
    replay_briefly(source, lines)
    return problem_of(source)


def check(source: Source, lines: Sequence[str], line: str) -> core.Verdict:
    problem = problem_of(source)
    # Replaying first keeps the earlier lines from counting against the CPU limit of the new one.
    tutoring.replay(problem, lines)
    with cpu_limit(MAX_LINE_CPU_SECONDS):
        return core.check_line(problem, lines, line)


def check_and_draw(source: Source, lines: Sequence[str], line: str) -> CheckedLine:
    """Check a line, and draw the new figure too if that is quick, to save the page a request."""
    verdict = check(source, lines, line)
    lapsed = find_lapsed(source, lines)
    if verdict.status != "ok":
        return CheckedLine(verdict, None, lapsed)
    problem = problem_of(source)
    redraw = tutoring.method_style(problem.method).redraw
    if redraw == "with the verdict":
        return CheckedLine(verdict, tutoring.draw(problem, [*lines, line]), lapsed)
    if redraw == "when finished" and not verdict.complete:
        return CheckedLine(verdict, "unchanged", lapsed)
    return CheckedLine(verdict, None, lapsed)


def check_all(problem: core.Problem, lines: Sequence[str]) -> list[core.Verdict]:
    """The verdict on each line, given those before it."""
    return [core.check_line(problem, lines[:index], line) for index, line in enumerate(lines)]


def preview(source: Source, lines: Sequence[str], line: str) -> tutoring.Reading:
    problem = _load_with_lines(source, lines)
    with cpu_limit(MAX_LINE_CPU_SECONDS):
        return tutoring.preview(problem, lines, line)


def hint(source: Source, lines: Sequence[str], timeout: float) -> core.Hint:
    return core.hint(_load_with_lines(source, lines), lines, timeout)


def options(
    source: Source, lines: Sequence[str], given_indexes: Sequence[int], line_numbers: Sequence[int]
) -> tuple[tutoring.Option, ...]:
    """The lines that follow in one step from some givens (from 0) and lines (from 1)."""
    return tutoring.options(_load_with_lines(source, lines), lines, given_indexes, line_numbers)


def _still_finishes(source: Source, lines: Sequence[str]) -> bool:
    return any(verdict.complete for verdict in replay_briefly(source, lines))


def find_unneeded_lines(source: Source, lines: Sequence[str]) -> tuple[int, ...] | None:
    """The numbers of the lines that a finished proof can do without. This takes no search.

    None if the lines no longer finish it.
    """
    if not _still_finishes(source, lines):
        return None
    return tutoring.review(problem_of(source), lines, timeout=0).unneeded


def review(source: Source, lines: Sequence[str], timeout: float) -> ReviewedProof | None:
    """None if the lines no longer finish the work."""
    if not _still_finishes(source, lines):
        return None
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
    problem = _load_with_lines(source, lines)
    return FigureAndReasons(tutoring.draw(problem, lines), tutoring.reasons(problem))


def take_back(
    source: Source, lines: Sequence[str], number: int, uses: Sequence[Sequence[int]]
) -> dict[int, KeptLine]:
    """Remove a line and those that rest on it, and check the others again.

    `uses` has for each line the numbers of those that it rested on when it was accepted. The result
    has the lines that stay, in order, under their old numbers.
    """
    lapsed_uses = {n: uses[n - 1] for n in sorted(find_lapsed(source, lines))}
    return _take_back(problem_of(source), lines, number, lapsed_uses)


def _take_back(
    problem: core.Problem,
    lines: Sequence[str],
    number: int,
    lapsed_uses: Mapping[int, Sequence[int]],
) -> dict[int, KeptLine]:
    keeping = _lapsed_lines_that_stay(problem, lines, number, lapsed_uses)
    remaining = tutoring.take_back(problem, lines, number, keeping)
    old_numbers = list(remaining)
    texts = list(remaining.values())
    kept = {}
    for (old, text), verdict in zip(
        remaining.items(), tutoring.replay(problem, texts), strict=True
    ):
        if verdict.status == "ok":
            kept[old] = KeptLine(text, verdict)
        elif old in keeping:
            kept[old] = KeptLine(text, None)
        else:
            # The line needed a removed one without citing it, as for the meaning of ∠B. So it is
            # taken back too.
            renumber = {each: new for new, each in enumerate(old_numbers, 1)}
            new_uses = {renumber[n]: [renumber[used] for used in lapsed_uses[n]] for n in keeping}
            survivors = _take_back(problem, texts, renumber[old], new_uses)
            return {old_numbers[new_number - 1]: line for new_number, line in survivors.items()}
    return kept


def _lapsed_lines_that_stay(
    problem: core.Problem,
    lines: Sequence[str],
    number: int,
    lapsed_uses: Mapping[int, Sequence[int]],
) -> list[int]:
    """Those that did not rest on a line that goes. The checker can no longer tell."""
    others = [n for n in lapsed_uses if n != number]
    if not others:
        return []
    # A formula names no line: it rests on all the accepted ones before it.
    if tutoring.method_style(problem.method).has_formulas:
        return [n for n in others if n < number or number in lapsed_uses]
    staying = set(tutoring.take_back(problem, lines, number))
    for n in others:
        if staying.issuperset(lapsed_uses[n]):
            staying.add(n)
    return [n for n in others if n in staying]


def another(source: Source, seed: int) -> str | None:
    """The text of a similar exercise with fresh numbers, if the method can make one."""
    return tutoring.another(problem_of(source), seed)


def rule_book() -> tuple[tutoring.RulePage, ...]:
    return tutoring.rule_book()
