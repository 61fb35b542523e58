"""Work for which no request waits.

`tasks` runs it on a Celery worker if one is up, and otherwise in a thread of this process.
`broker` is the connection to Celery and Redis. The apps define the work itself.
"""

from tutor.background.tasks import QueueTask as Chore  # noqa: F401  # FORWARD
from tutor.background.tasks import claim_rows as some_of  # noqa: F401  # FORWARD
