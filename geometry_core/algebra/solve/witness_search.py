"""Finds values that satisfy some conditions and not others, or proves that there are none.

Conditions on one number are decided by cutting the number line at their critical points. All others
go to z3. A trigonometric equation has infinitely many critical points, so it is decided on a
window of the line: all that the givens allow, or else a few periods.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from flint import acb

from geometry_core.algebra.common.counterexamples import describe_point
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.decisions.critical_points import TRIGONOMETRIC, linear_angles
from geometry_core.cas.decisions.one_unknown import SamplePoint, UnivariateDecider
from geometry_core.cas.decisions.results import Unsatisfiable
from geometry_core.cas.decisions.truth import Query, holds
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import REAL_KINDS, NumberSystem
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ONE,
    PI,
    Call,
    Condition,
    Grid,
    Node,
    Pow,
    Sym,
    as_rational,
    join_conditions,
    map_sides,
    parts_of,
    relations,
    replace_subtrees,
    substitute_variables,
    to_node,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline

_NOT_ANALYTIC = ("abs", "conj", "Re", "Im", "norm")
_OPENING_SECONDS = 3
_DEFAULT_WINDOW = (-7.0, 7.0)
_WINDOW_MARGIN = 0.01
_PERIODS_IN_WINDOW = (-1.01, 1.51)
# In a general solution such as x = πn/3, one period may be this many steps of n.
_MAX_STEPS_PER_PERIOD = 12
# The values of n that are tried in a general solution that does not repeat with the period.
_APERIODIC_INDICES = range(-20, 21)


@dataclass(frozen=True)
class Period:
    tree: Node
    length: float


_USUAL_PERIODS = [
    *(Period(n * PI, n * math.pi) for n in (2, 4, 6, 12)),
    *(Period(to_node(n), float(n)) for n in (2, 4, 12, 360)),
]


@dataclass(frozen=True)
class SolutionWitness:
    text: str  # such as "x = 2 and y = 1"


@dataclass(frozen=True)
class Instances:
    """A general solution, with enough whole numbers put in for its index to fill the window."""

    condition: Condition
    is_periodic: bool  # it repeats with the problem's period


def is_trigonometric(*conditions: Condition) -> bool:
    """Does a variable occur inside a sine, a cosine or the like?"""
    parts = (part for condition in conditions for part in walk(condition))
    return any(isinstance(p, Call) and p.name in TRIGONOMETRIC and variables_of(p) for p in parts)


class WitnessSearch:
    """The search for one problem. All its conditions must have ± and definitions expanded."""

    def __init__(
        self,
        system: NumberSystem,
        variables: list[str],
        problem: Condition,
        givens: list[Condition],
    ) -> None:
        self._system = system
        self._variables = variables
        self._problem = problem
        self._givens = givens
        self._deciders: dict[
            bool, UnivariateDecider
        ] = {}  # by whether they look only inside the window
        self._window = _DEFAULT_WINDOW
        self._is_bounded = False  # the window holds all that the givens allow
        self.period: Period | None = None
        if self.is_univariate(problem) and is_trigonometric(problem):
            self._choose_window()

    def find_witness(
        self, query: Query, deadline: Deadline, is_periodic: bool = True
    ) -> SolutionWitness | None:
        """Values that meet the query, or None if there are none. Raises `Undecided` if unsure.

        `is_periodic` says that the query repeats with the problem's period, if that has one.
        """
        conditions = (*query.holding, *query.failing)
        if self.is_univariate(*conditions):
            is_windowed = is_trigonometric(self._problem, *conditions)
            with suppress(Undecided):
                if (value := self._decider(is_windowed).find_witness(query, deadline)) is not None:
                    text = f"{write(Sym(self._variables[0]))} = {write(value)}"
                    return SolutionWitness(text.replace("= about", "≈"))
                window_repeats = self.period and is_periodic and not self._givens
                if not is_windowed or self._is_bounded or window_repeats:
                    return None
        from geometry_core.cas.decisions import z3_encoding  # z3 is slow to load

        result = z3_encoding.decide_query(self._system, query, deadline)
        if isinstance(result, Unsatisfiable):
            return None
        if not result.is_certain:
            raise Undecided
        return SolutionWitness(self._describe_model(result.values))

    def is_univariate(self, *conditions: Condition) -> bool:
        """Are they about one real number, or analytic in one complex number?"""
        parts = [part for condition in conditions for part in walk(condition)]
        has_matrix = any(isinstance(part, Grid) for part in parts)
        if len(self._variables) > 1 or self._system.signature or has_matrix:
            return False
        kind = self._system.kind(self._variables[0])
        if kind == "complex":
            calls = (part for part in parts if isinstance(part, Call))
            return not any(call.name in _NOT_ANALYTIC and variables_of(call) for call in calls)
        return kind in REAL_KINDS and not self._system.is_complex

    def truth_by_cell(
        self, condition: Condition, deadline: Deadline
    ) -> list[tuple[SamplePoint, bool]]:
        """The line's points and open intervals, each with whether the condition holds there."""
        decider = self._decider(is_trigonometric(self._problem, condition))
        return _truth_by_cell(decider, condition, deadline)

    def exceeds_givens(self, answer: Condition, deadline: Deadline) -> bool:
        """Has the answer a value that the givens forbid? A search in the window may miss it."""
        if not self._is_bounded:
            return False
        outside = Query((answer,), (join_conditions("and", self._givens),))
        return self._decider(is_windowed=False).find_witness(outside, deadline) is not None

    def instantiate(self, condition: Condition, deadline: Deadline) -> Instances:
        """Write "x = 2πn" out as "… or x = −2π or x = 0 or x = 2π or …", across the window.

        Raises `Undecided` for a case with two indices, or if no window is known to be enough.
        """
        instances = []
        is_periodic = True
        for case in (c for part in parts_of(condition, "or") for c in _split_by_parity(part)):
            indices = [name for name in variables_of(case) if name not in self._variables]
            if len(indices) > 1 or (indices and not (self.period or self._is_bounded)):
                raise Undecided
            if not indices:
                instances.append(case)
                if not (self.period and self._is_invariant(case, self.period, {}, deadline)):
                    is_periodic = False
                continue
            if steps := self._steps_per_period(case, indices[0], deadline):
                values = range(-3 * steps - 3, 3 * steps + 4)  # over three periods each way
            else:
                values = _APERIODIC_INDICES
                is_periodic = False
            instances += [_substitute(case, indices[0], to_node(value)) for value in values]
        return Instances(join_conditions("or", instances), is_periodic)

    def _decider(self, is_windowed: bool) -> UnivariateDecider:
        decider = self._deciders.get(is_windowed)
        if decider is None:
            decider = UnivariateDecider(self._system, self._variables[0], self._window)
            decider.finder.is_windowed = is_windowed
            self._deciders[is_windowed] = decider
        return decider

    def _choose_window(self) -> None:
        """All that the givens allow if that is bounded, or else a little over two periods."""
        deadline = Deadline.after(_OPENING_SECONDS)
        with suppress(Undecided):
            givens = join_conditions("and", self._givens)
            cells = _truth_by_cell(self._decider(is_windowed=False), givens, deadline)
            (_, holds_far_left), (_, holds_far_right) = cells[0], cells[-1]
            if not holds_far_left and not holds_far_right:
                inner = [balls.midpoint(place.value).real for place, _ in cells[1:-1]]
                self._window = min(inner) - _WINDOW_MARGIN, max(inner) + _WINDOW_MARGIN
                self._is_bounded = True
                return
        frequencies = (
            as_rational(slope) for _, slope in linear_angles(self._problem, self._variables[0])
        )
        turns = math.lcm(*(frequency.denominator for frequency in frequencies if frequency))
        for period in (*_USUAL_PERIODS, Period(2 * turns * PI, turns * math.tau)):
            if self._is_invariant(self._problem, period, {}, deadline):
                start, end = _PERIODS_IN_WINDOW
                self._window = start * period.length, end * period.length
                self.period = period
                return

    def _steps_per_period(self, case: Condition, index: str, deadline: Deadline) -> int | None:
        """By how much the index changes when x moves on by a period: 2 for x = πn and 2π."""
        if self.period is None:
            return None
        for steps in range(1, _MAX_STEPS_PER_PERIOD + 1):
            for shift in (steps, -steps):
                if self._is_invariant(case, self.period, {index: Sym(index) + shift}, deadline):
                    return steps
        return None

    def _is_invariant(
        self, condition: Condition, period: Period, changes: dict[str, Node], deadline: Deadline
    ) -> bool:
        """Is each relation proved unchanged when x moves on by the period, with the changes?"""
        x = Sym(self._variables[0])
        shift = {x.name: x + period.tree, **changes}
        no_givens = Assumptions(self._system, (SolutionBranch(self._system),), ())
        differences = (relation.left - relation.right for relation in relations(condition))
        return all(
            equality.is_equal(
                no_givens, difference, substitute_variables(difference, shift), deadline
            )
            for difference in differences
        )

    def _describe_model(self, model: dict[str, complex | Fraction]) -> str:
        """The model has a value for each real coordinate that matters. The others are made 0."""

        def choose(name: str, kind: str) -> acb:
            value = model.get(name, Fraction(0))
            return balls.ball(Fraction(value.real)) + acb(0, 1) * balls.ball(Fraction(value.imag))

        with balls.precision(balls.DEFAULT_BITS):
            evaluate = Evaluator(self._system, balls.BallDomain(self._system.is_complex, choose))
            point = {name: evaluate(Sym(name)) for name in self._variables}
            return describe_point(point, self._system)


def _truth_by_cell(
    decider: UnivariateDecider, condition: Condition, deadline: Deadline
) -> list[tuple[SamplePoint, bool]]:
    cells = []
    for place in decider.sample_points([condition], deadline):
        test = partial(decider.holds_at, point=place, deadline=deadline)
        cells.append((place, decider.allows(place) and holds(condition, test)))
    return cells


def _substitute(condition: Condition, name: str, value: Node) -> Condition:
    return map_sides(condition, lambda side: substitute_variables(side, {name: value}))


def _split_by_parity(condition: Condition) -> list[Condition]:
    """If it has (−1)ⁿ in it, the cases of even and of odd n."""
    powers = (part for part in walk(condition) if isinstance(part, Pow) and part.base == -ONE)
    alternating = next(powers, None)
    if alternating is None or not isinstance(alternating.exponent, Sym):
        return [condition]
    n = alternating.exponent
    even: dict[Node, Node] = {alternating: ONE, n: 2 * n}
    odd: dict[Node, Node] = {alternating: -ONE, n: 2 * n + 1}
    return [
        map_sides(condition, partial(replace_subtrees, changes=changes)) for changes in (even, odd)
    ]
