"""A student's own page: what is due, new comments, their skills and what to practise."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from tutor.accounts.roles import SignedIn, for_users
from tutor.assignments.models import Assignment, Item
from tutor.attempts.models import Comment, Move
from tutor.progress import mastery, recommendations
from tutor.progress.standings import Standing, by_assignment, score, standings


@dataclass(frozen=True)
class AssignmentProgress:
    """An assignment as it stands for one student."""

    assignment: Assignment
    due_at: datetime | None
    is_over: bool
    entries: list[tuple[Item, Standing]]
    score: float

    @property
    def done(self) -> int:
        return sum(standing.state == "done" for _, standing in self.entries)

    @property
    def is_extended(self) -> bool:
        return self.due_at != self.assignment.due_at

    @property
    def is_due(self) -> bool:
        is_current = not self.is_over and not self.assignment.classroom.is_archived
        return is_current and self.done < len(self.entries)


def tasks_of(user_id: int, items: Sequence[Item]) -> list[AssignmentProgress]:
    results = standings(items, user_id)
    return [
        AssignmentProgress(
            assignment,
            assignment.due_for(user_id),
            assignment.is_over_for(user_id),
            [(item, results[user_id, item.pk]) for item in group],
            score(results, user_id, group),
        )
        for assignment, group in by_assignment(items).items()
    ]


@require_safe
@for_users
def home(request: SignedIn) -> HttpResponse:
    """Where signing in leads."""
    if request.user.is_teacher:
        return redirect("teach")
    is_enrolled = request.user.enrolments.filter(is_removed=False).exists()
    return redirect("my-work" if is_enrolled else "catalogue")


@require_safe
@for_users
def my_work(request: SignedIn) -> HttpResponse:
    """Work that is due comes first, the soonest at the top."""
    user = request.user
    assigned = Item.objects.listed().filter(assignment__in=Assignment.objects.set_for(user.pk))
    items = list(assigned.prefetch_related("assignment__extensions"))
    tasks = tasks_of(user.pk, items)
    due = sorted((t for t in tasks if t.is_due), key=lambda t: (t.due_at is None, t.due_at or 0))
    skills = mastery.skills(Move.objects.filter(attempt__user=user))[user.pk]
    unseen = Comment.objects.filter(move__attempt__user=user, is_seen=False)
    news = dict(unseen.order_by().values_list("move__attempt__item").annotate(Count("pk")))
    context = {
        "due": due,
        "earlier": [task for task in reversed(tasks) if not task.is_due],
        "news": [(item, news[item.pk]) for item in items if item.pk in news],
        "skills": sorted(skills.values(), key=lambda skill: -skill.level),
        "suggestions": recommendations.suggestions(user.pk, skills, items),
        "enrolments": user.enrolments.filter(is_removed=False).select_related("classroom"),
    }
    return render(request, "progress/my_work.html", context)
