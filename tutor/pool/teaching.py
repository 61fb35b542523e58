"""The jobs behind teachers' pages: solutions, credit, the editor, and recognising a problem."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import geometry_core as core
from geometry_core import tutoring
from tutor.pool.jobs import Source, judged, problem_of, with_method

_FALLBACK_METHODS = ("wu", "area")  # tried, in this order, when the rules find no proof
_CALCULATING_SECONDS = 1.5
_NOT_FIXED = "The givens do not fix this quantity: it changes as the figure is dragged."


class Solved(NamedTuple):
    verdicts: list[core.Verdict]
    drawing: tutoring.Drawing


class Calculation(NamedTuple):
    """A method that proves what the rules do not."""

    method_title: str
    note: str


@dataclass(frozen=True)
class Appraisal:
    proof: core.Proof
    found: list[core.Verdict]  # the lines of that proof
    model: list[core.Verdict]  # those of the author's own
    cautions: tuple[tutoring.Caution, ...]
    drawing: tutoring.Drawing  # with the points of the proof that is shown, or the counter-figure
    refutation: str = ""  # why the goal is false, with measurements
    calculation: Calculation | None = None

    @property
    def is_by_rules(self) -> bool:
        return any(verdict.rule for verdict in (*self.found, *self.model))

    @property
    def has_model(self) -> bool:
        return any(verdict.complete for verdict in self.model)


def solve(source: Source, timeout: float) -> Solved | None:
    """The author's solution if it holds on these terms, and else the prover's."""
    problem = problem_of(source)
    lines = _model(problem) or core.prove(problem, timeout).lines
    return Solved(judged(problem, lines), tutoring.draw(problem, lines)) if lines else None


def share_done(source: Source, lines: Sequence[str], timeout: float) -> float | None:
    """How much of the way to the goal the lines have gone, or None if that is not known."""
    problem = problem_of(source)
    whole = tutoring.distance(problem, (), timeout)
    left = tutoring.distance(problem, lines, timeout) if whole else None
    if not whole or left is None:
        return None
    # The search is not exact, so a lucky one must not credit more lines than were written.
    return max(0, min(whole - left, len(lines))) / whole


def overlaps(outer: Source, inners: Sequence[Source], has_goal: bool) -> list[str]:
    with suppress(core.ProblemError):
        whole = problem_of(outer) if has_goal else outer.text
        return [tutoring.overlap(whole, problem_of(inner)) for inner in inners]
    return ["none"] * len(inners)


def circular(source: Source, theorems: Sequence[str]) -> list[bool]:
    """For each `Theorem:` section, is it this very problem, or does it rest on one that is?"""
    problem = problem_of(source)

    def restates(text: str) -> bool:
        for body in (body for heading, body in tutoring.sections(text) if heading == "theorem"):
            quoted = "".join(f"{line.strip()[2:]}\n" for line in body.split("\n")[1:])
            lemma = core.read_problem(quoted)
            both_ways = tutoring.overlap(problem, lemma), tutoring.overlap(lemma, problem)
            if both_ways == ("problem", "problem") or restates(quoted):
                return True
        return False

    return list(map(restates, theorems))


def appraise(text: str, timeout: float) -> Appraisal | None:
    try:
        problem = core.read_problem(text)
    except core.ProblemError:
        return None
    model = _model(problem)
    proof = core.prove(problem, min(timeout, 1) if model else timeout)
    if proof.why:
        return Appraisal(proof, [], [], (), tutoring.Drawing(), proof.why)
    if proof.counterexample:
        drawing = tutoring.draw(problem)
        spots = {name: proof.counterexample[name] for name in drawing.points}
        verdict = core.check_line(problem, (), problem.goal.text)
        why = verdict.message if verdict.status == "false" else _NOT_FIXED
        return Appraisal(proof, [], [], (), replace(drawing, points=spots), why)
    return Appraisal(
        proof,
        judged(problem, proof.lines),
        judged(problem, problem.lines),
        tutoring.cautions(problem, model or proof.lines),
        tutoring.draw(problem, proof.lines or problem.lines),
        calculation=None if model or proof.lines else _calculation(problem),
    )


def _calculation(problem: core.Problem) -> Calculation | None:
    if not tutoring.method_style(problem.method).cites_rules:
        return None
    for name in _FALLBACK_METHODS:
        with suppress(core.ProblemError):
            other = with_method(problem, name)
            if lines := core.prove(other, _CALCULATING_SECONDS).lines:
                note = core.check_line(other, lines[:-1], lines[-1]).note
                return Calculation(tutoring.method_style(name).title, note)
    return None


def is_false(source: Source) -> bool:
    return core.prove(problem_of(source), timeout=0).status == "false"


def givens_drawn(text: str) -> tutoring.Drawing | str:
    try:
        return tutoring.explore(text, timeout=0).drawing
    except core.ProblemError as error:
        return str(error)


def constraints(text: str) -> tutoring.Constraints | None:
    with suppress(core.ProblemError):
        return tutoring.constraints(text)
    return None


def theorem(source: Source, name: str, timeout: float) -> tutoring.Theorem | str:
    """The exercise as a reason, or why it cannot be one."""
    problem = problem_of(source)
    if not (lines := _model(problem) or core.prove(problem, timeout).lines):
        return "No proof was found. Add a model solution, publish it, and try again."
    try:
        return tutoring.theorem(problem, name, lines)
    except core.ProblemError as error:
        return str(error)


def _model(problem: core.Problem) -> tuple[str, ...]:
    verdicts = judged(problem, problem.lines)
    end = next((n for n, verdict in enumerate(verdicts, 1) if verdict.complete), 0)
    return problem.lines[:end]
