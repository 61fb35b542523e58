"""Reads geometry's expressions, equations and inequalities with the shared parser.

`operands` first finds the lengths, angles and numbers among the tokens. The parser then reads the
arithmetic round them in geometry's dialect, and `dimensions` checks that the result makes sense.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from geometry_core.expressions.dialect import Dialect, FactorRun
from geometry_core.expressions.parser import Parser, TooManyFactors, ratio_value
from geometry_core.expressions.scanner import Token, span_of
from geometry_core.expressions.signed_parts import SignedPart, drop_needless_groups, ungroup
from geometry_core.expressions.token_stream import UnexpectedToken
from geometry_core.expressions.tree import Add, Div, Mul, Neg, Num, Pow
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.geometry.reading.dimensions import DEGREE_TOO_HIGH, check_comparable
from geometry_core.geometry.reading.operands import RELATIONS, group_operands
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.terms.statements import (
    Chain,
    Equation,
    Expression,
    Inequality,
    Statement,
    degrees,
    is_constant,
    is_directed,
    quantities,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_CHAIN, MAX_NESTING, MAX_POWER
from geometry_core.protocol.phrasing import quote

_EXAMPLE = "Write it like AB = CD, ∠ABC = 50° or AB/CD = 2/3."
_NO_NAMES = Vocabulary()  # Geometry's variables reach the parser as operands.


class _Comparison(NamedTuple):
    """Sides with a sign between each two. A side is the terms of a ratio, and mostly just one."""

    sides: list[list[Expression]]
    signs: list[Token]


def read_expression(tokens: list[Token], scope: Scope) -> Expression:
    """Read all the tokens as one expression, or raise `ReadError`."""
    sides, signs = _parse(tokens, scope)
    if signs:
        raise ReadError("Only a quantity belongs here, such as AB or ∠ABC.", signs[0].span)
    expression = ratio_value(sides[0])
    check_comparable([expression], span_of(tokens))
    return expression


def read_relations(tokens: list[Token], scope: Scope) -> list[Statement]:
    """Read all the tokens as a chain of =, < and >, or raise `ReadError`.

    Equalities alone give one `Equation` or `Chain`. A mixed chain gives a statement for each sign.
    """
    sides, sign_tokens = _parse(tokens, scope)
    signs = [token.kind for token in sign_tokens]
    span = span_of(tokens)
    if not signs:
        raise ReadError(f"This names a quantity but says nothing about it. {_EXAMPLE}", span)
    if max(len(sides), *map(len, sides)) > MAX_CHAIN:
        raise ReadError(f"At most {MAX_CHAIN} things can be compared in a line.", span, "limit")
    if set(signs) != {"="}:
        return _inequalities([ratio_value(side) for side in sides], signs, span)
    term_count = len(sides[0])
    if term_count > 2 and all(len(side) == term_count for side in sides):
        # a : b : c = x : y : z says that a/b = x/y and that b/c = y/z.
        return [
            _equality([ratio_value(side[index : index + 2]) for side in sides], span)
            for index in range(term_count - 1)
        ]
    return [_equality([ratio_value(side) for side in sides], span)]


def _equality(members: list[Expression], span: Span) -> Statement:
    check_comparable(members, span)
    return Equation(*members) if len(members) == 2 else Chain(tuple(members))


def _inequalities(members: list[Expression], signs: list[str], span: Span) -> list[Statement]:
    check_comparable(members, span)
    if any(map(is_directed, members)):
        raise ReadError("Directed angles have no order: one is not less than another.", span)
    statements: list[Statement] = []
    for sign, (left, right) in zip(signs, pairwise(members), strict=True):
        if sign == "=":
            statements.append(Equation(left, right))
        else:
            statements.append(Inequality(left, right) if sign == "<" else Inequality(right, left))
    return statements


def _parse(tokens: list[Token], scope: Scope) -> _Comparison:
    """Run the shared parser, and word its errors for a student of geometry."""
    grouped, operands = group_operands(tokens, scope)
    whole = span_of(tokens)
    dialect = replace(_DIALECT, operand=operands.__getitem__)
    end = Token("end", "", "", whole[1], whole[1])
    parser = Parser([*grouped, end], _NO_NAMES, dialect=dialect)
    try:
        sides = [parser.ratio()]
        signs = []
        while sign := parser.take(*RELATIONS.values()):
            signs.append(sign)
            sides.append(parser.ratio())
        parser.finish()
    except UnexpectedToken as error:
        raise _explain_unexpected(error.token, grouped, whole) from None
    except TooManyFactors:
        raise ReadError(DEGREE_TOO_HIGH, whole, "limit") from None
    except ReadError as error:
        raise ReadError(error.message, error.span or whole, error.mistake) from None
    return _Comparison([list(map(drop_needless_groups, side)) for side in sides], signs)


def _explain_unexpected(token: Token, tokens: list[Token], whole: Span) -> ReadError:
    kinds = [each.kind for each in tokens]
    if kinds.count("(") != kinds.count(")"):
        return ReadError("The brackets do not match: each ( needs one ).", whole)
    if token.kind != "end":
        return ReadError(f"{quote(token.text)} is out of place. {_EXAMPLE}", token.span)
    if not tokens:
        return ReadError(f"A quantity is missing. {_EXAMPLE}", whole)
    last = tokens[-1]
    return ReadError(f"Something is missing after {quote(last.text)}. {_EXAMPLE}", last.span)


def _whole_power(base: Expression, exponent: Expression, sign: Token) -> Expression:
    """The kernel works with polynomials, so an exponent must be a small positive whole number."""
    if not isinstance(exponent, Num) or exponent.value not in range(1, MAX_POWER + 1):
        message = f"A power must be a whole number from 1 to {MAX_POWER}."
        raise ReadError(f"{message} For a square root, write √(…).", sign.span)
    return Pow(base, Num(exponent.value))


def _in_degrees(angle: Expression, sign: Token) -> Expression:
    """Angles are always measured in degrees, so the sign changes no value: (x + 10)° is x + 10."""
    if isinstance(angle, Num):
        return degrees(angle.value)
    if any(quantity.kind == "length" for quantity in quantities(angle)):
        raise ReadError("A length is not measured in degrees.", sign.span)
    return angle


def _check_product(runs: Sequence[FactorRun]) -> None:
    preceding: list[SignedPart] = []
    for operator, (first, *adjacent) in runs:
        preceding.append((-1 if operator == "/" else 1, ungroup(first)))
        for factor in map(ungroup, adjacent):
            _check_adjacent_factor(preceding, factor)
            preceding.append((1, factor))


def _check_adjacent_factor(preceding: list[SignedPart], factor: Expression) -> None:
    """Refuse a factor with no sign before it where that is unclear: AB 2, 2½ and AB/2 CD.

    After a fraction of two numbers it is clear whatever the spacing, so 1/2AB is half of AB.
    """
    sign, previous = preceding[-1]
    if isinstance(factor, Num) and not isinstance(previous, Add | Neg):
        raise ReadError("A sign is missing in front of a number. For a square, write AB² or AB^2.")
    if isinstance(previous, Num) and isinstance(factor, Mul | Div) and is_constant(factor):
        raise ReadError("A number beside a fraction has two readings. Write 2.5, 5/2 or 2·(1/2).")
    follows_numbers = all(isinstance(part, Num) for _, part in preceding[-2:])
    if sign < 0 and not follows_numbers:
        raise ReadError(
            "This has two readings: is the last factor above or below the division line? "
            "Add brackets, as in AB/(2CD) or (AB/2)·CD.",
            mistake="ambiguous",
        )


_DIALECT = Dialect(
    allows_inner_signs=False,
    allows_stacked_suffixes=False,
    spacing_ends_divisor=False,
    keeps_brackets=True,
    # `tokenize` has limited the brackets already. The parser counts signs and roots as well.
    max_depth=3 * MAX_NESTING,
    power=_whole_power,
    degrees=_in_degrees,
    check_product=_check_product,
)
