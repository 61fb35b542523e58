"""Translates AlphaGeometry's problem lists into Porism's own language.

A list alternates a name and a problem: constructions separated by ";", then "?" and the goal.

    midline
    a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c ? para m n b c
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from geometry_core.geometry.reading.alphageometry_templates import (
    CONSTRUCTIONS,
    GOALS,
    LIST_GOALS,
    Template,
)
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS, MAX_POINTS
from geometry_core.protocol.phrasing import quote

_PROBLEM_LINE = re.compile(r"\s*[a-z][\w@.\-\s]*=\s*\w+\b[^:?]*\?\s*\w")
_COORDINATES = re.compile(r"(\w+)@(-?\d{1,9}\.?\d*)_(-?\d{1,9}\.?\d*)")  # as in a@0.5_-1.2
_ANGLE_BETWEEN_LINES = re.compile(r"∡\((\D\d*)(\D\d*), (\D\d*)(\D\d*)\)")


class ListedProblem(NamedTuple):
    name: str
    text: str  # after enough blank lines to keep its line numbers those of the whole list


@dataclass(frozen=True)
class Translation:
    """One problem, as lines of Porism's language."""

    name: str
    points: tuple[str, ...]  # in the order of their construction
    givens: tuple[str, ...]
    placing: tuple[str, ...]  # statements that only choose the figure's position
    goal: str
    sketch: dict[str, complex]  # the positions that some points come with


def is_problem_list(text: str) -> bool:
    """Has the text a problem near its start, and no heading such as "Given:"?"""
    lines = [line for line in text.lstrip().split("\n", 40)[:40] if line.strip()]
    has_heading = any(re.match(r"(?i)\s*[^\W\d]{2,}( \w+)?\s*:", line) for line in lines)
    return not has_heading and any(
        _PROBLEM_LINE.match(line[:MAX_LINE_CHARACTERS]) for line in lines[:4]
    )


def split_list(text: str) -> list[ListedProblem]:
    """The problems of a list. One without a name is called after its line."""
    problems = []
    name = ""
    for index, line in enumerate(text.split("\n")):
        if "=" in line and ("?" in line or name):
            name = name or f"line {index + 1}"
            heading = "\n" * (index - 1) + f"{name}\n" if index else ""
            problems.append(ListedProblem(name, heading + line))
            name = ""
        elif line.strip():
            name = line.strip()
    return problems


def translate(text: str) -> Translation:
    """Translate a list of just one problem. Raises `ReadError`, which names the line."""
    problems = split_list(text)
    if len(problems) != 1:
        raise ReadError(f"This is a list of {len(problems)} problems, where one is needed.")
    name, lines = problems[0]
    try:
        return _translate(name, lines.rpartition("\n")[2])
    except ReadError as error:
        raise ReadError(f"Line {lines.count(chr(10)) + 1}: {error.message}") from None


def _translate(title: str, line: str) -> Translation:
    """Translate one line. Each of its clauses reads "new points = construction, construction"."""
    if len(line) > MAX_LINE_CHARACTERS:
        raise ReadError(
            f"This is longer than {MAX_LINE_CHARACTERS:,} characters, which is the limit."
        )
    body, _, goal = re.sub(r"@\S+", "", line).partition("?")
    clauses = [clause.partition("=") for clause in body.split(";") if clause.strip()]
    names = _rename_points([point for left, _, _ in clauses for point in left.split()])
    givens: list[str] = []
    placing: list[str] = []
    known: dict[str, str] = {}
    for left, _, right in clauses:
        known |= {point: names[point] for point in left.split()}
        for construction in right.split(","):
            filled = _translate_construction(construction.split(), left.split(), known)
            givens += _split_statements(filled.statements)
            placing += _split_statements(filled.placing)
    goals = [_translate_goal(part.split(), known) for part in goal.split(";") if part.strip()]
    if not goals:
        raise ReadError("The goal is missing: it follows a question mark.")
    points = tuple(names.values())
    coordinates = _COORDINATES.findall(line)
    sketch = {names[p]: complex(float(x), float(y)) for p, x, y in coordinates if p in names}
    return Translation(
        title, points, tuple(dict.fromkeys(givens)), tuple(placing), " and ".join(goals), sketch
    )


