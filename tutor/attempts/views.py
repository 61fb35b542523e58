from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from geometry_core.tutoring import Drawing
from tutor.accounts.owners import known_owner
from tutor.attempts import forms, guidance, hints, proofs, reviews
from tutor.attempts.access import (
    Post,
    Refused,
    Repeated,
    Stale,
    attempt_for,
    lines_of,
    open_attempt,
    owner,
)
from tutor.attempts.catalogue import Catalogue
from tutor.attempts.models import Attempt
from tutor.attempts.workspace import Workspace
from tutor.exercises import panels
from tutor.exercises.models import Course, Exercise
from tutor.pool import jobs
from tutor.pool.lanes import LINES
from tutor.pool.turns import Unavailable

PAGE = "attempts/workspace.html"
WHOLE_UPDATE = "attempts/regions.html"
HINT_UPDATE = "attempts/regions.html#hint-and-coach"
UNNEEDED_UPDATE = "attempts/review.html#marks"
REVIEW_UPDATE = "attempts/review.html"
COMMENTS = "attempts/assigned.html#comments"
OPTIONS = "attempts/options.html"

STALE = (
    "This proof had changed, perhaps in another tab, so that was not done. "
    "Here it is as it now stands: look it over and try again."
)
CHANGED = "This proof had changed, perhaps in another tab. Here it is as it now stands."
BUSY = "Porism is busy just now, so nothing has changed. Please try again."


@require_safe
@never_cache
@gzip_page
def catalogue(request: HttpRequest) -> HttpResponse:
    owner = known_owner(request.user.pk, request.session)
    return render(request, "attempts/catalogue.html", {"catalogue": Catalogue(owner)})


@require_safe
@never_cache
def course(request: HttpRequest, course: str) -> HttpResponse:
    found = get_object_or_404(Course, slug=course)
    catalogue = Catalogue(known_owner(request.user.pk, request.session))
    cards = catalogue.cards(Exercise.objects.listed().filter(course=found))
    context = {
        "course": found,
        "cards": cards,
        "solved": sum(card.solved for card in cards),
        "following": Course.objects.filter(subject=found.subject, order__gt=found.order).first(),
    }
    return render(request, "attempts/course.html", context)


@require_safe
@never_cache
def workspace(request: HttpRequest, **place: Any) -> HttpResponse:
    if "item" in place and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    return render(request, PAGE, {"work": Workspace(attempt_for(request, **place))})


@require_safe
@never_cache
def comments(request: HttpRequest, **place: Any) -> HttpResponse:
    return render(request, COMMENTS, {"work": Workspace(attempt_for(request, **place))})


@require_POST
def solution(request: HttpRequest, **place: Any) -> HttpResponse:
    return _move(request, place, forms.SolutionForm(request.POST), reviews.reveal)


@require_safe
@never_cache
def figure(request: HttpRequest, **place: Any) -> HttpResponse:
    attempt = attempt_for(request, **place)
    try:
        drawing, reasons = LINES.run(jobs.figure, attempt.source, lines_of(attempt))
    except Unavailable:
        return JsonResponse({"error": BUSY}, status=503)
    return JsonResponse({"drawing": panels.for_page(drawing), "reasons": reasons})


@require_POST
def preview(request: HttpRequest, **place: Any) -> HttpResponse:
    attempt, form, reading = attempt_for(request, **place), forms.PreviewForm(request.POST), None
    if form.is_valid():
        arguments = attempt.source, lines_of(attempt), form.cleaned_data["line"]
        try:
            # A preview is a courtesy: it never queues ahead of somebody's line.
            reading = LINES.run(jobs.preview, *arguments, patience=0.1)
        except Unavailable:
            reading = None
    return render(request, "attempts/reading.html", {"reading": reading})


@require_POST
def line(request: HttpRequest, **place: Any) -> HttpResponse:
    form = forms.LineForm(request.POST)

    def apply(attempt: Attempt, post: Post) -> proofs.Written:
        return proofs.add_line(attempt, post, form.cleaned_data["guided"])

    return _move(request, place, form, apply)


@require_POST
def take_back(request: HttpRequest, **place: Any) -> HttpResponse:
    form = forms.TakeBackForm(request.POST)

    def apply(attempt: Attempt, post: Post) -> None:
        proofs.take_back(attempt, post, form.cleaned_data["number"])

    return _move(request, place, form, apply)


@require_POST
def restart(request: HttpRequest, **place: Any) -> HttpResponse:
    return _move(request, place, forms.RestartForm(request.POST), proofs.restart)


