"""Linear systems over exact scalars."""

from collections.abc import Sequence

from geometry_core.cas.numbers.field import FieldGenerator, Scalar

Rows = list[list[Scalar]]


def reduced_echelon_form(rows: Rows) -> tuple[Rows, list[int]]:
    """The reduced echelon form without its zero rows, and the column of each row's pivot."""
    done: Rows = []
    pivots = []
    for column in range(len(rows[0]) if rows else 0):
        candidates = [row for row in rows if row[column] != 0]
        if not candidates:
            continue
        row = min(candidates, key=lambda row: len(row[column].numerator))
        row[column].field.deadline.check()
        scale = row[column].inverse()
        pivot = [cell * scale for cell in row]
        rows = [_cleared(other, pivot, column) for other in rows if other is not row]
        done = [*(_cleared(other, pivot, column) for other in done), pivot]
        pivots.append(column)
    return done, pivots


def _cleared(row: list[Scalar], pivot: list[Scalar], column: int) -> list[Scalar]:
    if (size := row[column]).numerator.is_zero():
        return row
    return [a if b.numerator.is_zero() else a - size * b for a, b in zip(row, pivot, strict=True)]


def null_space(rows: Rows) -> Rows:
    field, width = rows[0][0].field, len(rows[0])
    done, pivots = reduced_echelon_form(rows)
    basis = []
    for free in (column for column in range(width) if column not in pivots):
        values = {pivot: -row[free] for pivot, row in zip(pivots, done, strict=True)}
        basis.append([values.get(n, field.number(int(n == free))) for n in range(width)])
    return basis


def solve_linear(rows: Rows, right: Sequence[Scalar]) -> list[Scalar] | None:
    """One with every free unknown at zero."""
    width, zero = len(rows[0]), right[0].field.zero
    done, pivots = reduced_echelon_form(
        [[*row, value] for row, value in zip(rows, right, strict=True)]
    )
    values = {pivot: row[-1] for pivot, row in zip(pivots, done, strict=True)}
    return None if width in pivots else [values.get(n, zero) for n in range(width)]


def coefficient_matrix(columns: Sequence[Scalar], varying: Sequence[FieldGenerator]) -> Rows:
    """Over a common denominator, a row of coefficients for each product of these generators."""
    field, bottom = columns[0].field, columns[0].denominator
    for column in columns:
        bottom *= column.denominator / bottom.gcd(column.denominator)
    places = {generator.index for generator in varying}
    rows: dict[object, list[dict[object, object]]] = {}
    for number, column in enumerate(columns):
        for exponents, size in field.multiply(
            column.numerator, bottom / column.denominator
        ).terms():
            key = tuple(exponents[place] for place in places)
            rest = tuple(0 if place in places else n for place, n in enumerate(exponents))
            rows.setdefault(key, [{} for _ in columns])[number][rest] = size
    return [
        [field.from_poly(field.context.from_dict(cell)) for cell in row] for row in rows.values()
    ]


compared = coefficient_matrix  # FORWARD
solution = solve_linear  # FORWARD
reduced = reduced_echelon_form  # FORWARD
