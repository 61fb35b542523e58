"""The lines and circles of a construction.

A curve is stored as the statement that puts a generic point, named "?", on it. The line AB is
"A, B, ? are collinear", and the circle about O with radius BC is "O? = BC".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from geometry_core.geometry.construction.tools import (
    CIRCUMCIRCLE,
    COLLAPSING_COMPASS,
    COMPASS,
    MARKED_RULER,
    PROTRACTOR,
    RULER,
)
from geometry_core.geometry.layout import loci
from geometry_core.geometry.reading.printer import write, write_path
from geometry_core.geometry.semantics.evaluation import Places, evaluate, squared_length
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.numeric_types import ComplexT
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    is_constant,
    is_directed,
    length,
    points_of,
    rename,
)

GENERIC_POINT = "?"  # `match` patterns have to spell this out

_TOOL_BY_FACT_KIND = {
    "collinear": RULER,
    "radii": COLLAPSING_COMPASS,
    "perpendicular": "perpendicular",
    "parallel": "parallel",
    "on_bisector": "perpendicular bisector",
    "bisects": "angle bisector",
    "concyclic": CIRCUMCIRCLE,
}


@dataclass(frozen=True)
class Curve:
    """A line or a circle."""

    atom: Atom  # puts `GENERIC_POINT` on the curve
    name: str = ""  # such as "c1" or "l2"; a given curve has none

    @classmethod
    def line(cls, a: str, b: str) -> "Curve":
        return cls(Fact("collinear", (a, b, GENERIC_POINT)))

    @classmethod
    def circle(cls, centre: str, radius: Expression) -> "Curve":
        """A radius measured from the centre itself gives the circle through its other end."""
        if isinstance(radius, Quantity) and radius.kind == "length" and centre in radius.points:
            (through,) = set(radius.points) - {centre}
            return cls(Fact("radii", (centre, through, GENERIC_POINT)))
        return cls(Equation(length(centre, GENERIC_POINT), radius))

    @classmethod
    def circumcircle(cls, a: str, b: str, c: str) -> "Curve":
        return cls(Fact("concyclic", (a, b, c, GENERIC_POINT)))

    @property
    def centre(self) -> str:
        """The name of the centre. It is empty for a line and for a circumcircle."""
        if isinstance(self.atom, Fact):
            return self.atom.points[0] if self.atom.kind == "radii" else ""
        return "" if is_directed(self.atom) else points_of(self.atom)[0]

    @property
    def is_circle(self) -> bool:
        return bool(self.centre) or self.tool == CIRCUMCIRCLE

    @property
    def tool(self) -> str:
        """The name of the tool that draws this in one step. It is empty if none does."""
        if isinstance(self.atom, Fact):
            if self.atom.kind == "bisects" and self.atom.points[0] != GENERIC_POINT:
                return ""  # The curve is an arm of the angle, and not its bisector.
            return _TOOL_BY_FACT_KIND.get(self.atom.kind, "")
        assert isinstance(self.atom, Equation)
        magnitude = self.atom.right
        if is_constant(magnitude):
            return PROTRACTOR if is_directed(self.atom) else MARKED_RULER
        if isinstance(magnitude, Quantity) and magnitude.kind == "length":
            return COMPASS
        return ""

    @property
    def points(self) -> Points:
        """The points of the figure that define the curve."""
        return tuple(point for point in points_of(self.atom) if point != GENERIC_POINT)

    @property
    def description(self) -> str:
        """The curve in words that can be read back, as in "the circle with centre A through B"."""
        match self.atom:
            case Equation(Quantity("directed", (a, b, start, _)), degrees):
                return f"the line through {start} at {write(degrees)} to {a}{b}"
            case Equation(_, radius):
                return f"the circle with centre {self.centre} and radius {write(radius)}"
        return write_path(GENERIC_POINT, self.atom)

    @property
    def label(self) -> str:
        return self.name or self.description

    def containing(self, point: str) -> Atom:
        """The statement that the point lies on this curve."""
        return rename(self.atom, {GENERIC_POINT: point})

    def implicit_function(self, z: ComplexT, at: Places[ComplexT]) -> ComplexT:
        """A function that is zero just where `z` is on the curve, with the points placed `at`."""
        if isinstance(self.atom, Equation) and not is_directed(self.atom):
            radius = evaluate(self.atom.right, at)
            return squared_length(z - at[self.centre]) - radius * radius
        with_generic_point = Places({**at, GENERIC_POINT: z}, at.size, at.arithmetic)
        return meaning(self.atom).zero[0].residual(with_generic_point)[0]

    def locus(self, figure: Figure) -> loci.LineOrCircle:
        """The curve's numeric equation in each instance of the figure."""
        at = figure.places
        return loci.fit_locus(partial(self.implicit_function, at=at), at[figure.points[0]], at.size)


def curves_through(point: str, atom: Atom) -> list[Curve] | None:
    """The curves that a statement puts the point on, or None if it says something else of it.

    For X, "AB and CD meet at X" gives the lines AB and CD, and "∠AXB = ∠ABC" gives None.
    """
    if point not in points_of(atom) or (isinstance(atom, Fact) and atom.points.count(point) > 1):
        return None
    generic = rename(atom, {point: GENERIC_POINT})
    match generic:
        case Fact("collinear" | "between" | "on_ray" | "on?", points) if len(points) == 3:
            return [Curve.line(*(name for name in points if name != GENERIC_POINT))]
        case Fact("meet", ("?", a, b, c, d)):
            return [Curve.line(a, b), Curve.line(c, d)]
        case Fact("foot", ("?", start, a, b)):
            return [Curve(Fact("perpendicular", (start, GENERIC_POINT, a, b))), Curve.line(a, b)]
        case Fact("radii", (_, "?")):
            return []  # A circle that has no radius yet can pass through any point.
        case Fact("radii", (_, _, "?")) | Fact("concyclic", (_, _, _, "?")):
            return [Curve(generic)]
        case Fact("parallel" | "perpendicular" | "on_bisector" | "bisects", _):
            return [Curve(generic)] if write_path(GENERIC_POINT, generic) else None
        case Equation(Quantity("directed", (_, _, _, "?")), degrees) if is_constant(degrees):
            return [Curve(generic)]
        case Equation(left, right):
            distance, radius = (left, right) if GENERIC_POINT in points_of(left) else (right, left)
            is_length = isinstance(distance, Quantity) and distance.kind == "length"
            if is_length and GENERIC_POINT not in points_of(radius):
                (centre,) = set(points_of(distance)) - {GENERIC_POINT}
                return [Curve.circle(centre, radius)]
    return None


def find_coincident(curve: Curve, others: Sequence[Curve], figure: Figure) -> Curve | None:
    """The first of `others` that coincides with the curve in every instance of the figure."""
    locus = curve.locus(figure)
    for other in others:
        if other.is_circle == curve.is_circle and loci.are_same(locus, other.locus(figure)).all():
            return other
    return None
