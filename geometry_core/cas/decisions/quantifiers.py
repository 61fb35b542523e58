"""Conditions with quantifiers, as questions for z3."""

from collections.abc import Sequence
from typing import Any

import z3

from geometry_core.cas.decisions import semialgebraic, z3_encoding
from geometry_core.cas.errors import IllFormed, Undecided
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.protocol.deadline import Deadline


def differing(holding: Sequence[Quantified], failing: Quantified, deadline: Deadline) -> Any:
    """A model of the free letters in which all of `holding` are true and `failing` is not."""
    numbers, system = z3_encoding.Terms(False), NumberSystem()
    bodies, prefixes = [], []
    for number, formula in enumerate((*holding, failing)):
        before = len(numbers.facts)
        premise, claim = (
            z3_encoding.formula(part, system, numbers) for part in (formula.premise, formula.claim)
        )
        if numbers.is_loose or (formula.prefix and len(numbers.facts) > before):
            raise IllFormed(
                "Under a quantifier, only +, −, ×, ÷, whole powers and |x| may be used."
            )
        is_last = number == len(holding)
        body = z3.And(premise, z3.Not(claim)) if is_last else z3.Implies(premise, claim)
        own = [(z3.Real(name), z3.Real(f"{name}#{number}")) for _, name in formula.prefix]
        bodies.append(z3.substitute(body, *own) if own else body)
        prefixes.append(
            [
                ((kind == "∃") != is_last, new)
                for (kind, _), (_, new) in zip(formula.prefix, own, strict=True)
            ]
        )
    wanted, has_quantifiers = list(numbers.facts), False
    for body, prefix in zip(bodies, prefixes, strict=True):
        # Those in front that only ask for a value can be left free.
        start = next((n for n, (exists, _) in enumerate(prefix) if not exists), len(prefix))
        for exists, letter in prefix[start:][::-1]:
            body, has_quantifiers = (z3.Exists if exists else z3.ForAll)([letter], body), True
        wanted.append(body)
    if not has_quantifiers:
        return semialgebraic.model_of(wanted, deadline)
    model = semialgebraic.model_of(wanted, deadline, ("simplify", "blast-term-ite", "nlqsat"))
    if model is not None:
        # What is shown to a student is asked again, of that one point.
        free = {name for formula in (*holding, failing) for name in formula.free}
        fixed = [z3.Real(name) == model.eval(z3.Real(name), model_completion=True) for name in free]
        if (
            semialgebraic.model_of(
                [*wanted, *fixed], deadline, ("simplify", "blast-term-ite", "nlqsat")
            )
            is None
        ):
            raise Undecided
    return model


def value_of(model: Any, name: str) -> Any:
    return model.eval(z3.Real(name), model_completion=True)
