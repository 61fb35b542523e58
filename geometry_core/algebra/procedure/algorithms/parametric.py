"""For which values of one or two parameters has a system so many real solutions?"""

from collections.abc import Callable
from functools import partial

import numpy as np

from geometry_core.algebra.common import region_plots
from geometry_core.algebra.procedure.algorithm import (
    MAX_WRITTEN_TERMS,
    Ask,
    Asking,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.algorithms.polynomials import Polynomials
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.decisions.truth import ALLOWED, holds
from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.numbers.scalars import PastLimit
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.polynomials import rings
from geometry_core.cas.polynomials.parametric import Border, NotFinite, Point
from geometry_core.cas.polynomials.root_classification import classified
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED,
    ZERO,
    Condition,
    Relation,
    Sym,
    joined,
    node,
    relations,
)
from geometry_core.protocol.drawings import Plot
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed

_MOST_POINTS = 6
_MOST_DEGREE = 14  # of a polynomial in a student's condition


@procedure(
    "Real solutions",
    "Count the solutions X of F = 0 that make each of G positive, for all values of the other "
    "letters but those on a few curves.",
    "F = x^3 + px + q; G = x; X = x; n = 2",
)
def classifying(sheet: Worksheet) -> Steps:
    work = _Work(sheet)
    yield from work.forms()
    yield from work.borders()
    yield from work.points()
    for name, is_wanted, what in work.wanted:
        yield work.condition(name, is_wanted, what)
    work.is_finished = True
    return "On the curves themselves, the number of solutions has to be found separately."


