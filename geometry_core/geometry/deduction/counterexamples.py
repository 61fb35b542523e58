"""Shows that a line is false, without giving away what is true instead."""

import math
from itertools import permutations

from geometry_core.expressions.tree import ZERO, Div, walk
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.proof_lines import Line
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import ANGULAR, corners, kinds_in, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Quantity,
    angle,
    atoms,
    children,
    is_constant,
    is_directed,
    length,
    points_of,
    quantities,
)
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Coordinates, Verdict

# Lengths that a fact of each kind makes equal, to be measured when it is false.
_EQUAL_LENGTHS = {
    "congruent": "01 34 12 45 20 53",
    "midpoint": "10 02",
    "isosceles": "01 02",
    "equilateral": "01 02 01 12",
    "parallelogram": "01 23 12 30",
    "rectangle": "02 13 01 23 12 30",
    "rhombus": "01 12 12 23 23 30",
    "square": "01 12 12 23 23 30 02 13",
    "kite": "01 03 21 23",
    "on_bisector": "01 02",
    "perpendicular_bisector": "02 03 12 13",
    "circumcentre": "01 02 01 03",
}


def coordinates(figure: Figure, instance: int = 0) -> Coordinates:
    spots = zip(figure.system.names, figure.coordinates[instance], strict=True)
    return {name.removeprefix("="): [float(z.real), float(z.imag)] for name, z in spots}


def refute(state: ProofState, line: Line) -> Verdict | None:
    figure = state.figure
    for atom in atoms(line.statements):
        instance = 0 if _divides_by_zero(figure, atom) else figure.refutation(atom)
        if instance is None:
            continue
        mistake, message = _explain(state, atom, instance)
        spots = coordinates(figure, instance)
        example = {n: xy for n, xy in spots.items() if n.removesuffix(".z") in figure.index}
        return Verdict("false", message, mistake=mistake, span=line.span, counterexample=example)
    return None


def _explain(state: ProofState, atom: Atom, instance: int) -> tuple[str, str]:
    figure, text = state.figure, write(atom)
    if not figure.is_well_formed(atom):
        return "false", f"“{text}” names a line or an angle by two points at the same spot."
    if not all(
        math.isfinite(figure.value(side)) and abs(figure.value(side)) < 1e200
        for side in children(atom)
    ) or _divides_by_zero(figure, atom):
        return "undefined", (
            f"“{text}” has no value: it divides by zero, has a negative number under a root, or "
            "is far too large."
        )
    if not points_of(atom) and not any(quantities(atom)):
        return "arithmetic", f"Check the arithmetic: “{text}” is not true."
    if isinstance(atom, Fact) and (message := _wrong_order(figure, atom)):
        return "wrong-order", message
    evidence = _evidence(state, atom, instance)
    if isinstance(atom, Equation) and _is_rounded(figure, atom):
        return "rounded", (
            f"“{text}” is not exactly true. If you rounded, give the exact value instead, as a "
            "fraction or with √."
        )
    if _holds_elsewhere(figure, atom):
        return "other-position", (
            f"“{text}” is false in this figure{evidence}. It would hold only with the points "
            "in another position."
        )
    shown = "The figure" if instance == 0 else "Another figure like this one"
    is_reflex = isinstance(atom, Equation) and any(
        isinstance(side, Quantity) and side.kind == "angle" and figure.value(other) > 180
        for side, other in (children(atom), children(atom)[::-1])
    )
    advice = " An angle ∠ABC is at most 180°; for the other way round, write reflex ∠ABC."
    return "false", (
        f"“{text}” is false. {shown} meets all the givens, and there it does not hold{evidence}."
        + advice * is_reflex
    )


def _divides_by_zero(figure: Figure, atom: Atom) -> bool:
    parts = (part for side in children(atom) for part in walk(side))
    divisors = (part.denominator for part in parts if isinstance(part, Div))
    return any(figure.holds(Equation(divisor, ZERO)) for divisor in divisors)


