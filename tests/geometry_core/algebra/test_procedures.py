"""Each procedure on seeded random instances, against floating point."""

import random
from itertools import product

import numpy as np
import pytest
from pytest import approx

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.algebra.floats import (
    ONE,
    UNITS,
    entries,
    named,
    number,
    polynomial,
    quaternion,
    same_set,
)
from tests.geometry_core.helpers import follow_hints

X = 0.731
EXAMPLES = tutoring.syllabus().procedures


@pytest.fixture(params=range(4))
def rng(request):
    return random.Random(f"{request.node.originalname} {request.param}")


def row(rng, degree):
    return [
        rng.randint(1, 3),
        *(rng.choice([-5, -4, -3, -2, -1, 1, 2, 3, 4, 7]) for _ in range(degree)),
    ]


def some(rng):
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
    f, h = row(rng, 4), rng.randint(-4, 4)
    found = entries("Horner", f"f = {polynomial(f)}; h = {h}")
    assert number(found["b4"]) == np.polyval(f, h)
    assert number(found["q"], x=X) == approx(np.polyval(np.polydiv(f, [1, -h])[0], X))
    shifted = entries("Shift", f"f = {polynomial(f)}; h = {h}")["g"]
    assert number(shifted, y=X) == approx(np.polyval(f, X + h))


def test_digits_lill_newton_and_the_corrections_near_the_same_root(rng):
    f = [1, 0, rng.randint(1, 4), -rng.randint(6, 9)]
    (root,), given = real_roots(f), f"f = {polynomial(f)}"
    assert 0 <= root - number(entries("Horner's digits", given)["root"]).real < 0.01
    assert number(named(entries("Lill", f"{given}; a = 1; b = 2"), "t")[-1]) == approx(
        root, abs=0.01
    )
    assert number(entries("Newton", f"{given}; a = 2; n = 6")["x6"]) == approx(root, abs=1e-4)
    for name in ("Anderson", "Maclaurin"):
        assert number(entries(name, f"{given}; a = {root:.1f}")["x1"]) == approx(root, abs=1e-3)
    fixed = entries("Iteration", f"g = {-f[3]}/(x^2 + {f[2]}); a = 1; n = 1")["x1"]
    assert number(fixed) == approx(-f[3] / (1 + f[2]), abs=1e-4)


def test_division_euclid_and_bezout(rng):
    common, p, q = [1, rng.randint(8, 12)], row(rng, 3), [1, 0, rng.randint(11, 15)]
    f, g = np.polymul(common, p), np.polymul(common, q)
    givens = f"f = {polynomial(f)}; g = {polynomial(g)}"
    assert number(entries("Long division", givens)["q"], x=X) == approx(
        np.polyval(np.polydiv(f, g)[0], X)
    )
    assert number(entries("Euclid", givens)["d"], x=X) == approx(np.polyval(common, X))
    a, b = (number(entries("Bézout's identity", givens)[name], x=X) for name in "AB")
    assert a * np.polyval(f, X) + b * np.polyval(g, X) == approx(np.polyval(common, X))
    simple = entries("Repeated roots", f"f = {polynomial(np.polymul(common, g))}")["s"]
    assert abs(number(simple, x=X)) == approx(np.polyval(g, X))


def test_series(rng):
    top, bottom = row(rng, 1), row(rng, 2)
    given = f"f = ({polynomial(top)})/({polynomial(bottom)}); n = 8"
    up, down = (
        [number(u) for u in named(entries(f"{way} series", given), "u")]
        for way in ("Ascending", "Descending")
    )
    assert np.polyval(up[::-1], 0.01) == approx(np.polyval(top, 0.01) / np.polyval(bottom, 0.01))
    assert np.polyval(down[::-1], 0.01) / 100 == approx(
        np.polyval(top, 100) / np.polyval(bottom, 100)
    )
    terms = ", ".join(named(entries("Ascending series", given), "u")[:4])
    total = entries("Recurring series", f"u = ({terms})")["F"]
    assert number(total, x=X) == approx(np.polyval(top, X) / np.polyval(bottom, X))


