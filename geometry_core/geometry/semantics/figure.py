"""A figure with coordinates, and the questions that it can answer.

It can refute a statement, and can say how points lie: which are distinct, and on which side of a
line each is. That a statement `holds` in it is never a proof. `layout` makes figures.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from geometry_core.expressions.tree import Call, Num, walk
from geometry_core.geometry.semantics import plane_meaning
from geometry_core.geometry.semantics.constraint_system import (
    DEGENERATE,
    ConstraintSystem,
    size_of,
    system_of,
)
from geometry_core.geometry.semantics.constraints import Constraint, Meaning
from geometry_core.geometry.semantics.evaluation import (
    Places,
    evaluate,
    evaluate_with_magnitude,
    measure,
)
from geometry_core.geometry.semantics.numeric_types import TINY, Array
from geometry_core.geometry.semantics.precision import exact_sign
from geometry_core.geometry.terms.kinds import may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Inequality,
    Points,
    Quantity,
    sides_of,
)

_ROUNDING = 1e-12  # a residual up to this is zero
_CLOSE_CALL = 1e-6  # a residual up to this is computed again at high precision
_MAX_SHORT_NUMBER = 10**6  # a longer numerator or denominator may lose digits in floats


@dataclass(frozen=True, eq=False)
class Figure:
    """Several generic solutions of the givens, its "instances". The first is the one shown.

    The instances differ slightly, so that a coincidence in one of them is not taken for a fact. All
    are in the same position: their points lie in the same order and on the same sides of lines.
    """

    system: ConstraintSystem
    coordinates: Array  # by instance, and by the system's names
    seed: int  # for any random choice that is made in extending it
    parent: "Figure | None" = None  # the figure before its last point or variable was added
    definition: tuple[Atom, ...] = ()  # of that point or variable
    is_solid: ClassVar[bool] = False

    @staticmethod
    def meaning(atom: Atom) -> Meaning:
        return plane_meaning.meaning(atom)

    # Coordinates

    @cached_property
    def points(self) -> Points:
        return self.system.points

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.points)}

    @cached_property
    def places(self) -> Places[Array]:
        """The coordinates by name, each an array over the instances."""
        places = self.system.places(self.coordinates)
        places.size = self.sizes
        return places

    @cached_property
    def sizes(self) -> Array:
        """The diameter of each instance. Added points do not change it, nor so any tolerance."""
        if self.parent:
            return self.parent.sizes
        return size_of(self.coordinates[:, : len(self.points)])

    # Questions of position

    @cached_property
    def coincident(self) -> Array:
        """For each two points, whether they coincide in any instance."""
        z = self.coordinates[:, : len(self.points)]
        return (abs(z[:, :, None] - z[:, None, :]) < DEGENERATE * self.sizes[0]).any(0)

    @cached_property
    def unit_vectors(self) -> Array:
        """By instance, start and end: the direction from one point to another, or 0 if none."""
        z = self.coordinates[:, : len(self.points)]
        vectors = z[:, None, :] - z[:, :, None]
        return np.where(self.coincident, 0, vectors / (abs(vectors) + TINY))

    def apart(self, a: str, b: str) -> bool:
        """Are the two points distinct in every instance?"""
        return a != b if self._all_apart else not self.coincident[self.index[a], self.index[b]]

    def same_direction(self, vertex: str, a: str, b: str) -> bool:
        """Do A and B, taken to be in line with the vertex, lie on the same side of it?"""
        return all(rotation.real > 0.5 for rotation in self._rotations(vertex, a, b))

    def side(self, a: str, b: str, c: str) -> int:
        """1 if C is left of AB in every instance, -1 if right in every one, and else 0."""
        sines = [rotation.imag for rotation in self._rotations(a, b, c)]
        if min(sines) > DEGENERATE:
            return 1
        return -1 if max(sines) < -DEGENERATE else 0

    def is_well_formed(self, atom: Atom) -> bool:
        """Does the atom avoid lines and angles that are named by coincident points?"""
        if self._all_apart or may_repeat(atom):
            return True
        return all(self.apart(*pair) for pair in pairs_apart(atom, lengths=False))

    @cached_property
    def _all_apart(self) -> bool:
        return bool(self.coincident.sum() == len(self.points))

    def _rotations(self, vertex: str, a: str, b: str) -> list[complex]:
        """In each instance, cos θ + i·sin θ for the angle θ at the vertex from A to B."""
        if vertex not in self._directions_from:
            # Python's own numbers are faster than NumPy's for so few instances.
            by_point = self.unit_vectors[:, self.index[vertex]].T.tolist()
            self._directions_from[vertex] = dict(zip(self.points, by_point, strict=True))
        towards = self._directions_from[vertex]
        return [end * start.conjugate() for start, end in zip(towards[a], towards[b], strict=True)]

    @cached_property
    def _directions_from(self) -> dict[str, dict[str, list[complex]]]:
        return {}

    # Values and truth

    def value(self, expression: Expression, instance: int = 0) -> float:
        if isinstance(expression, Quantity) and instance == 0:
            return float(measure(expression, self._first_instance).real)
        with np.errstate(all="ignore"):
            values = evaluate(expression, self.places)
        return float(values[instance] if np.ndim(values) else values)

    @cached_property
    def _first_instance(self) -> Places[complex]:
        return Places(dict(zip(self.system.names, self.coordinates[0].tolist(), strict=True)))

    def is_fixed(self, expression: Expression) -> bool:
        """Has the expression the same value in every instance?"""
        with np.errstate(all="ignore"):
            values = np.atleast_1d(evaluate(expression, self.places))
        return bool(np.ptp(values) <= 1e-9 * (1 + abs(values[0])))

    def holds(self, atom: Atom) -> bool:
        """Is the atom true in every instance?"""
        return self.refutation(atom) is None

    def refutation(self, atom: Atom) -> int | None:
        """The index of an instance in which the atom is false, if any: 0 if that will do."""
        if atom not in self._refutations:
            with np.errstate(all="ignore"):
                self._refutations[atom] = self._refute(atom)
        return self._refutations[atom]

    @cached_property
    def _refutations(self) -> dict[Atom, int | None]:
        return {}

    def _refute(self, atom: Atom) -> int | None:
        """The comparisons are so written that NaN, the value of what is undefined, fails them."""
        if isinstance(atom, Fact) and atom.kind == "coincide":
            return 0 if self.apart(*atom.points) else None
        if not self.is_well_formed(atom):
            return 0
        if isinstance(atom, Fact) and atom.kind in ("triangle", "noncollinear"):
            # This is the commonest question, and the cached directions usually settle it.
            a, b, c = atom.points
            if self.side(a, b, c) and self.side(b, c, a) and self.side(c, a, b):
                return None
        zero, positive = self.meaning(atom)
        if self._has_vanishing_radicand(atom):
            # A root magnifies the error of such a radicand, so floats decide nothing.
            (constraint,) = (*zero, *positive)
            return self._first_without_sign(constraint, 1 if positive else 0)
        for constraint in positive:
            margins = np.atleast_1d(constraint(self.places))
            failing = ~(margins > DEGENERATE)
            if failing.any() and isinstance(atom, Inequality):
                # A fact of position must hold by a margin, but an inequality may hold by any.
                failing = ~(margins > -_CLOSE_CALL)
                if not failing.any():
                    return self._first_without_sign(constraint, 1)
            if failing.any():
                return int(failing.argmax())
        for constraint in zero:
            errors = np.atleast_1d(abs(constraint(self.places)))
            failing = ~(errors < _CLOSE_CALL)
            if failing.any():
                return int(failing.argmax())
            worst = int(errors.argmax())
            is_close = errors[worst] > _ROUNDING or _has_long_number(atom)
            if is_close and exact_sign(self.system, self.coordinates[worst], constraint) != 0:
                return worst
        return None

    def _first_without_sign(self, constraint: Constraint, sign: int) -> int | None:
        """The first instance in which the constraint, at high precision, lacks this sign."""
        for index, instance in enumerate(self.coordinates):
            if exact_sign(self.system, instance, constraint) != sign:
                return index
        return None

    def _has_vanishing_radicand(self, atom: Atom) -> bool:
        """Do the terms under one of its roots cancel, or nearly so, in some instance?"""
        nodes = (node for side in sides_of(atom) for node in walk(side))
        for node in nodes:
            match node:
                case Call("sqrt", (radicand,)):
                    value, magnitude = evaluate_with_magnitude(radicand, self.places)
                    if np.any(abs(value) < _CLOSE_CALL * magnitude):
                        return True
        return False

    # Related figures

    @cached_property
    def extensions(self) -> dict[Hashable, "Figure"]:
        """Where `layout.extension` keeps the figures that it has made from this one."""
        return {}

    def extends(self, other: "Figure") -> bool:
        """Is this that figure, perhaps with more points and variables?"""
        return self is other or (self.parent is not None and self.parent.extends(other))

    def restricted_to(self, points: Points, statements: Sequence[Atom]) -> "Figure":
        """The same instances of fewer points, with only these statements as givens."""
        columns = [self.index[point] for point in points]
        return Figure(system_of(statements, points), self.coordinates[:, columns], self.seed)

    def with_variable(self, name: str, value: Expression) -> "Figure":
        """The figure with a new variable, defined to have this value."""
        definition = Equation(Quantity("letter", (name,)), value)
        with np.errstate(all="ignore"):
            values = evaluate(value, self.places) + np.zeros(len(self.coordinates))
        return self._with_column(definition, values)

    def _with_column(self, definition: Equation, values: Array) -> "Figure":
        system = system_of((*self.system.atoms, definition), self.points)
        coordinates = np.column_stack([self.coordinates, values])
        return Figure(system, coordinates, self.seed, self, (definition,))


def _has_long_number(atom: Atom) -> bool:
    nodes = (node for side in sides_of(atom) for node in walk(side))
    numbers = (node.value for node in nodes if isinstance(node, Num))
    return any(max(number.numerator, number.denominator) > _MAX_SHORT_NUMBER for number in numbers)
