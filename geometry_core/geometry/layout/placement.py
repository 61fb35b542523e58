"""Builds trial figures one point at a time, on lines and circles.

`plan_placement` finds an order for the points, and `place_points` follows it in many trials side by
side. It is a particle filter: after each point, trials that break a constraint or look poor give
way to copies of better ones.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.guides import Guide
from geometry_core.geometry.layout.legibility import shape_score
from geometry_core.geometry.semantics.constraint_system import MIN_MARGIN, ConstraintSystem
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Places, arm_rotation
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Points, Quantity

_MAX_LOCI_TRIED = 4
_RESAMPLE_BELOW = 0.6  # the mean weight, as a share of the greatest


@dataclass(frozen=True)
class PlacementStep:
    """How one point is placed, once those of the earlier steps are."""

    point: str
    loci: tuple[Constraint, ...]  # those of its `checks` that put it on a line or circle
    checks: tuple[Constraint, ...]  # every equality that has no later point
    guides: tuple[Guide, ...] = ()  # in place of `loci`, where propagation has found them
    group: Points = ()  # the points that are found together with it, numerically
    solve: Callable[[Array], Array] | None = None  # which does so, in the first step of the group

    @property
    def is_constructive(self) -> bool:
        """Is the point held by at most two lines or circles, and by nothing else?"""
        return len(self.checks) <= 2 and self.loci == self.checks


def plan_placement(system: ConstraintSystem) -> list[PlacementStep]:
    """An order for the points, found from its end by degree-of-freedom analysis.

    A point that only two lines or circles hold can be placed last, so remove it and repeat. Where
    there is none, the least constrained point is removed, and its step is not constructive.
    """
    locus_test = _LocusTest(system)

    def step_for(point: str) -> PlacementStep:
        on_loci = tuple(c for c in checks[point] if locus_test.is_locus(c, point))
        return PlacementStep(point, on_loci, checks[point])

    def unmet_checks(step: PlacementStep) -> int:
        return len(step.checks) - min(2, len(step.loci))

    points, constraints = list(reversed(system.points)), list(system.zero)
    steps = []
    while points:
        checks = {point: tuple(c for c in constraints if point in c.names) for point in points}
        simple_steps = (step_for(point) for point in points if len(checks[point]) <= 2)
        last = next((step for step in simple_steps if step.is_constructive), None)
        if last is None:
            last = min(map(step_for, points), key=unmet_checks)
        steps.append(last)
        points.remove(last.point)
        constraints = [c for c in constraints if last.point not in c.names]
    return steps[::-1]


class _LocusTest:
    """Tells whether a constraint puts a point on a line or circle, from four random figures."""

    def __init__(self, system: ConstraintSystem) -> None:
        rng = np.random.default_rng(0)
        self._at = Places({n: rng.normal(size=4) + 1j * rng.normal(size=4) for n in system.names})
        # A row of orientations for each angle. In the first figure, all the angles turn left.
        self._orientations = rng.choice([1, -1], size=(64, 4))
        self._orientations[:, 0] = 1
        self._answers: dict[tuple[int, str], bool] = {}

    def is_locus(self, constraint: Constraint, point: str) -> bool:
        key = (id(constraint), point)
        if key not in self._answers:
            rows: dict[Quantity, int] = {}

            def orientation(angle: Quantity) -> Array:
                row = rows.setdefault(angle, len(rows))
                return self._orientations[row % len(self._orientations)]

            locus = loci.locus_of(constraint, point, self._at, np.zeros(4), orientation)
            self._answers[key] = bool(locus.exact.any())
        return self._answers[key]


def place_points(
    system: ConstraintSystem,
    steps: list[PlacementStep],
    guesses: Array,
    rng: np.random.Generator,
    size: float,
    sketch: Mapping[str, complex],
    prefer_legible: bool,
) -> Array:
    """Turn rough guesses into as many trials, by following the steps. Not all will be solutions.

    `size` is the expected diameter. Points of the `sketch` are kept close to their guesses.
    """
    particles = _ParticleFilter(system, guesses, rng, size, sketch, prefer_legible)
    for step in steps:
        particles.advance(step)
    return particles.trials


class _ParticleFilter:
    """Trials under construction. The columns of points not yet placed still hold their guesses."""

    def __init__(
        self,
        system: ConstraintSystem,
        guesses: Array,
        rng: np.random.Generator,
        size: float,
        sketch: Mapping[str, complex],
        prefer_legible: bool,
    ) -> None:
        self.trials = guesses.copy()
        self._system = system
        self._rng = rng
        self._size = size
        self._sketch = sketch
        self._prefer_legible = prefer_legible
        self._column = {name: index for index, name in enumerate(system.names)}
        self._placed: list[str] = []
        self._signs: dict[Hashable, Array] = {}  # the guides' open choices, as each trial made them

    def advance(self, step: PlacementStep) -> None:
        if step.solve:
            self.trials = step.solve(self.trials)
        at = Places({name: self.trials[:, i] for name, i in self._column.items()}, self._size)
        guess = at[step.point]
        at[step.point] = z = self._locate(step, at)
        self._placed.append(step.point)
        weights = self._weights(step, at, guess)
        self.trials[:, self._column[step.point]] = np.where(np.isfinite(z), z, guess)
        if weights.mean() < _RESAMPLE_BELOW * weights.max():
            self._resample(weights, (*self._placed, *step.group))

    def _choose_sign(self, key: Hashable) -> Array:
        if key not in self._signs:
            self._signs[key] = self._rng.choice([1, -1], len(self.trials))
        return self._signs[key]

    def _locate(self, step: PlacementStep, at: Places[Array]) -> Array:
        """Where the first locus meets the next that differs from it, or else just on the first."""
        guess = at[step.point]
        if not (step.loci or step.guides):
            return guess

        def orientation(angle: Quantity) -> Array:
            return np.sign(arm_rotation(angle, at).imag)

        origin = np.zeros(len(guess), complex)
        curves = [
            loci.locus_of(constraint, step.point, at, origin, orientation)
            for constraint in step.loci[:_MAX_LOCI_TRIED]
        ]
        for guide in step.guides:
            function = partial(guide, at=at, toss=self._choose_sign)
            curves.append(loci.fit_locus(function, origin, at.size))
        constraints = step.checks if step.guides else step.loci
        neighbours = sorted({name for c in constraints for name in c.names} - {step.point})

        first, *others = curves
        z = loci.nearest(first, guess)
        for second in reversed(others):
            one, other = loci.intersections(first, second)
            if step.point in self._sketch:
                takes_other = abs(other - guess) < abs(one - guess)
            else:
                takes_other = self._rng.random(len(guess)) < 0.5
            takes_other &= np.isfinite(other)
            for name in neighbours:  # avoid an intersection that is an old point
                one_is_old = abs(one - at[name]) < 1e-6 * at.size
                other_is_old = abs(other - at[name]) < 1e-6 * at.size
                takes_other = np.where(one_is_old, np.isfinite(other), takes_other) & ~other_is_old
            z = np.where(loci.are_same(first, second), z, np.where(takes_other, other, one))
        return z

    def _weights(self, step: PlacementStep, at: Places[Array], guess: Array) -> Array:
        """How promising each trial is, now that the step's point is placed. None is quite 0."""
        z = at[step.point]
        weights = np.where(np.isfinite(z), 1.0, 0.0)
        for constraint in self._system.positive:
            if step.point in constraint.names and set(constraint.names) <= set(self._placed):
                margin = np.nan_to_num(constraint(at))
                if_met = np.minimum(4 * margin, 1) if self._prefer_legible else 1
                weights *= np.where(margin > MIN_MARGIN, if_met, 1e-9)
        for constraint in step.checks:
            weights *= np.where(abs(constraint(at)) < 1e-9, 1, 1e-4)

        if earlier := [self._column[name] for name in self._placed[:-1]]:
            gap = np.nan_to_num(abs(self.trials[:, earlier] - z[:, None]).min(1))
            gaps_across = 4 if self._prefer_legible else 100  # so many full gaps span the figure
            weights *= np.clip(gap / self._size * gaps_across, 1e-8, 1) ** 2

        if step.point in self._sketch:
            weights *= 1 / (1 + np.nan_to_num(8 * abs(z - guess) / self._size)) ** 4
        elif self._prefer_legible:
            weights *= self._legibility(step.point, at)
        return np.nan_to_num(weights) + 1e-200

    def _legibility(self, point: str, at: Places[Array]) -> Array:
        """Lower where the point is far out, or completes an awkward polygon."""
        distance = abs(at[point] - at[self._placed[0]]) / at.size
        weights = 1 / (1 + (distance / 1.6) ** 6)
        for shape in self._system.shapes:
            if point in shape and set(shape) <= set(self._placed):
                score = shape_score(np.stack([at[name] for name in shape], -1))
                weights = weights * np.exp(np.maximum(np.nan_to_num(score, nan=-30), -30) / 2)
        return weights

    def _resample(self, weights: Array, points: Points) -> None:
        """Systematic resampling of these points. Each trial keeps its own guesses for the rest."""
        count = len(self.trials)
        quantiles = (np.arange(count) + self._rng.random()) / count
        chosen = np.searchsorted(np.cumsum(weights) / weights.sum(), quantiles)
        chosen = np.minimum(chosen, count - 1)
        columns = [self._column[name] for name in points]
        self.trials[:, columns] = self.trials[chosen][:, columns]
        self._signs = {key: signs[chosen] for key, signs in self._signs.items()}
