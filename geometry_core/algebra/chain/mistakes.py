"""Why a line is not equal: the numbers that show it, and the slip that would explain it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions, Branch
from geometry_core.cas.decisions.equality import Refutation, seems_equal
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.number_system import SCALAR_KINDS, NumberSystem
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Value
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    rebuilt,
    total,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.phrasing import listed

_MOST_NODES_TRIED = 1_500  # in all the variants of a line together
_LONGEST_VALUE = 70


def value_text(value: Value, system: NumberSystem) -> str:
    with balls.precision(balls.USUAL_BITS):
        tree, is_exact = sampling.shown(value, system)
    return write(tree) if is_exact else f"about {write(tree)}"


def point_text(at: dict[str, Value], system: NumberSystem) -> str:
    named = (f"{write(Sym(name))} = {value_text(value, system)}" for name, value in at.items())
    return listed(named).replace("= about", "≈")


def evidence(found: Refutation, system: NumberSystem, subject: str, other: str) -> str:
    """Without letters, the right value would be the answer, so it is not given."""
    place = f"With {point_text(found.at, system)}, " if found.at else ""
    if found.found is None:
        text = f"{place}{other} has a value, but {subject} has none: {found.why}."
    else:
        own, right = (value_text(value, system) for value in (found.found, found.expected))
        is_unspoken = write(sampling.UNSPOKEN) in (own, right)
        if is_unspoken or own == right or max(len(own), len(right)) > _LONGEST_VALUE:
            is_slight = own == right and not is_unspoken
            text = f"{place}{subject} and {other} differ{', if only slightly' * is_slight}."
        else:
            text = f"{place}{subject} is {own}, " + (
                f"but {other} is {right}." if place else f"and {other} is not."
            )
    return text[0].upper() + text[1:]


def slip(
    world: Assumptions, last: Node, line: Node, found: Refutation, deadline: Deadline
) -> tuple[str, str]:
    """The kind of mistake, and a sentence about it. `last` is an accepted line."""
    if found.found is None:
        return "undefined", ""
    size = sum(1 for _ in walk(line))
    for kind, advice, before, after in islice(
        _theories(world.system, last, line), _MOST_NODES_TRIED // size
    ):
        with suppress(*ENGINE_FAILURES), balls.precision(balls.USUAL_BITS):
            fits = all(
                part.contains(0) for part in coordinates(found.evaluate.difference(before, after))
            )
            if fits and seems_equal(world, before, after, deadline):
                return kind, advice
    named = variables_of(last, line)
    if any(world.system.kind(name) not in SCALAR_KINDS for name in named):
        flat = replace(world.system, kinds=dict.fromkeys(named, "real"))
        uses_parts = any(isinstance(part, Call) and part.arguments for part in walk(last + line))
        with suppress(*ENGINE_FAILURES):
            if not uses_parts and seems_equal(
                Assumptions(flat, (Branch(flat),), ()), last, line, deadline
            ):
                return "factors-swapped", "It would hold for numbers, but here ab need not be ba."
    if any(isinstance(part, Num) and part.places for part in walk(line)) and not found.at:
        return "rounded", "Decimals count as exact here, so do not round."
    return "false", ""


def _theories(
    system: NumberSystem, last: Node, line: Node
) -> Iterator[tuple[str, str, Node, Node]]:
    part: Node
    has_order = bool(system.signature or system.matrix_size)
    swapped_advice = "Two factors have changed places, and here their order matters."
    for tree in (last, line) if has_order else ():
        for part in (part for part in walk(tree) if isinstance(part, Mul)):
            other = _with(tree, part, Mul(part.factors[::-1]))
            yield (
                "factors-swapped",
                swapped_advice,
                *((other, line) if tree is last else (last, other)),
            )
    yield "sign", "It is the negative of what it should be.", last, Neg(line)
    for part in walk(last):
        inner = (
            part.base
            if isinstance(part, Pow)
            else next(iter(getattr(part, "arguments", ())), getattr(part, "denominator", None))
        )
        if isinstance(inner, Add):
            spread = total(_spread(part, inner, term) for term in inner.terms)
            yield (
                "term-by-term",
                f"{write(part)[:50]} cannot be worked out term by term.",
                _with(last, part, spread),
                line,
            )
    for part in walk(line):
        for term in part.terms if isinstance(part, Add) else ():
            advice = f"Check the sign in front of {write(unsigned(term))[:50]}."
            yield "sign", advice, last, _with(line, term, -term)
    for part in walk(last):
        if isinstance(part, Neg) and isinstance(part.inner, Add):
            careless = total([-part.inner.terms[0], *part.inner.terms[1:]])
            yield (
                "sign",
                "A minus before a bracket changes every sign inside it.",
                _with(last, part, careless),
                line,
            )


def _spread(part: Node, whole: Node, term: Node) -> Node:
    is_kept = isinstance(term, Neg) and not isinstance(part, Div)
    return -_with(part, whole, unsigned(term)) if is_kept else _with(part, whole, term)


def _with(tree: Node, old: Node, new: Node) -> Node:
    """That very node replaced, and not others like it."""
    return new if tree is old else rebuilt(tree, lambda part: _with(part, old, new))
