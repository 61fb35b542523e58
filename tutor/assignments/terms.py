"""What an assignment adds to an exercise: the chapters taught, and the teachers' theorems."""

from collections.abc import Sequence
from typing import Any

from tutor.assignments.models import Assignment, Item
from tutor.exercises import solutions
from tutor.exercises.models import Solution, Theorem
from tutor.exercises.publishing import shown

MOST_THEOREMS = 15  # in an assignment, and in an exercise


def theorems_of(assignment: Assignment) -> list[Theorem]:
    if not assignment.with_theorems:
        return []
    named = Theorem.objects.filter(author__classrooms=assignment.classroom_id)
    return list(named)[-MOST_THEOREMS:]


def terms_for(item: Item, theorems: Sequence[Theorem] | None = None) -> dict[str, Any]:
    """`text` is added to the exercise's file, and the rest is shown to the student."""
    chapters = item.assignment.chapters
    cited = [
        theorem
        for theorem in (theorems_of(item.assignment) if theorems is None else theorems)
        # It is no reason for itself.
        if theorem.exercise_id != item.exercise_id and theorem.text not in item.version.text
    ]
    taught = f"Taught: {', '.join(chapters)}\n" if chapters else ""
    return {
        "text": taught + "".join(theorem.text for theorem in cited),
        "taught": chapters,
        "theorems": list(map(shown, cited)),
    }


def solved_items(assignment: Assignment) -> list[tuple[Item, Solution]]:
    """Each exercise with its solution on these terms, which may be still to come."""
    items, theorems = list(assignment.items.listed()), theorems_of(assignment)
    sources = [item.version.source_with(terms_for(item, theorems)["text"]) for item in items]
    return list(zip(items, solutions.wanted(sources), strict=True))
