"""The one way from a request to an attempt, and the one way to change it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from tutor.accounts.owners import Owner, owner_of
from tutor.assignments.models import Item
from tutor.assignments.terms import terms_for
from tutor.attempts import struggles
from tutor.attempts.models import Attempt, Move, Step
from tutor.exercises.models import Exercise
from tutor.live import look_again
from tutor.locks import exclusive
from tutor.prepared import prepared, store


class Stale(Exception):
    """The proof has changed since the page that made this post was drawn."""


class Repeated(Exception):
    """This very post has already had its effect."""


class Refused(Exception):
    """The student may not do this. The message tells them why."""


@dataclass(frozen=True)
class Post:
    """What every post that changes an attempt carries."""

    kind: Move.Kind
    key: UUID
    stamp: str
    text: str = ""


def attempt_for(request: HttpRequest, slug: str = "", item: int | None = None) -> Attempt:
    """At an exercise, for practice, or at an item of an assignment."""
    return attempt_of(owner_of(request), slug, item)


@prepared
def _exercise(user_id: int | None, guest: str, slug: str) -> QuerySet[Exercise]:
    visible = Exercise.objects.visible_to(Owner(user_id, guest)).filter(slug=slug)
    return visible.select_related("course", "current")


@prepared
def _item(user_id: int, item_id: int) -> QuerySet[Item]:
    return Item.objects.open_to(user_id).filter(pk=item_id).order_by()


@prepared
def _open(*place: Any) -> QuerySet[Attempt]:
    return Attempt.objects.at(*place).open()


@prepared
def _steps(attempt_id: int) -> QuerySet[Step]:
    return Step.objects.filter(attempt=attempt_id)


@prepared
def _lines(attempt_id: int) -> QuerySet[Step, str]:
    return Step.objects.filter(attempt=attempt_id).values_list("text", flat=True)


@prepared
def _texts_sent(kind: str, key: UUID, *place: Any) -> QuerySet[Move, str]:
    moves = Move.objects.filter(attempt__in=Attempt.objects.at(*place), kind=kind, key=key)
    return moves.values_list("text", flat=True)


def attempt_of(visitor: Owner, slug: str = "", item: int | None = None) -> Attempt:
    if item is None:
        for exercise in _exercise(visitor.user_id, visitor.guest, slug):
            return open_attempt(visitor, exercise)
    elif visitor.user_id is not None:
        for assigned in _item(visitor.user_id, item):
            return open_attempt(visitor, assigned.exercise, assigned)
    raise Http404


def open_attempt(owner: Owner, exercise: Exercise, item: Item | None = None) -> Attempt:
    """The owner's open attempt, or an unsaved one: merely looking stores nothing."""
    for attempt in _open(owner.user_id, owner.guest, exercise.pk, item and item.pk):
        attempt.exercise, attempt.item = exercise, item
        if exercise.current and attempt.version_id == exercise.current.pk:
            attempt.version = exercise.current
        return attempt
    assert exercise.current is not None  # an exercise is made together with its first version
    return Attempt(
        user_id=owner.user_id,
        guest=owner.guest,
        exercise=exercise,
        version=exercise.current,
        item=item,
        terms=terms_for(item) if item else {},
    )


def owner(attempt: Attempt) -> Owner:
    return Owner(attempt.user_id, attempt.guest)


def steps_of(attempt: Attempt) -> list[Step]:
    return _steps(attempt.pk) if attempt.pk else []


def lines_of(attempt: Attempt) -> list[str]:
    return _lines(attempt.pk) if attempt.pk else []


def admit(attempt: Attempt, post: Post, may_repeat: bool = False) -> None:
    """Raise `Repeated` or `Stale` unless the post is new and made from the present state.

    With `may_repeat`, a repeat that changed nothing the first time is left for `recording` to find.
    """
    if attempt.item and attempt.item.assignment.classroom.is_archived:
        raise Refused("This class has ended, so its work can be read but no longer changed.")
    if may_repeat and post.stamp == attempt.stamp:
        return
    for text in _texts_sent(post.kind.value, post.key, *attempt.place):
        raise Repeated if text == post.text else Stale
    if post.stamp != attempt.stamp:
        raise Stale


@contextmanager
def recording(attempt: Attempt, post: Post) -> Iterator[tuple[Attempt, Move]]:
    """Apply a post, whose mathematics is already done, in one short transaction.

    The proof may have changed while a worker was busy, so the post is admitted again, against
    the attempt as it now is. That attempt and the new move are saved on leaving.
    """
    with exclusive(owner(attempt).lock):
        present = open_attempt(owner(attempt), attempt.exercise, attempt.item)
        admit(present, post)
        if present.pk is None:
            present.save()
        move = Move(
            attempt=present, kind=post.kind, key=post.key, revision=present.revision, text=post.text
        )
        yield present, move
        store(move)
        struggles.note(present, move)
        store(present)
    if present.item:
        look_again(present.item.assignment.classroom.group)
