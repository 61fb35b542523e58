"""What the sources print wrongly is rejected, and the corrected form is accepted."""

import pytest

import geometry_core as core
from tests.geometry_core.helpers import follow_hints

VECTORS = "Over: quaternions\nGiven: a, b, c, p, q, r are vectors\n"
TOWER = "Given:\nL = ln(x)\ns = sqrt(x + L)\n"
GRAM = "det([[S(ap), S(aq), S(ar)], [S(bp), S(bq), S(br)], [S(cp), S(cq), S(cr)]])"
FRAME = "Over: quaternions\nGiven:\na = q i q^-1\nb = q j q^-1\nc = q k q^-1\n"
GIVEN_ZEROS = "(x^2 - 4x + 5)^2 {}(x - k)(x - j)(x - i)"


@pytest.mark.parametrize(
    ("text", "printed", "right"),
    [
        (
            "Factor: 27x^4 - 45x^2 + 26x - 4",
            "= 21x^4 - 45x^2 + 26x - 4",
            "= (3x - 1)^2(3x^2 + 2x - 4)",
        ),
        ("Solve: x^3 - 4x^2 + 6x = 18984", "x^3 - 4x^2 + 6x = 18084", "x = 28"),
        (
            "Solve: x^5 - 10x^3 + 4 = 0\nTolerance: 0.000002",
            "x = -3.182034, 0.751234, 3.141818",
            "x = -3.181850, 0.751212, 3.141818",
        ),
        (
            "Solve: x^3 - 15x^2 + 63x = 50\nGiven: x < 2\nTolerance: 0.0000000001",
            "x = 1.02803923127",
            "x = 1.0280392316",
        ),
        (
            f"{TOWER}Integrate: ((L + x)^2 + (x + 1)s)/(x(L + x)^2)",
            "= 2/s + L + C",
            "= -2/s + L + C",
        ),
        ("Simplify: (t^2/2 - u^2/2)/(t - u)", "= (u - t)/2", "= (t + u)/2"),
        (f"{VECTORS}Simplify: S(abc)S(pqr)", f"= {GRAM}", f"= -{GRAM}"),
        (f"{FRAME}Simplify: S(i a)", "= S(k b)S(j c)", "= S(k b)S(j c) - S(j b)S(k c)"),
        (
            f"{VECTORS}Simplify: S(V(abc)V(bca)V(cab))",
            "= 2S(ab)S(bc)S(ca)S(abc)",
            "= 4S(ab)S(bc)S(ca)S(abc)",
        ),
        (
            "Over: quaternions\nSimplify: S(q^3)",
            "= S(q)^3 - 2S(q)T(V(q))^2",
            "= S(q)^3 - 3S(q)T(V(q))^2",
        ),
        (
            "Over: quaternions\nGiven: x is real\nExpand: (x - q)(x - K(q))",
            "= x^2 + 2S(q)x + T(q)^2",
            "= x^2 - 2S(q)x + T(q)^2",
        ),
    ],
)
def test_a_misprinted_line(text, printed, right):
    problem = core.read_problem(text)
    assert [core.check_line(problem, [], line).status for line in (printed, right)] == [
        "false",
        "ok",
    ]


@pytest.mark.parametrize(
    ("procedure", "givens", "printed", "right"),
    [
        ("Newton", "f = x^3 - 3x^2 + 2x; a = 1.1; n = 3", "x3 = 0", "x3 = 1"),
        (
            "Alternating least squares",
            "A = [[4,4,5],[4,5,5],[3,3,2],[4,5,4],[4,4,4],[3,5,4],[4,4,3],[2,4,4],[5,5,5]]",
            "s1 = 21.07",
            "s1 = 21.12",
        ),
        (
            "Zeros from a chain",
            "c = (-1 + i - j, 1, -2k, i - j + k)",
            "z3 = -2k",
            "z3 = (12i - 4j - 6k)/7",
        ),
        ("Quaternion zeros", "f = (x - k)(x - j)(x - 1 + i)", "m2 = 1", "m2 = 2"),
        (
            "Given zeros",
            "z = (i, -1 + j + k); m = (3, 2); s = 2 + i; n = 2",
            "f = " + GIVEN_ZEROS.format("(x + 1 + 7i/5 + j/5)^2"),
            "f = " + GIVEN_ZEROS.format("(x + 1 - j - k)(x + 1 - i + j)"),
        ),
        (
            "Semisimilarity",
            "a = 2 + 5i + 12j - 5k; b = 2 + 4i - 3j + 13k",
            "x1 = 11 + 24i + 2j + 3k",
            "x1 = -11 + 24i + 2j + 3k",
        ),
        ("Quaternion quadratic", "F = x^2 + i x + x j + 1", "n1 = 0", "n1 = 2"),
    ],
)
def test_a_misprinted_entry(procedure, givens, printed, right):
    problem = core.read_problem(f"Procedure: {procedure}\nGiven:\n" + givens.replace("; ", "\n"))
    lines = follow_hints(problem)
    before = lines[: [line.split()[0] for line in lines].index(right.split()[0])]
    assert [core.check_line(problem, before, line).status for line in (printed, right)] == [
        "false",
        "ok",
    ]
