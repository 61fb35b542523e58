"""Vectors, inequalities, quantifiers, varieties and infinitesimals, on seeded random problems.

Each result is compared with one that is worked out independently, mostly with numpy.
"""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import geometry_core as core
from tests.geometry_core.helpers import follow_hints, last

seeds = pytest.mark.parametrize("seed", range(6))


def read(*headings):
    return core.read_problem("\n".join(headings))


def polynomial(coefficients, variable="x"):
    return " + ".join(f"({c}){variable}^{n}" for n, c in enumerate(coefficients[::-1]))


def vector(parts):
    return "(" + " + ".join(f"({part})e{n}" for n, part in enumerate(parts, 1)) + ")"


@seeds
def test_products_in_space_agree_with_numpy(seed):
    a, b, c = np.random.default_rng(seed).integers(-5, 6, (3, 3))
    task = read(
        "Over: space",
        f"Simplify: {vector(a)}×({vector(b)}×{vector(c)}) + ({vector(a)}·{vector(b)})e1",
    )
    value = np.cross(a, np.cross(b, c)) + np.array([a @ b, 0, 0])
    assert last(task, f"= {vector(value)}").status == "ok"
    assert last(task, f"= {vector(value + np.array([0, 1, 0]))}").status == "false"


@seeds
def test_the_conformal_product_of_points_is_their_distance(seed):
    a, b = np.random.default_rng(seed).integers(-5, 6, (2, 2))
    task = read("Over: the conformal plane", f"Simplify: point({vector(a)})·point({vector(b)})")
    assert last(task, f"= -{((a - b) ** 2).sum()}/2").status == "ok"
    assert last(task, f"= 1 + {((a - b) ** 2).sum()}/2").status == "false"


@seeds
def test_graded_rewriting_proves_a_shuffled_identity(seed):
    a, b, c, d = random.Random(seed).sample("abcd", 4)
    task = read(
        "Over: space",
        "Given: a, b, c, d are vectors",
        f"Show: ({a}×{b})·({c}×{d}) = ({a}·{c})({b}·{d}) - ({a}·{d})({b}·{c})",
    )
    assert follow_hints(task)
    assert last(task, f"= ({a}·{d})({b}·{c}) - ({a}·{c})({b}·{d})").status == "false"


@seeds
def test_a_quadratic_is_positive_exactly_when_its_discriminant_is_negative(seed):
    rng = random.Random(seed)
    a, b, c = rng.randint(1, 4), rng.randint(-6, 6), rng.randint(1, 5)
    task = read(f"Show: {polynomial([a, b, c])} > 0")
    assert (core.prove(task).status == "proved") == (b * b < 4 * a * c)


@seeds
def test_an_eliminated_quantifier_leaves_the_least_value(seed):
    rng = random.Random(seed)
    a, b = rng.randint(1, 4), rng.randint(-6, 6)
    task, least = read(f"Eliminate: exists x: u = {a}x^2 + ({b})x"), Fraction(-b * b, 4 * a)
    assert follow_hints(task)
    assert last(task, f"u >= {least}").complete
    assert last(task, f"u > {least}").status == "false"


@seeds
def test_the_discriminant_sequence_counts_the_real_roots(seed):
    rng = random.Random(seed)
    coefficients = [1, *(rng.randint(-4, 4) for _ in range(3)), rng.choice([-3, -1, 2, 5])]
    lines = follow_hints(
        read("Procedure: Discriminant sequence", f"Given: f = {polynomial(coefficients)}")
    )
    real = {round(root.real, 4) for root in np.roots(coefficients) if abs(root.imag) < 1e-6}
    assert any(line == f"N = {len(real)}" for line in lines), lines


@seeds
def test_real_solutions_are_classified_as_the_turning_points_say(seed):
    k = random.Random(seed).randint(1, 4)
    task = read("Procedure: Real solutions", f"Given: F = x^3 - {3 * k * k}x + a; X = x; n = 3")
    *earlier, _ = follow_hints(task)
    assert core.check_line(task, earlier, f"C3: a^2 < {4 * k**6}").complete
    assert core.check_line(task, earlier, f"C3: a < {2 * k**3}").status == "false"


@seeds
def test_a_grid_of_points_decomposes_into_those_points(seed):
    rng = random.Random(seed)
    xs, ys = rng.sample(range(-5, 6), 2), rng.sample(range(-5, 6), 2)
    task = read(
        f"Decompose: (x - ({xs[0]}))(x - ({xs[1]})) = 0 and (y - ({ys[0]}))(y - ({ys[1]})) = 0"
    )
    cases = [f"(x = {x} and y = {y})" for x, y in product(xs, ys)]
    assert follow_hints(task)[-1].count(" or ") == 3
    assert last(task, " or ".join(cases)).complete
    assert last(task, " or ".join(cases[1:])).status == "false"


@seeds
def test_a_difference_quotient_is_infinitely_close_to_the_derivative(seed):
    rng = random.Random(seed)
    f = [rng.randint(1, 5) for _ in range(4)]
    slope = polynomial(np.polyder(f).tolist())
    task = read(
        "Over: hyperreals",
        "Given: h is infinitesimal",
        f"Show: (({polynomial(f, '(x + h)')}) - ({polynomial(f)}))/h ≈ {slope}",
    )
    assert follow_hints(task)
    assert last(task, f"≈ {slope} + 1").status == "false"


def test_a_positive_integer_is_both():
    task = read("Given: n is a positive integer", "Simplify: sqrt(n^2)")
    assert last(task, "= n").complete
    assert last(read("Given: n is a positive integer", "Solve: n^2 < 2"), "n = 1").status != "false"


def test_arithmetic_with_decimals_is_judged_by_its_result():
    task = read("Evaluate: sqrt(2)", "Tolerance: 0.001")
    assert last(task, "= 1.4 + 0.04/2.8").status == "ok"
    assert last(task, "= 1.4 + 0.4/2.8").status == "false"


@pytest.mark.parametrize(
    "headings", [("Evaluate: 2^3·5 + 1",), ("Over: quaternions", "Simplify: (2 + 4i)/(1 + 3^2)")]
)
def test_hints_for_plain_arithmetic_speak_of_arithmetic(headings):
    ladder = " ".join(core.hint(read(*headings), []).ladder)
    assert "exponents" not in ladder
    assert "conjugate" not in ladder


@pytest.mark.parametrize(
    "formula", ["exists x, y: x^2 + y^2 = -1", "exists k, m: km - k + 1 = 0 and (1 - k)m = 1"]
)
def test_a_quantifier_over_nothing_is_removed(formula):
    assert follow_hints(read(f"Eliminate: {formula}"))


def test_a_letter_p_before_the_unit_of_area_is_not_pi():
    assert last(read("Over: the plane", "Simplify: I(p + p)"), "= 2pI").status == "ok"
