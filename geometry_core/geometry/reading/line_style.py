"""Where the statement of a line of geometry starts and ends.

`documents.line_parts` does the parting. This module gives it geometry's words, and tells English
from the names of points: "so" and "QED" may be either.
"""

import re
from collections.abc import Sequence
from functools import partial

from geometry_core.documents.line_parts import (
    ROMAN_NUMERALS,
    LineLabel,
    LineStyle,
    drop_closing_marks,
    drop_connectives,
    is_citation_list,
    read_label,
)
from geometry_core.documents.proof_file import without_comment
from geometry_core.expressions.scanner import Token
from geometry_core.geometry.reading.scope import Scope

# "(x)" is more likely a variable than the label of the tenth line.
_NUMERAL = "|".join([r"[0-9]{1,4}", *(numeral for numeral in ROMAN_NUMERALS if numeral != "x")])
_OPENING_LABEL = re.compile(
    rf"\s*(?:[Ss]tep\s*)?(?:[(（]({_NUMERAL})[)）][.:]?(?=\s)"
    r"|(\d{1,4})\s*(?:[.．](?!\d)|[)）]|:(?=\s+\D)))"
)
_CLOSING_LABEL = re.compile(rf"(?<![.…-])(?:[.-]{{2,}}|…+) ?\(({_NUMERAL})\)$")
_CONNECTIVES = ("so", "also", "but", "now", "and", ",", "similarly")
_MEASURES = ("area", "ar", "perimeter", "volume", "vol", "d", "distance", "dihedral", "∠")
_WORDS_IN_FORMULAS = ("area", "plane", "√", "°")
_RULE_ABBREVIATIONS = "SSS SAS ASA AAS SAA RHS HL AA SSA AAA CPCTC CPCT".split()
# These choose between two points, as in "(other than A)", which is part of the statement.
_SELECTOR_WORDS = ("other", "nearer", "not", "on", "farther")
_MAX_TOKENS_IN_PREAMBLE = 8


def line_style(scope: Scope) -> LineStyle[Token]:
    return LineStyle(
        opening_label=_OPENING_LABEL,
        closing_label=_CLOSING_LABEL,
        connectives=_CONNECTIVES,
        closing_marks=(".", ",", ";", "∎", "□", "qed"),
        allows_repeats=True,
        reason_words=("by", "because", "since", "reason", "using", "as", "from"),
        separators=("(", "[", ",", ";"),
        is_mathematics=partial(_is_part_of_statement, scope),
        is_prose=_is_prose,
        operators=(*_MEASURES, "√", "=", "+", "-"),
    )


def label_of(text: str) -> LineLabel:
    """The number that a line gives itself, and the span of the rest without any comment."""
    return read_label(without_comment(text), _STYLE_WITHOUT_POINTS)


def drop_filler(tokens: list[Token], style: LineStyle[Token]) -> list[Token]:
    """Drop the words and marks at each end that say nothing, such as "So", "In △ABC," and "QED"."""
    tokens = drop_connectives(drop_closing_marks(tokens, style), style)
    # What follows an opening "since" is then one of the line's statements, and is checked.
    if len(tokens) > 1 and (
        tokens[0].key in ("since", "because") or tokens[0].text in ("as", "As")
    ):
        tokens = tokens[1:]
    keys = [token.key for token in tokens[:_MAX_TOKENS_IN_PREAMBLE]]
    if keys[:2] in (["in", "△"], ["construction", ":"]):
        for index, key in enumerate(keys):
            if key in (",", ":"):
                return tokens[index + 1 :]
    return tokens


def _is_part_of_statement(scope: Scope, tokens: Sequence[Token], index: int) -> bool:
    """Whether a word that could be a connective, a closing mark or a reason word is none here."""
    token = tokens[index]
    if token.key == "qed":
        return token.text != "QED" or scope.knows(("Q", "E", "D"))
    if token.key == "as":
        return not (token.text == "as" and index > 2 and _is_prose(tokens, index + 1))
    if token.key == "from":
        following = tokens[index + 1 :]
        keys = [each.key for each in following]
        return not is_citation_list(following[: keys.index("by")] if "by" in keys else following)
    if token.key in _CONNECTIVES and token.key != ",":
        if index == len(tokens) - 1 or token.text.isupper():
            return True
        return token.text == "so" and tokens[index + 1].key in ("=", "∥", "⊥", "+", "/")
    return False


def _is_prose(tokens: Sequence[Token], start: int) -> bool:
    """Whether the tokens from `start` on have an English word, or the short name of a rule."""
    if start == 0:
        return False  # A line that is all in brackets is taken for a statement.
    if start + 1 < len(tokens) and tokens[start + 1].key in _SELECTOR_WORDS:
        return False
    words = (t.text for t in tokens[start:] if t.kind == "word" and t.key not in _WORDS_IN_FORMULAS)
    return any(
        word.upper() in _RULE_ABBREVIATIONS or (len(word) > 2 and not word.isupper())
        for word in words
    )


_STYLE_WITHOUT_POINTS = line_style(Scope())
