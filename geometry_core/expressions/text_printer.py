"""Writes formulas and conditions as text that the parser reads back with the same value."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from geometry_core.expressions.tree import (
    Add,
    Call,
    Condition,
    Derivative,
    Div,
    Grid,
    Group,
    Integral,
    Junction,
    Leaf,
    Mul,
    Neg,
    Node,
    Num,
    PlusMinus,
    Pow,
    Relation,
    RootOf,
    Sym,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX, is_infix

RADICALS = {"sqrt": "√", "cbrt": "∛"}
_SUFFIXES = {"factorial": "!", "transpose": "ᵀ", **POSTFIX}
_TO_SUPERSCRIPTS = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_TO_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MAX_DECIMAL_PLACES = 60
# Variables side by side must not spell a word that the tokenizer knows. There are two patterns,
# because the matches of one cannot overlap, as "or" does in "norm".
_RESERVED_WORDS = (
    re.compile(r"(?i)ln|pi|in|or|and|oo|lg|re$|im$|tr$|exp|abs|det|inv|rev|mu|tau|rho|phi|psi|log"),
    re.compile(r"(?i)cos|cot|csc|sec|tan|root|norm|conj|beta|sqrt|cbrt|dx|du|dt|dot"),
)


def _no_leaves(leaf: Leaf) -> str:
    raise TypeError(f"{leaf!r} needs the notation of the subject that defines it.")


@dataclass(frozen=True)
class Notation:
    """Where algebra and geometry are written differently. The defaults are algebra's."""

    write_leaf: Callable[[Leaf], str] = _no_leaves
    # Whether a leaf needs no brackets under an exponent, as in AB² but not (∠ABC)².
    is_bare_base: Callable[[Leaf], bool] = lambda _: False
    # Whether factors are parted by dots, as in AB·CD, apart from a coefficient as in 2AB.
    writes_dots: bool = False
    # Whether a quotient at the start of a product is bracketed: (a/2)b, rather than a/2·b.
    brackets_leading_quotient: bool = True
    # What stands for "(1/2)" as a factor or a divisor.
    one_half: str = "(1/2)"


ALGEBRA_NOTATION = Notation()


def write(tree: Node | Condition, notation: Notation = ALGEBRA_NOTATION) -> str:
    """The tree as one line of Unicode, such as "x² − 2x = √3". A `RootOf` is only described."""
    match tree:
        case Sym(name):
            return name.translate(_TO_SUBSCRIPTS)
        case Num():
            return _number(tree)
        case Leaf():
            return notation.write_leaf(tree)
        case Add(terms):
            return _sum(terms, notation)
        case Neg(inner) | PlusMinus(inner):
            sign = tree.sign if isinstance(tree, PlusMinus) else "−"
            return sign + _bracket_if(isinstance(inner, Add | Neg | PlusMinus), inner, notation)
        case Mul(factors):
            return _product(factors, notation)
        case Div(numerator, denominator):
            return _quotient(numerator, denominator, notation)
        case Pow(base, exponent):
            return _power(base, exponent, notation)
        case Call():
            return _call(tree, notation)
        case Group(inner):
            return f"({write(inner, notation)})"
        case Relation(left, sign, right):
            return f"{write(left, notation)} {sign} {write(right, notation)}"
        case Junction():
            return _junction(tree, notation)
        case Grid(rows, is_list=True):
            return f"({_list(rows[0], notation)})"
        case Grid(rows):
            return "[" + ", ".join(f"[{_list(row, notation)}]" for row in rows) + "]"
        case Integral(body, variable):
            return f"∫ {_bracket_if(isinstance(body, Add), body, notation)} d{write(Sym(variable))}"
        case Derivative(body, variable):
            return f"d/d{write(Sym(variable))}({write(body, notation)})"
        case RootOf(_, near):
            return "a root" if near is None else f"about {_approximation(near)}"
    raise TypeError(tree)


