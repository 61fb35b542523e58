"""Finds every assignment of points to variables under which some statements hold in a figure.

This is the evaluation of a conjunctive query, on the coordinates alone: it says what is true, not
what is proved. One matcher serves every rule, for the checker and for the prover. Assignments are
the rows of an array of point numbers, with a column for each variable.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.matching.arrays import BoolArray, IntArray, expand_ranges
from geometry_core.geometry.matching.figure_index import FigureIndex, SortedTable
from geometry_core.geometry.matching.joins import NOTHING_CHOSEN, Assignments, look_up, sort_table
from geometry_core.geometry.matching.query_plans import (
    JoinTable,
    QueryPlan,
    Stage,
    TrianglePairs,
    plan_query,
)
from geometry_core.geometry.terms.statements import Atom, Fact, Points, points_of
from geometry_core.protocol.deadline import Deadline

# A join that would give more rows than this is done in pieces, to bound the memory.
_MAX_ROWS_AT_ONCE = 300_000
_VARIABLES = tuple("abcdefgh")


class SymmetryBreaking(NamedTuple):
    """Asks for only one of each set of assignments that say the same thing."""

    ordered: tuple[Points, ...]  # pairs of variables, whose points must be in ascending order
    lines: tuple[Points, ...]  # those of the pairs that must be the canonical name of their line
    is_line_name: BoolArray  # [a, b]: is AB the canonical name of its line?


_NO_SYMMETRY_BREAKING = SymmetryBreaking((), (), np.zeros((0, 0), bool))


def complete_assignments(
    statements: tuple[Atom, ...], chosen: Assignments, index: FigureIndex, deadline: Deadline
) -> Assignments:
    """Every extension of the chosen assignments under which the statements hold.

    It adds one variable at a time, and misses none. Raises `OutOfTime`.
    """
    plan = plan_query(statements, index.in_space, chosen.variables, "points")
    return Assignments(points_of(*statements), _Query(plan, index, deadline).run(chosen.array))


def all_assignments(
    statements: tuple[Atom, ...],
    index: FigureIndex,
    deadline: Deadline,
    symmetry: SymmetryBreaking = _NO_SYMMETRY_BREAKING,
    first_new_point: int = 0,
) -> IntArray:
    """The assignments under which the statements hold, with columns in the order of `points_of`.

    Trivial ones, such as AB ∥ AB, are left out, and so are any after `MAX_INSTANCES`. Each has a
    point whose number is at least `first_new_point`, so that only what is new in a grown figure
    is computed (semi-naive evaluation). Raises `OutOfTime`.
    """
    plan = plan_query(statements, index.in_space, (), "facts", symmetry.ordered, symmetry.lines)
    for kind, arity in plan.required_facts:
        if not len(_true_facts(kind, arity, index, deadline)):
            return _no_rows(plan)
    last_new_stage = None
    if first_new_point:
        for number, stage in enumerate(plan.stages):
            if stage.table:
                values = _sorted_table(stage.table, index, deadline).values
                if values.max(initial=0) >= first_new_point:
                    last_new_stage = number
        if last_new_stage is None:
            return _no_rows(plan)
    query = _Query(plan, index, deadline, symmetry, first_new_point, last_new_stage)
    return query.run(NOTHING_CHOSEN.array)


def _no_rows(plan: QueryPlan) -> IntArray:
    return np.zeros((0, len(plan.output_columns)), np.intp)


class _Query(NamedTuple):
    """A plan, and the figure on which to run it."""

    plan: QueryPlan
    figure_index: FigureIndex
    deadline: Deadline
    symmetry: SymmetryBreaking = _NO_SYMMETRY_BREAKING
    first_new_point: int = 0
    # The last stage that can bring in a new point. Rows that still have none are dropped there.
    last_new_stage: int | None = None

    def run(self, rows: IntArray, first_stage: int = 0) -> IntArray:
        """The answers that extend these rows, which have been through the earlier stages."""
        plan = self.plan
        with np.errstate(all="ignore"):
            for number, stage in enumerate(plan.stages[first_stage:], first_stage):
                if stage.table:
                    table = _sorted_table(stage.table, self.figure_index, self.deadline)
                    needs_new_point = number == self.last_new_stage
                    joined = self._join(rows, stage.key_columns, table, needs_new_point)
                    if joined is None:
                        return self._run_in_halves(rows, number)
                    rows = joined
                rows = self._filter(rows, stage)
                if not len(rows):
                    return _no_rows(plan)
        return rows[: plan.max_rows, plan.output_columns]

    def _join(
        self, rows: IntArray, key_columns: list[int], table: SortedTable, needs_new_point: bool
    ) -> IntArray | None:
        """The rows joined with the table, or None if there would be too many to hold at once."""
        values = table.values
        if not rows.shape[1]:
            return values[self._has_new_point(values)] if needs_new_point else values
        starts, stops = look_up(table, rows[:, key_columns])
        may_be_too_many = len(rows) > 1 and len(rows) * len(values) > _MAX_ROWS_AT_ONCE
        if may_be_too_many and (stops - starts).sum() > _MAX_ROWS_AT_ONCE:
            return None
        in_rows, in_table = expand_ranges(starts, stops)
        if needs_new_point:
            is_new = self._has_new_point(rows)[in_rows] | self._has_new_point(values)[in_table]
            in_rows, in_table = in_rows[is_new], in_table[is_new]
        return np.concatenate([rows[in_rows], values[in_table]], 1)

    def _has_new_point(self, rows: IntArray) -> BoolArray:
        return rows.max(1) >= self.first_new_point

    def _filter(self, rows: IntArray, stage: Stage) -> IntArray:
        for first, second, names_line in stage.ordered_pairs:
            if names_line:
                rows = rows[self.symmetry.is_line_name[rows[:, first], rows[:, second]]]
            else:
                rows = rows[rows[:, first] <= rows[:, second]]
        for row_filter in stage.filters:
            if not len(rows):
                break
            rows = rows[row_filter(self.figure_index, rows)]
        return rows

    def _run_in_halves(self, rows: IntArray, first_stage: int) -> IntArray:
        self.deadline.check()
        first_half, second_half = np.array_split(rows, 2)
        answers = self.run(first_half, first_stage)
        if len(answers) == self.plan.max_rows:
            return answers
        return np.vstack([answers, self.run(second_half, first_stage)])[: self.plan.max_rows]


def _sorted_table(table: JoinTable, index: FigureIndex, deadline: Deadline) -> SortedTable:
    if table not in index.cached_tables:
        rows: IntArray
        if table.source is None:
            rows = np.arange(index.point_count)[:, None]
        elif isinstance(table.source, str):
            rows = _true_facts(table.source, len(table.pattern), index, deadline)
        elif isinstance(table.source, TrianglePairs):
            rows = table.source.candidates(index)
        else:
            rows = index.candidate_zeros(table.source)
        if len(table.kept_columns) < len(table.pattern):
            # Columns that have one variable must have one point.
            rows = rows[(rows == rows[:, table.pattern]).all(1)]
        index.cached_tables[table] = sort_table(rows[:, table.kept_columns], table.key_width)
    return index.cached_tables[table]


def _true_facts(kind: str, arity: int, index: FigureIndex, deadline: Deadline) -> IntArray:
    """The rows of `arity` points of which a fact of this kind is true."""
    if (kind, arity) not in index.cached_rows:
        rows: IntArray
        if kind == "coincide":
            rows = np.argwhere(index.coincident & ~np.eye(index.point_count, dtype=bool))
        else:
            plan = plan_query(_query_for_fact(kind, arity), index.in_space, (), "constraints")
            rows = _Query(plan, index, deadline).run(NOTHING_CHOSEN.array)
        index.cached_rows[kind, arity] = rows
    return index.cached_rows[kind, arity]


def _query_for_fact(kind: str, arity: int) -> tuple[Atom, ...]:
    variables = _VARIABLES[:arity]
    fact = Fact(kind, variables)
    if kind == "congruent":
        # The index lists similar triangles, which is a quick way to the congruent ones.
        return Fact("similar", variables), fact
    if kind in ("concyclic", "radii"):
        return fact, *(Fact("distinct", pair) for pair in combinations(variables, 2))
    return (fact,)
