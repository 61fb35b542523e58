"""Assembles the chain method, in which each line is an expression equal to the task's."""

from functools import partial

from geometry_core.algebra.chain.checker import ChainChecker
from geometry_core.algebra.chain.hinter import ChainHinter
from geometry_core.algebra.chain.presenter import draw_chain
from geometry_core.algebra.chain.state import ChainState
from geometry_core.algebra.chain.task_solvers import solver_for
from geometry_core.algebra.chain.tasks import open_task
from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import (
    HOW_TO_DEFINE,
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import open_setting
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="a chain of equal expressions",
    work_noun="work",
    line_kind="formula",
    prompt="= and the next step",
    instructions=(
        "Start each line with `=`, and write something equal to the line before. Take steps "
        "as small as you like.",
        f"{HOW_TO_TYPE} {HOW_TO_DEFINE}",
    ),
    redraw="when finished",
)


def open_chain(file: ProblemFile) -> Method[Working[ChainState]]:
    setting = open_setting(file.document)
    with errors_located_at(setting.entry):
        task = open_task(setting)
        solver = solver_for(task)
        checker = ChainChecker(task, solver.min_lines)
    hinter = ChainHinter(task, solver, checker.milestones)
    return formula_method(
        algebra_problem(file, setting, task.goal),
        checker,
        hinter,
        partial(draw_chain, task),
        new_checker=lambda: ChainChecker(open_task(open_setting(file.document)), solver.min_lines),
        find_fault=hinter.find_fault,
    )
