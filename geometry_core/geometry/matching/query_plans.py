"""Compiles statements about variables into a plan of joins and filters, as a database would.

The statements are a conjunctive query. Each stage of its plan joins the rows so far with one
table, which binds more variables, and then applies every condition whose variables are all bound.
The order of the joins is chosen greedily. `assignments.py` runs the plans.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from geometry_core.geometry.matching.arrays import IntArray, match_values
from geometry_core.geometry.matching.equation_shapes import shape_of
from geometry_core.geometry.matching.figure_index import (
    ConstraintFunction,
    FigureIndex,
    can_list_zeros,
)
from geometry_core.geometry.matching.row_filters import RowFilter, build_filters, coplanar_filter
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.terms.kinds import may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    points_of,
    quantities,
)

# What a plan may join with, beside the table of all points: the tuples of which whole "facts"
# are true, or the zeros of single numerical "constraints". With "points" it uses neither.
JoinWith = Literal["facts", "constraints", "points"]

MAX_INSTANCES = 40_000
# The prover would rather miss a proof than run out of memory. The checker, which joins with
# "points", must miss nothing.
_MAX_ROWS: dict[JoinWith, int | None] = {
    "facts": MAX_INSTANCES,
    "constraints": 150_000,
    "points": None,
}
# These kinds of fact are plentiful in any figure, so they are joined last.
_PLENTIFUL_KINDS = ("between", "on_ray", "collinear", "meet", "parallel", "halves", "trapezoid")


@dataclass(frozen=True)
class TrianglePairs:
    """Equations between the angles and sides of two triangles, such as the premises of SAS."""

    equations: tuple[Equation, ...]
    first: Points
    second: Points

    def candidates(self, index: FigureIndex) -> IntArray:
        """Rows of six points that include all the solutions.

        The equations are added up with unrelated factors into f(first) = g(second). Sorting the
        values of f and g on all triangles then finds the pairs without trying each one.
        """
        left = np.zeros(len(index.triangles))
        right = np.zeros(len(index.triangles))
        for number, shape in enumerate(map(shape_of, self.equations)):
            factor = 0.7 + number**0.5
            right += factor * shape.constant
            for quantity, weight in zip(shape.quantities, shape.weights, strict=True):
                is_of_second = quantity.points[0] in self.second
                triangle = self.second if is_of_second else self.first
                columns = [triangle.index(name) for name in quantity.points]
                table = index.angle if quantity.kind == "angle" else index.log_length
                terms = factor * weight * table[tuple(index.triangles[:, columns].T)]
                if is_of_second:
                    right -= terms
                else:
                    left += terms
        return np.hstack([index.triangles[side] for side in match_values(left, right)])


# A kind of fact, a pair of triangles, the zeros of a constraint, or None for all the points.
TableSource = str | TrianglePairs | ConstraintFunction | None


class JoinTable(NamedTuple):
    """A table to join with. It names no variables, so many plans can share its sorted rows."""

    source: TableSource
    pattern: tuple[int, ...]  # for each of its columns, the first that has the same variable
    kept_columns: tuple[int, ...]  # those that are looked up, and then the new ones
    key_width: int  # how many are looked up


class OrderedPair(NamedTuple):
    """Two columns whose points must be in ascending order, to break a symmetry."""

    first: int
    second: int
    names_line: bool  # then they must also be the canonical name of their line


class Stage(NamedTuple):
    table: JoinTable | None  # None in the first stage, which only filters
    key_columns: list[int]  # of the rows so far, to be looked up in the table
    ordered_pairs: list[OrderedPair]
    filters: list[RowFilter]


class QueryPlan(NamedTuple):
    stages: list[Stage]
    output_columns: list[int]  # puts the final columns in the order of `points_of`
    # Kinds of fact with their arities. If the figure has no fact of one, there are no answers.
    required_facts: list[tuple[str, int]]
    max_rows: int | None


class _Joinable(NamedTuple):
    source: TableSource
    variables: Points
    guarantees: Atom | None = None  # a statement that is true of all its rows


@cache
def plan_query(
    statements: tuple[Atom, ...],
    in_space: bool,
    chosen: Points,
    join_with: JoinWith,
    ordered: tuple[Points, ...] = (),
    lines: tuple[Points, ...] = (),
) -> QueryPlan:
    """A plan that extends assignments of the `chosen` variables to all those of the statements.

    Each pair of variables in `ordered` gets its points in ascending order. Those of the pairs that
    are also in `lines` get only the canonical name of a line.
    """
    all_variables = points_of(*statements)
    conditions = _Conditions(statements, in_space, ordered, lines)
    joinables = conditions.joinables(join_with)
    variables = chosen
    stages = [conditions.take_stage(None, [], variables)]
    while not set(all_variables) <= set(variables):
        bound = set(variables)
        useful = [joinable for joinable in joinables if set(joinable.variables) - bound]
        if useful:
            joinable = min(useful, key=lambda each: _estimate_growth(each, bound))
            conditions.take_for_granted(joinable.guarantees)
        else:
            unbound = [name for name in all_variables if name not in bound]
            best = max(unbound, key=lambda name: conditions.selectivity(name, bound))
            joinable = _Joinable(None, (best,))
        names = joinable.variables
        shared = [name for name in dict.fromkeys(names) if name in bound]
        new = [name for name in dict.fromkeys(names) if name not in bound]
        table = JoinTable(
            joinable.source,
            pattern=tuple(map(names.index, names)),
            kept_columns=tuple(map(names.index, shared + new)),
            key_width=len(shared),
        )
        key_columns = [variables.index(name) for name in shared]
        variables = (*variables, *new)
        stages.append(conditions.take_stage(table, key_columns, variables))
    return QueryPlan(
        stages,
        [variables.index(name) for name in all_variables],
        [(each.source, len(each.variables)) for each in joinables if isinstance(each.source, str)],
        _MAX_ROWS[join_with],
    )


def _estimate_growth(joinable: _Joinable, bound: set[str]) -> tuple[float, int]:
    """A rough rank of how much the join multiplies the rows. Shared variables keep it low."""
    shared = len(set(joinable.variables) & bound)
    new = len(set(joinable.variables) - bound)
    growth = -1.5 * shared
    if joinable.source in _PLENTIFUL_KINDS:
        growth += 2
    if not bound:
        growth -= new  # The first join should bind as many variables as it can.
    return growth, new


class _Conditions:
    """The conditions of a query, each with its statement, and which are already in the plan."""

    def __init__(
        self,
        statements: Sequence[Atom],
        in_space: bool,
        ordered: Sequence[Points],
        lines: Sequence[Points],
    ) -> None:
        self._meaning = (Solid if in_space else Figure).meaning
        self._coplanar = [
            atom
            for atom in statements
            if in_space and isinstance(atom, Fact) and atom.kind == "coplanar"
        ]
        self._statements = others = [atom for atom in statements if atom not in self._coplanar]
        self._apart = [
            (atom, tuple(sorted(pair)))
            for atom in others
            if not may_repeat(atom)
            for pair in pairs_apart(atom)
        ]
        self._zero = [
            (atom, constraint) for atom in others for constraint in self._meaning(atom).zero
        ]
        self._positive = [
            (atom, constraint) for atom in others for constraint in self._meaning(atom).positive
        ]
        self._unordered = list(ordered)
        self._lines = lines
        self._done_pairs: set[Points] = set()
        self._done_constraints: set[Constraint] = set()
        self._done_planes: set[tuple[int, ...]] = set()

    def joinables(self, join_with: JoinWith) -> list[_Joinable]:
        if join_with == "points":
            return []
        if join_with == "constraints":
            listable = (
                constraint for _, constraint in self._zero if can_list_zeros(constraint.function)
            )
            return [_Joinable(constraint.function, constraint.names) for constraint in listable]
        facts = [
            _Joinable(atom.kind, atom.points, atom)
            for atom in self._statements
            if isinstance(atom, Fact) and (self._meaning(atom).zero or atom.kind == "coincide")
        ]
        return facts or self._triangle_pairs()

    def _triangle_pairs(self) -> list[_Joinable]:
        """One table if the equations' angles are of two triangles with no common variable."""
        equations = tuple(atom for atom, _ in self._zero if isinstance(atom, Equation))
        triangles = {
            frozenset(quantity.points): quantity.points
            for equation in equations
            for quantity in quantities(equation)
            if quantity.kind == "angle"
        }
        names = tuple(name for triangle in triangles.values() for name in triangle)
        if len(triangles) != 2 or len(names) != len(set(names)):
            return []
        return [_Joinable(TrianglePairs(equations, names[:3], names[3:]), names)]

    def take_for_granted(self, statement: Atom | None) -> None:
        """Leave out the statement's conditions, since a table already meets them."""
        self._done_pairs |= {pair for atom, pair in self._apart if atom == statement}
        constraints = self._zero + self._positive
        self._done_constraints |= {
            constraint for atom, constraint in constraints if atom == statement
        }

    def take_stage(
        self, table: JoinTable | None, key_columns: list[int], variables: Points
    ) -> Stage:
        """A stage with all the remaining conditions that can be tested on these variables."""
        bound = set(variables)
        apart = {pair for _, pair in self._apart if set(pair) <= bound} - self._done_pairs
        zero = self._ready_constraints(self._zero, bound)
        positive = self._ready_constraints(self._positive, bound)
        self._done_pairs |= apart
        self._done_constraints.update(zero, positive)
        filters = build_filters(variables, sorted(apart), zero, positive)

        # Coplanarity is tested on as many of its points as are bound, to drop rows early.
        for fact in self._coplanar:
            columns = tuple(n for n, name in enumerate(variables) if name in fact.points)
            if len(columns) > 3 and columns not in self._done_planes:
                filters.insert(0, coplanar_filter(columns))
                self._done_planes.add(columns)

        ready = [pair for pair in self._unordered if set(pair) <= bound]
        self._unordered = [pair for pair in self._unordered if pair not in ready]
        ordered_pairs = [
            OrderedPair(variables.index(a), variables.index(b), (a, b) in self._lines)
            for a, b in ready
        ]
        return Stage(table, key_columns, ordered_pairs, filters)

    def _ready_constraints(
        self, constraints: list[tuple[Atom, Constraint]], bound: set[str]
    ) -> list[Constraint]:
        ready = (constraint for _, constraint in constraints if set(constraint.names) <= bound)
        return [
            constraint
            for constraint in dict.fromkeys(ready)
            if constraint not in self._done_constraints
        ]

    def selectivity(self, name: str, bound: set[str]) -> float:
        """How much binding this variable next is likely to narrow the search.

        Constraints with few unbound variables count most, and equalities more than inequalities.
        """
        return sum(
            weight / len(set(constraint.names) - bound) ** 4
            for weight, constraints in ((1, self._zero), (0.01, self._positive))
            for _, constraint in constraints
            if name in constraint.names
        )
