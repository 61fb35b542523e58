"""The kind of mistake in a rejected line, with the message that explains it."""

from typing import NamedTuple


class Mistake(NamedTuple):
    slug: str  # stored with the line, and counted on the teacher's dashboards
    message: str  # for the student
