"""Polynomials at the figure. A proof may rely on one not being zero there, never the reverse."""

import numpy as np

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FractionField, Scalar
from geometry_core.cas.numbers.values import ExactValue

_CLEAR = 1e-10  # of the size of its terms, which is far above what rounding could give


class FigureValues:
    def __init__(self, field: FractionField) -> None:
        self._field = field
        self.values: dict[int, ExactValue] = {}  # real or complex, by each generator's place

    def sized(self, poly: MPoly) -> tuple[ExactValue, float]:
        """The value, and the sum of the sizes of the terms."""
        if poly.is_zero():
            return 0.0, 0.0
        places = [generator.index for generator in self._field.generators_in(poly)]
        powers = np.array(
            [[int(exponents[place]) for place in places] for exponents in poly.monoms()]
        )
        sizes = np.array([float(size) for size in poly.coeffs()])
        with np.errstate(all="ignore"):
            terms = sizes * np.prod(
                np.array([self.values[place] for place in places]) ** powers, axis=1
            )
        return terms.sum().item(), float(abs(terms).sum())

    def is_nonzero(self, poly: MPoly) -> bool:
        value, size = self.sized(poly)
        # A lone quantity has no other terms to be small beside. The figure is of size one.
        return abs(value) > _CLEAR * size and all(
            abs(self.values[g.index]) > _CLEAR or poly % g.poly != 0
            for g in self._field.generators_in(poly)
        )

    def value(self, x: Scalar) -> ExactValue:
        return self.sized(x.numerator)[0] / self.sized(x.denominator)[0]


Evidence = FigureValues  # FORWARD
