"""From a rational function to its series, and from a linear recurrence back to the function."""

from random import Random

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import UnsuitableGivens, Worksheet
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree


@procedure(
    "Ascending series",
    "Expand f in rising powers of x, for small x.",
    "f = x/(x^2 - 3x + 2); n = 4",
)
def ascending_series(sheet: Worksheet) -> Steps:
    """The Laurent series of a rational function at 0, by undetermined coefficients.

    Givens: a rational function f, and optionally the number n of terms.
    Entries:
        uk: the coefficients, starting with the first that is not 0.
    """
    return _expand(sheet, sheet.given_scalar("f"), sheet.variable, "Put the lowest powers first.")


@procedure(
    "Descending series",
    "Expand f in rising powers of 1/x, for large x.",
    "f = x/(x^2 - 3x + 2); n = 4",
)
def descending_series(sheet: Worksheet) -> Steps:
    """The Laurent series of a rational function at infinity, which is that of f(1/x) at 0.

    The givens and entries are those of `ascending_series`.
    """
    f = sheet.ring.evaluate(sheet.given_scalar("f"), 1 / sheet.x)
    return _expand(sheet, f, f"1/{sheet.variable}", "Put the highest powers of x first.")


def _expand(sheet: Worksheet, f: Scalar, base_text: str, advice: str) -> Steps:
    """Ask for the coefficients of f in rising powers of x. Messages write x as `base_text`."""
    is_rational_function = all(g.is_constant or g.kind == "letter" for g in f.generators)
    sheet.require(f != 0 and is_rational_function, "f must be one polynomial over another")
    numerator_order, numerator = _split_lowest_power(sheet, sheet.field.from_poly(f.numerator))
    denominator_order, denominator = _split_lowest_power(
        sheet, sheet.field.from_poly(f.denominator)
    )
    lowest_power = numerator_order - denominator_order
    series: list[Scalar] = []
    for k in range(sheet.given_count("n", default=4)):
        # The series times the denominator is the numerator. This compares the coefficients of xᵏ.
        pairs = zip(denominator[1:], reversed(series), strict=False)
        known_part = sum((d * u for d, u in pairs), start=sheet.field.zero)
        target = numerator[k] if k < len(numerator) else sheet.field.zero
        coefficient: Scalar = yield Ask(
            f"u{k + 1}",
            (target - known_part) / denominator[0],
            f"the coefficient of {base_text} to the power {lowest_power + k}",
            f"{advice} Multiply the series by the denominator, and compare the next coefficient "
            "with the numerator's.",
        )
        series.append(coefficient)
    return "Each further coefficient follows from those before it in the same way."


def _split_lowest_power(sheet: Worksheet, polynomial: Scalar) -> tuple[int, list[Scalar]]:
    """The lowest power of x that occurs, and the coefficients from that power up."""
    coefficients = sheet.ring.coefficients(polynomial)
    order = next(power for power, coefficient in enumerate(coefficients) if coefficient != 0)
    return order, coefficients[order:]


def _random_recurrence(rng: Random) -> str:
    a = rng.randint(1, 4)
    b = rng.choice([-2, -1, 1, 2, 3])
    terms = [1, rng.randint(2, 5)]
    for _ in range(2):
        terms.append(a * terms[-1] + b * terms[-2])
    return f"u = {tuple(terms)}"


@procedure(
    "Recurring series",
    "The list u holds the first coefficients of a recurring series in x. Find its sum.",
    "u = (1, 3, 7, 15)",
    random_givens=_random_recurrence,
)
def sum_of_recurring_series(sheet: Worksheet) -> Steps:
    """The generating function of a sequence with a linear recurrence.

    Givens: a list u of at least twice as many terms as the order of their shortest recurrence.
    Entries:
        ak: the coefficients of u(n) = a1·u(n − 1) + a2·u(n − 2) + …, in any order.
        D: the denominator 1 − a1·x − a2·x² − ….
        N: the numerator.
        F: N/D.
    """
    ring = sheet.ring
    terms = sheet.given_scalars("u")
    recurrence = _shortest_recurrence(terms)
    if recurrence is None:
        raise UnsuitableGivens("u must list twice as many terms as its recurrence looks back")
    order = len(recurrence)
    rule = " + ".join(f"a{k}·u(n − {k})" for k in range(1, order + 1))
    hint = "Write this out for each term that has enough before it, and solve those equations."
    yield [
        Ask(f"a{k}", coefficient, f"a coefficient of the rule u(n) = {rule}", hint)
        for k, coefficient in enumerate(recurrence, 1)
    ]
    denominator = 1 - sheet.x * ring.from_descending(recurrence[::-1])
    yield Ask(
        "D",
        denominator,
        "the denominator, with constant term 1",
        "It is 1 − a1·x − a2·x² and so on: times the series, it cancels every later term.",
        slips=[Slip(2 - denominator, "Bring the rule to one side first.", "sign")],
    )
    numerator = ring.remainder(denominator * ring.from_descending(terms[::-1]), sheet.x**order)
    yield Ask(
        "N", numerator, "the numerator", "Multiply the series by D. Only the first terms survive."
    )
    yield Ask(
        "F",
        numerator / denominator,
        "the sum",
        "It is N over D.",
        written_as=scalar_to_tree(numerator) / scalar_to_tree(denominator),
    )
    return "That is the sum wherever the series converges."


def _shortest_recurrence(terms: list[Scalar]) -> list[Scalar] | None:
    """Its coefficients, or None if it would be longer than half the terms."""
    for order in range(1, len(terms) // 2 + 1):
        earlier_terms = [terms[n - order : n][::-1] for n in range(order, len(terms))]
        if coefficients := linear_systems.solve_linear(earlier_terms, terms[order:]):
            return coefficients
    return None
