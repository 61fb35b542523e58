"""Statements as a system of tests on coordinates, and least squares to satisfy it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.semantics.evaluation import Places, Value, is_letter_key, letter_key
from geometry_core.geometry.semantics.plane_meaning import Test, in_line, meaning
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import Atom, Fact, Points, letters_of, points_of

SOLVED = 1e-11
CLEAR = 2e-4  # the least by which a given's condition of position must hold


@dataclass(frozen=True)
class ConstraintSystem:
    """Trial figures are the rows of an array, with a column for each name."""

    names: Points  # points, then letters
    zero: tuple[Test, ...]
    positive: tuple[Test, ...]
    atoms: tuple[Atom, ...]

    @property
    def points(self) -> Points:
        return tuple(name for name in self.names if not is_letter_key(name))

    @property
    def shapes(self) -> list[Points]:
        """The named polygons, which should look good."""
        facts = [atom for atom in self.atoms if isinstance(atom, Fact)]
        found = [fact.points for fact in facts if is_shape(fact)]
        return found + [f.points[:3] for f in facts if f.kind in ("congruent", "similar")]

    def places(self, trials: Value) -> Places:
        points = trials[..., : len(self.points)]
        columns = {name: trials[..., i] for i, name in enumerate(self.names)}
        return Places(columns, size_of(points))

    def values(self, tests: tuple[Test, ...], trials: Value) -> Value:
        at = self.places(trials)
        found = np.zeros((*trials.shape[:-1], len(tests)))
        for column, test in enumerate(tests):
            found[..., column] = test(at)
        return found

    def satisfied(self, trials: Value) -> Value:
        """Which trials meet every test, with all their points distinct."""
        points = trials[..., : len(self.points)]
        return (
            (abs(self.values(self.zero, trials)) < SOLVED).all(-1)
            & (self.values(self.positive, trials) > CLEAR).all(-1)
            & (closest_gap(points) > CLEAR * size_of(points))
        )


def system_of(atoms: Iterable[Atom], names: Points = ()) -> ConstraintSystem:
    atoms = tuple(atoms)
    shapes = [atom for atom in atoms if isinstance(atom, Fact) and is_shape(atom)]
    points = dict.fromkeys(names + points_of(*shapes, *atoms))
    letters = tuple(map(letter_key, letters_of(*atoms)))
    zero = {
        frozenset(test.names) if test.function is in_line else test: test
        for atom in atoms
        for test in meaning(atom).zero
        if test.function is not in_line or len(set(test.names)) == 3
    }
    positive = dict.fromkeys(test for atom in atoms for test in meaning(atom).positive)
    return ConstraintSystem((*points, *letters), tuple(zero.values()), tuple(positive), atoms)


def size_of(points: Value) -> Value:
    return 2 * abs(points - points.mean(-1, keepdims=True)).max(-1)


def closest_gap(points: Value) -> Value:
    first, second = np.triu_indices(points.shape[-1], 1)
    return abs(points[..., first] - points[..., second]).min(-1, initial=np.inf)


def directions(system: ConstraintSystem, trials: Value) -> Value:
    """For each trial, one unit step along each real unknown."""
    count, total = len(system.points), len(system.names)
    steps = np.concatenate([np.eye(total), 1j * np.eye(total)[:count]])
    scales = np.where(
        np.arange(total) < count, size_of(trials[:, :count])[:, None], 10 + 3 * abs(trials)
    )
    return steps[None] * scales[:, None, :]


def linearise(
    system: ConstraintSystem, trials: Value, steps: Value, margin: float = 0
) -> tuple[Value, Value]:
    """The residuals and their Jacobian. With a margin, conditions short of it count too."""
    probes = np.concatenate([trials[:, None], trials[:, None] + 1e-7 * steps], axis=1)
    values = system.values(system.zero, probes)
    if margin:
        shortfall = np.minimum(system.values(system.positive, probes) - margin, 0)
        values = np.concatenate([values, shortfall], axis=-1)
    values = np.nan_to_num(values, nan=1.0, posinf=1.0, neginf=1.0)
    return values[:, 0], (values[:, 1:] - values[:, :1]).transpose(0, 2, 1) / 1e-7


def slopes_at(system: ConstraintSystem, figure: Value) -> Value:
    """The Jacobian, with a column for each x and letter, and then one for each y."""
    return linearise(system, figure[None], directions(system, figure[None]))[1][0]


def rank(slopes: Value) -> int:
    return int(np.linalg.matrix_rank(slopes, 1e-4)) if slopes.size else 0


def freedom_of(system: ConstraintSystem, figure: Value, points: Points) -> int:
    """In how many ways these points of a plane figure can move, while the others follow."""
    slopes, total = slopes_at(system, figure), len(system.names)
    own = [system.names.index(point) + shift for point in points for shift in (0, total)]
    return len(own) - rank(slopes) + rank(np.delete(slopes, own, 1))


class Motion(NamedTuple):
    """Only these points may move, and perhaps only as one rigid body."""

    columns: list[int]
    is_rigid: bool = False

    def directions(self, trials: Value) -> Value:
        own, count = trials[:, self.columns], len(self.columns)
        size = 1 + size_of(trials)[:, None, None]
        if self.is_rigid:
            ways = np.stack(
                [0 * own + 1, 0 * own + 1j, 1j * (own - own.mean(1, keepdims=True)) / size[:, 0]], 1
            )
        else:
            ways = np.concatenate([np.eye(count), 1j * np.eye(count)])[None]
        steps = np.zeros((len(trials), ways.shape[1], trials.shape[1]), complex)
        steps[:, :, self.columns] = ways * size
        return steps

    def moved(self, trials: Value, change: Value) -> Value:
        """A turn taken along its tangent would also enlarge the body."""
        found = trials + change
        if self.is_rigid:
            before, after = trials[:, self.columns], found[:, self.columns]
            middle = after.mean(1, keepdims=True)
            found[:, self.columns] = (
                middle + (after - middle) * (size_of(before) / size_of(after))[:, None]
            )
        return found


def project(
    system: ConstraintSystem,
    trials: Value,
    rounds: int = 40,
    margin: float = 0,
    motion: Motion | None = None,
) -> Value:
    """Move each trial as little as will satisfy the system (Levenberg and Marquardt)."""
    trials = trials.copy()
    active = np.arange(len(trials))
    for done in range(rounds):
        steps = motion.directions(trials[active]) if motion else directions(system, trials[active])
        residuals, jacobian = linearise(system, trials[active], steps, margin)
        error = np.linalg.norm(residuals, axis=1)
        going = (error > 2e-15 * (1 + done) * len(system.zero) ** 0.5) & np.isfinite(steps).all(
            (1, 2)
        )
        if not going.any():
            break
        active, steps, error = active[going], steps[going], error[going]
        jacobian, transposed = jacobian[going], jacobian[going].transpose(0, 2, 1)
        normal = transposed @ jacobian
        damping = 2 * error**2 + 1e-9 * error + 1e-13 * normal.max((1, 2)) + 1e-300
        normal += damping[:, None, None] * np.eye(normal.shape[1])
        move = np.linalg.solve(normal, transposed @ residuals[going][:, :, None])
        change = -(move * steps).sum(1)
        trials[active] = motion.moved(trials[active], change) if motion else trials[active] + change
    return trials