def test_symmetric_functions(rng):
    f, g = row(rng, 3), row(rng, 2)
    roots, given = np.roots(f), f"f = {polynomial(f)}"
    assert number(entries("Power sums", f"{given}; n = 5")["s5"]) == approx(sum(roots**5))
    products = (
        np.prod(roots**powers) for powers in product(range(4), repeat=3) if sum(powers) == 3
    )
    assert number(entries("Complete sums", f"{given}; n = 3")["h3"]) == approx(sum(products))
    image = entries("Transformed roots", f"{given}; g = {polynomial(g)}")["F"]
    assert number(image, y=X) == approx(np.prod(X - np.polyval(g, roots)))
    n, size = rng.randint(2, 4), rng.randint(1, 5)
    reduced = entries("Symmetric reduction", f"F = a^{n} + b^{n} + c^{n} + {size}abc")["G"]
    sums = {f"e{k}": (-1) ** k * f[k] / f[0] for k in (1, 2, 3)}
    assert number(reduced, **sums) == approx(sum(roots**n) + size * np.prod(roots))


def test_sturm_descartes_and_the_bounds(rng):
    f = row(rng, 5)
    roots, given = real_roots(f), f"f = {polynomial(f)}"
    intervals = [number(text).real for text in named(entries("Sturm", given), "I")]
    assert [[r for r in roots if low < r < high] for low, high in intervals] == [[r] for r in roots]
    spare = int(entries("Descartes", given)["p"]) - sum(root > 0 for root in roots)
    assert spare >= 0 and spare % 2 == 0
    assert int(entries("Newton's sign rule", given)["c"]) <= 5 - len(roots)
    bound = number(entries("Newton's bound", given)["b0"]).real
    assert [
        all(np.polyval(np.polyder(f, k), b) > 0 for k in range(5)) for b in (bound - 1, bound)
    ] == [False, True]


def test_rational_roots(rng):
    roots = [(rng.randint(1, 3), rng.choice([-3, -1, 2, 5])) for _ in range(2)]
    f = np.polymul(np.polymul(*([q, -p] for q, p in roots)), [1, 0, -2])
    found = named(entries("Rational roots", f"f = {polynomial(f)}"), "x")
    assert sorted(number(x).real for x in found) == approx(sorted(p / q for q, p in roots))


def test_radicals(rng):
    cubic, (a, b, c), n = row(rng, 3), row(rng, 2), rng.randint(2, 6)
    for name, givens, f in (
        ("Cardan", f"f = {polynomial(cubic)}", cubic),
        ("Reciprocal equation", f"f = {polynomial([a, b, c, b, a])}", [a, b, c, b, a]),
        ("Binomial equation", f"n = {n}; c = {b}", [1, *[0] * (n - 1), -b]),
    ):
        assert same_set(list(map(number, named(entries(name, givens), "x"))), np.roots(f))
    quartic = np.polymul([1, a, b], [1, c, a + 9])
    factors = named(entries("Ferrari", f"f = {polynomial(quartic)}"), "F")
    assert np.prod([number(factor, x=X) for factor in factors]) == approx(np.polyval(quartic, X))


def test_resultants(rng):
    f, g = row(rng, 3), row(rng, 3)
    own, givens = (
        f[0] ** 3 * np.prod(np.polyval(g, np.roots(f))),
        f"f = {polynomial(f)}; g = {polynomial(g)}",
    )
    assert number(entries("Sylvester", givens)["R"]) == approx(own)
    assert number(entries("Bézout's resultant", givens)["R"]) == approx(-own)


def test_dominant_roots(rng):
    roots = [rng.randint(20, 30), -rng.randint(5, 7), 1]
    given = f"f = {polynomial(np.poly(roots).astype(int))}; n = 8"
    assert number(entries("Bernoulli", given)["r"]) == approx(roots[0], rel=1e-2)
    assert number(entries("Whittaker", given)["s"]) == approx(1 / roots[0], rel=1e-2)
    assert number(entries("Aitken", given)["r"]) == approx(roots[0] * roots[1], rel=1e-2)


