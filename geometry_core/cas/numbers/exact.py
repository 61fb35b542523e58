"""Roots, logarithms and the other functions of exact scalars.

What is under a root or a logarithm is split into irreducible factors. Each is taken to have the
sign that `decisions` gives it, and within such a cell of signs √(x²) is simply x or −x.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import factorial, gcd, lcm

from flint import acb, ctx, fmpz

from geometry_core.cas.errors import (
    BAD_FACTORIAL,
    BAD_LOGARITHM,
    DIVISION_BY_ZERO,
    NEGATIVE_ROOT,
    InfeasibleSigns,
    LimitExceeded,
    Undecided,
    Undefined,
)
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import constants, periodic, to_tree
from geometry_core.cas.numbers.domain import MAX_FACTORIAL
from geometry_core.cas.numbers.factorisation import factorise, split_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import PI, UNIT, Node, RootOf, Sym, call
from geometry_core.protocol.deadline import Deadline

_MOST_INDEX = 360


class Rescale(Exception):
    """A finer generator is needed, as x^(1/6) is for √x beside ∛x. The work must start again."""


class ExactDomain:
    def __init__(
        self,
        is_complex: bool,
        measure: Callable[[Node], acb],
        size: int = 32,
        deadline: Deadline | None = None,
        decisions: Sequence[int] = (),
        scales: dict[object, int] | None = None,
    ) -> None:
        """Without `scales` to keep them in, it never asks to start again."""
        self.is_complex, self.field = is_complex, FractionField(size, deadline)
        self.has_complex_constants = is_complex  # so that √−1 has a value
        self._measure, self._scales, self._decisions = measure, scales, decisions
        self._values: dict[tuple[FieldGenerator, int], acb] = {}
        self.choose_sign: Callable[[Node], int] | None = None  # chooses the signs not yet decided
        self.assumed_signs: dict[str, tuple[MPoly, int]] = {}  # each factor whose sign has mattered
        self.divisors: list[MPoly] = []
        self.radicands: list[MPoly] = []  # and whatever else has had its sign asked

    cell = property(
        lambda s: s.assumed_signs, lambda s, v: setattr(s, "assumed_signs", v)
    )  # FORWARD
    guide = property(lambda s: s.choose_sign, lambda s, v: setattr(s, "choose_sign", v))  # FORWARD

    def measure(self, generator: FieldGenerator) -> acb:
        if (key := (generator, ctx.prec)) not in self._values:
            self._values[key] = self._measure(generator.tree)
        return self._values[key]

    def ball(self, x: Scalar) -> acb:
        """Of a constant, at the present precision."""
        top, bottom = (
            constants.measured(self.field, p, self.measure) for p in (x.numerator, x.denominator)
        )
        return top / bottom

    def generator(
        self, key: object, kind: str, tree: Callable[[], Node], **facts: ExactValue
    ) -> Scalar:
        known = self.field.by_key.get(key) or self.field.add_generator(key, kind, tree(), **facts)
        return self.field.from_poly(known.poly)

    def scale(self, key: object, denominator: int) -> int:
        """Into how many parts the generator for this key divides its whole."""
        if denominator > _MOST_INDEX:
            raise Undecided
        if self._scales is None:
            return denominator
        known = self._scales.get(key)
        self._scales[key] = lcm(known or 1, denominator)
        if known is not None and known % denominator:
            raise Rescale
        return self._scales[key]

    def number(self, value: Fraction | int) -> Scalar:
        return self.field.number(value)

    def variable(self, name: str, kind: str) -> Scalar:
        return self.generator(name, "letter", lambda: Sym(name), is_real=kind != "complex")

    letter = variable  # FORWARD

    def constant(self, name: str) -> Scalar:
        if name == "pi":
            return self.generator(PI, "pi", lambda: PI, is_constant=True, is_positive=True)
        if UNIT not in self.field.by_key:
            facts = {"is_constant": True, "is_real": False, "is_independent": True}
            unit = self.field.add_generator(UNIT, "i", UNIT, **facts)
            self.field.set_relation(unit, unit.poly**2 + 1)
        return self.field.from_poly(self.field.by_key[UNIT].poly)

    def rational(self, x: Scalar) -> Fraction | None:
        return x.rational

    def is_zero(self, x: Scalar) -> bool:
        return constants.vanishes(self.field, x.numerator, self.measure) or periodic.is_no_angle(
            self, x
        )

    def inverse(self, x: Scalar) -> Scalar:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        if not x.numerator.is_constant():
            self.divisors.append(x.numerator)
        return x.inverse()

    def power(self, x: Scalar, exponent: int) -> Scalar:
        return x**exponent

    def sign(self, x: Scalar) -> int:
        """Of a real scalar, within the cell."""
        if x.is_constant:
            top, bottom = (
                constants.sign(self.field, p, self.measure) for p in (x.numerator, x.denominator)
            )
            return top * bottom
        return 0 if self.is_zero(x) else self._split(x, lambda exponent: exponent % 2 == 1)[0]

    def _split(
        self, x: Scalar, matters: Callable[[int], bool]
    ) -> tuple[int, Fraction, list[tuple[MPoly, int]]]:
        """The sign, a positive number, and factors, each made positive if its exponent matters."""
        (over, tops), (under, bottoms) = (
            factorise(self.field, p) for p in (x.numerator, x.denominator)
        )
        self.radicands += [x.numerator, x.denominator]
        sign, parts = 1 if over / under > 0 else -1, []
        for poly, exponent in (*tops, *((poly, -exponent) for poly, exponent in bottoms)):
            own = self._sign_of_factor(poly) if matters(exponent) else 1
            sign *= own ** abs(exponent)
            parts.append((poly * own, exponent))
        return sign, abs(over / under), parts

    def _sign_of_factor(self, poly: MPoly) -> int:
        used = self.field.generators_in(poly)
        if all(generator.is_constant for generator in used):
            return constants.sign(self.field, poly, self.measure)
        if all(
            size > 0 and all(g.is_positive or exponents[g.index] % 2 == 0 for g in used)
            for exponents, size in poly.terms()
        ):
            return 1
        if (key := str(poly)) not in self.assumed_signs:
            place = len(self.assumed_signs)
            usual = (
                self.choose_sign(to_tree.poly_to_tree(self.field, poly)) if self.choose_sign else 1
            )
            self.assumed_signs[key] = (
                poly,
                self._decisions[place] if place < len(self._decisions) else usual,
            )
        return self.assumed_signs[key][1]

    def root(self, x: Scalar, index: int, is_norm: bool = False) -> Scalar:
        if index == 1 or self.is_zero(x):
            return x if index == 1 else self.field.zero
        if not x.is_real or (self.is_complex and not (x.is_constant or is_norm)):
            return self._complex_root(x, index, is_norm)
        # x² comes out of a square root as |x|, but x⁴ as x² whatever the sign of x.
        sign, size, parts = self._split(x, lambda n: n % index != 0 or (index % 2 < n // index % 2))
        if index % 2:
            found = self.number(sign)
        elif sign > 0:
            found = self.field.one
        elif is_norm:
            raise InfeasibleSigns
        elif self.has_complex_constants and x.is_constant:
            found = periodic.exp(self, self.constant("i") * self.constant("pi") / index)
        else:
            raise Undefined(NEGATIVE_ROOT)
        for poly, exponent in (*self._primes(size), *parts):
            found *= self.positive_power(poly, Fraction(exponent, index))
        return found

    def _primes(self, size: Fraction) -> list[tuple[MPoly, int]]:
        found = []
        for whole, way in ((size.numerator, 1), (size.denominator, -1)):
            split = fmpz(whole).factor() if whole < 10**24 else fmpz(whole).factor_smooth(20)
            found += [(self.field.context.constant(prime), way * int(n)) for prime, n in split]
        return found

    def positive_power(self, poly: MPoly, exponent: Fraction) -> Scalar:
        """Of a prime, or of an irreducible polynomial that is positive in the cell."""
        field, base = self.field, self.field.from_poly(poly)
        if exponent.denominator == 1:
            return base ** int(exponent)
        lone = next((g for g in field.generators_in(poly) if g.poly == poly), None)
        if lone and lone.kind == "exp" and lone.argument is not None:
            return periodic.exp(self, lone.argument * exponent)
        if lone and lone.kind == "root" and lone.argument is not None:
            return self.positive_power(lone.argument.numerator, exponent / lone.degree)
        index = self.scale(("root", str(poly)), exponent.denominator)
        if (key := ("root", str(poly), index)) not in field.by_key:
            # Two roots of one prime, which only a field without scales can have, are related.
            is_first = not any(isinstance(k, tuple) and k[:2] == key[:2] for k in field.by_key)
            is_prime = poly.is_constant() and poly.leading_coefficient().p.is_probable_prime()
            made = field.add_generator(
                key,
                "root",
                to_tree.radical_tree(scalar_to_tree(base), index),
                argument=base,
                is_constant=base.is_constant,
                is_positive=True,
                is_independent=bool(is_prime) and is_first,
            )
            field.set_relation(made, made.poly**index - poly)
        whole, rest = divmod(int(exponent * index), index)
        return base**whole * field.from_poly(field.by_key[key].poly) ** rest

    def _complex_root(self, x: Scalar, index: int, is_norm: bool) -> Scalar:
        """The principal one. Nothing but a positive number can be taken out of it."""
        field = self.field
        self.radicands.append(x.numerator)
        if not x.denominator.is_one():
            facts = {"is_real": is_norm, "is_constant": x.is_constant}
            tree = to_tree.radical_tree(scalar_to_tree(x), index)
            if (key := ("root", x.key, index)) not in field.by_key:
                made = field.add_generator(
                    key,
                    "algebraic",
                    scalar_to_tree(field.from_poly(x.denominator)) * tree,
                    **facts,
                )
                made.is_real &= field.from_poly(x.denominator).is_real
                field.set_relation(
                    made,
                    made.poly**index - field.multiply(x.numerator, x.denominator ** (index - 1)),
                )
            return field.from_poly(field.by_key[key].poly) / field.from_poly(x.denominator)
        size = abs(split_content(field, x.numerator)[0])
        rest = x / size
        if (key := ("root", rest.key, index)) not in field.by_key:
            tree = to_tree.radical_tree(scalar_to_tree(rest), index)
            made = field.add_generator(
                key, "algebraic", tree, is_constant=x.is_constant, is_real=is_norm
            )
            field.set_relation(made, made.poly**index - rest.numerator)
        return self.root(self.number(size), index) * field.from_poly(field.by_key[key].poly)

    def conjugate(self, x: Scalar) -> Scalar:
        field, images = self.field, list(self.field.context.gens())
        if x.is_real:
            return x
        for old in (g for g in x.generators if not g.is_real):
            if old.kind == "i":
                images[old.place] = -old.poly
                continue
            if ("conj", old) not in field.by_key:
                facts = {"is_real": False, "is_constant": old.is_constant}
                kind = (
                    "letter" if old.kind == "letter" else "algebraic" if old.relation else "opaque"
                )
                lower = field.coefficients(old.relation, old) if old.relation else []
                flipped = [self.conjugate(field.from_poly(part)).numerator for part in lower]
                new = field.add_generator(("conj", old), kind, call("conj", old.tree), **facts)
                field.by_key["conj", new] = old
                if flipped:
                    field.set_relation(
                        new, sum(part * new.poly**n for n, part in enumerate(flipped))
                    )
            images[old.place] = field.by_key["conj", old].poly
        return field.from_poly(x.numerator.compose(*images)) / field.from_poly(
            x.denominator.compose(*images)
        )

    def function(self, name: str, x: Scalar) -> Scalar:
        if name == "abs":
            return x * self.sign(x) if x.is_real else self.root(x * self.conjugate(x), 2, True)
        if name in ("sin", "cos"):
            return periodic.cosine_and_sine(self, x)[name == "sin"]
        if name in ("ln", "factorial"):
            return self._logarithm(x) if name == "ln" else self._factorial(x)
        return periodic.exp(self, x) if name == "exp" else periodic.angle(self, name, x)

    def opaque(self, name: str, x: Scalar, kind: str = "opaque", is_real: bool = False) -> Scalar:
        return self.generator(
            (name, x.key),
            kind,
            lambda: call(name, scalar_to_tree(x)),
            argument=x,
            is_constant=x.is_constant,
            is_real=is_real,
        )

    def _logarithm(self, x: Scalar) -> Scalar:
        if self.is_zero(x):
            raise Undefined(BAD_LOGARITHM)
        if not x.is_real or (self.is_complex and not x.is_constant):
            return self.opaque("ln", x)
        sign, size, parts = self._split(x, lambda _: True)
        if sign < 0 and not self.is_complex:
            raise Undefined(BAD_LOGARITHM)
        found = self.constant("i") * self.constant("pi") if sign < 0 else self.field.zero
        for poly, exponent in (*self._primes(size), *parts):
            found += exponent * self._logarithm_of_factor(poly)
        return found

    def _logarithm_of_factor(self, poly: MPoly) -> Scalar:
        field = self.field
        lone = next((g for g in field.generators_in(poly) if g.poly == poly), None)
        if lone and lone.argument is not None and lone.kind == "exp":
            return lone.argument
        if lone and lone.argument is not None and lone.kind == "root":
            return self._logarithm_of_factor(lone.argument.numerator) / lone.degree
        if any(generator.relation for generator in field.generators_in(poly)):
            # ln(√2 + 1) and ln(√2 − 1) have a simpler sum, which factoring cannot see.
            known = [(g, g.argument) for g in field.generators if g.kind == "ln" and g.argument]
            for other, partner in known:
                both = field.from_poly(poly) * partner
                if partner.numerator != poly and len(both.numerator) == 1 < len(partner.numerator):
                    return self._logarithm(both) - field.from_poly(other.poly)
        return self.opaque("ln", field.from_poly(poly), "ln", is_real=True)

    def _factorial(self, x: Scalar) -> Scalar:
        if (n := x.rational) is not None:
            if n < 0 or n.denominator > 1:
                raise Undefined(BAD_FACTORIAL)
            if n > MAX_FACTORIAL:
                raise LimitExceeded(f"A factorial may be of {MAX_FACTORIAL:,} at most.")
            return self.number(factorial(int(n)))
        sizes = (size for size, powers in ordered_terms(self.field, x.numerator) if not powers)
        shift = int(next(sizes, 0)) if x.denominator.is_one() else 0
        if abs(shift) > 30:
            raise Undecided
        found = self.opaque("factorial", x - shift, is_real=x.is_real)
        for step in range(abs(shift)):
            found = found * (x - step) if shift > 0 else found / (x + step + 1)
        return found

    def root_of(self, tree: RootOf, coefficients: list[Scalar], name: Node | None = None) -> Scalar:
        """Its generator is the multiple of it that has a monic polynomial."""
        field = self.field
        for place in range(len(coefficients)):
            bottom = field.from_poly(coefficients[place].denominator)
            coefficients = [part * bottom for part in coefficients]
        sizes = [size for part in coefficients for size in part.numerator.coeffs()]
        scale = Fraction(lcm(*(int(s.q) for s in sizes)), gcd(*(int(s.p) for s in sizes)))
        *lower, lead = (part * scale for part in coefficients)
        if tree not in field.by_key:
            is_real = not self.is_complex if tree.near is None else not tree.near.imag
            facts = {"is_constant": tree.near is not None, "is_real": is_real}
            made = field.add_generator(
                tree, "algebraic", scalar_to_tree(lead) * (name or tree), **facts
            )
            rest = (
                (c * lead ** (len(lower) - 1 - n)).numerator * made.poly**n
                for n, c in enumerate(lower)
            )
            field.set_relation(made, made.poly ** len(lower) + sum(rest))
        return field.from_poly(field.by_key[tree].poly) / lead


Exact = ExactDomain  # FORWARD
