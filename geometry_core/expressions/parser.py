"""Tokens to a formula. Where a text has two readings, it is refused with both."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tokenizer import Token, tokenize
from geometry_core.expressions.tree import (
    EULER,
    ONE,
    PI,
    Add,
    Call,
    Derivative,
    Div,
    Grid,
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
from geometry_core.expressions.vector_products import INFIX, POSTFIX, Grades, grade
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_NESTING
from geometry_core.protocol.phrasing import quote

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STARTERS = {"number", "name", "function", "fraction", "(", "[", "{", "π", "√", "∛", "∜", "∫"}
_RADICALS = {"√": "sqrt", "∛": "cbrt"}
_ARGUMENTS = {"root": (2,), "log": (1, 2)}
_MOST_CELLS = 100


@dataclass(frozen=True)
class Vocabulary:
    """What the names in a formula mean."""

    letters: frozenset[str] = frozenset()
    constants: Mapping[str, Node] = field(default_factory=lambda: {"e": EULER})
    functions: frozenset[str] = frozenset()  # of the author's or the student's own
    operators: frozenset[str] = frozenset()  # such as S and V, which need no brackets
    admits: Callable[[str], bool] = lambda _: True  # as a new letter
    grades: Grades | None = None  # among vectors, where ·, ∧ and × are different products

    @property
    def names(self) -> frozenset[str]:
        return self.letters | self.functions | frozenset(self.constants)


class Parser:
    def __init__(self, text: str, vocabulary: Vocabulary, start: int = 0) -> None:
        self.text, self.vocabulary = text, vocabulary
        self.tokens = tokenize(text, vocabulary.names, start, vocabulary.grades is not None)
        self.place = self._depth = self._integrals = 0
        self._is_in_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def peek(self, ahead: int) -> Token:
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.place += 1
        return self.tokens[self.place - 1]

    def since(self, start: int) -> Span:
        return self.tokens[start].span[0], self.tokens[max(start, self.place - 1)].span[1]

    def finish(self) -> None:
        if (token := self.next).kind in _CLOSERS.values():
            raise ReadError(f"This “{token.text}” closes no bracket.", token.span)
        if token.kind != "end":
            raise ReadError(f"{quote(token.text)} was not expected here.", token.span)

    def expression(self) -> Node:
        terms = [self._signed(self._term)]
        while self.next.kind in ("+", "-", "±", "∓"):
            terms.append(self._signed(self._term))
        return Add(tuple(terms)) if len(terms) > 1 else terms[0]

    def _signed(self, read: Callable[[], Node]) -> Node:
        if not (sign := self.take("+", "-", "±", "∓")):
            return read()
        with self.nested():
            inner = self._signed(read)
        return {"+": inner, "-": Neg(inner)}.get(sign.kind) or PlusMinus(inner, sign.kind)

    def _term(self) -> Node:
        start, first = self.place, self._factor()
        result, product = self._run(first), ""
        is_whole = result is first
        for _ in range(4 * MAX_NESTING):
            if sign := self.take(*INFIX):
                left = (result,) if is_whole else factors_of(result)
                result, product = self._infixed(left, sign.kind, product, start)
            elif self.take("*"):
                result = Mul(
                    (*factors_of(result), *factors_of(self._run(self._signed(self._factor))))
                )
            elif self.take("/"):
                result = self._over(result, start)
            else:
                return result
            is_whole = False
        raise ReadError("This has too many parts for one line.", self.since(start), "limit")

    def _infixed(
        self, left: tuple[Node, ...], name: str, last: str, start: int
    ) -> tuple[Node, str]:
        """Numbers go to the front. `last` is the product that the left side ends in, if bare."""
        first = self._signed(self._factor)
        right = (first,) if (run := self._run(first)) is first else factors_of(run)
        grades = self.vocabulary.grades
        assert grades is not None
        sizes = [f for f in (*left, *right) if grade(f, grades) == 0]
        before, after = ([f for f in side if f not in sizes] for side in (left, right))
        if last and not (last == name == "wedge" and len(before) == 1):
            raise self._unclear(start)
        if not (before and after):
            return Mul((*left, *right)), ""
        if before[1:] or after[1:]:
            raise self._unclear(start)
        found = Call(name, (*(getattr(before[0], "arguments", ()) if last else before), *after))
        return Mul((*sizes, found)) if sizes else found, name

    def _unclear(self, start: int) -> ReadError:
        span = self.since(start)
        message = (
            f"Add brackets to {quote(self.text[slice(*span)])}, to show which product is first."
        )
        return ReadError(message, span, "ambiguous")

    def _over(self, top: Node, start: int) -> Node:
        bottom = self._signed(self._factor)
        if not self._goes_on():
            return Div(top, bottom)
        is_clear = self.next.is_spaced and (isinstance(bottom, Num) or self.peek(-1).kind == ")")
        is_clear |= self.next.kind == "∫"
        if is_clear and (self.next.kind != "(" or isinstance(bottom, Num)):
            return self._run(Div(top, bottom))
        rest = self._run(self._factor())
        readings = Div(top, Mul((bottom, rest))), f"({write(Div(top, bottom))}){write(rest)}"
        raise self._ambiguous(start, write(readings[0]), readings[1])

    def _ambiguous(self, start: int, first: str, second: str) -> ReadError:
        span = self.since(start)
        message = f"{quote(self.text[slice(*span)])} could mean {first} or {second}. Add brackets."
        return ReadError(message, span, "ambiguous")

    def _run(self, first: Node) -> Node:
        """Factors side by side."""
        factors = [first]
        while self._goes_on():
            if self.next.kind in ("number", "fraction") and self.peek(-1).kind == "number":
                span = self.since(self.place - 1)[0], self.next.span[1]
                raise ReadError("Two numbers stand side by side. Put a sign between them.", span)
            factors.append(self._factor())
        return Mul(tuple(factors)) if len(factors) > 1 else first

    def _goes_on(self) -> bool:
        if self._integrals and self._differential():
            return False
        return self.next.kind in _STARTERS or (self.next.kind == "|" and not self._is_in_bars)

    def _differential(self) -> str:
        is_there = (self.next.kind, self.next.text, self.peek(1).kind) == ("name", "d", "name")
        return self.peek(1).text if is_there else ""

    def _factor(self) -> Node:
        start, base = self.place, self._atom()
        for _ in range(MAX_NESTING):
            if self.take("!"):
                base = call("factorial", base)
            elif self.take("°"):
                base = Div(Mul((base, PI)), to_node(180))
            elif mark := self.take(*POSTFIX):
                base = call(mark.kind, base)
            elif self.take("ᵀ"):
                base = call("transpose", base)
            elif exponent := self._exponent():
                base = call("transpose", base) if exponent == Sym("ᵀ") else Pow(base, exponent)
                self._check_reach(base, start)
            else:
                return base
        raise ReadError("This is nested too deeply.", self.since(start), "limit")

    def _check_reach(self, power: Node, start: int) -> None:
        """Does the exponent end where it seems to, in e^2x and in x^1/2?"""
        if not isinstance(power, Pow) or self.peek(-1).kind != "number" or self.next.is_spaced:
            return
        is_exponential = power.base == EULER or isinstance(power.base, Num)
        both: tuple[Node, Node]
        if is_exponential and self.next.kind == "name" and self._goes_on():
            rest = self._factor()
            both = Pow(power.base, power.exponent * rest), Mul((power, rest))
        elif power.exponent in (ONE, Neg(ONE)) and (self.next.kind, self.peek(1).kind) == (
            "/",
            "number",
        ):
            self.take("/")
            rest = self._atom()
            both = Pow(power.base, power.exponent / rest), Div(power, rest)
        else:
            return
        raise self._ambiguous(start, *map(write, both))

    def _exponent(self) -> Node | None:
        if raised := self.take("raised"):
            try:
                inner = Parser(raised.text, self.vocabulary)
                exponent = inner.expression()
                inner.finish()
            except ReadError as error:
                raise ReadError(error.message, raised.span, error.mistake) from None
            return exponent
        if not self.take("^"):
            return None
        if self.next.text == "T" and "T" not in self.vocabulary.letters:
            self.take("name")
            return Sym("ᵀ")
        with self.nested():
            return self._signed(self._tower)

    def _tower(self) -> Node:
        base = self._atom()
        return Pow(base, exponent) if (exponent := self._exponent()) else base

    def _atom(self) -> Node:
        token = self.next
        self.place += token.kind != "end"
        with self.nested():
            if token.kind == "number":
                return Num(Fraction(token.text), len(token.text.partition(".")[2]))
            if token.kind == "fraction":
                return to_node(Fraction(unicodedata.numeric(token.text)).limit_denominator(10))
            if token.kind in _CLOSERS:
                return self._bracketed(token)
            if token.kind == "name":
                return self._named(token)
            if token.kind == "function":
                return self._function(token)
            if token.kind in ("√", "∛", "∜"):
                return self._radical(token)
            if token.kind in ("|", "∫", "π"):
                return PI if token.kind == "π" else self._enclosed(token)
        after = f" after “{self.peek(-2).text}”" if self.place > 1 and token.kind != "end" else ""
        where = " at the end" if token.kind == "end" else after
        raise ReadError(f"A number, a letter or a bracket is missing{where}.", token.span)

    def _enclosed(self, opener: Token) -> Node:
        if opener.kind == "∫":
            return self._integral(opener)
        outer, self._is_in_bars = self._is_in_bars, True
        inner = self.expression()
        self._is_in_bars = outer
        self.close(opener, "|")
        return call("abs", inner)

    def close(self, opener: Token, *kinds: str) -> Token:
        if closer := self.take(*kinds):
            return closer
        if self.next.kind == "end" or self.next.kind in _CLOSERS.values():
            raise ReadError(f"This “{opener.text}” is never closed.", opener.span)
        raise ReadError(f"{quote(self.next.text)} was not expected here.", self.next.span)

    def _rows(self, opener: Token) -> list[list[Node]]:
        outer = self._is_in_bars, self._integrals
        self._is_in_bars, self._integrals = False, 0
        rows = [[self.expression()]]
        while separator := self.take(",", ";"):
            rows += [[]] * (separator.kind == ";")
            rows[-1].append(self.expression())
        self._is_in_bars, self._integrals = outer
        self.close(opener, _CLOSERS[opener.kind])
        return rows

    def _bracketed(self, opener: Token) -> Node:
        start, rows = self.place - 1, self._rows(opener)
        inner = [cell for cell in rows[0] if isinstance(cell, Grid) and len(cell.rows) == 1]
        if opener.kind == "[" and len(rows) == 1 and len(inner) == len(rows[0]):
            rows = [list(cell.rows[0]) for cell in inner]
        elif len(rows) == 1 == len(rows[0]):
            is_row = opener.kind == "[" and self.tokens[max(0, start - 1)].kind in ("[", ",")
            if not (is_row and start and self.next.kind in ("]", ",")):
                return rows[0][0]
        if len({len(row) for row in rows}) > 1:
            raise ReadError("The rows of this matrix differ in length.", self.since(start))
        if len(rows) * len(rows[0]) > _MOST_CELLS:
            message = f"A matrix may have {_MOST_CELLS} entries at most."
            raise ReadError(message, self.since(start), "limit")
        return Grid(tuple(map(tuple, rows)), opener.kind != "[" and len(rows) == 1)

    def _named(self, token: Token) -> Node:
        name, words = token.text, self.vocabulary
        if name == "d" and self.next.kind == "/" and self.peek(1).text == "d":
            self.place += 2
            variable = self._atom()
            if isinstance(variable, Sym):
                return Derivative(self._factor(), variable.name)
        primes = 0
        while name in words.functions and self.take("'"):
            primes += 1
        if name in words.functions and (opener := self.take("(")):
            return Call(name + "'" * primes, tuple(self._rows(opener)[0]))
        if name in words.functions:
            return Call(name + "'" * primes, ())
        if name in words.operators and name not in words.letters:
            return call(name, self._atom())
        if name in words.constants and name not in words.letters:
            return words.constants[name]
        if name not in words.letters and not words.admits(name):
            raise ReadError(_unknown(name, words), token.span, "unknown-letter")
        return Sym(name)

    def _radical(self, sign: Token) -> Node:
        start, inner = self.place - 1, self._signed(self._atom)
        rooted = call(_RADICALS[sign.kind], inner) if sign.kind != "∜" else call("root", inner, 4)
        is_bare = self.peek(-1).kind in ("number", "name") and not self.next.is_spaced
        if is_bare and self.next.kind in ("^", "raised") and (exponent := self._exponent()):
            return Call(rooted.name, (Pow(inner, exponent), *rooted.arguments[1:]))
        if is_bare and self.next.kind == "name" and self._goes_on():
            rest = self._factor()
            if self.peek(-1).text not in self.vocabulary.constants:
                wide = Call(rooted.name, (inner * rest, *rooted.arguments[1:]))
                raise self._ambiguous(start, write(wide), f"({write(rooted)}){write(rest)}")
            return Mul((rooted, rest))
        return rooted

    def _function(self, token: Token) -> Node:
        start, name = self.place - 1, token.text
        base = [self._atom()] if name == "log" and self.take("_") else []
        power = self._exponent()
        if power == Neg(ONE) and name in ("sin", "cos", "tan"):
            name, power = f"arc{name}", None
        if opener := self.take("(", "[", "{"):
            rows = self._rows(opener) if name not in ("det", "tr") or opener.kind != "[" else []
            self.place -= not rows
            arguments = rows[0] if rows else [self._atom()]
        else:
            arguments = [self._bare_argument(name, start)]
        if len(arguments := arguments + base) not in _ARGUMENTS.get(name, (1,)):
            usage = "root(x, 3)" if name == "root" else f"{name}(x)"
            raise ReadError(f"Write {name} as in {usage}.", self.since(start))
        return Pow(call(name, *arguments), power) if power else call(name, *arguments)

    def _bare_argument(self, name: str, start: int) -> Node:
        """sin 2x is sin(2x), and sin x cos x is a product."""
        factors = [self._signed(self._factor)]
        while self.next.kind in ("name", "π") and not self.next.is_spaced and self._goes_on():
            factors.append(self._factor())
        argument = Mul(tuple(factors)) if len(factors) > 1 else factors[0]
        is_halved = self.next.kind == "/" and self.peek(1).kind == "number"
        if is_halved and not self.next.is_spaced and self.peek(-1).kind != "|":
            self.take("/")
            under = self._atom()
            both = call(name, Div(argument, under)), Div(call(name, argument), under)
            raise self._ambiguous(start, *map(write, both))
        if name in ("sqrt", "cbrt") and len(factors) > 1:
            apart = Mul((call(name, factors[0]), *factors[1:]))
            raise self._ambiguous(start, write(call(name, argument)), write(apart))
        return argument

    def _integral(self, sign: Token) -> Node:
        if self.next.kind in ("_", "^"):
            raise ReadError("Only integrals without limits can be checked.", self.next.span)
        self._integrals += 1
        body = ONE if self._differential() else self.expression()
        self._integrals -= 1
        if not (variable := self._differential()):
            raise ReadError("End the integral with its variable, as in ∫ x² dx.", sign.span)
        self.place += 1
        self._atom()
        return Integral(self._over(body, self.place) if self._divides() else body, variable)

    def _divides(self) -> bool:
        """As in ∫ dx/x."""
        return not self.next.is_spaced and self.take("/") is not None

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        try:
            if self._depth > MAX_NESTING:
                raise ReadError("This is nested too deeply.", self.next.span, "limit")
            yield
        finally:
            self._depth -= 1


def read_formula(text: str, vocabulary: Vocabulary, start: int = 0) -> Node:
    parser = Parser(text, vocabulary, start)
    formula = parser.expression()
    parser.finish()
    return formula


def _unknown(name: str, words: Vocabulary) -> str:
    if name[1:].isdigit() and name[0] in words.letters:
        return f"{name} is not a letter of this problem. For a power, write {name[0]}^{name[1:]}."
    if name in ("i", "j", "k"):
        return f"{name} is not a letter of this problem, and its number system has no unit {name}."
    if name.swapcase() in words.letters:
        return f"{name} is not a letter of this problem. Did you mean {name.swapcase()}?"
    return f"{name} is not a letter of this problem. To bring one in, write “Let {name} = …”."
