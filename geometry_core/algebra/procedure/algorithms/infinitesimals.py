"""Orders of size, and the search for the step at which an argument with infinitesimals fails."""

from dataclasses import replace

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Steps,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, Branch
from geometry_core.cas.decisions.orders_of_magnitude import KINDS, size_of
from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Relation, Sym


def _world(sheet: Worksheet) -> Assumptions:
    return Assumptions(sheet.system, (Branch(sheet.system),), sheet.conditions)


def _kind(sheet: Worksheet, name: str, tree: Node) -> Ask:
    h = write(Sym(sheet.system.infinitesimal))
    how = (
        f"Find its first term in powers of {h}, with sin {h} = {h} − … and cos {h} = 1 − {h}²/2 + "
        "…. "
        "A positive power is infinitesimal, and a negative one infinite."
    )
    kind = size_of(_world(sheet), tree, sheet.field.deadline).kind
    return Ask(
        name,
        kind,
        f"the size of {write(tree)}: infinitesimal, appreciable or infinite",
        how,
        choices=KINDS,
    )


@procedure(
    "Orders of size",
    "Say how large each of the quantities u is. One that is finite and not infinitesimal is "
    "appreciable.",
    "h is infinitesimal; u = (3h^2, sin(h)/h, (1 + h)/h)",
    over="hyperreals",
)
def sizes(sheet: Worksheet) -> Steps:
    trees = sheet.given_trees("u")
    sheet.tables["The quantities"] = [
        ["", "", "size"],
        *([str(n), t, Slot(f"s{n}")] for n, t in enumerate(trees, 1)),
    ]
    yield [_kind(sheet, f"s{n}", tree) for n, tree in enumerate(trees, 1)]
    return "Values that are infinitely close may be multiplied by any of these but an infinite one."


@procedure(
    "Finding the flaw",
    "An argument starts from A ≈ B, and multiplies both sides by each of m in turn. Which step is "
    "not allowed?",
    "h is infinitesimal; A = h; B = h^2; m = (2 + h, 1/h)",
    over="hyperreals",
)
def flaw(sheet: Worksheet) -> Steps:
    world, multipliers = _world(sheet), sheet.given_trees("m")
    (left,), (right,) = (sheet.given_trees(name)[:1] for name in "AB")

    def is_true(a: Node, b: Node) -> bool:
        deadline = sheet.field.deadline
        return equality.is_equal(world, a, b, deadline) or size_of(world, a - b, deadline).order > 0

    sheet.require(is_true(left, right), "A and B must be infinitely close")
    table = sheet.tables["The argument"] = [
        ["step", "times", "gives", "size of the multiplier"],
        ["0", "", Relation(left, "≈", right)],
    ]
    lines, asks = [], []
    for number, tree in enumerate(multipliers, 1):
        left, right = (_times(sheet, side, tree) for side in (left, right))
        lines.append((left, right))
        table.append([str(number), tree, Relation(left, "≈", right), Slot(f"s{number}")])
        asks.append(_kind(sheet, f"s{number}", tree))
    yield asks
    first = next((n for n, ask in enumerate(asks, 1) if ask.value == "infinite"), 0)
    how = (
        "The difference of the sides is infinitesimal. Only a finite multiplier is sure to keep "
        "it so."
    )
    yield Ask(
        "flaw",
        first,
        "the number of the first step that is not allowed, or 0 if there is none",
        how,
    )
    if not first:
        return "Every multiplier is finite, so the argument is sound."
    holds = is_true(*lines[first - 1])
    yield ask_yes_or_no(
        "true",
        holds,
        f"whether the line after step {first} is true all the same",
        "Find the first term of the difference of its sides.",
    )
    return (
        "It is true, but it needs another proof."
        if holds
        else "So an infinite multiplier can turn a true line into a false one."
    )


def _times(sheet: Worksheet, side: Node, multiplier: Node) -> Node:
    """With what cancels cancelled, each quantity being taken as a letter."""
    bare = replace(sheet.system, definitions={})
    forms = Forms(Assumptions(bare, (Branch(bare),), ()))
    return min((*forms.of(side * multiplier)[::-1], side * multiplier), key=weight)
