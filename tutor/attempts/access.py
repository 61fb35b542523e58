"""Finds the attempt that a request is about, if the visitor may see it."""

from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from tutor.accounts.owners import Owner, owner_of
from tutor.assignments.models import Item
from tutor.assignments.terms import terms_for
from tutor.attempts.models import Attempt, Place
from tutor.attempts.queries import find_open_attempt
from tutor.exercises.models import Exercise
from tutor.prepared import prepared


def attempt_for(request: HttpRequest, slug: str = "", item: int | None = None) -> Attempt:
    """`find_attempt` for the request's owner. A visitor who is not yet known becomes a guest."""
    return find_attempt(owner_of(request), slug, item)


def find_attempt(owner: Owner, slug: str = "", item: int | None = None) -> Attempt:
    """The owner's attempt at the item of an assignment, or else at an exercise, for practice.

    Raises `Http404` if there is no such item or exercise, or if the owner may not see it.
    """
    if item is None:
        if exercises := _visible_exercises(owner.user_id, owner.guest, slug):
            return open_attempt(owner, exercises[0])
    elif owner.user_id is not None and (items := _open_items(owner.user_id, item)):
        return open_attempt(owner, items[0].exercise, items[0])
    raise Http404


@prepared
def _visible_exercises(user_id: int | None, guest: str, slug: str) -> QuerySet[Exercise]:
    visible = Exercise.objects.visible_to(Owner(user_id, guest))
    return visible.filter(slug=slug).select_related("course", "current")


@prepared
def _open_items(user_id: int, item_id: int) -> QuerySet[Item]:
    return Item.objects.open_to(user_id).filter(pk=item_id).order_by()


def open_attempt(owner: Owner, exercise: Exercise, item: Item | None = None) -> Attempt:
    """The owner's open attempt, or else a new one that is not saved: looking stores nothing."""
    assert exercise.current is not None  # An exercise is made together with its first version.
    place = Place(owner.user_id, owner.guest, exercise.pk, item.pk if item else None)
    attempt = find_open_attempt(place)
    if attempt is None:
        return Attempt(
            user_id=owner.user_id,
            guest=owner.guest,
            exercise=exercise,
            version=exercise.current,
            item=item,
            terms=terms_for(item) if item else {},
        )
    # The caller has loaded these already, so Django need not fetch them again.
    attempt.exercise = exercise
    attempt.item = item
    if attempt.version_id == exercise.current.pk:
        attempt.version = exercise.current
    return attempt
