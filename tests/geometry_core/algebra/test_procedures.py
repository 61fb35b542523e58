"""Each procedure's hints on seeded random givens, compared with NumPy's floating point.

The hints are also put through the checker, so these tests show that it accepts right entries.
"""

import random
import re
from itertools import product

import numpy as np
import pytest
from pytest import approx

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.algebra.floats import (
    ONE,
    UNITS,
    complex_value,
    polynomial_text,
    quaternion_value,
    same_set,
)
from tests.geometry_core.helpers import follow_hints

# Formulas in x are compared by their values at this arbitrary point.
X = 0.731
EXAMPLES = tutoring.syllabus().procedures


@pytest.fixture(params=range(4))
def rng(request):
    return random.Random(f"{request.node.originalname} {request.param}")


def hinted_entries(procedure, givens, headers=""):
    """The text of each entry that the hints write, by its name."""
    given_lines = "".join(f"  {given}\n" for given in givens.split("; "))
    problem = core.read_problem(f"Procedure: {procedure}\nGiven:\n{given_lines}{headers}")
    return dict(line.split(" = ") for line in follow_hints(problem))


def numbered(entries, prefix):
    """The texts of the entries such as x1 and x2, for the prefix "x"."""
    return [text for name, text in entries.items() if re.fullmatch(rf"{prefix}\d+", name)]


def random_coefficients(rng, degree):
    """None of them is zero, and the leading one, which comes first, is positive."""
    leading = rng.randint(1, 3)
    return [leading, *(rng.choice([-5, -4, -3, -2, -1, 1, 2, 3, 4, 7]) for _ in range(degree))]


def random_quaternion(rng):
    return "({} + {}i + {}j + {}k)".format(*(rng.choice([-3, -2, -1, 1, 2, 3]) for _ in range(4)))


def real_roots(f):
    return sorted(root.real for root in np.roots(f) if abs(root.imag) < 1e-9)


def is_zero(matrix, within=1e-8):
    return abs(matrix).max() < within


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_procedure_offers_another_like_it_that_hints_finish(name):
    problem = core.read_problem(f"Procedure: {name}\nGiven:\n{EXAMPLES[name]}")
    assert follow_hints(problem)
    for seed in range(2):
        other = core.read_problem(tutoring.another(problem, seed))
        assert other.givens != problem.givens and other.goal == problem.goal
        lines = follow_hints(other)
        for count in range(len(lines) + 1):
            assert bool(tutoring.draw(other, lines[:count]).wanted) == (count < len(lines))


def test_horner_and_shifts(rng):
    f, h = random_coefficients(rng, 4), rng.randint(-4, 4)
    entries = hinted_entries("Horner", f"f = {polynomial_text(f)}; h = {h}")
    assert complex_value(entries["b4"]) == np.polyval(f, h)
    assert complex_value(entries["q"], x=X) == approx(np.polyval(np.polydiv(f, [1, -h])[0], X))
    shifted = hinted_entries("Shift", f"f = {polynomial_text(f)}; h = {h}")["g"]
    assert complex_value(shifted, y=X) == approx(np.polyval(f, X + h))


def test_digits_lill_newton_and_the_corrections_near_the_same_root(rng):
    f = [1, 0, rng.randint(1, 4), -rng.randint(6, 9)]
    (root,) = real_roots(f)
    given = f"f = {polynomial_text(f)}"
    assert 0 <= root - complex_value(hinted_entries("Horner's digits", given)["root"]).real < 0.01
    assert complex_value(
        numbered(hinted_entries("Lill", f"{given}; a = 1; b = 2"), "t")[-1]
    ) == approx(root, abs=0.01)
    assert complex_value(hinted_entries("Newton", f"{given}; a = 2; n = 6")["x6"]) == approx(
        root, abs=1e-4
    )
    for name in ("Anderson", "Maclaurin"):
        assert complex_value(hinted_entries(name, f"{given}; a = {root:.1f}")["x1"]) == approx(
            root, abs=1e-3
        )
    fixed = hinted_entries("Iteration", f"g = {-f[3]}/(x^2 + {f[2]}); a = 1; n = 1")["x1"]
    assert complex_value(fixed) == approx(-f[3] / (1 + f[2]), abs=1e-4)


