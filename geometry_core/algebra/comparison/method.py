"""The method for a Show: whose two sides are linked by a sign other than =."""

from geometry_core.algebra.chain.line_parser import LINKS, Links, read_links
from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.method import HOW_TO_TYPE, algebra_problem, formula_method
from geometry_core.algebra.common.setting import AlgebraSetting, at, open_setting
from geometry_core.algebra.comparison.checker import Comparing, ComparisonState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.documents.proof_file import Document
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="a chain of comparisons",
    work_noun="work",
    line_kind="formula",
    prompt="A sign, and the next step",
    instructions=(
        "Go from the left side to the right. Start each line with the sign that links it to "
        "the line before: `=`, or a sign like the one in the task. You can type `<=` and "
        "`>=`.",
        HOW_TO_TYPE,
    ),
)


def open_comparison(file: ProblemFile) -> Method[Working[ComparisonState]]:
    setting = open_setting(file.document)
    with at(setting.entry):
        task = _open_task(setting)
    return formula_method(
        algebra_problem(file, setting, task.goal),
        task,
        task,
        task.draw,
        new_checker=lambda: _open_task(open_setting(file.document)),
        find_fault=task.find_fault,
    )


def is_comparison(document: Document) -> bool:
    """Is the task a Show: with a sign other than =? One with only = is a plain chain."""
    if "show" not in document:
        return False
    setting = open_setting(document)
    with at(setting.entry):
        return set(_goal_links(setting).signs) != {"="}


def _goal_links(setting: AlgebraSetting) -> Links:
    return read_links(TypedLine(setting.entry.text, 0), setting.vocabulary, LINKS)


def _open_task(setting: AlgebraSetting) -> Comparing:
    return Comparing(setting, _goal_links(setting))
