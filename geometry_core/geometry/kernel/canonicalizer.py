"""Canonical forms, by which different names for one thing compare equal.

∠ABC is ∠CBA by symmetry, and it is ∠DBC if D is known to be on ray BA. Lines, rays, planes,
quantities and whole statements each get one canonical form, and an equation becomes a polynomial in
the canonical quantities, its "unknowns". For matching rules, it also lists all the other names of a
fact.
"""

import math
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, permutations, product

from geometry_core.expressions import text_printer
from geometry_core.expressions.tree import ZERO, Call, Leaf
from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.consequence import sign_of, simplify
from geometry_core.geometry.kernel.incidence import Incidence
from geometry_core.geometry.kernel.polynomials import Polynomial, combine, constant, variable
from geometry_core.geometry.kernel.translation import Quotient, polynomial_of, quotient_of
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import (
    ANGULAR,
    DIMENSIONS,
    KINDS,
    MEASURES,
    Kind,
    index_groups,
    measure_of,
    reorderings,
)
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Inequality,
    Points,
    Quantity,
    is_directed,
    quantities,
)


class Canonicalizer:
    """The canonical forms under one figure and its known incidences. It caches its results."""

    def __init__(self, figure: Figure, incidence: Incidence) -> None:
        self.figure = figure
        self.incidence = incidence
        self.values = _UnknownValues(figure)
        self.radicals: dict[Quantity, Polynomial] = {}  # each with the equation that defines it
        self.radicands: dict[Quantity, Quotient] = {}
        self._lines: dict[Points, Points] = {}
        for line in incidence.lines:
            ordered = self._sorted(line.points)
            for pair in permutations(ordered, 2):
                if figure.apart(*pair):
                    self._lines[pair] = ordered
        self._part_names: dict[Points, Points] = {}
        self._rays: dict[Points, Points] = {}
        self._fact_names: dict[Fact, list[Points]] = {}
        self._slopes: dict[tuple[Equation, bool], dict[Quantity, float]] = {}
        self._roots: dict[Quantity, Call] = {}
        self._positive: dict[Quantity, bool] = {}
        self._unknowns: dict[Quantity, Quantity] = {}
        self._keys: dict[Atom, Hashable] = {}
        self._polynomials: dict[tuple[Equation, bool], Polynomial] = {}

    def _sorted(self, points: frozenset[str] | Points) -> Points:
        return tuple(sorted(points, key=self.figure.index.__getitem__))

    def point(self, name: str) -> str:
        """The canonical name among points that are known to coincide."""
        return self.incidence.names.get(name, name)

    def line(self, a: str, b: str) -> Points:
        """The points known to be on line AB."""
        pair = (self.point(a), self.point(b))
        return self._lines.get(pair) or self._sorted(pair)

    def line_name(self, a: str, b: str) -> Points:
        """The canonical two points of line AB."""
        if (a, b) not in self._part_names:
            first, *others = self.line(a, b)
            second = next((p for p in others if self.figure.apart(first, p)), others[0])
            self._part_names[a, b] = first, second
        return self._part_names[a, b]

    def plane(self, a: str, b: str, c: str) -> Points:
        """The points known to be in plane ABC."""
        if self.figure.side(a, b, c):
            return self._sorted(self.incidence.plane(a, b, c))
        return self._sorted(tuple(map(self.point, (a, b, c))))

    def plane_name(self, a: str, b: str, c: str) -> Points:
        """The canonical three points of plane ABC."""
        if (a, b, c) not in self._part_names:
            members = self.plane(a, b, c)
            self._part_names[a, b, c] = self.incidence.triangle(members) or members
        return self._part_names[a, b, c]

    def ray(self, vertex: str, a: str) -> Points:
        """The points known to be on the ray, the vertex apart."""
        if (vertex, a) not in self._rays:
            line = self.line(vertex, a)
            on_ray = (
                p for p in line if p == self.point(a) or self.figure.same_direction(vertex, a, p)
            )
            self._rays[vertex, a] = tuple(on_ray) if len(line) > 2 else (self.point(a),)
        return self._rays[vertex, a]

    def unknown(self, quantity: Quantity) -> Quantity:
        """The canonical form of a quantity. A directed angle's may differ from it in sign."""
        if quantity not in self._unknowns:
            self._unknowns[quantity] = self._unknown(quantity)
        return self._unknowns[quantity]

    def _unknown(self, quantity: Quantity) -> Quantity:
        kind, names = quantity
        if kind == "letter":
            return quantity
        points = tuple(map(self.point, names))
        if kind == "angle":
            a, c = self._sorted((self.ray(names[1], names[0])[0], self.ray(names[1], names[2])[0]))
            return Quantity(kind, (a, points[1], c))
        if kind == "directed":
            first, second = sorted([self.line_name(*points[:2]), self.line_name(*points[2:])])
            return Quantity(kind, first + second)
        if spec := measure_of(kind, len(points)):
            return Quantity(kind, self._least_name(spec, points))
        return Quantity(kind, min(_rotations_and_reflections(points)))

    def polynomial(self, equation: Equation, lifted: bool = False) -> Polynomial:
        """What is zero when the equation holds, with denominators and positive factors cleared.

        `lifted` puts every angle in terms of the directed angle between its lines. The figure then
        supplies each angle's sign and the whole number of half-turns, so that a congruence modulo
        180° becomes an equation.
        """
        if (equation, lifted) not in self._polynomials:
            directed = is_directed(equation)
            meaning = self._as_directed if lifted or directed else self._as_unknown
            polynomial = polynomial_of(equation, meaning, self._radical)
            if directed:
                half_turns = round(sum(polynomials.term_values(polynomial, self.values)) / 180)
                polynomial = combine([(1, polynomial), (-180, constant(half_turns))])
            polynomial = polynomials.cancel(polynomial, self.is_positive)
            self._polynomials[equation, lifted] = polynomial
        return self._polynomials[equation, lifted]

    def quotient(self, expression: Expression) -> Quotient:
        """The expression in the canonical unknowns, with nothing cancelled."""
        return quotient_of(expression, self._as_unknown, self._radical)

    def is_positive(self, unknown: Quantity) -> bool:
        """Lengths, angles and areas are, unless they are zero in the figure. Not so a variable."""
        if unknown not in self._positive:
            self._positive[unknown] = self._is_positive(unknown)
        return self._positive[unknown]

    def _is_positive(self, unknown: Quantity) -> bool:
        """Rounding grows with the figure, so no fixed number can tell what is zero."""
        if unknown.kind == "length":
            return self.figure.apart(*unknown.points)
        if unknown.kind in DIMENSIONS:
            unit = self.figure.sizes[0] ** DIMENSIONS[unknown.kind]
            return bool(self.values[unknown] > DEGENERATE * unit)
        if unknown.kind == "radical":
            # A root magnifies rounding, so it is the radicand that is compared with zero.
            (radicand,) = self._roots[unknown].arguments
            return self.values[unknown] > 0 and not self.figure.holds(Equation(radicand, ZERO))
        is_angle = unknown.kind in ANGULAR and unknown.kind != "directed"
        return is_angle and math.radians(self.values[unknown]) > DEGENERATE

    def excess(self, inequality: Inequality) -> Polynomial | None:
        """The polynomial that it says is positive. None if a divisor's sign is not known."""
        (a, b), (c, d) = self.quotient(inequality.larger), self.quotient(inequality.smaller)
        if sign_of(b, self) != 1 or sign_of(d, self) != 1:
            return None
        excess = polynomials.subtract(polynomials.multiply(a, d), polynomials.multiply(c, b))
        simplified = simplify(excess, self)
        before, after = (sum(polynomials.term_values(p, self.values)) for p in (excess, simplified))
        # Simplifying may have changed the sign, which the values in the figure reveal.
        if before * after > 0:
            return simplified
        return combine([(-1, simplified)]) if before else excess

    def __contains__(self, unknown: object) -> bool:
        """As a container, it holds the unknowns that are positive."""
        return isinstance(unknown, Quantity) and self.is_positive(unknown)

    def slopes(self, equation: Equation, lifted: bool) -> dict[Quantity, float]:
        """The gradient at the figure, by which searches guess what depends on what."""
        if (equation, lifted) not in self._slopes:
            polynomial = self.polynomial(equation, lifted)
            self._slopes[equation, lifted] = polynomials.gradient(polynomial, self.values)
        return self._slopes[equation, lifted]

    def _as_unknown(self, quantity: Quantity) -> Polynomial:
        """The quantity as one unknown, or zero if it is degenerate, as AA and ∠ABA are."""
        unknown = self.unknown(quantity)
        is_planar = unknown.kind != "letter" and unknown.kind not in MEASURES
        if is_planar and len(set(unknown.points)) < min(len(unknown.points), 3):
            return {}
        self.values.add(unknown)
        return variable(unknown)

    def _as_directed(self, quantity: Quantity) -> Polynomial:
        """An angle in terms of the canonical directed angle between its lines."""
        if quantity.kind not in ("angle", "directed"):
            return self._as_unknown(quantity)
        a, b, c, *d = quantity.points
        arms = (a, b, c, d[0]) if d else (b, a, b, c)
        unknown = self.unknown(Quantity("directed", arms))
        self.values.add(unknown)
        sign = 1 if unknown.points[:2] == self.line_name(*arms[:2]) else -1
        between = {} if unknown.points[:2] == unknown.points[2:] else variable(unknown)
        if d:
            return combine([(sign, between)])
        side = self.figure.side(b, a, c)
        if between and not side:
            return self._as_unknown(quantity)
        half_turns = round((self.figure.value(quantity) - sign * side * self.values[unknown]) / 180)
        return combine([(sign * side, between), (180, constant(half_turns))])

    def _radical(self, root: Call, radicand: Quotient) -> Quantity:
        """An unknown for a square root. Its defining equation is recorded in `radicals`."""
        unknown = Quantity("radical", (text_printer.write(root, _RADICAL_NOTATION),))
        self.values[unknown] = self.figure.value(root)
        square = polynomials.multiply({((unknown, 2),): Fraction(1)}, radicand[1])
        self.radicals[unknown] = polynomials.subtract(square, radicand[0])
        self.radicands[unknown] = radicand
        self._roots[unknown] = root
        return unknown

    def key(self, atom: Atom) -> Hashable:
        """A value that is equal for atoms that say the same."""
        if (key := self._keys.get(atom)) is None:
            key = self._keys[atom] = self._key(atom)
        return key

    def says_same(self, first: Atom, second: Atom) -> bool:
        """Is one a mere rearrangement of the other, with nothing added to both sides?"""
        in_first, in_second = (set(map(self.unknown, quantities(atom))) for atom in (first, second))
        return self.key(first) == self.key(second) and in_first == in_second

    def _key(self, atom: Atom) -> Hashable:
        """Its first member keeps the different kinds of atom apart."""
        if isinstance(atom, Equation):
            if polynomial := self.polynomial(atom):
                return polynomials.key_of(polynomial)
            return "reflexive", frozenset(map(self.unknown, quantities(atom)))
        if not isinstance(atom, Fact):
            if not (excess := self.excess(atom)):
                return atom
            return "less", polynomials.key_of(excess), excess[max(excess)] > 0
        points = tuple(map(self.point, atom.points))
        if atom.kind in ("collinear", "between", "on_ray"):  # the order is read from the figure
            return "collinear", frozenset(points)
        if atom.kind in ("concyclic", "polygon", "coplanar", "solid"):
            return atom.kind, frozenset(points)
        if atom.kind == "radii":
            return atom.kind, points[0], frozenset(points[1:])
        if atom.kind == "coincide":
            return atom.kind, frozenset(atom.points)
        return atom.kind, self._least_name(KINDS[atom.kind], points)

    def _least_name(self, spec: Kind, points: Points) -> Points:
        return min(self._with_canonical_parts(spec, order) for order in reorderings(spec, points))

    def _with_canonical_parts(self, spec: Kind, points: Points) -> Points:
        """The points, with each line, ray and plane among them under its canonical name."""
        renamed = list(points)
        for i, j, k in index_groups(spec.planes):
            renamed[i], renamed[j], renamed[k] = self.plane_name(points[i], points[j], points[k])
        for i, j in index_groups(spec.lines):
            renamed[i], renamed[j] = self.line_name(points[i], points[j])
        for i, j in index_groups(spec.rays):
            renamed[j] = self.ray(points[i], points[j])[0]
        for i, j in index_groups(spec.through):
            others = (p for p in self.line(points[i], points[j]) if self.figure.apart(points[i], p))
            renamed[j] = next(others, points[j])
        return tuple(renamed)

    def names_of_fact(self, fact: Fact, pattern: Points = ()) -> list[Points]:
        """Every list of points that states this fact, which has a fixed number of them.

        If the `pattern` to be matched is a right angle, AB ⊥ BC, only those of that form are
        listed.
        """
        if fact.kind == "perpendicular" and pattern and pattern[1] == pattern[2]:
            first, second = (self.line(*pair) for pair in (fact.points[:2], fact.points[2:]))
            corners = product(first, set(first) & set(second), second)
            proper = [c for c in corners if self.figure.apart(*c[:2]) and self.figure.apart(*c[1:])]
            return [s for a, v, c in proper for s in ((a, v, v, c), (c, v, v, a))]
        if fact not in self._fact_names:
            self._fact_names[fact] = self._all_names(KINDS[fact.kind], fact.points)
        return self._fact_names[fact]

    def _all_names(self, spec: Kind, points: Points) -> list[Points]:
        orders: Iterable[Points] = reorderings(spec, points)
        if spec.planes:
            orders = dict.fromkeys(self._with_canonical_parts(spec, order) for order in orders)
        return list(dict.fromkeys(p for order in orders for p in self._names_in_order(spec, order)))

    def _names_in_order(self, spec: Kind, points: Points) -> Iterator[Points]:
        """Every way to rename the lines, planes and rays, keeping them in their places."""
        apart = self.figure.apart
        changing: list[int] = []
        choices: list[Iterable[Points]] = []
        for i, j in index_groups(spec.lines):
            pairs = permutations(self.line(points[i], points[j]), 2)
            changing += (i, j)
            choices.append([pair for pair in pairs if apart(*pair)] or [(points[i], points[j])])
        for group in index_groups(spec.planes):
            triple = tuple(points[index] for index in group)
            changing += group
            choices.append(
                [t for t in permutations(self.plane(*triple), 3) if self.figure.side(*t)]
                or [triple]
            )
        for i, j in index_groups(spec.rays):
            changing.append(j)
            choices.append(zip(self.ray(points[i], points[j])))
        for i, j in index_groups(spec.through):
            others = [p for p in self.line(points[i], points[j]) if apart(points[i], p)]
            changing.append(j)
            choices.append(zip(others or [points[j]]))
        renamed = list(points)
        for chosen in product(*choices):
            for index, name in zip(changing, chain(*chosen), strict=True):
                renamed[index] = name
            yield tuple(renamed)

    def names_of_quantity(self, quantity: Quantity) -> list[Points]:
        """Every list of points that names this quantity."""
        kind, points = quantity
        if spec := measure_of(kind, len(points)):
            return self._all_names(spec, points)
        if kind == "angle":
            a, vertex, c = points
            arms = product(self.ray(vertex, a), self.ray(vertex, c))
            return [s for p, q in arms for s in ((p, vertex, q), (q, vertex, p))]
        if kind == "directed":
            lines = product(
                *(permutations(self.line(*pair), 2) for pair in (points[:2], points[2:]))
            )
            return [s for first, second in lines for s in (first + second, second + first)]
        return list(dict.fromkeys(_rotations_and_reflections(points)))


def _rotations_and_reflections(corners: Points) -> list[Points]:
    """All the names of a polygon, or of a segment."""
    rotations = [corners[i:] + corners[:i] for i in range(len(corners))]
    return rotations + [rotation[::-1] for rotation in rotations]


def _write_leaf(leaf: Leaf) -> str:
    assert isinstance(leaf, Quantity)
    points = "".join(leaf.points)
    return points if leaf.kind in ("length", "letter") else f"{leaf.kind}({points})"


# A radical is an unknown that is named by its text in this notation. No user sees that name.
_RADICAL_NOTATION = text_printer.Notation(write_leaf=_write_leaf, writes_dots=True)


class _UnknownValues(dict[Quantity, float]):
    """The unknowns' values in the figure shown. Directed angles are taken in [0, 180)."""

    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure

    def add(self, unknown: Quantity) -> None:
        if unknown not in self:
            value = self._figure.value(unknown)
            self[unknown] = (value + 1e-7) % 180 - 1e-7 if unknown.kind == "directed" else value
