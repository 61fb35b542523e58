"""Horner's scheme, and two procedures built on it: shifting a polynomial, and a root by digits."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import TypeVar

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import (
    Slot,
    TableCell,
    TableRows,
    UnsuitableGivens,
    Worksheet,
)
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.cas.numbers.values import ExactNumber, as_scalar
from geometry_core.expressions.tree import Grid, Node, Sym, decimal, to_node

_MAX_EXACT_PLACES = 60
# Roots are known only in floating point. These stop one that is a round number from being taken
# for a little less.
_LOGARITHM_SLACK = 1e-12
_DIGIT_SLACK = 1e-7

NumberT = TypeVar("NumberT", Fraction, Scalar, ExactNumber)


def horner_row(coefficients: Sequence[NumberT], h: NumberT) -> list[NumberT]:
    """The bottom row of Horner's scheme: the quotient by x − h, and then the value at h.

    The leading coefficient comes first. For x² − 3x + 5 and h = 2, [1, −3, 5] gives [1, −1, 3].
    """
    row = [coefficients[0]]
    for coefficient in coefficients[1:]:
        row.append(row[-1] * h + coefficient)
    return row


def heading_of_powers(sheet: Worksheet, degree: int) -> list[TableCell]:
    """The heading of a table whose rows hold a label and then coefficients, the leading first."""
    return ["", *(Sym(sheet.variable) ** power for power in range(degree, -1, -1))]


@procedure(
    "Horner's scheme",
    "Find f(h), and the quotient of f by x − h.",
    "f = 2x^3 - 3x^2 + 4x - 5; h = 4",
    allows_quaternions=True,
)
def horner_scheme(sheet: Worksheet) -> Steps:
    """Horner's scheme, or synthetic division.

    Givens: a polynomial f and a constant h. Among quaternions, h multiplies on the right.
    Entries:
        bk: the bottom row after its first number, which is copied. The last is f(h).
        q: the quotient of f by x − h.
    """
    coefficients = sheet.ring.descending_coefficients(sheet.given_any_polynomial("f"))
    h = sheet.given_constant("h")
    row = horner_row(coefficients, h)
    degree = len(coefficients) - 1
    sheet.tables[f"Horner's scheme with h = {sheet.text(h)}"] = [
        heading_of_powers(sheet, degree),
        ["f", *coefficients],
        ["b", coefficients[0], *(Slot(f"b{k}") for k in range(1, degree + 1))],
    ]
    for k in range(1, degree + 1):
        previous, above = row[k - 1], coefficients[k]
        next_nonzero = next((c for c in coefficients[k:] if c != 0), above)
        yield Ask(
            f"b{k}",
            row[k],
            "the next entry of the bottom row" if k < degree else "the last entry, which is f(h)",
            "Multiply the entry before by h, and add the coefficient above: "
            f"{sheet.factor_text(previous)}·{sheet.factor_text(h)} + {sheet.factor_text(above)}.",
            slips=[
                Slip(
                    above - previous * h,
                    "Multiply by h itself, with its own sign, and add.",
                    "sign",
                ),
                Slip(h * previous + above, "Keep h on the right of the entry.", "factors-swapped"),
                Slip(previous * h + next_nonzero, "A power that is missing has the coefficient 0."),
            ],
        )
    quotient = sheet.ring.from_descending(row[:-1])
    yield Ask(
        "q",
        quotient,
        "the quotient",
        "The bottom row, without its last entry, holds the coefficients. The degree is "
        f"{degree - 1}.",
        slips=[Slip(quotient * sheet.x, "The quotient's degree is one less than that of f.")],
    )
    return f"So f(h) = {sheet.text(row[-1])}, which is also the remainder."


@procedure(
    "Shift",
    "Write f in powers of y = x − h. This lowers every root by h.",
    "f = 2x^4 - 3x^3 + 4x^2 - 5x + 6; h = 2",
    variables=("y",),
)
def taylor_shift(sheet: Worksheet) -> Steps:
    """The Taylor shift, by repeated synthetic division.

    Givens: a polynomial f and a constant h.
    Entries:
        rk: the bottom row of Horner's scheme, first for f and then for each quotient in turn.
        g: f(y + h).
    """
    f = sheet.given_polynomial("f")
    h = as_scalar(sheet.given_constant("h"))
    y = sheet.new_variable("y")
    coefficients = sheet.ring.descending_coefficients(f)
    degree = len(coefficients) - 1
    table: TableRows = [heading_of_powers(sheet, degree), ["f", *coefficients]]
    sheet.tables[f"Repeated division, with h = {sheet.text(h)}"] = table
    remainders = []
    for k in range(1, degree + 1):
        table.append([Sym(f"r{k}"), *(Slot(f"r{k}", n) for n in range(len(coefficients)))])
        dividend = "f" if k == 1 else "the last row without its last entry"
        wrong_sign = horner_row(coefficients, -h)
        row: list[Scalar] = yield Ask(
            f"r{k}",
            horner_row(coefficients, h),
            f"the row of Horner's scheme for {dividend}",
            f"Copy the first entry. Then multiply each new entry by {sheet.text(h)}, and add the "
            "next one above.",
            slips=[Slip(wrong_sign, "Multiply by h itself, with its own sign.", "sign")],
        )
        *coefficients, remainder = row
        remainders.append(remainder)
    backwards = UnivariateRing(y).from_descending([*remainders, *coefficients])
    yield Ask(
        "g",
        sheet.ring.evaluate(f, y + h),
        "f as a polynomial in y",
        "The last entries of the rows are its coefficients, the constant term first.",
        slips=[Slip(backwards, "The first remainder is the constant term, not the leading one.")],
    )
    return "Each root of g is h less than a root of f."


@procedure(
    "Horner's digits",
    "Find the least positive root of f, a digit at a time.",
    "f = x^3 - 2x - 5",
    tolerance="0.01",
)
def horner_digits(sheet: Worksheet) -> Steps:
    """The Ruffini–Horner method, which finds a root one decimal digit at a time.

    Givens: a rational polynomial f with a positive root. The tolerance is the last digit's unit.
    Entries, all exact:
        dk: the next digit of the least positive root, times its place value.
        rk: the coefficients of f(x + d1 + … + dk). It is left out after a 0, and at the end.
        root: the sum of the dk.
    """
    f = sheet.given_rational_polynomial("f", 2, 6)
    root = next((root for root in sheet.real_roots(f) if root > 0), None)
    if root is None:
        raise UnsuitableGivens("f must have a positive root")
    place_value = Fraction(10) ** math.floor(math.log10(root) + _LOGARITHM_SLACK)
    estimate = Fraction(0)
    table: TableRows = [
        heading_of_powers(sheet, sheet.ring.degree(f)),
        ["f", *sheet.ring.descending_coefficients(f)],
    ]
    sheet.tables["The roots, lowered step by step"] = table
    sheet.plot_polynomial(f)
    for k in count(1):
        part = math.floor((root - estimate) / place_value + _DIGIT_SLACK) * place_value
        place_text = f"{float(place_value):.10f}".rstrip("0").rstrip(".")
        yield Ask(
            f"d{k}",
            part,
            f"the next part of the root, a multiple of {place_text}",
            "Take the largest that does not step over the root. Once the steps are small, minus "
            "the last entry over the one before it is a good guide.",
            slips=[Slip(part + place_value, "That steps over the root.")],
            written_as=_exact_decimal(part),
        )
        estimate += part
        place_value /= 10
        is_exact = sheet.ring.evaluate(f, sheet.exact(estimate)) == 0
        # The tolerance is a float, so 0.01 may be a little more than one hundredth.
        if is_exact or place_value < sheet.tolerance * 0.999:
            break
        if part:
            row = sheet.rational_coefficients(sheet.ring.evaluate(f, sheet.x + estimate))
            table.append([_exact_decimal(estimate), *(Slot(f"r{k}", n) for n in range(len(row)))])
            yield Ask(
                f"r{k}",
                row,
                f"the row of coefficients once the roots are lowered by d{k}",
                f"Run Horner's scheme with d{k} again and again on the last row, and read the "
                "remainders from the last to the first.",
                written_as=Grid((tuple(map(_exact_decimal, row)),), True),
            )
    yield Ask(
        "root",
        estimate,
        "the root, as far as it has been found",
        "Add up the parts.",
        written_as=_exact_decimal(estimate),
    )
    if is_exact:
        return "That root is exact."
    return "Every digit of that is right, and more would follow."


def _exact_decimal(value: Fraction) -> Node:
    """The value as a decimal if that ends, and otherwise as a fraction."""
    for places in range(_MAX_EXACT_PLACES):
        if (value * 10**places).denominator == 1:
            return decimal(value, places)
    return to_node(value)
