"""Constructions and loci, as a student works at them."""

import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.geometry.construction.goal_prover import WuAndRuleProver
from tests.geometry_core.geometry.construction.other_constructions import (
    OTHER_WAYS,
    apexes,
    circle,
    meet,
    radius,
)
from tests.geometry_core.helpers import CONSTRUCTIONS, follow_hints, last, slug, verdicts


def task(givens, goal, extra=""):
    return core.read_problem(f"Given: {givens}\nConstruct: {goal}\n{extra}")


MIDPOINT = task("segment AB", "M is the midpoint of AB", "Sketch: A (0, 0) B (4, 0)")
each_exercise = pytest.mark.parametrize("path", CONSTRUCTIONS, ids=slug)


@each_exercise
def test_hints_finish_a_construction_and_another_way_is_accepted(path):
    problem = core.read_problem(path.read_bytes())
    hinted, other = follow_hints(problem), verdicts(problem, *OTHER_WAYS[slug(path)])
    assert [v.message for v in other if v.status != "ok"] == []
    assert other[-1].complete, other[-1].message
    assert [verdict.statement for verdict in other] != hinted


@each_exercise
def test_points_placed_by_eye_at_the_very_solution_are_rejected(path):
    problem = core.read_problem(path.read_bytes())
    wanted = {n: at for n, at in problem.position.items() if n not in tutoring.draw(problem).points}
    lines = [f"Let {name} be a point, near ({x:.12f}, {y:.12f})" for name, (x, y) in wanted.items()]
    verdict = last(problem, *lines, "Done")
    assert (verdict.status, verdict.mistake, verdict.complete) == ("false", "by-eye", False)
    moved = [n for n in wanted if verdict.counterexample[n] != pytest.approx(wanted[n], abs=0.1)]
    assert verdict.message.startswith("Drag ") and len(moved) <= 1


def test_a_construction_that_suits_only_a_special_figure_is_rejected():
    looks_isosceles = (
        "Sketch: A (2.0000001, 3.0000001) B (0.0000001, 0.0000001) C (4.0000001, 0.0000001) M "
        "(2.0000001, 0.0000001)"
    )
    problem = task(
        "triangle ABC",
        "M is the midpoint of BC",
        f"Tools: ruler, angle bisector\n{looks_isosceles}",
    )
    verdict = last(problem, meet("M", "the bisector of ∠BAC", "line BC"), "M is the midpoint of BC")
    assert (verdict.status, verdict.mistake) == ("false", "one-figure")


@pytest.mark.parametrize("size", ["1.414", "1.41421356237"])
def test_a_construction_that_is_right_to_some_decimals_is_rejected(size):
    problem = task("AB = 1", "B is between A and C; AC = √2", "Tools: ruler, marked ruler")
    assert last(problem, meet("C", "ray AB", radius("A", size)), "Done").status == "false"
    assert last(problem, meet("C", "ray AB", radius("A", "√2"))).complete


@pytest.mark.parametrize(
    ("lines", "status", "says"),
    [
        (["Let M be the midpoint of AB"], "unjustified", "no tool for a midpoint"),
        (
            ["Draw the perpendicular bisector of AB"],
            "unjustified",
            "You have the ruler and the compass",
        ),
        (["Let M be the point on segment AB such that AM = MB"], "unjustified", "No tool"),
        (["Let M be the point on segment AB such that AM = AB/2"], "unjustified", "in one step"),
        ([f"Draw {radius('A', 2)}"], "unjustified", "marked ruler"),
        (["Draw the circle with centre A"], "unreadable", "a point of it, or its radius"),
        (["Let C be the point where c1 and c2 meet"], "unreadable", "Nothing is called c1"),
        (["Draw line AZ"], "unreadable", "no point Z"),
        (["Done"], "unjustified", "needs 1 new point"),
        (["Mark a point, near (99999999, 0)"], "unreadable", "too far"),
        (["Draw line AB"], "ok", "there already"),
        (
            [f"Draw {circle('A', 'B')}", "Mark the point where c1 meets line AB, nearer to B"],
            "unreadable",
            "That point is B",
        ),
        (
            ["Let C be a point on segment AB", meet("D", circle("A", "C"), circle("A", "B"))],
            "false",
            "do not meet",
        ),
    ],
)
def test_a_line_that_cannot_stand_says_why(lines, status, says):
    verdict = last(MIDPOINT, *lines)
    assert verdict.status == status
    assert says in verdict.message