def test_division_euclid_and_bezout(rng):
    common = [1, rng.randint(8, 12)]
    p = random_coefficients(rng, 3)
    q = [1, 0, rng.randint(11, 15)]
    f, g = np.polymul(common, p), np.polymul(common, q)
    givens = f"f = {polynomial_text(f)}; g = {polynomial_text(g)}"
    assert complex_value(hinted_entries("Long division", givens)["q"], x=X) == approx(
        np.polyval(np.polydiv(f, g)[0], X)
    )
    assert complex_value(hinted_entries("Euclid", givens)["d"], x=X) == approx(
        np.polyval(common, X)
    )
    a, b = (complex_value(hinted_entries("Bézout's identity", givens)[name], x=X) for name in "AB")
    assert a * np.polyval(f, X) + b * np.polyval(g, X) == approx(np.polyval(common, X))
    simple = hinted_entries("Repeated roots", f"f = {polynomial_text(np.polymul(common, g))}")["s"]
    assert abs(complex_value(simple, x=X)) == approx(np.polyval(g, X))


def test_series(rng):
    numerator, denominator = random_coefficients(rng, 1), random_coefficients(rng, 2)
    given = f"f = ({polynomial_text(numerator)})/({polynomial_text(denominator)}); n = 8"
    up, down = (
        [complex_value(u) for u in numbered(hinted_entries(f"{direction} series", given), "u")]
        for direction in ("Ascending", "Descending")
    )
    assert np.polyval(up[::-1], 0.01) == approx(
        np.polyval(numerator, 0.01) / np.polyval(denominator, 0.01)
    )
    assert np.polyval(down[::-1], 0.01) / 100 == approx(
        np.polyval(numerator, 100) / np.polyval(denominator, 100)
    )
    terms = ", ".join(numbered(hinted_entries("Ascending series", given), "u")[:4])
    total = hinted_entries("Recurring series", f"u = ({terms})")["F"]
    assert complex_value(total, x=X) == approx(
        np.polyval(numerator, X) / np.polyval(denominator, X)
    )


def test_symmetric_functions(rng):
    f, g = random_coefficients(rng, 3), random_coefficients(rng, 2)
    roots = np.roots(f)
    given = f"f = {polynomial_text(f)}"
    assert complex_value(hinted_entries("Power sums", f"{given}; n = 5")["s5"]) == approx(
        sum(roots**5)
    )
    products = (
        np.prod(roots**powers) for powers in product(range(4), repeat=3) if sum(powers) == 3
    )
    assert complex_value(hinted_entries("Complete sums", f"{given}; n = 3")["h3"]) == approx(
        sum(products)
    )
    image = hinted_entries("Transformed roots", f"{given}; g = {polynomial_text(g)}")["F"]
    assert complex_value(image, y=X) == approx(np.prod(X - np.polyval(g, roots)))


def test_symmetric_reduction(rng):
    f = random_coefficients(rng, 3)
    roots = np.roots(f)
    n, coefficient = rng.randint(2, 4), rng.randint(1, 5)
    reduced = hinted_entries(
        "Symmetric reduction", f"F = a^{n} + b^{n} + c^{n} + {coefficient}abc"
    )["G"]
    sums = {f"e{k}": (-1) ** k * f[k] / f[0] for k in (1, 2, 3)}
    assert complex_value(reduced, **sums) == approx(sum(roots**n) + coefficient * np.prod(roots))


def test_sturm_descartes_and_the_bounds(rng):
    f = random_coefficients(rng, 5)
    roots = real_roots(f)
    given = f"f = {polynomial_text(f)}"
    intervals = [complex_value(text).real for text in numbered(hinted_entries("Sturm", given), "I")]
    assert [[r for r in roots if low < r < high] for low, high in intervals] == [[r] for r in roots]
    spare = int(hinted_entries("Descartes", given)["p"]) - sum(root > 0 for root in roots)
    assert spare >= 0 and spare % 2 == 0
    assert int(hinted_entries("Newton's sign rule", given)["c"]) <= 5 - len(roots)
    bound = complex_value(hinted_entries("Newton's bound", given)["b0"]).real
    assert [
        all(np.polyval(np.polyder(f, k), b) > 0 for k in range(5)) for b in (bound - 1, bound)
    ] == [False, True]


