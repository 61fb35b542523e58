"""Writes a sparse vector as the cheapest linear combination of others, by linear programming."""

from functools import cache

import highspy
import numpy as np
from numpy.typing import NDArray

from geometry_core.geometry.matching.arrays import BoolArray, FloatArray, IntArray

_TOLERANCE = 1e-7


def cheapest_combination(
    unknowns: IntArray, weights: FloatArray, prices: FloatArray, add_only: BoolArray | None = None
) -> FloatArray | None:
    """Multiples of the other rows that add up to the last row, or None if there are none.

    Row i is the sparse vector with weights[i, k] on unknowns[i, k]; a weight of 0 is padding. The
    sum of price · |multiple| is made least (weighted basis pursuit), which favours few rows. A row
    marked in `add_only` gets no negative multiple.
    """
    distinct, unknowns = _renumber(unknowns)
    is_entry = weights != 0

    # A row is of no use if it has an unknown that no other row could cancel.
    rows = np.arange(len(unknowns))
    while True:
        occurrences = np.bincount(unknowns[rows][is_entry[rows]], minlength=distinct)
        is_useless = ((occurrences[unknowns[rows]] == 1) & is_entry[rows]).any(1)
        if is_useless[-1]:
            return None
        if not is_useless.any():
            break
        rows = rows[~is_useless]
    rows = rows[:-1]
    if not len(rows):
        return None

    # The program has one constraint for each unknown that is left.
    constraint_of = (occurrences > 0).cumsum() - 1
    target = np.bincount(
        constraint_of[unknowns[-1][is_entry[-1]]], weights[-1][is_entry[-1]], constraint_of[-1] + 1
    )
    solution = _solve(
        target.astype(float),
        entry_counts=is_entry[rows].sum(1),
        constraints=constraint_of[unknowns[rows][is_entry[rows]]],
        coefficients=weights[rows][is_entry[rows]],
        prices=prices[rows],
        add_only=None if add_only is None else add_only[rows],
    )
    if solution is None:
        return None
    multiples = np.zeros(len(unknowns) - 1)
    multiples[rows] = np.where(abs(solution) > _TOLERANCE, solution, 0)
    return multiples


def _renumber(unknowns: IntArray) -> tuple[int, IntArray]:
    """How many distinct unknowns there are, and the array with them numbered from 0."""
    distinct, numbers = np.unique(unknowns, return_inverse=True)
    return len(distinct), numbers.reshape(unknowns.shape)


def _solve(
    target: NDArray[np.float64],
    entry_counts: IntArray,
    constraints: IntArray,
    coefficients: FloatArray,
    prices: FloatArray,
    add_only: BoolArray | None,
) -> FloatArray | None:
    """The x with Ax = target and least Σ price · |x|, or None if there is none.

    A is in compressed sparse column form: column j has the next `entry_counts[j]` of the
    `coefficients`, in the rows that `constraints` gives. To make |x| linear, x is the difference
    of two variables that are not negative.
    """
    column_count = 2 * len(prices)
    column_starts = np.concatenate([[0], np.tile(entry_counts, 2).cumsum()])[:-1]
    upper_bounds = np.full(column_count, highspy.kHighsInf)
    if add_only is not None:
        upper_bounds[len(prices) :][add_only] = 0
    solver = _solver()
    solver.clearModel()
    no_entries = np.zeros(0, np.int32)
    solver.addRows(len(target), target, target, 0, no_entries, no_entries, np.zeros(0))
    solver.addCols(
        column_count,
        np.tile(prices, 2).astype(np.float64),
        np.zeros(column_count),
        upper_bounds,
        2 * len(coefficients),
        column_starts.astype(np.int32),
        np.tile(constraints, 2).astype(np.int32),
        np.concatenate([coefficients, -coefficients]),
    )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    added, subtracted = np.array(solver.getSolution().col_value).reshape(2, -1)
    return added - subtracted


@cache
def _solver() -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("threads", 1)
    return solver
