"""Opens a file whose task is "Procedure:", and puts its checker, hinter and presenter together."""

from dataclasses import replace
from functools import partial

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import HOW_TO_TYPE, algebra_problem, formula_method
from geometry_core.algebra.common.setting import open_setting
from geometry_core.algebra.procedure.catalogue import ProcedureCatalogue
from geometry_core.algebra.procedure.checker import ProcedureChecker
from geometry_core.algebra.procedure.hinter import ProcedureHinter
from geometry_core.algebra.procedure.presenter import ProcedurePresenter
from geometry_core.algebra.procedure.runner import ProcedureState
from geometry_core.algebra.procedure.setting import make_runner, run_trial, with_default_headers
from geometry_core.algebra.procedure.variants import make_variant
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


def open_procedure(
    catalogue: ProcedureCatalogue, file: ProblemFile
) -> Method[Working[ProcedureState]]:
    """Raises `ReadError` unless the file names a procedure that can finish on its givens."""
    setting = open_setting(with_default_headers(file.document, catalogue))
    with errors_located_at(setting.entry):
        algorithm = catalogue.find(setting.entry.text)
        runner = make_runner(setting, algorithm)
        answer_length = run_trial(runner)
    checker = ProcedureChecker(runner)
    method = formula_method(
        replace(algebra_problem(file, setting, checker.goal), has_others=True),
        checker,
        ProcedureHinter(runner),
        ProcedurePresenter(runner),
        new_checker=lambda: ProcedureChecker(make_runner(setting, algorithm)),
        explains_model=True,
    )
    return replace(method, make_variant=partial(make_variant, setting, algorithm, answer_length))
