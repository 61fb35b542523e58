"""All that is stored about one student, as JSON."""

import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from tutor.accounts.models import User
from tutor.assignments.models import Extension
from tutor.attempts.models import Attempt, Move
from tutor.classrooms.models import Classroom, Enrolment
from tutor.exercises.models import Exercise

FORMAT = 1


def of(student: User, classroom: Classroom | None = None) -> bytes:
    """With a class, only what its teachers may see."""
    enrolments = student.enrolments.select_related("classroom")
    attempts = Attempt.objects.filter(user=student).order_by("pk")
    exercises = Exercise.objects.filter(user=student).select_related("current")
    if classroom:
        enrolments, exercises = enrolments.filter(classroom=classroom), exercises.none()
        attempts = attempts.filter(item__assignment__classroom=classroom)
    attempts = attempts.select_related("exercise", "version", "item__assignment__classroom")
    whole = attempts.prefetch_related("steps", "milestones", "moves__comments__author")
    record = {
        "format": FORMAT,
        "username": student.username,
        "name": "" if classroom else student.name,
        "joined_at": student.date_joined,
        "last_signed_in_at": student.last_login,
        "classes": list(map(_place, enrolments)),
        "own_exercises": [own.current.text for own in exercises if own.current],
        "attempts": list(map(_attempt, whole.iterator(100))),
    }
    return f"{json.dumps(record, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)}\n".encode()


def _place(enrolment: Enrolment) -> dict[str, Any]:
    extensions = Extension.objects.filter(
        student=enrolment.student_id, assignment__classroom=enrolment.classroom_id
    )
    return {
        "class": enrolment.classroom.name,
        **_fields(enrolment, "name", "email", "listed_name", "listed_username", "is_removed"),
        "extensions": [{"assignment": e.assignment.title, "due_at": e.due_at} for e in extensions],
    }


def _attempt(attempt: Attempt) -> dict[str, Any]:
    assignment = attempt.item.assignment if attempt.item else None
    return {
        "exercise": attempt.exercise.slug,
        "title": attempt.version.title,
        "class": assignment and assignment.classroom.name,
        "assignment": assignment and assignment.title,
        **_fields(attempt, "started_at", "finished_at", "closed_at", "is_stuck"),
        "lines": [step.text for step in attempt.steps.all()],
        "credit": [_fields(m, "reached_at", "share", "is_given") for m in attempt.milestones.all()],
        "moves": list(map(_move, attempt.moves.all())),
    }


def _move(move: Move) -> dict[str, Any]:
    return {
        **_fields(move, "made_at", "kind", "text", "guided", "status", "mistake"),
        "message": move.result.get("message", ""),
        "comments": [
            {"by": comment.author.shown_name, **_fields(comment, "made_at", "text")}
            for comment in move.comments.all()
        ],
    }


def _fields(row: object, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}
