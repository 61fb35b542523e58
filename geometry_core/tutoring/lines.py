"""What can be asked about a student's lines: how they read, their verdicts and their drawing."""

from collections.abc import Collection, Sequence

from geometry_core.protocol.deadline import grace_period
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Reading, Verdict
from geometry_core.tutoring.cache import REPLAY_GRACE_SECONDS
from geometry_core.tutoring.citations import renumbered
from geometry_core.tutoring.problems import opened


def check_line(problem: Problem, lines: Sequence[str], line: str) -> Verdict:
    """Judge `line` as the next after `lines`, among which rejected ones count for nothing."""
    return opened(problem).attempts.attempt(*lines).extended(line).verdicts[-1]


def replay(
    problem: Problem, lines: Sequence[str], grace: float = REPLAY_GRACE_SECONDS
) -> tuple[Verdict, ...]:
    """The present verdicts on lines that were all accepted once, perhaps by an earlier release.

    A line that runs out of time is tried again, for `grace` seconds longer.
    """
    return opened(problem).attempts.attempt(*lines, grace=grace, were_accepted=True).verdicts


def preview(problem: Problem, lines: Sequence[str], line: str) -> Reading:
    """Say how a line, perhaps half typed, would be read."""
    current = opened(problem)
    state = current.attempts.attempt(*lines).state
    try:
        return current.method.checker.read(state, line)
    except ReadError as error:
        return Reading("", error.message, error.span)


def take_back(
    problem: Problem, lines: Sequence[str], number: int, keeping: Collection[int] = ()
) -> dict[int, str]:
    """Remove line `number` and those that depend on it.

    Returns the lines that stay, in order, by their old numbers, with citations renumbered.
    Rejected lines go too, except for those whose numbers are in `keeping`.
    """
    current = opened(problem)
    attempt = current.attempts.attempt(*lines)
    # The other lines are judged again, and none may be lost because the machine is slow.
    with grace_period(REPLAY_GRACE_SECONDS):
        accepted = current.method.checker.take_back(attempt, number)
    if not keeping:
        return accepted
    kept = {old: accepted.get(old, lines[old - 1]) for old in sorted({*accepted, *keeping})}
    if current.style.has_formulas:
        return kept
    from_old = {old: new for new, old in enumerate(kept, 1)}
    # The checker has numbered the accepted lines as though they were the only ones.
    from_accepted = {place: from_old[old] for place, old in enumerate(accepted, 1)}
    return {
        old: renumbered(line, from_accepted if old in accepted else from_old)
        for old, line in kept.items()
    }


def draw(problem: Problem, lines: Sequence[str] = ()) -> Drawing:
    """The figure, tables or plots, with what the accepted lines add to them."""
    current = opened(problem)
    if current.method.presenter is None:
        return Drawing()
    return current.method.presenter(current.attempts.attempt(*lines).state)


def reasons(problem: Problem) -> tuple[str, ...]:
    """The names of the reasons that the problem allows, for completion."""
    return opened(problem).method.reasons
