"""Formulas as MathML. Every piece of text in it is escaped."""

import re
from html import escape

from geometry_core.expressions import text_printer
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
    Sym,
    to_node,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX

BAR = "\u0304"  # in a name, for a conjugate
_THIN = '<mspace width="0.17em"></mspace>'
_SHORT = 24  # characters
_TIMES = "<mo>&#x2062;</mo>"


def typeset(*pieces: Node | Condition | str) -> str:
    """Browsers do not break a formula, so each term is one of its own, and lines end between."""
    chunks = [chunk for piece in pieces for chunk in _chunks(piece)]
    return "<wbr>".join(f'<math displaystyle="true">{chunk}</math>' for chunk in chunks)


def inline(*pieces: Node | Condition | str) -> str:
    """Within a sentence: small, and unbroken if it is short."""
    chunks = [chunk for piece in pieces for chunk in _chunks(piece)]
    size = len(re.sub("<.*?>|&.*?;", "", "".join(chunks)))
    return "".join(f"<math>{c}</math>" for c in (["".join(chunks)] if size < _SHORT else chunks))


def _chunks(piece: Node | Condition | str) -> list[str]:
    match piece:
        case str() if piece in "=≠<≤>≥≈∝+−±∓":
            return [f'<mo form="infix">{escape(piece)}</mo>']
        case str():
            return [f"<mtext>{escape(piece).replace(' ', '&#160;')}</mtext>"]
        case Relation(left, sign, right):
            return [*_chunks(left), *_led(sign, right)]
        case Junction(_, ()):
            return _chunks(text_printer.in_words(piece))
        case Junction() if links := text_printer.chain_links(piece):
            return _chunks(links[0].left) + [c for r in links for c in _led(r.sign, r.right)]
        case Junction(word, parts):
            found: list[str] = []
            for part in parts:
                inner = _chunks(part)
                if isinstance(part, Junction) and not text_printer.chain_links(part):
                    inner = [_fenced("".join(inner))]
                found += (_chunks(f"  {word}  ") if found else []) + inner
            return found
        case Add(terms):
            return [_term(terms[0]), *(chunk for term in terms[1:] for chunk in _signed(term))]
    return [_markup(piece)]


def _led(sign: str, tree: Node) -> list[str]:
    first, *others = _chunks(tree)
    return [f"{_chunks(sign)[0]}<mrow>{first}</mrow>", *others]


def _signed(term: Node) -> list[str]:
    sign = "−" if isinstance(term, Neg) else term.sign if isinstance(term, PlusMinus) else "+"
    inner = term.inner if isinstance(term, Neg | PlusMinus) else term
    return [_chunks(sign)[0] + _within(inner, isinstance(inner, Add | Neg | PlusMinus))]


def _term(tree: Node) -> str:
    return _within(tree, isinstance(tree, Add))


def _fenced(inner: str, opener: str = "(", closer: str = ")") -> str:
    stretchy = str(bool(re.search("<m(frac|table)", inner))).lower()
    left, right = (
        f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{sign}</mo>' for sign in (opener, closer)
    )
    return f"<mrow>{left}{inner}{right}</mrow>"


def _within(tree: Node, is_needed: bool) -> str:
    return _fenced(_markup(tree)) if is_needed else _markup(tree)


def _name(name: str) -> str:
    if name[1:2] == "_":
        return f"<msub><mi>{name[0]}</mi><mi>{escape(name[2:])}</mi></msub>"
    stem, index, primes = re.findall(r"(.*?)(\d*)('*)$", name)[0]
    found = f"<mi>{escape(stem.replace(BAR, ''))}</mi>"
    found = f'<mover accent="true">{found}<mo>¯</mo></mover>' if BAR in stem else found
    found = f"<msub>{found}<mn>{index}</mn></msub>" if index else found
    return f"<msup>{found}<mo>{'′' * len(primes)}</mo></msup>" if primes else found


