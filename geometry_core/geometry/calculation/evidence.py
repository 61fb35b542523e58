"""Polynomials at the figure. A proof may rely on one not being zero there, never the reverse."""

import numpy as np

from geometry_core.cas.numbers.field import Field, Poly, Scalar
from geometry_core.cas.numbers.scalars import Value

_CLEAR = 1e-10  # of the size of its terms, which is far above what rounding could give


class Evidence:
    def __init__(self, field: Field) -> None:
        self._field = field
        self.values: dict[int, Value] = {}  # real or complex, by each generator's place

    def sized(self, poly: Poly) -> tuple[Value, float]:
        """The value, and the sum of the sizes of the terms."""
        if poly.is_zero():
            return 0.0, 0.0
        places = [generator.place for generator in self._field.used(poly)]
        powers = np.array(
            [[int(exponents[place]) for place in places] for exponents in poly.monoms()]
        )
        sizes = np.array([float(size) for size in poly.coeffs()])
        with np.errstate(all="ignore"):
            terms = sizes * np.prod(
                np.array([self.values[place] for place in places]) ** powers, axis=1
            )
        return terms.sum().item(), float(abs(terms).sum())

    def is_nonzero(self, poly: Poly) -> bool:
        value, size = self.sized(poly)
        # A lone quantity has no other terms to be small beside. The figure is of size one.
        return abs(value) > _CLEAR * size and all(
            abs(self.values[g.place]) > _CLEAR or poly % g.poly != 0 for g in self._field.used(poly)
        )

    def value(self, x: Scalar) -> Value:
        return self.sized(x.numerator)[0] / self.sized(x.denominator)[0]
