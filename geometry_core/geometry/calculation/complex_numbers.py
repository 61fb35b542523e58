"""The method of complex numbers: each point is a letter, and its conjugate is another."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.chain.line_parser import Links
from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.normal_forms.forms import weight
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Field, Generator, Poly, Scalar
from geometry_core.cas.numbers.scalars import PastLimit, Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.mathml_printer import BAR
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    UNIT,
    Add,
    Call,
    Neg,
    Node,
    Pow,
    Relation,
    Sym,
    factors_of,
    product,
    rational,
    terms_of,
    total,
)
from geometry_core.geometry.calculation import conditions, degeneracy
from geometry_core.geometry.calculation.area_lemmas import substituted
from geometry_core.geometry.calculation.evidence import Evidence
from geometry_core.geometry.calculation.point_elimination import (
    MOST_WRITTEN,
    SUBSCRIPTS,
    EliminationState,
    Lemma,
    PointElimination,
    size,
)
from geometry_core.geometry.calculation.triangular import Coordinates
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.geometry.terms.statements import atoms
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

Images = dict[Generator, Scalar]
_MOST_FACTORED = 600  # terms
_LONGEST_SAID = 70
_HEAVIEST = 80


class Numbers:
    """The points of a figure, with the centre of its first circle or else its first point at 0."""

    def __init__(self, plane: Plane) -> None:
        figure, circles = plane.figure, plane.knowledge.incidence.circles
        circle = next((c for c in circles if c.centres and len(c.points) > 1), None)
        self.origin = min(circle.centres) if circle else figure.points[0]
        self.order = [name for name in figure.points if name != self.origin]
        self.field = field = Field(2 * len(figure.points) + 2, Deadline.after(4))
        self.evidence, unit = Evidence(field), field.add(UNIT, "i", UNIT, is_constant=True)
        field.relate(unit, unit.poly**2 + 1)
        self.i, self.evidence.values[unit.place] = field.of(unit.poly), 1j
        self.letters: dict[str, tuple[Generator, Generator]] = {}
        is_plain = len({name.lower() for name in figure.points}) == len(figure.points)
        for name in self.order:
            own = name.lower() if is_plain and name != "I" else name
            plain, barred = (field.add(n, "letter", Sym(n)) for n in (own, own[0] + BAR + own[1:]))
            self.letters[name] = plain, barred
        self.place(plane, 1)
        self.circle = [name for name in self.order if circle and name in circle.points]

    def place(self, plane: Plane, unit: float) -> None:
        spots = plane.figure.places
        for name, (plain, barred) in self.letters.items():
            spot = complex(spots[name][0] - spots[self.origin][0]) / unit
            self.evidence.values |= {plain.place: spot, barred.place: spot.conjugate()}

    def at(self, name: str, which: int = 0) -> Scalar:
        return (
            self.field.zero
            if name == self.origin
            else self.field.of(self.letters[name][which].poly)
        )

    def put(self, value: Scalar, images: Mapping[Generator, Scalar]) -> Scalar:
        top, bottom = (
            substituted(self.field, part, images) for part in (value.numerator, value.denominator)
        )
        return top / bottom

    def conjugate(self, value: Scalar) -> Scalar:
        images = list(self.field.context.gens())
        images[self.i.generators[0].place] = -self.i.numerator
        for plain, barred in self.letters.values():
            images[plain.place], images[barred.place] = barred.poly, plain.poly
        return self.field.quotient(
            value.numerator.compose(*images), value.denominator.compose(*images)
        )

    def _turn(self, a: str, b: str, c: str, d: str) -> Scalar:
        return (self.at(b, 1) - self.at(a, 1)) * (self.at(d) - self.at(c))

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        return (self._turn(a, b, c, d) + self._turn(c, d, a, b)) / 2

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        return (self._turn(c, d, a, b) - self._turn(a, b, c, d)) * self.i / 2

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        return [sum((n * self.at(name) for name, n in weights.items()), start=self.field.zero)]

    def tidy(self, value: Scalar) -> Scalar:
        """Less any factor that is a number."""
        if value != 0 and value.numerator % self.i.numerator == 0:
            value *= self.i
        return value / to_tree.primitive(self.field, value.numerator)[0] if value != 0 else value

    def points_of(self, *values: Scalar) -> list[str]:
        used = {generator for value in values for generator in value.generators}
        return [name for name in self.order if used.intersection(self.letters[name])]

    def is_even(self, value: Scalar) -> bool:
        """Have all its terms the same degree, so that the unit of length does not matter?"""
        skipped = self.i.generators[0].place
        return len({sum(powers) - powers[skipped] for powers in value.numerator.monoms()}) <= 1


class Complexes(PointElimination):
    skill = "the method of complex numbers"
    sign_advice = "Check your signs, and which letters are conjugated."

    def __init__(self, plane: Plane, setting: AlgebraSetting) -> None:
        self._numbers = z = Numbers(plane)
        zeros: list[Scalar] = []
        for atom in atoms(plane.problem.statements):
            with suppress(Undecided):
                zeros += map(z.tidy, conditions.vanishing(atom, z, plane.figure))
        try:
            first = self._first(plane)
        except Undecided:
            raise ReadError(
                "Complex numbers need a goal that is a polynomial in the points."
            ) from None
        has_scale = plane.sought is not None and (
            first.numerator.total_degree() - (z.i.generators[0] in first.generators)
            != first.denominator.total_degree()
        )
        z.circle = z.circle if all(map(z.is_even, [*zeros, first])) and not has_scale else []
        if z.circle:
            z.place(plane, abs(z.evidence.value(z.at(z.circle[0]))))
        self._on_circle: Images = {z.letters[name][1]: 1 / z.at(name) for name in z.circle}
        self._images: dict[str, tuple[Images, str]] = {}
        for name in z.order:
            own = [zero for zero in zeros if z.points_of(zero)[-1:] == [name]]
            with suppress(PastLimit):
                self._solve(name, [*own, *map(z.conjugate, own)])
        words = replace(setting.vocabulary, constants={"i": UNIT}, admits=lambda _: False)
        self.words, self._field, self._evidence = words, z.field, z.evidence
        tree = self._in_brackets(plane)
        super().__init__(
            plane, setting, z.evidence, self.value(tree) if tree else first, words, tree
        )
        circle = ", and its circle has radius 1" * bool(z.circle)
        self.terms.append(("Where", Displayed(f"{z.origin} is at 0{circle}")))

    def _first(self, plane: Plane) -> Scalar:
        z = self._numbers
        if plane.sought is None:
            parts = list(map(z.tidy, conditions.of_goal(plane.goal, z, plane.figure)))
            return (
                sum((p * z.conjugate(p) for p in parts), start=z.field.zero)
                if parts[1:]
                else parts[0]
            )
        if ends := conditions.parallel_ratio(plane.sought, Coordinates(plane).follows):
            a, b, c, d = map(z.at, ends)
            return (b - a) / (d - c) * (1 if z.evidence.value((b - a) / (d - c)).real > 0 else -1)
        return conditions.measured(plane.sought, z, plane.figure)

    def _in_brackets(self, plane: Plane) -> Node | None:
        """The commonest goals, as they are usually written."""
        parts = [part for atom in atoms(plane.goal) for part in conditions.simple_parts(atom)]
        if len(parts) != 1 or len(atoms(plane.goal)) != 1:
            return None
        kind, points, _ = parts[0]
        a, b, c, d, *_ = (
            (*points[:2], points[0], points[2]) if kind == "collinear" else (*points, "")
        )
        if kind not in ("collinear", "parallel", "perpendicular", "equal"):
            return None
        z = self._numbers
        u, ubar, v, vbar = (
            scalar_to_tree(z.at(end, which)) - scalar_to_tree(z.at(start, which))
            for start, end in ((a, b), (c, d))
            for which in (0, 1)
        )
        if kind == "equal":
            return u * ubar - v * vbar
        return u * vbar + ubar * v if kind == "perpendicular" else u * vbar - ubar * v

    def _solve(self, name: str, zeros: list[Scalar]) -> None:
        """A given that is not used only leaves the point freer than it is."""
        z, (plain, barred) = self._numbers, self._numbers.letters[name]
        zeros = sorted(
            (z.field.of(z.put(zero, self._on_circle).numerator) for zero in zeros), key=size
        )
        images, needs = {}, []
        if name not in z.circle and (found := next(self._roots(zeros, barred), None)):
            images, needs = {barred: found[0]}, [found[1]]
            zeros = [z.field.of(z.put(zero, images).numerator) for zero in zeros]
        if found := next(
            self._roots([zero for zero in zeros if barred not in zero.generators], plain), None
        ):
            images = {plain: found[0], barred: z.put(z.conjugate(found[0]), self._on_circle)}
            needs.append(found[1])
        if images:
            self._images[name] = images, "; ".join(filter(None, needs))

    def _roots(self, zeros: list[Scalar], letter: Generator) -> Iterator[tuple[Scalar, str]]:
        """Values of the letter that these force, each with its condition."""
        z, field = self._numbers, self._numbers.field
        for zero in (
            zero for zero in zeros if letter in zero.generators and size(zero) < _MOST_FACTORED
        ):
            parts = [part for part, _ in zero.numerator.factor()[1]]
            own = [part for part in parts if not z.evidence.is_nonzero(part)]
            if len(own) != 1:
                continue
            row = list(map(field.of, field.coefficients(own[0], letter)))
            if len(row) not in (2, 3) or not z.evidence.is_nonzero(row[-1].numerator):
                continue
            needs = [
                self.nonzero(p)
                for p in (row[-1].numerator, *parts)
                if p is not own[0] and not p.is_constant()
            ]
            if len(row) == 2:
                yield -row[0] / row[1], "; ".join(filter(None, needs))
                continue
            # A second meeting with a circle: the first is the other root.
            (point,) = z.points_of(field.of(letter.poly))
            for known in (z.origin, *z.order[: z.order.index(point)]):
                other = z.at(known, z.letters[point].index(letter))
                gap, apart = (
                    (row[2] * other + row[1]) * other + row[0],
                    field.of(letter.poly) - other,
                )
                if z.evidence.is_nonzero(apart.numerator) and self._vanishes(gap):
                    root = z.put(-row[1] / row[2] - other, self._on_circle)
                    yield root, "; ".join(filter(None, [*needs, self.nonzero(apart.numerator)]))

    def _vanishes(self, value: Scalar) -> bool:
        if self._numbers.evidence.is_nonzero(value.numerator):
            return False
        while rest := self.removable(value):
            value = value.field.of(self.without(value, rest[0])[0].numerator)
        return value == 0

    def links(self, typed: TypedLine) -> Links:
        z = self._numbers
        spelt = {
            own: name for name in (z.origin, *z.order) for own in (name.lower(), name) if own != "i"
        }
        spelt |= {name: name for name in (z.origin, *z.order)}
        names = (
            f"{re.escape(n[0])}[{BAR}\u0305]?{re.escape(n[1:])}"
            for n in sorted(spelt, key=len, reverse=True)
        )

        def meaning(match: re.Match[str]) -> Node | None:
            if (name := spelt.get(plain := re.sub(f"[{BAR}\u0305]", "", match[0]))) is None:
                return None
            return (
                Sym(name.lower()) if name == z.origin else z.letters[name][plain != match[0]].tree
            )

        text = unicodedata.normalize("NFD", typed.text.translate(SUBSCRIPTS))
        return self.lettered(
            TypedLine(text, typed.start), re.compile("|".join(["conj", *names])), meaning
        )

    def quantity(self, tree: Node) -> Scalar | None:
        z = self._numbers
        match tree:
            case Sym(name):
                return (
                    z.field.of(z.field.known[name].poly) if name in z.field.known else z.field.zero
                )
            case Call("conj", (inner,)):
                return z.conjugate(self.value(inner))
            case Pow(Call("abs", (inner,)), exponent) if rational(exponent) == 2:
                return self.value(inner) * z.conjugate(self.value(inner))
        return z.i if tree == UNIT else None

    def spelt(self, value: Scalar) -> Node:
        z = self._numbers
        if value.denominator % z.i.numerator == 0:
            value = z.field.quotient(
                (z.field.of(value.numerator) / -1 * z.i).numerator,
                value.denominator / z.i.numerator,
            )
        both = scalar_to_tree(value), scalar_to_tree(value, factored=True)
        return min(both, key=weight)

    def _constructed(self, *values: Scalar) -> list[str]:
        used = {generator for value in values for generator in value.generators}
        return [name for name, (images, _) in self._images.items() if used & set(images)][::-1]

    def removable(self, *values: Scalar) -> list[str]:
        z, used = self._numbers, {generator for value in values for generator in value.generators}
        made = self._constructed(*values)
        return made + [
            name for name in z.circle[::-1] if z.letters[name][1] in used and name not in made
        ]

    def rank(self, value: Scalar) -> int:
        return max(map(self._numbers.order.index, self._constructed(value)), default=-1)

    def _images_of(self, point: str) -> tuple[Images, str]:
        return self._images.get(point, (self._on_circle, ""))

    def without(self, value: Scalar, point: str) -> tuple[Scalar, Lemma]:
        images, condition = self._images_of(point)
        letter, image = next(iter(images.items()))
        said = write(Relation(letter.tree, "=", self.spelt(image))) if size(image) < 30 else ""
        if point not in self._images:
            text = "On the unit circle, the conjugate of a number is its reciprocal."
        elif said and len(said) < _LONGEST_SAID:
            text = f"The givens make {said}." + " Conjugate that for the other letter." * (
                len(images) > 1
            )
        else:
            text = (
                f"Write what defines {point} as equations in it and its conjugate, and solve them."
            )
        return self._numbers.put(value, images), Lemma(text, condition)

    def unworked(self, state: EliminationState, point: str, value: Scalar) -> Node | None:
        images = self._images_of(point)[0]

        def by_factors(tree: Node) -> Node:
            if isinstance(tree, Add | Neg):
                return (
                    total(map(by_factors, terms_of(tree)))
                    if isinstance(tree, Add)
                    else -by_factors(tree.inner)
                )
            return product(
                self.spelt(self._numbers.put(self.value(f), images)) for f in factors_of(tree)
            )

        if state.tree is None or weight(found := by_factors(state.tree)) > _HEAVIEST:
            return None
        is_better = (
            value == 0 or size(value) > MOST_WRITTEN or weight(found) < weight(self.spelt(value))
        )
        return found if is_better else None

    def nonzero(self, divisor: Poly) -> str:
        z = self._numbers
        said = []
        for part, _ in divisor.factor()[1] if len(divisor) < _MOST_FACTORED else [(divisor, 1)]:
            names = [z.origin, *z.points_of(own := z.tidy(z.field.of(part)))]
            named = (
                words for value, words in degeneracy.relations(z, names) if _divides(z, own, value)
            )
            if (len(names) == 2 and names[1] in z.circle) or own.is_constant:
                continue
            text = (
                write(to_tree.polynomial(z.field, part)) if len(part) < 7 else "a long polynomial"
            )
            said.append(next(named, f"{text} ≠ 0") if len(names) < 6 else f"{text} ≠ 0")
        return "; ".join(said)


def _divides(z: Numbers, part: Scalar, value: Scalar) -> bool:
    return value != 0 and bool(z.tidy(value).numerator % part.numerator == 0)
