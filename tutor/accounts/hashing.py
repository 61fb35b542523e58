from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from django.contrib.auth.hashers import Argon2PasswordHasher

from tutor.pool.turns import asker

T = TypeVar("T")

# Lines must still be checked while a year group signs in, or somebody guesses. They are always the
# same threads, since the allocator keeps a hash's memory for each thread that has made one.
_threads = ThreadPoolExecutor(2, "hashing")


def _aside(work: Callable[..., T], *arguments: Any) -> T:
    with asker.get().stepping_aside():
        return _threads.submit(work, *arguments).result()


class Hasher(Argon2PasswordHasher):
    """Argon2id with 19 MiB and two passes."""

    time_cost, memory_cost, parallelism = 2, 19 * 1024, 1

    def encode(self, *arguments: Any) -> str:
        return _aside(super().encode, *arguments)

    def verify(self, password: str, encoded: str) -> bool:
        return _aside(super().verify, password, encoded)
