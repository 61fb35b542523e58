"""Formulas within lessons and introductions."""

import re
from contextlib import suppress
from html import escape

from geometry_core.expressions import mathml_printer
from geometry_core.expressions.condition_parser import RELATION_SIGNS
from geometry_core.expressions.parser import Parser
from geometry_core.expressions.tree import Node
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError

_WORDS = Vocabulary(functions=frozenset("fgFP"), operators=frozenset("SVKTU"))
_VECTORS = Vocabulary(grades=lambda _: None)


def typeset(text: str) -> str:
    first, *rest = re.split(r"\$([^$\n]+)\$([.,;:?)]*)", text)
    found = escape(first)
    for formula, stop, words in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        # A line may not break before the punctuation.
        start, opening, last = _formula(formula).rpartition("<math>")
        kept = f'<span class="unbroken">{opening}{last}{stop}</span>' if opening else last + stop
        found += start + kept + escape(words)
    return found


def _formula(text: str) -> str:
    """What cannot be read stays as it was typed, dollar signs and all."""
    for words in (_WORDS, _VECTORS)[bool(re.search("[∧×~†∝]|[A-Za-z)]·[A-Za-z(]", text)) :]:
        with suppress(ReadError):
            parser = Parser(text, words)
            pieces: list[Node | str] = [parser.expression()]
            while sign := parser.take(*RELATION_SIGNS, "∝", ","):
                pieces += [", " if sign.kind == "," else sign.kind, parser.expression()]
            parser.finish()
            return mathml_printer.inline(*pieces)
    return escape(f"${text}$")
