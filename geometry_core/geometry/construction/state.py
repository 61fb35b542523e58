"""A construction after some of its lines."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, count
from string import ascii_uppercase

from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.task import ConstructionTask
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Atom, Points, points_of


@dataclass(frozen=True)
class MarkedPoint:
    """A point that has been made."""

    name: str
    definition: tuple[Atom, ...]
    curves: tuple[Curve, ...]
    is_by_eye: bool


@dataclass(frozen=True, eq=False)
class ConstructionState:
    task: ConstructionTask
    state: ProofState  # for what is known, and for lines of proof
    curves: tuple[Curve, ...]
    marks: tuple[MarkedPoint, ...] = ()
    roles: tuple[tuple[str, str], ...] = ()  # once they pass every test: each wanted point, as made
    is_complete: bool = False

    @classmethod
    def blank(cls, task: ConstructionTask) -> "ConstructionState":
        return cls(task, ProofState.blank(task.given), task.curves)

    @property
    def figure(self) -> Figure:
        return self.state.figure

    def spot(self, point: str) -> complex:
        return complex(self.figure.places[point][0])

    def spare_name(self) -> str:
        """One that neither the figure nor the goal has."""
        taken = {name.upper() for name in (*self.figure.points, *self.task.wanted)}
        names = chain(
            ascii_uppercase.replace("I", "").replace("O", ""), (f"P{n}" for n in count(1))
        )
        return next(name for name in names if name not in taken)

    def curve_name(self, curve: Curve) -> str:
        taken = {other.name for other in self.curves} | set(map(str.lower, self.figure.points))
        return next(name for n in count(1) if (name := f"{'lc'[curve.is_round]}{n}") not in taken)

    def ancestors(self, points: Iterable[str]) -> Points:
        """These, the givens, and all that they were made from, in the figure's order."""
        found = {*points, *self.task.given.figure.points}
        for mark in reversed(self.marks):
            found |= set(points_of(*mark.definition)) if mark.name in found else set()
        return tuple(point for point in self.figure.points if point in found)

    def is_needed(self, before: "ConstructionState", after: "ConstructionState") -> bool:
        """Does the result rest on what was made between those two states, if anything was?"""
        points = self.ancestors(dict(self.roles).values())
        used = {part for mark in self.marks if mark.name in points for part in (mark, *mark.curves)}
        made = {*after.marks, *after.curves} - {*before.marks, *before.curves}
        return not made or not used.isdisjoint(made)
