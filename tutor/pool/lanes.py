from tutor.pool.pools import ALL_POOLS as ALL  # noqa: F401  # FORWARD
from tutor.pool.pools import BACKGROUND as CHORES  # noqa: F401  # FORWARD
from tutor.pool.pools import HINTS, LINES, SEARCHES, STUDIES  # noqa: F401  # FORWARD
from tutor.pool.pools import WorkerPool as Lane  # noqa: F401  # FORWARD
