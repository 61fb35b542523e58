"""Deleting somebody's data for good."""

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


def work_of(owner: Owner) -> None:
    with exclusive(owner.lock):
        Attempt.objects.of(owner).delete()
        for exercise in Exercise.objects.of(owner):
            delete_with_attempts(exercise)


def account(student: User) -> None:
    with exclusive(Owner(student.pk).lock):
        work_of(Owner(student.pk))
        forget_failures(username=lockout.plain(student.username))
        student.delete()
        transaction.on_commit(_empty_the_journal)


def place(enrolment: Enrolment) -> None:
    """All that one class holds. The account, and its work elsewhere, stay."""
    student, classroom = enrolment.student_id, enrolment.classroom_id
    with exclusive(Owner(student).lock):
        Attempt.objects.filter(user=student, item__assignment__classroom=classroom).delete()
        Extension.objects.filter(student=student, assignment__classroom=classroom).delete()
        enrolment.delete()
        transaction.on_commit(_empty_the_journal)


def _empty_the_journal() -> None:
    """SQLite overwrites what is deleted, but its journal still has the pages as they were."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
