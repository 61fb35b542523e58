"""The result of explaining a rejected line."""

from typing import NamedTuple


class Mistake(NamedTuple):
    slug: str  # stored with the line, and counted on the teacher's dashboards
    message: str  # for the student
