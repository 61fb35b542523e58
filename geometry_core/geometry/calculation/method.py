"""The methods that prove a plane problem by a calculation, beside its figure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Generic

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.interfaces import TaskChecker, TaskHinter, TaskStateT
from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.method import draw_if_possible, formula_method
from geometry_core.algebra.common.setting import at, plain_reals
from geometry_core.algebra.procedure.checker import Procedure, ProcedureState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.calculation.area import Area
from geometry_core.geometry.calculation.complex_numbers import Complexes
from geometry_core.geometry.calculation.full_angles import FullAngles, FullAngleState
from geometry_core.geometry.calculation.point_elimination import EliminationState
from geometry_core.geometry.calculation.vectors import Vectors
from geometry_core.geometry.calculation.wu import Wu
from geometry_core.geometry.deduction.goals import NoSolution, goals_of, unsolvable
from geometry_core.geometry.deduction.method import draw_proof, geometry_problem, open_geometry
from geometry_core.geometry.deduction.overlap import GeometryContent
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Unsolvable
from geometry_core.protocol.methods import Method, Presenter
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Displayed, Verdict

_REMOVE_A_POINT = "Start each line with `=`, and remove one point from the line before."
_SHORTHAND = "Where the result would be very long, write `eliminate M`."

AREA_STYLE = MethodStyle(
    title="the area method",
    work_noun="work",
    line_kind="formula",
    prompt="= and the next step",
    instructions=(
        f"{_REMOVE_A_POINT} `S_ABC` is the area of ABC, negative if its corners go clockwise. "
        "`P_ABC` is AB² + CB² − AC². `AM/MB` is a ratio of parallel segments, negative if they "
        f"point opposite ways. {_SHORTHAND}",
    ),
)
VECTOR_STYLE = replace(
    AREA_STYLE,
    title="vectors",
    instructions=(
        f"{_REMOVE_A_POINT} `AB` is the vector from A to B. `AB·CD` or `AB . CD` is an inner "
        f"product, and `AB∧CD` or `AB /\\ CD` an outer one. {_SHORTHAND}",
    ),
    symbols=(("·", "inner product"), ("∧", "outer product")),
)
COMPLEX_STYLE = replace(
    AREA_STYLE,
    title="complex numbers",
    instructions=(
        f"{_REMOVE_A_POINT} `a` is the point A, and `conj(a)` is its conjugate. {_SHORTHAND}",
    ),
    symbols=(("conj(", "conjugate"),),
)
FULL_ANGLE_STYLE = replace(
    AREA_STYLE,
    title="full angles",
    instructions=(
        "Start each line with `=`, and write a sum of directed angles, such as `∡(AB, CD) + ∡EFG`. "
        "A line may use one or two of the givens. Multiples of 180° count as nothing.",
    ),
    symbols=(("∡", "directed angle"), ("°", "degrees")),
)
WU_STYLE = replace(
    AREA_STYLE,
    title="Wu's method",
    prompt="The next entry",
    instructions=(
        "Write the polynomial that is asked for, as `h1 = 2x4 - x2`. Any multiple of it by a "
        "number will do.",
    ),
    asks_for_entries=True,
)


def open_area(file: ProblemFile) -> Method[Working[EliminationState]]:
    setting = _open_plane(file)
    with at(file.document["method"][0]):
        task = Area(setting, plain_reals())
    new_checker = partial(Area, setting, plain_reals())
    return _calculation(file, setting, AREA_STYLE, task, task, task.terms, new_checker)


def open_vector(file: ProblemFile) -> Method[Working[EliminationState]]:
    setting = _open_plane(file)
    with at(file.document["method"][0]):
        task = Vectors(setting, plain_reals())
    new_checker = partial(Vectors, setting, plain_reals())
    return _calculation(file, setting, VECTOR_STYLE, task, task, task.terms, new_checker)


def open_complex(file: ProblemFile) -> Method[Working[EliminationState]]:
    setting = _open_plane(file)
    with at(file.document["method"][0]):
        task = Complexes(setting, plain_reals())
    new_checker = partial(Complexes, setting, plain_reals())
    return _calculation(file, setting, COMPLEX_STYLE, task, task, task.terms, new_checker)


def open_full_angle(file: ProblemFile) -> Method[Working[FullAngleState]]:
    setting = _open_plane(file)
    with at(file.document["method"][0]):
        task = FullAngles(setting, plain_reals())
    new_checker = partial(FullAngles, setting, plain_reals())
    return _calculation(file, setting, FULL_ANGLE_STYLE, task, task, task.terms, new_checker)


def open_wu(file: ProblemFile) -> Method[Working[ProcedureState]]:
    setting = _open_plane(file)
    with at(file.document["method"][0]):
        wu = Wu(setting)
        task = Procedure(plain_reals(), wu.recipe)

    def new_checker() -> Procedure:
        return Procedure(plain_reals(), Wu(setting).recipe)

    return _calculation(file, setting, WU_STYLE, task, task, wu.terms, new_checker, task.draw)


def _open_plane(file: ProblemFile) -> GeometrySetting:
    setting = open_geometry(file)
    if setting.figure.is_solid:
        raise file.document["method"][0].error(ReadError("This method is for plane figures only."))
    return setting


def _calculation(
    file: ProblemFile,
    setting: GeometrySetting,
    style: MethodStyle,
    checker: TaskChecker[TaskStateT],
    hinter: TaskHinter[TaskStateT],
    terms: Sequence[tuple[str, Displayed]],
    new_checker: Callable[[], TaskChecker[TaskStateT]],
    entries_presenter: Presenter[TaskStateT] | None = None,
) -> Method[Working[TaskStateT]]:
    find_fault = cache(partial(_refute_goal, setting))

    def draw(state: Working[TaskStateT]) -> Drawing:
        figure = draw_proof(ProofState.blank(setting))
        if entries_presenter is None:
            return figure
        return replace(figure, wanted=draw_if_possible(entries_presenter, state).wanted)

    title = Displayed(style.title[0].upper() + style.title[1:])
    method = formula_method(
        replace(geometry_problem(file, setting), terms=(("Method", title), *terms)),
        _CheckerWithFigure(checker, find_fault),
        hinter,
        new_checker=new_checker,
        find_fault=find_fault,
        explains_model=style.asks_for_entries,
    )
    return replace(method, presenter=draw, content=GeometryContent(setting))


def _refute_goal(setting: GeometrySetting) -> Unsolvable | None:
    try:
        goals_of(ProofState.blank(setting))
    except NoSolution as refutation:
        return unsolvable(setting.figure, refutation)
    return None


class _CheckerWithFigure(Generic[TaskStateT]):
    """Lets no calculation finish whose goal the figure refutes.

    A polynomial cannot tell an internal bisector from an external one, but the figure can.
    """

    def __init__(
        self, checker: TaskChecker[TaskStateT], find_fault: Callable[[], Unsolvable | None]
    ) -> None:
        self._checker = checker
        self._find_fault = find_fault
        self.start, self.goal, self.skill = checker.start, checker.goal, checker.skill

    def read(self, state: TaskStateT, typed: TypedLine) -> Displayed:
        return self._checker.read(state, typed)

    def judge(
        self, state: TaskStateT, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, TaskStateT]:
        verdict, after = self._checker.judge(state, typed, deadline)
        if after.is_complete and self._find_fault():
            return Verdict("undecided", "The goal fails in this figure. Tell your teacher."), state
        return verdict, after
