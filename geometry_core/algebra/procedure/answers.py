"""Compares an answer with what an `Ask` wants, and says why a wrong one is wrong."""

from fractions import Fraction
from typing import NamedTuple, TypeGuard

import numpy as np

from geometry_core.algebra.procedure.algorithm import Ask, EntryValue, Rounded
from geometry_core.algebra.procedure.worksheet import (
    ExactInput,
    Worksheet,
    matrix_shape,
    scalar_or_none,
)
from geometry_core.cas.errors import Undefined
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.numbers.values import (
    ExactMatrix,
    ExactNumber,
    ExactValue,
    coordinates,
)
from geometry_core.expressions.tree import ONE, Condition, Grid, Node, decimal, total

# An answer as it is written: a formula, a condition or a word.
WrittenAnswer = Node | Condition | str
# Its value, in the form in which the algorithm is sent it.
Answer = ExactValue | list[ExactNumber] | Rounded | Condition | str

# An error of exactly the tolerance must pass, although floating point may overstate it.
_TOLERANCE_SLACK = 1 + 1e-6
# A wrong answer within this many tolerances is put down to rounding.
_NEAR_MISS_TOLERANCES = 30


class Diagnosis(NamedTuple):
    """What to tell a student about a wrong answer. The advice may be empty."""

    advice: str = ""
    mistake: str = "false"


def model_answer(sheet: Worksheet, ask: Ask, decimal_places: int) -> WrittenAnswer:
    """The answer that a hint gives."""
    if ask.written_as is not None:
        return ask.written_as
    if isinstance(ask.value, str | Condition):
        return ask.value
    if isinstance(ask.value, float):
        return decimal(ask.value, decimal_places)
    if not isinstance(ask.value, np.ndarray):
        return sheet.to_tree(ask.value)
    rows = tuple(
        tuple(decimal(cell, decimal_places) for cell in row)
        for row in np.atleast_2d(ask.value).tolist()
    )
    if sheet.system.has_ijk:
        units = (ONE, *sheet.system.units.values())
        return total(part * unit for part, unit in zip(rows[0], units, strict=True))
    return Grid(rows, len(rows) == 1)


def evaluate_answer(sheet: Worksheet, ask: Ask, written: WrittenAnswer) -> Answer | None:
    """The answer's value, or None if it is of another kind or shape than `ask.value`.

    Raises `Undefined` if it has no value.
    """
    if not isinstance(written, Node):
        return written
    value = sheet.evaluate(written)
    if isinstance(ask.value, float | np.ndarray):
        return _to_floats(sheet, value, np.shape(ask.value))
    if not _is_exact(ask.value):
        return None
    expected = sheet.exact(ask.value)
    if not isinstance(expected, Matrix):
        return None if isinstance(value, Matrix) else _to_kind_of(sheet, expected, value)
    matrix = _to_matrix_like(sheet, expected, value)
    return matrix.cells if matrix is not None and isinstance(ask.value, list) else matrix


def _to_kind_of(sheet: Worksheet, expected: ExactNumber, value: ExactNumber) -> ExactNumber | None:
    return sheet.embed(value) if isinstance(expected, Multivector) else scalar_or_none(value)


def _to_matrix_like(
    sheet: Worksheet, expected: ExactMatrix, value: ExactValue
) -> ExactMatrix | None:
    matrix = value if isinstance(value, Matrix) else sheet.matrix([[value]])
    if expected.shape[0] == 1 and matrix.shape[1] == 1:
        # A column will do for a row.
        matrix = matrix.transpose()
    if matrix.shape != expected.shape:
        return None
    rows = []
    for row in matrix.rows:
        converted = [_to_kind_of(sheet, expected.rows[0][0], cell) for cell in row]
        cells = [cell for cell in converted if cell is not None]
        if len(cells) < len(row):
            return None
        rows.append(cells)
    return sheet.matrix(rows)


