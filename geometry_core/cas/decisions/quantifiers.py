"""Implications between quantified conditions on real numbers, decided by z3."""

from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

import z3

from geometry_core.cas.decisions.results import Proved, Unsatisfiable
from geometry_core.cas.decisions.semialgebraic import find_model
from geometry_core.cas.decisions.z3_domain import Z3Domain
from geometry_core.cas.decisions.z3_encoding import encode_condition
from geometry_core.cas.errors import IllFormed, Undecided
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.protocol.deadline import Deadline

_QUANTIFIER_TACTICS = ("simplify", "blast-term-ite", "nlqsat")


class _Binder(NamedTuple):
    is_existential: bool
    variable: z3.ArithRef


class _PrenexFormula(NamedTuple):
    binders: list[_Binder]  # the outermost first
    body: z3.BoolRef


def decide_implication(
    premises: Sequence[Quantified], conclusion: Quantified, deadline: Deadline
) -> Proved | z3.ModelRef:
    """Prove that the premises imply the conclusion, or give values of the free variables at which
    they hold and it fails.

    Raises `Undecided` if z3 gives up, and `IllFormed` for a function that it cannot express.
    """
    numbers = Z3Domain(is_complex=False)
    formulas = [_encode(premise, label, numbers) for label, premise in enumerate(premises)]
    formulas.append(_encode(conclusion, len(premises), numbers, is_negated=True))
    constraints = [*numbers.definitions, *map(_quantify, formulas)]
    has_quantifiers = any(formula.binders for formula in formulas)
    if has_quantifiers:
        model = find_model(constraints, deadline, _QUANTIFIER_TACTICS)
    else:
        model = find_model(constraints, deadline)
    if isinstance(model, Unsatisfiable):
        return Proved()
    if has_quantifiers:
        # A pupil will be shown these values, so the question is asked again at that one point.
        free = {name for formula in (*premises, conclusion) for name in formula.free}
        fixed = [z3.Real(name) == value_of(model, name) for name in free]
        confirmation = find_model([*constraints, *fixed], deadline, _QUANTIFIER_TACTICS)
        if isinstance(confirmation, Unsatisfiable):
            raise Undecided
    return model


def value_of(model: z3.ModelRef, name: str) -> z3.ArithRef:
    """The value that the model gives to a free variable."""
    return model.eval(z3.Real(name), model_completion=True)


def _encode(
    formula: Quantified, label: int, numbers: Z3Domain, is_negated: bool = False
) -> _PrenexFormula:
    """Translate a formula or its negation. `label` keeps its bound variables apart from others'."""
    definition_count = len(numbers.definitions)
    premise = encode_condition(formula.premise, NumberSystem(), numbers)
    claim = encode_condition(formula.claim, NumberSystem(), numbers)
    # An auxiliary variable is defined outside all quantifiers, so it cannot depend on a bound one.
    if numbers.is_relaxed or (formula.prefix and len(numbers.definitions) > definition_count):
        raise IllFormed("Under a quantifier, only +, −, ×, ÷, whole powers and |x| may be used.")
    body = z3.And(premise, z3.Not(claim)) if is_negated else z3.Implies(premise, claim)
    binders = []
    renaming = []
    for quantifier, name in formula.prefix:
        original, renamed = z3.Real(name), z3.Real(f"{name}#{label}")
        renaming.append((original, renamed))
        is_existential = quantifier == "∃"
        binders.append(_Binder(not is_existential if is_negated else is_existential, renamed))
    if renaming:
        body = z3.substitute(body, *renaming)
    # Leading existential variables are left free, since the solver looks for values of those.
    return _PrenexFormula(list(dropwhile(lambda binder: binder.is_existential, binders)), body)


def _quantify(formula: _PrenexFormula) -> z3.BoolRef:
    result = formula.body
    for is_existential, variable in reversed(formula.binders):
        quantifier = z3.Exists if is_existential else z3.ForAll
        result = quantifier([variable], result)
    return result
