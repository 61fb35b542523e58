"""Changes to a proof: add a line, take one back, start again."""

from dataclasses import asdict, dataclass

from django.utils import timezone

from geometry_core import Verdict
from tutor.attempts import credit
from tutor.attempts.access import (
    Post,
    Stale,
    admit,
    lines_of,
    open_attempt,
    owner,
    recording,
    steps_of,
)
from tutor.attempts.hints import ladder_of
from tutor.attempts.models import Attempt, Move, Step
from tutor.pool import jobs
from tutor.pool.lanes import LINES
from tutor.pool.turns import Busy, Unavailable

UNDECIDED = Verdict(
    "undecided",
    "This line could not be checked in time, which does not count against you. "
    "Send it again, or try a smaller step.",
)


@dataclass(frozen=True)
class Written:
    """How things stand after a line, so that the answer need not read it all again."""

    attempt: Attempt
    move: Move
    steps: list[Step]
    drawing: jobs.Redrawn


def add_line(attempt: Attempt, post: Post, guided: bool = False) -> Written:
    admit(attempt, post, may_repeat=True)
    if attempt.finished_at:
        raise Stale
    steps = steps_of(attempt)
    lines = [step.text for step in steps]
    try:
        verdict, drawing = LINES.run(jobs.check_and_draw, attempt.source, lines, post.text)
    except Busy:
        raise  # nothing is recorded, and the page sends the line again
    except Unavailable:
        verdict, drawing = UNDECIDED, None
    with recording(attempt, post) as (attempt, move):
        move.result, move.guided = asdict(verdict), guided
        move.status, move.mistake = verdict.status, verdict.mistake
        move.rule = (verdict.skill or verdict.reason)[:100]
        if ladder := ladder_of(attempt):
            move.rungs = max(ladder.shown, int(ladder.backward))
        if verdict.status == "ok":
            step = Step(attempt=attempt, number=len(lines) + 1, text=post.text, verdict=move.result)
            step.save()
            steps.append(step)
            attempt.revision += 1
            attempt.finished_at = timezone.now() if verdict.complete else None
            credit.note(attempt, [*lines, post.text])
    return Written(attempt, move, steps, drawing)


def take_back(attempt: Attempt, post: Post, number: int) -> None:
    """Remove a line and those that rest on it. May raise `Unavailable`, changing nothing."""
    admit(attempt, post)
    lines = lines_of(attempt)
    if not 1 <= number <= len(lines):
        raise Stale
    kept = LINES.run(jobs.take_back, attempt.source, lines, number, deadline=30)
    with recording(attempt, post) as (attempt, move):
        removed = attempt.steps.exclude(number__in=kept)
        move.result = {
            "removed": list(removed.values("number", "text")),
            "kept": [text for text, _ in kept.values()],
        }
        attempt.steps.all().delete()
        Step.objects.bulk_create(
            Step(attempt=attempt, number=new, text=text, verdict=asdict(verdict))
            for new, (text, verdict) in enumerate(kept.values(), 1)
        )
        attempt.revision += 1
        if not any(verdict.complete for _, verdict in kept.values()):
            attempt.finished_at = None


def restart(attempt: Attempt, post: Post) -> None:
    """Close the attempt, which is kept, and open a blank one on the current version and terms."""
    with recording(attempt, post) as (attempt, _):
        attempt.closed_at = timezone.now()
        attempt.save()
        blank = open_attempt(owner(attempt), attempt.exercise, attempt.item)
        blank.revision = attempt.revision + 1
        blank.save()