def test_rational_roots(rng):
    roots = [(rng.randint(1, 3), rng.choice([-3, -1, 2, 5])) for _ in range(2)]
    f = np.polymul(np.polymul(*([q, -p] for q, p in roots)), [1, 0, -2])
    hinted = numbered(hinted_entries("Rational roots", f"f = {polynomial_text(f)}"), "x")
    assert sorted(complex_value(x).real for x in hinted) == approx(sorted(p / q for q, p in roots))


def test_radicals(rng):
    cubic = random_coefficients(rng, 3)
    a, b, c = random_coefficients(rng, 2)
    n = rng.randint(2, 6)
    for name, givens, f in (
        ("Cardan", f"f = {polynomial_text(cubic)}", cubic),
        ("Reciprocal equation", f"f = {polynomial_text([a, b, c, b, a])}", [a, b, c, b, a]),
        ("Binomial equation", f"n = {n}; c = {b}", [1, *[0] * (n - 1), -b]),
    ):
        assert same_set(
            list(map(complex_value, numbered(hinted_entries(name, givens), "x"))), np.roots(f)
        )
    quartic = np.polymul([1, a, b], [1, c, a + 9])
    factors = numbered(hinted_entries("Ferrari", f"f = {polynomial_text(quartic)}"), "F")
    assert np.prod([complex_value(factor, x=X) for factor in factors]) == approx(
        np.polyval(quartic, X)
    )


def test_resultants(rng):
    f, g = random_coefficients(rng, 3), random_coefficients(rng, 3)
    resultant = f[0] ** 3 * np.prod(np.polyval(g, np.roots(f)))
    givens = f"f = {polynomial_text(f)}; g = {polynomial_text(g)}"
    assert complex_value(hinted_entries("Sylvester", givens)["R"]) == approx(resultant)
    assert complex_value(hinted_entries("Bézout's resultant", givens)["R"]) == approx(-resultant)


def test_dominant_roots(rng):
    roots = [rng.randint(20, 30), -rng.randint(5, 7), 1]
    given = f"f = {polynomial_text(np.poly(roots).astype(int))}; n = 8"
    assert complex_value(hinted_entries("Bernoulli", given)["r"]) == approx(roots[0], rel=1e-2)
    assert complex_value(hinted_entries("Whittaker", given)["s"]) == approx(1 / roots[0], rel=1e-2)
    assert complex_value(hinted_entries("Aitken", given)["r"]) == approx(
        roots[0] * roots[1], rel=1e-2
    )


def numerical_slope(function):
    return (function(X + 1e-6) - function(X - 1e-6)) / 2e-6


@pytest.mark.parametrize("t", ["x", "ln(x)", "(e^x)"])
def test_hermite_reduction(rng, t):
    f = f"({t} + {rng.randint(1, 4)})/(({t} + 5)^3 ({t} - {rng.randint(3, 6)}))"
    entries = hinted_entries("Hermite", f"f = {f}")
    assert numerical_slope(lambda x: complex_value(entries["G"], x=x)) + complex_value(
        entries["r2"], x=X
    ) == approx(complex_value(f, x=X), rel=1e-5)


def test_residues(rng):
    a, b = rng.sample(range(2, 9), 2)
    for name, f in (
        ("Rothstein–Trager", f"(x + {a})/((x^2 - {b + 10})(x + 1))"),
        ("Residue criterion", f"(ln(x) + {a})/(x(ln(x) - {b})(ln(x) + 10))"),
    ):
        entries = hinted_entries(name, f"f = {f}")
        pairs = zip(numbered(entries, "z"), numbered(entries, "g"), strict=True)
        total = sum(
            complex_value(z)
            * numerical_slope(lambda x, g=g: complex_value(g, x=x))
            / complex_value(g, x=X)
            for z, g in pairs
        )
        assert total == approx(complex_value(f, x=X), rel=1e-5)
    assert hinted_entries("Residue criterion", f"f = {a}/(ln(x) + {b})")["constant"] == "no"


