"""Every exercise from course 39 on is finished by its hints, and notices a corrupted line."""

import re
from collections import Counter

import pytest

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import (
    CALCULATED,
    CONSTRUCTIONS,
    FILES,
    FURTHER,
    LIBRARY,
    corrupted,
    course,
    follow_hints,
    last,
    library_section,
    modelled,
    slug,
)

DEDUCED = [path for path in FURTHER if path in LIBRARY]
WORKED = [path for path in FURTHER if path not in LIBRARY + CALCULATED + CONSTRUCTIONS]
COURSES = sorted({path.parent for path in FURTHER})
OTHER_RELATION = str.maketrans("<>∥⊥", "><⊥∥")


def read(path):
    problem = core.read_problem(path.read_bytes())
    assert {"title", "topic", "level", "text"} <= set(problem.headers)
    assert ("id" in problem.headers) == ("source" in problem.headers)
    assert "$" not in tutoring.typeset(problem.headers["text"])
    return problem


def corrupted_working(line):
    if line == "all values":
        return "no solution"
    # A lower bound stays true when it is lowered.
    if line.startswith((">", "≥")):
        return f"{line} + 1000"
    if re.match(r"C\d*:", line):
        return line.translate(OTHER_RELATION)
    # The last product of a relation may be zero, and then any multiple of it will do.
    if line.startswith("u = ("):
        return line.replace("(", "(1000 + ", 1)
    if " or (" in line:
        return line.rpartition(" or (")[0]
    return corrupted(line)


def corrupted_statement(line):
    statement, _, reason = line.partition(" by ")
    changed = (
        statement.translate(OTHER_RELATION)
        .replace(" = ", " = 2·")
        .replace("parallelogram", "square")
        .replace("equilateral", "right-angled")
    )
    return f"{changed} by {reason}"


@pytest.mark.parametrize("path", CALCULATED, ids=slug)
def test_hints_finish_a_calculation_and_a_corrupted_line_is_false(path):
    problem = read(path)
    *earlier, final = follow_hints(problem)
    assert core.check_line(problem, earlier, f"{final} + 1").status == "false"
    assert earlier and core.check_line(problem, [], final).status == "unjustified"
    again = core.read_problem(core.prove(problem).text)
    assert last(again, *again.lines).note.startswith("It holds")


@pytest.mark.parametrize("path", WORKED, ids=slug)
def test_hints_finish_a_working_and_a_corrupted_line_is_false(path):
    problem = read(path)
    *earlier, final = follow_hints(problem)
    assert core.check_line(problem, earlier, corrupted_working(final)).status == "false"


@pytest.mark.parametrize("path", DEDUCED, ids=slug)
def test_a_corrupted_conclusion_of_a_deduction_is_false(path):
    problem = read(path)
    *earlier, final = follow_hints(problem)
    assert core.check_line(problem, earlier, corrupted_statement(final)).status == "false"


@pytest.mark.parametrize("path", [p for p in FURTHER if modelled([p])], ids=slug)
def test_a_model_solution_is_accepted_and_complete(path):
    problem = read(path)
    assert last(problem, *problem.lines).complete


def test_the_manual_lists_by_course_the_exercises_that_have_a_model_solution():
    section = library_section("algebraic-geometry.md")
    listed = {
        title: (int(count), set(re.findall(r"`([a-z0-9-]+)`", names)))
        for title, count, names in re.findall(r"^\| (.+) \| (\d+) \|(.*)\|$", section, re.M)
    }
    courses = {folder: sorted(folder.glob("*.proof")) for folder in COURSES}
    assert listed == {
        course(folder)["title"]: (len(paths), modelled(paths)) for folder, paths in courses.items()
    }
    assert f"hold {len(FURTHER)} exercises" in section
    assert f"In {len(modelled(FURTHER))} of them" in section
    assert len(modelled(FURTHER)) <= len(FURTHER) / 4


@pytest.mark.parametrize("folder", COURSES, ids=slug)
def test_a_course_has_a_lesson_whose_formulas_can_be_read(folder):
    lesson = course(folder)["lesson"]
    assert lesson and "$" not in tutoring.typeset(lesson)


def test_no_two_exercises_have_one_slug():
    assert [name for name, count in Counter(map(slug, FILES)).items() if count > 1] == []
