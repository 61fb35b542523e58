"""Symmetric functions of the roots of a polynomial, which are found without solving it."""

import math
from itertools import combinations, count, pairwise

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.cas.rings import to_fraction
from geometry_core.expressions.text_printer import write

_ELEMENTARY_NAMES = ("e1", "e2", "e3", "e4")


@procedure(
    "Power sums",
    "Find the sums of the first n powers of the roots of f, without solving it.",
    "f = x^3 - 2x^2 + 3x - 4; n = 4",
)
def power_sums(sheet: Worksheet) -> Steps:
    """Newton's identities.

    Givens: a polynomial f, and optionally the number n of sums.
    Entries:
        sk: the sum of the k-th powers of the roots.
    """
    yield from _ask_sums(sheet, sheet.given_count("n", default=3), are_power_sums=True)
    return "Newton's identities gave these from the coefficients alone."


@procedure(
    "Complete sums",
    "Find the first n complete symmetric functions of the roots of f.",
    "f = x^3 - 2x^2 + 3x - 4; n = 4",
)
def complete_sums(sheet: Worksheet) -> Steps:
    """The complete homogeneous symmetric functions, by their linear recurrence.

    Givens: a polynomial f, and optionally the number n of sums.
    Entries:
        hk: the sum of all monomials of degree k in the roots.
    """
    yield from ask_complete_sums(sheet, sheet.given_count("n", default=3))
    return "These are the coefficients of the series of 1 over the reversed polynomial."


def ask_complete_sums(sheet: Worksheet, n: int) -> Asking[list[Scalar]]:
    """Ask for h1 to hn of the given f, and return them with h0 = 1 in front."""
    return _ask_sums(sheet, n, are_power_sums=False)


def _ask_sums(sheet: Worksheet, n: int, are_power_sums: bool) -> Asking[list[Scalar]]:
    """Ask for the first n power sums or complete sums, and return them with a 1 in front.

    Write the monic f as xᵈ − c₁xᵈ⁻¹ − … − c_d, with cₖ = 0 beyond that. Then the complete sums
    satisfy hₖ = c₁hₖ₋₁ + … + cₖ₋₁h₁ + cₖ. The power sums do too, but with k·cₖ at the end.
    """
    c = [
        -term
        for term in sheet.ring.descending_coefficients(
            sheet.ring.monic(sheet.given_polynomial("f", 2))
        )
    ]
    if are_power_sums:
        prefix, description = "s", "the sum of the roots, each to the power {}"
    else:
        prefix, description = (
            "h",
            "the sum of all products of the roots of degree {}, repeats allowed",
        )
    sheet.tables["The terms so far"] = [
        ["k", *range(1, n + 1)],
        [prefix, *(Slot(f"{prefix}{k}") for k in range(1, n + 1))],
    ]
    sums = [sheet.field.one]
    for k in range(1, n + 1):
        lags = [lag for lag in range(1, min(k, len(c))) if c[lag] != 0]
        recurring_part = sum((c[lag] * sums[k - lag] for lag in lags), start=sheet.field.zero)
        last_term = c[k] if k < len(c) else sheet.field.zero
        slips = []
        if are_power_sums:
            advice = f"The coefficient that stands alone is multiplied by {k}."
            slips.append(Slip(recurring_part + last_term, advice))
            last_term = last_term * k
        term_texts = [f"{sheet.factor_text(c[lag])}·{prefix}{k - lag}" for lag in lags]
        if last_term != 0:
            term_texts.append(sheet.factor_text(last_term))
        answer: Scalar = yield Ask(
            f"{prefix}{k}",
            recurring_part + last_term,
            description.format(k),
            "Make f monic, and use its other coefficients with their signs changed: "
            f"{' + '.join(term_texts) or 0}.",
            slips=slips,
        )
        sums.append(answer)
    return sums


