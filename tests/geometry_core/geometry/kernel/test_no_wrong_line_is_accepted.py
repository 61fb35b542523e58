"""Mutated lines against figures that the checker has never seen."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

import geometry_core as core
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.setting import open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.layout.least_squares import project
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.semantics.constraint_system import size_of, system_of
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.kinds import POSITION_KINDS
from geometry_core.geometry.terms.statements import Fact
from tests.geometry_core.helpers import IN_THE_PLANE, slug

# Half of the plane exercises, from every course. The independent figures are flat.
SAMPLE = IN_THE_PLANE[::2]


def worked(path):
    problem = core.read_problem(path.read_bytes())
    setting = open_setting(read_document(problem.source_text), problem.position)
    return replace(setting, checking="free"), core.prove(problem, timeout=300).lines


def independent_figure(facts, figure, rng):
    """Fresh coordinates near the figure's, held only by the given facts."""
    system = system_of(facts, figure.points)
    start = np.array([[figure.places[name][0] for name in system.names]] * 3)
    count = len(system.points)
    noise = rng.normal(size=(3, count)) + 1j * rng.normal(size=(3, count))
    start[:, :count] += 1e-3 * size_of(start[0, :count]) * noise
    return system.places(project(system, start))


def is_false(atom, at):
    with np.errstate(all="ignore"):
        return any((abs(test(at)) > 1e-7).any() for test in meaning(atom).zero)


def mutations(line, points, rng):
    statement, _, reason = line.partition(" by ")
    reason = reason.partition(" from ")[0]
    for _ in range(4):
        a, b = rng.sample(points, 2)
        swapped = statement.translate({ord(a): b, ord(b): a})
        spot = rng.choice([m.start() for m in re.finditer("[A-Z]", statement)])
        replaced = statement[:spot] + a + statement[spot + 1 :]
        yield from (f"{swapped} by {reason}", f"{replaced} by {reason}", replaced)
    yield re.sub(r"\d+", lambda m: str(int(m[0]) + 1), statement, count=1) + f" by {reason}"
    yield f"{statement.replace(' = ', ' = 2·', 1)} by {reason}"


def newly_stated(before, after):
    return after.stated[len(before.stated) :]


@pytest.mark.parametrize("path", SAMPLE, ids=slug)
def test_a_mutated_line_that_is_accepted_is_true(path):
    setting, lines = worked(path)
    rng, state, rejected = random.Random(path.name), ProofState.blank(setting), 0
    for line in lines:
        facts = [item.atom for item in state.knowledge.written if item.is_given]
        at = independent_figure(facts, state.figure, np.random.default_rng(1))
        mutants = () if line.startswith("Let") else mutations(line, state.figure.points, rng)
        for mutant in mutants:
            verdict, after = judge(state, mutant)
            rejected += verdict.status != "ok"
            assert not any(is_false(atom, at) for atom in newly_stated(state, after)), mutant
        state = judge(state, line)[1]
    assert state.is_complete and rejected


def without_given(setting, dropped):
    """The figure still meets the given, so only the kernel stands in the way of using it."""
    kept = [item for item in setting.knowledge.written if item is not dropped]
    return replace(setting, knowledge=build_knowledge(setting.figure, kept, strict=False))


@pytest.mark.parametrize("path", SAMPLE, ids=slug)
def test_nothing_is_accepted_that_needs_a_removed_premise(path):
    setting, lines = worked(path)
    lines = [line.partition(" from ")[0] if " by " in line else line for line in lines]
    refused = 0
    for dropped in setting.knowledge.written:
        if isinstance(dropped.atom, Fact) and dropped.atom.kind in POSITION_KINDS:
            continue
        state = ProofState.blank(without_given(setting, dropped))
        for line in lines:
            facts = [item.atom for item in state.knowledge.written if item.is_given]
            at = independent_figure(facts, state.figure, np.random.default_rng(2))
            with_and_without_reason = (
                () if line.startswith("Let") else (line, line.partition(" by ")[0])
            )
            for text in with_and_without_reason:
                after = judge(state, text)[1]
                refused += not newly_stated(state, after)
                wrong = [atom for atom in newly_stated(state, after) if is_false(atom, at)]
                assert not wrong, f"{text}, without {dropped.atom}"
            state = judge(state, line)[1]
    assert refused or len(setting.knowledge.written) == 1
