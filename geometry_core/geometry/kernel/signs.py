"""The signs that known statements give to expressions, and so whether a formula has a value.

That a divisor is not zero, or a radicand not negative, says something about the points. So it is
shown in exact arithmetic. The figure supplies only facts of position: which points are distinct or
not in line, and their order along a known line.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from typing import Literal, NamedTuple

from geometry_core.expressions.tree import ZERO, Call, Div, Group, Mul, Neg, Pow, walk
from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.kernel.consequence import Positive, sign_given, sign_of, simplify
from geometry_core.geometry.kernel.polynomials import (
    Polynomial,
    combine,
    constant,
    multiply,
    subtract,
    unknowns,
    variable,
)
from geometry_core.geometry.kernel.translation import Quotient
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Inequality,
    Quantity,
    is_directed,
    length,
    sides_of,
)


class Condition(NamedTuple):
    """A part of a formula that must not be zero (a divisor) or not be negative (a radicand)."""

    role: Literal["divisor", "radicand"]
    part: Expression

    @property
    def violation(self) -> Atom:
        if self.role == "divisor":
            return Equation(self.part, ZERO)
        return Inequality(self.part, ZERO)


def conditions_of(*expressions: Expression) -> list[Condition]:
    """The conditions under which the expressions have values, the innermost first."""
    conditions = []
    for expression in expressions:
        for node in walk(expression):
            match node:
                case Div(_, divisor):
                    conditions += [Condition("divisor", factor) for factor in _factors(divisor)]
                case Call("sqrt", (radicand,)):
                    conditions.append(Condition("radicand", radicand))
    return sorted(conditions, key=lambda condition: len(list(walk(condition.part))))


def _factors(node: Expression) -> Iterator[Expression]:
    """The parts of a product, one of which is zero if it is."""
    match node:
        case Group(inner) | Neg(inner) | Pow(inner, _) | Div(inner, _):
            yield from _factors(inner)
        case Mul(factors):
            for factor in factors:
                yield from _factors(factor)
        case _:
            yield node


@dataclass(frozen=True, eq=False)
class Signs:
    """The questions of sign that some known statements settle."""

    canonicalizer: Canonicalizer
    known: tuple[Atom, ...]
    positive: Positive
    unordered: str = ""  # a point whose order along a line is not to be read from the figure
    _shown: dict[Quantity, bool] = field(default_factory=dict, init=False, repr=False)

    def __contains__(self, unknown: object) -> bool:
        """As a container, it holds the positive unknowns, its own slack variables among them."""
        if isinstance(unknown, Quantity) and unknown.kind == "slack":
            return True
        return unknown in self.positive

    def sign(self, expression: Expression) -> int | None:
        """The sign, 1, 0 or -1, of an expression that has a value. None if it is not shown."""
        if is_directed(expression):
            return None  # modulo 180°, nothing has a sign
        return self._sign_of_quotient(self.canonicalizer.quotient(expression))

    def meets(self, condition: Condition) -> bool:
        """Is the condition shown, or presupposed by a known statement?"""
        if is_directed(condition.part):
            return False
        quotient = self.canonicalizer.quotient(condition.part)
        if condition.role == "radicand":
            return self._is_nonnegative(quotient)
        numerator, _ = quotient
        if sign_of(numerator, self) or numerator in self._divisors:
            return True
        return self._sign(numerator) in (1, -1)

    def is_real(self, radical: Quantity, equations: Sequence[Polynomial]) -> bool:
        """Is its radicand non-negative, by what is known or else by the equations of a step?"""
        radicand = self.canonicalizer.radicands[radical]
        if radical not in self._shown:
            self._shown[radical] = self._is_nonnegative(radicand)
        if self._shown[radical]:
            return True
        numerator, denominator = radicand
        return sign_given(multiply(numerator, denominator), equations, self) in (0, 1)

    def _is_nonnegative(self, radicand: Quotient) -> bool:
        if sign_of(multiply(*radicand), self) == 1 or radicand in self._radicands:
            return True
        return self._sign_of_quotient(radicand) in (0, 1)

    def _sign_of_quotient(self, quotient: Quotient) -> int | None:
        numerator, denominator = map(self._sign, quotient)
        if numerator is None or not denominator:
            return None
        return numerator * denominator

    def _sign(self, polynomial: Polynomial) -> int | None:
        if sign := sign_of(polynomial, self):
            return sign
        return sign_given(polynomial, self._equations + self._angle_bounds(polynomial), self)

    @cached_property
    def _presupposed(self) -> list[Condition]:
        """A known statement is true, so its formulas have values."""
        return conditions_of(*(side for atom in self.known for side in sides_of(atom)))

    def _presupposed_parts(self, role: str) -> list[Quotient]:
        parts = (condition.part for condition in self._presupposed if condition.role == role)
        return [self.canonicalizer.quotient(part) for part in parts]

    @cached_property
    def _divisors(self) -> list[Polynomial]:
        numerators = [numerator for numerator, _ in self._presupposed_parts("divisor")]
        return numerators + [combine([(-1, numerator)]) for numerator in numerators]

    @cached_property
    def _radicands(self) -> list[Quotient]:
        return self._presupposed_parts("radicand")

    @cached_property
    def _equations(self) -> list[Polynomial]:
        """What is known to vanish. An inequality p > 0 is p = s, for a positive slack variable."""
        canonicalizer = self.canonicalizer
        equations = []
        for number, atom in enumerate(self.known):
            if isinstance(atom, Equation) and not is_directed(atom):
                equations.append(simplify(canonicalizer.polynomial(atom), self))
            elif isinstance(atom, Inequality) and (excess := canonicalizer.excess(atom)):
                equations.append(subtract(excess, variable(Quantity("slack", (str(number),)))))
        return [*equations, *self._segment_sums()]

    def _segment_sums(self) -> Iterator[Polynomial]:
        """AB + BC = AC for each B that is between A and C on a known line."""
        figure = self.canonicalizer.figure
        for line in self.canonicalizer.incidence.lines:
            for a, b, c in permutations(sorted(line.points - {self.unordered}), 3):
                if a < c and figure.same_direction(a, b, c) and figure.same_direction(c, b, a):
                    whole = Equation(length(a, b) + length(b, c), length(a, c))
                    yield self.canonicalizer.polynomial(whole)

    def _angle_bounds(self, polynomial: Polynomial) -> list[Polynomial]:
        """Each of its angles whose points are not in line is less than 180°."""
        bounds = []
        for unknown in sorted(unknowns(polynomial)):
            if unknown.kind == "angle" and self.canonicalizer.figure.side(*unknown.points):
                slack = variable(Quantity("slack", unknown.points))
                bounds.append(combine([(1, variable(unknown)), (1, slack), (-1, constant(180))]))
        return bounds
