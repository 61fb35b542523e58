"""The courses and their exercises, with how far one owner has come in each."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Count, QuerySet
from django.db.models.functions import Length
from django.utils.functional import cached_property

from tutor.accounts.owners import Owner
from tutor.attempts.models import Attempt
from tutor.exercises.models import Course, Exercise

_FIRST = ("Plane geometry", "Ruler and compass", "Solid geometry")  # the rest, in their order


@dataclass(frozen=True)
class Card:
    exercise: Exercise
    solved: bool
    lines: int  # in an open attempt that is not finished


@dataclass(frozen=True)
class Shelf:
    course: Course
    size: int
    solved: int
    thumbnail: str


class Catalogue:
    def __init__(self, owner: Owner | None) -> None:
        self._owner = owner
        attempts = Attempt.objects.of(owner) if owner else Attempt.objects.none()
        written = attempts.annotate(lines=Count("steps")).filter(lines__gt=0)
        rows = list(
            written.order_by("-updated_at").values(
                "exercise", "lines", "finished_at", "closed_at", "item"
            )
        )
        self.latest = rows[0]["exercise"] if rows else None
        self._solved = {row["exercise"] for row in rows if row["finished_at"]}
        self._unfinished = {
            row["exercise"]: row["lines"]
            for row in rows
            if not row["finished_at"] and not row["closed_at"] and not row["item"]
        }

    def cards(self, exercises: QuerySet[Exercise]) -> list[Card]:
        return [
            Card(exercise, exercise.pk in self._solved, self._unfinished.get(exercise.pk, 0))
            for exercise in exercises.select_related("current")
        ]

    @cached_property
    def own(self) -> list[Card]:
        return self.cards(Exercise.objects.of(self._owner).order_by("-pk")) if self._owner else []

    @cached_property
    def subjects(self) -> dict[str, list[Shelf]]:
        """A course is pictured by an exercise of middling size."""
        members = defaultdict(list)
        by_size = Exercise.objects.exclude(course=None).order_by(Length("current__thumbnail"))
        for key, course_id in by_size.values_list("pk", "course"):
            members[course_id].append(key)
        covers = Exercise.objects.filter(pk__in=[keys[len(keys) // 2] for keys in members.values()])
        pictures = dict(covers.values_list("course", "current__thumbnail"))
        subjects: dict[str, list[Shelf]] = {name: [] for name in _FIRST}
        for course in Course.objects.defer("lesson"):
            if keys := members[course.pk]:
                solved = len(self._solved.intersection(keys))
                shelf = Shelf(course, len(keys), solved, pictures[course.pk])
                subjects.setdefault(course.subject or "Courses", []).append(shelf)
        return {name: shelves for name, shelves in subjects.items() if shelves}

    @cached_property
    def suggested(self) -> Card | None:
        """The unfinished work touched last, or else the next thing to try."""
        order = list(Exercise.objects.listed(self._owner).values_list("pk", flat=True))
        start = order.index(self.latest) if self.latest in order else 0
        for key in order[start:] + order[:start]:
            if key in self._unfinished or key not in self._solved:
                return self.cards(Exercise.objects.filter(pk=key))[0]
        return None
