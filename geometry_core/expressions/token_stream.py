"""A position in a list of tokens, with the look-ahead and the errors that a parser needs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from geometry_core.expressions.scanner import Token
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote

CLOSING_BRACKETS = {"(": ")", "[": "]", "{": "}"}


class UnexpectedToken(ReadError):
    """The grammar does not allow this token here. A caller may catch it to word it differently."""

    def __init__(self, token: Token, message: str = "", span: Span | None = None) -> None:
        message = message or f"{quote(token.text)} was not expected here."
        super().__init__(message, span or token.span)
        self.token = token


class TokenStream:
    """The tokens must close with one of the kind "end", which is never consumed."""

    def __init__(self, tokens: Sequence[Token], max_depth: int) -> None:
        self.tokens = tokens
        self.position = 0
        self._depth = 0
        self._max_depth = max_depth

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def previous(self) -> Token:
        return self.tokens[self.position - 1]

    def peek(self, ahead: int) -> Token:
        """The token that many places after the next one."""
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self, *kinds: str) -> Token | None:
        """Consume and return the next token if it is of one of these kinds."""
        token = self.tokens[self.position]
        if token.kind not in kinds:
            return None
        self.position += 1
        return token

    def span_since(self, position: int) -> Span:
        """The characters from the token at that position to the last one consumed."""
        return self.tokens[position].start, self.tokens[max(position, self.position - 1)].end

    def close(self, opener: Token, *kinds: str) -> Token:
        """Consume the token that closes `opener`, which must be of one of these kinds."""
        if closer := self.take(*kinds):
            return closer
        if self.next.kind == "end" or self.next.kind in CLOSING_BRACKETS.values():
            raise UnexpectedToken(self.next, f"This “{opener.text}” is never closed.", opener.span)
        raise UnexpectedToken(self.next)

    def finish(self) -> None:
        """Raise `UnexpectedToken` unless every token has been consumed."""
        token = self.next
        if token.kind in CLOSING_BRACKETS.values():
            raise UnexpectedToken(token, f"This “{token.text}” closes no bracket.")
        if token.kind != "end":
            raise UnexpectedToken(token)

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Count a level of recursion, so that deep input is refused before the stack overflows."""
        self._depth += 1
        try:
            if self._depth > self._max_depth:
                raise ReadError("This is nested too deeply.", self.next.span, "limit")
            yield
        finally:
            self._depth -= 1
