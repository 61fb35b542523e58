"""The one error that reading a roster raises, and the limits past which it refuses."""

MAX_BYTES = 2_000_000
MAX_UNPACKED_BYTES = 20_000_000
MAX_ROWS = 5_000
MAX_COLUMNS = 200
MAX_STUDENTS = 500
MAX_NAME_LENGTH = 100
MAX_USERNAME_LENGTH = 60


class RosterError(ValueError):
    """The message names the place, the cause and the way to mend it."""
