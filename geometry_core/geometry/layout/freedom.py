"""How far a figure's givens fix it: the freedoms left, the givens to spare, and its solutions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geometry_core.geometry.layout import figure_builder
from geometry_core.geometry.semantics.constraint_system import rank, size_of, slopes_at
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Atom

_MOST_SOLUTIONS = 8


def freedoms(figure: Figure) -> tuple[int, bool]:
    """The ways in which its shape can change, and whether its size is free besides."""
    system, shown, count = figure.system, figure.coordinates[0], len(figure.points)
    is_sized = bool(figure_builder.scale_factors(system.atoms, system.places(shown)))
    motions = (6 if figure.is_solid else 3) + (not is_sized)
    return max(
        0, len(system.names) + count - rank(slopes_at(system, shown)) - motions
    ), not is_sized


def redundant(figure: Figure, givens: Sequence[Sequence[Atom]]) -> list[int]:
    """The places of some givens that all could go, later ones first, with no freedom gained."""
    own = [tuple(t for atom in given for t in figure.meaning(atom).zero) for given in givens]
    rows = [slopes_at(replace(figure.system, zero=tests), figure.coordinates[0]) for tests in own]
    kept, whole = list(range(len(givens))), rank(np.vstack(rows))
    for place in reversed(range(len(givens))):
        rest = [other for other in kept if other != place]
        # A given with no slope holds at a tangency, as AB + BC = AC does, and is not idle.
        if rest and rank(rows[place]) and rank(np.vstack([rows[n] for n in rest])) == whole:
            kept = rest
    return [place for place in range(len(givens)) if place not in kept]


def solutions(figure: Figure) -> list[Figure]:
    """For a figure with no freedom, those of other shapes, as far as a bounded search finds."""
    system, rng = figure.system, np.random.default_rng(figure.seed)
    count, found = len(figure.points), [figure.coordinates[0]]

    def shape(trial: Value) -> Value:
        return abs(trial[:count, None] - trial[:count]) / size_of(trial[:count])

    with np.errstate(all="ignore"):
        for trial in (
            t for _ in range(4) for t in figure_builder.solutions(system, {}, rng, False)
        ):
            if len(found) < _MOST_SOLUTIONS and all(
                abs(shape(trial) - shape(old)).max() > 1e-4 for old in found
            ):
                found.append(figure_builder.upright(system, trial))
    return [Figure(system, trial[None], figure.seed) for trial in found]
