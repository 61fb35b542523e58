"""The figure as the page shows it: strokes, marks, a description, and a program for dragging."""

from collections.abc import Callable, Sequence

from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.presentation.description import describe_figure
from geometry_core.geometry.deduction.presentation.marks import marks_for
from geometry_core.geometry.deduction.presentation.strokes import (
    add_circles,
    has_stroke,
    strokes_of,
)
from geometry_core.geometry.deduction.setting import DrawnSegments
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.layout.drag_program import Register, record
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.terms.statements import Fact, Statement, atoms, points_of, quantities
from geometry_core.protocol.drawings import Body, Drawing, Program
from geometry_core.protocol.verdicts import Part


def draw_proof(state: ProofState) -> Drawing:
    """The presenter of the deduction method."""
    setting = state.setting
    return draw_figure(setting.knowledge, setting.drawn, state.knowledge, state.drawn, setting.goal)


def draw_facts(knowledge: Knowledge, segments: DrawnSegments) -> Drawing:
    """A figure that has no goal, and to which no student has added."""
    return draw_figure(knowledge, segments, knowledge, segments)


def draw_figure(
    givens: Knowledge,
    given_segments: DrawnSegments,
    knowledge: Knowledge,
    segments: DrawnSegments,
    goal: Sequence[Statement] = (),
    curves: Sequence[Callable[[Register, Places[Register]], Register]] = (),
) -> Drawing:
    """Draw `knowledge` and `segments`, and set apart what the student has added to the givens.

    Circles that the goal names are drawn from the start. `curves` are the implicit functions of
    any further lines and circles, which the page redraws while a point is dragged.
    """
    figure = knowledge.figure
    given_strokes = strokes_of(givens, given_segments)
    if not figure.is_solid:
        add_circles(given_strokes, filter(givens.figure.holds, atoms(goal)), givens.figure)
    added_strokes = [
        stroke
        for stroke in strokes_of(knowledge, segments)
        if not has_stroke(given_strokes, stroke, figure)
    ]
    strokes = given_strokes + added_strokes
    coordinates = coordinates_of(figure)
    straight_strokes = {frozenset(points) for kind, *points in strokes if kind == "segment"}
    return Drawing(
        points={name: coordinates[name] for name in figure.points},
        letters={name: xy[0] for name, xy in coordinates.items() if name not in figure.index},
        strokes=tuple(given_strokes),
        added_strokes=tuple(added_strokes),
        added_points=figure.points[len(givens.figure.points) :],
        marks=tuple(marks_for(knowledge)),
        description=describe_figure(figure, strokes),
        program=Program(**vars(record(figure, straight_strokes, curves))),
        body=_body(figure, knowledge, goal, strokes) if isinstance(figure, Solid) else None,
    )


def _body(
    figure: Solid, knowledge: Knowledge, goal: Sequence[Statement], strokes: list[Part]
) -> Body:
    """The solid's vertices, the parts of it whose volumes are named, and its hidden strokes."""
    statements = [*(known.atom for known in knowledge.written), *goal]
    vertices = points_of(*(s for s in statements if isinstance(s, Fact) and s.kind == "solid"))
    volumes = (q.points for s in statements for q in quantities(s) if q.kind == "volume")
    pieces = {frozenset(points): points for points in volumes if set(points) != set(vertices)}
    hidden = (stroke for stroke in strokes if figure.hides(vertices, stroke[1:]))
    return Body(vertices, tuple(pieces.values()), tuple(hidden))
