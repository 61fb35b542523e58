"""Algebra's lexicon: its symbols, its functions, and how a run of letters is cut into names.

"2xsin(y)" becomes the number 2, the name x, the function sin, and so on. Besides the symbols,
the kinds of token are "number", "name", "function", "raised" (superscripts), "fraction" (such as
½) and "end".
"""

import re
import unicodedata
from collections.abc import Collection
from functools import partial

from geometry_core.expressions.scanner import Lexicon, Token, any_of, scan
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_DIGITS, MAX_LINE_CHARACTERS

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon theta lambda mu rho sigma tau phi psi omega".split(),
        "αβγδεθλμρστφψω",
        strict=True,
    )
)
_CIRCULAR = {name: name for name in "sin cos tan sec csc cot".split()} | {"cosec": "csc"}
_HYPERBOLIC = {f"{typed}h": f"{name}h" for typed, name in _CIRCULAR.items()}
# The function that f⁻¹ stands for, by the standard name of f.
INVERSES = {
    **{name: f"arc{name}" for name in _CIRCULAR.values()},
    **{name: f"ar{name}" for name in _HYPERBOLIC.values()},
}
# Each way to type a function, in lower case, with its standard name.
FUNCTIONS = {
    **{name: name for name in "sqrt cbrt root abs exp ln log conj det tr transpose".split()},
    **_CIRCULAR,
    **_HYPERBOLIC,
    **{
        prefix + typed: INVERSES[name]
        for prefix in ("a", "ar", "arc")
        for typed, name in (_CIRCULAR | _HYPERBOLIC).items()
        if prefix != "ar" or typed in _HYPERBOLIC
    },
    **{"re": "Re", "im": "Im", "norm": "norm", "inv": "inv", "lg": "log", "rev": "rev"},
    **{"trace": "tr", "factorial": "factorial", "integral": "∫", "int": "∫"},
}
# These are inverses even where a is a variable. Any other, such as "asec", is then a product.
_CALCULATOR_NAMES = ("asin", "acos", "atan", "asinh", "acosh", "atanh")
_KEYWORDS = {
    **{"or": "or", "and": "and", "pi": "π", "in": "∈"},
    **dict.fromkeys(("inf", "infinity", "oo"), "∞"),
}
_SYMBOLS = {
    **{symbol: symbol for symbol in "+-*/^=<>≤≥≠≈±∓()[]{}|,;!'√∛∜∫∈∪∞∅ℝℂπ°_∝†ᵀ"},
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∙∗•", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys(("**", "ˆ"), "^"),
    **dict.fromkeys(("+-", "+/-"), "±"),
    **dict.fromkeys(("==", "≡"), "="),
    **dict.fromkeys(("<=", "=<", "⩽", "≦"), "≤"),
    **dict.fromkeys((">=", "⩾", "≧"), "≥"),
    **dict.fromkeys(("!=", "<>", "=/="), "≠"),
    **dict.fromkeys(("~=", "~"), "≈"),
    **dict.fromkeys(("∧", "/\\"), "and"),
    **dict.fromkeys("′’", "'"),
    **{"-+": "∓", "∨": "or", "∣": "|", "º": "°"},
}
# Among vectors the signs of multiplication are different products, and a few words are added.
_VECTOR_SYMBOLS = {
    **_SYMBOLS,
    **dict.fromkeys("·⋅∙•", "dot"),
    **dict.fromkeys(("∧", "/\\"), "wedge"),
    **{"×": "cross", "~": "dual", "†": "reverse"},
}
_VECTOR_WORD_KINDS = {
    **{word: word for word in ("dot", "wedge", "cross")},
    **{"propto": "∝", "point": "function"},
}
_SUPERSCRIPTS = {
    **dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", "0123456789+-()", strict=True)),
    **dict(zip("ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵖʳˢᵗᵘᵛʷˣʸᶻ", "abcdefghijklmnprstuvwxyz", strict=True)),
}
_FROM_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_PATTERN = re.compile(
    r"(?P<space>\s+)"
    r"|(?P<number>\d+(?:\.\d+)?|\.\d+)"
    rf"|(?P<raised>[{''.join(_SUPERSCRIPTS)}]+)"
    r"|(?P<word>(?P<letters>[A-Za-zα-ορ-ωΑ-Ω]+)"
    r"(?:_?(?P<index>\d+(?!\d*\.\d)|[₀-₉]+)|_\{(?P<braced_index>\d+)\})?)"
    r"|(?P<lowered>[₀-₉]+)"
    rf"|(?P<symbol>{any_of(_SYMBOLS)})"
    r"|(?P<fraction>[¼-¾⅐-⅞])",
    re.ASCII,
)
_MAX_NUMBER_LENGTH = MAX_DIGITS + 10
_MAX_NAME_LENGTH = 12


def check_line_length(text: str) -> None:
    if len(text) > MAX_LINE_CHARACTERS:
        message = f"A line may have {MAX_LINE_CHARACTERS:,} characters at most."
        raise ReadError(message, (0, len(text)), "limit")


