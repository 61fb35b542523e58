"""A class with its people, each played by a test client."""

from datetime import timedelta

from django.test import Client
from django.utils import timezone

from tests.tutor.student import Student
from tutor.accounts.models import User
from tutor.assignments.models import Assignment
from tutor.authoring.models import Draft
from tutor.classrooms.models import Classroom
from tutor.exercises.models import Exercise


def signed_in(username, **fields):
    user = User.objects.create(username=username, **fields)
    client = Client()
    client.force_login(user, "tutor.accounts.sessions.Backend")
    client.user = user
    return client


def in_days(days):
    return timezone.now() + timedelta(days)


class School:
    def __init__(self):
        self.owner = signed_in("owner", is_teacher=True)
        self.classroom = self.new_class(self.owner)
        self.home = self.classroom.get_absolute_url()
        self.pupil = self.enrol("pupil")

    def new_class(self, teacher, name="9B"):
        classroom = Classroom.objects.create(name=name, owner=teacher.user)
        classroom.teachers.add(teacher.user)
        return classroom

    def enrol(self, username, name="", is_home=True):
        client = signed_in(username)
        client.enrolment = self.classroom.enrolments.create(
            student=client.user, name=name or username.title(), is_home=is_home
        )
        return client

    def assign(self, *slugs, title="Homework", **terms):
        """The first item of a new assignment."""
        assignment = Assignment.objects.create(classroom=self.classroom, title=title, **terms)
        for order, slug in enumerate(slugs or ["base-angles"]):
            assignment.items.create(exercise=Exercise.objects.get(slug=slug), order=order)
        return assignment.items.first()

    def at(self, place, who=None):
        """The pupil, or another, in the workspace of an item or an exercise."""
        student = Student()
        student.client, student.address = who or self.pupil, place.get_absolute_url()
        return student

    def new_draft(self):
        self.owner.post("/teach/exercises/new/")
        return Draft.objects.latest("pk")

    def edit(self, draft, action="save", **changes):
        """Open the editor, change some fields, and press a button."""
        form = self.owner.get(draft.get_absolute_url()).context["form"]
        data = {field.name: field.value() for field in form if field.value() is not None}
        response = self.owner.post(draft.get_absolute_url(), {**data, **changes, action: ""})
        draft.refresh_from_db()
        return response

    def publish(self, given, goal, **fields):
        draft = self.new_draft()
        response = self.edit(draft, "publish", given=given.replace("; ", "\n"), goal=goal, **fields)
        assert draft.is_published, response.context["notice"]
        return draft


def change(thing, **fields):
    type(thing).objects.filter(pk=thing.pk).update(**fields)
    thing.refresh_from_db()
