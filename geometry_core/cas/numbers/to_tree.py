"""Exact scalars as trees, in the order and the form that a textbook would use."""

from fractions import Fraction
from math import gcd, lcm

from geometry_core.cas.numbers.field import Field, Generator, Poly, Scalar, fraction
from geometry_core.cas.numbers.hypercomplex import Multivector, blades
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import HUGE, PastLimit, Value
from geometry_core.expressions.tree import (
    EULER,
    ONE,
    UNIT,
    Call,
    Div,
    Grid,
    Neg,
    Node,
    Pow,
    call,
    node,
    product,
    swapped,
    total,
)

_MOST_TERMS = 400
_MOST_FACTORED = 1_500
_RANKS = {"i": -1, "root": 0, "algebraic": 0, "pi": 1}
Powers = list[tuple[Generator, int]]


def value_to_tree(value: Value, system: NumberSystem) -> Node:
    """Of any exact value. A row is written in round brackets."""
    if isinstance(value, Matrix):
        rows = tuple(tuple(value_to_tree(cell, system) for cell in row) for row in value.rows)
        return Grid(rows, len(rows) == 1) if value.size != (1, 1) else rows[0][0]
    if isinstance(value, Multivector):
        units = {0: ONE, **system.units}
        parts = ((value_to_tree(value[b], system), units[b]) for b in blades(value.signature))
        return total(times(size, unit) for size, unit in parts)
    return (
        swapped(scalar_to_tree(value), {UNIT: system.imaginary_unit})
        if system.has_ijk
        else scalar_to_tree(value)
    )


def times(size: Node, thing: Node) -> Node:
    """3/2 times j is 3j/2."""
    if isinstance(size, Neg):
        return -times(size.inner, thing)
    return size.numerator * thing / size.denominator if isinstance(size, Div) else size * thing


def scalar_to_tree(value: Scalar, factored: bool = False) -> Node:
    """The denominator is always in factors. A polynomial is in terms, unless `factored`."""
    field = value.field
    if value.denominator.is_one() and not factored:
        return polynomial(field, value.numerator)
    scale, under = factors(field, value.denominator)
    size, over = factors(field, value.numerator) if factored else primitive(field, value.numerator)
    size /= scale
    if not factored and len(over) == 1 and len(over[0][0]) > 1:
        top = polynomial(field, over[0][0] * abs(size.numerator))
    else:
        top = _product(field, abs(size.numerator), over)
    whole = top / _product(field, size.denominator, under)
    return -whole if size < 0 else whole


def polynomial(field: Field, poly: Poly) -> Node:
    if len(poly) > _MOST_TERMS:
        raise PastLimit(HUGE)
    return total(monomial(size, powers) for size, powers in terms(field, poly))


def terms(field: Field, poly: Poly) -> list[tuple[Fraction, Powers]]:
    """The highest first, and among constants the rational first."""
    used = sorted(field.used(poly), key=_rank)
    found = [
        (fraction(size), [(g, int(exponents[g.place])) for g in used if exponents[g.place]])
        for exponents, size in poly.terms()
    ]
    varying = sorted((g for g in used if not g.is_constant), key=_weight)

    def order(term: tuple[Fraction, Powers]) -> object:
        powers = dict(term[1])
        degrees = [-powers.get(g, 0) for g in varying]
        constants = [(_rank(g), n) for g, n in term[1] if g.is_constant]
        return sum(degrees), degrees, any(g.kind == "i" for g in powers), constants

    return sorted(found, key=order)  # type: ignore[arg-type]


def _rank(generator: Generator) -> tuple[int, str]:
    if generator.is_constant:
        return _RANKS.get(generator.kind, 3), repr(generator.tree)
    return 4 + (generator.kind != "letter") + (generator.kind == "cos"), repr(generator.tree)


def _weight(generator: Generator) -> tuple[bool, bool, str]:
    name = getattr(generator.tree, "name", "")
    return generator.kind == "letter", not "s" <= name[:1] <= "z", repr(generator.tree)


