"""The classical loci that a single condition gives, each with its words and its construction."""

from collections.abc import Callable
from typing import NamedTuple

from geometry_core.expressions.tree import Mul, Num
from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.construction.hints.classical_constructions import ClassicalBuilder
from geometry_core.geometry.construction.hints.student_names import StudentNames
from geometry_core.geometry.layout.guides import ConstraintGuide
from geometry_core.geometry.semantics import plane_meaning
from geometry_core.geometry.terms.statements import Equation, Quantity
from geometry_core.protocol.phrasing import listed


class NamedLocus(NamedTuple):
    description: str
    construct: Callable[[ClassicalBuilder], Curve]


def recognise_locus(guide: ConstraintGuide, names: StudentNames) -> NamedLocus | None:
    """An angle bisector, a circumcircle, a median or a circle of Apollonius, and else None."""
    point, test = guide.point, guide.test
    others = names.points(name for name in test.names if name != point)
    if test.function is plane_meaning.bisects and test.names[0] == point:
        return NamedLocus(
            f"the bisector of ∠{''.join(others)}", lambda builder: builder.angle_bisector(*others)
        )
    if test.function is plane_meaning.on_a_circle:
        return NamedLocus(
            f"the circle through {listed(others)}", lambda builder: builder.circumcircle(*others)
        )
    if test.function is plane_meaning.halves and test.names[1] == point and len(others) == 3:
        vertex, *side = others
        return NamedLocus(
            f"the line from {vertex} to the midpoint of {''.join(side)}",
            lambda builder: builder.line(vertex, builder.midpoint(*side)),
        )
    match test.source:
        case Equation(Quantity("length", first), Mul((Num(ratio), Quantity("length", second)))):
            if point in first and point in second:
                a, b = names.points(end for end in (*first, *second) if end != point)
                return NamedLocus(
                    f"the circle of points whose distances from {a} and {b} are as "
                    f"{ratio.numerator} to {ratio.denominator}",
                    lambda builder: builder.apollonius_circle(a, b, ratio),
                )
    return None
