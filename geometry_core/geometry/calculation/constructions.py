"""Each point of a figure as made from earlier ones, which is what the area method eliminates.

A given that is not used leaves its point freer than it is, so the theorem proved is only stronger.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations

from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation.conditions import WEIGHTS, Simple, simple_parts
from geometry_core.geometry.calculation.quantities import Quantities, Vector, scaled, turned
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.terms.statements import atoms

_NEAR = 1e-7


@dataclass(frozen=True)
class Made:
    """The point is `anchor` moved by `vector`."""

    anchor: str
    vector: Vector
    lemma: str
    condition: str = ""  # for it to exist
    line: tuple[str, ...] = ()  # two points of the line along which it was found
    # For "parallel" or "perpendicular" and two points: an earlier point that will do in its place.
    slide: Callable[[str, str, str], str | None] = lambda *_: None
    is_centred: Callable[[str, str], bool] = lambda *_: False  # as far from one point as the other


@dataclass(frozen=True)
class Line:
    anchor: str
    offset: Vector  # from the anchor to a point of it
    way: Vector
    name: str
    ends: tuple[str, ...] = ()


@dataclass(frozen=True)
class Circle:
    anchor: str
    offset: Vector  # from the anchor to its centre
    through: str


class Constructions:
    def __init__(
        self, setting: GeometrySetting, quantities: Quantities, follows: Callable[[Simple], bool]
    ) -> None:
        """`follows` says whether the givens show something, for a point on a line or a circle."""
        self._quantities, self._follows, self._figure = quantities, follows, setting.figure
        self.ways: dict[str, list[Made]] = {}  # none for a free point
        self.ratios: list[str] = []  # what each parameter is
        said = [part for atom in atoms(setting.problem.statements) for part in simple_parts(atom)]
        self.in_line = {frozenset(p.points) for p in said if p.kind in ("collinear", "midpoint")}
        for point in self._figure.points:
            own = [
                part
                for part in said
                if max(part.points, key=self._figure.index.__getitem__) == point
            ]
            if found := self._made(point, own):
                slide = partial(self._slid, [self._locus(point, part) for part in own])
                is_centred = partial(self._is_centred, point)
                sliding = [replace(made, slide=slide, is_centred=is_centred) for made in found]
                self.ways[point] = sliding + found

    def _made(self, y: str, said: list[Simple]) -> list[Made]:
        loci = [(part, locus) for part in said if (locus := self._locus(y, part))]
        fixed = [made for part in said if (made := self._fixed(y, part))]
        for candidates in (
            fixed,
            self._meets(y, loci),
            (self._upon(y, locus) for _, locus in loci[:1]),
        ):
            if found := [made for made in candidates if self._is_at(y, made)]:
                return found
        return []

    def _slid(self, loci: list[Line | Circle | None], kind: str, a: str, b: str) -> str | None:
        """A point may slide along a parallel to AB for an area, or a perpendicular for a P."""
        for line in (each for each in loci if isinstance(each, Line) and not each.offset):
            for arrow in line.way[:1]:
                is_parallel = (kind == "parallel") != arrow.is_turned
                named = a, b, arrow.start, arrow.end
                if self._follows(Simple("parallel" if is_parallel else "perpendicular", named)):
                    return line.anchor
        return None

    def _is_centred(self, y: str, a: str, b: str) -> bool:
        return self._follows(Simple("equal", (y, a, y, b)))

    def _is_at(self, y: str, made: Made) -> bool:
        q = self._quantities
        return abs(q.spots[made.anchor] + q.spot_of(made.vector) - q.spots[y]) < _NEAR

    def _fixed(self, y: str, part: Simple) -> Made | None:
        q, (kind, points, _) = self._quantities, part
        if kind in WEIGHTS and points.count(y) == 1:
            weights = dict(zip(points, WEIGHTS[kind], strict=True))
            own = weights.pop(y)
            first, *others = weights
            vector = [
                a
                for name in others
                for a in scaled(q.arrow(first, name), q.field.number(-weights[name]) / own)
            ]
            lemma = (
                f"{y} is a weighted mean of {', '.join(weights)}, so an area with the corner {y} "
                "is the same mean of theirs."
            )
            return Made(first, vector, lemma) if len(weights) == len(points) - 1 else None
        if kind == "quarter" and y != points[1]:
            b, a = points[1], points[0] if y == points[2] else points[2]
            vector = scaled(turned(q.arrow(a, b)), self._figure.side(a, b, y))
            return Made(
                b, vector, f"{b}{y} is {a}{b} turned by a right angle, which exchanges 4S and P."
            )
        return None

    def _locus(self, y: str, part: Simple) -> Line | Circle | None:
        q, (kind, points, _) = self._quantities, part
        others = [name for name in points if name != y]
        if kind == "collinear" and len(set(others)) == 2:
            return Line(others[0], [], q.arrow(*others), "".join(others), tuple(others))
        if kind == "halves" and y in points[2:] and len(others) == 3:
            return Line(
                others[0],
                q.arrow(others[2], others[0]),
                q.arrow(*others[:2]),
                f"a parallel to {others[0]}{others[1]}",
            )
        if kind not in ("parallel", "perpendicular", "equal"):
            return None
        near, far = sorted((points[:2], points[2:]), key=lambda pair: y not in pair)
        a, half = others[0] if y in points[:2] else others[-1], q.field.one / 2
        if y in far and len(set(others)) == 2:
            a, b = others
            middle, way = scaled(q.arrow(a, b), half), q.arrow(a, b)
            if kind == "equal":
                return Line(a, middle, turned(way), f"the perpendicular bisector of {a}{b}")
            return (
                Circle(a, middle, a)
                if kind == "perpendicular"
                else Line(a, [], way, f"{a}{b}", (a, b))
            )
        if y in far or len(set(near)) < 2:
            return None
        if kind == "equal":
            return Circle(a, [], far[far[0] == a]) if a in far else None
        way = q.arrow(*far) if kind == "parallel" else turned(q.arrow(*far))
        return Line(a, [], way, f"the {kind} to {''.join(far)} through {a}")

    def _meets(self, y: str, loci: list[tuple[Simple, Line | Circle]]) -> Iterator[Made]:
        q = self._quantities
        for (one, first), (other, second) in permutations(loci, 2):
            if isinstance(first, Line) and isinstance(second, Line):
                if q.evidence.is_nonzero((sine := q.outer(first.way, second.way)).numerator):
                    gap = [
                        *scaled(first.offset, -1),
                        *q.arrow(first.anchor, second.anchor),
                        *second.offset,
                    ]
                    vector = [*first.offset, *scaled(first.way, q.outer(gap, second.way) / sine)]
                    name = "By the co-side theorem, it" if first.ends and second.ends else "It"
                    lemma = (
                        f"{y} is where {first.name} meets {second.name}. {name} divides the first "
                        "in a ratio of "
                        f"{'areas' if second.ends else 'areas or of Pythagorean differences'}."
                    )
                    yield Made(
                        first.anchor, vector, lemma, f"{first.name} meets {second.name}", first.ends
                    )
            elif isinstance(second, Circle) and (known := self._common(y, one, other)):
                centre = [*q.arrow(known, second.anchor), *second.offset]
                way = (
                    first.way
                    if isinstance(first, Line)
                    else turned([*scaled(centre, -1), *q.arrow(known, first.anchor), *first.offset])
                )
                if q.evidence.is_nonzero(q.inner(way, way).numerator):
                    lemma = f"{known}{y} is a chord, so its midpoint is the foot from the centre."
                    yield Made(known, self._chord(way, centre), lemma, f"{y} is not {known}")

    def _chord(self, way: Vector, centre: Vector) -> Vector:
        q = self._quantities
        return scaled(way, 2 * q.inner(centre, way) / q.inner(way, way))

    def _common(self, y: str, *parts: Simple) -> str | None:
        """An earlier point that is on both loci too."""
        for name in self._figure.points[: self._figure.index[y]]:
            moved = [
                Simple(kind, tuple(name if p == y else p for p in points))
                for kind, points, _ in parts
            ]
            if self._figure.apart(name, y) and all(map(self._follows, moved)):
                return name
        return None

    def _upon(self, y: str, locus: Line | Circle) -> Made:
        q, name = self._quantities, f"r{len(self.ratios) + 1}"
        if isinstance(locus, Line):
            rest = q.spots[y] - q.spots[locus.anchor] - q.spot_of(locus.offset)
            share = (rest / q.spot_of(locus.way)).real
            guess = Fraction(share).limit_denominator(60)
            if (
                locus.ends
                and abs(guess - share) < _NEAR
                and self._follows(Simple("divides", (y, *locus.ends), guess))
            ):
                lemma = (
                    f"{locus.ends[0]}{y}/{locus.name} = {guess}, and an area with the corner {y} "
                    "changes evenly along that line."
                )
                return Made(
                    locus.anchor, scaled(locus.way, q.field.number(guess)), lemma, line=locus.ends
                )
            ratio = q.letter(Sym(name), share)
            meaning = (
                f"{locus.ends[0]}{y}/{locus.name}"
                if locus.ends
                else f"how far {y} is along {locus.name}"
            )
            self.ratios.append(f"{name} is {meaning}")
            lemma = (
                f"{y} lies on {locus.name}, and {self.ratios[-1]}. An area with the corner {y} "
                "changes evenly with it."
            )
            return Made(
                locus.anchor, [*locus.offset, *scaled(locus.way, ratio)], lemma, line=locus.ends
            )
        centre = [*q.arrow(locus.through, locus.anchor), *locus.offset]
        slope = (q.spots[y] - q.spots[locus.through]) / q.spot_of(centre)
        tangent: Scalar = q.letter(Sym(name), slope.imag / slope.real)
        self.ratios.append(
            f"{name} is the tangent of the angle from the radius at {locus.through} to "
            f"{locus.through}{y}"
        )
        way = [*centre, *scaled(turned(centre), tangent)]
        lemma = f"{locus.through}{y} is a chord, and {self.ratios[-1]}."
        return Made(
            locus.through,
            scaled(way, 2 / (1 + tangent * tangent)),
            lemma,
            f"{y} is not {locus.through}",
        )
