"""Attempts, and all that is recorded about them."""

from typing import NamedTuple

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from tutor.accounts.owners import Owner
from tutor.assignments.models import Item
from tutor.exercises.models import Exercise, Version
from tutor.pool.source import Source


class Place(NamedTuple):
    """Whose work on what. One place has at most one open attempt, and any number of closed ones."""

    user_id: int | None
    guest: str
    exercise_id: int
    item_id: int | None  # None for practice


PlaceFields = tuple[int | None, str, int, int | None]


class AttemptQuerySet(models.QuerySet["Attempt"]):
    def of(self, owner: Owner) -> "AttemptQuerySet":
        return self.filter(owner.owns)

    def at(self, place: Place) -> "AttemptQuerySet":
        owner = Owner(place.user_id, place.guest)
        return self.of(owner).filter(exercise=place.exercise_id, item=place.item_id)

    def open(self) -> "AttemptQuerySet":
        return self.filter(closed_at=None)


class Attempt(models.Model):
    """One owner's work on one version. Starting again closes it and opens another."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True)
    guest = models.CharField(max_length=32, blank=True, db_index=True)
    exercise = models.ForeignKey(Exercise, models.PROTECT)
    version = models.ForeignKey(Version, models.PROTECT)
    item = models.ForeignKey(Item, models.PROTECT, null=True)  # none for practice
    terms = models.JSONField(default=dict)  # the assignment's, as they were at the start
    # Rises whenever the proof changes, and carries on across an owner's attempts at an exercise.
    revision = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)
    finished_at = models.DateTimeField(null=True)
    closed_at = models.DateTimeField(null=True)
    # These describe the time since the last accepted line: see `stuck_detection`.
    progressed_at = models.DateTimeField(default=timezone.now)
    setbacks = models.PositiveIntegerField(default=0)  # rejected lines and hints
    trouble = models.CharField(max_length=40, blank=True)  # the latest kind of mistake, or "hints"
    is_stuck = models.BooleanField(default=False)

    objects = AttemptQuerySet.as_manager()

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(user__isnull=False, guest="") | Q(user__isnull=True) & ~Q(guest=""),
                name="attempt_has_one_owner",
            ),
            models.UniqueConstraint(
                fields=["user", "exercise"],
                condition=Q(closed_at=None, item=None),
                name="one_open_attempt_for_a_user",
            ),
            models.UniqueConstraint(
                fields=["user", "item"],
                condition=Q(closed_at=None),
                name="one_open_attempt_at_an_item",
            ),
            models.UniqueConstraint(
                fields=["guest", "exercise"],
                condition=Q(closed_at=None, user=None),
                name="one_open_attempt_for_a_guest",
            ),
        ]

    def __str__(self) -> str:
        return f"Attempt {self.pk}"

    def get_absolute_url(self) -> str:
        return (self.item or self.exercise).get_absolute_url()

    @property
    def source(self) -> Source:
        """The problem as a worker gets it: the version, on the assignment's terms."""
        return self.version.source_with(self.terms.get("text", ""))

    @property
    def group(self) -> str:
        """The Channels group of the pages that show this place. It stays after a restart."""
        return f"work.{self.user_id or self.guest}.{self.exercise_id}.{self.item_id}"

    @property
    def owner(self) -> Owner:
        return Owner(self.user_id, self.guest)

    @property
    def place(self) -> Place:
        return Place(self.user_id, self.guest, self.exercise_id, self.item_id)

    @property
    def stamp(self) -> str:
        """Identifies the state that a page shows. A post made from any other state is refused."""
        return f"{self.version_id}.{self.revision}"

    def has_version_of(self, stamp: str) -> bool:
        return stamp.startswith(f"{self.version_id}.")


class Move(models.Model):
    """Something that a student did, and its answer. Moves are only ever added."""

    # The statuses that count as mistakes. "undecided" is not the student's fault.
    WRONG = ("false", "unjustified", "unreadable")

    class Kind(models.TextChoices):
        LINE = "line"
        HINT = "hint"
        TAKE_BACK = "take-back"
        RESTART = "restart"
        COMPARE = "compare"
        SOLUTION = "solution"

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="moves")
    kind = models.CharField(max_length=16, choices=Kind)
    key = models.UUIDField()  # the same for a post and its retries
    revision = models.PositiveIntegerField()  # of the attempt, before the move
    text = models.TextField(blank=True)  # a line exactly as typed
    guided = models.BooleanField(default=False)  # the line was chosen among options, not typed
    # A line's verdict, the part of a hint that was shown, or the lines taken back.
    result = models.JSONField(default=dict)
    # Of a line's verdict, for the dashboards to count.
    status = models.CharField(max_length=16, blank=True)
    rule = models.CharField(max_length=100, blank=True)  # its name
    mistake = models.CharField(max_length=40, blank=True)
    rungs = models.PositiveSmallIntegerField(default=0)  # of a hint, seen before the line
    made_at = models.DateTimeField(default=timezone.now)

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

    @property
    def has_lapsed(self) -> bool:
        """Whether the checker has been found to refuse it now: see `lapses`."""
        return bool(self.verdict.get("lapsed"))


class Ladder(models.Model):
    """The hint for one revision of an attempt, and how far the student has climbed it."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="ladders")
    revision = models.PositiveIntegerField()
    hint = models.JSONField(null=True)  # the core's answer; null while a search is under way
    shown = models.PositiveIntegerField(default=0)  # how many rungs
    backward = models.BooleanField(default=False)  # whether the backward hint was asked for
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


class Milestone(models.Model):
    """How far assigned work had come at one moment. Credit is the best before the due time."""

    attempt = models.ForeignKey(Attempt, models.CASCADE, related_name="milestones")
    reached_at = models.DateTimeField(default=timezone.now)
    lines = models.JSONField(null=True)  # kept only until they have been measured
    share = models.FloatField(null=True)  # of the way to the goal; null if that is not known
    is_given = models.BooleanField(default=False)  # by a teacher, and not measured

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(lines__isnull=False), name="unmeasured")]

    def __str__(self) -> str:
        return f"Milestone {self.pk}"


class Comment(models.Model):
    """A teacher's remark on one line."""

    move = models.ForeignKey(Move, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT)
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)
    is_seen = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
