"""The one way from a request to an attempt, and the one way to change it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from tutor.accounts.owners import Owner, owner_of
from tutor.attempts.models import Attempt, Move
from tutor.exercises.models import Exercise


class Stale(Exception):
    """The proof has changed since the page that made this post was drawn."""


class Repeated(Exception):
    """This very post has already had its effect."""


@dataclass(frozen=True)
class Post:
    """What every post that changes an attempt carries."""

    kind: Move.Kind
    key: UUID
    stamp: str
    text: str = ""


def attempt_for(request: HttpRequest, slug: str) -> Attempt:
    visitor = owner_of(request)
    exercises = Exercise.objects.visible_to(visitor).select_related("course", "current")
    return open_attempt(visitor, get_object_or_404(exercises, slug=slug))


def open_attempt(owner: Owner, exercise: Exercise) -> Attempt:
    """The owner's open attempt, or an unsaved one: merely looking stores nothing."""
    attempts = Attempt.objects.of(owner).open().select_related("version", "exercise__course")
    if attempt := attempts.filter(exercise=exercise).first():
        return attempt
    assert exercise.current is not None  # an exercise is made together with its first version
    return Attempt(
        user_id=owner.user_id, guest=owner.guest, exercise=exercise, version=exercise.current
    )


def owner(attempt: Attempt) -> Owner:
    return Owner(attempt.user_id, attempt.guest)


def lines_of(attempt: Attempt) -> list[str]:
    return list(attempt.steps.values_list("text", flat=True)) if attempt.pk else []


def admit(attempt: Attempt, post: Post) -> None:
    """Raise `Repeated` or `Stale` unless the post is new and made from the present state."""
    attempts = Attempt.objects.of(owner(attempt)).filter(exercise=attempt.exercise_id)
    if move := Move.objects.filter(attempt__in=attempts, kind=post.kind, key=post.key).first():
        raise Repeated if move.text == post.text else Stale
    if post.stamp != attempt.stamp:
        raise Stale


@contextmanager
def recording(attempt: Attempt, post: Post) -> Iterator[tuple[Attempt, Move]]:
    """Apply a post, whose mathematics is already done, in one short transaction.

    The proof may have changed while a worker was busy, so the post is admitted again, against
    the attempt as it now is. That attempt and the new move are saved on leaving.
    """
    with transaction.atomic():
        list(Attempt.objects.select_for_update().filter(pk=attempt.pk))
        present = open_attempt(owner(attempt), attempt.exercise)
        admit(present, post)
        if present.pk is None:
            present.save()
        move = Move(
            attempt=present, kind=post.kind, key=post.key, revision=present.revision, text=post.text
        )
        yield present, move
        move.save()
        present.save()
