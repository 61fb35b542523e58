"""The limits past which input is refused. docs/users/language.md lists them for users."""

MAX_FILE_BYTES = 2_100_000

MAX_LINE_CHARACTERS = 2_000

MAX_LINES = 500

MAX_THEOREMS = 30

MAX_THEOREM_LINES = 5_000  # of all the theorems in a file

MAX_THEOREM_DEPTH = 5

MAX_POINTS = 60

MAX_NESTING = 50

MAX_DIGITS = 30

MAX_POWER = 12

MAX_CHAIN = 8