def test_hints_go_on_from_the_students_own_points():
    rest = follow_hints(MIDPOINT, [apexes("P", "Q", "A", "B")])[1:]
    assert rest == ["Draw l1, line PQ", "Let M be the point where line AB meets l1"]


def test_taking_a_line_back_takes_only_what_rests_on_it():
    lines = ["Mark a point, near (1, 3)", f"Draw {circle('A', 'B')}", f"Draw {circle('B', 'A')}"]
    lines += ["Mark the point where c1 meets c2", "Draw line AD", "Draw line AC"]
    assert list(tutoring.take_back(MIDPOINT, lines, 1)) == [2, 3, 4, 5]
    assert list(tutoring.take_back(MIDPOINT, lines, 2)) == [1, 3, 6]


def test_what_passes_every_test_unproved_is_undecided_until_the_student_proves_it(monkeypatch):
    monkeypatch.setattr(WuAndRuleProver, "holds_by_wu", lambda *_: False)
    monkeypatch.setattr(WuAndRuleProver, "propose_proof", lambda *_: [])
    problem = task("segment AB", "AC = BC", "# with no prover")
    lines = [meet("C", circle("A", "B"), circle("B", "A"))]
    verdict = last(problem, *lines, "Done")
    assert verdict.status == "undecided" and "Every test passed" in verdict.message
    assert last(problem, *lines, "AC = BC by SAS").status == "unjustified"
    assert last(problem, *lines, "AC = BC by algebra").complete


@pytest.mark.parametrize(
    ("proposal", "is_proof"), [("AC = BC by algebra", True), ("AC = BC by SAS", False)]
)
def test_a_proposed_proof_counts_only_if_the_checker_accepts_it(monkeypatch, proposal, is_proof):
    monkeypatch.setattr(WuAndRuleProver, "holds_by_wu", lambda *_: False)
    monkeypatch.setattr(WuAndRuleProver, "propose_proof", lambda *_: [proposal])
    problem = task("segment AB", "AC = BC", f"# with a prover that proposes {proposal}")
    verdict = last(problem, meet("C", circle("A", "B"), circle("B", "A")))
    assert verdict.status == "ok" and verdict.complete == is_proof
    assert ("the rules of geometry" in verdict.note) == is_proof


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            "Given: triangle ABC\nConstruct: AP = BP = CP; P is between A and B",
            "special givens|No figure",
        ),
        ("Given: triangle ABC\nConstruct: AB = AC", "name a new one"),
        ("Given: segment AB\nConstruct: AC = BC\nTools: laser", "not a tool"),
        ("Given: segment AB\nConstruct: AC = BC\nProve: AB = AB", "does not go with"),
        ("Given: triangle ABC\nFixed: A (0, 0)\nLocus: C", "any direction"),
        ("Given: AC = 3; BC = 4\nFixed: A (0, 0) B (5, 0)\nLocus: C", "cannot move"),
        ("Given: AC = 3\nLocus: C", "Fixed:"),
    ],
)
def test_an_exercise_that_cannot_be_is_refused(text, complaint):
    with pytest.raises(core.ProblemError, match=complaint):
        core.read_problem(text)


@pytest.mark.parametrize(
    ("lines", "status", "is_complete"),
    [
        (["x1 = 2x - 6 and y1 = 2y", "(2x - 6)^2 + (2y)^2 = 4"], "ok", True),
        (["x1^2 + y1^2 = 4", "x((x - 3)^2 + y^2 - 1) = 0"], "ok", False),
        (["x1^2 + y1^2 = 4", "(x - 3)^2 + y^2 = 1.0001"], "false", False),
        (["(x - 3)^2 + y^2 = 1"], "unjustified", False),
        (["x = x"], "ok", False),
        (["sqrt(x1^2 + y1^2) = 2"], "unreadable", False),
        (["x < 9"], "unreadable", False),
    ],
)
def test_a_line_towards_a_locus(lines, status, is_complete):
    text = "Given: OC = 2; M is the midpoint of AC\nFixed: O (0, 0) A (6, 0)\nLocus: M"
    verdict = last(core.read_problem(text), *lines)
    assert (verdict.status, verdict.complete) == (status, is_complete)
