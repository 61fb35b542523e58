"""The algorithms of integration, an entry at a time."""

from itertools import count

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Steps,
    ask_in_any_order,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.differential_towers import DifferentialTower as Tower
from geometry_core.cas.numbers import radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Sym


def _opened(sheet: Worksheet) -> tuple[Tower, Ring, Scalar]:
    tower, f = Tower(sheet.evaluate, sheet.variable), sheet.given_element("f")
    is_tower = all(
        generator.kind in ("letter", "exp", "ln") for generator in tower.varying_generators(f)
    )
    sheet.require(
        is_tower, "f must be built from x, logarithms and exponentials, with no roots or waves"
    )
    return tower, tower.top_ring(f), f


def _but_for_a_factor(ring: Ring, own: Scalar, other: Scalar) -> bool:
    """One that is free of the ring's own variable."""
    return other != 0 and not ring.has(other / own)


@procedure(
    "Hermite reduction",
    "Split the integral of f into a part found at once, and an integral with no repeated factor "
    "below.",
    "f = (x^3 + 2)/(x^2(x - 1)^2)",
)
def hermite(sheet: Worksheet) -> Steps:
    tower, ring, rest = _opened(sheet)
    sheet.require(
        tower.hermite_step(ring, rest), "the denominator of f must have a repeated factor"
    )
    done = sheet.field.zero
    for k in count(1):
        if (step := tower.hermite_step(ring, rest)) is None:
            break
        m, own = step.power, step.v
        what = f"the product of the factors that stand below to the power {m}"
        v = yield Ask(
            f"V{k}",
            own,
            what,
            f"Factor the denominator, as a polynomial in {sheet.text(ring.x)}.",
            sheet.multiple_of(own, ring=ring),
        )
        how = (
            f"Write the integrand as A/({write(Sym('U') * Sym('V') ** m)}). Solve BUV′ + CV = "
            f"{write(Sym('A') / (1 - m))} by Euclid's "
            "algorithm, with B of lower degree than V."
        )
        yield Ask(
            f"B{k}",
            step.integrated_part * v ** (m - 1),
            f"the numerator B of the part B/{write(Sym('V') ** (m - 1))} that can be found",
            how,
        )
        rest = yield Ask(
            f"r{k}",
            step.rest,
            "the integrand that is left",
            "Differentiate that part, and subtract it from the integrand.",
        )
        done += step.integrated_part
    yield Ask("G", done, "all that has been integrated", "Add up the parts.")
    return (
        "That is the whole integral."
        if rest == 0
        else f"The integral is G plus the integral of {sheet.text(rest)}."
    )


def _resultant(sheet: Worksheet, tower: Tower, ring: Ring, f: Scalar) -> Asking:
    sheet.require(
        not tower.hermite_step(ring, f),
        "no factor below may be repeated: use Hermite reduction first",
    )
    proper, z = tower.split_fraction(ring, f)[1], sheet.new_variable("z")
    sheet.require(proper != 0, f"f must have {sheet.text(ring.x)} in its denominator")
    if proper != f:
        yield Ask(
            "p",
            proper,
            "the proper fraction in f",
            f"Divide, as polynomials in {sheet.text(ring.x)}, and keep the remainder over the "
            "divisor.",
        )
    top, bottom = (sheet.field.of(part) for part in (proper.numerator, proper.denominator))
    how = f"The fraction is A/D, with A = {sheet.text(top)} and D = {sheet.text(bottom)}."
    yield Ask(
        "E",
        top - z * tower.derivative(bottom),
        f"A − zD′, where A/D is the proper fraction and D = {sheet.text(bottom)}",
        how,
    )
    found = tower.resultant(ring, proper, z)
    how = (
        f"Eliminate {sheet.text(ring.x)} between D and E: multiply together the values of E at "
        "the roots of D. Factors without z do not matter."
    )
    yield Ask(
        "R",
        sheet.field.of(found.numerator),
        "the resultant of D and E, a polynomial in z",
        how,
        lambda r: _but_for_a_factor(Ring(z), found, r),
    )
    return proper, z, found


def _logarithms(
    sheet: Worksheet, tower: Tower, ring: Ring, proper: Scalar, z: Scalar, resultant: Scalar
) -> Asking:
    residues = yield from ask_in_any_order(
        sheet, "z", radicals.roots(sheet.numbers, Ring(z), resultant), "a root of R", "Factor R."
    )
    terms = []
    for k, residue in enumerate(residues, 1):
        own = sheet.field.of(tower.logarithm_argument(ring, proper, residue).numerator)
        what, how = (
            f"the greatest common divisor of D and E, with z = z{k}",
            "Find which factors of D make E zero, or use Euclid's algorithm.",
        )
        yield Ask(f"g{k}", own, what, how, lambda g: _but_for_a_factor(ring, own, g))
        terms.append(f"{sheet.factor_text(residue)} ln({sheet.text(own)})")
    return " + ".join(terms)


@procedure(
    "Rothstein–Trager",
    "Find the logarithms in the integral of the fraction f, without splitting it.",
    "f = (3x + 1)/(x^3 - x)",
    variables=("z",),
)
def rothstein_trager(sheet: Worksheet) -> Steps:
    tower, ring, f = _opened(sheet)
    sheet.require(ring.x == sheet.x, "f must be one polynomial over another")
    terms = yield from _logarithms(
        sheet, tower, ring, *(yield from _resultant(sheet, tower, ring, f))
    )
    return f"The proper fraction has the integral {terms}."


@procedure(
    "Residue criterion",
    "Test whether the integral of f can be elementary, and if it can, find its logarithms.",
    "f = (2 ln(x) + 1)/(x(ln(x)^2 - 4))",
    variables=("z",),
)
def residues(sheet: Worksheet) -> Steps:
    tower, ring, f = _opened(sheet)
    proper, z, resultant = yield from _resultant(sheet, tower, ring, f)
    is_constant = not tower.varying_generators(resultant)
    yield ask_yes_or_no(
        "constant",
        is_constant,
        "whether every root of R is a constant",
        "Make R monic in z, and see if x is still in it.",
    )
    if not is_constant:
        return (
            "A residue is not constant, so by the residue criterion the integral is not elementary."
        )
    terms = yield from _logarithms(sheet, tower, ring, proper, z, resultant)
    return (
        f"The logarithms are {terms}. What is left once their derivative is taken away needs a "
        "test of its own."
    )
