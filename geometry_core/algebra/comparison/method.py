"""Assembles the method for a Show whose two sides are linked by a sign other than =."""

from functools import partial

from geometry_core.algebra.chain.line_parser import LINK_SIGNS
from geometry_core.algebra.common.checker import Working
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.method import (
    HOW_TO_TYPE,
    algebra_problem,
    formula_method,
)
from geometry_core.algebra.common.setting import open_setting, read_number_system, read_task
from geometry_core.algebra.comparison.checker import ComparisonChecker
from geometry_core.algebra.comparison.hinter import ComparisonHinter
from geometry_core.algebra.comparison.presenter import draw_comparison
from geometry_core.algebra.comparison.state import ComparisonState
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.documents.proof_file import Document
from geometry_core.expressions.tokenizer import tokenize
from geometry_core.protocol.errors import ReadError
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
    with errors_located_at(setting.entry):
        checker = ComparisonChecker(setting)
        hinter = ComparisonHinter(checker.links, checker.milestones)
    return formula_method(
        algebra_problem(file, setting, checker.goal),
        checker,
        hinter,
        partial(draw_comparison, setting, checker.links.goal),
        new_checker=lambda: ComparisonChecker(open_setting(file.document)),
        find_fault=hinter.find_fault,
    )


def is_comparison(document: Document) -> bool:
    """Is the task a Show with a sign other than =? Only its tokens are looked at."""
    if "show" not in document:
        return False
    _, entry = read_task(document)
    # Among vectors "~" is the dual, and elsewhere it is "≈".
    has_vectors = bool(read_number_system(document).geometry)
    try:
        tokens = tokenize(entry.text, (), has_vectors=has_vectors)
    except ReadError:
        return False  # opening the problem will report this, with its place in the file
    return any(token.kind in set(LINK_SIGNS) - {"="} for token in tokens)
