"""Every form of every rule is tried on figures that are drawn from its premises alone."""

import cmath
from dataclasses import replace

import numpy as np
import pytest

from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.matching.assignments import complete_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.joins import NOTHING_CHOSEN
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules import directed
from geometry_core.geometry.rules.table import RULES, SPATIAL_RULES
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, system_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Fact, points_of
from geometry_core.protocol.deadline import Deadline

WITH_FORMS = [rule for rule in RULES.values() if rule.forms and rule not in SPATIAL_RULES]
each_rule = pytest.mark.parametrize("rule", WITH_FORMS, ids=lambda rule: rule.slug)


def is_coincidence(form):
    return isinstance(form.conclusion, Fact) and form.conclusion.kind == "coincide"


def random_figures(form, seed=0):
    """Obtuse, thin and reflected ones too: nothing is done to make them look good."""
    system = system_of([*form.premises, *form.position], form.variables)
    rng = np.random.default_rng(seed)
    with np.errstate(all="ignore"):
        for _ in range(4):
            if len(trials := solve_in_plane(system, {}, rng, prefer_legible=False)):
                break
    return system.places(trials), len(trials)


def holds(atom, at):
    zero, positive = meaning(atom)
    with np.errstate(all="ignore"):
        return all((abs(test(at)) < 1e-5).all() for test in zero) and all(
            (test(at) > 0).all() for test in positive
        )


def describe(form):
    return f"{'; '.join(map(write, form.premises + form.position))} => {write(form.conclusion)}"


@each_rule
def test_a_rule_holds_on_random_figures(rule):
    for form in rule.forms:
        at, count = random_figures(form)
        if is_coincidence(form):
            assert count == 0, f"the two points can differ: {describe(form)}"
        else:
            assert count, f"no figure meets the premises: {describe(form)}"
            assert holds(form.conclusion, at), describe(form)


@each_rule
def test_the_random_figures_catch_a_rule_with_a_premise_removed(rule):
    for form in rule.forms:
        if isinstance(form.conclusion, Fact) and not meaning(form.conclusion).zero:
            continue
        for premise in form.premises:
            rest = tuple(other for other in form.premises if other is not premise)
            at, count = random_figures(replace(form, premises=rest))
            assert count, describe(form)
            is_caught = not holds(form.conclusion, at)
            assert is_caught, f"{write(premise)} is not needed: {describe(form)}"


def ring(count, radius=1.0):
    return [cmath.rect(radius, 2 * cmath.pi * k / count) for k in range(count)]


CROWDED = {
    "grid": [complex(x, y) for x in range(4) for y in range(3)],
    "honeycomb": [0, *ring(6), 2, 1 + ring(6)[1], 0.5, 2 * ring(6)[1]],
    "wheel": [0, *ring(8), 2**0.5, 0.5**0.5, -(0.5**0.5)],
    "cevians": [0, 6, 2 + 4j, 3, 1 + 2j, 4 + 2j, 2, 3 + 3j, 2 + 2j, 3 + 1j, 8 / 3 + 4j / 3],
}


@pytest.fixture(scope="module", params=CROWDED)
def crowded(request):
    spots = np.array([CROWDED[request.param]], complex)
    names = tuple(f"P{number}" for number in range(spots.shape[1]))
    return Figure(ConstraintSystem(names, (), (), ()), spots, 0)


def test_rules_hold_where_several_letters_stand_for_one_point(crowded):
    """Random figures keep points apart. These are full of coincidences, and all are tried."""
    tried = 0
    for form in (form for rule in WITH_FORMS for form in rule.forms):
        if (
            len(form.variables) > 7
            or (form.is_directed and not form.premises)
            or is_coincidence(form)
        ):
            continue
        named = [Fact("distinct", pair) for pair in pairs_apart(form.conclusion)]
        rows = complete_assignments(
            (*form.premises, *form.position, *named),
            NOTHING_CHOSEN,
            index_figure(crowded),
            Deadline(),
        )
        spots = crowded.coordinates[0][rows.columns(points_of(form.conclusion))]
        at = system_of([], points_of(form.conclusion)).places(spots)
        tried += len(rows)
        # The kernel also requires the conclusion's own conditions of position, from the figure.
        with np.errstate(all="ignore"):
            zero, positive = meaning(form.conclusion)
            is_proper = np.all([test(at) > 1e-6 for test in positive] + [np.ones(len(rows))], 0)
            for test in zero:
                wrong = is_proper & ~(abs(test(at)) < 1e-7)
                example = (
                    dict(zip(rows.variables, rows.array[wrong.argmax()], strict=False))
                    if wrong.any()
                    else {}
                )
                assert not example, f"{describe(form)} at {example}"
    assert tried > 10_000


def test_rules_refer_to_rules_that_exist():
    for rule in RULES.values():
        assert {*rule.corollary_of, rule.converse_of or rule.name} <= set(RULES)
        assert {name for form in rule.forms for name in form.corollary_of} <= set(RULES)
    assert {*directed.BUILT_IN}.union(*directed.EQUIVALENT) <= set(RULES)
    assert len({rule.slug for rule in RULES.values()}) == len(RULES)


def test_a_tacit_form_gets_all_its_points_from_the_fact_that_it_is_about():
    for form in (form for rule in RULES.values() for form in rule.tacit):
        subject = form.premises[0] if form.role == "means" else form.conclusion
        assert set(points_of(subject)) == set(form.variables), describe(form)
