"""The data for the charts of progress over time: by the day, or by the week after a month."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Count, Min, Q
from django.db.models.functions import TruncDate
from django.utils import timezone

from tutor.assignments.models import Item
from tutor.attempts.models import Attempt, Move

MAX_DAYS = 35
# Of a chart, in pixels.
WIDTH = 720
HEIGHT = 120


@dataclass
class Period:
    start: date
    right: int = 0
    wrong: int = 0
    hints: int = 0
    finished: int = 0
    so_far: int = 0  # exercises finished by its end

    @property
    def accuracy(self) -> float | None:
        return self.right / (self.right + self.wrong) if self.right + self.wrong else None


@dataclass(frozen=True)
class Bar:
    period: Period
    x: float
    width: float
    height: float
    label: str

    @property
    def y(self) -> float:
        return round(HEIGHT - self.height, 1)

    @property
    def middle(self) -> float:
        return round(self.x + self.width / 2, 1)


@dataclass(frozen=True)
class Timeline:
    periods: list[Period]
    unit: str
    possible: int  # exercises set, over all the students

    @property
    def finished_bars(self) -> list[Bar]:
        return self._bars([period.so_far / self.possible for period in self.periods])

    @property
    def accuracy_bars(self) -> list[Bar]:
        return self._bars([period.accuracy for period in self.periods])

    @property
    def stride(self) -> int:
        """Only every so many bars have room for their date."""
        return len(self.periods) // 14 + 1

    def _bars(self, shares: list[float | None]) -> list[Bar]:
        step = min(WIDTH / len(shares), 90)
        return [
            Bar(
                period,
                round((place + 0.12) * step, 1),
                round(0.76 * step, 1),
                round((share or 0) * HEIGHT, 1),
                "" if share is None else f"{share:.0%}",
            )
            for place, (period, share) in enumerate(zip(self.periods, shares, strict=True))
        ]


def timeline(user_ids: Sequence[int], items: Sequence[Item]) -> Timeline | None:
    """The students' work on these items, or None if there is none. Days are local ones."""
    attempts = Attempt.objects.filter(item__in=items, user__in=user_ids)
    moves = Move.objects.filter(attempt__in=attempts).annotate(day=TruncDate("made_at"))
    days = list(
        moves.order_by("day")
        .values("day")
        .annotate(
            right=Count("pk", filter=Q(status="ok")),
            wrong=Count("pk", filter=Q(status__in=Move.WRONG)),
            hints=Count("pk", filter=Q(kind=Move.Kind.HINT)),
        )
    )
    if not days:
        return None
    first, last = days[0]["day"], days[-1]["day"]
    length = 7 if (last - first).days >= MAX_DAYS else 1
    first -= timedelta(first.weekday() % length)
    periods = [Period(first + timedelta(n)) for n in range(0, (last - first).days + 1, length)]

    def period_of(day: date) -> Period:
        return periods[min(max(0, (day - first).days // length), len(periods) - 1)]

    for row in days:
        period = period_of(row["day"])
        period.right += row["right"]
        period.wrong += row["wrong"]
        period.hints += row["hints"]
    finished = attempts.exclude(finished_at=None).values_list("user", "item")
    for _, _, moment in finished.annotate(Min("finished_at")):
        period_of(timezone.localdate(moment)).finished += 1
    finished_so_far = 0
    for period in periods:
        finished_so_far += period.finished
        period.so_far = finished_so_far
    return Timeline(periods, "day" if length == 1 else "week", len(user_ids) * len(items))
