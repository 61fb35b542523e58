"""Conversion of exact values to expression trees, in the form that a textbook would use."""

from fractions import Fraction
from math import gcd

from geometry_core.cas.errors import TOO_LARGE, LimitExceeded
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.blades import basis_blades
from geometry_core.cas.numbers.factorisation import factorise, split_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.term_order import Powers, ordered_terms
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.cas.rings import product_of
from geometry_core.expressions.tree import (
    EULER,
    IMAGINARY_UNIT,
    ONE,
    Call,
    Div,
    Grid,
    Neg,
    Node,
    Pow,
    call,
    product,
    replace_subtrees,
    to_node,
    total,
)

_MAX_TERMS = 400


def value_to_tree(value: ExactValue, system: NumberSystem) -> Node:
    """Write any exact value. A matrix of one row becomes a list, or its only entry."""
    if isinstance(value, Matrix):
        rows = tuple(tuple(value_to_tree(cell, system) for cell in row) for row in value.rows)
        return rows[0][0] if value.shape == (1, 1) else Grid(rows, len(rows) == 1)
    if isinstance(value, Multivector):
        units = {0: ONE, **system.units}
        return total(
            scale_tree(value_to_tree(value[blade], system), units[blade])
            for blade in basis_blades(value.signature)
        )
    tree = scalar_to_tree(value)
    return (
        replace_subtrees(tree, {IMAGINARY_UNIT: system.imaginary_unit}) if system.has_ijk else tree
    )


def scale_tree(coefficient: Node, tree: Node) -> Node:
    """Multiply so that a sign or a denominator stays outermost: 3/2 times j is 3j/2."""
    if isinstance(coefficient, Neg):
        return -scale_tree(coefficient.inner, tree)
    if isinstance(coefficient, Div):
        return coefficient.numerator * tree / coefficient.denominator
    return coefficient * tree


def scalar_to_tree(value: Scalar, factored: bool = False) -> Node:
    """Write a scalar with its denominator factorised, and its numerator too if `factored`."""
    field = value.field
    if value.denominator.is_one() and not factored:
        return poly_to_tree(field, value.numerator)
    below = factorise(field, value.denominator)
    above = factorise(field, value.numerator) if factored else split_content(field, value.numerator)
    coefficient = above.content / below.content
    if not factored and len(value.numerator) > 1:
        primitive, _ = above.factors[0]
        numerator = poly_to_tree(field, primitive * abs(coefficient.numerator))
    else:
        numerator = _product_to_tree(field, abs(coefficient.numerator), above.factors)
    magnitude = numerator / _product_to_tree(field, coefficient.denominator, below.factors)
    return -magnitude if coefficient < 0 else magnitude


def poly_to_tree(field: FractionField, poly: MPoly) -> Node:
    """Write a polynomial as a sum of terms. Raises `LimitExceeded` if nobody could read it."""
    if len(poly) > _MAX_TERMS:
        raise LimitExceeded(TOO_LARGE)
    return total(_term_to_tree(*term) for term in ordered_terms(field, poly))


def radical_tree(radicand: Node, index: int) -> Node:
    match index:
        case 1:
            return radicand
        case 2:
            return call("sqrt", radicand)
        case 3:
            return call("cbrt", radicand)
    return call("root", radicand, index)


def exponential_tree(exponent: Node) -> Node:
    return EULER if exponent == ONE else Pow(EULER, exponent)


def _product_to_tree(
    field: FractionField, coefficient: int, factors: list[tuple[MPoly, int]]
) -> Node:
    """Write the factors that are single terms as one monomial, and then the others in brackets."""
    monomial = product_of((poly**n for poly, n in factors if len(poly) == 1), field.context)
    powers = ordered_terms(field, monomial)[0].powers
    brackets = (poly_to_tree(field, poly) ** n for poly, n in factors if len(poly) > 1)
    return product([_term_to_tree(Fraction(coefficient), powers), *brackets])


def _term_to_tree(coefficient: Fraction, powers: Powers) -> Node:
    """Write one term. Roots of primes go under one sign, so √2√3 is √6."""
    radicands: dict[int, int] = {}  # by the index of the root
    others = []
    for generator, exponent in powers:
        prime = generator.argument.rational if generator.argument is not None else None
        if generator.kind == "root" and generator.is_independent and prime:
            common = gcd(exponent, generator.degree)
            index = generator.degree // common
            radicands[index] = radicands.get(index, 1) * int(prime) ** (exponent // common)
        else:
            others.append(_power_to_tree(generator, exponent))
    roots = [
        radical_tree(to_node(radicand), index) for index, radicand in sorted(radicands.items())
    ]
    imaginary_units = [tree for tree in others if tree == IMAGINARY_UNIT]
    rest = [tree for tree in others if tree != IMAGINARY_UNIT]
    numerator = product([abs(coefficient.numerator), *imaginary_units, *roots, *rest])
    magnitude = numerator / coefficient.denominator
    return -magnitude if coefficient < 0 else magnitude


def _power_to_tree(generator: FieldGenerator, exponent: int) -> Node:
    argument = generator.argument
    if generator.kind == "exp" and argument is not None:
        return _exponential_to_tree(argument * exponent)
    if generator.kind == "root" and argument is not None and exponent > 1:
        power = Fraction(exponent, generator.degree)
        if power.numerator == 1:
            return radical_tree(scalar_to_tree(argument), power.denominator)
        return scalar_to_tree(argument) ** power
    return generator.tree**exponent


def _exponential_to_tree(exponent: Scalar) -> Node:
    """Write e to this power, but e^(x ln 2) as 2^x."""
    field = exponent.field
    logarithms = [g for g in field.generators_in(exponent.numerator) if g.kind == "ln"]
    if len(exponent.numerator) == 1 and len(logarithms) == 1:
        logarithm = logarithms[0]
        cofactor = exponent / field.from_poly(logarithm.poly)
        if isinstance(logarithm.tree, Call) and logarithm not in cofactor.generators:
            return logarithm.tree.arguments[0] ** scalar_to_tree(cofactor)
    return exponential_tree(scalar_to_tree(exponent))
