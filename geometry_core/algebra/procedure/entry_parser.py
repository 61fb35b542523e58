"""Reads a line of a procedure, which holds one or more entries: "name = value", or a bare value."""

import re
import unicodedata
from dataclasses import dataclass

from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.procedure.algorithm import Ask
from geometry_core.algebra.procedure.answers import WrittenAnswer
from geometry_core.expressions.parser import Parser
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Grid, Node, Sym
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import listed

# The start of a named entry, such as "b1 =", "f′(x) =", "x_{2} ≈" or "kind is".
_NAME = re.compile(r"\s*([^\W\d_]+[\w{}]*['′]?)\s*(?:\([a-zA-Z]\)\s*)?(?:=|≈|:|\sis\s)")
_NAME_OF_CONDITION = re.compile(r"\s*(\w+)\s*:")
_SEPARATOR = r"[,;]|\s(?:and|or)\s"
_LETTER_WITH_SUBSCRIPT = re.compile(r"[^\W\d_]\d*")


@dataclass(frozen=True)
class TypedEntry:
    """A name, which is empty for a bare value, and where in the line its values stand."""

    name: str
    value_spans: tuple[Span, ...]

    @property
    def span(self) -> Span:
        return self.value_spans[0][0], self.value_spans[-1][1]


def split_entries(typed: TypedLine) -> list[TypedEntry]:
    """The entries of a line. "x1 = 2, 3; y = 4" has two, and the first of them has two values."""
    entries: list[TypedEntry] = []
    for start, end in typed.pieces(_SEPARATOR):
        if match := _NAME.match(typed.text, start, end):
            name = re.sub(r"[_{}]", "", unicodedata.normalize("NFKC", match[1])).replace("′", "'")
            entries.append(TypedEntry(name, ((match.end(), end),)))
        elif entries:
            entries[-1] = TypedEntry(entries[-1].name, (*entries[-1].value_spans, (start, end)))
        else:
            entries.append(TypedEntry("", ((start, end),)))
    return entries


def start_of_condition(typed: TypedLine, name: str) -> int:
    """Where a condition starts, in a line that may open with this name and a colon."""
    match = _NAME_OF_CONDITION.match(typed.text, typed.start)
    if match and unicodedata.normalize("NFKC", match[1]).replace("_", "") == name:
        return match.end()
    return typed.start


def read_answer(
    text: str, span: Span, ask: Ask | None, vocabulary: Vocabulary
) -> list[WrittenAnswer]:
    """Any working, followed by the answer: "4·2 − 3 = 5" gives 4·2 − 3 and then 5.

    Raises `ReadError`. If `ask` wants a word, only one of its choices can be read.
    """
    if ask is None or not ask.choices:
        return [*_read_equal_formulas(text, span, vocabulary)]
    word = text[slice(*span)].strip().lower()
    if word not in ask.choices:
        raise ReadError(f"For {ask.name}, answer {listed(ask.choices, 'or')}.", span)
    return [word]


def read_row(text: str, entry: TypedEntry, vocabulary: Vocabulary) -> Node:
    """The values of the entry as one row, for a student who has left out its brackets."""
    cells = tuple(_read_equal_formulas(text, span, vocabulary)[-1] for span in entry.value_spans)
    return Grid((cells,), True)


def _read_equal_formulas(text: str, span: Span, vocabulary: Vocabulary) -> list[Node]:
    start, end = span
    parser = Parser(text[:end], vocabulary, start)
    parser.take("=", "≈")
    formulas = [parser.expression()]
    while parser.take("=", "≈"):
        formulas.append(parser.expression())
    parser.finish()
    return formulas


def entry_label(name: str) -> Node | str:
    """An entry's name for typesetting: a symbol for "b1", and plain text for "root"."""
    return Sym(name) if _LETTER_WITH_SUBSCRIPT.fullmatch(name) else name


def answer_text(written: WrittenAnswer) -> str:
    """The text that is read as this answer."""
    return written if isinstance(written, str) else write(written)
