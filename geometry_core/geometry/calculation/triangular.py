"""Wu's method: a figure in coordinates, its givens as a triangular set, and division by that set.

A polynomial follows from the givens if its pseudo-remainder by the set is zero, provided that
certain other polynomials are not zero. These are the non-degeneracy conditions. Each is checked at
the drawn figure, which also chooses among the factors of a reducible given.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from geometry_core.algebra.procedure.worksheet import MAX_GENERATORS
from geometry_core.cas import rings
from geometry_core.cas.errors import LimitExceeded, Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.cas.rings import degree_in
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation import conditions
from geometry_core.geometry.calculation.basic_relations import BasicRelation
from geometry_core.geometry.calculation.evidence import FigureValues
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.terms.statements import Atom, atoms

_MAX_TERMS_FACTORISED = 1_200
_MAX_READABLE_TERMS = 50
_SAME_COORDINATE = (
    1e-7  # Coordinates this close in the figure may be equal, and are tested exactly.
)


@dataclass(frozen=True)
class Hypothesis:
    """A polynomial that is zero because of one given."""

    poly: MPoly
    atom: Atom


@dataclass(frozen=True)
class PseudoDivision:
    """One step of the division by a triangular set."""

    variable: FieldGenerator
    divisor: MPoly
    remainder: MPoly
    simplified: MPoly  # the remainder without its factors that are not zero in the figure


class CoordinateModel:
    """Point n is (xn, yn), except that the first is the origin and the second is on the x-axis."""

    def __init__(self, setting: GeometrySetting, field: FractionField | None = None) -> None:
        self.setting = setting
        self.figure = setting.figure
        self.field = field or FractionField(MAX_GENERATORS)
        self.evidence = FigureValues(self.field)
        self.at: dict[str, tuple[Scalar, Scalar]] = {}  # the coordinates of each point
        self.variables: list[FieldGenerator] = []  # from the lowest to the highest
        self._place_points()

    def _place_points(self) -> None:
        """Fill in `at` and `variables`. A subclass may choose other axes."""
        # A worksheet's field begins with x. Doing the same lets the two share polynomials.
        self.field.add_generator("x", "letter", Sym("x"))
        drawn = self.figure.coordinates[0, : len(self.figure.points)]
        direction = (drawn[1] - drawn[0]) / abs(drawn[1] - drawn[0])
        positions = (drawn - drawn[0]) / direction
        zero = self.field.zero
        for n, (name, position) in enumerate(zip(self.figure.points, positions, strict=True), 1):
            x = self._add_variable(f"x{n}", position.real) if n > 1 else zero
            y = self._add_variable(f"y{n}", position.imag) if n > 2 else zero
            self.at[name] = x, y

    def _add_variable(self, name: str, value: float) -> Scalar:
        variable = self.field.add_generator(name, "letter", Sym(name))
        self.variables.append(variable)
        self.evidence.values[variable.index] = float(value)
        return self.field.from_poly(variable.poly)

    def _vector(self, a: str, b: str) -> tuple[Scalar, Scalar]:
        return self.at[b][0] - self.at[a][0], self.at[b][1] - self.at[a][1]

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        """The dot product of the vectors AB and CD."""
        (p, q), (r, s) = self._vector(a, b), self._vector(c, d)
        return p * r + q * s

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        """The cross product of the vectors AB and CD."""
        (p, q), (r, s) = self._vector(a, b), self._vector(c, d)
        return p * s - q * r

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        """The two coordinates of a weighted sum of points."""
        zero = self.field.zero
        return [
            sum((weight * self.at[name][axis] for name, weight in weights.items()), start=zero)
            for axis in (0, 1)
        ]

    def hypotheses(self) -> list[Hypothesis]:
        """The givens as polynomials. Any other given is left out, which is safe but may be weak."""
        hypotheses: dict[str, Hypothesis] = {}
        for atom in atoms(self.setting.problem.statements):
            with suppress(Undecided):
                values = conditions.statement_conditions(atom, self, self.figure)
                for poly in [self.normalise(value.numerator) for value in values if value != 0]:
                    hypotheses.setdefault(str(poly), Hypothesis(poly, atom))
        return list(hypotheses.values())

    @cached_property
    def chain(self) -> "TriangularSet":
        return TriangularSet(self)

    def follows(self, part: BasicRelation) -> bool:
        """True only if the statement is proved from the givens."""
        polys = [
            value.numerator for value in conditions.relation_conditions(part, self, self.figure)
        ]
        if any(map(self.evidence.is_nonzero, polys)):
            return False
        return all(poly.is_zero() or self.chain.is_zero(poly) for poly in polys)

    def normalise(self, poly: MPoly) -> MPoly:
        """A multiple with whole coefficients if it is short enough to be read, else a monic one."""
        if poly.is_constant():
            return poly
        if len(poly) > _MAX_READABLE_TERMS:
            return poly / poly.leading_coefficient()
        ((primitive, _),) = split_content(self.field, poly).factors
        return primitive


class TriangularSet:
    """Consequences of the givens, no two with the same main variable. Other variables are free."""

    def __init__(self, coordinates: CoordinateModel, substitutes: bool = False) -> None:
        """Triangulate the hypotheses.

        With `substitutes`, coordinates that are known numbers are eliminated at once. That is
        faster, but the members then look less like the givens that they came from.
        """
        self._coordinates = coordinates
        self._field = coordinates.field
        self._evidence = coordinates.evidence
        self.members: dict[FieldGenerator, MPoly] = {}  # by main variable
        self.conditions: dict[str, MPoly] = {}  # the non-degeneracy conditions, by their text
        self.hypotheses = coordinates.hypotheses()
        for poly in sorted((hypothesis.poly for hypothesis in self.hypotheses), key=self._rank):
            if substitutes:
                for member in self.members.values():
                    if len(self._field.generators_in(member)) == 1:
                        poly = self._remainder(poly, member)
            self._insert(poly)

    def leader(self, poly: MPoly) -> FieldGenerator:
        """The main variable, as a generator of the field."""
        return self._field.generators_in(poly)[-1]

    def _rank(self, poly: MPoly) -> tuple[int, int, int]:
        """Order by the last point that occurs, then by the degree in it, and then by length."""
        variables = self._coordinates.variables
        # The variables are x2, x3, y3, x4, y4, …, so all points but the first here have two.
        point = (variables.index(self.leader(poly)) + 1) // 2
        of_point = variables[max(0, 2 * point - 1) : 2 * point + 1]
        return point, max(degree_in(poly, variable.index) for variable in of_point), len(poly)

    def _remainder(self, poly: MPoly, divisor: MPoly) -> MPoly:
        return rings.pseudo_remainder(poly, divisor, self._field.deadline, self._field.multiply)

    def _highest_first(self) -> list[FieldGenerator]:
        return sorted(self.members, key=lambda variable: variable.index)

    def _insert(self, poly: MPoly) -> None:
        """Add a polynomial that the givens make zero, keeping the set triangular.

        Two with the same main variable are divided by each other, as in Euclid's algorithm.
        """
        while not poly.is_constant():
            self._field.deadline.check()
            poly = self.vanishing_part(poly, is_assumed=True)
            variable = self.leader(poly)
            degree = degree_in(poly, variable.index)
            initial = rings.initial_of(poly)
            rival = self.members.get(variable)
            if not self._evidence.is_nonzero(initial):
                if not self.is_zero(initial):
                    return  # Its initial can be neither divided by nor dropped, so it is not used.
                poly = rings.reductum(poly)
            elif rival is not None and degree >= degree_in(rival, variable.index):
                poly = self._remainder(poly, rival)
            elif degree > 1 and (lowered := self._lower_degree(poly, variable)) is not None:
                poly = lowered
            else:
                self._assume_nonzero(initial)
                self.members[variable] = poly
                if rival is None:
                    return
                poly = rival

    def _assume_nonzero(self, poly: MPoly) -> None:
        if poly.is_constant():
            return
        if len(poly) > _MAX_TERMS_FACTORISED:
            self.conditions[str(poly)] = poly
        else:
            self.conditions |= {str(factor): factor for factor, _ in rings.factor_powers(poly)}

    def vanishing_part(self, poly: MPoly, is_assumed: bool = False) -> MPoly:
        """The product of the factors that may be zero in the figure, or all of it if none may.

        To conclude that this part is zero, the dropped factors must not be. `is_assumed` records
        them as conditions.
        """
        if poly.is_constant() or len(poly) > _MAX_TERMS_FACTORISED:
            return poly
        kept = self._field.one.numerator
        dropped = []
        for factor, _ in rings.factor_powers(poly):
            if self._evidence.is_nonzero(factor):
                dropped.append(factor)
            else:
                kept *= factor
        if kept.is_one():
            return poly
        if is_assumed:
            for factor in dropped:
                self._assume_nonzero(factor)
        return self._coordinates.normalise(kept)

    def _lower_degree(self, poly: MPoly, variable: FieldGenerator) -> MPoly | None:
        """A polynomial of lower degree that still has the figure's root, if one can be found."""
        degree = degree_in(poly, variable.index)
        if degree == 2 and (linear := self._solve_quadratic(poly, variable)) is not None:
            return linear
        # It may factorise once it has been reduced by the lower members.
        with suppress(LimitExceeded):
            reduced = poly
            for lower in self._highest_first():
                if lower.index > variable.index and len(reduced) <= _MAX_TERMS_FACTORISED:
                    reduced = self._remainder(reduced, self.members[lower])
            if 0 < degree_in(self.vanishing_part(reduced), variable.index) < degree:
                return self.vanishing_part(reduced, is_assumed=True)
        return None

    def _solve_quadratic(self, poly: MPoly, variable: FieldGenerator) -> MPoly | None:
        """A linear equation for the root, if the other root equals it or is an earlier coordinate.

        The first case is a tangent. The second is the other point where a line meets a circle.
        """
        c, b, a = self._field.coefficients(poly, variable)
        root = self._evidence.values[variable.index]
        other_root = -self._value(b) / self._value(a) - root
        separation = abs(other_root - root)
        if separation < _SAME_COORDINATE and self.is_zero(b * b - 4 * a * c):
            return 2 * a * variable.poly + b
        is_ordinate = isinstance(variable.tree, Sym) and variable.tree.name.startswith("y")
        for x, y in self._coordinates.at.values():
            known = y.numerator if is_ordinate else x.numerator
            is_earlier = known.is_constant() or self.leader(known).index > variable.index
            if (
                is_earlier
                and abs(self._value(known) - other_root) < _SAME_COORDINATE < separation
                and self.is_zero((a * known + b) * known + c)
            ):
                # The two roots differ, and they add up to −b/a.
                self._assume_nonzero(variable.poly - known)
                return a * (variable.poly + known) + b
        return None

    def _value(self, poly: MPoly) -> complex:
        return self._evidence.evaluate(poly).value

    def divisions(self, poly: MPoly) -> Iterator[PseudoDivision]:
        """Divide by each member that applies, from the highest down, and yield each step."""
        for variable in self._highest_first():
            divisor = self.members[variable]
            if degree_in(poly, variable.index) >= degree_in(divisor, variable.index):
                remainder = self._remainder(poly, divisor)
                poly = self.vanishing_part(self._cancel_conditions(remainder))
                yield PseudoDivision(variable, divisor, remainder, poly)

    def _cancel_conditions(self, poly: MPoly) -> MPoly:
        """Shorten a polynomial that is too long to factorise, by trial division by conditions."""
        if len(poly) <= _MAX_TERMS_FACTORISED:
            return poly
        for condition in self.conditions.values():
            self._field.deadline.check()
            quotient, remainder = divmod(poly, condition)
            while remainder.is_zero():
                poly = quotient
                quotient, remainder = divmod(poly, condition)
        return poly

    def _final_remainder(self, poly: MPoly) -> MPoly:
        remainder = poly
        for step in self.divisions(poly):
            remainder = step.simplified
        return remainder

    def is_zero(self, poly: MPoly) -> bool:
        """True only if division proves that the givens make the polynomial zero."""
        with suppress(LimitExceeded):
            return self._final_remainder(poly).is_zero()
        return False

    def vanishes(self, poly: MPoly) -> bool:
        """Like `is_zero`, but also where that depends on which root of a quadratic is meant.

        Let the remainder be a + bt, where t is a root of a quadratic member. If b and the
        discriminant are not zero, it takes different values at the two roots. Its value in the
        figure is about zero, so the other is not, and it vanishes exactly when the product of the
        two values does. That product is free of t. May raise `LimitExceeded`.
        """
        field = self._field
        remainder = self._final_remainder(poly)
        if remainder.is_constant() or self._evidence.is_nonzero(remainder):
            return remainder.is_zero()
        dependent = [g for g in field.generators_in(remainder) if g in self.members]
        if not dependent:
            return False
        t = dependent[-1]
        if degree_in(self.members[t], t.index) != 2:
            return False
        c0, c1, c2 = field.coefficients(self.members[t], t)
        a, b = field.coefficients(remainder, t)
        if not self._evidence.is_nonzero(b):
            return self.vanishes(b) and self.vanishes(a)
        times = field.multiply
        norm = times(times(c2, a) - times(c1, b), a) + times(times(c0, b), b)
        return self._evidence.is_nonzero(c1**2 - 4 * c0 * c2) and self.vanishes(norm)