def tokenize(
    text: str, names: Collection[str], start: int = 0, has_vectors: bool = False
) -> list[Token]:
    """The tokens of the text from `start` on, and then one of the kind "end".

    `names` are the names in use, which are never cut up. Raises `ReadError` for a character that
    has no meaning, and for a line or a number that is too long.
    """
    check_line_length(text)
    if not text.isascii():
        text = "".join(map(_normalize, text))
    if has_vectors:
        text = re.sub(r"\.(?!\d)", "·", text)
    lexicon = Lexicon(
        _PATTERN,
        _VECTOR_SYMBOLS if has_vectors else _SYMBOLS,
        {
            "number": _read_number,
            "raised": _read_superscripts,
            "lowered": _read_subscripts,
            "word": partial(_read_word, names, has_vectors),
        },
    )
    end = len(text.rstrip())
    return [*scan(text, lexicon, start), _token("end", "", end, end)]


def _token(kind: str, text: str, start: int, end: int) -> Token:
    return Token(kind, text, text, start, end)


def _normalize(character: str) -> str:
    """The usual form of a full-width or italic character. It is one character, to keep spans."""
    if character.isascii() or character in _SYMBOLS or character in _SUPERSCRIPTS:
        return character
    if unicodedata.category(character) in ("Zs", "Cf"):
        return " "
    if unicodedata.decomposition(character).startswith(("<sub>", "<super>", "<circle>")):
        return character  # Its position or its ring has a meaning, which the usual form would lose.
    usual = unicodedata.normalize("NFKC", character)
    return usual if len(usual) == 1 else character


def _read_number(match: re.Match[str]) -> list[Token]:
    if len(match[0]) > _MAX_NUMBER_LENGTH:
        message = f"A number may have {_MAX_NUMBER_LENGTH} digits at most."
        raise ReadError(message, match.span(), "limit")
    return [_token("number", match[0], *match.span())]


def _read_superscripts(match: re.Match[str]) -> list[Token]:
    exponent = "".join(_SUPERSCRIPTS[character] for character in match[0])
    return [_token("raised", exponent, *match.span())]


def _read_subscripts(match: re.Match[str]) -> list[Token]:
    """Lowered digits that follow no letter, as in ∫₀, are read like "_0"."""
    digits = match[0].translate(_FROM_SUBSCRIPTS)
    return [Token("_", match[0], "_", *match.span()), _token("number", digits, *match.span())]


def _read_word(names: Collection[str], has_vectors: bool, match: re.Match[str]) -> list[Token]:
    """Cut a run of letters, and the index after it, into names, functions and constants."""
    word = match["letters"]
    index = (match["index"] or match["braced_index"] or "").translate(_FROM_SUBSCRIPTS)
    start, end = match.span()
    if has_vectors and match[0] in _VECTOR_WORD_KINDS:
        return [_token(_VECTOR_WORD_KINDS[word], word, start, end)]
    if not index and _is_keyword(word, names):
        return [_token(_KEYWORDS[word.lower()], word, start, end)]
    tokens = []
    position = start
    while rest := word[position - start :]:
        tokens.append(_longest_prefix(rest, index, names, position))
        position = tokens[-1].end
    if not index:
        return tokens
    last = tokens[-1]
    if last.kind == "name":
        return [*tokens[:-1], _token("name", last.text + index, last.start, end)]
    # "log2" and "log_2" name a base, whereas "sin2x" and "sqrt2" start an argument.
    if last.text == "log" or not match[0].endswith(word + index):
        tokens.append(_token("_", "_", start, end))
    return [*tokens, _token("number", index, last.end, end)]


def _is_keyword(word: str, names: Collection[str]) -> bool:
    if word.lower() not in _KEYWORDS or word in names:
        return False
    # I is the identity or the pseudoscalar, so "pI" is always a product.
    is_product = word == "pI" or (word == "in" and "i" in names and "n" in names)
    return not is_product


def _longest_prefix(word: str, index: str, names: Collection[str], start: int) -> Token:
    """The longest name, function or constant that the word starts with, or else its first letter.

    "re", "tr" and "pi" are products where both of their letters are in use. A function of two
    letters must also end the word, unless it is "ln".
    """
    if word + index in names:
        return _token("name", word, start, start + len(word))
    for length in range(min(len(word), _MAX_NAME_LENGTH), 1, -1):
        prefix = word[:length]
        end = start + length
        is_short = length == 2 and prefix != "ln"
        is_product = is_short and all(letter in names for letter in prefix)
        if prefix[0] in names and prefix[1:] in FUNCTIONS and prefix not in _CALCULATOR_NAMES:
            is_product = True
        is_inside_word = is_short and length < len(word)
        if prefix in names:
            return _token("name", prefix, start, end)
        if prefix.lower() in FUNCTIONS and not is_product and not is_inside_word:
            function = FUNCTIONS[prefix.lower()]
            return _token("∫" if function == "∫" else "function", function, start, end)
        if prefix in GREEK:
            return _token("name", GREEK[prefix], start, end)
        if prefix in ("pi", "Pi", "PI") and not is_product:
            return _token("π", "π", start, end)
    return _token("name", word[0], start, start + 1)
