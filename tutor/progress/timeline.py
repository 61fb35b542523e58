"""Work by the day, or by the week once there is more than a month of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, Min, Q
from django.db.models.functions import TruncDate
from django.utils import timezone

from tutor.assignments.models import Item
from tutor.attempts.models import Attempt, Move

MOST_DAYS = 35
WIDTH, HEIGHT = 720, 120  # of a chart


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
    """Days are those of the current time zone."""
    attempts = Attempt.objects.filter(item__in=items, user__in=user_ids)
    moves = Move.objects.filter(attempt__in=attempts).annotate(day=TruncDate("made_at"))
    counts = {
        "right": Count("pk", filter=Q(status="ok")),
        "wrong": Count("pk", filter=Q(status__in=Move.WRONG)),
        "hints": Count("pk", filter=Q(kind=Move.Kind.HINT)),
    }
    days: list[Any] = list(moves.order_by("day").values("day").annotate(**counts))
    if not days:
        return None
    first, last = days[0]["day"], days[-1]["day"]
    length = 7 if (last - first).days >= MOST_DAYS else 1
    first -= timedelta(first.weekday() % length)
    periods = [Period(first + timedelta(n)) for n in range(0, (last - first).days + 1, length)]

    def period_of(day: date) -> Period:
        return periods[min(max(0, (day - first).days // length), len(periods) - 1)]

    for row in days:
        period = period_of(row["day"])
        for name in counts:
            setattr(period, name, getattr(period, name) + row[name])
    finished = attempts.exclude(finished_at=None).values_list("user", "item")
    for _, _, moment in finished.annotate(Min("finished_at")):
        period_of(timezone.localdate(moment)).finished += 1
    for place, period in enumerate(periods):
        period.so_far = period.finished + (periods[place - 1].so_far if place else 0)
    return Timeline(periods, "day" if length == 1 else "week", len(user_ids) * len(items))
