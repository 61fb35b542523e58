"""The conditions under which a proof by coordinates holds, in the words of geometry."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Poly, Scalar
from geometry_core.expressions.text_printer import write
from geometry_core.geometry.calculation.conditions import Plane
from geometry_core.geometry.calculation.quantities import Quantities
from geometry_core.geometry.calculation.triangular import Coordinates
from geometry_core.protocol.phrasing import listed

_MOST_SAID, _MOST_POINTS, _LONGEST, _MOST_QUANTITIES = 8, 4, 6, 3


def provided(conditions: list[str]) -> str:
    said = list(dict.fromkeys(part for each in conditions for part in each.split("; ")))
    if rest := said[_MOST_SAID:]:
        said = [*said[:_MOST_SAID], f"{len(rest)} more such conditions hold"]
    return f"It holds wherever {'; '.join(said)}." if said else "It holds without exception."


def nonzero(quantities: Quantities, divisor: Poly) -> str:
    """What it means that a divisor of the area method is not zero."""
    used = quantities.field.used(divisor)
    if len(divisor) == len(used) == 1:
        match quantities.meanings.get(next(iter(used))):
            case ("S", points):
                return f"{listed(list(points))} are not in line"
            case ("square" | "length", (a, b)):
                return f"{a} is not {b}"
            case ("dot" | "wedge" as kind, (a, b, c, d)):
                return f"{a}{b} is not {'perpendicular' if kind == 'dot' else 'parallel'} to {c}{d}"
            case ("P", (a, b, c)):
                return f"{b}{a} is not perpendicular to {b}{c}"
    if len(divisor) > _MOST_QUANTITIES:
        return "none of the long denominators is zero"
    return f"{write(to_tree.polynomial(quantities.field, divisor))} ≠ 0"


def in_words(coordinates: Coordinates, polys: Iterable[Poly]) -> list[str]:
    """Those that can be named come first."""
    named, others = [], []
    for poly in polys:
        found = (
            words
            for value, words in _candidates(coordinates, poly)
            if value != 0 and (value.numerator % poly).is_zero()
        )
        if words := next(found, ""):
            named.append(words)
        elif len(poly) <= _LONGEST:
            others.append(f"{write(to_tree.polynomial(coordinates.field, poly))} ≠ 0")
        else:
            others.append(f"a polynomial of {len(poly)} terms is not zero")
    return named + others


def _candidates(coordinates: Coordinates, poly: Poly) -> Iterator[tuple[Scalar, str]]:
    used, at = set(coordinates.field.used(poly)), coordinates.at
    first, second, *_ = at
    own = [
        name
        for name, pair in at.items()
        if any(used.intersection(part.generators) for part in pair)
    ]
    if len(own) <= _MOST_POINTS:
        yield from relations(coordinates, list(dict.fromkeys([first, second, *own])))


def relations(coordinates: Plane, names: list[str]) -> Iterator[tuple[Scalar, str]]:
    """Quantities among these points, each with what it means that it is not zero."""
    pairs = list(combinations(names, 2))
    for a, b in pairs:
        yield coordinates.dot(a, b, a, b), f"{a} is not {b}"
    for a, b, c in combinations(names, 3):
        yield coordinates.cross(a, b, a, c), f"{listed([a, b, c])} are not in line"
    for (a, b), (c, d) in combinations(pairs, 2):
        yield coordinates.cross(a, b, c, d), f"{a}{b} is not parallel to {c}{d}"
        yield coordinates.dot(a, b, c, d), f"{a}{b} is not perpendicular to {c}{d}"
