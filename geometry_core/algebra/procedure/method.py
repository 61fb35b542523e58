"""The method for Procedure: each line is the next entry of an algorithm."""

from dataclasses import replace
from functools import partial

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.method import (
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import AlgebraSetting, at, open_setting
from geometry_core.algebra.procedure.catalogue import completed
from geometry_core.algebra.procedure.checker import Procedure, ProcedureState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="a procedure",
    work_noun="work",
    line_kind="formula",
    prompt="The next entry",
    instructions=(
        "Write the entry that is asked for, as `b1 = 5` or just `5`. You may show your "
        "working: `b1 = 2*4 - 3 = 5`. A row is `(2, 5, 24)`.",
        HOW_TO_TYPE,
    ),
    asks_for_entries=True,
    goal_is_prose=True,
    summarise=lambda task, goal: (goal.partition(". ")[0], ""),
)


def open_procedure(file: ProblemFile) -> Method[Working[ProcedureState]]:
    setting = open_setting(completed(file.document))
    with at(setting.entry):
        task = Procedure(setting)
    method = formula_method(
        replace(algebra_problem(file, setting, task.goal), has_others=True),
        task,
        task,
        task.draw,
        new_checker=lambda: Procedure(open_setting(completed(file.document))),
        explains_model=True,
    )
    return replace(method, make_variant=partial(_variant_text, setting, task))


def _variant_text(setting: AlgebraSetting, task: Procedure, seed: int) -> str | None:
    if (givens := task.another(seed)) is None:
        return None
    kept = (
        f"{header.title()}: {entry.text}\n"
        for header in ("title", "over", "division", "tolerance", "procedure")
        for entry in setting.document.get(header, ())
    )
    return f"Given:\n{givens}{''.join(kept)}"
