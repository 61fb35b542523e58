"""Points at which to try a claim: small whole numbers first, so that a student can check them."""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial

from flint import acb

from geometry_core.cas.decisions.assumptions import Assumptions, SolvedCase
from geometry_core.cas.decisions.truth import holds, holds_numerically
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.blades import ORIGIN, basis_blades
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scale_tree
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import Grid, Node, Sym, decimal, node, total

_HALVES = [Fraction(n, d) for d in (2, 3, 4, 5) for n in range(-d - 1, d + 2) if n % d]
_POOLS: list[list[Fraction | int]] = [
    [1, 2, 3],
    [2, 3, 4, 5],
    [-1, -2, -3],
    [-2, -1, 0, 1, 2, 3],
    [half for half in _HALVES if 0 < half < 1],
    [*_HALVES],
    [*range(-12, 13)],
    [*_HALVES, *(Fraction(n, 2) for n in range(-19, 20)), 25, -30, 100, Fraction(1, 100)],
]
UNPRINTABLE = Sym("…")  # for a product of points
_PATIENCE = 5  # times as many points are drawn, where the givens turn some away
_COORDINATES = [[0, 0, 1, 1], [0, 1, 2], [-1, 0, 1, 2]]


def sample_points(
    world: Assumptions, count: int, fixed: Mapping[str, Fraction] | None = None
) -> Iterator[tuple[SolvedCase, Evaluator]]:
    """Evaluators over balls, at points that meet the givens. A letter is drawn when first used."""
    met = 0
    for trial in range(count * (_PATIENCE if world.conditions else 1)):
        if met >= count * len(world.branches):
            return
        for branch in world.branches:
            choose = partial(_value, random.Random(trial), trial, dict(fixed or {}))
            evaluate = Evaluator(branch.system, balls.BallDomain(branch.system.is_complex, choose))
            with suppress(Undecided):
                if all(
                    holds(c, partial(holds_numerically, evaluate=evaluate))
                    for c in world.conditions
                ):
                    met += 1
                    yield branch, evaluate


def _value(rng: random.Random, trial: int, fixed: dict[str, Fraction], name: str, kind: str) -> acb:
    if name in fixed:
        return balls.ball(fixed[name])
    is_early = "." in name and trial < len(_COORDINATES)
    pool = (
        _COORDINATES[trial]
        if is_early
        else _POOLS[min(trial % 12 if trial < 24 else trial, len(_POOLS) - 1)]
    )
    if kind == "integer":
        return acb(int(rng.choice(pool) // 1))
    real = balls.ball(rng.choice(pool))
    return real + acb(0, 1) * balls.ball(rng.choice(pool)) if kind == "complex" and trial else real


def ball_to_tree(value: ExactValue, system: NumberSystem) -> tuple[Node, bool]:
    """A value over balls as a tree, and whether that is exact and not rounded."""
    if isinstance(value, Matrix):
        rows = [[ball_to_tree(cell, system) for cell in row] for row in value.rows]
        grid = Grid(tuple(tuple(tree for tree, _ in row) for row in rows), len(rows) == 1)
        return grid, all(is_exact for row in rows for _, is_exact in row)
    if isinstance(value, Multivector) and value.has_points:
        is_point = set(value.parts) <= {1, 2, ORIGIN} and value[ORIGIN] == 1
        place = Matrix(value.scalars, [[value[1], value[2]]])
        return ball_to_tree(place, system) if is_point else (UNPRINTABLE, True)
    if isinstance(value, Multivector):
        units = {0: node(1), **system.units}
        parts = [(ball_to_tree(value[b], system), units[b]) for b in basis_blades(value.signature)]
    else:
        parts = [(_real(value.real), node(1)), (_real(value.imag), system.imaginary_unit)]
    return total(scale_tree(tree, unit) for (tree, _), unit in parts), all(
        exact for (_, exact), _ in parts
    )


def _real(x: ExactValue) -> tuple[Node, bool]:
    middle = Fraction(x.mid().str(45, radius=False)) if not x.contains(0) else Fraction(0)
    guess = middle.limit_denominator(1_000)
    if abs(guess - middle) <= abs(middle) / 10**35 and abs(guess) < 10**30:
        return node(guess), True
    if abs(middle) >= 10**12 or abs(middle) < Fraction(1, 10**9):
        size, exponent = f"{abs(x).mid().str(4, radius=False):s}e0".split("e")[:2]
        return decimal(Fraction(size) * (1 if middle > 0 else -1), 3) * node(10) ** int(
            exponent
        ), False
    return decimal(middle, 3 + max(0, len(str(int(1 / abs(middle)))) - 1)), False


points = sample_points  # FORWARD
shown = ball_to_tree  # FORWARD
UNSPOKEN = UNPRINTABLE  # FORWARD
