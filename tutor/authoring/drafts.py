"""Saving, reading, previewing and publishing a draft."""

import hashlib
import re
import secrets
from dataclasses import dataclass

from django.db.models import F, Q
from django.utils import timezone

from geometry_core import Problem
from geometry_core.tutoring import Drawing
from tutor.attempts.removal import delete_with_attempts
from tutor.authoring.forms import ExerciseForm, GeneratedFile
from tutor.authoring.models import Draft
from tutor.exercises.models import Exercise, Theorem
from tutor.exercises.publishing import publish as publish_version
from tutor.locks import exclusive
from tutor.pool import jobs
from tutor.pool.errors import Complaint
from tutor.pool.pools import LINE_POOL
from tutor.pool.teacher_jobs import draw_givens, is_goal_false

_SKETCHED = re.compile(r"([^\W\d_][\w']*)\s*[=:]?\s*\([^()]*\)")


class StaleDraft(Exception):
    """Another page has saved the draft since this one was opened."""


@dataclass(frozen=True)
class DraftReading:
    file: GeneratedFile
    problem: Problem | None = None
    drawing: Drawing | None = None  # of the givens alone, if the rest cannot be read yet
    complaint: str = ""


def read(form: ExerciseForm) -> DraftReading:
    """Read and draw as much of the form as has been written. May raise `Unavailable`."""
    if form.is_algebra:
        return (
            _read_algebra(form.file()) if form.cleaned_data["goal"] else DraftReading(form.file())
        )
    if not form.cleaned_data["given"]:
        return DraftReading(form.file())
    reading = _read_geometry(form.file())
    if reading.drawing or not form.cleaned_data["sketch"]:
        return reading
    # A point that has left the givens must leave the sketch too.
    unsketched = LINE_POOL.run(draw_givens, form.file(sketch="").text)
    if isinstance(unsketched, Complaint):
        return reading
    sketched = _SKETCHED.finditer(form.cleaned_data["sketch"])
    kept = [point[0] for point in sketched if point[1] in unsketched.points]
    return _read_geometry(form.file(sketch="\n".join(kept)))


def _read_algebra(file: GeneratedFile) -> DraftReading:
    answer = LINE_POOL.run(jobs.read, file.text.encode(), deadline=15)
    if isinstance(answer, Complaint):
        return DraftReading(file, complaint=file.with_field_names(answer.message))
    return DraftReading(file, answer.problem, answer.drawing)


def _read_geometry(file: GeneratedFile) -> DraftReading:
    answer = LINE_POOL.run(jobs.read, file.text.encode())
    if isinstance(answer, Complaint):
        drawing = LINE_POOL.run(draw_givens, file.text)
        if isinstance(drawing, Complaint):
            return DraftReading(file, complaint=file.with_field_names(drawing.message))
        return DraftReading(file, None, drawing, file.with_field_names(answer.message))
    return DraftReading(file, answer.problem, answer.drawing)


def save(draft: Draft, form: ExerciseForm, text: str) -> None:
    """Store the text, or raise `StaleDraft` if another page has saved since this one did."""
    data = form.cleaned_data
    if text != draft.text:
        is_latest = Q(revision=data["revision"]) | Q(writer=data["writer"])
        updated = Draft.objects.filter(is_latest, pk=draft.pk).update(
            text=text,
            title=data["title"],
            writer=data["writer"],
            revision=F("revision") + 1,
            updated_at=timezone.now(),
        )
        if not updated:
            raise StaleDraft
    draft.refresh_from_db()


def is_false(problem: Problem) -> bool:
    return LINE_POOL.run(is_goal_false, jobs.source_of(problem))


def publish(draft: Draft, problem: Problem, drawing: Drawing) -> None:
    """A change makes a new version. Attempts keep the one that they began on."""
    with exclusive(f"draft {draft.pk}"):
        draft.refresh_from_db()
        exercise = draft.exercise = draft.exercise or _new_exercise(draft, is_offered=True)
        if not exercise.current or exercise.current.text != problem.source_text:
            publish_version(exercise, _digest(problem), problem, drawing)
        draft.save(update_fields=["exercise"])


def preview(draft: Draft, problem: Problem, drawing: Drawing) -> Exercise:
    """The draft as an exercise that only its author can open."""
    with exclusive(f"draft {draft.pk}"):
        draft.refresh_from_db()
        if (old := draft.preview) and old.current and old.current.digest == _digest(problem):
            return old
        exercise = draft.preview = _new_exercise(draft, is_offered=False)
        publish_version(exercise, _digest(problem), problem, drawing)
        draft.save(update_fields=["preview"])
        if old:
            delete_with_attempts(old)
    return exercise


def delete(draft: Draft) -> None:
    """An exercise that has been assigned stays in those assignments, with the work done on it."""
    with exclusive(f"draft {draft.pk}"):
        for exercise in filter(None, (draft.exercise, draft.preview)):
            Theorem.objects.filter(exercise=exercise).delete()
            if exercise.item_set.exists():
                Exercise.objects.filter(pk=exercise.pk).update(is_offered=False)
            else:
                delete_with_attempts(exercise)
        draft.delete()


def _new_exercise(draft: Draft, is_offered: bool) -> Exercise:
    slug = f"by-teacher-{secrets.token_hex(8)}"
    return Exercise.objects.create(slug=slug, author=draft.author, is_offered=is_offered)


def _digest(problem: Problem) -> str:
    return hashlib.sha256(problem.source_text.encode()).hexdigest()
