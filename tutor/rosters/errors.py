"""The one error that reading a roster raises, and the limits past which it refuses."""

MOST_BYTES = 2_000_000
MOST_UNPACKED_BYTES = 20_000_000
MOST_ROWS = 5_000
MOST_COLUMNS = 200
MOST_STUDENTS = 500
LONGEST_NAME = 100
LONGEST_USERNAME = 60


class RosterError(ValueError):
    """The message names the place, the cause and the way to mend it."""
