"""Classes, enrolments, and the records by which guesses at class codes are limited."""

import secrets

from anyascii import anyascii
from django.db import models
from django.urls import reverse

from tutor.accounts.models import User

CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"  # they spell no word, and none looks like another
CODE_LENGTH = 8


def new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))


class Classroom(models.Model):
    name = models.CharField(max_length=100)
    owner = models.ForeignKey(User, models.PROTECT, related_name="+")
    teachers = models.ManyToManyField(User, related_name="classrooms")  # the owner among them
    time_zone = models.CharField(max_length=64, default="UTC")
    code = models.CharField(max_length=CODE_LENGTH, unique=True, default=new_code)
    is_joinable = models.BooleanField(default=True)
    is_archived = models.BooleanField(default=False)
    is_sample = models.BooleanField(default=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("class", args=[self.pk])

    @property
    def spaced_code(self) -> str:
        return f"{self.code[:4]}-{self.code[4:]}"

    @property
    def group(self) -> str:
        """Of the sockets that watch it."""
        return f"class.{self.pk}"

    def students(self) -> list["Enrolment"]:
        present = self.enrolments.filter(is_removed=False).select_related("student")
        return sorted(
            present, key=lambda enrolment: (anyascii(enrolment.name).lower(), enrolment.pk)
        )


class Enrolment(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="enrolments")
    student = models.ForeignKey(User, models.CASCADE, related_name="enrolments")
    name = models.CharField(max_length=100)  # as the class's teachers know the student
    email = models.CharField(max_length=300, blank=True)
    # How a roster gave the student, so that it finds them again after either has been changed.
    listed_name = models.CharField(max_length=100, blank=True)
    listed_username = models.CharField(max_length=150, blank=True)
    # Whether the account was made for this class. Only then may its teachers reset the password.
    is_home = models.BooleanField(default=False)
    is_removed = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["classroom", "student"], name="one_enrolment_a_class")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("student", args=[self.classroom_id, self.pk])


class Sighting(models.Model):
    """A wrong code that was tried, or a right one that was seen, from some browser or address."""

    digest = models.CharField(max_length=64, db_index=True)  # keyed, so it gives neither away
    lapses_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Sighting {self.pk}"
