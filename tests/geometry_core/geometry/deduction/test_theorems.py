"""Authors' theorems as reasons."""

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import follow_hints, last, problem


def midpoints(corners, middles):
    sides = (corners[i] + corners[(i + 1) % 4] for i in range(4))
    halves = (f"{m} is the midpoint of {side}" for m, side in zip(middles, sides, strict=True))
    return f"quadrilateral {corners}; " + "; ".join(halves)


def named(name, givens, goal, extra="", lines=None):
    read = problem(givens, goal, extra)
    return tutoring.theorem(read, name, lines or core.prove(read).lines)


@pytest.fixture(scope="module")
def varignon():
    return named("Varignon's theorem", midpoints("ABCD", "PQRS"), "PQRS is a parallelogram")


def other(extra, givens=None):
    return problem(givens or midpoints("WXYZ", "KLMN"), "KL = MN", extra)


@pytest.mark.parametrize("reason", ["Varignon's theorem", "varignon", "Varignons thm", "Varginon"])
def test_a_theorem_is_cited_by_name_under_any_letters(varignon, reason):
    verdict = last(other(varignon.text), f"LMNK is a parallelogram by {reason}")
    assert (verdict.status, verdict.reason, verdict.rule) == ("ok", varignon.name, varignon.slug)


def test_it_is_no_reason_in_a_file_that_lacks_it():
    assert last(other(""), "KLMN is a parallelogram by Varignon").status == "unreadable"


def test_its_premises_must_be_known_and_not_merely_true(varignon):
    givens = midpoints("WXYZ", "KLMN").replace(
        "N is the midpoint of ZW", "N lies on segment ZW; KN ∥ XZ"
    )
    verdict = last(other(varignon.text, givens), "KLMN is a parallelogram by Varignon")
    assert (verdict.status, verdict.mistake) == ("unjustified", "missing-premise")


def test_hints_cite_it(varignon):
    lines = follow_hints(other(varignon.text))
    assert len(lines) == 2 and "by Varignon's theorem" in lines[0]


def test_a_theorem_that_does_not_apply_changes_no_hint(varignon):
    read = problem("triangle ABC; AB = AC", "∠B = ∠C", f"Without: base angles\n{varignon.text}")
    assert core.hint(read, []).line == "Let M be the midpoint of BC"


def test_it_serves_where_the_chapters_of_its_proof_are_not_taught(varignon):
    line = "KLMN is a parallelogram by Varignon"
    assert last(other(f"Taught: parallels\n{varignon.text}"), line).status == "ok"


def test_barring_a_rule_bars_the_theorems_that_rest_on_it():
    lemma = named("twin lemma", "triangle ABC; AB = AC", "∠B = ∠C")
    read = problem("triangle XYZ; XY = XZ", "∠Y = ∠Z", f"Without: base angles\n{lemma.text}")
    assert last(read, "∠Y = ∠Z by twin lemma").mistake == "barred" and read.theorems == ()


def test_it_says_when_it_depends_on_position():
    givens = "triangle ABC; D lies on line AB; AB = BC"
    sketch = "Sketch: A (0, 0), B (4, 0), C (5, 3.9), D ({}, 0)\n"
    lines = [
        "∠BAC = ∠BCA by base angles",
        "∠CBD = ∠BAC + ∠BCA by exterior angle theorem",
        "∠CBD = 2∠BAC by algebra",
    ]
    detour = named("long lemma", givens, "∠CBD = 2∠BAC", sketch.format(7), lines)
    assert "proved for when" in detour.sentence
    beyond, within = (problem(givens, "AB = BC", sketch.format(x) + detour.text) for x in (6, 2))
    assert last(beyond, "∠CBD = 2∠BAC by long lemma").status == "ok"
    assert last(within, "∠CBD = 2∠BAC by long lemma").status == "false"


