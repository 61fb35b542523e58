"""Diagnoses a line that is not equal to the one before, by trying the usual mistakes.

Each hypothesis alters one of the two lines, by undoing the mistake in the new line or by making it
in the old. If the two then agree at sample points, that mistake is reported. This affects only the
wording of a verdict that is already "false".
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.decisions.equality import Counterexample, seems_equal
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.number_system import SCALAR_KINDS, NumberSystem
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
    map_children,
    strip_minus,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline

_MAX_NODES_TRIED = 1_500  # in all the hypotheses about one line together
_MAX_QUOTED_CHARACTERS = 50


class ChainMistake(NamedTuple):
    slug: str  # as stored with the verdict
    message: str = ""


class _Hypothesis(NamedTuple):
    """The mistake explains the line if these two are equal."""

    mistake: ChainMistake
    previous: Node
    line: Node


def diagnose(
    assumptions: Assumptions,
    previous: Node,
    line: Node,
    counterexample: Counterexample,
    deadline: Deadline,
) -> ChainMistake:
    """The mistake that would turn `previous`, which is right, into `line`, which is refuted."""
    if counterexample.actual is None:
        return ChainMistake("undefined")
    max_hypotheses = _MAX_NODES_TRIED // sum(1 for _ in walk(line))
    for hypothesis in islice(_hypotheses(assumptions.system, previous, line), max_hypotheses):
        with suppress(*ENGINE_FAILURES), balls.precision(balls.DEFAULT_BITS):
            # One evaluation, at the counterexample, rules out most hypotheses.
            parts = counterexample.evaluate.difference_parts(hypothesis.previous, hypothesis.line)
            fits = all(part.contains(0) for part in parts)
            if fits and seems_equal(assumptions, hypothesis.previous, hypothesis.line, deadline):
                return hypothesis.mistake
    if _holds_only_for_numbers(assumptions.system, previous, line, deadline):
        message = "It would hold for numbers, but here ab need not be ba."
        return ChainMistake("factors-swapped", message)
    if not counterexample.point and any(
        isinstance(part, Num) and part.places for part in walk(line)
    ):
        return ChainMistake("rounded", "Decimals count as exact here, so do not round.")
    return ChainMistake("false")


def _holds_only_for_numbers(
    system: NumberSystem, previous: Node, line: Node, deadline: Deadline
) -> bool:
    """Would the two be equal if their noncommuting variables were real numbers?"""
    variables = variables_of(previous, line)
    if all(system.kind(name) in SCALAR_KINDS for name in variables):
        return False
    # Functions such as V are trivial on real numbers, so agreement there would show nothing.
    if any(isinstance(part, Call) and part.arguments for part in walk(previous + line)):
        return False
    reals = replace(system, kinds=dict.fromkeys(variables, "real"))
    with suppress(*ENGINE_FAILURES):
        return seems_equal(
            Assumptions(reals, (SolutionBranch(reals),), ()), previous, line, deadline
        )
    return False


def _hypotheses(system: NumberSystem, previous: Node, line: Node) -> Iterator[_Hypothesis]:
    if system.signature or system.matrix_size:
        yield from _swapped_factors(previous, line)
    mistake = ChainMistake("sign", "It is the negative of what it should be.")
    yield _Hypothesis(mistake, previous, Neg(line))
    yield from _false_linearity(previous, line)
    yield from _wrong_signs(previous, line)


def _swapped_factors(previous: Node, line: Node) -> Iterator[_Hypothesis]:
    message = "Two factors have changed places, and here their order matters."
    mistake = ChainMistake("factors-swapped", message)
    for altered in _with_one_product_reversed(previous):
        yield _Hypothesis(mistake, altered, line)
    for altered in _with_one_product_reversed(line):
        yield _Hypothesis(mistake, previous, altered)


def _with_one_product_reversed(tree: Node) -> Iterator[Node]:
    for part in walk(tree):
        if isinstance(part, Mul):
            yield _replace_node(tree, part, Mul(part.factors[::-1]))


def _false_linearity(previous: Node, line: Node) -> Iterator[_Hypothesis]:
    """(a + b)² taken for a² + b², and the like for a function or a denominator."""
    for part in walk(previous):
        match part:
            case Pow(Add() as inner, _) | Call(_, (Add() as inner, *_)) | Div(_, Add() as inner):
                termwise = total(_apply_to_term(part, inner, term) for term in inner.terms)
                message = f"{_quote(part)} cannot be worked out term by term."
                altered = _replace_node(previous, part, termwise)
                yield _Hypothesis(ChainMistake("term-by-term", message), altered, line)


def _apply_to_term(operation: Node, inner_sum: Node, term: Node) -> Node:
    """A minus stays outside a power or a function, as when (a − b)² is taken for a² − b²."""
    if isinstance(term, Neg) and not isinstance(operation, Div):
        return -_replace_node(operation, inner_sum, term.inner)
    return _replace_node(operation, inner_sum, term)


def _wrong_signs(previous: Node, line: Node) -> Iterator[_Hypothesis]:
    """One term of the line has the wrong sign, or −(a + b) was taken for −a + b."""
    for part in walk(line):
        if isinstance(part, Add):
            for term in part.terms:
                message = f"Check the sign in front of {_quote(strip_minus(term))}."
                altered = _replace_node(line, term, -term)
                yield _Hypothesis(ChainMistake("sign", message), previous, altered)
    mistake = ChainMistake("sign", "A minus before a bracket changes every sign inside it.")
    for part in walk(previous):
        if isinstance(part, Neg) and isinstance(part.inner, Add):
            first, *rest = part.inner.terms
            yield _Hypothesis(mistake, _replace_node(previous, part, total([-first, *rest])), line)


def _quote(tree: Node) -> str:
    return write(tree)[:_MAX_QUOTED_CHARACTERS]


def _replace_node(tree: Node, old: Node, new: Node) -> Node:
    """Replace that very object, and not other subtrees that are equal to it."""
    return new if tree is old else map_children(tree, lambda child: _replace_node(child, old, new))
