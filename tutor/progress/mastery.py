"""How well each student uses each rule. `templates/progress/method.html` explains it to them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import QuerySet
from django.utils.functional import cached_property

from geometry_core import tutoring
from tutor.attempts.models import Move

FADING = 0.8  # the weight of a use, relative to the one after it
MASTERED = 0.85  # which takes three uses, all of them unaided
PRACTISING = 0.55
WHOLE_HINT = 3  # the rung of a hint that gives the line itself
NO_SKILLS = ("", "given", "shown above", "the figure", "construction")


@dataclass
class Skill:
    rule: str
    marks: list[float] = field(default_factory=list)  # one for each use, the oldest first

    @cached_property
    def level(self) -> float:
        """An exponentially weighted mean of the marks, from 0 to 1.

        It includes one imagined use at a half, so that no single line decides it.
        """
        weights = [FADING**age for age in reversed(range(len(self.marks)))]
        total = sum(weight * mark for weight, mark in zip(weights, self.marks, strict=True))
        return (total + 0.5) / (sum(weights) + 1)

    @property
    def percent(self) -> int:
        return int(100 * self.level)  # rounded down, so that 85 always means mastered

    @property
    def band(self) -> str:
        if self.level >= MASTERED:
            return "mastered"
        return "practising" if self.level >= PRACTISING else "weak"

    @property
    def unaided(self) -> int:
        return self.marks.count(1)


def skills(moves: QuerySet[Move]) -> dict[int, dict[str, Skill]]:
    """Each user's skills, by rule. All the tries at one line with one rule are a single use.

    A use scores 1 if it is right at once, ½ after a mistake or a nudge, and 0 if it is never right
    or the hint gave the line.
    """
    uses: dict[tuple[int, str, int, int], float] = {}
    lines = moves.filter(status__in=("ok", *Move.WRONG), guided=False).exclude(rule__in=NO_SKILLS)
    for user, rule, attempt, revision, status, rungs in lines.order_by("pk").values_list(
        "attempt__user", "rule", "attempt", "revision", "status", "rungs"
    ):
        use = user, rule, attempt, revision
        if status != "ok" or rungs >= WHOLE_HINT:
            uses[use] = 0.0
        else:
            uses[use] = 0.5 if rungs or use in uses else 1.0
    by_user: dict[int, dict[str, Skill]] = defaultdict(dict)
    for (user, rule, _, _), mark in uses.items():
        by_user[user].setdefault(rule, Skill(rule)).marks.append(mark)
    return by_user


def in_book_order(rules: Iterable[str]) -> list[str]:
    """Teachers' own theorems come last."""
    book = [rule for chapter in tutoring.syllabus().chapters.values() for rule in chapter]
    places = {rule: place for place, rule in enumerate(book)}
    return sorted(set(rules), key=lambda rule: (places.get(rule, len(book)), rule))
