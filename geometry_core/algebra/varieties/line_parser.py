"""A line under Decompose: cases joined by "or", any of which may be a closure."""

import re
from dataclasses import dataclass
from itertools import product

from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import shown
from geometry_core.expressions.condition_parser import read_condition, spelt_out
from geometry_core.expressions.parser import Vocabulary
from geometry_core.expressions.tree import NEVER, Condition, Node, Relation, joined, parts_of
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

MOST_CASES = 16
_BREAK = r"\bor\b|∨"
_CLOSURE = re.compile(r"(?i)\s*(?:the\s+)?(?:closure(?:\s+of)?|sat)\s*(?=\()")


@dataclass(frozen=True)
class Case:
    relations: tuple[Relation, ...]
    is_closure: bool = False


def read_cases(typed: TypedLine, vocabulary: Vocabulary) -> list[Case]:
    if not _CLOSURE.search(typed.body):
        return _cases(read_condition(typed.text, vocabulary, typed.start))
    found = []
    for start, end in typed.pieces(_BREAK):
        closure = _CLOSURE.match(typed.text, start, end)
        condition = read_condition(
            typed.text[:end], vocabulary, closure.end() if closure else start
        )
        found += [Case(case.relations, bool(closure)) for case in _cases(condition)]
    return _few(found)


def _few(cases: list[Case]) -> list[Case]:
    if len(cases) > MOST_CASES:
        raise ReadError(f"A line may have {MOST_CASES} cases at most.", mistake="limit")
    return cases


def _cases(condition: Condition) -> list[Case]:
    if isinstance(condition := spelt_out(condition), Relation):
        if condition.sign not in "=≠":
            raise ReadError("Complex numbers have no order. Use only = and ≠.")
        return [Case((condition,))]
    if condition.word == "or":
        return _few([case for part in condition.parts for case in _cases(part)])
    found = [Case(())]
    for part in condition.parts:
        found = _few([Case(a.relations + b.relations) for a, b in product(found, _cases(part))])
    return found


def written(cases: list[Case]) -> Displayed:
    pieces: list[Node | Condition | str] = []
    for case in cases:
        whole = joined("and", case.relations)
        is_bracketed = case.is_closure or (cases[1:] and parts_of(whole, "and")[1:])
        opening = "closure(" if case.is_closure else "("
        pieces += ["  or  ", *([opening, whole, ")"] if is_bracketed else [whole])]
    found = shown(*(pieces[1:] or [NEVER]))
    return Displayed(found.text.replace("( ", "(").replace(" )", ")"), math=found.math)
