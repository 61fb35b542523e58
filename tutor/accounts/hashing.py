import threading
from typing import Any

from django.contrib.auth.hashers import Argon2PasswordHasher

# Lines must still be checked while a year group signs in, or somebody guesses.
_at_once = threading.Semaphore(2)


class Hasher(Argon2PasswordHasher):
    """Argon2id with 19 MiB and two passes."""

    time_cost, memory_cost, parallelism = 2, 19 * 1024, 1

    def encode(self, *arguments: Any) -> str:
        with _at_once:
            return super().encode(*arguments)

    def verify(self, password: str, encoded: str) -> bool:
        with _at_once:
            return super().verify(password, encoded)
