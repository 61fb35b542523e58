"""Exports all that is stored about one student, as JSON.

The keys are part of the public surface: they may be added to, but not changed.
"""

import json

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model

from tutor.accounts.models import User
from tutor.assignments.models import Extension
from tutor.attempts.models import Attempt, Move
from tutor.classrooms.models import Classroom, Enrolment
from tutor.exercises.models import Exercise

FORMAT_VERSION = 1


def export_student(student: User, classroom: Classroom | None = None) -> bytes:
    """The export, in UTF-8. With a class, it holds only what that class's teachers may see."""
    enrolments = student.enrolments.select_related("classroom")
    attempts = Attempt.objects.filter(user=student).order_by("pk")
    exercises = Exercise.objects.filter(user=student).select_related("current")
    if classroom:
        enrolments = enrolments.filter(classroom=classroom)
        exercises = exercises.none()
        attempts = attempts.filter(item__assignment__classroom=classroom)
    attempts = attempts.select_related("exercise", "version", "item__assignment__classroom")
    attempts = attempts.prefetch_related("steps", "milestones", "moves__comments__author")
    record = {
        "format": FORMAT_VERSION,
        "username": student.username,
        "name": "" if classroom else student.name,
        "joined_at": student.date_joined,
        "last_signed_in_at": student.last_login,
        "classes": [_enrolment_record(enrolment) for enrolment in enrolments],
        "own_exercises": [exercise.current.text for exercise in exercises if exercise.current],
        "attempts": [_attempt_record(attempt) for attempt in attempts.iterator(chunk_size=100)],
    }
    return f"{json.dumps(record, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)}\n".encode()


def _enrolment_record(enrolment: Enrolment) -> dict[str, object]:
    extensions = Extension.objects.filter(
        student=enrolment.student_id, assignment__classroom=enrolment.classroom_id
    )
    return {
        "class": enrolment.classroom.name,
        **_fields(enrolment, "name", "email", "listed_name", "listed_username", "is_removed"),
        "extensions": [
            {"assignment": extension.assignment.title, "due_at": extension.due_at}
            for extension in extensions
        ],
    }


def _attempt_record(attempt: Attempt) -> dict[str, object]:
    assignment = attempt.item.assignment if attempt.item else None
    return {
        "exercise": attempt.exercise.slug,
        "title": attempt.version.title,
        "class": assignment.classroom.name if assignment else None,
        "assignment": assignment.title if assignment else None,
        **_fields(attempt, "started_at", "finished_at", "closed_at", "is_stuck"),
        "lines": [step.text for step in attempt.steps.all()],
        "credit": [
            _fields(milestone, "reached_at", "share", "is_given")
            for milestone in attempt.milestones.all()
        ],
        "moves": [_move_record(move) for move in attempt.moves.all()],
    }


def _move_record(move: Move) -> dict[str, object]:
    return {
        **_fields(move, "made_at", "kind", "text", "guided", "status", "mistake"),
        "message": move.result.get("message", ""),
        "comments": [
            {"by": comment.author.shown_name, **_fields(comment, "made_at", "text")}
            for comment in move.comments.all()
        ],
    }


def _fields(row: Model, *names: str) -> dict[str, object]:
    return {name: getattr(row, name) for name in names}
