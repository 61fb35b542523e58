"""The calls into the core that workers make. Each has no effect but its result."""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import geometry_core as core
from geometry_core import tutoring
from tutor.pool.worker import fuse

LINE_SECONDS = 3

Redrawn = tutoring.Drawing | Literal["unchanged"] | None


class Source(NamedTuple):
    """What fixes a problem and its figure."""

    text: str
    position: str  # as JSON, so that it can key a cache


def source_of(problem: core.Problem) -> Source:
    return Source(problem.source_text, json.dumps(problem.position))


@lru_cache(maxsize=256)
def problem_of(source: Source) -> core.Problem:
    return core.read_problem(source.text, json.loads(source.position))


def with_method(problem: core.Problem, name: str) -> core.Problem:
    """The same figure, to be worked in another way. May raise `ProblemError`."""
    rest = re.sub(r"(?im)^method\s*:.*\n?", "", problem.source_text)
    return core.read_problem(f"Method: {' '.join(name.split())}\n{rest}", problem.position)


def read(content: bytes) -> tuple[core.Problem, tutoring.Drawing] | str:
    """A new problem and its figure, or why there is none."""
    try:
        problem = core.read_problem(content)
    except core.ProblemError as error:
        return str(error)
    return problem, tutoring.draw(problem)


def _caught_up(source: Source, lines: Sequence[str]) -> core.Problem:
    """A worker that has not met the earlier lines goes through them, on nobody's clock."""
    tutoring.preview(problem := problem_of(source), lines, "")
    return problem


def check(source: Source, lines: Sequence[str], line: str) -> core.Verdict:
    problem = _caught_up(source, lines)
    with fuse(LINE_SECONDS):
        return core.check_line(problem, lines, line)


def check_and_draw(source: Source, lines: Sequence[str], line: str) -> tuple[core.Verdict, Redrawn]:
    """Where that is quick, it saves the page from asking for the figure."""
    verdict, problem = check(source, lines, line), problem_of(source)
    if verdict.status != "ok":
        return verdict, None
    redraw = tutoring.method_style(problem.method).redraw
    if redraw == "with the verdict":
        return verdict, tutoring.draw(problem, [*lines, line])
    is_unchanged = redraw == "when finished" and not verdict.complete
    return verdict, "unchanged" if is_unchanged else None


def preview(source: Source, lines: Sequence[str], line: str) -> tutoring.Reading:
    problem = _caught_up(source, lines)
    with fuse(LINE_SECONDS):
        return tutoring.preview(problem, lines, line)


def hint(source: Source, lines: Sequence[str], timeout: float) -> core.Hint:
    return core.hint(problem_of(source), lines, timeout)


def options(
    source: Source, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
) -> tuple[tutoring.Option, ...]:
    return tutoring.options(problem_of(source), lines, givens, numbers)


def unneeded(source: Source, lines: Sequence[str]) -> tuple[int, ...]:
    """The part of a review that takes no search."""
    return tutoring.review(problem_of(source), lines, timeout=0).unneeded


def review(
    source: Source, lines: Sequence[str], timeout: float
) -> tuple[tutoring.Review, list[core.Verdict], tutoring.Drawing]:
    """The review, with the other proof judged and drawn as if a student had written it."""
    problem = problem_of(source)
    found = tutoring.review(problem, lines, timeout)
    return found, judged(problem, found.comparison), tutoring.draw(problem, found.comparison)


def judged(problem: core.Problem, lines: Sequence[str]) -> list[core.Verdict]:
    return [core.check_line(problem, lines[:index], line) for index, line in enumerate(lines)]


def explore(source: Source, timeout: float) -> tutoring.Exploration | str:
    """What can be proved from the givens, or why they cannot be read or drawn."""
    try:
        return tutoring.explore(source.text, json.loads(source.position), timeout)
    except core.ProblemError as error:
        return str(error)


def figure(source: Source, lines: Sequence[str]) -> tuple[tutoring.Drawing, tuple[str, ...]]:
    """The drawing, and the reasons to offer for completion."""
    problem = problem_of(source)
    return tutoring.draw(problem, lines), tutoring.reasons(problem)


def take_back(
    source: Source, lines: Sequence[str], number: int
) -> dict[int, tuple[str, core.Verdict]]:
    """The lines that stay, by their old numbers, judged again under their new ones."""
    problem = problem_of(source)
    kept = tutoring.take_back(problem, lines, number)
    texts = list(kept.values())
    again = {}
    for index, (old, text) in enumerate(kept.items()):
        verdict = core.check_line(problem, texts[:index], text)
        if verdict.status != "ok":
            # It leant on a removed line without using it, as for the meaning of ∠B.
            olds = list(kept)
            rest = take_back(source, texts, index + 1)
            return {olds[new - 1]: line for new, line in rest.items()}
        again[old] = (text, verdict)
    return again


def another(source: Source, seed: int) -> str | None:
    return tutoring.another(problem_of(source), seed)


def rule_book() -> tuple[tutoring.RulePage, ...]:
    return tutoring.rule_book()
