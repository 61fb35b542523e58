"""A teacher's pages for listing, editing, withdrawing and printing assignments."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from tutor.accounts.roles import SignedIn
from tutor.assignments import terms
from tutor.assignments.forms import AssignmentForm, ExtensionForm
from tutor.assignments.models import Assignment, Item
from tutor.classrooms.access import ARCHIVED, class_view
from tutor.classrooms.models import Classroom
from tutor.exercises import printed_figures
from tutor.exercises.models import Solution
from tutor.live import look_again


@require_safe
@class_view
def assignments(request: SignedIn, classroom: Classroom) -> HttpResponse:
    size = Count("items", filter=Q(items__is_withdrawn=False))
    listed = classroom.assignments.annotate(size=size).order_by("is_withdrawn", "-pk")
    return render(request, "assignments/list.html", {"classroom": classroom, "assignments": listed})


@require_http_methods(["GET", "POST"])
@class_view
def edit(request: SignedIn, classroom: Classroom, assignment: int | None = None) -> HttpResponse:
    """The form for a new assignment, or for changing one."""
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
    record = get_object_or_404(classroom.assignments, pk=assignment)
    form = ExtensionForm(record, request.POST or None)
    if request.method == "POST" and ("end" in request.POST or form.is_valid()):
        if "end" in request.POST:
            ended = [pk for pk in form.names if str(pk) == request.POST["end"]]
            record.extensions.filter(student__in=ended).delete()
        else:
            form.save()
        look_again(classroom.group)
        return redirect(record)
    extensions = record.extensions.filter(student__in=form.names)
    context = {
        **_context(classroom, record, terms.solved_items(record)),
        "form": form,
        "extensions": [(form.names[extension.student_id], extension) for extension in extensions],
    }
    return render(request, "assignments/detail.html", context)


@require_POST
@class_view
def withdraw(request: SignedIn, classroom: Classroom, assignment: int) -> HttpResponse:
    record = get_object_or_404(classroom.assignments, pk=assignment)
    record.is_withdrawn = "restore" not in request.POST
    record.save(update_fields=["is_withdrawn"])
    look_again(classroom.group)
    return redirect(record)


@require_safe
@class_view
def sheet(request: SignedIn, classroom: Classroom, assignment: int, key: bool) -> HttpResponse:
    """The printable worksheet or, with `key`, its answer key."""
    record = get_object_or_404(classroom.assignments, pk=assignment)
    solved = terms.solved_items(record)
    entries = [
        (
            item,
            solution,
            solution.figure if key and solution.figure else printed_figures.labelled(item.version),
        )
        for item, solution in solved
    ]
    context = {**_context(classroom, record, solved), "entries": entries, "is_key": key}
    return render(request, "assignments/sheet.html", context)


def _context(
    classroom: Classroom, assignment: Assignment, solved: list[tuple[Item, Solution]]
) -> dict[str, object]:
    return {
        "classroom": classroom,
        "assignment": assignment,
        "solved": solved,
        "is_pending": any(solution.is_sought for _, solution in solved),
        "theorems": terms.theorems_of(assignment),
    }
