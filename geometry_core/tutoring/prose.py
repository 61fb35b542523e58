"""Turns the prose of lessons and introductions into HTML, with its formulas as MathML."""

import re
from contextlib import suppress
from html import escape

from geometry_core.expressions import mathml_printer
from geometry_core.expressions.condition_parser import RELATION_SIGNS
from geometry_core.expressions.parser import Parser
from geometry_core.expressions.tree import Node
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError

_ALGEBRA = Vocabulary(functions=frozenset("fgFP"), operators=frozenset("SVKTU"))
_VECTORS = Vocabulary(grades=lambda _: None)
_VECTOR_SIGN = re.compile("[∧×~†∝]|[A-Za-z)]·[A-Za-z(]")


def typeset(text: str) -> str:
    """Prose as escaped HTML, with each formula between dollar signs as MathML."""
    first, *rest = re.split(r"\$([^$\n]+)\$([.,;:?)]*)", text)
    html = escape(first)
    for formula, punctuation, words in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        # A line may not break before the punctuation.
        start, opening, last = _formula(formula).rpartition("<math>")
        kept = (
            f'<span class="unbroken">{opening}{last}{punctuation}</span>'
            if opening
            else last + punctuation
        )
        html += start + kept + escape(words)
    return html


def _formula(text: str) -> str:
    """The formula as MathML. One that cannot be read stays as typed, dollar signs and all."""
    vocabularies = [_VECTORS] if _VECTOR_SIGN.search(text) else [_ALGEBRA, _VECTORS]
    for vocabulary in vocabularies:
        with suppress(ReadError):
            parser = Parser(text, vocabulary)
            pieces: list[Node | str] = [parser.expression()]
            while sign := parser.take(*RELATION_SIGNS, "∝", ","):
                pieces += [", " if sign.kind == "," else sign.kind, parser.expression()]
            parser.finish()
            return mathml_printer.inline(*pieces)
    return escape(f"${text}$")
