"""Finds the mathematics in a line of algebra, between its label and its reason.

The steps are those of `documents.line_parts`. A reason is only shown, and never checked.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from geometry_core.documents.line_parts import (
    LineStyle,
    candidate_splits,
    drop_closing_marks,
    drop_connectives,
    read_label,
)
from geometry_core.expressions.scanner import Lexicon, Token, scan
from geometry_core.expressions.tokenizer import check_line_length, tokenize
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError, Span

# A sign after "(2)" shows that the brackets were mathematics.
_LABEL = re.compile(r"\s*(?:(\d{1,3})[.)]|\((\d{1,3})\))\s+(?![-+*/^]\s)")
_CONNECTIVE_WORDS = ("so", "then", "hence", "thus", "therefore")
_ARROWS = ("⇒", "⇔", "⟹", "⟺", "∴", "→", "=>", "<=>")
_REASON_WORDS = ("by", "because", "since", "using")
_AWAITING_OPERAND = "-+*/=(^,<>−·"
_REMARK_IN_BRACKETS = re.compile(r"[(\[](?P<first_word>[^\W\d_]{5,})(?:\s[^()\[\]]*)?[)\]]")
_NO_WORD_FOLLOWS = re.compile(r" (?![^\W\d_]{3})\S")
_MAX_REASON_LENGTH = 120


@dataclass(frozen=True)
class TypedLine:
    """A line whose mathematics is `text[start:]`. Indexes into `text` are those of the line."""

    text: str
    start: int
    reason: str = ""

    @property
    def span(self) -> Span:
        return self.start, len(self.text)

    @property
    def body(self) -> str:
        return self.text[self.start :]

    def pieces(self, separator: str) -> Iterator[Span]:
        """The spans between the matches of a regular expression that are outside all brackets."""
        pattern = re.compile(r"(?P<opener>[([{])|(?P<closer>[)\]}])|" + separator)
        depth = 0
        start = self.start
        for match in pattern.finditer(self.text, start):
            if match["opener"]:
                depth += 1
            elif match["closer"]:
                depth -= 1
            elif depth == 0:
                yield start, match.start()
                start = match.end()
        yield start, len(self.text)


def split_line(line: str, vocabulary: Vocabulary) -> TypedLine:
    """Part a line such as "2. So x = 3 by halving." Raises `ReadError` if it states nothing."""
    check_line_length(line)
    text = line.partition("#")[0]
    style = _style(text, vocabulary)
    tokens = drop_closing_marks(scan(text, _LEXICON), style)
    split = next(candidate_splits(tokens, style))
    # The label is looked for only now, since the "(2)" of "(2) by algebra" is the statement.
    end = split.statement[-1].end if split.statement else 0
    after_label = read_label(text[:end], style).rest[0]
    statement = drop_connectives([t for t in split.statement if t.start >= after_label], style)
    if not statement:
        raise ReadError("This line states nothing.", (0, len(line)))
    return TypedLine(text[:end], statement[0].start, _reason(text, split.support))


def _reason(text: str, support: Sequence[Token]) -> str:
    """The text after the reason word, or inside the brackets."""
    if not support:
        return ""
    end = support[-1].end if support[0].key in _REASON_WORDS else support[-1].start
    return " ".join(text[support[0].end : end].split())[:_MAX_REASON_LENGTH]


def _style(text: str, vocabulary: Vocabulary) -> LineStyle[Token]:
    return LineStyle(
        opening_label=_LABEL,
        closing_label=None,
        connectives=(*_CONNECTIVE_WORDS, *_ARROWS),
        closing_marks=(".",),
        allows_repeats=False,
        reason_words=_REASON_WORDS,
        separators=(",",),
        is_mathematics=partial(_is_mathematics, text, vocabulary),
        is_prose=partial(_is_remark, text, vocabulary),
    )


def _is_mathematics(text: str, vocabulary: Vocabulary, tokens: Sequence[Token], index: int) -> bool:
    """A reason word is one only in lower case, standing apart, and after a whole expression."""
    word = tokens[index]
    if word.key not in _REASON_WORDS:
        return False
    if word.text != word.key or index in (0, len(tokens) - 1):
        return True
    before = tokens[index - 1]
    follows_comma = before.key == "," and index > 1
    if follows_comma:
        before = tokens[index - 2]
    stands_apart = (word.is_spaced or follows_comma) and tokens[index + 1].is_spaced
    if not stands_apart or before.key[-1] in _AWAITING_OPERAND:
        return True
    may_be_product = word.key == "by" and {"b", "y"} <= vocabulary.names
    return may_be_product and bool(_NO_WORD_FOLLOWS.match(text, word.end))


def _is_remark(text: str, vocabulary: Vocabulary, tokens: Sequence[Token], index: int) -> bool:
    """Whether the brackets start with a long word that is no function or product of variables."""
    match = _REMARK_IN_BRACKETS.fullmatch(text, tokens[index].start, tokens[-1].end)
    if not match or not tokens[index].is_spaced:
        return False
    word = match["first_word"]
    if len(set(word) - vocabulary.names) <= 1:
        return False
    try:
        pieces = tokenize(word, vocabulary.names)
    except ReadError:
        return True
    # "theta" and "sinxcosx" have many letters, and yet name nothing new.
    return any(piece.kind == "name" and piece.text not in vocabulary.names for piece in pieces)


def _read_word(match: re.Match[str]) -> list[Token]:
    return [Token("word", match[0], match[0].lower().removesuffix(","), *match.span())]


def _read_commas(match: re.Match[str]) -> list[Token]:
    return [Token(",", match[0], ",", *match.span())]


# Whole words and single characters. The formula is tokenized later, when its extent is known.
_LEXICON = Lexicon(
    re.compile(
        rf"(?P<space>\s+)|(?P<word>(?i:{'|'.join(_CONNECTIVE_WORDS)}),|\w+)"
        r"|(?P<commas>,(?:\s*,)*)|(?P<symbol><?=>|\S)"
    ),
    symbols={},
    readers={"word": _read_word, "commas": _read_commas},
)
