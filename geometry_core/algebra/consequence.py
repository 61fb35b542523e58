"""Does an equation follow from a few others by school algebra?

The moves are: combine linearly, substitute, cancel what is not zero, and take the root of two
positive sides. `values` is consulted for signs only, never to find something equal to zero.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from geometry_core.algebra.polynomials import (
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
from geometry_core.language.statements import Quantity

Values = Mapping[Quantity, float]
_MOST_SUBSTITUTIONS = 150


def follows(claim: Polynomial, equations: Sequence[Polynomial], values: Values) -> bool:
    if _is_combination(claim, equations):
        return True
    if all(_is_linear(polynomial) for polynomial in (claim, *equations)):
        return False
    return _eliminates(claim, list(equations), values, iter(range(_MOST_SUBSTITUTIONS)))


def _is_linear(polynomial: Polynomial) -> bool:
    return all(sum(exponent for _, exponent in monomial) <= 1 for monomial in polynomial) and not (
        any(is_surd(unknown) for monomial in polynomial for unknown, _ in monomial)
    )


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
    claim: Polynomial, equations: list[Polynomial], values: Values, budget: Iterator[int]
) -> bool:
    claim = _simplified(claim, values)
    equations = [_simplified(equation, values) for equation in equations if equation]
    if _is_combination(claim, equations) or any(_is_factor(claim, e, values) for e in equations):
        return True
    for _, place, unknown in sorted(_pivots(equations, values)):
        if next(budget, None) is None:
            return False
        pivot, others = equations[place], equations[:place] + equations[place + 1 :]
        reduced = _reduced(claim, pivot, unknown)
        parts = by_powers(reduced, unknown)
        if set(parts) == {0, 1} and _sign(parts[0], values) * _sign(parts[1], values) == -1:
            # a·x = b with both sides positive says no more than its square does.
            conjugate = subtract(multiply(parts[1], variable(unknown)), parts[0])
            reduced = _reduced(multiply(reduced, conjugate), pivot, unknown)
        rest = [_reduced(other, pivot, unknown) for other in others]
        if _eliminates(reduced, rest, values, budget):
            return True
    return False


def _pivots(equations: list[Polynomial], values: Values) -> Iterator[tuple[int, int, Quantity]]:
    """The equations that can be solved for a power of an unknown, each with its awkwardness."""
    for place, equation in enumerate(equations):
        for unknown in unknowns(equation):
            parts = by_powers(equation, unknown)
            degree = max(parts)
            if set(parts) <= {0, degree} and _is_nonzero(parts[degree], values):
                awkwardness = 20 * degree + 6 * len(unknowns(parts[degree]))
                yield awkwardness + len(unknowns(equation)), place, unknown


def _reduced(polynomial: Polynomial, pivot: Polynomial, unknown: Quantity) -> Polynomial:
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


def _simplified(polynomial: Polynomial, values: Values) -> Polynomial:
    polynomial = cancel(polynomial, lambda u: is_surd(u) or abs(values[u]) > 1e-7)
    if len(polynomial) != 2:
        return polynomial
    (first, a), (second, b) = polynomial.items()
    factors = first + second
    if a * b < 0 and factors and all(e % 2 == 0 and values[u] > 1e-7 for u, e in factors):
        halves = [{tuple((u, e // 2) for u, e in m): Fraction(1)} for m in (first, second)]
        return subtract(halves[0], multiply(square_root(-b / a), halves[1]))
    return polynomial


def _is_nonzero(polynomial: Polynomial, values: Values) -> bool:
    terms = term_values(polynomial, values)
    return abs(sum(terms)) > 1e-6 * sum(map(abs, terms)) + 1e-9


def _sign(polynomial: Polynomial, values: Values) -> int:
    """1 or -1 if all its terms have that sign whatever the positive unknowns are, and else 0."""
    if not all(values[unknown] > 1e-7 for unknown in unknowns(polynomial)):
        return 0
    groups: dict[Monomial, Polynomial] = {}
    for monomial, coefficient in polynomial.items():
        varying = tuple(factor for factor in monomial if not is_surd(factor[0]))
        groups.setdefault(varying, {})[monomial] = coefficient
    signs = {
        (1 if sum(term_values(group, values)) > 0 else -1) if _is_nonzero(group, values) else 0
        for group in groups.values()
    }
    return signs.pop() if len(signs) == 1 else 0


def _is_factor(claim: Polynomial, equation: Polynomial, values: Values) -> bool:
    """Is the equation the claim times something of fixed sign, as (x − 4)(x + 9) is?"""
    for unknown in unknowns(claim) & unknowns(equation):
        solved = by_powers(claim, unknown)
        if max(solved) != 1 or not _sign(solved[1], values):
            continue
        # Horner's division, with the equation scaled so that no fraction arises.
        parts = by_powers(equation, unknown)
        degree, root = max(parts), combine([(-1, solved.get(0, {}))])
        carried: Polynomial = {}
        quotient = []
        for exponent in range(degree, -1, -1):
            scaled = multiply(parts.get(exponent, {}), power(solved[1], degree - exponent))
            carried = combine([(1, multiply(carried, root)), (1, scaled)])
            quotient.append(carried)
        if not quotient.pop() and {_sign(c, values) for c in quotient if c} in ({1}, {-1}):
            return True
    return False


def eliminations(
    claim: Polynomial, equations: Sequence[Polynomial], values: Values, most: int
) -> list[Polynomial] | None:
    """Equations to write in turn, each from `most` earlier ones, until the claim is as near."""
    rows = [(equation, frozenset({place})) for place, equation in enumerate(equations)]
    written: list[Polynomial] = []
    while len(frozenset().union(*(sources for _, sources in rows))) > most:
        choices = []
        for _, place, unknown in _pivots([row[0] for row in rows], values):
            others = [i for i, row in enumerate(rows) if i != place and unknown in unknowns(row[0])]
            results = [
                _simplified(_reduced(rows[i][0], rows[place][0], unknown), values) for i in others
            ]
            is_kept = unknown in unknowns(claim)
            if others and all(results):
                choices.append((is_kept, sum(map(_bulk, results)), place, unknown, others, results))
        if not choices:
            return None
        is_kept, _, place, unknown, others, results = min(choices, key=lambda choice: choice[:4])
        for other, result in zip(others, results, strict=True):
            for bulky in sorted((place, other), key=lambda i: -len(rows[i][1])):
                if len(rows[place][1] | rows[other][1]) > most:
                    written.append(rows[bulky][0])
                    rows[bulky] = (rows[bulky][0], frozenset({-len(written)}))
            rows[other] = (result, rows[place][1] | rows[other][1])
        if not is_kept:
            del rows[place]
        for spot in sorted(range(len(rows)), key=lambda i: -len(rows[i][1])):
            is_ready = len(rows) <= most and follows(claim, [row[0] for row in rows], values)
            if is_ready and len(frozenset().union(*(sources for _, sources in rows))) > most:
                written.append(rows[spot][0])
                rows[spot] = (rows[spot][0], frozenset({-len(written)}))
    return written


def _bulk(polynomial: Polynomial) -> int:
    return sum(1 + sum(exponent for _, exponent in monomial) for monomial in polynomial)
