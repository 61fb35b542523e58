"""Recommends the exercises that a student should practise next, each with a reason."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from tutor.accounts.owners import Owner
from tutor.assignments.models import Item
from tutor.attempts.access import open_attempt
from tutor.attempts.models import Attempt
from tutor.attempts.policy import allowance_for
from tutor.exercises import solutions
from tutor.exercises.models import Exercise
from tutor.progress.mastery import NO_SKILLS, Skill

MAX_SUGGESTIONS = 3


@dataclass(frozen=True)
class Recommendation:
    exercise: Exercise
    why: str


def suggestions(
    user_id: int, skills: dict[str, Skill], assigned: Sequence[Item]
) -> list[Recommendation]:
    finished = Attempt.objects.filter(user=user_id).exclude(finished_at=None)
    excluded = {
        *finished.values_list("exercise", flat=True),
        *(item.exercise_id for item in assigned),
    }
    library = list(Exercise.objects.listed().select_related("current"))
    sources = [exercise.current.source for exercise in library if exercise.current]
    solved = solutions.request(sources, urgently=False, brief=True)
    rules_by_exercise = {
        exercise: solution.rules
        for exercise, solution in zip(library, solved, strict=True)
        if exercise.pk not in excluded
    }
    # To say which rule an exercise uses is a hint, which an assignment may forbid.
    allowed = (
        suggestion
        for suggestion in _candidates(rules_by_exercise, skills)
        if allowance_for(open_attempt(Owner(user_id), suggestion.exercise)).is_full
    )
    return list(islice(allowed, MAX_SUGGESTIONS))


def _candidates(
    rules_by_exercise: dict[Exercise, list[str]], skills: dict[str, Skill]
) -> Iterator[Recommendation]:
    """The weakest rules first, each in the earliest exercise that uses it. Then new ground."""
    for skill in sorted(skills.values(), key=lambda skill: skill.level):
        exercise = next((e for e, rules in rules_by_exercise.items() if skill.rule in rules), None)
        if exercise and skill.band != "mastered":
            del rules_by_exercise[exercise]
            yield Recommendation(exercise, f"It uses “{skill.rule}”. {_track_record(skill)}")
    for exercise, rules in rules_by_exercise.items():
        new = [rule for rule in rules if rule not in skills and rule not in NO_SKILLS]
        why = f"It brings in “{new[0]}”, which you have not used yet." if new else ""
        yield Recommendation(exercise, why or "It is the next that you have not solved.")


def _track_record(skill: Skill) -> str:
    uses = len(skill.marks)
    if skill.unaided == uses:
        return "You have had that right so far. A little more practice will make it sure."
    if uses == 1:
        return "You needed help or a second try with that last time."
    return f"You have had that right first time, without help, in {skill.unaided} of {uses} uses."
