"""The JSON that passes between the benchmark and its `database` process."""

from typing import TypedDict

CLASS_SIZE = 30

Card = tuple[str, str]  # a username and its password
Task = tuple[str, tuple[str, ...]]  # the path of a workspace, and the lines that solve it


class SchoolClass(TypedDict):
    address: str  # the path of its live view
    teacher: Card
    students: list[Card]
    work: list[Task]


class Audit(TypedDict):
    lines: list[tuple[str, str]]  # the idempotency key and the text of each stored line
    torn: int  # attempts whose steps differ from their accepted lines
    unmeasured: int  # milestones that still wait for their credit
