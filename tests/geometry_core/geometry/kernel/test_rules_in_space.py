"""The rules that need no plane are tried on solids that are drawn from their premises alone."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from geometry_core.geometry.layout.solid_figure import solve_in_space
from geometry_core.geometry.matching.assignments import complete_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.joins import NOTHING_CHOSEN
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.semantics import space_meaning
from geometry_core.geometry.semantics.solid import Solid, solid_system_of
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Fact, points_of
from geometry_core.protocol.deadline import Deadline
from tests.geometry_core.geometry.kernel.test_rules_are_sound import describe

IN_SPACE = [rule for rule in RULES.values() if rule.in_space]


def truth(form):
    """Of the conclusion, in each of some random solids."""
    system = solid_system_of([*form.premises, *form.position, *form.coplanarity], form.variables)
    rng = np.random.default_rng(0)
    with np.errstate(all="ignore"):
        trials = next(
            (f for _ in range(6) if len(f := solve_in_space(system, rng, trial_count=12))), None
        )
        assert trials is not None, f"no solid meets the premises: {describe(form)}"
        tests = space_meaning.meaning(form.conclusion)
        values = [abs(test(system.places(trials))) < 1e-5 for test in tests.zero]
        return np.all(values or [test(system.places(trials)) > 0 for test in tests.positive], 0)


@pytest.mark.parametrize("rule", IN_SPACE, ids=lambda rule: rule.slug)
def test_a_rule_holds_on_random_solids(rule):
    for form in (form for form in rule.forms if not form.is_directed):
        assert truth(form).all(), describe(form)


@pytest.mark.parametrize("name", ["perpendicular to the same line", "opposite sides equal"])
def test_random_solids_catch_a_rule_of_the_plane(name):
    form = replace(RULES[name], in_space=True).forms[0]
    assert not truth(replace(form, position=())).all()


def test_rules_hold_in_a_cube_where_several_letters_stand_for_one_point():
    spots = np.array([[*product((0, 2), repeat=3), (1, 1, 0), (1, 1, 1)]], float)
    system = solid_system_of([], tuple(f"P{number}" for number in range(spots.shape[1])))
    cube, tried = Solid(system, system.trials(spots, np.zeros((1, 0))), 0), 0
    for form in (form for rule in IN_SPACE for form in rule.forms):
        if len(form.variables) > 6 or form.is_directed:
            continue
        named = [Fact("distinct", pair) for pair in pairs_apart(form.conclusion)]
        conditions = (*form.premises, *form.position, *form.coplanarity, *named)
        rows = complete_assignments(conditions, NOTHING_CHOSEN, index_figure(cube), Deadline())
        names, tried = points_of(form.conclusion), tried + len(rows)
        at = index_figure(cube).places(names, rows.columns(names))
        with np.errstate(all="ignore"):
            zero, positive = space_meaning.meaning(form.conclusion)
            is_proper = np.all([test(at) > 1e-6 for test in positive] + [np.ones(len(rows))], 0)
            for test in zero:
                assert not (is_proper & (abs(test(at)) > 1e-5)).any(), describe(form)
    assert tried > 10_000
