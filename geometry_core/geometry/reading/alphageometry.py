"""AlphaGeometry's problem lists, put into Porism's own language.

A list alternates a name and a problem: constructions separated by ";", then "?" and the goal.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS, MAX_POINTS
from geometry_core.protocol.phrasing import quote


def _on(circle: str, points: str) -> str:
    return "; ".join(
        f"{p} lies on the circle with centre {circle[0]} through {circle[1]}" for p in points
    )


def _foot(point: str, start: str, line: str) -> str:
    return f"{point} is the foot of the perpendicular from {start} to {line}"


def _touching(first: str, second: str) -> str:
    chord = first + second
    return f"{_on('OA', first)}; {_on('WB', second)}; {first}O ⊥ {chord}; {second}W ⊥ {chord}"


_FEET = (
    f"{_foot('X', 'I', 'BC')}; {_foot('Y', 'I', 'CA')}; {_foot('Z', 'I', 'AB')}; {_on('IX', 'YZ')}"
)
_MIDPOINTS = "X is the midpoint of BC; Y is the midpoint of CA; Z is the midpoint of AB"

# Each construction: its arguments, the new points in capitals, and then what it gives. After "|"
# comes what is only needed to draw it in the intended position.
_CONSTRUCTIONS = {
    "angle_bisector": ("Xabc", "BX bisects ∠ABC"),
    "angle_mirror": ("Xabc", "∡ABC = ∡CBX"),
    "circle": ("Xabc", "X is the circumcentre of △ABC"),
    "circumcenter": ("Xabc", "X is the circumcentre of △ABC"),
    "eq_quadrangle": ("ABCD", "DA = BC | quadrilateral ABCD"),
    "eq_trapezoid": ("ABCD", "DC ∥ AB; DA = BC | AC = BD; quadrilateral ABCD"),
    "eq_triangle": ("Xbc", "△XBC is equilateral"),
    "eqangle2": ("Xabc", "∡BAX = ∡XCB"),
    "eqdia_quadrangle": ("ABCD", "DB = AC | quadrilateral ABCD"),
    "eqdistance": ("Xabc", "XA = BC"),
    "foot": ("Xabc", _foot("X", "A", "BC")),
    "free": ("A", ""),
    "incenter": ("Xabc", "X is the incentre of △ABC"),
    "incenter2": ("XYZIabc", f"I is the incentre of △ABC; {_FEET}"),
    "excenter": ("Xabc", "X is the excentre of △ABC opposite A"),
    "excenter2": ("XYZIabc", f"I is the excentre of △ABC opposite A; {_FEET}"),
    "centroid": (
        "XYZIabc",
        f"{_MIDPOINTS}; AX and BY meet at I; C, Z, I are collinear",
    ),
    "ninepoints": ("XYZIabc", f"{_MIDPOINTS}; I is the circumcentre of △XYZ"),
    "intersection_cc": ("Xowa", f"{_on('OA', 'X')}; {_on('WA', 'X')}"),
    "intersection_lc": ("Xaob", f"X lies on line AB; {_on('OB', 'X')}"),
    "intersection_ll": ("Xabcd", "AB and CD meet at X"),
    "intersection_lp": ("Xabcmn", "X lies on line AB; CX ∥ MN"),
    "intersection_lt": ("Xabcde", "X lies on line AB; XC ⊥ DE"),
    "intersection_pp": ("Xabcdef", "XA ∥ BC; XD ∥ EF"),
    "intersection_tt": ("Xabcdef", "XA ⊥ BC; XD ⊥ EF"),
    "iso_triangle": ("ABC", "triangle ABC; AB = AC"),
    "lc_tangent": ("Xao", "AX is tangent to the circle with centre O through A at A"),
    "midpoint": ("Xab", "X is the midpoint of AB"),
    "mirror": ("Xab", "B is the midpoint of AX"),
    "nsquare": ("Xab", "XA = AB; XA ⊥ AB"),
    "psquare": ("Xab", "XA = AB; XA ⊥ AB"),
    "on_aline": ("Xabcde", "∡XAB = ∡CDE"),
    "on_aline2": ("Xabcde", "∡AXB = ∡CDE"),
    "on_bline": ("Xab", "XA = XB"),
    "on_circle": ("Xoa", _on("OA", "X")),
    "on_line": ("Xab", "X lies on line AB"),
    "on_pline": ("Xabc", "XA ∥ BC"),
    "on_tline": ("Xabc", "XA ⊥ BC"),
    "orthocenter": ("Xabc", "X is the orthocentre of △ABC"),
    "parallelogram": ("abcX", "ABCX is a parallelogram"),
    "pentagon": ("ABCDE", "| pentagon ABCDE"),
    "quadrangle": ("ABCD", "| quadrilateral ABCD"),
    "r_trapezoid": ("ABCD", "AB ∥ CD; AB ⊥ AD | quadrilateral ABCD"),
    "r_triangle": ("ABC", "triangle ABC; AB ⊥ AC"),
    "rectangle": ("ABCD", "ABCD is a rectangle"),
    "reflect": ("Xabc", "X is the reflection of A in BC"),
    "risos": ("ABC", "triangle ABC; AB ⊥ AC; AB = AC"),
    "s_angle": ("abXy", "∡ABX = Y°"),
    "segment": ("AB", ""),
    "shift": ("Xbcd", "XB = CD; XC = BD | XB ∥ CD; XC ∥ BD"),
    "square": ("abXY", "ABXY is a square"),
    "isquare": ("ABCD", "ABCD is a square"),
    "trapezoid": ("ABCD", "AB ∥ CD | quadrilateral ABCD"),
    "triangle": ("ABC", "triangle ABC"),
    "triangle12": ("ABC", "triangle ABC; AC = 2AB"),
    "2l1c": (
        "XYZIabco",
        f"{_foot('X', 'I', 'AC')}; {_foot('Y', 'I', 'BC')}; {_on('OA', 'Z')}; "
        f"I, O, Z are collinear; {_on('IX', 'YZ')}"
        " | CI bisects ∠ACB; I is between O and Z; I is inside ∠ACB",
    ),
    "e5128": (
        "XYabcd",
        f"{_on('CB', 'X')}; Y lies on line AB; X, Y, D are collinear; ∡BAD = ∡AXY",
    ),
    "3peq": (
        "XYZabc",
        "Z lies on line BC; X lies on line AB; Y lies on line AC; Z is the midpoint of XY",
    ),
    "trisect": (
        "XYabc",
        "X lies on line AC; Y lies on line AC; ∡ABX = ∡XBY; ∡XBY = ∡YBC"
        " | X is between A and Y; Y is between X and C",
    ),
    "trisegment": ("XYab", "X is the midpoint of AY; Y is the midpoint of XB"),
    "on_dia": ("Xab", "XA ⊥ XB"),
    "ieq_triangle": ("ABC", "△ABC is equilateral"),
    "on_opline": ("Xab", "X lies on line AB | A is between X and B"),
    "cc_tangent0": ("XYoawb", f"{_touching('X', 'Y')} | O and W are on the same side of XY"),
    "cc_tangent": (
        "XYZIoawb",
        f"{_touching('X', 'Y')}; {_touching('Z', 'I')}"
        " | O and W are on the same side of XY; O and W are on the same side of ZI",
    ),
    "eqangle3": ("Xabdef", "∡AXB = ∡EDF"),
    "tangent": (
        "XYaob",
        "AX is tangent to the circle with centre O through B at X; "
        "AY is tangent to the circle with centre O through B at Y",
    ),
    "on_circum": ("Xabc", "A, B, C, X are concyclic"),
}
_TRIANGLES = "△ABC {} △DEF"
_GOALS = {
    "cong": ("abcd", "AB = CD"),
    "para": ("abcd", "AB ∥ CD"),
    "perp": ("abcd", "AB ⊥ CD"),
    "midp": ("abc", "A is the midpoint of BC"),
    "circle": ("abcd", "A is the circumcentre of △BCD"),
    "aconst": ("abcdy", "∡(AB, CD) = Y°"),
    "rconst": ("abcdy", "AB/CD = Y"),
    **dict.fromkeys(("eqangle", "eqangle6"), ("abcdefgh", "∡(AB, CD) = ∡(EF, GH)")),
    **dict.fromkeys(("eqratio", "eqratio6"), ("abcdefgh", "AB/CD = EF/GH")),
    **dict.fromkeys(
        ("simtri", "simtri2", "simtri*", "simtrir"), ("abcdef", _TRIANGLES.format("~"))
    ),
    **dict.fromkeys(
        ("contri", "contri2", "contri*", "contrir"), ("abcdef", _TRIANGLES.format("≅"))
    ),
}
_LISTED = {"coll": ("collinear", 3), "cyclic": ("concyclic", 4)}
_PROBLEM = re.compile(r"\s*[a-z][\w@.\-\s]*=\s*\w+\b[^:?]*\?\s*\w")


@dataclass(frozen=True)
class Translation:
    name: str
    points: tuple[str, ...]  # in the order of their construction
    givens: tuple[str, ...]
    placing: tuple[str, ...]
    goal: str
    sketch: dict[str, complex]  # the positions that some points come with


def is_problem_list(text: str) -> bool:
    lines = [line for line in text.lstrip().split("\n", 40)[:40] if line.strip()]
    has_heading = any(re.match(r"(?i)\s*[^\W\d]{2,}( \w+)?\s*:", line) for line in lines)
    return not has_heading and any(_PROBLEM.match(line[:MAX_LINE_CHARACTERS]) for line in lines[:4])


def split_list(text: str) -> list[tuple[str, str]]:
    """Each problem's name, and its lines with blank ones before them, so that places stay true."""
    found, name = [], ""
    for number, line in enumerate(text.split("\n")):
        if "=" in line and ("?" in line or name):
            name = name or f"line {number + 1}"
            found.append((name, "\n" * max(0, number - 1) + f"{name}\n" * (number > 0) + line))
            name = ""
        elif line.strip():
            name = line.strip()
    return found


