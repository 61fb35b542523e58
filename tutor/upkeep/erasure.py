"""Deletes somebody's data for good."""

from axes.utils import reset as forget_failures
from django.db import connection, transaction

from tutor.accounts import lockout
from tutor.accounts.models import User
from tutor.accounts.owners import Owner
from tutor.assignments.models import Extension
from tutor.attempts.models import Attempt
from tutor.attempts.removal import delete_with_attempts
from tutor.classrooms.models import Enrolment
from tutor.exercises.models import Exercise
from tutor.locks import exclusive


def erase_work(owner: Owner) -> None:
    """Delete all their attempts, and the exercises that they made for themselves."""
    with exclusive(owner.lock):
        Attempt.objects.of(owner).delete()
        for exercise in Exercise.objects.of(owner):
            delete_with_attempts(exercise)


def erase_account(student: User) -> None:
    """Delete the user and all that is stored about them."""
    with exclusive(Owner(student.pk).lock):
        erase_work(Owner(student.pk))
        forget_failures(username=lockout.normalize_username(student.username))
        student.delete()
        transaction.on_commit(_truncate_write_ahead_log)


def erase_enrolment(enrolment: Enrolment) -> None:
    """Delete what one class holds about a student. The account and its other work stay."""
    student = enrolment.student_id
    classroom = enrolment.classroom_id
    with exclusive(Owner(student).lock):
        Attempt.objects.filter(user=student, item__assignment__classroom=classroom).delete()
        Extension.objects.filter(student=student, assignment__classroom=classroom).delete()
        enrolment.delete()
        transaction.on_commit(_truncate_write_ahead_log)


def _truncate_write_ahead_log() -> None:
    """SQLite overwrites what is deleted, but its write-ahead log still has the old pages."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
