"""What the core tells authors, and how it follows their solutions."""

import re

import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.geometry.deduction.hints.planner import ProofPlanner
from tests.geometry_core.helpers import LIBRARY, follow_hints, last, problem, slug

ISOSCELES = "triangle ABC; AB = AC"
MODEL = """Without: base angles
Proof:
  Let M be the midpoint of BC
  Let N be the midpoint of AB
  BM = CM by definition of midpoint
  △ABM ≅ △ACM by SSS from 3
  ∠ABC = ∠ACB by CPCTC from 4
"""


@pytest.fixture
def helpless(monkeypatch):
    """As if the exercise were beyond the prover."""
    monkeypatch.setattr(ProofPlanner, "_next_line_by_search", lambda *_, **__: None)


def cautions(givens, goal, extra=""):
    read = problem(givens, goal, extra)
    return [(c.kind, c.subject) for c in tutoring.cautions(read, core.prove(read).lines)]


def test_a_sound_exercise_gets_no_caution():
    assert cautions(ISOSCELES, "∠B = ∠C", "Without: base angles") == []


def test_a_single_citation_names_the_rule_to_bar():
    assert cautions(ISOSCELES, "∠B = ∠C") == [("single-citation", "base angles")]


def test_an_unused_given_is_named():
    warnings = cautions("triangle ABC; ∠A = 50°; ∠B = 60°; BC = 4", "Find ∠C")
    assert warnings == [("unused-given", "BC = 4")]


def test_a_goal_that_depends_on_the_position_is_pointed_out():
    sketch = "Sketch: A (0, 0), B (2, 0), C (5, 0)"
    assert ("position", "") in cautions("A, B, C are collinear", "AB + BC = AC", sketch)


def test_hints_follow_the_model_and_leave_out_what_it_does_not_need(helpless):
    lines = follow_hints(problem(ISOSCELES, "∠B = ∠C", MODEL))
    assert lines[0] == "Let M be the midpoint of BC" and not any("N" in line for line in lines)


def test_the_model_is_followed_under_the_students_own_names(helpless):
    read = problem(ISOSCELES, "∠B = ∠C", MODEL)
    written = ["Let M be the midpoint of AC", "Let K be the midpoint of CB", "△ABK ≅ △ACK by SSS"]
    assert follow_hints(read, written)[3:] == ["∠ABC = ∠ACB by corresponding parts from 3"]
    assert re.fullmatch("Let [^M] be the midpoint of BC", core.hint(read, written[:1]).line)


def test_a_model_may_name_a_quantity(helpless):
    model = """Proof:
      Let x = ∠ABC
      ∠ABC = ∠ACB by base angles
      ∠BAC + ∠ABC + ∠ACB = 180° by angle sum
      ∠BAC = 180° - 2x by algebra
      ∠BAC + 2∠ACB = 180° by algebra from 1, 2, 4"""
    read = problem(ISOSCELES, "∠BAC + 2∠ACB = 180°", model)
    assert any(re.fullmatch("Let [^x] = ∠ABC", s) for s in follow_hints(read, ["Let x = AB"]))


@pytest.mark.parametrize("path", LIBRARY[:84:5], ids=slug)
def test_any_finished_proof_serves_as_a_model(path, monkeypatch):
    solved = core.prove(core.read_problem(path.read_bytes()))
    monkeypatch.setattr(ProofPlanner, "_next_line_by_search", lambda *_, **__: None)
    assert len(follow_hints(core.read_problem(solved.text))) <= len(solved.lines)


def test_an_unfinished_model_is_not_followed(helpless):
    read = problem(ISOSCELES, "∠B = ∠C", MODEL.partition("  △")[0])
    assert core.hint(read, []).status == "none"


def test_distance_falls_with_useful_lines_only():
    read = problem(ISOSCELES, "∠B = ∠C", "Without: base angles")
    lines = core.prove(read).lines
    assert [tutoring.distance(read, lines[:n]) for n in range(4)] == [3, 2, 1, 0]
    assert tutoring.distance(read, ["AB = AC by given"]) == 3
    assert tutoring.distance(problem("triangle ABC", "AB = AC"), []) is None


