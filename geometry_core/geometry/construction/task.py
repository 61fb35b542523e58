"""A construction exercise, read and drawn: what is given, what is wanted, and with which tools."""

import re
from dataclasses import dataclass, replace

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.geometry.construction.curves import ANY, COLLAPSING, COMPASS, RULER, TOOLS, Curve
from geometry_core.geometry.deduction.presenter import strokes_of
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.kernel.knowledge import Known, know
from geometry_core.geometry.reading.problems import Given
from geometry_core.geometry.semantics.constraint_system import freedom_of, rank, slopes_at
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Atom, Fact, Points, atoms, length, points_of
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote
from geometry_core.protocol.verdicts import Coordinates

_OTHER_NAMES = {
    **dict.fromkeys(("straightedge", "straight edge", "line"), RULER),
    **dict.fromkeys(("compasses", "circle"), COMPASS),
    "collapsing compasses": COLLAPSING,
    "set square": "perpendicular",
}


@dataclass(frozen=True, eq=False)
class ConstructionTask:
    given: GeometrySetting
    solved: Figure  # the same instances, with the wanted points too
    goal: tuple[Given, ...]
    tools: tuple[str, ...]
    curves: tuple[Curve, ...]  # the given ones. Without a ruler, a segment cannot be used

    @property
    def wanted(self) -> Points:
        return tuple(point for point in self.solved.points if point not in self.given.figure.index)

    @property
    def conditions(self) -> list[Atom]:
        return atoms(statement for part in self.goal for statement in part.statements)

    @property
    def spare(self) -> int:
        """The freedoms that the goal leaves to the wanted points."""
        system, shown = self.solved.system, self.solved.coordinates[0]
        whole = 2 * len(system.names) - rank(slopes_at(system, shown))
        return whole - freedom_of(system, shown, self.given.figure.points)

    def allows(self, tool: str) -> bool:
        return tool in self.tools or (tool == COLLAPSING and COMPASS in self.tools)


def open_task(document: Document, position: Coordinates | None) -> ConstructionTask:
    givens, wanted = document.get("given", []), document["construct"]
    if not (givens and wanted):
        raise ReadError("A construction needs some givens, and under Construct: what is to hold.")
    whole = open_setting({**document, "given": [*givens, *wanted]}, position, needs_goal=False)
    if whole.figure.system.names != whole.figure.points:
        raise ReadError("A construction is in the plane, and has no letters such as x.")
    own, goal = whole.problem.givens[: len(givens)], whole.problem.givens[len(givens) :]
    said = [statement for given in own for statement in given.statements]
    points = tuple(point for point in whole.figure.points if point in points_of(*said))
    if len(points) < 2 or points == whole.figure.points:
        message = "The givens must name two points at least, and this must name a new one."
        raise wanted[0].error(ReadError(message))
    figure = whole.figure.only(points, atoms(said))
    before, after = (freedom_of(f.system, f.coordinates[0], points) for f in (figure, whole.figure))
    if after < before:
        raise wanted[0].error(
            ReadError("This can be done only for special givens. Say in the givens what they need.")
        )
    scope = replace(whole.problem.scope, points=points, circles=(), triangles=(), faces=())
    given = replace(
        whole,
        problem=replace(whole.problem, givens=own, scope=scope.including(said)),
        figure=figure,
        knowledge=know(figure, [Known(atom) for atom in atoms(said)], whole.knowledge.strict),
        drawn=drawn_by(said),
    )
    tools = _tools(document.get("tools", []))
    curves = tuple(curve for curve in _curves(given) if curve.is_round or RULER in tools)
    return ConstructionTask(given, whole.figure, goal, tools, curves)


def _curves(given: GeometrySetting) -> tuple[Curve, ...]:
    return tuple(
        Curve.line(*points)
        if kind == "segment"
        else Curve.circle(points[0], length(*points))
        if kind == "circle"
        else Curve(Fact("concyclic", (*points, ANY)))
        for kind, *points in strokes_of(given.knowledge, given.drawn)
    )


def _tools(entries: list[Entry]) -> tuple[str, ...]:
    found = []
    for entry in entries:
        for piece in filter(str.strip, re.split(r"[,;]|\band\b", entry.text.rstrip("."))):
            name = " ".join(piece.lower().split())
            if (name := _OTHER_NAMES.get(name, name)) not in TOOLS:
                raise entry.error(
                    ReadError(f"{quote(name)} is not a tool. The tools are {listed(TOOLS)}.")
                )
            found.append(name)
    return tuple(dict.fromkeys(found)) or (RULER, COMPASS)
