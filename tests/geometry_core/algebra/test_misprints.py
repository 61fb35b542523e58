"""What the sources print wrongly is rejected, and the corrected form is accepted.

A case is named after the id of its example, or after its theorem or section where it has none.
"""

import pytest

import geometry_core as core
from tests.geometry_core.helpers import follow_hints

QUATERNIONS = "Over: quaternions\n"
VECTORS = f"{QUATERNIONS}Given: a, b, c, d, p, q, r, t, u, v, w are vectors\n"
TOWER = "Given:\nL = ln(x)\ns = sqrt(x + L)\n"
LOGARITHM = "Given: t = ln(x)\n"
GRAM = "det([[S(ap), S(aq), S(ar)], [S(bp), S(bq), S(br)], [S(cp), S(cq), S(cr)]])"
CHANGED_GRAM = (
    "det([[S(pt), S(au), S(av), S(aw)], [S(bt), S(bu), S(bv), S(bw)], "
    "[S(ct), S(cu), S(cv), S(cw)], [S(d t), S(du), S(dv), S(dw)]])"
)
FRAME = f"{QUATERNIONS}Given:\na = q i q^-1\nb = q j q^-1\nc = q k q^-1\n"
GIVEN_ZEROS = "(x^2 - 4x + 5)^2 {}(x - k)(x - j)(x - i)"
QUINTIC = "Solve: x^5 - 10x^3 + 4 = 0\nTolerance: 0.000002"
FOUR_SQUARES = "Simplify: (w^2 + x^2 + y^2 + z^2)(a^2 + b^2 + c^2 + d^2)"
TWO_SQUARES = "(wa - xb - yc - zd)^2 + (wb + ax + yd - zc)^2"
OTHER_SQUARES = "({}c + ay + zb - xd)^2 + (wd + az + xc - yb)^2"
DEPENDENT = "(2s - 7)x - 5y + 3z = -s and -5x + (2s + 3)y - 5z = 5s"
OCTANT = QUATERNIONS + "Division: on the right\nGiven:\na = i\n{}\nEvaluate: "
PURE = f"{QUATERNIONS}Given:\na1, a2, a3, b1, c0, c1, c2, c3, s are real\na = a1 i + a2 j + a3 k\n"
SEMISIMILAR = "a = 2 + 5i + 12j - 5k; b = 2 + 4i - 3j + 13k"
CHAIN = "c = (-1 + i - j, 1, -2k, i - j + k)"
LARGE = (
    "A = [[14x + 14 + 76i + 70j + 56k, 56 - 28i - 70j + 70k, 28j - 56k, 14x - 56 - 8i - 14j - 56k],"
    " [-2x - 2 - 43i - 10j - 8k, -8 + 4i + 10j - 10k, -4j + 8k, 8 - 2x - 31i + 2j + 8k],"
    " [-3x - 3 + 3i - 15j - 12k, -12 + 6i + 15j - 15k, -6j + 12k, 12 - 3x + 21i + 3j + 12k],"
    " [-4x - 4 + 4i - 20j - 16k, -16 + 8i + 20j - 20k, -8j + 16k, 16 - 4x + 28i + 4j + 16k]]"
)
LARGE_INVERSE = (
    "X = [[(12 + 10i - 16j + 12k)x + 140 - 560i - 228j - 342k,"
    " (-66 - 55i + 88j - 66k)x + 355 + 1730i - 96j + 81k,"
    " (36 + 30i - 48j + 36k)x - 255 - 870i + 126j + 54k,"
    " (48 + 40i - 64j + 48k)x - 340 - 1160i + 168j + 72k],"
    " [(-8 + 16i - 20j - 20k)x + 276 + 88i + 426j - 382k,"
    " (44 - 88i + 110j + 110k)x + 282 + 416i - 93j - 149k,"
    " (-24 + 48i - 60j - 60k)x - 252 - 276i - 72j + 204k,"
    " (-32 + 64i - 80j - 80k)x - 336 - 368i - 96j + 272k],"
    " [(16j + 8k)x + 32 + 16i - 176j + 292k, (-88j - 44k)x - 176 - 88i + 68j + 194k,"
    " (48j + 24k)x + 96 + 48i + 12j - 204k, (64j + 32k)x + 128 + 64i + 16j - 272k],"
    " [(-12 - 10i + 16j - 12k)x - 140 - 122i + 228j + 342k,"
    " (66 + 55i - 88j + 66k)x - 355 + 2021i + 96j - 81k,"
    " (-36 - 30i + 48j - 36k)x + 255 - 1176i - 126j - 54k,"
    " (-48 - 40i + 64j - 48k)x + 340 - 1568i - 168j - 72k]]/230175"
)