def translate(text: str) -> Translation:
    problems = split_list(text)
    if len(problems) != 1:
        raise ReadError(f"This is a list of {len(problems)} problems, where one is needed.")
    name, lines = problems[0]
    try:
        return _translate(name, lines.rpartition("\n")[2])
    except ReadError as error:
        raise ReadError(f"Line {lines.count(chr(10)) + 1}: {error.message}") from None


def _translate(title: str, line: str) -> Translation:
    if len(line) > MAX_LINE_CHARACTERS:
        raise ReadError(
            f"This is longer than {MAX_LINE_CHARACTERS:,} characters, which is the limit."
        )
    body, _, goal = re.sub(r"@\S+", "", line).partition("?")
    clauses = [clause.partition("=") for clause in body.split(";") if clause.strip()]
    names = _renamed([point for left, _, _ in clauses for point in left.split()])
    givens: list[str] = []
    placing: list[str] = []
    known: dict[str, str] = {}
    for left, _, right in clauses:
        known |= {point: names[point] for point in left.split()}
        for construction in right.split(","):
            stated, _, placed = _construction(construction.split(), left.split(), known).partition(
                "|"
            )
            givens += filter(None, map(str.strip, stated.split(";")))
            placing += filter(None, map(str.strip, placed.split(";")))
    goals = [_goal(part.split(), known) for part in goal.split(";") if part.strip()]
    if not goals:
        raise ReadError("The goal is missing: it follows a question mark.")
    points = tuple(names.values())
    spots = re.findall(r"(\w+)@(-?\d{1,9}\.?\d*)_(-?\d{1,9}\.?\d*)", line)
    sketch = {names[p]: complex(float(x), float(y)) for p, x, y in spots if p in names}
    return Translation(
        title, points, tuple(dict.fromkeys(givens)), tuple(placing), " and ".join(goals), sketch
    )


