"""Makes the sample class of `porism demo`: a teacher, twelve students and three assignments."""

import random
from datetime import timedelta

from django.utils import timezone

from tutor.accounts import cards
from tutor.accounts.models import User
from tutor.assignments.models import Assignment, Hints, Item
from tutor.attempts import credit
from tutor.classrooms import roster_import
from tutor.classrooms.models import Classroom
from tutor.demo.pupils import Pupil
from tutor.exercises.models import Course, Exercise
from tutor.rosters import usernames
from tutor.rosters.parser import ListedStudent

STUDENTS = 12
EXERCISES = 4  # in each assignment
# The days from now on which each opens and is due, and its hints.
SCHEDULE = ((-14, -8, Hints.ALL), (-8, -2, Hints.ALL), (-2, 5, Hints.NUDGES))


def sample_class() -> Classroom:
    """The sample class, which is made the first time that it is asked for."""
    return Classroom.objects.filter(is_sample=True).first() or _make()


def _make() -> Classroom:
    """A teacher, a roster and one assignment for each of the first courses, with work done."""
    sample_users = User.objects.filter(username__istartswith="sample.").values_list("username")
    taken = {name.lower() for (name,) in sample_users}
    teacher = User.objects.create(
        username=usernames.first_free("sample.teacher", taken.__contains__),
        name="Sample teacher",
        is_teacher=True,
        is_sample=True,
        **cards.new_card(),
    )
    classroom = Classroom.objects.create(
        name="Sample class", owner=teacher, is_sample=True, is_joinable=False
    )
    classroom.teachers.add(teacher)
    numbers = [f"{number:02}" for number in range(1, STUDENTS + 1)]
    roster_import.apply(
        classroom, teacher, [ListedStudent(f"Sample {n}", f"sample.{n}") for n in numbers]
    )
    rng = random.Random(0)
    pupils = [Pupil(student.student_id, rng) for student in classroom.students()]
    for course, (opens, due, hints) in zip(Course.objects.all(), SCHEDULE, strict=False):
        items = _assign(classroom, course, opens, due, hints)
        for pupil in pupils:
            pupil.work_through(items, days=(-opens, max(0, -due)))
    credit.MEASURE_MILESTONES.drain()
    return classroom


def _assign(classroom: Classroom, course: Course, opens: int, due: int, hints: str) -> list[Item]:
    now = timezone.now().replace(minute=0, second=0, microsecond=0)
    assignment = Assignment.objects.create(
        classroom=classroom,
        title=course.title,
        opens_at=now + timedelta(opens),
        due_at=now + timedelta(due),
        hints=hints,
    )
    exercises = Exercise.objects.listed().filter(course=course)[:EXERCISES]
    return [assignment.items.create(exercise=e, order=n) for n, e in enumerate(exercises)]
