"""The table of phrases, and the commonest things for a phrase to do."""

from collections.abc import Callable

from geometry_core.geometry.reading.phrase_matcher import Action, Grammar
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.terms.statements import Fact, Points, Statement
from geometry_core.protocol.errors import ReadError

Said = list[Statement]
# What a phrase such as "the midpoint of BC" or "on ray AB" says of the point that it describes.
Describe = Callable[[str], Said]

GRAMMAR = Grammar()
add = GRAMMAR.add


def flat(*groups: str | Points) -> Points:
    return tuple(p for group in groups for p in ((group,) if isinstance(group, str) else group))


def itself(scope: Scope, value: object) -> object:
    return value


def states(kind: str, order: str = "") -> Action:
    def say(scope: Scope, *groups: str | Points) -> Said:
        points = flat(*groups)
        return [Fact(kind, tuple(points[int(i)] for i in order) if order else points)]

    return say


def describes(kind: str, order: str = "") -> Action:
    """Like `states`, with the described point still to come, as the first."""
    return lambda scope, *groups: lambda x: states(kind, order)(scope, x, *groups)


def all_of(scope: Scope, *describers: Describe) -> Describe:
    return lambda x: [statement for describe in describers for statement in describe(x)]


def always(value: object) -> Action:
    return lambda scope: value


def turned(vertex: str, triangle: Points, place: int) -> Points:
    if vertex not in triangle:
        raise ReadError(f"{vertex} is not a corner of △{''.join(triangle)}.")
    others = [point for point in triangle if point != vertex]
    return (*others[:place], vertex, *others[place:])
