"""Passwords for sign-in cards. They can be printed again, though none is stored."""

import secrets

from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.utils.crypto import salted_hmac

# Syllables are easy to copy, and leave out the letters that look like others.
_SYLLABLES = [first + second for first in "bdfghjkmnprstvwz" for second in "aeou"]
# A whole class is hashed in one request. The first sign-in brings each up to full strength.
_ITERATIONS = 10_000


def password_for(seed: str) -> str:
    """48 random bits, such as "bako-temu-ragu-nofe"."""
    digest = salted_hmac(__name__, seed, algorithm="sha256").digest()
    syllables = [_SYLLABLES[byte % len(_SYLLABLES)] for byte in digest[:8]]
    return "-".join(a + b for a, b in zip(syllables[::2], syllables[1::2], strict=True))


def new_card() -> dict[str, str]:
    """The fields of a user who is to sign in with a new card."""
    seed, hasher = secrets.token_hex(16), PBKDF2PasswordHasher()
    hashed = hasher.encode(password_for(seed), hasher.salt(), _ITERATIONS)
    return {"card_seed": seed, "password": hashed}
