"""The test of whether a condition is in solved form, such as "x = 2 and y > 0"."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import prod

from geometry_core.cas.errors import Undecided
from geometry_core.cas.normal_forms.arithmetic import without_degrees
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import is_simplified
from geometry_core.expressions.text_printer import chain_links
from geometry_core.expressions.tree import (
    EULER,
    IMAGINARY_UNIT,
    Call,
    Condition,
    Junction,
    Node,
    Pow,
    Relation,
    Sym,
    as_rational,
    children,
    join_conditions,
    parts_of,
    relations,
    replace_subtrees,
    variables_of,
    walk,
)

_MAX_CASES = 256


def is_solved(condition: Condition, unknowns: Sequence[str]) -> bool:
    """Is every case of the condition in solved form?

    In such a case each relation on the unknowns has one of them alone on one side. An unknown that
    has an equation occurs in no other relation. May raise `Undecided`, as `disjunctive_cases` does.
    """
    return all(_is_solved_case(case, unknowns) for case in parts_of(condition, "or"))


def is_worked_out(forms: NormalForms, value: Node) -> bool:
    """Is it simplified? A logarithm or exponential that cannot be removed may take any form.

    So log 5/log 2 is an answer, as is e^(2πi/3), but log 8/log 2 is not.
    """
    value = without_degrees(value)
    if is_simplified(forms, value):
        return True
    kept = [part for part in walk(value) if _is_transcendental(part)]
    normal_parts = [part for form in forms.of(value)[:1] for part in walk(form)]
    if not kept or not any(_is_transcendental(p) or p == IMAGINARY_UNIT for p in normal_parts):
        return False
    if any(as_rational(form) is not None for part in kept for form in forms.of(part)):
        return False
    # No variable that a user can type starts with a bar.
    placeholders: dict[Node, Node] = {part: Sym(f"|{index}") for index, part in enumerate(kept)}
    operands = (operand for part in kept for operand in children(part))
    return is_simplified(forms, replace_subtrees(value, placeholders)) and all(
        is_simplified(forms, operand) for operand in operands
    )


def _is_transcendental(tree: Node) -> bool:
    if isinstance(tree, Pow):
        return tree.base == EULER
    return isinstance(tree, Call) and tree.name in ("e", "exp", "ln", "log")


def is_list_of_values(condition: Condition, unknowns: Sequence[str]) -> bool:
    """True of "x = 2 or x = 3", but not of "x > 2" or "x = 2a"."""
    equations = relations(condition)
    return (
        bool(equations)
        and all(
            equation.sign == "="
            and len(variables_of(equation)) <= 1
            and (isolated_unknown(equation, unknowns) or not variables_of(equation))
            for equation in equations
        )
        and bool(variables_of(condition))
    )


def final_values(condition: Condition) -> list[Node]:
    """The sides of its relations, but for the working inside a chain such as x = 6/2 = 3."""
    if isinstance(condition, Relation):
        return [condition.left, condition.right]
    equations = (
        [r for r in relations(condition) if r.sign in "=≈"] if condition.word == "and" else []
    )
    continued = {
        first.right
        for first, second in pairwise(equations)
        if first.right == second.left and not isinstance(first.right, Sym)
    }
    values = (value for part in condition.parts for value in final_values(part))
    return [value for value in values if value not in continued]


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
    simple = [conjunct for conjunct in conjuncts if isinstance(conjunct, Relation)]
    if len(simple) < len(conjuncts):
        return all(_is_solved_case(inner, unknowns) for inner in disjunctive_cases(case))
    # A relation without variables, such as 1 = 0, has yet to be read as true or false. The end of
    # a chain such as x = 6/2 = 3 is exempt.
    is_chain = isinstance(case, Junction) and chain_links(case) and variables_of(conjuncts[0])
    if not is_chain and not all(map(variables_of, simple)):
        return False
    determined = []
    bounded = set()
    opposite_variables = set()
    for relation in simple:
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
