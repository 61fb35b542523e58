"""Proofs about solids, and about inequalities in triangles."""

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import follow_hints, last, problem

CUBE = problem("cube ABCDEFGH; AB = 6", "BD ⊥ AG")
SKEW = problem("tetrahedron ABCD; M is the midpoint of AB; N is the midpoint of CD", "AB ⊥ CD")
MEDIAN = problem("triangle ABC; M is the midpoint of BC; AB < AC", "2AM < AB + AC")


@pytest.mark.parametrize(
    ("lines", "status", "mistake"),
    [
        (["AE ⊥ plane ABCD by perpendicular to two crossing lines"], "ok", ""),
        (["AE is perpendicular to the face ABCD by perpendicular to two crossing lines"], "ok", ""),
        (["AE ⊥ (ABC) by definition of cube", "AE ∥ CG by definition of cube"], "ok", ""),
        (["AB = CG by edges of a cube", "AC = EG by property of a prism"], "ok", ""),
        (["AC = AF by definition of cube"], "unjustified", None),
        (["AG ⊥ plane ABC by perpendicular to two crossing lines"], "false", "false"),
        (["AG ⊥ plane BDE by perpendicular to two crossing lines"], "unjustified", None),
        (["A, C, G, E are coplanar by the figure"], "unjustified", None),
        (
            ["AE ∥ CG by parallel to the same line", "A, C, G, E are coplanar by the figure"],
            "ok",
            "",
        ),
        (["volume(ABCDEFGH) = 216 by volume of a cuboid"], "ok", ""),
        (["volume(ABDE) = 72 by volume of a pyramid"], "false", "false"),
        (["AG² = AB² + AD² + AE² by diagonal of a box"], "ok", ""),
        (["∠(AB, CG) = 60° by angle between two lines"], "false", "false"),
        (["Let X be the point where AG meets plane BDE"], "ok", ""),
        (["Let X be the point where AG and BH meet"], "unreadable", "construction-assumes"),
        (["Let X be the point where AC and BD meet"], "ok", ""),
        (["Let X be the point where EF meets plane ABC"], "false", "no-such-point"),
        (["∡ABC = 90° by definition of square"], "unreadable", None),
        (["AE ⊥ plane ABGH by perpendicular to two crossing lines"], "unreadable", None),
    ],
)
def test_a_line_about_a_cube(lines, status, mistake):
    verdict = last(CUBE, *lines)
    assert verdict.status == status, verdict.message
    assert mistake is None or (verdict.mistake or "") == mistake


def test_a_rule_of_the_plane_waits_until_its_points_are_known_to_be_in_one():
    givens = "cube ABCDEFGH"
    lines = [
        "AE ⊥ plane ABC by perpendicular to two crossing lines",
        "AE ⊥ AC by line perpendicular to a plane",
    ]
    lines += [line.replace("AE", "CG") for line in lines]
    verdict = last(problem(givens, "AE ∥ CG"), *lines, "AE ∥ CG by perpendicular to the same line")
    assert (verdict.status, verdict.mistake) == ("unjustified", "not-in-one-plane")


def test_skew_lines_neither_meet_nor_are_parallel():
    assert last(SKEW, "Let X be the point where AB and CD meet").status == "unreadable"
    assert last(SKEW, "MN ∥ BC by midsegment theorem").status == "false"
    assert core.prove(SKEW).status == "false"


def test_words_of_space_are_refused_in_a_plane_problem():
    verdict = last(MEDIAN, "volume(ABCM) = 0 by algebra")
    assert verdict.status == "unreadable"
    assert "plane figure" in verdict.message


@pytest.mark.parametrize(
    ("givens", "complaint"),
    [
        ("cube ABCDEFGH; AG = AB", "No figure can be drawn"),
        ("cube ABCDEF", "as in ABCDEFGH"),
        ("tetrahedron ABCD; ∡ABC = 30°", "belongs in a plane"),
        ("tetrahedron ABCD; PA ⊥ plane ABCD", "is not a face"),
    ],
)
def test_a_solid_that_cannot_be_is_refused(givens, complaint):
    with pytest.raises(core.ProblemError, match=complaint):
        problem(givens, "AB = BC")


def test_a_stored_solid_is_drawn_as_it_was():
    again = core.read_problem(CUBE.source_text + "# again", CUBE.position)
    assert again.position.keys() == CUBE.position.keys()
    assert all(again.position[name] == pytest.approx(at) for name, at in CUBE.position.items())


def test_three_edges_of_a_cube_are_hidden():
    hidden = tutoring.draw(problem("cube ABCDEFGH", "AB = EF"), []).body.hidden
    assert len(hidden) == 3
    assert len(set.intersection(*(set(edge[1:]) for edge in hidden))) == 1


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        (["AM < AB + BM by triangle inequality"], "ok"),
        (["AB + BM > AM by triangle inequality"], "ok"),
        (["AM - BM < AB by triangle inequality"], "ok"),
        (["AM > AB + BM by triangle inequality"], "false"),
        (["∠ABC > ∠ACB by larger angle opposite the longer side"], "ok"),
        (["∠ABC > ∠ACB by longer side opposite the larger angle"], "unjustified"),
        (["AM < AC by the figure"], "unjustified"),
        (["AM < AC by algebra"], "unjustified"),
        (["2AM < AB + AC by triangle inequality"], "unjustified"),
        (["AB < AC + BC by algebra"], "ok"),
        (["AM < AB + BM by triangle inequality", "AM < AC + CM by algebra"], "ok"),
        (["AM < AB + BM by triangle inequality", "AM < 2AB by algebra"], "unjustified"),
    ],
)
def test_a_line_with_an_inequality(lines, status):
    verdict = last(MEDIAN, *lines)
    assert verdict.status == status or (status, verdict.status) == ("unjustified", "false")


def test_an_inequality_that_only_chose_a_point_is_not_known():
    lines = ["Let D be a point on segment BC such that BD < DC", "BD < DC by given"]
    assert not any(v.status == "ok" for v in [core.check_line(MEDIAN, lines[:1], lines[1])])


@pytest.mark.parametrize(
    ("givens", "goal"),
    [
        ("triangle ABC; D is between B and C", "2AD < AB + BC + CA"),
        ("triangle ABC; AB = AC; D is between B and C", "AD < AB"),
        ("tetrahedron ABCD; AB ⊥ CD; AC ⊥ BD", "AD ⊥ BC"),
        ("cuboid ABCDEFGH; AB = 2; AD = 3; AE = 6", "Find AG"),
    ],
)
def test_hints_finish_a_problem_that_is_not_in_the_library(givens, goal):
    assert follow_hints(problem(givens, goal))
