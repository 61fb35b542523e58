"""Proposes the elimination of one real quantifier: by substitution, or else by projection.

As in cylindrical algebraic decomposition, the truth of the result can change only where a
coefficient, a discriminant or a resultant vanishes. A short condition on their signs is found by
counterexample-guided synthesis: it is guessed from sample points, and z3 supplies more points
until the guess is right.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, takewhile
from typing import NamedTuple

import z3

from geometry_core.cas.decisions import quantifiers
from geometry_core.cas.decisions.results import Proved
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.polynomials import sign_conditions
from geometry_core.cas.polynomials.named_ring import NamedRing
from geometry_core.cas.rings import (
    coefficients_in,
    degree_in,
    distinct,
    evaluate_at,
    initial_of,
    irreducible_factors,
    pseudo_remainder,
    resultant_in,
)
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    ZERO,
    Condition,
    Node,
    Relation,
    Sym,
    join_conditions,
    map_sides,
    parts_of,
    relations,
    substitute_variables,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.phrasing import listed

_MAX_GUESSES = 60
_MAX_QUOTED_CHARACTERS = 49


class QuantifierStep(NamedTuple):
    result: Quantified
    look: str
    how: str


def elimination_steps(
    formula: Quantified, givens: Sequence[Quantified], deadline: Deadline
) -> Iterator[QuantifierStep]:
    """Steps on the innermost block of like quantifiers, the cheapest first.

    With no quantifier left, it proposes "true" and "false". May raise `Undecided`.
    """
    if not formula.prefix:
        look = "Does it depend on its letters at all?"
        how = "Suppose that it fails, and look for a contradiction."
        yield QuantifierStep(Quantified((), ALWAYS), look, how)
        yield QuantifierStep(Quantified((), NEVER), look, "Its parts contradict each other.")
        return
    quantifier = _innermost_quantifier(formula)
    block = [name for _, name in takewhile(lambda b: b[0] == quantifier, reversed(formula.prefix))]
    for name in block:
        yield from _substitute_from_equation(formula, name, deadline)
    ring = _ring_led_by(block, formula.premise, formula.claim)
    polynomials = _irreducible_factors(ring, [formula.premise, formula.claim], deadline)

    def highest_degree(name: str) -> int:
        return max((degree_in(p, ring.names.index(name)) for p in polynomials), default=0)

    for name in sorted(block, key=highest_degree):
        if quantifier == "∃" and formula.premise == ALWAYS:
            yield from _lower_degrees(formula, name, deadline)
        yield _project(formula, name, ring, givens, deadline)


def _innermost_quantifier(formula: Quantified) -> str:
    quantifier, _ = formula.prefix[-1]
    return quantifier


def _unbind(formula: Quantified, name: str) -> Quantified:
    return replace(formula, prefix=tuple(binder for binder in formula.prefix if binder[1] != name))


def _ring_led_by(names: list[str], *conditions: Condition) -> NamedRing:
    """Polynomials in these variables, followed by the conditions' other variables."""
    return NamedRing([*names, *(name for name in variables_of(*conditions) if name not in names)])


def _equations_in(name: str, condition: Condition) -> list[Relation]:
    """The conjuncts that are equations with this variable in them."""
    conjuncts = (part for part in parts_of(condition, "and") if isinstance(part, Relation))
    return [part for part in conjuncts if part.sign == "=" and name in variables_of(part)]


def _substitute_from_equation(
    formula: Quantified, name: str, deadline: Deadline
) -> Iterator[QuantifierStep]:
    """The one-point rule: "∃x: x = t and P(x)" and "∀x: x = t implies P(x)" both say P(t)."""
    if _innermost_quantifier(formula) != "∃":
        equations = _equations_in(name, formula.premise)
    elif formula.premise == ALWAYS:
        equations = _equations_in(name, formula.claim)
    else:
        return
    for equation in equations:
        ring = _ring_led_by([name], equation)
        numerator, divisors = ring.numerator_and_divisors(equation.left - equation.right, deadline)
        row = coefficients_in(numerator, 0)
        if len(row) != 2 or not all(p.is_constant() for p in (row[1], *divisors)):
            continue
        coefficient = int(row[1].leading_coefficient())
        value = ring.to_tree(-row[0] if coefficient > 0 else row[0]) / abs(coefficient)
        result = replace(
            _unbind(formula, name),
            claim=_use_equation(formula.claim, equation, name, value),
            premise=_use_equation(formula.premise, equation, name, value),
        )
        look = f"Remove {write(Sym(name))}: an equation gives it."
        how = f"Put {write(Relation(Sym(name), '=', value))} into the rest."
        yield QuantifierStep(result, look, how)


