"""Whether a pupil's line equals an expression, wherever that is defined and the givens hold.

Ball arithmetic at sample points can only refute an equality, and exact arithmetic can only prove
one. The cheap refutation is tried first. Where exact arithmetic leaves a case in doubt, z3 either
shows that the case is empty or suggests a point of it to sample.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import acb

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.results import CandidatePoint, Proved, Unknown, Unsatisfiable
from geometry_core.cas.decisions.sampling import sample_points
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, split_by_signs
from geometry_core.cas.decisions.truth import all_hold_exactly, all_hold_numerically
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import BallValue
from geometry_core.expressions.tree import Node, Sym, variables_of
from geometry_core.protocol.deadline import Deadline

_FEW_TRIALS = 2
_HEURISTIC_TRIALS = 4
_QUICK_TRIALS = 7
_THOROUGH_TRIALS = 72
_THOROUGH_BITS = 1_000
_MAX_DOUBTS = 3
_PERTURBATION_STEPS = (3, -5, 7, -11)


@dataclass(frozen=True)
class Counterexample:
    """A point at which the line differs from the expression, or is undefined though that is not."""

    point: dict[str, BallValue]  # the value of each variable
    expected: BallValue
    actual: BallValue | None  # None if the line is undefined there
    evaluate: Evaluator[acb]  # evaluates other formulas at the same point
    reason: str = ""  # why the line is undefined


class SampleReport(NamedTuple):
    counterexample: Counterexample | None
    was_compared: bool  # There was a point at which all the formulas were defined.


class _NotCompared(Enum):
    """Why a case of signs has no difference to look at."""

    OUTSIDE_GIVENS = auto()
    LINE_UNDEFINED = auto()


def decide_equality(
    assumptions: Assumptions,
    expected: Node,
    line: Node,
    deadline: Deadline,
    needs: Sequence[Node] = (),
) -> Proved | Counterexample:
    """Prove or refute that the line equals the expression. Raises `Undecided` if neither works.

    The line, and each formula in `needs`, must be defined almost everywhere that the expression
    is. So x²/x equals x, but (√x)² does not.
    """
    trees = expected, line, *needs
    quick = compare_at_samples(assumptions, trees, _QUICK_TRIALS, balls.DEFAULT_BITS, deadline)
    if quick.counterexample:
        return quick.counterexample
    for resized in assumptions.other_sizes:
        report = compare_at_samples(resized, trees, _QUICK_TRIALS, balls.DEFAULT_BITS, deadline)
        if report.counterexample:
            return report.counterexample
    try:
        doubts = _doubtful_cases(assumptions, trees, deadline)
    except Undecided:
        doubts = [Unknown()]
    # Formulas that are defined nowhere can reduce to the same thing, so a proof also needs a point
    # at which they are defined.
    if not doubts and quick.was_compared:
        return Proved()
    for doubt in doubts:
        if isinstance(doubt, CandidatePoint) and doubt.values:
            report = _compare_near(assumptions, trees, doubt, deadline)
            if report.counterexample:
                return report.counterexample
    thorough = compare_at_samples(assumptions, trees, _THOROUGH_TRIALS, _THOROUGH_BITS, deadline)
    if thorough.counterexample:
        return thorough.counterexample
    if not doubts and (
        thorough.was_compared or _is_defined_remotely(assumptions, expected, deadline)
    ):
        return Proved()
    raise Undecided


def is_equal(assumptions: Assumptions, first: Node, second: Node, deadline: Deadline) -> bool:
    """True only if the equality is proved."""
    with suppress(Undecided):
        return isinstance(decide_equality(assumptions, first, second, deadline), Proved)
    return False


def seems_equal(assumptions: Assumptions, first: Node, second: Node, deadline: Deadline) -> bool:
    """Whether they agree at a few points. This may explain a mistake, but never accept a line."""
    trees = first, second
    report = compare_at_samples(assumptions, trees, _HEURISTIC_TRIALS, balls.DEFAULT_BITS, deadline)
    return report.was_compared and not report.counterexample


def has_value(assumptions: Assumptions, tree: Node, deadline: Deadline) -> bool:
    """Whether a point can be found that the givens allow and at which the formula is defined."""
    for count in (_FEW_TRIALS, _THOROUGH_TRIALS):
        report = compare_at_samples(assumptions, (tree, tree), count, balls.DEFAULT_BITS, deadline)
        if report.was_compared:
            return True
    return _is_defined_remotely(assumptions, tree, deadline)


def compare_at_samples(
    assumptions: Assumptions,
    trees: Sequence[Node],
    count: int,
    bits: int,
    deadline: Deadline,
    fixed: Mapping[str, Fraction] | None = None,
) -> SampleReport:
    """Look for a counterexample at `count` points, in ball arithmetic with that many bits.

    `trees` holds the expression, the line, and any further formulas that must be defined.
    """
    expression, line, *_ = trees
    is_constant = not variables_of(*trees) and not assumptions.system.functions
    was_compared = False
    undefined_points = []
    with balls.precision(bits):
        for branch, evaluate in sample_points(assumptions, 1 if is_constant else count, fixed):
            deadline.check()
            try:
                expected = evaluate(expression)
            except (Undefined, Undecided):
                continue
            try:
                actual, *_ = map(evaluate, trees[1:])
                difference = evaluate.difference_parts(expression, line)
            except Undecided:
                continue
            except Undefined as cause:
                point = _point_of(evaluate, trees)
                undefined = Counterexample(point, expected, None, evaluate, str(cause))
                if not branch.is_special:
                    undefined_points.append(undefined)
                if undefined_points and (
                    is_constant or _is_undefined_nearby(assumptions, trees, evaluate)
                ):
                    return SampleReport(undefined, was_compared)
                continue
            if not all(part.contains(0) for part in difference):
                point = _point_of(evaluate, trees)
                return SampleReport(Counterexample(point, expected, actual, evaluate), True)
            was_compared = True
    if not was_compared and len(undefined_points) > count / 2:
        return SampleReport(undefined_points[0], False)
    return SampleReport(None, was_compared)


def _compare_near(
    assumptions: Assumptions, trees: Sequence[Node], point: CandidatePoint, deadline: Deadline
) -> SampleReport:
    """Compare at a point that z3 suggested. Any variable that it left out is drawn at random."""
    return compare_at_samples(
        assumptions, trees, _FEW_TRIALS, _THOROUGH_BITS, deadline, point.values
    )


def _point_of(evaluate: Evaluator[acb], trees: Sequence[Node]) -> dict[str, BallValue]:
    """The values to report: not coordinates, and defined variables only if they are written."""
    written = variables_of(*trees)
    names = [
        name
        for name in evaluate.variables
        if "." not in name and (name not in evaluate.system.definitions or name in written)
    ]
    return {name: evaluate(Sym(name)) for name in sorted(names)}


def _is_undefined_nearby(
    assumptions: Assumptions, trees: Sequence[Node], point: Evaluator[acb]
) -> bool:
    """Whether the line is still undefined after a small move, and so not just on a curve."""
    for step in _PERTURBATION_STEPS:
        numbers = balls.BallDomain(point.system.is_complex, partial(_perturb, point, step))
        evaluate = Evaluator(point.system, numbers)
        with suppress(Undefined, Undecided):
            if not all_hold_numerically(assumptions.conditions, evaluate):
                continue
            evaluate(trees[0])
            try:
                for tree in trees[1:]:
                    evaluate(tree)
            except Undefined:
                return True
    return False


def _perturb(point: Evaluator[acb], step: int, name: str, kind: str) -> acb:
    """Move a variable by less than about 10⁻⁶. Each name moves differently, to leave x = y too."""
    start = (
        point.scalar(Sym(name)) if name in point.variables else point.numbers.variable(name, kind)
    )
    if kind == "integer":
        return start
    name_hash = 7 + sum(map(ord, name)) ** 2 % 89
    return start + balls.ball(Fraction(step * name_hash, 10**9))


def _exact_difference(
    assumptions: Assumptions, trees: Sequence[Node], evaluate: ExactEvaluator
) -> list[Scalar] | _NotCompared:
    """In one case of signs, the coordinates of the difference that are not recognised as zero."""
    expression, line, *needs = trees
    has_solved_coordinates = any("." in name for name in evaluate.system.definitions)
    evaluate.divides_by_length = not has_solved_coordinates
    if not all_hold_exactly(assumptions.conditions, evaluate):
        return _NotCompared.OUTSIDE_GIVENS
    # If the expression itself is undefined, the exception ends this case, and nothing is claimed.
    evaluate(expression)
    try:
        for tree in needs:
            evaluate(tree)
        difference = evaluate.difference_parts(expression, line)
    except Undefined:
        return _NotCompared.LINE_UNDEFINED
    return [part for part in difference if not evaluate.numbers.is_zero(part)]


def _doubtful_cases(
    assumptions: Assumptions, trees: Sequence[Node], deadline: Deadline
) -> list[CandidatePoint | Unknown]:
    """An entry for each case in which the two may differ, up to a few. No entry proves equality."""
    doubts: list[CandidatePoint | Unknown] = []
    was_compared = False
    compute = partial(_exact_difference, assumptions, trees)
    for branch in assumptions.branches:
        for case in split_by_signs(branch.system, compute, deadline):
            if isinstance(case.result, list):
                was_compared = True
                if not case.result:
                    continue
                point = _find_point(case.numbers, case.result, deadline)
            elif case.result is _NotCompared.LINE_UNDEFINED and not branch.is_special:
                point = _find_point(case.numbers, [], deadline)
            else:
                continue
            if not isinstance(point, Unsatisfiable):
                doubts.append(point)
                if len(doubts) == _MAX_DOUBTS:
                    return doubts
    return doubts if was_compared else [*doubts, Unknown()]


def _is_defined_remotely(assumptions: Assumptions, tree: Node, deadline: Deadline) -> bool:
    """Whether the formula is defined somewhere that the usual samples miss, as √(x − 1000) is."""
    trees = tree, tree
    compute = partial(_exact_difference, assumptions, trees)
    for branch in assumptions.branches:
        for case in split_by_signs(branch.system, compute, deadline):
            if case.result != []:
                continue
            point = _find_point(case.numbers, [], deadline)
            if (
                isinstance(point, CandidatePoint)
                and point.values
                and _compare_near(assumptions, trees, point, deadline).was_compared
            ):
                return True
    return False


def _find_point(
    numbers: ExactDomain, nonzero: Sequence[Scalar], deadline: Deadline
) -> CandidatePoint | Unsatisfiable | Unknown:
    # z3 is slow to load, and most lines are decided without it.
    from geometry_core.cas.decisions.semialgebraic import find_point

    return find_point(numbers, nonzero, deadline)
