"""The one error that reading raises, and the limits past which it refuses to read."""

Span = tuple[int, int]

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


class ReadError(ValueError):
    """Text that cannot be read, with the characters at fault."""

    def __init__(self, message: str, span: Span | None = None, mistake: str = "syntax") -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.mistake = mistake


def quote(text: str, most: int = 40) -> str:
    """Quote a piece of the user's text within a message."""
    text = " ".join(text.split())
    text = "".join(letter if letter.isprintable() else "�" for letter in text)
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"
