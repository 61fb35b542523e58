"""The benchmark's side of the database. It runs in a process of its own, and prints JSON.

With a number as its argument it makes a school of so many classes. With none it prints an audit.
Models are imported inside the functions, which run once Django has been set up.
"""

import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import geometry_core as core
from benchmarks.classroom.school import CLASS_SIZE, Audit, Card, SchoolClass
from tutor.cli.database import with_database
from tutor.pool.pools import LINE_POOL

EXERCISES_PER_CLASS = 8
# The first so many courses are school geometry and algebra, except for the contest's.
SCHOOL_COURSES = 14
_CONTEST_COURSE = "contest-classics"


def _solve(text: str) -> tuple[str, ...]:
    return core.prove(core.read_problem(text), timeout=10).lines


def make_school(class_count: int) -> list[SchoolClass]:
    """Make classes that each have one assignment, of exercises chosen at random."""
    from tutor.accounts import cards
    from tutor.accounts.models import User
    from tutor.classrooms.models import Classroom
    from tutor.exercises.models import Exercise

    def make_user(username: str, is_teacher: bool = False) -> User:
        return User.objects.create(username=username, is_teacher=is_teacher, **cards.new_card())

    def card_of(user: User) -> Card:
        return user.username, cards.password_for(user.card_seed)

    listed = Exercise.objects.listed().filter(course__order__lte=SCHOOL_COURSES)
    exercises = list(listed.exclude(course__slug=_CONTEST_COURSE).select_related("current"))
    texts = [exercise.current.text for exercise in exercises if exercise.current]
    with ThreadPoolExecutor(2) as threads:
        proofs = threads.map(lambda text: LINE_POOL.run(_solve, text, deadline=60), texts)
        solutions = dict(zip(exercises, proofs, strict=True))

    rng = random.Random(0)
    classes: list[SchoolClass] = []
    for number in range(class_count):
        teacher = make_user(f"teacher{number}", is_teacher=True)
        classroom = Classroom.objects.create(name=f"Class {number}", owner=teacher)
        classroom.teachers.add(teacher)
        students = [make_user(f"student{number}.{seat}") for seat in range(CLASS_SIZE)]
        for student in students:
            classroom.enrolments.create(student=student, name=student.username)
        assignment = classroom.assignments.create(title="Today")
        items = [
            assignment.items.create(exercise=exercise, order=order)
            for order, exercise in enumerate(rng.sample(exercises, EXERCISES_PER_CLASS))
        ]
        classes.append(
            {
                "address": classroom.get_absolute_url(),
                "teacher": card_of(teacher),
                "students": [card_of(student) for student in students],
                "work": [(item.get_absolute_url(), solutions[item.exercise]) for item in items],
            }
        )
    return classes


def audit() -> Audit:
    from tutor.attempts.models import Attempt, Milestone, Move

    torn = 0
    for attempt in Attempt.objects.prefetch_related("steps", "moves").iterator(chunk_size=500):
        accepted = [move.text for move in attempt.moves.all() if move.status == "ok"]
        if accepted != [step.text for step in attempt.steps.all()]:
            torn += 1
    return {
        "lines": [(str(move.key), move.text) for move in Move.objects.filter(kind=Move.Kind.LINE)],
        "torn": torn,
        "unmeasured": Milestone.objects.filter(lines__isnull=False).count(),
    }


def _main() -> int:
    print(json.dumps(make_school(int(sys.argv[1])) if len(sys.argv) > 1 else audit()))
    return 0


if __name__ == "__main__":
    sys.exit(with_database(_main))