def _use_equation(condition: Condition, equation: Relation, name: str, value: Node) -> Condition:
    """Drop the equation from the conjunction, and put its value for the variable in the rest."""
    rest = join_conditions(
        "and", (part for part in parts_of(condition, "and") if part is not equation)
    )
    return map_sides(rest, lambda side: substitute_variables(side, {name: value}))


def _lower_degrees(formula: Quantified, name: str, deadline: Deadline) -> Iterator[QuantifierStep]:
    """Reduce the claim's equations modulo a monic one of the least degree. The quantifier stays."""
    ring = _ring_led_by([name], formula.claim)
    polynomials: dict[Relation, IntegerMPoly] = {}
    for equation in _equations_in(name, formula.claim):
        numerator, divisors = ring.numerator_and_divisors(equation.left - equation.right, deadline)
        if degree_in(numerator, 0) > 0 and all(divisor.is_constant() for divisor in divisors):
            polynomials[equation] = numerator
    monic = [equation for equation, p in polynomials.items() if initial_of(p).is_constant()]
    if not monic:
        return
    pivot = min(monic, key=lambda equation: degree_in(polynomials[equation], 0))
    reduced: dict[Condition, Condition] = {}
    for equation, polynomial in polynomials.items():
        if equation != pivot and degree_in(polynomial, 0) >= degree_in(polynomials[pivot], 0):
            remainder = pseudo_remainder(polynomial, polynomials[pivot], deadline)
            reduced[equation] = Relation(ring.to_tree(ring.normalise(remainder)), "=", ZERO)
    if reduced:
        claim = join_conditions(
            "and", (reduced.get(part, part) for part in parts_of(formula.claim, "and"))
        )
        look = f"First lower the powers of {write(Sym(name))}."
        how = f"Use {write(pivot)} in the other equations."
        yield QuantifierStep(replace(formula, claim=claim), look, how)


def _project(
    formula: Quantified,
    name: str,
    ring: NamedRing,
    givens: Sequence[Quantified],
    deadline: Deadline,
) -> QuantifierStep:
    """Eliminate the variable by a sign condition. Raises `Undecided` if none is found."""
    target = Quantified(((_innermost_quantifier(formula), name),), formula.claim, formula.premise)
    unaffected: list[Condition] = []
    if formula.premise == ALWAYS:
        conjuncts = parts_of(formula.claim, "and")
        unaffected = [part for part in conjuncts if name not in variables_of(part)]
        target = replace(
            target, claim=join_conditions("and", (c for c in conjuncts if c not in unaffected))
        )
    polynomials = _irreducible_factors(ring, [target.premise, target.claim], deadline)
    context = [*givens, *(Quantified((), part) for part in unaffected)]
    for projection in _projection_sets(polynomials, ring.names.index(name), deadline):
        candidates = [ring.normalise(polynomial) for polynomial in projection]
        condition = _find_sign_condition(target, context, ring, candidates, deadline)
        if condition is not None:
            claim = (
                NEVER if condition == NEVER else join_conditions("and", [*unaffected, condition])
            )
            look = f"Remove {write(Sym(name))}, which is innermost and of the lowest degree."
            result = Quantified(_unbind(formula, name).prefix, claim)
            return QuantifierStep(result, look, _projection_advice(name, condition))
    raise Undecided


def _projection_advice(name: str, condition: Condition) -> str:
    polynomials = dict.fromkeys(write(relation.left) for relation in relations(condition))
    if not polynomials:
        return "Try some values of the other letters. Do they matter?"
    quoted = listed(text for text in polynomials if len(text) <= _MAX_QUOTED_CHARACTERS)
    return (
        "The answer can change only where a leading coefficient, a discriminant or a resultant in "
        f"{write(Sym(name))} is zero. Try a point for each sign of {quoted or 'those'}."
    )


