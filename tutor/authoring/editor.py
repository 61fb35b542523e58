"""The views of the exercise editor. It handles a problem only as text, so it serves any method."""

import secrets
from contextlib import suppress
from dataclasses import asdict

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from geometry_core import tutoring
from tutor.accounts.roles import SignedIn, for_teachers
from tutor.authoring import drafts
from tutor.authoring.forms import ExerciseForm
from tutor.authoring.models import Draft
from tutor.exercises import panels, svg
from tutor.exercises.models import Theorem
from tutor.pool import jobs
from tutor.pool.errors import Complaint, Unavailable
from tutor.pool.pools import LINE_POOL, LONG_JOB_POOL, MEDIUM_JOB_POOL
from tutor.pool.teacher_jobs import analyse_constraints, appraise, make_theorem

QUICK_SECONDS = 3.0
LONG_SECONDS = 30.0
EXPLORING_SECONDS = 5.0
BUSY = "Porism is busy, or this took too long. Your text is saved: please try again."
STALE = (
    "This exercise has been changed on another page, so nothing here was saved. Copy what you "
    "need, then reload."
)


@require_http_methods(["GET", "POST"])
@for_teachers
def editor(request: SignedIn, draft: int) -> HttpResponse:
    """A post saves, and then publishes or previews if it is asked to."""
    record = get_object_or_404(request.user.drafts, pk=draft)
    if request.method == "GET":
        page = {"revision": record.revision, "writer": secrets.token_hex(16)}
        form = ExerciseForm(_other_theorems(record), initial=page)
        form.fill(record.text)
        return _page(request, record, form)
    form = ExerciseForm(_other_theorems(record), request.POST)
    reading, notice = _save(record, form)
    if reading is None:
        return _page(request, record, form, notice)
    if "publish" not in request.POST and "preview" not in request.POST:
        return redirect(record)
    if not (reading.problem and reading.drawing):
        cause = reading.complaint or "Write its givens and goal."
        return _page(request, record, form, f"This is not an exercise yet. {cause}")
    try:
        if "preview" in request.POST:
            return redirect(drafts.preview(record, reading.problem, reading.drawing))
        if drafts.is_false(reading.problem):
            notice = "This was not published, because the givens do not lead to the goal."
            return _page(request, record, form, notice)
        drafts.publish(record, reading.problem, reading.drawing)
    except Unavailable:
        return _page(request, record, form, BUSY)
    messages.success(request, "Published. You can now set it for a class.")
    return redirect(record)


@require_POST
@for_teachers
def reading(request: SignedIn, draft: int) -> HttpResponse:
    """Saves as the teacher types, and answers at once with the figure or a complaint."""
    record = get_object_or_404(request.user.drafts, pk=draft)
    form = ExerciseForm(_other_theorems(record), request.POST)
    read, notice = _save(record, form, is_touched="untouched" not in request.POST)
    context: dict[str, object] = {
        "draft": record,
        "reading": read,
        "notice": notice,
        "drawing": asdict(read.drawing) if read and read.drawing and read.drawing.points else None,
        "is_algebra": form.is_algebra,
        "has_goal": bool(request.POST.get("goal", "").strip()),
    }
    if context["drawing"] and read and request.POST.get("task") != "Locus":
        with suppress(Unavailable):
            if constraints := LINE_POOL.run(analyse_constraints, read.file.text):
                stills = [
                    (sketch, svg.labelled(drawing)) for sketch, drawing in constraints.solutions
                ]
                context |= {"constraints": constraints, "solutions": stills}
    return render(request, "authoring/reading.html", context)