def _is_determined(figure: Figure, atom: Atom) -> bool:
    return not isinstance(atom, Fact) and all(map(figure.is_fixed, children(atom)))


def _holds_elsewhere(figure: Figure, atom: Atom) -> bool:
    is_coincidence = isinstance(atom, Fact) and atom.kind in ("coincide", "distinct")
    # The first is this position: if it seems to hold even there, it is merely a close call.
    here, *elsewhere = figure.truth_elsewhere([atom]).tolist() or [True]
    return not is_coincidence and not here and any(elsewhere)


def _is_rounded(figure: Figure, equation: Equation) -> bool:
    has_decimal = any(is_constant(side) and "." in write(side) for side in children(equation))
    left, right = map(figure.value, children(equation))
    return (
        has_decimal and _is_determined(figure, equation) and math.isclose(left, right, rel_tol=0.02)
    )


def _wrong_order(figure: Figure, fact: Fact) -> str:
    kind, points = fact
    if kind in ("congruent", "similar"):
        orders = (Fact(kind, points[:3] + order) for order in permutations(points[3:]))
        if any(map(figure.holds, orders)):
            pairs = listed(f"{a} with {b}" for a, b in zip(points[:3], points[3:], strict=True))
            return (
                f"The letters are in the wrong order. “{write(fact)}” matches {pairs}, and those "
                "corners do not all correspond. Write matching corners in the same order."
            )
    elif (
        len(points) == 4
        and kind
        in (
            "quadrilateral",
            "parallelogram",
            "rectangle",
            "rhombus",
            "square",
        )
        and any(figure.holds(Fact(kind, order)) for order in pick(points, "0132 0213"))
    ):
        return (
            f"The letters are in the wrong order: {''.join(points)} crosses itself. Name the "
            "corners in order, going round the shape."
        )
    return ""


def _evidence(state: ProofState, atom: Atom, instance: int) -> str:
    """Measurements that show it. None are given that the student could be after."""
    figure = state.figure
    if state.setting.sought is not None or is_directed(atom):
        return ""
    for group in _comparisons(atom):
        values = [figure.value(expression, instance) for expression in group]
        if not all(map(math.isfinite, values)):
            continue
        if len(group) == 2 and math.isclose(values[0], values[1], rel_tol=1e-6):
            continue
        digits = next(
            (d for d in range(1, 7) if len({f"{value:.{d}f}" for value in values}) == len(values)),
            0,
        )
        measured = [
            f"{write(expression)} is about {value:.{digits}f}{'°' * _is_angle(expression)}"
            for expression, value in zip(group, values, strict=True)
            if not is_constant(expression)
        ]
        return f" ({listed(measured)})" if digits and measured else ""
    if isinstance(atom, Fact) and atom.kind in ("parallel", "perpendicular"):
        measure = "line_angle" if figure.is_solid else "directed"
        turn = figure.value(Quantity(measure, atom.points), instance) % 180
        if (between := min(turn, 180 - turn)) > 0.1 and abs(
            between - 90 * (atom.kind != "parallel")
        ) > 0.1:
            verb = "make an angle of" if figure.is_solid else "cross at"
            return f" (the lines {verb} about {between:.1f}°)"
    return ""


def _is_angle(expression: Expression) -> bool:
    kinds = kinds_in(expression)
    return bool(kinds) and kinds <= ANGULAR and "/∠" not in write(expression)


def _comparisons(atom: Atom) -> list[tuple[Expression, ...]]:
    if not isinstance(atom, Fact):
        return [children(atom)]
    kind, points = atom
    if kind == "similar":
        both = zip(corners(points[:3]), corners(points[3:]), strict=True)
        return [(angle(*first), angle(*second)) for first, second in both]
    if kind == "bisects":
        return [tuple(angle(*corner) for corner in pick(points, "120 023"))]
    if kind == "radii":
        return [(length(*points[:2]), length(points[0], other)) for other in points[2:]]
    lengths = [length(*pair) for pair in pick(points, _EQUAL_LENGTHS.get(kind, ""))]
    return list(zip(lengths[0::2], lengths[1::2], strict=True))
