"""The one way from a request to a class, and whose passwords a teacher may set."""

from functools import wraps
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from tutor.accounts.models import User
from tutor.accounts.roles import SignedIn, View, for_teachers
from tutor.classrooms.models import Classroom

ARCHIVED = "This class is archived, so nothing in it can change. Restore it under Settings."


def taught_by(user_id: int | None, classroom_id: int) -> Classroom:
    taught = Classroom.objects.filter(teachers__isnull=False, teachers=user_id)
    return get_object_or_404(taught, pk=classroom_id)


def class_view(view: View, even_archived: bool = False) -> View:
    """For a class's teachers. The view gets the class, and runs in its time zone."""

    @wraps(view)
    def with_class(request: SignedIn, classroom: int, **place: Any) -> HttpResponse:
        found = taught_by(request.user.pk, classroom)
        if found.is_archived and request.method == "POST" and not even_archived:
            messages.error(request, ARCHIVED)
            return redirect("class-settings", found.pk)
        with timezone.override(found.time_zone):
            return view(request, found, **place)

    return for_teachers(with_class)


def accounts_kept_by(teacher: User) -> QuerySet[User]:
    """Those made for a class of theirs. Enrolling an account gives no say over it."""
    return User.objects.filter(
        is_teacher=False, enrolments__is_home=True, enrolments__classroom__teachers=teacher
    )
