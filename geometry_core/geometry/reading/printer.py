"""Writes geometry's statements and constructions as text that reads back as the same terms.

Expressions go through the shared text printer, with geometry's notation for its quantities.
"""

from collections.abc import Iterable, Sequence

from geometry_core.expressions import text_printer
from geometry_core.expressions.tree import Leaf
from geometry_core.geometry.terms.kinds import AMBIGUOUS_KINDS, KINDS, is_preference, measure_of
from geometry_core.geometry.terms.statements import (
    Chain,
    Equation,
    Expression,
    Fact,
    Inequality,
    Points,
    Quantity,
    Statement,
)

_POLYGON_NAMES = {3: "triangle", 4: "quadrilateral", 5: "pentagon", 6: "hexagon"}
# Shapes for which it is left open which sides or corners are the special ones.
_AMBIGUOUS_SHAPES = {
    "isosceles?": "△{} is isosceles",
    "right_triangle?": "△{} is right-angled",
    "trapezoid?": "{} is a trapezoid",
    "isosceles_trapezoid?": "{} is an isosceles trapezoid",
    "kite?": "{} is a kite",
}
_QUANTITY_TEMPLATES = {"angle": "∠{}", "area": "area({})"}  # A length is just its points.


def _write_quantity(quantity: Leaf) -> str:
    assert isinstance(quantity, Quantity)
    kind, points = quantity
    if measure := measure_of(kind, len(points)):
        return measure.text.format(*points)
    if kind == "directed":
        a, b, c, d = points
        return f"∡{b}{a}{d}" if a == c else f"∡({a}{b}, {c}{d})"
    return _QUANTITY_TEMPLATES.get(kind, "{}").format("".join(points))


def _is_length_or_variable(leaf: Leaf) -> bool:
    return isinstance(leaf, Quantity) and leaf.kind in ("length", "letter")


GEOMETRY_NOTATION = text_printer.Notation(
    write_leaf=_write_quantity,
    is_bare_base=_is_length_or_variable,
    writes_dots=True,
    brackets_leading_quotient=False,
    one_half="½",
)


def write(term: Statement | Expression) -> str:
    match term:
        case Fact():
            return _write_fact(term)
        case Equation(left, right):
            return f"{write(left)} = {write(right)}"
        case Inequality(smaller, larger):
            return f"{write(smaller)} < {write(larger)}"
        case Chain(members):
            return " = ".join(map(write, members))
    return text_printer.write(term, GEOMETRY_NOTATION)


def write_all(statements: Iterable[Statement]) -> str:
    return " and ".join(map(write, statements))


def _write_fact(fact: Fact) -> str:
    """Most kinds have a template in `KINDS`. The others vary with their number of points."""
    kind, points = fact
    if kind in ("collinear", "concyclic", "coplanar"):
        return f"{', '.join(points)} are {kind}"
    if kind == "radii":
        verb = "lies" if len(points) == 2 else "lie"
        return f"{', '.join(points[1:])} {verb} on a circle with centre {points[0]}"
    if kind == "solid":
        return f"{''.join(points)} is a {'tetrahedron' if len(points) == 4 else 'solid'}"
    if kind == "polygon":
        return f"{''.join(points)} is a {_POLYGON_NAMES.get(len(points), 'polygon')}"
    if kind == "on?":
        return f"{points[1]} lies on {points[0]}{points[2]}"
    if kind in AMBIGUOUS_KINDS:
        return _AMBIGUOUS_SHAPES[kind].format("".join(points))
    if is_preference(fact):
        return f"{points[0]} is {kind} {'to' if kind == 'nearer' else 'from'} {points[1]}"
    return KINDS[kind].text.format(*points)


