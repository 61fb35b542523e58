"""Resultants: the condition for two polynomials to share a root."""

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import Sym


def _rows(sheet: Worksheet, caption: str, asks: list[Ask]) -> Asking:
    width = len(asks)
    heading = ["", *(Sym(sheet.variable) ** power for power in reversed(range(width)))]
    sheet.tables[caption] = [
        heading,
        *([Sym(a.name), *(Slot(a.name, n) for n in range(width))] for a in asks),
    ]
    rows = []
    for ask in asks:
        rows.append((yield ask))
    found = sheet.matrix(rows).determinant()
    how = "Expand along a row or a column with many zeros, or clear a column first."
    yield Ask("R", found, "the determinant of these rows", how)
    if found.is_constant:
        return (
            "It is zero, so f and g share a root."
            if found == 0
            else "It is not zero, so f and g share no root."
        )
    return "Where their degrees do not drop, f and g share a root exactly when this is zero."


def _padded(sheet: Worksheet, p: Value, width: int) -> list[Value]:
    row = sheet.ring.row(p)
    return [sheet.field.zero] * (width - len(row)) + row


@procedure(
    "Sylvester's resultant",
    "Eliminate x between f and g, by a determinant of their coefficients.",
    "f = x^2 - 3x + 2; g = x^2 + ax - 4",
)
def sylvester(sheet: Worksheet) -> Steps:
    f, g = (sheet.given_any_polynomial(name, 1, 4) for name in "fg")
    m, n = map(sheet.ring.degree, (f, g))
    shifted = [
        (name, p, power)
        for name, p, times in (("f", f, n), ("g", g, m))
        for power in reversed(range(times))
    ]
    asks = []
    for k, (name, p, power) in enumerate(shifted, 1):
        row = _padded(sheet, p * sheet.x**power, m + n)
        packed = [size for size in row if size != 0]
        slip = Slip(
            packed + [0] * (m + n - len(packed)),
            "Each power has its own column, and a missing one has a 0.",
        )
        what = (
            f"the row of coefficients of {sheet.text(sheet.x**power) + '·' if power else ''}{name}"
        )
        asks.append(
            Ask(
                f"r{k}",
                row,
                what,
                f"Write {m + n} entries, from the power {m + n - 1} down to the constant.",
                slips=[slip],
            )
        )
    return str((yield from _rows(sheet, "Sylvester's matrix", asks)))


@procedure(
    "Bézout's resultant",
    "Eliminate x between f and g, of equal degree, by a determinant of that size.",
    "f = x^3 + 2x + 1; g = 2x^3 + x^2 - 3",
)
def bezout(sheet: Worksheet) -> Steps:
    ring, f = sheet.ring, sheet.given_any_polynomial("f", 2, 4)
    n = ring.degree(f)
    g, asks = sheet.given_any_polynomial("g", n, n), []
    for k in range(1, n + 1):
        a, b = (ring.of_row(ring.row(p)[:k]) for p in (f, g))
        what = f"the row of coefficients of {sheet.factor_text(a)}·g − {sheet.factor_text(b)}·f"
        asks.append(
            Ask(
                f"r{k}",
                _padded(sheet, a * g - b * f, n),
                what,
                f"Multiply out. The highest powers cancel, which leaves {n} coefficients.",
            )
        )
    return str((yield from _rows(sheet, "Bézout's matrix", asks)))
