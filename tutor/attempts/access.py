"""The one way from a request to an attempt, and the one way to change it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from uuid import UUID

from django.http import Http404, HttpRequest

from tutor.accounts.owners import Owner, owner_of
from tutor.assignments.models import Item
from tutor.assignments.terms import terms_for
from tutor.attempts import struggles
from tutor.attempts.models import Attempt, Move, Step
from tutor.exercises.models import Exercise
from tutor.live import look_again
from tutor.locks import exclusive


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


def attempt_of(visitor: Owner, slug: str = "", item: int | None = None) -> Attempt:
    if item is None:
        for exercise in (
            Exercise.objects.visible_to(visitor)
            .filter(slug=slug)
            .select_related("course", "current")
        ):
            return open_attempt(visitor, exercise)
    elif visitor.user_id is not None:
        for assigned in Item.objects.open_to(visitor.user_id).filter(pk=item).order_by():
            return open_attempt(visitor, assigned.exercise, assigned)
    raise Http404


def open_attempt(owner: Owner, exercise: Exercise, item: Item | None = None) -> Attempt:
    """The owner's open attempt, or an unsaved one: merely looking stores nothing."""
    for attempt in Attempt.objects.of(owner).filter(exercise=exercise, item=item).open():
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
    return list(attempt.steps.all()) if attempt.pk else []


def lines_of(attempt: Attempt) -> list[str]:
    return list(attempt.steps.values_list("text", flat=True)) if attempt.pk else []


def admit(attempt: Attempt, post: Post, may_repeat: bool = False) -> None:
    """Raise `Repeated` or `Stale` unless the post is new and made from the present state.

    With `may_repeat`, a repeat that changed nothing the first time is left for `recording` to find.
    """
    if attempt.item and attempt.item.assignment.classroom.is_archived:
        raise Refused("This class has ended, so its work can be read but no longer changed.")
    if may_repeat and post.stamp == attempt.stamp:
        return
    sent = Move.objects.filter(attempt__in=attempt.siblings, kind=post.kind, key=post.key)
    for text in sent.values_list("text", flat=True):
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
        move.save()
        struggles.note(present, move)
        present.save()
    if present.item:
        look_again(present.item.assignment.classroom.group)
