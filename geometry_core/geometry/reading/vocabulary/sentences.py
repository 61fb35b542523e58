"""Whole statements, which join clauses, and whole constructions: "Extend AB to D so that BD = AB".

`phrases` explains the patterns, the categories and the actions.
"""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import beyond, crossing_again, crossing_of
from geometry_core.geometry.reading.vocabulary.phrases import (
    PhraseList,
    PointDescription,
    Statements,
    itself,
    states,
)
from geometry_core.geometry.reading.vocabulary.shapes import merge_shape_with_detail
from geometry_core.geometry.reading.vocabulary.tangents import of_circle
from geometry_core.geometry.terms.statements import Fact, Points

PHRASES = PhraseList()
add = PHRASES.add

add("clause", "{relations}", itself)
add(
    "statement",
    "{clause} [(,|;|:|[,] (and|with|where|such that|so [that]|in which)) {statement}]",
    lambda _, first, rest=(): merge_shape_with_detail([*first, *rest]),
)


# Constructions.
def _extension(scope: Scope, line: Points, *names: str) -> Statements:
    """The names are perhaps the end that is extended, and then the new point."""
    return beyond(scope, line, *names[:-1])(names[-1])


def _meeting_at(
    scope: Scope, first: PointDescription, second: PointDescription, point: str
) -> Statements:
    return crossing_of(scope, first, second)(point)


def _drawn_perpendicular(scope: Scope, line: Points, base: Points) -> Statements:
    """ "Draw AD ⊥ BC" makes a new point D the foot, unless A names the line BC itself."""
    start, end = line if line[1] not in scope.points else line[::-1]
    if start in base or end in scope.points:
        return [Fact("perpendicular", line + base)]
    return [Fact("foot", (end, start, *base))]


_DRAW_VERBS = "draw|construct|drop|take|mark|choose"
_DRAW = f"({_DRAW_VERBS})"
_WITH = "[,] (so that|such that|with|making|where|and)"
add("building", "(extend|extended) {seg} [(beyond|past|through) {1}] to [a] {pt}", _extension)
add("building", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
add("clause", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
add("building", "extend {curve} to meet {curve} at {pt}", _meeting_at)
add(
    "building",
    "extend {curve} and {curve} to meet at {pt}",
    _meeting_at,
)
add(
    "building",
    "extend {curve} to meet {curve} again at {pt}",
    lambda scope, first, second, x: crossing_again(scope, first, second)(x),
)
add(
    "building",
    f"{_DRAW} {{path}} [,] [to] meet {{curve}} at {{pt}}",
    _meeting_at,
)
add(
    "building",
    [f"{_DRAW} {{2}} ⊥ [to] {{seg}}", f"{_DRAW} [a] ⊥ {{2}} (to|on|onto) {{seg}}"],
    _drawn_perpendicular,
)
add(
    "building",
    f"{_DRAW} [a] ⊥ [line] from {{1}} (to|on|onto) {{seg}} [,] [to] meet it at {{pt}}",
    states("foot", "3012"),
)
add("building", f"{_DRAW} [a] {{pt}} [,] [as] {{description}}", lambda _, x, describe: describe(x))
add(
    "building",
    f"{_DRAW} {{clause}} [,] [to] meet {{curve}} at {{pt}}",
    lambda _, statements, curve, x: statements + curve(x),
)
add("building", f"{_DRAW} diameter {{segs}} [of {{circle}}]", of_circle(circles.diameter))
add(
    "building",
    "(join|draw|connect|construct) [radius] {segs}",
    lambda _, lines: [Fact("segment", line) for line in lines],
)
add("building", "(join|connect) {1} (to|and|with) {1}", states("segment"))
add(
    "construction",
    f"{{building}} [{_WITH} {{statement}}]",
    lambda _, built, conditions=(): [*built, *conditions],
)
add("construction", f"(let|{_DRAW_VERBS}) {{statement}}", itself)
add(
    "construction",
    "let {1} is {description} (such that|so that|with) {statement} , {places}",
    lambda _, x, describe, statements, place: [*describe(x), *statements, *place(x)],
)
add("construction", "let {1} is such that {statement}", lambda _, x, statements: statements)
