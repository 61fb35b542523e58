"""Says for whom the current thread's jobs run, so that workers can be shared fairly."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Requester(NamedTuple):
    """Whoever asks for a job.

    A tenant is the unit among which workers are shared. Each user is a tenant. Anybody can become
    any number of guests, so all guests are members of the one tenant `GUESTS`.
    """

    tenant: str
    member: str = ""


GUESTS = "guests"
# The server's own work, such as loading the library, is exempt from the limits on tenants.
SERVER = Requester(tenant="")

current_requester = ContextVar("current_requester", default=SERVER)


@contextmanager
def on_behalf_of(requester: Requester) -> Iterator[None]:
    """Charge the jobs that are run inside the block to this requester."""
    token = current_requester.set(requester)
    try:
        yield
    finally:
        current_requester.reset(token)
