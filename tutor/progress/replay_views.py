"""The page on which a teacher replays an attempt, comments on its lines, and gives credit."""

from django import forms
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from tutor.accounts.roles import SignedIn
from tutor.assignments.models import Item
from tutor.attempts import credit
from tutor.attempts.models import Attempt, AttemptQuerySet, Comment, Move
from tutor.classrooms.access import class_view
from tutor.classrooms.models import Classroom, Enrolment
from tutor.exercises import panels
from tutor.live import look_again
from tutor.pool import jobs
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LINE_POOL
from tutor.progress.replay import lines_after, replays
from tutor.progress.standings import standings

MAX_COMMENT_LENGTH = 2000


class CommentForm(forms.Form):
    move = forms.IntegerField(min_value=0, max_value=2**62)
    text = forms.CharField(
        max_length=MAX_COMMENT_LENGTH, error_messages={"required": "Write the comment first."}
    )


@require_http_methods(["GET", "POST"])
@class_view
def replay(request: SignedIn, classroom: Classroom, student: int, item: int) -> HttpResponse:
    """A post adds a comment, deletes one of the teacher's own, or gives or withdraws credit."""
    enrolment, assigned, attempts = _work(classroom, student, item)
    moves = Move.objects.filter(attempt__in=attempts)
    form = CommentForm(request.POST or None)
    if "credit" in request.POST:
        credit.set_full_credit(attempts, request.POST["credit"] == "give")
        look_again(classroom.group)
        return redirect(request.path)
    if "delete" in request.POST:
        comments = Comment.objects.filter(move__in=moves, author=request.user)
        for comment in (c for c in comments if str(c.pk) == request.POST["delete"]):
            comment.delete()
            look_again(comment.move.attempt.group)
        return redirect(request.path)
    if form.is_valid():
        move = get_object_or_404(moves, pk=form.cleaned_data["move"], kind=Move.Kind.LINE)
        # A double click makes one comment.
        move.comments.get_or_create(author=request.user, text=form.cleaned_data["text"])
        look_again(move.attempt.group)
        return redirect(f"{request.path}#move-{move.pk}")
    histories = replays(attempts)
    context = {
        "classroom": classroom,
        "enrolment": enrolment,
        "item": assigned,
        "version": histories[0].attempt.version if histories else assigned.version,
        "replays": histories,
        "standing": standings([assigned], enrolment.student_id)[enrolment.student_id, item],
        "is_credited": attempts.filter(milestones__is_given=True).exists(),
        "form": form,
    }
    page = "moves" if "region" in request.GET else "replay"
    return render(request, f"progress/{page}.html", context, status=422 if form.errors else 200)


@require_safe
@class_view
def figure(
    request: SignedIn, classroom: Classroom, student: int, item: int, move: int
) -> HttpResponse:
    """The figure as the student had it just after that move."""
    _, _, attempts = _work(classroom, student, item)
    made = get_object_or_404(Move, attempt__in=attempts, pk=move)
    try:
        drawing, _ = LINE_POOL.run(jobs.figure, made.attempt.source, lines_after(made))
    except Unavailable:
        return JsonResponse({"error": "Porism is busy."}, status=503)
    return JsonResponse({"drawing": panels.for_page(drawing)})


def _work(classroom: Classroom, student: int, item: int) -> tuple[Enrolment, Item, AttemptQuerySet]:
    enrolment = get_object_or_404(classroom.enrolments, pk=student, is_removed=False)
    assigned = get_object_or_404(Item, assignment__classroom=classroom, pk=item)
    return enrolment, assigned, Attempt.objects.filter(user=enrolment.student_id, item=assigned)
