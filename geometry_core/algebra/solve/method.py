"""Assembles the method for Solve, in which each line keeps the solutions of the task."""

from functools import partial

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import (
    HOW_TO_DEFINE,
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import open_setting
from geometry_core.algebra.solve.checker import SolveChecker
from geometry_core.algebra.solve.hinter import SolveHinter
from geometry_core.algebra.solve.presenter import draw_solutions
from geometry_core.algebra.solve.task import SolveState, SolveTask
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="solving",
    work_noun="work",
    line_kind="formula",
    prompt="The next equation or inequality",
    instructions=(
        "Write a whole equation or inequality on each line. Join cases with `or`, as in `x = "
        "2 or x = 3`, and the equations of a system with `and`. If nothing solves it, write "
        "`no solution`.",
        f"{HOW_TO_TYPE} {HOW_TO_DEFINE}",
    ),
    redraw="when finished",
)


def open_solve(file: ProblemFile) -> Method[Working[SolveState]]:
    setting = open_setting(file.document)
    with errors_located_at(setting.entry):
        task = SolveTask(setting)
        checker = SolveChecker(task)
    return formula_method(
        algebra_problem(file, setting, task.goal),
        checker,
        SolveHinter(task, checker.milestones),
        partial(draw_solutions, task),
        new_checker=lambda: SolveChecker(SolveTask(open_setting(file.document))),
    )
