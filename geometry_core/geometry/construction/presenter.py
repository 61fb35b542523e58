"""The drawing of a construction: its curves, its marked points and the tools that it allows."""

from dataclasses import replace

from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.construction.tools import TOOLS
from geometry_core.geometry.deduction.presentation.presenter import draw_figure
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.protocol.drawings import Drawing


def draw_construction(state: ConstructionState) -> Drawing:
    """The figure as the page shows it after the accepted lines."""
    given = state.task.given
    # Curves are drawn whole, so only what the student has proved adds strokes and marks.
    proved = [known for known in state.proof.knowledge.written if not known.is_given]
    segments = given.drawn | drawn_by(state.proof.stated)
    if state.is_complete:
        segments |= drawn_by(state.proof.setting.goal)
    drawing = draw_figure(
        given.knowledge,
        given.drawn,
        given.knowledge.extended(proved, state.figure),
        segments,
        curves=[curve.implicit_function for curve in state.curves],
    )
    legend = [f"{curve.name} is {curve.description}." for curve in state.curves if curve.name]
    return replace(
        drawing,
        description=" ".join([drawing.description, *legend]),
        curves=tuple(curve.label for curve in state.curves),
        given_curves=len(state.task.curves),
        tools=tuple(tool for name, tool in TOOLS.items() if state.task.allows(name)),
    )