def _split_statements(text: str) -> list[str]:
    return [statement.strip() for statement in text.split(";") if statement.strip()]


def _rename_points(points: list[str]) -> dict[str, str]:
    """Our name for each point: one capital, perhaps with digits."""
    if len(points) > MAX_POINTS:
        raise ReadError(f"There are more than {MAX_POINTS} points, which is the limit.")
    if twice := [point for point in points if points.count(point) > 1]:
        raise ReadError(f"{quote(twice[0])} is constructed twice.")
    names = {point: point.upper() for point in points if re.fullmatch(r"[a-z][0-9]{0,3}", point)}
    for point in (point for point in points if point not in names):
        initial = point[0].upper() if re.match("[A-Za-z]", point) else "P"
        names[point] = next(
            f"{initial}{n}" for n in count(1) if f"{initial}{n}" not in names.values()
        )
    return {point: names[point] for point in points}


def _translate_construction(words: list[str], new: list[str], known: dict[str, str]) -> Template:
    """Its template, filled in. The `new` points may be left out of its arguments."""
    if not words or words[0] not in CONSTRUCTIONS:
        raise ReadError(f"{quote(' '.join(words[:1]))} is not a known construction.")
    kind, *arguments = words
    template = CONSTRUCTIONS[kind]
    if len(arguments) + len(new) == len(template.parameters):
        arguments = new + arguments
    if template.parameters[0].islower() and arguments[: len(new)] == new:
        # Some lists put the new points first in every construction.
        new_first = "".join(sorted(template.parameters, key=str.islower))
        template = template._replace(parameters=new_first)
    return _fill(kind, template, arguments, known)


def _translate_goal(words: list[str], known: dict[str, str]) -> str:
    kind, *arguments = words
    if kind in LIST_GOALS:
        adjective, min_points = LIST_GOALS[kind]
        distinct = dict.fromkeys(arguments)
        if len(distinct) >= min_points:
            return f"{', '.join(_known_point(name, known) for name in distinct)} are {adjective}"
    if kind not in GOALS:
        raise ReadError(f"{quote(' '.join(words))} is not a known kind of goal.")
    if kind == "rconst" and len(arguments) == 6:  # the ratio is given as two numbers
        arguments = [*arguments[:4], "/".join(arguments[4:])]
    return _fill(kind, GOALS[kind], arguments, known).statements


def _fill(kind: str, template: Template, arguments: list[str], known: dict[str, str]) -> Template:
    """The template with the arguments in place of its capitals."""
    parameters = template.parameters
    if len(arguments) != len(parameters):
        raise ReadError(f"{quote(kind)} takes {len(parameters)} arguments, not {len(arguments)}.")
    values = {}
    for parameter, argument in zip(parameters, arguments, strict=True):
        is_number = parameter == "y"
        value = _translate_number(argument) if is_number else _known_point(argument, known)
        values[parameter.upper()] = value

    def substitute(text: str) -> str:
        text = re.sub("[A-Z]", lambda capital: values[capital[0]], text)
        return _ANGLE_BETWEEN_LINES.sub(_with_three_points, text)

    return Template(parameters, substitute(template.statements), substitute(template.placing))


def _with_three_points(match: re.Match[str]) -> str:
    """∡(BA, BC) as ∡ABC. An angle between lines with no named point in common stays as it is."""
    first, second = set(match.groups()[:2]), set(match.groups()[2:])
    if len(first) == len(second) == 2 and len(vertex := first & second) == 1:
        return f"∡{min(first - vertex)}{min(vertex)}{min(second - vertex)}"
    return match[0]


def _known_point(name: str, known: dict[str, str]) -> str:
    if name not in known:
        raise ReadError(f"The point {quote(name)} is used before it is constructed.")
    return known[name]


def _translate_number(text: str) -> str:
    """ "30o" is 30, and so is "1pi/6". A fraction or a negative number gets brackets."""
    match = re.fullmatch(r"(-?\d{1,6}(?:\.\d{1,6})?)(pi)?(?:/([1-9]\d{0,5}))?o?", text)
    if not match:
        raise ReadError(f"{quote(text)} is not a number.")
    value = Fraction(match[1]) * (180 if match[2] else 1) / int(match[3] or 1)
    return str(value) if value.denominator == 1 and value >= 0 else f"({value})"
