"""The coincidences of a figure, as statements that might be proved."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.matching.assignments import everywhere
from geometry_core.geometry.matching.equation_shapes import ANGLES, RATIOS
from geometry_core.geometry.matching.figure_index import matches
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.school_equations import Unwritable, equation_of
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Quantity
from geometry_core.protocol.deadline import Deadline

_ARITIES = {
    **{"collinear": 3, "concyclic": 4, "midpoint": 3, "equilateral": 3, "parallelogram": 4},
    **{"parallel": 4, "perpendicular": 4, "bisects": 4, "congruent": 6, "similar": 6},
}
_MOST_OF_A_KIND = 150


def conjectures(knowledge: Knowledge, deadline: Deadline) -> list[Atom]:
    coding = FactEncoding(knowledge.naming)
    found: dict[Hashable, Atom] = {}
    guesses: list[Atom] = [*_facts(coding, deadline), *_equations(coding, knowledge)]
    for atom in guesses:
        found.setdefault(knowledge.naming.key(atom), atom)
    return list(found.values())


def _facts(coding: FactEncoding, deadline: Deadline) -> Iterator[Fact]:
    scene, names = coding.scene, coding.figure.points
    for kind, arity in _ARITIES.items():
        rows = everywhere((Fact(kind, tuple("abcdef"[:arity])),), scene, deadline)
        if kind == "parallel":
            rows = rows[scene.side[rows[:, 0], rows[:, 1], rows[:, 2]] != 0]
        if arity == 6:
            rows = rows[(1 << rows[:, :3]).sum(1) != (1 << rows[:, 3:]).sum(1)]
        if kind == "similar":
            rows = rows[
                abs(
                    scene.log_length[rows[:, 0], rows[:, 1]]
                    - scene.log_length[rows[:, 3], rows[:, 4]]
                )
                > 1e-7
            ]
        rows = rows[np.lexsort(rows.T[::-1])]
        keys, first = np.unique(coding.fact(kind, rows), return_index=True)
        for row in rows[np.sort(first[keys != 0])[:_MOST_OF_A_KIND]].tolist():
            yield Fact(kind, tuple(names[number] for number in row))


def _equations(coding: FactEncoding, knowledge: Knowledge) -> Iterator[Equation]:
    """Equal angles, lengths in a simple ratio, and quantities that never change."""
    scene, figure = coding.scene, coding.figure
    for kind, rows, family in (
        ("length", np.argwhere(~scene.together), RATIOS),
        ("angle", scene.triangles, ANGLES),
    ):
        codes, first = np.unique(coding.quantity(kind, rows.T)[0], return_index=True)
        values = (scene.log_length if kind == "length" else scene.angle)[tuple(rows[first].T)]
        named = [coding.decoded(code) for code in codes.tolist()]
        relations: list[dict[Quantity, float]] = [{q: 1} for q in named[:600] if figure.is_fixed(q)]
        for gap in np.log([1, 2, 3]) if kind == "length" else [0]:
            pairs = _pairs(values, gap)
            relations += [{named[a]: 1, named[b]: -1} for a, b in pairs[:_MOST_OF_A_KIND].tolist()]
        for terms in relations:
            with suppress(Unwritable):
                # Right angles are listed as perpendiculars.
                if kind == "length" or abs(figure.value(next(iter(terms))) - 90) > 1e-7:
                    yield equation_of(family, terms, knowledge.naming)


def _pairs(values: Value, gap: float) -> Value:
    a, b = matches(values, values + gap)
    return np.stack([a, b], 1)[(a < b) | (gap > 0)]
