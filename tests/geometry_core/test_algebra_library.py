"""Every built-in exercise of algebra is finished by its hints, and notices a corrupted line."""

import re
import tomllib
from pathlib import Path

import pytest

import geometry_core as core
from tests.geometry_core.helpers import ALGEBRA, follow_hints, slug

MANUAL = Path(__file__).parents[2] / "docs" / "algebra.md"
OPPOSITES = {"yes": "no", "no": "yes", "spherical": "none", "isolated": "none", "none": "isolated"}


def corrupted(line):
    head, _, word = line.rpartition(" ")
    if word in OPPOSITES:
        return f"{head} {OPPOSITES[word]}"
    if re.fullmatch(r"n\d = \d", line):
        return f"{head} many"
    if line == "no solution":
        return "all values"
    if line.endswith(" + C"):
        return f"{line} + x"
    if re.search(r"\]\]$|, [^(]*\)$", line) and not re.search(r"det\(", line):
        return re.sub(r"(\]\]|\))$", r" - 1000\1", line)
    return f"{line} - 1000"


@pytest.mark.parametrize("path", ALGEBRA, ids=slug)
def test_hints_finish_an_exercise_and_a_corrupted_line_is_rejected(path):
    problem = core.read_problem(path.read_bytes())
    assert {"title", "topic", "level", "text"} <= set(problem.headers)
    assert "$" not in core.typeset(problem.headers["text"])
    *earlier, final = follow_hints(problem)
    assert core.check_line(problem, earlier, corrupted(final)).status == "false"
    assert "<math" in core.check_line(problem, earlier, final).math


def test_the_manual_lists_the_exercises_that_have_a_model_solution():
    modelled = {slug(path) for path in ALGEBRA if "\nWork:" in path.read_text(encoding="utf-8")}
    section = (
        MANUAL.read_text(encoding="utf-8").partition("## The library")[2].partition("\n## ")[0]
    )
    assert set(re.findall(r"`([a-z0-9-]+)`", section)) == modelled
    assert len(modelled) <= len(ALGEBRA) / 5


def test_the_manual_lists_every_procedure():
    text = MANUAL.read_text(encoding="utf-8")
    assert [name for name in core.syllabus().procedures if f"| {name} |" not in text] == []


@pytest.mark.parametrize("folder", sorted({path.parent for path in ALGEBRA}), ids=slug)
def test_a_course_opens_with_a_lesson_whose_formulas_can_be_read(folder):
    lesson = tomllib.loads((folder / "course.toml").read_text(encoding="utf-8"))["lesson"]
    assert "<math" in core.typeset(lesson)
    assert re.findall(r"\$[^$]*\$", core.typeset(lesson)) == []
