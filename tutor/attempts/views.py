"""The catalogue, and the workspace with all the requests that its page makes.

The workspace's views serve both practice and assignments. `_with_attempt` turns the route's `slug`
or `item` into the visitor's attempt, and `_apply_post` answers every post that changes it.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from http import HTTPStatus

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from geometry_core.tutoring import Drawing
from tutor.accounts.owners import known_owner
from tutor.accounts.roles import View
from tutor.attempts import forms, guidance, hints, lapses, proofs, reviews
from tutor.attempts.access import attempt_for, open_attempt
from tutor.attempts.catalogue import Catalogue
from tutor.attempts.models import Attempt
from tutor.attempts.posts import DuplicatePost, NotAllowed, Post, StalePost
from tutor.attempts.queries import load_lines
from tutor.attempts.workspace import Workspace
from tutor.exercises import panels
from tutor.exercises.models import Course, Exercise
from tutor.pool import jobs
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LINE_POOL

PAGE = "attempts/workspace.html"
# These are fragments, which htmx swaps into the page.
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

# A preview is optional, so it gives up at once and does not queue ahead of somebody's line.
_PREVIEW_MAX_WAIT_SECONDS = 0.1


def _with_attempt(view: Callable[[HttpRequest, Attempt], HttpResponse]) -> View:
    @wraps(view)
    def routed(request: HttpRequest, slug: str = "", item: int | None = None) -> HttpResponse:
        return view(request, attempt_for(request, slug, item))

    return routed


@require_safe
@never_cache
@gzip_page
def catalogue(request: HttpRequest) -> HttpResponse:
    owner = known_owner(request.user.pk, request.session)
    return render(request, "attempts/catalogue.html", {"catalogue": Catalogue(owner)})


@require_safe
@never_cache
def course(request: HttpRequest, course: str) -> HttpResponse:
    shown = get_object_or_404(Course, slug=course)
    owner = known_owner(request.user.pk, request.session)
    cards = Catalogue(owner).cards(Exercise.objects.listed().filter(course=shown))
    context = {
        "course": shown,
        "cards": cards,
        "solved": sum(card.solved for card in cards),
        "following": Course.objects.filter(subject=shown.subject, order__gt=shown.order).first(),
    }
    return render(request, "attempts/course.html", context)


@require_safe
@never_cache
def workspace(request: HttpRequest, slug: str = "", item: int | None = None) -> HttpResponse:
    if item is not None and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    return render(request, PAGE, {"work": Workspace(attempt_for(request, slug, item))})


@require_safe
@never_cache
@_with_attempt
def comments(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    return render(request, COMMENTS, {"work": Workspace(attempt)})


@require_safe
@never_cache
@_with_attempt
def figure(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    try:
        drawing, reasons = LINE_POOL.run(jobs.figure, attempt.source, load_lines(attempt))
    except Unavailable:
        return JsonResponse({"error": BUSY}, status=HTTPStatus.SERVICE_UNAVAILABLE)
    return JsonResponse({"drawing": panels.for_page(drawing), "reasons": reasons})


@require_POST
@_with_attempt
def preview(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    """Show how a half-typed line is read, without judging or storing it."""
    form = forms.PreviewForm(request.POST)
    reading = None
    if form.is_valid():
        with suppress(Unavailable):
            reading = LINE_POOL.run(
                jobs.preview,
                attempt.source,
                load_lines(attempt),
                form.cleaned_data["line"],
                max_wait=_PREVIEW_MAX_WAIT_SECONDS,
            )
    return render(request, "attempts/reading.html", {"reading": reading})


@require_POST
@_with_attempt
def line(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    form = forms.LineForm(request.POST)

    def add_line(attempt: Attempt, post: Post) -> proofs.LineOutcome:
        return proofs.add_line(attempt, post, form.cleaned_data["guided"])

    return _apply_post(request, attempt, form, add_line)


@require_POST
@_with_attempt
def take_back(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    form = forms.TakeBackForm(request.POST)

    def remove_line(attempt: Attempt, post: Post) -> None:
        proofs.take_back(attempt, post, form.cleaned_data["number"])

    return _apply_post(request, attempt, form, remove_line)


@require_POST
@_with_attempt
def restart(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    return _apply_post(request, attempt, forms.RestartForm(request.POST), proofs.restart)


@require_POST
@_with_attempt
def solution(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    return _apply_post(request, attempt, forms.SolutionForm(request.POST), reviews.reveal_solution)


@require_http_methods(["GET", "POST"])
@never_cache
@_with_attempt
def hint(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    """POST asks for the next rung or the backward hint. GET polls during a long search."""
    if request.method == "POST":
        form = forms.HintForm(request.POST)

        def request_hint(attempt: Attempt, post: Post) -> None:
            hints.request_hint(attempt, post, form.cleaned_data["backward"])

        return _apply_post(request, attempt, form, request_hint, HINT_UPDATE)
    work = Workspace(attempt)
    if work.hint and work.hint.status == "searching":
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    is_current = request.GET.get("stamp") == attempt.stamp
    return render(request, HINT_UPDATE if is_current else WHOLE_UPDATE, {"work": work})


@require_safe
@never_cache
@_with_attempt
def options(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    """Guided mode: list what follows from the givens and lines that are ticked."""
    if refresh := _refresh_if_stale(request, attempt):
        return refresh
    work = Workspace(attempt)
    form = forms.PicksForm(request.GET, len(attempt.version.statement["givens"]), len(work.steps))
    if not form.is_valid():
        return render(request, OPTIONS, {"work": work}, status=HTTPStatus.UNPROCESSABLE_ENTITY)
    try:
        with lapses.explaining_refusal(attempt):
            offer = guidance.offer_options(attempt, form.picked("given"), form.picked("step"))
    except Unavailable:
        return render(request, OPTIONS, {"work": work}, status=HTTPStatus.SERVICE_UNAVAILABLE)
    except NotAllowed as refusal:
        work.notice = str(refusal)
        return render(request, WHOLE_UPDATE, {"work": work}, status=HTTPStatus.FORBIDDEN)
    return render(request, OPTIONS, {"work": work, "offer": offer})


@require_http_methods(["GET", "POST"])
@never_cache
@_with_attempt
def review(request: HttpRequest, attempt: Attempt) -> HttpResponse:
    """GET marks the lines that were not needed. POST asks for another proof."""
    if request.method == "POST":
        form = forms.CompareForm(request.POST)
        return _apply_post(request, attempt, form, reviews.find_other_proof, REVIEW_UPDATE)
    if refresh := _refresh_if_stale(request, attempt):
        return refresh
    # The page sends this request by itself, so the student is not told if it fails.
    with suppress(Unavailable):
        reviews.find_unneeded_lines(attempt)
    work = Workspace(attempt)
    if work.review is None:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(request, UNNEEDED_UPDATE, {"work": work})


def _refresh_if_stale(request: HttpRequest, attempt: Attempt) -> HttpResponse | None:
    """If a GET asks about a state of the proof that has passed, the response that updates it."""
    stamp = request.GET.get("stamp", "")
    if stamp == attempt.stamp:
        return None
    if not attempt.has_version_of(stamp):
        return HttpResponseClientRefresh()
    context = {"work": Workspace(attempt, CHANGED)}
    return render(request, WHOLE_UPDATE, context, status=HTTPStatus.CONFLICT)


def _apply_post(
    request: HttpRequest,
    attempt: Attempt,
    form: forms.MoveForm,
    apply: Callable[[Attempt, Post], proofs.LineOutcome | None],
    fragment: str = WHOLE_UPDATE,
) -> HttpResponse:
    """Apply a post, and answer with the state that results or with why nothing has changed.

    `fragment` is the part of the page that the post changes if it succeeds.
    """
    if not form.is_valid():
        return _refuse(request, attempt, form.complaint(), HTTPStatus.UNPROCESSABLE_ENTITY)
    post = form.to_post()
    try:
        with lapses.explaining_refusal(attempt):
            outcome = apply(attempt, post)
    except DuplicatePost:
        return _respond(request, Workspace(_reload(attempt)))
    except StalePost:
        if _is_htmx(request) and not attempt.has_version_of(post.stamp):
            return HttpResponseClientRefresh()  # The problem itself differs, not just the proof.
        # A hint that was overtaken by the student's own next line needs no notice.
        notice = "" if fragment == HINT_UPDATE else STALE
        return _refuse(request, attempt, notice, HTTPStatus.CONFLICT)
    except Unavailable:
        return _refuse(request, attempt, BUSY, HTTPStatus.SERVICE_UNAVAILABLE)
    except NotAllowed as refusal:
        return _refuse(request, attempt, str(refusal), HTTPStatus.FORBIDDEN)
    if outcome is None:
        current = _reload(attempt)
        # A hint changes more than its own part of the page if it finds that a line has lapsed.
        is_unchanged = current.stamp == post.stamp
        return _respond(request, Workspace(current), fragment if is_unchanged else WHOLE_UPDATE)
    work = Workspace.after_line(outcome)
    return _respond(request, work, fragment, figure_update=outcome.figure_update)


def _refuse(request: HttpRequest, attempt: Attempt, notice: str, status: int) -> HttpResponse:
    """Show the present state with a notice, and keep the line that was sent in its box."""
    unsent = request.POST.get("line", "") if notice else ""
    return _respond(request, Workspace(_reload(attempt), notice, unsent), status=status)


def _respond(
    request: HttpRequest,
    work: Workspace,
    fragment: str = WHOLE_UPDATE,
    status: int = HTTPStatus.OK,
    figure_update: jobs.FigureUpdate = None,
) -> HttpResponse:
    """Answer htmx with a fragment. A plain form gets a redirect, or the page with its notice."""
    if not _is_htmx(request) and not work.notice:
        return redirect(work.attempt)
    drawn = panels.as_json(figure_update) if isinstance(figure_update, Drawing) else figure_update
    context = {"work": work, "drawn": drawn}
    if token := request.POST.get("csrfmiddlewaretoken"):
        context["csrf_token"] = token  # It has just been checked, and masking a new one is slow.
    return render(request, fragment if _is_htmx(request) else PAGE, context, status=status)


def _reload(attempt: Attempt) -> Attempt:
    """The attempt that is now open in the same place. After a restart that is another one."""
    return open_attempt(attempt.owner, attempt.exercise, attempt.item)


def _is_htmx(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"
