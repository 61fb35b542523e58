from django.conf import settings
from django.db import models
from django.db.models import Q

from tutor.accounts.owners import Owner
from tutor.exercises.models import Exercise, Version


class AttemptQuerySet(models.QuerySet["Attempt"]):
    def of(self, owner: Owner) -> "AttemptQuerySet":
        return self.filter(owner.owns)

    def open(self) -> "AttemptQuerySet":
        return self.filter(closed_at=None)


class Attempt(models.Model):
    """One owner's work on one version. Starting again closes it and opens another."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True)
    guest = models.CharField(max_length=32, blank=True, db_index=True)
    exercise = models.ForeignKey(Exercise, models.PROTECT)
    version = models.ForeignKey(Version, models.PROTECT)
    # Rises whenever the proof changes, and carries on across an owner's attempts at an exercise.
    revision = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)
    finished_at = models.DateTimeField(null=True)
    closed_at = models.DateTimeField(null=True)

    objects = AttemptQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(user__isnull=False, guest="") | Q(user__isnull=True) & ~Q(guest=""),
                name="attempt_has_one_owner",
            ),
            models.UniqueConstraint(
                fields=["user", "exercise"],
                condition=Q(closed_at=None),
                name="one_open_attempt_for_a_user",
            ),
            models.UniqueConstraint(
                fields=["guest", "exercise"],
                condition=Q(closed_at=None, user=None),
                name="one_open_attempt_for_a_guest",
            ),
        ]

    def __str__(self) -> str:
        return f"Attempt {self.pk}"

    @property
    def stamp(self) -> str:
        """Names the state that a page shows. A post made from any other state is refused."""
        return f"{self.version_id}.{self.revision}"

    def has_version_of(self, stamp: str) -> bool:
        return stamp.startswith(f"{self.version_id}.")


class Move(models.Model):
    """Something that a student did, and its answer. Moves are only ever added."""

    class Kind(models.TextChoices):
        LINE = "line"
        HINT = "hint"
        TAKE_BACK = "take-back"
        RESTART = "restart"
        COMPARE = "compare"

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="moves")
    kind = models.CharField(max_length=16, choices=Kind)
    key = models.UUIDField()  # the same for a post and its retries
    revision = models.PositiveIntegerField()  # of the attempt, before the move
    text = models.TextField(blank=True)  # a line exactly as typed
    guided = models.BooleanField(default=False)  # the line was chosen among options, not typed
    # A line's verdict, the part of a hint that was shown, or the lines taken back.
    result = models.JSONField(default=dict)
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["attempt", "kind", "key"], name="one_move_for_a_key")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.text}"


class Step(models.Model):
    """A line of the proof as it stands."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="steps")
    number = models.PositiveIntegerField()
    text = models.TextField()  # as typed, but for citations renumbered by taking a line back
    verdict = models.JSONField()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["attempt", "number"], name="one_step_for_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.number}. {self.text}"


class Ladder(models.Model):
    """The hint for one revision of an attempt, and how far the student has climbed it."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="ladders")
    revision = models.PositiveIntegerField()
    hint = models.JSONField(null=True)  # the core's answer; null while a search is under way
    shown = models.PositiveIntegerField(default=0)  # rungs
    backward = models.BooleanField(default=False)  # whether its other end has been asked for
    asked_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["attempt", "revision"], name="one_ladder_a_revision")
        ]

    def __str__(self) -> str:
        return f"Hint for revision {self.revision}"


class Review(models.Model):
    """The look back at one revision of a finished attempt."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="reviews")
    revision = models.PositiveIntegerField()
    unneeded = models.JSONField()  # the numbers of lines
    # A remark, and another proof's verdicts and drawing; null until they are asked for.
    comparison = models.JSONField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["attempt", "revision"], name="one_review_a_revision")
        ]

    def __str__(self) -> str:
        return f"Review of revision {self.revision}"
