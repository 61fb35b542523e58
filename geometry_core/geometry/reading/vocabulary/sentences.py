"""Whole statements, and whole constructions."""

from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.vocabulary.paths import beyond, crossing_again, crossing_of
from geometry_core.geometry.reading.vocabulary.shapes import settled
from geometry_core.geometry.reading.vocabulary.table import Said, add, itself, states
from geometry_core.geometry.reading.vocabulary.tangents import of_circle
from geometry_core.geometry.terms.statements import Fact, Points

add("clause", "{relations}", itself)
add(
    "statement",
    "{clause} [(,|;|:|[,] (and|with|where|such that|so [that]|in which)) {statement}]",
    lambda _, first, rest=(): settled([*first, *rest]),
)


# Constructions.
def _extension(scope: Scope, line: Points, *names: str) -> Said:
    return beyond(scope, line, *names[:-1])(names[-1])


def _drawn_perpendicular(scope: Scope, line: Points, base: Points) -> Said:
    start, end = line if line[1] not in scope.points else line[::-1]
    if start in base or end in scope.points:
        return [Fact("perpendicular", line + base)]
    return [Fact("foot", (end, start, *base))]


_DRAW = "(draw|construct|drop|take|mark|choose)"
_WITH = "[,] (so that|such that|with|making|where|and)"
add("building", "(extend|extended) {seg} [(beyond|past|through) {1}] to [a] {pt}", _extension)
add("building", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
add("clause", "{seg} is extended [(beyond|past|through) {1}] to [a] {pt}", _extension)
add(
    "building", "extend {curve} to meet {curve} at {pt}", lambda s, a, b, x: crossing_of(s, a, b)(x)
)
add(
    "building",
    "extend {curve} and {curve} to meet at {pt}",
    lambda s, a, b, x: crossing_of(s, a, b)(x),
)
add(
    "building",
    "extend {curve} to meet {curve} again at {pt}",
    lambda s, a, b, x: crossing_again(s, a, b)(x),
)
add(
    "building",
    f"{_DRAW} {{path}} [,] [to] meet {{curve}} at {{pt}}",
    lambda s, a, b, x: crossing_of(s, a, b)(x),
)
add(
    "building",
    [f"{_DRAW} {{2}} ⊥ [to] {{seg}}", f"{_DRAW} [a] ⊥ {{2}} (to|on|onto) {{seg}}"],
    _drawn_perpendicular,
)
add("building", f"{_DRAW} [a] {{pt}} [,] [as] {{description}}", lambda _, x, say: say(x))
add(
    "building",
    f"{_DRAW} {{clause}} [,] [to] meet {{curve}} at {{pt}}",
    lambda _, said, curve, x: said + curve(x),
)
add("building", f"{_DRAW} diameter {{segs}} [of {{circle}}]", of_circle(circles.diameter))
add(
    "building",
    "(join|draw|connect|construct) [radius] {segs}",
    lambda _, ls: [Fact("segment", s) for s in ls],
)
add("building", "(join|connect) {1} (to|and|with) {1}", states("segment"))
add("construction", f"{{building}} [{_WITH} {{statement}}]", lambda _, a, b=(): [*a, *b])
add("construction", f"(let|{_DRAW[1:-1]}) {{statement}}", itself)
add(
    "construction",
    "let {1} is {description} (such that|so that|with) {statement} , {places}",
    lambda _, x, describe, said, place: [*describe(x), *said, *place(x)],
)
add("construction", "let {1} is such that {statement}", lambda _, x, said: said)
