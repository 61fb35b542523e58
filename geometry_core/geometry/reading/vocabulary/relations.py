"""Clauses about lines, angles and triangles."""

from geometry_core.geometry.reading.phrase_matcher import Action
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.table import Said, add, states
from geometry_core.geometry.terms.statements import (
    Equation,
    Fact,
    Inequality,
    Points,
    angle,
    degrees,
    length,
    total,
)
from geometry_core.protocol.errors import ReadError

# Lines.
add("clause", "{seg} is not ∥ [to] {seg}", states("nonparallel"))
for _sign, _kind in (("∥", "parallel"), ("⊥", "perpendicular")):
    add(
        "clause",
        [f"{{seg}} [is] {_sign} [to] {{seg}}", f"{{seg}} and {{seg}} is {_sign}"],
        states(_kind),
    )
add(
    "clause",
    "{2} ∥ {2} ∥ {2}",
    lambda _, a, b, c: [Fact("parallel", a + b), Fact("parallel", b + c)],
)
add(
    "clause",
    "{seg} [is] ⊥ [to] {seg} at {1}",
    lambda _, a, b, x: [
        Fact("perpendicular", a + b),
        *(Fact("collinear", (*line, x)) for line in (a, b) if x not in line),
    ],
)
add(
    "clause",
    "{seg} and {seg} is (=|≅)",
    lambda _, a, b: [Equation(length(*a), length(*b))],
)
add(
    "clause",
    ["{seg} and {seg} is (= and ∥|∥ and =)", "{seg} is (= and ∥|∥ and =) to {seg}"],
    lambda _, a, b: [Equation(length(*a), length(*b)), Fact("parallel", a + b)],
)


def _far_end(line: Points, corner: Points) -> str:
    if corner[1] not in line:
        ray = f"{corner[1]}{line[1]}"
        raise ReadError(f"A bisector of ∠{''.join(corner)} starts at {corner[1]}, like {ray}.")
    return line[line[0] == corner[1]]


def _bisects(scope: Scope, line: Points, corner: Points) -> Said:
    return [Fact("bisects", (_far_end(line, corner), *corner))]


def _bisects_outside(scope: Scope, line: Points, corner: Points) -> Said:
    """The external bisector is the line that makes supplementary angles with the two arms."""
    far, (a, vertex, c) = _far_end(line, corner), corner
    return [Equation(total([angle(far, vertex, a), angle(far, vertex, c)]), degrees(180))]


def _halved_at(scope: Scope, line: Points, segment: Points, point: str) -> Said:
    through = [] if point in line else [Fact("collinear", (*line, point))]
    return [Fact("midpoint", (point, *segment)), *through]


def cevian(kind: str) -> Action:
    def say(scope: Scope, line: Points, base: Points) -> Said:
        apex, foot = line[::-1] if len(base) == 3 and line[1] in base else line
        side = tuple(point for point in base if point != apex)
        if len(side) != 2:
            raise ReadError(f"{''.join(line)} must start at a corner of the triangle.")
        return [Fact(kind, (foot, apex, *side) if kind == "foot" else (foot, *side))]

    return say


add("clause", "{seg} (bisect|is [a] [internal] [∠] bisector of) {corner}", _bisects)
add(
    "clause",
    [
        "{seg} is [a] (external|exterior) [∠] bisector of {corner}",
        "{seg} bisect {corner} externally",
    ],
    _bisects_outside,
)
add("clause", "{corner} is bisected by {seg}", lambda s, corner, line: _bisects(s, line, corner))
add("clause", "{seg} bisect {seg}", states("halves"))
add("clause", "{1} bisect {seg}", states("midpoint"))
add("clause", "{seg} bisect {seg} at {1}", _halved_at)
add(
    "clause",
    "{seg} and {seg} bisect (each other|one another)",
    lambda _, a, b: [Fact("halves", a + b), Fact("halves", b + a)],
)
add(
    "clause",
    "{seg} and {seg} bisect (each other|one another) at {1}",
    lambda _, a, b, x: [Fact("midpoint", (x, *a)), Fact("midpoint", (x, *b))],
)
add("clause", "{seg} is [a] ⊥ bisector of {seg}", states("perpendicular_bisector"))
add("clause", "{seg} is [a] median ((of|in) {tri}|to {seg})", cevian("midpoint"))
add("clause", "{seg} is [a] altitude ((of|in) {tri}|(to|on) {seg})", cevian("foot"))


# Angles and triangles.
def _adding_to(value: int) -> Action:
    return lambda _, *both: [
        Equation(total(angle(*c) for c in (both if len(both) == 2 else both[0])), degrees(value))
    ]


for _word, _value in (("supplementary", 180), ("complementary", 90)):
    add(
        "clause",
        [f"{{corners}} is {_word} [∠]", f"{{corner}} is {_word} to {{corner}}"],
        _adding_to(_value),
    )
add("clause", "{corners} (form|is) a linear pair", _adding_to(180))
add(
    "clause",
    "{corners} is (=|≅|vertical ∠|vertically opposite [∠])",
    lambda _, cs: [Equation(*(angle(*c) for c in cs))],
)
add("clause", "{corner} is [a] right [∠]", lambda _, c: [Equation(angle(*c), degrees(90))])
add("clause", "{corner} is [a] straight [∠]", lambda _, c: [Equation(angle(*c), degrees(180))])
add(
    "clause",
    "{corners} is [both] right ∠",
    lambda _, cs: [Equation(angle(*c), degrees(90)) for c in cs],
)
add("clause", "{corner} is [a] acute [∠]", lambda _, c: [Inequality(angle(*c), degrees(90))])
add("clause", "{corner} is [a] obtuse [∠]", lambda _, c: [Inequality(degrees(90), angle(*c))])
for _sign, _kind in (("≅", "congruent"), ("~", "similar")):
    add(
        "clause",
        [f"{{tri}} [is] {_sign} [to|with] {{tri}}", f"{{tri}} and {{tri}} is {_sign} [△]"],
        states(_kind),
    )
add(
    "clause", "{seg} is [a] (common|shared) [side]", lambda _, s: [Equation(length(*s), length(*s))]
)
add("clause", "{corner} is [a] (common|shared) [∠]", lambda _, c: [Equation(angle(*c), angle(*c))])
