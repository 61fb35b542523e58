"""Cuts text into tokens, by the tables of a `Lexicon`.

Algebra's lexicon is in `tokenizer`, and geometry's in `geometry.reading.tokens`.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote


class Token(NamedTuple):
    """A word, number or symbol of a line, with its place in the line as it was typed.

    `kind` is a class of tokens, such as "number", "word", "name", "function" or "end". Each symbol
    is a class of its own, named by its standard form: "<=" and "⩽" both have the kind "≤".
    """

    kind: str
    text: str
    key: str  # the standard form of the text, which tables of words are looked up by
    start: int
    end: int
    is_spaced: bool = False  # whether there is white space before it

    @property
    def span(self) -> Span:
        return self.start, self.end


class Lexicon(NamedTuple):
    """What the tokens of a language look like.

    Each alternative of `pattern` is a named group. A match of "space" is skipped, and a match of
    "symbol" is looked up in `symbols`. Any other goes to the reader of that name, which may cut
    it into several tokens. If there is no such reader, the group's name is the token's kind.
    """

    pattern: re.Pattern[str]
    symbols: Mapping[str, str]  # the standard form of each symbol that has another
    readers: Mapping[str, Callable[[re.Match[str]], Iterable[Token]]]


def any_of(forms: Iterable[str]) -> str:
    """A regular expression for any of these texts, which prefers the longest."""
    return "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))


def scan(text: str, lexicon: Lexicon, start: int = 0) -> list[Token]:
    """The tokens from `start` on. Raises `ReadError` at a character that begins no token."""
    pattern, symbols, readers = lexicon
    tokens: list[Token] = []
    position = start
    is_spaced = False
    while position < len(text):
        match = pattern.match(text, position)
        if not match:
            message = f"{quote(text[position])} has no meaning in a formula."
            raise ReadError(message, (position, position + 1))
        group = str(match.lastgroup)
        typed = match[0]
        end = match.end()
        if group == "symbol":
            symbol = symbols.get(typed, typed)
            tokens.append(Token(symbol, typed, symbol, position, end, is_spaced))
        elif group in readers:
            first, *others = readers[group](match)
            tokens.append(first._replace(is_spaced=True) if is_spaced else first)
            tokens += others
        elif group != "space":
            tokens.append(Token(group, typed, typed, position, end, is_spaced))
        position = end
        is_spaced = group == "space"
    return tokens


def span_of(tokens: Sequence[Token]) -> Span:
    return tokens[0].start, tokens[-1].end
