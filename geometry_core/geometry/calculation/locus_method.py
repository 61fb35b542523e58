"""Opens a Locus: problem, which asks for the equation of the curve that a point traces.

Some points of the figure are fixed at given coordinates, and the others move as the givens allow.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import formula_method
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.documents.proof_file import Entry
from geometry_core.geometry.calculation.coordinate_texts import display_coordinates
from geometry_core.geometry.calculation.locus.checker import LocusChecker, LocusState
from geometry_core.geometry.calculation.locus.coordinates import LocusCoordinates
from geometry_core.geometry.calculation.locus.hinter import LocusHinter
from geometry_core.geometry.calculation.real_names import real_names
from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.presentation.presenter import draw_facts
from geometry_core.geometry.deduction.presentation.problem_statement import displayed_givens
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.layout.pinned_figure import draw_pinned_figure
from geometry_core.geometry.reading.problems import GeometryProblem, read_sketch
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.jacobian import freedom_of
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Coordinates

STYLE = MethodStyle(
    title="coordinates",
    work_noun="work",
    line_kind="formula",
    prompt="An equation in the coordinates",
    instructions=(
        "Write equations in the coordinates that are listed, one to a line, such as "
        "`x1^2 + y1^2 = 4`. The last has only x and y.",
    ),
    summarise=lambda task, goal: (task, ""),
    drag_advice="Drag a point to see the curve traced.",
)
_MAX_MOVING_POINTS = 8


def open_locus(file: ProblemFile) -> Method[Working[LocusState]]:
    """Raises `ReadError` unless the point after Locus: traces a curve in the plane."""
    document = file.document
    fixed, _ = read_sketch(document.get("fixed", []), Scope(stating_givens=True))
    if not (fixed and document["locus"]):
        raise ReadError("A locus needs a point after Locus:, and some under Fixed:, as A (0, 0).")
    setting = open_setting(
        document, file.position, needs_goal=False, draw=partial(_draw_with_fixed_points, fixed)
    )
    entry = document["locus"][0]
    traced = _traced_point(entry, setting.figure, fixed)

    def new_checker() -> LocusChecker:
        names = real_names()
        return LocusChecker(
            LocusCoordinates(setting, fixed, traced, names.assumptions.system), names
        )

    with errors_located_at(entry):
        checker = new_checker()
    problem = file.problem(
        position=coordinates_of(setting.figure),
        givens=displayed_givens(setting),
        task="Locus",
        goal=checker.goal,
        terms=(("At", display_coordinates(checker.coordinates)),),
    )
    return formula_method(
        problem,
        checker,
        LocusHinter(checker.coordinates),
        lambda _: _draw(setting, fixed, traced),
        new_checker=new_checker,
    )


def _draw_with_fixed_points(
    fixed: Mapping[str, complex], problem: GeometryProblem, position: Coordinates | None
) -> Figure:
    """Draw the givens, near the stored `position` if there is one. Raises `ReadError`."""
    if problem.scope.letters or problem.is_solid or not set(fixed) <= set(problem.scope.points):
        raise ReadError(
            "A locus is in the plane, with no letters, and its fixed points are in the givens."
        )
    stored = {name: complex(*point) for name, point in (position or {}).items()}
    seed = seed_of(problem.statements)
    figure = draw_pinned_figure(problem.statements, seed, fixed, problem.sketch, stored)
    if figure is None:
        raise ReadError("No figure can be drawn that meets the givens with those points fixed.")
    return figure


def _traced_point(entry: Entry, figure: Figure, fixed: Mapping[str, complex]) -> str:
    """The point that Locus: names, which must have exactly one degree of freedom."""
    traced = entry.text.rstrip(".").split()[-1].upper()
    if traced not in figure.index or len(figure.points) - len(fixed) > _MAX_MOVING_POINTS:
        message = f"Name a point of the givens. At most {_MAX_MOVING_POINTS} of them may move."
        raise entry.error(ReadError(message))
    freedom = freedom_of(figure.system, figure.coordinates[0], (traced,))
    if freedom != 1:
        cause = "can move in any direction. Fix more" if freedom else "cannot move. Fix less"
        raise entry.error(ReadError(f"{traced} traces no curve: it {cause} of the figure."))
    return traced


def _draw(setting: GeometrySetting, fixed: Mapping[str, complex], traced: str) -> Drawing:
    drawing = draw_facts(setting.knowledge, setting.drawn)
    # A linkage can be taken hold of at any joint that moves.
    freedom = {
        point: degrees if point in fixed else max(degrees, 1)
        for point, degrees in drawing.program.freedom.items()
    }
    return replace(drawing, traced=traced, program=replace(drawing.program, freedom=freedom))
