"""The lines and circles of a construction, and the tools that draw them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from geometry_core.geometry.layout import loci
from geometry_core.geometry.reading.printer import write, write_path
from geometry_core.geometry.semantics.evaluation import Places, Value, evaluate, norm
from geometry_core.geometry.semantics.figure import Figure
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
from geometry_core.protocol.drawings import Tool

ANY = "?"  # a point of a curve, in the statement that puts it there
RULER, COMPASS, COLLAPSING = "ruler", "compass", "collapsing compass"
MARKED, PROTRACTOR = "marked ruler", "protractor"
_ON_LINE = "the point, then two points of the line"
# By the name under which an author allows it.
TOOLS = {
    RULER: Tool("draw", "Line", "two points", "Draw line {0}{1}"),
    COLLAPSING: Tool(
        "draw",
        "Circle",
        "the centre, then a point of it",
        "Draw the circle with centre {0} through {1}",
    ),
    COMPASS: Tool(
        "draw",
        "Compass",
        "the two ends of the radius, then the centre",
        "Draw the circle with centre {2} and radius {0}{1}",
    ),
    "midpoint": Tool("draw", "Midpoint", "the two ends", "Mark the midpoint of {0}{1}"),
    "perpendicular": Tool(
        "draw", "Perpendicular", _ON_LINE, "Draw the line through {0} perpendicular to {1}{2}"
    ),
    "parallel": Tool("draw", "Parallel", _ON_LINE, "Draw the line through {0} parallel to {1}{2}"),
    "perpendicular bisector": Tool(
        "draw",
        "Perpendicular bisector",
        "the two ends",
        "Draw the perpendicular bisector of {0}{1}",
    ),
    "angle bisector": Tool(
        "draw",
        "Angle bisector",
        "three points, with the vertex second",
        "Draw the bisector of ∠{0}{1}{2}",
    ),
    "circumcircle": Tool("draw", "Circumcircle", "three points", "Draw circle {0}{1}{2}"),
    MARKED: Tool("measure", "Radius", "the centre", "Draw the circle with centre {0} and radius …"),
    PROTRACTOR: Tool(
        "measure",
        "Angle",
        "the vertex, then a point of one arm",
        "Draw the line through {0} at …° to {0}{1}",
    ),
}
_BY_KIND = {
    "collinear": RULER,
    "radii": COLLAPSING,
    "perpendicular": "perpendicular",
    "parallel": "parallel",
    "on_bisector": "perpendicular bisector",
    "bisects": "angle bisector",
    "concyclic": "circumcircle",
}


@dataclass(frozen=True)
class Curve:
    atom: Atom  # which puts `ANY` on it
    name: str = ""  # a given one has none

    @classmethod
    def line(cls, a: str, b: str) -> "Curve":
        return cls(Fact("collinear", (a, b, ANY)))

    @classmethod
    def circle(cls, centre: str, radius: Expression) -> "Curve":
        if isinstance(radius, Quantity) and radius.kind == "length" and centre in radius.points:
            (through,) = set(radius.points) - {centre}
            return cls(Fact("radii", (centre, through, ANY)))
        return cls(Equation(length(centre, ANY), radius))

    @property
    def centre(self) -> str:
        """Empty for a line, and for a circle through three points."""
        if isinstance(self.atom, Fact):
            return self.atom.points[0] * (self.atom.kind == "radii")
        return "" if is_directed(self.atom) else points_of(self.atom)[0]

    @property
    def is_round(self) -> bool:
        return bool(self.centre) or self.tool == "circumcircle"

    @property
    def tool(self) -> str:
        """Empty if there is none for it."""
        if isinstance(self.atom, Fact):
            is_plain = self.atom.kind != "bisects" or self.atom.points[0] == ANY
            return _BY_KIND.get(self.atom.kind, "") * is_plain
        assert isinstance(self.atom, Equation)
        if is_constant(size := self.atom.right):
            return PROTRACTOR if is_directed(self.atom) else MARKED
        return COMPASS * (isinstance(size, Quantity) and size.kind == "length")

    @property
    def points(self) -> Points:
        return tuple(point for point in points_of(self.atom) if point != ANY)

    @property
    def description(self) -> str:
        match self.atom:
            case Equation(Quantity("directed", (a, b, start, _)), size):
                return f"the line through {start} at {write(size)} to {a}{b}"
            case Equation(_, radius):
                return f"the circle with centre {self.centre} and radius {write(radius)}"
        return write_path(ANY, self.atom)

    @property
    def label(self) -> str:
        return self.name or self.description

    def holding(self, point: str) -> Atom:
        return rename(self.atom, {ANY: point})

    def __call__(self, spots: Value, at: Places) -> Value:
        if isinstance(self.atom, Equation) and not is_directed(self.atom):
            radius = evaluate(self.atom.right, at)
            return norm(spots - at[self.centre]) - radius * radius
        moved = Places({**at, ANY: spots}, at.size, at.arithmetic)
        return meaning(self.atom).zero[0].scaled(moved)[0]

    def locus(self, figure: Figure) -> loci.Locus:
        at = figure.places
        return loci.fitted(partial(self, at=at), at[figure.points[0]], at.size)


def curves_in(atom: Atom, point: str) -> list[Curve] | None:
    """Those that a statement puts the point on. None if it says something else of the point."""
    if points_of(atom).count(point) != 1 or (
        isinstance(atom, Fact) and atom.points.count(point) > 1
    ):
        return None
    match rename(atom, {point: ANY}):
        case Fact("collinear" | "between" | "on_ray" | "on?", three) if len(three) == 3:
            return [Curve.line(*(name for name in three if name != ANY))]
        case Fact("meet", ("?", a, b, c, d)):
            return [Curve.line(a, b), Curve.line(c, d)]
        case Fact("foot", ("?", start, a, b)):
            return [Curve(Fact("perpendicular", (start, ANY, a, b))), Curve.line(a, b)]
        case Fact("radii", (_, "?")):
            return []
        case Fact("radii", (_, _, "?")) | Fact("concyclic", (_, _, _, "?")) as own:
            return [Curve(own)]
        case Fact("parallel" | "perpendicular" | "on_bisector" | "bisects", _) as own:
            return [Curve(own)] if write_path(ANY, own) else None
        case Equation(Quantity("directed", (_, _, _, "?")), size) as own if is_constant(size):
            return [Curve(own)]
        case Equation(left, right):
            own_side, radius = (left, right) if ANY in points_of(left) else (right, left)
            is_length = isinstance(own_side, Quantity) and own_side.kind == "length"
            if is_length and ANY not in points_of(radius):
                (centre,) = set(points_of(own_side)) - {ANY}
                return [Curve.circle(centre, radius)]
    return None


def same_as(curve: Curve, others: Sequence[Curve], figure: Figure) -> Curve | None:
    """One that is that very line or circle in every instance."""
    own = curve.locus(figure)
    alike = (
        o for o in others if o.is_round == curve.is_round and loci.alike(own, o.locus(figure)).all()
    )
    return next(alike, None)
