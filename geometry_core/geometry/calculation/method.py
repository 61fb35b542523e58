"""Opens the methods that prove a plane problem by a calculation, beside its figure.

Each `open_*` function raises `ReadError` if its method does not suit the problem.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Generic

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.interfaces import TaskChecker, TaskHinter, TaskStateT
from geometry_core.algebra.common.method import draw_if_possible, formula_method
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.procedure.checker import ProcedureChecker
from geometry_core.algebra.procedure.hinter import ProcedureHinter
from geometry_core.algebra.procedure.presenter import ProcedurePresenter
from geometry_core.algebra.procedure.runner import ProcedureRunner, ProcedureState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.calculation.coordinate_texts import display_coordinates
from geometry_core.geometry.calculation.elimination.area import AreaCalculus
from geometry_core.geometry.calculation.elimination.calculus import EliminationState
from geometry_core.geometry.calculation.elimination.checker import AreaChecker, EliminationChecker
from geometry_core.geometry.calculation.elimination.complex_numbers import ComplexCalculus
from geometry_core.geometry.calculation.elimination.hinter import (
    AreaHinter,
    ComplexHinter,
    VectorHinter,
)
from geometry_core.geometry.calculation.elimination.vectors import VectorCalculus
from geometry_core.geometry.calculation.full_angles.checker import FullAngleChecker, FullAngleState
from geometry_core.geometry.calculation.full_angles.givens import AngleGivens
from geometry_core.geometry.calculation.full_angles.hinter import FullAngleHinter
from geometry_core.geometry.calculation.real_names import real_names
from geometry_core.geometry.calculation.wu import WuProcedure
from geometry_core.geometry.deduction.authoring.overlap import GeometryContent
from geometry_core.geometry.deduction.hints.goals import UnsettledGoal, as_unsolvable, goals_of
from geometry_core.geometry.deduction.method import open_geometry
from geometry_core.geometry.deduction.presentation.presenter import draw_proof
from geometry_core.geometry.deduction.presentation.problem_statement import geometry_problem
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
    return _open_calculation(file, AREA_STYLE, _area_task)


def open_vector(file: ProblemFile) -> Method[Working[EliminationState]]:
    return _open_calculation(file, VECTOR_STYLE, _vector_task)


def open_complex(file: ProblemFile) -> Method[Working[EliminationState]]:
    return _open_calculation(file, COMPLEX_STYLE, _complex_task)


def open_full_angle(file: ProblemFile) -> Method[Working[FullAngleState]]:
    return _open_calculation(file, FULL_ANGLE_STYLE, _full_angle_task)


def open_wu(file: ProblemFile) -> Method[Working[ProcedureState]]:
    return _open_calculation(file, WU_STYLE, _wu_task)


@dataclass(frozen=True)
class _CalculationTask(Generic[TaskStateT]):
    """What differs from one of these methods to another."""

    checker: TaskChecker[TaskStateT]
    hinter: TaskHinter[TaskStateT]
    terms: Sequence[tuple[str, Displayed]]  # shown with the problem, each under its heading
    entries_presenter: Presenter[TaskStateT] | None = None  # says which entries are wanted next


def _area_task(setting: GeometrySetting) -> _CalculationTask[EliminationState]:
    calculus = AreaCalculus(setting, real_names())
    checker = AreaChecker(calculus)
    return _CalculationTask(checker, AreaHinter(calculus), checker.terms)


def _vector_task(setting: GeometrySetting) -> _CalculationTask[EliminationState]:
    calculus = VectorCalculus(setting, real_names())
    checker = AreaChecker(calculus)
    return _CalculationTask(checker, VectorHinter(calculus), checker.terms)


def _complex_task(setting: GeometrySetting) -> _CalculationTask[EliminationState]:
    calculus = ComplexCalculus(setting, real_names())
    checker = EliminationChecker(calculus)
    return _CalculationTask(checker, ComplexHinter(calculus), checker.terms)


def _full_angle_task(setting: GeometrySetting) -> _CalculationTask[FullAngleState]:
    givens = AngleGivens(setting.knowledge)
    checker = FullAngleChecker(setting, givens, real_names())
    return _CalculationTask(checker, FullAngleHinter(setting, givens), [("Start", checker.goal)])


def _wu_task(setting: GeometrySetting) -> _CalculationTask[ProcedureState]:
    procedure = WuProcedure(setting)
    runner = ProcedureRunner(procedure.algorithm)
    terms = [("At", display_coordinates(procedure.coordinates))]
    return _CalculationTask(
        ProcedureChecker(runner), ProcedureHinter(runner), terms, ProcedurePresenter(runner)
    )


def _open_calculation(
    file: ProblemFile,
    style: MethodStyle,
    build_task: Callable[[GeometrySetting], _CalculationTask[TaskStateT]],
) -> Method[Working[TaskStateT]]:
    """Read the problem as one of plane geometry, and put the task's lines beside its figure."""
    setting = open_geometry(file)
    with errors_located_at(file.document["method"][0]):
        if setting.figure.is_solid:
            raise ReadError("This method is for plane figures only.")
        task = build_task(setting)
    find_fault = cache(partial(_refute_goal, setting))

    def draw(state: Working[TaskStateT]) -> Drawing:
        figure = draw_proof(ProofState.blank(setting))
        if task.entries_presenter is None:
            return figure
        return replace(figure, wanted=draw_if_possible(task.entries_presenter, state).wanted)

    title = Displayed(style.title[0].upper() + style.title[1:])
    method = formula_method(
        replace(geometry_problem(file, setting), terms=(("Method", title), *task.terms)),
        _CheckerWithFigure(task.checker, find_fault),
        task.hinter,
        new_checker=lambda: build_task(setting).checker,
        find_fault=find_fault,
        explains_model=style.asks_for_entries,
    )
    return replace(method, presenter=draw, content=GeometryContent(setting))


def _refute_goal(setting: GeometrySetting) -> Unsolvable | None:
    try:
        goals_of(ProofState.blank(setting))
    except UnsettledGoal as refutation:
        return as_unsolvable(setting.figure, refutation)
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
        self.start = checker.start
        self.goal = checker.goal
        self.skill = checker.skill

    def read(self, state: TaskStateT, typed: TypedLine) -> Displayed:
        return self._checker.read(state, typed)

    def judge(
        self, state: TaskStateT, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, TaskStateT]:
        verdict, after = self._checker.judge(state, typed, deadline)
        if after.is_complete and self._find_fault():
            return Verdict("undecided", "The goal fails in this figure. Tell your teacher."), state
        return verdict, after
