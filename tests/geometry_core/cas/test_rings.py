"""Properties of the ring layer, on seeded random integer and rational polynomials."""

import random
from fractions import Fraction

import pytest
from flint import fmpq

from geometry_core.cas import rings
from geometry_core.cas.errors import LimitExceeded
from geometry_core.cas.numbers.field import FractionField
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.deadline import Deadline, OutOfTime

INTEGERS = rings.integer_ring(3)
RATIONALS = rings.rational_ring(3)
seeds = pytest.mark.parametrize("seed", range(15))
both_rings = pytest.mark.parametrize("ring", [INTEGERS, RATIONALS], ids=["integers", "rationals"])


def random_poly(rng, ring, max_degree=3):
    """A polynomial of a few terms that is not constant."""
    while True:
        terms = {
            tuple(rng.randint(0, max_degree) for _ in range(3)): rng.choice([-6, -3, -1, 1, 2, 4])
            for _ in range(rng.randint(2, 4))
        }
        poly = ring.from_dict(terms)
        if not poly.is_constant():
            return poly / rng.randint(1, 6) if ring is RATIONALS else poly


@seeds
@both_rings
def test_a_pseudo_remainder_has_lower_degree_and_is_congruent_to_a_multiple(ring, seed):
    rng = random.Random(seed)
    poly, divisor = random_poly(rng, ring, 5), random_poly(rng, ring, 2)
    variable = rings.main_variable(divisor)

    remainder = rings.pseudo_remainder(poly, divisor, Deadline())

    assert rings.degree_in(remainder, variable) < rings.main_degree(divisor)
    # The textbook remainder scales by the whole initial at each step, so it is a multiple of ours.
    textbook, steps = poly, 0
    while (gap := rings.degree_in(textbook, variable) - rings.main_degree(divisor)) >= 0:
        leading_term = rings.coefficients_in(textbook, variable)[-1] * ring.gen(variable) ** gap
        textbook = rings.initial_of(divisor) * textbook - leading_term * divisor
        steps += 1
    assert remainder.is_zero() == textbook.is_zero()
    if not remainder.is_zero():
        assert textbook % remainder == 0
        assert rings.initial_of(divisor) ** steps % (textbook / remainder) == 0


@seeds
@both_rings
def test_a_multiple_of_the_divisor_leaves_no_remainder(ring, seed):
    rng = random.Random(seed)
    divisor, cofactor = random_poly(rng, ring), random_poly(rng, ring)
    assert rings.pseudo_remainder(divisor * cofactor, divisor, Deadline()).is_zero()


def test_pseudo_division_scales_no_more_than_it_must():
    x, y, _ = INTEGERS.gens()
    assert rings.pseudo_remainder(x**2 + y, x * y - 1, Deadline()) == y**3 + 1
    assert rings.pseudo_remainder(x * y + 1, x * y - 1, Deadline()) == 2


def test_pseudo_division_stops_at_its_deadline_and_at_its_size_limit():
    x, y, z = INTEGERS.gens()
    with pytest.raises(OutOfTime):
        rings.pseudo_remainder(x**2, x - y, Deadline.after(-1))
    with pytest.raises(LimitExceeded):
        rings.pseudo_remainder(x**12, x - (y + z + 1) ** 10, Deadline())


@seeds
@both_rings
def test_a_polynomial_is_rebuilt_from_its_parts(ring, seed):
    poly = random_poly(random.Random(seed), ring)
    for variable in range(3):
        coefficients = rings.coefficients_in(poly, variable)
        assert len(coefficients) == rings.degree_in(poly, variable) + 1
        assert all(rings.degree_in(coefficient, variable) <= 0 for coefficient in coefficients)
        assert rings.from_coefficients(coefficients, ring.gen(variable)) == poly
    assert rings.degree_in(rings.reductum(poly), rings.main_variable(poly)) < rings.main_degree(
        poly
    )


@seeds
def test_removing_the_content_leaves_coprime_whole_coefficients(seed):
    poly = random_poly(random.Random(seed), RATIONALS)
    content = rings.content_of(poly)
    primitive = poly / fmpq(content.numerator, content.denominator)
    assert content > 0
    assert all(coefficient.q == 1 for coefficient in primitive.coeffs())
    assert INTEGERS.from_dict({e: c.p for e, c in primitive.terms()}).content() == 1


@seeds
def test_the_factors_multiply_back_to_the_primitive_part(seed):
    rng = random.Random(seed)
    poly = random_poly(rng, INTEGERS) ** 2 * random_poly(rng, INTEGERS)
    powers = rings.factor_powers(poly)
    product = rings.product_of((factor**exponent for factor, exponent in powers), INTEGERS)
    assert rings.primitive_part(poly) in (product, -product)
    assert sorted(map(str, rings.irreducible_factors(poly))) == sorted(str(f) for f, _ in powers)


@seeds
def test_the_resultant_with_a_linear_polynomial_is_a_substitution(seed):
    rng = random.Random(seed)
    x, y, z = INTEGERS.gens()
    poly = x**4 + random_poly(rng, INTEGERS)
    point = [Fraction(rng.randint(-9, 9), rng.randint(1, 4)) for _ in range(3)]
    resultant = rings.resultant_in(x - y * z, poly, 0, Deadline())
    expected = rings.evaluate_at(poly, [point[1] * point[2], *point[1:]])
    assert rings.evaluate_at(resultant, point) == expected


@seeds
def test_fractions_over_the_ring_obey_the_laws_of_a_field(seed):
    rng = random.Random(seed)
    field = FractionField(capacity=3)
    root = field.add_generator("√2", "root", Sym("r"), is_constant=True, is_independent=True)
    field.set_relation(root, root.poly**2 - 2)
    for name in "xy":
        field.add_generator(name, "letter", Sym(name))
    a, b, c = (field.from_poly(random_poly(rng, RATIONALS, 2)) for _ in range(3))
    assert (a / b + c) * b == a + c * b
    assert (a / c) * (a / c).inverse() == 1
    assert a / b != a / b + 1
    assert root not in field.generators_in((1 / b).denominator)
