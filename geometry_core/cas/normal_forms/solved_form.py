"""The test of whether a condition is in solved form, such as "x = 2 and y > 0"."""

from collections.abc import Sequence
from itertools import product
from math import prod

from geometry_core.cas.errors import Undecided
from geometry_core.expressions.text_printer import chain_links
from geometry_core.expressions.tree import (
    Condition,
    Junction,
    Node,
    Relation,
    Sym,
    join_conditions,
    parts_of,
    variables_of,
)

_MAX_CASES = 256


def is_solved(condition: Condition, unknowns: Sequence[str]) -> bool:
    """Is every case of the condition in solved form?

    In such a case each relation on the unknowns has one of them alone on one side. An unknown that
    has an equation occurs in no other relation. May raise `Undecided`, as `disjunctive_cases` does.
    """
    return all(_is_solved_case(case, unknowns) for case in parts_of(condition, "or"))


def isolated_unknown(relation: Relation, unknowns: Sequence[str]) -> str | None:
    """The unknown that stands alone on one side and does not occur on the other."""
    for side, other_side in ((relation.left, relation.right), (relation.right, relation.left)):
        if not isinstance(side, Sym) or side.name not in unknowns:
            continue
        if side.name not in variables_of(other_side):
            return side.name
    return None


def side_opposite(relation: Relation, unknown: str) -> Node:
    """The side other than that on which the unknown stands alone."""
    return relation.right if relation.left == Sym(unknown) else relation.left


def disjunctive_cases(condition: Condition) -> list[Condition]:
    """The cases of its disjunctive normal form. Raises `Undecided` if they are too many."""
    if isinstance(condition, Relation):
        return [condition]
    cases_by_part = [disjunctive_cases(part) for part in condition.parts]
    if condition.word == "or":
        return [case for cases in cases_by_part for case in cases]
    if prod(map(len, cases_by_part)) > _MAX_CASES:
        raise Undecided
    return [join_conditions("and", choice) for choice in product(*cases_by_part)]


def _is_solved_case(case: Condition, unknowns: Sequence[str]) -> bool:
    """True of "x = y + 1 and y > 0", but not of "x = y + 1 and y = 2" or "x = 2 and x > 0"."""
    conjuncts = parts_of(case, "and")
    relations = [conjunct for conjunct in conjuncts if isinstance(conjunct, Relation)]
    if len(relations) < len(conjuncts):
        return all(_is_solved_case(inner, unknowns) for inner in disjunctive_cases(case))
    # A relation without variables, such as 1 = 0, has yet to be read as true or false. The end of
    # a chain such as x = 6/2 = 3 is exempt.
    is_chain = isinstance(case, Junction) and chain_links(case) and variables_of(conjuncts[0])
    if not is_chain and not all(map(variables_of, relations)):
        return False
    determined = []
    bounded = set()
    opposite_variables = set()
    for relation in relations:
        variables = set(variables_of(relation))
        if variables.isdisjoint(unknowns):
            continue
        unknown = isolated_unknown(relation, unknowns)
        if unknown is None:
            return False
        if relation.sign in "=≈":
            determined.append(unknown)
        else:
            bounded.add(unknown)
        opposite_variables |= variables - {unknown}
    has_repeats = len(set(determined)) < len(determined)
    return not has_repeats and (bounded | opposite_variables).isdisjoint(determined)
