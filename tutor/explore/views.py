"""The Explore page, and the making and deleting of a visitor's own exercises."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from tutor.accounts.owners import owner_of
from tutor.attempts.access import attempt_for
from tutor.attempts.policy import require_explorable
from tutor.attempts.posts import NotAllowed
from tutor.attempts.removal import delete_with_attempts
from tutor.exercises.models import Exercise
from tutor.explore import explorations, forms, own_exercises
from tutor.explore.page import Page
from tutor.pool.errors import Unavailable

BUSY = "Porism is busy, or this figure took too long. Nothing is lost: please try again."


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def explore(request: HttpRequest) -> HttpResponse:
    """GET lists what can be proved; POST, to the same address, makes a fact an exercise."""
    owner = owner_of(request)
    exercise = None
    if slug := request.GET.get("exercise"):
        exercise = get_object_or_404(Exercise.objects.visible_to(owner), slug=slug)
    page = Page(exercise, request.GET.get("givens", forms.EXAMPLE))
    status = 200
    try:
        require_explorable(owner.user_id, explorations.source_of(exercise, page.typed))
        page.result = (
            explorations.of_exercise(exercise) if exercise else explorations.of_givens(page.typed)
        )
        if page.result.exploration is None:
            status = 422
        elif request.method == "POST":
            fact = request.POST.get("fact", "")
            return redirect(
                own_exercises.create_from_discovery(owner, page.result.exploration, fact)
            )
    except own_exercises.Refused as refusal:
        page.notice, status = str(refusal), 409
    except NotAllowed as refusal:
        page.notice, status = str(refusal), 403
    except Unavailable:
        page.notice, status = BUSY, 503
    return render(request, "explore/explore.html", {"page": page}, status=status)


@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    """Answers alike whether it is gone already or was never this visitor's to delete."""
    if exercise := Exercise.objects.of(owner_of(request)).filter(slug=slug).first():
        delete_with_attempts(exercise)
    return redirect(f"{reverse('catalogue')}#your-own")


@require_POST
def another(request: HttpRequest, **place: Any) -> HttpResponse:
    """Make the visitor a copy of this exercise with fresh numbers, and go to it."""
    attempt = attempt_for(request, **place)
    try:
        return redirect(own_exercises.create_variant(owner_of(request), attempt.version))
    except Unavailable:
        messages.error(request, "Porism is busy just now. Please try again.")
    except own_exercises.Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(attempt)
