"""Integration in a tower of logarithms and exponentials over x, after Bronstein.

Hermite's reduction removes repeated factors from a denominator. What is left has logarithms for
its integral if the roots of one resultant are constants, and no elementary integral if not.
"""

from dataclasses import dataclass

from geometry_core.cas.decisions.sign_cases import Exactly
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import Generator, Scalar
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.tree import Node, Sym, call, variables_of


@dataclass(frozen=True)
class Reduction:
    """One step of Hermite's: the integrand is the derivative of b/vᵐ⁻¹, plus `rest`."""

    v: Scalar
    power: int
    b: Scalar
    rest: Scalar

    @property
    def done(self) -> Scalar:
        return self.b / self.v ** (self.power - 1)


class Tower:
    def __init__(self, evaluate: Exactly, letter: str) -> None:
        self.evaluate, self.letter = evaluate, letter
        self.numbers, self.field = evaluate.numbers, evaluate.numbers.field
        self.x: Scalar = evaluate(Sym(letter))
        self._slopes: dict[Generator, Scalar] = {}

    def varying(self, value: Scalar) -> list[Generator]:
        return [g for g in value.generators if self.letter in variables_of(g.tree)]

    def derivative(self, value: Scalar) -> Scalar:
        found = self.field.zero
        for generator in self.varying(value):
            if generator not in self._slopes:
                self._slopes[generator] = self.evaluate(derivative(generator.tree, self.letter))
            found += Ring(self.field.of(generator.poly)).derivative(value) * self._slopes[generator]
        return found

    def top_ring(self, value: Scalar) -> Ring:
        """Polynomials in the last logarithm or exponential, or else in x."""
        varying = self.varying(value)
        if any(generator.kind not in ("letter", "exp", "ln") for generator in varying):
            raise Undecided
        upper = [generator for generator in varying if generator.kind != "letter"]
        return Ring(self.field.of(upper[-1].poly) if upper else self.x)

    def parts(self, ring: Ring, value: Scalar) -> tuple[Scalar, Scalar]:
        """The polynomial part, and the proper fraction. 1/eˣ counts as a power of eˣ."""
        top, bottom = (self.field.of(part) for part in (value.numerator, value.denominator))
        special = self.field.one
        while ring.generator.kind == "exp" and ring.coefficients(bottom)[0] == 0:
            bottom, special = bottom / ring.x, special * ring.x
        proper = (
            ring.bezout(special, bottom, top)[0] / bottom if ring.has(bottom) else self.field.zero
        )
        return value - proper, proper

    def reduction(self, ring: Ring, value: Scalar) -> Reduction | None:
        """None if no factor of the denominator is repeated."""
        top, bottom = (self.field.of(part) for part in (value.numerator, value.denominator))
        factors = [
            f for f in ring.factors(bottom) if f[0] != ring.x or ring.generator.kind != "exp"
        ]
        if (power := max((n for _, n in factors), default=1)) == 1:
            return None
        v = self.field.one
        for factor, n in factors:
            v *= factor if n == power else 1
        u = bottom / v**power
        b, _ = ring.bezout(u * self.derivative(v), v, top / (1 - power))
        return Reduction(v, power, b, value - self.derivative(b / v ** (power - 1)))

    def resultant(self, ring: Ring, proper: Scalar, z: Scalar) -> Scalar:
        """Monic in z. Its roots are the residues."""
        top, bottom = (self.field.of(part) for part in (proper.numerator, proper.denominator))
        return Ring(z).monic(ring.resultant(bottom, top - z * self.derivative(bottom)))

    def argument(self, ring: Ring, proper: Scalar, residue: Scalar) -> Scalar:
        """Of the logarithm that has this residue for its coefficient."""
        top, bottom = (self.field.of(part) for part in (proper.numerator, proper.denominator))
        return ring.gcd(bottom, top - residue * self.derivative(bottom))

    def logarithms(self, ring: Ring, proper: Scalar) -> list[Node]:
        """For the constant residues. A conjugate pair gives a logarithm and an arctangent."""
        numbers, z = self.numbers, self.numbers.letter("z.", "real")
        constant = self.field.one
        for factor, _ in Ring(z).factors(self.resultant(ring, proper, z)):
            constant *= 1 if self.varying(factor) else factor
        found = []
        for residue in radicals.roots(numbers, Ring(z), constant):
            inside = self.field.of(self.argument(ring, proper, residue).numerator)
            if not ring.has(inside):
                raise Undecided
            (a, b), (p, q) = self._halves(residue), self._halves(inside)
            if b == 0:
                found.append(to_tree.times(scalar_to_tree(a), logarithm(ring.tidy(inside))))
            elif numbers.sign(b) > 0:
                found.append(
                    to_tree.times(
                        scalar_to_tree(a),
                        call("ln", scalar_to_tree(ring.tidy(p * p + q * q))),
                    )
                )
                slope, sign = (
                    (p / q, 1)
                    if to_tree.primitive(self.field, (p / q).numerator)[0] > 0
                    else (-p / q, -1)
                )
                found.append(
                    to_tree.times(
                        scalar_to_tree(2 * sign * b),
                        call("arctan", scalar_to_tree(slope)),
                    )
                )
        return found

    def _halves(self, value: Scalar) -> tuple[Scalar, Scalar]:
        other = self.numbers.conjugate(value)
        return (value + other) / 2, (value - other) / (2 * self.numbers.constant("i"))


def logarithm(inside: Scalar) -> Node:
    """With bars, unless what is inside is plainly positive."""
    terms = to_tree.terms(inside.field, inside.numerator)
    is_positive = all(
        size > 0 and all(g.is_positive or n % 2 == 0 for g, n in p) for size, p in terms
    )
    tree = scalar_to_tree(inside)
    return call("ln", tree if is_positive else call("abs", tree))