def test_singular_values(rng):
    a = np.array([[rng.randint(1, 9) for _ in range(2)] for _ in range(4)])
    entries = hinted_entries("Alternating least squares", f"A = {a.tolist()}; n = 2")
    assert list(map(complex_value, numbered(entries, "s"))) == approx(np.linalg.svd(a)[1], abs=0.03)


def test_clifford_inverse(rng):
    c = f"{rng.randint(5, 9)} + {rng.randint(1, 3)}e1 + e2 + {rng.randint(1, 3)}e23 + e123"
    e1, e2, e3 = (-1j * UNITS[name] for name in "ijk")
    blades = {
        "e1": e1,
        "e2": e2,
        "e3": e3,
        "e12": e1 @ e2,
        "e13": e1 @ e3,
        "e23": e2 @ e3,
        "e123": e1 @ e2 @ e3,
    }
    inverse = hinted_entries("Clifford inverse", f"c = {c}", "Over: Cl(3)")["d"]
    assert is_zero(quaternion_value(c, **blades) @ quaternion_value(inverse, **blades) - ONE)


def test_points_of_an_elliptic_curve(rng):
    p, a = rng.choice([5, 7, 11]), rng.randint(1, 4)
    entries = hinted_entries("Counting points", f"f = x^3 + {a}x; p = {p}; n = 2")
    first = 1 + sum((y * y - x**3 - a * x) % p == 0 for x, y in product(range(p), repeat=2))
    assert [int(entries["N1"]), int(entries["N2"])] == [first, first * (2 * p + 2 - first)]


def test_one_sided_division_and_gcd(rng):
    g, p, q = (f"(x + {random_quaternion(rng)})" for _ in range(3))
    f = f"x^3 + {random_quaternion(rng)}x + {random_quaternion(rng)}"
    for name, product_text in (("Long division", "({q}){g}"), ("Left division", "{g}({q})")):
        entries = hinted_entries(name, f"f = {f}; g = {g}", "Over: quaternions")
        whole = quaternion_value(product_text.format(q=entries["q"], g=g), x=X)
        assert is_zero(
            whole + quaternion_value(numbered(entries, "r")[-1]) - quaternion_value(f, x=X)
        )
    divisor = hinted_entries("Euclid", f"f = {p}{g}; g = ({q} + 7){g}", "Over: quaternions")["d"]
    assert is_zero(quaternion_value(divisor, x=X) - quaternion_value(g, x=X))


def value_at_quaternion(f, q, degree):
    """The value of f at q, with the coefficients on the left. They are found by interpolation."""
    nodes = range(degree + 1)
    coefficients = np.linalg.solve(
        np.vander(nodes, increasing=True), [quaternion_value(f, x=n).ravel() for n in nodes]
    )
    return sum(
        coefficient.reshape(2, 2) @ np.linalg.matrix_power(quaternion_value(q), n)
        for n, coefficient in enumerate(coefficients)
    )


