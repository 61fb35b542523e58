"""What the workspace shows in addition when its exercise is part of an assignment."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.functional import cached_property

from tutor.assignments.models import Assignment, Item
from tutor.attempts.models import Attempt, Comment
from tutor.attempts.queries import has_seen_solution
from tutor.exercises import solutions
from tutor.exercises.models import Solution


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
        return list(self.assignment.items.filter(is_withdrawn=False))

    @property
    def number(self) -> int:
        """The item's position in the assignment, from 1."""
        return self.items.index(self.item) + 1

    @property
    def next_item(self) -> Item | None:
        later = self.items[self.number :]
        return Item.objects.listed().filter(pk=later[0].pk).first() if later else None

    @property
    def due_at(self) -> datetime | None:
        return self.assignment.due_for(self.attempt.user_id)

    @property
    def is_over(self) -> bool:
        return self.assignment.is_over_for(self.attempt.user_id)

    @cached_property
    def comments(self) -> list[Comment]:
        """The teachers' comments. Reading this marks them as seen, for the next time."""
        on_this_work = Comment.objects.filter(move__attempt__in=self.attempt.siblings)
        comments = list(on_this_work.select_related("move", "author"))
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
