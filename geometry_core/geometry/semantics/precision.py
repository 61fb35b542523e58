"""Settles a close call by polishing one instance to fifty digits."""

import mpmath
import numpy as np

from geometry_core.geometry.semantics.constraint_system import (
    ConstraintSystem,
    directions,
    linearise,
    size_of,
)
from geometry_core.geometry.semantics.evaluation import Arithmetic, Places, Value
from geometry_core.geometry.semantics.plane_meaning import Test

_PRECISE = Arithmetic(
    lambda value: mpmath.mpf(value.numerator) / value.denominator,
    lambda z: mpmath.degrees(mpmath.arg(z)),
    lambda value: mpmath.sqrt(abs(value)),
    lambda angle: mpmath.expjpi(angle / 180),
)


def vanishes_exactly(system: ConstraintSystem, instance: Value, test: Test) -> bool:
    steps = directions(system, instance[None])
    inverse = np.linalg.pinv(linearise(system, instance[None], steps)[1][0], rcond=1e-6)
    size = float(size_of(instance[: len(system.points)]))
    with mpmath.workdps(70):
        at = Places(dict(zip(system.names, map(mpmath.mpc, instance), strict=True)), size, _PRECISE)
        try:
            # The Jacobian in floats is enough: each round gains about seven digits.
            for _ in range(8):
                residuals = np.array([float(constraint(at)) for constraint in system.zero])
                for name, move in zip(system.names, inverse @ residuals @ steps[0], strict=True):
                    at[name] -= mpmath.mpc(move)
            claim = abs(test(at))
        except ZeroDivisionError:
            return False
        # Where the givens meet at a tangency, the points are only known to the square root.
        left = float(abs(residuals).max(initial=0))
        return bool(
            claim <= (100 * left**0.5 if left > 1e-30 else 1e-28 if left > 1e-45 else 1e-40)
        )
