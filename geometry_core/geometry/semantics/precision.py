"""Decides whether a very small residual is zero, by refining one figure to about fifty digits."""

import mpmath
import numpy as np

from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Arithmetic, Places
from geometry_core.geometry.semantics.jacobian import coordinate_directions, linearise
from geometry_core.geometry.semantics.numeric_types import Array

_WORKING_DIGITS = 70
_NEWTON_ROUNDS = 8  # with the Jacobian in floats, each gains about seven digits

_MULTIPLE_PRECISION: Arithmetic[mpmath.mpc] = Arithmetic(
    number=lambda value: mpmath.mpf(value.numerator) / value.denominator,
    degrees=lambda z: mpmath.degrees(mpmath.arg(z)),
    sqrt=lambda value: mpmath.sqrt(abs(value)),
    rotation=lambda angle: mpmath.expjpi(angle / 180),
)


def vanishes_exactly(system: ConstraintSystem, instance: Array, claim: Constraint) -> bool:
    """Is the claim zero at the exact solution of the system that the instance approximates?

    The instance is refined by Newton's method with a fixed Jacobian (the chord method). This tells
    √5 from 2.2360679774997896964, which floats cannot.
    """
    directions = coordinate_directions(system, instance[None])
    inverse = np.linalg.pinv(linearise(system, instance[None], directions).jacobian[0], rcond=1e-6)
    size = float(size_of(instance[: len(system.points)]))
    with mpmath.workdps(_WORKING_DIGITS):
        coordinates = dict(zip(system.names, map(mpmath.mpc, instance), strict=True))
        at = Places(coordinates, size, _MULTIPLE_PRECISION)
        try:
            for _ in range(_NEWTON_ROUNDS):
                residuals = np.array([float(constraint(at)) for constraint in system.zero])
                corrections = inverse @ residuals @ directions[0]
                for name, correction in zip(system.names, corrections, strict=True):
                    at[name] -= mpmath.mpc(correction)
            claim_error = abs(claim(at))
        except ZeroDivisionError:
            return False
        return bool(claim_error <= _tolerance(float(abs(residuals).max(initial=0))))


def _tolerance(system_error: float) -> float:
    """How far from zero a true claim may be, when the system is met to within this error."""
    if system_error > 1e-30:
        # Convergence is this slow where the givens meet at a tangency. The error of the points is
        # then about the square root of the residual.
        return 100 * system_error**0.5
    if system_error > 1e-45:
        return 1e-28
    return 1e-40
