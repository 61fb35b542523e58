"""Figures from givens, measured here with nothing of the product's own."""

import cmath
import math
import random

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import last, problem


def spots(read, lines=()):
    return {name: complex(*xy) for name, xy in tutoring.draw(read, lines).points.items()}


def angle(a, vertex, c):
    return abs(math.degrees(cmath.phase((c - vertex) / (a - vertex))))


GIVENS = [
    "triangle ABC",
    "D is the foot of the perpendicular from A to BC",
    "M is the midpoint of AD",
    "BM and AC meet at E",
    "∠ABC = 55°",
    "BC = 7",
    "AE = 2",
]


@pytest.mark.parametrize("seed", range(6))
def test_givens_are_met_in_any_order(seed):
    z = spots(problem("; ".join(random.Random(seed).sample(GIVENS, len(GIVENS))), "Find AB"))
    assert angle(z["A"], z["B"], z["C"]) == pytest.approx(55)
    assert angle(z["A"], z["D"], z["B"]) == pytest.approx(90)
    assert z["M"] == pytest.approx((z["A"] + z["D"]) / 2)
    assert (abs(z["B"] - z["C"]), abs(z["A"] - z["E"])) == pytest.approx((7, 2))
    assert ((z["E"] - z["B"]) / (z["M"] - z["B"])).imag == pytest.approx(0, abs=1e-9)


def test_a_plain_triangle_is_acute_plainly_scalene_and_on_a_level_base():
    z = spots(problem("triangle ABC", "Find AB"))
    small, middle, large = sorted(angle(z[a], z[b], z[c]) for a, b, c in ("CAB", "ABC", "BCA"))
    assert small > 35 and large < 86 and min(middle - small, large - middle) > 5
    assert z["B"].imag == pytest.approx(z["C"].imag) and z["A"].imag > z["B"].imag


def test_the_figure_depends_on_the_givens_alone_and_can_be_stored():
    first = problem("quadrilateral ABCD; AB = BC", "Find AB")
    assert problem("quadrilateral ABCD;  ab=bc", "AC = BD", "Title: x").position == first.position
    moved = {name: [2 * y, 2 * x] for name, (x, y) in first.position.items()}
    assert core.read_problem(first.source_text, moved).position == moved


@pytest.mark.parametrize("apex", ["(0, 4)", "(0.000001, 4.123456)"], ids=["rough", "precise"])
def test_a_sketch_chooses_the_position_and_gives_no_facts(apex):
    sketch = (
        f"Sketch:\n A {apex}\n B (-3.000001, 0.000001)\n C (3.000001, 0)\n D (5.12345, 0.00001)"
    )
    read = problem("triangle ABC; D lies on line BC", "Find AB", sketch)
    assert last(read, "BD = BC + CD by segment addition").status == "ok"
    assert last(read, "AB = AC by given").status == "false"
    elsewhere = last(read, "BC = BD + DC by segment addition")
    assert (elsewhere.status, elsewhere.mistake) == ("false", "other-position")


@pytest.mark.parametrize(
    ("givens", "clashing"),
    [
        (
            "triangle ABC; M is the midpoint of AB; AB = 1; BC = 2; AC = 5",
            ["AB = 1", "BC = 2", "AC = 5"],
        ),
        ("triangle ABC; AB = 4; ∠A = 100°; ∠B = 90°", ["∠BAC = 100°", "∠ABC = 90°"]),
        (
            "triangle ABC; AB = 1; BC = 2; AC = 3",
            ["ABC is a triangle", "AB = 1", "BC = 2", "AC = 3"],
        ),
        (
            "triangle ABC; M is the midpoint of AB; N is the midpoint of BA",
            ["M is the midpoint of AB", "N is the midpoint of BA"],
        ),
    ],
)
def test_givens_in_conflict_are_named_and_no_others(givens, clashing):
    with pytest.raises(core.ProblemError) as refusal:
        problem(givens, "Find AB")
    assert [piece.partition("”")[0] for piece in str(refusal.value).split("“")[1:]] == clashing


def test_givens_that_force_points_into_line_are_drawn_exactly():
    read = problem("AB = 1; BC = 2; AC = 3", "A, B, C are collinear")
    assert last(read, "A, B, C are collinear by converse of segment addition").complete


@pytest.mark.parametrize("value", ["2.236068", "2.23606797750", "2.2360679774997896964"])
def test_a_close_call_is_settled_at_high_precision(value):
    read = problem("triangle ABC; AC ⊥ BC; AC = 1; BC = 2", "Find AB")
    verdict = last(read, f"AB = {value} by Pythagoras")
    assert (verdict.status, verdict.mistake) == ("false", "rounded")
    assert last(read, "AB = √5 by Pythagoras").complete


def run(program, inputs):
    operations = {
        **{"add": complex.__add__, "sub": complex.__sub__, "mul": complex.__mul__},
        **{"div": complex.__truediv__, "neg": complex.__neg__, "conj": complex.conjugate},
        **{"re": lambda z: z.real, "im": lambda z: z.imag, "abs": abs, "arg": cmath.phase},
        "sqrt": lambda z: math.sqrt(z.real),
    }
    registers = []
    for name, *arguments in program.steps:
        if name in operations:
            registers.append(complex(operations[name](*(registers[a] for a in arguments))))
        else:
            registers.append(inputs[arguments[0]] if name == "input" else complex(*arguments))
    return [[registers[r].real for r in group] for group in (program.zero, program.positive)]


def test_the_program_for_dragging_tests_the_givens():
    read = problem("; ".join(GIVENS), "Find AB")
    lines = ["Let I be the incentre of △ABC"]
    program, z = tutoring.draw(read, lines).program, spots(read, lines)
    zero, positive = run(program, z)
    assert max(map(abs, zero)) < 1e-9 < min(positive)
    for name in z:
        assert max(map(abs, run(program, {**z, name: z[name] + 0.1 + 0.2j})[0])) > 1e-4


def test_facts_become_marks_as_they_are_shown():
    read = problem("triangle ABC; AB = AC; BC = 5", "∠B = ∠C")
    lines = ["Let D be the foot of the perpendicular from A to BC", "∠B = ∠C by base angles"]
    kinds = [sorted(mark.kind for mark in tutoring.draw(read, lines[:n]).marks) for n in (0, 2)]
    assert kinds == [
        ["label", "ticks", "ticks"],
        ["arcs", "arcs", "label", "right", "ticks", "ticks"],
    ]
    assert tutoring.draw(read, lines).added_strokes == (("segment", "A", "D"),)


@pytest.mark.parametrize("line", ["OP", "PO"])
def test_a_point_given_on_the_left_is_drawn_there(line):
    givens = f"O is between P and R; ∠QOR = 140°; Q is on the left of {line}"
    points = {name: complex(*xy) for name, xy in problem(givens, "Find ∠POQ").position.items()}
    start, end = (points[name] for name in line)
    assert ((points["Q"] - start) / (end - start)).imag > 0
