"""Assignments, the exercises in them, and students' extensions."""

from datetime import datetime

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone

from tutor.accounts.models import User
from tutor.classrooms.models import Classroom
from tutor.exercises.models import Exercise, Version


class Hints(models.TextChoices):
    ALL = "all", "All hints, and guided mode"
    NUDGES = "nudges", "Nudges only: where to look"
    NONE = "none", "No hints"


class Solutions(models.TextChoices):
    FINISHED = "finished", "Once the student has finished the exercise, or it is due"
    DUE = "due", "After the due time"
    NEVER = "never", "Never"


class AssignmentQuerySet(models.QuerySet["Assignment"]):
    def opened(self) -> "AssignmentQuerySet":
        return self.filter(Q(opens_at=None) | Q(opens_at__lte=Now()), is_withdrawn=False)

    def set_for(self, user_id: int) -> "AssignmentQuerySet":
        return self.opened().filter(
            classroom__enrolments__student=user_id, classroom__enrolments__is_removed=False
        )


class Assignment(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=100)
    instructions = models.TextField(blank=True)
    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    hints = models.CharField(max_length=8, choices=Hints, default=Hints.ALL)
    solutions = models.CharField(max_length=8, choices=Solutions, default=Solutions.FINISHED)
    chapters = models.JSONField(default=list, blank=True)  # those taught; empty for all
    with_theorems = models.BooleanField(default=True)
    partial_credit = models.BooleanField(default=True)
    is_withdrawn = models.BooleanField(default=False)

    objects = AssignmentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("assignment", args=[self.classroom_id, self.pk])

    @property
    def is_upcoming(self) -> bool:
        return self.opens_at is not None and self.opens_at > timezone.now()

    def due_for(self, user_id: int | None) -> datetime | None:
        """An extension never shortens the time, even if the class's own is moved later."""
        if self.due_at is None:
            return None
        extended = (e.due_at for e in self.extensions.all() if e.student_id == user_id)
        return max([self.due_at, *extended])

    def is_over_for(self, user_id: int | None) -> bool:
        due = self.due_for(user_id)
        return due is not None and due <= timezone.now()


class ItemQuerySet(models.QuerySet["Item"]):
    def listed(self) -> "ItemQuerySet":
        related = self.select_related("exercise__current", "assignment__classroom")
        return related.filter(is_withdrawn=False)

    def open_to(self, user_id: int) -> "ItemQuerySet":
        """Teachers may try their own assignments before they open."""
        taught = Assignment.objects.filter(classroom__teachers=user_id)
        return self.listed().filter(
            Q(assignment__in=Assignment.objects.set_for(user_id)) | Q(assignment__in=taught)
        )


class Item(models.Model):
    """An exercise's place in an assignment. One that is taken out keeps the work done on it."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="items")
    exercise = models.ForeignKey(Exercise, models.PROTECT)
    order = models.PositiveIntegerField()
    is_withdrawn = models.BooleanField(default=False)

    objects = ItemQuerySet.as_manager()

    class Meta:
        ordering = ["assignment_id", "order"]
        constraints = [
            models.UniqueConstraint(fields=["assignment", "exercise"], name="one_item_an_exercise")
        ]

    def __str__(self) -> str:
        return self.version.title

    def get_absolute_url(self) -> str:
        return reverse("assigned:workspace", args=[self.pk])

    @property
    def version(self) -> Version:
        """The one that a student who starts now gets."""
        assert self.exercise.current is not None  # an exercise is made with its first version
        return self.exercise.current


class Extension(models.Model):
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="extensions")
    student = models.ForeignKey(User, models.CASCADE)
    due_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assignment", "student"], name="one_extension_each")
        ]

    def __str__(self) -> str:
        return f"Extension to {self.due_at}"
