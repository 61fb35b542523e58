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
    candidate_splits,
    drop_closing_marks,
    drop_connectives,
    is_citation_list,
    numeral_value,
    read_label,
)
from geometry_core.documents.proof_file import without_comment
from geometry_core.expressions.scanner import Token
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS

# "(x)" is more likely a variable than the label of the tenth line.
_NUMERAL = "|".join([r"[0-9]{1,4}", *(numeral for numeral in ROMAN_NUMERALS if numeral != "x")])
_OPENING_LABEL = re.compile(
    rf"\s*(?:[Ss]tep\s*)?(?:[(（]({_NUMERAL})[)）][.:]?(?=\s)"
    r"|(\d{1,4})\s*(?:[.．](?!\d)|[)）]|:(?=\s+\D)))"
)
_CLOSING_LABEL = re.compile(rf"(?<![.…-])(?:[.-]{{2,}}|…+) ?\(({_NUMERAL})\)$")
# A hyphen serves as a dash only before one digit or a Roman numeral: "180 - (50)" is a difference.
_LABEL_AFTER_STATEMENT = re.compile(
    rf"(?<![\s.…–—-])(?:\s*(?:[.-]{{2,}}|[…–—]+|-(?=\s*\(\D*\d?\)))\s*|\s+)"
    rf"[(（]({_NUMERAL})[)）]"
)
# After one of these words, a number in brackets is an operand or a citation.
_AWAITING_NUMBER = frozenset(
    "is than of to and half twice from by using in line step equation statement".split()
)
_CONNECTIVES = ("so", "also", "but", "now", "and", ",", "similarly")
_MEASURES = ("area", "ar", "perimeter", "volume", "vol", "d", "distance", "dihedral", "∠")
_WORDS_IN_FORMULAS = ("area", "plane", "√", "°")
_RULE_ABBREVIATIONS = "SSS SAS ASA AAS SAA RHS HL AA SSA AAA CPCTC CPCT".split()
# These choose between two points, as in "(other than A)", which is part of the statement.
_SELECTOR_WORDS = ("other", "nearer", "not", "on", "farther")
_PREAMBLE_WORDS = ("△", "s", "and", "the", "we", "has")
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
    text = without_comment(text)
    label = read_label(text, _STYLE_WITHOUT_POINTS)
    if label.number is None and (match := _label_after_statement(text)):
        return label._replace(number=numeral_value(match[1]))
    return label


def drop_labels(tokens: list[Token], text: str) -> list[Token]:
    """The tokens of the text, without those of its labels."""
    start, end = label_of(text).rest
    tokens = [token for token in tokens if start <= token.start < end]
    if match := _label_after_statement(without_comment(text)):
        return [token for token in tokens if not match.start() <= token.start < match.end()]
    return tokens


def _label_after_statement(text: str) -> re.Match[str] | None:
    """The (2) of "AB = CD (2)", which a reason may follow. After a reason it is a citation."""
    start, _ = read_label(text, _STYLE_WITHOUT_POINTS).rest
    match = _LABEL_AFTER_STATEMENT.search(text, start, MAX_LINE_CHARACTERS)
    if match is None:
        return None
    try:
        tokens = [token for token in tokenize(text) if token.start >= start]
    except ReadError:
        return None
    tokens = drop_filler(tokens, _STYLE_WITHOUT_POINTS)
    before = [token for token in tokens if token.start < match.start()]
    after = [token for token in tokens if token.start >= match.end()]
    if len(before) < 2 or not _may_end_statement(before[-1]):
        return None
    if any(split.support for split in candidate_splits(before, _STYLE_WITHOUT_POINTS)):
        return None
    return match if not after or _may_start_reason([*before, *after], len(before)) else None


def _may_end_statement(token: Token) -> bool:
    if token.kind == "number" or token.key in ("°", ")", "]", "|", "'") or token.text.isupper():
        return True
    if token.kind != "word":
        return False
    # "… is a right angle" is whole, though "angle" may also begin a measure.
    return token.key == "∠" or token.key not in (*_MEASURES, *_AWAITING_NUMBER, *"+-*=√")


def _may_start_reason(tokens: list[Token], index: int) -> bool:
    token = tokens[index]
    if token.text in _STYLE_WITHOUT_POINTS.reason_words:
        return True
    is_word = token.key.isalpha() and len(token.key) > 2 and token.key not in (*_MEASURES, "unit")
    return (is_word or token.key in ("(", "[", ",", ";")) and _is_prose(tokens, index)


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
            is_name = tokens[index].kind == "word" and len(tokens[index].text) == 3
            is_name = is_name or (tokens[index].text.isupper() and len(key) != 2)
            if index > 0 and not is_name and key not in _PREAMBLE_WORDS:
                break  # It says more than which triangles are meant.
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
