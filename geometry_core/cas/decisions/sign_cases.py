"""Case analysis on signs: an exact computation is run once for each choice that it depends on.

Simplifying √(x²) needs the sign of x. `ExactDomain` assumes one and records that it did, and this
module runs the computation again with each recorded assumption reversed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from flint import acb

from geometry_core.cas.errors import InfeasibleSigns, TooManyGenerators, Undecided, Undefined
from geometry_core.cas.numbers.balls import BallDomain
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.radical_field import RefinementNeeded
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline

T = TypeVar("T")

_MAX_CASES = 256
_FIRST_CAPACITY = 16  # generators; small rings are faster, so the field grows only on demand
_MAX_CAPACITY = 512


class ExactEvaluator(Evaluator[Scalar]):
    """An evaluator whose domain is known to be the exact one."""

    numbers: ExactDomain


@dataclass(frozen=True)
class SignCase(Generic[T]):
    """One run of a computation. Its assumptions are in `numbers.assumed_signs`."""

    numbers: ExactDomain
    result: T | None  # None if the computation raised `Undefined`


def constant_ball(is_complex: bool, constant: Node) -> acb:
    """Enclose a constant at the present precision. It may hold no unit but the complex i."""
    return Evaluator(NumberSystem(is_complex), BallDomain(is_complex)).scalar(constant)


def exact_evaluator(
    system: NumberSystem, capacity: int = 64, deadline: Deadline | None = None
) -> ExactEvaluator:
    """An evaluator for one case only: it assumes that every sign that it needs is positive.

    It never asks to start again, so its values can be kept and combined with later ones.
    """
    numbers = ExactDomain(system.is_complex, partial(constant_ball, True), capacity, deadline)
    return ExactEvaluator(system, numbers)


def split_by_signs(
    system: NumberSystem, compute: Callable[[ExactEvaluator], T], deadline: Deadline
) -> list[SignCase[T]]:
    """Run the computation in every case. For |x| + |y| there are four.

    The cases cover all points except those where one of the factors in question is zero. Some may
    be empty, as x > 1 with x < 0 is. Raises `Undecided` if there are too many.
    """
    capacity = _FIRST_CAPACITY
    subdivisions: dict[object, int] = {}
    while capacity <= _MAX_CAPACITY:
        try:
            return list(_search_cases(system, compute, deadline, capacity, subdivisions))
        except RefinementNeeded:
            continue  # The finer subdivision has been recorded for the next attempt.
        except TooManyGenerators:
            capacity *= 2
    raise Undecided


def _search_cases(
    system: NumberSystem,
    compute: Callable[[ExactEvaluator], T],
    deadline: Deadline,
    capacity: int,
    subdivisions: dict[object, int],
) -> Iterator[SignCase[T]]:
    """Depth-first search. A run follows a prefix of signs, and assumes + for all later ones."""
    prefixes: list[tuple[int, ...]] = [()]
    enclose = partial(constant_ball, system.is_complex)
    for _ in range(_MAX_CASES):
        if not prefixes:
            return
        deadline.check()
        prefix = prefixes.pop()
        numbers = ExactDomain(system.is_complex, enclose, capacity, deadline, prefix, subdivisions)
        try:
            yield SignCase(numbers, compute(ExactEvaluator(system, numbers)))
        except Undefined:
            yield SignCase(numbers, None)
        except InfeasibleSigns:
            pass
        signs = [sign for _, sign in numbers.assumed_signs.values()]
        prefixes += [(*signs[:length], -1) for length in range(len(prefix), len(signs))]
    raise Undecided


def compute_constant(
    system: NumberSystem, compute: Callable[[ExactEvaluator], T], deadline: Deadline
) -> T:
    """Run a computation on constants, which has only one case. May raise `Undefined`."""
    cases = split_by_signs(system, compute, deadline)
    if len(cases) != 1:
        raise Undecided
    if cases[0].result is None:
        raise Undefined("it has no value")
    return cases[0].result
