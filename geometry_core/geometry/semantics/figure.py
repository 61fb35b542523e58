"""A drawn figure, and the questions that it may be asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from geometry_core.expressions.tree import Num, walk
from geometry_core.geometry.layout import figure_builder, new_points
from geometry_core.geometry.layout.legibility import FLAT
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, project, system_of
from geometry_core.geometry.semantics.evaluation import Places, Value, evaluate, measure
from geometry_core.geometry.semantics.plane_meaning import Meaning, meaning
from geometry_core.geometry.semantics.precision import vanishes_exactly
from geometry_core.geometry.terms.kinds import is_preference, may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    atoms,
    children,
)

ROUNDING = 1e-12  # no more than this is zero
CLOSE_CALL = 1e-6  # up to this, the question is asked again at high precision


@dataclass(frozen=True, eq=False)
class Figure:
    """Generic instances of the givens, all in one position. The first is the one shown."""

    system: ConstraintSystem
    coordinates: Value  # a row for each instance
    seed: int
    parent: "Figure | None" = None  # the figure before its last point or letter was added
    definition: tuple[Atom, ...] = ()  # of that point or letter
    is_solid: ClassVar[bool] = False

    @staticmethod
    def meaning(atom: Atom) -> Meaning:
        return meaning(atom)

    @cached_property
    def points(self) -> Points:
        return self.system.points

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.points)}

    @cached_property
    def places(self) -> Places:
        places = self.system.places(self.coordinates)
        if self.parent:
            places.size = self.parent.places.size
        return places

    @cached_property
    def together(self) -> Value:
        """Which pairs of points are at the same spot, in any instance."""
        z = self.coordinates[:, : len(self.points)]
        return (abs(z[:, :, None] - z[:, None, :]) < FLAT * self.places.size[0]).any(0)

    @cached_property
    def headings(self) -> Value:
        """The unit vector from each point to each other, in each instance."""
        z = self.coordinates[:, : len(self.points)]
        vectors = z[:, None, :] - z[:, :, None]
        return np.where(self.together, 0, vectors / (abs(vectors) + 1e-300))

    def _turns(self, vertex: str, a: str, b: str) -> list[complex]:
        """In each instance, the rotation from the direction of A to that of B."""
        if vertex not in self._fans:
            self._fans[vertex] = dict(
                zip(self.points, self.headings[:, self.index[vertex]].T.tolist(), strict=True)
            )
        fan = self._fans[vertex]
        return [to * start.conjugate() for start, to in zip(fan[a], fan[b], strict=True)]

    @cached_property
    def _fans(self) -> dict[str, dict[str, list[complex]]]:
        return {}

    def same_way(self, vertex: str, a: str, b: str) -> bool:
        """Do A and B, taken to be in line with the vertex, lie on one side of it?"""
        return all(turn.real > 0.5 for turn in self._turns(vertex, a, b))

    def side(self, a: str, b: str, c: str) -> int:
        """1 if C is left of AB in every instance, -1 if right in every one, and else 0."""
        sines = [turn.imag for turn in self._turns(a, b, c)]
        return (min(sines) > FLAT) - (max(sines) < -FLAT)

    def apart(self, a: str, b: str) -> bool:
        return a != b if self._all_apart else not self.together[self.index[a], self.index[b]]

    def value(self, expression: Expression, instance: int = 0) -> float:
        if isinstance(expression, Quantity) and not instance:
            return float(measure(expression, self._shown))
        with np.errstate(all="ignore"):
            values = evaluate(expression, self.places)
        return float(values[instance] if np.ndim(values) else values)

    @cached_property
    def _shown(self) -> Places:
        return Places(dict(zip(self.system.names, self.coordinates[0].tolist(), strict=True)))

    def is_fixed(self, expression: Expression) -> bool:
        """Has it the same value in every instance?"""
        with np.errstate(all="ignore"):
            values = np.atleast_1d(evaluate(expression, self.places))
        return bool(np.ptp(values) <= 1e-9 * (1 + abs(values[0])))

    def holds(self, atom: Atom) -> bool:
        return self.refutation(atom) is None

    def refutation(self, atom: Atom) -> int | None:
        """An instance in which the atom is false, the one shown if that will do."""
        if atom not in self._refutations:
            with np.errstate(all="ignore"):
                self._refutations[atom] = self._refute(atom)
        return self._refutations[atom]

    @cached_property
    def _refutations(self) -> dict[Atom, int | None]:
        return {}

    def _refute(self, atom: Atom) -> int | None:
        if isinstance(atom, Fact) and atom.kind == "coincide":
            return 0 if self.apart(*atom.points) else None
        if not self.is_well_formed(atom):
            return 0
        if isinstance(atom, Fact) and atom.kind in ("triangle", "noncollinear"):
            a, b, c = atom.points
            if self.side(a, b, c) and self.side(b, c, a) and self.side(c, a, b):
                return None
        zero, positive = self.meaning(atom)
        for test in positive:
            failing = ~np.atleast_1d(test(self.places) > FLAT)
            if failing.any():
                return int(failing.argmax())
        for test in zero:
            errors = np.atleast_1d(abs(test(self.places)))
            failing = ~(errors < CLOSE_CALL)
            if failing.any():
                return int(failing.argmax())
            worst = int(errors.argmax())
            if (errors[worst] > ROUNDING or _has_long_number(atom)) and not vanishes_exactly(
                self.system, self.coordinates[worst], test
            ):
                return worst
        return None

    def is_well_formed(self, atom: Atom) -> bool:
        """Does it avoid lines and angles that are named by points at one spot?"""
        if self._all_apart or may_repeat(atom):
            return True
        return all(self.apart(*pair) for pair in pairs_apart(atom, lengths=False))

    @cached_property
    def _all_apart(self) -> bool:
        return bool(self.together.sum() == len(self.points))

    def with_point(
        self, name: str, definition: Sequence[Atom], near: complex | None = None
    ) -> "Figure":
        """Raises `new_points.NoPoint` or `new_points.TwoPoints` unless just one point fits."""
        key = (name, tuple(definition), near)
        if key not in self._children:
            with np.errstate(all="ignore"):
                grown = self._grown(name, definition, near)
            if len(self._children) > 8:
                self._children.pop(next(iter(self._children)))
            self._children[key] = grown
        return self._children[key]

    def _grown(self, name: str, definition: Sequence[Atom], near: complex | None) -> "Figure":
        spots = new_points.construct(name, definition, self.places, self.points, self.seed, near)
        kept = [a for a in definition if not is_preference(a)]
        system = system_of((*self.system.atoms, *kept), (*self.points, name))
        coordinates = np.insert(self.coordinates, len(self.points), spots, axis=1)
        return Figure(system, coordinates, self.seed, self, tuple(definition))

    def only(self, points: Points, said: Sequence[Atom]) -> "Figure":
        """The same instances of fewer points, of which only so much is known."""
        columns = [self.index[point] for point in points]
        return Figure(system_of(said, points), self.coordinates[:, columns], self.seed)

    def grew_from(self, other: "Figure") -> bool:
        """Is it that figure, perhaps with more points and letters?"""
        return self is other or (self.parent is not None and self.parent.grew_from(other))

    def with_letter(self, letter: str, value: Expression) -> "Figure":
        definition = Equation(Quantity("letter", (letter,)), value)
        system = system_of((*self.system.atoms, definition), self.points)
        with np.errstate(all="ignore"):
            values = evaluate(value, self.places) + np.zeros(len(self.coordinates))
        coordinates = np.column_stack([self.coordinates, values])
        return Figure(system, coordinates, self.seed, self, (definition,))

    @cached_property
    def _children(self) -> dict[object, "Figure"]:
        return {}

    @cached_property
    def other_positions(self) -> Places:
        """Figures that meet the givens in any position. A point that does not exist is NaN."""
        with np.errstate(all="ignore"):
            if self.parent is None:
                found = figure_builder.solutions(
                    self.system, {}, np.random.default_rng(self.seed), False
                )
                return self.system.places(np.concatenate([self.coordinates[:1], found]))
            before, name = self.parent.other_positions, self.points[-1]
            if self.points == self.parent.points:
                value = evaluate(children(self.definition[0])[1], before) + 0 * before.size
                return Places({**before, self.system.names[-1]: value}, before.size)
            spots = new_points.wherever_possible(
                name, self.definition, before, self.places[name][0]
            )
        return Places({**before, name: spots}, before.size)

    def truth_elsewhere(self, statements: Sequence[Atom]) -> Value:
        """For each of `other_positions` in which all the points exist, do these hold?"""
        at = self.other_positions
        true = np.ones(len(at.size), bool)
        with np.errstate(all="ignore"):
            for atom in statements:
                for test in self.meaning(atom).zero:
                    true &= abs(test(at)) < 1e-9
                for test in self.meaning(atom).positive:
                    true &= test(at) > 0
        return true[np.isfinite(list(at.values())).all(0)]


def _has_long_number(atom: Atom) -> bool:
    """Could its last digits be lost in rounding?"""
    parts = (part for side in children(atom) for part in walk(side))
    numbers = (part.value for part in parts if isinstance(part, Num))
    return any(max(number.numerator, number.denominator) > 10**6 for number in numbers)


def draw_givens(
    statements: Sequence[Statement],
    sketch: Mapping[str, complex],
    position: Mapping[str, complex] | None = None,
) -> Figure | None:
    """None if the givens cannot be met. A stored `position` that still meets them is kept."""
    system, seed = system_of(atoms(statements)), figure_builder.seed_of(statements)
    with np.errstate(all="ignore"):
        first = None
        if position and set(position) == set(system.names):
            stored = project(system, np.array([[position[name] for name in system.names]]))
            first = stored[0] if system.satisfied(stored)[0] else None
        if first is None:
            first = figure_builder.choose_position(system, sketch, seed)
        if first is None:
            return None
        system, first = figure_builder.sharpened(system, first, seed)
        return Figure(system, figure_builder.instances(system, first, seed), seed)
