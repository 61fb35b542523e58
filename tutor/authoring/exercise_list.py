"""The views of a teacher's list of exercises: listing, creating, importing, exporting, deleting."""

from datetime import timedelta

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from tutor.accounts.owners import owner_of
from tutor.accounts.roles import SignedIn, for_teachers
from tutor.authoring import drafts, files
from tutor.downloads import download
from tutor.exercises.models import Exercise


@require_safe
@for_teachers
def shelf(request: SignedIn) -> HttpResponse:
    written = request.user.drafts.exclude(text="", exercise=None).order_by("-updated_at")
    context = {
        "drafts": written.select_related("exercise__current", "exercise__theorem"),
        "library": Exercise.objects.listed().select_related("course", "current"),
    }
    return render(request, "authoring/shelf.html", context)


@require_POST
@for_teachers
def new(request: SignedIn) -> HttpResponse:
    """A blank draft, or a copy of an exercise that the teacher can open."""
    teachers_drafts = request.user.drafts
    if not (slug := request.POST.get("copy")):
        abandoned = timezone.now() - timedelta(days=7)
        teachers_drafts.filter(
            text="", exercise=None, preview=None, updated_at__lt=abandoned
        ).delete()
        return redirect(teachers_drafts.create())
    version = get_object_or_404(Exercise.objects.visible_to(owner_of(request)), slug=slug).current
    assert version is not None
    return redirect(teachers_drafts.create(text=version.text, title=version.title))


@require_POST
@for_teachers
def import_files(request: SignedIn) -> HttpResponse:
    try:
        outcomes = files.import_uploads(request.user, request.FILES.getlist("files"))
    except files.Refused as refusal:
        messages.error(request, f"Nothing was imported. {refusal}")
        return redirect("shelf")
    return render(request, "authoring/imported.html", {"outcomes": outcomes})


@require_safe
@for_teachers
def export(request: SignedIn, draft: int | None = None) -> HttpResponse:
    if draft is None:
        written = request.user.drafts.exclude(text="").order_by("pk")
        return download(files.export_zip(written), "Porism exercises", "zip")
    record = get_object_or_404(request.user.drafts, pk=draft)
    return download(record.text.encode(), str(record), "proof")


@require_POST
@for_teachers
def delete(request: SignedIn, draft: int) -> HttpResponse:
    drafts.delete(get_object_or_404(request.user.drafts, pk=draft))
    messages.success(request, "The exercise is deleted.")
    return redirect("shelf")
