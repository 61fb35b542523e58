"""The errors raised for text that cannot be read."""

Span = tuple[int, int]


class ReadError(ValueError):
    """Text that cannot be read, with the characters at fault."""

    def __init__(self, message: str, span: Span | None = None, mistake: str = "syntax") -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.mistake = mistake


class ProblemError(ValueError):
    """A problem cannot be read or drawn. The message names the place and the cause."""
