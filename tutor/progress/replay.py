"""Rebuilds a student's work on an assigned exercise, move by move, for a teacher to read."""

from dataclasses import dataclass

from django.db.models import QuerySet

from tutor.attempts.models import Attempt, Ladder, Move
from tutor.attempts.workspace import HEADINGS


@dataclass(frozen=True)
class Event:
    move: Move
    number: int = 0  # of an accepted line, at the time
    heading: str = ""  # over a rejected one
    hint: str = ""
    parts: object = ()


@dataclass(frozen=True)
class Replay:
    attempt: Attempt
    events: list[Event]


def replays(attempts: QuerySet[Attempt]) -> list[Replay]:
    """The latest first."""
    whole = attempts.select_related("version").order_by("-pk")
    all_replays = (
        Replay(attempt, _events(attempt))
        for attempt in whole.prefetch_related("moves__comments__author", "ladders")
    )
    return [replay for replay in all_replays if replay.events]


def lines_after(move: Move) -> list[str]:
    lines: list[str] = []
    for earlier in move.attempt.moves.filter(pk__lte=move.pk):
        lines = _after(earlier, lines)
    return lines


def _after(move: Move, lines: list[str]) -> list[str]:
    return [*lines, move.text] if move.status == "ok" else move.result.get("kept", lines)


def _events(attempt: Attempt) -> list[Event]:
    ladders = {ladder.revision: ladder for ladder in attempt.ladders.all()}
    events: list[Event] = []
    lines: list[str] = []
    for move in attempt.moves.all():
        lines = _after(move, lines)
        if move.kind == Move.Kind.HINT:
            events.append(_hint(move, ladders[move.revision]))
        else:
            number = len(lines) if move.status == "ok" else 0
            heading = HEADINGS.get(move.status, "")
            events.append(Event(move, number, heading, parts=move.result.get("parts", ())))
    return events


def _hint(move: Move, ladder: Ladder) -> Event:
    if ladder.hint is None:
        return Event(move, hint="The search for it had not ended.")
    if move.result.get("backward") and (backward := ladder.hint["backward"])["text"]:
        return Event(move, hint=backward["text"], parts=backward["parts"])
    rungs = ladder.hint["ladder"][: move.result.get("rung", 1)]
    return Event(move, hint=rungs[-1], parts=ladder.hint["parts"])
