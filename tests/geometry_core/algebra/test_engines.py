"""The chain and solve methods on seeded random problems, checked against floating point."""

import random
import re

import numpy as np
import pytest
from pytest import approx

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.algebra.floats import (
    UNITS,
    complex_value,
    polynomial_text,
    quaternion_value,
    same_set,
)
from tests.geometry_core.helpers import follow_hints, last

POINTS = (0.731, -1.37, 2.9)


@pytest.fixture(params=range(6))
def rng(request):
    return random.Random(f"{request.node.originalname} {request.param}")


def answer(text):
    """The last of the lines that the hints give."""
    return follow_hints(core.read_problem(text))[-1].removeprefix("= ")


def random_coefficients(rng, degree):
    """The coefficients of a polynomial, the highest first, with neither end zero."""
    return [
        rng.randint(1, 3),
        *(rng.randint(-5, 5) for _ in range(degree - 1)),
        rng.choice([-3, -1, 2, 5]),
    ]


def random_formula(rng, depth):
    """A formula in x and y that has a value everywhere."""
    if not depth:
        return rng.choice(["x", "x", "y", str(rng.randint(1, 4))])
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    forms = [
        "({} + {})",
        "({} - {})",
        "({})({})",
        "({})/(({})^2 + 1)",
        "abs({} - {})",
        "sqrt(({})^2 + ({})^2)",
    ]
    return rng.choice([*forms, "sin({})·({})", "cos(x + y)·({} + {})"]).format(a, b)


def test_a_line_is_accepted_if_and_only_if_it_is_equal_everywhere(rng):
    grid = [(x, y) for x in np.linspace(-6.1, 6.3, 9) for y in np.linspace(-5.7, 5.9, 7)]
    for _ in range(10):
        original = f"{random_formula(rng, 3)} + x/2 + 3y"
        problem = core.read_problem(f"Simplify: {original}")
        changes = [("abs", ""), (" - ", " + "), ("x", "y"), ("sin", "cos"), ("^2", "^4")]
        for line in (original.replace(*change, 1) for change in changes):
            is_equal = all(
                abs(complex_value(original, x=x, y=y) - complex_value(line, x=x, y=y)) < 1e-7
                for x, y in grid
            )
            status = core.check_line(problem, [], f"= {line}").status
            assert status == "false" or (is_equal and status != "unreadable"), (original, line)
        assert core.check_line(problem, [], f"= 2({original}) - ({original})").status == "ok"


@pytest.mark.parametrize("task", ["Expand", "Factor", "Simplify", "Partial fractions"])
def test_the_answer_has_the_value_of_the_question(rng, task):
    a, b, c = (f"({polynomial_text(random_coefficients(rng, degree))})" for degree in (1, 2, 1))
    question = {"Expand": f"{a}^2{b} - {c}", "Factor": f"{a}{b} + {a}{c}"}.get(
        task, f"{b}/({a}^2{c}) + 1/{a}"
    )
    result = answer(f"{task}: {question}")
    assert [complex_value(result, x=x) for x in POINTS] == approx(
        [complex_value(question, x=x) for x in POINTS]
    )


@pytest.mark.parametrize(
    "form",
    [
        "({b})/(({a})^2 (x^2 + {n}))",
        "({b})e^({n}x)",
        "({a}) sin({n}x)",
        "({b}) ln(x)",
        "x (x^2 + {n})^5",
        "1/(x (ln(x) + {n})^2)",
        "e^x/(e^(2x) + {n})",
        "1/sqrt({n} + 9 - x^2)",
    ],
)
def test_an_integral_has_the_right_slope(rng, form):
    question = form.format(
        a=polynomial_text(random_coefficients(rng, 1)),
        b=polynomial_text(random_coefficients(rng, 2)),
        n=rng.randint(2, 5),
    )
    result = answer(f"Integrate: {question}")
    for x in (0.731, 2.9):
        rise = complex_value(result, x=x + 1e-6, C=0) - complex_value(result, x=x - 1e-6, C=0)
        assert rise / 2e-6 == approx(complex_value(question, x=x), rel=1e-4)


def solutions(text):
    """The values in a line such as "x = 1 ± √2 or x = 3", some of them twice."""
    cases = re.findall(r"x = (.*?)(?: or |$)", text)
    return [complex_value(case.replace("±", sign)) for case in cases for sign in "+-"]


