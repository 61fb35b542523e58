"""Every exercise of courses 10 to 38 is finished by its hints, and notices a corrupted line."""

import re
from pathlib import Path

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import (
    ALGEBRA,
    corrupted,
    course,
    follow_hints,
    library_section,
    modelled,
    slug,
)

MANUAL = Path(__file__).parents[2] / "docs" / "users" / "algebra.md"


@pytest.mark.parametrize("path", ALGEBRA, ids=slug)
def test_hints_finish_an_exercise_and_a_corrupted_line_is_rejected(path):
    problem = core.read_problem(path.read_bytes())
    assert {"title", "topic", "level", "text"} <= set(problem.headers)
    assert "$" not in tutoring.typeset(problem.headers["text"])
    *earlier, final = follow_hints(problem)
    assert core.check_line(problem, earlier, corrupted(final)).status == "false"
    assert "<math" in core.check_line(problem, earlier, final).math
    if tutoring.method_style(problem.method).redraw == "when finished":
        assert repr(tutoring.draw(problem, earlier)) == repr(tutoring.draw(problem))


def test_the_manual_lists_the_exercises_that_have_a_model_solution():
    listed = set(re.findall(r"`([a-z0-9-]+)`", library_section("algebra.md")))
    assert listed == modelled(ALGEBRA)
    assert len(listed) <= len(ALGEBRA) / 5


def test_the_manual_lists_every_procedure():
    text = MANUAL.read_text(encoding="utf-8")
    assert [name for name in tutoring.syllabus().procedures if f"| {name} |" not in text] == []


@pytest.mark.parametrize("folder", sorted({path.parent for path in ALGEBRA}), ids=slug)
def test_a_course_opens_with_a_lesson_whose_formulas_can_be_read(folder):
    lesson = course(folder)["lesson"]
    assert "<math" in tutoring.typeset(lesson)
    assert re.findall(r"\$[^$]*\$", tutoring.typeset(lesson)) == []
