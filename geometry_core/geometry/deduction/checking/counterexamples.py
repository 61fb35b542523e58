"""Finds an instance of the figure in which a line is false, and says what kind of slip it is."""

import math
from collections.abc import Sequence
from itertools import permutations

from geometry_core.expressions.tree import ZERO, Div, walk
from geometry_core.geometry.deduction.checking.measurements import write_measurements
from geometry_core.geometry.deduction.checking.mistakes import Mistake
from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.layout.other_positions import holds_in_other_positions
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Quantity,
    is_constant,
    points_of,
    quantities,
    sides_of,
)
from geometry_core.protocol.errors import Span
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_MAX_MAGNITUDE = 1e200
_ROUNDING_TOLERANCE = 0.02  # relative
_QUADRILATERAL_KINDS = ("quadrilateral", "parallelogram", "rectangle", "rhombus", "square")


def refute(state: ProofState, claims: Sequence[Atom], span: Span | None = None) -> Verdict | None:
    """A "false" verdict on the first claim that fails in some instance, or None if all hold."""
    figure = state.figure
    for claim in claims:
        instance = 0 if _divides_by_zero(figure, claim) else figure.refutation(claim)
        if instance is None:
            continue
        mistake = _classify(state, claim, instance)
        # The depth of a point P in space is under "P.z". The values of variables are left out.
        counterexample = {
            name: xy
            for name, xy in coordinates_of(figure, instance).items()
            if name.removesuffix(".z") in figure.index
        }
        return Verdict(
            "false", mistake.message, mistake=mistake.slug, span=span, counterexample=counterexample
        )
    return None


def _classify(state: ProofState, claim: Atom, instance: int) -> Mistake:
    """The most specific account of a false claim. None gives away what is true instead."""
    figure = state.figure
    text = write(claim)
    if not figure.is_well_formed(claim):
        return Mistake(
            "false", f"“{text}” names a line or an angle by two points at the same spot."
        )
    if _is_undefined(figure, claim):
        return Mistake(
            "undefined",
            f"“{text}” has no value: it divides by zero, has a negative number under a root, or "
            "is far too large.",
        )
    if not points_of(claim) and not quantities(claim):
        return Mistake("arithmetic", f"Check the arithmetic: “{text}” is not true.")
    if isinstance(claim, Fact) and (mistake := _vertices_out_of_order(figure, claim)):
        return mistake
    if isinstance(claim, Equation) and _is_rounded(figure, claim):
        return Mistake(
            "rounded",
            f"“{text}” is not exactly true. If you rounded, give the exact value instead, as a "
            "fraction or with √.",
        )
    # In a `Find:`, a measurement might be the very answer.
    evidence = write_measurements(figure, claim, instance) if state.setting.sought is None else ""
    if _holds_in_another_position(figure, claim):
        return Mistake(
            "other-position",
            f"“{text}” is false in this figure{evidence}. It would hold only with the points "
            "in another position.",
        )
    where = "The figure" if instance == 0 else "Another figure like this one"
    message = f"“{text}” is false. {where} meets all the givens, and there it does not hold"
    message += f"{evidence}."
    if isinstance(claim, Equation) and _makes_an_angle_reflex(figure, claim):
        message += " An angle ∠ABC is at most 180°; for the other way round, write reflex ∠ABC."
    return Mistake("false", message)


def _divides_by_zero(figure: Figure, atom: Atom) -> bool:
    nodes = (node for side in sides_of(atom) for node in walk(side))
    divisors = (node.denominator for node in nodes if isinstance(node, Div))
    return any(figure.holds(Equation(divisor, ZERO)) for divisor in divisors)


def _is_undefined(figure: Figure, atom: Atom) -> bool:
    values = [figure.value(side) for side in sides_of(atom)]
    is_in_range = all(math.isfinite(value) and abs(value) < _MAX_MAGNITUDE for value in values)
    return not is_in_range or _divides_by_zero(figure, atom)


def _vertices_out_of_order(figure: Figure, fact: Fact) -> Mistake | None:
    """Applies if the fact would be true with its points named in another order."""
    kind, points = fact
    if kind in ("congruent", "similar"):
        first, second = points[:3], points[3:]
        if any(figure.holds(Fact(kind, first + order)) for order in permutations(second)):
            pairs = listed(f"{a} with {b}" for a, b in zip(first, second, strict=True))
            return Mistake(
                "wrong-order",
                f"The letters are in the wrong order. “{write(fact)}” matches {pairs}, and those "
                "corners do not all correspond. Write matching corners in the same order.",
            )
    elif kind in _QUADRILATERAL_KINDS and len(points) == 4:
        other_orders = pick(points, "0132 0213")  # ABDC and ACBD
        if any(figure.holds(Fact(kind, order)) for order in other_orders):
            return Mistake(
                "wrong-order",
                f"The letters are in the wrong order: {''.join(points)} crosses itself. Name the "
                "corners in order, going round the shape.",
            )
    return None


def _is_rounded(figure: Figure, equation: Equation) -> bool:
    """Does it give a decimal that is close to a value which the givens fix?"""
    sides = sides_of(equation)
    has_decimal = any(is_constant(side) and "." in write(side) for side in sides)
    if not has_decimal or not all(map(figure.is_fixed, sides)):
        return False
    left, right = map(figure.value, sides)
    return math.isclose(left, right, rel_tol=_ROUNDING_TOLERANCE)


def _holds_in_another_position(figure: Figure, atom: Atom) -> bool:
    if isinstance(atom, Fact) and atom.kind in ("coincide", "distinct"):
        return False
    holds = holds_in_other_positions(figure, [atom])
    # The first entry is for this position. If it seems to hold even there, it is a close call.
    return bool(holds.any() and not holds[0])


def _makes_an_angle_reflex(figure: Figure, equation: Equation) -> bool:
    return any(
        isinstance(side, Quantity) and side.kind == "angle" and figure.value(other) > 180
        for side, other in permutations(sides_of(equation))
    )
