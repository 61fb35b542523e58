"""The pages by which a student joins a class."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from tutor.accounts.forms import NamedSignUpForm
from tutor.accounts.models import User
from tutor.accounts.views import sign_in
from tutor.classrooms import codes
from tutor.classrooms.forms import CodeForm, EnrolmentForm
from tutor.classrooms.models import Classroom
from tutor.live import look_again

UNKNOWN = "No class is open under that code. Check it with your teacher."
THROTTLED = "Too many wrong codes have been tried. Wait five minutes, and check yours meanwhile."
REMOVED = "You were taken off this class's list. Ask your teacher to put you back."


@require_http_methods(["GET", "POST"])
def by_code(request: HttpRequest) -> HttpResponse:
    if not (form := CodeForm(request.POST or None)).is_valid():
        return render(request, "classrooms/enter_code.html", {"form": form})
    outcome = _look_up(request, form.cleaned_data["code"], status=200)
    return (
        redirect("join-class", outcome.spaced_code) if isinstance(outcome, Classroom) else outcome
    )


def _look_up(request: HttpRequest, code: str, status: int) -> Classroom | HttpResponse:
    """The class, or else the page that asks again."""
    try:
        if classroom := codes.class_of(request, code):
            return classroom
        complaint = UNKNOWN
    except codes.Throttled:
        complaint, status = THROTTLED, 429
    if (form := CodeForm({"code": code})).is_valid():
        form.add_error("code", complaint)
    return render(request, "classrooms/enter_code.html", {"form": form}, status=status)


@require_http_methods(["GET", "POST"])
@never_cache
def by_link(request: HttpRequest, code: str) -> HttpResponse:
    if not isinstance(classroom := _look_up(request, code, status=404), Classroom):
        return classroom
    if isinstance(request.user, User):
        return _with_account(request, classroom, request.user)
    signing_up = NamedSignUpForm(request.POST or None)

    def enrol(user: User) -> None:
        classroom.enrolments.create(student=user, name=user.name, is_home=True)

    if signing_up.is_valid() and (user := signing_up.create(enrol)):
        sign_in(request, user)
        return _joined(request, classroom)
    return render(request, "classrooms/join.html", {"classroom": classroom, "form": signing_up})


def _with_account(request: HttpRequest, classroom: Classroom, user: User) -> HttpResponse:
    if classroom.teachers.contains(user):
        messages.success(request, "You teach this class. Your students join it by that link.")
        return redirect(classroom)
    if enrolment := classroom.enrolments.filter(student=user).first():
        if enrolment.is_removed:
            messages.error(request, REMOVED)
        return redirect("my-work")
    form = EnrolmentForm(request.POST or None, initial={"name": user.name})
    form.fields["name"].label = "Your name, as your teacher knows you"
    if not form.is_valid():
        return render(request, "classrooms/join.html", {"classroom": classroom, "form": form})
    classroom.enrolments.get_or_create(student=user, defaults=form.cleaned_data)
    return _joined(request, classroom)


def _joined(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    look_again(classroom.group)
    messages.success(request, f"You have joined {classroom.name}.")
    return redirect("my-work")
