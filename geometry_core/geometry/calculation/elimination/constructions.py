"""Finds a formula for each point of a figure in terms of earlier points.

The area method needs a constructive problem, but givens are only statements. So each point is
defined by the givens in which it is the latest point: as a weighted mean, where two lines or
circles meet, or on one of them with a parameter. A given that is not used leaves its point freer
than it is, which only makes the theorem proved stronger.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations

from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation.basic_relations import (
    AFFINE_WEIGHTS,
    BasicRelation,
    basic_relations,
)
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    VectorSum,
    rotate,
    scale,
)
from geometry_core.geometry.calculation.elimination.point_loci import (
    VectorCircle,
    VectorLine,
    VectorLocus,
    locus_of,
)
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.terms.statements import Points, atoms

_TOLERANCE = 1e-7
_MAX_DENOMINATOR = 60  # of a fixed ratio along a line

_Loci = list[tuple[BasicRelation, VectorLocus]]


@dataclass(frozen=True)
class PointFormula:
    """A point Y is `anchor` moved by `offset`. The two functions allow shorter results."""

    anchor: str
    offset: VectorSum
    explanation: str  # for a hint
    condition: str = ""  # under which the point exists, in words
    line: Points = ()  # two points of the line along which Y was found, if there is one
    # Given "parallel" or "perpendicular", A and B: an earlier point X such that XY is so to AB.
    slide: Callable[[str, str, str], str | None] = lambda *_: None
    # Given A and B: is YA = YB?
    is_equidistant: Callable[[str, str], bool] = lambda *_: False


class PointConstructions:
    """The formulas of a figure's points. `follows` says whether the givens imply a relation."""

    def __init__(
        self,
        setting: GeometrySetting,
        quantities: AreaQuantities,
        follows: Callable[[BasicRelation], bool],
    ) -> None:
        self._quantities = quantities
        self._follows = follows
        self._figure = figure = setting.figure
        self.formulas: dict[str, list[PointFormula]] = {}  # a free point has none
        self.parameters: dict[str, str] = {}  # for r1, r2, …: a clause that says what it is
        givens = atoms(setting.problem.statements)
        relations = [relation for atom in givens for relation in basic_relations(atom)]
        self.collinear = {
            frozenset(points) for kind, points, _ in relations if kind in ("collinear", "midpoint")
        }
        for y in figure.points:
            defining = [r for r in relations if max(r.points, key=figure.index.__getitem__) == y]
            loci = [(r, locus) for r in defining if (locus := locus_of(y, r, quantities))]
            if formulas := self._find_formulas(y, defining, loci):
                slide = partial(self._slide, [locus for _, locus in loci])
                is_equidistant = partial(self._is_equidistant, y)
                # The student may or may not take the shortcuts, so both versions are kept.
                short = [replace(f, slide=slide, is_equidistant=is_equidistant) for f in formulas]
                self.formulas[y] = short + formulas

    def _find_formulas(
        self, y: str, relations: list[BasicRelation], loci: _Loci
    ) -> list[PointFormula]:
        """Those of the simplest sort that put Y where it is in the figure."""

        def keep_right(formulas: Iterable[PointFormula | None]) -> list[PointFormula]:
            return [each for each in formulas if each and self._gives_position(y, each)]

        formulas = keep_right(self._direct_formula(y, relation) for relation in relations)
        formulas = formulas or keep_right(self._intersections(y, loci))
        if formulas or not loci:
            return formulas
        _, locus = loci[0]
        if isinstance(locus, VectorLine):
            return keep_right([self._on_line(y, locus)])
        return keep_right([self._on_circle(y, locus)])

    def _gives_position(self, y: str, formula: PointFormula) -> bool:
        positions = self._quantities.positions
        offset = self._quantities.vector_in_figure(formula.offset)
        return abs(positions[formula.anchor] + offset - positions[y]) < _TOLERANCE

    def _slide(self, loci: list[VectorLocus], kind: str, a: str, b: str) -> str | None:
        """An earlier point on one of the loci, if that is a line with this relation to AB."""
        for line in loci:
            if isinstance(line, VectorLine) and line.direction and not line.offset:
                term = line.direction[0]
                is_parallel = (kind == "parallel") != term.is_rotated
                relation = "parallel" if is_parallel else "perpendicular"
                if self._follows(BasicRelation(relation, (a, b, term.start, term.end))):
                    return line.anchor
        return None

    def _is_equidistant(self, y: str, a: str, b: str) -> bool:
        return self._follows(BasicRelation("equal", (y, a, y, b)))

    def _direct_formula(self, y: str, relation: BasicRelation) -> PointFormula | None:
        """From a relation that determines Y by itself, such as a midpoint or a square."""
        quantities = self._quantities
        kind, points, _ = relation
        if kind in AFFINE_WEIGHTS and y in points and len(set(points)) == len(points):
            weights = dict(zip(points, AFFINE_WEIGHTS[kind], strict=True))
            weight_of_y = weights.pop(y)
            anchor, *others = weights
            offset: VectorSum = []
            for name in others:
                share = quantities.field.number(Fraction(-weights[name], weight_of_y))
                offset += scale(quantities.vector(anchor, name), share)
            explanation = (
                f"{y} is a weighted mean of {', '.join(weights)}, so an area with the corner {y} "
                "is the same mean of theirs."
            )
            return PointFormula(anchor, offset, explanation)
        if kind == "quarter_turn" and y != points[1]:
            a = points[0] if y == points[2] else points[2]
            b = points[1]
            offset = scale(rotate(quantities.vector(a, b)), self._figure.side(a, b, y))
            explanation = f"{b}{y} is {a}{b} turned by a right angle, which exchanges 4S and P."
            return PointFormula(b, offset, explanation)
        return None

    def _intersections(self, y: str, loci: _Loci) -> Iterator[PointFormula | None]:
        for (first_relation, first), (second_relation, second) in permutations(loci, 2):
            if isinstance(second, VectorCircle):
                if known := self._earlier_intersection(y, first_relation, second_relation):
                    yield self._second_intersection(y, known, first, second)
            elif isinstance(first, VectorLine):
                yield self._meet_lines(y, first, second)

    def _meet_lines(self, y: str, first: VectorLine, second: VectorLine) -> PointFormula | None:
        """Y along the first line, by Cramer's rule. None if the lines are parallel."""
        quantities = self._quantities
        determinant = quantities.outer(first.direction, second.direction)
        if not quantities.figure_values.is_nonzero(determinant.numerator):
            return None
        first_to_second = [
            *scale(first.offset, -1),
            *quantities.vector(first.anchor, second.anchor),
            *second.offset,
        ]
        ratio = quantities.outer(first_to_second, second.direction) / determinant
        condition = f"{first.name} meets {second.name}"
        subject = "By the co-side theorem, it" if first.ends and second.ends else "It"
        measures = "areas" if second.ends else "areas or of Pythagorean differences"
        explanation = (
            f"{y} is where {condition}. {subject} divides the first in a ratio of {measures}."
        )
        offset = [*first.offset, *scale(first.direction, ratio)]
        return PointFormula(first.anchor, offset, explanation, condition, first.ends)

    def _earlier_intersection(self, y: str, *relations: BasicRelation) -> str | None:
        """An earlier point, apart from Y, that satisfies the relations in place of Y."""
        for name in self._figure.points[: self._figure.index[y]]:
            claims = (
                BasicRelation(kind, tuple(name if point == y else point for point in points))
                for kind, points, _ in relations
            )
            if self._figure.apart(name, y) and all(map(self._follows, claims)):
                return name
        return None

    def _second_intersection(
        self, y: str, known: str, locus: VectorLocus, circle: VectorCircle
    ) -> PointFormula | None:
        """Y as the other end of a chord from the known point, which needs no square root."""
        quantities = self._quantities
        to_centre = [*quantities.vector(known, circle.anchor), *circle.offset]
        if isinstance(locus, VectorLine):
            direction = locus.direction
        else:
            # The common chord of two circles is perpendicular to the line of their centres.
            to_other_centre = [*quantities.vector(known, locus.anchor), *locus.offset]
            direction = rotate([*scale(to_centre, -1), *to_other_centre])
        squared_length = quantities.inner(direction, direction)
        if not quantities.figure_values.is_nonzero(squared_length.numerator):
            return None
        chord = scale(direction, 2 * quantities.inner(to_centre, direction) / squared_length)
        explanation = f"{known}{y} is a chord, so its midpoint is the foot from the centre."
        return PointFormula(known, chord, explanation, f"{y} is not {known}")

    def _on_line(self, y: str, line: VectorLine) -> PointFormula:
        """Y at a ratio along the line: a number if the givens fix it, or else a new parameter."""
        quantities = self._quantities
        from_anchor = quantities.positions[y] - quantities.positions[line.anchor]
        along = from_anchor - quantities.vector_in_figure(line.offset)
        ratio = (along / quantities.vector_in_figure(line.direction)).real
        meaning = f"how far {y} is along {line.name}"
        if line.ends:
            meaning = f"{line.ends[0]}{y}/{line.name}"
            guess = Fraction(ratio).limit_denominator(_MAX_DENOMINATOR)
            divides = BasicRelation("divides", (y, *line.ends), guess)
            if abs(guess - ratio) < _TOLERANCE and self._follows(divides):
                explanation = (
                    f"{meaning} = {guess}, and an area with the corner {y} changes evenly along "
                    "that line."
                )
                offset = scale(line.direction, quantities.field.number(guess))
                return PointFormula(line.anchor, offset, explanation, line=line.ends)
        name = self._add_parameter(meaning)
        offset = [*line.offset, *scale(line.direction, quantities.generator(Sym(name), ratio))]
        explanation = (
            f"{y} lies on {line.name}, and {self.parameters[name]}. An area with the corner {y} "
            "changes evenly with it."
        )
        return PointFormula(line.anchor, offset, explanation, line=line.ends)

    def _on_circle(self, y: str, circle: VectorCircle) -> PointFormula:
        """The rational parametrisation of the circle, by the slope of a chord."""
        quantities, start = self._quantities, circle.through
        to_centre = [*quantities.vector(start, circle.anchor), *circle.offset]
        chord = quantities.positions[y] - quantities.positions[start]
        relative_chord = chord / quantities.vector_in_figure(to_centre)
        name = self._add_parameter(
            f"the tangent of the angle from the radius at {start} to {start}{y}"
        )
        tangent = quantities.generator(Sym(name), relative_chord.imag / relative_chord.real)
        direction = [*to_centre, *scale(rotate(to_centre), tangent)]
        offset = scale(direction, 2 / (1 + tangent * tangent))
        explanation = f"{start}{y} is a chord, and {self.parameters[name]}."
        return PointFormula(start, offset, explanation, f"{y} is not {start}")

    def _add_parameter(self, meaning: str) -> str:
        name = f"r{len(self.parameters) + 1}"
        self.parameters[name] = f"{name} is {meaning}"
        return name
