"""When two spellings are the same thing: by symmetry, or by lines and rays known to coincide."""

from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, permutations, product
from typing import Any

from geometry_core.expressions.tree import Call
from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.consequence import sign_of, simplify
from geometry_core.geometry.kernel.incidence import Incidence
from geometry_core.geometry.kernel.polynomials import Polynomial, combine, constant, variable
from geometry_core.geometry.kernel.translation import Quotient, polynomial_of, quotient_of
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import (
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
    Fact,
    Inequality,
    Points,
    Quantity,
    is_directed,
    quantities,
)


class Canonicalizer:
    """Also remembers what it has worked out, which never changes an answer."""

    def __init__(self, figure: Figure, incidence: Incidence) -> None:
        self.figure, self.incidence = figure, incidence
        self.values = _Values(figure)
        self.radicals: dict[Quantity, Polynomial] = {}  # each with the equation that defines it
        self.memory: dict[Hashable, Any] = {}  # for what `Knowledge` works out with these names
        self._lines: dict[Points, Points] = {}
        for line in incidence.lines:
            ordered = self._sorted(line.points)
            for pair in permutations(ordered, 2):
                if figure.apart(*pair):
                    self._lines[pair] = ordered
        self._line_names: dict[Points, Points] = {}
        self._rays: dict[Points, Points] = {}
        self._slopes: dict[tuple[Equation, bool], dict[Quantity, float]] = {}
        self._unknowns: dict[Quantity, Quantity] = {}
        self._keys: dict[Atom, Hashable] = {}
        self._polynomials: dict[tuple[Equation, bool], Polynomial] = {}

    def _sorted(self, points: frozenset[str] | Points) -> Points:
        return tuple(sorted(points, key=self.figure.index.__getitem__))

    def point(self, name: str) -> str:
        return self.incidence.names.get(name, name)

    def line(self, a: str, b: str) -> Points:
        """The points known to be on line AB."""
        pair = (self.point(a), self.point(b))
        return self._lines.get(pair) or self._sorted(pair)

    def line_name(self, a: str, b: str) -> Points:
        if (a, b) not in self._line_names:
            first, *others = self.line(a, b)
            second = next((p for p in others if self.figure.apart(first, p)), others[0])
            self._line_names[a, b] = first, second
        return self._line_names[a, b]

    def plane(self, a: str, b: str, c: str) -> Points:
        """The points known to be in plane ABC."""
        own = (
            self.incidence.plane(a, b, c)
            if self.figure.side(a, b, c)
            else map(self.point, (a, b, c))
        )
        return self._sorted(tuple(own))

    def plane_name(self, a: str, b: str, c: str) -> Points:
        if (a, b, c) not in self._line_names:
            self._line_names[a, b, c] = self.incidence.triangle(own := self.plane(a, b, c)) or own
        return self._line_names[a, b, c]

    def ray(self, vertex: str, a: str) -> Points:
        """The points known to be on the ray, the vertex apart."""
        if (vertex, a) not in self._rays:
            line = self.line(vertex, a)
            found = (p for p in line if p == self.point(a) or self.figure.same_way(vertex, a, p))
            self._rays[vertex, a] = tuple(found) if len(line) > 2 else (self.point(a),)
        return self._rays[vertex, a]

    def unknown(self, quantity: Quantity) -> Quantity:
        """The one spelling of a quantity. A directed angle's may differ from it in sign."""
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
            return Quantity(kind, self._plainest(spec, points))
        turns = [points[i:] + points[:i] for i in range(len(points))]
        return Quantity(kind, min(turns + [turn[::-1] for turn in turns]))

    def polynomial(self, equation: Equation, lifted: bool = False) -> Polynomial:
        """`lifted` puts every angle in terms of the directed angle between its lines.

        The figure then supplies each angle's sign and the whole number of half-turns, so that a
        congruence modulo 180° becomes an equation.
        """
        if (equation, lifted) not in self._polynomials:
            directed = is_directed(equation)
            meaning = self._lifted if lifted or directed else self._opaque
            found = polynomial_of(equation, meaning, self._radical)
            if directed:
                turns = round(sum(polynomials.term_values(found, self.values)) / 180)
                found = combine([(1, found), (-180, constant(turns))])
            found = polynomials.cancel(found, self.is_positive)
            self._polynomials[equation, lifted] = found
        return self._polynomials[equation, lifted]

    def is_positive(self, unknown: Quantity) -> bool:
        """Lengths, angles and areas are, unless the figure has them flat. A letter need not be."""
        return unknown.kind not in ("letter", "directed", "surd") and self.values[unknown] > 1e-7

    def excess(self, inequality: Inequality) -> Polynomial | None:
        """What it says is positive. None if it divides by something whose sign is not plain."""
        sides = inequality.larger, inequality.smaller
        (a, b), (c, d) = (quotient_of(side, self._opaque, self._radical) for side in sides)
        if sign_of(b, self) != 1 or sign_of(d, self) != 1:
            return None
        found = polynomials.subtract(polynomials.multiply(a, d), polynomials.multiply(c, b))
        plainer = simplify(found, self)
        before, after = (sum(polynomials.term_values(p, self.values)) for p in (found, plainer))
        return plainer if before * after > 0 else combine([(-1, plainer)]) if before else found

    def __contains__(self, unknown: object) -> bool:
        """As a container, it holds the unknowns that are positive."""
        return isinstance(unknown, Quantity) and self.is_positive(unknown)

    def slopes(self, equation: Equation, lifted: bool) -> dict[Quantity, float]:
        """The gradient at the figure, by which searches guess what depends on what."""
        if (equation, lifted) not in self._slopes:
            polynomial = self.polynomial(equation, lifted)
            self._slopes[equation, lifted] = polynomials.gradient(polynomial, self.values)
        return self._slopes[equation, lifted]

    def _opaque(self, quantity: Quantity) -> Polynomial:
        unknown = self.unknown(quantity)
        is_planar = unknown.kind != "letter" and unknown.kind not in MEASURES
        if is_planar and len(set(unknown.points)) < min(len(unknown.points), 3):
            return {}
        self.values.add(unknown)
        return variable(unknown)

    def _lifted(self, quantity: Quantity) -> Polynomial:
        if quantity.kind not in ("angle", "directed"):
            return self._opaque(quantity)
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
            return self._opaque(quantity)
        turns = round((self.figure.value(quantity) - sign * side * self.values[unknown]) / 180)
        return combine([(sign * side, between), (180, constant(turns))])

    def _radical(self, root: Call, radicand: Quotient) -> Quantity:
        unknown = Quantity("radical", (write(root),))
        self.values[unknown] = self.figure.value(root)
        square = polynomials.multiply({((unknown, 2),): Fraction(1)}, radicand[1])
        self.radicals[unknown] = polynomials.subtract(square, radicand[0])
        return unknown

    def key(self, atom: Atom) -> Hashable:
        """Equal for atoms that say the same."""
        if (found := self._keys.get(atom)) is None:
            found = self._keys[atom] = self._key(atom)
        return found

    def says_same(self, first: Atom, second: Atom) -> bool:
        """Is one a mere rearrangement of the other, with nothing added to both sides?"""
        mine, theirs = (set(map(self.unknown, quantities(atom))) for atom in (first, second))
        return self.key(first) == self.key(second) and mine == theirs

    def _key(self, atom: Atom) -> Hashable:
        if isinstance(atom, Equation):
            if polynomial := self.polynomial(atom):
                return polynomials.key_of(polynomial)
            return "reflexive", frozenset(map(self.unknown, quantities(atom)))
        if not isinstance(atom, Fact):
            if not (excess := self.excess(atom)):
                return atom
            return "less", polynomials.key_of(excess), excess[max(excess)] > 0
        points = tuple(map(self.point, atom.points))
        if atom.kind in ("collinear", "between", "on_ray", "concyclic", "polygon"):
            return atom.kind in ("concyclic", "polygon") and atom.kind, frozenset(points)
        if atom.kind in ("coplanar", "solid"):
            return atom.kind, frozenset(points)
        if atom.kind == "radii":
            return atom.kind, points[0], frozenset(points[1:])
        if atom.kind == "coincide":
            return atom.kind, frozenset(atom.points)
        return atom.kind, self._plainest(KINDS[atom.kind], points)

    def _plainest(self, spec: Kind, points: Points) -> Points:
        return min(self._renamed(spec, order) for order in reorderings(spec, points))

    def _renamed(self, spec: Kind, points: Points) -> Points:
        """The same for all spellings that differ only in how lines, rays and planes are named."""
        spelt = list(points)
        for i, j, k in index_groups(spec.planes):
            spelt[i], spelt[j], spelt[k] = self.plane_name(points[i], points[j], points[k])
        for i, j in index_groups(spec.lines):
            spelt[i], spelt[j] = self.line_name(points[i], points[j])
        for i, j in index_groups(spec.rays):
            spelt[j] = self.ray(points[i], points[j])[0]
        for i, j in index_groups(spec.through):
            others = (p for p in self.line(points[i], points[j]) if self.figure.apart(points[i], p))
            spelt[j] = next(others, points[j])
        return tuple(spelt)

    def spellings(self, fact: Fact, pattern: Points = ()) -> list[Points]:
        """Every way to write a fact of a fixed number of points that might fit the pattern."""
        if fact.kind == "perpendicular" and pattern and pattern[1] == pattern[2]:
            first, second = (self.line(*pair) for pair in (fact.points[:2], fact.points[2:]))
            corners = product(first, set(first) & set(second), second)
            proper = [c for c in corners if self.figure.apart(*c[:2]) and self.figure.apart(*c[1:])]
            return [s for a, v, c in proper for s in ((a, v, v, c), (c, v, v, a))]
        if ("spellings", fact) not in self.memory:
            self.memory["spellings", fact] = self._spellings(KINDS[fact.kind], fact.points)
        return self.memory["spellings", fact]

    def _spellings(self, spec: Kind, points: Points) -> list[Points]:
        orders: Iterable[Points] = reorderings(spec, points)
        if spec.planes:
            orders = dict.fromkeys(self._renamed(spec, order) for order in orders)
        return list(dict.fromkeys(p for order in orders for p in self._respelt(spec, order)))

    def _respelt(self, spec: Kind, points: Points) -> Iterator[Points]:
        apart = self.figure.apart
        changing: list[int] = []
        choices: list[Iterable[Points]] = []
        for i, j in index_groups(spec.lines):
            pairs = permutations(self.line(points[i], points[j]), 2)
            changing += (i, j)
            choices.append([pair for pair in pairs if apart(*pair)] or [(points[i], points[j])])
        for group in index_groups(spec.planes):
            own = tuple(points[place] for place in group)
            changing += group
            choices.append(
                [t for t in permutations(self.plane(*own), 3) if self.figure.side(*t)] or [own]
            )
        for i, j in index_groups(spec.rays):
            changing.append(j)
            choices.append(zip(self.ray(points[i], points[j])))
        for i, j in index_groups(spec.through):
            others = [p for p in self.line(points[i], points[j]) if apart(points[i], p)]
            changing.append(j)
            choices.append(zip(others or [points[j]]))
        spelt = list(points)
        for chosen in product(*choices):
            for place, name in zip(changing, chain(*chosen), strict=True):
                spelt[place] = name
            yield tuple(spelt)

    def quantity_spellings(self, quantity: Quantity) -> list[Points]:
        kind, points = quantity
        if spec := measure_of(kind, len(points)):
            return self._spellings(spec, points)
        if kind == "angle":
            a, vertex, c = points
            arms = product(self.ray(vertex, a), self.ray(vertex, c))
            return [s for p, q in arms for s in ((p, vertex, q), (q, vertex, p))]
        if kind == "directed":
            lines = product(
                *(permutations(self.line(*pair), 2) for pair in (points[:2], points[2:]))
            )
            return [s for first, second in lines for s in (first + second, second + first)]
        turns = [points[i:] + points[:i] for i in range(len(points))]
        return list(dict.fromkeys(turns + [turn[::-1] for turn in turns]))


class _Values(dict[Quantity, float]):
    """The unknowns' values in the figure shown. Directed angles are taken in [0, 180)."""

    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure

    def add(self, unknown: Quantity) -> None:
        if unknown not in self:
            value = self._figure.value(unknown)
            self[unknown] = (value + 1e-7) % 180 - 1e-7 if unknown.kind == "directed" else value
