"""Hints, taking back, reviews, guided steps and exploring."""

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import follow_hints, last, problem, verdicts

PROOF = [
    "Let K be the midpoint of BC",
    "AB = AC by given",
    "BK = CK by definition of midpoint",
    "△ABK ≅ △ACK by SSS from 3",
    "∠AKB = ∠AKC by CPCTC from 4",
    "∠ABC = ∠ACB by CPCTC from 4",
]


@pytest.fixture
def base_angles():
    return problem("triangle ABC; AB = AC", "∠ABC = ∠ACB", "Without: base angles")


def test_a_construction_is_explained_by_what_it_makes_possible(base_angles):
    hint = core.hint(base_angles, [])
    assert (hint.kind, hint.line) == ("construction", "Let M be the midpoint of BC")
    where, how, line = hint.ladder
    assert "midpoint" not in where and "SSS" in how and "△ABM ≅ △ACM" in line


@pytest.mark.parametrize(
    ("definition", "rule"),
    [
        ("Let K be the midpoint of BC", "sss"),
        ("Let K be the foot of the perpendicular from A to BC", "hl"),
        ("Let K be the point where the bisector of ∠BAC meets BC", "sas"),
    ],
)
def test_a_hint_builds_on_the_students_own_point(base_angles, definition, rule):
    core.hint(base_angles, [])
    hint = core.hint(base_angles, [definition])
    assert (hint.kind, hint.rule) == ("step", rule) and "K" in hint.line


def test_the_ladder_gives_the_line_away_last(base_angles):
    hint = core.hint(base_angles, PROOF[:1])
    assert [("SSS" in rung, "≅" in rung) for rung in hint.ladder] == [
        (False, False),
        (True, False),
        (True, True),
    ]


def test_hints_never_repeat_a_line_and_keep_to_the_rules_allowed():
    read = problem(
        "triangle ABC; M is the midpoint of AB; N is the midpoint of AC",
        "MN ∥ BC",
        "Without: midsegment theorem, converse of intercept theorem\nChecking: strict",
    )
    lines = follow_hints(read, ["AB = 2AM by definition of midpoint"])
    statements = [verdict.statement for verdict in verdicts(read, *lines)]
    assert len(set(statements)) == len(statements) > 3
    assert not any("midsegment" in line or "intercept" in line for line in lines)


def test_a_hint_cites_lines_by_the_numbers_that_the_student_gave_them(base_angles):
    hint = core.hint(base_angles, ["10. Let K be the midpoint of BC", "20. △ABK ≅ △ACK by SSS"])
    assert hint.line.endswith("from 20")


def test_the_backward_hint_says_what_is_enough(base_angles):
    backward = [core.hint(base_angles, PROOF[:n]).backward.text for n in (0, 1, 4)]
    assert "needs a new point" in backward[0]
    assert backward[1].startswith("It is enough to show that △ABK ≅ △ACK.")
    assert backward[2].startswith("Nothing is missing")


def test_the_backward_hint_does_not_give_a_value_away():
    read = problem("triangle ABC; AB = AC; C is between B and D; ∠ACD = 115°", "Find ∠BAC")
    text = core.hint(read, []).backward.text
    assert "enough to find ∠" in text and "65" not in text and "50" not in text


def test_there_is_no_hint_when_finished_or_for_a_false_goal(base_angles):
    assert core.hint(base_angles, PROOF).status == "finished"
    assert core.hint(problem("triangle ABC", "AB = AC"), []).status == "none"


def test_a_search_that_runs_out_of_time_spoils_nothing():
    read = problem("triangle XYZ; XY = XZ", "∠Y = ∠Z", "Without: base angles")
    assert (core.prove(read, timeout=0).status, core.hint(read, [], 0).status) == (
        "unproved",
        "timeout",
    )
    assert core.prove(read, auxiliary=False).auxiliary == ()
    assert core.prove(read).auxiliary == ("Let M be the midpoint of YZ",)


def test_several_processes_can_share_a_search():
    read = problem("triangle PQR; PQ = PR", "∠Q = ∠R", "Without: base angles")
    assert len(core.prove(read, jobs=2).auxiliary) == 1


def test_a_school_problem_is_proved_in_ordinary_angles():
    givens = "triangle ABC; O is the circumcentre of ABC; H is the orthocentre of ABC"
    proof = core.prove(problem(givens, "∠BAH = ∠CAO", "With: contest"))
    assert proof.status == "proved" and not any("∡" in line for line in proof.lines)


def test_taking_a_line_back_takes_its_dependants_and_renumbers_the_rest(base_angles):
    assert tutoring.take_back(base_angles, PROOF, 1) == {2: "AB = AC by given"}
    assert list(tutoring.take_back(base_angles, PROOF, 4)) == [1, 2, 3]
    assert tutoring.take_back(base_angles, PROOF, 2)[6] == "∠ABC = ∠ACB by CPCTC from 3"


def test_a_review_names_the_lines_not_needed_and_a_shorter_proof(base_angles):
    review = tutoring.review(base_angles, PROOF)
    assert review.unneeded == (2, 5) and "shorter" in review.remark
    assert last(base_angles, *review.comparison).complete and len(review.comparison) == 3


def test_a_review_of_the_shortest_proof_offers_a_different_one(base_angles):
    review = tutoring.review(base_angles, core.prove(base_angles).lines)
    assert review.unneeded == () and "another way" in review.remark
    assert last(base_angles, *review.comparison).complete
    assert not any("SSS" in line for line in review.comparison)


def test_guided_options_use_every_fact_picked_and_are_accepted(base_angles):
    offered = tutoring.options(base_angles, PROOF[:1], [1], [1])
    assert offered[0].line == "△ABK ≅ △ACK by SSS"
    assert all(last(base_angles, PROOF[0], option.line).status == "ok" for option in offered)
    assert not any(
        "≅" in option.line for option in tutoring.options(base_angles, PROOF[:1], [], [1])
    )


def test_a_calculation_can_be_finished_in_guided_mode():
    read = problem("triangle ABC; ∠A = 50°; ∠B = 60°", "Find ∠C")
    (first,) = tutoring.options(read, [], [], [])
    answer = tutoring.options(read, [first.line], [1, 2], [1])[0]
    assert last(read, first.line, answer.line).complete


def test_exploring_puts_the_surprise_first_and_each_fact_is_an_exercise():
    sides = "".join(
        f"{m} is the midpoint of {s}\n"
        for m, s in zip("PQRS", ["AB", "BC", "CD", "DA"], strict=True)
    )
    facts = tutoring.explore(f"Given:\nquadrilateral ABCD\n{sides}", timeout=120).discoveries
    assert facts[0].statement.text == "PQRS is a parallelogram" and facts[0].steps > facts[-1].steps
    assert all(core.prove(core.read_problem(fact.exercise)).status == "proved" for fact in facts)


def test_exploring_finds_what_needs_an_auxiliary_point():
    centres = "H is the orthocentre of ABC\nO is the circumcentre of ABC\nG is the centroid of ABC"
    exploration = tutoring.explore(
        f"Given:\ntriangle ABC\n{centres}\nM is the midpoint of BC", timeout=120
    )
    assert exploration.discoveries[0].statement.text == "H, O, G are collinear"