# The problem, the line as it is printed, and the line corrected.
LINES = {
    "tb-4-4": (
        "Factor: 27x^4 - 45x^2 + 26x - 4",
        "= 21x^4 - 45x^2 + 26x - 4",
        "= (3x - 1)^2(3x^2 + 2x - 4)",
    ),
    "tb-6-2": ("Solve: x^3 - 4x^2 + 6x = 18984", "x^3 - 4x^2 + 6x = 18084", "x = 28"),
    "tb-6-7-negative-root": (
        QUINTIC,
        "x = -3.182034, 0.751212, 3.141818",
        "x = -3.181850, 0.751212, 3.141818",
    ),
    "tb-6-7-small-root": (
        QUINTIC,
        "x = -3.181850, 0.751234, 3.141818",
        "x = -3.181850, 0.751212, 3.141818",
    ),
    "tb-12-5": (
        "Solve: x^3 - 15x^2 + 63x = 50\nGiven: x < 2\nTolerance: 0.0000000001",
        "x = 1.02803923127",
        "x = 1.0280392316",
    ),
    "int-ex2-denominator": ("Given: u = y^3/x\nSimplify: y^3/x^2", "= u", "= u/x"),
    "int-ex2-new-element": (
        "Given:\nw3 = y^2\nw4 = y^3\nSimplify: (-2x w3 + (x + 1)w4)/x",
        "= (-2x y^2 + (x + 1)y^3)x",
        "= (-2x y^2 + (x + 1)y^3)/x",
    ),
    "int-ex9-sign": (
        f"{TOWER}Integrate: ((L + x)^2 + (x + 1)s)/(x(L + x)^2)",
        "= 2/s + L + C",
        "= -2/s + L + C",
    ),
    "int-ex9-denominator": (
        f"{TOWER}Integrate: ((L + x)^2 + (x + 1)s)/(x(L + x)^2)",
        "= ∫ (L^2 + 2x L + x^2 + (x + 1)s)/(x L^2 + 2x^2 L + x^2) dx",
        "= ∫ (L^2 + 2x L + x^2 + (x + 1)s)/(x L^2 + 2x^2 L + x^3) dx",
    ),
    "int-ex11-integrand": (
        f"{LOGARITHM}Simplify: (2 ln(x)^2 - ln(x) - x^2)/(ln(x)^3 - x^2 ln(x))",
        "= (2t^2 - t - x^2)/(t^2 - x t^2)",
        "= (2t^2 - t - x^2)/(t^3 - x^2 t)",
    ),
    "int-ex11-derivative-of-the-resultant": (
        "Differentiate: 4x^3 (1 - x^2)(z^3 - x z^2 - z/4 + x/4)\nFor: x",
        "= -x^2 (4(5x^2 + 3)z^3 + 8x(3x^2 - 2)z^2 + (5x^2 - 3)z - 2x(3x^2 - 2))",
        "= -x^2 (4(5x^2 - 3)z^3 - 8x(3x^2 - 2)z^2 - (5x^2 - 3)z + 2x(3x^2 - 2))",
    ),
    "int-ex11-denominator": (
        f"{LOGARITHM}Simplify: ln(x)^3 - x^2 ln(x)",
        "= t^3 + x^2 t",
        "= t^3 - x^2 t",
    ),
    "tait-s31f": ("Simplify: (t^2/2 - u^2/2)/(t - u)", "= (u - t)/2", "= (t + u)/2"),
    "tait-s97": (
        f"{QUATERNIONS}Given:\na, c are vectors\nb = a + c\nSimplify: T(b)",
        "= -T(c)S(U(a)U(b)) - T(c)S(U(c)U(b))",
        "= -T(a)S(U(a)U(b)) - T(c)S(U(c)U(b))",
    ),
    "tait-s103-equals-for-plus": (
        FOUR_SQUARES,
        f"= {TWO_SQUARES}",
        f"= {TWO_SQUARES} + {OTHER_SQUARES.format('w')}",
    ),
    "tait-s103-letter": (
        FOUR_SQUARES,
        f"= {TWO_SQUARES} + {OTHER_SQUARES.format('x')}",
        f"= {TWO_SQUARES} + {OTHER_SQUARES.format('w')}",
    ),
    "tait-3.9": (f"{VECTORS}Simplify: S(abc)S(pqr)", f"= {GRAM}", f"= -{GRAM}"),
    "tait-3.10": (
        f"{VECTORS}Simplify: {CHANGED_GRAM}",
        "= S(bcd)S(uvw)S(t(p - a))",
        "= -S(bcd)S(uvw)S(t(p - a))",
    ),
    "tait-3.12": (f"{FRAME}Simplify: S(i a)", "= S(k b)S(j c)", "= S(k b)S(j c) - S(j b)S(k c)"),
    "tait-3.14": (
        f"{QUATERNIONS}Simplify: V(q^3)",
        "= (2S(q)^2 - T(V(q))^2)V(q)",
        "= (3S(q)^2 - T(V(q))^2)V(q)",
    ),
    "tait-3.25": (
        f"{QUATERNIONS}Given:\na, b, c are unit vectors\nr is a vector\nSimplify: V(bc)S(abc)",
        "= -a(1 - S(bc)^2) - b(S(ac)S(br) + S(ab)) - c(S(ab)S(bc) + S(ac))",
        "= -a(1 - S(bc)^2) - b(S(ac)S(bc) + S(ab)) - c(S(ab)S(bc) + S(ac))",
    ),
    "cl-ex1": (
        "Over: Cl(2, 0)\nGiven:\na0, a1, a2, a3 are real\nc = a0 + a1 e1 + a2 e2 + a3 e12\n"
        "Simplify: c^-1",
        "= 0",
        "= (2a0 - c)/(a0^2 - a1^2 - a2^2 + a3^2)",
    ),
    "qp-characteristic-polynomial": (
        f"{QUATERNIONS}Given: x is real\nExpand: (x - q)(x - K(q))",
        "= x^2 + 2S(q)x + T(q)^2",
        "= x^2 - 2S(q)x + T(q)^2",
    ),
    # A standard solution would have a real part other than zero.
    "huang-x1-standard-solutions": (
        f"{QUATERNIONS}Solve: x^2 + i x + x j + 1 = 0",
        "x^2 + i x + x j + 1 = 0 and S(x) ≠ 0",
        "x^2 + i x + x j + 1 = 0 and S(x) = 0",
    ),
    "huang-2.3.3-singular-system": (
        f"Given: s = sqrt(21)\nSolve: {DEPENDENT} and 3x - 5y + (2s + 1)z = 7s\nFor: x, y, z",
        "no solution",
        DEPENDENT,
    ),
    # Were the degree 2, the second derivative would not vanish, and n would have to.
    "huang-3.3.11-degree": (
        f"{QUATERNIONS}Given:\nx, n are real\n{LARGE_INVERSE}\nSolve: n d/dx(d/dx(X)) = 0\nFor: n",
        "n = 0",
        "all values",
    ),
}

