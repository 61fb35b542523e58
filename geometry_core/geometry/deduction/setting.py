"""A problem of geometry, read and drawn: everything that does not change while it is worked on."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.geometry.deduction.rule_names import is_rule_or_chapter_name, rules_in_header
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.rule import Bars, Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.layout.conflicts import conflicting_givens
from geometry_core.geometry.layout.plane_figure import draw_plane_figure
from geometry_core.geometry.layout.plane_solver import is_possible_in_plane
from geometry_core.geometry.layout.solid_figure import draw_solid_figure, is_possible_in_space
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.problems import (
    CaseMatters,
    GeometryProblem,
    mixes_case,
    read_geometry_problem,
)
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.rules.syllabus import allowed_rules, bars_of
from geometry_core.geometry.rules.table import RULES, build_knowledge
from geometry_core.geometry.semantics.evaluation import variable_key
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, SPATIAL, kinds_in, readings
from geometry_core.geometry.terms.parts import drawn_by, is_shape
from geometry_core.geometry.terms.statements import Expression, Fact, Points, Statement, atoms
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Coordinates

# "strict" wants every premise on a line of its own, and cited. "free" wants no reasons.
CHECKING_MODES = ("strict", "standard", "free")
_MAX_CONFLICTING_GIVENS_SHOWN = 12

# The segments that the figure shows, each as the set of its two ends.
DrawnSegments = frozenset[frozenset[str]]
# Places the points of a problem, in a stored position if there is one, or raises `ReadError`.
FigureDrawer = Callable[[GeometryProblem, Coordinates | None], Figure]


@dataclass(frozen=True, eq=False)
class GeometrySetting:
    problem: GeometryProblem
    figure: Figure
    knowledge: Knowledge  # the givens
    goal: tuple[Statement, ...]  # empty for a `Find:`
    checking: str  # one of `CHECKING_MODES`
    allowed: frozenset[Rule]
    bars: Bars  # what may not be used even under the name of a rule that is allowed
    drawn: DrawnSegments
    # The names of rules and chapters under these three headers, as the author wrote them.
    without: tuple[str, ...]
    using: tuple[str, ...]
    taught: tuple[str, ...]
    theorems: tuple[ProvedRule, ...]  # the author's own, allowed or not

    @property
    def rules(self) -> tuple[Rule, ...]:
        """All that can be named, barred or not, in the order of the rule book."""
        return (*RULES.values(), *self.theorems)

    @property
    def allowed_in_order(self) -> list[Rule]:
        return [rule for rule in self.rules if rule in self.allowed]

    @property
    def sought(self) -> Expression | None:
        """The quantity that a `Find:` asks for."""
        return self.problem.sought


class _RuleHeader(NamedTuple):
    names: tuple[str, ...]
    rules: list[Rule]


def open_setting(
    document: Document,
    position: Coordinates | None,
    needs_goal: bool = True,
    theorems: tuple[ProvedRule, ...] = (),
    draw: FigureDrawer | None = None,
) -> GeometrySetting:
    """Read a problem and draw it, in `position` if that still fits. May raise `ReadError`."""
    checking = _read_checking_mode(document.get("checking", []))
    without = _read_rule_header(document.get("without", []))
    using = _read_rule_header(document.get("using", []))
    taught = _read_rule_header(document.get("taught", []))
    problem, figure = _read_and_draw(document, position, needs_goal, draw or _draw_figure)
    givens = [Known(atom) for atom in atoms(problem.statements)]
    knowledge = build_knowledge(figure, givens, strict=checking == "strict")
    goal = tuple(disambiguate(statement, figure) for statement in problem.goal)
    drawn = drawn_by([*problem.statements, *goal, *_sought_if_any(problem)])
    _check_one_letter_angles(problem, drawn, knowledge)
    extra = _read_rule_header(document.get("with", []))
    bars = bars_of(without.rules, using.rules, extra.rules)
    also = [*using.rules, *extra.rules]
    allowed = allowed_rules(bars, taught.rules, also, theorems, figure.is_solid)
    return GeometrySetting(
        problem=replace(problem, scope=replace(problem.scope, points=figure.points)),
        figure=figure,
        knowledge=knowledge,
        goal=goal,
        checking=checking,
        allowed=allowed,
        bars=bars,
        drawn=drawn,
        without=without.names,
        using=using.names,
        taught=taught.names,
        theorems=theorems,
    )


def disambiguate(statement: Statement, figure: Figure) -> Statement:
    """Of the facts that "ABC is isosceles" may mean, the one that is true, or else the first."""
    if not isinstance(statement, Fact):
        return statement
    choices = readings(statement)
    if len(choices) == 1:
        return statement
    return next((choice for choice in choices if figure.holds(choice)), choices[0])


def check_dimension(nodes: Iterable[Statement | Expression], is_solid: bool) -> None:
    """Raise `ReadError` for a word of the plane in a solid, or a word of space in the plane."""
    for node in nodes:
        kinds = kinds_in(node)
        if is_solid and kinds & ONLY_PLANAR:
            raise ReadError(
                f"“{write(node)}” belongs in a plane, and this exercise is about a solid."
            )
        if not is_solid and kinds & SPATIAL:
            raise ReadError(
                f"“{write(node)}” belongs in space, and this exercise is about a plane figure."
            )


def drawn_angles(vertex: str, drawn: DrawnSegments, knowledge: Knowledge) -> list[Points]:
    """The angles between the rays that are drawn from a point, with any straight angles last."""
    figure, canonicalizer = knowledge.figure, knowledge.canonicalizer
    ends: list[str] = []
    for segment in drawn:
        if len(segment) != 2:
            continue
        a, b = sorted(segment)
        if vertex in segment:
            ends.append(b if a == vertex else a)
        elif canonicalizer.point(vertex) in canonicalizer.line(a, b) and figure.holds(
            Fact("between", (a, vertex, b))
        ):
            ends += [a, b]
    rays = {canonicalizer.ray(vertex, end)[0] for end in ends if figure.apart(vertex, end)}
    angles = [(a, vertex, c) for a, c in combinations(sorted(rays), 2)]
    return sorted(angles, key=lambda points: figure.side(*points) == 0)


def _sought_if_any(problem: GeometryProblem) -> list[Expression]:
    return [] if problem.sought is None else [problem.sought]


def _read_and_draw(
    document: Document, position: Coordinates | None, needs_goal: bool, draw: FigureDrawer
) -> tuple[GeometryProblem, Figure]:
    """Take "a" and "A" for one point at first, and for two if the problem then makes no sense."""
    try:
        problem = read_geometry_problem(document, needs_goal=needs_goal)
        return problem, draw(problem, position)
    except ReadError as first_error:
        if not isinstance(first_error, CaseMatters) and not mixes_case(document):
            raise
        try:
            problem = read_geometry_problem(document, keeps_case=True, needs_goal=needs_goal)
            return problem, draw(problem, position)
        except ReadError:
            raise first_error from None


def _check_one_letter_angles(
    problem: GeometryProblem, drawn: DrawnSegments, knowledge: Knowledge
) -> None:
    """Raise `ReadError` if the author has written ∠B where several angles meet at B."""
    if not problem.short_angles:
        return
    shapes = {
        frozenset(s.points) for s in problem.statements if isinstance(s, Fact) and is_shape(s)
    }
    scope = Scope(angles_at=lambda vertex: drawn_angles(vertex, drawn, knowledge))
    for vertex, entry in problem.short_angles:
        # An author's ∠B is the corner of the one shape that has it, whatever else meets there.
        if sum(vertex in shape for shape in shapes) == 1:
            continue
        try:
            scope.only_angle_at(vertex, None)
        except ReadError as error:
            raise entry.error(error) from None


def _draw_figure(problem: GeometryProblem, position: Coordinates | None) -> Figure:
    if len(problem.scope.points) < 2:
        raise ReadError("The givens must name at least two points.")
    check_dimension(
        [*problem.statements, *problem.goal, *_sought_if_any(problem)], problem.is_solid
    )
    stored = {
        name if name in problem.scope.points else variable_key(name): complex(*xy)
        for name, xy in (position or {}).items()
    }
    draw = draw_solid_figure if problem.is_solid else draw_plane_figure
    figure = draw(problem.statements, seed_of(problem.statements), problem.sketch, stored)
    if figure is None:
        raise ReadError(_explain_conflict(problem))
    return figure


def _explain_conflict(problem: GeometryProblem) -> str:
    """Name the givens that cannot hold together."""
    is_possible = is_possible_in_space if problem.is_solid else is_possible_in_plane
    with np.errstate(all="ignore"):
        indices = conflicting_givens([g.statements for g in problem.givens], is_possible)
    conflicting = [problem.givens[index] for index in indices]
    shown = conflicting[:_MAX_CONFLICTING_GIVENS_SHOWN]
    quoted = listed(f"“{given.text}” (line {given.entry.number})" for given in shown)
    if len(shown) < len(conflicting):
        quoted += ", among others"
    subject = "these givens together" if len(conflicting) > 1 else "this given"
    return (
        f"No figure can be drawn that meets {subject}: {quoted}. (Points with different names "
        "count as different points.)"
    )


def _read_checking_mode(entries: list[Entry]) -> str:
    mode = " ".join(entry.text for entry in entries).lower().rstrip(".") or "standard"
    if mode not in CHECKING_MODES:
        raise entries[0].error(ReadError(f"Checking: must be {listed(CHECKING_MODES, 'or')}."))
    return mode


def _read_rule_header(entries: list[Entry]) -> _RuleHeader:
    names = []
    rules = []
    for entry in entries:
        for name in _split_names(entry.text):
            try:
                rules += rules_in_header(name)
            except ReadError as error:
                raise entry.error(error) from None
            names.append(name)
    return _RuleHeader(tuple(names), rules)


def _split_names(text: str) -> list[str]:
    """Split "SAS, ASA and SSS" into three names, but leave "Bisectors and centres" whole."""
    names = []
    for piece in filter(str.strip, re.split("[,;]", text)):
        whole = piece.strip().removeprefix("and ")
        parts = re.split(" and | or ", whole)
        if not is_rule_or_chapter_name(whole) and all(map(is_rule_or_chapter_name, parts)):
            names += parts
        else:
            names.append(whole)
    return names
