"""What is said of a line that loses or gains solutions. A lost solution itself is never named."""

from collections.abc import Callable
from contextlib import suppress

from geometry_core.cas.decisions.truth import is_order
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED,
    Condition,
    Junction,
    Num,
    Relation,
    each_relation,
    joined,
    relations,
    terms_of,
    total,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.equations.systems import isolated

Find = Callable[[list[Condition], list[Condition]], str]
GAINED = (
    "Yes, but take care: squaring or clearing denominators has let in values that may not solve "
    "the problem. Check them at the end."
)
STRAY = (
    "No solution is lost, but not all of these solve the problem. Try each in it, and drop those "
    "that fail."
)
_MOST_TERMS_TRIED = 6


def fault(
    last: Condition,
    line: Condition,
    find: Find,
    problem: Condition,
    unknowns: list[str],
    is_loss: bool,
) -> tuple[str, str]:
    """The kind of mistake, and the message."""
    stray = ""
    with suppress(Undecided):
        stray = find([line], [last])
        for kind, advice, mended in _repairs(line, unknowns) if stray or is_loss else ():
            if not find([problem], [mended]) and not find([mended], [last]):
                return kind, " ".join(filter(None, [_evidence(stray), advice]))
    if stray and len(relations(line)) < min(len(unknowns), len(relations(last))):
        return "gained-root", f"{_evidence(stray)} Keep the other equations too, joined by “and”."
    if (
        stray
        and is_loss
        and all(isolated(part, unknowns) for part in relations(line))
        and any(isinstance(part, Num) and part.places for part in walk(line))
    ):
        return (
            "rounded",
            "That is not a solution. Decimals count as exact, unless a tolerance is given.",
        )
    if stray:
        return "false" if is_loss else "gained-root", _evidence(stray)
    if any(map(is_order, relations(problem))):
        return (
            "lost-root",
            f"This loses solutions: {find([problem], [line])} solves the problem, but not your "
            "line.",
        )
    return "lost-root", (
        "This loses a solution of the problem. Have you divided by something that can be zero, or "
        "taken only one root where there are more?"
    )


def _evidence(stray: str) -> str:
    return f"Your line holds for {stray}, but the line before it does not." if stray else ""


def _repairs(line: Condition, unknowns: list[str]) -> list[tuple[str, str, Condition]]:
    found, parts = [], relations(line)
    if any(map(is_order, parts)):
        turned = each_relation(line, lambda r: Relation(r.left, REVERSED[r.sign], r.right))
        advice = "Multiplying or dividing by a negative number reverses an inequality."
        found.append(("not-reversed", advice, turned))
    if isinstance(line, Junction) and line.word == "and":
        advice = "“And” asks for both at once. Alternatives are joined by “or”."
        found.append(("and-for-or", advice, joined("or", line.parts)))
    if len(parts) > 1 and all(isolated(part, unknowns) for part in parts):
        negated = each_relation(line, lambda r: Relation(r.left, r.sign, -r.right))
        found.append(("sign", "Check the signs: x − a = 0 gives x = a.", negated))
    if isinstance(line, Relation) and len(variables_of(line)) == 1:
        left, right = list(terms_of(line.left)), list(terms_of(line.right))
        for place, term in list(enumerate(left + right))[::-1][:_MOST_TERMS_TRIED]:
            both = [-each if n == place else each for n, each in enumerate(left + right)]
            mended = Relation(total(both[: len(left)]), line.sign, total(both[len(left) :]))
            advice = (
                f"Check the sign of {write(unsigned(term))}."
                if len(left + right) > 2
                else "Check the sign."
            )
            found += [("sign", advice, mended)] * (mended != line)
    return found


def ending(line: str, last: Condition, is_found: bool, is_rounded: bool) -> Suggestion:
    if is_found:
        return Suggestion(
            line,
            "Do all your values really solve the problem?",
            "Try each in the original, and against the givens.",
        )
    if any(map(is_order, relations(last))):
        look = "Where is it zero, or without a value? Only there can its sign change."
        return Suggestion(
            line,
            look,
            "Mark those points on a line, and try one value from each stretch between them.",
        )
    if is_rounded:
        return Suggestion(
            line,
            "Decimals will do here.",
            "Find where the sign changes, and close in on each root.",
        )
    return Suggestion(
        line,
        "What has been done to the unknown?",
        "Undo it on both sides, with the inverse function, and keep every value that fits.",
    )
