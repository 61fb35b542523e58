"""A class's dashboards. Teachers see the work done on their assignments, and no other."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from tutor.accounts.roles import SignedIn
from tutor.assignments.models import Item
from tutor.attempts.models import Move
from tutor.classrooms.access import accounts_managed_by, class_view, taught_by
from tutor.classrooms.models import Classroom
from tutor.classrooms.students import joining_context
from tutor.downloads import download
from tutor.live import Listener
from tutor.progress import mastery, mistakes
from tutor.progress.gradebook import Gradebook
from tutor.progress.grid import Grid
from tutor.progress.standings import items_of
from tutor.progress.student_page import tasks_of
from tutor.progress.timeline import timeline


class ClassListener(Listener):
    def group_for(self, user_id: int | None, **place: Any) -> str:
        return taught_by(user_id, place["classroom"]).group


@require_safe
@class_view
def live(request: SignedIn, classroom: Classroom) -> HttpResponse:
    grid = Grid(classroom, _items(request, classroom))
    if "region" in request.GET:
        context = {"classroom": classroom, "grid": grid, **joining_context(request, classroom)}
        return render(request, "progress/grid.html", context)
    return _page(request, classroom, "live", grid=grid, **joining_context(request, classroom))


@require_safe
@class_view
def commonest_mistakes(request: SignedIn, classroom: Classroom) -> HttpResponse:
    kinds = mistakes.commonest(classroom.students(), _items(request, classroom))
    return _page(request, classroom, "mistakes", kinds=kinds)


@require_safe
@class_view
def heat_map(request: SignedIn, classroom: Classroom) -> HttpResponse:
    students = classroom.students()
    skills = mastery.skills(Move.objects.filter(attempt__item__in=_items(request, classroom)))
    rules = mastery.in_book_order(rule for s in students for rule in skills[s.student_id])
    rows = [(s, [skills[s.student_id].get(rule) for rule in rules]) for s in students]
    return _page(request, classroom, "mastery", rules=rules, rows=rows)


@require_safe
@class_view
def over_time(request: SignedIn, classroom: Classroom) -> HttpResponse:
    user_ids = [student.student_id for student in classroom.students()]
    return _page(
        request, classroom, "time", timeline=timeline(user_ids, _items(request, classroom))
    )


@require_safe
@class_view
def gradebook(request: SignedIn, classroom: Classroom, kind: str = "") -> HttpResponse:
    book = Gradebook(classroom, _items(request, classroom))
    if not kind:
        return _page(request, classroom, "gradebook", book=book)
    content = book.as_csv() if kind == "csv" else book.as_xlsx()
    return download(content, f"{classroom.name} gradebook", kind)


@require_safe
@class_view
def student(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    enrolment = get_object_or_404(classroom.enrolments, pk=student, is_removed=False)
    user_id, items = enrolment.student_id, items_of(classroom)
    skills = mastery.skills(Move.objects.filter(attempt__item__in=items, attempt__user=user_id))
    context = {
        "classroom": classroom,
        "enrolment": enrolment,
        "tasks": tasks_of(user_id, items)[::-1],
        "skills": sorted(skills[user_id].values(), key=lambda skill: skill.level),
        "timeline": timeline([user_id], items),
        "is_kept": accounts_managed_by(request.user).filter(pk=user_id).exists(),
    }
    return render(request, "progress/student.html", context)


def _items(request: SignedIn, classroom: Classroom) -> list[Item]:
    return items_of(classroom, request.GET.get("assignment"))


def _page(request: SignedIn, classroom: Classroom, name: str, **context: object) -> HttpResponse:
    context |= {"classroom": classroom, "choices": classroom.assignments.opened().order_by("-pk")}
    return render(request, f"progress/{name}.html", context)
