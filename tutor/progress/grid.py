"""The live grid of students by exercises, and who is stuck on what."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.db.models import F
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from tutor.assignments.models import Assignment, Item
from tutor.attempts.models import Attempt, Move
from tutor.classrooms.models import Classroom, Enrolment
from tutor.progress import mistakes
from tutor.progress.standings import Standing, by_assignment, standings

SIGNS = {"not-started": "·", "working": "…", "stuck": "!", "done": "✓"}
MAX_STUCK_SHOWN = 6


@dataclass(frozen=True)
class Stuck:
    student: Enrolment
    item: Item
    why: str
    last_active: datetime
    line: Move | None  # the latest that was rejected


class Grid:
    def __init__(self, classroom: Classroom, items: list[Item]) -> None:
        self.classroom, self.items = classroom, items
        self.students = classroom.students()
        self._standings = standings(items)

    @property
    def groups(self) -> dict[Assignment, list[Item]]:
        return by_assignment(self.items)

    @cached_property
    def counts(self) -> Counter[str]:
        cells = (self._standings[s.student_id, i.pk] for s in self.students for i in self.items)
        return Counter(standing.state for standing in cells)

    @property
    def done_by_item(self) -> list[int]:
        return [
            sum(self._standings[s.student_id, item.pk].state == "done" for s in self.students)
            for item in self.items
        ]

    @property
    def rows(self) -> list[tuple[Enrolment, SafeString]]:
        """The cells are written here: a template takes too long over a thousand of them."""
        base = reverse("students", args=[self.classroom.pk])
        titles = [(item.pk, escape(item.version.title)) for item in self.items]
        rows = []
        for student in self.students:
            name = escape(student.name)
            cells = (
                _cell(self._standings[student.student_id, pk], base, student.pk, pk, name, title)
                for pk, title in titles
            )
            rows.append((student, mark_safe("".join(cells))))
        return rows

    @cached_property
    def stuck(self) -> list[Stuck]:
        """The most recently active first."""
        students = {student.student_id: student for student in self.students}
        items = {item.pk: item for item in self.items}
        attempts = Attempt.objects.open().filter(item__in=items, user__in=students, is_stuck=True)
        rows = attempts.order_by("-updated_at").values_list(
            "pk", "user", "item", "trouble", "updated_at", named=True
        )
        still_stuck = [row for row in rows if self._standings[row.user, row.item].state == "stuck"]
        shown = still_stuck[:MAX_STUCK_SHOWN]
        wrong = Move.objects.filter(
            attempt__in=[row.pk for row in shown],
            status__in=Move.WRONG,
            revision=F("attempt__revision"),
        )
        latest = {move.attempt_id: move for move in wrong}
        return [
            Stuck(students[user], items[item], mistakes.title_of(trouble), when, latest.get(pk))
            for pk, user, item, trouble, when in shown
        ]


def _cell(standing: Standing, base: str, student: int, item: int, name: str, title: str) -> str:
    """The name and the title have been escaped."""
    state, label = standing.state, standing.label
    if state == "not-started":
        return (
            f'<td class="{state}"><span role="img" aria-label="{label}">{SIGNS[state]}</span></td>'
        )
    if state != "done" and standing.credit:
        label += f", {standing.credit:.0%} of the way"
    return (
        f'<td class="{state}"><a id="cell-{student}-{item}" href="{base}{student}/work/{item}/" '
        f'title="{name}, {title}: {label}" aria-label="{label}">{SIGNS[state]}</a></td>'
    )
