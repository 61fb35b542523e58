"""Tables that assign points to variables, and the natural join of two such tables."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from geometry_core.geometry.matching.arrays import IntArray, expand_ranges
from geometry_core.geometry.matching.figure_index import SortedTable
from geometry_core.geometry.terms.statements import Points

_RADIX = 128  # greater than any point number


@dataclass(frozen=True)
class Assignments:
    """Each row of `array` is one assignment: a point number for each of the `variables`."""

    variables: Points
    array: IntArray

    def __len__(self) -> int:
        return len(self.array)

    def columns(self, variables: Points) -> IntArray:
        return self.array[:, [self.variables.index(name) for name in variables]]


# One assignment of no variables: the identity of `join`.
NOTHING_CHOSEN = Assignments((), np.zeros((1, 0), np.intp))


def match_pattern(pattern: Points, rows: IntArray) -> Assignments:
    """The assignments that the rows give to a pattern, in which a variable may be repeated.

    The pattern (A, B, A) matches the row [3, 5, 3], and does not match [3, 5, 4].
    """
    variables = tuple(dict.fromkeys(pattern))
    if len(variables) == len(pattern):
        return Assignments(variables, rows)
    fits = (rows == rows[:, [pattern.index(name) for name in pattern]]).all(1)
    return Assignments(variables, rows[fits][:, [pattern.index(name) for name in variables]])


def join(left: Assignments, right: Assignments) -> Assignments:
    """The natural join: each pair of assignments that agree on the variables that they share."""
    shared = tuple(name for name in right.variables if name in left.variables)
    new = tuple(name for name in right.variables if name not in shared)
    table = sort_table(right.columns(shared + new), len(shared))
    in_left, in_right = expand_ranges(*look_up(table, left.columns(shared)))
    rows = np.hstack([left.array[in_left], table.values[in_right]])
    return Assignments(left.variables + new, rows)


def sort_table(rows: IntArray, key_width: int) -> SortedTable:
    """The rows, sorted for looking up by their first `key_width` columns."""
    keys = pack_rows(rows[:, :key_width])
    order = keys.argsort(kind="stable")
    return SortedTable(keys[order], rows[order, key_width:])


def look_up(table: SortedTable, key_rows: IntArray) -> tuple[IntArray, IntArray]:
    """For each of the `key_rows`, where the table's rows with that key start and stop."""
    keys = pack_rows(key_rows)
    return table.keys.searchsorted(keys), table.keys.searchsorted(keys, "right")


def pack_rows(rows: IntArray) -> IntArray:
    """One integer for each row, whose digits are the row's point numbers."""
    return rows @ _digit_values(rows.shape[1])


@cache
def _digit_values(count: int) -> IntArray:
    return _RADIX ** np.arange(count)