def monomial(size: Fraction, powers: Powers) -> Node:
    """Roots of primes go under one sign, so √2√3 is √6."""
    radicands: dict[int, int] = {}
    others = []
    for generator, exponent in powers:
        base = generator.argument.rational if generator.argument is not None else None
        if generator.kind == "root" and generator.is_independent and base:
            common = gcd(exponent, generator.degree)
            index = generator.degree // common
            radicands[index] = radicands.get(index, 1) * int(base) ** (exponent // common)
        else:
            others.append(_power(generator, exponent))
    roots = [radical(node(radicand), index) for index, radicand in sorted(radicands.items())]
    units = [tree for tree in others if tree == UNIT]
    rest = [tree for tree in others if tree != UNIT]
    whole = product([abs(size.numerator), *units, *roots, *rest]) / size.denominator
    return -whole if size < 0 else whole


def radical(radicand: Node, index: int) -> Node:
    if index in (2, 3):
        return call("sqrt" if index == 2 else "cbrt", radicand)
    return radicand if index == 1 else call("root", radicand, index)


def exponential(exponent: Node) -> Node:
    return EULER if exponent == ONE else Pow(EULER, exponent)


def _power(generator: Generator, exponent: int) -> Node:
    argument = generator.argument
    if generator.kind == "exp" and argument is not None:
        return _exponential(argument * exponent)
    if generator.kind == "root" and argument is not None and exponent > 1:
        share = Fraction(exponent, generator.degree)
        if share.numerator == 1:
            return radical(scalar_to_tree(argument), share.denominator)
        return scalar_to_tree(argument) ** share
    return generator.tree**exponent


def _exponential(exponent: Scalar) -> Node:
    """e^(x ln 2) is 2^x."""
    logarithms = [g for g in exponent.field.used(exponent.numerator) if g.kind == "ln"]
    if (
        len(exponent.numerator) == 1
        and len(logarithms) == 1
        and isinstance(logarithms[0].tree, Call)
    ):
        rest = exponent / exponent.field.of(logarithms[0].poly)
        if logarithms[0] not in rest.generators:
            return logarithms[0].tree.arguments[0] ** scalar_to_tree(rest)
    return exponential(scalar_to_tree(exponent))


def primitive(field: Field, poly: Poly) -> tuple[Fraction, list[tuple[Poly, int]]]:
    """A number, times a polynomial whose coefficients are whole and whose first is positive."""
    if poly.is_zero():
        return Fraction(0), []
    sizes = list(map(fraction, poly.coeffs()))
    size = Fraction(gcd(*(s.numerator for s in sizes)), lcm(*(s.denominator for s in sizes)))
    size *= 1 if terms(field, poly)[0][0] > 0 else -1
    rest = poly * size.denominator / size.numerator
    return size, [] if rest.is_one() else [(rest, 1)]


def factors(field: Field, poly: Poly) -> tuple[Fraction, list[tuple[Poly, int]]]:
    """Irreducible over the rationals, as if the generators were unrelated. The simplest first."""
    if poly.is_constant():
        return primitive(field, poly)
    if len(poly) > _MOST_FACTORED or poly.total_degree() > 200:
        raise PastLimit(HUGE)
    field.deadline.check()
    content, parts = poly.factor()
    size, found = fraction(content), []
    for part, exponent in parts:
        scale, ((tidy, _),) = primitive(field, part)
        size *= scale ** int(exponent)
        found.append((tidy, int(exponent)))
    return size, sorted(found, key=lambda f: (len(f[0]) > 1, f[0].total_degree(), f[0].coeffs()))


def _product(field: Field, size: int, parts: list[tuple[Poly, int]]) -> Node:
    single = field.one.numerator
    for part, exponent in parts:
        single *= part**exponent if len(part) == 1 else 1
    (_, powers), *_ = terms(field, single)
    sums = (polynomial(field, part) ** exponent for part, exponent in parts if len(part) > 1)
    return product([monomial(Fraction(size), powers), *sums])
