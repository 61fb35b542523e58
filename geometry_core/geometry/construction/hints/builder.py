"""Writes the single actions of a planned construction, and has the checker accept each one."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from geometry_core.geometry.construction.checking.checker import ConstructionChecker
from geometry_core.geometry.construction.curves import Curve, find_coincident
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.layout import loci
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Points, length
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion

# Both are relative to the size of the figure.
_INCIDENCE_TOLERANCE = 1e-7
_BY_EYE_TOLERANCE = 0.02


class CannotConstruct(Exception):
    """No construction of this object is known with the tools allowed."""


class GoalReached(Exception):
    """The last action met the goal. It stops the planner, however deep in a construction it is."""


class ActionBuilder:
    """Extends a construction one action at a time, and records each action with its hint.

    Whatever the figure has already is used, and not made again. Any method that acts may raise
    `CannotConstruct`, `GoalReached` or `OutOfTime`.
    """

    def __init__(
        self, checker: ConstructionChecker, state: ConstructionState, deadline: Deadline
    ) -> None:
        self._checker = checker
        self._deadline = deadline
        self._states = [state]
        self._actions: list[Suggestion] = []
        self._look = ""
        self._how = ""
        self._techniques: list[str] = []  # of the constructions in progress, the outermost first

    @property
    def state(self) -> ConstructionState:
        return self._states[-1]

    def needed_actions(self) -> list[Suggestion]:
        """The actions so far that the result rests on."""
        steps = zip(self._actions, pairwise(self._states), strict=True)
        return [action for action, states in steps if self.state.needs_step(*states)]

    def explain(self, look: str, how: str) -> None:
        """Set the hints for the actions that follow."""
        self._look = look
        self._how = how

    @contextmanager
    def technique(self, sentence: str) -> Iterator[None]:
        """Add a sentence to the hints of the actions inside, unless an outer block has one."""
        self._techniques.append(sentence)
        try:
            yield
        finally:
            self._techniques.pop()

    def act(self, line: str) -> None:
        self._deadline.check()
        verdict, state = self._checker.check(self.state, line)
        if verdict.status != "ok":
            raise CannotConstruct(line, verdict.message)
        how = " ".join([self._how, *self._techniques[:1]]).strip()
        self._states.append(state)
        self._actions.append(Suggestion(verdict.statement, self._look, how, "construction"))
        if state.roles:
            raise GoalReached

    def positions(self, point: str) -> Array:
        """Where the point is in each instance of the figure."""
        return self.state.figure.places[point]

    def point_at(self, positions: Array) -> str | None:
        """The point of the figure that has these positions in its instances, if there is one."""
        figure = self.state.figure
        distances = abs(figure.coordinates - positions[:, None]).max(0)
        if distances.min() < _INCIDENCE_TOLERANCE * figure.sizes[0]:
            return figure.points[int(distances.argmin())]
        return None

    def points_on(self, curve: Curve) -> Points:
        """The points of the figure that are on the curve in every instance."""
        figure = self.state.figure
        positions = figure.coordinates.T
        distances = abs(loci.nearest(curve.locus(figure), positions) - positions).max(1)
        tolerance = _INCIDENCE_TOLERANCE * figure.sizes[0]
        measured = zip(figure.points, distances, strict=True)
        return tuple(point for point, distance in measured if distance < tolerance)

    def try_draw(self, curve: Curve) -> Curve | None:
        """The curve as drawn, if it is there already or one allowed tool draws it."""
        if existing := find_coincident(curve, self.state.curves, self.state.figure):
            return existing
        points = self.points_on(curve)
        # Points that are on the curve may let a simpler tool draw it.
        if curve.centre and points:
            equivalents = [Curve.circle(curve.centre, length(curve.centre, points[0])), curve]
        elif len(points) > 1 and not curve.is_circle:
            equivalents = [curve, Curve.line(points[0], points[1])]
        else:
            equivalents = [curve]
        for equivalent in equivalents:
            if self.state.task.allows(equivalent.tool):
                self.act(f"Draw {equivalent.description}")
                return self.state.curves[-1]
        return None

    def draw(self, curve: Curve) -> Curve:
        drawn = self.try_draw(curve)
        if drawn is None:
            raise CannotConstruct(curve.description)
        return drawn

    def line(self, a: str, b: str) -> Curve:
        return self.draw(Curve.line(a, b))

    def circle(self, centre: str, through: str) -> Curve:
        return self.draw(Curve.circle(centre, length(centre, through)))

    def intersect(self, first: Curve, second: Curve, near: complex | Array) -> str:
        """The point where two curves meet that is closer to `near` in the instance shown."""
        figure = self.state.figure
        target = complex(np.ravel(near)[0])
        crossings = loci.intersections(first.locus(figure), second.locus(figure))
        positions = min(crossings, key=lambda z: np.nan_to_num(abs(z[0] - target), nan=np.inf))
        if not np.isfinite(positions).all():
            raise CannotConstruct(first.label, second.label)
        if existing := self.point_at(positions):
            return existing
        self.act(f"Mark the point where {first.label} meets {second.label}, {_near(positions[0])}")
        return self.state.figure.points[-1]

    def place_by_eye(self, curve: Curve | None, near: complex, name: str) -> str:
        """A free point close to `near`, on the curve if there is one. It gets `name` if it can."""
        figure = self.state.figure
        tolerance = _BY_EYE_TOLERANCE * figure.sizes[0]
        for point in self.state.marked_points:
            is_close = abs(self.state.position_of(point.name) - near) < tolerance
            if is_close and (curve is None or point.name in self.points_on(curve)):
                return point.name
        if name in figure.index:
            name = self.state.fresh_point_name()
        on_curve = f" on {curve.label}" if curve else ""
        self.act(f"Let {name} be a point{on_curve}, {_near(near)}")
        return name


def _near(position: complex) -> str:
    return f"near ({position.real:.6f}, {position.imag:.6f})"
