"""Every built-in exercise of deduction can be read, solved, and finished by its hints."""

import random
from functools import cache

import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.geometry.rules.table import RULES
from tests.geometry_core.helpers import LIBRARY, follow_hints, slug, verdicts

each_exercise = pytest.mark.parametrize("path", LIBRARY, ids=slug)
CATALOGUE_IDS = {
    *(f"msg-ex{number}" for number in range(1, 7)),
    *("fp-ex1", "dolz-ex4", "tait-s31a", "tait-s31b", "tait-3.13"),
}


@cache
def solved(path):
    problem = core.read_problem(path.read_bytes())
    return problem, core.prove(problem, timeout=300)


@each_exercise
def test_an_exercise_is_proved_and_its_proof_is_a_complete_file(path):
    _, proof = solved(path)
    assert proof.status == "proved"
    again = core.read_problem(proof.text)
    judged = verdicts(again, *again.lines)
    assert [verdict.status for verdict in judged] == ["ok"] * len(proof.lines)
    assert judged[-1].complete


@each_exercise
def test_an_exercise_is_not_solved_by_citing_itself(path):
    problem, _ = solved(path)
    goal = (
        problem.goal.text if problem.task == "Prove" else solved(path)[1].lines[-1].split(" by ")[0]
    )
    cited = [name for name in RULES if core.check_line(problem, [], f"{goal} by {name}").complete]
    assert cited == []


@each_exercise
def test_hints_finish_an_exercise_from_a_blank_page(path):
    problem, _ = solved(path)
    assert follow_hints(problem)


@each_exercise
def test_hints_finish_an_exercise_after_detours_and_mistakes(path):
    problem, proof = solved(path)
    rng = random.Random(path.name)
    a, b = rng.sample([name for name in problem.position if name.isupper()], 2)
    detour = [f"Let Z be the midpoint of {a}{b}", f"{a}{b} = 2{a}{b} by algebra"]
    start = proof.lines[: rng.randrange(len(proof.lines))]
    assert len(follow_hints(problem, [*start, *detour])) > len(start) + len(detour)


def test_the_library_is_as_large_as_promised():
    problems = [solved(path)[0] for path in LIBRARY]
    assert len(problems) >= 60
    assert all({"title", "topic", "level", "text"} <= set(p.headers) for p in problems)
    credited = {p.headers["id"] for p in problems if "id" in p.headers and "source" in p.headers}
    assert sum("Ceva's theorem" in tutoring.reasons(p) for p in problems) >= 25
    assert credited >= CATALOGUE_IDS


def test_at_least_ten_exercises_need_an_auxiliary_point():
    helped = [solved(path)[0] for path in LIBRARY if solved(path)[1].auxiliary]
    needy = [p for p in helped if core.prove(p, timeout=300, auxiliary=False).status == "unproved"]
    assert len(needy) >= 10
