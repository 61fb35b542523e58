"""The vectors and points of a problem, drawn at one choice of those that are free."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from flint import acb

from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.decisions.truth import holds, roughly
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.hypercomplex import ORIGIN, Multivector
from geometry_core.cas.numbers.scalars import Undecided, Undefined
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Sym, variables_of
from geometry_core.protocol.drawings import Drawing, Spot

_TRIALS = 12
_DEPTH = -0.45, -0.3  # how the third axis is drawn


def drawing(setting: AlgebraSetting, trees: Sequence[Node]) -> Drawing:
    """Of some random choices that meet the givens, the one whose dots are best spread."""
    system = setting.world.system
    stand_ins = {name for names, _ in system.functions.values() for name in names}
    names = dict.fromkeys([*variables_of(*trees), *sorted(setting.vocabulary.letters - stand_ins)])
    shown = [name for name in names if system.grades and system.grades(name) == 1]
    choices = {seed: found for seed in range(_TRIALS) if (found := _dots(setting, shown, seed))}
    if not choices:
        return Drawing()
    seed, dots = max(choices.items(), key=lambda pair: _spread(pair[1]))
    arrows: list[graphs.Curve] = [
        ("first", ((0.0, 0.0), spot)) for _, spot, is_point in dots if not is_point
    ]
    moving = (
        n for n in shown if n.isupper() and "t" in variables_of(calculus.unfolded(Sym(n), system))
    )
    for name in islice(moving, 1):
        trace = (_dots(setting, [name], seed, Fraction(step, 10)) for step in range(-20, 21))
        arrows.append(("second", tuple(dot[1] for found in trace for dot in found)))
    named = ", ".join(label for label, _, _ in dots)
    view = " Space is seen from one side." * (system.dimension == 3)
    plot = graphs.plane(f"One choice of {named}.{view}", [dot[:2] for dot in dots], arrows)
    return Drawing(plots=(replace(plot, has_axes=system.dimension < 3),))


def _dots(
    setting: AlgebraSetting, names: list[str], seed: int, t: Fraction | None = None
) -> list[tuple[str, Spot, bool]]:
    """Each with its label, and whether it is a point. A value for t moves one along its curve."""
    world, system = setting.world, setting.world.branches[0].system

    def choose(name: str, kind: str) -> acb:
        if name == "t" and t is not None:
            return balls.ball(t)
        rng = random.Random(f"{seed} {name}")
        sign = rng.choice((1, -1)) if "." in name else 1
        return balls.ball(Fraction(sign * rng.randrange(2, 30 if "." in name else 18), 10))

    found = []
    with suppress(Undefined, Undecided), balls.precision(balls.USUAL_BITS):
        evaluate = Evaluator(system, balls.Balls(False, choose))
        if not all(holds(c, partial(roughly, evaluate=evaluate)) for c in world.conditions):
            return []
        for name in names:
            if not isinstance(value := evaluate(Sym(name)), Multivector):
                continue
            x, y, z = (
                balls.midpoint(value[1 << axis]).real if axis < system.dimension else 0.0
                for axis in range(3)
            )
            # In the conformal model and the ring, a point is a vector with a weight.
            blade = 2 << system.dimension if system.geometry == "conformal" else ORIGIN
            weight = balls.midpoint(value[blade]).real
            spot = (x + _DEPTH[0] * z) / (weight or 1), (y + _DEPTH[1] * z) / (weight or 1)
            found.append((write(Sym(name)), spot, bool(weight) or name[0].isupper()))
        return found
    return []


def _spread(dots: list[tuple[str, Spot, bool]]) -> float:
    spots = {0j, *(complex(round(x, 9), round(y, 9)) for _, (x, y), _ in dots)}
    gaps = [abs(a - b) for a in spots for b in spots if a != b] or [1.0]
    return len(spots) + min(gaps) / max(gaps)
