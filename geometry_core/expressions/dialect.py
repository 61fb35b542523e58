"""The options and hooks by which a subject adapts the parser. The defaults are algebra's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.expressions.scanner import Token
from geometry_core.expressions.tree import PI, Div, Mul, Node, Pow, to_node
from geometry_core.protocol.limits import MAX_NESTING


class FactorRun(NamedTuple):
    """Factors that stand side by side, with the operator before them.

    2a/3b is the run 2, a with the operator "", and then the run 3, b with the operator "/".
    """

    operator: str
    factors: Sequence[Node]


def _no_operands(token: Token) -> Node:
    raise TypeError(f"This dialect has no operands of its own, but was given {token.text!r}.")


def _any_power(base: Node, exponent: Node, sign: Token) -> Node:
    return Pow(base, exponent)


def _in_radians(angle: Node, sign: Token) -> Node:
    return Div(Mul((angle, PI)), to_node(180))


def _any_product(runs: Sequence[FactorRun]) -> None:
    """Algebra refuses no product once it is parsed."""


@dataclass(frozen=True)
class Dialect:
    """Where the conventions of algebra and of geometry differ. A hook may raise `ReadError`."""

    # Whether a sign may follow an operator or another sign, as in 2·−3, x^−1 and √−4.
    allows_inner_signs: bool = True
    # Whether a power or a degree sign may be raised in turn, as in 2^3^2 and 30°².
    allows_stacked_suffixes: bool = True
    # Whether spaces show where a divisor ends, so that 1/2 x is (1/2)x and 1/2x is ambiguous.
    # Otherwise a divisor is always a single factor, and `check_product` refuses what is unclear.
    spacing_ends_divisor: bool = True
    # Whether the brackets around a product, a quotient or a negation become a `Group`.
    keeps_brackets: bool = False
    max_depth: int = MAX_NESTING

    # The value of a token of the kind "operand", which the subject has read for itself. Such a
    # token has a definite end, so √AB² is (√AB)², whereas √x² is √(x²).
    operand: Callable[[Token], Node] = _no_operands
    # Given the base, the exponent and the "^".
    power: Callable[[Node, Node, Token], Node] = _any_power
    # Given what stands before a "°", and that sign.
    degrees: Callable[[Node, Token], Node] = _in_radians
    # Given each product when it has been read to its end.
    check_product: Callable[[Sequence[FactorRun]], None] = _any_product


ALGEBRA_DIALECT = Dialect()
