"""The courses, with how far one owner has come in each."""

from dataclasses import dataclass, field

from django.db.models import Count

from tutor.accounts.owners import Owner
from tutor.attempts.models import Attempt
from tutor.exercises.models import Course, Exercise

# Never saved: it only heads the last shelf.
OWN = Course(
    slug="your-own",
    title="Your own exercises",
    summary="Facts found by exploring, and exercises with fresh numbers. Only you see them.",
)


@dataclass(frozen=True)
class Card:
    exercise: Exercise
    solved: bool
    lines: int  # in an open attempt that is not finished


@dataclass
class Shelf:
    course: Course
    cards: list[Card] = field(default_factory=list)

    @property
    def solved(self) -> int:
        return sum(card.solved for card in self.cards)


@dataclass(frozen=True)
class Catalogue:
    shelves: list[Shelf]
    suggested: Card | None  # the unfinished work touched last, or else the next thing to try
    begun: bool


def catalogue_for(owner: Owner | None) -> Catalogue:
    attempts = Attempt.objects.of(owner) if owner else Attempt.objects.none()
    rows = list(
        attempts.annotate(lines=Count("steps"))
        .filter(lines__gt=0)
        .order_by("-updated_at")
        .values("exercise", "lines", "finished_at", "closed_at", "item")
    )
    solved = {row["exercise"] for row in rows if row["finished_at"]}
    unfinished = {
        row["exercise"]: row["lines"]
        for row in rows
        if not row["finished_at"] and not row["closed_at"] and not row["item"]
    }
    shelves: dict[int | None, Shelf] = {}
    cards: dict[int, Card] = {}
    for exercise in Exercise.objects.listed(owner).select_related("course", "current"):
        course = exercise.course or OWN
        cards[exercise.pk] = Card(exercise, exercise.pk in solved, unfinished.get(exercise.pk, 0))
        shelf = shelves.setdefault(course.pk, Shelf(course))
        shelf.cards.append(cards[exercise.pk])

    order = list(cards)
    latest = order.index(rows[0]["exercise"]) if rows and rows[0]["exercise"] in cards else 0
    onwards = (cards[pk] for pk in order[latest:] + order[:latest])
    suggested = next((card for card in onwards if card.lines or not card.solved), None)
    return Catalogue(list(shelves.values()), suggested, begun=bool(rows))
