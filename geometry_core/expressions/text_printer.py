"""Formulas as text. Whatever is written here reads back as the same formula."""

import re
from itertools import pairwise

from geometry_core.expressions.tree import (
    Add,
    Call,
    Condition,
    Derivative,
    Div,
    Grid,
    Integral,
    Junction,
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

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
RADICALS = {"sqrt": "√", "cbrt": "∛"}
# Letters side by side would spell one of these words.
_WORD = re.compile(
    r"(?i)ln|pi|in|or|and|oo|lg|re$|im$|tr$|exp|abs|det|inv|rev|mu|tau|rho|phi|psi|log"
)
_TRIG = re.compile(r"(?i)cos|cot|csc|sec|tan|root|norm|conj|beta|sqrt|cbrt|dx|du|dt|dot")


def write(tree: Node | Condition) -> str:
    match tree:
        case Relation(left, sign, right):
            return f"{write(left)} {sign} {write(right)}"
        case Junction():
            return _junction(tree)
        case Num():
            return digits(tree)
        case Sym(name):
            return name.translate(_LOWERED)
        case Add(terms):
            first, *others = (_wrapped(term, isinstance(term, Add)) for term in terms)
            return first + "".join(
                f" {t[0]} {t[1:]}" if t[0] in "−±∓" else f" + {t}" for t in others
            )
        case Neg(inner) | PlusMinus(inner):
            sign = tree.sign if isinstance(tree, PlusMinus) else "−"
            return sign + _wrapped(inner, isinstance(inner, Add | Neg | PlusMinus))
        case Mul(factors):
            return _product(factors)
        case Div(top, bottom):
            is_loose = isinstance(top, Add | Div | Neg | PlusMinus | Integral) or is_infix(top)
            over = _wrapped(top, is_loose)
            is_plain = is_atom(bottom) or isinstance(bottom, Pow)
            return f"{over}/{_wrapped(bottom, not is_plain)}"
        case Pow(base, exponent):
            return _power(base, exponent)
        case Call():
            return _call(tree)
        case Grid(rows, is_list):
            cells = [", ".join(map(write, row)) for row in rows]
            return f"({cells[0]})" if is_list else "[" + ", ".join(f"[{c}]" for c in cells) + "]"
        case Integral(body, variable):
            return f"∫ {_wrapped(body, isinstance(body, Add))} d{write(Sym(variable))}"
        case Derivative(body, variable):
            return f"d/d{write(Sym(variable))}({write(body)})"
        case RootOf(_, near):
            return "a root" if near is None else f"about {approximately(near)}"
    raise TypeError(tree)


def approximately(value: complex, figures: int = 5) -> str:
    real, imaginary = (f"{part:.{figures}g}" for part in (value.real, abs(value.imag)))
    if abs(value.imag) > 1e-12 * abs(value):
        real += f" {'-' if value.imag < 0 else '+'} {imaginary}i"
    return real.replace("-", "−")


def digits(number: Num) -> str:
    places = number.places
    while (number.value * 10**places).denominator > 1 and places < 60:
        places += 1
    text = str(round(number.value * 10**places)).rjust(places + 1, "0")
    return f"{text[:-places]}.{text[-places:]}" if places else text


def is_atom(tree: Node) -> bool:
    return isinstance(tree, Num | Sym | Call | Grid) and not is_infix(tree)


def is_operand(tree: Node) -> bool:
    """Can it stand beside ·, ∧ or × without brackets?"""
    return is_atom(tree) or isinstance(tree, Pow)


def needs_brackets(factor: Node, is_last: bool) -> bool:
    is_open = isinstance(factor, Integral) and not is_last
    return isinstance(factor, Add | Neg | PlusMinus | Mul) or is_open or is_infix(factor)


def chain_links(condition: Junction) -> list[Relation]:
    """The relations of a < x < b, or nothing."""
    parts = [part for part in condition.parts if isinstance(part, Relation)]
    is_chain = condition.word == "and" and 1 < len(parts) == len(condition.parts)
    return parts if is_chain and all(a.right == b.left for a, b in pairwise(parts)) else []


def in_words(condition: Junction) -> str:
    return "all values" if condition.word == "and" else "no solution"


def _junction(condition: Junction) -> str:
    if not condition.parts:
        return in_words(condition)
    if links := chain_links(condition):
        return write(links[0].left) + "".join(f" {r.sign} {write(r.right)}" for r in links)
    return f" {condition.word} ".join(
        _wrapped(part, isinstance(part, Junction) and not chain_links(part))
        for part in condition.parts
    )


def _wrapped(tree: Node | Condition, is_needed: bool) -> str:
    return f"({write(tree)})" if is_needed else write(tree)


def _product(factors: tuple[Node, ...]) -> str:
    text = ""
    for place, factor in enumerate(factors, 1):
        is_wrapped = needs_brackets(factor, place == len(factors)) or isinstance(factor, Div)
        piece, gap = _wrapped(factor, is_wrapped), ""
        if text and (piece[0].isdigit() or (piece[0] == "|" and "|" in text)):
            gap = "·"
        elif text and (_would_merge(text, piece) or piece[0] == "∫"):
            gap = " " if piece[0] != "(" else "·"
        text += gap + piece
    return text


def _would_merge(text: str, piece: str) -> bool:
    follows_one = re.search(r"[SP]_\S*$", text) and piece[0] != "("
    if follows_one or re.match(r"[SP]_|[A-Z]\S?[A-Z]", piece):  # the area method's quantities
        return not text[-1].isdecimal()
    if re.search(r"[√∛][\w.]+$|\^\w+$", text):
        return True
    before, after = re.findall(r"[A-Za-z]*$", text)[0], re.findall(r"^[A-Za-z]*", piece)[0]
    if after and (len(after) > 1 or piece[1:2] == "(") and text[-1] != "(":
        return not text[-1].isdigit() or len(after) > 1
    joined = before + after
    matches = (m for pattern in (_WORD, _TRIG) for m in pattern.finditer(joined))
    return any(match.start() < len(before) < match.end() for match in matches)


def _power(base: Node, exponent: Node) -> str:
    is_radical = isinstance(base, Call) and base.name in (*RADICALS, "factorial", "transpose")
    under, over = _wrapped(base, not is_atom(base) or is_radical), write(exponent)
    if re.fullmatch(r"−?\d+", over):
        return under + over.translate(_RAISED)
    return f"{under}^{_wrapped(exponent, not isinstance(exponent, Sym))}"


def _call(tree: Call) -> str:
    name, arguments = tree.name, tree.arguments
    if not arguments:
        return "π" if name == "pi" else name.translate(_LOWERED)
    first = arguments[0]
    if name in INFIX:
        return INFIX[name].join(_wrapped(part, not is_operand(part)) for part in arguments)
    if name in POSTFIX:
        return _wrapped(first, not is_atom(first)) + POSTFIX[name]
    if name in RADICALS:
        return RADICALS[name] + _wrapped(first, not isinstance(first, Num | Sym))
    if name == "abs":
        return f"abs({write(first)})" if "|" in write(first) else f"|{write(first)}|"
    if name in ("factorial", "transpose"):
        return _wrapped(first, not is_atom(first)) + ("!" if name == "factorial" else "ᵀ")
    return f"{name.translate(_LOWERED)}({', '.join(map(write, arguments))})"


chained = chain_links  # FORWARD
