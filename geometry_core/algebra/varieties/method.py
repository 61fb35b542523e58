"""Assembles the method for Decompose, in which each line is a union with the task's zeros."""

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import (
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import open_setting
from geometry_core.algebra.varieties.checker import DecompositionChecker
from geometry_core.algebra.varieties.hinter import DecompositionHinter
from geometry_core.algebra.varieties.task import DecompositionState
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
    with errors_located_at(setting.entry):
        checker = DecompositionChecker(setting)
    return formula_method(
        algebra_problem(file, setting, checker.goal),
        checker,
        DecompositionHinter(checker.task),
        new_checker=lambda: DecompositionChecker(open_setting(file.document)),
    )