# The procedure, its givens, the entry as it is printed, and the entry corrected.
ENTRIES = {
    "tb-12-7": ("Newton", "f = x^3 - 3x^2 + 2x; a = 1.1; n = 3", "x3 = 0", "x3 = 1"),
    "svd-ex4": (
        "Alternating least squares",
        "A = [[4,4,5],[4,5,5],[3,3,2],[4,5,4],[4,4,4],[3,5,4],[4,4,3],[2,4,4],[5,5,5]]",
        "s1 = 21.07",
        "s1 = 21.12",
    ),
    # The theorem as printed lets the remainder keep the degree of the divisor, as this q does.
    "qp-theorem-2": (
        "Long division\nOver: quaternions",
        "f = x^2 + (-1 + i - k)x + 2 + 2j + 2k; g = x - 1 + i + k",
        "q = x",
        "q = x - 2k",
    ),
    "qp-ex8a-third-zero": ("Zeros from a chain", CHAIN, "z3 = -2k", "z3 = (12i - 4j - 6k)/7"),
    "qp-ex8a-fourth-zero": ("Zeros from a chain", CHAIN, "z4 = i - j + k", "z4 = (11i - j - 5k)/7"),
    "qp-ex10a": ("Quaternion zeros", "f = (x - k)(x - j)(x - 1 + i)", "m2 = 1", "m2 = 2"),
    "qp-ex11b": (
        "Given zeros",
        "z = (i, -1 + j + k); m = (3, 2); s = 2 + i; n = 2",
        "f = " + GIVEN_ZEROS.format("(x + 1 + 7i/5 + j/5)^2"),
        "f = " + GIVEN_ZEROS.format("(x + 1 - j - k)(x + 1 - i + j)"),
    ),
    "huang-x1-singular-case": (
        "Quaternion quadratic",
        "F = x^2 + i x + x j + 1",
        "n1 = 0",
        "n1 = 2",
    ),
    "huang-2.3.3-real-part": (
        "Quaternion quadratic",
        "F = x^2 + (-i - 3j + 2k)x(-2i + j - k) + 21",
        "E0 = x1^2 + x2^2 + x3^2 - x1 + 5x2 + 7x3 - x0^2 - 21",
        "E0 = x1^2 + x2^2 + x3^2 - x1 + 5x2 + 7x3 - x0^2 - 3x0 - 21",
    ),
    "huang-2.3.5-x": (
        "Semisimilarity",
        SEMISIMILAR,
        "x1 = 11 + 24i + 2j + 3k",
        "x1 = -11 + 24i + 2j + 3k",
    ),
    "huang-2.3.5-y": ("Semisimilarity", SEMISIMILAR, "y1 = a x1^-1 b^-1", "y1 = (8 + 15i - j)/290"),
    # These coefficients are equally long but not similar, so the printed test takes M as regular.
    "huang-least-norm-test": ("Least norm", "F = (1 + 2i)x - K(x)(2 + k) - 1", "r = 4", "r = 3"),
    "huang-3.3.11-sign-in-the-first-column": (
        "Inverse by interpolation",
        LARGE,
        LARGE_INVERSE.replace("228j + 342k", "228j - 342k"),
        LARGE_INVERSE,
    ),
    "huang-3.3.11-sign-in-the-last-column": (
        "Inverse by interpolation",
        LARGE,
        LARGE_INVERSE.replace("80j - 80k", "80j + 80k"),
        LARGE_INVERSE,
    ),
    "huang-3.3.11-digit": (
        "Inverse by interpolation",
        LARGE,
        LARGE_INVERSE.replace("336", "366"),
        LARGE_INVERSE,
    ),
}

