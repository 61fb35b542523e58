"""Adds a point to a figure, in the plane or in space, leaving the old points where they are."""

from collections.abc import Sequence

import numpy as np

from geometry_core.geometry.layout.new_points import assertions, locate_in_plane
from geometry_core.geometry.layout.new_points_in_space import locate_in_space
from geometry_core.geometry.semantics.constraint_system import system_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.solid import Solid, solid_system_of
from geometry_core.geometry.terms.statements import Atom

_MAX_EXTENSIONS_KEPT = 9


def add_point(
    figure: Figure, name: str, definition: Sequence[Atom], near: complex | None = None
) -> Figure:
    """The figure with one more point. Raises `NoPoint` or `TwoPoints` unless just one fits.

    In the plane, a point that its definition leaves free goes close to `near`. Recent results are
    kept, so that asking again gives the same object, with all that has been cached on it.
    """
    key = (name, tuple(definition), near)
    if key not in figure.extensions:
        with np.errstate(all="ignore"):
            if isinstance(figure, Solid):
                extended: Figure = _extend_solid(figure, name, definition)
            else:
                extended = _extend_plane_figure(figure, name, definition, near)
        if len(figure.extensions) >= _MAX_EXTENSIONS_KEPT:
            del figure.extensions[next(iter(figure.extensions))]
        figure.extensions[key] = extended
    return figure.extensions[key]


def _extend_plane_figure(
    figure: Figure, name: str, definition: Sequence[Atom], near: complex | None
) -> Figure:
    z = locate_in_plane(figure, name, definition, near)
    system = system_of((*figure.system.atoms, *assertions(definition)), (*figure.points, name))
    coordinates = np.insert(figure.coordinates, len(figure.points), z, axis=1)
    return Figure(system, coordinates, figure.seed, figure, tuple(definition))


def _extend_solid(solid: Solid, name: str, definition: Sequence[Atom]) -> Solid:
    system = solid_system_of((*solid.system.atoms, *assertions(definition)), (*solid.points, name))
    xyz = np.concatenate([solid.xyz, locate_in_space(solid, name, definition)[:, None]], 1)
    coordinates = system.trials(xyz, solid.system.variables(solid.coordinates))
    return Solid(system, coordinates, solid.seed, solid, tuple(definition))
