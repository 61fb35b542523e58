"""The recursive-descent parser of formulas, for algebra and geometry alike.

    ratio      = expression {":" expression}
    expression = [sign] term {sign term}
    term       = run {("*" | "/" | vector product) run}
    run        = factor {factor}
    factor     = atom {"^" exponent | "°" | "!" | other suffix}
    atom       = number | name | operand | brackets | function | radical | |…| | integral

Text that people would read in two ways, such as 1/2x or sin x/2, is refused with both readings.
"""

import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction

from geometry_core.expressions.dialect import ALGEBRA_DIALECT, Dialect, FactorRun
from geometry_core.expressions.scanner import Token
from geometry_core.expressions.signed_parts import signed_product
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.token_stream import CLOSING_BRACKETS, TokenStream, UnexpectedToken
from geometry_core.expressions.tokenizer import INVERSES, tokenize
from geometry_core.expressions.tree import (
    EULER,
    ONE,
    PI,
    Add,
    Call,
    Derivative,
    Div,
    Grid,
    Group,
    Integral,
    Mul,
    Neg,
    Node,
    Num,
    PlusMinus,
    Pow,
    Sym,
    call,
    factors_of,
    to_node,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX, apply_infix
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.expressions.words import refuse_words
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_NESTING
from geometry_core.protocol.phrasing import quote

_SIGNS = ("+", "-", "±", "∓")
_RADICALS = {"√": "sqrt", "∛": "cbrt", "∜": "root"}
_ATOM_STARTS = {"number", "name", "operand", "function", "fraction", "π", "∫"}
_ATOM_STARTS |= {*CLOSING_BRACKETS, *_RADICALS}
_ARGUMENT_COUNTS = {"root": (2,), "log": (1, 2)}  # any other function takes one
_TRANSPOSE = Sym("ᵀ")  # stands for the T of A^T while that is being parsed
_MAX_MATRIX_ENTRIES = 100
_MAX_RUNS_IN_TERM = 4 * MAX_NESTING


class TooManyFactors(ReadError):
    """A product is past the limit. A caller may catch it to word it differently."""


def read_formula(text: str, vocabulary: Vocabulary, start: int = 0) -> Node:
    """Parse all of the text from `start` on as one expression, or raise `ReadError`."""
    parser = Parser(text, vocabulary, start)
    formula = parser.expression()
    parser.finish()
    return formula


def ratio_value(terms: Sequence[Node]) -> Node:
    """The ratio a : b as a/b. A single term is its own value, and three terms have none."""
    if len(terms) > 2:
        raise ReadError("A ratio of three terms must be set equal to another, like 1 : 2 : 3.")
    return terms[0] if len(terms) == 1 else signed_product([(1, terms[0]), (-1, terms[1])])


class Parser(TokenStream):
    """Reads expressions one at a time. The caller takes what stands between them, such as "=".

    The source is algebra's text, to be read from `start` on, or else tokens that are ready made.
    Every method raises `ReadError` for what it cannot read.
    """

    def __init__(
        self,
        source: str | Sequence[Token],
        vocabulary: Vocabulary,
        start: int = 0,
        dialect: Dialect = ALGEBRA_DIALECT,
    ) -> None:
        self._source = source
        if isinstance(source, str):
            text = source
            source = tokenize(text, vocabulary.names, start, vocabulary.grades is not None)
            refuse_words(text, source, vocabulary.names | vocabulary.operators)
        super().__init__(source, dialect.max_depth)
        self._vocabulary = vocabulary
        self._dialect = dialect
        self._open_integrals = 0  # while there is one, "dx" is not a product
        self._is_in_bars = False  # then a "|" closes the bars, and does not open others

    # Sums and products

    def ratio(self) -> list[Node]:
        """The terms of a : b : c. An expression alone is a list of one."""
        terms = [self.expression()]
        while self.take(":"):
            terms.append(self.expression())
        return terms

    def expression(self) -> Node:
        terms = [self._signed(self._term)]
        while self.next.kind in _SIGNS:
            terms.append(self._signed(self._term))
        return Add(tuple(terms)) if len(terms) > 1 else terms[0]

    def _signed(self, parse: Callable[[], Node]) -> Node:
        sign = self.take(*_SIGNS)
        if not sign:
            return parse()
        with self.nested():
            inner = self._after_operator(parse)
        if sign.kind == "+":
            return inner
        return Neg(inner) if sign.kind == "-" else PlusMinus(inner, sign.kind)

    def _after_operator(self, parse: Callable[[], Node]) -> Node:
        return self._signed(parse) if self._dialect.allows_inner_signs else parse()

    def _term(self) -> Node:
        """Products and quotients, grouped from the left."""
        start = self.position
        runs = [FactorRun("", self._run(self._factor()))]
        term = _product(runs[0].factors)
        open_infix = ""  # the last vector product, unless it was only a product with a number
        while operator := self.take("*", "/", *INFIX):
            if operator.kind == "/":
                factors = self._divisor_run(term, start)
                term = _product([Div(term, factors[0]), *factors[1:]])
            elif operator.kind == "*":
                factors = self._run(self._after_operator(self._factor))
                term = Mul((*factors_of(term), *factors_of(_product(factors))))
            else:
                factors = self._run(self._after_operator(self._factor))
                left = runs[0].factors if len(runs) == 1 else factors_of(term)
                term = self._vector_product(left, operator.kind, factors, open_infix, start)
                is_scaling = term == Mul((*left, *factors))  # One side was only numbers.
                open_infix = "" if is_scaling else operator.kind
            runs.append(FactorRun(operator.kind, factors))
            if len(runs) > _MAX_RUNS_IN_TERM:
                message = "This has too many parts for one line."
                raise TooManyFactors(message, self.span_since(start), "limit")
        self._dialect.check_product(runs)
        return term

    def _vector_product(
        self, left: Sequence[Node], name: str, right: Sequence[Node], open_infix: str, start: int
    ) -> Node:
        assert self._vocabulary.grades is not None
        product = apply_infix(left, name, right, open_infix, self._vocabulary.grades)
        if product is None:
            message = f"Add brackets to {self._quote_since(start)}, to show which product is first."
            raise ReadError(message, self.span_since(start), "ambiguous")
        return product

    def _divisor_run(self, numerator: Node, start: int) -> list[Node]:
        """The divisor after a "/", and then the factors beside it, which multiply the quotient."""
        divisor = self._after_operator(self._factor)
        if not self._dialect.spacing_ends_divisor or self._has_clear_end(divisor):
            return self._run(divisor)
        rest = _product(self._run(self._factor()))
        below_line = write(Div(numerator, Mul((divisor, rest))))
        above_line = f"({write(Div(numerator, divisor))}){write(rest)}"
        raise self._ambiguous(start, below_line, above_line)

    def _has_clear_end(self, divisor: Node) -> bool:
        """Whether what follows is plainly not below the line, as in 1/2 x and 1/(a + b) x."""
        if not self._at_factor():
            return True
        if isinstance(divisor, Num):
            return self.next.is_spaced or self.next.kind == "∫"
        if self.next.kind in ("∫", "("):
            return self.next.kind == "∫"
        return self.next.is_spaced and self.previous.kind == ")"

    def _run(self, first: Node) -> list[Node]:
        """`first`, and the factors that follow it with no operator between."""
        factors = [first]
        while self._at_factor():
            if self.next.kind in ("number", "fraction") and self.previous.kind == "number":
                span = self.previous.start, self.next.end
                raise ReadError("Two numbers stand side by side. Put a sign between them.", span)
            factors.append(self._factor())
        return factors

    def _at_factor(self) -> bool:
        if self._open_integrals and self._at_differential():
            return False
        kind = self.next.kind
        return kind in _ATOM_STARTS or (kind == "|" and not self._is_in_bars)

    def _at_differential(self) -> bool:
        return self.next.kind == "name" and self.next.text == "d" and self.peek(1).kind == "name"

    def _at_division_by_number(self) -> bool:
        return self.next.kind == "/" and self.peek(1).kind == "number"

    # Powers and other suffixes

    def _factor(self) -> Node:
        """An atom with its suffixes, which apply from left to right."""
        start = self.position
        factor = self._atom()
        for _ in range(MAX_NESTING):
            suffix = self.next
            if self.take("!"):
                factor = call("factorial", factor)
            elif self.take("°"):
                self._check_not_stacked("^", "°")
                factor = self._dialect.degrees(factor, suffix)
            elif self.take(*POSTFIX):
                factor = call(suffix.kind, factor)
            elif self.take("ᵀ") or (exponent := self._exponent()) is _TRANSPOSE:
                factor = call("transpose", factor)
            elif exponent:
                factor = self._dialect.power(factor, exponent, suffix)
                self._check_end_of_exponent(factor, start)
            else:
                return factor
        raise ReadError("This is nested too deeply.", self.span_since(start), "limit")

    def _check_not_stacked(self, *suffixes: str) -> None:
        if not self._dialect.allows_stacked_suffixes and self.next.kind in suffixes:
            raise UnexpectedToken(self.next)

    def _check_end_of_exponent(self, power: Node, start: int) -> None:
        """Refuse e^2x and x^1/2, whose exponents may be meant to go on."""
        if not isinstance(power, Pow) or self.previous.kind != "number" or self.next.is_spaced:
            return
        is_exponential = power.base == EULER or isinstance(power.base, Num)
        if is_exponential and self.next.kind == "name" and self._at_factor():
            rest = self._factor()
            wide = Pow(power.base, power.exponent * rest)
            raise self._ambiguous(start, write(wide), write(Mul((power, rest))))
        if power.exponent in (ONE, Neg(ONE)) and self._at_division_by_number():
            self.take("/")
            rest = self._atom()
            wide = Pow(power.base, power.exponent / rest)
            raise self._ambiguous(start, write(wide), write(Div(power, rest)))

    def _exponent(self) -> Node | None:
        """The exponent that comes next, in superscripts or after a "^", if there is one."""
        if raised := self.take("raised"):
            try:
                return read_formula(raised.text, self._vocabulary)
            except ReadError as error:
                raise ReadError(error.message, raised.span, error.mistake) from None
        if not self.take("^"):
            return None
        if self.next.text == "T" and "T" not in self._vocabulary.letters and self.take("name"):
            return _TRANSPOSE
        with self.nested():
            return self._after_operator(self._tower)

    def _tower(self) -> Node:
        """Powers group from the right: the exponent of a^b^c is b^c."""
        base = self._atom()
        self._check_not_stacked("^")
        exponent = self._exponent()
        return Pow(base, exponent) if exponent else base

    # Atoms

    def _atom(self) -> Node:
        """Dispatch on the next token. Each reader is given that token, already consumed."""
        token = self.next
        if token.kind != "end":
            self.position += 1
        with self.nested():
            match token.kind:
                case "number":
                    return Num(Fraction(token.text), places=len(token.text.partition(".")[2]))
                case "name":
                    return self._name(token)
                case "operand":
                    return self._dialect.operand(token)
                case "(" | "[" | "{":
                    return self._brackets(token)
                case "function":
                    return self._function(token)
                case "√" | "∛" | "∜":
                    return self._radical(token)
                case "fraction":
                    return to_node(Fraction(unicodedata.numeric(token.text)).limit_denominator(10))
                case "π":
                    return PI
                case "|":
                    return self._absolute_value(token)
                case "∫":
                    return self._integral(token)
        where = ""
        if token.kind == "end":
            where = " at the end"
        elif self.position > 1:
            where = f" after “{self.peek(-2).text}”"
        raise UnexpectedToken(token, f"A number, a letter or a bracket is missing{where}.")

    def _absolute_value(self, opener: Token) -> Node:
        was_in_bars = self._is_in_bars
        self._is_in_bars = True
        inner = self.expression()
        self._is_in_bars = was_in_bars
        self.close(opener, "|")
        return call("abs", inner)

    def _brackets(self, opener: Token) -> Node:
        """A bracketed expression, a list (1, 2), or a matrix [1, 2; 3, 4] or [[1, 2], [3, 4]]."""
        start = self.position - 1
        rows = self._rows(opener)
        is_square = opener.kind == "["
        nested_rows = [e.rows[0] for e in rows[0] if isinstance(e, Grid) and len(e.rows) == 1]
        if is_square and len(rows) == 1 and len(nested_rows) == len(rows[0]):
            rows = [list(row) for row in nested_rows]
        elif len(rows) == 1 and len(rows[0]) == 1:
            follows_row_start = start > 0 and self.tokens[start - 1].kind in ("[", ",")
            is_matrix_row = is_square and follows_row_start and self.next.kind in ("]", ",")
            if not is_matrix_row:
                inner = rows[0][0]
                is_kept = self._dialect.keeps_brackets and isinstance(inner, Mul | Div | Neg)
                return Group(inner) if is_kept else inner
        if len({len(row) for row in rows}) > 1:
            raise ReadError("The rows of this matrix differ in length.", self.span_since(start))
        if len(rows) * len(rows[0]) > _MAX_MATRIX_ENTRIES:
            message = f"A matrix may have {_MAX_MATRIX_ENTRIES} entries at most."
            raise ReadError(message, self.span_since(start), "limit")
        return Grid(tuple(map(tuple, rows)), is_list=not is_square and len(rows) == 1)

    def _rows(self, opener: Token) -> list[list[Node]]:
        """All up to the closing bracket, as entries parted by "," in rows parted by ";"."""
        outside = self._is_in_bars, self._open_integrals
        self._is_in_bars = False
        self._open_integrals = 0
        rows = [[self._entry()]]
        while separator := self.take(",", ";"):
            if separator.kind == ";":
                rows.append([])
            rows[-1].append(self._entry())
        self._is_in_bars, self._open_integrals = outside
        self.close(opener, CLOSING_BRACKETS[opener.kind])
        return rows

    def _arguments(self, opener: Token) -> list[Node]:
        """All up to the closing bracket. A ";" parts arguments as a "," does."""
        return [entry for row in self._rows(opener) for entry in row]

    def _entry(self) -> Node:
        terms = self.ratio()
        if len(terms) > 1 and self.next.kind not in (",", ";", *CLOSING_BRACKETS.values()):
            raise UnexpectedToken(self.next)
        return ratio_value(terms)

    def _name(self, token: Token) -> Node:
        """A derivative d/dx, or whatever the vocabulary says that the name is."""
        name = token.text
        vocabulary = self._vocabulary
        if name == "d" and self.next.kind == "/" and self.peek(1).text == "d":
            self.position += 2
            variable = self._atom()
            if isinstance(variable, Sym):
                return Derivative(self._factor(), variable.name)
            raise ReadError("A variable must follow d/d, as in d/dx.", self.previous.span)
        if name in vocabulary.functions:
            return self._defined_function(name)
        if name in vocabulary.letters:
            return Sym(name)
        if name in vocabulary.operators:
            return call(name, self._atom())
        if name in vocabulary.constants:
            return vocabulary.constants[name]
        if not vocabulary.admits(name):
            raise ReadError(vocabulary.explain_unknown(name), token.span, "unknown-letter")
        return Sym(name)

    def _defined_function(self, name: str) -> Node:
        """f(2), f′(x), or a bare f. In f⁻¹(x) and f²(x) the brackets are no factor."""
        start = self.position - 1
        while self.take("'"):
            name += "'"
        if opener := self.take("("):
            return Call(name, tuple(self._arguments(opener)))
        if self.next.kind not in ("^", "raised"):
            return Call(name, ())
        end = self.position
        exponent = self._exponent()
        if self.next.kind == "(" and not self.next.is_spaced:
            message = (
                f"{self._quote_since(start)} before a bracket has several meanings. For a power, "
                f"put the exponent last, as in {name}(x)^2."
            )
            raise ReadError(message, self.span_since(start), "ambiguous")
        if exponent is None or exponent is _TRANSPOSE:
            self.position = end
            return Call(name, ())
        power = Pow(Call(name, ()), exponent)
        self._check_end_of_exponent(power, start)
        return power

    def _radical(self, sign: Token) -> Node:
        """√x² is √(x²), and √2x is refused, but √3i is (√3)i since i is a constant."""

        def root_of(radicand: Node) -> Node:
            name = _RADICALS[sign.kind]
            return call(name, radicand, 4) if sign.kind == "∜" else call(name, radicand)

        start = self.position - 1
        radicand = self._after_operator(self._atom)
        root = root_of(radicand)
        if self.previous.kind not in ("number", "name") or self.next.is_spaced:
            return root
        if exponent := self._exponent():
            return root_of(Pow(radicand, exponent))
        if self.next.kind != "name" or not self._at_factor():
            return root
        rest = self._factor()
        if self.previous.text in self._vocabulary.constants:
            return Mul((root, rest))
        wide = root_of(radicand * rest)
        raise self._ambiguous(start, write(wide), f"({write(root)}){write(rest)}")

    def _function(self, token: Token) -> Node:
        """A built-in function, as in sin(x), sin 2x, sin²x, sin⁻¹x, log_2 x and det[1, 2; 3, 4]."""
        start = self.position - 1
        name = token.text
        log_base = self._atom() if name == "log" and self.take("_") else None
        exponent = self._exponent()
        if exponent == Neg(ONE):
            if name not in INVERSES:
                message = f"{name}⁻¹ could mean the inverse function or 1/{name}(…). Write it out."
                raise ReadError(message, self.span_since(start), "ambiguous")
            name = INVERSES[name]
            exponent = None
        if name in ("det", "tr") and self.next.kind == "[":
            arguments = [self._atom()]
        elif opener := self.take(*CLOSING_BRACKETS):
            arguments = self._arguments(opener)
        else:
            arguments = [self._bare_argument(name, start)]
        if log_base:
            arguments.append(log_base)
        if len(arguments) not in _ARGUMENT_COUNTS.get(name, (1,)):
            usage = "root(x, 3)" if name == "root" else f"{name}(x)"
            raise ReadError(f"Write {name} as in {usage}.", self.span_since(start))
        value = call(name, *arguments)
        return Pow(value, exponent) if exponent else value

    def _bare_argument(self, name: str, start: int) -> Node:
        """An argument without brackets: sin 2x is sin(2x), and sin x cos x is a product."""
        factors = [self._after_operator(self._factor)]
        while self.next.kind in ("name", "π") and not self.next.is_spaced and self._at_factor():
            factors.append(self._factor())
        argument = _product(factors)
        if self._at_division_by_number() and not self.next.is_spaced and self.previous.kind != "|":
            self.take("/")
            divisor = self._atom()
            wide = call(name, Div(argument, divisor))
            raise self._ambiguous(start, write(wide), write(Div(call(name, argument), divisor)))
        if name in ("sqrt", "cbrt") and len(factors) > 1:
            narrow = Mul((call(name, factors[0]), *factors[1:]))
            raise self._ambiguous(start, write(call(name, argument)), write(narrow))
        return argument

    def _integral(self, sign: Token) -> Node:
        """An indefinite integral, as in ∫ x² dx, ∫ dx and ∫ dx/x."""
        if self.next.kind in ("_", "^", "raised"):
            raise ReadError("Only integrals without limits can be checked.", self.next.span)
        self._open_integrals += 1
        body = ONE if self._at_differential() else self.expression()
        self._open_integrals -= 1
        if not self._at_differential():
            raise ReadError("End the integral with its variable, as in ∫ x² dx.", sign.span)
        self.take("name")
        variable = self.next.text
        self._atom()  # This refuses a variable that the problem does not have.
        if not self.next.is_spaced and self.take("/"):
            divisor, *others = self._divisor_run(body, self.position)
            body = _product([Div(body, divisor), *others])
        return Integral(body, variable)

    # Errors

    def _ambiguous(self, start: int, first: str, second: str) -> ReadError:
        message = f"{self._quote_since(start)} could mean {first} or {second}. Add brackets."
        return ReadError(message, self.span_since(start), "ambiguous")

    def _quote_since(self, start: int) -> str:
        if isinstance(self._source, str):
            return quote(self._source[slice(*self.span_since(start))])
        return quote(" ".join(token.text for token in self.tokens[start : self.position]))


def _product(factors: Sequence[Node]) -> Node:
    return Mul(tuple(factors)) if len(factors) > 1 else factors[0]
