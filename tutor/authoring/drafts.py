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
from tutor.authoring.forms import ExerciseForm, File
from tutor.authoring.models import Draft
from tutor.exercises.models import Exercise, Theorem
from tutor.exercises.publishing import publish as publish_version
from tutor.locks import exclusive
from tutor.pool import jobs, teaching
from tutor.pool.lanes import LINES

_SKETCHED = re.compile(r"([^\W\d_][\w']*)\s*[=:]?\s*\([^()]*\)")


class Overtaken(Exception):
    """Another page has saved the draft since this one was opened."""


@dataclass(frozen=True)
class Reading:
    file: File
    problem: Problem | None = None
    drawing: Drawing | None = None  # of the givens alone, if the rest cannot be read yet
    complaint: str = ""


def read(form: ExerciseForm) -> Reading:
    """May raise `Unavailable`."""
    if form.is_algebra and form.cleaned_data["goal"]:
        file = form.file()
        answer = LINES.run(jobs.read, file.text.encode(), deadline=15)
        return (
            Reading(file, complaint=file.in_own_words(answer))
            if isinstance(answer, str)
            else Reading(file, *answer)
        )
    if form.is_algebra or not form.cleaned_data["given"]:
        return Reading(form.file())
    reading = _read(form.file())
    if reading.drawing or not form.cleaned_data["sketch"]:
        return reading
    # A point that has left the givens must leave the sketch too.
    bare = LINES.run(teaching.givens_drawn, form.file(sketch="").text)
    if isinstance(bare, str):
        return reading
    spots = _SKETCHED.finditer(form.cleaned_data["sketch"])
    kept = [spot[0] for spot in spots if spot[1] in bare.points]
    return _read(form.file(sketch="\n".join(kept)))


def _read(file: File) -> Reading:
    answer = LINES.run(jobs.read, file.text.encode())
    if isinstance(answer, str):
        drawing = LINES.run(teaching.givens_drawn, file.text)
        if isinstance(drawing, str):
            return Reading(file, complaint=file.in_own_words(drawing))
        return Reading(file, None, drawing, file.in_own_words(answer))
    return Reading(file, *answer)


def save(draft: Draft, form: ExerciseForm, text: str) -> None:
    data = form.cleaned_data
    is_latest = Q(revision=data["revision"]) | Q(writer=data["writer"])
    if text != draft.text and not Draft.objects.filter(is_latest, pk=draft.pk).update(
        text=text,
        title=data["title"],
        writer=data["writer"],
        revision=F("revision") + 1,
        updated_at=timezone.now(),
    ):
        raise Overtaken
    draft.refresh_from_db()


def is_false(problem: Problem) -> bool:
    return LINES.run(teaching.is_false, jobs.source_of(problem))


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
