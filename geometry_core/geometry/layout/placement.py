"""Trial figures, built a point at a time on lines and circles.

Many trials grow side by side. After each point those that break a condition of position, or
look poor, give way to copies of better ones.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.guides import Guide, Toss
from geometry_core.geometry.layout.legibility import shape_score
from geometry_core.geometry.semantics.constraint_system import CLEAR, ConstraintSystem
from geometry_core.geometry.semantics.evaluation import Places, Value, turn
from geometry_core.geometry.semantics.plane_meaning import Test
from geometry_core.geometry.terms.statements import Points, Quantity


@dataclass(frozen=True)
class PlacementStep:
    point: str
    paths: tuple[Test, ...]  # the lines and circles that it lies on
    checks: tuple[Test, ...]  # every equality that it completes
    guides: tuple[Guide, ...] = ()  # in place of paths, where propagation has found them
    group: Points = ()  # the points that are found together with it, numerically
    solve: Callable[[Value], Value] | None = None  # which does so, at the first of them

    @property
    def is_constructive(self) -> bool:
        return len(self.checks) <= 2 and self.paths == self.checks


def plan(system: ConstraintSystem) -> list[PlacementStep]:
    """Peel off, last first, a point that at most two lines or circles hold in place."""
    rng = np.random.default_rng(0)
    anywhere = Places({name: rng.normal(size=4) + 1j * rng.normal(size=4) for name in system.names})
    patterns = rng.choice([1, -1], size=(64, 4))
    patterns[:, 0] = 1
    is_path: dict[tuple[int, str], bool] = {}

    def paths(point: str, tests: list[Test]) -> list[Test]:
        for test in tests:
            if (id(test), point) not in is_path:
                signs = partial(_test_signs, {}, patterns)
                found = loci.locus(test, point, anywhere, np.zeros(4), signs)
                is_path[id(test), point] = bool(found.exact.any())
        return [test for test in tests if is_path[id(test), point]]

    left, tests, steps = list(system.points), list(system.zero), []
    while left:
        holding = {point: [test for test in tests if point in test.names] for point in left}
        easy = (
            p for p in reversed(left) if len(holding[p]) <= 2 and paths(p, holding[p]) == holding[p]
        )
        point = next(easy, None) or min(
            reversed(left), key=lambda p: len(holding[p]) - min(2, len(paths(p, holding[p])))
        )
        steps.append(
            PlacementStep(point, tuple(paths(point, holding[point])), tuple(holding[point]))
        )
        left.remove(point)
        tests = [test for test in tests if point not in test.names]
    return steps[::-1]


def _test_signs(seen: dict[Quantity, int], patterns: Value, quantity: Quantity) -> Value:
    return patterns[seen.setdefault(quantity, len(seen)) % len(patterns)]


def grow(
    system: ConstraintSystem,
    steps: list[PlacementStep],
    guesses: Value,
    rng: np.random.Generator,
    size: float,
    sketch: dict[str, complex],
    fussy: bool,
) -> Value:
    """Turn rough guesses into trials. `fussy` favours the good-looking ones."""
    trials, placed = guesses.copy(), []
    column = {name: i for i, name in enumerate(system.names)}
    tosses: dict[Hashable, Value] = {}

    def toss(key: Hashable) -> Value:
        if key not in tosses:
            tosses[key] = rng.choice([1, -1], len(trials))
        return tosses[key]

    for step in steps:
        trials = step.solve(trials) if step.solve else trials
        at = Places({name: trials[:, i] for name, i in column.items()}, size)
        guess = at[step.point]
        at[step.point] = spot = _place(step, at, rng, step.point in sketch, toss)
        placed.append(step.point)
        weight = np.isfinite(spot) * 1.0
        for test in system.positive:
            if step.point in test.names and set(test.names) <= set(placed):
                value = np.nan_to_num(test(at))
                weight *= np.where(value > CLEAR, np.minimum(4 * value, 1) if fussy else 1, 1e-9)
        for test in step.checks:
            weight *= np.where(abs(test(at)) < 1e-9, 1, 1e-4)
        if len(placed) > 1:
            gap = abs(trials[:, [column[name] for name in placed[:-1]]] - spot[:, None]).min(1)
            weight *= np.clip(np.nan_to_num(gap) / size * (4 if fussy else 100), 1e-8, 1) ** 2
        if step.point in sketch:
            weight *= 1 / (1 + np.nan_to_num(8 * abs(spot - guess) / size)) ** 4
        elif fussy:
            weight *= _looks(system, step.point, placed, at)
        trials[:, column[step.point]] = np.where(np.isfinite(spot), spot, guess)
        weight = np.nan_to_num(weight) + 1e-200
        if weight.mean() < 0.6 * weight.max():
            marks = (np.arange(len(trials)) + rng.random()) / len(trials)
            chosen = np.searchsorted(np.cumsum(weight) / weight.sum(), marks)
            chosen = np.minimum(chosen, len(trials) - 1)
            done = [column[name] for name in (*placed, *step.group)]
            trials[:, done] = trials[chosen][:, done]
            tosses.update({key: signs[chosen] for key, signs in tosses.items()})
    return trials


def _looks(system: ConstraintSystem, point: str, placed: list[str], at: Places) -> Value:
    reach = abs(at[point] - at[placed[0]]) / at.size
    weight = 1 / (1 + (reach / 1.6) ** 6)
    for shape in system.shapes:
        if point in shape and set(shape) <= set(placed):
            looks = shape_score(np.stack([at[name] for name in shape], -1))
            weight = weight * np.exp(np.maximum(np.nan_to_num(looks, nan=-30), -30) / 2)
    return weight


def _place(
    step: PlacementStep, at: Places, rng: np.random.Generator, sketched: bool, toss: Toss
) -> Value:
    guess = at[step.point]
    if not (step.paths or step.guides):
        return guess

    def signs(quantity: Quantity) -> Value:
        return np.sign(turn(quantity, at).imag)

    origin = np.zeros(len(guess), complex)
    first, *others = [
        *(loci.locus(test, step.point, at, origin, signs) for test in step.paths[:4]),
        *(loci.fitted(partial(guide, at=at, toss=toss), origin, at.size) for guide in step.guides),
    ]
    named = {name for test in (step.checks if step.guides else step.paths) for name in test.names}
    spot = loci.nearest(first, guess)
    for second in reversed(others):
        one, other = loci.crossings(first, second)
        nearer = abs(other - guess) < abs(one - guess)
        swap = np.isfinite(other) & (nearer if sketched else rng.random(len(guess)) < 0.5)
        for name in sorted(named - {step.point}):
            swap = np.where(abs(one - at[name]) < 1e-6 * at.size, np.isfinite(other), swap)
            swap &= ~(abs(other - at[name]) < 1e-6 * at.size)
        spot = np.where(loci.alike(first, second), spot, np.where(swap, other, one))
    return spot
