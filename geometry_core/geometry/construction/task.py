"""A construction exercise, read and drawn: what is given, what is wanted, and with which tools."""

import re
from dataclasses import dataclass, replace

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.tools import (
    COLLAPSING_COMPASS,
    COMPASS,
    RULER,
    TOOL_SYNONYMS,
    TOOLS,
)
from geometry_core.geometry.deduction.presentation.strokes import strokes_of
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.kernel.knowledge import Known
from geometry_core.geometry.reading.problems import Given
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.jacobian import freedom_of, jacobian_at, rank
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import (
    Atom,
    Points,
    Statement,
    atoms,
    length,
    points_of,
)
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote
from geometry_core.protocol.verdicts import Coordinates

_DEFAULT_TOOLS = (RULER, COMPASS)


@dataclass(frozen=True, eq=False)
class ConstructionTask:
    given: GeometrySetting  # the givens alone, without the wanted points
    solved: Figure  # the same instances as the given figure, with the wanted points too
    goal: tuple[Given, ...]  # the entries under `Construct:`
    tools: tuple[str, ...]  # keys of `tools.TOOLS`
    curves: tuple[Curve, ...]  # the given lines and circles that may be used

    @property
    def wanted(self) -> Points:
        """The points to be constructed."""
        return tuple(point for point in self.solved.points if point not in self.given.figure.index)

    @property
    def conditions(self) -> list[Atom]:
        """What must hold of the wanted points."""
        return atoms(statement for entry in self.goal for statement in entry.statements)

    @property
    def spare_freedoms(self) -> int:
        """The degrees of freedom that the goal leaves to the wanted points."""
        system = self.solved.system
        shown = self.solved.coordinates[0]
        total_freedoms = 2 * len(system.names) - rank(jacobian_at(system, shown))
        return total_freedoms - freedom_of(system, shown, self.given.figure.points)

    def allows(self, tool: str) -> bool:
        return tool in self.tools or (tool == COLLAPSING_COMPASS and COMPASS in self.tools)


def open_task(document: Document, position: Coordinates | None) -> ConstructionTask:
    """Read and draw a `Construct:` exercise, or raise `ReadError`.

    The givens and the goal are drawn together, as if the construction had been done. The given
    figure is that one with the wanted points left out, so a solution exists in every instance.
    """
    given_entries = document.get("given", [])
    goal_entries = document["construct"]
    if not (given_entries and goal_entries):
        raise ReadError("A construction needs some givens, and under Construct: what is to hold.")
    combined = {**document, "given": [*given_entries, *goal_entries]}
    solved = open_setting(combined, position, needs_goal=False)
    if solved.figure.system.names != solved.figure.points:
        raise ReadError("A construction is in the plane, and has no letters such as x.")
    givens = solved.problem.givens[: len(given_entries)]
    goal = solved.problem.givens[len(given_entries) :]
    given = _restrict_to_givens(solved, givens, goal_entries[0])
    tools = _read_tools(document.get("tools", []))
    # Without a ruler, a given segment stands only for its two ends.
    curves = tuple(curve for curve in _given_curves(given) if curve.is_circle or RULER in tools)
    return ConstructionTask(given, solved.figure, goal, tools, curves)


def _restrict_to_givens(
    solved: GeometrySetting, givens: tuple[Given, ...], goal_entry: Entry
) -> GeometrySetting:
    """The setting without the wanted points. Raises `ReadError`, placed at `goal_entry`."""
    statements: list[Statement] = [each for given in givens for each in given.statements]
    points = tuple(point for point in solved.figure.points if point in points_of(*statements))
    if len(points) < 2 or points == solved.figure.points:
        message = "The givens must name two points at least, and this must name a new one."
        raise goal_entry.error(ReadError(message))
    figure = solved.figure.restricted_to(points, atoms(statements))
    if _freedoms(solved.figure, points) < _freedoms(figure, points):
        message = "This can be done only for special givens. Say in the givens what they need."
        raise goal_entry.error(ReadError(message))
    scope = replace(solved.problem.scope, points=points, circles=(), triangles=(), faces=())
    known = [Known(atom) for atom in atoms(statements)]
    return replace(
        solved,
        problem=replace(solved.problem, givens=givens, scope=scope.including(statements)),
        figure=figure,
        knowledge=build_knowledge(figure, known, solved.knowledge.strict),
        drawn=drawn_by(statements),
    )


def _freedoms(figure: Figure, points: Points) -> int:
    return freedom_of(figure.system, figure.coordinates[0], points)


def _given_curves(given: GeometrySetting) -> list[Curve]:
    curves = []
    for kind, *points in strokes_of(given.knowledge, given.drawn):
        if kind == "segment":
            curves.append(Curve.line(*points))
        elif kind == "circle":
            curves.append(Curve.circle(points[0], length(*points)))
        else:
            curves.append(Curve.circumcircle(*points))
    return curves


def _read_tools(entries: list[Entry]) -> tuple[str, ...]:
    tools = []
    for entry in entries:
        for piece in filter(str.strip, re.split(r"[,;]|\band\b", entry.text.rstrip("."))):
            typed = " ".join(piece.lower().split())
            tool = TOOL_SYNONYMS.get(typed, typed)
            if tool not in TOOLS:
                message = f"{quote(tool)} is not a tool. The tools are {listed(TOOLS)}."
                raise entry.error(ReadError(message))
            tools.append(tool)
    return tuple(dict.fromkeys(tools)) or _DEFAULT_TOOLS
