"""Characters to tokens. Every keyboard form of a symbol gets that symbol as its key."""

import itertools
import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_DIGITS, MAX_LINE_CHARACTERS, MAX_NESTING


class Token(NamedTuple):
    kind: str  # "word", "number" or "symbol"
    text: str
    key: str  # what the grammar matches: a symbol, or a word in its plainest spelling
    start: int
    end: int


def _table(rows: dict[str, str]) -> dict[str, str]:
    return {form: key for key, forms in rows.items() for form in forms.split()}


_CHARACTERS = _table(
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
_TRANSLATION = str.maketrans({k: v for k, v in _CHARACTERS.items() if k != "⁰"})
_IS_PLAIN = re.compile("[ -~∠∡△∥⊥≅°√]*").fullmatch
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))
_SYMBOLS = _table(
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
_WORDS = _table(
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
_TOKEN = re.compile(
    r"(?P<number>[0-9]+(?:\.[0-9]+)?|(?<![\w)])\.[0-9]+)"
    r"|(?P<word>[α-ω]|(?:[^\W\d_α-ω]\u0302?(?:_?[0-9]+)?'*)+)"
    r"|(?P<symbol>" + "|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True))) + r"|\S)"
)
_RUN_TOGETHER = re.compile(
    r"^(?:[Tt]riangle|m?[Aa]ngle|[Aa]rea|[Aa]rc|sqrt)(?=[A-Z0-9])|^(?:m?angle|triangle)(?=...$)"
    r"|(?<=[A-Z0-9'])(?:perp|parallel|by)(?=[A-Z]|$)"
)
_HYPHENATED = re.compile(r"(?i)\b(mid|circum|ortho|in|co|con|non)[- ](?=point|cent|linear|cyclic)")


@lru_cache(maxsize=4_000)
def word_key(word: str) -> str:
    word = word.lower().removesuffix("'s")
    if word not in _WORDS and len(word) > 3 and word.endswith("s") and not word.endswith("ss"):
        word = word[:-1]
    return _WORDS.get(word, word)


def span_of(tokens: list[Token]) -> Span:
    return (tokens[0].start, tokens[-1].end)


def tokenize(line: str) -> list[Token]:
    if len(line) > MAX_LINE_CHARACTERS:
        raise ReadError(
            f"This line is longer than {MAX_LINE_CHARACTERS:,} characters, which is the limit.",
            (MAX_LINE_CHARACTERS, len(line)),
            "limit",
        )
    text, origins = _normalise(line)
    tokens = []
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or "symbol"
        for start, end in _pieces(match) if kind == "word" else [match.span()]:
            piece, span = text[start:end], (origins[start], origins[end - 1] + 1)
            if "\u0302" in piece:
                tokens.append(Token("symbol", "∠", "∠", *span))
                piece = piece.replace("\u0302", "")
            key = word_key(piece) if kind == "word" else _SYMBOLS.get(piece, piece)
            tokens.append(Token("number" if piece.isdigit() else kind, piece, key, *span))
    _check_sizes(tokens)
    return tokens


def _pieces(word: re.Match[str]) -> list[Span]:
    """Part a keyword from the points that it was typed against, as in angleABC."""
    if not _RUN_TOGETHER.search(word[0]):
        return [word.span()]
    cuts = {0, len(word[0])}
    for keyword in _RUN_TOGETHER.finditer(word[0]):
        cuts.update(keyword.span())
    ordered = sorted(word.start() + cut for cut in cuts)
    return list(itertools.pairwise(ordered))


def _normalise(line: str) -> tuple[str, list[int]]:
    """Plain characters, each with the place in `line` that it came from."""
    joins = {match.end() - 1 for match in _HYPHENATED.finditer(line)}
    if not joins and len(plain := line.translate(_TRANSLATION)) == len(line) and _IS_PLAIN(plain):
        return plain, list(range(len(line)))
    pieces = []
    for place, character in enumerate(line):
        if place in joins and (character == "-" or line[place - 3 : place].lower() == "mid"):
            pieces.append("")
        elif character.isascii():
            pieces.append(_CHARACTERS.get(character, character))
        else:
            pieces.append(_plain(character, line[place - 1] if place else ""))
    origins = [place for place, piece in enumerate(pieces) for _ in piece]
    return "".join(pieces), origins


def _plain(character: str, previous: str) -> str:
    after_superscript = previous in _SUPERSCRIPTS
    if character in _SUPERSCRIPTS and (character != "⁰" or after_superscript):
        return ("" if after_superscript else "^") + _SUPERSCRIPTS[character]
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    if character == "≠":
        return character
    if "FRACTION" in unicodedata.name(character, "") and character.isnumeric():
        value = Fraction(unicodedata.numeric(character)).limit_denominator(10)
        return f"({value})"
    if unicodedata.category(character) == "Cf" or character in "\u0304\u0305":
        return ""
    plain = unicodedata.normalize("NFKD", character)
    if plain[1:] != "\u0302":
        plain = unicodedata.normalize("NFKC", character)
    return "".join(_CHARACTERS.get(piece, piece) for piece in plain)


def _check_sizes(tokens: list[Token]) -> None:
    depth = prefixes = 0
    for token in tokens:
        depth = max(0, depth + (token.key in ("(", "[")) - (token.key in (")", "]")))
        prefixes = prefixes + 1 if token.key in ("√", "-", "+") else 0
        if max(depth, prefixes) > MAX_NESTING:
            message = f"This is nested more than {MAX_NESTING} deep, which is the limit."
            raise ReadError(message, span_of([token]), "limit")
        if token.kind == "number" and len(token.text) > MAX_DIGITS:
            message = f"This number has more than {MAX_DIGITS} digits, which is the limit."
            raise ReadError(message, span_of([token]), "limit")