def is_fraction(tree: Node) -> bool:
    """Whether this is a number with no finite decimal form, such as one third of a degree."""
    if not isinstance(tree, Num):
        return False
    denominator = tree.value.denominator
    return pow(10, denominator.bit_length(), denominator) != 0


def decimal_digits(number: Num) -> str:
    """The number without its unit, to at least as many decimal places as it was written with."""
    places = number.places
    while (number.value * 10**places).denominator > 1 and places < _MAX_DECIMAL_PLACES:
        places += 1
    digits = str(round(number.value * 10**places)).rjust(places + 1, "0")
    return f"{digits[:-places]}.{digits[-places:]}" if places else digits


def is_atom(tree: Node) -> bool:
    """Whether the tree is written as one unit, which no operator beside it can split."""
    if isinstance(tree, Num):
        return not is_fraction(tree)
    return isinstance(tree, Sym | Call | Grid | Leaf | Group) and not is_infix(tree)


def is_atom_or_power(tree: Node) -> bool:
    """Whether the tree needs no brackets as a divisor, or beside ·, ∧ or ×."""
    return is_atom(tree) or isinstance(tree, Pow)


def factor_needs_brackets(factor: Node, is_last: bool) -> bool:
    if isinstance(factor, Integral):
        return not is_last
    return isinstance(factor, Add | Neg | PlusMinus | Mul) or is_infix(factor)


def follows_coefficient(preceding: Sequence[Node], factor: str) -> bool:
    """Whether a notation with dots leaves this one out, as in 2AB, 2x and 2√3, but not 2·3."""
    if len(preceding) != 1:
        return False
    first = preceding[0]
    if not isinstance(first, Num) or first.in_degrees or is_fraction(first) or factor[0].isdigit():
        return False
    return factor[0] in "∠∡√" or factor[0].isupper() or len(factor) == 1


def chain_links(condition: Junction) -> list[Relation]:
    """The relations of a chain such as a < x < b. The list is empty if this is not a chain."""
    links = [part for part in condition.parts if isinstance(part, Relation)]
    if condition.word != "and" or len(links) < 2 or len(links) < len(condition.parts):
        return []
    return links if all(first.right == second.left for first, second in pairwise(links)) else []


def _bracket_if(is_needed: bool, tree: Node | Condition, notation: Notation) -> str:
    text = write(tree, notation)
    return f"({text})" if is_needed else text


def _list(entries: Sequence[Node], notation: Notation) -> str:
    return ", ".join(write(entry, notation) for entry in entries)


def _number(number: Num) -> str:
    unit = "°" if number.in_degrees else ""
    if is_fraction(number):
        return f"{number.value.numerator}{unit}/{number.value.denominator}"
    return decimal_digits(number) + unit


def _approximation(value: complex) -> str:
    text = f"{value.real:.5g}"
    if abs(value.imag) > 1e-12 * abs(value):
        text += f" {'-' if value.imag < 0 else '+'} {abs(value.imag):.5g}i"
    return text.replace("-", "−")


def _junction(condition: Junction, notation: Notation) -> str:
    if not condition.parts:
        return "all values" if condition.word == "and" else "no solution"
    if links := chain_links(condition):
        rest = "".join(f" {link.sign} {write(link.right, notation)}" for link in links)
        return write(links[0].left, notation) + rest
    return f" {condition.word} ".join(
        _bracket_if(isinstance(part, Junction) and not chain_links(part), part, notation)
        for part in condition.parts
    )


def _sum(terms: Sequence[Node], notation: Notation) -> str:
    text, *others = (_bracket_if(isinstance(term, Add), term, notation) for term in terms)
    for term in others:
        text += f" {term[0]} {term[1:]}" if term[0] in "−±∓" else f" + {term}"
    return text


def _factor(factor: Node, is_bracketed: bool, notation: Notation) -> str:
    text = _bracket_if(is_bracketed, factor, notation)
    return notation.one_half if text == "(1/2)" else text


