"""Hints take a line that is right but unfinished on to the end."""

import pytest

import geometry_core as core
from tests.geometry_core.helpers import follow_hints, last


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Solve: 2x + y = 5 and x - y = 1", "x = 6/3 and y = 1"),
        ("Solve: 3x > 6", "x > 2 and x > 0"),
        ("Factor: 10x^2 + 20x", "= 2x(5x + 10)"),
        ("Over: complex numbers\nFactor: x^2 y^2 + 9", "= x^2 y^2 + 9"),
        ("Over: reals\nFactor: a^4 + b^4", "= a^4 + b^4"),
        ("Evaluate: cos(105°)", "= cos(105°)"),
        ("Integrate: x^3", "= x^(3 + 1)/(3 + 1) + C"),
        ("Given: a, b, c are positive\nShow: a^3 + b^3 + c^3 ≥ 3abc", "1 ≥ 0"),
        ("Given: a, b are positive\nShow: (a + b)/2 ≥ sqrt(ab)", "= a/2 + b/2"),
    ],
)
def test_hints_finish_what_a_line_leaves_undone(text, line):
    problem = core.read_problem(text)
    verdict = last(problem, line)
    assert verdict.status == "ok" and not verdict.complete
    assert last(problem, *follow_hints(problem, [line])).complete
