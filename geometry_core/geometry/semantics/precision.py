"""Finds the sign of a very small residual, by refining one figure to about fifty digits."""

from dataclasses import replace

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


def exact_sign(system: ConstraintSystem, instance: Array, claim: Constraint) -> int | None:
    """The claim's sign at the exact solution of the system that the instance approximates.

    None if it has no value there.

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
            tolerance = _tolerance(float(abs(residuals).max(initial=0)))
            at.arithmetic = _with_real_roots(tolerance)
            value = claim(at).real
        except ZeroDivisionError:
            return None
        if mpmath.isnan(value):
            return None
        return 0 if abs(value) <= tolerance else int(mpmath.sign(value))


def _with_real_roots(tolerance: float) -> Arithmetic[mpmath.mpc]:
    """The arithmetic in which a radicand within the tolerance is zero, and one below it is NaN."""

    def radicand(value: mpmath.mpc, magnitude: mpmath.mpc | float) -> mpmath.mpc:
        if abs(value) <= tolerance * abs(magnitude):
            return mpmath.mpf(0)
        return value if value.real > 0 else mpmath.nan

    return replace(_MULTIPLE_PRECISION, radicand=radicand)


def _tolerance(system_error: float) -> float:
    """How far from zero a true claim may be, when the system is met to within this error."""
    if system_error > 1e-30:
        # Convergence is this slow where the givens meet at a tangency. The error of the points is
        # then about the square root of the residual.
        return 100 * system_error**0.5
    if system_error > 1e-45:
        return 1e-28
    return 1e-40
