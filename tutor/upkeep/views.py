"""The pages on which a student's data are downloaded or deleted."""

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from tutor.accounts import lockout
from tutor.accounts.models import User
from tutor.accounts.roles import SignedIn, for_users
from tutor.classrooms.access import accounts_kept_by, class_view
from tutor.classrooms.models import Classroom
from tutor.downloads import download
from tutor.live import look_again
from tutor.upkeep import erasing, records

PAGE = "accounts/erase.html"


@require_safe
@for_users
def own_data(request: SignedIn) -> HttpResponse:
    return download(records.of(request.user), f"Porism {request.user.username}", "json")


@require_safe
@class_view
def student_data(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    enrolment = get_object_or_404(classroom.enrolments, pk=student)
    return download(records.of(enrolment.student, classroom), enrolment.name, "json")


@require_http_methods(["GET", "POST"])
@for_users
def erase_own(request: SignedIn) -> HttpResponse:
    """Graded work is the school's record, so only somebody in no class may do this."""
    user = request.user
    if user.is_teacher or user.enrolments.exists():
        return redirect("account")
    if not _is_confirmed(request, user):
        return render(request, PAGE, {"student": user, "is_whole": True})
    erasing.account(user)
    logout(request)
    messages.success(request, "Your account and your work are deleted.")
    return redirect("catalogue")


def _erase_student(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    enrolment = get_object_or_404(classroom.enrolments, pk=student)
    user = enrolment.student
    is_kept = accounts_kept_by(request.user).filter(pk=user.pk).exists()
    is_whole = is_kept and user.enrolments.count() == 1
    if not _is_confirmed(request, user):
        return render(
            request, PAGE, {"student": user, "enrolment": enrolment, "is_whole": is_whole}
        )
    if is_whole:
        erasing.account(user)
    else:
        erasing.place(enrolment)
    look_again(classroom.group)
    messages.success(request, "The student and their work are deleted from this class.")
    return redirect("students", classroom.pk)


erase_student = require_http_methods(["GET", "POST"])(
    class_view(_erase_student, even_archived=True)
)


def _is_confirmed(request: SignedIn, user: User) -> bool:
    return lockout.plain(request.POST.get("username", "")) == lockout.plain(user.username)
