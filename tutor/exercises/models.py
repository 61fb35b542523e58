"""Courses, exercises and their immutable versions, teachers' theorems, and stored solutions."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from tutor.accounts.owners import Owner

if TYPE_CHECKING:
    from geometry_core.tutoring import MethodStyle
    from tutor.pool.jobs import Source


def style_of(statement: Mapping[str, object]) -> "MethodStyle":
    """How the pages speak of the method of a stored `Version.statement`."""
    from geometry_core.tutoring import method_style  # here, so that commands do not load numpy

    # The earliest versions were stored when there was no other method.
    return method_style(str(statement.get("method", "deduction")))


class Course(models.Model):
    slug = models.SlugField(max_length=100, unique=True)
    title = models.TextField()
    summary = models.TextField()
    subject = models.TextField(blank=True)  # heads its part of the catalogue
    lesson = models.TextField(blank=True)
    order = models.PositiveIntegerField()

    class Meta:
        ordering = ["order"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.slug])


class ExerciseQuerySet(models.QuerySet["Exercise"]):
    def listed(self, owner: Owner | None = None) -> "ExerciseQuerySet":
        """Those in the catalogue, in its order, and then the owner's own, the newest first."""
        shelved = Q(course__isnull=False) | (owner.owns if owner else Q())
        return self.filter(shelved).order_by(
            F("course__order").asc(nulls_last=True), "order", "-pk"
        )

    def of(self, owner: Owner) -> "ExerciseQuerySet":
        return self.filter(owner.owns)

    def visible_to(self, owner: Owner) -> "ExerciseQuerySet":
        authored = Q() if owner.user_id is None else Q(author=owner.user_id)
        return self.filter(Q(user=None, guest="", author=None) | owner.owns | authored)


class Exercise(models.Model):
    slug = models.SlugField(max_length=100, unique=True)
    # Without a course it has left the catalogue, but its address and its attempts remain.
    course = models.ForeignKey(Course, models.SET_NULL, null=True, related_name="exercises")
    order = models.PositiveIntegerField(default=0)
    current = models.OneToOneField("Version", models.PROTECT, null=True, related_name="+")
    # An exercise made by exploring has an owner, and nobody else sees it.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    guest = models.CharField(max_length=32, blank=True, db_index=True)
    # A teacher's exercise reaches others only through an assignment.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="authored"
    )
    is_offered = models.BooleanField(default=False)  # to its author, for new assignments

    objects = ExerciseQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(user__isnull=True) | Q(guest=""), name="exercise_has_one_owner_at_most"
            )
        ]

    def __str__(self) -> str:
        return self.slug

    def get_absolute_url(self) -> str:
        return reverse("workspace", args=[self.slug])

    @property
    def is_private(self) -> bool:
        return self.user_id is not None or bool(self.guest)


class Version(models.Model):
    """An exercise as it was at one time. Attempts rest on it, so it never changes."""

    exercise = models.ForeignKey(Exercise, models.PROTECT, related_name="versions")
    digest = models.CharField(max_length=64)  # of the file that it was read from
    text = models.TextField()  # may hold a model solution: never sent to a student
    position = models.JSONField()
    title = models.TextField()
    statement = models.JSONField()  # all that a student may see of the problem
    thumbnail = models.TextField()  # SVG
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ValueError("A version never changes: publish a new one.")
        super().save(*args, **kwargs)

    @property
    def has_figure(self) -> bool:
        return bool(self.position)

    @property
    def style(self) -> "MethodStyle":
        return style_of(self.statement)

    @property
    def source(self) -> "Source":
        return self.source_with("")

    def source_with(self, sections: str) -> "Source":
        from tutor.pool.jobs import Source  # here, so that Django's commands do not load numpy

        text = f"{self.text}\n{sections}" if sections else self.text
        return Source(text, json.dumps(self.position))


class Theorem(models.Model):
    """A teacher's proved exercise, under a name that students can give as a reason."""

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    exercise = models.OneToOneField(Exercise, models.CASCADE)
    name = models.TextField()
    slug = models.SlugField()
    sentence = models.TextField()
    text = models.TextField()  # holds the proof: never sent to a student

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Solution(models.Model):
    """One proof of a problem on given terms, worked out once."""

    digest = models.CharField(max_length=64, unique=True)
    text = models.TextField()
    position = models.TextField()
    is_urgent = models.BooleanField(default=False)
    is_sought = models.BooleanField(default=True)  # still waiting its turn
    verdicts = models.JSONField(default=list)  # empty if none was found
    rules = models.JSONField(default=list)  # the names of those that it uses
    figure = models.TextField(blank=True)  # SVG, with the proof's own points

    def __str__(self) -> str:
        return f"Solution {self.digest[:8]}"
