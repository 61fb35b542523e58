"""A formula's text as tokens. A run of letters is cut into the names that it holds."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_DIGITS, MAX_LINE_CHARACTERS
from geometry_core.protocol.phrasing import quote

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon theta lambda mu rho sigma tau phi psi omega".split(),
        "αβγδεθλμρστφψω",
        strict=True,
    )
)
FUNCTIONS = {
    **{name: name for name in "sqrt cbrt root abs exp ln log sin cos tan sec csc cot".split()},
    **{name: name for name in "sinh cosh tanh arcsin arccos arctan conj det tr transpose".split()},
    **{"asin": "arcsin", "acos": "arccos", "atan": "arctan", "cosec": "csc", "trace": "tr"},
    **{"re": "Re", "im": "Im", "norm": "norm", "inv": "inv", "lg": "log", "rev": "rev"},
    **{f"{a}{name}h": f"ar{name}h" for a in ("a", "ar", "arc") for name in ("sin", "cos", "tan")},
    **{"factorial": "factorial", "integral": "∫", "int": "∫"},
}
_WORDS = {"or": "or", "and": "and", "pi": "π", "in": "∈", "inf": "∞", "infinity": "∞", "oo": "∞"}
_SIGNS = {
    **{"**": "^", "+-": "±", "+/-": "±", "-+": "∓", "<=": "≤", ">=": "≥", "=<": "≤", "!=": "≠"},
    **{"<>": "≠", "=/=": "≠", "~=": "≈", "~": "≈", "==": "=", "⩽": "≤", "⩾": "≥", "≦": "≤"},
    **{"≧": "≥", "×": "*", "·": "*", "⋅": "*", "∙": "*", "∗": "*", "÷": "/", "⁄": "/", "∕": "/"},
    **{"∨": "or", "∧": "and", "≡": "=", "′": "'", "’": "'", "∣": "|", "ᵀ": "ᵀ", "ˆ": "^"},
    **dict.fromkeys("−–—‐‑", "-"),
    **{sign: sign for sign in "+-*/^=<>≤≥≠≈±∓()[]{}|,;!'√∛∜∫∈∪∞∅ℝℂπ°_∝†"},
    **{"•": "*", "/\\": "and"},
}
# Among vectors, these tell the products apart.
_PRODUCTS = {
    **dict.fromkeys(("·", "⋅", "∙", "•", "dot"), "dot"),
    **dict.fromkeys(("∧", "/\\", "wedge"), "wedge"),
    **{"×": "cross", "cross": "cross", "~": "dual", "†": "reverse", "propto": "∝"},
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿˣ", "0123456789+-nx", strict=True))
_PIECE = re.compile(
    rf"(?P<space>\s+)|(?P<number>\d+(?:\.\d+)?|\.\d+)|(?P<raised>[{''.join(_RAISED)}]+)"
    r"|(?P<word>[A-Za-zα-ορ-ωΑ-Ω]+)(?:_?(?P<index>[0-9₀-₉]+)(?!\d*\.\d)|_\{(?P<braced>\d+)\})?"
    rf"|(?P<sign>{'|'.join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))})"
    r"|(?P<fraction>[¼-¾⅐-⅞])",
    re.ASCII,
)
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Token(NamedTuple):
    kind: str  # "number", "name", "function", "raised", "fraction", "end", or the sign itself
    text: str
    span: Span
    is_spaced: bool = False  # from the token before


def tokenize(
    text: str, names: Collection[str], start: int = 0, has_vectors: bool = False
) -> list[Token]:
    """`names` are those of more than one letter that are not to be cut up."""
    if len(text) > MAX_LINE_CHARACTERS:
        limit = f"A line may have {MAX_LINE_CHARACTERS:,} characters at most."
        raise ReadError(limit, (0, len(text)), "limit")
    text = "".join(map(_plain, text))
    if has_vectors:
        text = re.sub(r"\.(?!\d)", "·", text)
    tokens: list[Token] = []
    place, is_spaced = start, False
    while place < len(text):
        if not (match := _PIECE.match(text, place)):
            raise ReadError(
                f"{quote(text[place])} has no meaning in a formula.", (place, place + 1)
            )
        place, found = match.end(), _tokens_of(match, names)
        if has_vectors and match[0] in _PRODUCTS:
            found = [Token(_PRODUCTS[match[0]], match[0], match.span())]
        elif has_vectors and match[0] == "point":
            found = [Token("function", "point", match.span())]
        tokens += [t._replace(is_spaced=is_spaced and n == 0) for n, t in enumerate(found)]
        is_spaced = not found
    return [*tokens, Token("end", "", (len(text.rstrip()), len(text.rstrip())))]


def _plain(character: str) -> str:
    """Full-width and italic forms, one for one so that places stay true."""
    if character.isascii() or character in _SIGNS or character in _RAISED:
        return character
    if unicodedata.category(character) in ("Zs", "Cf"):
        return " "
    usual = unicodedata.normalize("NFKC", character)
    return usual if len(usual) == 1 else character


def _tokens_of(match: re.Match[str], names: Collection[str]) -> list[Token]:
    text, span = match[0], match.span()
    if match["number"] and len(text) > MAX_DIGITS + 10:
        raise ReadError(f"A number may have {MAX_DIGITS + 10} digits at most.", span, "limit")
    if match["word"]:
        index = (match["index"] or match["braced"] or "").translate(_LOWERED)
        return _names(match["word"], index, span, names)
    if match["sign"]:
        return [Token(_SIGNS[text], text, span)]
    if match["raised"]:
        return [Token("raised", "".join(map(_RAISED.__getitem__, text)), span)]
    return [Token(str(match.lastgroup), text, span)] if not match["space"] else []


def _names(word: str, index: str, span: Span, names: Collection[str]) -> list[Token]:
    if word.lower() in _WORDS and word != "pI" and word + index not in names and not index:
        is_product = word == "in" and {"i", "n"} <= set(names)
        if not is_product:
            return [Token(_WORDS[word.lower()], word, span)]
    found, place = [], 0
    while place < len(word):
        kind, text, size = _longest(word[place:], index, names)
        found.append(Token(kind, text, (span[0] + place, span[0] + place + size)))
        place += size
    last = found[-1]
    if index and last.kind == "name":
        found[-1] = Token("name", last.text + index, (last.span[0], span[1]))
    elif index:
        # "log2" and "log_2" name a base. "sin2x" and "sqrt2" start an argument.
        is_base = last.text == "log"
        found += [Token("_", "_", span)] * is_base + [
            Token("number", index, (last.span[1], span[1]))
        ]
    return found


def _longest(rest: str, index: str, names: Collection[str]) -> tuple[str, str, int]:
    if rest + index in names:
        return "name", rest, len(rest)
    for size in range(min(len(rest), 12), 1, -1):
        head = rest[:size]
        # "re" and "tr" are products too, wherever both letters are in use.
        is_product = size == 2 and head != "ln" and set(head) <= set(names)
        is_whole = size > 2 or head == "ln" or size == len(rest)
        if head in names:
            return "name", head, size
        if head.lower() in FUNCTIONS and not is_product and is_whole:
            name = FUNCTIONS[head.lower()]
            return name if name == "∫" else "function", name, size
        if head in GREEK:
            return "name", GREEK[head], size
        if head in ("pi", "Pi", "PI") and not is_product:
            return "π", "π", size
    return "name", rest[0], 1
