"""Problems in AlphaGeometry's notation. These were made up for the tests."""

import pytest

import geometry_core as core
from geometry_core.geometry.reading.alphageometry_templates import CONSTRUCTIONS
from tests.geometry_core.helpers import verdicts

T = "a b c = triangle a b c;"
CIRCLES = "o a = segment o a; w b = segment w b;"
# For each construction, a problem whose goal holds only if it was read and drawn rightly.
PROBLEMS = {
    "angle_bisector": f"{T} x = angle_bisector x a b c ? eqangle b a b x b x b c",
    "angle_mirror": f"{T} x = angle_mirror x a b c ? eqangle b x b c b c b a",
    "circle": f"{T} x = circle x a b c ? cong x a x c",
    "circumcenter": f"{T} x = circumcenter a b c ? cong x b x c",
    "eq_quadrangle": "a b c d = eq_quadrangle a b c d ? cong a d b c",
    "eq_trapezoid": "a b c d = eq_trapezoid a b c d ? cyclic a b c d",
    "eq_triangle": "b c = segment b c; x = eq_triangle x b c ? eqangle b x b c c b c x",
    "eqangle2": f"{T} x = eqangle2 x a b c ? eqangle a b a x c x c b",
    "eqdia_quadrangle": "a b c d = eqdia_quadrangle a b c d ? cong a c b d",
    "eqdistance": f"{T} x = eqdistance x a b c ? cong a x b c",
    "foot": f"{T} x = foot x a b c ? perp a x b x",
    "free": "a = free a; b = free b; m = midpoint m a b ? cong m a m b",
    "incenter": f"{T} x = incenter x a b c ? eqangle b c b x b x b a",
    "incenter2": f"{T} x y z i = incenter2 x y z i a b c ? cong a y a z",
    "excenter": f"{T} i = incenter i a b c; x = excenter x a b c ? perp b i b x",
    "excenter2": f"{T} x y z i = excenter2 x y z i a b c ? cong b x b z",
    "centroid": f"{T} x y z i = centroid x y z i a b c ? para x y a b",
    "ninepoints": f"{T} x y z i = ninepoints x y z i a b c ? cong i x i z",
    "intersection_cc": f"{T} x = intersection_cc x a b c ? perp x c a b",
    "intersection_lc": f"{T} x = intersection_lc x a c b ? eqangle x c x b b x b c",
    "intersection_ll": f"{T} d = free d; x = intersection_ll x a b c d ? coll x c d",
    "intersection_lp": f"{T} d = free d; x = intersection_lp x a b c a d ? para c x a d",
    "intersection_lt": f"{T} x = intersection_lt x a b c a c ? perp c x c a",
    "intersection_pp": f"{T} x = intersection_pp x a b c c a b ? cong a x b c",
    "intersection_tt": f"{T} x = intersection_tt x b a b c a c ? cyclic a b c x",
    "iso_triangle": "a b c = iso_triangle a b c ? eqangle b a b c c b c a",
    "lc_tangent": "a o = segment a o; x = lc_tangent x a o ? perp a x a o",
    "midpoint": f"{T} x = midpoint x a b ? cong x a x b",
    "mirror": f"{T} x = mirror x a b ? midp b a x",
    "nsquare": "a b = segment a b; x = nsquare x a b ? eqangle b a b x x b x a",
    "psquare": "a b = segment a b; x = psquare x a b ? eqangle b a b x x b x a",
    "on_aline": f"{T} x = on_aline x a b a b c ? eqangle a x a b b a b c",
    "on_aline2": f"{T} x = on_aline2 x a b a c b ? cyclic a b c x",
    "on_bline": "a b = segment a b; x = on_bline x a b ? eqangle a x a b b a b x",
    "on_circle": f"{T} x = on_circle x a b; y = on_circle y a c ? cong a y a c",
    "on_line": f"{T} x = on_line x a b ? coll b x a",
    "on_pline": f"{T} x = on_pline x a b c ? eqangle a x a b b c b a",
    "on_tline": f"{T} x = on_tline x a b c ? perp b c a x",
    "orthocenter": f"{T} x = orthocenter x a b c ? perp x c a b",
    "parallelogram": f"{T} x = parallelogram a b c x ? cong a x b c",
    "pentagon": "a b c d e = pentagon a b c d e; m = midpoint m a c ? cong m a m c",
    "quadrangle": "a b c d = quadrangle a b c d; m = midpoint m a c ? coll m a c",
    "r_trapezoid": "a b c d = r_trapezoid a b c d ? perp a d d c",
    "r_triangle": "a b c = r_triangle a b c; m = midpoint m b c ? cong m a m b",
    "rectangle": "a b c d = rectangle a b c d ? cong a c b d",
    "reflect": f"{T} x = reflect x a b c ? contri a b c x b c",
    "risos": "a b c = risos a b c ? aconst b a b c 1pi/4",
    "s_angle": "a b = segment a b; x = s_angle a b x 30 ? aconst b a b x 30o",
    "segment": "a b = segment a b; m = midpoint m a b ? rconst a m a b 1/2",
    "shift": f"{T} x = shift x a b c ? para x a b c",
    "square": "a b = segment a b; x y = square a b x y ? perp a x b y",
    "isquare": "a b c d = isquare a b c d ? cong a c b d",
    "trapezoid": "a b c d = trapezoid a b c d; x = intersection_ll a c b d ? simtri x a b x c d",
    "triangle": f"{T} m = midpoint m a b; n = midpoint n a c ? eqratio a m a b a n a c",
    "triangle12": "a b c = triangle12 a b c; m = midpoint m a c ? cong a b a m",
    "2l1c": "o a = segment o a; b = on_circle b o a; c = free c;"
    " x y z i = 2l1c a b c o ? cong c x c y",
    "e5128": "c b = segment c b; d = on_circle d c b; a = on_tline a b b c;"
    " x y = e5128 a b c d ? cong c x c d",
    "3peq": f"{T} x y z = 3peq x y z a b c ? cong z x z y",
    "trisect": f"{T} x y = trisect x y a b c ? eqangle b a b x b y b c",
    "trisegment": "a b = segment a b; x y = trisegment x y a b ? cong a x y b",
    "on_dia": "a b = segment a b; x = on_dia x a b; m = midpoint m a b ? cong m x m a",
    "ieq_triangle": "a b c = ieq_triangle a b c ? eqangle a b a c c a c b",
    "on_opline": "a b = segment a b; x = on_opline x a b ? coll x b a",
    "cc_tangent0": f"{CIRCLES} x y = cc_tangent0 x y o a w b ? para o x w y",
    "cc_tangent": f"{CIRCLES} x y z i = cc_tangent x y z i o a w b ? para o z w i",
    "eqangle3": f"{T} x = eqangle3 x a b c a b ? cyclic a b c x",
    "tangent": f"{T} x y = tangent x y a b c ? cong a x a y",
    "on_circum": f"{T} x = on_circum x a b c ? eqangle x a x b c a c b",
}


