"""Creates the private exercises of a user or a guest, up to a quota.

Each asks for the proof of a fact that the Explore page found, or is a copy of another exercise with
fresh numbers.
"""

import hashlib
import secrets

from django.utils.crypto import salted_hmac

from geometry_core.tutoring import Exploration
from tutor.accounts.owners import Owner
from tutor.exercises.models import Exercise, Version
from tutor.exercises.publishing import publish
from tutor.locks import exclusive
from tutor.pool import jobs
from tutor.pool.errors import Complaint
from tutor.pool.pools import LINE_POOL, SHORT_JOB_POOL

MAX_EXERCISES = 50


class Refused(Exception):
    """No exercise was made. The message tells the visitor why."""


def create_from_discovery(owner: Owner, exploration: Exploration, fact: str) -> Exercise:
    """The owner's exercise of proving `fact`, made if need be. May raise `Unavailable`.

    The browser only names the fact: the exercise's text is the one that the core wrote.
    """
    text = next(
        (
            discovery.exercise
            for discovery in exploration.discoveries
            if discovery.statement.text == fact
        ),
        None,
    )
    if text is None:
        raise Refused("That fact is not among those found this time. Choose again from the list.")
    return _get_or_create(owner, text)


def create_variant(owner: Owner, version: Version) -> Exercise:
    """A copy of the exercise with fresh numbers. May raise `Refused` or `Unavailable`."""
    if (
        text := SHORT_JOB_POOL.run(jobs.another, version.source, secrets.randbits(32), deadline=15)
    ) is None:
        raise Refused("No fresh numbers were found that suit this exercise.")
    return _get_or_create(owner, text)


def _get_or_create(owner: Owner, text: str) -> Exercise:
    """The owner's exercise with this text, which is read and published if it is new."""
    digest = hashlib.sha256(text.encode()).hexdigest()
    if exercise := _existing_or_check_quota(owner, digest):
        return exercise
    reading = LINE_POOL.run(jobs.read, text.encode())
    if isinstance(reading, Complaint):
        raise Refused(f"That fact could not be made into an exercise. {reading.message}")
    # The same for two clicks, so that the unique slug lets only one of them make an exercise.
    slug = "own-" + salted_hmac(__name__, f"{owner} {digest}", algorithm="sha256").hexdigest()[:16]
    with exclusive(owner.lock):
        if exercise := _existing_or_check_quota(owner, digest):
            return exercise
        exercise, is_new = Exercise.objects.get_or_create(
            slug=slug, defaults={"user_id": owner.user_id, "guest": owner.guest}
        )
        if is_new:
            publish(exercise, digest, reading.problem, reading.drawing)
    return exercise


def _existing_or_check_quota(owner: Owner, digest: str) -> Exercise | None:
    """The owner's exercise with this text, or None. Raises `Refused` if no more may be made."""
    owned = Exercise.objects.of(owner)
    exercise = owned.filter(current__digest=digest).first()
    if exercise is None and owned.count() >= MAX_EXERCISES:
        raise Refused(
            f"You may keep {MAX_EXERCISES} exercises of your own, and have no room for another. "
            "Open one that you no longer want, and delete it at the foot of its page."
        )
    return exercise
