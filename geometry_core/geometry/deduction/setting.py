"""A problem of geometry, read and drawn: everything that does not change while it is worked on."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.geometry.deduction.reasons import is_named, rules_named
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, know
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.syllabus import allowed_rules
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.layout import figure_builder, solid
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.problems import (
    CaseMatters,
    PlaneProblem,
    mixes_case,
    read_plane_problem,
)
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.rules import RULES
from geometry_core.geometry.semantics.evaluation import letter_key
from geometry_core.geometry.semantics.figure import Figure, draw_givens
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, SPATIAL, kinds_in, readings
from geometry_core.geometry.terms.parts import drawn_by, is_shape
from geometry_core.geometry.terms.statements import Expression, Fact, Points, Statement, atoms
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Coordinates

MODES = ("strict", "standard", "free")
Drawn = frozenset[frozenset[str]]


@dataclass(frozen=True, eq=False)
class GeometrySetting:
    problem: PlaneProblem
    figure: Figure
    knowledge: Knowledge
    goal: tuple[Statement, ...]
    checking: str
    allowed: frozenset[Rule]
    without: tuple[str, ...]
    using: tuple[str, ...]
    drawn: Drawn
    taught: tuple[str, ...] = ()
    theorems: tuple[ProvedRule, ...] = ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        """All that can be named, barred or not."""
        return (*RULES.values(), *self.theorems)

    @property
    def sought(self) -> Expression | None:
        return self.problem.sought


def open_setting(
    document: Document,
    position: Coordinates | None,
    needs_goal: bool = True,
    theorems: tuple[ProvedRule, ...] = (),
    draw: Callable[[PlaneProblem, Coordinates | None], Figure] | None = None,
) -> GeometrySetting:
    draw = draw or _figure
    checking = _checking(document.get("checking", []))
    without, barred = _rules(document.get("without", []))
    using, offered = _rules(document.get("using", []))
    taught, covered = _rules(document.get("taught", []))
    try:
        problem = read_plane_problem(document, needs_goal=needs_goal)
        figure = draw(problem, position)
    except ReadError as error:
        if not isinstance(error, CaseMatters) and not mixes_case(document):
            raise
        try:
            problem = read_plane_problem(document, keeps_case=True, needs_goal=needs_goal)
            figure = draw(problem, position)
        except ReadError:
            raise error from None
    written = [Known(atom) for atom in atoms(problem.statements)]
    knowledge = know(figure, written, strict=checking == "strict")
    goal = tuple(definite(statement, figure) for statement in problem.goal)
    named = [*problem.statements, *goal, *([problem.sought] if problem.sought else [])]
    drawn = drawn_by(named)
    for vertex, entry in problem.short_angles:
        # An author's ∠B is the corner of the one shape that has it, whatever else meets there.
        shapes = {s.points for s in problem.statements if isinstance(s, Fact) and is_shape(s)}
        if len({frozenset(shape) for shape in shapes if vertex in shape}) == 1:
            continue
        try:
            Scope(angles_at=lambda v: drawn_angles(v, drawn, knowledge)).only_angle_at(vertex, None)
        except ReadError as error:
            raise entry.error(error) from None
    allowed = allowed_rules(
        barred, offered, covered, _rules(document.get("with", []))[1], theorems, figure.is_solid
    )
    problem = replace(problem, scope=replace(problem.scope, points=figure.points))
    return GeometrySetting(
        problem, figure, knowledge, goal, checking, allowed, without, using, drawn, taught, theorems
    )


def definite(statement: Statement, figure: Figure) -> Statement:
    """Of the things that "ABC is isosceles" may mean, the one that is true."""
    if not isinstance(statement, Fact) or len(choices := readings(statement)) == 1:
        return statement
    return next((choice for choice in choices if figure.holds(choice)), choices[0])


def check_fit(said: Iterable[Statement | Expression], in_space: bool) -> None:
    """Some words have a meaning only in the plane, and others only in space."""
    for node in said:
        if kinds_in(node) & (ONLY_PLANAR if in_space else SPATIAL):
            own, other = ("a solid", "a plane") if in_space else ("a plane figure", "space")
            raise ReadError(
                f"“{write(node)}” belongs in {other}, and this exercise is about {own}."
            )


def drawn_angles(vertex: str, drawn: Drawn, knowledge: Knowledge) -> list[Points]:
    """The angles between the rays that are drawn from a point."""
    figure, naming = knowledge.figure, knowledge.naming
    ends = []
    for pair in map(sorted, drawn):
        if len(pair) == 2 and vertex in pair:
            ends.append(pair[pair[0] == vertex])
        elif len(pair) == 2 and naming.point(vertex) in naming.line(*pair):
            ends += pair if figure.holds(Fact("between", (pair[0], vertex, pair[1]))) else []
    rays = {naming.ray(vertex, end)[0] for end in ends if figure.apart(vertex, end)}
    corners = [(a, vertex, c) for a, c in combinations(sorted(rays), 2)]
    return sorted(corners, key=lambda corner: not figure.side(*corner))


def _figure(problem: PlaneProblem, position: Coordinates | None) -> Figure:
    if len(problem.scope.points) < 2:
        raise ReadError("The givens must name at least two points.")
    check_fit(
        [*problem.statements, *problem.goal, *filter(None, [problem.sought])], problem.is_solid
    )
    stored = {
        name if name in problem.scope.points else letter_key(name): complex(*spot)
        for name, spot in (position or {}).items()
    }
    drawer = solid.draw_solid if problem.is_solid else draw_givens
    if figure := drawer(problem.statements, problem.sketch, stored):
        return figure
    is_possible = solid.is_possible if problem.is_solid else figure_builder.is_possible
    with np.errstate(all="ignore"):
        places = figure_builder.conflict(
            [given.statements for given in problem.givens], is_possible
        )
    clashing = [problem.givens[place] for place in places]
    named = listed(f"“{given.text}” (line {given.entry.number})" for given in clashing[:12])
    together = "these givens together" if len(clashing) > 1 else "this given"
    raise ReadError(
        f"No figure can be drawn that meets {together}: {named}"
        f"{', among others' if len(clashing) > 12 else ''}. (Points with different names count as "
        "different points.)"
    )


def _checking(entries: list[Entry]) -> str:
    mode = " ".join(entry.text for entry in entries).lower().rstrip(".") or "standard"
    if mode not in MODES:
        raise entries[0].error(ReadError(f"Checking: must be {listed(MODES, 'or')}."))
    return mode


def _rules(entries: list[Entry]) -> tuple[tuple[str, ...], list[Rule]]:
    names, rules = [], []
    for entry in entries:
        for piece in filter(str.strip, re.split("[,;]", entry.text)):
            piece = piece.strip().removeprefix("and ")
            halves = re.split(" and | or ", piece)
            for name in halves if not is_named(piece) and all(map(is_named, halves)) else [piece]:
                try:
                    rules += rules_named(name)
                except ReadError as error:
                    raise entry.error(error) from None
                names.append(name)
    return tuple(names), rules
