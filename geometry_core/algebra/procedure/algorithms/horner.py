"""Horner's scheme and what is built on it: shifts, Lill's diagram, and roots digit by digit."""

import math
from fractions import Fraction
from itertools import accumulate, count
from random import Random

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import Grid, Node, Sym, decimal, node
from geometry_core.protocol.drawings import Plot, Spot

_RULE = "Copy the first entry. Then multiply each new entry by {}, and add the next one above."


def horner_row(row: list[Value], h: Value) -> list[Value]:
    return list(accumulate(row, lambda before, size: before * h + size))


def _heading(sheet: Worksheet, degree: int) -> list[Value]:
    return ["", *(Sym(sheet.variable) ** power for power in range(degree, -1, -1))]


@procedure(
    "Horner's scheme",
    "Find f(h), and the quotient of f by x − h.",
    "f = 2x^3 - 3x^2 + 4x - 5; h = 4",
    allows_quaternions=True,
)
def scheme(sheet: Worksheet) -> Steps:
    row, h = sheet.ring.row(sheet.given_any_polynomial("f")), sheet.given_constant("h")
    found, degree = horner_row(row, h), len(row) - 1
    slots = (Slot(f"b{k}") for k in range(1, degree + 1))
    sheet.tables[f"Horner's scheme with h = {sheet.text(h)}"] = [
        _heading(sheet, degree),
        ["f", *row],
        ["b", row[0], *slots],
    ]
    for k in range(1, degree + 1):
        before, later = found[k - 1], next((size for size in row[k:] if size != 0), row[k])
        yield Ask(
            f"b{k}",
            found[k],
            "the next entry of the bottom row" if k < degree else "the last entry, which is f(h)",
            "Multiply the entry before by h, and add the coefficient above: "
            f"{sheet.factor_text(before)}·{sheet.factor_text(h)} + {sheet.factor_text(row[k])}.",
            slips=[
                Slip(
                    row[k] - before * h, "Multiply by h itself, with its own sign, and add.", "sign"
                ),
                Slip(h * before + row[k], "Keep h on the right of the entry.", "factors-swapped"),
                Slip(before * h + later, "A power that is missing has the coefficient 0."),
            ],
        )
    quotient = sheet.ring.of_row(found[:-1])
    how = (
        "The bottom row, without its last entry, holds the coefficients. The degree is "
        f"{degree - 1}."
    )
    slip = Slip(quotient * sheet.x, "The quotient's degree is one less than that of f.")
    yield Ask("q", quotient, "the quotient", how, slips=[slip])
    return f"So f(h) = {sheet.text(found[-1])}, which is also the remainder."


@procedure(
    "Shift",
    "Write f in powers of y = x − h. This lowers every root by h.",
    "f = 2x^4 - 3x^3 + 4x^2 - 5x + 6; h = 2",
    variables=("y",),
)
def shift(sheet: Worksheet) -> Steps:
    f, h, y = sheet.given_any_polynomial("f"), sheet.given_constant("h"), sheet.new_variable("y")
    row, remainders = sheet.ring.row(f), []
    table = sheet.tables[f"Repeated division, with h = {sheet.text(h)}"] = [
        _heading(sheet, len(row) - 1),
        ["f", *row],
    ]
    for k in range(1, len(row)):
        table.append([Sym(f"r{k}"), *(Slot(f"r{k}", place) for place in range(len(row)))])
        what = (
            "the row of Horner's scheme for "
            f"{'f' if k == 1 else 'the last row without its last entry'}"
        )
        slip = Slip(horner_row(row, -h), "Multiply by h itself, with its own sign.", "sign")
        *row, remainder = yield Ask(
            f"r{k}", horner_row(row, h), what, _RULE.format(sheet.text(h)), slips=[slip]
        )
        remainders.append(remainder)
    backwards = sum(
        (size * y**power for power, size in enumerate(reversed([*remainders, *row]))), start=0 * y
    )
    how = "The last entries of the rows are its coefficients, the constant term first."
    slip = Slip(backwards, "The first remainder is the constant term, not the leading one.")
    yield Ask("g", sheet.ring.at(f, y + h), "f as a polynomial in y", how, slips=[slip])
    return "Each root of g is h less than a root of f."


def _decimal(value: Fraction) -> Node:
    places = next((n for n in range(60) if (value * 10**n).denominator == 1), None)
    return node(value) if places is None else decimal(value, places)