@procedure(
    "Symmetric reduction",
    "Write F in terms of e1, the sum of its letters, e2, the sum of their products in pairs, and "
    "so on.",
    "F = a^3 + b^3 + c^3",
    variables=_ELEMENTARY_NAMES,
)
def symmetric_reduction(sheet: Worksheet) -> Steps:
    """Gauss's algorithm for the fundamental theorem of symmetric polynomials.

    Givens: a symmetric polynomial F in 2 to 4 variables, with rational coefficients.
    Entries:
        tk: the term in e1, e2, … whose expansion has the same leading term as what is left.
        rk: what is left once that expansion has been subtracted, unless it is 0.
        G: the sum of the tk.
    """
    field = sheet.field
    remainder = sheet.given_scalar("F")
    generators = sorted(remainder.generators, key=lambda generator: write(generator.tree))
    is_polynomial = remainder.denominator.is_one() and all(g.kind == "letter" for g in generators)
    sheet.require(
        is_polynomial and 2 <= len(generators) <= len(_ELEMENTARY_NAMES),
        "F must be a polynomial in 2 to 4 letters, with rational coefficients",
    )
    variables = [field.from_poly(generator.poly) for generator in generators]
    elementary = [
        sum((math.prod(some, start=field.one) for some in combinations(variables, k)), field.zero)
        for k in range(1, len(variables) + 1)
    ]
    symbols = [sheet.new_variable(name) for name in _ELEMENTARY_NAMES[: len(variables)]]
    result = field.zero
    for k in count(1):
        exponents, coefficient = max(
            ([int(monomial[g.index]) for g in generators], to_fraction(coefficient))
            for monomial, coefficient in remainder.numerator.terms()
        )
        is_decreasing = exponents == sorted(exponents, reverse=True)
        sheet.require(is_decreasing, "F must be symmetric in its letters")
        drops = [a - b for a, b in pairwise([*exponents, 0])]
        term = coefficient * _monomial(symbols, drops)
        expansion = coefficient * _monomial(elementary, drops)
        leading_term = coefficient * _monomial(variables, exponents)
        yield Ask(
            f"t{k}",
            term,
            "the product of the e's that has the same first term",
            f"In dictionary order the first term is {sheet.text(leading_term)}. The drops from "
            "each exponent to the next are the powers of e1, e2 and so on.",
        )
        remainder -= expansion
        result += term
        if remainder == 0:
            break
        hint = f"Multiply t{k} out, and subtract it."
        yield Ask(f"r{k}", remainder, "what is left, in the first letters", hint)
    yield Ask("G", result, "F in terms of the e's", "Nothing is left, so add up the products.")
    return "There is no other way to write it."


def _monomial(bases: list[Scalar], exponents: list[int]) -> Scalar:
    powers = (base**exponent for base, exponent in zip(bases, exponents, strict=True))
    return math.prod(powers, start=bases[0].field.one)


@procedure(
    "Transformed roots",
    "Find the equation in y whose roots are the values of g at the roots of f.",
    "f = x^3 - 2; g = 1 + x + x^2",
    variables=("y",),
)
def tschirnhaus_transformation(sheet: Worksheet) -> Steps:
    """The Tschirnhaus transformation y = g(x).

    Givens: polynomials f and g.
    Entries:
        pk: gᵏ modulo f, for k from 2 to the degree of f.
        F: the resultant of f and y − g, or any non-zero constant times it.
    """
    ring = sheet.ring
    f = sheet.given_polynomial("f", 2, 5)
    g = sheet.given_polynomial("g")
    y = sheet.new_variable("y")
    for k in range(2, ring.degree(f) + 1):
        previous = "g" if k == 2 else f"p{k - 1}"
        yield Ask(
            f"p{k}",
            ring.remainder(g**k, f),
            f"g to the power {k}, reduced with f = 0",
            f"Multiply {previous} by g, and take the remainder on division by f.",
        )
    transformed = UnivariateRing(y).monic(ring.resultant(f, y - g))
    yield Ask(
        "F",
        transformed,
        f"the polynomial in y, of degree {ring.degree(f)}",
        "Find the combination of 1, g and its powers in which every power of x cancels. If "
        "several roots give one value, that factor is repeated.",
        invariant=sheet.multiple_of(transformed, ring=UnivariateRing(y)),
    )
    return "It was found without knowing any root of f."
