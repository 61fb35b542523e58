"""Works out what an assignment adds to an exercise: the chapters taught, and citable theorems."""

from collections.abc import Sequence
from typing import TypedDict

from django.db.models import QuerySet

from tutor.assignments.models import Assignment, Item
from tutor.exercises import solutions
from tutor.exercises.job_cache import cached_result
from tutor.exercises.models import Solution, Theorem
from tutor.exercises.publishing import public_fields
from tutor.pool.errors import Unavailable
from tutor.pool.teacher_jobs import find_circular_theorems
from tutor.prepared import prepared

MAX_THEOREMS = 15  # in an assignment, and in an exercise


class AssignedTerms(TypedDict):
    text: str  # sections to add to the exercise's file
    taught: list[str]  # chapters, to show to the student
    theorems: list[dict[str, str]]  # likewise


@prepared
def _named_by_teachers_of(classroom_id: int) -> QuerySet[Theorem]:
    return Theorem.objects.filter(author__classrooms=classroom_id)


def theorems_of(assignment: Assignment) -> list[Theorem]:
    if not assignment.with_theorems:
        return []
    named = _named_by_teachers_of(assignment.classroom_id)
    # Teachers who came together later may each have used a name.
    distinct = {theorem.name.casefold(): theorem for theorem in named}
    return list(distinct.values())[-MAX_THEOREMS:]


def _citable(item: Item, theorems: Sequence[Theorem]) -> list[Theorem]:
    """A theorem is no reason for itself, under whatever letters."""
    others = [theorem for theorem in theorems if theorem.text not in item.version.text]
    if not others or not item.version.style.cites_rules:
        return []
    try:
        circular = cached_result(
            find_circular_theorems, item.version.source, [t.text for t in others]
        )
    except Unavailable:
        return []
    pairs = zip(others, circular, strict=True)
    return [t for t, is_circular in pairs if not is_circular and t.exercise_id != item.exercise_id]


def terms_for(item: Item, theorems: Sequence[Theorem] | None = None) -> AssignedTerms:
    """The terms on which an item is attempted. Pass `theorems` to save a query for each item."""
    chapters = item.assignment.chapters if item.version.style.cites_rules else []
    cited = _citable(item, theorems_of(item.assignment) if theorems is None else theorems)
    taught = f"Taught: {', '.join(chapters)}\n" if chapters else ""
    return {
        "text": taught + "".join(theorem.text for theorem in cited),
        "taught": chapters,
        "theorems": list(map(public_fields, cited)),
    }


def solved_items(assignment: Assignment) -> list[tuple[Item, Solution]]:
    """Each exercise with its solution on these terms, which may be still to come."""
    items, theorems = list(assignment.items.listed()), theorems_of(assignment)
    sources = [item.version.source_with(terms_for(item, theorems)["text"]) for item in items]
    return list(zip(items, solutions.request(sources), strict=True))
