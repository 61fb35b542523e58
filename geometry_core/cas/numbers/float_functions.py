"""A formula in one real variable as a function of floats, for plots and guesses."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from flint import acb

from geometry_core.cas.errors import IllFormed, Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Node

FloatFunction = Callable[[float], float]
_BITS = 64


def float_function(tree: Node, system: NumberSystem) -> FloatFunction:
    """Every free variable takes the argument. The result is NaN where there is no real value."""

    def value_at(x: float) -> float:
        numbers = balls.BallDomain(system.is_complex, lambda *_: balls.ball(Fraction(x)))
        with suppress(Undefined, Undecided, IllFormed), balls.precision(_BITS):
            value = Evaluator(system, numbers)(tree)
            if isinstance(value, acb) and value.imag.contains(0):
                return balls.midpoint(value).real
        return math.nan

    return value_at
