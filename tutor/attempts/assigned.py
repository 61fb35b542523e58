"""What the workspace shows besides, when the exercise is part of an assignment."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.functional import cached_property

from tutor.assignments.models import Assignment, Item
from tutor.attempts import credit
from tutor.attempts.models import Attempt, Comment
from tutor.exercises import solutions
from tutor.exercises.models import Solution


@dataclass
class Assigned:
    attempt: Attempt
    item: Item

    @property
    def assignment(self) -> Assignment:
        return self.item.assignment

    @cached_property
    def items(self) -> list[Item]:
        return list(Item.objects.filter(assignment=self.item.assignment_id, is_withdrawn=False))

    @property
    def number(self) -> int:
        return self.items.index(self.item) + 1

    @property
    def following(self) -> Item | None:
        following = self.items[self.number :]
        return Item.objects.listed().filter(pk=following[0].pk).first() if following else None

    @property
    def due_at(self) -> datetime | None:
        return self.assignment.due_for(self.attempt.user_id)

    @property
    def is_over(self) -> bool:
        return self.assignment.is_over_for(self.attempt.user_id)

    @cached_property
    def comments(self) -> list[Comment]:
        """Showing them marks them as seen."""
        found = list(
            Comment.objects.filter(move__attempt__in=self.attempt.siblings).select_related(
                "move", "author"
            )
        )
        if unseen := [comment.pk for comment in found if not comment.is_seen]:
            Comment.objects.filter(pk__in=unseen).update(is_seen=True)
        return found

    @cached_property
    def has_seen_solution(self) -> bool:
        return credit.has_seen_solution(self.attempt)

    @cached_property
    def solution(self) -> Solution | None:
        """Once the student has asked for it."""
        if not self.has_seen_solution:
            return None
        (found,) = solutions.wanted([self.attempt.source])
        return found if found.verdicts else None
