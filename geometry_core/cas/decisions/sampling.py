"""Reproducible random points at which to test a claim.

Small whole numbers come first, so that a pupil can check a counterexample by hand.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

from flint import acb

from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.decisions.truth import all_hold_numerically
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator

_FRACTIONS = [Fraction(n, d) for d in (2, 3, 4, 5) for n in range(-d - 1, d + 2) if n % d]
# Trial n draws its values from pool n, or from the last pool when there is no such.
_POOLS: list[Sequence[Fraction | int]] = [
    [1, 2, 3],
    [2, 3, 4, 5],
    [-1, -2, -3],
    [-2, -1, 0, 1, 2, 3],
    [fraction for fraction in _FRACTIONS if 0 < fraction < 1],
    _FRACTIONS,
    range(-12, 13),
    [*_FRACTIONS, *(Fraction(n, 2) for n in range(-19, 20)), 25, -30, 100, Fraction(1, 100)],
]
_TRIALS_PER_ROUND = 12  # After this many trials the pools are gone through once more.
# The first trials give vectors and matrices many zeros, which makes them easy to multiply.
_COORDINATE_POOLS = [[0, 0, 1, 1], [0, 1, 2], [-1, 0, 1, 2]]
_OVERSAMPLING = 5  # This many times more points are drawn when conditions may reject some.


def sample_points(
    assumptions: Assumptions, count: int, fixed: Mapping[str, Fraction] | None = None
) -> Iterator[tuple[SolutionBranch, Evaluator[acb]]]:
    """Yield about `count` points of each branch that meet the conditions, or fewer if few do.

    A point is an evaluator over balls, which draws a variable's value when it first needs it.
    Variables in `fixed` take the values given there. Call this within `balls.precision`.
    """
    trial_count = count * _OVERSAMPLING if assumptions.conditions else count
    accepted = 0
    for trial in range(trial_count):
        if accepted >= count * len(assumptions.branches):
            return
        for branch in assumptions.branches:
            draw = partial(_draw_value, random.Random(trial), trial, dict(fixed or {}))
            evaluate = Evaluator(branch.system, balls.BallDomain(branch.system.is_complex, draw))
            with suppress(Undecided):
                if all_hold_numerically(assumptions.conditions, evaluate):
                    accepted += 1
                    yield branch, evaluate


def _draw_value(
    rng: random.Random, trial: int, fixed: dict[str, Fraction], name: str, kind: str
) -> acb:
    if name in fixed:
        return balls.ball(fixed[name])
    pool = _pool(trial, is_coordinate="." in name)
    if kind == "integer":
        return acb(int(rng.choice(pool) // 1))
    real = balls.ball(rng.choice(pool))
    if kind == "complex" and trial > 0:
        return real + acb(0, 1) * balls.ball(rng.choice(pool))
    return real


def _pool(trial: int, is_coordinate: bool) -> Sequence[Fraction | int]:
    if is_coordinate and trial < len(_COORDINATE_POOLS):
        return _COORDINATE_POOLS[trial]
    if trial < 2 * _TRIALS_PER_ROUND:
        trial %= _TRIALS_PER_ROUND
    return _POOLS[min(trial, len(_POOLS) - 1)]