def _product(factors: Sequence[Node], notation: Notation) -> str:
    text = ""
    for index, factor in enumerate(factors):
        if isinstance(factor, Div):
            is_bracketed = index > 0 or notation.brackets_leading_quotient
        else:
            is_last = index == len(factors) - 1
            is_bracketed = factor_needs_brackets(factor, is_last) or is_fraction(factor)
        piece = _factor(factor, is_bracketed, notation)
        if index > 0 and notation.writes_dots:
            text += "" if follows_coefficient(factors[:index], piece) else "·"
        elif index > 0:
            text += _separator(text, piece)
        text += piece
    return text


def _separator(text: str, factor: str) -> str:
    """The least that must stand between the start of a product and its next factor."""
    if factor[0].isdigit() or (factor[0] == "|" and "|" in text):
        return "·"
    if factor[0] == "∫" or _would_merge(text, factor):
        return "·" if factor[0] == "(" else " "
    return ""


def _would_merge(text: str, factor: str) -> bool:
    """Whether the two would be misread, by the parser or by a person, with nothing between."""
    # The area method's variables, such as S_ABC and AB, are several letters long.
    follows_long_name = re.search(r"[SP]_\S*$", text) and factor[0] != "("
    if follows_long_name or re.match(r"[SP]_|[A-Z]\S?[A-Z]", factor):
        return not text[-1].isdecimal()
    # A radicand or an exponent that has no brackets would seem to go on.
    if re.search(r"[√∛][\w.]+$|\^\w+$", text):
        return True
    before = re.findall(r"[A-Za-z]*$", text)[0]
    after = re.findall(r"^[A-Za-z]*", factor)[0]
    is_function = len(after) > 1 or (after and factor[1:2] == "(")
    if is_function and text[-1] != "(":
        return not text[-1].isdigit() or len(after) > 1
    words = (word for pattern in _RESERVED_WORDS for word in pattern.finditer(before + after))
    return any(word.start() < len(before) < word.end() for word in words)


def _quotient(numerator: Node, denominator: Node, notation: Notation) -> str:
    if isinstance(numerator, Div):
        is_bracketed = notation.brackets_leading_quotient
    else:
        is_bracketed = not isinstance(numerator, Mul | Derivative | RootOf)
        is_bracketed = is_bracketed and not is_atom_or_power(numerator)
    above = _factor(numerator, is_bracketed, notation)
    below = _factor(denominator, not is_atom_or_power(denominator), notation)
    return f"{above}/{below}"


def _power(base: Node, exponent: Node, notation: Notation) -> str:
    if isinstance(base, Leaf):
        is_bare = notation.is_bare_base(base)
    elif isinstance(base, Call) and base.name in (*RADICALS, "factorial", "transpose"):
        is_bare = False
    else:
        is_bare = is_atom(base)
    base_text = _bracket_if(not is_bare, base, notation)
    exponent_text = write(exponent, notation)
    if re.fullmatch(r"−?\d+", exponent_text):
        return base_text + exponent_text.translate(_TO_SUPERSCRIPTS)
    if isinstance(exponent, Sym):
        return f"{base_text}^{exponent_text}"
    return f"{base_text}^({exponent_text})"


def _call(tree: Call, notation: Notation) -> str:
    """A constant, an operator with a symbol of its own, or else name(arguments)."""
    name, arguments = tree.name, tree.arguments
    if not arguments:
        return "π" if name == "pi" else name.translate(_TO_SUBSCRIPTS)
    first = arguments[0]
    if name in INFIX:
        operands = (_bracket_if(not is_atom_or_power(each), each, notation) for each in arguments)
        return INFIX[name].join(operands)
    if name in _SUFFIXES:
        return _bracket_if(not is_atom(first), first, notation) + _SUFFIXES[name]
    if name in RADICALS:
        is_bare = isinstance(first, Num | Sym) and not is_fraction(first)
        return RADICALS[name] + _bracket_if(not is_bare, first, notation)
    if name == "abs":
        inner = write(first, notation)
        return f"abs({inner})" if "|" in inner else f"|{inner}|"
    return f"{name.translate(_TO_SUBSCRIPTS)}({_list(arguments, notation)})"
