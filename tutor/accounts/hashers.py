"""The password hasher: Argon2id, with a bound on how many hashes are computed at once."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from django.contrib.auth.hashers import Argon2PasswordHasher

from tutor.pool.blocking import blocking_call

Result = TypeVar("Result")

# Lines must still be checked while a year group signs in, or somebody guesses passwords. Fixed
# threads are used, and not a semaphore, because the allocator keeps a hash's memory for each
# thread that has ever computed one.
_hashing_threads = ThreadPoolExecutor(2, "hashing")


class ThrottledArgon2Hasher(Argon2PasswordHasher):
    """Stored hashes name only the algorithm and its parameters, and not this class."""

    time_cost = 2
    memory_cost = 19 * 1024  # KiB
    parallelism = 1

    def encode(self, password: str, salt: str) -> str:
        return _run_in_hashing_thread(partial(super().encode, password, salt))

    def verify(self, password: str, encoded: str) -> bool:
        return _run_in_hashing_thread(partial(super().verify, password, encoded))


def _run_in_hashing_thread(compute: Callable[[], Result]) -> Result:
    with blocking_call():
        return _hashing_threads.submit(compute).result()
