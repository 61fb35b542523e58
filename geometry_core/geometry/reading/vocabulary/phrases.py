"""How a phrase is declared, and the commonest actions.

A pattern has words, `[optional]` parts, `(this|that)` choices and `{slots}`. "The" is dropped
before matching, plurals match singulars, and "is" also matches "are" and "be". The slot `{2}` takes
two points, `{n}` three or more, `{list}` points with commas, and `{expression}` a formula. Any
other slot takes a phrase of that category. An action is called with the scope, and then with the
value of each slot that matched, so an optional slot may be missing.

| Category                  | Example                   | Value                               |
|---------------------------|---------------------------|-------------------------------------|
| pt                        | point A                   | a name                              |
| seg, tri, corner, plane   | side AB, △ABC, ∠ABC       | `Points`                            |
| segs, corners             | AB and CD                 | several `Points`                    |
| circle                    | the circle with centre O  | `NamedCircle`                       |
| path, track, curve        | ray AB                    | `PointDescription`: it lies on this |
| place, places             | inside △ABC               | `PointDescription`                  |
| role, description         | the midpoint of AB        | `PointDescription`                  |
| crossing                  | AB and CD meet            | `PointDescription`                  |
| figure, clause, statement | M is the midpoint of AB   | `Statements`                        |
| building, construction    | extend AB to D            | `Statements`                        |
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from geometry_core.geometry.reading.phrase_matcher import PhraseAction
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import Fact, Points, Statement
from geometry_core.protocol.errors import ReadError

T = TypeVar("T")
Statements = list[Statement]
# Given a point, what a phrase such as "the midpoint of BC" or "on ray AB" says of it.
PointDescription = Callable[[str], Statements]


class PhraseEntry(NamedTuple):
    category: str
    patterns: str | list[str]
    action: PhraseAction


class PhraseList:
    """The phrases of one topic, in the order of their declaration."""

    def __init__(self) -> None:
        self.entries: list[PhraseEntry] = []

    def add(self, category: str, patterns: str | list[str], action: PhraseAction) -> None:
        self.entries.append(PhraseEntry(category, patterns, action))


def states(kind: str, order: str = "") -> PhraseAction:
    """The action that makes one fact of all the slots' points.

    `order` rearranges them by index: "102" turns X, A, B into A, X, B.
    """

    def action(scope: Scope, *slots: str | Points) -> Statements:
        points = flatten(*slots)
        return [Fact(kind, pick(points, order)[0] if order else points)]

    return action


def describes(kind: str, order: str = "") -> PhraseAction:
    """Like `states`, but it gives a `PointDescription`. The described point has index 0."""
    make_fact = states(kind, order)

    def action(scope: Scope, *slots: str | Points) -> PointDescription:
        return lambda x: make_fact(scope, x, *slots)

    return action


def always(value: object) -> PhraseAction:
    """The action that gives this value, for a phrase with no slots."""
    return lambda scope: value


def itself(scope: Scope, value: T) -> T:
    """The action that gives the value of the phrase's one slot."""
    return value


def all_of(scope: Scope, *descriptions: PointDescription) -> PointDescription:
    """The action that joins several descriptions of one point."""
    return lambda x: [statement for describe in descriptions for statement in describe(x)]


def flatten(*slots: str | Points) -> Points:
    points: list[str] = []
    for slot in slots:
        points += [slot] if isinstance(slot, str) else slot
    return tuple(points)


def move_vertex(vertex: str, triangle: Points, index: int) -> Points:
    """The triangle with this vertex at this index. Raises `ReadError` if it is no corner."""
    if vertex not in triangle:
        raise ReadError(f"{vertex} is not a corner of △{''.join(triangle)}.")
    others = [point for point in triangle if point != vertex]
    return (*others[:index], vertex, *others[index:])