# A problem with a gap, what the source claims of it, and the gap as printed and as corrected.
GIVENS = {
    # On an octant, the excess and each angle are one right angle. The source allows either order.
    "tait-3.19-excess": (
        OCTANT + "((a + b)/(b + c))((c + a)/(a + b))((b + c)/(c + a))",
        "= a",
        "b = j\nc = k",
        "b = k\nc = j",
    ),
    "tait-3.19-angles": (OCTANT + "c b a", "= -1", "b = j\nc = k", "b = k\nc = j"),
    "quat-ex1-matrix-of-1": (
        "Over: matrices\nEvaluate: [[1, 0, 0, 0], {}, [0, 0, 1, 0], [0, 0, 0, 1]]^2",
        "= I",
        "[0, 1, 0, 1]",
        "[0, 1, 0, 0]",
    ),
    "quat-ex1-matrix-of-i": (
        "Over: matrices\nEvaluate: [[0, 1, 0, 0], {}, [0, 0, 0, 1], [0, 0, -1, 0]]^2",
        "= -I",
        "[-1, 0, 0, 1]",
        "[-1, 0, 0, 0]",
    ),
    # Both are idempotent. A primitive one has a 4×4 matrix of rank 1, and that rank is 4S(f).
    "cl-ex3-idempotent": (
        "Over: Cl(2, 2)\nGiven: f = (1 + e13)(1 + {})/4\nEvaluate: 4S(f)",
        "= 1",
        "e13",
        "e24",
    ),
    "huang-theorem-2.3.1-subscripts": (
        PURE + "c = c0 + c1 i + c2 j + c3 k\n"
        "x = s - (a1 + c1/(2s))i - (a2 + c2/(2s))j - ({})k\nSimplify: V(x^2 + a x + x a + c)",
        "= 0",
        "a2 + c2/(2s)",
        "a3 + c3/(2s)",
    ),
    "huang-theorem-2.3.1-exchange": (
        PURE + "b = b1 i + a2 j + a3 k\nc = c0 + c2 j + c3 k\n"
        "x = s i + ({})/(a1 - b1)\nSimplify: V(x^2 + a x + x b + c)",
        "= 0",
        "c2 j - c3 k",
        "c2 k - c3 j",
    ),
    "huang-2.3.6": (
        QUATERNIONS + "Given:\nx = (-19 + 2i + 26j + 6k)/2\ny = (2 + 56i - 12j - 32k)/1077\n"
        "Evaluate: {}(1 - 25i + 8j + 15k)x",
        "= 17 + i - 24j - 7k",
        "y",
        "K(y)",
    ),
    "huang-2.3.8": (
        "Procedure: Least norm\n"
        "Given: F = (6 - 8i + j + 5k)x - {}(6 + i + 5j - 8k) - (-3 + i + j - 5k)",
        "M = [[0, 7, -6, 3], [-9, 12, -13, -4], [-4, 13, 12, 9], [13, 4, -9, 12]]",
        "x",
        "K(x)",
    ),
}


def statuses(problem, before, *lines):
    return [core.check_line(problem, before, line).status for line in lines]


@pytest.mark.parametrize(("text", "printed", "right"), LINES.values(), ids=list(LINES))
def test_a_misprinted_line(text, printed, right):
    assert statuses(core.read_problem(text), [], printed, right) == ["false", "ok"]


@pytest.mark.parametrize(
    ("procedure", "givens", "printed", "right"), ENTRIES.values(), ids=list(ENTRIES)
)
def test_a_misprinted_entry(procedure, givens, printed, right):
    problem = core.read_problem(f"Procedure: {procedure}\nGiven:\n" + givens.replace("; ", "\n"))
    lines = follow_hints(problem)
    before = lines[: [line.split()[0] for line in lines].index(right.split()[0])]
    assert statuses(problem, before, printed, right) == ["false", "ok"]


@pytest.mark.parametrize(("text", "claim", "printed", "right"), GIVENS.values(), ids=list(GIVENS))
def test_a_misprinted_given(text, claim, printed, right):
    problems = [core.read_problem(text.format(gap)) for gap in (printed, right)]
    assert [core.check_line(problem, [], claim).status for problem in problems] == ["false", "ok"]
