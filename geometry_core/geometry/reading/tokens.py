"""Geometry's lexicon: the symbols and English words of a line, and the ways to type them.

Every way to type a symbol gets that symbol as its key: "||", "//" and "parallel" all have the key
"∥". Besides the symbols, the kinds of token are "word" and "number". Whether a word such as "be"
is English or the points B and E is decided later, by the phrase that it stands in.
"""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from geometry_core.expressions.scanner import Lexicon, Token, any_of, scan
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_DIGITS, MAX_LINE_CHARACTERS, MAX_NESTING


def _standard_forms(rows: dict[str, str]) -> dict[str, str]:
    """Invert a table that lists, for each standard form, its variants parted by spaces."""
    return {variant: form for form, variants in rows.items() for variant in variants.split()}


# Characters that look alike are replaced before scanning.
_CHARACTERS = _standard_forms(
    {
        "-": "− – — ‐ ‑ ‒ ﹣",
        "*": "× · ⋅ • ∙ ∗ ✕",
        "/": "÷ ∕ ⁄",
        "°": "º ˚ ⁰",
        "'": "′ ’ ‘ ´ `",
        "''": "″",
        "△": "Δ ∆ ▵ ▲ ⊿",
        "∠": "⦣ ⦟ ∟",
        "∡": "∢ ⦛",
        "∥": "‖ ║ ⫽",
        "⊥": "⟂ ┴ 丄",
        "≅": "≡ ≌ ≃ ⩭",
        "~": "∼ ∽ ˜ ⁓",
        "(": "{",
        ")": "}",
    }
)
# "⁰" is a degree sign only when it does not continue an exponent, so it needs its context.
_CONTEXT_FREE_CHARACTERS = str.maketrans(
    {variant: form for variant, form in _CHARACTERS.items() if variant != "⁰"}
)
_NORMALIZED = re.compile("[ -~∠∡△∥⊥≅°√]*")
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))
_SYMBOLS = _standard_forms(
    {
        "∥": "|| //",
        "⊥": "_|_ -|",
        "≅": "~= =~",
        "=": "== ::",
        "~": "|||",
        "^": "**",
        "≤": "<=",
        "≥": ">=",
        "≠": "!= =/=",
        "so": "=> ∴ ⇒ ⟹",
        "because": "∵",
        "and": "&",
        "circle": "⊙ ○",
        "parallelogram": "▱",
        "on": "∈",
        "△": "/\\",
        "∠": "/_",
    }
)
# Words are looked up by their stems, which is why "plus" is listed as "plu".
_WORDS = _standard_forms(
    {
        "∠": "angle ang",
        "∡": "dangle",
        "△": "triangle tri",
        "∥": "parallel para",
        "⊥": "perpendicular perp",
        "≅": "congruent cong",
        "~": "similar sim",
        "=": "equal",
        "°": "deg degree",
        "√": "sqrt root",
        "π": "pi",
        "*": "time",
        "+": "plu",
        "-": "minu",
        "is": "are be",
        "a": "an",
        "centre": "center centred centered",
        "circumcentre": "circumcenter",
        "incentre": "incenter",
        "excentre": "excenter",
        "orthocentre": "orthocenter",
        "centroid": "barycentre barycenter",
        "trapezoid": "trapezium",
        "quadrilateral": "quad",
        "rhombu": "rhombuse rhombi",
        "parallelogram": "parm pgram",
        "midpoint": "midpt mdpt",
        "collinear": "colinear",
        "concyclic": "cocyclic",
        "meet": "intersect cut cross crosse meeting intersecting cutting crossing",
        "lie": "lying",
        "touch": "touche touching",
        "pass": "passe passing",
        "bisect": "bisecting halve",
        "extend": "produce prolong",
        "extended": "produced",
        "foot": "feet projection",
        "reflection": "reflexion",
        "segment": "seg",
        "point": "pt",
        "nearer": "closer nearest closest",
        "farther": "further farthest furthest",
        "has": "have having",
        "radiu": "radii",
        "altitude": "height",
        "supplementary": "supp",
        "so": "therefore hence thu then",
    }
)
# English words that have as many letters as the name of a segment.
SHORT_WORDS = frozenset("an as at be by do if in is it no of on or pi so to up we".split())
_HAT = "\u0302"  # A combining circumflex over the vertex marks an angle, as in AB̂C.
_OVERLINES = "\u0304\u0305"  # These mark a segment, and add nothing to its name.
_PATTERN = re.compile(
    r"(?P<space>\s+)"
    r"|(?P<number>[0-9]+(?:\.[0-9]+)?|(?<![\w)])\.[0-9]+|\d)"
    rf"|(?P<word>[α-ω]|(?:[^\W\d_α-ω]{_HAT}?(?:_?[0-9]+)?'*)+)"
    rf"|(?P<symbol>{any_of(_SYMBOLS)}|\S)"
)
# A keyword that was typed against the names of points, as in angleABC and ABperpCD.
_ATTACHED_KEYWORD = re.compile(
    r"^(?:[Tt]riangle|m?[Aa]ngle|[Aa]rea|[Aa]rc|sqrt)(?=[A-Z0-9])|^(?:m?angle|triangle)(?=...$)"
    r"|(?<=[A-Z0-9'])(?:perp|parallel|by)(?=[A-Z]|$)"
)
_DETACHED_PREFIX = re.compile(
    r"(?i)\b(mid|circum|ortho|in|co|con|non)[- ](?=point|cent|linear|cyclic)"
)