def _renamed(points: list[str]) -> dict[str, str]:
    """A point's name here is one letter, perhaps with digits."""
    if len(points) > MAX_POINTS:
        raise ReadError(f"There are more than {MAX_POINTS} points, which is the limit.")
    if twice := [point for point in points if points.count(point) > 1]:
        raise ReadError(f"{quote(twice[0])} is constructed twice.")
    names = {point: point.upper() for point in points if re.fullmatch(r"[a-z][0-9]{0,3}", point)}
    for point in (point for point in points if point not in names):
        letter = point[0].upper() if re.match("[A-Za-z]", point) else "P"
        names[point] = next(
            f"{letter}{n}" for n in count(1) if f"{letter}{n}" not in names.values()
        )
    return {point: names[point] for point in points}


def _construction(words: list[str], new: list[str], known: dict[str, str]) -> str:
    if not words or words[0] not in _CONSTRUCTIONS:
        raise ReadError(f"{quote(' '.join(words[:1]))} is not a known construction.")
    parameters, template = _CONSTRUCTIONS[words[0]]
    arguments = words[1:]
    if len(arguments) + len(new) == len(parameters):
        arguments = new + arguments
    if parameters[0].islower() and arguments[: len(new)] == new:
        # Some lists put the new points first in every construction.
        parameters = "".join(sorted(parameters, key=str.islower))
    return _filled(words[0], parameters, template, arguments, known)


