"""The exact domain of scalars: a field with radicals, and the elementary functions on it.

A function's value is rewritten in terms of as few generators as possible, so that the usual
identities hold by arithmetic alone: ln 6 is ln 2 + ln 3, and (n + 1)! is (n + 1)·n!.
"""

from contextlib import suppress
from math import factorial, prod

from geometry_core.cas.errors import BAD_LOGARITHM, BAD_POWER, Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls, trigonometry
from geometry_core.cas.numbers.domain import factorial_argument, power_by_logarithm
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.radical_field import RadicalField
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.expressions.tree import ONE, Pow, product

_MAX_FACTORIAL_SHIFT = 30


class ExactDomain(RadicalField):
    """Implements `ScalarDomain` exactly. What it calls zero is zero, under `assumed_signs`."""

    def is_zero(self, x: Scalar) -> bool:
        return super().is_zero(x) or trigonometry.is_zero_angle(self, x)

    def function(self, name: str, x: Scalar) -> Scalar:
        match name:
            case "abs" if x.is_real:
                return x * self.sign(x)
            case "abs":
                return self.root(x * self.conjugate(x), 2, is_norm=True)
            case "exp":
                return trigonometry.exponential(self, x)
            case "ln":
                return self._logarithm(x)
            case "cos":
                return trigonometry.cosine_and_sine(self, x).cosine
            case "sin":
                return trigonometry.cosine_and_sine(self, x).sine
            case "factorial":
                return self._factorial(x)
        return trigonometry.inverse_function(self, "arcsin" if name == "arcsin" else "arctan", x)

    def general_power(self, x: Scalar, exponent: Scalar) -> Scalar:
        """A real variable is generic here, so as an exponent it is not whole."""
        with suppress(Undefined):
            return power_by_logarithm(self, x, exponent)
        if self.is_zero(x):
            if exponent.is_real and self.sign(exponent) > 0:
                return self.field.zero
            raise Undefined(BAD_POWER)
        return self._power_of_minus_one(exponent) * power_by_logarithm(self, -x, exponent)

    def _power_of_minus_one(self, exponent: Scalar) -> Scalar:
        """For an exponent that is a polynomial in integers, with whole coefficients."""
        if exponent.is_constant:
            with balls.precision(balls.DEFAULT_BITS):
                if balls.may_be_rational(self.ball(exponent)):
                    raise Undecided
        terms = ordered_terms(self.field, exponent.numerator)
        if not (
            exponent.denominator.is_one()
            and all(generator.is_integer for generator in exponent.generators)
            and all(term.coefficient.denominator == 1 for term in terms)
        ):
            raise Undefined(BAD_POWER)
        # A power of n has the parity of n, so only the variables of each odd term matter.
        odd_terms = ([g for g, _ in term.powers] for term in terms if term.coefficient % 2)
        return prod(map(self._alternating_sign, odd_terms), start=self.field.one)

    def _alternating_sign(self, integers: list[FieldGenerator]) -> Scalar:
        """−1 to the power of their product: a generator whose square is 1."""
        field = self.field
        if not integers:
            return -field.one
        key = "alternating", *integers
        if key not in field.by_key:
            tree = Pow(-ONE, product(g.tree for g in integers))
            exponent = prod((field.from_poly(g.poly) for g in integers), start=field.one)
            sign = field.add_generator(key, "algebraic", tree, argument=exponent)
            field.set_relation(sign, sign.poly**2 - 1)
        return field.from_poly(field.by_key[key].poly)

    def _logarithm(self, x: Scalar) -> Scalar:
        """The principal logarithm. That of a real number is a sum over its positive factors."""
        if self.is_zero(x):
            raise Undefined(BAD_LOGARITHM)
        if not x.is_real or (self.is_complex and not x.is_constant):
            return self.function_generator("ln", x)
        sign, magnitude, factors = self.signed_factors(x, needs_sign=lambda exponent: True)
        if sign < 0 and not self.is_complex:
            raise Undefined(BAD_LOGARITHM)
        result = self.constant("i") * self.constant("pi") if sign < 0 else self.field.zero
        for poly, exponent in (*self.prime_factors(magnitude), *factors):
            result += exponent * self._logarithm_of_factor(poly)
        return result

    def _logarithm_of_factor(self, poly: MPoly) -> Scalar:
        """The logarithm of a prime, or of an irreducible polynomial that is positive."""
        field = self.field
        generator = field.as_generator(poly)
        if generator and generator.argument is not None:
            if generator.kind == "exp":
                return generator.argument
            if generator.kind == "root":
                return self._logarithm_of_factor(generator.argument.numerator) / generator.degree
        if any(g.relation is not None for g in field.generators_in(poly)):
            # Factorising cannot see that (√2 + 1)(√2 − 1) is 1. So look for a known logarithm
            # whose argument, times this one, is a single term.
            for other in field.generators:
                if other.kind != "ln" or other.argument is None:
                    continue
                product = field.from_poly(poly) * other.argument
                other_poly = other.argument.numerator
                if other_poly != poly and len(other_poly) > 1 and len(product.numerator) == 1:
                    return self._logarithm(product) - field.from_poly(other.poly)
        return self.function_generator("ln", field.from_poly(poly), "ln", is_real=True)

    def _factorial(self, x: Scalar) -> Scalar:
        """A number's factorial, or (u + k)! in terms of u! for a whole number k."""
        if (n := x.rational) is not None:
            return self.number(factorial(factorial_argument(n)))
        shift = 0
        if x.denominator.is_one():
            terms = ordered_terms(self.field, x.numerator)
            shift = int(next((term.coefficient for term in terms if not term.powers), 0))
        if abs(shift) > _MAX_FACTORIAL_SHIFT:
            raise Undecided
        result = self.function_generator("factorial", x - shift, is_real=x.is_real)
        for step in range(abs(shift)):
            result = result * (x - step) if shift > 0 else result / (x + step + 1)
        return result
