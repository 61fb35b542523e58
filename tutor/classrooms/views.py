"""A teacher's classes, and the settings of one."""

from functools import partial

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from tutor.accounts.roles import SignedIn, for_teachers
from tutor.classrooms.access import class_view
from tutor.classrooms.forms import ClassForm, CoTeacherForm
from tutor.classrooms.models import Classroom, new_code


@require_http_methods(["GET", "POST"])
@for_teachers
def teach(request: SignedIn) -> HttpResponse:
    form = ClassForm(request.POST or None, instance=Classroom(owner=request.user))
    if form.is_valid():
        with transaction.atomic():
            classroom = form.save()
            classroom.teachers.add(request.user)
        return redirect(classroom)
    size = Count("enrolments", filter=Q(enrolments__is_removed=False))
    taught = request.user.classrooms.annotate(size=size).order_by("name", "pk")
    context = {
        "form": form,
        "current": taught.filter(is_archived=False),
        "archived": taught.filter(is_archived=True),
    }
    return render(request, "classrooms/teach.html", context)


@require_http_methods(["GET", "POST"])
@class_view
def settings(request: SignedIn, classroom: Classroom) -> HttpResponse:
    form = ClassForm(request.POST or None, instance=Classroom.objects.get(pk=classroom.pk))
    if form.is_valid():
        form.save()
        messages.success(request, "The settings are saved.")
        return redirect("class-settings", classroom.pk)
    return _settings_page(request, classroom, form, CoTeacherForm())


@require_POST
@class_view
def joining(request: SignedIn, classroom: Classroom) -> HttpResponse:
    action = request.POST.get("action")
    classroom.is_joinable = action != "close"
    if action == "renew":
        classroom.code = new_code()
        messages.success(request, "The old code and link no longer work.")
    classroom.save(update_fields=["is_joinable", "code"])
    return redirect("students", classroom.pk)


@require_POST
@class_view
def teachers(request: SignedIn, classroom: Classroom) -> HttpResponse:
    """The owner adds and removes co-teachers."""
    _require_owner(request, classroom)
    if "remove" in request.POST:
        others = classroom.teachers.exclude(pk=classroom.owner_id)
        classroom.teachers.remove(*others.filter(username=request.POST["remove"]))
    elif (form := CoTeacherForm(request.POST)).is_valid():
        classroom.teachers.add(form.cleaned_data["username"])
    else:
        return _settings_page(request, classroom, ClassForm(instance=classroom), form)
    return redirect("class-settings", classroom.pk)


@require_POST
@partial(class_view, even_archived=True)
def archive(request: SignedIn, classroom: Classroom) -> HttpResponse:
    _require_owner(request, classroom)
    classroom.is_archived = "restore" not in request.POST
    classroom.save(update_fields=["is_archived"])
    return redirect("class-settings", classroom.pk)


def _require_owner(request: SignedIn, classroom: Classroom) -> None:
    if classroom.owner_id != request.user.pk:
        raise PermissionDenied


def _settings_page(
    request: SignedIn, classroom: Classroom, form: ClassForm, adding: CoTeacherForm
) -> HttpResponse:
    context = {"classroom": classroom, "form": form, "adding": adding}
    return render(request, "classrooms/settings.html", context)