def slope(function):
    return (function(X + 1e-6) - function(X - 1e-6)) / 2e-6


@pytest.mark.parametrize("t", ["x", "ln(x)", "(e^x)"])
def test_hermite_reduction(rng, t):
    f = f"({t} + {rng.randint(1, 4)})/(({t} + 5)^3 ({t} - {rng.randint(3, 6)}))"
    found = entries("Hermite", f"f = {f}")
    assert slope(lambda x: number(found["G"], x=x)) + number(found["r2"], x=X) == approx(
        number(f, x=X), rel=1e-5
    )


def test_residues(rng):
    a, b = rng.sample(range(2, 9), 2)
    for name, f in (
        ("Rothstein–Trager", f"(x + {a})/((x^2 - {b + 10})(x + 1))"),
        ("Residue criterion", f"(ln(x) + {a})/(x(ln(x) - {b})(ln(x) + 10))"),
    ):
        found = entries(name, f"f = {f}")
        pairs = zip(named(found, "z"), named(found, "g"), strict=True)
        total = sum(
            number(z) * slope(lambda x, g=g: number(g, x=x)) / number(g, x=X) for z, g in pairs
        )
        assert total == approx(number(f, x=X), rel=1e-5)
    assert entries("Residue criterion", f"f = {a}/(ln(x) + {b})")["constant"] == "no"


def test_singular_values(rng):
    a = np.array([[rng.randint(1, 9) for _ in range(2)] for _ in range(4)])
    found = entries("Alternating least squares", f"A = {a.tolist()}; n = 2")
    assert list(map(number, named(found, "s"))) == approx(np.linalg.svd(a)[1], abs=0.03)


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
    inverse = entries("Clifford inverse", f"c = {c}", "Over: Cl(3)")["d"]
    assert is_zero(quaternion(c, **blades) @ quaternion(inverse, **blades) - ONE)


def test_points_of_an_elliptic_curve(rng):
    p, a = rng.choice([5, 7, 11]), rng.randint(1, 4)
    found = entries("Counting points", f"f = x^3 + {a}x; p = {p}; n = 2")
    first = 1 + sum((y * y - x**3 - a * x) % p == 0 for x, y in product(range(p), repeat=2))
    assert [int(found["N1"]), int(found["N2"])] == [first, first * (2 * p + 2 - first)]


def test_one_sided_division_and_gcd(rng):
    g, p, q = (f"(x + {some(rng)})" for _ in range(3))
    f = f"x^3 + {some(rng)}x + {some(rng)}"
    for name, order in (("Long division", 1), ("Left division", -1)):
        found = entries(name, f"f = {f}; g = {g}", "Over: quaternions")
        whole = np.dot(*[quaternion(found["q"], x=X), quaternion(g, x=X)][::order])
        assert is_zero(whole + quaternion(named(found, "r")[-1]) - quaternion(f, x=X))
    divisor = entries("Euclid", f"f = {p}{g}; g = ({q} + 7){g}", "Over: quaternions")["d"]
    assert is_zero(quaternion(divisor, x=X) - quaternion(g, x=X))


def at(f, q, degree):
    """With the coefficients on the left. They are found from the values at real points."""
    nodes = range(degree + 1)
    sizes = np.linalg.solve(
        np.vander(nodes, increasing=True), [quaternion(f, x=n).ravel() for n in nodes]
    )
    return sum(
        size.reshape(2, 2) @ np.linalg.matrix_power(quaternion(q), n)
        for n, size in enumerate(sizes)
    )