def _irreducible_factors(
    ring: NamedRing, conditions: Sequence[Condition], deadline: Deadline
) -> list[IntegerMPoly]:
    """Of the numerators and the divisors of all the relations."""
    polynomials = []
    for condition in conditions:
        for relation in relations(condition):
            numerator, divisors = ring.numerator_and_divisors(
                relation.left - relation.right, deadline
            )
            polynomials += [numerator, *divisors]
    return _distinct_factors(polynomials)


def _distinct_factors(polynomials: Iterable[IntegerMPoly]) -> list[IntegerMPoly]:
    return distinct(factor for p in polynomials for factor in irreducible_factors(p))


def _projection_sets(
    polynomials: list[IntegerMPoly], variable: int, deadline: Deadline
) -> Iterator[list[IntegerMPoly]]:
    """Two sets of polynomials that are free of the variable with this index.

    The first has the coefficients, resultants and discriminants. The second adds derivatives, as
    Thom's lemma suggests, in case the signs of the first cannot tell the regions apart.
    """
    with_variable = [p for p in polynomials if degree_in(p, variable) > 0]
    nonlinear = [p for p in with_variable if degree_in(p, variable) > 1]
    derivatives = [p.derivative(variable) for p in nonlinear]
    projected = [p for p in polynomials if p not in with_variable]
    projected += [c for p in with_variable for c in coefficients_in(p, variable)]
    pairs = [*combinations(with_variable, 2), *zip(nonlinear, derivatives, strict=True)]
    projected += [resultant_in(p, q, variable, deadline) for p, q in pairs]
    basic = _distinct_factors(projected)
    yield basic
    derivatives += [p.derivative(variable) for p in derivatives if degree_in(p, variable) > 1]
    extra = [resultant_in(p, q, variable, deadline) for p in derivatives for q in with_variable]
    extra += [p.derivative(index) for p in basic for index, n in enumerate(p.degrees()) if n > 1]
    yield distinct([*basic, *_distinct_factors(extra)])


def _find_sign_condition(
    target: Quantified,
    context: Sequence[Quantified],
    ring: NamedRing,
    polynomials: list[IntegerMPoly],
    deadline: Deadline,
) -> Condition | None:
    """A condition on the polynomials' signs that is equivalent to the target in the context.

    None if their signs do not determine the target, or if too many guesses fail.
    """
    trees = [ring.to_tree(p) for p in polynomials]
    z3_terms = [evaluate_at(p, [z3.Real(name) for name in ring.names]) for p in polynomials]
    # A condition on few polynomials is best, and then one on short polynomials of low degree.
    costs = [1 + len(p) / 50 + int(p.total_degree()) / 100 for p in polynomials]
    signs_where_true: set[sign_conditions.SignVector] = set()
    signs_where_false: set[sign_conditions.SignVector] = set()
    for _ in range(_MAX_GUESSES):
        cases = sign_conditions.separating_formula(signs_where_true, signs_where_false, costs)
        if cases is None:
            return None
        conjunctions = (
            join_conditions("and", (Relation(trees[index], sign, ZERO) for index, sign in case))
            for case in cases
        )
        guess = Quantified((), join_conditions("or", conjunctions))
        missed = quantifiers.decide_implication([*context, target], guess, deadline)
        if not isinstance(missed, Proved):
            signs_where_true.add(tuple(_sign_at(missed, term) for term in z3_terms))
            continue
        surplus = quantifiers.decide_implication([*context, guess], target, deadline)
        if isinstance(surplus, Proved):
            return guess.claim
        signs_where_false.add(tuple(_sign_at(surplus, term) for term in z3_terms))
    return None


def _sign_at(model: z3.ModelRef, term: z3.ArithRef) -> int:
    is_positive = z3.is_true(model.eval(term > 0, model_completion=True))
    is_negative = z3.is_true(model.eval(term < 0, model_completion=True))
    if is_positive:
        return 1
    return -1 if is_negative else 0