@require_http_methods(["GET", "POST"])
@never_cache
def hint(request: HttpRequest, **place: Any) -> HttpResponse:
    """POST asks for the next rung or the backward hint; GET looks again during a long search."""
    if request.method == "POST":
        form = forms.HintForm(request.POST)

        def apply(attempt: Attempt, post: Post) -> None:
            hints.ask(attempt, post, form.cleaned_data["backward"])

        return _move(request, place, form, apply, HINT_UPDATE)
    work = Workspace(attempt_for(request, **place))
    if work.hint and work.hint.status == "searching":
        return HttpResponse(status=204)
    current = request.GET.get("stamp") == work.attempt.stamp
    return render(request, HINT_UPDATE if current else WHOLE_UPDATE, {"work": work})


@require_safe
@never_cache
def options(request: HttpRequest, **place: Any) -> HttpResponse:
    work = Workspace(attempt_for(request, **place))
    if refusal := _outdated(request, work.attempt):
        return refusal
    givens = work.attempt.version.statement["givens"]
    form = forms.PicksForm(request.GET, len(givens), len(work.steps))
    if not form.is_valid():
        return render(request, OPTIONS, {"work": work}, status=422)
    try:
        offer = guidance.offer(work.attempt, form.picked("given"), form.picked("step"))
    except Unavailable:
        return render(request, OPTIONS, {"work": work}, status=503)
    except Refused as refusal:
        refused = Workspace(work.attempt, str(refusal))
        return render(request, WHOLE_UPDATE, {"work": refused}, status=403)
    return render(request, OPTIONS, {"work": work, "offer": offer})


@require_http_methods(["GET", "POST"])
@never_cache
def review(request: HttpRequest, **place: Any) -> HttpResponse:
    """GET marks the lines that were not needed; POST asks for another proof."""
    if request.method == "POST":
        return _move(
            request, place, forms.CompareForm(request.POST), reviews.compare, REVIEW_UPDATE
        )
    work = Workspace(attempt_for(request, **place))
    if refusal := _outdated(request, work.attempt):
        return refusal
    with suppress(Unavailable):  # nobody asked, so there is nothing to apologise for
        reviews.find_unneeded(work.attempt)
    if work.review is None:
        return HttpResponse(status=204)
    return render(request, UNNEEDED_UPDATE, {"work": work})


def _outdated(request: HttpRequest, attempt: Attempt) -> HttpResponse | None:
    """Bring a page up to date if it asks about a state of the proof that has passed."""
    stamp = request.GET.get("stamp", "")
    if stamp == attempt.stamp:
        return None
    if not attempt.has_version_of(stamp):
        return HttpResponseClientRefresh()
    return render(request, WHOLE_UPDATE, {"work": Workspace(attempt, CHANGED)}, status=409)


def _move(
    request: HttpRequest,
    place: dict[str, Any],
    form: forms.MoveForm,
    apply: Callable[[Attempt, Post], proofs.Written | None],
    update: str = WHOLE_UPDATE,
) -> HttpResponse:
    """Apply a post and answer with the state that results, or with why nothing changed."""
    attempt, notice, status = attempt_for(request, **place), "", 200
    written = None
    try:
        if form.is_valid():
            written = apply(attempt, form.post())
        else:
            notice, status = form.complaint(), 422
    except Repeated:
        update = WHOLE_UPDATE
    except Stale:
        # A hint that was overtaken by the student's own next line needs no apology.
        notice, status, update = "" if update == HINT_UPDATE else STALE, 409, WHOLE_UPDATE
    except Unavailable:
        notice, status = BUSY, 503
    except Refused as refusal:
        notice, status = str(refusal), 403
    is_htmx = request.headers.get("HX-Request") == "true"
    if not is_htmx and not notice:
        return redirect(attempt)
    if is_htmx and status == 409 and not attempt.has_version_of(form.post().stamp):
        return HttpResponseClientRefresh()  # the problem itself differs, not just the proof
    if written:
        work, drawing = Workspace.after(written), written.drawing
    else:
        present = open_attempt(owner(attempt), attempt.exercise, attempt.item)
        unsent = request.POST.get("line", "") if notice else ""
        work, drawing = Workspace(present, notice, unsent), None
    template = (WHOLE_UPDATE if notice else update) if is_htmx else PAGE
    drawn = panels.as_json(drawing) if isinstance(drawing, Drawing) else drawing
    context = {"work": work, "drawn": drawn}
    if token := request.POST.get("csrfmiddlewaretoken"):
        context["csrf_token"] = token  # it has just been checked, and masking another is slow
    return render(request, template, context, status=status)
