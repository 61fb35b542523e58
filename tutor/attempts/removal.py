"""Deletes an exercise together with the work that was done on it."""

from django.db import transaction

from tutor.attempts.models import Attempt
from tutor.exercises.models import Exercise


def delete_with_attempts(exercise: Exercise) -> None:
    """For an exercise that was never assigned, and so holds nobody's work but its maker's."""
    with transaction.atomic():
        Attempt.objects.filter(exercise=exercise).delete()
        # An exercise and its current version protect each other from deletion.
        exercise.current = None
        exercise.save()
        exercise.versions.all().delete()
        exercise.delete()
