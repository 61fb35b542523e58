import json
from typing import TYPE_CHECKING, Any

from django.db import models
from django.urls import reverse

if TYPE_CHECKING:
    from tutor.pool.jobs import Source


class Course(models.Model):
    slug = models.SlugField(max_length=100, unique=True)
    title = models.TextField()
    summary = models.TextField()
    order = models.PositiveIntegerField()

    class Meta:
        ordering = ["order"]

    def __str__(self) -> str:
        return self.title


class ExerciseQuerySet(models.QuerySet["Exercise"]):
    def listed(self) -> "ExerciseQuerySet":
        """Those in the catalogue, in its order."""
        return self.filter(course__isnull=False).order_by("course__order", "order")


class Exercise(models.Model):
    slug = models.SlugField(max_length=100, unique=True)
    # Without a course it has left the catalogue, but its address and its attempts remain.
    course = models.ForeignKey(Course, models.SET_NULL, null=True, related_name="exercises")
    order = models.PositiveIntegerField(default=0)
    current = models.OneToOneField("Version", models.PROTECT, null=True, related_name="+")

    objects = ExerciseQuerySet.as_manager()

    def __str__(self) -> str:
        return self.slug

    def get_absolute_url(self) -> str:
        return reverse("workspace", args=[self.slug])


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
    def source(self) -> "Source":
        from tutor.pool.jobs import Source  # here, so that Django's commands do not load numpy

        return Source(self.text, json.dumps(self.position))
