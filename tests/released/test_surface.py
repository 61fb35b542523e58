"""A program written against a release, which every later version must run."""

import pytest

import geometry_core as core


def test_the_promised_calls_and_fields():
    ((name, text),) = core.split_problems(source="Title: Odd\nSolve: 2x + 1 = 7\nWork:\n  2x = 6\n")
    problem = core.read_problem(source=text)
    assert (name, problem.source_text, problem.headers["title"]) == ("", text, "Odd")
    verdict = core.check_line(problem=problem, lines=problem.lines, line="x = 4")
    assert (verdict.status, verdict.read_as, verdict.span) == ("false", "x = 4", (0, 5))
    assert verdict.message and not verdict.complete and not verdict.note
    hint = core.hint(problem=problem, lines=problem.lines, timeout=60)
    assert hint.status == "found" and hint.line in hint.ladder[-1]
    proof = core.prove(problem=problem, timeout=60, auxiliary=True, jobs=1)
    assert proof.status == "proved" and core.read_problem(proof.text).lines == proof.lines
    kinds = core.Problem, core.Verdict, core.Hint, core.Proof
    assert all(map(isinstance, (problem, verdict, hint, proof), kinds))
    with pytest.raises(core.ProblemError):
        core.read_problem("words")
