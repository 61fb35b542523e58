"""A line of a procedure: one or more entries, each "name = value" or a bare value."""

import re
import unicodedata
from dataclasses import dataclass

from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.procedure.algorithm import Ask
from geometry_core.algebra.procedure.execution import Written
from geometry_core.expressions.parser import Parser, Vocabulary
from geometry_core.expressions.tree import Grid, Node, Sym
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import listed

_NAME = re.compile(r"\s*([^\W\d_]+[\w{}]*['′]?)\s*(?:\([a-zA-Z]\)\s*)?(?:=|≈|:|\sis\s)")
_BREAK = r"[,;]|\s(?:and|or)\s"


@dataclass(frozen=True)
class TypedEntry:
    name: str  # empty for a bare value
    pieces: tuple[Span, ...]  # parted by commas

    @property
    def span(self) -> Span:
        return self.pieces[0][0], self.pieces[-1][1]


def entries_of(typed: TypedLine) -> list[TypedEntry]:
    found: list[TypedEntry] = []
    for start, end in typed.pieces(_BREAK):
        if named := _NAME.match(typed.text, start, end):
            name = re.sub(r"[_{}]", "", unicodedata.normalize("NFKC", named[1])).replace("′", "'")
            found.append(TypedEntry(name, ((named.end(), end),)))
        elif found:
            found[-1] = TypedEntry(found[-1].name, (*found[-1].pieces, (start, end)))
        else:
            found.append(TypedEntry("", ((start, end),)))
    return found


def after_name(typed: TypedLine, name: str) -> int:
    """Where the line goes on after that entry's name and a colon, if it starts with them."""
    named = re.compile(r"\s*(\w+)\s*:").match(typed.text, typed.start)
    is_own = named and unicodedata.normalize("NFKC", named[1]).replace("_", "") == name
    return named.end() if named and is_own else typed.start


def members_of(text: str, span: Span, ask: Ask | None, vocabulary: Vocabulary) -> list[Written]:
    """An entry may show its working, as in "4·2 − 3 = 5"."""
    word = text[slice(*span)].strip().lower()
    if ask and ask.words and word not in ask.words:
        raise ReadError(f"For {ask.name}, answer {listed(ask.words, 'or')}.", span)
    if ask and ask.words:
        return [word]
    parser = Parser(text[: span[1]], vocabulary, span[0])
    parser.take("=", "≈")
    members: list[Written] = [parser.expression()]
    while parser.take("=", "≈"):
        members.append(parser.expression())
    parser.finish()
    return members


def row_of(text: str, entry: TypedEntry, vocabulary: Vocabulary) -> Node:
    cells = (members_of(text, span, None, vocabulary)[-1] for span in entry.pieces)
    return Grid((tuple(cell for cell in cells if isinstance(cell, Node)),), True)


def label(name: str) -> Node | str:
    """A name as it is typeset."""
    return Sym(name) if re.fullmatch(r"[^\W\d_]\d*", name) else name
