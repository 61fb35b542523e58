"""A teacher's drafts."""

from django.db import models
from django.urls import reverse

from tutor.accounts.models import User
from tutor.exercises.models import Exercise


class Draft(models.Model):
    """What is in a teacher's editor, readable or not. Students get only what is published."""

    author = models.ForeignKey(User, models.CASCADE, related_name="drafts")
    text = models.TextField(blank=True)  # a .proof file
    title = models.TextField(blank=True)
    exercise = models.OneToOneField(Exercise, models.SET_NULL, null=True, related_name="draft")
    preview = models.OneToOneField(Exercise, models.SET_NULL, null=True, related_name="previewed")
    # Together these keep a page that has been left open from overwriting a newer one.
    revision = models.PositiveIntegerField(default=0)
    writer = models.CharField(max_length=32, blank=True)  # the page that saved last
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.title or (str(self.exercise.current) if self.exercise else "Untitled")

    def get_absolute_url(self) -> str:
        return reverse("editor", args=[self.pk])

    @property
    def is_published(self) -> bool:
        """As it now stands."""
        current = self.exercise.current if self.exercise else None
        return current is not None and current.text == self.text
