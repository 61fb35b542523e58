"""Exact scalars with signs, roots and complex conjugates: the algebraic half of `ExactDomain`.

A real radicand is split into irreducible factors, and each factor gets a root of its own, so that
√6 is √2·√3. The sign of a factor with variables is assumed, and recorded in `assumed_signs`. Under
those assumptions √(x²) is simply x or −x. `decisions/sign_cases.py` goes through all the choices.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple, Unpack

from flint import acb, ctx, fmpz

from geometry_core.cas.errors import (
    DIVISION_BY_ZERO,
    NEGATIVE_ROOT,
    InfeasibleSigns,
    Undecided,
    Undefined,
)
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import algebraic_constants
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import (
    FieldGenerator,
    FractionField,
    GeneratorFacts,
    GeneratorKind,
    Scalar,
)
from geometry_core.cas.numbers.to_tree import poly_to_tree, radical_tree, scalar_to_tree
from geometry_core.cas.rings import content_of, from_coefficients
from geometry_core.expressions.tree import IMAGINARY_UNIT, PI, Node, RootOf, Sym, call
from geometry_core.protocol.deadline import Deadline

_MAX_SUBDIVISION = 360
_MAX_FULLY_FACTORISED = 10**24
_SMALL_PRIME_BITS = 20  # A larger number has only its primes of up to this size taken out.


class RefinementNeeded(Exception):
    """The computation must start again with a finer generator, as x^(1/6) is for √x beside ∛x."""


class SignedFactors(NamedTuple):
    """A real scalar as sign · magnitude · the product of the factors' powers."""

    sign: int
    magnitude: Fraction
    factors: list[tuple[MPoly, int]]  # Those of the denominator have negative exponents.


