"""The reads about an attempt that are made for every line, compiled once by `tutor.prepared`."""

from uuid import UUID

from django.db.models import QuerySet

from tutor.attempts.models import Attempt, Ladder, Move, Place, PlaceFields, Step
from tutor.prepared import prepared


def find_open_attempt(place: Place) -> Attempt | None:
    return next(iter(_open_attempts(*place)), None)


def load_steps(attempt: Attempt) -> list[Step]:
    """The steps of the proof, in order. An attempt that is not yet saved has none."""
    return _steps(attempt.pk) if attempt.pk else []


def load_lines(attempt: Attempt) -> list[str]:
    """The texts of those steps."""
    steps = _steps_without_verdicts(attempt.pk) if attempt.pk else []
    return [step.text for step in steps]


def find_ladder(attempt: Attempt) -> Ladder | None:
    """The ladder for the attempt's present revision."""
    return next(iter(_ladders(attempt.pk, attempt.revision)), None)


def texts_sent_with_key(place: Place, kind: Move.Kind, key: UUID) -> list[str]:
    """The texts of the moves that were recorded under an idempotency key."""
    return [move.text for move in _moves_with_key(kind.value, key, *place)]


def has_ever_finished(attempt: Attempt) -> bool:
    """Whether this attempt, or an earlier one in the same place, is finished."""
    return bool(attempt.finished_at or _finished_attempts(*attempt.place))


def has_seen_solution(attempt: Attempt) -> bool:
    """Whether the solution was shown, in this attempt or an earlier one in the same place."""
    return bool(_solution_moves(*attempt.place))


@prepared
def _open_attempts(*place: *PlaceFields) -> QuerySet[Attempt]:
    return Attempt.objects.at(Place(*place)).open()


@prepared
def _finished_attempts(*place: *PlaceFields) -> QuerySet[Attempt]:
    return Attempt.objects.at(Place(*place)).filter(finished_at__isnull=False).only("pk")


@prepared
def _steps(attempt_id: int) -> QuerySet[Step]:
    return Step.objects.filter(attempt=attempt_id)


@prepared
def _steps_without_verdicts(attempt_id: int) -> QuerySet[Step]:
    return Step.objects.filter(attempt=attempt_id).defer("verdict")


@prepared
def _ladders(attempt_id: int, revision: int) -> QuerySet[Ladder]:
    return Ladder.objects.filter(attempt=attempt_id, revision=revision)


@prepared
def _moves_with_key(kind: str, key: UUID, *place: *PlaceFields) -> QuerySet[Move]:
    attempts = Attempt.objects.at(Place(*place))
    return Move.objects.filter(attempt__in=attempts, kind=kind, key=key).only("text")


@prepared
def _solution_moves(*place: *PlaceFields) -> QuerySet[Move]:
    attempts = Attempt.objects.at(Place(*place))
    return Move.objects.filter(attempt__in=attempts, kind=Move.Kind.SOLUTION).only("pk")
