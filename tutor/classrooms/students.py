"""The pages on which a teacher adds students and looks after their accounts."""

from dataclasses import astuple

from axes.utils import reset as end_lockout
from django.contrib import messages
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from tutor.accounts import addresses, cards, lockout
from tutor.accounts.roles import SignedIn
from tutor.classrooms import codes, roster_import
from tutor.classrooms.access import accounts_managed_by, class_view
from tutor.classrooms.forms import EnrolmentForm, RosterForm
from tutor.classrooms.models import Classroom
from tutor.live import look_again
from tutor.rosters.parser import ListedStudent


def joining_context(request: HttpRequest, classroom: Classroom) -> dict[str, object]:
    """What `classrooms/code.html` shows."""
    if "region" not in request.GET:
        codes.vouch_for(request, classroom)
    return {
        "join_page": addresses.shareable_url(request, reverse("join")),
        "join_link": addresses.shareable_url(
            request, reverse("join-class", args=[classroom.spaced_code])
        ),
        "is_reachable": addresses.is_reachable(request),
    }


@require_safe
@class_view
def students(request: SignedIn, classroom: Classroom) -> HttpResponse:
    context = {
        "classroom": classroom,
        "students": classroom.students(),
        "removed": classroom.enrolments.filter(is_removed=True).select_related("student"),
        "kept": set(accounts_managed_by(request.user).values_list("pk", flat=True)),
    }
    return render(
        request, "classrooms/students.html", context | joining_context(request, classroom)
    )


@require_http_methods(["GET", "POST"])
@class_view
def roster(request: SignedIn, classroom: Classroom) -> HttpResponse:
    """A first post gives the preview, which carries the list to a second that writes it."""
    signer = signing.Signer(salt=f"roster of {classroom.pk}")
    if "confirmed" in request.POST:
        try:
            listed = [
                ListedStudent(*row) for row in signer.unsign_object(request.POST["confirmed"])
            ]
        except signing.BadSignature:
            messages.error(request, "That preview did not arrive whole. Give the list again.")
            return redirect("roster", classroom.pk)
        count = roster_import.apply(classroom, request.user, listed)
        look_again(classroom.group)
        messages.success(request, f"{count} student{pluralize(count)} added.")
        return redirect("students", classroom.pk)
    form = RosterForm(request.POST, request.FILES) if request.method == "POST" else RosterForm()
    if not form.is_valid():
        return render(request, "classrooms/roster.html", {"classroom": classroom, "form": form})
    uploaded = form.cleaned_data["roster"]
    entries = roster_import.plan(classroom, request.user, uploaded.students)
    context = {
        "classroom": classroom,
        "entries": entries,
        "changes": sum(entry.is_change for entry in entries),
        "notes": uploaded.notes,
        "signed": signer.sign_object(list(map(astuple, uploaded.students)), compress=True),
    }
    return render(request, "classrooms/preview.html", context)


@require_safe
@class_view
def sign_in_cards(request: SignedIn, classroom: Classroom) -> HttpResponse:
    kept = set(accounts_managed_by(request.user).exclude(card_seed="").values_list("pk", flat=True))
    only = request.GET.get("student")
    printed = [
        (
            enrolment,
            enrolment.student_id in kept and cards.password_for(enrolment.student.card_seed),
        )
        for enrolment in classroom.students()
        if only in (None, str(enrolment.pk))
    ]
    address = addresses.shareable_url(request, reverse("sign-in"))
    context = {"classroom": classroom, "cards": printed, "address": address}
    return render(request, "classrooms/cards.html", context)


@require_POST
@class_view
def reset_password(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    """The old password and every session that it opened stop working."""
    enrolment = get_object_or_404(classroom.enrolments, pk=student, is_removed=False)
    account = accounts_managed_by(request.user).filter(pk=enrolment.student_id)
    if not account.update(**cards.new_card()):
        raise PermissionDenied
    end_lockout(username=lockout.normalize_username(enrolment.student.username))
    messages.success(request, f"{enrolment.name} has a new password. The old one no longer works.")
    return redirect(f"{reverse('cards', args=[classroom.pk])}?student={enrolment.pk}")


@require_POST
@class_view
def change(request: SignedIn, classroom: Classroom, student: int) -> HttpResponse:
    """Rename, remove or restore. Removing keeps the account and its work."""
    enrolment = get_object_or_404(classroom.enrolments, pk=student)
    if "name" not in request.POST:
        enrolment.is_removed = "restore" not in request.POST
        enrolment.save(update_fields=["is_removed"])
    elif (form := EnrolmentForm(request.POST, instance=enrolment)).is_valid():
        form.save()
    else:
        messages.error(request, "A name must have from 1 to 100 characters.")
    look_again(classroom.group)
    return redirect("students", classroom.pk)
