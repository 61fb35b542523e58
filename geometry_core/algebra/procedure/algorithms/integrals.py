"""Parts of the Risch algorithm: Hermite reduction, and the logarithmic part of an integral.

An integrand is built from x, logarithms and exponentials. It is treated as a rational function of
the last of those, which is the variable of `ring`. `cas.differential_towers` does the algebra.
"""

from functools import partial
from itertools import count
from math import prod
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Steps,
    ask_in_any_order,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.numbers import radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import RootOf, Sym


class _Integrand(NamedTuple):
    f: Scalar
    tower: DifferentialTower
    ring: UnivariateRing


class _Residues(NamedTuple):
    """A proper fraction, and the polynomial in z whose roots are its residues."""

    proper_fraction: Scalar
    resultant: Scalar
    ring_in_z: UnivariateRing


@procedure(
    "Hermite reduction",
    "Split the integral of f into a part found at once, and an integral with no repeated factor "
    "below.",
    "f = (x^3 + 2)/(x^2(x - 1)^2)",
)
def hermite_reduction(sheet: Worksheet) -> Steps:
    """Hermite reduction, which lowers the highest multiplicity m in the denominator at each step.

    Givens: an integrand f whose denominator has a repeated factor.
    Entries:
        Vk: the product of the factors of multiplicity m, or any non-zero constant times it.
        Bk: the numerator of the integrated part B/Vᵐ⁻¹, for the student's own V.
        rk: the integrand that is left.
        G: the sum of the integrated parts.
    """
    remaining, tower, ring = _given_integrand(sheet)
    sheet.require(
        tower.hermite_step(ring, remaining), "the denominator of f must have a repeated factor"
    )
    integrated = sheet.field.zero
    for k in count(1):
        step = tower.hermite_step(ring, remaining)
        if step is None:
            break
        m = step.power
        v: Scalar = yield Ask(
            f"V{k}",
            step.v,
            f"the product of the factors that stand below to the power {m}",
            f"Factor the denominator, as a polynomial in {sheet.text(ring.x)}.",
            invariant=sheet.multiple_of(step.v, ring=ring),
        )
        yield Ask(
            f"B{k}",
            step.integrated_part * v ** (m - 1),
            f"the numerator B of the part B/{write(Sym('V') ** (m - 1))} that can be found",
            f"Write the integrand as A/({write(Sym('U') * Sym('V') ** m)}). Solve BUV′ + CV = "
            f"{write(Sym('A') / (1 - m))} by Euclid's algorithm, with B of lower degree than V.",
        )
        remaining = yield Ask(
            f"r{k}",
            step.rest,
            "the integrand that is left",
            "Differentiate that part, and subtract it from the integrand.",
        )
        integrated += step.integrated_part
    yield Ask("G", integrated, "all that has been integrated", "Add up the parts.")
    if remaining == 0:
        return "That is the whole integral."
    return f"The integral is G plus the integral of {sheet.text(remaining)}."


@procedure(
    "Rothstein–Trager",
    "Find the logarithms in the integral of the fraction f, without splitting it.",
    "f = (3x + 1)/(x^3 - x)",
    variables=("z",),
)
def rothstein_trager(sheet: Worksheet) -> Steps:
    """The Rothstein–Trager algorithm for the logarithmic part of a rational function's integral.

    Givens: a rational function f with a square-free denominator.
    Entries:
        p: the proper fraction A/D in f, unless that is f itself.
        E: A − zD′.
        R: the resultant of D and E, times any non-zero factor that is free of z.
        zk: the roots of R, in any order.
        gk: the gcd of D and E at z = zk, times any non-zero factor that is free of x.
    """
    integrand = _given_integrand(sheet)
    sheet.require(integrand.ring.x == sheet.x, "f must be one polynomial over another")
    residues = yield from _ask_resultant(sheet, integrand)
    logarithms = yield from _ask_logarithms(sheet, integrand, residues)
    return f"The proper fraction has the integral {logarithms}."


@procedure(
    "Residue criterion",
    "Test whether the integral of f can be elementary, and if it can, find its logarithms.",
    "f = (2 ln(x) + 1)/(x(ln(x)^2 - 4))",
    variables=("z",),
)
def residue_criterion(sheet: Worksheet) -> Steps:
    """The residue criterion: an integral is elementary only if all its residues are constants.

    Givens: an integrand f with a square-free denominator.
    Entries:
        p, E, R: as in `rothstein_trager`.
        constant: whether every root of R is a constant. If not, the procedure ends.
        zk, gk: as in `rothstein_trager`.
    """
    integrand = _given_integrand(sheet)
    residues = yield from _ask_resultant(sheet, integrand)
    are_constant = not integrand.tower.varying_generators(residues.resultant)
    yield ask_yes_or_no(
        "constant",
        are_constant,
        "whether every root of R is a constant",
        "Make R monic in z, and see if x is still in it.",
    )
    if not are_constant:
        return (
            "A residue is not constant, so by the residue criterion the integral is not elementary."
        )
    logarithms = yield from _ask_logarithms(sheet, integrand, residues)
    return (
        f"The logarithms are {logarithms}. What is left once their derivative is taken away needs "
        "a test of its own."
    )


