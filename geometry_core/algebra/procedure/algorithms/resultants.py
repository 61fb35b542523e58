"""Resultants: determinants that are zero when two polynomials share a root."""

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.algorithms.horner import heading_of_powers
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import Sym

_MAX_DEGREE = 4


@procedure(
    "Sylvester's resultant",
    "Eliminate x between f and g, by a determinant of their coefficients.",
    "f = x^2 - 3x + 2; g = x^2 + ax - 4",
)
def sylvester_resultant(sheet: Worksheet) -> Steps:
    """The resultant as the determinant of the Sylvester matrix.

    Givens: polynomials f and g, of degrees m and n. Their coefficients may hold other variables.
    Entries:
        rk: the rows of m + n coefficients of xⁿ⁻¹f, …, f, and then of xᵐ⁻¹g, …, g.
        R: the determinant.
    """
    f = sheet.given_polynomial("f", 1, _MAX_DEGREE)
    g = sheet.given_polynomial("g", 1, _MAX_DEGREE)
    m, n = sheet.ring.degree(f), sheet.ring.degree(g)
    width = m + n
    asks: list[Ask] = []
    for name, polynomial, row_count in (("f", f, n), ("g", g, m)):
        for power in reversed(range(row_count)):
            row = _padded_coefficients(sheet, polynomial * sheet.x**power, width)
            nonzero = [coefficient for coefficient in row if coefficient != 0]
            pushed_left = nonzero + [sheet.field.zero] * (width - len(nonzero))
            multiple_text = f"{sheet.text(sheet.x**power)}·{name}" if power else name
            ask = Ask(
                f"r{len(asks) + 1}",
                row,
                f"the row of coefficients of {multiple_text}",
                f"Write {width} entries, from the power {width - 1} down to the constant.",
                slips=[
                    Slip(pushed_left, "Each power has its own column, and a missing one has a 0.")
                ],
            )
            asks.append(ask)
    return _ask_rows_and_determinant(sheet, "Sylvester's matrix", asks)


@procedure(
    "Bézout's resultant",
    "Eliminate x between f and g, of equal degree, by a determinant of that size.",
    "f = x^3 + 2x + 1; g = 2x^3 + x^2 - 3",
)
def bezout_resultant(sheet: Worksheet) -> Steps:
    """The determinant of the Bézout matrix, which is the resultant up to sign.

    Givens: polynomials f and g of the same degree n.
    Entries:
        rk: the n coefficients of ag − bf, where a and b have the first k coefficients of f and g.
        R: the determinant.
    """
    ring = sheet.ring
    f = sheet.given_polynomial("f", 2, _MAX_DEGREE)
    n = ring.degree(f)
    g = sheet.given_polynomial("g", n, n)
    asks = []
    for k in range(1, n + 1):
        a = ring.from_descending(ring.descending_coefficients(f)[:k])
        b = ring.from_descending(ring.descending_coefficients(g)[:k])
        ask = Ask(
            f"r{k}",
            _padded_coefficients(sheet, a * g - b * f, n),
            f"the row of coefficients of {sheet.factor_text(a)}·g − {sheet.factor_text(b)}·f",
            f"Multiply out. The highest powers cancel, which leaves {n} coefficients.",
        )
        asks.append(ask)
    return _ask_rows_and_determinant(sheet, "Bézout's matrix", asks)


def _ask_rows_and_determinant(sheet: Worksheet, caption: str, row_asks: list[Ask]) -> Steps:
    """Ask for the rows of a square matrix, which fill a table, and then for its determinant."""
    width = len(row_asks)
    table = [heading_of_powers(sheet, width - 1)]
    for ask in row_asks:
        table.append([Sym(ask.name), *(Slot(ask.name, n) for n in range(width))])
    sheet.tables[caption] = table
    rows = []
    for ask in row_asks:
        row: list[Scalar] = yield ask
        rows.append(row)
    determinant = sheet.determinant(rows)
    hint = "Expand along a row or a column with many zeros, or clear a column first."
    yield Ask("R", determinant, "the determinant of these rows", hint)
    if not determinant.is_constant:
        return "Where their degrees do not drop, f and g share a root exactly when this is zero."
    if determinant == 0:
        return "It is zero, so f and g share a root."
    return "It is not zero, so f and g share no root."


def _padded_coefficients(sheet: Worksheet, polynomial: Scalar, width: int) -> list[Scalar]:
    """The coefficients, the leading one first, with zeros in front to make up the width."""
    row = sheet.ring.descending_coefficients(polynomial)
    return [sheet.field.zero] * (width - len(row)) + row
