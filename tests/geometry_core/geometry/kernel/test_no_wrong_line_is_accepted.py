"""Mutated lines against figures that the checker has never seen.

The checker's own figure would refute most false mutants before the kernel saw them. So it is made
to agree with whatever a mutant claims, and the kernel alone stands in the way.
"""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

import geometry_core as core
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.deduction.checking import checker
from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.setting import open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.layout.least_squares import project
from geometry_core.geometry.rules.basics import ALGEBRA
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.semantics.constraint_system import size_of, system_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import POSITION_KINDS
from geometry_core.geometry.terms.statements import Fact, Inequality, atoms
from tests.geometry_core.helpers import IN_THE_PLANE, LIBRARY, problem, slug

# Half of the plane exercises, from every course. The independent figures are flat.
SAMPLE = IN_THE_PLANE[::2]
INEQUALITIES = [
    path for path in LIBRARY if re.search("^Prove:.*[<>]", path.read_text(encoding="utf-8"), re.M)
]
SOLIDS = [path for path in LIBRARY if path not in IN_THE_PLANE][::3]


def worked(exercise):
    setting = open_setting(read_document(exercise.source_text), exercise.position)
    return replace(setting, checking="free"), core.prove(exercise, timeout=300).lines


def independent_figure(facts, figure, rng):
    """Fresh coordinates near the figure's, held only by the given facts."""
    system = system_of(facts, figure.points)
    start = np.array([[figure.places[name][0] for name in system.names]] * 3)
    count = len(system.points)
    noise = rng.normal(size=(3, count)) + 1j * rng.normal(size=(3, count))
    start[:, :count] += 1e-3 * size_of(start[0, :count]) * noise
    return system.places(project(system, start))


def is_false(atom, at, figure):
    """The positive constraints of a fact are those of position, which the figure may supply."""
    zero, positive = figure.meaning(atom)
    with np.errstate(all="ignore"):
        if isinstance(atom, Inequality):
            return any(np.any(test(at) < 1e-12) for test in positive)
        return any(np.any(abs(test(at)) > 1e-7) for test in zero)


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
    if "<" in statement or ">" in statement:
        yield f"{statement.replace(' < ', ' < 0.1·').replace(' > ', ' > 10·')} by {reason}"
        yield f"{statement.translate(str.maketrans('<>', '><'))} by {reason}"


def newly_stated(before, after):
    return after.stated[len(before.stated) :]


def judge_unrefuted(state, line):
    """The line's claims, and those that are accepted when the figure agrees with them all."""
    claims, refutation = [], Figure.refutation

    def agreeing(figure, atom):
        return None if atom in claims else refutation(figure, atom)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checker, "refute", lambda _, stated, span: claims.extend(stated))
        patch.setattr(Figure, "refutation", agreeing)
        after = judge(state, line)[1]
    return claims, newly_stated(state, after)


def false_mutants(setting, lines, seed):
    """The false mutants of a proof's lines, each with whether it was accepted."""
    rng, state, outcomes = random.Random(seed), ProofState.blank(setting), {}
    for line in lines:
        figure = state.figure
        facts = [item.atom for item in state.knowledge.written if item.is_given]
        at = figure.places
        if not figure.is_solid:
            at = independent_figure(facts, figure, np.random.default_rng(1))
        for mutant in () if line.startswith("Let") else mutations(line, figure.points, rng):
            claims, accepted = judge_unrefuted(state, mutant)
            if any(is_false(atom, at, figure) for atom in claims):
                outcomes[mutant] = outcomes.get(mutant) or bool(accepted)
        state = judge(state, line)[1]
    assert state.is_complete
    return outcomes


@pytest.mark.parametrize("path", dict.fromkeys(SAMPLE + INEQUALITIES + SOLIDS), ids=slug)
def test_a_mutated_line_that_is_accepted_is_true(path):
    outcomes = false_mutants(*worked(core.read_problem(path.read_bytes())), path.name)
    assert outcomes
    assert [mutant for mutant, is_accepted in outcomes.items() if is_accepted] == []


def accept_everything(statements, rules, matcher):
    return [step.Accepted(atom, ALGEBRA) for atom in atoms(statements)]


ANGLES = ("triangle ABC; AB = AC; ∠BAC = 40°", "Find ∠ABC")
DETOUR = ("triangle ABC; D is between B and C", "2AD < AB + BC + CA")
FAULTS = {
    "justifier-on-equations": (ANGLES, checker, "justify_line", accept_everything),
    "justifier-on-inequalities": (DETOUR, checker, "justify_line", accept_everything),
    "any-conclusion": (ANGLES, step, "_concludes", lambda *_: []),
    "any-consequence": (ANGLES, Knowledge, "implies", lambda *_: True),
    "any-direction": (DETOUR, step, "_point_the_same_way", lambda *_: True),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_mutants_catch_a_faulty_checker(fault, monkeypatch):
    exercise, *replacement = FAULTS[fault]
    setting, lines = worked(problem(*exercise))
    monkeypatch.setattr(*replacement)
    assert any(false_mutants(setting, lines, fault).values())


def without_given(setting, dropped):
    """The figure still meets the given, so only the kernel stands in the way of using it."""
    kept = [item for item in setting.knowledge.written if item is not dropped]
    return replace(setting, knowledge=build_knowledge(setting.figure, kept, strict=False))


@pytest.mark.parametrize("path", SAMPLE, ids=slug)
def test_nothing_is_accepted_that_needs_a_removed_premise(path):
    setting, lines = worked(core.read_problem(path.read_bytes()))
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
                wrong = [
                    atom for atom in newly_stated(state, after) if is_false(atom, at, state.figure)
                ]
                assert not wrong, f"{text}, without {dropped.atom}"
            state = judge(state, line)[1]
    assert refused or len(setting.knowledge.written) == 1