@procedure(
    "Horner's digits",
    "Find the least positive root of f, a digit at a time.",
    "f = x^3 - 2x - 5",
    tolerance="0.01",
)
def digits(sheet: Worksheet) -> Steps:
    f = sheet.given_rational_polynomial("f", 2, 6)
    root = next((root for root in sheet.real_roots(f) if root > 0), 0.0)
    sheet.require(root, "f must have a positive root")
    unit, reached = Fraction(10) ** math.floor(math.log10(root) + 1e-12), Fraction(0)
    table = sheet.tables["The roots, lowered step by step"] = [
        _heading(sheet, sheet.ring.degree(f)),
        ["f", *sheet.ring.row(f)],
    ]
    sheet.plot_polynomial(f)
    for k in count(1):
        step = math.floor((root - reached) / unit + 1e-7) * unit
        how = (
            "Take the largest that does not step over the root. Once the steps are small, minus "
            "the last entry over the one before it is a good guide."
        )
        slip = Slip(step + unit, "That steps over the root.")
        size = f"{float(unit):.10f}".rstrip("0").rstrip(".")
        yield Ask(
            f"d{k}",
            step,
            f"the next part of the root, a multiple of {size}",
            how,
            slips=[slip],
            written_as=_decimal(step),
        )
        reached, unit = reached + step, unit / 10
        is_exact = sheet.ring.at(f, reached) == 0
        if is_exact or unit < sheet.tolerance * 0.999:
            break
        if step:
            row = sheet.rational_coefficients(sheet.ring.at(f, sheet.x + reached))
            table.append([_decimal(reached), *(Slot(f"r{k}", place) for place in range(len(row)))])
            how = (
                f"Run Horner's scheme with d{k} again and again on the last row, and read the "
                "remainders from the last to the first."
            )
            yield Ask(
                f"r{k}",
                row,
                f"the row of coefficients once the roots are lowered by d{k}",
                how,
                written_as=Grid((tuple(map(_decimal, row)),), True),
            )
    yield Ask(
        "root",
        reached,
        "the root, as far as it has been found",
        "Add up the parts.",
        written_as=_decimal(reached),
    )
    return (
        "That root is exact."
        if is_exact
        else "Every digit of that is right, and more would follow."
    )


def _lill_plot(corners: list[complex], ray: list[complex]) -> Plot:
    def spots(path: list[complex]) -> tuple[Spot, ...]:
        return tuple((z.real, z.imag) for z in path)

    dots = [(f"P{n}" if n else "O", spot) for n, spot in enumerate(spots(corners))]
    caption = (
        "Lill's diagram: the path of the coefficients, and dashed, the path at your last slope."
    )
    return graphs.plane(caption, dots, [("first", spots(corners)), ("second", spots(ray))])


def _bracketed(rng: Random) -> str:
    return f"f = x^3 + {rng.randint(1, 4)}x - {rng.randint(6, 9)}; a = 1; b = 2"


@procedure(
    "Lill's diagram",
    "Draw the path of f, and find the slope between a and b that closes a second path.",
    "f = x^3 + 2x - 5; a = 1; b = 2",
    tolerance="0.01",
    random_givens=_bracketed,
)
def lill(sheet: Worksheet) -> Steps:
    f = sheet.given_rational_polynomial("f", 2, 6)
    row, low, high = sheet.rational_coefficients(f), *sorted(map(sheet.given_rational, "ab"))
    roots = [root for root in sheet.real_roots(f) if low < root < high]
    ways, corners, ray = [(1, -1j, -1, 1j)[k % 4] for k in range(len(row))], [0j], list[complex]()

    def value(t: Fraction) -> Fraction:
        return Fraction(horner_row(row, t)[-1])

    sheet.require(value(low) * value(high) < 0, "f(a) and f(b) must have opposite signs")
    sheet.plot = lambda: _lill_plot(corners, ray)
    spot = [Fraction(0), Fraction(0)]
    for k, (size, way) in enumerate(zip(row, ways, strict=True)):
        spot = [spot[0] + size * int(way.real), spot[1] + size * int(way.imag)]
        how = (
            f"Go {sheet.text(size)} {('east', 'south', 'west', 'north')[k % 4]}. A negative "
            "length goes backwards."
        )
        yield Ask(
            f"P{k + 1}",
            spot,
            "the next corner (x, y) of a path that starts east from (0, 0) and turns right for "
            "each coefficient",
            how,
        )
        corners.append(complex(*map(float, spot)))
    for k in count(1):
        chord = low - value(low) * (high - low) / (value(high) - value(low))
        guess = float(chord if k % 3 else (low + high) / 2)
        what = f"a slope between {float(low):g} and {float(high):g}, where the miss changes sign"
        how = "Any will do. One nearer to the end with the smaller miss is better."
        t = Fraction((yield Ask(f"t{k}", guess, what, how, lambda t: low <= t <= high)))
        ray[:] = [
            corner - float(size) * way
            for corner, size, way in zip(corners[1:], horner_row(row, t), ways, strict=True)
        ]
        yield Ask(
            f"m{k}",
            float(value(t)),
            "the miss at the end of the second path",
            f"The miss is f(t{k}). Horner's scheme gives it.",
        )
        if min(abs(t - root) for root in roots) <= sheet.tolerance:
            break
        low, high = (t, high) if value(t) * value(low) > 0 else (low, t)
    return f"The paths all but meet: {float(t):g} is within the tolerance of a root."