def write_construction(point: str, statements: Sequence[Statement]) -> str:
    """The `Let` line that makes `point` with these statements as its definition."""
    match statements:
        case [Fact("meet", (_, a, b, c, d))]:
            return f"Let {point} be the point where {a}{b} and {c}{d} meet"
        case [Fact("midpoint", (middle, a, b))] if middle != point:
            return f"Let {point} be the reflection of {b if a == point else a} in {middle}"
        case [Fact() as only] if write(only).startswith(f"{point} is the "):
            return f"Let {point} be {write(only).removeprefix(f'{point} is ')}"
    return f"Let {point} be {_describe_point(point, statements)}"


def _describe_point(point: str, statements: Sequence[Statement]) -> str:
    """As in "the point on line AB, other than A such that …"."""
    paths: list[str] = []
    selectors: list[str] = []
    conditions: list[Statement] = []
    for statement in statements:
        if path := write_path(point, statement):
            paths.append(path)
        elif selector := write_selector(point, statement):
            selectors.append(selector)
        else:
            conditions.append(statement)
    if len(paths) == 2 and not any(path.startswith("segment") for path in paths):
        text = f"the point where {paths[0]} meets {paths[1]}"
    else:
        text = "the point" if conditions or len(paths) == 2 else "a point"
        text += " and".join(f" on {path}" for path in paths)
    text = ", ".join([text, *selectors])
    return f"{text} such that {write_all(conditions)}" if conditions else text


def write_path(point: str, statement: Statement) -> str:
    """The line, circle or plane on which the statement puts the point, or "" if there is none.

    For "A, X, B are collinear" and the point X, this is "line AB".
    """
    match statement:
        case Fact("collinear", points) if len(points) == 3:
            return f"line {_other_names(points, point)}"
        case Fact("between", (a, middle, b)) if middle == point:
            return f"segment {a}{b}"
        case Fact("between", (a, middle, b)):
            return f"{b if a == point else a}{middle} extended"
        case Fact("on_ray", (subject, a, b)) if subject == point:
            return f"ray {a}{b}"
        case Fact("parallel" | "perpendicular" as kind, points) if points.count(point) == 1:
            line, reference = points[:2], points[2:]
            if point in reference:
                line, reference = reference, line
            return f"the line through {_other_names(line, point)} {kind} to {''.join(reference)}"
        case Fact("coplanar", points) if len(points) == 4:
            return f"plane {_other_names(points, point)}"
        case Fact("line_perpendicular_plane", (a, b, *plane)) if point in (a, b):
            through = b if a == point else a
            return f"the line through {through} perpendicular to plane {''.join(plane)}"
        case Fact("bisects", (subject, *corner)) if subject == point:
            return f"the bisector of ∠{''.join(corner)}"
        case Fact("on_bisector", (subject, a, b)) if subject == point:
            return f"the perpendicular bisector of {a}{b}"
        case Fact("on_diameter", (subject, a, b)) if subject == point:
            return f"the circle with diameter {a}{b}"
        case Fact("radii", (centre, through, subject)) if subject == point:
            return f"the circle with centre {centre} through {through}"
        case Fact("concyclic", points) if len(points) == 4:
            return f"circle {_other_names(points, point)}"
        case Fact("tangent", (subject, contact, centre)) if subject == point:
            return f"the tangent at {contact} to the circle with centre {centre} through {contact}"
    return ""


def write_selector(point: str, statement: Statement) -> str:
    """The words by which the statement chooses between two places for the point, or ""."""
    match statement:
        case Fact("distinct", (subject, other)) if subject == point:
            return f"other than {other}"
        case Fact("same_side", (subject, other, a, b)) if subject == point:
            return f"on the same side of {a}{b} as {other}"
        case Fact("opposite_sides", (subject, other, a, b)) if subject == point:
            return f"on the opposite side of {a}{b} from {other}"
        case Fact("left_of", (subject, a, b)) if subject == point:
            return f"on the left of {a}{b}" if a < b else f"on the right of {b}{a}"
        case Fact("nearer" | "farther", _):
            return write(statement).removeprefix(f"{point} is ")
    return ""


def _other_names(points: Points, point: str) -> str:
    return "".join(name for name in points if name != point)
