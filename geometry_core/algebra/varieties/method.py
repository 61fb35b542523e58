"""The method for Decompose: each line is a union of cases with the same complex zeros."""

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.method import HOW_TO_TYPE, algebra_problem, formula_method
from geometry_core.algebra.common.setting import at, open_setting
from geometry_core.algebra.varieties.checker import Decompose, DecompositionState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="decomposition",
    work_noun="work",
    line_kind="formula",
    prompt="The cases, joined by “or”",
    instructions=(
        "Write all the cases on each line, as in `(x = 0 and y = 1) or (x != 0 and xy = 2)`. "
        "Together they must have the same solutions as the task, complex ones included.",
        HOW_TO_TYPE,
    ),
)


def open_decomposition(file: ProblemFile) -> Method[Working[DecompositionState]]:
    setting = open_setting(file.document)
    with at(setting.entry):
        task = Decompose(setting)
    return formula_method(
        algebra_problem(file, setting, task.goal),
        task,
        task,
        new_checker=lambda: Decompose(open_setting(file.document)),
    )
