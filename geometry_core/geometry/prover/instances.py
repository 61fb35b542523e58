"""Lists the instances of a rule's form that are true in a figure (grounding the rule)."""

from collections.abc import Hashable
from functools import cache
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.matching.arrays import IntArray
from geometry_core.geometry.matching.assignments import SymmetryBreaking, all_assignments
from geometry_core.geometry.matching.figure_index import FigureIndex
from geometry_core.geometry.matching.query_plans import MAX_INSTANCES
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.form_selection import kinds_of
from geometry_core.geometry.prover.symmetry import exchangeable_pairs, line_naming_pairs
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Atom, Fact, Points, points_of
from geometry_core.protocol.deadline import Deadline


class _FormQuery(NamedTuple):
    statements: tuple[Atom, ...]
    columns: list[int]  # puts the columns of its answers in the order of the form's variables
    exchangeable: tuple[Points, ...]
    line_naming: tuple[Points, ...]


def instances_of(form: Form, encoding: FactEncoding, deadline: Deadline) -> IntArray:
    """A row of point numbers for each instance, in the order of the form's variables.

    Of instances that differ only by a symmetry of the form, one is listed. The rows are cached
    with the figure's index. If the figure has grown from one whose rows are cached, only rows with
    a new point are searched for. Raises `OutOfTime`.
    """
    query = _query_for(form, encoding.figure.is_solid)

    def cache_key(index: FigureIndex) -> Hashable:
        if not query.line_naming:
            return form
        # The rows depend on the canonical names of lines, which change as more is proved.
        return form, encoding.line[: index.point_count, : index.point_count].tobytes()

    index = encoding.index
    key = cache_key(index)
    if key not in index.cached_rows:
        ancestors = (old for old in encoding.ancestor_indexes if cache_key(old) in old.cached_rows)
        ancestor = next(ancestors, None)
        symmetry = SymmetryBreaking(query.exchangeable, query.line_naming, encoding.is_line_name)
        first_new_point = ancestor.point_count if ancestor else 0
        rows = all_assignments(query.statements, index, deadline, symmetry, first_new_point)
        rows = rows[:, query.columns]
        if ancestor:
            rows = np.concatenate([rows, ancestor.cached_rows[cache_key(ancestor)]])[:MAX_INSTANCES]
        index.cached_rows[key] = rows
    return index.cached_rows[key]


@cache
def _query_for(form: Form, in_space: bool) -> _FormQuery:
    """The conclusion is true wherever the premises are, so it may be part of the query.

    It is included if it is a fact, whose few true tuples make a good first join, and if it has a
    variable that no premise has.
    """
    statements: list[Atom] = [*form.premises, *form.position]
    concludes_fact = isinstance(form.conclusion, Fact)
    if concludes_fact or set(points_of(*statements)) < set(form.variables):
        statements.insert(0, form.conclusion)
    if not concludes_fact:
        statements += [Fact("distinct", pair) for pair in pairs_apart(form.conclusion)]
    if in_space:
        statements += form.coplanarity
    variables = points_of(*statements)
    columns = [variables.index(name) for name in form.variables]
    if kinds_of(form) & {"congruent", "similar"}:
        # The index lists each pair of triangles in one order only, so no other may be demanded.
        return _FormQuery(tuple(statements), columns, (), ())
    exchangeable = exchangeable_pairs(form)
    line_naming = line_naming_pairs(form, exchangeable)
    return _FormQuery(tuple(statements), columns, exchangeable, line_naming)
