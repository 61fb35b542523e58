import re
from pathlib import Path

import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.tutoring.registry import METHODS

MIDPOINT = "Given:\n  triangle ABC\n  M is the midpoint of AB\n  N is the midpoint of AC\n"
PARALLEL = f"{MIDPOINT}Prove: MN ∥ BC\n"
CYCLIC = "Given:\n  A, B, C, D are concyclic\nProve: ∡ACB = ∡ADB\n"
# Exercises are stored with these ids, so none may change.
FILE_BY_ID = {
    "deduction": PARALLEL,
    "area": f"Method: the area method\n{PARALLEL}",
    "wu": f"Method: Wu's method\n{PARALLEL}",
    "vector": f"Method: vectors\n{PARALLEL}",
    "complex": f"Method: complex numbers\n{PARALLEL}",
    "full-angle": f"Method: full angles\n{CYCLIC}",
    "locus": "Given:\n  OP = 2\n  M is the midpoint of AP\nFixed: O (0, 0), A (4, 0)\nLocus: M",
    "construction": "Given:\n  segment AB\nConstruct: △ABC is equilateral\n",
    "chain": "Show: (x + 1)^2 = x^2 + 2x + 1",
    "comparing": "Show: x^2 + 1 >= 2x",
    "solve": "Solve: 2x + 1 = 7",
    "eliminate": "Eliminate: exists t: x = t^2",
    "decompose": "Decompose: xy = 0",
    "procedure": "Given:\n  f = x^2 - 3x + 2\n  h = 4\nProcedure: Horner's scheme",
}


def test_these_are_all_the_methods():
    assert set(METHODS) == set(FILE_BY_ID)


@pytest.mark.parametrize(("method_id", "text"), FILE_BY_ID.items(), ids=FILE_BY_ID)
def test_a_method_keeps_its_id_and_answers_every_call(method_id, text):
    problem = core.read_problem(text)
    assert problem.method == method_id
    proof = core.prove(problem)
    lines = proof.lines
    assert core.read_problem(proof.text).lines
    assert core.check_line(problem, lines[:-1], lines[-1]).complete
    assert tutoring.preview(problem, [], lines[0]).read_as
    assert core.hint(problem, []).status == "found"
    assert core.hint(problem, lines).status == "finished"
    assert tutoring.distance(problem, []) > tutoring.distance(problem, lines) == 0
    assert tutoring.take_back(problem, lines, len(lines)).keys() == set(range(1, len(lines)))
    assert "not finished" in tutoring.review(problem, []).remark
    assert "not finished" not in tutoring.review(problem, lines).remark
    assert bool(tutoring.draw(problem, lines).points) == bool(problem.position)
    assert (tutoring.another(problem, 1) is not None) == problem.has_others
    assert bool(tutoring.options(problem, [], [1], [])) == (method_id == "deduction")


def test_only_a_deduction_can_become_a_theorem():
    with pytest.raises(core.ProblemError, match="proved by rules of geometry"):
        tutoring.theorem(core.read_problem("Solve: 2x = 6"), "Halving", ["x = 3"])


def test_no_template_names_a_method():
    templates = Path(core.__file__).parents[1] / "templates"
    pages = {path.name: path.read_text(encoding="utf-8") for path in templates.rglob("*.html")}
    assert pages
    assert [
        name for name, text in pages.items() if re.search(r"(?<!request)\.method [!=]=", text)
    ] == []