@pytest.mark.parametrize("over", ["reals", "complex numbers"])
def test_the_solutions_are_the_roots(rng, over):
    f = np.polymul(random_coefficients(rng, 2), random_coefficients(rng, rng.randint(1, 3)))
    roots = [root for root in np.roots(f) if over != "reals" or abs(root.imag) < 1e-6]
    assert same_set(solutions(answer(f"Solve: {polynomial_text(f)} = 0\nOver: {over}")), roots)


def test_an_inequality_is_solved_on_the_right_intervals(rng):
    low, middle, high = sorted(rng.sample(range(-6, 7), 3))
    problem = core.read_problem(f"Solve: (x - ({low}))(x - ({high}))/(x - ({middle})) >= 0")
    assert follow_hints(problem)
    assert last(problem, f"{low} <= x < {middle} or x >= {high}").complete
    assert last(problem, f"{low} < x < {middle} or x >= {high}").status == "false"
    assert not last(problem, f"{low} <= x <= {middle} or x >= {high}").complete


@pytest.mark.parametrize(
    ("other", "expected"),
    [("6 + t^2 - 5t = 0", "problem"), ("x^2 - 6x + 5 = 0", "none"), ("x^2 + 5x - 6 = 0", "none")],
)
def test_a_problem_is_recognised_under_another_letter_and_order(other, expected):
    original = core.read_problem("Solve: x^2 - 5x + 6 = 0")
    assert tutoring.overlap(core.read_problem(f"Solve: {other}"), original) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Simplify: (x^2 - 9)/(x^2 + x - 12)\nMilestones: 1",
        "Solve: x^2 - 6x + 4 = 0\nMilestones: 1",
        "Solve: sin(2x + 1) = 1/2",
        "Over: complex numbers\nEvaluate: (-4 + 5i)/(2 + 3i)\nMilestones: 1",
        "Over: quaternions\nGiven: x is real\nExpand: (1 + i - j)x + 2(x + 2i - j)",
        "Over: quaternions\nGiven: x, y are real\nSolve: x(i + j) = i + y(j - i)",
        "Over: quaternions\nGiven: a, b, c are unit vectors\n"
        "Show: 1 - S(abc)^2 = S(bc)^2 + S(ca)^2 + S(ab)^2 + 2S(ab)S(bc)S(ca)",
    ],
)
def test_hints_show_the_working_that_is_asked_for(text):
    assert follow_hints(core.read_problem(text))


def test_solutions_beside_a_condition_still_to_be_applied_are_not_the_answer():
    problem = core.read_problem("Solve: x^2 = 4 and x < 0")
    assert not last(problem, "x = ±2 and x < 0").complete
    assert last(problem, "x = -2").complete


def test_a_linear_system(rng):
    matrix = np.array([[rng.randint(1, 4) + 12 * (r == c) for c in range(3)] for r in range(3)])
    values = [rng.randint(-5, 5) for _ in range(3)]
    equations = ("{}x + {}y + {}z = {}".format(*row, row @ values) for row in matrix)
    result = dict(
        part.split(" = ") for part in answer(f"Solve: {' and '.join(equations)}").split(" and ")
    )
    assert [complex_value(result[name]) for name in "xyz"] == approx(values)


def test_taits_normal_form(rng):
    word = "".join(rng.choice("abc") for _ in range(rng.randint(3, 5)))
    problem = core.read_problem(
        f"Show: {word} = S({word}) + V({word})\nOver: quaternions\nGiven: a, b, c are vectors"
    )
    vectors = {name: sum(rng.uniform(-1, 1) * unit for unit in UNITS.values()) for name in "abc"}
    for line in follow_hints(problem):
        assert (
            abs(quaternion_value(line[2:], **vectors) - quaternion_value(word, **vectors)).max()
            < 1e-9
        )


def test_the_negative_of_a_sum_of_squares_is_factored():
    problem = core.read_problem("Factor: -x^4 - 4y^4")
    assert not last(problem, "= -4y^4 - x^4").complete
    result = follow_hints(problem)[-1].removeprefix("= ")
    assert complex_value(result, x=2, y=3) == approx(-(2**4) - 4 * 3**4)


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("Show: (x + 1)^2 = x^2 + 2x + 1", "chain"),
        ("Show: x^2 + 1 >= 2x", "comparing"),
        ("Over: hyperreals\nGiven: h is infinitesimal\nShow: 1 + h ~ 1", "comparing"),
        ("Over: space\nGiven: a, b are vectors\nShow: (a∧b)~ = a×b", "chain"),
        ("Over: space\nGiven: a is a vector\nShow: 2a propto a", "comparing"),
    ],
)
def test_the_sign_under_show_chooses_the_method(text, method):
    assert core.read_problem(text).method == method
