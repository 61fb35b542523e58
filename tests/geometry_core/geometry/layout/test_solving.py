"""The diagram solvers: propagation, groups and clusters, freedoms, and orders in space."""

import random

import numpy as np
import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.deduction.setting import open_setting
from geometry_core.geometry.layout.decomposition import alternative_plans
from geometry_core.geometry.layout.placement import place_points, plan_placement
from geometry_core.geometry.layout.plane_figure import draw_plane_figure
from geometry_core.geometry.layout.spatial_order import LINE, PLANE, POINT, SpatialScene
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import Equation, Fact, angle, atoms, length
from tests.geometry_core.helpers import IN_THE_PLANE, follow_hints

_PROPERTIES = {
    "midpoint": {"between": "102", "equal": "0102"},
    "foot": {"collinear": "230", "perpendicular": "0123"},
    "meet": {"collinear": "120 340"},
    "parallelogram": {"quadrilateral": "0123", "parallel": "0123 0312"},
    "rectangle": {"quadrilateral": "0123", "perpendicular": "0112 1223 2330"},
    "rhombus": {"quadrilateral": "0123", "equal": "0112 1223 2330"},
    "square": {"quadrilateral": "0123", "equal": "0112 1223 2330", "perpendicular": "0112"},
    "circumcentre": {"triangle": "123", "equal": "0102 0203"},
    "orthocentre": {"triangle": "123", "perpendicular": "1023 2031"},
    "incentre": {"inside": "0123", "bisected": "0123 0231"},
    "bisects": {"inside_angle": "0123", "bisected": "0123"},
    "reflection": {"opposite_sides": "0123", "equal": "2021 3031"},
}


def declarative(atom):
    """What holds of a point, in place of how it is made."""
    if not isinstance(atom, Fact) or atom.kind not in _PROPERTIES:
        return [atom]
    statements = [
        (k, p) for k, groups in _PROPERTIES[atom.kind].items() for p in pick(atom.points, groups)
    ]
    return [
        Equation(length(*p[:2]), length(*p[2:]))
        if kind == "equal"
        else Equation(angle(p[1], p[2], p[0]), angle(p[0], p[2], p[3]))
        if kind == "bisected"
        else Fact(kind, p)
        for kind, p in statements
    ]


def setting_of(givens):
    return open_setting(read_document(f"Given: {givens}"), None, needs_goal=False)


def test_library_figures_are_redrawn_from_shuffled_declarative_givens():
    missed = []
    for path in IN_THE_PLANE:
        original = atoms(
            open_setting(read_document(path.read_text("utf-8")), None).problem.statements
        )
        statements = [part for atom in original for part in declarative(atom)]
        random.Random(path.name).shuffle(statements)
        figure = draw_plane_figure(statements, seed_of(statements), {})
        missed += [] if figure and all(map(figure.holds, original)) else [path.name]
    assert len(missed) <= 0.02 * len(IN_THE_PLANE), missed


@pytest.mark.parametrize(
    ("givens", "guide"),
    [
        (
            "BC = 4; ED = 2; XC = 2; XD = 3; ∠ABC = 80°; ∠DEA = 135°; XC ⊥ CB; XD ⊥ DE; BA ⊥ AE",
            "LineGuide",
        ),
        ("AC = 10; BD = 8; ∠ABC = 80°; ∠ADC = 95°; AC ⊥ BD", "TranslatedGuide"),
        ("AB = 10; M is the midpoint of BC; AM = 7; ∠ACB = 80°", "ScaledGuide"),
    ],
)
def test_propagation_draws_without_any_numerical_step(givens, guide):
    system, rng = setting_of(givens).figure.system, np.random.default_rng(0)
    with np.errstate(all="ignore"):
        steps = next(alternative_plans(system, plan_placement(system)))
        guesses = rng.normal(size=(40, len(system.names), 2)) @ np.array([3, 3j])
        assert system.satisfied(place_points(system, steps, guesses, rng, 8.0, {}, False)).any()
    assert not any(step.solve for step in steps)
    assert guide in {type(used).__name__ for step in steps for used in step.guides}


