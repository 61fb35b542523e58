"""The common mistakes each get their own message."""

import pytest

from geometry_core import tutoring
from geometry_core.geometry.deduction.checking.reasons import read_reason
from geometry_core.geometry.deduction.rule_wordings import WHOLE_WORDINGS, WORDINGS, wordings_of
from geometry_core.geometry.rules.table import RULES
from tests.geometry_core.helpers import last, problem

MEDIAN = ("triangle ABC; AB = AC; M is the midpoint of BC", "∠ABC = ∠ACB")
BASE = "∠ABM = ∠ACM by base angles"
SHAPE = ("quadrilateral ABCD; ∠BAC = ∠DCA", "AB ∥ CD")
UNPROVED = ("parallelogram ABCD; M is the midpoint of AC", "∠AMB = ∠CMD")


@pytest.mark.parametrize(
    ("setting", "lines", "mistake", "words"),
    [
        (MEDIAN, ["△ABM ≅ △ACM by SSA"], "ssa", "two different triangles"),
        (MEDIAN, ["△ABM ≅ △ACM by AAA"], "aaa", "not the same size"),
        (
            ("triangle ABC; AB = AC; D lies on segment BC; AD ⊥ BC", "BD = DC"),
            ["△ABD ≅ △ACD by SAS"],
            "ssa",
            "∠BDA is not between them",
        ),
        (MEDIAN, ["△ABM ≅ △CAM by SSS"], "wrong-order", "A with C, B with A and M with M"),
        (UNPROVED, ["ABDC is a parallelogram by given"], "wrong-order", "crosses itself"),
        (SHAPE, ["AB ∥ CD by alternate angles"], "converse", "converse of alternate angles"),
        (MEDIAN, ["∠ABC = ∠ACB by given"], "goal-assumed", "what you have to prove"),
        (SHAPE, ["∠ABD = ∠CDB by alternate angles"], "goal-assumed", "its own goal"),
        (MEDIAN, ["AM ⊥ BC by the diagram"], "from-the-figure", "a picture is not a proof"),
        (MEDIAN, ["AM ⊥ BC by given"], "from-the-figure", "still has to be proved"),
        (UNPROVED, ["∠AMB = ∠CMD by vertical angles"], "from-the-figure", "B, D and M"),
        (MEDIAN, ["∠BAM = ∠CAM by CPCTC"], "missing-premise", "already proved congruent"),
        (MEDIAN, [BASE.partition(" by")[0]], "no-reason", "needs a reason"),
        (MEDIAN, ["∠ABM = ∠ACM by algebra"], "algebra-only", "a fact of geometry"),
        (MEDIAN, ["△ABM ≅ △ACM by SAS or SSS"], "two-reasons", "one step"),
        (
            MEDIAN,
            ["△ABM ≅ △ACM by SSS", BASE, "∠BAM = ∠CAM by CPCTC from 2"],
            "not-cited",
            "cite line 1",
        ),
        (
            MEDIAN,
            ["Let X be where AB and BC meet such that AX = AC"],
            "construction-assumes",
            "AX = AC",
        ),
        (UNPROVED, ["Let X be the point where AB and CD meet"], "no-such-point", "no such point X"),
    ],
)
def test_a_mistake_is_named(setting, lines, mistake, words):
    verdict = last(problem(*setting), *lines)
    assert (verdict.status != "ok", verdict.mistake) == (True, mistake)
    assert words in verdict.message


def test_a_false_line_comes_with_a_figure_and_measurements():
    verdict = last(problem(*MEDIAN), "AB = BC by given")
    a, b, c = (complex(*verdict.counterexample[name]) for name in "ABC")
    assert abs(a - b) == pytest.approx(abs(a - c))
    assert f"AB is about {abs(a - b):.1f} and BC is about {abs(b - c):.1f}" in verdict.message


def test_a_false_line_does_not_give_away_the_value_sought():
    read = problem("triangle ABC; ∠A = 50°; ∠B = 57°", "Find ∠C")
    assert all(
        "73" not in last(read, f"∠C = {guess} by angle sum").message for guess in ("70", "∠A")
    )


def test_barring_a_rule_bars_its_corollaries_and_not_its_converse():
    read = problem(*MEDIAN, "Without: angle sum of a triangle, base angles")
    allowed = tutoring.reasons(read)
    assert "exterior angle of a triangle" not in allowed and "converse of base angles" in allowed


def test_using_keeps_the_basics_and_the_chapters_named():
    allowed = tutoring.reasons(problem(*MEDIAN, "Using: congruence"))
    assert {"SSS", "algebra", "definition of midpoint"} <= set(allowed)
    assert "base angles" not in allowed


def test_contest_rules_are_no_rules_until_an_exercise_brings_them_in():
    assert "Ceva's theorem" not in tutoring.reasons(problem(*MEDIAN))
    assert "Ceva's theorem" in tutoring.reasons(problem(*MEDIAN, "With: contest"))


def test_every_name_of_a_rule_finds_that_rule():
    for rule in RULES.values():
        for name in rule.names:
            assert rule in read_reason(name, (0, 0), tuple("ABC"), "").rules, name


def test_an_if_with_no_condition_is_read_like_the_rest_of_the_reason():
    verdict = last(problem(*MEDIAN), "∠B = ∠C by if, then base angles are equal")
    assert (verdict.status, verdict.reason) == ("ok", "base angles")


def test_a_proof_that_leans_on_the_position_says_so():
    givens = "triangle ABC; D is the foot of the perpendicular from A to BC"
    leaning = last(problem(givens, "BC = BD + DC"), "BC = BD + DC by segment addition")
    general = last(problem(*MEDIAN), "∠B = ∠C by base angles")
    assert "as drawn" in leaning.note and general.complete and not general.note


def test_the_rule_book_has_a_figure_for_each_rule():
    pages = tutoring.rule_book()
    assert [page.name for page in pages] == list(RULES)
    assert [page.name for page in pages if not (page.drawing and page.drawing.strokes)] == []


def test_the_sentence_and_the_wordings_of_a_rule_find_that_rule():
    assert {*WORDINGS, *WHOLE_WORDINGS} <= RULES.keys()
    for rule in RULES.values():
        for text in (rule.sentence, *wordings_of(rule.name)):
            reason = read_reason(text, (0, 0), (), "")
            assert reason and rule in reason.rules, text