def test_zeros_and_chains(rng):
    """The terms have different real parts, so no two are similar and every zero is isolated."""
    terms = [f"({random_quaternion(rng)} + {7 * n})" for n in range(3)]
    listed = f"({', '.join(terms)})"
    f = "".join(f"(x - {term})" for term in terms[::-1])
    for name, givens in (("Quaternion zeros", f"f = {f}"), ("Zeros from a chain", f"c = {listed}")):
        zeros = numbered(hinted_entries(name, givens), "z")
        assert len(zeros) == 3 and all(is_zero(value_at_quaternion(f, z, 3), 1e-6) for z in zeros)
    assert hinted_entries("Kind of zero", f"f = {f}; q = {zeros[1]}")["kind"] == "isolated"
    assert (
        hinted_entries("Similar quaternions", f"p = {terms[1]}; q = {zeros[1]}")["similar"] == "yes"
    )
    moved = hinted_entries("Reordering a chain", f"c = {listed}; m = 1; n = 3")
    other = "".join(f"(x - ({moved[name]}))" for name in ("b2", "a2", "a1"))
    assert is_zero(quaternion_value(other, x=X) - quaternion_value(f, x=X))
    built = hinted_entries("Given zeros", f"z = {listed}")["f"]
    assert all(is_zero(value_at_quaternion(built, z, 3), 1e-6) for z in terms)
    fitted = hinted_entries("Quaternion interpolation", f"z = {listed}; w = (1, i, j)")["f2"]
    assert all(
        is_zero(value_at_quaternion(fitted, z, 2) - quaternion_value(w), 1e-6)
        for z, w in zip(terms, "1ij", strict=True)
    )


def test_the_quadratic_finds_whatever_newtons_method_does(rng):
    """Each hinted solution is one, and Newton's method from random starts finds no other."""
    f = f"x^2 + {random_quaternion(rng)}x{random_quaternion(rng)} + {random_quaternion(rng)}"
    solutions = [
        quaternion_value(s)
        for s in numbered(
            hinted_entries("Quaternion quadratic", f"F = {f}", "Tolerance: 0.0000001"), "s"
        )
    ]
    assert solutions and all(is_zero(quaternion_value(f, x=x), 1e-4) for x in solutions)
    basis = np.array([ONE, *UNITS.values()])

    def error(parts):
        return quaternion_value(f, x=np.tensordot(parts, basis, 1))[0].copy().view(float)

    for _ in range(3):
        parts = np.array([rng.uniform(-20, 20) for _ in range(4)])
        for _ in range(25):
            slopes = np.transpose(
                [(error(parts + 1e-6 * direction) - error(parts)) / 1e-6 for direction in np.eye(4)]
            )
            parts = parts - np.linalg.solve(slopes, error(parts))
        if is_zero(error(parts)):
            assert any(is_zero(np.tensordot(parts, basis, 1) - x, 1e-5) for x in solutions)


def test_semisimilarity_and_least_norm(rng):
    real, *parts = rng.sample(range(1, 9), 4)
    a, b = ("({} + {}i + {}j + {}k)".format(real, *order) for order in (parts, parts[::-1]))
    for name, adjust in (
        ("Semisimilarity", np.asarray),
        ("Consemisimilarity", lambda q: q.conj().T),
    ):
        x, y = (
            quaternion_value(hinted_entries(name, f"a = {a}; b = {b}")[unknown])
            for unknown in ("x1", "y1")
        )
        assert is_zero(adjust(y) @ quaternion_value(a) @ x - quaternion_value(b))
        assert is_zero(adjust(x) @ quaternion_value(b) @ y - quaternion_value(a))
    c = random_quaternion(rng)
    basis = [ONE, *UNITS.values()]
    columns = [quaternion_value(f"{a}x - x{b}", x=unit)[0].copy().view(float) for unit in basis]
    best = np.linalg.pinv(np.transpose(columns), 1e-9) @ quaternion_value(c)[0].copy().view(float)
    shortest = hinted_entries("Least norm", f"F = {a}x - x{b} - {c}")["s"]
    assert is_zero(quaternion_value(shortest) - np.tensordot(best, basis, 1))


def test_generalised_inverses(rng):
    p, q, r, s, t, u = (random_quaternion(rng) for _ in range(6))
    for name, a in (
        ("Leverrier–Faddeev", f"[[x, {p}, 1], [{q}, 2, j x]]"),
        ("Leverrier–Faddeev", f"[[x, {r}], [2x, 2{r}]]"),
        ("Inverse by interpolation", f"[[{s}, {t}x], [0, {u}]]"),
    ):
        inverse = quaternion_value(hinted_entries(name, f"A = {a}")["X"], x=X)
        assert is_zero(inverse - np.linalg.pinv(quaternion_value(a, x=X), 1e-9))