def test_only_the_smallest_coupled_part_is_solved_together():
    bars = (
        "AB = 4; BC = 5; CA = 6; DE = 3; EF = 3.5; FD = 4; AD = 5; BE = 4; CF = 6; GD = 3; GF = 3"
    )
    system = setting_of(bars).figure.system
    with np.errstate(all="ignore"):
        (steps,) = alternative_plans(system, plan_placement(system))
    assert {frozenset(s.group) for s in steps if s.group[1:]} in (
        {frozenset("DEF")},
        {frozenset("ABC")},
    )


@pytest.mark.parametrize(
    ("givens", "freedoms", "is_size_free", "redundant", "solutions"),
    [
        ("triangle ABC", 2, True, (), 0),
        ("parallelogram ABCD\nAB = CD", 2, True, ("AB = CD",), 0),
        ("triangle ABC\nAB = 4\nBC = 3\n∠BAC = 40°", 0, False, (), 2),
        ("AB = BC = CD = DE = EA = 1\nAD = DB\nAC = CE", 0, False, (), 6),
        ("cuboid ABCDEFGH\nAB = 2", 2, False, (), 0),
    ],
)
def test_an_author_is_told_how_far_the_givens_fix_the_figure(
    givens, freedoms, is_size_free, redundant, solutions
):
    report = tutoring.constraints(f"Given:\n{givens}")
    assert (report.freedoms, report.is_size_free, report.redundant) == (
        freedoms,
        is_size_free,
        redundant,
    )
    assert len(report.solutions) == solutions


def test_the_sketch_of_a_solution_picks_it():
    text = "Given: triangle ABC; AB = 4; BC = 3; ∠BAC = 40°\n"
    sides = set()
    for sketch, _ in tutoring.constraints(text).solutions:
        at = core.read_problem(f"{text}Sketch:\n{sketch}Find: AC").position
        sides.add(round(abs(complex(*at["A"]) - complex(*at["C"])), 2))
    assert sides == {1.52, 4.61}


@pytest.mark.parametrize("seed", range(5))
def test_an_order_in_space_builds_a_model_that_meets_every_constraint(seed):
    kinds = {"p": POINT, "q": POINT, "l": LINE, "m": LINE, "G": PLANE, "H": PLANE, "K": PLANE}
    ties = [("on", *pair) for pair in ("pl", "ql", "qm", "lG", "lH", "pK")]
    ties += [("perpendicular", *pair) for pair in ("GK", "HK", "lm")]
    built = SpatialScene(dict(random.Random(seed).sample(list(kinds.items()), 7)), ties).complete(
        {}
    )
    vector, origin = ({name: flat[part] for name, flat in built.items()} for part in (1, 0))
    assert abs(vector["l"] @ vector["K"]) == pytest.approx(1)
    assert abs(vector["G"] @ vector["H"]) < 1 - 1e-7
    assert [vector[a] @ vector[b] for a, b in ("GK", "HK", "lm", "lG", "lH")] == pytest.approx(
        [0] * 5, abs=1e-9
    )
    assert [(origin[p] - origin[h]) @ vector[h] for p, h in ("pG", "qH", "pK")] == pytest.approx(
        [0] * 3, abs=1e-9
    )


def test_a_cluster_whose_count_hides_a_repeated_constraint_is_not_rigid():
    bars = ", ".join(f"[{a}, {b}]" for a, b in ("AB", "AC", "AD", "BC", "BD", "CD", "DE"))
    problem = core.read_problem(f"Procedure: Rigid clusters\nGiven: g = [{bars}]")
    *earlier, final = follow_hints(problem)
    assert "can still move" in core.check_line(problem, earlier, final).note
