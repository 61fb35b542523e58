"""The jobs behind teachers' features: solutions, partial credit, the editor and theorems.

Like those of `jobs`, they run in a worker process and have no effect but their result.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import geometry_core as core
from geometry_core import tutoring
from tutor.pool.errors import Complaint
from tutor.pool.jobs import check_all, problem_of, replay_briefly, with_method
from tutor.pool.source import Source

_FALLBACK_METHODS = ("wu", "area")  # tried, in this order, when the rules find no proof
_FALLBACK_SECONDS = 1.5
# A complete model solution already shows that the exercise can be done, so the search is brief.
_SECONDS_WITH_A_MODEL = 1
_QUOTE_PREFIX = "| "  # of each line of the exercise inside a `Theorem:` section
_NOT_FIXED = "The givens do not fix this quantity: it changes as the figure is dragged."


class CheckedSolution(NamedTuple):
    verdicts: list[core.Verdict]
    drawing: tutoring.Drawing


class FallbackProof(NamedTuple):
    """A method of calculation that proves what the allowed rules do not."""

    method_title: str
    note: str


@dataclass(frozen=True)
class Appraisal:
    """What the editor tells an author about a draft."""

    proof: core.Proof  # the prover's
    proof_verdicts: list[core.Verdict]  # on the lines of that proof
    model: list[core.Verdict]  # on the lines of the author's model solution
    cautions: tuple[tutoring.Caution, ...]
    drawing: tutoring.Drawing  # with the points of the proof that is shown, or the counterexample
    refutation: str = ""  # why the goal is false, with measurements
    calculation: FallbackProof | None = None

    @property
    def is_by_rules(self) -> bool:
        return any(verdict.rule for verdict in (*self.proof_verdicts, *self.model))

    @property
    def has_model(self) -> bool:
        return any(verdict.complete for verdict in self.model)


def find_solution(source: Source, timeout: float) -> CheckedSolution | None:
    """The author's solution if it holds under the source's rules, and else the prover's."""
    problem = problem_of(source)
    lines = _model_solution(problem) or core.prove(problem, timeout).lines
    if not lines:
        return None
    return CheckedSolution(check_all(problem, lines), tutoring.draw(problem, lines))


def measure_progress(source: Source, lines: Sequence[str], timeout: float) -> float | None:
    """The share of the way to the goal that the lines have gone, or None if it is not known.

    The way is measured in lines that the prover needs. If it needs 5 from the start and 2 after
    the student's lines, the share is 3/5. A line that has lapsed keeps its credit, as one step.
    """
    problem = problem_of(source)
    total = tutoring.distance(problem, (), timeout)
    if not total:
        return None
    lapsed_count = sum(verdict.status != "ok" for verdict in replay_briefly(source, lines))
    remaining = tutoring.distance(problem, lines, timeout)
    if remaining is None:
        return None
    # The search is not exact, so a lucky one must not credit more lines than were written.
    return min(max(0, total - remaining) + lapsed_count, len(lines), total) / total


def find_overlaps(outer: Source, inners: Sequence[Source], has_goal: bool) -> list[str]:
    """How much of each inner problem is in the outer one: "problem", "figure" or "none"."""
    return [_overlap(outer, inner, has_goal) for inner in inners]


def _overlap(outer: Source, inner: Source, has_goal: bool) -> str:
    """A problem that can no longer be read overlaps with none, and must not hide the others."""
    try:
        container = problem_of(outer) if has_goal else outer.text
        return tutoring.overlap(container, problem_of(inner))
    except core.ProblemError:
        return "none"


def find_circular_theorems(source: Source, theorems: Sequence[str]) -> list[bool]:
    """For each `Theorem:` section, is it this very problem, or does it rest on one that is?"""
    problem = problem_of(source)
    return [_quotes_problem(theorem, problem) for theorem in theorems]


def _quotes_problem(text: str, problem: core.Problem) -> bool:
    for heading, body in tutoring.sections(text):
        if heading != "theorem":
            continue
        _name, *quoted_lines = body.split("\n")
        lemma_text = "".join(f"{line.strip()[len(_QUOTE_PREFIX) :]}\n" for line in quoted_lines)
        lemma = core.read_problem(lemma_text)
        is_same = tutoring.overlap(problem, lemma) == tutoring.overlap(lemma, problem) == "problem"
        if is_same or _quotes_problem(lemma_text, problem):
            return True
    return False


def appraise(text: str, timeout: float) -> Appraisal | None:
    """Try to prove or refute a draft, and check its model solution. None if it cannot be read."""
    try:
        problem = core.read_problem(text)
    except core.ProblemError:
        return None
    model = _model_solution(problem)
    proof = core.prove(problem, min(timeout, _SECONDS_WITH_A_MODEL) if model else timeout)
    if proof.why:
        return Appraisal(proof, [], [], (), tutoring.Drawing(), refutation=proof.why)
    if proof.counterexample:
        drawing = tutoring.draw(problem)
        points = {name: proof.counterexample[name] for name in drawing.points}
        verdict = core.check_line(problem, (), problem.goal.text)
        refutation = verdict.message if verdict.status == "false" else _NOT_FIXED
        return Appraisal(proof, [], [], (), replace(drawing, points=points), refutation)
    return Appraisal(
        proof,
        proof_verdicts=check_all(problem, proof.lines),
        model=check_all(problem, problem.lines),
        cautions=tutoring.cautions(problem, model or proof.lines),
        drawing=tutoring.draw(problem, proof.lines or problem.lines),
        calculation=None if model or proof.lines else _prove_by_calculation(problem),
    )


def _prove_by_calculation(problem: core.Problem) -> FallbackProof | None:
    if not tutoring.method_style(problem.method).cites_rules:
        return None
    for method in _FALLBACK_METHODS:
        with suppress(core.ProblemError):
            variant = with_method(problem, method)
            if lines := core.prove(variant, _FALLBACK_SECONDS).lines:
                note = core.check_line(variant, lines[:-1], lines[-1]).note
                return FallbackProof(tutoring.method_style(method).title, note)
    return None


def is_goal_false(source: Source) -> bool:
    return core.prove(problem_of(source), timeout=0).status == "false"


def draw_givens(text: str) -> tutoring.Drawing | Complaint:
    """The figure of a draft that may lack a goal, or why it cannot be read or drawn."""
    try:
        return tutoring.explore(text, timeout=0).drawing
    except core.ProblemError as error:
        return Complaint(str(error))


def analyse_constraints(text: str) -> tutoring.Constraints | None:
    """How far a draft's givens fix its figure. None if they cannot be read or drawn."""
    try:
        return tutoring.constraints(text)
    except core.ProblemError:
        return None


def make_theorem(source: Source, name: str, timeout: float) -> tutoring.Theorem | Complaint:
    """The exercise as a reason that students can cite, or why it cannot be one."""
    problem = problem_of(source)
    lines = _model_solution(problem) or core.prove(problem, timeout).lines
    if not lines:
        return Complaint("No proof was found. Add a model solution, publish it, and try again.")
    try:
        return tutoring.theorem(problem, name, lines)
    except core.ProblemError as error:
        return Complaint(str(error))


def _model_solution(problem: core.Problem) -> tuple[str, ...]:
    """The author's lines up to the one that completes the work, or none if no line does."""
    for number, verdict in enumerate(check_all(problem, problem.lines), 1):
        if verdict.complete:
            return problem.lines[:number]
    return ()
