"""The construction method: each line draws a curve, marks a point or proves a step."""

from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.construction.checking.checker import ConstructionChecker
from geometry_core.geometry.construction.goal_prover import WuAndRuleProver
from geometry_core.geometry.construction.hints.hinter import ConstructionHinter
from geometry_core.geometry.construction.presenter import draw_construction
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.construction.task import open_task
from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.presentation.problem_statement import displayed_givens
from geometry_core.protocol.methods import Method
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Displayed

STYLE = MethodStyle(
    title="construction",
    work_noun="construction",
    line_kind="action",
    prompt="Draw, or mark a point",
    instructions=(
        "Choose a tool above the figure and click points, or type: `Draw the circle with centre A "
        "through B`, `Draw line AB`, `Let C be the point where c1 and c2 meet`. A point that you "
        "place by eye can be dragged, and your construction must survive that. It finishes by "
        "itself when it is right. `Done`, or “Test it”, shows what breaks it.",
    ),
    summarise=lambda task, goal: (task, goal.partition(", so")[0]),
)


def open_construction(file: ProblemFile) -> Method[ConstructionState]:
    """Open a `Construct:` exercise, or raise `ReadError`."""
    task = open_task(file.document, file.position)
    conditions = "; ".join(condition.text for condition in task.goal)
    problem = file.problem(
        position=coordinates_of(task.solved),
        givens=displayed_givens(task.given),
        task="Construct",
        goal=Displayed(f"{listed(task.wanted)}, so that {conditions}"),
        terms=(("Tools", Displayed(listed(task.tools))),),
    )
    checker = ConstructionChecker(task, WuAndRuleProver())
    return Method(
        problem,
        checker,
        ConstructionHinter(checker, file.proof_lines),
        draw_construction,
        reasons=tuple(rule.name for rule in task.given.allowed_in_order),
    )