def _given_integrand(sheet: Worksheet) -> _Integrand:
    tower = DifferentialTower(sheet.evaluate, sheet.variable)
    f = sheet.given_scalar("f")
    sheet.require(
        all(generator.kind in ("letter", "exp", "ln") for generator in tower.varying_generators(f)),
        "f must be built from x, logarithms and exponentials, with no roots or waves",
    )
    ring = tower.top_ring(f)
    if any(generator.relation is not None for generator in f.generators):
        # Factorising treats a radical as a letter, and so may miss that a factor is repeated.
        _, denominator = tower.numerator_and_denominator(f)
        factors = prod((factor for factor, _ in ring.factors(denominator)), start=sheet.field.one)
        sheet.require(
            ring.degree(ring.gcd(factors, ring.derivative(factors))) == 0,
            "a repeated factor below must have rational coefficients",
        )
    return _Integrand(f, tower, ring)


def _ask_resultant(sheet: Worksheet, integrand: _Integrand) -> Asking[_Residues]:
    """Ask for the entries p, E and R."""
    f, tower, ring = integrand
    sheet.require(
        tower.hermite_step(ring, f) is None,
        "no factor below may be repeated: use Hermite reduction first",
    )
    proper = tower.split_fraction(ring, f).proper
    z = sheet.new_variable("z")
    variable_text = sheet.text(ring.x)
    sheet.require(proper != 0, f"f must have {variable_text} in its denominator")
    if proper != f:
        yield Ask(
            "p",
            proper,
            "the proper fraction in f",
            f"Divide, as polynomials in {variable_text}, and keep the remainder over the divisor.",
        )
    numerator, denominator = tower.numerator_and_denominator(proper)
    yield Ask(
        "E",
        numerator - z * tower.derivative(denominator),
        f"A − zD′, where A/D is the proper fraction and D = {sheet.text(denominator)}",
        f"The fraction is A/D, with A = {sheet.text(numerator)} and D = {sheet.text(denominator)}.",
    )
    resultant = tower.resultant(ring, proper, z)
    yield Ask(
        "R",
        sheet.field.from_poly(resultant.numerator),
        "the resultant of D and E, a polynomial in z",
        f"Eliminate {variable_text} between D and E: multiply together the values of E at the "
        "roots of D. Factors without z do not matter.",
        invariant=partial(_are_associates, UnivariateRing(z), resultant),
    )
    return _Residues(proper, resultant, UnivariateRing(z))


def _ask_logarithms(sheet: Worksheet, integrand: _Integrand, residues: _Residues) -> Asking[str]:
    """Ask for the entries zk and gk, and return the text of the sum of the terms zk·ln(gk)."""
    roots = radicals.roots(sheet.numbers, residues.ring_in_z, residues.resultant)
    roots = yield from ask_in_any_order(sheet, "z", roots, "a root of R", "Factor R.")
    terms = []
    for k, root in enumerate(roots, 1):
        monic = _logarithm_argument(sheet, integrand, residues, root)
        argument = sheet.field.from_poly(monic.numerator)
        yield Ask(
            f"g{k}",
            argument,
            f"the greatest common divisor of D and E, with z = z{k}",
            "Find which factors of D make E zero, or use Euclid's algorithm.",
            invariant=partial(_are_associates, integrand.ring, argument),
        )
        terms.append(f"{sheet.factor_text(root)} ln({sheet.text(argument)})")
    return " + ".join(terms)


def _logarithm_argument(
    sheet: Worksheet, integrand: _Integrand, residues: _Residues, root: Scalar
) -> Scalar:
    """The gcd of D and E at a root of R.

    Euclid's algorithm runs in the number field that the root generates, in which each number has
    one representation. The radicals or cosines that spell the root are put in only afterwards.
    """
    ring_in_z = residues.ring_in_z
    gcd_at = partial(integrand.tower.logarithm_argument, integrand.ring, residues.proper_fraction)
    factors = (factor for factor, _ in ring_in_z.factors(residues.resultant))
    minimal = next(
        factor
        for factor in factors
        if any(root.key == r.key for r in radicals.roots(sheet.numbers, ring_in_z, factor))
    )
    if ring_in_z.degree(minimal) <= 2:
        return gcd_at(root)
    coefficients = ring_in_z.coefficients(minimal)
    unnamed = RootOf(tuple(map(sheet.to_tree, coefficients)), None)
    generic_root = sheet.numbers.root_of(unnamed, coefficients)
    number_field = UnivariateRing(generic_root)
    # The field's generator is a whole multiple of the root.
    scale = sheet.field.from_poly(number_field.generator.poly) / generic_root
    in_z = number_field.evaluate(gcd_at(generic_root), scale * ring_in_z.x)
    # Dividing modulo the minimal polynomial leaves no radical in a denominator.
    numerator, denominator = integrand.tower.numerator_and_denominator(in_z)
    polynomial, _ = ring_in_z.bezout(denominator, minimal, numerator)
    return ring_in_z.evaluate(polynomial, root)


def _are_associates(ring: UnivariateRing, expected: Scalar, answer: Scalar) -> bool:
    """Do they differ only by a non-zero factor that is free of the ring's variable?"""
    if answer == 0:
        return False
    # Dividing one by the other would not do, since a fraction with radicals may fail to cancel.
    return answer * ring.leading_coefficient(expected) == expected * ring.leading_coefficient(
        answer
    )
