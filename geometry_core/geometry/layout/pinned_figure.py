"""A figure some of whose points are fixed at stated coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from geometry_core.geometry.layout import figure_builder, legibility
from geometry_core.geometry.semantics.constraint_system import project, system_of
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import Scaled, Test
from geometry_core.geometry.terms.statements import Statement, atoms


def _offset(spot: complex, direction: complex, size: float, point: Value) -> Scaled:
    return ((point - spot) * direction).real, size


def draw_pinned(
    statements: Sequence[Statement],
    fixed: Mapping[str, complex],
    sketch: Mapping[str, complex],
    position: Mapping[str, complex],
) -> Figure | None:
    """The sketch is in the same coordinates. None if the givens cannot be met."""
    free, seed = system_of(atoms(statements), tuple(fixed)), figure_builder.seed_of(statements)
    size = 1 + max(map(abs, fixed.values()))
    pins = (Test(partial(_offset, z, way, size), (n,)) for n, z in fixed.items() for way in (1, 1j))
    system, rng = replace(free, zero=(*pins, *free.zero)), np.random.default_rng(seed)
    guide = {**sketch, **fixed}
    with np.errstate(all="ignore"):
        if set(position) == set(system.names):
            found = project(system, np.array([[position[name] for name in system.names]]))
            if system.satisfied(found)[0]:
                return Figure(system, figure_builder.instances(system, found[0], seed), seed)
        for _ in range(4):
            if len(
                found := figure_builder.solutions(
                    system, guide if len(guide) > 1 else {}, rng, True
                )
            ):
                marks = (
                    legibility.likeness(system, found, guide)
                    if sketch
                    else legibility.score(system, found)
                )
                return Figure(
                    system, figure_builder.instances(system, found[marks.argmax()], seed), seed
                )
    return None