@require_safe
@for_teachers
def appraisal(request: SignedIn, draft: int) -> HttpResponse:
    """Searches for a solution of the saved draft, and shows it with any cautions."""
    record = get_object_or_404(request.user.drafts, pk=draft)
    is_long = "longer" in request.GET
    lane, seconds = (LONG_JOB_POOL, LONG_SECONDS) if is_long else (MEDIUM_JOB_POOL, QUICK_SECONDS)
    context: dict[str, object] = {"is_long": is_long, "notice": BUSY}
    with suppress(Unavailable):
        if result := lane.run(appraise, record.text, seconds):
            shown = result.proof_verdicts or result.model
            context |= {
                "appraisal": result,
                "drawing": asdict(result.drawing),
                "still": svg.labelled(result.drawing) if result.refutation else "",
                "panel": "" if result.drawing.points else panels.panel(result.drawing),
                "rules": {
                    verdict.reason: verdict.rule for verdict in shown if verdict.status == "ok"
                },
            }
    return render(request, "authoring/appraisal.html", context)


@require_safe
@for_teachers
def goals(request: SignedIn, draft: int) -> HttpResponse:
    """Further goals that the figure offers."""
    text = get_object_or_404(request.user.drafts, pk=draft).text
    try:
        exploration = MEDIUM_JOB_POOL.run(
            jobs.explore, jobs.Source(text, "null"), EXPLORING_SECONDS
        )
    except Unavailable:
        return render(request, "authoring/goals.html", {"notice": BUSY})
    if isinstance(exploration, Complaint):
        return render(request, "authoring/goals.html", {"notice": "First the givens must draw."})
    offered = [
        (discovery, dict(tutoring.sections(discovery.exercise)).get("without", ""))
        for discovery in exploration.discoveries
    ]
    return render(request, "authoring/goals.html", {"goals": offered})


@require_POST
@for_teachers
def theorem(request: SignedIn, draft: int) -> HttpResponse:
    """Name the published version, or with no name withdraw it."""
    record = get_object_or_404(request.user.drafts, pk=draft, exercise__isnull=False)
    name, exercise = " ".join(request.POST.get("name", "").split())[:200], record.exercise
    assert exercise and exercise.current
    if "withdraw" in request.POST:
        Theorem.objects.filter(exercise=exercise).delete()
        return redirect(record)
    outcome: tutoring.Theorem | Complaint = Complaint(
        "You or a co-teacher have another theorem of that name."
    )
    colleagues = Theorem.objects.filter(author__classrooms__teachers=request.user)
    taken = [*_other_theorems(record), *colleagues.exclude(exercise=exercise)]
    if name.casefold() not in (other.name.casefold() for other in taken):
        try:
            outcome = LONG_JOB_POOL.run(make_theorem, exercise.current.source, name, LONG_SECONDS)
        except Unavailable:
            outcome = Complaint(BUSY)
    if isinstance(outcome, Complaint):
        messages.error(request, f"It was not named “{name}”. {outcome.message}")
    else:
        fields = {"author": request.user, **asdict(outcome)}
        Theorem.objects.update_or_create(exercise=exercise, defaults=fields)
        messages.success(request, f"In your assignments, students can now write “by {name}”.")
    return redirect(record)


def _other_theorems(draft: Draft) -> list[Theorem]:
    """The author's theorems, less any that this draft is itself."""
    authored = Theorem.objects.filter(author=draft.author_id)
    return [theorem for theorem in authored if theorem.exercise_id != draft.exercise_id]


def _save(
    draft: Draft, form: ExerciseForm, is_touched: bool = True
) -> tuple[drafts.DraftReading | None, str]:
    """Save the form, and return its reading, or else None and a notice that says why."""
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        return None, f"Nothing was saved. {form[name].label}: {errors[0]}"
    try:
        read = drafts.read(form)
    except Unavailable:
        read = None
    try:
        if is_touched:
            drafts.save(draft, form, (read.file if read else form.file()).text)
    except drafts.StaleDraft:
        return None, STALE
    return read, "" if read else BUSY


def _page(request: SignedIn, draft: Draft, form: ExerciseForm, notice: str = "") -> HttpResponse:
    syllabus = tutoring.syllabus()
    context = {
        "draft": draft,
        "form": form,
        "notice": notice,
        "chapters": syllabus.chapters,
        "tools": syllabus.tools,
        "systems": syllabus.systems,
        "procedures": syllabus.procedures,
        "classrooms": request.user.classrooms.filter(is_archived=False),
    }
    return render(request, "authoring/editor.html", context, status=422 if notice else 200)
