"""Real root classification: for which values of one or two parameters has a system n solutions?

The number of real solutions can change only across the zeros of a few border polynomials, which
cut the plane of the parameters into regions. `cas.polynomials.root_classification` finds the
borders and a sample point of each region. A point lists its parameters in reverse order of name.
"""

import itertools
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from geometry_core.algebra.common import region_plots
from geometry_core.algebra.procedure.algorithm import (
    MAX_WRITTEN_TERMS,
    Ask,
    Asking,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.algorithms.polynomials import PolynomialSystem
from geometry_core.algebra.procedure.algorithms.sign_rules import SIGN_SYMBOLS
from geometry_core.algebra.procedure.worksheet import Slot, TableRows, UnsuitableGivens, Worksheet
from geometry_core.cas.decisions.truth import ALLOWED_SIGNS, holds
from geometry_core.cas.errors import LimitExceeded
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.numbers.values import as_scalar
from geometry_core.cas.polynomials.parametric import (
    BorderPolynomial,
    NotZeroDimensional,
    ParameterPoint,
)
from geometry_core.cas.polynomials.root_classification import classify_roots
from geometry_core.cas.rings import distinct, irreducible_factors, main_degree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED_SIGN,
    ZERO,
    Condition,
    Relation,
    Sym,
    join_conditions,
    relations,
    to_node,
)
from geometry_core.protocol.drawings import Plot, Spot
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed

_MAX_SAMPLE_POINTS = 6
_MAX_SOLUTION_COUNT = 98
# For a polynomial in a student's condition that is not a known border. A higher degree would make
# the regions too slow to find.
_MAX_CONDITION_DEGREE = 14
# An inequality whose text is this long is called by its number.
_LONG_TEXT = 30
# A plot extends beyond its sample points by this share of their spread.
_PLOT_MARGIN = 0.35


class _Question(NamedTuple):
    """A condition on the parameters that the student must give."""

    name: str
    outcome: str  # Such as "exactly 2 solutions".
    is_wanted: Callable[[int], bool]  # Of a number of solutions.
    # The answer, as an "or" of "and"s. Each member is a border and its sign, which is < or >.
    cases: list[list[tuple[BorderPolynomial, str]]]


@procedure(
    "Real solutions",
    "Count the solutions X of F = 0 that make each of G positive, for all values of the other "
    "letters but those on a few curves.",
    "F = x^3 + px + q; G = x; X = x; n = 2",
)
def real_root_classification(sheet: Worksheet) -> Steps:
    """Real root classification by border polynomials, after Yang, Hou and Xia.

    Givens: equations F and unknowns X, and optionally inequalities G and the counts n of interest.
    Entries, where a polynomial may be multiplied by a non-zero constant, and a long one is
    "computed":
        Tk: if there are several unknowns, the polynomials in the lowest of them alone.
        Bk: the border polynomials. Those that are short enough to write may come in any order.
        Nk: the number of solutions at each of a few sample points.
        Cn: any condition that holds where there are just n solutions, except on finitely many
            curves. With no n, there is one entry C, for at least one solution.
    """
    work = _Classification(sheet)
    sheet.plot = work.plot
    yield from work.ask_eliminants()
    yield from work.ask_borders()
    yield from work.ask_sample_counts()
    yield from work.ask_conditions()
    return "On the curves themselves, the number of solutions has to be found separately."


