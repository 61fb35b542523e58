"""The changes to a proof: adding a line, taking one back, and starting again.

Each may raise what `recording.validate_post` does, and then changes nothing.
"""

from dataclasses import asdict, dataclass

from django.utils import timezone

from geometry_core import Verdict
from tutor.attempts import credit, lapses
from tutor.attempts.access import open_attempt
from tutor.attempts.hints import current_ladder
from tutor.attempts.models import Attempt, Move, Step
from tutor.attempts.posts import Post, StalePost
from tutor.attempts.queries import load_steps
from tutor.attempts.recording import record_move, validate_post
from tutor.pool import jobs
from tutor.pool.errors import Busy, Unavailable
from tutor.pool.pools import LINE_POOL

_MAX_RULE_LENGTH = 100  # of the column `Move.rule`

UNDECIDED = Verdict(
    "undecided",
    "This line could not be checked in time, which does not count against you. "
    "Send it again, or try a smaller step.",
)


@dataclass(frozen=True)
class LineOutcome:
    """The state after a line, so that the response need not read it from the database again."""

    attempt: Attempt
    move: Move
    steps: list[Step]
    figure_update: jobs.FigureUpdate


def add_line(attempt: Attempt, post: Post, guided: bool = False) -> LineOutcome:
    """Check a line and record it, as a step of the proof if it is accepted.

    If no worker is free this raises `Busy`, and the page sends the line again. If the worker dies
    or overruns, the line is recorded as undecided.
    """
    validate_post(attempt, post, defer_key_check=True)
    if attempt.finished_at:
        raise StalePost
    steps = load_steps(attempt)
    lines = [step.text for step in steps]
    deadline = jobs.REPLAY_DEADLINE_SECONDS if lines else None
    try:
        with lapses.explaining_refusal(attempt):
            verdict, figure_update, lapsed = LINE_POOL.run(
                jobs.check_and_draw, attempt.source, lines, post.text, deadline=deadline
            )
    except Busy:
        raise
    except Unavailable:
        verdict, figure_update = UNDECIDED, None
        lapsed = frozenset(step.number for step in steps if step.has_lapsed)

    with record_move(attempt, post) as (attempt, move):
        move.result = asdict(verdict)
        move.guided = guided
        move.status = verdict.status
        move.mistake = verdict.mistake
        move.rule = (verdict.skill or verdict.reason)[:_MAX_RULE_LENGTH]
        if ladder := current_ladder(attempt):
            # The backward hint alone counts as one rung.
            move.rungs = max(ladder.shown, 1) if ladder.backward else ladder.shown
            if verdict.status in Move.WRONG and ladder.hint and ladder.hint["line"] == post.text:
                # The hint is older than a correction of the checker, so it must not be shown again.
                attempt.revision += 1
        lapses.mark_lapsed(attempt, steps, lapsed)
        if verdict.status == "ok":
            step = Step(attempt=attempt, number=len(lines) + 1, text=post.text, verdict=move.result)
            step.save()
            steps.append(step)
            attempt.revision += 1
            attempt.finished_at = timezone.now() if verdict.complete else None
            credit.add_milestone(attempt, [*lines, post.text])
    return LineOutcome(attempt, move, steps, figure_update)


def take_back(attempt: Attempt, post: Post, number: int) -> None:
    """Remove a line and those that rest on it, and renumber the rest. May raise `Unavailable`."""
    validate_post(attempt, post)
    steps = load_steps(attempt)
    if not 1 <= number <= len(steps):
        raise StalePost
    lines = [step.text for step in steps]
    uses = [step.verdict["uses"] for step in steps]
    kept = LINE_POOL.run(
        jobs.take_back, attempt.source, lines, number, uses, deadline=jobs.REPLAY_DEADLINE_SECONDS
    )
    new_numbers = {old: new for new, old in enumerate(kept, 1)}
    new_steps = [_kept_step(steps[old - 1], line, new_numbers) for old, line in kept.items()]
    with record_move(attempt, post) as (attempt, move):
        removed = attempt.steps.exclude(number__in=kept)
        move.result = {
            "removed": list(removed.values("number", "text")),
            "kept": [line.text for line in kept.values()],
        }
        attempt.steps.all().delete()
        Step.objects.bulk_create(new_steps)
        attempt.revision += 1
        if not any(step.verdict["complete"] for step in new_steps):
            attempt.finished_at = None


def _kept_step(old: Step, line: jobs.KeptLine, new_numbers: dict[int, int]) -> Step:
    """A step that stays, under its new number. One that has lapsed keeps the verdict it had."""
    if line.verdict is None:
        uses = [new_numbers[used] for used in old.verdict["uses"] if used in new_numbers]
        verdict = {**old.verdict, "uses": uses, "lapsed": True}
    else:
        verdict = asdict(line.verdict)
        # The line that finished the work still does, even if the checker now asks for more.
        verdict["complete"] |= old.verdict["complete"]
    number = new_numbers[old.number]
    return Step(attempt_id=old.attempt_id, number=number, text=line.text, verdict=verdict)


def restart(attempt: Attempt, post: Post) -> None:
    """Close the attempt, which is kept, and open a blank one on the current version and terms."""
    with record_move(attempt, post) as (attempt, _):
        attempt.closed_at = timezone.now()
        attempt.save()
        blank = open_attempt(attempt.owner, attempt.exercise, attempt.item)
        blank.revision = attempt.revision + 1
        blank.save()
