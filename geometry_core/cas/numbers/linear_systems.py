"""Linear algebra over exact scalars, by Gauss-Jordan elimination.

An entry counts as zero only if it reduces to zero, so the answers are for generic values of any
variables in the entries.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from geometry_core.cas.flint_types import Exponents
from geometry_core.cas.numbers.field import FieldGenerator, Scalar

Rows = list[list[Scalar]]


class EchelonForm(NamedTuple):
    rows: Rows  # without those that are zero
    pivot_columns: list[int]  # one for each row


def reduced_echelon_form(rows: Rows) -> EchelonForm:
    """Each pivot is 1, and is the only entry of its column that is not zero."""
    finished: Rows = []
    pivot_columns = []
    width = len(rows[0]) if rows else 0
    for column in range(width):
        candidates = [row for row in rows if row[column] != 0]
        if not candidates:
            continue
        # The shortest pivot keeps the other entries short.
        chosen = min(candidates, key=lambda row: len(row[column].numerator))
        chosen[column].field.deadline.check()
        scale = chosen[column].inverse()
        pivot_row = [entry * scale for entry in chosen]
        rows = [_eliminate(row, pivot_row, column) for row in rows if row is not chosen]
        finished = [*(_eliminate(row, pivot_row, column) for row in finished), pivot_row]
        pivot_columns.append(column)
    return EchelonForm(finished, pivot_columns)


def _eliminate(row: list[Scalar], pivot_row: list[Scalar], column: int) -> list[Scalar]:
    """Subtract the multiple of the pivot row that makes the entry in this column zero."""
    multiple = row[column]
    if multiple.numerator.is_zero():
        return row
    pairs = zip(row, pivot_row, strict=True)
    return [a if b.numerator.is_zero() else a - multiple * b for a, b in pairs]


def null_space(rows: Rows) -> Rows:
    """A basis of the solutions of rows·x = 0, with one vector for each free unknown."""
    field = rows[0][0].field
    columns = range(len(rows[0]))
    echelon = reduced_echelon_form(rows)
    basis = []
    for free in (column for column in columns if column not in echelon.pivot_columns):
        vector = [field.one if column == free else field.zero for column in columns]
        for row, column in zip(echelon.rows, echelon.pivot_columns, strict=True):
            vector[column] = -row[free]
        basis.append(vector)
    return basis


def solve_linear(rows: Rows, right: Sequence[Scalar]) -> list[Scalar] | None:
    """The solution of rows·x = right whose free unknowns are zero, or None if there is none."""
    width = len(rows[0])
    echelon = reduced_echelon_form([[*row, value] for row, value in zip(rows, right, strict=True)])
    if width in echelon.pivot_columns:
        return None
    solution = [right[0].field.zero] * width
    for row, column in zip(echelon.rows, echelon.pivot_columns, strict=True):
        solution[column] = row[-1]
    return solution


def coefficient_matrix(columns: Sequence[Scalar], varying: Sequence[FieldGenerator]) -> Rows:
    """The linear system that says Σ cⱼ·columns[j] is zero for all values of these generators.

    The columns are put over a common denominator, and each monomial in the generators gives a row
    of coefficients. For x + a and 2x, varying in x, the rows are [1, 2] and [a, 0].
    """
    field = columns[0].field
    denominator = columns[0].denominator
    for column in columns:
        denominator *= column.denominator / denominator.gcd(column.denominator)
    indices = {generator.index for generator in varying}
    # For each monomial in the varying generators, the terms of each entry of its row.
    rows: dict[Exponents, list[dict[Exponents, fmpq]]] = {}
    for position, column in enumerate(columns):
        numerator = field.multiply(column.numerator, denominator / column.denominator)
        for exponents, coefficient in numerator.terms():
            monomial = tuple(exponents[index] for index in indices)
            cofactor = tuple(0 if index in indices else n for index, n in enumerate(exponents))
            rows.setdefault(monomial, [{} for _ in columns])[position][cofactor] = coefficient
    return [
        [field.from_poly(field.context.from_dict(entry)) for entry in row] for row in rows.values()
    ]