def test_a_true_conclusion_is_refused_where_the_proof_would_fail():
    givens = "triangle ABC; D lies on line BC; AD ⊥ BC; AB = AC; E lies on line AD"
    sketch = "Sketch: A (0, 5), B (-2, 0), C (2, 0), D (0, 0), E (0, {})\n"
    lines = [
        "△ABD ≅ △ACD by HL",
        "∠BAE = ∠CAE by CPCTC",
        "△BAE ≅ △CAE by SAS",
        "BE = CE by CPCTC",
    ]
    lemma = named("arrow lemma", givens, "BE = CE", sketch.format(2), lines)
    below, above = (problem(givens, "BE = CE", sketch.format(y) + lemma.text) for y in (-3, 8))
    assert last(below, "BE = CE by arrow lemma").complete
    refused = last(above, "BE = CE by arrow lemma")
    assert (refused.status, refused.mistake) == ("unjustified", "other-position")
    assert not any("arrow" in line for line in follow_hints(above))


def test_a_proof_with_points_of_its_own_and_a_theorem_within_it(varignon):
    inner = named("opposite lemma", midpoints("ABCD", "PQRS"), "PQ = RS", varignon.text)
    assert "| Theorem: Varignon" in inner.text
    assert last(other(inner.text), "KL = MN by opposite lemma").complete
    lemma = named("twin lemma", "triangle ABC; AB = AC", "∠B = ∠C", "Without: base angles")
    read = problem("triangle MPQ; MP = MQ", "∠P = ∠Q", lemma.text)
    assert "Let M" in lemma.text and last(read, "∠P = ∠Q by twin lemma").complete


def test_a_file_cannot_bring_in_a_theorem_that_it_does_not_prove(varignon):
    unproved = varignon.text.partition("  | Proof:")[0]
    with pytest.raises(core.ProblemError, match=r"In the theorem .* proof is not complete"):
        other(unproved)


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("SAS", "already a name"),
        ("the theorem", "a name in words"),
        ("lemma from 3", "would not be read"),
        ("x" * 61, "60 characters"),
    ],
)
def test_a_name_must_be_one_that_students_can_cite(name, complaint):
    with pytest.raises(core.ProblemError, match=complaint):
        named(name, "triangle ABC; AB = AC", "∠B = ∠C")


def test_a_name_with_a_control_character_is_refused():
    with pytest.raises(core.ProblemError, match="a name in words"):
        named("hour\x02glass trick", "triangle ABC; AB = AC", "∠B = ∠C")


def test_a_theorem_too_deep_to_be_carried_is_refused_when_named():
    text, lines = "", ["∠B = ∠C by base angles"]
    with pytest.raises(core.ProblemError, match="5 deep"):
        for colour in ("red", "green", "blue", "pink", "grey", "gold"):
            text = named(f"{colour} lemma", "triangle ABC; AB = AC", "∠B = ∠C", text, lines).text
            lines = [f"∠B = ∠C by {colour} lemma"]
    assert lines == ["∠B = ∠C by grey lemma"]


def test_a_lemma_may_share_a_word_with_a_rule_and_leaves_that_rule_its_name():
    lemma = named("midpoint lemma", "triangle ABC; AB = AC", "∠B = ∠C")
    read = problem("triangle XYZ; XY = XZ; M is the midpoint of YZ", "∠Y = ∠Z", lemma.text)
    assert last(read, "∠Y = ∠Z by midpoint lemma").reason == "midpoint lemma"
    assert last(read, "YM = MZ by midpoint").status == "ok"


def test_a_theorem_must_keep_to_the_only_rules_allowed():
    lemma = named("twin lemma", "triangle ABC; AB = AC", "∠B = ∠C")
    for rules, status in (("SSS, CPCTC", "unjustified"), ("base angles", "ok")):
        read = problem("triangle XYZ; XY = XZ", "∠Y = ∠Z", f"Using: {rules}\n{lemma.text}")
        assert last(read, "∠Y = ∠Z by twin lemma").status == status
