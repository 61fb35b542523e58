"""Writes formulas and conditions as MathML. Every piece of text in it is escaped.

Browsers do not break a <math> element across lines. So a formula is cut into chunks, one for each
term, and each chunk is an element of its own.
"""

import re
from collections.abc import Sequence
from html import escape

from geometry_core.expressions.text_printer import (
    ALGEBRA_NOTATION,
    RADICALS,
    Notation,
    chain_links,
    decimal_digits,
    factor_needs_brackets,
    follows_coefficient,
    is_atom,
    is_atom_or_power,
    is_fraction,
    write,
)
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
    Sym,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX

BAR = "\u0304"  # A name with this combining macron is a conjugate, and is drawn with a bar.
_OPERATORS = "=≠<≤>≥≈∝+−±∓"
_UPRIGHT_OPERATORS = "SVKTU"  # Hamilton's operators on quaternions
_THIN_SPACE = '<mspace width="0.17em"></mspace>'
_INVISIBLE_TIMES = "<mo>&#x2062;</mo>"
_FUNCTION_APPLICATION = "<mo>&#x2061;</mo>"
_UNBROKEN_BELOW_LENGTH = 24  # in visible characters

# A string is a sign such as "=", or else words.
Typesettable = Node | Condition | str


def typeset(*pieces: Typesettable, notation: Notation = ALGEBRA_NOTATION) -> str:
    """The pieces one after another in display style, with a line break allowed after each term."""
    chunks = _Writer(notation).chunks(*pieces)
    return "<wbr>".join(f'<math displaystyle="true">{chunk}</math>' for chunk in chunks)


def inline(*pieces: Typesettable, notation: Notation = ALGEBRA_NOTATION) -> str:
    """The pieces in the smaller style of a sentence, and unbroken if they are short."""
    chunks = _Writer(notation).chunks(*pieces)
    whole = "".join(chunks)
    if len(re.sub("<.*?>|&.*?;", "", whole)) < _UNBROKEN_BELOW_LENGTH:
        return f"<math>{whole}</math>"
    return "".join(f"<math>{chunk}</math>" for chunk in chunks)


