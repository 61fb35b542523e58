"""The courses and their exercises, with how far one owner has come in each."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Count, QuerySet
from django.db.models.functions import Length
from django.utils.functional import cached_property

from tutor.accounts.owners import Owner
from tutor.attempts.models import Attempt
from tutor.exercises.models import Course, Exercise

# The other subjects follow, in the order of their first courses.
_FIRST_SUBJECTS = ("Plane geometry", "Ruler and compass", "Solid geometry")


@dataclass(frozen=True)
class ExerciseCard:
    exercise: Exercise
    solved: bool
    lines: int  # in an open attempt that is not finished


@dataclass(frozen=True)
class CourseCard:
    course: Course
    size: int  # how many exercises it has
    solved: int  # how many of them the owner has solved
    thumbnail: str  # SVG


class Catalogue:
    """The catalogue as one owner sees it. None stands for a visitor who has no work yet."""

    def __init__(self, owner: Owner | None) -> None:
        self._owner = owner
        attempts = Attempt.objects.of(owner) if owner else Attempt.objects.none()
        with_lines = attempts.annotate(lines=Count("steps")).filter(lines__gt=0)
        rows = list(
            with_lines.order_by("-updated_at").values(
                "exercise", "lines", "finished_at", "closed_at", "item"
            )
        )
        self.latest = rows[0]["exercise"] if rows else None  # the id of the exercise touched last
        self._solved_ids = {row["exercise"] for row in rows if row["finished_at"]}
        self._unfinished_lines = {
            row["exercise"]: row["lines"]
            for row in rows
            if not row["finished_at"] and not row["closed_at"] and not row["item"]
        }

    def cards(self, exercises: QuerySet[Exercise]) -> list[ExerciseCard]:
        return [
            ExerciseCard(
                exercise,
                solved=exercise.pk in self._solved_ids,
                lines=self._unfinished_lines.get(exercise.pk, 0),
            )
            for exercise in exercises.select_related("current")
        ]

    @cached_property
    def private_cards(self) -> list[ExerciseCard]:
        """The exercises that the owner has made for themselves, the newest first."""
        if self._owner is None:
            return []
        return self.cards(Exercise.objects.of(self._owner).order_by("-pk"))

    @cached_property
    def subjects(self) -> dict[str, list[CourseCard]]:
        """The courses by subject. Each is pictured by its exercise of median thumbnail length."""
        ids_by_course = defaultdict(list)
        exercises = Exercise.objects.exclude(course=None).order_by(Length("current__thumbnail"))
        for exercise_id, course_id in exercises.values_list("pk", "course"):
            ids_by_course[course_id].append(exercise_id)
        median_ids = [ids[len(ids) // 2] for ids in ids_by_course.values()]
        medians = Exercise.objects.filter(pk__in=median_ids)
        thumbnails = dict(medians.values_list("course", "current__thumbnail"))

        subjects: dict[str, list[CourseCard]] = {name: [] for name in _FIRST_SUBJECTS}
        for course in Course.objects.defer("lesson"):
            if ids := ids_by_course[course.pk]:
                solved = len(self._solved_ids.intersection(ids))
                card = CourseCard(course, len(ids), solved, thumbnails[course.pk])
                subjects.setdefault(course.subject or "Courses", []).append(card)
        return {name: cards for name, cards in subjects.items() if cards}

    @cached_property
    def suggested(self) -> ExerciseCard | None:
        """The first exercise that is unfinished or unsolved, from the one touched last onwards."""
        ids = list(Exercise.objects.listed(self._owner).values_list("pk", flat=True))
        start = ids.index(self.latest) if self.latest in ids else 0
        for exercise_id in ids[start:] + ids[:start]:
            if exercise_id in self._unfinished_lines or exercise_id not in self._solved_ids:
                return self.cards(Exercise.objects.filter(pk=exercise_id))[0]
        return None
