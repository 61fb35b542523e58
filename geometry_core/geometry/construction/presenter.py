"""The drawing of a construction: its curves, its marked points and the tools that it allows."""

from dataclasses import replace

from geometry_core.geometry.construction.curves import TOOLS
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.deduction import presenter
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.protocol.drawings import Drawing


def draw_construction(state: ConstructionState) -> Drawing:
    task, proof, curves = state.task, state.state, state.curves
    given = task.given
    # Its curves are drawn whole, so only what the student has proved adds strokes and marks.
    proved = [known for known in proof.knowledge.written if not known.is_given]
    knowledge = given.knowledge.extended(proved, state.figure)
    strokes = given.drawn | drawn_by(proof.stated)
    if state.is_complete:
        strokes |= drawn_by(proof.setting.goal)
    drawing = presenter.draw(given.knowledge, given.drawn, knowledge, strokes, curves=curves)
    names = (f"{curve.name} is {curve.description}." for curve in curves if curve.name)
    return replace(
        drawing,
        description=" ".join([drawing.description, *names]),
        curves=tuple(curve.label for curve in curves),
        given_curves=len(task.curves),
        tools=tuple(tool for name, tool in TOOLS.items() if task.allows(name)),
    )
