"""Parts a line of working into its label, statement, reason and citations.

    3.      So           AB = AC     by base angles   from 1, 2
    label   connective   statement   reason           citations

The steps work on tokens, and know no mathematics. Each subject gives a `LineStyle`, which lists
its words and says when one of them belongs to the mathematics after all, as "by" may be b·y.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS, MAX_LINES

ROMAN_NUMERALS = {
    tens + units: 10 * len(tens) + value
    for tens in ("", "x")
    for value, units in enumerate("i ii iii iv v vi vii viii ix x".split(), 1)
}
_OPENING_BRACKETS = ("(", "[")
_CLOSING_BRACKETS = (")", "]")
_COLUMN_SEPARATORS = (",", ";", "-")
_BEFORE_REASON = ("by", "because", "since", "as", "reason", "using", ":", *_OPENING_BRACKETS)
_AFTER_REASON = (",", *_OPENING_BRACKETS, *_CLOSING_BRACKETS)
_BEFORE_CITATIONS = ("from", "using", "by", ",", "line", "step", "on", "in", *_OPENING_BRACKETS)
_AMONG_CITATIONS = ("line", "step", "statement", "and", "-", "to", "given", "the", *_AFTER_REASON)
# In "by adding 1 and 2", the verb is the reason and its objects are the citations.
_COMBINING_VERBS = ("adding", "subtracting", "substituting", "combining", "comparing", "equating")
_ANGLE_SUMS = ("180", "360")
# Each split that is offered may be parsed, so their number is limited.
_MAX_REASON_WORD_SPLITS = 4
_MAX_COLUMN_SPLITS = 6


class LineToken(Protocol):
    """What is used here of the scanner's tokens. `key` is the standard form of `text`."""

    @property
    def kind(self) -> str: ...
    @property
    def text(self) -> str: ...
    @property
    def key(self) -> str: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


TokenT = TypeVar("TokenT", bound=LineToken)


@dataclass(frozen=True)
class LineStyle(Generic[TokenT]):
    """How a subject's lines are written. Words and marks are listed by their keys."""

    # In each of the two patterns, the last group that matches is the number.
    opening_label: re.Pattern[str]
    closing_label: re.Pattern[str] | None
    connectives: Collection[str]  # such as "so" and "hence", before the statement
    closing_marks: Collection[str]  # such as ".", after everything
    allows_repeats: bool  # whether there may be several connectives, and several closing marks
    reason_words: Collection[str]  # such as "by" and "because"
    separators: Collection[str]  # which may stand between the statement and a reason word
    # Whether the token at this index is part of the statement, though it is in a list above.
    is_mathematics: Callable[[Sequence[TokenT], int], bool]
    # Whether the tokens from this index to the end are words, and so may be a reason.
    is_prose: Callable[[Sequence[TokenT], int], bool]
    # The keys after which a bracket is always mathematics, such as "√".
    operators: Collection[str] = ()


class LineLabel(NamedTuple):
    number: int | None  # None if the line has no label
    rest: Span  # the line without the label


@dataclass(frozen=True)
class LineSplit(Generic[TokenT]):
    statement: list[TokenT]
    support: list[TokenT]  # the reason and the citations, with the word or bracket before them


@dataclass(frozen=True)
class Support(Generic[TokenT]):
    reason: list[TokenT]
    citing: list[TokenT]


class Citation(NamedTuple):
    number: int  # the label of the line that is cited
    span: Span


def read_label(text: str, style: LineStyle[TokenT]) -> LineLabel:
    """The number that a line gives itself, as in "3. …", "(iii) …" and "… ...(3)"."""
    if match := style.opening_label.match(text):
        rest = (match.end(), len(text))
    elif style.closing_label and (match := style.closing_label.search(text[:MAX_LINE_CHARACTERS])):
        rest = (0, match.start())
    else:
        return LineLabel(None, (0, len(text)))
    return LineLabel(numeral_value(match[match.lastindex or 0]), rest)


def numeral_value(numeral: str) -> int:
    return int(numeral) if numeral.isdigit() else ROMAN_NUMERALS[numeral]


def drop_connectives(tokens: list[TokenT], style: LineStyle[TokenT]) -> list[TokenT]:
    while tokens and tokens[0].key in style.connectives and not style.is_mathematics(tokens, 0):
        tokens = tokens[1:]
        if not style.allows_repeats:
            break
    return tokens


def drop_closing_marks(tokens: list[TokenT], style: LineStyle[TokenT]) -> list[TokenT]:
    while tokens and tokens[-1].key in style.closing_marks:
        if style.is_mathematics(tokens, len(tokens) - 1):
            break
        tokens = tokens[:-1]
        if not style.allows_repeats:
            break
    return tokens


