"""Finds values that meet a query, or shows that there are none, by whichever method fits."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from geometry_core.algebra.chain.mistakes import point_text
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions, Branch
from geometry_core.cas.decisions.critical_points import WAVES, waves_in
from geometry_core.cas.decisions.one_unknown import Line, Place
from geometry_core.cas.decisions.truth import Query, holds
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import REAL_KINDS, NumberSystem
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ONE,
    PI,
    Condition,
    Grid,
    Node,
    Pow,
    Sym,
    each_side,
    joined,
    node,
    parts_of,
    rational,
    relations,
    substituted,
    swapped,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline

_NOT_ANALYTIC = ("abs", "conj", "Re", "Im", "norm")
_PERIODS = [(n * PI, n * math.pi) for n in (2, 4, 6, 12)] + [
    (node(n), float(n)) for n in (2, 4, 12, 360)
]


@dataclass(frozen=True)
class Witness:
    text: str  # such as "x = 2 and y = 1"


def has_waves(*conditions: Condition) -> bool:
    parts = (part for condition in conditions for part in walk(condition))
    return any(getattr(part, "name", "") in WAVES and variables_of(part) for part in parts)


def _by_parity(condition: Condition) -> list[Condition]:
    """With (−1)ⁿ in it, the cases of even and of odd n."""
    signs = [p for p in walk(condition) if isinstance(p, Pow) and p.base == -ONE]
    if not signs or not isinstance(n := signs[0].exponent, Sym):
        return [condition]
    cases: list[dict[Node, Node]] = [{signs[0]: ONE, n: 2 * n}, {signs[0]: -ONE, n: 2 * n + 1}]
    return [each_side(condition, partial(swapped, changes=changes)) for changes in cases]


class Oracle:
    """Its conditions have no ± and no abbreviations."""

    def __init__(
        self, system: NumberSystem, names: list[str], problem: Condition, givens: list[Condition]
    ) -> None:
        self._system, self._names, self._problem, self._givens = system, names, problem, givens
        self._lines: dict[bool, Line] = {}
        self.period: Node | None = None
        self._window, self._is_bounded = (-7.0, 7.0), False
        if self.is_plain(problem) and has_waves(problem):
            self._frame()

    def is_plain(self, *conditions: Condition) -> bool:
        """Are they about one number alone?"""
        parts = [part for condition in conditions for part in walk(condition)]
        if (
            len(self._names) > 1
            or self._system.signature
            or any(isinstance(p, Grid) for p in parts)
        ):
            return False
        kind = self._system.kind(self._names[0])
        is_analytic = not any(
            getattr(p, "name", "") in _NOT_ANALYTIC and variables_of(p) for p in parts
        )
        return (kind in REAL_KINDS and not self._system.is_complex) or (
            kind == "complex" and is_analytic
        )

    def _frame(self) -> None:
        """A stretch of the line that shows everything: all that the givens allow, or a period."""
        deadline = Deadline.after(3)
        with suppress(Undecided):
            places = self.solutions(joined("and", self._givens), deadline, waves=False)
            if not places[0][1] and not places[-1][1]:
                ends = [balls.midpoint(place.value).real for place, _ in places[1:-1]]
                self._window, self._is_bounded = (min(ends) - 0.01, max(ends) + 0.01), True
                return
        slopes = (rational(slope) for _, slope in waves_in(self._problem, self._names[0]))
        slow = math.lcm(*(slope.denominator for slope in slopes if slope))
        for self.period, size in (
            *_PERIODS,
            (2 * slow * PI, slow * math.tau),
        ):
            if self._repeats(self._problem, None, deadline):
                self._window = -1.01 * size, 1.51 * size
                return
        self.period = None

    def _repeats(self, condition: Condition, counter: str | None, deadline: Deadline) -> int:
        """By how much the counter moves in a period, or 0 if the condition does not repeat."""
        x, world = Sym(self._names[0]), Assumptions(self._system, (Branch(self._system),), ())
        for shift in (n * sign for n in range(1, 13) for sign in (1, -1)) if counter else (1,):
            moved = {
                x.name: x + (self.period or 0),
                **({counter: Sym(counter) + shift} if counter else {}),
            }
            gaps = [relation.left - relation.right for relation in relations(condition)]
            if all(
                equality.is_equal(world, gap, substituted(gap, moved), deadline) for gap in gaps
            ):
                return abs(shift)
        return 0

    def counted_out(self, condition: Condition, deadline: Deadline) -> tuple[Condition, bool]:
        """With each whole number in turn for an n, as far as matters. And whether it repeats."""
        found, repeats = [], True
        for part in (each for case in parts_of(condition, "or") for each in _by_parity(case)):
            counters = [name for name in variables_of(part) if name not in self._names]
            shift = self._repeats(part, next(iter(counters), None), deadline) if self.period else 0
            repeats &= bool(shift)
            if len(counters) > 1 or (counters and not (self.period or self._is_bounded)):
                raise Undecided
            reach = range(-3 * shift - 3, 3 * shift + 4) if shift else range(-20, 21)
            values = [{counters[0]: node(n)} for n in reach] if counters else [{}]
            found += [each_side(part, lambda side, v=v: substituted(side, v)) for v in values]  # type: ignore[misc]
        return joined("or", found), repeats

    def _line(self, waves: bool) -> Line:
        if waves not in self._lines:
            self._lines[waves] = Line(self._system, self._names[0], self._window)
            self._lines[waves].finder.is_windowed = waves
        return self._lines[waves]

    def solutions(
        self, condition: Condition, deadline: Deadline, waves: bool | None = None
    ) -> list[tuple[Place, bool]]:
        """Each place along the line, and whether the condition holds there."""
        line = self._line(has_waves(self._problem, condition) if waves is None else waves)
        return [
            (
                place,
                line.allows(place)
                and holds(condition, partial(line.holds, place=place, deadline=deadline)),
            )
            for place in line.places([condition], deadline)
        ]

    def is_out_of_bounds(self, line: Condition, deadline: Deadline) -> bool:
        """Does a line of bare values go beyond the givens, where `witness` does not look?"""
        outside = Query((line,), (joined("and", self._givens),))
        return self._is_bounded and self._line(False).witness(outside, deadline) is not None

    def witness(self, query: Query, deadline: Deadline, repeats: bool = True) -> Witness | None:
        """`repeats` says that a period shows all there is. Raises `Undecided`."""
        conditions = (*query.holding, *query.failing)
        if self.is_plain(*conditions):
            waves = has_waves(self._problem, *conditions)
            with suppress(Undecided):
                if (found := self._line(waves).witness(query, deadline)) is not None:
                    text = f"{write(Sym(self._names[0]))} = {write(found)}"
                    return Witness(text.replace("= about", "≈"))
                if not waves or self._is_bounded or (self.period and repeats and not self._givens):
                    return None
        from geometry_core.cas.decisions import z3_encoding  # z3 is slow to load

        if (answer := z3_encoding.satisfy(self._system, query, deadline)) is None:
            return None
        if not answer[1]:
            raise Undecided
        return Witness(self._described(answer[0]))

    def _described(self, values: dict[str, complex | Fraction]) -> str:
        def choose(name: str, kind: str) -> object:
            value = values.get(name, Fraction(0))
            real, imaginary = (balls.ball(Fraction(part)) for part in (value.real, value.imag))
            return real + balls.Balls(True).constant("i") * imaginary

        with balls.precision(balls.USUAL_BITS):
            evaluate = Evaluator(self._system, balls.Balls(self._system.is_complex, choose))
            return point_text({name: evaluate(Sym(name)) for name in self._names}, self._system)
