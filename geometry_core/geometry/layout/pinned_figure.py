"""Draws a plane figure some of whose points are fixed at stated coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.least_squares import restore_position
from geometry_core.geometry.layout.plane_figure import generic_instances
from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, system_of
from geometry_core.geometry.semantics.constraints import Constraint, Residual
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import Array, ComplexT
from geometry_core.geometry.terms.statements import Statement, atoms

_ATTEMPTS = 4


def draw_pinned_figure(
    statements: Sequence[Statement],
    seed: int,
    fixed: Mapping[str, complex],
    sketch: Mapping[str, complex],
    position: Mapping[str, complex],
) -> Figure | None:
    """A figure of the statements with the `fixed` points in their places, or None if none is found.

    A stored `position` is kept if it still fits. Otherwise the other points follow the `sketch`,
    which is in the same coordinates as the fixed ones.
    """
    unpinned = system_of(atoms(statements), tuple(fixed))
    size = 1 + max(map(abs, fixed.values()))
    pins = [
        Constraint(partial(_offset, target, axis, size), (name,))
        for name, target in fixed.items()
        for axis in (1, 1j)
    ]
    system = replace(unpinned, zero=(*pins, *unpinned.zero))
    with np.errstate(all="ignore"):
        shown = restore_position(system, position)
        if shown is None:
            shown = _choose_position(system, seed, fixed, sketch)
        if shown is None:
            return None
        return Figure(system, generic_instances(system, shown, seed), seed)


def _offset(target: complex, axis: complex, size: float, point: ComplexT) -> Residual[ComplexT]:
    """Zero if the point has the target's x coordinate (axis 1) or its y coordinate (axis i)."""
    return ((point - target) * axis).real, size


def _choose_position(
    system: ConstraintSystem, seed: int, fixed: Mapping[str, complex], sketch: Mapping[str, complex]
) -> Array | None:
    rng = np.random.default_rng(seed)
    placed = {**sketch, **fixed}
    guide = placed if len(placed) > 1 else {}  # one point gives a sketch no scale
    for _ in range(_ATTEMPTS):
        trials = solve_in_plane(system, guide, rng, prefer_legible=True)
        if len(trials):
            return trials[legibility.rate(system, trials, placed if sketch else {}).argmax()]
    return None