class _Classification:
    """The answers, which are worked out at the start, and how far the student has come."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet = sheet
        self._system = PolynomialSystem(sheet, "F", "G")
        sheet.require(
            len(self._system.parameters) in (1, 2), "there must be one or two letters besides X"
        )
        equations = self._system.given_polynomials("F")
        self._inequalities = self._system.given_polynomials("G")
        unknown_count = len(self._system.unknowns)
        sheet.require(len(equations) >= unknown_count, "F needs an equation for each unknown")
        try:
            self._regions = classify_roots(
                equations, self._inequalities, unknown_count, sheet.field.deadline
            )
        except NotZeroDimensional:
            raise UnsuitableGivens("F must have only finitely many complex solutions") from None
        sheet.require(self._regions.counts, "some values of the parameters must make G positive")
        self._sign_at = self._regions.system.sign
        self._questions = self._given_questions()

        # These are B1, B2 and so on. They are reordered to follow the student's answers.
        self._borders = list(self._regions.borders)
        for question in self._questions:
            for border, _ in itertools.chain.from_iterable(question.cases):
                if border not in self._borders:
                    self._borders.append(border)
        self._samples = self._choose_samples()

        # The plot shows only what the student has reached.
        self._shown_border_count = 0
        self._shown_sample_count = 0
        self._is_finished = False

    def _given_questions(self) -> list[_Question]:
        if not self._sheet.is_given("n"):
            return [self._question("C", "at least one solution", lambda count: count > 0)]
        questions = []
        values = [value.rational for value in self._sheet.given_scalars("n")]
        counts = [int(n) for n in values if n is not None and n in range(_MAX_SOLUTION_COUNT + 1)]
        self._sheet.require(len(counts) == len(values), "n must list whole numbers")
        for n in dict.fromkeys(counts):
            outcome = "exactly 1 solution" if n == 1 else f"exactly {n} solutions"
            questions.append(self._question(f"C{n}", outcome, partial(operator.eq, n)))
        return questions

    def _question(self, name: str, outcome: str, is_wanted: Callable[[int], bool]) -> _Question:
        cases = self._regions.condition_for(is_wanted, self._sheet.field.deadline)
        if cases is None:
            raise UnsuitableGivens("the signs of a few polynomials must settle the count")
        return _Question(name, outcome, is_wanted, cases)

    def _choose_samples(self) -> list[ParameterPoint]:
        """The simplest point for each count and then, up to a limit, for each pattern of signs."""
        counts = self._regions.counts
        # The simplest come last, so each replaces the others in its place in a dictionary.
        points = sorted(counts, key=_complexity, reverse=True)
        by_count = {counts[point]: point for point in points}
        by_signs = {
            tuple(self._sign_at(border.poly, point) for border in self._borders): point
            for point in points
        }
        samples = [by_count[count] for count in sorted(by_count)]
        for point in reversed(points):
            is_new = point in by_signs.values() and point not in samples
            if is_new and len(samples) < _MAX_SAMPLE_POINTS:
                samples.append(point)
        return samples

    def ask_eliminants(self) -> Asking[None]:
        """Ask for the Tk, which are the lowest members of the system's triangular forms."""
        system = self._system
        if len(system.unknowns) == 1:
            return
        unknown = write(Sym(system.unknowns[-1]))
        eliminants = distinct(
            system.ring.normalise(chain[-1]) for chain in self._regions.system.chains
        )
        for k, polynomial in enumerate(eliminants, 1):
            if len(eliminants) == 1:
                description = f"the polynomial in {unknown} alone that the solutions meet"
            else:
                description = (
                    f"the irreducible polynomial of degree {main_degree(polynomial)} in {unknown} "
                    "alone that some solutions meet"
                )
            yield system.ask(
                f"T{k}",
                polynomial,
                description,
                "Eliminate the other unknowns by subtracting, factoring and pseudo-division. Leave "
                "out a factor that would make one of G zero.",
            )

    def ask_borders(self) -> Asking[None]:
        """Ask for the Bk. Each may be answered with any border that has not been given yet."""
        system, borders = self._system, self._borders
        for index in range(len(borders)):
            border = borders[index]
            event, hint = self._explain(border)
            writable = [other for other in borders[index:] if len(other.poly) <= MAX_WRITTEN_TERMS]
            answer: Scalar | str = yield system.ask(
                f"B{index + 1}",
                system.ring.normalise(border.poly),
                f"the irreducible polynomial of degree {border.poly.total_degree()} that is zero "
                f"where {event}",
                hint,
                lambda polynomial: any(_is_multiple(polynomial, other) for other in writable),
            )
            if isinstance(answer, Scalar):
                # The student may have given a later border first. The two then change places.
                written = system.ring.from_scalar(answer)
                given = borders.index(next(b for b in writable if _is_multiple(written, b)))
                borders[index], borders[given] = borders[given], borders[index]
            self._shown_border_count += 1

    def _explain(self, border: BorderPolynomial) -> tuple[str, str]:
        """What happens on this border, and a hint on how to find it."""
        if border.cause == "sign":
            side = self._system.text(self._inequalities[border.inequality])
            if len(side) >= _LONG_TEXT:
                side = f"number {border.inequality + 1} of G"
            hint = f"Join {side} = 0 to the equations, eliminate the unknowns, and factor."
            return f"a solution makes {side} zero", hint
        if border.cause == "slope":
            hint = "Two regions have the same signs so far. Differentiate a boundary, to part them."
            return "an earlier B has the derivative 0 in one letter", hint
        if border.cause == "merging":
            return "two solutions merge", "Take the discriminant, and factor it."
        return "a solution escapes to infinity", "Factor the leading coefficient."

    def ask_sample_counts(self) -> Asking[None]:
        """Ask for the Nk, in a table that shows the signs of the student's own B's."""
        indices = range(len(self._borders))
        border_names = [Sym(f"B{index + 1}") for index in indices]
        table: TableRows = [["", *map(Sym, self._system.parameters), *border_names, "solutions"]]
        self._sheet.tables["A point of each region"] = table
        for k, point in enumerate(self._samples, 1):
            signs = [SIGN_SYMBOLS[self._sign_at(self._written_border(n), point)] for n in indices]
            table.append([str(k), *reversed(point), *signs, Slot(f"N{k}")])
            self._shown_sample_count += 1
            yield Ask(
                f"N{k}",
                self._regions.counts[point],
                f"the number of solutions with {self._describe_point(point)}",
                "Put in those values and locate the real roots. Count only those that make all of "
                "G positive.",
            )

    def _written_border(self, index: int) -> IntegerMPoly:
        """The multiple of a border that the student wrote, which may have the opposite sign."""
        written = self._sheet.evaluate.variables.get(f"B{index + 1}")
        return (
            self._borders[index].poly
            if written is None
            else self._system.ring.from_scalar(as_scalar(written))
        )

    def _describe_point(self, point: ParameterPoint) -> str:
        pairs = zip(self._system.parameters, reversed(point), strict=True)
        return listed(write(Relation(Sym(name), "=", to_node(value))) for name, value in pairs)

    def ask_conditions(self) -> Asking[None]:
        for question in self._questions:
            alternatives = (
                join_conditions("and", (self._sign_relation(border, sign) for border, sign in case))
                for case in question.cases
            )
            yield Ask(
                question.name,
                join_conditions("or", alternatives),
                f"the condition for {question.outcome}",
                "The count is the same all over a region. Describe the right regions by the signs "
                "of the B's.",
                objection=partial(self._object_to, question),
            )
        self._is_finished = True

    def _sign_relation(self, border: BorderPolynomial, sign: str) -> Relation:
        """The relation on the student's own B that says that the border has this sign."""
        index = [other.poly for other in self._borders].index(border.poly)
        written = self._written_border(index)
        is_negated = written.leading_coefficient() * border.poly.leading_coefficient() < 0
        return Relation(Sym(f"B{index + 1}"), REVERSED_SIGN[sign] if is_negated else sign, ZERO)

    def _object_to(self, question: _Question, condition: Condition) -> str | None:
        """Words for a point at which the condition is wrong, if there is one."""
        polynomials = {relation: self._polynomial_of(relation) for relation in relations(condition)}
        known_borders = [border.poly for border in self._regions.system.borders]
        for polynomial in polynomials.values():
            for factor in irreducible_factors(polynomial):
                if factor.total_degree() > _MAX_CONDITION_DEGREE and factor not in known_borders:
                    message = f"A polynomial here may have degree {_MAX_CONDITION_DEGREE} at most."
                    raise LimitExceeded(message)

        def is_met(point: ParameterPoint, relation: Relation) -> bool:
            return self._sign_at(polynomials[relation], point) in ALLOWED_SIGNS[relation.sign]

        def find_counterexample(counts: dict[ParameterPoint, int]) -> str | None:
            for point in sorted(counts, key=_complexity):
                if any(p != 0 and self._sign_at(p, point) == 0 for p in polynomials.values()):
                    # Nothing is claimed about the points on the condition's own curves.
                    continue
                does_hold = holds(condition, partial(is_met, point))
                count = counts[point]
                if does_hold != question.is_wanted(count):
                    solutions = "is 1 solution" if count == 1 else f"are {count} solutions"
                    return (
                        f"With {self._describe_point(point)} there {solutions}, but your condition "
                        f"{'holds' if does_hold else 'fails'}."
                    )
            return None

        # The known sample points refute most wrong conditions. To accept one, the regions must be
        # cut by its own polynomials too, which is slower.
        if counterexample := find_counterexample(self._regions.counts):
            return counterexample
        deadline = self._sheet.field.deadline
        return find_counterexample(self._regions.refine(list(polynomials.values()), deadline))

    def _polynomial_of(self, relation: Relation) -> IntegerMPoly:
        """A polynomial in the parameters with the sign of left − right. Raises `ReadError`."""
        not_polynomial = ReadError("Write the condition with polynomials only.")
        difference = self._sheet.evaluate(relation.left - relation.right)
        if not isinstance(difference, Scalar):
            raise not_polynomial
        same_sign = self._sheet.field.from_poly(difference.numerator * difference.denominator)
        try:
            polynomial = self._system.ring.from_scalar(same_sign)
        except NotPolynomial:
            raise not_polynomial from None
        if any(degree > 0 for degree in polynomial.degrees()[: len(self._system.unknowns)]):
            raise ReadError(f"The condition may hold only {listed(self._system.parameters)}.")
        return polynomial

    def plot(self) -> Plot:
        """The borders and sample points so far and, at the end, the regions that were asked for."""
        parameters = self._system.parameters
        has_two = len(parameters) == 2
        spots = [(float(point[-1]), float(point[0]) if has_two else 0.0) for point in self._samples]
        left, right = _span_around([x for x, _ in spots])
        low, high = _span_around([y for _, y in spots])
        window = (left, low), (right, high)
        across, up = region_plots.tile_centres(window)
        axes = (up, across) if has_two else (across,)

        # These are the inequalities in the parameters alone, which bound the whole picture.
        limits = self._regions.system.region
        shown_borders = [border.poly for border in self._borders[: self._shown_border_count]]
        curves = tuple(
            curve
            for polynomial in (*shown_borders, *limits)
            for curve in region_plots.zero_curves(
                region_plots.sample_polynomial(polynomial, *axes), window
            )
        )
        dots = tuple((str(k), spot) for k, spot in enumerate(spots[: self._shown_sample_count], 1))

        def shade(question: _Question) -> tuple[tuple[Spot, Spot], ...]:
            is_inside = np.zeros(across.shape, bool)
            for case in question.cases:
                is_in_case = np.ones(across.shape, bool)
                for polynomial in limits:
                    is_in_case &= region_plots.sample_polynomial(polynomial, *axes) > 0
                for border, sign in case:
                    values = region_plots.sample_polynomial(border.poly, *axes)
                    is_in_case &= values > 0 if sign == ">" else values < 0
                is_inside |= is_in_case
            return region_plots.shaded_rectangles(is_inside, window)

        shaded = []
        if self._is_finished:
            shaded = [
                (question.outcome.capitalize(), shade(question)) for question in self._questions
            ]
        if has_two:
            axes_text = region_plots.describe_axes(parameters)
        else:
            axes_text = f"{write(Sym(parameters[0]))} goes across."
        caption = f"The boundaries that have been found. {axes_text}"
        return Plot(caption, window, curves, dots, regions=tuple(shaded))


def _complexity(point: ParameterPoint) -> Fraction:
    """It is least for the points that are easiest to substitute."""
    return sum((x.denominator + abs(x) for x in point), start=Fraction(0))


def _is_multiple(polynomial: IntegerMPoly, border: BorderPolynomial) -> bool:
    _, primitive = polynomial.primitive()
    return primitive in (border.poly, -border.poly)


def _span_around(values: list[float]) -> tuple[float, float]:
    margin = _PLOT_MARGIN * (max(values) - min(values)) or 1.0
    return min(values) - margin, max(values) + margin
