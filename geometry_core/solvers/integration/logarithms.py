"""The logarithmic part of an integral, by the Rothstein–Trager method, written in real terms."""

import math

from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import Node, call


def logarithmic_part(tower: DifferentialTower, ring: UnivariateRing, proper: Scalar) -> list[Node]:
    """The terms c·ln g of the integral of a proper fraction with a square-free denominator.

    There is one for each constant residue c, but a conjugate pair gives a logarithm and an
    arctangent. Raises `Undecided` if the residues cannot be written in radicals.
    """
    numbers = tower.numbers
    z = numbers.variable("z.", "real")  # with the dot, it is no variable of the integrand
    factors = UnivariateRing(z).factors(tower.resultant(ring, proper, z))
    constant_factors = (factor for factor, _ in factors if not tower.varying_generators(factor))
    terms = []
    for residue in radicals.roots(
        numbers, UnivariateRing(z), math.prod(constant_factors, start=z.field.one)
    ):
        argument = tower.field.from_poly(tower.logarithm_argument(ring, proper, residue).numerator)
        if not ring.involves(argument):
            raise Undecided
        a, b = _real_and_imaginary_parts(tower, residue)
        p, q = _real_and_imaginary_parts(tower, argument)
        if b == 0:
            terms.append(
                to_tree.scale_tree(scalar_to_tree(a), real_logarithm(ring.normalise(argument)))
            )
        elif numbers.sign(b) > 0:
            # But for a constant, (a + bi)ln(p + qi) and its conjugate add up to
            # a·ln(p² + q²) + 2b·arctan(p/q).
            logarithm = call("ln", scalar_to_tree(ring.normalise(p * p + q * q)))
            terms += [
                to_tree.scale_tree(scalar_to_tree(a), logarithm),
                _arctangent_term(2 * b, p / q),
            ]
    return terms


def real_logarithm(argument: Scalar) -> Node:
    """ln|argument|, without the bars if the argument is a sum of plainly positive terms."""
    is_positive = all(
        coefficient > 0 and all(base.is_positive or exponent % 2 == 0 for base, exponent in powers)
        for coefficient, powers in ordered_terms(argument.field, argument.numerator)
    )
    tree = scalar_to_tree(argument)
    return call("ln", tree if is_positive else call("abs", tree))


def _arctangent_term(coefficient: Scalar, argument: Scalar) -> Node:
    """The arctangent is odd, so a leading minus is moved out of its argument."""
    content, _ = split_content(argument.field, argument.numerator)
    if content <= 0:
        coefficient, argument = -coefficient, -argument
    return to_tree.scale_tree(scalar_to_tree(coefficient), call("arctan", scalar_to_tree(argument)))


def _real_and_imaginary_parts(tower: DifferentialTower, value: Scalar) -> tuple[Scalar, Scalar]:
    conjugate = tower.numbers.conjugate(value)
    return (value + conjugate) / 2, (value - conjugate) / (2 * tower.numbers.constant("i"))
