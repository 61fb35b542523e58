"""Finds the attempt that a request is about, if the visitor may see it.

Every line that a student sends passes through here. Django takes longer to build a query with
subqueries than the database takes to answer several flat ones, so these queries are flat.
"""

from django.http import Http404, HttpRequest

from tutor.accounts.owners import Owner, owner_of
from tutor.assignments.models import Assignment, Item
from tutor.assignments.terms import terms_for
from tutor.attempts.models import Attempt, Place
from tutor.attempts.posts import NotAllowed as Refused  # noqa: F401  # FORWARD
from tutor.attempts.posts import Post  # noqa: F401  # FORWARD
from tutor.exercises.models import Exercise


def attempt_for(request: HttpRequest, slug: str = "", item: int | None = None) -> Attempt:
    """`find_attempt` for the request's owner. A visitor who is not yet known becomes a guest."""
    return find_attempt(owner_of(request), slug, item)


def find_attempt(owner: Owner, slug: str = "", item: int | None = None) -> Attempt:
    """The owner's attempt at the item of an assignment, or else at an exercise, for practice.

    Raises `Http404` if there is no such item or exercise, or if the owner may not see it.
    """
    try:
        if item is None:
            visible = Exercise.objects.visible_to(owner).select_related("course", "current")
            return open_attempt(owner, visible.get(slug=slug))
        assigned = Item.objects.listed().get(pk=item)
    except (Exercise.DoesNotExist, Item.DoesNotExist):
        raise Http404 from None
    if owner.user_id is None or not _may_work_on(assigned.assignment, owner.user_id):
        raise Http404
    return open_attempt(owner, assigned.exercise, assigned)


def _may_work_on(assignment: Assignment, user_id: int) -> bool:
    """Students may once it has opened. Its teachers may try it before that too."""
    if Assignment.objects.set_for(user_id).filter(pk=assignment.pk).exists():
        return True
    return assignment.classroom.teachers.filter(pk=user_id).exists()


def open_attempt(owner: Owner, exercise: Exercise, item: Item | None = None) -> Attempt:
    """The owner's open attempt, or else a new one that is not saved: looking stores nothing."""
    assert exercise.current is not None  # An exercise is made together with its first version.
    place = Place(owner, exercise.pk, item.pk if item else None)
    try:
        attempt = Attempt.objects.get(closed_at=None, **place.lookups())
    except Attempt.DoesNotExist:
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
