"""The benchmark's side of the database. It runs in a process of its own, and prints JSON."""

import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import geometry_core as core
from tutor.cli.database import with_database
from tutor.pool.pools import LINES

CLASS_SIZE, EXERCISES = 30, 8
COURSES = 14  # the first so many, of school geometry and algebra, but for the contest's
_CONTEST = "contest-classics"


def _solution(text: str) -> tuple[str, ...]:
    return core.prove(core.read_problem(text), 10).lines


def make(classes: int) -> list[dict[str, Any]]:
    """Each class gets exercises of its own, chosen at random."""
    from tutor.accounts import cards
    from tutor.accounts.models import User
    from tutor.classrooms.models import Classroom
    from tutor.exercises.models import Exercise

    def enrol(username: str, **fields: Any) -> tuple[User, list[str]]:
        user = User.objects.create(username=username, **fields, **cards.new_card())
        return user, [username, cards.password_for(user.card_seed)]

    school = Exercise.objects.listed().filter(course__order__lte=COURSES)
    pool = list(school.exclude(course__slug=_CONTEST).select_related("current"))
    texts = [exercise.current.text for exercise in pool if exercise.current]
    with ThreadPoolExecutor(2) as threads:
        found = threads.map(lambda text: LINES.run(_solution, text, deadline=60), texts)
        solutions = dict(zip(pool, found, strict=True))
    rng, made = random.Random(0), []
    for number in range(classes):
        teacher, own_card = enrol(f"teacher{number}", is_teacher=True)
        classroom = Classroom.objects.create(name=f"Class {number}", owner=teacher)
        classroom.teachers.add(teacher)
        students = [enrol(f"student{number}.{n}") for n in range(CLASS_SIZE)]
        for student, _ in students:
            classroom.enrolments.create(student=student, name=student.username)
        assignment = classroom.assignments.create(title="Today")
        items = [
            assignment.items.create(exercise=exercise, order=order)
            for order, exercise in enumerate(rng.sample(pool, EXERCISES))
        ]
        made.append(
            {
                "address": classroom.get_absolute_url(),
                "teacher": own_card,
                "students": [card for _, card in students],
                "work": [(item.get_absolute_url(), solutions[item.exercise]) for item in items],
            }
        )
    return made


def stored() -> dict[str, Any]:
    """Each line's key and text, and how many attempts' proofs differ from their accepted lines."""
    from tutor.attempts.models import Attempt, Milestone, Move

    attempts = Attempt.objects.prefetch_related("steps", "moves")
    return {
        "lines": [(str(m.key), m.text) for m in Move.objects.filter(kind=Move.Kind.LINE)],
        "torn": sum(
            [step.text for step in attempt.steps.all()]
            != [move.text for move in attempt.moves.all() if move.status == "ok"]
            for attempt in attempts.iterator(500)
        ),
        "unmeasured": Milestone.objects.filter(lines__isnull=False).count(),
    }


def _main() -> int:
    print(json.dumps(make(int(sys.argv[1])) if sys.argv[1:] else stored()))
    return 0


if __name__ == "__main__":
    sys.exit(with_database(_main))
