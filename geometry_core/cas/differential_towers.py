"""Towers of logarithms and exponentials over x, and the steps of integration in them.

Hermite reduction removes the repeated factors from a denominator. By the residue criterion, what
is left integrates to logarithms if the roots of the Rothstein–Trager resultant are constants, and
has no elementary integral if they are not. See Bronstein, Symbolic Integration I, chapter 5.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import Sym, variables_of


@dataclass(frozen=True)
class HermiteStep:
    """The integrand is the derivative of b/vᵐ⁻¹ plus `rest`, where m is `power`."""

    v: Scalar  # the product of the denominator's factors of the highest multiplicity
    power: int  # that multiplicity
    b: Scalar
    rest: Scalar

    @property
    def integrated_part(self) -> Scalar:
        return self.b / self.v ** (self.power - 1)


class MixedFraction(NamedTuple):
    polynomial: Scalar
    proper: Scalar


class DifferentialTower:
    """A field of exact values, with differentiation by one variable.

    The field's generators are the variable itself and whatever `evaluate` has met, such as ln x
    or eˣ. Several methods take a `ring`, which should come from `top_ring`.
    """

    def __init__(self, evaluate: ExactEvaluator, variable: str) -> None:
        self.evaluate = evaluate
        self.variable = variable
        self.numbers = evaluate.numbers
        self.field = evaluate.numbers.field
        self.x = evaluate.scalar(Sym(variable))
        self._generator_derivatives: dict[FieldGenerator, Scalar] = {}

    def varying_generators(self, value: Scalar) -> list[FieldGenerator]:
        """The generators of the value that depend on x. A constant has none."""
        return [g for g in value.generators if self.variable in variables_of(g.tree)]

    def derivative(self, value: Scalar) -> Scalar:
        """The derivative by x, by the chain rule over the generators."""
        result = self.field.zero
        for generator in self.varying_generators(value):
            if generator not in self._generator_derivatives:
                tree = derivative(generator.tree, self.variable)
                self._generator_derivatives[generator] = self.evaluate.scalar(tree)
            partial = UnivariateRing(self.field.from_poly(generator.poly)).derivative(value)
            result += partial * self._generator_derivatives[generator]
        return result

    def top_ring(self, value: Scalar) -> UnivariateRing:
        """Polynomials in the value's last logarithm or exponential, or else in x.

        Raises `Undecided` if the value depends on x in another way, as through a root or a sine.
        """
        varying = self.varying_generators(value)
        if any(generator.kind not in ("letter", "exp", "ln") for generator in varying):
            raise Undecided
        extensions = [generator for generator in varying if generator.kind != "letter"]
        return UnivariateRing(self.field.from_poly(extensions[-1].poly) if extensions else self.x)

    def split_fraction(self, ring: UnivariateRing, value: Scalar) -> MixedFraction:
        """The polynomial part and the proper fraction. Powers of 1/eˣ count as polynomial."""
        numerator, denominator = self.numerator_and_denominator(value)
        special = self.field.one
        while ring.generator.kind == "exp" and ring.coefficients(denominator)[0] == 0:
            denominator /= ring.x
            special *= ring.x
        proper = self.field.zero
        if ring.involves(denominator):
            proper = ring.bezout(special, denominator, numerator)[0] / denominator
        return MixedFraction(value - proper, proper)

    def hermite_step(self, ring: UnivariateRing, value: Scalar) -> HermiteStep | None:
        """One step of Hermite reduction, or None if no factor of the denominator is repeated.

        With the value written a/(uvᵐ), it solves buv′ + cv = a/(1 − m) for b. For 1/x², it gives
        v = x, m = 2 and b = −1, and nothing is left.
        """
        numerator, denominator = self.numerator_and_denominator(value)
        factors = [
            (factor, multiplicity)
            for factor, multiplicity in ring.factors(denominator)
            if factor != ring.x or ring.generator.kind != "exp"
        ]
        power = max((multiplicity for _, multiplicity in factors), default=1)
        if power == 1:
            return None
        most_repeated = (factor for factor, multiplicity in factors if multiplicity == power)
        v = math.prod(most_repeated, start=self.field.one)
        u = denominator / v**power
        b, _ = ring.bezout(u * self.derivative(v), v, numerator / (1 - power))
        return HermiteStep(v, power, b, value - self.derivative(b / v ** (power - 1)))

    def resultant(self, ring: UnivariateRing, proper: Scalar, z: Scalar) -> Scalar:
        """The Rothstein–Trager resultant of A/D: that of D and A − zD′, made monic in z.

        Its roots are the residues of A/D.
        """
        a, d = self.numerator_and_denominator(proper)
        return UnivariateRing(z).monic(ring.resultant(d, a - z * self.derivative(d)))

    def logarithm_argument(self, ring: UnivariateRing, proper: Scalar, residue: Scalar) -> Scalar:
        """The g of the term c·ln g in the integral of A/D, for a residue c: gcd(D, A − cD′)."""
        a, d = self.numerator_and_denominator(proper)
        return ring.gcd(d, a - residue * self.derivative(d))

    def numerator_and_denominator(self, value: Scalar) -> tuple[Scalar, Scalar]:
        return self.field.from_poly(value.numerator), self.field.from_poly(value.denominator)