def candidate_splits(tokens: list[TokenT], style: LineStyle[TokenT]) -> Iterator[LineSplit[TokenT]]:
    """Where the statement may end and its support begin, likeliest first. There is at least one.

    The reason may follow a word such as "by", or stand in brackets at the end. Then comes the
    split with no reason, and last a reason in a second column or after a comma. A caller that
    can tell a statement from other text takes the first split that it can read.
    """

    def split_at(index: int, separators: Collection[str]) -> LineSplit[TokenT]:
        is_separated = index > 0 and tokens[index - 1].key in separators
        statement_end = index - 1 if is_separated else index
        return LineSplit(tokens[:statement_end], tokens[index:])

    reason_starts = [
        index
        for index, token in enumerate(tokens)
        if token.key in style.reason_words and not style.is_mathematics(tokens, index)
    ]
    # "BY" is more likely a segment, and a line is unlikely to start with its reason.
    reason_starts.sort(key=lambda index: tokens[index].text == "BY" or index == 0)
    for index in reason_starts[:_MAX_REASON_WORD_SPLITS]:
        yield split_at(index, style.separators)

    bracket = _final_bracket(tokens, style.operators)
    if bracket is not None and style.is_prose(tokens, bracket):
        yield split_at(bracket, ())

    yield LineSplit(tokens, [])

    column_starts = [index for index in range(2, len(tokens)) if _starts_column(tokens, index)]
    for index in column_starts[:_MAX_COLUMN_SPLITS]:
        if tokens[index].kind == "word" and style.is_prose(tokens, index):
            yield split_at(index, _COLUMN_SEPARATORS)


def _final_bracket(tokens: Sequence[LineToken], operators: Collection[str]) -> int | None:
    """The index of the bracket that the last token closes, unless it follows an operator."""
    depth = 0
    for index in range(len(tokens) - 1, -1, -1):
        key = tokens[index].key
        if key in _CLOSING_BRACKETS:
            depth += 1
        elif key in _OPENING_BRACKETS:
            depth -= 1
        if depth <= 0:
            is_operand = index > 0 and tokens[index - 1].key in operators
            return index if key in _OPENING_BRACKETS and not is_operand else None
    return None


def _starts_column(tokens: Sequence[LineToken], index: int) -> bool:
    previous = tokens[index - 1]
    return tokens[index].start - previous.end > 1 or previous.key in _COLUMN_SEPARATORS


def split_support(tokens: list[TokenT]) -> Support[TokenT]:
    """Part the reason from the citations, which come after it or else open with "from"."""
    keys = [token.key for token in tokens]
    if keys[:1] == ["from"]:
        end = keys.index("by") if "by" in keys else len(keys)
        return Support(_trim_reason(tokens[end:]), tokens[1:end])
    for index, token in enumerate(tokens):
        following = tokens[index + 1 :]
        if not is_citation_list(following):
            continue
        numbers = [each.text for each in following if each.kind == "number"]
        if token.key in _COMBINING_VERBS and len(numbers) > 1:
            return Support(_trim_reason(tokens[: index + 1]), following)
        # "angles on a line 180" does not cite line 180.
        is_angle_sum = len(numbers) == 1 and numbers[0] in _ANGLE_SUMS and token.key != "from"
        if token.key in _BEFORE_CITATIONS and not is_angle_sum:
            return Support(_trim_reason(tokens[:index]), following)
    return Support(_trim_reason(tokens), [])


def _trim_reason(tokens: list[TokenT]) -> list[TokenT]:
    while tokens and tokens[0].key in _BEFORE_REASON:
        tokens = tokens[1:]
    while tokens and tokens[-1].key in _AFTER_REASON:
        tokens = tokens[:-1]
    return tokens


def is_citation_list(tokens: Sequence[LineToken]) -> bool:
    """Whether the tokens are only numbers and the words between them, as in "lines 1 and 3"."""
    others = [token for token in tokens if token.kind != "number"]
    return len(others) < len(tokens) and all(token.key in _AMONG_CITATIONS for token in others)


def read_citations(tokens: Sequence[LineToken]) -> list[Citation]:
    """The lines that are cited, with "2-4" and "2 to 4" written out. Refuses a decimal number."""
    citations: list[Citation] = []
    for index, token in enumerate(tokens):
        if token.kind != "number":
            continue
        span = (token.start, token.end)
        if not token.text.isdigit():
            raise ReadError("Cite lines by their numbers, as in “from 2, 3”.", span)
        number = int(token.text)
        previous = citations[-1].number if citations else 0
        if previous and tokens[index - 1].key in ("-", "to") and number - previous <= MAX_LINES:
            citations += [Citation(between, span) for between in range(previous + 1, number)]
        citations.append(Citation(number, span))
    return citations
