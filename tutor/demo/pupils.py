"""A simulated student. It only chooses what to type: the real checker and hints answer it."""

import random
import re
import uuid
from datetime import timedelta

from django.db.models import F

from tutor.accounts.owners import Owner
from tutor.assignments.models import Item
from tutor.attempts import hints, proofs
from tutor.attempts.access import open_attempt
from tutor.attempts.models import Attempt, Move
from tutor.attempts.posts import Post
from tutor.exercises import solutions

_WRONG_REASONS = ("the figure", "given", "algebra", "SSA", "alternate angles", "base angles")


class Pupil:
    def __init__(self, user_id: int, rng: random.Random) -> None:
        self._owner = Owner(user_id)
        self._rng = rng
        self._care = rng.uniform(0.45, 0.95)  # the chance of getting a line right at once

    def work_through(self, items: list[Item], days: tuple[int, int]) -> None:
        """Work on the items between two ages, in days, and date the work back to then."""
        earliest, latest = days
        count = len(items) if latest else self._rng.randint(0, len(items))
        ages = sorted(
            (self._rng.uniform(latest + 0.1, earliest) for _ in range(count)), reverse=True
        )
        for item, age in zip(items, ages, strict=False):
            self._solve(item)
            _date_back(self._attempt(item), timedelta(age))
            self._care += (1 - self._care) * 0.07

    def _solve(self, item: Item) -> None:
        """Follow the stored solution, with slips and hints as likely as the pupil is careless."""
        rng = self._rng
        for verdict in solutions.solve_now(self._attempt(item).source).verdicts:
            gives_up = rng.random() > 0.72 + 0.28 * self._care
            if gives_up:
                slips = rng.choice([1, 3, 3])
            else:
                slips = 1 if rng.random() > self._care else 0
            if " by " not in verdict["read_as"]:
                slips = 0
            for _ in range(slips):
                if self._write(item, self._slip(verdict["read_as"])):
                    return  # the slip was right after all, and the rest no longer fits
            if gives_up:
                return
            rungs = rng.randint(1, 3) if rng.random() > self._care + 0.15 else 0
            for _ in range(rungs):
                attempt = self._attempt(item)
                hints.request_hint(attempt, Post(Move.Kind.HINT, uuid.uuid4(), attempt.stamp))
            self._write(item, verdict["read_as"])

    def _slip(self, line: str) -> str:
        """The line with no reason, with a wrong one, or with two points swapped."""
        statement, _, reason = line.partition(" by ")
        letters = sorted(set(re.findall("[A-Z]", statement)))
        a, b = self._rng.sample(letters, 2) if len(letters) > 1 else ("A", "B")
        other = self._rng.choice([wrong for wrong in _WRONG_REASONS if wrong not in reason])
        return self._rng.choice(
            [
                statement,
                f"{statement} by {other}",
                f"{_swapped(statement, a, b)} by {reason}",
            ]
        )

    def _write(self, item: Item, line: str) -> bool:
        """Send the line, and return whether it was accepted."""
        attempt = self._attempt(item)
        proofs.add_line(attempt, Post(Move.Kind.LINE, uuid.uuid4(), attempt.stamp, line))
        return self._attempt(item).stamp != attempt.stamp

    def _attempt(self, item: Item) -> Attempt:
        return open_attempt(self._owner, item.exercise, item)


def _swapped(statement: str, a: str, b: str) -> str:
    """In its second half only, or it would often be as true as before."""
    half = len(statement) // 2
    return statement[:half] + statement[half:].translate({ord(a): b, ord(b): a})


def _date_back(attempt: Attempt, age: timedelta) -> None:
    if attempt.pk:
        attempt.moves.update(made_at=F("made_at") - age)
        attempt.milestones.update(reached_at=F("reached_at") - age)
        times = ("started_at", "updated_at", "finished_at", "progressed_at")
        Attempt.objects.filter(pk=attempt.pk).update(**{name: F(name) - age for name in times})
