"""Polynomials with whole coefficients in a few ordered letters, and their way to and from trees."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any

from flint import fmpz_mpoly_ctx

from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.numbers import scalars, to_tree
from geometry_core.cas.numbers.field import Poly, Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import PastLimit
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline

MOST_LETTERS = 12
MOST_DEGREE = 40
_MOST_TERMS = 6_000
_MOST_PRODUCTS = 1_500_000


def context(size: int, ordering: str = "lex") -> Any:
    return fmpz_mpoly_ctx.get(("v", size), ordering)


class Letters:
    """The first name ranks highest, and is the first to be eliminated."""

    def __init__(self, names: Sequence[str]) -> None:
        if len(names) > MOST_LETTERS:
            raise PastLimit(f"There may be {MOST_LETTERS} letters at most.")
        self.names, self.context = tuple(names), context(max(1, len(names)))
        self._evaluate = exactly(NumberSystem(), 2 * MOST_LETTERS)
        self._own = [self._evaluate.numbers.letter(name, "real") for name in names]

    def quotient(self, tree: Node, deadline: Deadline) -> tuple[Poly, list[Poly]]:
        """A polynomial with the sign of its numerator, and all that it divides by, that first."""
        evaluate = exactly(NumberSystem(), 2 * MOST_LETTERS, deadline)
        value = evaluate(tree)
        if not isinstance(value, Scalar) or evaluate.numbers.cell:
            raise NotPolynomial
        top, *rest = (
            self.of(value.field.of(part))
            for part in (value.numerator, value.denominator, *evaluate.numbers.divisors)
        )
        return top, rest

    def of(self, value: Scalar) -> Poly:
        """A positive multiple of it. Raises `NotPolynomial`."""
        places = {
            getattr(g.tree, "name", ""): g.place for g in value.generators if g.kind == "letter"
        }
        if not value.denominator.is_one() or len(set(places) & set(self.names)) < len(
            value.generators
        ):
            raise NotPolynomial
        if value.numerator.total_degree() > MOST_DEGREE:
            raise PastLimit(f"A polynomial may have degree {MOST_DEGREE} at most here.")
        scale = lcm(*(int(size.q) for size in value.numerator.coeffs()))
        return self.context.from_dict(
            {
                tuple(powers[places[n]] if n in places else 0 for n in self.names or ("",)): (
                    size * scale
                ).p
                for powers, size in value.numerator.terms()
            }
        )

    def value(self, poly: Poly, letters: Sequence[Scalar]) -> Scalar:
        """With these in place of its letters."""
        zero = letters[0].field.zero
        terms = (
            prod(
                (x ** int(n) for x, n in zip(letters, powers, strict=True) if n),
                start=zero + int(size),
            )
            for powers, size in poly.terms()
        )
        return sum(terms, start=zero)

    def tree(self, poly: Poly, factored: bool = False) -> Node:
        return scalar_to_tree(self.value(poly, self._own), factored)

    def tidy(self, poly: Poly) -> Poly:
        """It or its negative, whichever is written with a positive first term."""
        value = self.value(poly, self._own)
        return poly if to_tree.primitive(value.field, value.numerator)[0] >= 0 else -poly


def leader(poly: Poly) -> int:
    """The place of its highest letter."""
    return next(place for place, degree in enumerate(poly.degrees()) if degree > 0)


def degree(poly: Poly, place: int) -> int:
    return int(poly.degrees()[place])


def coefficients(poly: Poly, place: int) -> list[Poly]:
    """The lowest first."""
    found, letter = [], poly.context().gen(place)
    while not poly.is_zero():
        poly, rest = divmod(poly, letter)
        found.append(rest)
    return found


def initial(poly: Poly) -> Poly:
    return coefficients(poly, leader(poly))[-1]


def bounded(poly: Poly) -> Poly:
    if len(poly) > _MOST_TERMS:
        raise PastLimit(scalars.HUGE)
    return poly


def factors(poly: Poly) -> list[Poly]:
    """Each irreducible one once, the simplest first."""
    found = [] if poly.is_constant() else [part for part, _ in bounded(poly).factor()[1]]
    return sorted(found, key=lambda part: (part.total_degree(), len(part), str(part)))


def distinct(polys: Iterable[Poly]) -> list[Poly]:
    return list({str(poly): poly for poly in polys}.values())


def remainder(poly: Poly, divisor: Poly, deadline: Deadline) -> Poly:
    """Of pseudo-division in the divisor's highest letter."""
    place, lead = leader(divisor), initial(divisor)
    letter, least = poly.context().gen(place), degree(divisor, place)
    while degree(poly, place) >= least:
        deadline.check()
        top = coefficients(poly, place)[-1]
        if len(poly) * len(divisor) > _MOST_PRODUCTS:
            raise PastLimit(scalars.HUGE)
        common, shift = top.gcd(lead), letter ** (degree(poly, place) - least)
        poly = bounded(poly * (lead / common) - divisor * (top / common) * shift)
    return poly


def reduced(poly: Poly, chain: Sequence[Poly], deadline: Deadline) -> Poly:
    """By a triangular set, whose highest member is first."""
    for member in chain:
        poly = remainder(poly, member, deadline)
    return poly


def resultant(first: Poly, second: Poly, place: int, deadline: Deadline) -> Poly:
    """FLINT cannot be interrupted, so one that might take long is refused."""
    deadline.check()
    m, n = degree(first, place), degree(second, place)
    sizes = (n * a + m * b + 1 for a, b in zip(first.degrees(), second.degrees(), strict=True))
    most = prod(int(size) for own, size in enumerate(sizes) if own != place)
    if min(m, n) > 1 and min(most, len(first) ** n * len(second) ** m) * m * n > 4 * _MOST_PRODUCTS:
        raise PastLimit(scalars.HUGE)
    return bounded(first.resultant(second, place))


def at(poly: Poly, values: Sequence[Any]) -> Any:
    """For fractions, balls or arrays."""
    terms = (
        prod((x ** int(n) for x, n in zip(values, powers, strict=True) if n), start=int(size))
        for powers, size in poly.terms()
    )
    return sum(terms, start=0)


def sign_at(poly: Poly, values: Sequence[Fraction | int]) -> int:
    value = at(poly, values)
    return (value > 0) - (value < 0)
