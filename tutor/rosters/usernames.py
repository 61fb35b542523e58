"""Makes usernames from names, in letters that any keyboard has."""

import re
from collections.abc import Callable
from itertools import count

from anyascii import anyascii

_LONGEST_PART = 14


def suggest(name: str) -> str:
    """The first and the last name, in ASCII: "José de la Cruz" gives "jose.cruz"."""
    words = [re.sub("[^a-z0-9]", "", anyascii(word).lower()) for word in name.split()]
    words = [word[:_LONGEST_PART] for word in words if word]
    return ".".join([*words[:1], *words[1:][-1:]]) or "student"


def first_free(wanted: str, is_taken: Callable[[str], bool]) -> str:
    """The wanted name, with a number after it if it is taken."""
    numbered = (f"{wanted}{number if number > 1 else ''}" for number in count(1))
    return next(username for username in numbered if not is_taken(username))