class _Work:
    def __init__(self, sheet: Worksheet) -> None:
        self._sheet, self._system = sheet, (system := Polynomials(sheet, "F", "G"))
        sheet.require(0 < len(system.parameters) < 3, "there must be one or two letters besides X")
        equations, self._positive = system.listed("F"), system.listed("G")
        sheet.require(
            len(equations) >= len(system.unknowns), "F needs an equation for each unknown"
        )
        try:
            self._classes = classified(
                equations, self._positive, len(system.unknowns), sheet.field.deadline
            )
        except NotFinite:
            raise ReadError(
                "For this procedure, F must have only finitely many complex solutions."
            ) from None
        sheet.require(self._classes.counts, "some values of the parameters must make G positive")
        self._sign, numbers = (
            self._classes.family.sign,
            sheet.given_row("n") if sheet.is_given("n") else [],
        )
        sheet.require(all(n.rational in range(99) for n in numbers), "n must list whole numbers")
        self.wanted: list[tuple[str, Callable[[int], bool], str]] = [
            (f"C{n}", n.__eq__, f"exactly {n} solution{'s' * (n != 1)}")
            for n in dict.fromkeys(int(n.rational) for n in numbers)
        ] or [("C", bool, "at least one solution")]
        self._borders, self._conditions = list(self._classes.borders), {}
        for name, is_wanted, _ in self.wanted:
            cases = self._classes.parting(is_wanted, sheet.field.deadline)
            sheet.require(cases is not None, "the signs of a few polynomials must settle the count")
            self._conditions[name] = [[(b.poly, sign) for b, sign in case] for case in cases or ()]
            for border, _ in (literal for case in cases or () for literal in case):
                self._borders += [border] * (border not in self._borders)
        self._drawn: list[Poly] = []
        self._points = self._chosen_points()
        self._marked: list[Point] = []
        self.is_finished = False
        sheet.plot = self._plot

    def _chosen_points(self) -> list[Point]:
        """The simplest for each count, and then for other patterns of signs."""
        counts = self._classes.counts
        ordered = sorted(counts, key=lambda p: sum(x.denominator + abs(x) for x in p), reverse=True)
        by_count = {counts[point]: point for point in ordered}
        by_signs = {
            tuple(self._sign(b.poly, point) for b in self._borders): point for point in ordered
        }
        extra = [p for p in ordered[::-1] if p in by_signs.values() and p not in by_count.values()]
        return [
            *map(by_count.__getitem__, sorted(by_count)),
            *extra[: max(0, _MOST_POINTS - len(by_count))],
        ]

    def forms(self) -> Asking:
        system, chains = self._system, self._classes.family.chains
        letter = write(Sym(system.unknowns[-1]))
        lowest = (
            rings.distinct(system.ring.tidy(chain[-1]) for chain in chains)
            if system.unknowns[1:]
            else []
        )
        for number, poly in enumerate(lowest, 1):
            yield system.ask(
                f"T{number}",
                poly,
                f"the irreducible polynomial of degree {rings.degree(poly, rings.leader(poly))} "
                f"in {letter} alone that some solutions meet"
                if lowest[1:]
                else f"the polynomial in {letter} alone that the solutions meet",
                "Eliminate the other unknowns by subtracting, factoring and pseudo-division. Leave "
                "out a factor that would make one of G zero.",
            )

    def _cause(self, border: Border) -> tuple[str, str]:
        if border.cause == "sign":
            side = self._system.text(self._positive[border.inequality])
            side = side if len(side) < 30 else f"number {border.inequality + 1} of G"
            return (
                f"a solution makes {side} zero",
                f"Join {side} = 0 to the equations, eliminate the unknowns, and factor.",
            )
        if border.cause == "slope":
            how = "Two regions have the same signs so far. Differentiate a boundary, to part them."
            return "an earlier B has the derivative 0 in one letter", how
        if border.cause == "merging":
            return "two solutions merge", "Take the discriminant, and factor it."
        return "a solution escapes to infinity", "Factor the leading coefficient."

    def borders(self) -> Asking:
        system = self._system
        for number, border in enumerate(self._borders, 1):
            when, how = self._cause(border)
            what = (
                f"the irreducible polynomial of degree {border.poly.total_degree()} that is zero "
                f"where {when}"
            )
            twins = [b for b in self._borders[number - 1 :] if len(b.poly) <= MAX_WRITTEN_TERMS]
            named = system.ring.tidy(border.poly)
            value = yield system.ask(f"B{number}", named, what, how, partial(_is_among, twins))
            if not isinstance(value, str):
                # The student may have given a later one first.
                other = next(b for b in twins if _is_among([b], system.ring.of(value)))
                place = self._borders.index(other)
                self._borders[number - 1], self._borders[place] = other, border
            self._drawn.append(self._borders[number - 1].poly)

    def _place(self, point: Point) -> str:
        pairs = zip(self._system.parameters, point[::-1], strict=True)
        return listed(write(Relation(Sym(name), "=", node(value))) for name, value in pairs)

    def points(self) -> Asking:
        system = self._system
        names = [Sym(f"B{n}") for n in range(1, len(self._borders) + 1)]
        table = self._sheet.tables["A point of each region"] = [
            ["", *map(Sym, system.parameters), *names, "solutions"]
        ]
        for number, point in enumerate(self._points, 1):
            signs = (
                "0+−"[self._sign(self._as_written(name, b.poly), point)]
                for name, b in zip(names, self._borders, strict=True)
            )
            table.append([str(number), *point[::-1], *signs, Slot(f"N{number}")])
            self._marked.append(point)
            yield Ask(
                f"N{number}",
                self._classes.counts[point],
                f"the number of solutions with {self._place(point)}",
                "Put in those values and locate the real roots. Count only those that make all of "
                "G positive.",
            )

    def _as_written(self, name: Sym, poly: Poly) -> Poly:
        written = self._sheet.evaluate.letters.get(name.name)
        return poly if written is None else self._system.ring.of(written)

    def condition(self, name: str, is_wanted: Callable[[int], bool], what: str) -> Ask:
        def relation(poly: Poly, sign: str) -> Relation:
            own = Sym(f"B{[b.poly for b in self._borders].index(poly) + 1}")
            is_turned = (
                self._as_written(own, poly).leading_coefficient() * poly.leading_coefficient() < 0
            )
            return Relation(own, REVERSED[sign] if is_turned else sign, ZERO)

        cases = (
            joined("and", (relation(*each) for each in case)) for case in self._conditions[name]
        )
        how = (
            "The count is the same all over a region. Describe the right regions by the signs of "
            "the B's."
        )
        return Ask(
            name,
            joined("or", cases),
            f"the condition for {what}",
            how,
            objection=partial(self._objection, is_wanted),
        )

    def _objection(self, is_wanted: Callable[[int], bool], condition: Condition) -> str:
        sheet, polys = self._sheet, {}
        for each in relations(condition):
            try:
                gap = sheet.evaluate(each.left - each.right)
                polys[each] = self._system.ring.of(sheet.field.of(gap.numerator * gap.denominator))
            except (NotPolynomial, AttributeError):
                raise ReadError("Write the condition with polynomials only.") from None
            if any(n > 0 for n in polys[each].degrees()[: len(self._system.unknowns)]):
                raise ReadError(f"The condition may hold only {listed(self._system.parameters)}.")
        known = [border.poly for border in self._classes.family.borders]
        if any(
            f.total_degree() > _MOST_DEGREE and f not in known
            for p in polys.values()
            for f in rings.factors(p)
        ):
            raise PastLimit(f"A polynomial here may have degree {_MOST_DEGREE} at most.")

        def test(point: Point, each: Relation) -> bool:
            return self._sign(polys[each], point) in ALLOWED[each.sign]

        def fault(counts: dict[Point, int]) -> str:
            for point in sorted(counts, key=lambda p: sum(x.denominator + abs(x) for x in p)):
                is_met = holds(condition, partial(test, point))
                is_clear = all(poly == 0 or self._sign(poly, point) for poly in polys.values())
                if is_clear and is_met != is_wanted(count := counts[point]):
                    solutions = "is 1 solution" if count == 1 else f"are {count} solutions"
                    return (
                        f"With {self._place(point)} there {solutions}, but your condition "
                        f"{'holds' if is_met else 'fails'}."
                    )
            return ""

        return fault(self._classes.counts) or fault(
            self._classes.refined(list(polys.values()), sheet.field.deadline)
        )

    def _plot(self) -> Plot:
        names, classes = self._system.parameters, self._classes
        spots = [(float(p[-1]), float(p[0]) if p[1:] else 0.0) for p in self._points]
        (left, right), (low, high) = (_around(axis) for axis in zip(*spots, strict=True))
        window = (left, low), (right, high)
        across, up = region_plots.grid(window)
        at = (up, across)[2 - len(names) :]
        heights = [
            region_plots.values(poly, *at) for poly in (*self._drawn, *classes.family.region)
        ]
        curves = tuple(curve for own in heights for curve in region_plots.curves(own, window))
        dots = tuple((str(n), spot) for n, spot in enumerate(spots[: len(self._marked)], 1))
        shaded = []
        for name, _, what in self.wanted if self.is_finished else ():
            is_inside = np.zeros(across.shape, bool)
            for case in self._conditions[name]:
                tests = [(p, 1) for p in classes.family.region] + [
                    (p, ALLOWED[sign][0]) for p, sign in case
                ]
                is_inside |= np.all(
                    [across == across, *(region_plots.values(p, *at) * s > 0 for p, s in tests)],
                    axis=0,
                )
            shaded.append((what.capitalize(), region_plots.tiles(is_inside, window)))
        axes = region_plots.axes(names) if names[1:] else f"{write(Sym(names[0]))} goes across."
        return Plot(
            f"The boundaries that have been found. {axes}",
            window,
            curves,
            dots,
            regions=tuple(shaded),
        )


def _is_among(borders: list[Border], poly: Poly) -> bool:
    return any(poly.primitive()[1] in (border.poly, -border.poly) for border in borders)


def _around(values: tuple[float, ...]) -> tuple[float, float]:
    margin = 0.35 * (max(values) - min(values)) or 1.0
    return min(values) - margin, max(values) + margin
