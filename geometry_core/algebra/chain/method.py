"""The chain method: each line is an expression equal to the task's."""

from geometry_core.algebra.chain.checker import Chain, ChainState
from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.method import (
    HOW_TO_DEFINE,
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import at, open_setting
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
    with at(setting.entry):
        task = Chain(setting)
    return formula_method(
        algebra_problem(file, setting, task.goal),
        task,
        task,
        task.draw,
        new_checker=lambda: Chain(open_setting(file.document)),
        find_fault=task.find_fault,
    )
