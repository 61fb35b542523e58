"""The clauses about lines, angles and triangles: "AB ∥ CD", "AD bisects ∠BAC", "△ABC ≅ △DEF".

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.expressions.tree import total
from geometry_core.geometry.reading.phrase_matcher import PhraseAction
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.phrases import PhraseList, Statements, states
from geometry_core.geometry.terms.statements import (
    Equation,
    Fact,
    Inequality,
    Points,
    angle,
    degrees,
    length,
)
from geometry_core.protocol.errors import ReadError

PHRASES = PhraseList()
add = PHRASES.add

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
    lambda _, a, b, corner: [Fact("parallel", a + b), Fact("parallel", b + corner)],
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
    """The point of the line that is not the angle's vertex."""
    if corner[1] not in line:
        ray = f"{corner[1]}{line[1]}"
        raise ReadError(f"A bisector of ∠{''.join(corner)} starts at {corner[1]}, like {ray}.")
    return line[1] if line[0] == corner[1] else line[0]


def _bisects(scope: Scope, line: Points, corner: Points) -> Statements:
    return [Fact("bisects", (_far_end(line, corner), *corner))]


def _bisects_outside(scope: Scope, line: Points, corner: Points) -> Statements:
    """The external bisector is the line that makes supplementary angles with the two arms."""
    far, (a, vertex, c) = _far_end(line, corner), corner
    return [Equation(total([angle(far, vertex, a), angle(far, vertex, c)]), degrees(180))]


def _halved_at(scope: Scope, line: Points, segment: Points, point: str) -> Statements:
    through = [] if point in line else [Fact("collinear", (*line, point))]
    return [Fact("midpoint", (point, *segment)), *through]


def cevian(kind: str) -> PhraseAction:
    """The action for a median (`kind` "midpoint") or an altitude ("foot").

    Its slots are the cevian, and either the triangle or the side that the cevian is drawn to.
    """

    def action(scope: Scope, line: Points, base: Points) -> Statements:
        apex, foot = line[::-1] if len(base) == 3 and line[1] in base else line
        side = tuple(point for point in base if point != apex)
        if len(side) != 2:
            raise ReadError(f"{''.join(line)} must start at a corner of the triangle.")
        return [Fact(kind, (foot, apex, *side) if kind == "foot" else (foot, *side))]

    return action


# Bisectors, medians and altitudes.
add("clause", "{seg} (bisect|is [a] [internal] [∠] bisector of) {corner}", _bisects)
add(
    "clause",
    [
        "{seg} is [a] (external|exterior) [∠] bisector of {corner}",
        "{seg} bisect {corner} externally",
    ],
    _bisects_outside,
)
add(
    "clause",
    "{corner} is bisected by {seg}",
    lambda scope, corner, line: _bisects(scope, line, corner),
)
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
def _adding_to(value: int) -> PhraseAction:
    """The action for a pair of angles that have this sum."""
    return lambda _, corners: [Equation(total(angle(*c) for c in corners), degrees(value))]


def _each_adding_to(value: int) -> PhraseAction:
    """The same, for angles that come in two slots."""
    return lambda scope, first, second: _adding_to(value)(scope, (first, second))


def _equal_angles(scope: Scope, corners: tuple[Points, Points]) -> Statements:
    return [Equation(angle(*corners[0]), angle(*corners[1]))]


def _at_one_vertex(action: PhraseAction) -> PhraseAction:
    """The same action, for a kind of pair that only angles with one vertex can be."""

    def checked(scope: Scope, corners: tuple[Points, Points]) -> Statements:
        if corners[0][1] != corners[1][1]:
            raise ReadError("Angles in such a pair have the same vertex, and these do not.")
        statements: Statements = action(scope, corners)
        return statements

    return checked


for _word, _value in (("supplementary", 180), ("complementary", 90)):
    add("clause", f"{{corners}} is {_word} [∠]", _adding_to(_value))
    add("clause", f"{{corner}} is {_word} to {{corner}}", _each_adding_to(_value))
add("clause", "{corners} (form|is) a linear pair", _at_one_vertex(_adding_to(180)))
add("clause", "{corners} is (=|≅)", _equal_angles)
add("clause", "{corners} is (vertical ∠|vertically opposite [∠])", _at_one_vertex(_equal_angles))
add(
    "clause", "{corner} is [a] right [∠]", lambda _, corner: [Equation(angle(*corner), degrees(90))]
)
add(
    "clause",
    "{corner} is [a] straight [∠]",
    lambda _, corner: [Equation(angle(*corner), degrees(180))],
)
add(
    "clause",
    "{corners} is [both] right ∠",
    lambda _, corners: [Equation(angle(*c), degrees(90)) for c in corners],
)
add(
    "clause",
    "{corner} is [a] acute [∠]",
    lambda _, corner: [Inequality(angle(*corner), degrees(90))],
)
add(
    "clause",
    "{corner} is [a] obtuse [∠]",
    lambda _, corner: [Inequality(degrees(90), angle(*corner))],
)
for _sign, _kind in (("≅", "congruent"), ("~", "similar")):
    add(
        "clause",
        [f"{{tri}} [is] {_sign} [to|with] {{tri}}", f"{{tri}} and {{tri}} is {_sign} [△]"],
        states(_kind),
    )
add(
    "clause",
    "{seg} is [a] (common|shared) [side]",
    lambda _, side: [Equation(length(*side), length(*side))],
)
add(
    "clause",
    "{corner} is [a] (common|shared) [∠]",
    lambda _, corner: [Equation(angle(*corner), angle(*corner))],
)