def tokenize(line: str) -> list[Token]:
    """The tokens of a line. Raises `ReadError` only if the line is past one of the limits."""
    if len(line) > MAX_LINE_CHARACTERS:
        raise ReadError(
            f"This line is longer than {MAX_LINE_CHARACTERS:,} characters, which is the limit.",
            (MAX_LINE_CHARACTERS, len(line)),
            "limit",
        )
    text = line.translate(_CONTEXT_FREE_CHARACTERS)
    if len(text) == len(line) and _NORMALIZED.fullmatch(text) and not _DETACHED_PREFIX.search(line):
        tokens = scan(text, _LEXICON)
    else:
        text, origins = _normalize(line)
        tokens = [
            token._replace(start=origins[token.start], end=origins[token.end - 1] + 1)
            for token in scan(text, _LEXICON)
        ]
    _check_limits(tokens)
    return tokens


@lru_cache(maxsize=4_000)
def word_key(word: str) -> str:
    """The standard form of a word: in lower case, without a final s, and one for all synonyms."""
    word = word.lower().removesuffix("'s")
    if word not in _WORDS and len(word) > 3 and word.endswith("s") and not word.endswith("ss"):
        word = word[:-1]
    return _WORDS.get(word, word)


def has_capital_names(tokens: list[Token]) -> bool:
    """Whether the writer names points in capitals, so that a word in lower case is English."""
    return any(token.text.isupper() for token in tokens)


def _read_word(match: re.Match[str]) -> list[Token]:
    """Part a word from the keywords attached to it, and turn a hat into an angle sign."""
    cuts = {0, len(match[0])}
    for keyword in _ATTACHED_KEYWORD.finditer(match[0]):
        cuts.update(keyword.span())
    tokens = []
    for first, last in pairwise(sorted(cuts)):
        text = match[0][first:last]
        start, end = match.start() + first, match.start() + last
        if _HAT in text:
            tokens.append(Token("∠", "∠", "∠", start, end))
            text = text.replace(_HAT, "")
        kind = "number" if text.isdigit() else "word"  # The 2 of sqrt2 is a number.
        tokens.append(Token(kind, text, word_key(text), start, end))
    return tokens


_LEXICON = Lexicon(_PATTERN, _SYMBOLS, {"word": _read_word})


def _normalize(line: str) -> tuple[str, list[int]]:
    """The line in standard characters, and for each of them its index in the line as typed."""
    after_prefixes = {match.end() - 1 for match in _DETACHED_PREFIX.finditer(line)}
    replacements = []
    for index, character in enumerate(line):
        # "co-linear" and "mid point" are one word, but "in centre" may be two.
        closes_up = index in after_prefixes and (
            character == "-" or line[index - 3 : index].lower() == "mid"
        )
        if closes_up:
            replacements.append("")
        elif character.isascii():
            replacements.append(_CHARACTERS.get(character, character))
        else:
            replacements.append(_normalize_character(character, line[index - 1] if index else ""))
    origins = [index for index, replacement in enumerate(replacements) for _ in replacement]
    return "".join(replacements), origins


def _normalize_character(character: str, previous: str) -> str:
    """What stands for a character outside ASCII: "²" becomes "^2", and "½" becomes "(1/2)"."""
    if character in _SUPERSCRIPTS and previous in _SUPERSCRIPTS:
        return _SUPERSCRIPTS[character]
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    if character in _SUPERSCRIPTS:
        return "^" + _SUPERSCRIPTS[character]
    if character == "≠":
        return character
    if "FRACTION" in unicodedata.name(character, "") and character.isnumeric():
        value = Fraction(unicodedata.numeric(character)).limit_denominator(10)
        return f"({value})"
    if unicodedata.category(character) == "Cf" or character in _OVERLINES:
        return ""
    # A hat is kept apart from its letter, and any other accent stays on it.
    normalized = unicodedata.normalize("NFKD", character)
    if normalized[1:] != _HAT:
        normalized = unicodedata.normalize("NFKC", character)
    return "".join(_CHARACTERS.get(each, each) for each in normalized)


def _check_limits(tokens: list[Token]) -> None:
    """Refuse brackets or prefix signs that are nested too deeply, and numbers that are too long."""
    depth = prefix_signs = 0
    for token in tokens:
        if token.key in ("(", "["):
            depth += 1
        elif token.key in (")", "]") and depth > 0:
            depth -= 1
        prefix_signs = prefix_signs + 1 if token.key in ("√", "-", "+") else 0
        if depth > MAX_NESTING or prefix_signs > MAX_NESTING:
            message = f"This is nested more than {MAX_NESTING} deep, which is the limit."
            raise ReadError(message, token.span, "limit")
        if token.kind == "number" and len(token.text) > MAX_DIGITS:
            message = f"This number has more than {MAX_DIGITS} digits, which is the limit."
            raise ReadError(message, token.span, "limit")