def test_every_construction_has_a_problem():
    assert set(PROBLEMS) == set(CONSTRUCTIONS)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_construction_becomes_an_ordinary_problem_with_a_complete_proof(name):
    proof = core.prove(core.read_problem(f"{name}\n{PROBLEMS[name]}"), 120, auxiliary=False)
    assert proof.status == "proved"
    again = core.read_problem(proof.text)
    assert verdicts(again, *again.lines)[-1].complete


def test_the_givens_are_the_problems_own_and_no_others():
    read = core.read_problem(
        f"name\n{T} foot_a = foot foot_a a b c; m = midpoint a b ? cong m a m foot_a"
    )
    assert [given.text for given in read.givens] == [
        "ABC is a triangle",
        "F1 is the foot of the perpendicular from A to BC",
        "M is the midpoint of AB",
    ]


def test_of_two_results_the_one_where_the_goal_holds_is_drawn():
    both = f"{T} x = on_pline x a b c, eqdistance x c a b"
    for goal in ("para a b c x", "cyclic a b c x"):
        assert core.prove(core.read_problem(f"name\n{both} ? {goal}"), 60).status == "proved"


def test_a_false_goal_gets_a_figure_that_refutes_it():
    proof = core.prove(core.read_problem(f"name\n{T} m = midpoint m b c ? perp a m b c"))
    a, b, c, m = (complex(*proof.counterexample[name]) for name in "ABCM")
    assert proof.status == "false"
    assert abs(m - (b + c) / 2) < 1e-9 < 1e-3 < abs(((a - m) / (b - c)).real)


def test_a_list_is_split_and_a_bad_problem_names_its_line():
    listed = f"one\r\n{PROBLEMS['foot']}\r\n\r\ntwo\r\n{T} x = wobble x a ? coll a b x\r\n"
    (first, good), (second, bad) = core.split_problems(listed.encode("utf-16"))
    assert (first, second, core.read_problem(good).headers["title"]) == ("one", "two", "one")
    with pytest.raises(core.ProblemError, match="Line 5: “wobble” is not a known construction"):
        core.read_problem(bad)
