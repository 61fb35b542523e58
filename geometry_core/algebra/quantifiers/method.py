"""Assembles the method for Eliminate, in which each line is equivalent to the task."""

from functools import partial

from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import (
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import open_setting
from geometry_core.algebra.quantifiers.checker import QuantifierChecker
from geometry_core.algebra.quantifiers.hinter import QuantifierHinter
from geometry_core.algebra.quantifiers.presenter import draw_answer
from geometry_core.algebra.quantifiers.state import QuantifierState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="quantifier elimination",
    work_noun="work",
    line_kind="formula",
    prompt="The same, with a quantifier fewer",
    instructions=(
        "Each line must hold for exactly the same values as the task. Write `exists t:` or "
        "`for all t:` before a condition, and join conditions with `and`, `or` and `implies`."
        " The last line has no quantifier, and may be just `true` or `false`.",
        HOW_TO_TYPE,
    ),
    symbols=(("∃", "there exists"), ("∀", "for all")),
)


def open_elimination(file: ProblemFile) -> Method[Working[QuantifierState]]:
    setting = open_setting(file.document)
    with errors_located_at(setting.entry):
        checker = QuantifierChecker(setting)
    return formula_method(
        algebra_problem(file, setting, checker.goal),
        checker,
        QuantifierHinter(checker.givens),
        partial(draw_answer, checker.problem),
        new_checker=lambda: QuantifierChecker(open_setting(file.document)),
    )
