"""Reads and writes a line under Decompose: cases joined by "or", any of which may be a closure.

An example is "(x = 0 and y = 1) or closure(x ≠ 0 and xy = 2)".
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.expressions.condition_parser import expand_plus_minus, read_condition
from geometry_core.expressions.tree import NEVER, Condition, Relation, join_conditions
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

_MAX_CASES = 16
_OR = r"\bor\b|∨"
_CLOSURE = re.compile(r"(?i)\s*(?:the\s+)?(?:closure(?:\s+of)?|sat)\s*(?=\()")


@dataclass(frozen=True)
class VarietyCase:
    """The points at which some equations and inequations all hold, or their Zariski closure."""

    relations: tuple[Relation, ...]
    is_closure: bool = False


def read_cases(typed: TypedLine, vocabulary: Vocabulary) -> list[VarietyCase]:
    """Raises `ReadError` if the line cannot be read, has an inequality, or has too many cases."""
    if not _CLOSURE.search(typed.body):
        return _to_cases(read_condition(typed.text, vocabulary, typed.start))
    cases = []
    for start, end in typed.pieces(_OR):
        closure = _CLOSURE.match(typed.text, start, end)
        condition = read_condition(
            typed.text[:end], vocabulary, closure.end() if closure else start
        )
        cases += [replace(case, is_closure=bool(closure)) for case in _to_cases(condition)]
    return _within_limit(cases)


def display_cases(cases: Sequence[VarietyCase]) -> Displayed:
    pieces: list[Condition | str] = []
    for case in cases:
        if pieces:
            pieces.append("  or  ")
        conjunction = join_conditions("and", case.relations)
        if case.is_closure:
            pieces += ["closure(", conjunction, ")"]
        elif len(cases) > 1 and len(case.relations) > 1:
            pieces += ["(", conjunction, ")"]
        else:
            pieces.append(conjunction)
    displayed = display(*pieces) if pieces else display(NEVER)
    return Displayed(displayed.text.replace("( ", "(").replace(" )", ")"), math=displayed.math)


def _to_cases(condition: Condition) -> list[VarietyCase]:
    """Its disjunctive normal form, with each ± written out."""
    condition = expand_plus_minus(condition)
    if isinstance(condition, Relation):
        if condition.sign not in "=≠":
            raise ReadError("Complex numbers have no order. Use only = and ≠.")
        return [VarietyCase((condition,))]
    if condition.word == "or":
        return _within_limit([case for part in condition.parts for case in _to_cases(part)])
    cases = [VarietyCase(())]
    for part in condition.parts:
        pairs = product(cases, _to_cases(part))
        cases = _within_limit([VarietyCase(a.relations + b.relations) for a, b in pairs])
    return cases


def _within_limit(cases: list[VarietyCase]) -> list[VarietyCase]:
    if len(cases) > _MAX_CASES:
        raise ReadError(f"A line may have {_MAX_CASES} cases at most.", mistake="limit")
    return cases
