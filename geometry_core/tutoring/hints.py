"""The hint ladder, and the other help that a method's hinter gives."""

from collections.abc import Sequence

from geometry_core.documents.proof_file import without_proof
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import (
    Hint,
    NoWayForward,
    Option,
    Proof,
    Review,
    SearchOptions,
    Suggestion,
    Unsolvable,
)
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.styles import MethodStyle
from geometry_core.tutoring.cache import open_problem
from geometry_core.tutoring.problems import opened


def hint(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> Hint:
    """Suggest what should follow `lines`, searching for about `timeout` seconds at most."""
    current = opened(problem)
    attempt = current.attempts.attempt(*lines)
    if attempt.state.is_complete:
        noun = current.style.work_noun
        verb = "show" if current.style.cites_rules else "do"
        return Hint("finished", (f"The {noun} is finished: there is nothing left to {verb}.",))
    try:
        return _ladder(current.method.hinter.suggest(attempt, Deadline.after(timeout)))
    except OutOfTime:
        return Hint("timeout", ("No way forward was found in the time allowed.",))
    except NoWayForward as failure:
        return Hint("none", (str(failure),))
    except Unsolvable as fault:
        return Hint("none", (f"{fault.message} Tell your teacher.",))


def _ladder(suggestion: Suggestion) -> Hint:
    """Three rungs: where to look, which rule or technique, and the line itself."""
    last_rung = f"Write: {suggestion.line}"
    if suggestion.afterword:
        last_rung += f". {suggestion.afterword}"
    return Hint(
        status="found",
        ladder=(suggestion.look, suggestion.how, last_rung),
        line=suggestion.line,
        kind=suggestion.kind,
        parts=suggestion.parts,
        rule=suggestion.rule,
        backward=suggestion.backward,
    )


def prove(problem: Problem, timeout: float = 30.0, auxiliary: bool = True, jobs: int = 1) -> Proof:
    """Solve the problem from a blank page, seeking auxiliary points in `jobs` processes."""
    statement = without_proof(problem.source_text)
    # Hinters follow a file's own proof as a model, so they are not shown it here.
    current = open_problem(statement, problem.position) if problem.lines else opened(problem)
    try:
        solution = current.method.hinter.solve(
            current.attempts.attempt(), Deadline.after(timeout), SearchOptions(auxiliary, jobs)
        )
    except Unsolvable as fault:
        why = "" if fault.counterexample else fault.message
        return Proof("false", counterexample=fault.counterexample, why=why)
    except (NoWayForward, OutOfTime):
        return Proof("unproved")
    section = _proof_section(problem, current.style, solution.lines)
    return Proof("proved", solution.lines, solution.auxiliary, f"{statement}\n{section}")


def _proof_section(problem: Problem, style: MethodStyle, lines: Sequence[str]) -> str:
    heading = "Proof" if problem.position and not style.has_drawing_tools else "Work"
    if style.cites_rules:
        lines = [f"{number}. {line}" for number, line in enumerate(lines, 1)]
    return f"{heading}:\n" + "".join(f"  {line}\n" for line in lines)


def distance(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> int | None:
    """How many more lines the hints would take to finish, or None if no way is found in time."""
    current = opened(problem)
    attempt = current.attempts.attempt(*lines)
    if attempt.state.is_complete:
        return 0
    try:
        return current.method.hinter.count_remaining(attempt, Deadline.after(timeout))
    except (NoWayForward, OutOfTime, Unsolvable):
        return None


def review(problem: Problem, lines: Sequence[str], timeout: float = 30.0) -> Review:
    """For finished work: which lines were not needed, and another proof to compare it with."""
    current = opened(problem)
    attempt = current.attempts.attempt(*lines)
    if not attempt.state.is_complete:
        return Review((), f"The {current.style.work_noun} is not finished yet.", ())
    return current.method.hinter.review(attempt, timeout)


def options(
    problem: Problem, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
) -> tuple[Option, ...]:
    """Guided mode: what follows in one step from the facts picked, using every one of them.

    `givens` are places in `problem.givens`, from 0, and `numbers` are those of lines, from 1.
    With nothing picked, the options are what holds in any such figure, such as angle sums.
    """
    current = opened(problem)
    if current.method.guide is None:
        return ()
    attempt = current.attempts.attempt(*lines)
    if any(verdict.status != "ok" for n, verdict in enumerate(attempt.verdicts, 1) if n in numbers):
        return ()  # Nothing follows from a rejected line.
    return current.method.guide(attempt.state, givens, numbers)
