"""Does an equation follow from a few others by school algebra?

The moves are: combine linearly, substitute, cancel what is positive, and take the root of two
positive sides. Nothing is known of the unknowns but that some are `positive`, so where equations
have two good solutions, neither follows.
"""

from collections import deque
from collections.abc import Container, Iterator, Sequence
from fractions import Fraction

from geometry_core.geometry.kernel.polynomials import (
    Monomial,
    Polynomial,
    by_powers,
    cancel,
    combine,
    is_surd,
    key_of,
    multiply,
    power,
    sign_of_constant,
    square_root,
    subtract,
    unknowns,
    variable,
)
from geometry_core.geometry.terms.statements import Quantity

Positive = Container[Quantity]  # the unknowns that are known to be positive
_MAX_SUBSTITUTIONS = 150
_MAX_REWRITES = 250


def follows(claim: Polynomial, equations: Sequence[Polynomial], positive: Positive) -> bool:
    """Must the claim vanish wherever the equations do? False may also mean "not shown".

    For example, AB − 3 follows from AB² − 9 if AB is positive.
    """
    if _is_combination(claim, equations):
        return True
    if all(is_linear(polynomial) for polynomial in (claim, *equations)):
        return False
    return _eliminates(claim, list(equations), positive, iter(range(_MAX_SUBSTITUTIONS)))


def is_linear(polynomial: Polynomial) -> bool:
    """Is each term a rational constant, or a rational multiple of one unknown?"""
    return all(
        not monomial or (len(monomial) == 1 and monomial[0][1] == 1 and not is_surd(monomial[0][0]))
        for monomial in polynomial
    )


def _is_combination(claim: Polynomial, equations: Sequence[Polynomial]) -> bool:
    """Is the claim a rational linear combination of the equations? By Gaussian elimination."""
    rows = [*equations, claim]
    for index in range(len(equations)):
        if pivot := rows[index]:
            lead = max(pivot)
            rows[index + 1 :] = [
                combine([(1, row), (-row[lead] / pivot[lead], pivot)]) if lead in row else row
                for row in rows[index + 1 :]
            ]
    return not rows[-1]


def _eliminates(
    claim: Polynomial, equations: list[Polynomial], positive: Positive, budget: Iterator[int]
) -> bool:
    """Backtracking elimination of one unknown at a time. Each substitution uses up `budget`."""
    claim = simplify(claim, positive)
    equations = [simplify(equation, positive) for equation in equations if equation]
    if _is_combination(claim, equations) or any(_is_factor(claim, e, positive) for e in equations):
        return True
    for _, index, unknown in sorted(pivots(equations, positive)):
        if next(budget, None) is None:
            return False
        pivot, others = equations[index], equations[:index] + equations[index + 1 :]
        reduced = substitute(claim, pivot, unknown)
        parts = by_powers(reduced, unknown)
        is_root = set(parts) == {0, 1} and unknown in positive
        if is_root and sign_of(parts[0], positive) * sign_of(parts[1], positive) == -1:
            # a·x = b with both sides positive says no more than its square does.
            conjugate = subtract(multiply(parts[1], variable(unknown)), parts[0])
            reduced = substitute(multiply(reduced, conjugate), pivot, unknown)
        rest = [substitute(other, pivot, unknown) for other in others]
        if _eliminates(reduced, rest, positive, budget):
            return True
    return False


def pivots(equations: list[Polynomial], positive: Positive) -> Iterator[tuple[int, int, Quantity]]:
    """Each way to solve an equation for a power of an unknown, as (cost, equation's index,
    unknown).
    """
    for index, equation in enumerate(equations):
        for unknown in unknowns(equation):
            parts = by_powers(equation, unknown)
            degree = max(parts)
            if set(parts) <= {0, degree} and sign_of(parts[degree], positive):
                cost = 20 * degree + 6 * len(unknowns(parts[degree]))
                yield cost + len(unknowns(equation)), index, unknown


def substitute(polynomial: Polynomial, pivot: Polynomial, unknown: Quantity) -> Polynomial:
    """Substitute from c·xᵏ + r = 0, having multiplied by a power of c."""
    solved, parts = by_powers(pivot, unknown), by_powers(polynomial, unknown)
    degree = max(solved)
    max_times = max(parts, default=0) // degree
    if not max_times:
        return polynomial
    value = combine([(-1, solved.get(0, {}))])
    terms = []
    for exponent, coefficient in parts.items():
        times, remainder = divmod(exponent, degree)
        factor = multiply(power(value, times), power(solved[degree], max_times - times))
        terms.append(
            (1, multiply(multiply(coefficient, factor), power(variable(unknown), remainder)))
        )
    return combine(terms)


def simplify(polynomial: Polynomial, positive: Positive) -> Polynomial:
    """An equivalent equation: positive factors are cancelled, and x² = k·y² becomes x = √k·y."""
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
    coefficients: dict[Monomial, Polynomial] = {}
    for monomial, rational in polynomial.items():
        varying = tuple(factor for factor in monomial if not is_surd(factor[0]))
        surds = tuple(factor for factor in monomial if is_surd(factor[0]))
        coefficients.setdefault(varying, {})[surds] = rational
    signs = set(map(sign_of_constant, coefficients.values()))
    return signs.pop() if len(signs) == 1 else 0


def sign_given(
    polynomial: Polynomial, equations: Sequence[Polynomial], positive: Positive
) -> int | None:
    """The sign, 1, 0 or -1, that it has wherever the equations hold. None if that is not shown.

    It is rewritten by the equations, breadth first, until its sign is plain. For example,
    AB² − BC² is positive if AB² = AC² + BC².
    """
    queue = deque([polynomial])
    seen = set()
    if not polynomial or sign_of(polynomial, positive):
        return sign_of(polynomial, positive)
    while queue:
        for rewritten in _rewritings(queue.popleft(), equations, positive):
            sign = sign_of(rewritten, positive)
            if sign or not rewritten:
                return sign
            if (key := key_of(rewritten)) not in seen:
                seen.add(key)
                queue.append(rewritten)
            if len(seen) > _MAX_REWRITES:
                return None
    return None


def _rewritings(
    polynomial: Polynomial, equations: Sequence[Polynomial], positive: Positive
) -> Iterator[Polynomial]:
    """Polynomials of the same sign, each rid of one term or one unknown by one equation."""
    in_polynomial = unknowns(polynomial)
    related = [equation for equation in equations if unknowns(equation) & in_polynomial]
    for equation in related:
        for monomial in sorted(equation.keys() & polynomial.keys()):
            multiplier = polynomial[monomial] / equation[monomial]
            yield combine([(1, polynomial), (-multiplier, equation)])
    if is_linear(polynomial):
        related = [equation for equation in related if not is_linear(equation)]
    for _, index, unknown in sorted(pivots(related, positive)):
        if unknown in in_polynomial:
            parts = by_powers(related[index], unknown)
            # Substituting multiplies by the leading coefficient, so that is made positive.
            pivot = combine([(sign_of(parts[max(parts)], positive), related[index])])
            yield substitute(polynomial, pivot, unknown)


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
