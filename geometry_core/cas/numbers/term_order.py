"""The order in which a textbook would write the terms of a polynomial and the factors of a term.

FLINT's own order depends on which generator happened to be made first. This one depends only on
what the generators stand for, so a value is always written the same way.
"""

from fractions import Fraction
from typing import NamedTuple

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator, FractionField
from geometry_core.cas.rings import to_fraction
from geometry_core.expressions.tree import Call, Sym

Powers = list[tuple[FieldGenerator, int]]  # a monomial, as generators with their exponents

# Within a term: i, surds, π, other constants, variables, functions of variables, and last cosines.
_CONSTANT_RANKS = {"i": -1, "root": 0, "algebraic": 0, "pi": 1}
_OTHER_CONSTANT_RANK = 3
_VARYING_RANKS = {"letter": 4, "cos": 6}
_OTHER_VARYING_RANK = 5


class PolynomialTerm(NamedTuple):
    coefficient: Fraction
    powers: Powers


def ordered_terms(field: FractionField, poly: MPoly) -> list[PolynomialTerm]:
    """The terms by falling degree, as in x² + ax + 1 + √2 + i."""
    generators = sorted(field.generators_in(poly), key=_rank_in_term)
    varying = sorted((g for g in generators if not g.is_constant), key=_precedence)
    terms = [
        PolynomialTerm(
            to_fraction(coefficient),
            [(g, int(exponents[g.index])) for g in generators if exponents[g.index]],
        )
        for exponents, coefficient in poly.terms()
    ]

    def position(term: PolynomialTerm) -> tuple[int, list[int], bool, list[tuple[object, int]]]:
        exponents = dict(term.powers)
        negated_degrees = [-exponents.get(g, 0) for g in varying]
        is_imaginary = any(g.kind == "i" for g in exponents)
        constants: list[tuple[object, int]] = [
            (_rank_in_term(g), exponent) for g, exponent in term.powers if g.is_constant
        ]
        return sum(negated_degrees), negated_degrees, is_imaginary, constants

    return sorted(terms, key=position)


def _rank_in_term(generator: FieldGenerator) -> tuple[int, str]:
    if generator.is_constant:
        rank = _CONSTANT_RANKS.get(generator.kind, _OTHER_CONSTANT_RANK)
    else:
        rank = _VARYING_RANKS.get(generator.kind, _OTHER_VARYING_RANK)
    return rank, repr(generator.tree)


def _precedence(generator: FieldGenerator) -> tuple[bool, bool, str]:
    """Between terms of one degree, functions lead, then unknowns (s to z), then parameters."""
    tree = generator.tree
    first_character = tree.name[:1] if isinstance(tree, Sym | Call) else ""
    is_parameter = not "s" <= first_character <= "z"
    return generator.kind == "letter", is_parameter, repr(tree)
