"""A construction after some of its lines: the curves drawn, the points marked, the facts proved."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, count

from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.task import ConstructionTask
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Atom, Points, points_of

# For each point that the goal wants, the name of the student's point that plays its part.
Roles = dict[str, str]

_POINT_NAMES = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O look like digits


@dataclass(frozen=True)
class MarkedPoint:
    """A point that the student has made."""

    name: str
    definition: tuple[Atom, ...]
    curves: tuple[Curve, ...]  # those that it was placed on: two at most
    is_by_eye: bool  # nothing fixes it, so it can be dragged


@dataclass(frozen=True, eq=False)
class ConstructionState:
    task: ConstructionTask
    proof: ProofState  # the figure, what is known of it, and the count of lines
    curves: tuple[Curve, ...]  # the given ones first
    marked_points: tuple[MarkedPoint, ...] = ()
    roles: Roles = field(default_factory=dict)  # empty until the goal holds in every instance
    is_complete: bool = False  # the goal has been proved as well

    @classmethod
    def blank(cls, task: ConstructionTask) -> "ConstructionState":
        return cls(task, ProofState.blank(task.given), task.curves)

    @property
    def figure(self) -> Figure:
        return self.proof.figure

    def position_of(self, point: str) -> complex:
        """Where the point is in the instance that is shown."""
        return complex(self.figure.places[point][0])

    def fresh_point_name(self) -> str:
        """A name that neither the figure nor the goal has."""
        taken = {name.upper() for name in (*self.figure.points, *self.task.wanted)}
        names = chain(_POINT_NAMES, (f"P{number}" for number in count(1)))
        return next(name for name in names if name not in taken)

    def fresh_curve_name(self, curve: Curve) -> str:
        """The next of c1, c2, … for a circle, or of l1, l2, … for a line."""
        taken = {other.name for other in self.curves} | set(map(str.lower, self.figure.points))
        prefix = "c" if curve.is_circle else "l"
        names = (f"{prefix}{number}" for number in count(1))
        return next(name for name in names if name not in taken)

    def ancestors(self, points: Iterable[str]) -> Points:
        """These points, the given ones and all that they were made from, in the figure's order."""
        needed = {*points, *self.task.given.figure.points}
        for marked in reversed(self.marked_points):
            if marked.name in needed:
                needed.update(points_of(*marked.definition))
        return tuple(point for point in self.figure.points if point in needed)

    def needs_step(self, before: "ConstructionState", after: "ConstructionState") -> bool:
        """Does the result rest on the step between those states? A step of proof always counts."""
        made = {*after.marked_points, *after.curves} - {*before.marked_points, *before.curves}
        if not made:
            return True
        points = self.ancestors(self.roles.values())
        return any(
            marked in made or not made.isdisjoint(marked.curves)
            for marked in self.marked_points
            if marked.name in points
        )
