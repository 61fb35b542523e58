"""Equations and expressions in lengths, angles and areas."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any

import lark

from geometry_core.expressions.signed_parts import (
    signed_factors,
    signed_product,
    signed_sum,
    signed_terms,
)
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow, call
from geometry_core.geometry.reading.operands import RELATIONS, Lexeme, lexemes
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import Token, span_of
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import (
    Chain,
    Equation,
    Expression,
    Inequality,
    Quantity,
    Statement,
    is_constant,
    is_directed,
    quantities,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_CHAIN, MAX_POWER
from geometry_core.protocol.phrasing import quote

_GRAMMAR = """
    start: ratio (RELATION ratio)*
    ratio: sum (_COLON sum)*
    sum: SIGN? product (SIGN product)*
    product: power (TIMES? power)*
    power: atom (RAISED atom)? DEGREES?
    ?atom: OPERAND -> operand | _OPEN ratio _CLOSE -> group | _ROOT atom -> root
    %declare RELATION _COLON SIGN TIMES RAISED DEGREES OPERAND _OPEN _CLOSE _ROOT
"""
_EXAMPLE = "Write it like AB = CD, ∠ABC = 50° or AB/CD = 2/3."


class _Lexer(lark.lexer.Lexer):
    """Hands over the lexemes that `operands` has already made."""

    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, data: Any) -> Any:  # type: ignore[override]
        return (lark.Token(lexeme.kind, lexeme, lexeme.span[0]) for lexeme in data)


@lark.v_args(inline=True)
class _Build(lark.Transformer[Any, Any]):
    def start(self, *items: Any) -> tuple[Any, ...]:
        return items

    def operand(self, token: lark.Token) -> Expression:
        return token.value.operand

    def ratio(self, *members: Expression) -> list[Expression]:
        return list(members)

    def group(self, members: list[Expression]) -> Expression:
        return _quotient(members)

    def root(self, radicand: Expression) -> Expression:
        return call("sqrt", radicand)

    def sum(self, *items: Any) -> Expression:
        terms, sign = [], 1
        for item in items:
            if isinstance(item, lark.Token):
                sign = -1 if item.value.key == "-" else 1
            else:
                terms.append((sign, item))
        return signed_sum(terms)

    def product(self, *items: Any) -> Expression:
        factors: list[tuple[int, Expression]] = []
        operator = ""
        for item in items:
            if isinstance(item, lark.Token):
                operator = item.value.key
                continue
            if factors and not operator:
                _check_implicit_product(factors, item)
            factors.append((-1 if operator == "/" else 1, item))
            operator = ""
        return signed_product(factors)

    def power(self, base: Expression, *rest: Any) -> Expression:
        if rest and rest[0].type == "RAISED":
            exponent = rest[1]
            if not isinstance(exponent, Num) or exponent.value not in range(1, MAX_POWER + 1):
                message = f"A power must be a whole number from 1 to {MAX_POWER}."
                raise ReadError(f"{message} For a square root, write √(…).", rest[0].value.span)
            base = Pow(base, Num(exponent.value))
        if rest and isinstance(rest[-1], lark.Token):
            if isinstance(base, Num):
                return Num(base.value, in_degrees=True)
            if any(quantity.kind == "length" for quantity in quantities(base)):
                raise ReadError("A length is not measured in degrees.", rest[-1].value.span)
        return base


def _check_implicit_product(before: list[tuple[int, Expression]], factor: Expression) -> None:
    if isinstance(factor, Num) and not isinstance(before[-1][1], Add | Neg):
        raise ReadError("A sign is missing in front of a number. For a square, write AB² or AB^2.")
    if isinstance(before[-1][1], Num) and isinstance(factor, Mul | Div) and is_constant(factor):
        raise ReadError("A number beside a fraction has two readings. Write 2.5, 5/2 or 2·(1/2).")
    plain_fraction = all(isinstance(part, Num) for _, part in before[-2:])
    if before[-1][0] == -1 and not plain_fraction:
        raise ReadError(
            "This has two readings: is the last factor above or below the division line? "
            "Add brackets, as in AB/(2CD) or (AB/2)·CD.",
            mistake="ambiguous",
        )


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_Lexer, transformer=_Build())


def _parse(tokens: list[Token], scope: Scope) -> tuple[Any, ...]:
    found: Any = lexemes(tokens, scope)
    try:
        return _parser().parse(found)  # type: ignore[return-value]
    except ReadError as error:
        raise ReadError(error.message, error.span or span_of(tokens), error.mistake) from None
    except lark.UnexpectedToken as error:
        raise _misplaced(error.token, found, span_of(tokens)) from None


def _misplaced(token: lark.Token, found: list[Lexeme], whole: Span) -> ReadError:
    kinds = [lexeme.kind for lexeme in found]
    if kinds.count("_OPEN") != kinds.count("_CLOSE"):
        return ReadError("The brackets do not match: each ( needs one ).", whole)
    if token.type != "$END":
        return ReadError(f"{quote(token.value.key)} is out of place. {_EXAMPLE}", token.value.span)
    if not found:
        return ReadError(f"A quantity is missing. {_EXAMPLE}", whole)
    last = found[-1]
    return ReadError(f"Something is missing after {quote(last.key)}. {_EXAMPLE}", last.span)


def _quotient(members: list[Expression]) -> Expression:
    if len(members) > 2:
        raise ReadError("A ratio of three terms must be set equal to another, like 1 : 2 : 3.")
    return members[0] if len(members) == 1 else signed_product([(1, members[0]), (-1, members[1])])


def read_expression(tokens: list[Token], scope: Scope) -> Expression:
    items = _parse(tokens, scope)
    if len(items) > 1:
        raise ReadError("Only a quantity belongs here, such as AB or ∠ABC.", items[1].value.span)
    expression = _quotient(items[0])
    _check([expression], span_of(tokens))
    return expression


def read_relations(tokens: list[Token], scope: Scope) -> list[Statement]:
    items, span = _parse(tokens, scope), span_of(tokens)
    ratios, signs = items[0::2], [RELATIONS[token.value.key] for token in items[1::2]]
    if not signs:
        raise ReadError(f"This names a quantity but says nothing about it. {_EXAMPLE}", span)
    if max(len(ratios), *map(len, ratios)) > MAX_CHAIN:
        raise ReadError(f"At most {MAX_CHAIN} things can be compared in a line.", span, "limit")
    if set(signs) == {"="} and len({len(r) for r in ratios}) == 1 and len(ratios[0]) > 2:
        rows = [[_quotient(r[i : i + 2]) for r in ratios] for i in range(len(ratios[0]) - 1)]
    else:
        rows = [[_quotient(ratio) for ratio in ratios]]
    statements: list[Statement] = []
    for row in rows:
        _check(row, span)
        if set(signs) == {"="}:
            statements.append(Equation(*row) if len(row) == 2 else Chain(tuple(row)))
            continue
        if any(map(is_directed, row)):
            raise ReadError("Directed angles have no order: one is not less than another.", span)
        for sign, (left, right) in zip(signs, pairwise(row), strict=True):
            smaller, larger = (left, right) if sign == "<" else (right, left)
            statements.append(Equation(left, right) if sign == "=" else Inequality(smaller, larger))
    return statements


def _check(members: list[Expression], span: Span) -> None:
    powers = {m.unit_power for m in members if isinstance(m, Num) and m.unit_power}
    powers |= {
        DIMENSIONS.get(m.kind, 0)
        for m in members
        if powers and isinstance(m, Quantity) and m.kind != "letter"
    }
    if len(powers) > 1:
        raise ReadError(
            "Check the unit: a length is in cm, an area in cm², an angle in °.", span, "units"
        )
    together = signed_sum([(1, member) for member in members])
    if _degree(together) > 2 * MAX_POWER:
        raise ReadError("The powers and products here are past the limit.", span, "limit")
    try:
        _dimension(together)
    except ReadError as error:
        raise ReadError(error.message, span, "units") from None
    if is_directed(together) and not _is_whole_combination(together):
        raise ReadError(
            "Directed angles count modulo 180°, so they can only be added, subtracted and "
            "multiplied by whole numbers, and cannot be mixed with ordinary angles (∠).",
            span,
            "units",
        )


def _parts(node: Expression) -> list[Expression]:
    match node:
        case Add() | Neg():
            return [term for _, term in signed_terms(node)]
        case Mul() | Div():
            return [factor for _, factor in signed_factors(node)]
        case Pow(inner) | Call(_, (inner,)):
            return [inner]
    return []


def _degree(node: Expression) -> int:
    inner = [_degree(child) for child in _parts(node)]
    match node:
        case Pow(_, Num(exponent)):
            return inner[0] * int(exponent)
        case Mul() | Div():
            return sum(inner)
    return max(inner, default=1)


def _dimension(node: Expression) -> tuple[Fraction, Fraction]:
    """The powers of length and of angle. A bare number may stand for either."""
    inner = [_dimension(child) for child in _parts(node)]
    weights: list[Fraction | int]
    match node:
        case Quantity(kind, _):
            return Fraction(DIMENSIONS.get(kind, 0)), Fraction(kind in ANGULAR)
        case Num(in_degrees=in_degrees):
            return Fraction(0), Fraction(in_degrees)
        case Add() | Neg():
            if any(a for _, a in inner) and any(metric and not a for metric, a in inner):
                raise ReadError("A length or an area cannot be equal to an angle, or added to one.")
            return max(inner, key=any)
        case Mul() | Div():
            factors = signed_factors(node)
            weights = [power for power, _ in factors]
        case Pow(_, Num(exponent)):
            weights = [exponent]
        case Call():
            weights = [Fraction(1, 2)]
    pairs = list(zip(weights, inner, strict=True))
    return Fraction(sum(w * d[0] for w, d in pairs)), Fraction(sum(w * d[1] for w, d in pairs))


def _is_whole_combination(node: Expression) -> bool:
    match node:
        case _ if is_constant(node):
            return True
        case Quantity(kind, _):
            return kind == "directed"
        case Add() | Neg():
            return all(map(_is_whole_combination, _parts(node)))
        case Mul() | Div():
            factors = signed_factors(node)
            others = [
                (power, part)
                for power, part in factors
                if not (power == 1 and isinstance(part, Num) and part.value.denominator == 1)
            ]
            return len(others) == 1 and others[0][0] == 1 and _is_whole_combination(others[0][1])
    return False
