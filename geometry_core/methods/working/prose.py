"""Formulas within lessons and introductions."""

import re
from html import escape

from geometry_core.language.errors import ReadError
from geometry_core.language.formulas import mathml
from geometry_core.language.formulas.conditions import SIGNS
from geometry_core.language.formulas.parsing import Parser, Vocabulary
from geometry_core.language.formulas.tree import Node

_WORDS = Vocabulary(functions=frozenset("fgFP"), operators=frozenset("SVKTU"))


def typeset(text: str) -> str:
    pieces = re.split(r"\$([^$\n]+)\$", text)
    return "".join(_formula(piece) if n % 2 else escape(piece) for n, piece in enumerate(pieces))


def _formula(text: str) -> str:
    """What cannot be read stays as it was typed, dollar signs and all."""
    try:
        parser = Parser(text, _WORDS)
        pieces: list[Node | str] = [parser.expression()]
        while sign := parser.take(*SIGNS, ","):
            pieces += [", " if sign.kind == "," else sign.kind, parser.expression()]
        parser.finish()
    except ReadError:
        return escape(f"${text}$")
    return mathml.typeset(*pieces)
