"""A closure that goes on from an earlier one must be as good as one made afresh."""

from dataclasses import replace

import numpy as np
import pytest

import geometry_core as core
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.hints.goals import goals_of
from geometry_core.geometry.deduction.hints.planner import search_task
from geometry_core.geometry.deduction.setting import open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.matching import figure_index
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.form_selection import forms_for
from geometry_core.geometry.prover.instances import instances_of
from geometry_core.geometry.prover.linear_tables import LinearTable
from geometry_core.geometry.prover.saturation import Saturation, derive
from geometry_core.protocol.deadline import Deadline
from tests.geometry_core.helpers import LIBRARY, slug

SAMPLE = pytest.mark.parametrize("path", LIBRARY[:84:6], ids=slug)


def blank_state(path):
    return ProofState.blank(open_setting(read_document(path.read_text(encoding="utf-8")), None))


def after(state, *lines):
    for line in lines:
        verdict, state = judge(state, line)
        assert verdict.status == "ok", verdict.message
    return state


def with_a_point(state):
    a, b, *_, c = state.figure.points
    return after(state, f"Let Z1 be the midpoint of {a}{b}", f"Let Z2 be the midpoint of {c}Z1")


def task(state):
    return replace(search_task(state, Deadline.after(600)), mixing="goal")


def closure(state, goals=(), earlier=()):
    return Closure(state.knowledge, goals, task(state), earlier)


@SAMPLE
def test_matching_only_what_has_a_new_point_misses_no_instance(path):
    state = blank_state(path)
    forms, deadline = forms_for(state.setting.allowed, frozenset()), Deadline.after(600)

    def instances(state):
        encoding = FactEncoding(state.knowledge.canonicalizer)
        return [set(map(tuple, instances_of(f, encoding, deadline).tolist())) for f in forms]

    before = instances(state)
    grown = with_a_point(state)
    assert FactEncoding(grown.knowledge.canonicalizer).ancestor_indexes
    extended = instances(grown)
    figure_index._cache.clear()
    count = len(state.figure.points)
    for old, both, afresh in zip(before, extended, instances(grown), strict=True):
        assert both == old | {row for row in afresh if max(row) >= count}


@SAMPLE
def test_a_new_point_gives_the_same_facts_as_starting_again(path):
    state = blank_state(path)
    before, grown = closure(state), with_a_point(state)
    extended, afresh = closure(grown, earlier=[before]), closure(grown)
    old = range(len(before.network.costs))
    assert list(map(extended.network.instance, old)) == list(map(before.network.instance, old))
    assert np.isin(afresh.settled_keys, extended.settled_keys).all()
    assert np.isin(extended.settled_keys, [*afresh.settled_keys, *before.settled_keys]).all()


@SAMPLE
def test_a_students_lines_shorten_the_plan_of_an_extended_closure(path):
    lines = core.prove(core.read_problem(path.read_bytes())).lines
    points = [line for line in lines if line.startswith("Let")]
    start = after(blank_state(path), *points)
    later = after(start, *lines[len(points) : -1])
    goals = goals_of(later)
    before = closure(start, goals)
    extended = closure(later, goals, [before])
    assert sum(map(extended.cost_of, goals)) <= sum(map(closure(later, goals).cost_of, goals)) + 1
    assert len(derive(later.knowledge, goals, task(later), Saturation([], extended))) <= 2


def test_a_line_that_already_followed_is_not_eliminated_again(monkeypatch):
    text = "Given:\ntriangle ABC\nAB = AC\nC is between B and D\n∠ACD = 115°\nProve: ∠BAC = 50°"
    state = ProofState.blank(open_setting(read_document(text), None))
    before = closure(state, state.open_goals)
    later = after(state, "∠ABC = ∠ACB by base angles")
    monkeypatch.setattr(
        LinearTable, "_insert", lambda *_: pytest.fail("the table was reduced again")
    )
    goal = later.open_goals[0]
    assert closure(later, [goal], [before]).cost_of(goal) < before.cost_of(goal)


def test_a_closure_made_with_more_rules_is_not_gone_on_from():
    text = "Given:\ntriangle ABC\nAB = AC\nProve: ∠ABC = ∠ACB\nWithout: base angles"
    state = ProofState.blank(open_setting(read_document(text), None))
    free = ProofState.blank(open_setting(read_document(text.partition("Without")[0]), None)).setting
    lenient = closure(
        ProofState.blank(replace(state.setting, allowed=free.allowed)), state.open_goals
    )
    assert lenient.reached and not closure(state, state.open_goals, [lenient]).reached
