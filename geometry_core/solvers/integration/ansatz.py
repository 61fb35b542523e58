"""The Risch-Norman method: guess the integral's shape, differentiate, and compare coefficients."""

import math
from itertools import product

from geometry_core.cas.numbers import linear_systems, to_tree
from geometry_core.cas.numbers.field import Generator, Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import Node, total
from geometry_core.solvers.integration.towers import Tower, logarithm

_MOST_UNKNOWNS = 130


def integral(tower: Tower, value: Scalar) -> Node | None:
    field = tower.field
    generators = _closed(tower, value)
    slopes = [tower.derivative(field.of(generator.poly)) for generator in generators]
    factors = [(field.of(f), n) for f, n in to_tree.factors(field, value.denominator)[1]]
    factors = [(factor, n) for factor, n in factors if tower.varying(factor)]
    is_special = [
        (tower.derivative(f) / f).denominator.gcd(f.numerator).is_constant() for f, _ in factors
    ]
    has_relations = any(generator.relation for generator in generators)
    below = [f ** (n - (not special)) for (f, n), special in zip(factors, is_special, strict=True)]
    arguments = {f.key: f for f, _ in factors}
    arguments |= {
        f.key: f
        for s in slopes
        for p, _ in to_tree.factors(field, s.denominator)[1]
        if (f := field.of(p))
    }
    # A root r brings logarithms of r ± 1 and r ± x, which no factor of the integrand shows.
    roots = [field.of(generator.poly) for generator in generators if generator.kind == "root"]
    arguments |= {f.key: f for r in roots for f in (r + 1, r - 1, r + tower.x, r - tower.x)}
    bottoms = [math.prod(below, start=field.one), *[field.of(value.denominator)] * has_relations]
    for bottom in bottoms:
        shapes = [top / bottom for top in _monomials(generators, value, bottom)]
        logarithms = [f for f in arguments.values() if tower.varying(f)]
        columns = [*map(tower.derivative, shapes), *(tower.derivative(f) / f for f in logarithms)]
        if not shapes:
            return None
        rows = linear_systems.compared(
            [*columns, value], _closed(tower, sum(columns, start=value), generators)
        )
        if (
            sizes := linear_systems.solution([r[:-1] for r in rows], [r[-1] for r in rows])
        ) is not None:
            plain = sum(
                (size * shape for size, shape in zip(sizes, shapes, strict=False)), start=field.zero
            )
            rest = zip(sizes[len(shapes) :], logarithms, strict=True)
            return scalar_to_tree(plain) + total(
                to_tree.times(scalar_to_tree(n), logarithm(f)) for n, f in rest
            )
    return None


def _closed(tower: Tower, value: Scalar, more: list[Generator] | None = None) -> list[Generator]:
    """Its generators, and all that their derivatives bring in."""
    found = list(dict.fromkeys([*tower.x.generators, *(more or ()), *tower.varying(value)]))
    for generator in found:
        found += [
            g
            for g in tower.varying(tower.derivative(tower.field.of(generator.poly)))
            if g not in found
        ]
    return found


def _monomials(generators: list[Generator], value: Scalar, bottom: Scalar) -> list[Scalar]:
    field = value.field
    waves = sum(
        max(p.degrees()[g.place] for p in (value.numerator, value.denominator))
        for g in generators
        if g.kind in ("cos", "sin")
    )

    def count(generator: Generator) -> int:
        if generator.relation:
            return generator.degree
        most = max(
            int(poly.degrees()[generator.place]) for poly in (value.numerator, bottom.numerator)
        )
        return (
            int(waves) + 2
            if generator.kind == "cos"
            else most + (1 if generator.kind == "exp" else 2)
        )

    counts = list(map(count, generators))
    counts[0] += (
        any(g.kind in ("root", "cos") for g in generators)
        and math.prod(counts) < _MOST_UNKNOWNS / 2
    )
    if math.prod(counts) > _MOST_UNKNOWNS:
        return []
    powers = (zip(generators, exponents, strict=True) for exponents in product(*map(range, counts)))
    return [
        field.of(math.prod((g.poly**n for g, n in each), start=field.one.numerator))
        for each in powers
    ]
