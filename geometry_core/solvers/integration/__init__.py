"""The next step of an integral: by a method of school if one fits, and else by an algorithm."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.common.graphs import function_of
from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Integral,
    Neg,
    Node,
    Sym,
    swapped,
    terms_of,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.simplification import innermost, multiplied_out
from geometry_core.solvers.integration import ansatz, school
from geometry_core.solvers.integration.towers import Tower

_MOST_DEPTH = 14
_TRIED = (37.3, 5.3, 1.37, 0.37, 0.037, -0.37, -1.37, -5.3, -37.3)


@dataclass(frozen=True)
class Move:
    """The integral is `done`, plus the integrals of `left`."""

    done: Node
    left: tuple[Node, ...]
    how: str


def tower_for(forms: Forms, letter: str, tree: Node) -> Tower:
    """Its constants may be complex, for the sake of residues. Signs are those at one real point."""
    system = replace(forms.system, kinds=dict.fromkeys([letter, *variables_of(tree)], "real"))
    evaluate = exactly(system, 48, forms.deadline)
    evaluate.numbers.has_complex_constants = True
    bodies = [part.body for part in walk(tree) if isinstance(part, Integral)] or [tree]
    height = function_of(bodies[0], system, is_any_size=True)
    if (x := next((x for x in _TRIED if math.isfinite(height(x))), None)) is not None:
        evaluate.numbers.guide = lambda factor: (
            -1 if function_of(factor, system, is_any_size=True)(x) < 0 else 1
        )
    return Tower(evaluate, letter)


def steps(forms: Forms, line: Node, letter: str, constant: str) -> Iterator[Suggestion]:
    integrals = [part for part in walk(line) if isinstance(part, Integral)]
    if not integrals:
        yield Suggestion(
            f"= {write(line + Sym(constant))}",
            "Something small is missing.",
            "Any constant could be added.",
        )
        return
    # Integrals that are not elementary one by one may be so together.
    rest = swapped(line, dict.fromkeys(integrals, ZERO))
    tower = tower_for(forms, letter, line)
    together = Integral(scalar_to_tree(tower.evaluate(derivative(line - rest, letter))), letter)
    whole = total(t for t in terms_of(line) if not any(isinstance(p, Integral) for p in walk(t)))
    choices = [
        (line, integrals[0], all(_route(forms, letter, each.body) for each in integrals[1:]))
    ]
    choices.append((whole + together, together, len(integrals) > 1))
    for source, integral, is_worth_trying in choices:
        if is_worth_trying and (move := _route(forms, letter, integral.body)):
            signed = (
                -Integral(t.inner, letter) if isinstance(t, Neg) else Integral(t, letter)
                for t in move.left
            )
            change: dict[Node, Node] = {integral: move.done + total(signed)}
            after = innermost(source, change.get)[0]
            after = total(
                multiplied_out(forms, t) or t if isinstance(t, Neg) else t for t in terms_of(after)
            )
            if not any(
                isinstance(part, Integral) for part in walk(after)
            ) and constant not in variables_of(after):
                after += Sym(constant)
            named = write(integral) if len(write(integral)) < 70 else "the integral that is left"
            yield Suggestion(f"= {write(after)}", f"Look at {named}.", move.how)


def _route(forms: Forms, letter: str, tree: Node, depth: int = 0) -> Move | None:
    """The first move of a way that is known to go through to the end."""
    if depth < _MOST_DEPTH:
        for move in _moves(tower_for(forms, letter, tree), tree):
            forms.deadline.check()
            if all(_route(forms, letter, left, depth + 1) for left in move.left):
                return move
    return None


def _moves(tower: Tower, tree: Node) -> Iterator[Move]:
    value = tower.evaluate(tree)
    if not isinstance(value, Scalar):
        raise Undecided
    if value == 0:
        yield Move(ZERO, (), "The integrand is zero.")
        return
    for method in (_by_table, _by_terms, _by_parts, _by_fractions, _in_tower, _by_ansatz):
        with suppress(*ENGINE_FAILURES):
            yield from method(tower, tree, value)


def _by_table(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    if found := school.standard(tower, tree, value):
        yield Move(found[0], (), found[1])


def _by_terms(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    terms = terms_of(tree)
    if (
        len(terms) == 1
        and len(value.denominator) == 1 < len(value.numerator)
        and not any(g.kind == "cos" for g in value.generators)
    ):
        field = tower.field
        each = (
            field.context.from_dict({exponents: size})
            for exponents, size in value.numerator.terms()
        )
        terms = tuple(scalar_to_tree(field.quotient(top, value.denominator)) for top in each)
    if 1 < len(terms) <= 12:
        found = [school.standard(tower, term, tower.evaluate(term)) for term in terms]
        left = tuple(term for term, known in zip(terms, found, strict=True) if not known)
        yield Move(total(known[0] for known in found if known), left, "Integrate term by term.")


def _by_parts(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    if found := school.parts(tower, tree, value):
        u, v, rest = found
        written = -(derivative(u, tower.letter) * v)
        left = min(scalar_to_tree(-rest), written, key=weight)
        done = min(scalar_to_tree(tower.evaluate(u * v)), u * v, key=weight)
        yield Move(done, (left,), f"Integrate by parts, with u = {write(u)} and v = {write(v)}.")


def _by_fractions(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    ring = tower.top_ring(value)
    if ring.x != tower.x:
        return
    whole, proper = tower.parts(ring, value)
    top, bottom = (tower.field.of(part) for part in (proper.numerator, proper.denominator))
    pieces = [whole]
    for factor, power in ring.factors(bottom):
        above = ring.bezout(bottom / factor**power, factor**power, top)[0]
        for below in range(power, 0, -1):
            above, rest = ring.divide(above, factor)
            pieces.append(rest / factor**below)
    if len(left := tuple(scalar_to_tree(piece) for piece in pieces if piece != 0)) > 1:
        yield Move(
            ZERO, left, "Split it into partial fractions, dividing first if it is not proper."
        )


def _in_tower(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    ring = tower.top_ring(value)
    whole, proper = tower.parts(ring, value)
    if proper == 0:
        return
    if whole != 0:
        how = f"Divide, as polynomials in {write(ring.generator.tree)}, to leave a proper fraction."
        yield Move(ZERO, (scalar_to_tree(whole), scalar_to_tree(proper)), how)
    if reduction := tower.reduction(ring, value):
        v = write(scalar_to_tree(reduction.v))
        how = (
            f"V = {v} is a repeated factor below. By Hermite's reduction, find B so that the "
            f"derivative of B/V{'' if reduction.power == 2 else f'^{reduction.power - 1}'} takes "
            "away its highest power."
        )
        yield Move(scalar_to_tree(reduction.done), _left(reduction.rest), how)
    elif found := tower.logarithms(ring, proper):
        rest = value - tower.evaluate(derivative(done := total(found), tower.letter))
        how = (
            "No factor below is repeated, so A/D gives logarithms. Their coefficients are the "
            "constants z for which D and A − zD′ have a common factor, and that factor is what "
            "the logarithm is of. A complex pair gives an arctangent."
        )
        yield Move(done, _left(rest), how)


def _left(rest: Scalar) -> tuple[Node, ...]:
    return (scalar_to_tree(rest),) if rest != 0 else ()


def _by_ansatz(tower: Tower, tree: Node, value: Scalar) -> Iterator[Move]:
    if (found := ansatz.integral(tower, value)) is not None:
        how = (
            "Write down a sum of the same kinds of term, with unknown coefficients. Differentiate "
            "it, and compare coefficients with the integrand."
        )
        yield Move(found, (), how)
