"""Orders of magnitude, and the search for the step at which an argument with infinitesimals fails.

The givens name one infinitesimal, and every other quantity is a formula in it.
"""

from dataclasses import replace

from geometry_core.algebra.procedure.algorithm import Ask, Steps, ask_yes_or_no, procedure
from geometry_core.algebra.procedure.worksheet import Slot, TableRows, Worksheet
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.decisions.orders_of_magnitude import MAGNITUDES, leading_term
from geometry_core.cas.normal_forms.forms import NormalForms, complexity
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Relation, Sym


@procedure(
    "Orders of size",
    "Say how large each of the quantities u is. One that is finite and not infinitesimal is "
    "appreciable.",
    "h is infinitesimal; u = (3h^2, sin(h)/h, (1 + h)/h)",
    over="hyperreals",
)
def orders_of_size(sheet: Worksheet) -> Steps:
    """The classification of hyperreal numbers by the leading term of their series.

    Givens: an infinitesimal, and a list u of formulas in it.
    Entries:
        sk: infinitesimal, appreciable or infinite, for the k-th of them. They come in any order.
    """
    quantities = sheet.given_trees("u")
    table: TableRows = [["", "", "size"]]
    for k, quantity in enumerate(quantities, 1):
        table.append([str(k), quantity, Slot(f"s{k}")])
    sheet.tables["The quantities"] = table
    yield [_ask_magnitude(sheet, f"s{k}", quantity) for k, quantity in enumerate(quantities, 1)]
    return "Values that are infinitely close may be multiplied by any of these but an infinite one."


@procedure(
    "Finding the flaw",
    "An argument starts from A ≈ B, and multiplies both sides by each of m in turn. Which step is "
    "not allowed?",
    "h is infinitesimal; A = h; B = h^2; m = (2 + h, 1/h)",
    over="hyperreals",
)
def finding_the_flaw(sheet: Worksheet) -> Steps:
    """A check of the rule that A ≈ B may be multiplied by a finite number, but by no infinite one.

    Givens: an infinitesimal, infinitely close formulas A and B, and a list m of multipliers.
    Entries:
        sk: infinitesimal, appreciable or infinite, for the k-th multiplier, in any order.
        flaw: the number of the first infinite multiplier, or 0 if there is none.
        true: if there is one, whether the sides are infinitely close after it all the same.
    """
    multipliers = sheet.given_trees("m")
    lines = [Relation(sheet.given_trees("A")[0], "≈", sheet.given_trees("B")[0])]
    sheet.require(_holds(sheet, lines[0]), "A and B must be infinitely close")
    table: TableRows = [["step", "times", "gives", "size of the multiplier"], ["0", "", lines[0]]]
    sheet.tables["The argument"] = table
    asks = []
    for k, multiplier in enumerate(multipliers, 1):
        left = _multiply(sheet, lines[-1].left, multiplier)
        right = _multiply(sheet, lines[-1].right, multiplier)
        lines.append(Relation(left, "≈", right))
        table.append([str(k), multiplier, lines[-1], Slot(f"s{k}")])
        asks.append(_ask_magnitude(sheet, f"s{k}", multiplier))
    magnitudes: list[str] = yield asks
    flawed_step = magnitudes.index("infinite") + 1 if "infinite" in magnitudes else 0
    yield Ask(
        "flaw",
        flawed_step,
        "the number of the first step that is not allowed, or 0 if there is none",
        "The difference of the sides is infinitesimal. Only a finite multiplier is sure to keep "
        "it so.",
    )
    if flawed_step == 0:
        return "Every multiplier is finite, so the argument is sound."
    is_true = _holds(sheet, lines[flawed_step])
    yield ask_yes_or_no(
        "true",
        is_true,
        f"whether the line after step {flawed_step} is true all the same",
        "Find the first term of the difference of its sides.",
    )
    if is_true:
        return "It is true, but it needs another proof."
    return "So an infinite multiplier can turn a true line into a false one."


def _assumptions(sheet: Worksheet) -> Assumptions:
    return Assumptions(sheet.system, (SolutionBranch(sheet.system),), sheet.conditions)


def _ask_magnitude(sheet: Worksheet, name: str, quantity: Node) -> Ask:
    h = write(Sym(sheet.system.infinitesimal))
    return Ask(
        name,
        leading_term(_assumptions(sheet), quantity, sheet.field.deadline).kind,
        f"the size of {write(quantity)}: infinitesimal, appreciable or infinite",
        f"Find its first term in powers of {h}, with sin {h} = {h} − … and "
        f"cos {h} = 1 − {h}²/2 + …. A positive power is infinitesimal, and a negative one "
        "infinite.",
        choices=MAGNITUDES,
    )


def _holds(sheet: Worksheet, line: Relation) -> bool:
    """Are its sides equal, or is their difference infinitesimal?"""
    assumptions, deadline = _assumptions(sheet), sheet.field.deadline
    if equality.is_equal(assumptions, line.left, line.right, deadline):
        return True
    return leading_term(assumptions, line.left - line.right, deadline).order > 0


def _multiply(sheet: Worksheet, side: Node, multiplier: Node) -> Node:
    """The product in its shortest form. Defined names are kept, as if they were variables."""
    system = replace(sheet.system, definitions={})
    forms = NormalForms(Assumptions(system, (SolutionBranch(system),), ()))
    candidates = [*reversed(forms.of(side * multiplier)), side * multiplier]
    return min(candidates, key=complexity)
