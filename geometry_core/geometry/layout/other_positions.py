"""Whether a statement depends on how the figure happens to be drawn.

A figure's own instances are all in one position. The givens may allow others: the foot of an
altitude, say, may fall on its side or beyond it.
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from geometry_core.geometry.layout.new_points import locate_where_possible
from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.layout.solid_figure import FEW_TRIALS, solve_in_space
from geometry_core.geometry.semantics.evaluation import Places, evaluate
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.terms.statements import Atom, sides_of

_samples: WeakKeyDictionary[Figure, Places[Array]] = WeakKeyDictionary()


def holds_in_other_positions(figure: Figure, atoms: Sequence[Atom]) -> Array:
    """For each of a sample of solutions of the givens, whether all the atoms hold in it.

    The sample starts with the instance shown. Solutions in which an added point does not exist
    are left out.
    """
    with np.errstate(all="ignore"):
        at = _sample(figure)
        holds = np.ones(np.size(at.size), bool)
        for atom in atoms:
            zero, positive = figure.meaning(atom)
            for constraint in zero:
                holds &= abs(constraint(at)) < 1e-9
            for constraint in positive:
                holds &= constraint(at) > 0
    all_points_exist = np.isfinite(list(at.values())).all(0)
    return holds[all_points_exist]


def _sample(figure: Figure) -> Places[Array]:
    if figure not in _samples:
        if figure.parent is None or figure.is_solid:
            _samples[figure] = _solve_again(figure)
        else:
            _samples[figure] = _extend_sample(figure, figure.parent)
    return _samples[figure]


def _solve_again(figure: Figure) -> Places[Array]:
    rng = np.random.default_rng(figure.seed)
    if isinstance(figure, Solid):
        trials = solve_in_space(figure.system, rng, trial_count=FEW_TRIALS)
    else:
        trials = solve_in_plane(figure.system, {}, rng, prefer_legible=False)
    return figure.system.places(np.concatenate([figure.coordinates[:1], trials]))


def _extend_sample(figure: Figure, parent: Figure) -> Places[Array]:
    """Add the figure's last point or variable to its parent's sample, as NaN where it fails."""
    at = _sample(parent)
    if figure.points == parent.points:
        name = figure.system.names[-1]
        _, value = sides_of(figure.definition[0])
        values = evaluate(value, at) + 0 * at.size  # an array, even if the value is constant
    else:
        name = figure.points[-1]
        values = locate_where_possible(name, figure.definition, at, figure.places[name][0])
    return Places({**at, name: values}, at.size)
