"""The numerical values of polynomials at the drawn figure.

A proof may rely on a polynomial being clearly non-zero there, as a non-degeneracy condition. It may
never rely on one being zero there.
"""

from typing import NamedTuple

import numpy as np

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FractionField, Scalar

# A value counts as non-zero above this part of its terms' size, far more than rounding could give.
_NONZERO_THRESHOLD = 1e-10


class PolynomialValue(NamedTuple):
    value: complex  # a float if all the generators are real
    term_sum: float  # the sum of the terms' absolute values, to which rounding error is relative


class FigureValues:
    """Evaluates a field's polynomials in floating point. The owner fills in `values`."""

    def __init__(self, field: FractionField) -> None:
        self._field = field
        self.values: dict[int, complex] = {}  # by the index of each generator

    def evaluate(self, poly: MPoly) -> PolynomialValue:
        if poly.is_zero():
            return PolynomialValue(0.0, 0.0)
        indices = [generator.index for generator in self._field.generators_in(poly)]
        point = np.array([self.values[index] for index in indices])
        exponents = np.array([[int(term[index]) for index in indices] for term in poly.monoms()])
        coefficients = np.array([float(coefficient) for coefficient in poly.coeffs()])
        with np.errstate(all="ignore"):
            terms = coefficients * np.prod(point**exponents, axis=1)
        return PolynomialValue(terms.sum().item(), float(abs(terms).sum()))

    def is_nonzero(self, poly: MPoly) -> bool:
        """True only if the value is clearly not zero."""
        value, term_sum = self.evaluate(poly)
        is_clear = abs(value) > _NONZERO_THRESHOLD * term_sum
        # A generator that divides every term does not show in that ratio, so it is tested apart.
        # The threshold can be absolute here, because figures are drawn at about unit size.
        return is_clear and all(
            abs(self.values[generator.index]) > _NONZERO_THRESHOLD or poly % generator.poly != 0
            for generator in self._field.generators_in(poly)
        )

    def value(self, x: Scalar) -> complex:
        return self.evaluate(x.numerator).value / self.evaluate(x.denominator).value

    def real_value(self, x: Scalar) -> float:
        """The value of a scalar whose generators are all real."""
        return self.value(x).real
