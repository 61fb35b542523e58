"""Lists the numerical coincidences of a plane figure, as statements that might be proved."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

import numpy as np

from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.matching.arrays import (
    FloatArray,
    IntArray,
    match_values,
    name_two_triangles,
)
from geometry_core.geometry.matching.assignments import all_assignments
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.matching.figure_index import FigureIndex
from geometry_core.geometry.prover.fact_encoding import TRUE, FactEncoding
from geometry_core.geometry.prover.school_equations import (
    Unwritable,
    Weights,
    equation_from_weights,
)
from geometry_core.geometry.terms.statements import Atom, Equation, Fact
from geometry_core.protocol.deadline import Deadline

# The kinds of fact that are looked for, and how many points each has.
_ARITIES = {
    "collinear": 3,
    "concyclic": 4,
    "midpoint": 3,
    "equilateral": 3,
    "parallelogram": 4,
    "parallel": 4,
    "perpendicular": 4,
    "bisects": 4,
    "congruent": 6,
    "similar": 6,
}
_LENGTH_RATIOS = (1, 2, 3)
_MAX_OF_A_KIND = 150
_MAX_TESTED_FOR_CONSTANCY = 600
_TOLERANCE = 1e-7


def conjectures(knowledge: Knowledge, deadline: Deadline) -> list[Atom]:
    """Statements that hold in the figure, known or not, each once. Raises `OutOfTime`."""
    canonicalizer = knowledge.canonicalizer
    encoding = FactEncoding(canonicalizer)
    by_key: dict[Hashable, Atom] = {}
    atoms: list[Atom] = [*_facts(encoding, deadline), *_equations(encoding, canonicalizer)]
    for atom in atoms:
        by_key.setdefault(canonicalizer.key(atom), atom)
    return list(by_key.values())


def _facts(encoding: FactEncoding, deadline: Deadline) -> Iterator[Fact]:
    names = encoding.figure.points
    for kind, arity in _ARITIES.items():
        rows = all_assignments((Fact(kind, tuple("abcdef"[:arity])),), encoding.index, deadline)
        rows = _drop_dull(kind, rows, encoding.index)
        # Of the rows that say the same, the one with the earliest points is kept.
        rows = rows[np.lexsort(rows.T[::-1])]
        keys, first = np.unique(encoding.fact_keys(kind, rows), return_index=True)
        for row in rows[np.sort(first[keys != TRUE])[:_MAX_OF_A_KIND]].tolist():
            yield Fact(kind, tuple(names[number] for number in row))


def _drop_dull(kind: str, rows: IntArray, index: FigureIndex) -> IntArray:
    """Drop a line parallel to itself, a triangle like itself, and similarity of ratio 1."""
    if kind == "parallel":
        rows = rows[index.side[rows[:, 0], rows[:, 1], rows[:, 2]] != 0]
    if kind in ("congruent", "similar"):
        rows = rows[name_two_triangles(rows)]
    if kind == "similar":
        first_side = index.log_length[rows[:, 0], rows[:, 1]]
        second_side = index.log_length[rows[:, 3], rows[:, 4]]
        rows = rows[abs(first_side - second_side) > _TOLERANCE]
    return rows


def _equations(encoding: FactEncoding, canonicalizer: Canonicalizer) -> Iterator[Equation]:
    """Lengths in a simple ratio, equal angles, and lengths and angles that never change."""
    index = encoding.index
    segments = np.argwhere(~index.coincident)
    of_lengths = _relations(encoding, "length", segments, index.log_length, np.log(_LENGTH_RATIOS))
    of_angles = [
        weights
        for weights in _relations(encoding, "angle", index.triangles, index.angle, np.zeros(1))
        # Right angles are listed as perpendicular lines instead.
        if abs(encoding.figure.value(next(iter(weights))) - 90) > _TOLERANCE
    ]
    for family, relations in ((Family.RATIOS, of_lengths), (Family.ANGLES, of_angles)):
        for weights in relations:
            with suppress(Unwritable):
                yield equation_from_weights(family, weights, canonicalizer)


def _relations(
    encoding: FactEncoding, kind: str, rows: IntArray, table: FloatArray, differences: FloatArray
) -> list[Weights]:
    """Among the quantities that the rows name: those that are constant, and then the pairs whose
    values in the table have one of the `differences`."""
    codes, first = np.unique(encoding.encode_quantities(kind, rows.T)[0], return_index=True)
    values = table[tuple(rows[first].T)]
    named = [encoding.decode(code) for code in codes.tolist()]
    constants = filter(encoding.figure.is_fixed, named[:_MAX_TESTED_FOR_CONSTANCY])
    relations: list[Weights] = [{quantity: 1} for quantity in constants]
    for difference in differences:
        pairs = np.stack(match_values(values, values + difference), 1)
        if difference == 0:
            pairs = pairs[pairs[:, 0] < pairs[:, 1]]
        relations += [{named[a]: 1, named[b]: -1} for a, b in pairs[:_MAX_OF_A_KIND].tolist()]
    return relations
