import itertools
import math
import random

import pytest

from geometry_core.geometry.kernel.consequence import follows
from geometry_core.geometry.kernel.polynomials import (
    combine,
    constant,
    multiply,
    term_values,
    variable,
)
from geometry_core.geometry.kernel.translation import polynomial_of
from geometry_core.geometry.matching.constant_recognition import expression_of, recognise
from geometry_core.geometry.prover.elimination_steps import split_elimination
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.statements import Quantity


class Lengths:
    def __contains__(self, unknown):
        return unknown.kind == "length"


def polynomials(text):
    scope = Scope(stating_givens=True)
    equations = (read_statement(tokenize(part), scope)[0] for part in text.split(";"))
    return [polynomial_of(equation, variable, None) for equation in equations]


@pytest.mark.parametrize(
    ("known", "claim", "does_follow"),
    [
        ("AB = CD; CD = EF", "AB = EF", True),
        ("AB/CD = EF/GH; AB = 4; CD = 6; EF = 6", "GH = 9", True),
        ("AB^2 = 12", "AB = 2√3", True),
        ("AB^2 = 3 + 2√2", "AB = 1 + √2", True),
        ("AB^2 = CD^2 + EF^2; CD = EF", "AB = √2·CD", True),
        ("AB(AB + 5) = 36", "AB = 4", True),
        ("AB^2 = BD·BC; AC^2 = CD·BC; BC = BD + CD", "AB^2 + AC^2 = BC^2", True),
        ("AB + CD = 7; AB·CD = 12", "AB = 3", False),
        ("AB + CD = 7; AB·CD = 12", "AB + 1 = CD", False),
        ("(AB - CD)^2 = 9", "AB - CD = 3", False),
        ("(AB - CD)·EF = (AB - CD)·GH", "EF = GH", False),
        ("x^2 = 9", "x = 3", False),
        ("x^2 = 9; AB = x", "AB = 3", True),
        ("x·AB = x·CD", "AB = CD", False),
    ],
)
def test_what_follows(known, claim, does_follow):
    assert follows(polynomials(claim)[0], polynomials(known), Lengths()) is does_follow


def test_whatever_follows_holds_at_every_small_positive_solution():
    rng, names = random.Random(0), [Quantity("length", ("A", end)) for end in "BCD"]
    grid = [dict(zip(names, p, strict=True)) for p in itertools.product(range(1, 6), repeat=3)]
    linear = [variable(name) for name in names]
    monomials = linear + [
        multiply(a, b) for a, b in itertools.combinations_with_replacement(linear, 2)
    ]

    def value(polynomial, point):
        return round(sum(term_values(polynomial, point)))

    def true_at(point, choices):
        terms = combine((rng.choice([1, -1, 2]), m) for m in rng.sample(choices, rng.randint(1, 2)))
        return combine([(1, terms), (-1, constant(value(terms, point)))])

    followed = 0
    for _ in range(400):
        point = rng.choice(grid)
        known, claim = [true_at(point, monomials) for _ in range(3)], true_at(point, linear)
        if follows(claim, known, Lengths()):
            followed += 1
            solutions = [p for p in grid if not any(value(equation, p) for equation in known)]
            assert not any(value(claim, solution) for solution in solutions), (known, claim)
    assert followed > 100


def test_a_long_elimination_is_cut_into_short_steps():
    known = polynomials(
        "BC = 8; AB = 7; AC = 9; BC = 2CM; BC = BH + CH; CH = CM + MH;"
        "AB^2 = AH^2 + BH^2; AC^2 = AH^2 + CH^2; AM^2 = AH^2 + MH^2"
    )
    (claim,) = polynomials("AM = 7")
    for line in [*split_elimination(claim, known, Lengths(), 4), claim]:
        assert any(
            follows(line, four, Lengths()) for four in itertools.combinations(known[::-1], 4)
        )
        known.append(line)


@pytest.mark.parametrize(
    ("value", "written"),
    [(2.5, "2.5"), (7 / 3, "7/3"), (12**0.5, "2√3"), (3**0.5 / 2, "√3/2"), (2**0.5 - 1, "√2 − 1")],
)
def test_numbers_are_recognised(value, written):
    assert write(expression_of(recognise(value))) == written


@pytest.mark.parametrize(("value", "written"), [(0, "0"), (90, "90"), (22.5, "22.5")])
@pytest.mark.parametrize("error", [-3e-10, 3e-10])
def test_a_simple_number_is_recognised_through_rounding_error(value, written, error):
    assert write(expression_of(recognise(value + error))) == written


def test_a_number_with_no_simple_form_is_not():
    assert recognise(math.cos(1)) is None
