"""The methods of calculation: areas, vectors, complex numbers, full angles and Wu's."""

import random
import re
from itertools import combinations

import pytest

import geometry_core as core
from geometry_core.geometry.calculation.elimination.area_lemmas import eliminate_point
from geometry_core.geometry.calculation.elimination.area_quantities import AreaQuantities
from geometry_core.geometry.calculation.elimination.constructions import PointConstructions
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.tutoring.problems import opened
from tests.geometry_core.helpers import (
    FILES,
    LIBRARY,
    follow_hints,
    last,
    problem,
    slug,
    verdicts,
)

MEDIANS = "triangle ABC; M is the midpoint of BC; N is the midpoint of AC; AM and BN meet at P"
MIDPOINTS = "triangle ABC; M is the midpoint of AB; N is the midpoint of AC"
SAMPLE = pytest.mark.parametrize("path", LIBRARY[20:100:4], ids=slug)


def test_areas_may_be_written_in_any_equal_form_one_point_at_a_time():
    read = problem(MEDIANS, "Find AP/PM", "Method: area")
    lines = ["= S_ABN/S_MBN", "= -[ABN]/S(MBN)", "= 2", "= (S_ABC/2)/(S_BMA/2)", "= 2"]
    assert [(v.status, v.mistake) for v in verdicts(read, *lines)] == [
        ("false", "sign"),
        ("ok", ""),
        ("unjustified", "too-big"),
        ("ok", ""),
        ("ok", ""),
    ]


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("= S_ABX", "unreadable", "no quantity"),
        ("= S_ABN/S_BMC", "false", "zero in this figure"),
        ("eliminate A", "unreadable", "not a constructed point"),
        ("eliminate P", "unjustified", "write out"),
    ],
)
def test_a_faulty_line_of_areas_names_its_cause(line, status, words):
    verdict = last(problem(MEDIANS, "Find AP/PM", "Method: area"), line)
    assert verdict.status == status and words in verdict.message


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        (["AP/PM = S_ABN/S_BMN"], "ok"),
        (["AP/PM = S_ABN/S_BMN", "AP/PM = (S_ABC/2)/(S_BMA/2)"], "ok"),
        (["= S_ABN/S_BMN = (S_ABC/2)/(S_BMA/2) = 2"], "ok"),
        (["= S_ABN/S_MBN = S_ABN/S_BMN"], "false"),
        (["= S_ABN/S_BMN = 3"], "false"),
        (["PM/AP = S_ABN/S_BMN"], "false"),
        (["AP/PM = 2"], "unjustified"),
    ],
)
def test_every_link_of_a_line_of_areas_is_checked(lines, status):
    assert last(problem(MEDIANS, "Find AP/PM", "Method: area"), *lines).status == status


def test_a_division_leaves_its_condition():
    for method, goal, words in (
        ("area", "Find AP/PM", "AM meets BN; B, M and N are not in line"),
        ("wu", "AP = 2PM", "is not parallel to"),
    ):
        read = problem(MEDIANS, goal, f"Method: {method}")
        assert words in last(read, *follow_hints(read)).note


def test_wu_takes_a_multiple_of_a_polynomial_but_no_other():
    read = problem(MIDPOINTS, "MN ∥ BC", "Method: wu")
    lines = ["h1 = x4 - x2", "h1 = y4(2x4 - x2)", "h1 = x4 - x2/2"]
    assert [verdict.status for verdict in verdicts(read, *lines)] == ["false", "false", "ok"]


@pytest.mark.parametrize("method", ["area", "wu"])
def test_a_polynomial_that_vanishes_does_not_prove_the_wrong_branch(method):
    read = problem(MIDPOINTS, "A is between M and B", f"Method: {method}")
    assert core.prove(read).status == "false"
    lines = follow_hints(problem(MIDPOINTS, "M is between A and B", f"Method: {method}"))
    assert not any(verdict.complete for verdict in verdicts(read, *lines))


def test_what_a_method_cannot_prove_is_not_called_false():
    givens = "triangle ABC; D is between A and B; AD + BC = AB + AC/2; AB = BC"
    read = problem(givens, "2AD = AC", "Method: wu")
    assert core.prove(read).status == "unproved"


