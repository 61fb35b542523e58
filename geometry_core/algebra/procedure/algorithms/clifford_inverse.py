"""The inverse of an element of a Clifford algebra, from its minimal polynomial."""

from geometry_core.algebra.procedure.algorithm import Ask, Steps, ask_yes_or_no, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.blades import basis_blades
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import ExactMultivector


@procedure(
    "Clifford inverse",
    "Invert c by means of its minimal polynomial.",
    "c = 2 + e1 + 3e12",
    over="Cl(2, 2)",
    allows_clifford_algebras=True,
)
def inverse_by_minimal_polynomial(sheet: Worksheet) -> Steps:
    """Inversion by the minimal polynomial, which is the first linear relation among the powers.

    Givens: a multivector c.
    Entries:
        ck: cᵏ, from k = 2 until it is a linear combination of the lower powers.
        f: the monic minimal polynomial of c.
        invertible: whether f(0) ≠ 0. If not, the procedure ends.
        d: the inverse of c.
    """
    sheet.require(sheet.system.signature, "Over: must name a Clifford algebra")
    c = sheet.multivector(sheet.given_constant("c"))
    powers = [sheet.multivector(1), c]
    while (combination := _express_last_by_others(powers)) is None:
        power: ExactMultivector = yield Ask(
            f"c{len(powers)}",
            powers[-1] * c,
            f"c to the power {len(powers)}",
            "Multiply the last power by c. Different generators change sign when they are swapped.",
        )
        powers.append(power)
    yield Ask(
        "f",
        sheet.x ** len(combination) - sheet.ring.from_descending(combination[::-1]),
        f"the monic polynomial in {sheet.variable} of least degree with f(c) = 0",
        "The last power is a combination of the earlier ones and 1. Compare the coefficients of "
        "each blade.",
    )
    is_invertible = combination[0] != 0
    yield ask_yes_or_no(
        "invertible",
        is_invertible,
        "whether c has an inverse",
        "It has one exactly when the constant term of f is not zero.",
    )
    if not is_invertible:
        return "Since f(0) = 0, c times something other than zero is zero."
    hint = "In f(c) = 0, bring the constant term to one side, and take out a factor c on the other."
    yield Ask("d", c.inverse(), "the inverse of c", hint)
    return "Multiplying c by d gives 1."


def _express_last_by_others(elements: list[ExactMultivector]) -> list[Scalar] | None:
    """The coefficients that combine the other elements into the last, if there are any."""
    *others, last = elements
    basis = basis_blades(last.signature)
    rows = [[other[blade] for other in others] for blade in basis]
    return linear_systems.solve_linear(rows, [last[blade] for blade in basis])
