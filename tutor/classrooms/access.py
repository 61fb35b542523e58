"""Access control: which classes a teacher may open, and whose passwords they may set."""

from functools import wraps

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
    """The class, or a 404 unless this user teaches it."""
    taught = Classroom.objects.filter(teachers__isnull=False, teachers=user_id)
    return get_object_or_404(taught, pk=classroom_id)


def class_view(view: View, even_archived: bool = False) -> View:
    """Decorate a view for a class's teachers. It gets the class, and runs in its time zone."""

    @wraps(view)
    def with_class(request: SignedIn, classroom: int, **route_arguments: object) -> HttpResponse:
        record = taught_by(request.user.pk, classroom)
        if record.is_archived and request.method == "POST" and not even_archived:
            messages.error(request, ARCHIVED)
            return redirect("class-settings", record.pk)
        with timezone.override(record.time_zone):
            return view(request, record, **route_arguments)

    return for_teachers(with_class)


def accounts_managed_by(teacher: User) -> QuerySet[User]:
    """The accounts made for this teacher's classes. Merely enrolling one gives no say over it."""
    return User.objects.filter(
        is_teacher=False, enrolments__is_home=True, enrolments__classroom__teachers=teacher
    )
