from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from tutor.accounts.roles import SignedIn
from tutor.assignments import terms
from tutor.assignments.forms import AssignmentForm, ExtensionForm
from tutor.assignments.models import Assignment
from tutor.classrooms.access import ARCHIVED, class_view
from tutor.classrooms.models import Classroom
from tutor.exercises import stills
from tutor.live import look_again


@require_safe
@class_view
def assignments(request: SignedIn, classroom: Classroom) -> HttpResponse:
    size = Count("items", filter=Q(items__is_withdrawn=False))
    found = classroom.assignments.annotate(size=size).order_by("is_withdrawn", "-pk")
    return render(request, "assignments/list.html", {"classroom": classroom, "assignments": found})


@require_http_methods(["GET", "POST"])
@class_view
def edit(request: SignedIn, classroom: Classroom, assignment: int | None = None) -> HttpResponse:
    if classroom.is_archived:
        messages.error(request, ARCHIVED)
        return redirect("class-settings", classroom.pk)
    initial = {}
    if assignment is not None:
        instance = get_object_or_404(classroom.assignments, pk=assignment)
    else:
        # A class goes on from the chapters that it had reached.
        latest = classroom.assignments.last()
        instance = Assignment(classroom=classroom, chapters=latest.chapters if latest else [])
        initial["exercises"] = request.GET.getlist("exercise")
    form = AssignmentForm(request.POST or None, instance=instance, initial=initial)
    if not form.is_valid():
        return render(request, "assignments/form.html", {"classroom": classroom, "form": form})
    saved = form.save_with_items()
    look_again(classroom.group)
    messages.success(request, "The assignment is saved.")
    return redirect(saved)


@require_http_methods(["GET", "POST"])
@class_view
def detail(request: SignedIn, classroom: Classroom, assignment: int) -> HttpResponse:
    """A post grants an extension, or ends one."""
    found = get_object_or_404(classroom.assignments, pk=assignment)
    form = ExtensionForm(found, request.POST or None)
    if request.method == "POST" and ("end" in request.POST or form.is_valid()):
        if "end" in request.POST:
            ended = [pk for pk in form.names if str(pk) == request.POST["end"]]
            found.extensions.filter(student__in=ended).delete()
        else:
            form.save()
        look_again(classroom.group)
        return redirect(found)
    extensions = found.extensions.filter(student__in=form.names)
    context = {
        **_solved(classroom, found),
        "form": form,
        "extensions": [(form.names[extension.student_id], extension) for extension in extensions],
    }
    return render(request, "assignments/detail.html", context)


@require_POST
@class_view
def withdraw(request: SignedIn, classroom: Classroom, assignment: int) -> HttpResponse:
    found = get_object_or_404(classroom.assignments, pk=assignment)
    found.is_withdrawn = "restore" not in request.POST
    found.save(update_fields=["is_withdrawn"])
    look_again(classroom.group)
    return redirect(found)


@require_safe
@class_view
def sheet(request: SignedIn, classroom: Classroom, assignment: int, key: bool) -> HttpResponse:
    context = _solved(classroom, get_object_or_404(classroom.assignments, pk=assignment))
    context["entries"] = [
        (item, solution, (key and solution.figure) or stills.labelled(item.version))
        for item, solution in context["solved"]
    ]
    return render(request, "assignments/sheet.html", {**context, "is_key": key})


def _solved(classroom: Classroom, assignment: Assignment) -> dict[str, Any]:
    solved = terms.solved_items(assignment)
    return {
        "classroom": classroom,
        "assignment": assignment,
        "solved": solved,
        "is_pending": any(solution.is_sought for _, solution in solved),
        "theorems": terms.theorems_of(assignment),
    }
