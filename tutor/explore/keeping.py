"""A visitor's own exercises: each is made from a discovery, or is like another exercise."""

import hashlib
import secrets

from django.utils.crypto import salted_hmac

from geometry_core.tutoring import Exploration
from tutor.accounts.owners import Owner
from tutor.exercises.models import Exercise, Version
from tutor.exercises.publishing import publish
from tutor.locks import exclusive
from tutor.pool import jobs
from tutor.pool.pools import HINTS, LINES

MOST_EXERCISES = 50


class Refused(Exception):
    """No exercise was made. The message tells the visitor why."""


def keep(owner: Owner, exploration: Exploration, fact: str) -> Exercise:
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


def keep_another(owner: Owner, version: Version) -> Exercise:
    """With fresh numbers. May raise `Unavailable`."""
    if (text := HINTS.run(jobs.another, version.source, secrets.randbits(32), deadline=15)) is None:
        raise Refused("No fresh numbers were found that suit this exercise.")
    return _get_or_create(owner, text)


def _get_or_create(owner: Owner, text: str) -> Exercise:
    digest = hashlib.sha256(text.encode()).hexdigest()
    if exercise := _made_before(owner, digest):
        return exercise
    reading = LINES.run(jobs.read, text.encode())
    if isinstance(reading, str):
        raise Refused(f"That fact could not be made into an exercise. {reading}")
    # The same for two clicks, so that the unique slug lets only one of them make an exercise.
    slug = "own-" + salted_hmac(__name__, f"{owner} {digest}", algorithm="sha256").hexdigest()[:16]
    with exclusive(owner.lock):
        if exercise := _made_before(owner, digest):
            return exercise
        exercise, is_new = Exercise.objects.get_or_create(
            slug=slug, defaults={"user_id": owner.user_id, "guest": owner.guest}
        )
        if is_new:
            publish(exercise, digest, *reading)
    return exercise


def _made_before(owner: Owner, digest: str) -> Exercise | None:
    """The exercise with this text, or None if there is room to make it."""
    owned = Exercise.objects.of(owner)
    exercise = owned.filter(current__digest=digest).first()
    if exercise is None and owned.count() >= MOST_EXERCISES:
        raise Refused(
            f"You may keep {MOST_EXERCISES} exercises of your own, and have no room for another. "
            "Open one that you no longer want, and delete it at the foot of its page."
        )
    return exercise
