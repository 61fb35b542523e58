"""Passwords for the sign-in cards that a teacher prints for a class.

A password is derived from a random seed and the secret key. So a card can be printed again,
although only the seed and the usual hash are stored.
"""

import secrets

from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.utils.crypto import salted_hmac

# Changing this salt would change the password of every card that is printed again.
_HMAC_SALT = "tutor.accounts.cards"
# These 64 syllables are easy to copy, and leave out the letters that look like others.
_SYLLABLES = [consonant + vowel for consonant in "bdfghjkmnprstvwz" for vowel in "aeou"]
_SYLLABLES_PER_PASSWORD = 8
# A whole class is hashed in one request, so the hash is weak at first. Django replaces it with a
# full-strength one at the first sign-in.
_ITERATIONS = 10_000


def password_for(seed: str) -> str:
    """A password of 48 bits, such as "bako-temu-ragu-nofe"."""
    digest = salted_hmac(_HMAC_SALT, seed, algorithm="sha256").digest()
    syllables = [_SYLLABLES[byte % len(_SYLLABLES)] for byte in digest[:_SYLLABLES_PER_PASSWORD]]
    pairs = zip(syllables[::2], syllables[1::2], strict=True)
    return "-".join(first + second for first, second in pairs)


def new_card() -> dict[str, str]:
    """The values of the fields of a `User` who is to sign in with a new card."""
    seed = secrets.token_hex(16)
    hasher = PBKDF2PasswordHasher()
    password_hash = hasher.encode(password_for(seed), hasher.salt(), _ITERATIONS)
    return {"card_seed": seed, "password": password_hash}
