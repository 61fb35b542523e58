"""What the workspace shows in addition when its exercise is part of an assignment."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet
from django.utils.functional import cached_property

from tutor.assignments.models import Assignment, Item
from tutor.attempts.models import Attempt, Comment, Place, PlaceFields
from tutor.attempts.queries import has_seen_solution
from tutor.exercises import solutions
from tutor.exercises.models import Solution
from tutor.prepared import prepared


@dataclass
class AssignmentPanel:
    """Templates know it as `work.assigned`. Each query is made only if a template asks."""

    attempt: Attempt
    item: Item

    @property
    def assignment(self) -> Assignment:
        return self.item.assignment

    @cached_property
    def items(self) -> list[Item]:
        return _items_of(self.item.assignment_id)

    @property
    def number(self) -> int:
        """The item's position in the assignment, from 1."""
        return self.items.index(self.item) + 1

    @property
    def next_item(self) -> Item | None:
        later = self.items[self.number :]
        return next(iter(_listed_items(later[0].pk)), None) if later else None

    @property
    def due_at(self) -> datetime | None:
        return self.assignment.due_for(self.attempt.user_id)

    @property
    def is_over(self) -> bool:
        return self.assignment.is_over_for(self.attempt.user_id)

    @cached_property
    def comments(self) -> list[Comment]:
        """The teachers' comments. Reading this marks them as seen, for the next time."""
        comments = _comments_at(*self.attempt.place)
        if unseen := [comment.pk for comment in comments if not comment.is_seen]:
            Comment.objects.filter(pk__in=unseen).update(is_seen=True)
        return comments

    @cached_property
    def has_seen_solution(self) -> bool:
        return has_seen_solution(self.attempt)

    @cached_property
    def solution(self) -> Solution | None:
        """The stored solution, once the student has asked for it."""
        if not self.has_seen_solution:
            return None
        (solution,) = solutions.request([self.attempt.source])
        return solution if solution.verdicts else None


@prepared
def _items_of(assignment_id: int) -> QuerySet[Item]:
    return Item.objects.filter(assignment=assignment_id, is_withdrawn=False)


@prepared
def _listed_items(item_id: int) -> QuerySet[Item]:
    return Item.objects.listed().filter(pk=item_id)


@prepared
def _comments_at(*place: *PlaceFields) -> QuerySet[Comment]:
    comments = Comment.objects.filter(move__attempt__in=Attempt.objects.at(Place(*place)))
    return comments.select_related("move", "author")
