import re
import tomllib
from pathlib import Path

import geometry_core as core

_ROOT = Path(__file__).parents[2]
FILES = sorted((_ROOT / "tutor" / "library").glob("*/*.proof"))
CALCULATED = [path for path in FILES if "\nMethod:" in path.read_text(encoding="utf-8")]
# Geometry by deduction, from any course.
LIBRARY = [
    path
    for path in FILES
    if re.search(r"^(Prove|Find):", path.read_text(encoding="utf-8"), re.M)
    and path not in CALCULATED
]
_SOLID = r"^  (tetrahedron|pyramid|prism|cube|cuboid|parallelepiped) "
IN_THE_PLANE = [
    path for path in LIBRARY if not re.search(_SOLID, path.read_text(encoding="utf-8"), re.M)
]
CONSTRUCTIONS = [path for path in FILES if "\nConstruct:" in path.read_text(encoding="utf-8")]
# The area method and every course after it.
FURTHER = [path for path in FILES if int(path.parent.name.partition("-")[0]) >= 39]
ALGEBRA = [path for path in FILES if path not in LIBRARY + FURTHER]
_OPPOSITES = {
    "yes": "no",
    "no": "yes",
    "spherical": "none",
    "isolated": "none",
    "none": "isolated",
    "infinitesimal": "infinite",
}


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


def corrupted(line):
    head, _, word = line.rpartition(" ")
    if word in _OPPOSITES:
        return f"{head} {_OPPOSITES[word]}"
    if re.fullmatch(r"n\d = \d", line):
        return f"{head} many"
    if line == "no solution":
        return "all values"
    if line.endswith(" + C"):
        return f"{line} + x"
    if re.search(r"\]\]$|, [^(]*\)$", line) and not re.search(r"det\(", line):
        return re.sub(r"(\]\]|\))$", r" - 1000\1", line)
    return f"{line} - 1000"


def modelled(paths):
    """The slugs of those that have a model solution."""
    return {
        slug(path)
        for path in paths
        if re.search(r"^(Work|Proof):", path.read_text(encoding="utf-8"), re.M)
    }


def library_section(page):
    text = (_ROOT / "docs" / "users" / page).read_text(encoding="utf-8")
    return text.partition("## The library")[2].partition("\n## ")[0]


def course(folder):
    return tomllib.loads((folder / "course.toml").read_text(encoding="utf-8"))
