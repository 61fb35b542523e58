"""Runs exact work once for each choice of the signs that it turns out to depend on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from flint import acb

from geometry_core.cas.errors import InfeasibleSigns, TooManyGenerators, Undecided, Undefined
from geometry_core.cas.numbers.balls import BallDomain
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.exact import ExactDomain, Rescale
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline

T = TypeVar("T")
_MOST_CELLS = 256
_MOST_GENERATORS = 512


class ExactEvaluator(Evaluator[Scalar]):
    numbers: ExactDomain


@dataclass(frozen=True)
class Cell(Generic[T]):
    numbers: ExactDomain
    result: T | None  # None where the work has no value


def constant_ball(is_complex: bool, constant: Node) -> acb:
    """At the present precision. A generator's tree is in no other letters or units than i."""
    return Evaluator(NumberSystem(is_complex), BallDomain(is_complex))(constant)


def exact_evaluator(
    system: NumberSystem, size: int = 64, deadline: Deadline | None = None
) -> ExactEvaluator:
    """For engines: it takes every sign to be positive, and its values stay good."""
    return ExactEvaluator(
        system, ExactDomain(system.is_complex, partial(constant_ball, True), size, deadline)
    )


def cells(
    system: NumberSystem, work: Callable[[ExactEvaluator], T], deadline: Deadline
) -> list[Cell[T]]:
    size = 16
    scales: dict[object, int] = {}
    while size <= _MOST_GENERATORS:
        try:
            return list(_explored(system, work, deadline, size, scales))
        except Rescale:
            pass
        except TooManyGenerators:
            size *= 2
    raise Undecided


def _explored(
    system: NumberSystem,
    work: Callable[[ExactEvaluator], T],
    deadline: Deadline,
    size: int,
    scales: dict[object, int],
) -> Iterator[Cell[T]]:
    waiting: list[tuple[int, ...]] = [()]
    measuring = partial(constant_ball, system.is_complex)
    for _ in range(_MOST_CELLS):
        if not waiting:
            return
        deadline.check()
        decisions = waiting.pop()
        numbers = ExactDomain(system.is_complex, measuring, size, deadline, decisions, scales)
        try:
            yield Cell(numbers, work(ExactEvaluator(system, numbers)))
        except Undefined:
            yield Cell(numbers, None)
        except InfeasibleSigns:
            pass
        signs = [sign for _, sign in numbers.assumed_signs.values()]
        waiting += [(*signs[:place], -1) for place in range(len(decisions), len(signs))]
    raise Undecided


def settled(system: NumberSystem, work: Callable[[ExactEvaluator], T], deadline: Deadline) -> T:
    """For work on constants, which has only one cell. Raises `Undefined` if it has no value."""
    found = cells(system, work, deadline)
    if len(found) != 1:
        raise Undecided
    if found[0].result is None:
        raise Undefined("it has no value")
    return found[0].result


Exactly = ExactEvaluator  # FORWARD
exactly = exact_evaluator  # FORWARD
measure = constant_ball  # FORWARD
