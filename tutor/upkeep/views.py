"""The pages on which a student's data are downloaded or deleted."""

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from tutor.accounts.lockout import normalize_username
from tutor.accounts.models import User
from tutor.accounts.roles import SignedIn, for_users
from tutor.classrooms.access import accounts_managed_by, class_view
from tutor.classrooms.models import Classroom
from tutor.downloads import download
from tutor.live import look_again
from tutor.upkeep import erasure
from tutor.upkeep.export import export_student

PAGE = "accounts/erase.html"


@require_safe
@for_users
def own_data(request: SignedIn) -> HttpResponse:
    return download(export_student(request.user), f"Porism {request.user.username}", "json")


@require_safe
@class_view
def student_data(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    enrolment = get_object_or_404(classroom.enrolments, pk=student)
    return download(export_student(enrolment.student, classroom), enrolment.name, "json")


@require_http_methods(["GET", "POST"])
@for_users
def erase_own(request: SignedIn) -> HttpResponse:
    """Graded work is the school's record, so only somebody in no class may do this."""
    user = request.user
    if user.is_teacher or user.enrolments.exists():
        return redirect("account")
    if not _is_confirmed(request, user):
        return render(request, PAGE, {"student": user, "is_whole": True})
    erasure.erase_account(user)
    logout(request)
    messages.success(request, "Your account and your work are deleted.")
    return redirect("catalogue")


def _erase_student(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    """Delete what the class holds, and the account too if it exists only for this class."""
    enrolment = get_object_or_404(classroom.enrolments, pk=student)
    user = enrolment.student
    is_managed_by_teacher = accounts_managed_by(request.user).filter(pk=user.pk).exists()
    erases_account = is_managed_by_teacher and user.enrolments.count() == 1
    if not _is_confirmed(request, user):
        return render(
            request, PAGE, {"student": user, "enrolment": enrolment, "is_whole": erases_account}
        )
    if erases_account:
        erasure.erase_account(user)
    else:
        erasure.erase_enrolment(enrolment)
    look_again(classroom.group)
    messages.success(request, "The student and their work are deleted from this class.")
    return redirect("students", classroom.pk)


erase_student = require_http_methods(["GET", "POST"])(
    class_view(_erase_student, even_archived=True)
)


def _is_confirmed(request: SignedIn, user: User) -> bool:
    """Whether the post confirms the deletion, by giving the username."""
    typed = request.POST.get("username", "")
    return normalize_username(typed) == normalize_username(user.username)