class RadicalField(ABC):
    """The operations of `ScalarDomain` that are algebraic. `ExactDomain` adds the others."""

    def __init__(
        self,
        is_complex: bool,
        enclose: Callable[[Node], acb],
        capacity: int = 32,
        deadline: Deadline | None = None,
        first_signs: Sequence[int] = (),
        subdivisions: dict[object, int] | None = None,
    ) -> None:
        """Start with no generators.

        `enclose` gives a ball about a constant tree. `first_signs` are the signs to assume, in the
        order in which they come to be needed. `subdivisions` is shared between attempts at one
        computation; without it, `RefinementNeeded` is never raised.
        """
        self.is_complex = is_complex
        self.has_complex_constants = is_complex  # whether √−1 has a value
        self.field = FractionField(capacity, deadline)
        # Chooses the sign of a factor once `first_signs` has run out. Without it, + is assumed.
        self.choose_sign: Callable[[Node], int] | None = None
        self.assumed_signs: dict[str, tuple[MPoly, int]] = {}  # by the factor's text
        self.divisors: list[MPoly] = []  # all that has been divided by, even if it cancelled
        self.radicands: list[MPoly] = []  # all that has had its root, logarithm or sign taken
        self._enclose = enclose
        self._first_signs = first_signs
        self._subdivisions = subdivisions
        self._balls: dict[tuple[FieldGenerator, int], acb] = {}  # by generator and precision

    @abstractmethod
    def function(self, name: str, x: Scalar) -> Scalar:
        """See `ScalarDomain.function`. Roots need it for √(eˣ) and for roots of −1."""

    # Generators

    def generator(
        self,
        key: object,
        kind: GeneratorKind,
        make_tree: Callable[[], Node],
        **facts: Unpack[GeneratorFacts],
    ) -> Scalar:
        """The generator with this key, which is added to the field if it is new."""
        generator = self.field.by_key.get(key)
        if generator is None:
            generator = self.field.add_generator(key, kind, make_tree(), **facts)
        return self.field.from_poly(generator.poly)

    def function_generator(
        self, name: str, x: Scalar, kind: GeneratorKind = "opaque", is_real: bool = False
    ) -> Scalar:
        """The generator for a function's value that cannot be simplified."""
        return self.generator(
            (name, x.key),
            kind,
            lambda: call(name, scalar_to_tree(x)),
            argument=x,
            is_constant=x.is_constant,
            is_real=is_real,
        )

    def subdivision(self, key: object, denominator: int) -> int:
        """A multiple n of the denominator, such that the generator for this key is an nth part.

        One generator x^(1/n) must serve for all roots of x, and likewise e^(x/n) and cos(x/n), or
        the field would not know how they are related. If an earlier one proves too coarse, this
        records a finer n and raises `RefinementNeeded`.
        """
        if denominator > _MAX_SUBDIVISION:
            raise Undecided
        if self._subdivisions is None:
            return denominator
        previous = self._subdivisions.get(key)
        self._subdivisions[key] = lcm(previous or 1, denominator)
        if previous is not None and previous % denominator:
            raise RefinementNeeded
        return self._subdivisions[key]

    def generator_ball(self, generator: FieldGenerator) -> acb:
        key = generator, ctx.prec
        if key not in self._balls:
            self._balls[key] = self._enclose(generator.tree)
        return self._balls[key]

    def ball(self, x: Scalar) -> acb:
        """A ball about a constant, at the present precision."""
        numerator = algebraic_constants.enclose_poly(self.field, x.numerator, self.generator_ball)
        denominator = algebraic_constants.enclose_poly(
            self.field, x.denominator, self.generator_ball
        )
        return numerator / denominator

    # Arithmetic

    def number(self, value: Fraction | int) -> Scalar:
        return self.field.number(value)

    def variable(self, name: str, kind: str) -> Scalar:
        return self.generator(
            name,
            "letter",
            lambda: Sym(name),
            is_real=kind != "complex",
            is_integer=kind == "integer",
        )

    def constant(self, name: str) -> Scalar:
        if name == "pi":
            return self.generator(PI, "pi", lambda: PI, is_constant=True, is_positive=True)
        if IMAGINARY_UNIT not in self.field.by_key:
            unit = self.field.add_generator(
                IMAGINARY_UNIT,
                "i",
                IMAGINARY_UNIT,
                is_constant=True,
                is_real=False,
                is_independent=True,
            )
            self.field.set_relation(unit, unit.poly**2 + 1)
        return self.field.from_poly(self.field.by_key[IMAGINARY_UNIT].poly)

    def rational(self, x: Scalar) -> Fraction | None:
        return x.rational

    def is_zero(self, x: Scalar) -> bool:
        return algebraic_constants.vanishes(self.field, x.numerator, self.generator_ball)

    def inverse(self, x: Scalar) -> Scalar:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        if not x.numerator.is_constant():
            self.divisors.append(x.numerator)
        return x.inverse()

    def power(self, x: Scalar, exponent: int) -> Scalar:
        return x**exponent

    # Signs

    def sign(self, x: Scalar) -> int:
        """The sign of a real scalar. If it has variables, this may add to `assumed_signs`."""
        if x.is_constant:
            return self._constant_sign(x.numerator) * self._constant_sign(x.denominator)
        if self.is_zero(x):
            return 0
        return self.signed_factors(x, needs_sign=lambda exponent: exponent % 2 == 1).sign

    def signed_factors(self, x: Scalar, needs_sign: Callable[[int], bool]) -> SignedFactors:
        """Factorise a real scalar, and make positive each factor whose exponent `needs_sign`."""
        above = factorise(self.field, x.numerator)
        below = factorise(self.field, x.denominator)
        self.radicands += [x.numerator, x.denominator]
        content = above.content / below.content
        sign = 1 if content > 0 else -1
        factors = []
        for poly, exponent in (*above.factors, *((poly, -n) for poly, n in below.factors)):
            factor_sign = self._factor_sign(poly) if needs_sign(exponent) else 1
            sign *= factor_sign ** abs(exponent)
            factors.append((poly * factor_sign, exponent))
        return SignedFactors(sign, abs(content), factors)

    def _constant_sign(self, poly: MPoly) -> int:
        return algebraic_constants.sign(self.field, poly, self.generator_ball)

    def _factor_sign(self, poly: MPoly) -> int:
        """The sign of an irreducible polynomial: computed, evident or else assumed."""
        generators = self.field.generators_in(poly)
        if all(generator.is_constant for generator in generators):
            return self._constant_sign(poly)
        if all(
            coefficient > 0
            and all(g.is_positive or exponents[g.index] % 2 == 0 for g in generators)
            for exponents, coefficient in poly.terms()
        ):
            return 1
        key = str(poly)
        if key not in self.assumed_signs:
            position = len(self.assumed_signs)
            if position < len(self._first_signs):
                sign = self._first_signs[position]
            else:
                sign = self.choose_sign(poly_to_tree(self.field, poly)) if self.choose_sign else 1
            self.assumed_signs[key] = poly, sign
        return self.assumed_signs[key][1]

    # Roots

    def root(self, x: Scalar, index: int, is_norm: bool = False) -> Scalar:
        """See `ScalarDomain.root`. A norm that comes out negative raises `InfeasibleSigns`."""
        if index == 1:
            return x
        if self.is_zero(x):
            return self.field.zero
        if not x.is_real or (self.is_complex and not (x.is_constant or is_norm)):
            return self._complex_root(x, index, is_norm)

        def needs_sign(exponent: int) -> bool:
            # The square root of x² is |x|, but that of x⁴ is x² whatever the sign of x.
            quotient, remainder = divmod(exponent, index)
            return remainder != 0 or (index % 2 == 0 and quotient % 2 == 1)

        sign, magnitude, factors = self.signed_factors(x, needs_sign)
        if index % 2:
            result = self.number(sign)
        elif sign > 0:
            result = self.field.one
        elif is_norm:
            raise InfeasibleSigns
        elif self.has_complex_constants and x.is_constant:
            result = self.function("exp", self.constant("i") * self.constant("pi") / index)
        else:
            raise Undefined(NEGATIVE_ROOT)
        for poly, exponent in (*self.prime_factors(magnitude), *factors):
            result *= self.positive_power(poly, Fraction(exponent, index))
        return result

    def prime_factors(self, value: Fraction) -> list[tuple[MPoly, int]]:
        """The primes of a positive number, as constant polynomials with their exponents.

        A very large number may be left with a composite factor.
        """
        factors = []
        for integer, direction in ((value.numerator, 1), (value.denominator, -1)):
            if integer < _MAX_FULLY_FACTORISED:
                primes = fmpz(integer).factor()
            else:
                primes = fmpz(integer).factor_smooth(_SMALL_PRIME_BITS)
            factors += [(self.field.context.constant(p), direction * int(n)) for p, n in primes]
        return factors

    def positive_power(self, poly: MPoly, exponent: Fraction) -> Scalar:
        """A rational power of a prime, or of an irreducible polynomial that is positive."""
        base = self.field.from_poly(poly)
        if exponent.denominator == 1:
            return base ** int(exponent)
        generator = self.field.as_generator(poly)
        if generator and generator.argument is not None:
            if generator.kind == "exp":
                return self.function("exp", generator.argument * exponent)
            if generator.kind == "root":
                return self.positive_power(
                    generator.argument.numerator, exponent / generator.degree
                )
        index = self.subdivision(("root", str(poly)), exponent.denominator)
        root = self._positive_root(poly, base, index)
        whole, remainder = divmod(int(exponent * index), index)
        return base**whole * self.field.from_poly(root.poly) ** remainder

    def _positive_root(self, poly: MPoly, radicand: Scalar, index: int) -> FieldGenerator:
        """The generator for a root of `poly`, which `radicand` is as a scalar."""
        field = self.field
        key = "root", str(poly), index
        if key not in field.by_key:
            # Without `subdivisions` a prime can get two roots, and the second depends on the first.
            is_first = not any(isinstance(k, tuple) and k[:2] == key[:2] for k in field.by_key)
            is_prime = poly.is_constant() and poly.leading_coefficient().p.is_probable_prime()
            root = field.add_generator(
                key,
                "root",
                radical_tree(scalar_to_tree(radicand), index),
                argument=radicand,
                is_constant=radicand.is_constant,
                is_positive=True,
                is_independent=bool(is_prime) and is_first,
            )
            field.set_relation(root, root.poly**index - poly)
        return field.by_key[key]

    def _complex_root(self, x: Scalar, index: int, is_norm: bool) -> Scalar:
        """The principal root. Only a positive number is taken out, as √(zw) need not be √z√w."""
        field = self.field
        self.radicands.append(x.numerator)
        if not x.denominator.is_one():
            return self._complex_root_of_fraction(x, index, is_norm)
        content = content_of(x.numerator)
        primitive = x / content
        key = "root", primitive.key, index
        if key not in field.by_key:
            tree = radical_tree(scalar_to_tree(primitive), index)
            root = field.add_generator(
                key, "algebraic", tree, is_constant=x.is_constant, is_real=is_norm
            )
            field.set_relation(root, root.poly**index - primitive.numerator)
        return self.root(self.number(content), index) * field.from_poly(field.by_key[key].poly)

    def _complex_root_of_fraction(self, x: Scalar, index: int, is_norm: bool) -> Scalar:
        """For x = p/q the generator is q times the root, so that its relation is monic."""
        field = self.field
        denominator = field.from_poly(x.denominator)
        key = "root", x.key, index
        if key not in field.by_key:
            tree = scalar_to_tree(denominator) * radical_tree(scalar_to_tree(x), index)
            is_real = is_norm and denominator.is_real
            root = field.add_generator(
                key, "algebraic", tree, is_constant=x.is_constant, is_real=is_real
            )
            radicand = field.multiply(x.numerator, x.denominator ** (index - 1))
            field.set_relation(root, root.poly**index - radicand)
        return field.from_poly(field.by_key[key].poly) / denominator

    def root_of(self, tree: RootOf, coefficients: list[Scalar], name: Node | None = None) -> Scalar:
        """A root of a polynomial, which is written as `name` if that is given.

        The generator is the root times the leading coefficient, so that its relation is monic.
        """
        field = self.field
        for position in range(len(coefficients)):
            denominator = field.from_poly(coefficients[position].denominator)
            coefficients = [coefficient * denominator for coefficient in coefficients]
        scale = 1 / content_of(*(coefficient.numerator for coefficient in coefficients))
        *lower, leading = (coefficient * scale for coefficient in coefficients)
        if tree not in field.by_key:
            root = field.add_generator(
                tree,
                "algebraic",
                scalar_to_tree(leading) * (name or tree),
                is_constant=tree.near is not None,
                is_real=not self.is_complex if tree.near is None else not tree.near.imag,
            )
            degree = len(lower)
            scaled = ((c * leading ** (degree - 1 - n)).numerator for n, c in enumerate(lower))
            field.set_relation(root, root.poly**degree + from_coefficients(scaled, root.poly))
        return field.from_poly(field.by_key[tree].poly) / leading

    # Conjugates

    def conjugate(self, x: Scalar) -> Scalar:
        """Replace each generator that may not be real by its complex conjugate."""
        if x.is_real:
            return x
        field = self.field
        images = list(field.context.gens())
        for generator in x.generators:
            if generator.kind == "i":
                images[generator.index] = -generator.poly
            elif not generator.is_real:
                images[generator.index] = self._conjugate_generator(generator).poly
        numerator = field.from_poly(x.numerator.compose(*images))
        return numerator / field.from_poly(x.denominator.compose(*images))

    def _conjugate_generator(self, generator: FieldGenerator) -> FieldGenerator:
        """The generator for another's conjugate. Its relation has the conjugate coefficients."""
        field = self.field
        key = "conj", generator
        if key in field.by_key:
            return field.by_key[key]
        kind: GeneratorKind = "letter" if generator.kind == "letter" else "opaque"
        coefficients = []
        if generator.relation is not None:
            kind = "algebraic"
            for coefficient in field.coefficients(generator.relation, generator):
                coefficients.append(self.conjugate(field.from_poly(coefficient)).numerator)
        conjugate = field.add_generator(
            key,
            kind,
            call("conj", generator.tree),
            is_real=False,
            is_constant=generator.is_constant,
        )
        field.by_key["conj", conjugate] = generator
        if coefficients:
            field.set_relation(conjugate, from_coefficients(coefficients, conjugate.poly))
        return conjugate
