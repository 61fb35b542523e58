"""Draws the vectors and points of a problem, at one random choice of those that are free."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import acb

from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.decisions.truth import all_hold_numerically
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.blades import ORIGIN
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Sym, variables_of
from geometry_core.protocol.drawings import Drawing, Spot

_SEEDS = range(12)
_THIRD_AXIS = -0.45, -0.3  # where its unit vector is drawn, in an oblique projection
# A point that depends on t is drawn with its path over these values.
_PATH_PARAMETERS = [Fraction(tenths, 10) for tenths in range(-20, 21)]


class _Marker(NamedTuple):
    label: str
    spot: Spot
    is_point: bool  # and not a vector, which gets a stroke from the origin


def draw_vectors(setting: AlgebraSetting, trees: Sequence[Node]) -> Drawing:
    """Of some seeded choices that meet the givens, draw the one whose markers are best spread."""
    system = setting.system
    parameters = {name for names, _ in system.functions.values() for name in names}
    names = dict.fromkeys([*variables_of(*trees), *sorted(setting.vocabulary.letters - parameters)])
    vectors = [name for name in names if system.grades and system.grades(name) == 1]
    choices = {seed: markers for seed in _SEEDS if (markers := _place(setting, vectors, seed))}
    if not choices:
        return Drawing()
    seed = max(choices, key=lambda seed: _spread(choices[seed]))
    markers = choices[seed]
    curves: list[graphs.Curve] = [
        ("first", ((0.0, 0.0), marker.spot)) for marker in markers if not marker.is_point
    ]
    if moving := next((name for name in vectors if _is_moving_point(system, name)), None):
        path = (m.spot for t in _PATH_PARAMETERS for m in _place(setting, [moving], seed, t))
        curves.append(("second", tuple(path)))
    caption = f"One choice of {', '.join(marker.label for marker in markers)}."
    if system.dimension == 3:
        caption += " Space is seen from one side."
    plot = graphs.plot_plane(caption, [(marker.label, marker.spot) for marker in markers], curves)
    return Drawing(plots=(replace(plot, has_axes=system.dimension < 3),))


def _is_moving_point(system: NumberSystem, name: str) -> bool:
    return name.isupper() and "t" in variables_of(calculus.expand_definitions(Sym(name), system))


def _place(
    setting: AlgebraSetting, names: list[str], seed: int, t: Fraction | None = None
) -> list[_Marker]:
    """The markers at the choice with this seed, or none if that choice breaks the givens."""
    system = setting.assumptions.branches[0].system

    def choose(name: str, kind: str) -> acb:
        if name == "t" and t is not None:
            return balls.ball(t)
        rng = random.Random(f"{seed} {name}")
        if "." in name:  # a coordinate of a vector
            tenths = rng.choice((1, -1)) * rng.randrange(2, 30)
        else:
            tenths = rng.randrange(2, 18)
        return balls.ball(Fraction(tenths, 10))

    with suppress(Undefined, Undecided), balls.precision(balls.DEFAULT_BITS):
        evaluate = Evaluator(system, balls.BallDomain(False, choose))
        if all_hold_numerically(setting.assumptions.conditions, evaluate):
            values = ((name, evaluate(Sym(name))) for name in names)
            return [_marker(system, name, v) for name, v in values if isinstance(v, Multivector)]
    return []


def _marker(system: NumberSystem, name: str, vector: Multivector[acb]) -> _Marker:
    x, y, z = (
        balls.midpoint(vector[1 << axis]).real if axis < system.dimension else 0.0
        for axis in range(3)
    )
    # The conformal model and the Euclid ring give a point homogeneous coordinates.
    weight_blade = 2 << system.dimension if system.geometry == "conformal" else ORIGIN
    point_weight = balls.midpoint(vector[weight_blade]).real
    scale = point_weight or 1
    spot = (x + _THIRD_AXIS[0] * z) / scale, (y + _THIRD_AXIS[1] * z) / scale
    return _Marker(write(Sym(name)), spot, is_point=bool(point_weight) or name[0].isupper())


def _spread(markers: list[_Marker]) -> float:
    """Higher for more distinct spots, the origin included, and then for more even distances."""
    spots = {0j, *(complex(round(x, 9), round(y, 9)) for _, (x, y), _ in markers)}
    distances = [abs(a - b) for a in spots for b in spots if a != b] or [1.0]
    return len(spots) + min(distances) / max(distances)