def test_taught_narrows_what_an_exercise_allows():
    read = problem(ISOSCELES, "∠B = ∠C", "Using: triangles, congruence\nTaught: congruence, areas")
    assert last(read, "∠B = ∠C by base angles").mistake == "barred"
    assert "SSS" in tutoring.reasons(read) and "area of a triangle" not in tutoring.reasons(read)


@pytest.mark.parametrize(
    ("givens", "goal", "expected"),
    [
        ("XZ = XY; triangle XYZ; K is the midpoint of XY; L is the midpoint of XZ", "KZ = LY", 2),
        (f"{ISOSCELES}; M is between A and B; AM = MB; 2AN = AC; N lies on segment AC", "CM=BN", 2),
        (f"{ISOSCELES}; M is the midpoint of AB; N is the midpoint of AC", "MN ∥ BC", 1),
        ("triangle ABC; M is the midpoint of AB; N is the midpoint of AC", "MN ∥ BC", 0),
        (ISOSCELES, "∠B = ∠C", 0),
    ],
)
def test_a_problem_is_recognised_under_other_names_and_words(givens, goal, expected):
    inner = problem(f"{ISOSCELES}; M is the midpoint of AB; N is the midpoint of AC", "BN = CM")
    assert tutoring.overlap(problem(givens, goal), inner) == ("none", "figure", "problem")[expected]
    text = "Given:\n" + givens.replace(";", "\n")
    assert tutoring.overlap(text, inner) == ("figure" if expected else "none")


@pytest.mark.parametrize("path", LIBRARY[::4], ids=slug)
def test_every_exercise_is_recognised_as_itself(path):
    read = core.read_problem(path.read_bytes())
    assert tutoring.overlap(read, read) == "problem"


@pytest.mark.parametrize("tool", tutoring.syllabus().tools, ids=lambda tool: tool.name)
def test_every_tool_writes_a_given_that_can_be_drawn(tool):
    clicked = "PQRSUT" if tool.kind == "fact" else "PRQS"
    line = tool.text.format(*clicked, a="A", b="B", c="C", d="D", O="O")
    start = "triangle PQS\ntriangle STU\nRS = 3\n" if tool.kind != "shape" else ""
    assert len(tutoring.explore(f"Given:\n{start}{line}", timeout=0).givens) == 1 + start.count(
        "\n"
    )


def test_sections_keep_what_cannot_be_read():
    text = "# mine\nTitle: Problem #3\nGivens:\n  trangle ABC # odd\n  Colour: red\nProve: ?"
    assert tutoring.sections(text) == [
        ("", "# mine"),
        ("title", "Problem #3"),
        ("given", "trangle ABC # odd\n  Colour: red"),
        ("prove", "?"),
    ]


def test_a_number_sign_in_a_title_starts_no_comment():
    read = problem(ISOSCELES, "∠B = ∠C", "Title: Problem #3 # from last year")
    assert read.headers["title"] == "Problem #3"


def test_leaving_out_a_distraction_does_not_disguise_a_problem():
    inner = problem(f"{ISOSCELES}; AB = 7; K is the midpoint of AB", "∠ABC = ∠ACB")
    assert tutoring.overlap("Given:\ntriangle XYZ\nXY = XZ", inner) == "figure"
    assert tutoring.overlap("Given:\ntriangle XYZ\nXY = 7", inner) == "none"


@pytest.mark.parametrize(
    ("givens", "expected"),
    [
        ("square ABCD", "none"),
        ("triangle ABC", "none"),
        ("triangle PQR\n∠Q = 40\n∠P = 80", "figure"),
    ],
)
def test_givens_with_letters_count_in_recognising_a_problem(givens, expected):
    inner = core.read_problem("Given:\ntriangle ABC\n∠A = 2x\n∠B = 3x\n∠C = 4x\nFind: x")
    assert tutoring.overlap(f"Given:\n{givens}", inner) == expected


def test_a_goal_may_repeat_its_heading():
    assert problem(ISOSCELES, "Prove that AB = AC").goal.text == "AB = AC"
