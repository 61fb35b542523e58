"""Conditions in several unknowns, translated to formulas of z3 and decided there."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import z3

from geometry_core.cas.decisions.results import Unsatisfiable
from geometry_core.cas.decisions.semialgebraic import find_model, value_in
from geometry_core.cas.decisions.sign_cases import compute_constant
from geometry_core.cas.decisions.truth import (
    Query,
    depends_on_open_size,
    holds_exactly,
    is_inequality,
    scalar_difference,
)
from geometry_core.cas.decisions.z3_domain import Z3Domain, Z3Scalar, to_z3
from geometry_core.cas.errors import LimitExceeded, Undecided, Undefined
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import (
    Condition,
    Junction,
    Relation,
    to_node,
)
from geometry_core.protocol.deadline import Deadline

_MAX_SPURIOUS_MODELS = 12


class Satisfiable(NamedTuple):
    values: dict[str, complex | Fraction]  # Irrational ones are rounded.
    is_certain: bool  # False if a function or an integer was encoded only approximately


def decide_query(
    system: NumberSystem, query: Query, deadline: Deadline
) -> Satisfiable | Unsatisfiable:
    """Find values that meet the query, or prove that there are none. May raise `Undecided`."""
    numbers = Z3Domain(system.is_complex)
    constraints = [encode_condition(c, system, numbers) for c in query.holding]
    constraints += [z3.Not(encode_condition(c, system, numbers)) for c in query.failing]
    for _ in range(_MAX_SPURIOUS_MODELS):
        model = find_model([*numbers.definitions, *constraints], deadline)
        if isinstance(model, Unsatisfiable):
            if depends_on_open_size(system, query):
                raise Undecided  # Matrices of another size may meet the query.
            return model
        values = _values_in(model, numbers)
        if not numbers.has_signed_powers or len(values) != 1:
            return Satisfiable(values, is_certain=not numbers.is_relaxed)
        # The sign of a power was left open, so test the value, and exclude it if it is spurious.
        [(name, value)] = values.items()
        rational = Fraction(value.real)
        if _is_met_at(system, query, name, rational, deadline):
            return Satisfiable(values, is_certain=True)
        constraints.append(to_z3(numbers.variables[name].real) != to_z3(rational))
    raise Undecided


def _is_met_at(
    system: NumberSystem, query: Query, name: str, value: Fraction, deadline: Deadline
) -> bool:
    if system.kind(name) == "integer" and value.denominator > 1:
        return False
    at_value = replace(system, definitions={**system.definitions, name: to_node(value)})
    try:
        return compute_constant(
            at_value,
            lambda evaluate: query.is_met(partial(holds_exactly, evaluate=evaluate)),
            deadline,
        )
    except LimitExceeded:
        raise Undecided from None


def _values_in(model: z3.ModelRef, numbers: Z3Domain) -> dict[str, complex | Fraction]:
    values: dict[str, complex | Fraction] = {}
    for name, scalar in numbers.variables.items():
        real = value_in(model, to_z3(scalar.real)).value
        imaginary = value_in(model, to_z3(scalar.imaginary)).value
        values[name] = complex(real, imaginary) if imaginary else real
    return values


def encode_condition(condition: Condition, system: NumberSystem, numbers: Z3Domain) -> z3.BoolRef:
    """The condition as a formula, in which a relation is false wherever a side is undefined.

    The formula means that only together with `numbers.definitions`, which this may add to.
    """
    if isinstance(condition, Junction):
        parts = [encode_condition(part, system, numbers) for part in condition.parts]
        return z3.And(parts) if condition.word == "and" else z3.Or(parts)
    numbers.domain_conditions = []
    try:
        relation = _encode_relation(condition, Evaluator(system, numbers))
    except Undefined:
        return z3.BoolVal(False)
    except LimitExceeded:
        raise Undecided from None
    return z3.And(relation, *numbers.domain_conditions)


def _encode_relation(relation: Relation, evaluate: Evaluator[Z3Scalar]) -> z3.BoolRef:
    if not is_inequality(relation):
        parts = evaluate.difference_parts(relation.left, relation.right)
        are_equal = z3.And([part.vanishes for part in parts])
        return z3.Not(are_equal) if relation.sign == "≠" else are_equal
    difference = scalar_difference(relation, evaluate)
    excess = difference.sign_term if relation.sign in ">≥" else -difference.sign_term
    is_real = to_z3(difference.imaginary) == 0
    return z3.And(is_real, excess > 0 if relation.sign in "<>" else excess >= 0)
