"""Whether a variety is irreducible over the rationals, and if it is not, how to split it.

Three tests are made in turn on a lexicographic Gröbner basis: whether a member factorises, whether
a component lies where an initial of its characteristic set vanishes, and whether that set's tower
of algebraic extensions is a field.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from math import prod
from typing import Literal, NamedTuple

from geometry_core.cas import rings
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.polynomials.groebner import groebner_basis, is_member
from geometry_core.cas.polynomials.varieties import LocallyClosedSet
from geometry_core.cas.rings import degree_in, irreducible_factors, main_degree, main_variable
from geometry_core.protocol.deadline import Deadline

_LINEAR_FORM_BASES = (1, 2, 3, 4)  # A base b gives the form x + by + b²z + …


class Split(NamedTuple):
    """Evidence that a variety's ideal is not prime.

    For "factors", `poly` is a product that vanishes on all of the variety. For "initial", it
    vanishes on a whole component but not on the others.
    """

    kind: Literal["factors", "initial"]
    poly: IntegerMPoly


@dataclass(frozen=True)
class Irreducible:
    """The variety is proved to be irreducible."""


class _MinimalPolynomial(NamedTuple):
    """An irreducible equation that a linear form satisfies over the free variables."""

    poly: IntegerMPoly  # with the form put in for its unknown
    degree: int  # in that unknown


def is_reducible(poly: IntegerMPoly) -> bool:
    """Whether it is a product of non-constant factors, which may be equal."""
    if poly.is_constant():
        return False
    return [exponent for _, exponent in rings.factor_powers(rings.within_limit(poly))] != [1]


def characteristic_set(basis: list[IntegerMPoly]) -> list[IntegerMPoly]:
    """The last member of a lexicographic basis for each main variable, which is its lowest."""
    return list({main_variable(poly): poly for poly in basis}.values())


def decide_irreducible(variety: LocallyClosedSet, deadline: Deadline) -> Irreducible | Split:
    """The variety must be closed and not empty. Raises `Undecided` if no test settles it."""
    basis = groebner_basis(variety.equations, deadline)
    products = [
        poly
        for poly in (*basis, *_linear_eliminants(basis, deadline))
        if is_reducible(poly) and not any(is_member(f, basis) for f in irreducible_factors(poly))
    ]
    if products:
        return Split("factors", min(products, key=len))
    whole = LocallyClosedSet(tuple(basis), variety.nonzero)
    chain = characteristic_set(basis)
    initials = map(rings.initial_of, reversed(chain))
    for factor in rings.distinct(f for initial in initials for f in irreducible_factors(initial)):
        generic_part = whole.where(nonzero=factor).closure(deadline)
        if whole.where(factor).outside([generic_part], deadline):
            return Split("initial", factor)
    return _test_extension(whole, chain, deadline)


def _test_extension(
    variety: LocallyClosedSet, chain: list[IntegerMPoly], deadline: Deadline
) -> Irreducible | Split:
    """Test whether the chain defines a field, by looking for a primitive element.

    It does if some linear form has one minimal polynomial, of the full degree. If the form's
    equation factorises instead, the factors split the variety.
    """
    nonlinear = [member for member in chain if main_degree(member) > 1]
    # The lowest member is irreducible by now, and linear members do not extend the field.
    if not nonlinear or nonlinear == chain[-1:]:
        return Irreducible()
    ring = variety.nonzero.context()
    variables = [ring.gen(main_variable(member)) for member in nonlinear]
    full_degree = prod(map(main_degree, nonlinear))
    for base in _LINEAR_FORM_BASES:
        form = sum((base**n * x for n, x in enumerate(variables)), start=ring.constant(0))
        minimal = _minimal_polynomials(form, chain, deadline)
        if [equation.degree for equation in minimal] == [full_degree]:
            return Irreducible()
        factors = [equation.poly for equation in minimal]
        if len(factors) == 1 and not is_member(factors[0], variety.equations):
            # It vanishes on the variety but is not in the ideal, so the ideal is not radical.
            return Split("factors", factors[0] ** 2)
        proper = [f for f in factors if not variety.where(nonzero=f).is_empty(deadline)]
        if len(proper) == len(factors) > 1:
            return Split("factors", rings.product_of(factors, ring))
    raise Undecided


def _linear_eliminants(polys: list[IntegerMPoly], deadline: Deadline) -> Iterator[IntegerMPoly]:
    """Wherever one polynomial can be solved for a variable, yield the others with that put in."""
    for solved, other in permutations(polys, 2):
        for variable, degree in enumerate(solved.degrees()):
            if (
                degree == 1
                and degree_in(other, variable) > 0
                and rings.coefficients_in(solved, variable)[1].is_constant()
            ):
                yield rings.primitive_part(rings.resultant_in(other, solved, variable, deadline))


def _minimal_polynomials(
    form: IntegerMPoly, chain: list[IntegerMPoly], deadline: Deadline
) -> list[_MinimalPolynomial]:
    """Eliminate the chain's main variables from t − form by resultants, and factorise."""
    ring = form.context()
    t = ring.nvars()  # the index of a new lowest variable
    extended = rings.integer_ring(t + 1)

    def embed(poly: IntegerMPoly) -> IntegerMPoly:
        return extended.from_dict({(*exponents, 0): c for exponents, c in poly.terms()})

    norm = extended.gen(t) - embed(form)
    for member in chain:
        variable = main_variable(member)
        if degree_in(norm, variable) > 0:
            norm = rings.resultant_in(norm, embed(member), variable, deadline)
    return [
        _MinimalPolynomial(factor.compose(*ring.gens(), form), degree_in(factor, t))
        for factor in irreducible_factors(norm)
        if degree_in(factor, t) > 0
    ]
