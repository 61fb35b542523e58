import re
from pathlib import Path

import geometry_core as core

_FILES = sorted((Path(__file__).parents[2] / "tutor" / "library").glob("*/*.proof"))
LIBRARY = [
    path
    for path in _FILES
    if re.search(r"^(Prove|Find):", path.read_text(), re.M) and "\nMethod:" not in path.read_text()
]
CALCULATED = [path for path in _FILES if "\nMethod:" in path.read_text()]
ALGEBRA = [path for path in _FILES if path not in LIBRARY + CALCULATED]


def slug(path):
    return path.stem.partition("-")[2]


def problem(givens, goal, extra=""):
    """Givens are separated by semicolons. A goal that starts with "Find" is a quantity."""
    task = goal.replace("Find ", "Find: ") if goal.startswith("Find ") else f"Prove: {goal}"
    listed = "".join(f"  {given.strip()}\n" for given in givens.split(";"))
    return core.read_problem(f"Given:\n{listed}{task}\n{extra}")


def verdicts(problem, *lines):
    return [core.check_line(problem, lines[:place], line) for place, line in enumerate(lines)]


def last(problem, *lines):
    """The verdict on the last line, all the others having been accepted."""
    *earlier, final = verdicts(problem, *lines)
    assert [verdict.message for verdict in earlier if verdict.status != "ok"] == []
    return final


def follow_hints(problem, lines=()):
    lines = list(lines)
    for _ in range(80):
        hint = core.hint(problem, lines, timeout=300)
        if hint.status == "finished":
            return lines
        assert hint.line, (hint.ladder, lines)
        assert core.check_line(problem, lines, hint.line).status == "ok", (hint.line, lines)
        lines.append(hint.line)
    raise AssertionError(f"the hints do not end: {lines}")