@SAMPLE
def test_no_false_relation_has_the_remainder_zero(path):
    setting = opened(core.read_problem(path.read_bytes())).method.content.setting
    coordinates, rng = CoordinateModel(setting), random.Random(path.name)
    chain, names = coordinates.chain, setting.figure.points
    assert not any(map(coordinates.evidence.is_nonzero, chain.members.values()))
    for _ in range(4):
        a, b, c, d = (*rng.sample(names, 2), *rng.sample(names, 2))
        for value in (coordinates.dot(a, b, c, d), coordinates.cross(a, b, c, d)):
            assert abs(coordinates.evidence.value(value)) < 1e-9 or not chain.is_zero(
                value.numerator
            )


@SAMPLE
def test_eliminating_a_point_keeps_the_value_of_every_quantity(path):
    setting = opened(core.read_problem(path.read_bytes())).method.content.setting
    q = AreaQuantities(setting.figure)
    constructions = PointConstructions(setting, q, CoordinateModel(setting).follows)
    for y, formulas in constructions.formulas.items():
        for a, b in list(combinations(setting.figure.points[: setting.figure.index[y]], 2))[:3]:
            for value in (
                q.area(a, y, b),
                q.pythagoras(a, y, b),
                q.pythagoras(y, a, b),
                q.square(a, y),
            ):
                after = eliminate_point(q, value, y, formulas[0])
                assert y not in q.points_in(after)
                assert q.figure_values.value(after) == pytest.approx(
                    q.figure_values.value(value), abs=1e-7
                )


@pytest.mark.parametrize(
    ("method", "zero"), [("area", "= S_AMB"), ("vector", "= AM∧AB"), ("complex", "= 2m - a - b")]
)
def test_another_quantity_that_is_zero_is_no_step_towards_the_goal(method, zero):
    givens = "quadrilateral ABCD; M is the midpoint of AB; N is the midpoint of BC"
    givens += "; P is the midpoint of CD; Q is the midpoint of DA"
    task = problem(givens, "MN ∥ QP", f"Method: {method}")
    verdicts = [core.check_line(task, [], zero), core.check_line(task, [zero], "= 0")]
    assert not any(verdict.complete for verdict in verdicts)
    assert verdicts[0].status == "unjustified"


@pytest.mark.parametrize("goal", ["E, F, G, H", "E, G, F, H", "H, E, G, F"])
def test_full_angles_prove_points_concyclic_in_whatever_order_they_are_listed(goal):
    (path,) = [path for path in FILES if "Id: msg-ex5" in (t := path.read_text()) and "full" in t]
    text = re.sub("Prove: .*", f"Prove: {goal} are concyclic", path.read_text())
    assert follow_hints(core.read_problem(text))


@pytest.mark.parametrize("method", ["area", "vector", "complex"])
@pytest.mark.parametrize(
    ("givens", "goal"),
    [
        ("triangle ABC; AH ⊥ BC; BH ⊥ CA", "CH ⊥ AB"),
        ("triangle ABC; M is the midpoint of AB", "A, M, B are collinear"),
        ("triangle ABC; D is the foot of the perpendicular from A to BC", "AD ⊥ DB"),
        (MIDPOINTS, "Find AM/MB"),
    ],
)
def test_where_the_bare_answer_is_refused_the_hints_supply_the_working(method, givens, goal):
    read = problem(givens, goal, f"Method: {method}")
    lines = follow_hints(read)
    assert last(read, *lines).complete
    assert last(read, lines[-1]).mistake == "no-working"


def test_a_multiple_of_the_curve_is_no_working_towards_a_locus():
    read = core.read_problem(
        "Given:\n C lies on a circle with centre O\n OC = 4\n M is the midpoint of AC\n"
        "Fixed:\n O (0, 0)\n A (8, 0)\nLocus: M"
    )
    curve = "(x - 4)^2 + y^2 = 4"
    padded, bare = verdicts(read, "((x - 4)^2 + y^2 - 4)^2 = 0", curve)
    assert (padded.status, bare.mistake) == ("ok", "no-working")
    assert last(read, follow_hints(read)[0], curve).complete
