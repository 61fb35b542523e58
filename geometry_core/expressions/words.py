"""Tells a word from a product of letters, so that "blip(x)" is refused and "u + at" is read.

A line of working can use only the problem's letters, but the problem itself may bring in any. So a
run of letters is judged by its spelling, by its neighbours, and by whether its letters are in use.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from geometry_core.expressions.scanner import Token
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

# Words too short to be known by their spelling. Each is also a possible product.
_LINKING_WORDS = frozenset("an as at be by if is it no of on so to wrt".split())
_OTHER_WORDS = frozenset("one two six ten odd not the".split())
# Functions that people write, and that have no meaning here.
_FOREIGN_FUNCTIONS = frozenset(
    "adj arg ch cis ctg deg dim div erf gcd hcf lcm lim max min mod sgn sh sum tg th".split()
)
_LETTER_KINDS = ("name", "function", "π", "∫")
_OPERAND_STARTS = (*_LETTER_KINDS, "number", "fraction", "(", "[", "{", "√", "∛", "∜")
_OPERAND_ENDS = ("name", "π", "number", "fraction", "raised", ")", "]", "}", "!", "°")
_VOWEL = re.compile("(?i)[aeiou]")
_ONSET = re.compile("(?i)s|.h?[lrw]?[aeiouy]|[aeiou]")  # how an English word can start
_SENTENCE_OPENER = re.compile("[A-Z][a-z]{3,}")


class _Run(NamedTuple):
    """Letters with nothing between them."""

    text: str
    tokens: Sequence[Token]
    before: Token | None
    after: Sequence[Token]  # the next few tokens, of which there is at least one

    @property
    def letters(self) -> list[str]:
        return [token.text for token in self.tokens if token.kind == "name"]

    @property
    def follows_operand(self) -> bool:
        """Whether a space parts it from an operand before it, so that no operand is needed here."""
        return bool(self.before and self.before.kind in _OPERAND_ENDS and self.tokens[0].is_spaced)

    @property
    def precedes_operand(self) -> bool:
        """Whether a space parts it from an operand after it, which may be negative: "at −1"."""
        first, *rest = self.after
        is_negative = first.kind == "-" and not rest[0].is_spaced
        return first.is_spaced and (first.kind in _OPERAND_STARTS or is_negative)

    @property
    def precedes_bracket(self) -> bool:
        return self.after[0].kind in ("(", "[", "{")

    @property
    def is_applied_to_letter(self) -> bool:
        """As in "Si(x)". A product would not have the brackets."""
        return [token.kind for token in self.after] == ["(", "name", ")"]


def refuse_words(text: str, tokens: Sequence[Token], names: Collection[str]) -> None:
    """Raise `ReadError` at the first word that was cut into letters. `names` are those in use."""
    runs = list(_runs(text, tokens))
    in_use = {*names, *(letter for run in runs if _is_plain_product(run) for letter in run.letters)}
    for run in runs:
        new_letters = set(run.letters) - in_use
        if _is_unknown_function(run, new_letters):
            problem = "is not a function that is known here"
        elif _is_word(run, new_letters):
            problem = "looks like a word, and only a formula can stand here"
        else:
            continue
        message = f"{quote(run.text)} {problem}. For a product, put * between its factors."
        raise ReadError(message, (run.tokens[0].start, run.tokens[-1].end), "unknown-letter")


def _runs(text: str, tokens: Sequence[Token]) -> Iterator[_Run]:
    """The runs that were cut into several tokens or are one name. An index ends a run."""
    start = 0
    for end, token in enumerate(tokens[:-1], 1):
        following = tokens[end]
        if token.kind not in _LETTER_KINDS:
            start = end
            continue
        is_joined = following.kind in _LETTER_KINDS and not following.is_spaced
        if is_joined and text[token.end - 1].isalpha() and text[following.start].isalpha():
            continue
        if end - start > 1 or token.kind == "name":
            before = tokens[start - 1] if start else None
            typed = text[tokens[start].start : token.end]
            yield _Run(typed, tokens[start:end], before, tokens[end : end + 3])
        start = end


def _is_plain_product(run: _Run) -> bool:
    """Whether the run shows that its letters are variables, as "x", "ab" and "xyz" do."""
    if run.is_applied_to_letter or run.text.lower() in _FOREIGN_FUNCTIONS:
        return False
    if run.text.lower() in _LINKING_WORDS and run.precedes_operand:
        return False
    if _are_neighbours(run.letters) and len(run.tokens) == len(run.letters):
        return True
    if run.precedes_bracket:
        return len(run.tokens) <= 2 and len(run.tokens) == len(run.letters)
    is_in_order = run.letters == sorted(run.letters) and len(run.tokens) == len(run.letters)
    return len(run.tokens) <= 2 or (is_in_order and not run.precedes_operand)


def _are_neighbours(letters: Sequence[str]) -> bool:
    """Whether they make up a stretch of the alphabet, as those of "cab" do."""
    codes = {ord(letter[0]) for letter in letters}
    return bool(codes) and max(codes) - min(codes) == len(codes) - 1


def _is_unknown_function(run: _Run, new_letters: set[str]) -> bool:
    if not new_letters:
        return False
    if len(run.tokens) == 1:
        return run.text in ("f", "g") and run.is_applied_to_letter
    if run.text.lower() in _FOREIGN_FUNCTIONS:
        return run.precedes_bracket or run.precedes_operand
    if not run.precedes_bracket or run.after[0].is_spaced or run.tokens[-1].kind != "name":
        return False
    has_function = any(token.kind == "function" for token in run.tokens)  # as "sinc(2x)" has
    return run.is_applied_to_letter or has_function or len(new_letters) > 1


def _is_word(run: _Run, new_letters: set[str]) -> bool:
    if len(run.tokens) == 1 or not run.text.isalpha():
        return False
    if run.text.lower() in _LINKING_WORDS:
        opens_phrase = run.before is None and bool(new_letters) and not run.precedes_bracket
        return run.precedes_operand and (run.follows_operand or opens_phrase)
    if not _VOWEL.search("".join(run.letters)) or not _ONSET.match(run.text):
        return False
    if _SENTENCE_OPENER.fullmatch(run.text) and run.before is None and run.precedes_operand:
        return len(run.letters) > 2
    if not new_letters:
        return False
    if run.text.lower() in _OTHER_WORDS:
        return True
    if len(run.letters) < 3:
        return False
    if run.follows_operand and run.precedes_operand:
        return True
    stands_apart = run.follows_operand or run.precedes_operand
    return len(new_letters) > 1 and (stands_apart or len(run.letters) > 3)
