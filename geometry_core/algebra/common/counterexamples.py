"""Puts values, points and counterexamples into words for a student."""

from collections.abc import Mapping

from geometry_core.cas.decisions.equality import Counterexample
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.ball_printing import UNPRINTABLE, ball_to_tree
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.values import BallValue
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.phrasing import listed

_MAX_VALUE_CHARACTERS = 70


def describe_value(value: BallValue, system: NumberSystem) -> str:
    """Such as "2/3" or "about 1.414"."""
    with balls.precision(balls.DEFAULT_BITS):
        tree, is_exact = ball_to_tree(value, system)
    return write(tree) if is_exact else f"about {write(tree)}"


def describe_point(point: Mapping[str, BallValue], system: NumberSystem) -> str:
    """Such as "x = 2 and y ≈ 1.414"."""
    equations = (f"{write(Sym(name))} = {describe_value(point[name], system)}" for name in point)
    return listed(equations).replace("= about", "≈")


def describe_counterexample(
    counterexample: Counterexample, system: NumberSystem, subject: str, reference: str
) -> str:
    """Such as "With x = 2, your line is 5, but the expression is 7."

    `subject` names what is wrong, and `reference` what it should equal. If there are no variables
    then the right value is the answer to the exercise, so it is not told.
    """
    point = counterexample.point
    opening = f"With {describe_point(point, system)}, " if point else ""
    if counterexample.actual is None:
        clause = f"{reference} has a value, but {subject} has none: {counterexample.reason}"
    else:
        actual = describe_value(counterexample.actual, system)
        expected = describe_value(counterexample.expected, system)
        is_printable = write(UNPRINTABLE) not in (actual, expected)
        if is_printable and actual == expected:
            clause = f"{subject} and {reference} differ, if only slightly"
        elif not is_printable or max(len(actual), len(expected)) > _MAX_VALUE_CHARACTERS:
            clause = f"{subject} and {reference} differ"
        elif point:
            clause = f"{subject} is {actual}, but {reference} is {expected}"
        else:
            clause = f"{subject} is {actual}, and {reference} is not"
    sentence = f"{opening}{clause}."
    return sentence[0].upper() + sentence[1:]
