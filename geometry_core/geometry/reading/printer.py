"""Statements as text. Whatever is written here reads back as the same statement."""

from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.terms.kinds import KINDS, OPEN_KINDS, is_preference, measure_of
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

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_POLYGONS = {3: "triangle", 4: "quadrilateral", 5: "pentagon", 6: "hexagon"}
_OPEN = {
    "isosceles?": "△{} is isosceles",
    "right_triangle?": "△{} is right-angled",
    "trapezoid?": "{} is a trapezoid",
    "isosceles_trapezoid?": "{} is an isosceles trapezoid",
    "kite?": "{} is a kite",
}


def write_all(statements: Iterable[Statement]) -> str:
    return " and ".join(map(write, statements))


def write(node: Statement | Expression) -> str:
    match node:
        case Fact():
            return _fact(node)
        case Equation(left, right):
            return f"{write(left)} = {write(right)}"
        case Inequality(smaller, larger):
            return f"{write(smaller)} < {write(larger)}"
        case Chain(members):
            return " = ".join(map(write, members))
        case Quantity():
            return _quantity(node)
        case Num(value, in_degrees=in_degrees):
            return _number(value, "°" * in_degrees)
        case Add() | Neg():
            terms = signed_terms(node)
            text = " ".join(
                f"{'+' if sign > 0 else '−'} {_wrapped(term, isinstance(term, Add | Neg))}"
                for sign, term in terms
            )
            return text[2:] if terms[0][0] > 0 else f"−{text[2:]}"
        case Mul() | Div():
            return _product(signed_factors(node))
        case Pow(base, Num(exponent)):
            is_simple = isinstance(base, Quantity) and base.kind in ("length", "letter")
            wrapped = _wrapped(base, not is_simple and not _is_plain_number(base))
            return wrapped + str(exponent).translate(_SUPERSCRIPTS)
        case Call("sqrt", (radicand,)):
            return "√" + _wrapped(radicand, not _is_plain_number(radicand))
    raise TypeError(node)


def _wrapped(node: Expression, needed: bool) -> str:
    return f"({write(node)})" if needed else write(node)


def _is_plain_number(node: Expression) -> bool:
    return isinstance(node, Num) and "/" not in write(node)


def _number(value: Fraction, unit: str) -> str:
    decimal = Context(prec=80).divide(Decimal(value.numerator), Decimal(value.denominator))
    if Fraction(decimal) == value:
        return f"{decimal:f}{unit}"
    return f"{value.numerator}{unit}/{value.denominator}"


def _product(factors: Sequence[tuple[int, Expression]]) -> str:
    text = ""
    for place, (power, factor) in enumerate(factors):
        is_fraction = isinstance(factor, Num) and not _is_plain_number(factor)
        piece = _wrapped(factor, is_fraction or isinstance(factor, Add | Neg | Mul | Div))
        piece = "½" if piece == "(1/2)" else piece
        if place == 0:
            text = piece
        elif power < 0:
            text += f"/{piece}"
        else:
            after_number = place == 1 and _is_plain_number(factors[0][1]) and text[-1] != "°"
            touches = after_number and (piece[0] in "∠∡√" or piece[0].isupper() or len(piece) == 1)
            text += piece if touches and not piece[0].isdigit() else f"·{piece}"
    return text


def _quantity(quantity: Quantity) -> str:
    kind, points = quantity
    if spec := measure_of(kind, len(points)):
        return spec.text.format(*points)
    if kind == "directed":
        a, b, c, d = points
        return f"∡{b}{a}{d}" if a == c else f"∡({a}{b}, {c}{d})"
    return {"angle": "∠{}", "area": "area({})"}.get(kind, "{}").format("".join(points))


def _fact(fact: Fact) -> str:
    kind, points = fact
    if kind in ("collinear", "concyclic", "coplanar"):
        return f"{', '.join(points)} are {kind}"
    if kind == "radii":
        verb = "lies" if len(points) == 2 else "lie"
        return f"{', '.join(points[1:])} {verb} on a circle with centre {points[0]}"
    if kind == "solid":
        return f"{''.join(points)} is a {'tetrahedron' if len(points) == 4 else 'solid'}"
    if kind == "polygon":
        return f"{''.join(points)} is a {_POLYGONS.get(len(points), 'polygon')}"
    if kind == "on?":
        return f"{points[1]} lies on {points[0]}{points[2]}"
    if kind in OPEN_KINDS:
        return _OPEN[kind].format("".join(points))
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
    paths, selectors, conditions = [], [], []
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
    return f"Let {point} be {text}" + (f" such that {write_all(conditions)}" if conditions else "")


def _others(points: Points, point: str) -> Points:
    return tuple(name for name in points if name != point)


def write_path(x: str, statement: Statement) -> str:
    match statement:
        case Fact("collinear", points) if len(points) == 3:
            return "line " + "".join(_others(points, x))
        case Fact("between", (a, middle, b)):
            return f"segment {a}{b}" if middle == x else f"{b if a == x else a}{middle} extended"
        case Fact("on_ray", (point, a, b)) if point == x:
            return f"ray {a}{b}"
        case Fact("parallel" | "perpendicular" as kind, points) if points.count(x) == 1:
            own, other = (points[:2], points[2:]) if x in points[:2] else (points[2:], points[:2])
            return f"the line through {_others(own, x)[0]} {kind} to {''.join(other)}"
        case Fact("coplanar", points) if len(points) == 4:
            return "plane " + "".join(_others(points, x))
        case Fact("line_perpendicular_plane", (a, b, *plane)) if x in (a, b):
            return f"the line through {b if a == x else a} perpendicular to plane {''.join(plane)}"
        case Fact("bisects", (point, *corner)) if point == x:
            return f"the bisector of ∠{''.join(corner)}"
        case Fact("on_bisector", (point, a, b)) if point == x:
            return f"the perpendicular bisector of {a}{b}"
        case Fact("on_diameter", (point, a, b)) if point == x:
            return f"the circle with diameter {a}{b}"
        case Fact("radii", (centre, through, point)) if point == x:
            return f"the circle with centre {centre} through {through}"
        case Fact("concyclic", points) if len(points) == 4:
            return f"circle {''.join(_others(points, x))}"
        case Fact("tangent", (point, contact, centre)) if point == x:
            return f"the tangent at {contact} to the circle with centre {centre} through {contact}"
    return ""


def write_selector(x: str, statement: Statement) -> str:
    match statement:
        case Fact("distinct", (point, other)) if point == x:
            return f"other than {other}"
        case Fact("same_side", (point, other, a, b)) if point == x:
            return f"on the same side of {a}{b} as {other}"
        case Fact("opposite_sides", (point, other, a, b)) if point == x:
            return f"on the opposite side of {a}{b} from {other}"
        case Fact("left_of", (point, a, b)) if point == x:
            return f"on the left of {a}{b}" if a < b else f"on the right of {b}{a}"
        case Fact("nearer" | "farther", _):
            return write(statement).removeprefix(f"{x} is ")
    return ""
