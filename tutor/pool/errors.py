"""The ways in which a job can fail to give a result."""

from dataclasses import dataclass


class Unavailable(Exception):
    """A job gave no result: it ran out of time or memory, or it failed, or it never began."""


class Busy(Unavailable):
    """No worker was free for the job, so it never began."""


class WorkerLost(Exception):
    """The worker died, or was killed at the job's deadline. Callers see it as `Unavailable`."""


class JobFailed(Exception):
    """The job raised an exception in the worker. Callers see it as `Unavailable`.

    The first line of the message is safe to log, and the rest is the worker's traceback.
    """


@dataclass(frozen=True)
class Complaint:
    """What a job returns when the fault lies in the text that it was given."""

    message: str
