"""Hints for the full-angle method: use one of the facts that the goal needs."""

from collections.abc import Iterator
from fractions import Fraction

from geometry_core.geometry.calculation.full_angles.checker import FullAngleState
from geometry_core.geometry.calculation.full_angles.direction_sums import (
    DirectionSum,
    integer_combination,
    write_as_angles,
)
from geometry_core.geometry.calculation.full_angles.givens import (
    AngleFact,
    AngleGivens,
    zero_sums_of,
)
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.kernel.knowledge import minimal_subset
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.statements import Expression
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed

_MAX_DENOMINATOR = 720  # of a sought angle, in degrees


class FullAngleHinter:
    def __init__(self, setting: GeometrySetting, givens: AngleGivens) -> None:
        self._setting = setting
        self._figure = setting.figure
        self._givens = givens

    def steps(self, state: FullAngleState, deadline: Deadline) -> Iterator[Suggestion]:
        """A line for each needed fact: the shortest first, then those about the latest points."""
        current = state.angle_sum
        results = self._apply_needed_facts(current, deadline)
        if results is None:
            return

        def difficulty(fact: AngleFact) -> tuple[int, int]:
            line_count = sum(abs(multiple) for _, multiple in results[fact].terms)
            return line_count, -self._latest_point(fact)

        for fact in sorted(results, key=difficulty):
            removed = sorted(current.lines - results[fact].lines)
            if removed:
                look = f"Remove {listed(''.join(line) for line in removed)}."
            else:
                look = f"Look at the lines through {self._figure.points[self._latest_point(fact)]}."
            yield Suggestion(f"= {write(self._write(results[fact]))}", look, fact.explanation)
        yield Suggestion(
            f"= {write(self._write(current))}",
            "Join the angles that share a line.",
            "∡(u, v) + ∡(v, w) = ∡(u, w), and ∡(v, u) = −∡(u, v).",
        )

    def outlook(self, state: FullAngleState) -> str:
        end = "a number" if self._setting.sought else "0"
        return f"Replace lines, a fact at a time, until {end} is left."

    def _apply_needed_facts(
        self, current: DirectionSum, deadline: Deadline
    ) -> dict[AngleFact, DirectionSum] | None:
        """For each fact of a minimal set that finishes the work, the sum after using it.

        None if all the facts together do not finish it.
        """
        answer = Fraction(0)
        if self._setting.sought:
            answer = Fraction(self._figure.value(self._write(current)))
        target = current.plus(DirectionSum(degrees=answer.limit_denominator(_MAX_DENOMINATOR)), -1)

        def suffice(zero_sums: list[DirectionSum]) -> bool:
            deadline.check()
            return integer_combination(zero_sums, target) is not None

        # The last are dropped first, so a circle is kept in preference to several small facts.
        facts = sorted(self._givens.facts, key=lambda fact: -len(fact.zero_sums))
        needed = minimal_subset(facts, lambda some: suffice(zero_sums_of(some)))
        if needed is None:
            return None
        zero_sums = minimal_subset(zero_sums_of(needed), suffice) or []
        multiples = dict(zip(zero_sums, integer_combination(zero_sums, target) or (), strict=True))
        results = dict.fromkeys(needed, current)
        for fact in needed:
            for zero_sum in fact.zero_sums:
                if zero_sum in multiples:
                    results[fact] = results[fact].plus(zero_sum, -multiples[zero_sum])
        return results

    def _latest_point(self, fact: AngleFact) -> int:
        return max(self._figure.index[name] for name in fact.points)

    def _write(self, angle_sum: DirectionSum) -> Expression:
        return write_as_angles(angle_sum, self._setting.knowledge.canonicalizer)