def test_zeros_and_chains(rng):
    terms = [f"({some(rng)} + {7 * n})" for n in range(3)]
    listed, f = f"({', '.join(terms)})", "".join(f"(x - {term})" for term in terms[::-1])
    for name, givens in (("Quaternion zeros", f"f = {f}"), ("Zeros from a chain", f"c = {listed}")):
        zeros = named(entries(name, givens), "z")
        assert len(zeros) == 3 and all(is_zero(at(f, z, 3), 1e-6) for z in zeros)
    assert entries("Kind of zero", f"f = {f}; q = {zeros[1]}")["kind"] == "isolated"
    assert entries("Similar quaternions", f"p = {terms[1]}; q = {zeros[1]}")["similar"] == "yes"
    moved = entries("Reordering a chain", f"c = {listed}; m = 1; n = 3")
    other = "".join(f"(x - ({moved[name]}))" for name in ("b2", "a2", "a1"))
    assert is_zero(quaternion(other, x=X) - quaternion(f, x=X))
    built = entries("Given zeros", f"z = {listed}")["f"]
    assert all(is_zero(at(built, z, 3), 1e-6) for z in terms)
    fitted = entries("Quaternion interpolation", f"z = {listed}; w = (1, i, j)")["f2"]
    assert all(
        is_zero(at(fitted, z, 2) - quaternion(w), 1e-6) for z, w in zip(terms, "1ij", strict=True)
    )


def test_the_quadratic_finds_whatever_newtons_method_does(rng):
    f = f"x^2 + {some(rng)}x{some(rng)} + {some(rng)}"
    found = [
        quaternion(s)
        for s in named(entries("Quaternion quadratic", f"F = {f}", "Tolerance: 0.0000001"), "s")
    ]
    assert found and all(is_zero(quaternion(f, x=x), 1e-4) for x in found)
    basis = np.array([ONE, *UNITS.values()])

    def error(parts):
        return quaternion(f, x=np.tensordot(parts, basis, 1))[0].copy().view(float)

    for _ in range(3):
        parts = np.array([rng.uniform(-20, 20) for _ in range(4)])
        for _ in range(25):
            slopes = np.transpose(
                [(error(parts + 1e-6 * way) - error(parts)) / 1e-6 for way in np.eye(4)]
            )
            parts = parts - np.linalg.solve(slopes, error(parts))
        if is_zero(error(parts)):
            assert any(is_zero(np.tensordot(parts, basis, 1) - x, 1e-5) for x in found)


def test_the_two_pairs_and_least_norm(rng):
    real, *parts = rng.sample(range(1, 9), 4)
    a, b = ("({} + {}i + {}j + {}k)".format(real, *order) for order in (parts, parts[::-1]))
    for name, bar in (("Semisimilarity", np.asarray), ("Consemisimilarity", lambda q: q.conj().T)):
        x, y = (quaternion(entries(name, f"a = {a}; b = {b}")[own]) for own in ("x1", "y1"))
        assert is_zero(bar(y) @ quaternion(a) @ x - quaternion(b))
        assert is_zero(bar(x) @ quaternion(b) @ y - quaternion(a))
    c, basis = some(rng), [ONE, *UNITS.values()]
    columns = [quaternion(f"{a}x - x{b}", x=unit)[0].copy().view(float) for unit in basis]
    best = np.linalg.pinv(np.transpose(columns), 1e-9) @ quaternion(c)[0].copy().view(float)
    shortest = entries("Least norm", f"F = {a}x - x{b} - {c}")["s"]
    assert is_zero(quaternion(shortest) - np.tensordot(best, basis, 1))


def test_generalised_inverses(rng):
    for name, a in (
        ("Leverrier–Faddeev", f"[[x, {some(rng)}, 1], [{some(rng)}, 2, j x]]"),
        ("Leverrier–Faddeev", f"[[x, {(q := some(rng))}], [2x, 2{q}]]"),
        ("Inverse by interpolation", f"[[{some(rng)}, {some(rng)}x], [0, {some(rng)}]]"),
    ):
        found = quaternion(entries(name, f"A = {a}")["X"], x=X)
        assert is_zero(found - np.linalg.pinv(quaternion(a, x=X), 1e-9))
