from tutor.pool.errors import Unavailable  # noqa: F401  # FORWARD
