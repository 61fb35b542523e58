"""Does an equation follow from a few others by school algebra?

The moves are: combine linearly, substitute, cancel what is positive, and take the root of two
positive sides. Nothing is known of the unknowns but that some are `positive`, so where equations
have two good solutions, neither follows.
"""

from collections.abc import Container, Iterator, Sequence
from fractions import Fraction

from geometry_core.geometry.kernel.polynomials import (
    Monomial,
    Polynomial,
    by_powers,
    cancel,
    combine,
    is_surd,
    multiply,
    power,
    square_root,
    subtract,
    term_values,
    unknowns,
    variable,
)
from geometry_core.geometry.terms.statements import Quantity

Positive = Container[Quantity]
_MOST_SUBSTITUTIONS = 150


def follows(claim: Polynomial, equations: Sequence[Polynomial], positive: Positive) -> bool:
    if _is_combination(claim, equations):
        return True
    if all(is_linear(polynomial) for polynomial in (claim, *equations)):
        return False
    return _eliminates(claim, list(equations), positive, iter(range(_MOST_SUBSTITUTIONS)))


def is_linear(polynomial: Polynomial) -> bool:
    return all(not m or (m[1:] == () and m[0][1] == 1 and not is_surd(m[0][0])) for m in polynomial)


def _is_combination(claim: Polynomial, equations: Sequence[Polynomial]) -> bool:
    rows = [*equations, claim]
    for place in range(len(equations)):
        if pivot := rows[place]:
            lead = max(pivot)
            rows[place + 1 :] = [
                combine([(1, row), (-row[lead] / pivot[lead], pivot)]) if lead in row else row
                for row in rows[place + 1 :]
            ]
    return not rows[-1]


def _eliminates(
    claim: Polynomial, equations: list[Polynomial], positive: Positive, budget: Iterator[int]
) -> bool:
    claim = simplified(claim, positive)
    equations = [simplified(equation, positive) for equation in equations if equation]
    if _is_combination(claim, equations) or any(_is_factor(claim, e, positive) for e in equations):
        return True
    for _, place, unknown in sorted(pivots(equations, positive)):
        if next(budget, None) is None:
            return False
        pivot, others = equations[place], equations[:place] + equations[place + 1 :]
        left = substituted(claim, pivot, unknown)
        parts = by_powers(left, unknown)
        is_root = set(parts) == {0, 1} and unknown in positive
        if is_root and sign_of(parts[0], positive) * sign_of(parts[1], positive) == -1:
            # a·x = b with both sides positive says no more than its square does.
            conjugate = subtract(multiply(parts[1], variable(unknown)), parts[0])
            left = substituted(multiply(left, conjugate), pivot, unknown)
        rest = [substituted(other, pivot, unknown) for other in others]
        if _eliminates(left, rest, positive, budget):
            return True
    return False


def pivots(equations: list[Polynomial], positive: Positive) -> Iterator[tuple[int, int, Quantity]]:
    """The equations that can be solved for a power of an unknown, each with its awkwardness."""
    for place, equation in enumerate(equations):
        for unknown in unknowns(equation):
            parts = by_powers(equation, unknown)
            degree = max(parts)
            if set(parts) <= {0, degree} and sign_of(parts[degree], positive):
                awkwardness = 20 * degree + 6 * len(unknowns(parts[degree]))
                yield awkwardness + len(unknowns(equation)), place, unknown


def substituted(polynomial: Polynomial, pivot: Polynomial, unknown: Quantity) -> Polynomial:
    """Substitute from c·xᵏ + r = 0, having multiplied by a power of c."""
    solved, parts = by_powers(pivot, unknown), by_powers(polynomial, unknown)
    degree = max(solved)
    most = max(parts, default=0) // degree
    if not most:
        return polynomial
    value = combine([(-1, solved.get(0, {}))])
    terms = []
    for exponent, coefficient in parts.items():
        times, left = divmod(exponent, degree)
        factor = multiply(power(value, times), power(solved[degree], most - times))
        terms.append((1, multiply(multiply(coefficient, factor), power(variable(unknown), left))))
    return combine(terms)


def simplified(polynomial: Polynomial, positive: Positive) -> Polynomial:
    polynomial = cancel(polynomial, lambda unknown: is_surd(unknown) or unknown in positive)
    if len(polynomial) != 2:
        return polynomial
    (first, a), (second, b) = polynomial.items()
    factors = first + second
    if a * b < 0 and factors and all(e % 2 == 0 and u in positive for u, e in factors):
        halves = [{tuple((u, e // 2) for u, e in m): Fraction(1)} for m in (first, second)]
        return subtract(halves[0], multiply(square_root(-b / a), halves[1]))
    return polynomial


def sign_of(polynomial: Polynomial, positive: Positive) -> int:
    """1 or -1 if all its terms have that sign whatever the unknowns are, and else 0."""
    if not all(unknown in positive for unknown in unknowns(polynomial)):
        return 0
    coefficients: dict[Monomial, list[float]] = {}
    for monomial, rational in polynomial.items():
        varying = tuple(factor for factor in monomial if not is_surd(factor[0]))
        surds = tuple(factor for factor in monomial if is_surd(factor[0]))
        coefficients.setdefault(varying, []).extend(term_values({surds: rational}, {}))
    signs = {
        (1 if sum(terms) > 0 else -1) * (abs(sum(terms)) > 1e-9 * sum(map(abs, terms)))
        for terms in coefficients.values()
    }
    return signs.pop() if len(signs) == 1 else 0


def _is_factor(claim: Polynomial, equation: Polynomial, positive: Positive) -> bool:
    """Is the equation the claim times something of fixed sign, as (x − 4)(x + 9) is?"""
    for unknown in unknowns(claim) & unknowns(equation):
        solved = by_powers(claim, unknown)
        if (
            unknown not in positive
            or max(solved) != 1
            or not (sign := sign_of(solved[1], positive))
        ):
            continue
        # Horner's division, with the equation scaled by a positive factor to avoid fractions.
        lead, root = combine([(sign, solved[1])]), combine([(-sign, solved.get(0, {}))])
        parts = by_powers(equation, unknown)
        carried: Polynomial = {}
        quotient = []
        for exponent in range(max(parts), -1, -1):
            scaled = multiply(parts.get(exponent, {}), power(lead, max(parts) - exponent))
            carried = combine([(1, multiply(carried, root)), (1, scaled)])
            quotient.append(carried)
        if not quotient.pop() and {sign_of(c, positive) for c in quotient if c} in ({1}, {-1}):
            return True
    return False
