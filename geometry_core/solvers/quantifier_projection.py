"""Removes one quantifier: by an equation that gives its letter, or else by projection.

The result can change only where a coefficient, a discriminant or a resultant vanishes. A short
condition on their signs is guessed from points, and z3 supplies points until it is right.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import z3

from geometry_core.cas.decisions import quantifiers
from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.cas.polynomials import rings, sign_conditions
from geometry_core.cas.polynomials.rings import Letters, coefficients, degree
from geometry_core.expressions.quantifiers import Quantified
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    ZERO,
    Condition,
    Relation,
    Sym,
    each_side,
    joined,
    parts_of,
    relations,
    substituted,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.phrasing import listed

_MOST_GUESSES = 60


class Removal(NamedTuple):
    result: Quantified
    look: str
    how: str


def removals(
    formula: Quantified, givens: Sequence[Quantified], deadline: Deadline
) -> Iterator[Removal]:
    if not formula.prefix:
        for constant in (ALWAYS, NEVER):
            how = (
                "Suppose that it fails, and look for a contradiction."
                if constant == ALWAYS
                else "Its parts contradict each other."
            )
            yield Removal(Quantified((), constant), "Does it depend on its letters at all?", how)
        return
    kind, innermost = formula.prefix[-1][0], list[str]()
    for own, name in formula.prefix[::-1]:
        if own != kind:
            break
        innermost.append(name)
    for name in innermost:
        yield from _by_equation(formula, name, kind, deadline)
    ring = Letters(
        [
            *innermost,
            *(n for n in variables_of(formula.premise, formula.claim) if n not in innermost),
        ]
    )
    polys = _polynomials(ring, [formula.premise, formula.claim], deadline)
    for name in sorted(
        innermost, key=lambda n: max((degree(p, ring.names.index(n)) for p in polys), default=0)
    ):
        yield from _by_division(formula, name, deadline) if kind == "∃" else ()
        yield _by_projection(formula, name, ring, givens, deadline)


def _without(formula: Quantified, name: str) -> Quantified:
    return replace(formula, prefix=tuple(pair for pair in formula.prefix if pair[1] != name))


def _by_equation(
    formula: Quantified, name: str, kind: str, deadline: Deadline
) -> Iterator[Removal]:
    held = parts_of(formula.claim if kind == "∃" else formula.premise, "and")
    look = f"Remove {write(Sym(name))}: an equation gives it."
    for part in () if kind == "∃" and formula.premise != ALWAYS else held:
        if not (isinstance(part, Relation) and part.sign == "=" and name in variables_of(part)):
            continue
        ring = Letters([name, *(other for other in variables_of(part) if other != name)])
        top, divisors = ring.quotient(part.left - part.right, deadline)
        row = coefficients(top, 0)
        if len(row) == 2 and row[1].is_constant() and all(d.is_constant() for d in divisors):
            size = int(row[1].leading_coefficient())
            value = ring.tree(row[0] * (-1 if size > 0 else 1)) / abs(size)

            def put(condition: Condition, own: Relation = part, value: Any = value) -> Condition:
                kept = joined("and", (p for p in parts_of(condition, "and") if p is not own))
                return each_side(kept, lambda side: substituted(side, {name: value}))

            after = replace(
                _without(formula, name), claim=put(formula.claim), premise=put(formula.premise)
            )
            yield Removal(
                after, look, f"Put {write(Relation(Sym(name), '=', value))} into the rest."
            )


def _by_division(formula: Quantified, name: str, deadline: Deadline) -> Iterator[Removal]:
    """It lowers the degrees, and leaves the quantifier."""
    ring = Letters([name, *(other for other in variables_of(formula.claim) if other != name)])
    parts, polys = parts_of(formula.claim, "and"), {}
    for part in parts if formula.premise == ALWAYS else ():
        if isinstance(part, Relation) and part.sign == "=" and name in variables_of(part):
            top, divisors = ring.quotient(part.left - part.right, deadline)
            if degree(top, 0) > 0 and all(divisor.is_constant() for divisor in divisors):
                polys[part] = top
    monic = [part for part, poly in polys.items() if rings.initial(poly).is_constant()]
    if (own := min(monic, key=lambda part: degree(polys[part], 0), default=None)) is None:
        return
    changes: dict[Condition, Condition] = {
        part: Relation(ring.tree(ring.tidy(rings.remainder(poly, polys[own], deadline))), "=", ZERO)
        for part, poly in polys.items()
        if part != own and degree(poly, 0) >= degree(polys[own], 0)
    }
    if changes:
        claim = joined("and", (changes.get(part, part) for part in parts))
        look = f"First lower the powers of {write(Sym(name))}."
        yield Removal(
            replace(formula, claim=claim), look, f"Use {write(own)} in the other equations."
        )


def _polynomials(ring: Letters, conditions: Sequence[Condition], deadline: Deadline) -> list[Poly]:
    found = []
    for relation in (relation for condition in conditions for relation in relations(condition)):
        top, divisors = ring.quotient(relation.left - relation.right, deadline)
        found += [part for poly in (top, *divisors) for part in rings.factors(poly)]
    return rings.distinct(found)


def _by_projection(
    formula: Quantified, name: str, ring: Letters, givens: Sequence[Quantified], deadline: Deadline
) -> Removal:
    kind, place = formula.prefix[-1][0], ring.names.index(name)
    target, apart = Quantified(((kind, name),), formula.claim, formula.premise), list[Condition]()
    if formula.premise == ALWAYS:
        parts = parts_of(formula.claim, "and")
        apart = [part for part in parts if name not in variables_of(part)]
        target = replace(target, claim=joined("and", (p for p in parts if p not in apart)))
    polys = _polynomials(ring, [target.premise, target.claim], deadline)
    context = [*givens, *(Quantified((), part) for part in apart)]
    for candidates in _projections(polys, place, deadline):
        if (
            found := _guessed(target, context, ring, list(map(ring.tidy, candidates)), deadline)
        ) is not None:
            named = [write(relation.left) for relation in relations(found)]
            short = listed(text for text in dict.fromkeys(named) if len(text) < 50)
            how = (
                f"The answer can change only where a leading coefficient, a discriminant or a "
                f"resultant in {write(Sym(name))} is zero. Try a point for each sign of "
                f"{short or 'those'}."
            )
            look = f"Remove {write(Sym(name))}, which is innermost and of the lowest degree."
            claim = NEVER if found == NEVER else joined("and", [*apart, found])
            return Removal(
                Quantified(_without(formula, name).prefix, claim),
                look,
                how if named else "Try some values of the other letters. Do they matter?",
            )
    raise Undecided


def _projections(polys: list[Poly], place: int, deadline: Deadline) -> Iterator[list[Poly]]:
    """Ever more polynomials without that letter, in case their signs do not yet tell enough."""
    own = [poly for poly in polys if degree(poly, place) > 0]
    found = [poly for poly in polys if poly not in own] + [
        c for p in own for c in coefficients(p, place)
    ]
    pairs = [
        *combinations(own, 2),
        *((p, p.derivative(place)) for p in own if degree(p, place) > 1),
    ]
    found += [rings.resultant(p, q, place, deadline) for p, q in pairs]
    yield (parts := rings.distinct(part for poly in found for part in rings.factors(poly)))
    slopes = [p.derivative(place) for p in own if degree(p, place) > 1]
    slopes += [p.derivative(place) for p in slopes if degree(p, place) > 1]
    found = [rings.resultant(p, q, place, deadline) for p in slopes for q in own]
    found += [p.derivative(n) for p in parts for n, size in enumerate(p.degrees()) if size > 1]
    yield rings.distinct([*parts, *(part for poly in found for part in rings.factors(poly))])


def _guessed(
    target: Quantified,
    context: Sequence[Quantified],
    ring: Letters,
    polys: list[Poly],
    deadline: Deadline,
) -> Condition | None:
    trees = [ring.tree(poly) for poly in polys]
    terms = [rings.at(poly, [z3.Real(name) for name in ring.names]) for poly in polys]
    costs = [1 + len(poly) / 50 + int(poly.total_degree()) / 100 for poly in polys]
    wanted, others = set[sign_conditions.Signs](), set[sign_conditions.Signs]()
    for _ in range(_MOST_GUESSES):
        if (cases := sign_conditions.parting(wanted, others, costs)) is None:
            return None
        guess = Quantified(
            (),
            joined(
                "or",
                (joined("and", (Relation(trees[p], s, ZERO) for p, s in case)) for case in cases),
            ),
        )
        if (model := quantifiers.differing([*context, target], guess, deadline)) is not None:
            wanted.add(_signs(model, terms))
        elif (model := quantifiers.differing([*context, guess], target, deadline)) is not None:
            others.add(_signs(model, terms))
        else:
            return guess.claim
    return None


def _signs(model: Any, terms: list[Any]) -> sign_conditions.Signs:
    tests = (
        (model.eval(t > 0, model_completion=True), model.eval(t < 0, model_completion=True))
        for t in terms
    )
    return tuple(z3.is_true(above) - z3.is_true(below) for above, below in tests)