def _markup(tree: Node) -> str:
    """Always one element."""
    match tree:
        case Num():
            return f"<mn>{text_printer.digits(tree)}</mn>"
        case Sym(name):
            return _name(name)
        case Add():
            return f"<mrow>{''.join(_chunks(tree))}</mrow>"
        case Neg() | PlusMinus():
            return f"<mrow>{_signed(tree)[0].replace('infix', 'prefix', 1)}</mrow>"
        case Mul(factors):
            return f"<mrow>{_product(factors)}</mrow>"
        case Div(top, bottom):
            return f"<mfrac>{_markup(top)}{_markup(bottom)}</mfrac>"
        case Pow(base, exponent):
            is_plain = (
                text_printer.is_atom(base)
                and getattr(base, "name", "") not in text_printer.RADICALS
            )
            return f"<msup>{_within(base, not is_plain)}{_markup(exponent)}</msup>"
        case Call():
            return _call(tree)
        case Grid(rows, True):
            return _fenced("<mo>,</mo>".join(map(_markup, rows[0])))
        case Grid(rows):
            cells = ("".join(f"<mtd>{_markup(cell)}</mtd>" for cell in row) for row in rows)
            table = "".join(f"<mtr>{row}</mtr>" for row in cells)
            # Few fonts can stretch a bracket, so the stylesheet draws them.
            return f'<mrow class="matrix-of"><mtable>{table}</mtable></mrow>'
        case Integral(body, variable):
            return f"<mrow><mo>∫</mo>{_term(body)}{_THIN}<mi>d</mi>{_name(variable)}</mrow>"
        case Derivative(body, variable):
            operator = f"<mfrac><mi>d</mi><mrow><mi>d</mi>{_name(variable)}</mrow></mfrac>"
            return f"<mrow>{operator}{_within(body, True)}</mrow>"
    return f"<mtext>{escape(text_printer.write(tree))}</mtext>"


def _product(factors: tuple[Node, ...]) -> str:
    found = ""
    for place, factor in enumerate(factors, 1):
        is_wrapped = text_printer.needs_brackets(factor, place == len(factors))
        text = "" if is_wrapped else text_printer.write(factor)
        if found and (text[:1].isdigit() or isinstance(factor, Div)):
            found += "<mo>·</mo>"
        elif found:
            found += _TIMES + _THIN * bool(re.match(r"[A-Za-z]+\(", text))
        found += _within(factor, is_wrapped)
    return found


def _call(tree: Call) -> str:
    name, parts = tree.name, list(map(_markup, tree.arguments))
    if not parts:
        return _name("π" if name == "pi" else name)
    if name in INFIX:
        operands = (_within(part, not text_printer.is_operand(part)) for part in tree.arguments)
        return f"<mrow>{f'<mo>{INFIX[name]}</mo>'.join(operands)}</mrow>"
    if name == "sqrt":
        return f"<msqrt>{parts[0]}</msqrt>"
    if name in ("cbrt", "root"):
        return f"<mroot>{parts[0]}{parts[1] if parts[1:] else _markup(to_node(3))}</mroot>"
    if name == "abs":
        return _fenced(parts[0], "|", "|")
    if name == "det" and isinstance(tree.arguments[0], Grid):
        return parts[0].replace("matrix-of", "determinant-of", 1)
    whole = _within(tree.arguments[0], not text_printer.is_atom(tree.arguments[0]))
    if name == "factorial":
        return f'<mrow>{whole}<mo lspace="0">!</mo></mrow>'
    if name == "transpose" or name in POSTFIX:
        return f"<msup>{whole}<mtext>{POSTFIX.get(name, 'T')}</mtext></msup>"
    head = f'<mi mathvariant="normal">{name}</mi>' if name in "SVKTU" else _name(name)
    if name == "log" and parts[1:]:
        head = f"<msub>{head}{parts.pop()}</msub>"
    is_barred = getattr(tree.arguments[0], "name", "") == "abs"
    inner = _THIN + parts[0] if is_barred else _fenced("<mo>,</mo>".join(parts))
    return f"<mrow>{head}<mo>&#x2061;</mo>{inner}</mrow>"