def _goal(words: list[str], known: dict[str, str]) -> str:
    kind, *arguments = words
    if kind in _LISTED and len(set(arguments)) >= _LISTED[kind][1]:
        points = ", ".join(_point(argument, known) for argument in dict.fromkeys(arguments))
        return f"{points} are {_LISTED[kind][0]}"
    if kind not in _GOALS:
        raise ReadError(f"{quote(' '.join(words))} is not a known kind of goal.")
    if kind == "rconst" and len(arguments) == 6:
        arguments = [*arguments[:4], "/".join(arguments[4:])]
    return _filled(kind, *_GOALS[kind], arguments, known)


def _filled(
    kind: str, parameters: str, template: str, arguments: list[str], known: dict[str, str]
) -> str:
    if len(arguments) != len(parameters):
        raise ReadError(f"{quote(kind)} takes {len(parameters)} arguments, not {len(arguments)}.")
    values = {
        parameter.upper(): _number(argument) if parameter == "y" else _point(argument, known)
        for parameter, argument in zip(parameters, arguments, strict=True)
    }
    text = re.sub("[A-Z]", lambda letter: values[letter[0]], template)
    return re.sub(r"∡\((\D\d*)(\D\d*), (\D\d*)(\D\d*)\)", _at_vertex, text)


def _at_vertex(match: re.Match[str]) -> str:
    first, second = set(match.groups()[:2]), set(match.groups()[2:])
    if len(first) == len(second) == 2 and len(vertex := first & second) == 1:
        return f"∡{min(first - vertex)}{min(vertex)}{min(second - vertex)}"
    return match[0]


def _point(name: str, known: dict[str, str]) -> str:
    if name not in known:
        raise ReadError(f"The point {quote(name)} is used before it is constructed.")
    return known[name]


def _number(text: str) -> str:
    match = re.fullmatch(r"(-?\d{1,6}(?:\.\d{1,6})?)(pi)?(?:/([1-9]\d{0,5}))?o?", text)
    if not match:
        raise ReadError(f"{quote(text)} is not a number.")
    value = Fraction(match[1]) * (180 if match[2] else 1) / int(match[3] or 1)
    return str(value) if value.denominator == 1 and value >= 0 else f"({value})"