class _Writer:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation

    def chunks(self, *pieces: Typesettable) -> list[str]:
        return [chunk for piece in pieces for chunk in self._chunks_of(piece)]

    def _chunks_of(self, piece: Typesettable) -> list[str]:
        match piece:
            case str():
                return [_infix(piece) if piece in _OPERATORS else _words(piece)]
            case Relation(left):
                return self.chunks(left) + self._right_side(piece)
            case Junction():
                return self._junction(piece)
            case Add((first, *others)):
                return [self._term(first), *map(self._signed_term, others)]
        return [self._element(piece)]

    def _junction(self, condition: Junction) -> list[str]:
        if not condition.parts:
            return [_words(write(condition))]
        if links := chain_links(condition):
            rest = [chunk for link in links for chunk in self._right_side(link)]
            return self.chunks(links[0].left) + rest
        chunks: list[str] = []
        for part in condition.parts:
            if chunks:
                chunks.append(_words(f"  {condition.word}  "))
            if isinstance(part, Junction) and not chain_links(part):
                chunks.append(_fence("".join(self.chunks(part))))
            else:
                chunks += self.chunks(part)
        return chunks

    def _right_side(self, relation: Relation) -> list[str]:
        """The chunks of the right side, the first of which starts with the relation's sign."""
        first, *others = self.chunks(relation.right)
        return [f"{_infix(relation.sign)}<mrow>{first}</mrow>", *others]

    def _term(self, term: Node) -> str:
        return self._fence_if(isinstance(term, Add), term)

    def _signed_term(self, term: Node, form: str = "infix") -> str:
        sign = "+"
        if isinstance(term, Neg | PlusMinus):
            sign = term.sign if isinstance(term, PlusMinus) else "−"
            term = term.inner
        operand = self._fence_if(isinstance(term, Add | Neg | PlusMinus), term)
        return f'<mo form="{form}">{sign}</mo>{operand}'

    def _fence_if(self, is_needed: bool, tree: Node) -> str:
        element = self._element(tree)
        return _fence(element) if is_needed else element

    def _element(self, tree: Node) -> str:
        """The tree as exactly one element, which <mfrac> and <msup> require of their children."""
        match tree:
            case Num():
                return _number(tree)
            case Sym(name):
                return _name(name)
            case Leaf():
                return f"<mi>{escape(self._notation.write_leaf(tree))}</mi>"
            case Add():
                return f"<mrow>{''.join(self.chunks(tree))}</mrow>"
            case Neg() | PlusMinus():
                return f"<mrow>{self._signed_term(tree, 'prefix')}</mrow>"
            case Mul(factors):
                return f"<mrow>{self._product(factors)}</mrow>"
            case Div(numerator, denominator):
                return f"<mfrac>{self._element(numerator)}{self._element(denominator)}</mfrac>"
            case Pow(base, exponent):
                fenced_base = self._fence_if(not self._is_bare_base(base), base)
                return f"<msup>{fenced_base}{self._element(exponent)}</msup>"
            case Group(inner):
                return _fence(self._element(inner))
            case Call():
                return self._call(tree)
            case Grid(rows, is_list=True):
                return _fence("<mo>,</mo>".join(map(self._element, rows[0])))
            case Grid():
                return self._table(tree, "matrix-of")
            case Integral(body, variable):
                differential = f"{_THIN_SPACE}<mi>d</mi>{_name(variable)}"
                return f"<mrow><mo>∫</mo>{self._term(body)}{differential}</mrow>"
            case Derivative(body, variable):
                operator = f"<mfrac><mi>d</mi><mrow><mi>d</mi>{_name(variable)}</mrow></mfrac>"
                return f"<mrow>{operator}{_fence(self._element(body))}</mrow>"
        return f"<mtext>{escape(write(tree, self._notation))}</mtext>"

    def _is_bare_base(self, base: Node) -> bool:
        if isinstance(base, Leaf):
            return self._notation.is_bare_base(base)
        is_radical = isinstance(base, Call) and base.name in RADICALS
        return is_atom(base) and not is_radical

    def _table(self, matrix: Grid, css_class: str) -> str:
        """Few fonts can stretch a bracket, so the stylesheet draws them by the class."""
        table = ""
        for row in matrix.rows:
            cells = "".join(f"<mtd>{self._element(entry)}</mtd>" for entry in row)
            table += f"<mtr>{cells}</mtr>"
        return f'<mrow class="{css_class}"><mtable>{table}</mtable></mrow>'

    def _product(self, factors: Sequence[Node]) -> str:
        markup = ""
        for index, factor in enumerate(factors):
            is_fenced = factor_needs_brackets(factor, is_last=index == len(factors) - 1)
            if index > 0:
                markup += self._times(factors[:index], factor, is_fenced)
            markup += self._fence_if(is_fenced, factor)
        return markup

    def _times(self, preceding: Sequence[Node], factor: Node, is_fenced: bool) -> str:
        """The sign of multiplication before a factor, which is invisible where it can be."""
        if is_fenced:
            return _INVISIBLE_TIMES
        text = write(factor, self._notation)
        is_dotted = self._notation.writes_dots and not follows_coefficient(preceding, text)
        if is_dotted or text[0].isdigit() or isinstance(factor, Div):
            return "<mo>·</mo>"
        is_function = re.match(r"[A-Za-z]+\(", text)
        return _INVISIBLE_TIMES + _THIN_SPACE if is_function else _INVISIBLE_TIMES

    def _call(self, tree: Call) -> str:
        """A constant, an operator with a notation of its own, or else a named function."""
        name, arguments = tree.name, tree.arguments
        if not arguments:
            return _name("π" if name == "pi" else name)
        first = arguments[0]
        if name in INFIX:
            operands = (self._fence_if(not is_atom_or_power(each), each) for each in arguments)
            return f"<mrow>{f'<mo>{INFIX[name]}</mo>'.join(operands)}</mrow>"
        if name == "sqrt":
            return f"<msqrt>{self._element(first)}</msqrt>"
        if name in ("cbrt", "root"):
            degree = self._element(arguments[1]) if len(arguments) > 1 else "<mn>3</mn>"
            return f"<mroot>{self._element(first)}{degree}</mroot>"
        if name == "abs":
            return _fence(self._element(first), "|", "|")
        if name == "det" and isinstance(first, Grid):
            return self._element(first) if first.is_list else self._table(first, "determinant-of")
        if name == "factorial":
            return f'<mrow>{self._fence_if(not is_atom(first), first)}<mo lspace="0">!</mo></mrow>'
        if name == "transpose" or name in POSTFIX:
            operand = self._fence_if(not is_atom(first), first)
            return f"<msup>{operand}<mtext>{POSTFIX.get(name, 'T')}</mtext></msup>"
        return self._named_function(name, arguments)

    def _named_function(self, name: str, arguments: Sequence[Node]) -> str:
        elements = [self._element(argument) for argument in arguments]
        head = _name(name)
        if name in _UPRIGHT_OPERATORS:
            head = f'<mi mathvariant="normal">{name}</mi>'
        if name == "log" and len(elements) > 1:
            head = f"<msub>{head}{elements.pop()}</msub>"
        if isinstance(arguments[0], Call) and arguments[0].name == "abs":
            applied_to = _THIN_SPACE + elements[0]  # The bars serve as brackets, as in ln|x|.
        else:
            applied_to = _fence("<mo>,</mo>".join(elements))
        return f"<mrow>{head}{_FUNCTION_APPLICATION}{applied_to}</mrow>"


def _infix(sign: str) -> str:
    return f'<mo form="infix">{escape(sign)}</mo>'


def _words(text: str) -> str:
    return f"<mtext>{escape(text).replace(' ', '&#160;')}</mtext>"


def _fence(markup: str, opener: str = "(", closer: str = ")") -> str:
    """Put brackets round the markup. They grow only if it holds a fraction or a matrix."""
    stretchy = "true" if re.search("<m(frac|table)", markup) else "false"
    left, right = (
        f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{sign}</mo>' for sign in (opener, closer)
    )
    return f"<mrow>{left}{markup}{right}</mrow>"


def _number(number: Num) -> str:
    if is_fraction(number):
        value = number.value
        element = f"<mfrac><mn>{value.numerator}</mn><mn>{value.denominator}</mn></mfrac>"
    else:
        element = f"<mn>{decimal_digits(number)}</mn>"
    return f'<mrow>{element}<mo lspace="0">°</mo></mrow>' if number.in_degrees else element


def _name(name: str) -> str:
    """A variable or a function, with its bar, subscript and primes: S_ABC, x1, f''."""
    if name[1:2] == "_":
        return f"<msub><mi>{name[0]}</mi><mi>{escape(name[2:])}</mi></msub>"
    stem, index, primes = re.findall(r"(.*?)(\d*)('*)$", name)[0]
    element = f"<mi>{escape(stem.replace(BAR, ''))}</mi>"
    if BAR in stem:
        element = f'<mover accent="true">{element}<mo>¯</mo></mover>'
    if index:
        element = f"<msub>{element}<mn>{index}</mn></msub>"
    if primes:
        element = f"<msup>{element}<mo>{'′' * len(primes)}</mo></msup>"
    return element