def _to_floats(sheet: Worksheet, value: ExactValue, shape: tuple[int, ...]) -> Rounded | None:
    """The value in floating point, if it has this shape and is made of real constants."""
    if sheet.system.has_ijk and shape == (4,) and not isinstance(value, Matrix):
        quaternion = sheet.multivector(value)
        parts = [quaternion[blade] for blade in range(4)]
    else:
        parts = coordinates(value)
    if len(shape) == 2 and (matrix_shape(value) or (1, 1)) != shape:
        return None
    if len(parts) != np.prod(shape) or not all(p.is_constant and p.is_real for p in parts):
        return None
    floats = np.reshape([sheet.approximate(part).real for part in parts], shape)
    return floats if shape else float(floats)


def is_accepted(sheet: Worksheet, ask: Ask, answer: Answer | None) -> bool:
    """Does the answer pass the entry's invariant or, if there is none, equal its value?"""
    if answer is None:
        return False
    if ask.invariant:
        try:
            return bool(ask.invariant(answer))
        except (NotPolynomial, Undefined):
            return False
    if ask.is_set and isinstance(ask.value, list) and isinstance(answer, list):
        return all(any(sheet.are_equal(member, other) for other in answer) for member in ask.value)
    return agree(sheet, answer, ask.value)


def agree(sheet: Worksheet, first: EntryValue | None, second: EntryValue | None) -> bool:
    """Are two values equal: exactly or, if they are rounded, to within the tolerance?"""
    if _is_exact(first) and _is_exact(second):
        return sheet.are_equal(first, second)
    if isinstance(first, float | np.ndarray) and isinstance(second, float | np.ndarray):
        return _distance(first, second) <= sheet.tolerance * _TOLERANCE_SLACK
    return isinstance(first, str) and first == second


def diagnose(sheet: Worksheet, ask: Ask, answer: Answer | None) -> Diagnosis:
    """Why an answer was not accepted, without giving the right one away."""
    if answer is None:
        return Diagnosis(_describe_shape(sheet, ask))
    for slip in ask.slips:
        if agree(sheet, answer, slip.value):
            return Diagnosis(slip.advice, slip.mistake)
    if isinstance(answer, str | Condition):
        return Diagnosis()
    if not isinstance(answer, list) and agree(sheet, -answer, ask.value):
        return Diagnosis("Check your signs.", "sign")
    if isinstance(answer, float | np.ndarray) and isinstance(ask.value, float | np.ndarray):
        if _distance(answer, ask.value) < _NEAR_MISS_TOLERANCES * sheet.tolerance:
            return Diagnosis("It is close, but not within the tolerance.", "rounded")
        return Diagnosis()
    has_one_right_answer = not ask.invariant and not ask.is_set
    if has_one_right_answer and _is_exact(answer) and _is_exact(ask.value):
        expected, actual = sheet.exact(ask.value), sheet.exact(answer)
        if isinstance(expected, Matrix) and isinstance(actual, Matrix):
            return Diagnosis(f"The first fault is in {_first_difference(sheet, expected, actual)}.")
    return Diagnosis()


def _first_difference(sheet: Worksheet, expected: ExactMatrix, actual: ExactMatrix) -> str:
    pairs = zip(expected.cells, actual.cells, strict=True)
    index = next(n for n, pair in enumerate(pairs) if not sheet.are_equal(*pair))
    row_count, column_count = expected.shape
    row, column = divmod(index, column_count)
    return f"row {row + 1}, column {column + 1}" if row_count > 1 else f"place {column + 1}"


def _describe_shape(sheet: Worksheet, ask: Ask) -> str:
    shape: tuple[int, ...] = ()
    if isinstance(ask.value, np.ndarray):
        shape = ask.value.shape
    elif _is_exact(ask.value):
        shape = matrix_shape(sheet.exact(ask.value)) or ()
    if len(shape) == 2 and shape[0] > 1:
        return f"It should be a matrix of {shape[0]} rows and {shape[1]} columns."
    # The size of a set is part of what the student has to find.
    return f"It should have {shape[-1]} parts." if shape and not ask.is_set else ""


def _is_exact(value: EntryValue | None) -> TypeGuard[ExactInput]:
    return isinstance(value, Scalar | Multivector | Matrix | list | int | Fraction)


def _distance(first: Rounded, second: Rounded) -> float:
    """The greatest difference between corresponding parts."""
    return float(np.max(np.abs(first - second)))
